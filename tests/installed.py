"""An installed ssr, with its sources moved away, in a real browser that has no network.

It needs git, Chromium, poppler-utils, and the packages in requirements-dev.txt. SSR_HOME is used as it is.
SSR_PROGRAM names an ssr to test in place of the last commit, such as that of a bundle.
"""

import base64
import json
import os
import re
import shutil
import signal
import socket
import subprocess
import urllib.error
import urllib.request
from pathlib import Path
from urllib.parse import urlparse

import pytest
from playwright.sync_api import expect, sync_playwright

ROOT = Path(__file__).parent.parent
CHROMIUM = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
CELLS = [
    ":dep ssr-notebook\nuse ssr_notebook::prelude::*;",
    'let a = datasets::bank_waiting_times().sample("A")?.named("<img src=x> $x$");\nlet fit = Lindley.fit(&a)?;\nfit',
    "fit.plot()",
    'slider("x", &[1.0, 2.0, 3.0], |x| Ok(Exponential.with(&[("rate", x)])?.plot().subtitled(&format!("at {x}"))))',
]
expect.set_options(timeout=300_000)


@pytest.fixture(scope="module")
def ssr(tmp_path_factory):
    if chosen := os.environ.get("SSR_PROGRAM"):
        return Path(chosen)
    folder = tmp_path_factory.mktemp("install")
    source = folder / f"ssr-test-{os.getpid()}"
    subprocess.run(["git", "clone", "--quiet", ROOT, source], check=True)
    install = ["cargo", "install", "--locked", "--debug", "--git", source.as_uri(), "--root", folder, "ssr"]
    # In a shared build folder, cargo would hand back the program that it built from the checkout.
    subprocess.run([*install, "--target-dir", folder / "target"], check=True)
    shutil.rmtree(folder / "target")
    shutil.rmtree(source)
    # Cargo keeps a checkout of its own, which an installed ssr must not need either.
    for checkout in Path(os.environ.get("CARGO_HOME", Path.home() / ".cargo")).glob(f"git/checkouts/{source.name}-*"):
        shutil.rmtree(checkout)
    return folder / "bin/ssr"


def write_notebook(path, cells):
    blank = {"cell_type": "code", "metadata": {}, "outputs": [], "execution_count": None}
    notebook = {
        "cells": [{**blank, "id": str(i), "source": source} for i, source in enumerate(cells)],
        "metadata": {"kernelspec": {"name": "ssr", "display_name": "Rust (ssr)"}},
        "nbformat": 4,
        "nbformat_minor": 5,
    }
    path.write_text(json.dumps(notebook))


@pytest.fixture
def work(tmp_path):
    write_notebook(tmp_path / "check.ipynb", CELLS)
    return tmp_path


@pytest.fixture
def page():
    """A page that can reach this computer alone, and fails the test if it tries anything else."""
    outside = []

    def gate(route):
        if urlparse(route.request.url).hostname in (None, "127.0.0.1"):
            route.continue_()
        else:
            outside.append(route.request.url)
            route.abort()

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=FLAGS)
        page = browser.new_page(viewport={"width": 1300, "height": 2000})
        page.route("**/*", gate)
        yield page
        browser.close()
    assert outside == []


@pytest.fixture
def lab(ssr, work):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = [ssr, "lab", work, "--no-browser", "--port", str(port)]
    with subprocess.Popen(command, cwd=work, stderr=subprocess.PIPE, text=True, start_new_session=True) as server:
        found = (re.search(r"(http://127\.0\.0\.1:\d+)/\S*token=(\w+)", line) for line in server.stderr)
        try:
            yield next(filter(None, found)).groups()
        finally:
            os.killpg(server.pid, signal.SIGTERM)
            server.communicate()


