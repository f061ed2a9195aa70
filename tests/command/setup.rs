//! Setting up on a machine that lacks something.

use super::*;

#[test]
fn a_missing_prerequisite_is_named_before_any_work() {
    let folder = tempfile::tempdir().unwrap();
    for (arguments, words) in [
        ("setup", ["Rust is missing", "rustup"]),
        ("lab", ["Python 3.11 or later", "SSR_PYTHON"]),
    ] {
        let mut command = ssr(folder.path(), arguments);
        command
            .env("SSR_HOME", "home")
            .env("JUPYTER_DATA_DIR", "jupyter")
            .env("PATH", "")
            .env_remove("SSR_PYTHON");
        fails(&mut command, &words);
    }
    assert!(
        !folder.path().join("home/kernels").exists() && !folder.path().join("jupyter").exists()
    );
}
