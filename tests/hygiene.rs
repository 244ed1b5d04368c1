//! Two names are one MOO variable exactly if they would be one Rust variable.
#![deny(warnings)]
#![allow(deprecated, reason = "odd programs are the point, and get warnings")]

use moo_name_writer::{at_call_site, at_mixed_site};

#[test]
fn a_name_at_the_call_site_is_the_users() {
    assert_eq!(at_call_site!(total + 1).to_string(), "{6, 5}");
    assert_eq!(at_call_site!(total = {7, 8}[$]).to_string(), "{8, 8}");
}

#[test]
fn a_hygienic_name_is_not() {
    let total = 1;
    assert_eq!(at_mixed_site!(total + 1).to_string(), "{2, 5}");
    assert_eq!(at_mixed_site!(total = 8).to_string(), "{8, 5}");
}

#[test]
fn both_at_once() {
    macro_rules! with_outer {
        ($outer:ident) => {
            at_call_site!({ total * $outer })
        };
    }
    let total = 3;
    assert_eq!(with_outer!(total).to_string(), "{{15}, 5}");
}