def assert_table_and_charts(page):
    expect(page.locator("table", has_text="0.18657")).to_be_visible()
    expect(page.locator(".ssr", has_text="<img src=x> $x$")).to_be_visible()
    chart, sliding = page.locator(".js-plotly-plot").first, page.locator(".js-plotly-plot").nth(1)
    expect(chart.locator(".xtitle")).to_have_text("waiting time (minutes)")
    assert len(chart.locator(".scatterlayer .js-line").last.get_attribute("d")) > 200
    titles = [button.get_attribute("data-title") for button in chart.locator(".modebar-btn").all()]
    assert "Zoom" in titles and not any("Share" in title for title in titles)
    expect(sliding.locator(".gtitle")).to_contain_text("at 2")
    sliding.locator(".slider-rail-touch-rect").click(position={"x": 3, "y": 8})
    expect(sliding.locator(".gtitle")).to_contain_text("at 1")


def choose(page, menu, item):
    page.get_by_role("menuitem", name=menu, exact=True).click()
    page.get_by_role("menu").get_by_text(item, exact=True).click()


def run_all(lab, page, name):
    address, token = lab
    page.goto(f"{address}/lab/tree/{name}?reset&token={token}")
    expect(page.get_by_text("Rust (ssr) | Idle")).to_be_visible()
    choose(page, "Run", "Run All Cells")


def test_lab_runs_a_notebook_behind_its_token(lab, page):
    with pytest.raises(urllib.error.HTTPError, match="403"):
        urllib.request.build_opener(urllib.request.ProxyHandler({})).open(f"{lab[0]}/api/contents")
    run_all(lab, page, "check.ipynb")
    assert_table_and_charts(page)


def plot_area(chart):
    return chart.locator(".nsewdrag").first.bounding_box()


def assert_usable(chart, least_width):
    """Waits until plotly has drawn the chart within its cell, with room for the data and with labelled axes."""
    is_drawn = """([chart, least]) => {
        const area = chart.querySelector(".nsewdrag")?.getBoundingClientRect();
        const room = chart.closest(".jp-OutputArea-output").getBoundingClientRect();
        const fits = area?.right <= room.right && area?.bottom <= room.bottom;
        return fits && area.height > 200 && area.width > least;
    }"""
    chart.page.wait_for_function(is_drawn, arg=[chart.element_handle(), least_width], timeout=20_000)
    assert chart.locator(".xtick").count() >= 2 and chart.locator(".ytick").count() >= 2


def move_to(chart, across, down):
    chart.scroll_into_view_if_needed()
    area = plot_area(chart)
    chart.page.mouse.move(area["x"] + across * area["width"], area["y"] + down * area["height"], steps=4)


def zoom(chart):
    before = chart.locator(".xtick, .ytick").all_text_contents()
    move_to(chart, 0.4, 0.3)
    chart.page.mouse.down()
    move_to(chart, 0.7, 0.6)
    chart.page.mouse.up()
    expect(chart.locator(".xtick, .ytick")).not_to_have_text(before)


def use_the_charts(page):
    fitted, sliding, paper = (page.locator(".js-plotly-plot").nth(i) for i in range(3))
    curves = paper.locator(".scatterlayer .trace")
    expect(paper.locator(".ytitle")).to_be_attached()
    drawn = curves.count()
    paper.locator(".legendtoggle").last.click()
    expect(curves).to_have_count(drawn - 1)
    sliding.locator(".slider-rail-touch-rect").click(position={"x": 3, "y": 8})
    expect(sliding.locator(".gtitle")).to_contain_text("at 1")

    paper.locator(".point").nth(40).hover(force=True)
    share = re.search(r"share failed: ([\d.]+)%", paper.locator(".hoverlayer").text_content())
    assert 5 < float(share[1]) < 95
    zoom(fitted)
    zoom(paper)
    for width, least in [(1300, 600), (640, 300), (1500, 900)]:
        page.set_viewport_size({"width": width, "height": 2600})
        if width == 640:
            page.keyboard.press("Control+b")
        for chart in fitted, sliding, paper:
            assert_usable(chart, least)


