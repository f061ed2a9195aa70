"""Every column, formula, picture and chart of each notebook is in its HTML and in its PDF.

It needs Chromium and poppler-utils. SSR_PROGRAM names the command, and the notebooks' saved outputs are used.
"""

import html
import json
import os
import re
import shutil
import subprocess
import unicodedata
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

FOLDER = Path(__file__).parent.parent / "notebooks"
NOTEBOOKS = sorted(path for path in FOLDER.rglob("*.ipynb") if ".ipynb_checkpoints" not in path.parts)
CHROMIUM = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
PLOTLY = "application/vnd.plotly.v1+json"
expect.set_options(timeout=120_000)


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=["--disable-gpu"])


def letters(text):
    """The text without its spaces and ligatures, which a PDF does not keep as they were."""
    return "".join(unicodedata.normalize("NFKC", text).split())


def expected(path):
    """What the notebook's own file holds."""
    cells = json.loads(path.read_bytes())["cells"]
    outputs = [output.get("data", {}) for cell in cells for output in cell.get("outputs", [])]
    prose = "\n\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "markdown")
    prose = re.sub(r"(?s)```.*?```|`[^`]*`|\\\$", "", prose)
    tables = "".join("".join(forms.get("text/html", "")) for forms in outputs if PLOTLY not in forms)
    drawings = "".join("".join(forms.get("image/svg+xml", "")) for forms in outputs)
    return {
        "cells": [html.unescape(text) for text in re.findall(r"<t[hd]\b[^>]*>([^<]+)<", tables)],
        "labels": [html.unescape(text) for text in re.findall(r"<text\b[^>]*>([^<]+)<", drawings)],
        "formulas": len(re.findall(r"\$\$[^$]+\$\$|\$[^$]+\$", prose)),
        "charts": sum(PLOTLY in forms for forms in outputs),
        "pictures": prose.count("![") + tables.count("<img "),
    }


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_an_export_loses_nothing(path, browser, tmp_path):
    wanted = expected(path)
    command = [os.environ["SSR_PROGRAM"], "export", "--solutions", path]
    exports = [subprocess.Popen([*command, tmp_path / name], stderr=subprocess.PIPE) for name in ["a.html", "a.pdf"]]
    assert [(export.communicate()[1], export.returncode) for export in exports] == [(b"", 0)] * 2

    with browser.new_page(offline=True) as page:
        page.goto((tmp_path / "a.html").as_uri(), timeout=120_000)
        expect(page.locator(".jp-MarkdownCell mjx-container")).to_have_count(wanted["formulas"])
        expect(page.locator(".js-plotly-plot .plot-container")).to_have_count(wanted["charts"])
        # MathJax paints a command that it does not know in red.
        assert page.locator('mjx-container [data-mjx-error], mjx-container [fill="red"]').count() == 0
        assert page.evaluate("[...document.images].filter(image => image.naturalWidth).length") == wanted["pictures"]
        shown = letters(page.locator("main").inner_text())
        assert [text for text in wanted["cells"] if letters(text) not in shown] == []

    printed = subprocess.check_output(["pdftotext", "-raw", tmp_path / "a.pdf", "-"], text=True)
    # A cell's words may be on several lines, and what is cut off at the edge of the paper is not in the text.
    words, kept = {word for text in wanted["cells"] + wanted["labels"] for word in text.split()}, letters(printed)
    assert sorted(word for word in words if letters(word) not in kept) == []
    # A formula that was not typeset would leave its source.
    assert not re.search(r"\$[^$\n]*\\(frac|alpha|beta|lambda|mid|sim|theta|sum|int)\b", printed)


def test_a_formula_with_bars_stays_in_its_cell_of_a_table(browser, tmp_path):
    text = "| a | b |\n|---|---|\n| $|x|$ | $P(A | B)$ |\n"
    cell = {"cell_type": "markdown", "id": "a", "metadata": {}, "source": text}
    (tmp_path / "a.ipynb").write_text(json.dumps({"cells": [cell], "metadata": {}, "nbformat": 4, "nbformat_minor": 5}))
    subprocess.run([os.environ["SSR_PROGRAM"], "export", tmp_path / "a.ipynb", tmp_path / "a.html"], check=True)
    with browser.new_page(offline=True) as page:
        page.goto((tmp_path / "a.html").as_uri())
        expect(page.locator("td mjx-container")).to_have_count(2)
