"""A notebook that comes with ssr, with its outputs, as a page of the manual."""

import json
import re
from html import escape
from typing import Any

import documents
import keeping


def raw(html: str) -> str:
    return f"``````{{raw}} html\n{html}\n``````"


def output_html(output: dict[str, Any]) -> str:
    forms = output.get("data", {})
    if figure := forms.get("application/vnd.plotly.v1+json"):
        text = json.dumps(figure, separators=(",", ":")).replace("<", "\\u003c")
        return f"<div></div><script>ssrPlot(document.currentScript.previousSibling, {text})</script>"
    if "text/html" in forms:
        return str(forms["text/html"])
    text = forms.get("text/plain") or output.get("text") or "\n".join(output.get("traceback", []))
    return f"<pre>{escape(text)}</pre>"


def cell_markdown(cell: documents.Notebook) -> str:
    if cell.cell_type != "code":
        # Jupyter sets a formula between two pairs of dollar signs apart wherever it stands.
        return re.sub(r"(?ms)^\$\$(.+?)\$\$ *$", r"\n$$\1$$\n", cell.source)
    outputs = [raw(f'<div class="ssr-output mathjax_ignore">{output_html(output)}</div>') for output in cell.outputs]
    return "\n\n".join([f"````rust\n{cell.source}\n````", *outputs])


def as_markdown(notebook: documents.Notebook, solutions: str) -> str:
    notebook, about_solutions = keeping.with_solutions(notebook, solutions)
    parts = []
    for cell in notebook.cells:
        if keeping.is_solution(cell):
            summary = "Solution in code" if cell.cell_type == "code" else "Solution"
            parts += [raw(f"<details><summary>{summary}</summary>"), cell_markdown(cell), raw("</details>")]
        else:
            parts.append(cell_markdown(cell))
    if about_solutions:
        parts.insert(1, f"*{about_solutions}*")
    return "\n\n".join(parts) + "\n"