def test_charts_stay_up_when_they_are_used_both_fresh_and_reopened(lab, work, page):
    write_notebook(work / "charts.ipynb", [*CELLS, "Weibull.fit(&a)?.plot_weibull()"])
    page.set_viewport_size({"width": 1300, "height": 2600})
    run_all(lab, page, "charts.ipynb")
    expect(page.locator(".js-plotly-plot")).to_have_count(3)
    with page.expect_response(lambda response: response.request.method == "PUT" and "charts.ipynb" in response.url):
        choose(page, "File", "Save Notebook")
    use_the_charts(page)
    page.set_viewport_size({"width": 1300, "height": 2600})
    page.goto(f"{lab[0]}/lab/tree/charts.ipynb?reset&token={lab[1]}")
    # JupyterLab shows a saved chart as a picture until the pointer reaches it.
    for number in range(3):
        output = page.locator(".jp-RenderedPlotly").nth(number)
        output.locator(".plot-img:visible, .plot-container:visible").first.hover(force=True)
        expect(output.locator(".xtitle")).to_be_attached()
    use_the_charts(page)


def test_a_new_notebook_starts_on_our_kernel_and_tab_offers_the_plainest_name_first(lab, page):
    page.goto(f"{lab[0]}/lab?reset&token={lab[1]}")
    choose(page, "File", "New")
    page.get_by_role("menu").get_by_text("Notebook", exact=True).click()
    expect(page.get_by_text("Rust (ssr) | Idle")).to_be_visible()
    page.locator(".jp-Notebook:visible .cm-content").first.fill("\n".join(CELLS[:2]))
    page.keyboard.press("Shift+Enter")
    expect(page.locator("table", has_text="0.18657")).to_be_visible()
    page.keyboard.type("fit.pl")
    page.keyboard.press("Tab")
    expect(page.locator(".jp-Completer-item:visible").first).to_contain_text("plot()")


def test_solutions_stay_folded_after_run_all(lab, page):
    page.set_viewport_size({"width": 1300, "height": 12_000})
    run_all(lab, page, "course/01-bayes-theorem.ipynb")
    expect(page.get_by_text("The solution's output")).to_have_count(4)
    explanation = page.get_by_text("Most alarms are false").last
    expect(explanation).to_be_hidden()
    page.get_by_text("The solution's output").first.click()
    expect(explanation).to_be_visible()


def test_a_notebook_gets_a_kernel_from_the_reserve_in_its_own_folder(lab, work, page):
    (work / "inner").mkdir()
    (work / "inner/note").write_text("found in the inner folder")
    write_notebook(work / "inner/reads.ipynb", ['std::fs::read_to_string("note")?'])
    run_all(lab, page, "inner/reads.ipynb")
    expect(page.locator(".jp-OutputArea-output")).to_contain_text(["found in the inner folder"])
    assert len(page.request.get(f"{lab[0]}/api/kernels?token={lab[1]}").json()) == 1


@pytest.fixture
def handed_in(ssr, work):
    """An executed notebook with a formula, a pasted image, a linked one, other kinds of output, and a solution."""
    subprocess.run([ssr, "run", "--in-place", "check.ipynb"], cwd=work, check=True)
    notebook = json.loads((work / "check.ipynb").read_bytes())
    picture = (ROOT / "docs/notebook.png").read_bytes()
    (work / "my photo.png").write_bytes(picture)
    text = {"cell_type": "markdown", "id": "text", "metadata": {}}
    text["source"] = r"Formula: $\boldsymbol\beta = \color{blue}\cancel{15}/\sqrt{52}$"
    text["source"] += " ![pasted](attachment:a.png) ![linked](my%20photo.png)"
    text["source"] += r" It costs \$5 or \$10."
    text["source"] += '\n\n<script>document.title = "A script ran"</script>'
    text["attachments"] = {"a.png": {"image/png": base64.b64encode(picture).decode()}}
    solution = {"cell_type": "markdown", "id": "key", "metadata": {"tags": ["solution"]}, "source": "The secret"}
    for form, content in [("text/latex", r"$\alpha^2$"), ("text/markdown", "**Shown in bold**")]:
        notebook["cells"][0]["outputs"].append({"output_type": "display_data", "metadata": {}, "data": {form: content}})
    notebook["cells"] += [text, solution]
    (work / "check.ipynb").write_text(json.dumps(notebook))
    return work / "check.ipynb"


