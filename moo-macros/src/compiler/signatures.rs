//! What the compiler knows of the built-in functions and errors. A test holds it to the runtime.

/// Types are letters: `a`ny, `b`it (0 or 1), `c`ountable (string, list or map), `f`loat, `i`nteger,
/// `l`ist, `m`ap, `n`umber, `o`bject, `s`tring, and `x` for a function that never returns.
pub(crate) struct Signature {
    pub(crate) name: &'static str,
    pub(crate) min_args: usize,
    pub(crate) max_args: Option<usize>,
    /// What each argument must be if the call is not to raise `E_TYPE`. Later ones may be anything.
    pub(crate) parameters: &'static str,
    pub(crate) result: char,
    /// Whether ToastStunt's version is a different function of the runtime.
    pub(crate) is_toaststunt_version: bool,
}

const fn function(name: &'static str, min_args: usize, parameters: &'static str, result: char) -> Signature {
    Signature {
        name,
        min_args,
        max_args: Some(parameters.len()),
        parameters,
        result,
        is_toaststunt_version: false,
    }
}

const fn variadic(name: &'static str, parameters: &'static str, result: char) -> Signature {
    Signature { max_args: None, ..function(name, parameters.len(), parameters, result) }
}

const fn on_a_float(name: &'static str) -> Signature {
    function(name, 1, "f", 'f')
}

const fn toaststunt(signature: Signature) -> Signature {
    Signature { is_toaststunt_version: true, ..signature }
}

pub(crate) const SIGNATURES: &[Signature] = &[
    toaststunt(function("floatstr", 2, "fia", 's')),
    toaststunt(function("index", 2, "ssai", 'i')),
    toaststunt(function("is_member", 2, "aai", 'i')),
    toaststunt(function("random", 0, "ii", 'i')),
    toaststunt(function("rindex", 2, "ssai", 'i')),
    function("abs", 1, "n", 'n'),
    on_a_float("acos"),
    on_a_float("acosh"),
    function("all_members", 2, "al", 'l'),
    on_a_float("asin"),
    on_a_float("asinh"),
    function("atan", 1, "ff", 'f'),
    function("atan2", 2, "ff", 'f'),
    on_a_float("atanh"),
    on_a_float("cbrt"),
    on_a_float("ceil"),
    variadic("chr", "", 's'),
    on_a_float("cos"),
    on_a_float("cosh"),
    function("decode_binary", 1, "sa", 'l'),
    variadic("encode_binary", "", 's'),
    function("equal", 2, "aa", 'b'),
    on_a_float("exp"),
    function("explode", 1, "ssi", 'l'),
    function("floatstr", 2, "fia", 's'),
    on_a_float("floor"),
    function("frandom", 1, "ff", 'f'),
    function("index", 2, "ssa", 'i'),
    function("is_member", 2, "ac", 'i'),
    function("length", 1, "c", 'i'),
    function("listappend", 2, "lai", 'l'),
    function("listdelete", 2, "li", 'l'),
    function("listinsert", 2, "lai", 'l'),
    function("listset", 3, "lai", 'l'),
    on_a_float("log"),
    on_a_float("log10"),
    function("mapdelete", 2, "ma", 'm'),
    function("maphaskey", 2, "mai", 'b'),
    function("mapkeys", 1, "m", 'l'),
    variadic("mapvalues", "m", 'l'),
    function("match", 2, "ssa", 'l'),
    variadic("max", "n", 'n'),
    variadic("min", "n", 'n'),
    function("raise", 1, "asa", 'x'),
    function("random", 0, "i", 'i'),
    function("reverse", 1, "a", 'c'),
    function("rindex", 2, "ssa", 'i'),
    function("rmatch", 2, "ssa", 'l'),
    on_a_float("round"),
    function("setadd", 2, "la", 'l'),
    function("setremove", 2, "la", 'l'),
    on_a_float("sin"),
    on_a_float("sinh"),
    function("slice", 1, "laa", 'l'),
    function("sort", 1, "llii", 'l'),
    on_a_float("sqrt"),
    function("strcmp", 2, "ss", 'i'),
    function("strsub", 3, "sssa", 's'),
    function("strtr", 3, "sssa", 's'),
    function("substitute", 2, "sl", 's'),
    on_a_float("tan"),
    on_a_float("tanh"),
    function("time", 0, "", 'i'),
    function("tofloat", 1, "a", 'f'),
    function("toint", 1, "a", 'i'),
    function("toliteral", 1, "a", 's'),
    function("tonum", 1, "a", 'i'),
    function("toobj", 1, "a", 'o'),
    variadic("tostr", "", 's'),
    on_a_float("trunc"),
    function("typeof", 1, "a", 'i'),
];

