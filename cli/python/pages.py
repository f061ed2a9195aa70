"""Notebooks as a static site that opens offline."""

import base64
import json
import os
import re
import sys
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import quote

import documents
from nbconvert.filters.markdown_mistune import markdown2html_mistune
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers.rust import RustLexer

COLOUR = re.compile(r"\x1b\[[0-9;]*m")
PLOTLY = "application/vnd.plotly.v1+json"
SECTIONS = {".": "Notebooks", "course": "The course", "papers": "The papers"}
MATHJAX = r"""window.MathJax = {tex: {inlineMath: [["$", "$"]], processEscapes: true}};"""
STYLE = """
:root{color-scheme:light dark}
body{font:16px/1.5 system-ui,sans-serif;max-width:58em;margin:2em auto;padding:0 1em}
pre{margin:0;padding:.6em;overflow-x:auto;font-size:14px}
.highlight{border:1px solid #8884;border-radius:4px;margin:.6em 0}.highlight .err{border:0;background:none}
.output{font-size:14px;overflow-x:auto}.output>pre{white-space:pre-wrap}
table{border-collapse:collapse}th,td{padding:.25em .7em}
thead{border-bottom:1px solid #888}tbody tr:nth-child(even){background:#8882}
img{max-width:100%}summary{cursor:pointer}details{margin:.6em 0}
"""


def page(title: str, body: str, head: str = "") -> str:
    light, dark = (HtmlFormatter(style=name).get_style_defs(".highlight") for name in ("default", "github-dark"))
    return (
        '<!doctype html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        f'<meta name="viewport" content="width=device-width">\n<title>{escape(title)}</title>\n'
        f"<style>@media(prefers-color-scheme:light){{{light}}}@media(prefers-color-scheme:dark){{{dark}}}{STYLE}"
        f"</style>\n{head}</head>\n<body>\n{body}\n</body>\n</html>\n"
    )


def picture(data: dict[str, Any]) -> str:
    if "image/svg+xml" in data:
        source = "image/svg+xml;base64," + base64.b64encode(data["image/svg+xml"].encode()).decode()
    else:
        source = "image/png;base64," + escape(data.get("image/png", ""))
    return f'<img alt="{escape(data.get("text/plain", ""))}" src="data:{source}">'


def output_html(output: dict[str, Any]) -> str:
    data = output.get("data", {})
    if PLOTLY in data:
        figure = json.dumps(data[PLOTLY]).replace("<", "\\u003c")
        draw = f"Plotly.newPlot(document.currentScript.previousSibling, {figure})"
        return f"<noscript>{picture(data)}</noscript><div></div><script>{draw}</script>"
    if "text/html" in data:
        return str(data["text/html"])
    if "image/svg+xml" in data or "image/png" in data:
        return picture(data)
    text = data.get("text/plain") or output.get("text") or "\n".join(output.get("traceback", []))
    return f"<pre>{escape(COLOUR.sub('', text))}</pre>"


def cell_html(cell: Any) -> str:
    if cell.cell_type == "markdown":
        rendered = markdown2html_mistune(cell.source)
        rendered = re.sub(r'<a class="anchor-link".*?</a>', "", rendered)
        html = re.sub(r'(href="[^":]*)\.ipynb\b', r"\1.html", rendered)
    else:
        html = highlight(cell.source, RustLexer(), HtmlFormatter())
        html += "".join(f'<div class="output">{output_html(output)}</div>' for output in cell.get("outputs", []))
    if "solution" in cell.metadata.get("tags", []):
        return f"<details><summary>Solution</summary>{html}</details>"
    return str(html)


def title_of(path: Path, notebook: documents.Notebook) -> str:
    text = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    heading = re.search(r"^# +(.+)", text, re.MULTILINE)
    return heading[1] if heading else path.stem


def write_site(notebooks: dict[Path, documents.Notebook], folder: Path, scripts: Path) -> Path:
    root = os.path.commonpath([os.path.dirname(os.path.abspath(path)) for path in notebooks])
    names = {path: Path(os.path.relpath(path, root)).with_suffix(".html") for path in notebooks}
    index = "contents.html" if Path("index.html") in names.values() else "index.html"
    sections: dict[str, list[str]] = {}
    for path in sorted(notebooks, key=lambda path: (names[path].parent, path.stem != "start-here", path.stem)):
        name, title = names[path], title_of(path, notebooks[path])
        up = "../" * (len(name.parts) - 1)
        head = f'<script>{MATHJAX}</script>\n<script src="{up}ssr-page.js"></script>\n'
        body = f'<nav><a href="{up}{index}">All notebooks</a></nav>\n' + "\n".join(
            map(cell_html, notebooks[path].cells)
        )
        documents.write(folder / name, page(title, body, head))
        link = f'<li><a href="{quote(name.as_posix())}">{escape(title)}</a></li>'
        sections.setdefault(name.parent.as_posix(), []).append(link)
    lists = (f"<h2>{escape(SECTIONS.get(key, key))}</h2><ul>{''.join(links)}</ul>" for key, links in sections.items())
    title = "Stress-strength reliability"
    documents.write(folder / index, page(title, f"<h1>{title}</h1>\n" + "\n".join(lists)))
    documents.write(folder / "ssr-page.js", scripts.read_text(encoding="utf-8"))
    return folder / index


def export(notebooks: dict[Path, documents.Notebook], folder: Path, scripts: Path) -> bool:
    """Writes the site and says where it is, or why it could not be written."""
    try:
        print(f"The pages start at {write_site(notebooks, folder, scripts)}")
    except OSError as error:
        print(f"error: cannot write the pages: {error}. Choose another folder", file=sys.stderr)
        return False
    return True


if __name__ == "__main__":
    target, page_scripts, *sources = map(Path, sys.argv[1:])
    try:
        sys.exit(not export({source: documents.read(source) for source in sources}, target, page_scripts))
    except documents.UnreadableError as unreadable:
        sys.exit(f"error: {unreadable}")
