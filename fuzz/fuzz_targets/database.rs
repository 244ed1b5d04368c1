//! Any database either loads or gets an error. `tests/worlds` holds seeds.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| -> libfuzzer_sys::Corpus {
    if !bytes.starts_with(b"** LambdaMOO Database") {
        return libfuzzer_sys::Corpus::Reject;
    }
    moo_fuzz::check_world(&[bytes]);
    libfuzzer_sys::Corpus::Keep
});
