"""A notebook as one HTML file that opens offline, or as a PDF. nbconvert lays it out, and a browser prints it."""

import logging
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import documents
import keeping
import sanitizing
from nbconvert import HTMLExporter

HERE = Path(__file__).parent
# plotly.js and MathJax. They are put in last, because nbconvert would take seconds to parse them.
SCRIPTS = HERE.parent / "page.js"
SCRIPTS_PLACE = '<script data-ssr-scripts=""></script>'
PRINT_SECONDS = 180

Resources = dict[str, Any]


class ExportError(Exception):
    """Says why, and what to do."""


class Page(HTMLExporter):  # type: ignore[misc]
    export_from_notebook = "HTML"

    def __init__(self, **settings: Any) -> None:
        ours = {"template_name": "ssr", "extra_template_basedirs": [str(HERE / "templates")], "embed_images": True}
        super().__init__(**settings | ours, filters={"clean_html": sanitizing.clean_html})
        # Its only warnings are of images with no description.
        self.log = logging.getLogger(__name__)
        self.log.setLevel(logging.ERROR)

    def from_notebook_node(self, nb: Any, resources: Resources | None = None, **more: Any) -> tuple[Any, Resources]:
        """With the resource `scripts`, the page loads that address, and does not carry the scripts itself."""
        nb.metadata.setdefault("language_info", {"name": "rust"})
        resources = {"solutions": "folded", **(resources or {})}
        nb, resources["about_solutions"] = keeping.with_solutions(nb, resources["solutions"])
        folder = Path(resources.get("metadata", {}).get("path") or ".")
        losses = keeping.unshown_outputs(nb) + keeping.unknown_commands(nb)
        html, resources = super().from_notebook_node(keeping.with_signs_protected(nb), resources, **more)
        html = keeping.with_images(html, folder, losses)
        if resources.get("on_paper"):
            html = keeping.without_local_links(html)
        html, resources["losses"] = keeping.with_notice(html, losses), losses
        if resources.get("scripts"):
            scripts = f'<script src="{resources["scripts"]}"></script>'
        else:
            scripts = f"<script>{SCRIPTS.read_text(encoding='utf-8')}</script>"
        return html.replace(SCRIPTS_PLACE, scripts, 1), resources


class Pdf(Page):
    export_from_notebook = "PDF"

    def from_notebook_node(self, nb: Any, resources: Resources | None = None, **more: Any) -> tuple[Any, Resources]:
        html, resources = super().from_notebook_node(
            nb, {"solutions": "left out", **(resources or {}), "on_paper": True}, **more
        )
        # Until here, nbconvert has had to choose the template for HTML.
        self.output_mimetype, resources["output_extension"] = "application/pdf", ".pdf"
        return printed(html, resources["metadata"].get("path")), resources


def browser() -> str:
    names = ["chromium", "chromium-browser", "google-chrome", "microsoft-edge", "brave-browser"]
    names += [
        f"/Applications/{name}.app/Contents/MacOS/{name}" for name in ["Google Chrome", "Microsoft Edge", "Chromium"]
    ]
    for folder in filter(None, map(os.environ.get, ["ProgramFiles", "ProgramFiles(x86)", "LOCALAPPDATA"])):
        names += [rf"{folder}\Google\Chrome\Application\chrome.exe", rf"{folder}\Microsoft\Edge\Application\msedge.exe"]
    chosen = os.environ.get("SSR_BROWSER")
    for found in filter(None, map(shutil.which, [chosen] if chosen else names)):
        return found
    raise ExportError(
        "a PDF is printed by Chrome, Edge or Chromium, and none was found. Install one, or set SSR_BROWSER to its "
        "path. Or export to HTML, open that in any browser, and print it to a PDF there"
    )


def printed(html: str, near: str | None) -> bytes:
    program = browser()
    # A browser that is installed as a snap sees the user's folders, but not the temporary one.
    place = near if near and os.access(near, os.W_OK) else None
    with tempfile.TemporaryDirectory(prefix="ssr-print-", dir=place, ignore_cleanup_errors=True) as folder:
        page, pdf = Path(folder, "page.html").resolve(), Path(folder, "page.pdf").resolve()
        page.write_text(html, encoding="utf-8")
        flags = ["--headless", "--disable-gpu", "--no-first-run", f"--user-data-dir={page.parent / 'profile'}"]
        flags += ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
        # The budget is of simulated time, in which the formulas are typeset.
        flags += ["--virtual-time-budget=30000", "--no-pdf-header-footer", f"--print-to-pdf={pdf}"]
        if hasattr(os, "geteuid") and os.geteuid() == 0:
            flags.append("--no-sandbox")
        try:
            ended = subprocess.run([program, *flags, page.as_uri()], capture_output=True, timeout=PRINT_SECONDS)
            said = ended.stderr.decode(errors="replace").strip()[-300:]
        except subprocess.TimeoutExpired:
            said = f"no answer in {PRINT_SECONDS} s"
        if not pdf.exists():
            raise ExportError(f"{program} did not print the page ({said}). Export to HTML, and print that")
        return pdf.read_bytes()


def resources_for(path: Path) -> Resources:
    return {"metadata": {"name": path.stem, "path": str(path.resolve().parent)}}


def report(source: Path, resources: Resources) -> None:
    for loss in resources["losses"]:
        print(f"warning: {source}: {loss}", file=sys.stderr)


def main(source: Path, target: Path, solutions: str | None) -> None:
    exporter = Pdf() if target.suffix == ".pdf" else Page()
    resources = resources_for(source) | ({"solutions": solutions} if solutions else {})
    try:
        contents, resources = exporter.from_notebook_node(documents.read(source), resources)
        documents.write(target, contents)
    except (documents.UnreadableError, ExportError) as error:
        sys.exit(f"error: {error}")
    except OSError as error:
        sys.exit(f"error: cannot write {target}: {error}. Choose another file")
    report(source, resources)
    print(f"Wrote {target}. {resources['about_solutions']}".rstrip())


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]), next(iter(sys.argv[3:]), None))
