"""The slips and habits of someone who knows Python or R. Each piece of advice is followed, and must then work."""

import re

import pytest
from conftest import PRELUDE

GIVEN = """
let v = vec![1.0, 2.0, 6.0];
let k = 2.0;
let n: usize = 7;
let a = sample![12, 15, 19.5, 24]?;
let fit = Weibull.fit(&a)?;
let priors = Priors::new();
let posterior = OneSample::new(Weibull, &a).posterior(&priors, &Mcmc::new())?;
let chart = Chart::new("", "", "");
"""
INSTRUCTION = re.compile(r"(Write|Delete) lines? (\d+)(?: to (\d+))?(?: as:|\.)((?:\n    .*)*)")


@pytest.fixture
def notebook(shared_kernel):
    assert shared_kernel.reset() == "ok"
    shared_kernel.run(PRELUDE + GIVEN)
    return shared_kernel


def followed(code, advice):
    lines, instructions = code.split("\n"), INSTRUCTION.findall(advice)
    assert instructions, advice
    for _, first, last, new in reversed(instructions):
        lines[int(first) - 1 : int(last or first)] = [line[4:] for line in new.split("\n")[1:]]
    return "\n".join(lines)


@pytest.mark.parametrize(
    ("code", "as_written", "word", "as_meant"),
    [
        ("55/60", "0", "remainder", "0.9166667"),
        ("let passes = 3;\npasses / v.len() * 2 / n", "0", "remainder", None),
        ("(n / v.len()) as f64", "2", "remainder", "2.333333"),
        ('println!("{}", 1 / 4);', "0", "remainder", "0.25"),
        ("10 ^ 2", "8", "not a power", "100"),
        ("2 * n ^ 2 + 1", "13", "not a power", "99"),
        (
            'priors.set("shape", Prior::gamma(100.0, 10.0));\npriors == Priors::new()',
            "true",
            "thrown away",
            "false",
        ),
        ('for p in [1.0] {\n    chart.curve("a", 0.0, 1.0, move |x| x * p);\n}', "", "thrown away", ""),
        ("fit.plot();", "", "thrown away", "Chart"),
        ("Weibull.fit(&a);", "", "`?`", None),
    ],
)
def test_a_slip_keeps_its_meaning_and_gets_a_warning(notebook, code, as_written, word, as_meant):
    cell = notebook.run(code)
    shown, _, warning = cell.text.partition("Warning: ")
    assert shown.strip() == as_written and word in warning.splitlines()[0] and cell.kinds[-1] == "warning"
    if as_meant is not None:
        mended = notebook.run(followed(code, warning))
        assert "warning" not in mended.kinds and mended.text.startswith(as_meant)


@pytest.mark.parametrize(
    "code",
    [
        "v[v.len() / 3] + v[n / 4]",
        "let middle = n / 2;",
        "(n / 3, n % 3)",
        "for i in 0..n / 3 { let _ = v[i]; }",
        "k / v[1] + v[0] / v[2]",
        "0xff ^ 2 ^ (n << 1)",
        "(n > 1) ^ (k > 1.0)",
        "let mut w = v.clone(); w.pop(); w.remove(0);",
        "fit.show(); fit;",
    ],
)
def test_what_is_meant_gets_no_warning(notebook, code):
    assert "warning" not in notebook.run(code).kinds


