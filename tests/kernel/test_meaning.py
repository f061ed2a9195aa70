"""Where we go beyond stock evcxr: functions that last, types defined anew, and numbers as people type them."""

import math

import pytest

# The mean of k × x is 2, so the rate's estimate is 0.5.
OWN_MODEL = """let g = |x: f64| k * x;
let model = OwnModel::new().positive("a", 1.0).likelihood(&[1.0, 3.0], {});
let model = model.named("mine");"""


def values(kernel, *cells):
    return [cell.text for cell in map(kernel.run, cells) if cell.text]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["let mut k = 1.0; let f = |x: f64| k * x; k = 10.0; f(1.0)"], ["10"]),
        (["let k = 1.0; let f = |x: f64| k * x;", "f(1.0)", "let k = 10.0;", "f(1.0)"], ["1", "10"]),
        (["let mut data = vec![1.0]; let n = || data.len();", "data.push(2.0);", "n()"], ["2"]),
        (["fn g() -> f64 { 1.0 } let f = || g();", "fn g() -> f64 { 2.0 }", "f()"], ["2"]),
        (["let g = || 1.0; let f = || g() + 1.0;", "let g = || 5.0;", "f()"], ["6"]),
        (["let f = |x: f64| x + 1.0;", "let f = |x: f64| 2.0 * f(x);", "f(1.0)"], ["4"]),
        (["let k = 2; let f = || k;", "(10..12).map(|k| k * f()).sum::<i32>()"], ["42"]),
        (["let x = vec![1.0]; let y = x; let sq = |x: f64| x * x;", "sq(y[0] + 2.0)"], ["9"]),
        (["struct Mine(f64); let mine = Mine(3.0); let f = || mine.0;", "f() + mine.0"], ["6"]),
        (["let mut n = 0; let mut next = || { n += 1; n };", "next(); next();", "n"], ["2"]),
        (["let v = vec![1.0, 2.0]; let n = || v.len();", "for x in v { let _ = x; }", "n()"], ["2"]),
        (
            ["let k = 2.0; let f = |x: f64| k * x;", "[1.0, 2.0].map(f)[1] + [3.0].into_iter().map(&f).sum::<f64>()"],
            ["10"],
        ),
        (["let k = 2.0; let f = |x: f64| k * x; let g = |x: f64| x;", "[f, g].map(|h| h(1.0))[0]"], ["2"]),
        (["let k = 2.0; let f = move |x: f64| k * x;", "f(2.0)"], ["4"]),
        (["let f = |x| x + 1; f(1)"], ["2"]),
        (["let f = |x: f64| x + 1.0;", "let old = f; let f = |x: f64| 2.0 * old(x);", "f(1.0) + old(1.0)"], ["6"]),
    ],
)
def test_a_function_sees_the_variables_as_they_are(kernel, cells, expected):
    assert values(kernel, *cells) == expected


@pytest.mark.parametrize("start", ["for k in 10..12 {", "for i in 10..12 { let k = i;"])
def test_a_loops_own_variable_is_not_the_notebooks_and_a_warning_says_so(kernel, start):
    kernel.run("let k = 2; let f = || k; let g = || f();")
    text = kernel.run(f"let mut s = 0; {start} s += k * g(); }} s").text
    assert text.startswith("42\nWarning: `g` uses the notebook's `k`")


def test_a_gibbs_sampler_sees_the_parameter_that_its_loop_updates(kernel):
    """The target is a standard normal x, and y given x normal about 2x with variance 1. So the variance of y is 5."""
    kernel.run("""
        let (mut x, mut y, mut random): (f64, f64, _) = (0.0, 0.0, Random::new(1));
        let log_q = |x: f64| -0.5 * x * x - 0.5 * (y - 2.0 * x).powi(2);""")
    variance = kernel.run("""
        let mut draws: Vec<f64> = Vec::new();
        for _ in 0..400_000 {
            let proposal = x + random.normal();
            if random.uniform().ln() < log_q(proposal) - log_q(x) { x = proposal; }
            y = 2.0 * x + random.normal();
            draws.push(y);
        }
        draws.variance()?""")
    assert math.isclose(float(variance.text), 5, rel_tol=0.05)


