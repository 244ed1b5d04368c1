//! Cargo unites features, so `program.rs` is built as a crate of its own to turn one on for it alone.

use std::fs;
use std::path::Path;
use std::process::Command;

#[test]
fn numbers_read_the_same_with_and_without_it() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let project = Path::new(env!("CARGO_TARGET_TMPDIR")).join("arbitrary_precision");
    fs::create_dir_all(project.join("src")).unwrap();
    for (from, to) in [
        ("Cargo.lock", "Cargo.lock"),
        ("tests/arbitrary_precision/program.rs", "src/main.rs"),
        ("tests/samples/values.json", "src/values.json"),
        ("tests/samples/values.moo", "src/values.moo"),
    ] {
        fs::copy(root.join(from), project.join(to)).unwrap();
    }
    let manifest = format!(
        "package = {{ name = 'arbitrary_precision', edition = '2024' }}
        [dependencies]
        moo-runtime = {{ path = {:?}, default-features = false, features = ['serde'] }}
        serde = {{ version = '1', features = ['derive'] }}
        serde_json = '1'
        [workspace]",
        root.join("moo-runtime")
    );
    fs::write(project.join("Cargo.toml"), manifest).unwrap();

    // The program ends by printing 1.50 as `serde_json` keeps it, which shows whether the feature was on.
    for (features, printed) in [("", "1.5"), ("serde_json/arbitrary_precision", "1.50")] {
        let output = Command::new(env!("CARGO"))
            .args(["run", "--quiet", "--offline", "--target-dir=../target", "--features", features])
            .current_dir(&project)
            .output()
            .unwrap();
        assert!(output.status.success(), "[{features}] {}", String::from_utf8_lossy(&output.stderr));
        assert_eq!(String::from_utf8_lossy(&output.stdout), printed);
    }
}
