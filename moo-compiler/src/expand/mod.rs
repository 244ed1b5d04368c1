//! The typed tree as Rust: control flow, and calls to the runtime's rules.
//!
//! An error is a `break` out of a labelled block, so that `?`, `return` and `.await` in `#(…)`
//! still belong to the enclosing function.

mod assignment;
mod call;
mod code;
mod control;
mod expression;
mod in_place;
mod indexing;
mod list;
mod logic;
mod operator;
mod outline;
mod statement;
mod store;
mod variable;
mod world;

use super::Options;
use super::ast::{ExprKind, Program, Statement, VariableId};
use super::diagnostic::{Site, file_of, line_and_column};
use super::infer::{Ty, Types};
use super::resolve::{Flow, SlotId};
use code::Code;
use control::Frame;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use std::collections::BTreeMap;
use std::mem;
use syn::Lifetime;

/// rustc's parser overflows its stack a few hundred blocks down, but starts afresh inside a macro call.
const SCOPES_PARSED_AT_ONCE: usize = 24;

/// What the expansion evaluates to. Inline, `world` is the expression before `=>`.
pub enum Output {
    Value { world: Option<TokenStream> },
    Result { world: Option<TokenStream> },
    Verb,
}

/// Where the program's text is, as the runtime's `Source` has it.
pub struct Source {
    pub file: String,
    pub first_line: u32,
    pub lines_match: bool,
}

pub(super) fn expand(
    program: &Program,
    flow: &Flow,
    types: &Types,
    options: Options,
    output: &Output,
    source: &Source,
) -> TokenStream {
    let mut rust_code = Vec::new();
    for statement in &program.body {
        statement.any_expression(&mut |expression| {
            if let ExprKind::Rust(code) = &expression.kind {
                rust_code.push(code.clone());
            }
            false
        });
    }
    let mut expander = Expander {
        program,
        flow,
        types,
        options,
        source,
        rust_code,
        pending: Vec::new(),
        frames: Vec::new(),
        indexed: Vec::new(),
        pinned: Vec::new(),
        slots: BTreeMap::new(),
        prelude: Vec::new(),
        names: 0,
        depth: 0,
        is_verb: matches!(output, Output::Verb),
    };
    expander.program(output)
}

/// Something that must run before the expression being built.
enum Pending {
    Statement(TokenStream),
    /// Binds a name in a `match`, which keeps the temporaries of a user's expression alive.
    Scrutinee(TokenStream, Ident),
}

struct Expander<'a> {
    program: &'a Program,
    flow: &'a Flow,
    types: &'a Types,
    options: Options,
    source: &'a Source,
    /// Every `#(…)` of the program.
    rust_code: Vec<TokenStream>,
    pending: Vec<Pending>,
    frames: Vec<Frame>,
    /// Each base whose index is being expanded, for `$` and `^`.
    indexed: Vec<(Code, Ty)>,
    /// Variables that an earlier operand is still borrowing, and so must not be moved from.
    pinned: Vec<VariableId>,
    /// The slots used so far, and whose they are.
    slots: BTreeMap<SlotId, VariableId>,
    /// Declarations for the start of the expansion.
    prelude: Vec<TokenStream>,
    names: usize,
    /// How many scopes are open.
    depth: usize,
    /// Whether the code is a verb or a forked task, and so has a frame in a traceback.
    is_verb: bool,
}

/// A local that the user's code cannot name, nor shadow with a constant.
fn hidden(name: &str) -> Ident {
    format_ident!("__moo_{}", name, span = Span::mixed_site())
}

