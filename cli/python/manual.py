"""The manual: the course, the papers, the docs and the reference, as one site that opens offline.

Each source becomes a page of Markdown. Sphinx then makes the pages, their contents and the search.
"""

import json
import posixpath
import re
import shutil
import sys
import tempfile
from pathlib import Path

import exporters
import manual_notebooks
import manual_reference
import pages
from sphinx.cmd.build import build_main

FIRST = ["start-here", "your-own-data", "recipes"]
STYLE = """
.ssr-output { margin: 0 0 1em; overflow-x: auto; }
.ssr-output table { border-collapse: collapse; font-size: .85em; }
.ssr-output th, .ssr-output td { padding: .2em .6em; }
.ssr-output thead { border-bottom: 1px solid #888; }
.ssr-output pre { white-space: pre-wrap; overflow-wrap: anywhere; font-size: .8em; }
.ssr-output img { max-width: 100%; }
div.math { overflow-x: auto; overflow-y: hidden; }
.highlight pre { white-space: pre-wrap; overflow-wrap: anywhere; }
summary { cursor: pointer; margin: .5em 0; }
"""
# MathJax's place is taken by our page.js, which every page has.
SETTINGS = """
project = html_title = "ssr manual"
extensions = ["myst_parser"]
html_theme, html_static_path = "furo", ["static"]
html_css_files, templates_path = ["manual.css"], ["templates"]
html_copy_source = html_show_copyright = html_show_sphinx = html_use_index = smartquotes = False
myst_enable_extensions, myst_heading_anchors, myst_update_mathjax = ["dollarmath"], 4, False
myst_dmath_double_inline = True
mathjax_path = "empty.js"
suppress_warnings = ["misc.highlighting_failure", "myst.header"]
"""

# The theme loads its scripts last, but a chart calls ours as soon as it is reached.
TEMPLATE = """{% extends "!base.html" %}
{% block extrahead %}<script src="{{ pathto('_static/page.js', 1) }}"></script>{% endblock %}"""


def page_name(path: str) -> str:
    """The page that a file of the project becomes."""
    name = posixpath.splitext(path)[0].removeprefix("notebooks/")
    return {"README": "index", "datasets/README": "docs/datasets"}.get(name, name)


def relinked(text: str, path: str, sources: Path) -> str:
    """The text with each link to another file of the project led to its page. Without one, the words stay."""

    def link(found: re.Match[str]) -> str:
        mark, words, address, anchor = found.groups(default="")
        target = posixpath.normpath(posixpath.join(posixpath.dirname(path), address))
        if target == "notebooks":
            target += "/start-here.ipynb"
        if not (sources / target).is_file():
            return words
        if target.endswith((".md", ".ipynb")):
            target = page_name(target) + ".md"
        return f"{mark}[{words}]({posixpath.relpath(target, posixpath.dirname(page_name(path)) or '.')}{anchor})"

    return re.sub(r"(!?)\[([^\[\]]+)\]\((?!\w+:)([\w./-]+)(#[\w-]+)?\)", link, text)


def contents(caption: str, names: list[str], is_hidden: bool = True) -> str:
    options = f":caption: {caption}\n:maxdepth: 1\n" + ":hidden:\n" * is_hidden
    return "\n```{toctree}\n" + options + "\n" + "\n".join(names) + "\n```\n"


def markdown_pages(sources: Path, solutions: str) -> dict[str, str]:
    found = {}
    for file in sorted([*sources.glob("*.md"), *sources.glob("*/*.md"), *sources.glob("notebooks/**/*.ipynb")]):
        path = file.relative_to(sources).as_posix()
        if file.suffix == ".md":
            text = relinked(file.read_text(encoding="utf-8"), path, sources)
        else:
            notebook = pages.for_reading(file)
            for cell in (cell for cell in notebook.cells if cell.cell_type == "markdown"):
                cell.source = relinked(cell.source, path, sources)
            text = manual_notebooks.as_markdown(notebook, solutions)
        found[page_name(path)] = text
    return found


def all_pages(sources: Path, solutions: str) -> dict[str, str]:
    found = markdown_pages(sources, solutions)
    others = [name for name in found if "/" not in name and name not in [*FIRST, "index"]]
    # The docs come in the order of the README's table.
    docs = [name for name in found if name.startswith("docs/")]
    docs.sort(key=lambda name: found["index"].rfind(f"({name}.md"))
    tasks = manual_reference.pages(json.loads((sources / "docs/reference/entries.json").read_bytes()))
    found["index"] += contents("Start", FIRST + others)
    for caption, folder in [("The course", "course/"), ("The papers", "papers/")]:
        found["index"] += contents(caption, [name for name in found if name.startswith(folder)], is_hidden=False)
    found["index"] += contents("Docs", docs)
    found["index"] += contents("Reference", [name for name in tasks if name.startswith("tasks/")], is_hidden=False)
    return found | tasks


def write(target: Path, solutions: str, sources: Path) -> None:
    with tempfile.TemporaryDirectory(prefix="ssr-manual-") as work:
        source, built = Path(work, "source"), Path(work, "built")
        shutil.copytree(sources / "docs", source / "docs", ignore=shutil.ignore_patterns("*.md", "reference"))
        files = {f"{name}.md": text for name, text in all_pages(sources, solutions).items()}
        files |= {
            "conf.py": SETTINGS,
            "templates/base.html": TEMPLATE,
            "static/manual.css": STYLE,
            "static/empty.js": "",
        }
        for name, text in files.items():
            (source / name).parent.mkdir(parents=True, exist_ok=True)
            (source / name).write_text(text, encoding="utf-8")
        shutil.copy(exporters.SCRIPTS, source / "static/page.js")
        if build_main(["--quiet", "--doctree-dir", f"{work}/trees", str(source), str(built)]):
            sys.exit("error: the manual could not be written: see the lines above")
        # A new folder appears all at once, so that `ssr lab` never serves half of it.
        draft = target if target.exists() else target.with_name(f".{target.name}-draft")
        shutil.copytree(built, draft, dirs_exist_ok=True)
        if draft != target:
            draft.rename(target)


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    try:
        write(folder.resolve(), sys.argv[2], Path(sys.argv[3]))
    except OSError as error:
        sys.exit(f"error: cannot write the manual: {error}. Choose another folder")
    print(f"The pages start at {folder / 'index.html'}")
