//! Real servers' answers, through `try_moo!`.
#![deny(warnings)]
#![allow(deprecated, reason = "odd programs are the point, and get warnings")]

mod check;

use check::{Case, Outcome, check};
use moo_runtime::try_moo;

include!(concat!(env!("OUT_DIR"), "/inline_cases.rs"));
