"""An installed ssr, with its sources moved away, in a real browser that has no network.

It needs git, Chromium, and the packages in requirements-dev.txt. SSR_HOME is used as it is.
"""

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


@pytest.fixture
def work(tmp_path):
    blank = {"cell_type": "code", "metadata": {}, "outputs": [], "execution_count": None}
    notebook = {
        "cells": [{**blank, "id": str(i), "source": source} for i, source in enumerate(CELLS)],
        "metadata": {"kernelspec": {"name": "ssr", "display_name": "Rust (ssr)"}},
        "nbformat": 4,
        "nbformat_minor": 5,
    }
    (tmp_path / "check.ipynb").write_text(json.dumps(notebook))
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
    expect(sliding.locator(".gtitle")).to_contain_text("at 2")
    sliding.locator(".slider-rail-touch-rect").click(position={"x": 3, "y": 8})
    expect(sliding.locator(".gtitle")).to_contain_text("at 1")


def test_lab_runs_a_notebook_behind_its_token(lab, page):
    address, token = lab
    with pytest.raises(urllib.error.HTTPError, match="403"):
        urllib.request.build_opener(urllib.request.ProxyHandler({})).open(f"{address}/api/contents")
    page.goto(f"{address}/lab/tree/check.ipynb?reset&token={token}")
    expect(page.get_by_text("Rust (ssr) | Idle")).to_be_visible()
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.get_by_role("menu").get_by_text("Run All Cells", exact=True).click()
    assert_table_and_charts(page)


def test_run_writes_pages_that_open_offline(ssr, work, page):
    subprocess.run([ssr, "run", "check.ipynb", "--html", "pages"], cwd=work, check=True)
    page.goto((work / "pages/check.html").as_uri())
    assert_table_and_charts(page)


def test_the_site_has_every_notebook_with_formulas_and_charts(ssr, work, page):
    subprocess.run([ssr, "site"], cwd=work, check=True)
    page.goto((work / "site/index.html").as_uri())
    listed = subprocess.check_output(["git", "ls-files", "*.ipynb"], cwd=ROOT).splitlines()
    assert page.locator("li a").count() == len(listed)
    page.get_by_role("link", name="Bank waiting times").click()
    expect(page.locator("mjx-container").first).to_be_visible()
    expect(page.locator(".js-plotly-plot .js-line").first).to_be_attached()


def test_a_report_draws_its_charts_offline(ssr, work, page):
    data = ROOT / "datasets/software_failures.csv"
    subprocess.run([ssr, "fit", data, "--family", "gamma", "--html", "report.html"], cwd=work, check=True)
    page.goto((work / "report.html").as_uri())
    expect(page.locator(".js-plotly-plot .gtitle").last).to_contain_text("Q-Q plot")
