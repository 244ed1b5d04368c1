//! What the benchmarks and their tests share, and the hook that runs the manual's examples.

pub mod by_hand;
pub mod conditions;
#[cfg(doctest)]
#[path = "../../docs/doctests.rs"]
mod doctests;
mod workloads;

pub use workloads::{WORKLOADS, Workload};
