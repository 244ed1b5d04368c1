//! The rest of both servers' functions. They go through `World::call_function`.

use crate::Parameters;

/// Hands `$callback!` each function as `name(server parameters, …) = answer;`, in alphabetical order.
///
/// A server is `lambdamoo`, `toaststunt` or `both`. The answer, if `MemoryWorld` has one, is an
/// expression in the runtime.
#[macro_export]
macro_rules! server_functions {
    ($callback:ident) => {
        $callback! {
            add_property(lambdamoo "osal", toaststunt "asal");
            add_verb(lambdamoo "oll", toaststunt "all");
            ancestors(toaststunt "a?a");
            argon2(toaststunt "ss?iii");
            argon2_verify(toaststunt "ss");
            binary_hash(lambdamoo "s", toaststunt "s?sa");
            binary_hmac(toaststunt "ss?sa");
            boot_player(both "o");
            buffered_output_length(both "?o");
            call_function(both "s*");
            caller_perms(both "");
            callers(both "?a");
            children(lambdamoo "o", toaststunt "a");
            chparent(lambdamoo "oo", toaststunt "ao");
            chparents(toaststunt "al");
            clear_property(lambdamoo "os", toaststunt "as");
            connected_players(both "?a");
            connected_seconds(both "o");
            connection_info(toaststunt "o");
            connection_name(lambdamoo "o", toaststunt "o?i");
            connection_name_lookup(toaststunt "o?a");
            connection_option(lambdamoo "os");
            connection_options(lambdamoo "o", toaststunt "o?s");
            create(lambdamoo "o?o", toaststunt "a?aaa");
            crypt(both "s?s");
            ctime(both "?i");
            curl(toaststunt "s?ai");
            db_disk_size(both "");
            decode_base64(toaststunt "s?a");
            delete_property(lambdamoo "os", toaststunt "as");
            delete_verb(lambdamoo "oa", toaststunt "aa");
            descendants(toaststunt "a?a");
            disassemble(lambdamoo "oa", toaststunt "aa");
            distance(toaststunt "ll");
            dump_database(both "");
            encode_base64(toaststunt "s?a");
            eval(lambdamoo "s", toaststunt "s*");
            exec(toaststunt "l?sl");
            file_chmod(toaststunt "ss");
            file_close(toaststunt "i");
            file_count_lines(toaststunt "i");
            file_eof(toaststunt "i");
            file_flush(toaststunt "i");
            file_grep(toaststunt "is?i");
            file_handles(toaststunt "");
            file_last_access(toaststunt "a");
            file_last_change(toaststunt "a");
            file_last_modify(toaststunt "a");
            file_list(toaststunt "s?a");
            file_mkdir(toaststunt "s");
            file_mode(toaststunt "a");
            file_name(toaststunt "i");
            file_open(toaststunt "ss");
            file_openmode(toaststunt "i");
            file_read(toaststunt "ii");
            file_readline(toaststunt "i");
            file_readlines(toaststunt "iii");
            file_remove(toaststunt "s");
            file_rename(toaststunt "ss");
            file_rmdir(toaststunt "s");
            file_seek(toaststunt "iis");
            file_size(toaststunt "a");
            file_stat(toaststunt "a");
            file_tell(toaststunt "i");
            file_type(toaststunt "a");
            file_write(toaststunt "is");
            file_writeline(toaststunt "is");
            flush_input(both "o?a");
            force_input(both "os?a");
            ftime(toaststunt "?i");
            function_info(both "?s");
            gc_stats(toaststunt "");
            generate_json(toaststunt "a?sa");
            getenv(toaststunt "s");
            idle_seconds(both "o");
            is_clear_property(lambdamoo "os", toaststunt "as");
            is_player(both "o");
            isa(toaststunt "aa?i");
            kill_task(both "i");
            listen(lambdamoo "oa?a", toaststunt "oa?m");
            listeners(lambdamoo "", toaststunt "?a");
            load_server_options(both "");
            locate_by_name(toaststunt "s?i");
            locations(toaststunt "o?oi");
            log_cache_stats(both "");
            max_object(both "");
            memory_usage(both "");
            move(lambdamoo "oo", toaststunt "oo?i");
            new_waif(toaststunt "");
            next_recycled_object(toaststunt "?o");
            notify(lambdamoo "os?a", toaststunt "os?aa");
            object_bytes(lambdamoo "o", toaststunt "a");
            occupants(toaststunt "l?aii");
            open_network_connection(lambdamoo "*", toaststunt "si?m");
            output_delimiters(both "o");
            owned_objects(toaststunt "o");
            parent(lambdamoo "o", toaststunt "a");
            parents(toaststunt "a");
            parse_ansi(toaststunt "s");
            parse_json(toaststunt "s?s");
            pass(both "*");
            pcre_cache_stats(toaststunt "");
            pcre_match(toaststunt "ss?ii");
            pcre_replace(toaststunt "ss");
            players(both "");
            properties(lambdamoo "o", toaststunt "a");
            property_info(lambdamoo "os", toaststunt "as");
            queue_info(both "?o");
            queued_tasks(lambdamoo "", toaststunt "?ii");
            random_bytes(toaststunt "i");
            read(both "?oa");
            read_http(toaststunt "s?o");
            recreate(toaststunt "oo?o");
            recycle(lambdamoo "o", toaststunt "a");
            recycled_objects(toaststunt "");
            relative_heading(toaststunt "ll");
            remove_ansi(toaststunt "s");
            renumber(both "o");
            reseed_random(toaststunt "");
            reset_max_object(both "");
            respond_to(toaststunt "as");
            resume(both "i?a");
            run_gc(toaststunt "");
            salt(toaststunt "ss");
            seconds_left(both "");
            server_log(both "s?a");
            server_version(both "?a");
            set_connection_option(both "osa");
            set_player_flag(both "oa");
            set_property_info(lambdamoo "osl", toaststunt "asl");
            set_task_local(toaststunt "a");
            set_task_perms(both "o");
            set_thread_mode(toaststunt "?i");
            set_verb_args(lambdamoo "oal", toaststunt "aal");
            set_verb_code(lambdamoo "oal", toaststunt "aal");
            set_verb_info(lambdamoo "oal", toaststunt "aal");
            shutdown(lambdamoo "?s", toaststunt "?sa");
            simplex_noise(toaststunt "l");
            spellcheck(toaststunt "s");
            sqlite_close(toaststunt "i");
            sqlite_execute(toaststunt "isl");
            sqlite_handles(toaststunt "");
            sqlite_info(toaststunt "i");
            sqlite_interrupt(toaststunt "i");
            sqlite_last_insert_row_id(toaststunt "i");
            sqlite_limit(toaststunt "iai");
            sqlite_open(toaststunt "s?i");
            sqlite_query(toaststunt "is?a");
            string_hash(lambdamoo "s", toaststunt "s?sa");
            string_hmac(toaststunt "ss?sa");
            suspend(lambdamoo "?i", toaststunt "?n");
            switch_player(toaststunt "oo?i");
            task_id(both "");
            task_local(toaststunt "");
            task_perms(toaststunt "");
            task_stack(lambdamoo "i?a", toaststunt "i?aa");
            thread_pool(toaststunt "ss?i");
            threads(toaststunt "");
            ticks_left(both "");
            unlisten(lambdamoo "a", toaststunt "a?a");
            url_decode(toaststunt "s");
            url_encode(toaststunt "s");
            usage(toaststunt "");
            valid(lambdamoo "o", toaststunt "a");
            value_bytes(both "a");
            value_hash(lambdamoo "a", toaststunt "a?sa");
            value_hmac(toaststunt "as?sa");
            verb_args(lambdamoo "oa", toaststunt "aa");
            verb_cache_stats(both "");
            verb_code(lambdamoo "oa?aa", toaststunt "aa?aa");
            verb_info(lambdamoo "oa", toaststunt "aa");
            verbs(lambdamoo "o", toaststunt "a");
            waif_stats(toaststunt "");
            yin(toaststunt "?nii");
        }
    };
}