/// `name` is in lower case.
pub(crate) fn find(name: &str, is_toaststunt: bool) -> Option<&'static Signature> {
    SIGNATURES
        .iter()
        .find(|signature| signature.name == name && (is_toaststunt || !signature.is_toaststunt_version))
}

impl Signature {
    pub(crate) fn takes(&self, count: usize) -> bool {
        count >= self.min_args && self.max_args.is_none_or(|max| count <= max)
    }
}

/// In the order of their numbers.
pub(crate) const ERROR_NAMES: &[&str] = &[
    "E_NONE",
    "E_TYPE",
    "E_DIV",
    "E_PERM",
    "E_PROPNF",
    "E_VERBNF",
    "E_VARNF",
    "E_INVIND",
    "E_RECMOVE",
    "E_MAXREC",
    "E_RANGE",
    "E_ARGS",
    "E_NACC",
    "E_INVARG",
    "E_QUOTA",
    "E_FLOAT",
    "E_FILE",
    "E_EXEC",
    "E_INTRPT",
];

/// Whether either server has this function and the runtime has not. Inline MOO with a world
/// sends these to it, and takes other names for Rust functions.
pub(crate) fn is_server_function(name: &str) -> bool {
    SERVER_FUNCTIONS.split_ascii_whitespace().any(|known| known == name)
}

const SERVER_FUNCTIONS: &str = "
    add_property add_verb ancestors argon2 argon2_verify binary_hash binary_hmac boot_player
    buffered_output_length call_function caller_perms callers children chparent chparents clear_property
    connected_players connected_seconds connection_info connection_name connection_name_lookup
    connection_option connection_options create crypt ctime curl db_disk_size decode_base64
    delete_property delete_verb descendants disassemble distance dump_database encode_base64 eval exec
    file_chmod file_close file_count_lines file_eof file_flush file_grep file_handles file_last_access
    file_last_change file_last_modify file_list file_mkdir file_mode file_name file_open file_openmode
    file_read file_readline file_readlines file_remove file_rename file_rmdir file_seek file_size
    file_stat file_tell file_type file_write file_writeline flush_input force_input ftime function_info
    gc_stats generate_json getenv idle_seconds is_clear_property is_player isa kill_task listen listeners
    load_server_options locate_by_name locations log_cache_stats max_object memory_usage move new_waif
    next_recycled_object notify object_bytes occupants open_network_connection output_delimiters
    owned_objects parent parents parse_ansi parse_json pass pcre_cache_stats pcre_match pcre_replace
    players properties property_info queue_info queued_tasks random_bytes read read_http recreate recycle
    recycled_objects relative_heading remove_ansi renumber reseed_random reset_max_object respond_to
    resume run_gc salt seconds_left server_log server_version set_connection_option set_player_flag
    set_property_info set_task_local set_task_perms set_thread_mode set_verb_args set_verb_code
    set_verb_info shutdown simplex_noise spellcheck sqlite_close sqlite_execute sqlite_handles sqlite_info
    sqlite_interrupt sqlite_last_insert_row_id sqlite_limit sqlite_open sqlite_query string_hash
    string_hmac suspend switch_player task_id task_local task_perms task_stack thread_pool threads
    ticks_left unlisten url_decode url_encode usage valid value_bytes value_hash value_hmac verb_args
    verb_cache_stats verb_code verb_info verbs waif_stats yin
";
