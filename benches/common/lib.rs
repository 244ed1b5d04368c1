//! What the benchmarks and their tests share.

pub mod by_hand;
pub mod conditions;
pub mod orders;
mod workloads;

pub use workloads::{WORKLOADS, Workload};