def assert_whole_page(page, file):
    page.goto(file.as_uri())
    assert_table_and_charts(page)
    expect(page.get_by_role("columnheader", name="standard error")).to_be_visible()
    expect(page.locator("mjx-container")).to_have_count(2)
    expect(page.locator("strong", has_text="Shown in bold")).to_be_visible()
    expect(page.get_by_text("The secret")).to_be_hidden()
    for name in ["pasted", "linked"]:
        assert page.get_by_alt_text(name).evaluate("image => image.naturalWidth") > 100


def assert_whole_pdf(file):
    text = subprocess.check_output(["pdftotext", file, "-"], text=True)
    # A formula that was not typeset would leave its source, and the chart's axis has the label.
    assert "0.18657" in text and "waiting time (minutes)" in text and "sqrt" not in text and "The secret" not in text
    assert "The worked solutions are left out" in text and "$5 or $10" in text
    assert subprocess.check_output(["pdfimages", "-list", file], text=True).count(" image ") >= 2


def test_the_command_exports_one_page_or_a_pdf(ssr, handed_in, page, tmp_path_factory):
    elsewhere = tmp_path_factory.mktemp("elsewhere")
    for name in ["a.html", "a.pdf"]:
        subprocess.run([ssr, "export", handed_in, elsewhere / name], check=True)
    assert_whole_page(page, elsewhere / "a.html")
    assert_whole_pdf(elsewhere / "a.pdf")
    without = os.environ | {"SSR_BROWSER": "no-such-browser"}
    refused = subprocess.run([ssr, "export", handed_in, "b.pdf"], env=without, capture_output=True, text=True)
    assert refused.returncode == 1 and "export to HTML" in refused.stderr and "Traceback" not in refused.stderr


def test_jupyterlabs_menu_exports_one_page_or_a_pdf(handed_in, lab, page, tmp_path_factory):
    elsewhere = tmp_path_factory.mktemp("downloads")
    page.goto(f"{lab[0]}/lab/tree/check.ipynb?reset&token={lab[1]}")
    expect(page.get_by_text("Rust (ssr) | Idle")).to_be_visible()
    for kind in ["PDF", "HTML"]:
        choose(page, "File", "Save and Export Notebook As")
        with page.expect_download(timeout=300_000) as download:
            page.get_by_role("menu").get_by_text(kind, exact=True).click()
            if kind == "HTML":
                page.get_by_role("dialog").locator("button.jp-mod-accept").click()
        download.value.save_as(elsewhere / download.value.suggested_filename)
    assert_whole_pdf(elsewhere / "check.pdf")
    assert_whole_page(page, elsewhere / "check.html")
    # The dialog's box for sanitizing was left ticked.
    assert page.title() == "check"


def test_run_all_ends_at_a_failing_cell_and_a_restart_starts_afresh(lab, work, page):
    write_notebook(work / "failing.ipynb", [CELLS[0], "Sample::complete(&[-1.0])?", "6 * 7"])
    run_all(lab, page, "failing.ipynb")
    outputs, prompts = page.locator(".jp-OutputArea-output"), page.locator(".jp-InputPrompt")
    expect(outputs).to_contain_text(["above zero"])
    expect(prompts).to_have_text(["[1]:", "[2]:", "[ ]:"])
    choose(page, "Run", "Run All Cells")
    expect(prompts).to_have_text(["[3]:", "[4]:", "[ ]:"])
    choose(page, "Kernel", "Restart Kernel and Run All Cells…")
    page.get_by_role("dialog").locator("button.jp-mod-accept").click()
    expect(prompts).to_have_text(["[1]:", "[2]:", "[ ]:"])
    expect(outputs).to_have_count(1)


