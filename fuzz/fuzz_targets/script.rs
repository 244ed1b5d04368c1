//! Any script, alone or after a database, either loads or gets an error. `tests/worlds` holds seeds.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    moo_fuzz::check_world(&[bytes]);
    moo_fuzz::check_world(&[include_bytes!("../../tests/worlds/toaststunt.db"), bytes]);
});
