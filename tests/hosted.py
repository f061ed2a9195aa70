"""What a student sees on Binder, in the root that `.ci/hosted` has set up."""

import os
import re
import signal
import subprocess

import pytest
from installed import ROOT, choose, page  # noqa: F401
from playwright.sync_api import expect


@pytest.fixture
def address():
    """The server's own address, with no path, as Binder gives it."""
    command = [ROOT / ".ci/hosted", "lab"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, start_new_session=True) as server:
        found = (re.search(r"(http://127\.0\.0\.1:\d+)/\S*token=(\w+)", line) for line in server.stderr)
        try:
            yield "{}/?token={}".format(*next(filter(None, found)).groups())
        finally:
            os.killpg(server.pid, signal.SIGTERM)
            server.communicate()


def test_it_opens_on_the_tour_with_the_kernel_ready(address, page):  # noqa: F811
    page.set_viewport_size({"width": 1300, "height": 30_000})
    page.goto(address)
    expect(page.locator(".lm-mod-current", has_text="start-here.ipynb").first).to_be_visible()
    expect(page.get_by_text("Rust (ssr) | Idle")).to_be_visible()
    choose(page, "Edit", "Clear Outputs of All Cells")
    expect(page.locator(".jp-OutputArea-output")).to_have_count(0)
    choose(page, "Run", "Run All Cells")
    expect(page.locator(".jp-CodeCell .jp-InputPrompt").last).to_have_text(re.compile(r"\[\d+\]"))
    expect(page.locator(".jp-OutputArea-output table").first).to_be_visible()
    expect(page.locator(".js-plotly-plot .scatterlayer .js-line").first).to_be_attached()
    expect(page.locator("[data-mime-type='application/vnd.jupyter.error']")).to_have_count(0)
