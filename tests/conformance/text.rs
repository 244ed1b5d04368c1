//! Real servers' answers, through `moo_verb!`.
#![deny(warnings)]

mod check;

use check::{Case, Outcome, check};
use moo_runtime::moo_verb;

include!(concat!(env!("OUT_DIR"), "/text_cases.rs"));
