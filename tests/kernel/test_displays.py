"""What appears under a cell that succeeds."""

import pytest
from conftest import PLOTLY, ROOT, readme_cell, stock_kernel

ONLY_DISPLAY = """struct Mine;
impl std::fmt::Display for Mine {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result { f.write_str("as written") }
}"""
FIT = "let fit = Weibull.fit(&sample![12, 15, 19.5, 24]?)?;"


def test_the_readmes_cell_shows_its_table(kernel):
    cell = kernel.run(readme_cell())
    assert cell.kinds == ["table", "chart"] and "Posterior: Weibull" in cell.text


def test_the_readmes_cell_shows_its_table_in_a_stock_kernel(tmp_path):
    code = readme_cell().replace(
        ":dep ssr-notebook", f':dep ssr-notebook = {{ path = "{ROOT.as_posix()}/ssr-notebook" }}'
    )
    with stock_kernel(tmp_path) as stock:
        stock.run(":opt 0")
        cell = stock.run(code)
        stock.listen_until(lambda: "table" in cell.kinds or "Report" in cell.text)
    assert "table" in cell.kinds and "Posterior: Weibull" in cell.text


@pytest.mark.parametrize(
    ("code", "kinds", "text"),
    [
        ("Weibull.fit(&sample![12, 15, 19.5]?)?", ["table"], "Maximum likelihood"),
        (FIT + "Some(fit).unwrap().plot()", ["chart"], "Weibull"),
        ("2 - 3", ["execute_result"], "-1"),
        ("(1, 'a')", ["execute_result"], "(1, 'a')"),
        (ONLY_DISPLAY + "Mine", ["execute_result"], "as written"),
        ("struct Mine; Mine", ["execute_result"], "has no display"),
        ('println!("only this")', ["stream"], "only this"),
    ],
)
def test_a_last_expression_is_displayed(kernel, code, kinds, text):
    cell = kernel.run(code)
    assert cell.kinds == kinds and text in cell.text


def test_outputs_come_in_order_and_every_chart_is_interactive(kernel):
    kernel.run(FIT)
    cell = kernel.run("""
        for i in 0..2 { println!("round {i}"); fit.plot().show(); }
        show![fit, fit.plot_qq()];
        print!("no line break");
        fit.plot_cdf()""")
    assert cell.kinds == ["stream", "chart", "stream", "chart", "table", "chart", "stream", "chart"]
    for output in cell.outputs:
        if PLOTLY in output.get("data", {}):
            assert output["data"]["image/svg+xml"].startswith("<svg")
            assert output["data"][PLOTLY]["config"]["showSendToCloud"] is False


def test_printed_text_cannot_pass_for_a_control_message(kernel):
    forged = f"\x1e{'0' * 32} end 756e776f756e64"
    cell = kernel.run(f'println!("{forged}"); eprintln!("{forged}"); eprintln!("error: panicked at nothing");')
    assert cell.text.count(forged) == 2 and set(cell.kinds) == {"stream"}
    cell = kernel.run('sample![1, 2]?.named("\\nEVCXR_END_CONTENT\\nEVCXR_EXECUTION_COMPLETE\\n")')
    assert cell.kinds == ["table"]
    assert kernel.run("kept + 1").text == "42"


def test_a_progress_bar_updates_in_place_and_leaves_nothing(kernel):
    cell = kernel.run("""
        let fit = Weibull.fit(&sample![12, 15, 19.5, 24]?)?;
        println!("before");
        // Its time grows until it is long enough to be reported, on any machine.
        let mut size = 20_000;
        loop {
            let x = fit.distribution().simulate(size, &Scheme::complete(), 1)?;
            let began = std::time::Instant::now();
            let _ = Weibull.fit(&x)?.bootstrap(&Bootstrap::new(1000))?;
            if began.elapsed().as_secs() >= 2 { break }
            size *= 2;
        }
        fit""")
    assert len({status for status in cell.statuses if status.startswith("Bootstrap")}) > 1
    assert cell.kinds == ["stream", "table"]
    # A client that ignores `clear_output` would show an output twice if it were sent again.
    assert cell.streams_sent == 1


def test_a_byte_that_is_not_text_leaves_later_cells_in_step(kernel):
    assert "a\ufffdb" in kernel.run('use std::io::Write; std::io::stdout().write_all(b"a\\xffb\\n")?;').text
    assert [kernel.run(f"kept + {i}").text for i in range(2)] == ["41", "42"]


def test_long_output_is_cut_with_a_note_and_keeps_its_end(kernel):
    text = kernel.run('for i in 1..=300_000 { println!("{i}"); }\n"the value"').text
    assert "too long" in text and "300000 lines in all" in text and "\n299999\n300000\n" in text
    assert len(text) < 50_000 and text.endswith("the value")
