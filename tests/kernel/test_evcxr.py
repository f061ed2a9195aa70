"""What `cli/kernel/src/evcxr` assumes about evcxr's text, checked against the real program.

Most of those assumptions would break every test. These are the ones whose failure would pass in silence.
"""

import re
from pathlib import Path

import pytest
from conftest import ROOT, Kernel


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


def test_the_table_of_variables_and_the_question_mark_use_the_shared_code(kernel):
    written, adapted = compiled_source(kernel, 'let two = "2".parse::<u8>()?;')
    for own in ["mod evcxr_internal_runtime", "struct EvcxrUserCodeError"]:
        assert own in written and own not in adapted
    for mark in ["EVCXR_ERROR_OCCURRED", "EVCXR_VARIABLE_CHANGED_TYPE:"]:
        assert f'"{mark}"' in written and mark in (ROOT / "cli/kernel/src/compiler/shared.rs").read_text()


def test_another_format_for_errors_is_kept(tmp_path):
    with Kernel(tmp_path) as kernel:
        assert "InvalidDigit" in kernel.fail(':efmt {:?}\n"x".parse::<u8>()?;').text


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


def test_the_types_and_methods_of_this_rusts_standard_library_are_understood(kernel):
    """evcxr reads outlines that were made from the standard library's source, whose syntax changes with each Rust."""
    values = {
        "vec![1.0f64, 2.0].iter().map(|x| x.ln()).collect::<Vec<_>>()": "Vec<f64>",
        "[3u8, 1].into_iter().zip('a'..).min()": "Option<(u8, char)>",
        '"2.5".trim().parse::<f32>().unwrap_or_default().to_string()': "String",
        'std::collections::BTreeMap::from([("a".to_owned(), 1u8)])': "BTreeMap<String, u8>",
        "std::collections::HashSet::from([1u8]).len()": "usize",
        "std::time::Instant::now().elapsed()": "Duration",
        'std::path::Path::new("a").join("b")': "PathBuf",
        "[vec![1i64], vec![2]].concat()": "Vec<i64>",
        "std::sync::Arc::new(std::sync::Mutex::new(0u8))": "Arc<Mutex<u8>>",
    }
    kernel.run("\n".join(f"let value{number} = {code};" for number, code in enumerate(values)))
    listing = re.sub(r"\w+::", "", kernel.run(":vars").text).splitlines()
    assert {f"value{number}: {kind}" for number, kind in enumerate(values.values())} <= set(listing)
    for code, method in [("value0.iter().fil", "filter_map"), ("value2.to_upp", "to_uppercase"), ("value7.so", "sort")]:
        assert any(match.startswith(method) for match in kernel.completions(code))
