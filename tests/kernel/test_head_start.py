"""Priming, resetting and putting off the opening cell must change nothing but the time."""

import pytest
from conftest import PRELUDE, Kernel, wait_until

A_FIT = "Weibull.fit(&sample![1, 2, 4]?)"


def wait_until_primed(kernel):
    wait_until(lambda: kernel.completions("ssr_notebook::prel"))


@pytest.fixture(scope="module")
def primed(tmp_path_factory):
    with Kernel(tmp_path_factory.mktemp("primed")) as kernel:
        wait_until_primed(kernel)
        yield kernel


@pytest.fixture
def opened(primed):
    """A kernel that has just been given a notebook's usual first cell."""
    assert primed.reset() == "ok"
    cell = primed.run(PRELUDE)
    assert cell.reply["execution_count"] == 1 and not cell.outputs
    return primed


def test_priming_leaves_no_variable_import_or_output(tmp_path):
    with Kernel(tmp_path) as kernel:
        wait_until_primed(kernel)
        cell = kernel.run(":vars")
        assert cell.reply["execution_count"] == 1 and "warm" not in str(cell.outputs)
        assert "cannot find" in kernel.fail("Weibull").text


def test_the_prelude_serves_the_next_cell_and_those_after_it(opened):
    assert opened.run(A_FIT).kinds == ["table"]
    assert opened.run(A_FIT).kinds == ["table"]


@pytest.mark.parametrize("mistake", ["nothing", "let x = ;", "use std::nothing;", "panic!()", "std::process::abort()"])
def test_the_prelude_outlasts_a_mistake_in_the_next_cell(opened, mistake):
    opened.fail(mistake)
    assert opened.run(A_FIT).kinds == ["table"]


def test_the_prelude_serves_commands(opened):
    assert "Weibull" in opened.run(":doc Weibull").text


def test_the_prelude_serves_completions(opened):
    assert "Weibull" in opened.completions("Weib")


def test_clearing_forgets_the_prelude(opened):
    opened.run(":clear")
    assert "cannot find" in opened.fail("Weibull").text


def test_a_completion_below_the_dep_command_replaces_the_right_letters(opened):
    code = PRELUDE + "\nlet é = Weib"
    reply = opened.client.complete(code, reply=True)["content"]
    assert code[reply["cursor_start"] : reply["cursor_end"]] == "Weib"
    details = reply["metadata"]["_jupyter_types_experimental"]
    assert {code[detail["start"] : detail["end"]] for detail in details} == {"Weib"}
    assert len(details) == len(reply["matches"])


def test_a_reset_forgets_everything_or_is_declined(tmp_path):
    with Kernel(tmp_path) as kernel:
        kernel.run(PRELUDE + "\nlet a = 1; fn f() {}")
        assert kernel.reset() == "ok"
        cell = kernel.fail("(a, f(), Weibull)")
        assert cell.reply["execution_count"] == 1 and cell.text.count("cannot find") == 3
        kernel.run(":opt 1")
        assert kernel.reset() == "declined"