impl Expander<'_> {
    fn program(&mut self, output: &Output) -> TokenStream {
        let program = self.program;
        let predefined: TokenStream =
            program.predefined.iter().map(|(binding, value)| self.predefine(*binding, value)).collect();
        let body = self.routine(&program.body, matches!(output, Output::Value { .. }));
        let declarations = self.declare_slots();
        let (world, call, result, prelude) =
            (hidden("world"), hidden("call"), hidden("result"), &self.prelude);
        let body = quote!(#(#prelude)* #declarations #predefined #body);
        // Most lints keep quiet inside a macro. These do not, and would judge the MOO by Rust's taste.
        let allow = quote!(#[allow(unreachable_code, clippy::all, clippy::needless_continue)]);
        let fallible = quote!(__moo::Result<__moo::Value, __moo::Exception>);
        let (result_type, world_expression) = match output {
            Output::Value { world } => (quote!(__moo::Value), world),
            Output::Result { world } => (fallible, world),
            Output::Verb => {
                return quote!({
                    #allow
                    fn __moo_verb(#world: &mut dyn __moo::World, #call: &__moo::Call<'_>) -> #fallible { #body }
                    __moo::world::verb(__moo_verb)
                });
            }
        };
        let body = match world_expression {
            Some(expression) => world::enter(expression, &body),
            None => body,
        };
        quote!({
            #allow
            let #result: #result_type = { #body };
            #result
        })
    }

    /// A whole body, which ends with its result or with an error that nothing caught.
    fn routine(&mut self, body: &[Statement], panics: bool) -> TokenStream {
        let label = self.label("return");
        let outer = mem::replace(
            &mut self.frames,
            vec![Frame::Routine { label: label.clone(), is_used: false, panics }],
        );
        let (source, frame) = (self.source_reference(), self.traceback_frame());
        let code = self.attempt(
            |expander| {
                let (statements, result) = match body.split_last() {
                    Some((Statement::Return(result), rest)) => (expander.block(rest), expander.value(result)),
                    _ => (expander.block(body), quote!(__moo::make::int(0))),
                };
                let result = if panics { result } else { quote!(__moo::Ok(#result)) };
                if statements.is_empty() { result } else { quote!({ #statements #result }) }
            },
            |_, raised| {
                if panics {
                    quote!(#raised.panic(#source))
                } else {
                    quote!(__moo::Err(#raised.leave(#source, #frame)))
                }
            },
        );
        match mem::replace(&mut self.frames, outer).pop() {
            Some(Frame::Routine { is_used: true, .. }) => quote!(#label: { #code }),
            _ => code,
        }
    }

    fn source_reference(&self) -> TokenStream {
        let Source { file, first_line, lines_match } = self.source;
        quote!(&__moo::control::Source { file: #file, first_line: #first_line, lines_match: #lines_match })
    }

    fn traceback_frame(&self) -> TokenStream {
        let call = hidden("call");
        if self.is_verb { quote!(__moo::Some(#call)) } else { quote!(__moo::None) }
    }

    fn line(&self, site: Site) -> u32 {
        // A token that `macro_rules!` brought from another file has no line in this one.
        let span = if self.options.is_inline && file_of(site.span) != self.source.file {
            None
        } else {
            Some(site.span)
        };
        match (self.options.is_inline, span.and_then(line_and_column)) {
            (false, _) => site.line,
            (true, Some((line, _))) => (line + 1).saturating_sub(self.source.first_line),
            (true, None) => 1,
        }
    }

    fn temporary(&mut self) -> Ident {
        self.names += 1;
        hidden(&self.names.to_string())
    }

    fn label(&mut self, purpose: &str) -> Lifetime {
        self.names += 1;
        Lifetime::new(&format!("'{purpose}_{}", self.names), Span::mixed_site())
    }

    fn ty(&self, id: usize) -> Ty {
        self.types.of[id]
    }

    fn emit(&mut self, statement: TokenStream) {
        self.pending.push(Pending::Statement(statement));
    }

    /// Evaluates `value` now, and gives the name that holds it.
    fn bind(&mut self, value: TokenStream) -> Ident {
        let name = self.temporary();
        self.emit(quote!(let #name = #value;));
        name
    }

    fn bind_mutable(&mut self, value: TokenStream) -> Ident {
        let name = self.temporary();
        self.emit(quote!(let mut #name = #value;));
        name
    }

    /// What `build` gives, in a block with whatever it made pending. The result must not borrow that.
    fn scoped(&mut self, build: impl FnOnce(&mut Self) -> TokenStream) -> TokenStream {
        let (outer, pinned) = (mem::take(&mut self.pending), self.pinned.len());
        self.depth += 1;
        let result = build(self);
        self.pinned.truncate(pinned);
        let code = enclose(mem::replace(&mut self.pending, outer), result);
        self.depth -= 1;
        if self.depth % SCOPES_PARSED_AT_ONCE == SCOPES_PARSED_AT_ONCE - 1 {
            quote!({ __moo::parse_later!({ #code }) })
        } else {
            code
        }
    }

    /// The same for code that gives nothing, as a statement.
    fn scoped_statement(&mut self, build: impl FnOnce(&mut Self)) -> TokenStream {
        self.scoped(|expander| {
            build(expander);
            TokenStream::new()
        })
    }
}

fn enclose(pending: Vec<Pending>, mut result: TokenStream) -> TokenStream {
    let mut statements: Vec<TokenStream> = Vec::new();
    let in_block = |statements: &mut Vec<TokenStream>, result: TokenStream| {
        let in_order = statements.drain(..).rev();
        if in_order.len() == 0 { result } else { quote!({ #(#in_order)* #result }) }
    };
    for step in pending.into_iter().rev() {
        match step {
            Pending::Statement(statement) => statements.push(statement),
            Pending::Scrutinee(value, name) => {
                let rest = in_block(&mut statements, result);
                result = quote!(match #value { #name => { #rest } });
            }
        }
    }
    in_block(&mut statements, result)
}