@pytest.mark.parametrize(
    ("code", "word", "value"),
    [
        ("let r = 0.9; r.ln()", "f64", "-0.1053605"),
        ("2.0 ** 3", "power", "8"),
        ("1.0 - k ** -0.5", "power", "0.2928932"),
        ("k ^ 2 + 1", "power", "5"),
        ("let name = 'Acme Ltd';\nname.len()", "double quotes", "8"),
        ("Normal(1.0, 2).cdf(1.0)", "family", "0.5"),
        ("Weibull(scale = 10, shape = 2).survival(10.0)", "family", "0.3678794"),
        ("fn scaled(x: f64) -> f64 { k * x }\nscaled(4.0)", "cannot see", "8"),
        ("let square = |x| x * x;", "type", ""),
        ('let shapes = posterior.parameter("shape")?.values();\nshapes.len()', "copy", "10000"),
        ("let part = &v[0..2];\npart.len()", "copy", "2"),
        ("x = 16\nsqrt(x) + log(1)", "let", "4"),
        ("k <- 3.0\nk", "let", "3"),
        ("xs <- c(1, 2, 6)\nmean(xs)", "let", "3"),
        ("import numpy as np\nnp.exp(k) * np.pi", "import", "23.2134"),
        ("library(survival)\nlength(v)", "import", "3"),
        ("v.iter().sum::<f64>() / v.len()", "whole numbers", "3"),
        ("let r = 0.9; 2.0(1.0 - r)", "product", "0.2"),
        ("Sample::complete(1.0, 4)?.mean()", "one list", "2.5"),
        ("Weibull.with(shape=2.0, scale=1)?.survival(1.0)", "list", "0.3678794"),
        ("Prior::gamma(rate = 2.0, shape = 3.0) == Prior::gamma(3.0, 2.0)", "no names", "true"),
        ('format!("{:?}", Mcmc::new(seed=7)) == format!("{:?}", Mcmc::new().seed(7))', "no names", "true"),
        ("let mut xs = vec![3.0, 1.0];\nxs.sort();\nxs[0]", "NaN", "1"),
        ("v.iter().filter(|x| x <= k).count()", "lent", "2"),
        ("let both = [&a, &a];\nboth.len()", "copy", "2"),
        ("let z = vec![1.0, 4.0];\nz.iter().map(|v| v.sqrt()).sum::<f64>()", "f64", "3"),
        ("v.iter().map(|x| x * x).sum() / 2.0", "total", "20.5"),
        ("let all: Vec<f64> = (0..2).map(|_| v.mean()).collect();\nall[1]", "can fail", "3"),
        ("let yield = 250.0;\nyield / 2.0", "reserved", "125"),
        ("let mod = 3;\nmod + 1", "reserved", "4"),
        ("v[-1]", "negative", "6"),
        ("v.append(3.0);\nv.len()", "push", "4"),
        ("Weibull.fit(&a).aic() == fit.aic()", "Result", "true"),
        ("fit.aic > 0.0", "parentheses", "true"),
        ("True and not FALSE", "&&", "true"),
        ("# a note\nk", "comment", "2"),
        ('for i in range(2):\n    print("i is", i)', "braces", "i is 0\ni is 1"),
        ("for (i in 1:2) { print(i) }", "parentheses", "1\n2"),
        ("def g(x):\n    if x > 0:\n        return x ** 2\n    return 0\ng(1.5)", "braces", "2.25"),
        ("let w = [x * 2 for x in v];\nw[2]", "map", "12"),
        ("let f = lambda x: x + .5;\nf(1.0)", "function", "1.5"),
        ('print(f"k is {k}")', "format!", "k is 2"),
        ("let mut total = 0.0;\nfor x in v { total += x; }\ntotal / v.len() as f64", "uses up", "3"),
        ("k += 1.0;\nk", "mut", "3"),
        ("Weibul.fit(a)?.aic() == fit.aic()", "similar name", "true"),
    ],
)
def test_following_the_advice_makes_the_cell_run(notebook, code, word, value):
    advice = notebook.fail(code).text
    assert word in advice.splitlines()[0], advice
    for misleading in ["f32", "statrs", "dereferenced", "codepoint", "Box<dyn", "`Ok`", "__ssr", "evcxr", "still says"]:
        assert misleading not in advice
    assert notebook.run(followed(code, advice)).text.startswith(value)


@pytest.mark.parametrize(
    ("code", "value"),
    [
        ('let lives = sample![1, 2, 3]?;\nExponential.fit(&lives)?.parameter("rate")', "0.5"),
        (':dep ssr-notebook\nparse_data("1, 2, 3+")?.only_sample()?.failures()', "2"),
        ('datasets::bank_waiting_times().sample("B")?.failures()', "60"),
    ],
)
def test_a_cell_that_is_run_before_the_prelude_is_told_so(shared_kernel, code, value):
    assert shared_kernel.reset() == "ok"
    advice = shared_kernel.fail(code).text
    assert "first cell" in advice.splitlines()[0] and "still says" not in advice, advice
    assert shared_kernel.run(followed(code, advice)).text == value


