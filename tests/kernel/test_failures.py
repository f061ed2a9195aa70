"""Errors, and Stop."""

import pytest

FIT = 'let x = datasets::bank_waiting_times().sample("A")?; let model = StressStrength::new();'
MODEL = FIT + "let model = model.strength(Glfr, &x).stress(Gamma, &x); let fit = model.fit()?;"


@pytest.mark.parametrize(
    ("code", "name", "text"),
    [
        ('let a = 1;\nlet b: f64 = "one";', "Error", '2 │ let b: f64 = "one";'),
        ('panic!("too small")', "Panic", "too small"),
        ("let a = vec![1]; a[kept]", "Panic", "index out of bounds"),
        ("let s = Sample::complete(&[-1.0])?;", "Error", "above zero"),
        ("let x = ;", "Error", "expected expression"),
    ],
)
def test_a_failure_is_an_error_that_aborts_the_queue_and_keeps_variables(kernel, code, name, text):
    failing, queued = kernel.send(code), kernel.send("let kept = 0;")
    assert kernel.finish(failing).reply["ename"] == name
    assert failing.kinds == ["error"] and text in failing.text
    assert "backtrace" not in failing.text.lower() and "__ssr" not in failing.text
    assert kernel.finish(queued).reply["status"] == "aborted"
    assert kernel.run("kept").text == "41"


def test_a_client_may_ask_to_go_on_after_an_error(kernel):
    kernel.send('panic!("no")', stop_on_error=False)
    assert kernel.run("kept").text == "41"


@pytest.mark.parametrize(
    "work",
    [
        "fit.bootstrap(&Bootstrap::new(1_000_000))",
        "model.posterior(&Priors::new(), &Mcmc::new().draws(2_000_000))",
        'BayesModel::new("z ~ Normal(0, 1)")?.posterior(&Mcmc::new().draws(2_000_000))',
        "Study::new().truth(&fit.strength(), &fit.stress()).sizes(&[50]).replicates(10_000_000)"
        ".method(Method::mle(Interval::Profile)).run()",
        "TestPlan::new(&fit.strength(), &fit.stress()).replicates(1_000_000).search(Goal::Width(0.01))",
    ],
)
def test_stop_ends_long_work_and_keeps_variables(kernel, work):
    kernel.run(MODEL)
    cell, queued = kernel.send('println!("begun");' + work), kernel.send("let kept = 0;")
    kernel.stop(cell, when=lambda: "begun" in cell.text and cell.statuses and "Compiling" not in cell.statuses[-1])
    assert cell.kinds == ["stream", "error"] and "are kept" in cell.text
    assert kernel.finish(queued).reply["status"] == "aborted"
    assert kernel.run("kept + x.units()").text == "141"


@pytest.mark.parametrize(
    "work",
    [
        "loop { let _ = Weibull.fit(&x)?; }",
        'for i in 0_u64.. { println!("{i}"); }',
        'for i in 0_u64.. { eprint!("{i}"); }',
        "(0_u64..).map(|i| x.mean() * i as f64).sum::<f64>();",
        "fn slow(n: u32) -> u32 { if n < 2 { n } else { slow(n - 1) ^ slow(n - 2) } } slow(500);",
        "while kept > 0 {}",
    ],
)
def test_stop_ends_a_loop_of_ones_own_and_keeps_variables(kernel, work):
    kernel.run(FIT)
    cell = kernel.send('println!("begun");' + work)
    kernel.stop(cell, when=lambda: "begun" in cell.text)
    assert "are kept" in cell.text
    assert kernel.run("kept + x.units()").text == "141"


@pytest.mark.parametrize(
    "code",
    [
        "let results = Sample::complete(&[-1.0])?;",
        'let results = 2; let kept = "two"; panic!("late");',
        "let results: Vec<f64> = results.into_iter().map(|x| [x][kept]).collect();",
        "let mut results = results; results.push(2.0); Sample::complete(&[-1.0])?;",
    ],
)
def test_a_failed_let_leaves_the_earlier_value(kernel, code):
    kernel.run("let results = vec![1.5];")
    kernel.fail(code)
    assert kernel.run('println!("{results:?} {kept}");').text == "[1.5] 41\n"


def test_a_stopped_let_leaves_the_earlier_value(kernel):
    kernel.run(MODEL + "let mut results = fit.reliability();")
    cell = kernel.send('println!("begun"); let results = fit.bootstrap(&Bootstrap::new(1_000_000))?;')
    kernel.stop(cell, when=lambda: "begun" in cell.text)
    assert kernel.run("results -= fit.reliability(); results").text == "0"


def test_code_that_does_not_respond_is_killed_and_the_loss_is_named(kernel):
    cell = kernel.send('println!("begun"); std::thread::sleep(std::time::Duration::MAX);')
    kernel.stop(cell, when=lambda: "begun" in cell.text)
    assert "killed" in cell.text and "lost: `kept`" in cell.text
    assert kernel.run("sample![1, 2, 6]?.mean()").text == "3"


def test_a_crash_is_explained(kernel):
    cell = kernel.fail("std::process::abort();")
    assert cell.reply["ename"] == "Crash" and "lost: `kept`" in cell.text


def endless_dependency(folder, file, code):
    (folder / "src").mkdir()
    (folder / "Cargo.toml").write_text('[package]\nname = "endless"\nversion = "1.0.0"\nedition = "2024"')
    (folder / "src/lib.rs").touch()
    (folder / file).write_text(code)
    return f':dep endless = {{ path = "{folder.as_posix()}" }}'


def test_a_build_names_its_crate(kernel, tmp_path):
    never_compiles = "#[allow(long_running_const_eval)] pub const NEVER: u8 = loop {};"
    cell = kernel.send(endless_dependency(tmp_path, "src/lib.rs", never_compiles))
    kernel.stop(cell, when=lambda: any("now endless" in status for status in cell.statuses))
    assert cell.kinds == ["error"] and cell.status_outputs == 1


def test_stop_ends_a_build_and_keeps_variables(kernel, tmp_path):
    never_ends = 'fn main() { std::fs::write("begun", "").unwrap(); loop { std::thread::park() } }'
    cell = kernel.send(endless_dependency(tmp_path, "build.rs", never_ends))
    kernel.stop(cell, when=(tmp_path / "begun").exists)
    assert cell.kinds == ["error"]
    assert kernel.run("kept").text == "41"