def test_stop_during_a_study_keeps_the_variables(lab, work, page):
    truth = 'let truth = Weibull.with(&[("shape", 2.0), ("scale", 1.0)])?;'
    study = "Study::new().truth(&truth, &truth).sizes(&[500]).replicates(50_000_000).run()"
    write_notebook(work / "study.ipynb", [CELLS[0], truth, study, "truth"])
    run_all(lab, page, "study.ipynb")
    expect(page.locator(".ssr-status", has_text="of 50000000")).to_be_visible()
    choose(page, "Kernel", "Interrupt Kernel")
    expect(page.locator(".jp-OutputArea-output")).to_contain_text(["variables from earlier cells are kept"])
    expect(page.locator(".ssr-status")).to_have_count(0)
    page.locator(".jp-InputArea-editor").last.click()
    page.keyboard.press("Shift+Enter")
    expect(page.locator("table", has_text="Weibull(shape 2, scale 1)")).to_be_visible()


def test_run_writes_pages_that_open_offline(ssr, work, page):
    subprocess.run([ssr, "run", "check.ipynb", "--html", "pages"], cwd=work, check=True)
    page.goto((work / "pages/check.html").as_uri())
    assert_table_and_charts(page)


def test_the_manual_has_every_notebook_can_be_searched_and_suits_a_phone(ssr, work, page):
    subprocess.run([ssr, "site"], cwd=work, check=True)
    page.goto((work / "site/index.html").as_uri())
    for path in subprocess.check_output(["git", "ls-files", "*.ipynb"], cwd=ROOT / "notebooks", text=True).split():
        assert page.locator(f'.sidebar-tree a[href="{path.removesuffix(".ipynb")}.html"]').count() == 1
    page.get_by_placeholder("Search").fill("error_bars")
    page.keyboard.press("Enter")
    page.locator("#search-results").get_by_role("link", name="Chart", exact=True).click()
    expect(page.get_by_text("With a marker at each estimate")).to_be_visible()

    page.set_viewport_size({"width": 390, "height": 800})
    page.goto((work / "site/papers/bank-waiting-times.html").as_uri())
    expect(page.locator("mjx-container").first).to_be_visible()
    expect(page.locator(".js-plotly-plot .js-line").first).to_be_attached()
    # A forest plot shares the width with the names of its rows. Every other panel has it to itself.
    charts = page.locator(".js-plotly-plot").filter(has_not_text="R under each family")
    assert min(area.bounding_box()["width"] for area in charts.locator(".nsewdrag").all()) > 200
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    page.locator("a.next-page").click()
    expect(page.locator("h1").first).to_contain_text("Carbon fibres")


def test_labs_help_menu_leads_to_the_manual(lab, page):
    page.goto(f"{lab[0]}/lab/tree/check.ipynb?reset&token={lab[1]}")
    expect(page.get_by_text("Rust (ssr) | Idle")).to_be_visible()
    choose(page, "Help", "ssr manual")
    expect(page.frame_locator("iframe").get_by_text("A part fails when the stress")).to_be_visible()


def test_the_first_screen_of_a_report_holds_the_finding(ssr, work, page):
    data = ROOT / "datasets/alloy_c_strength.csv"
    question = ["--family", "weibull", "--known-stress", "normal:mean=70,sd=3", "--loads", "1000"]
    subprocess.run([ssr, "analyse", data, *question, "--html", "loads.html"], cwd=work, check=True)
    page.set_viewport_size({"width": 1280, "height": 800})
    page.goto((work / "loads.html").as_uri())
    for words in ["The estimate of R under 1000 loads", "R is extrapolated", "84 units, with 84 failures"]:
        expect(page.get_by_text(words).first).to_be_in_viewport(ratio=1)
    expect(page.locator(".js-plotly-plot").first).to_be_in_viewport(ratio=0.9)


def test_a_report_draws_its_charts_offline(ssr, work, page):
    data = ROOT / "datasets/software_failures.csv"
    subprocess.run([ssr, "fit", data, "--family", "gamma", "--html", "report.html"], cwd=work, check=True)
    page.goto((work / "report.html").as_uri())
    expect(page.locator(".js-plotly-plot .gtitle").filter(has_text="Q-Q plot")).to_be_visible()
