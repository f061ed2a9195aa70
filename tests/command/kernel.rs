//! The real kernel. The first run sets it up, which takes some minutes.

use super::*;
use serde_json::{Value, json};
use tempfile::TempDir;

const PRELUDE: &str = ":dep ssr-notebook\nuse ssr_notebook::prelude::*;";

fn notebook(cells: &[&str]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    let cell = |(i, source): (usize, &&str)| {
        json!({
            "cell_type": "code", "id": i.to_string(), "metadata": {}, "execution_count": null, "outputs": [], "source": source,
        })
    };
    let cells: Vec<Value> = cells.iter().enumerate().map(cell).collect();
    let whole = json!({ "cells": cells, "metadata": {}, "nbformat": 4, "nbformat_minor": 5 });
    std::fs::write(folder.path().join("a.ipynb"), whole.to_string()).unwrap();
    folder
}

#[test]
#[ignore = "needs the kernel"]
fn a_compile_error_a_panic_and_a_failed_question_mark_each_name_their_cell() {
    for (code, cause) in [
        ("let x: f64 = \"one\";", "mismatched types"),
        ("assert!(1 > 2, \"too small\");", "too small"),
        ("Sample::complete(&[-1.0])?;", "above zero"),
    ] {
        let folder = notebook(&[PRELUDE, code, "1 + 1"]);
        let before = read(folder.path().join("a.ipynb"));
        fails(
            &mut ssr(folder.path(), "run a.ipynb --in-place"),
            &["a.ipynb: cell 2", code, cause],
        );
        assert_eq!(read(folder.path().join("a.ipynb")), before);
    }
}

#[test]
#[ignore = "needs the kernel"]
fn two_kernels_run_at_once() {
    let meeting = tempfile::tempdir().unwrap();
    let run = |own: &str, other: &str| {
        // Each notebook waits for the other, so both kernels are alive together.
        let [own, other] = [own, other].map(|name| meeting.path().join(name));
        let wait = format!(
            "std::fs::write({own:?}, \"\")?;\nassert!((0..3000).any(|_| {{ \
             std::thread::sleep(std::time::Duration::from_millis(100)); \
             std::fs::exists({other:?}).unwrap() }}));"
        );
        let fit = "Lindley.fit(&datasets::bank_waiting_times().sample(\"A\")?.named(\"\\\
                   nEVCXR_END_CONTENT\\n\"))";
        let folder = notebook(&[
            PRELUDE,
            &wait,
            "eprintln!(\"error: panicked at nothing\");",
            fit,
        ]);
        succeeds(&mut ssr(
            folder.path(),
            "run a.ipynb --in-place --html pages",
        ));

        let saved: Value = serde_json::from_str(&read(folder.path().join("a.ipynb"))).unwrap();
        let [output] = &saved["cells"][3]["outputs"].as_array().unwrap()[..] else {
            panic!("{saved}")
        };
        assert!(
            output["data"]["text/plain"]
                .to_string()
                .contains("-319.0374")
        );
        assert!(read(folder.path().join("pages/a.html")).contains("0.18657"));
    };
    std::thread::scope(|scope| {
        scope.spawn(|| run("first", "second"));
        run("second", "first");
    });
}

#[test]
#[ignore = "needs the kernel"]
fn the_cells_in_the_docs_run() {
    let pages = [
        include_str!("../../README.md"),
        include_str!("../../docs/notation.md"),
        include_str!("../../docs/questions.md"),
        include_str!("../../docs/data-files.md"),
        include_str!("../../docs/publishing.md"),
        include_str!("../../docs/architecture.md"),
        include_str!("../../docs/teaching.md"),
    ];
    let blocks = pages
        .iter()
        .flat_map(|page| page.split("```rust\n").skip(1));
    let cells: Vec<&str> = blocks
        .map(|block| block.split("```").next().unwrap())
        .collect();
    let folder = notebook(&cells);
    std::fs::create_dir(folder.path().join("data")).unwrap();
    for name in ["gaas_laser.csv", "rod-strengths.csv", "rod-loads.csv"] {
        let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("notebooks/data");
        std::fs::copy(source.join(name), folder.path().join("data").join(name)).unwrap();
    }
    succeeds(&mut ssr(folder.path(), "run a.ipynb --in-place"));
    let saved = read(folder.path().join("a.ipynb"));
    assert!(saved.contains("Maximum likelihood: pareto") && !saved.contains("Error: "));
}

#[test]
#[ignore = "needs the kernel"]
fn setup_registers_our_kernel_and_leaves_the_stock_one_alone() {
    let folder = notebook(&["1 + 1"]);
    let (jupyter, stock) = (
        folder.path().join("jupyter"),
        folder.path().join("jupyter/kernels/rust"),
    );
    std::fs::create_dir_all(&stock).unwrap();
    std::fs::write(stock.join("kernel.json"), "mine").unwrap();
    succeeds(ssr(folder.path(), "setup").env("JUPYTER_DATA_DIR", &jupyter));
    assert!(
        ssr(folder.path(), "setup")
            .env("JUPYTER_DATA_DIR", &jupyter)
            .output()
            .unwrap()
            .stderr
            .is_empty()
    );
    succeeds(
        ssr(folder.path(), "run a.ipynb")
            .env("JUPYTER_DATA_DIR", &jupyter)
            .env("JUPYTER_PATH", &jupyter),
    );
    let spec: Value = serde_json::from_str(&read(jupyter.join("kernels/ssr/kernel.json"))).unwrap();
    assert!(Path::new(spec["argv"][0].as_str().unwrap()).is_file());
    assert_eq!(read(stock.join("kernel.json")), "mine");
}

#[test]
#[ignore = "needs the kernel"]
fn notebooks_share_a_kernel_but_no_variable_or_folder() {
    let note = "std::fs::write(\"cells\", \"\")?;";
    let first = notebook(&["let secret = 1; fn helper() {}", note, ":last_compile_dir"]);
    let second = notebook(&[
        "assert!(!std::fs::exists(\"cells\")?);",
        note,
        ":last_compile_dir",
    ]);
    let third = notebook(&["(secret, helper())"]);
    let mut run = ssr(first.path(), "run --in-place");
    let ended = run
        .args([first.path(), second.path(), third.path()])
        .output()
        .unwrap();
    let said = String::from_utf8(ended.stderr).unwrap();
    assert_eq!(ended.status.code(), Some(1), "{said}");
    assert!(
        said.contains("cannot find value `secret`")
            && said.contains("cannot find function `helper`"),
        "{said}"
    );
    let kernels_folder = |folder: &TempDir| {
        assert!(folder.path().join("cells").exists());
        let saved: Value = serde_json::from_str(&read(folder.path().join("a.ipynb"))).unwrap();
        saved["cells"][2]["outputs"][0]["data"].to_string()
    };
    assert!(kernels_folder(&first).contains("ssr-kernel-"));
    assert_eq!(kernels_folder(&first), kernels_folder(&second));
}
