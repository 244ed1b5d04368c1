//! What each name means, which loop each jump leaves, and which assignments reach each read.

mod functions;
mod graph;
mod names;
mod no_debug;
mod slots;

pub(crate) use slots::{Flow, SlotId};

use super::Options;
use super::ast::{Program, VariableId};
use super::diagnostic::{Diagnostic, Site};
use super::parse::READ_ONLY;

pub(super) fn resolve(program: &mut Program, options: Options) -> Result<Flow, Vec<Diagnostic>> {
    names::resolve(program, options)?;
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
            "`{name}` is read before anything is assigned to it. {READ_ONLY}, and assigning to `{name}` makes it a MOO variable: \
             assign to another name, or start with `{name} = #({name});`"
        );
        Diagnostic::new(site, message)
    };
    Err(flow.hopeless_reads.iter().map(explain).collect())
}
