//! `moo_verb!` follows a server's rules.
#![deny(warnings)]

use moo_runtime::ErrorCode::{E_ARGS, E_INVIND, E_TYPE, E_VARNF};
use moo_runtime::{Call, Command, MemoryWorld, Obj, Value, Verb, include_moo, moo, moo_verb};

fn literal(verb: Verb) -> String {
    verb.call(&[]).unwrap().to_string()
}

#[test]
fn names_and_keywords_are_case_blind() {
    assert_eq!(
        literal(moo_verb!("Total = 1; IF (TOTAL) Return {total, e_perm, ToStr(list), `1/0 ! any'}; EndIf")),
        r#"{1, E_PERM, "4", E_DIV}"#
    );
}

#[test]
fn mistakes_are_raised_at_run_time() {
    let code = |verb: Verb| verb.call(&[]).unwrap_err().code().clone();
    assert_eq!(code(moo_verb!("return nothing;")), E_VARNF);
    assert_eq!(code(moo_verb!("x = x + 1;")), E_VARNF);
    assert_eq!(code(moo_verb!("return true;")), E_VARNF);
    assert_eq!(code(moo_verb!("return length(1, 2);")), E_ARGS);
    assert_eq!(code(moo_verb!("return index(\"a\", \"a\", 0, 0);")), E_ARGS);
    assert_eq!(code(moo_verb!("return 1 + 1.0;")), E_TYPE);
    assert_eq!(code(moo_verb!("for c in (\"abc\") endfor")), E_TYPE);
    assert_eq!(code(moo_verb!("return $nothing;")), E_INVIND);
    assert_eq!(literal(moo_verb!("")), "0");
}