@pytest.mark.parametrize(
    "code",
    [
        "nothing(3)",
        "v.nothing()",
        'let b: f64 = "one";',
        "q + 1.0",
        "fit.bicc()",
        "fit.distribution().survivals(1.0)",
        "Prior::gamma(1.0, 2.0, 3.0)",
        "Prior::gamma(mean = 1.0, sd = 2.0)",
        "1.0 / 2.0(1.0 - k)",
        "k ^ 2 ^ 3",
        "Weibull.fit(&datasets::carbon_fibres())",
    ],
)
def test_no_advice_is_made_up(notebook, code):
    text = notebook.fail(code).text
    assert f"1 │ {code}" in text and not INSTRUCTION.search(text)


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("let b = 1;\nfor i in 0..3 {\n    if i > b {\n        k;\n}", "The `{` in line 3 is never closed"),
        ("let b = 1;\nlet c = (b + (2 * b);\nc", "The `(` in line 2 is never closed"),
        ('let b = "one;\nb', "The text that begins in line 1"),
        ("let in = 2.54;\nfor i in 0..2 {}", "`in` is a reserved word"),
    ],
)
def test_a_cell_that_does_not_parse_is_told_where_and_why(notebook, code, message):
    assert message in notebook.fail(code).text.splitlines()[0]


@pytest.mark.parametrize("use", ["for x in v { let _ = x; }", "let w = v;", "let s: f64 = v.into_iter().sum();"])
def test_a_variable_that_was_used_up_names_the_cell_and_the_cure(notebook, use):
    number = notebook.run(use).reply["execution_count"]
    advice = notebook.fail("v.len()").text
    assert f"cell [{number}] used it up" in advice
    notebook.run("let v = vec![1.0];")
    notebook.run(followed(use, advice))
    assert notebook.run("v.len()").text == "1"


def test_a_variable_of_a_failed_cell_names_that_cell(notebook):
    number = notebook.fail("let y = 1.0; nothing()").reply["execution_count"]
    assert f"cell [{number}] failed" in notebook.fail("y + 1.0").text


def test_a_function_that_cannot_be_kept_is_explained_in_our_words(notebook):
    assert "Write it out" in notebook.fail("let make = |s: f64| move |x: f64| s * x; let h = make(2.0);").text


def test_a_function_over_the_notebooks_variables_lasts(notebook):
    notebook.run("let spread = |x: f64| k * x + v[2];\nlet first = |list: &[f64]| spread(list[0]);")
    assert notebook.run("first(&v) + v.iter().copied().map(spread).sum::<f64>()").text == "44"
    assert notebook.run('chart.curve("a", 0.0, 1.0, spread)').kinds == ["chart"]


def test_a_function_may_change_a_variable(notebook):
    notebook.run("let mut random = Random::new(1);\nlet mut step = || random.normal();")
    assert notebook.run("step() != step()").text == "true"


@pytest.mark.parametrize(
    "code", ['posterior.parameter("shape")?.values()', "&v[0..2]", "&&v", '&["a", "b"][..]', "v.first()", "&(1, 'a')"]
)
def test_borrowed_values_display(notebook, code):
    cell = notebook.run(code)
    assert len(cell.kinds) == 1 and "no display" not in cell.text


@pytest.mark.parametrize("code", ["?Weibull", "Weibull?", "help(Weibull)"])
def test_help_is_asked_for_as_in_python_or_r(notebook, code):
    assert "with shape k and scale" in notebook.run(code).text


@pytest.mark.parametrize(
    ("question", "words"),
    [
        ("?Chart", ["Chart::new(", "size_mm", "error_bars"]),
        ("?weibull", ["with shape k and scale"]),
        ("?plot", ["?Fit.plot", "?Posterior.plot"]),
        ("?sample!", ["sample!["]),
        ("?Mcmc.seed", ["seed"]),
        ("?UMVUE", ["umvue"]),
        ("?competing risks", ["CompetingModes"]),
    ],
)
def test_help_finds_what_is_meant_and_shows_no_rust_that_is_not_typed(notebook, question, words):
    text = notebook.run(question).text
    assert all(word in text for word in words), text
    assert not any(rust in text for rust in ["__ssr", "pub fn", "&self", "impl "])


def test_tab_lists_a_results_own_methods_first_and_nothing_private(notebook):
    names = [match.split("(")[0] for match in notebook.completions("posterior.")]
    assert names.index("warnings") < names.index("clone") < names.index("try_into")
    assert "logits" not in names and not any(name.startswith("__") for name in names)


def test_tab_after_a_call_that_can_fail_offers_the_question_mark(notebook):
    assert any(match.startswith("?.aic") for match in notebook.completions("Weibull.fit(&a)."))


@pytest.mark.parametrize("cell", ["use polars::prelude::*;", "datasets::jute_fibres().cells().to_frame()"])
def test_a_data_frame_without_polars_gets_the_line_that_adds_it(kernel, cell):
    assert ':dep ssr-notebook = { features = ["polars"] }' in kernel.fail(cell).text
