//! `include_world!`: a world's data as one byte string, beside a table of its compiled verbs.

use crate::included::Included;
use crate::invocation::Invocation;
use crate::verb::{Text, compile_part, parse_option, show};
use moo_compiler::diagnostic::Diagnostic;
use moo_compiler::read::world::{self, Encoded, Program};
use moo_compiler::{Dialect, Options, Output, read};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use syn::parse::{ParseStream, Parser};
use syn::{Ident, Token};

const VERBS_IN_A_MODULE: usize = 16;
/// As many as the runtime's `database::shards` has.
const SHARDS: usize = 12;

/// A database from another kind of server can fail in every verb.
const ERRORS_SHOWN: usize = 20;

struct Arguments {
    files: Vec<Included>,
    dialect: Option<Dialect>,
    optimize: bool,
}

pub(crate) fn expand(invocation: Invocation) -> TokenStream {
    let mut dependencies = TokenStream::new();
    let world = compile(&invocation, &mut dependencies);
    let world = invocation.finish(world, quote!(__moo::database::MemoryWorld));
    quote!({ #dependencies #world })
}

fn parse_arguments(input: ParseStream<'_>) -> syn::Result<Arguments> {
    let mut arguments = Arguments { files: vec![input.parse()?], dialect: None, optimize: true };
    while !input.is_empty() {
        input.parse::<Token![,]>()?;
        if input.peek(Ident) && input.peek2(Token![=]) {
            let (name, mut options) = (input.fork().parse::<Ident>()?, Options::SOURCE_TEXT);
            if name != "dialect" && name != "__optimize" {
                let expected =
                    "expected `dialect = toaststunt` or `dialect = lambdamoo`; flags come from the files";
                return Err(syn::Error::new(name.span(), expected));
            }
            parse_option(input, &mut options)?;
            arguments.dialect = (name == "dialect").then_some(options.dialect).or(arguments.dialect);
            arguments.optimize &= options.optimize;
        } else if !input.is_empty() {
            arguments.files.push(input.parse()?);
        }
    }
    Ok(arguments)
}

fn compile(invocation: &Invocation, dependencies: &mut TokenStream) -> Result<TokenStream, Vec<Diagnostic>> {
    let arguments = parse_arguments.parse2(invocation.input.clone()).map_err(Diagnostic::from)?;
    let read = |file: &Included| Ok(Text::of_file(file, file.read(dependencies, world::decode)?));
    let texts = arguments.files.iter().map(read).collect::<Result<Vec<Text>, Diagnostic>>()?;
    let contents: Vec<&str> = texts.iter().map(|text| text.text.as_str()).collect();
    let Encoded { data, programs } =
        world::read(&contents, arguments.dialect).map_err(|(file, error)| show(&texts[file], &error))?;
    let verbs = compile_verbs(&programs, &texts, arguments.optimize)?;

    let (runtime, data) = (&invocation.runtime, Literal::byte_string(&data));
    let groups = verbs.chunks(VERBS_IN_A_MODULE);
    let names: Vec<Ident> = (0..groups.len()).map(|number| format_ident!("__moo_verbs_{number}")).collect();
    let shard = |number: usize| {
        let module = format_ident!("shard_{}", number % SHARDS);
        quote!(__moo::database::shards::#module::Shard)
    };
    let modules = groups.zip(&names).enumerate().map(|(number, (verbs, name))| {
        let shard = shard(number);
        quote! {
            mod #name {
                use #runtime::__private as __moo;
                pub(super) trait Table {
                    fn programs() -> &'static [__moo::database::Program];
                }
                impl Table for #shard {
                    #[inline(never)]
                    fn programs() -> &'static [__moo::database::Program] {
                        const PROGRAMS: &[__moo::database::Program] = &[#(#verbs),*];
                        PROGRAMS
                    }
                }
            }
        }
    });
    let shards = (0..names.len()).map(shard);
    Ok(quote!(#(#modules)* __moo::database::load(#data, &[#(<#shards as #names::Table>::programs()),*])))
}

fn compile_verbs(
    programs: &[Program],
    texts: &[Text],
    optimize: bool,
) -> Result<Vec<TokenStream>, Vec<Diagnostic>> {
    let (mut verbs, mut errors) = (Vec::new(), Vec::new());
    for program @ Program { name, code, file, first_line, options } in programs {
        let source = program.source();
        match compile_part(
            &texts[*file],
            code,
            *first_line,
            Options { optimize, ..*options },
            &Output::VerbInTable,
        ) {
            Ok(verb) => verbs.push(quote!((#verb, #source))),
            Err(faults) => errors.extend(faults.into_iter().map(|fault| {
                show(
                    &texts[*file],
                    &read::Error { message: format!("in {name}: {}", fault.message), ..fault },
                )
            })),
        }
        if errors.len() >= ERRORS_SHOWN {
            break;
        }
    }
    if errors.is_empty() { Ok(verbs) } else { Err(errors) }
}