#[test]
fn predefined_variables() {
    const ALL: Verb = moo_verb!(
        "return {this, verb, args, player, caller, argstr, dobj, dobjstr, prepstr, iobj, iobjstr};"
    );
    assert_eq!(literal(ALL), r#"{#-1, "", {}, #-1, #-1, "", #-1, "", "", #-1, ""}"#);
    let command = Command::new(Obj(2))
        .with_argstr("a in b")
        .with_dobj(Obj(3), "a")
        .with_prepstr("in")
        .with_iobj(Obj(4), "b");
    let result =
        ALL.run(&mut MemoryWorld::new(), &Call::new(Obj(5), "put", &[1.into()]).with_command(&command));
    assert_eq!(
        result.unwrap().to_string(),
        r##"{#5, "put", {1}, #2, #2, "a in b", #3, "a", "in", #4, "b"}"##
    );
    assert_eq!(literal(moo_verb!("return {INT, NUM, OBJ, STR, ERR, LIST, FLOAT};")), "{0, 0, 1, 2, 3, 4, 9}");
    assert_eq!(
        literal(moo_verb!(
            "list = {list}; this = 1; args[1..0] = {2}; verb = verb + \"x\"; return {list, this, args, verb};"
        )),
        r#"{{4}, 1, {2}, "x"}"#
    );
}

#[test]
fn a_verb_hands_on_the_command_variables_that_it_assigns() {
    let mut world = MemoryWorld::new();
    world.add_verb(0, "outer", moo_verb!("a = this:inner(); player = #7; dobjstr = \"x\"; b = this:inner(); player = 5; return {a, b, this:inner()};"));
    world.add_verb(0, "inner", moo_verb!("return {player, dobjstr};")).set_player(2);
    assert_eq!(moo!(&mut world => $outer()).to_string(), r#"{{#2, ""}, {#7, "x"}, {#2, "x"}}"#);
}

#[test]
fn strings_stay_text() {
    let verb = moo_verb!(r##"return {"{} {0} \"#(x) /* // ` ' \\", "a\nb"}; // done"##);
    assert_eq!(verb.call(&[]).unwrap(), Value::from([r##"{} {0} "#(x) /* // ` ' \"##, "anb"]));
}

#[test]
fn strings_count_characters_and_fold_unicode_case() {
    let verb = moo_verb!(
        r#"s = "Ünï→çödé"; t = s; t[4] = "-"; t[1..2] = "";
        return {length(s), s[4], s[5..$], t, s == "üNÏ→ÇÖDÉ", "é" < "Ê", index(s, "ÇÖ"), rindex(s, "É"), strsub(s, "Ï→", "i"),
            match(s, "%<Ç%w+")[1..2], substitute("%1", match(s, "→%(..%)")), "ς" in {"Σ"}, ["É" -> 1]["é"], "K" == "k"};"#
    );
    assert_eq!(literal(verb), r#"{8, "→", "çödé", "ï-çödé", 1, 1, 5, 8, "Üniçödé", {5, 8}, "çö", 1, 1, 1}"#);
}

#[test]
fn an_error_knows_its_line_in_the_file_and_in_the_verb() {
    let line = line!();
    const VERB: Verb = moo_verb!(
        "x = 1;
        return x / 0;"
    );
    let exception = VERB.call(&[]).unwrap_err();
    assert_eq!(
        (exception.file(), exception.line(), exception.traceback()[0].verb_line()),
        (file!(), line + 3, 2)
    );
    let (exception, line) = (moo_verb!("x = 1;\nreturn x / 0;").call(&[]).unwrap_err(), line!());
    assert_eq!((exception.line(), exception.traceback()[0].verb_line()), (line, 2));
}

#[test]
fn without_the_debug_flag_errors_are_values() {
    let mut world = MemoryWorld::new();
    world.add_verb(0, "strict", moo_verb!("return 1 / 0;"));
    world.add_verb(
        0,
        "lax",
        moo_verb!(
            "for x in (1) return 0; endfor {a, b} = args;
            return {1 / 0, 1 / 0 + 1, a, {}[1], this.nothing, this:nothing(), length(1), raise(E_PERM), `this:strict() ! ANY => 7'};",
            debug = false
        ),
    );
    world.add_verb(0, "relay", moo_verb!("this:strict(); return 1;", debug = false));
    let expected = "{{E_DIV, E_TYPE, E_VARNF, E_RANGE, E_PROPNF, E_VERBNF, E_TYPE, E_PERM, 7}, 8}";
    assert_eq!(moo!(&mut world => {$lax(), ($relay() ! E_DIV => 8)}).to_string(), expected);
}

#[test]
fn files_as_people_save_them() {
    macro_rules! files {
        ($($path:expr,)*) => { [$(($path, include_moo!($path))),*] };
    }
    let saved = files![
        "tests/verbs/plain.moo",
        "tests/verbs/utf8_bom.moo",
        "tests/verbs/utf16_le.moo",
        "tests/verbs/utf16_be.moo",
        "tests/verbs/windows_1252.moo",
        "tests/verbs/crlf.moo",
        "tests/verbs/cr.moo",
        "tests/verbs/no final newline.moo",
        "tests/verbs/comments.moo",
        "tests/verbs/wrapped.moo",
        "tests/verbs/no_break_spaces.moo",
        "tests/verbs/listed.moo",
        "tests/verbs/dumped.moo",
        concat!(env!("CARGO_MANIFEST_DIR"), "/tests/verbs/", "plain.moo"),
    ];
    for (path, verb) in saved {
        assert_eq!(verb.call(&["Zoë".into()]).unwrap(), "Café “Zoë” €5", "{path}");
        let exception = verb.call(&[1.into()]).unwrap_err();
        let line = match path {
            "tests/verbs/wrapped.moo" | "tests/verbs/listed.moo" => 3,
            "tests/verbs/dumped.moo" => 5,
            _ => 2,
        };
        assert_eq!(
            (exception.file(), exception.line(), exception.traceback()[0].verb_line()),
            (path, line, 2)
        );
    }
}

#[test]
fn listings_in_all_their_forms() {
    macro_rules! listings {
        ($($text:literal,)*) => { [$(($text, moo_verb!($text))),*] };
    }
    let listings = listings![
        "#52:contains   this none this rxd\nx = 7;\nreturn x;",
        "#124:\"a b\"   any in/inside/into this\nreturn 7;",
        "#124:p*ut   any (on top of/on/onto/upon) this rd\nreturn 7;",
        "#124:@take   any (out of/from inside/from) this\nreturn 7;",
        "#124:hide   this in front of any\nreturn 7;",
        "#5:\"size\" (what)\nreturn 7;",
        "#5:size (what, ?how)\n1: return 7;",
        "$thing:size\u{A0} \u{A0}this\u{A0}none\u{A0}this\n\u{A0}1:\u{A0} return 7;",
        "> @list #6:size\nObject #6 does not define that verb, but its ancestor #5 does.\n#5:size   none none none\nreturn 7;",
        " 1:  return 7;",
        "1: x = {1,\n   7};\n2:\n3: return x[2];\n",
        "return 7;\n\"***finished***",
    ];
    for (text, verb) in listings {
        assert_eq!(verb.call(&[]), Ok(7.into()), "{text}");
    }
    assert_eq!(literal(moo_verb!("#5:size   this none this\n(That verb has not been programmed.)\n")), "0");
}

#[test]
fn code_that_looks_like_a_listing_stays_code() {
    let code = |verb: Verb| verb.call(&[]).unwrap_err().code().clone();
    assert_eq!(code(moo_verb!("#5:size (args)\n;")), E_INVIND);
    assert_eq!(code(moo_verb!("#5:size\n(args);")), E_INVIND);
    assert_eq!(code(moo_verb!("#5:tell(\" this none this\"\n);")), E_INVIND);
    assert_eq!(code(moo_verb!("1: size();")), E_TYPE);
    assert_eq!(
        literal(moo_verb!("return {\"a\u{A0}b\" == \"a b\", \"***finished***\"};")),
        r#"{0, "***finished***"}"#
    );
}

#[test]
fn saved_flags_set_debug_unless_the_macro_does() {
    let raises = |verb: Verb| verb.call(&[]).is_err();
    assert!(raises(moo_verb!("#1:f   this none this rxd\nreturn 1 / 0;")));
    assert!(raises(moo_verb!("#1:f   this none this\nreturn 1 / 0;")));
    assert!(!raises(moo_verb!("#1:f   this none this rx\nreturn 1 / 0;")));
    assert!(raises(moo_verb!("#1:f   this none this rx\nreturn 1 / 0;", debug = true)));
    assert!(!raises(moo_verb!("#1:f   this none this rxd\nreturn 1 / 0;", debug = false)));
    assert!(!raises(moo_verb!("@verb #1:f this none this rx #2\n@program #1:f\nreturn 1 / 0;\n.")));
    assert!(!raises(moo_verb!("@chmod #1:f -d\n@program #1:f\nreturn 1 / 0;\n.")));
    assert!(raises(moo_verb!("@verb #1:f tnt rx\n@chmod #1:f +d\n@program #1:f\nreturn 1 / 0;\n.")));
}
