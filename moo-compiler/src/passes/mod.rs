//! Rewrites of the intermediate form. Each keeps its invariants and its meaning.

mod moves;
mod outline;
mod prune;

use crate::Options;
use crate::ir::Routine;

pub(crate) type Pass = fn(&mut Routine);

/// The passes by name, in the order that they run.
pub(crate) fn all(options: Options) -> impl Iterator<Item = (&'static str, Pass)> {
    let always: [(&str, Pass); 3] = [("prune", prune::run), ("outline", outline::run), ("prune", prune::run)];
    always.into_iter().chain(options.optimize.then_some(("moves", moves::run as Pass)))
}
