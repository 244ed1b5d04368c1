//! What each name means, which loop each jump leaves, and which assignments reach each read.

mod functions;
mod graph;
mod names;
mod no_debug;
mod optional_fields;
mod slots;

pub(crate) use slots::{Flow, SlotId};

use super::Options;
use super::ast::{Program, VariableId};
use super::diagnostic::{Diagnostic, Site};

pub(super) fn resolve(program: &mut Program, options: Options) -> Result<Flow, Vec<Diagnostic>> {
    names::resolve(program, options)?;
    if options.is_inline {
        optional_fields::mark(program);
    }
    if !options.debug {
        no_debug::rewrite(program)?;
    }
    let flow = slots::analyse(&graph::build(program, options), program, options);
    if !options.is_inline || flow.hopeless_reads.is_empty() {
        return Ok(flow);
    }
    let explain = |&(variable, site): &(VariableId, Site)| {
        let name = &program.variables[variable].name;
        let message = format!(
            "`{name}` is read before anything is assigned to it. Assigning to `{name}` makes it a MOO variable: \
             to change Rust's, write `#({name}) = …` or `#({name})[i] = …`; for a copy, start with `{name} = #({name});`"
        );
        Diagnostic::new(site, message)
    };
    Err(flow.hopeless_reads.iter().map(explain).collect())
}