/// A function that a world answers.
#[derive(Debug)]
pub struct ServerFunction {
    /// Its name in MOO.
    pub name: &'static str,
    /// What it takes in LambdaMOO, if that has it.
    pub lambdamoo: Option<Parameters>,
    /// What it takes in ToastStunt, if that has it.
    pub toaststunt: Option<Parameters>,
}

macro_rules! table {
    ($($name:ident($($server:ident $parameters:literal),+) $(= $answer:expr)?;)*) => {
        &[$(ServerFunction::named(stringify!($name))$(.$server($parameters))+),*]
    };
}

impl ServerFunction {
    /// Every function, in the order of `server_functions!`.
    pub const ALL: &[Self] = server_functions!(table);

    /// Where the function with this name, which is in lower case, stands in [`ALL`](Self::ALL).
    #[must_use]
    pub fn position(name: &str) -> Option<usize> {
        Self::ALL.binary_search_by_key(&name, |function| function.name).ok()
    }

    /// What it takes in one dialect. A function that only one server has is that one's in both.
    #[must_use]
    pub fn parameters(&self, is_toaststunt: bool) -> Option<Parameters> {
        if is_toaststunt { self.toaststunt.or(self.lambdamoo) } else { self.lambdamoo.or(self.toaststunt) }
    }

    const fn named(name: &'static str) -> Self {
        Self { name, lambdamoo: None, toaststunt: None }
    }

    const fn lambdamoo(self, parameters: &'static str) -> Self {
        Self { lambdamoo: Some(Parameters::new(parameters)), ..self }
    }

    const fn toaststunt(self, parameters: &'static str) -> Self {
        Self { toaststunt: Some(Parameters::new(parameters)), ..self }
    }

    const fn both(self, parameters: &'static str) -> Self {
        self.lambdamoo(parameters).toaststunt(parameters)
    }
}
