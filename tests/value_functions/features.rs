//! Cargo unites features, so `without_features.rs` is built as a crate of its own.

use std::fs;
use std::path::Path;
use std::process::Command;

#[test]
fn a_function_names_the_feature_that_it_lacks() {
    let checkout = Path::new(env!("CARGO_MANIFEST_DIR"));
    let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("without_features");
    let manifest = format!(
        "package = {{ name = 'without-features', edition = '2024' }}
        bin = [{{ name = 'without-features', path = {:?} }}]
        dependencies.moo-runtime = {{ path = {:?}, default-features = false }}
        workspace = {{}}",
        checkout.join("tests/value_functions/without_features.rs"),
        checkout.join("moo-runtime"),
    );
    fs::create_dir_all(&root).unwrap();
    fs::write(root.join("Cargo.toml"), manifest).unwrap();
    fs::copy(checkout.join("Cargo.lock"), root.join("Cargo.lock")).unwrap();
    let output = Command::new(env!("CARGO"))
        .args(["run", "--quiet", "--offline", "--target-dir=../target", "--"])
        .args(["url_encode", "parse_json", "string_hash", "random_bytes", "pcre_match", "argon2"])
        .current_dir(root)
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    assert_eq!(
        String::from_utf8(output.stdout).unwrap().lines().collect::<Vec<_>>(),
        [
            r#""a%20b""#,
            "E_INVARG: parse_json() needs moo-runtime's feature `json`",
            "E_INVARG: string_hash() needs moo-runtime's feature `hashes`",
            "E_INVARG: random_bytes() needs moo-runtime's feature `hashes`",
            "E_INVARG: pcre_match() needs moo-runtime's feature `pcre`",
            "E_INVARG: argon2() needs moo-runtime's feature `passwords`",
        ]
    );
}
