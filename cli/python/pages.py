"""A user's notebooks as a static site that opens offline: a page for each, and an index."""

import os
import re
import sys
from html import escape
from pathlib import Path
from urllib.parse import quote

import documents
import exporters

TITLE = "Stress-strength reliability"
SECTIONS = {".": "Notebooks", "course": "The course", "papers": "The papers"}
INDEX = f"""<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>{TITLE}</title>
<body style="font:16px/1.5 system-ui,sans-serif;max-width:58em;margin:2em auto;padding:0 1em"><h1>{TITLE}</h1>
"""


def title_of(path: Path, notebook: documents.Notebook) -> str:
    text = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    heading = re.search(r"^# +(.+)", text, re.MULTILINE)
    return heading[1] if heading else path.stem


def write_site(notebooks: dict[Path, documents.Notebook], folder: Path, solutions: str) -> Path:
    root = os.path.commonpath([os.path.dirname(os.path.abspath(path)) for path in notebooks])
    names = {path: Path(os.path.relpath(path, root)).with_suffix(".html") for path in notebooks}
    index = "contents.html" if Path("index.html") in names.values() else "index.html"
    exporter = exporters.Page()
    sections: dict[str, list[str]] = {}
    for path in sorted(notebooks, key=lambda path: (names[path].parent, path.stem != "start-here", path.stem)):
        name, up = names[path], "../" * (len(names[path].parts) - 1)
        resources = exporters.resources_for(path) | {"index": up + index, "scripts": up + "ssr-page.js"}
        html, resources = exporter.from_notebook_node(notebooks[path], resources | {"solutions": solutions})
        exporters.report(path, resources)
        documents.write(folder / name, re.sub(r'(<a href="[^":]*)\.ipynb\b', r"\1.html", html))
        link = f'<li><a href="{quote(name.as_posix())}">{escape(title_of(path, notebooks[path]))}</a></li>'
        sections.setdefault(name.parent.as_posix(), []).append(link)
    lists = (f"<h2>{escape(SECTIONS.get(key, key))}</h2><ul>{''.join(links)}</ul>" for key, links in sections.items())
    documents.write(folder / index, INDEX + "\n".join(lists))
    documents.write(folder / "ssr-page.js", exporters.SCRIPTS.read_bytes())
    return folder / index


def export(notebooks: dict[Path, documents.Notebook], folder: Path, solutions: str = "folded") -> bool:
    """Writes the site and says where it is, or why it could not be written."""
    try:
        print(f"The pages start at {write_site(notebooks, folder, solutions)}")
    except OSError as error:
        print(f"error: cannot write the pages: {error}. Choose another folder", file=sys.stderr)
        return False
    return True


def for_reading(path: Path) -> documents.Notebook:
    """A bundled notebook without its blank cells for answers, in which nobody can write on a page."""
    notebook = documents.read(path)
    notebook.cells = [cell for cell in notebook.cells if "answer" not in cell.metadata.get("tags", [])]
    return notebook


if __name__ == "__main__":
    target, way, *sources = sys.argv[1:]
    try:
        sys.exit(not export({source: for_reading(source) for source in map(Path, sources)}, Path(target), way))
    except documents.UnreadableError as unreadable:
        sys.exit(f"error: {unreadable}")