@pytest.mark.parametrize(
    ("making", "use", "first_value"),
    [
        ("let f = move |x: f64| k * x;", "f(1.0)", "1"),
        ("let f: Box<dyn Fn(f64) -> f64> = Box::new(move |x| k * x);", "f(1.0)", "1"),
        ("let g = |x: f64| k * x; let f: Box<dyn Fn(f64) -> f64> = Box::new(g);", "f(1.0)", "1"),
        ("let make = || move |x: f64| k * x; let f: Box<dyn Fn(f64) -> f64> = Box::new(make());", "f(1.0)", "1"),
        (OWN_MODEL.format('|p, x| p["a"].ln() - p["a"] * g(x)'), 'model.fit()?.parameter("a")', "0.5"),
        (OWN_MODEL.format('move |p, x| p["a"].ln() - p["a"] * g(x)'), 'model.fit()?.parameter("a")', "0.5"),
    ],
)
def test_a_function_with_its_own_copy_warns_once_the_original_changes(kernel, making, use, first_value):
    kernel.run("let mut k = 1.0;" + making)
    assert kernel.run(use).text == first_value
    kernel.run("k = 10.0;")
    cell = kernel.run(use)
    assert cell.kinds == ["execute_result", "warning"] and "`k` may have changed" in cell.text


def test_a_function_is_listed_and_completed(kernel):
    kernel.run("let spread = |x: f64| vec![x];")
    assert "spread: function" in kernel.run(":vars").text
    assert any(name.startswith("spread") for name in kernel.completions("spr"))


def test_a_variable_is_dropped_with_a_word_when_its_type_is_defined_anew(kernel):
    kernel.run(
        "#[derive(Clone, Copy)] struct T { n: i64 } struct Outer(T); let t = T { n: 5 }; let o = vec![Outer(t)];"
    )
    assert "earlier definition" in kernel.fail("#[derive(Clone, Copy)] struct T { n: f64 } t.n").text
    assert kernel.run("t.n").text == "5"
    warning = kernel.run("struct T { n: f64 }").text
    assert "`t` was dropped" in warning and "`o` was dropped" in warning
    assert "`t` was dropped" in kernel.fail("t.n").text
    assert values(kernel, "let t = T { n: 0.5 };", "struct T { n: u8 } let t = T { n: 7 };", "t.n", "kept") == [
        "7",
        "41",
    ]


@pytest.mark.parametrize(
    ("code", "value"),
    [
        ("Scheme::type_i(5) == Scheme::type_i(5.0)", "true"),
        ("Scheme::type_i(kept) == Scheme::type_i(41.0)", "true"),
        ("Sample::complete([1, 2, 6])?.mean()", "3"),
        ("Sample::complete(&[1, 2.5, 5.5])?.mean()", "3"),
        ("let xs = vec![1, 2, 6]; Sample::complete(xs)?.mean()", "3"),
        ('let xs = vec![1.0, 3.0]; Exponential.fit(&xs)?.parameter("rate")', "0.5"),
        ('Exponential.with(&[("rate", 2)])?.survival(0)', "1"),
        ('format!("{:?}", Bootstrap::new(1e4)) == format!("{:?}", Bootstrap::new(10_000))', "true"),
        ("Prior::beta(1, 2) == Prior::beta(1.0, 2.0)", "true"),
        ("Sample::right_censored([1, 2], vec![3.0])?.units()", "3"),
        ("let x = 2.5; 2 * x + 1", "6"),
    ],
)
def test_the_same_numbers_in_another_form_are_taken(kernel, code, value):
    assert kernel.run(code).text == value


@pytest.mark.parametrize(
    "code", ["Scheme::type_i(1 / 2)", "Bootstrap::new(2.5)", "1 / 2 * 3.0", "let x: f64 = 55 / 60;"]
)
def test_a_form_that_may_have_two_meanings_is_refused(kernel, code):
    assert kernel.fail(code).kinds == ["error"]


@pytest.mark.parametrize("code", ['check_answer("1.1", "0.154")', "check_answer(1.1, 0.154)"])
def test_an_answer_is_checked_however_it_is_quoted(kernel, code):
    assert kernel.run(code).text == kernel.run('check_answer("1.1", 0.154)').text
