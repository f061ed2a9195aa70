"""What `cli/kernel/src/evcxr` assumes about evcxr's text, checked against the real program.

Most of those assumptions would break every test. These are the ones whose failure would pass in silence.
"""

from pathlib import Path

import pytest


def compiled_source(kernel, code):
    """The source as ssr has adapted it, after evcxr has written it for this cell."""
    folder = Path(kernel.run('println!("{}", std::env::var("SSR_KERNEL_FOLDER")?);').text.strip())
    kernel.run(code)
    return (folder / "cells/src/lib.rs").read_text(), (folder / "cells/target/lib.rs").read_text()


def test_a_variable_that_a_cell_does_not_name_is_left_out_and_every_line_keeps_its_number(kernel):
    kernel.run("let unnamed: Vec<\n    f64,\n> = vec![1.0];")
    written, adapted = compiled_source(kernel, "let twice = 2 * kept;")
    assert "stringify!(unnamed)" in written and "unnamed" not in adapted and "stringify!(kept)" in adapted
    line_of_cell = [source[: source.index("let twice")].count("\n") for source in (written, adapted)]
    assert line_of_cell[0] == line_of_cell[1]
    assert kernel.run("unnamed[0]").text == "1"


def test_the_table_of_variables_uses_the_shared_code(kernel):
    _, adapted = compiled_source(kernel, "let twice = 2 * kept;")
    for call in ["insert", "get", "remove"]:
        assert f"::ssr_shared::{call}(" in adapted and f"self.variables.{call}(" not in adapted


def test_a_display_in_evcxrs_own_markers_is_shown(kernel):
    cell = kernel.run('println!("EVCXR_BEGIN_CONTENT text/html\\n<b>bold</b>\\nEVCXR_END_CONTENT");')
    assert cell.outputs[0]["data"]["text/html"] == "<b>bold</b>"


def test_evcxr_forgets_the_variables_of_a_cell_that_returns(kernel):
    kernel.fail('let made = 1; "x".parse::<u8>()?;')
    assert "made" not in kernel.run(":vars").text


@pytest.mark.parametrize("statement", ["let = 3;", "let type = 3;", "let $x = 3;"])
def test_a_let_with_no_name_is_not_passed_over(kernel, statement):
    assert kernel.fail(statement + '\nprintln!("ran");').kinds == ["error"]


def test_evcxrs_own_report_has_the_cells_line_numbers(kernel):
    text = kernel.fail("let a = 1;\n\nlet b = ;").text
    assert "3 │ let b = ;" in text and "__ssr" not in text and "\x1b" not in text
