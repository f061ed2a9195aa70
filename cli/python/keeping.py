"""What an export must keep of a notebook, and the account of anything that it cannot."""

import base64
import copy
import mimetypes
import re
from html import escape, unescape
from pathlib import Path
from urllib.parse import unquote, urlsplit

import documents

SHOWN_FORMS = {"text/html", "text/markdown", "text/latex", "image/svg+xml", "image/png", "image/jpeg"}
SHOWN_FORMS |= {"application/vnd.plotly.v1+json"}
# The commands of MathJax's extensions, which cannot be fetched offline. `page.js` defines the common ones itself.
UNKNOWN_COMMANDS = re.compile(
    r"\\(ce|pu|bra|ket|braket|Bra|Ket|Braket|set|Set|bbox|enclose|cancelto|colorbox|fcolorbox|definecolor|href|class|"
    r"style|cssId|unicode|verb|toggle|texttip|mathtip|xmapsto|xlongequal|xtwoheadrightarrow|xtwoheadleftarrow|"
    r"begin\{CD\})(?![A-Za-z])"
)
ABOUT_SOLUTIONS = {
    "folded": "The worked solutions are folded: click one to open it.",
    "printed": "The worked solutions are printed.",
    "left out": "The worked solutions are left out.",
}


def is_solution(cell: documents.Notebook) -> bool:
    return "solution" in cell.metadata.get("tags", [])


def with_solutions(notebook: documents.Notebook, way: str) -> tuple[documents.Notebook, str]:
    """The notebook with its solutions kept or left out, and a sentence that says which if it has any."""
    if not any(map(is_solution, notebook.cells)):
        return notebook, ""
    notebook = copy.copy(notebook)
    notebook.cells = [cell for cell in notebook.cells if way != "left out" or not is_solution(cell)]
    return notebook, ABOUT_SOLUTIONS[way]


def with_signs_protected(notebook: documents.Notebook) -> documents.Notebook:
    """Respells two signs that nbconvert would take for something else.

    It drops the backslash before a dollar sign, so MathJax would take two of those for a formula. And in a row of a
    table, it takes a bar within a formula for the end of a cell.
    """

    def kept(found: re.Match[str]) -> str:
        line = found.string[: found.start()].rpartition("\n")[2]
        # Two prices in one row look like a formula, but one that ends in a space.
        if found[2] and line.lstrip().startswith("|") and not found[0].rstrip("$").endswith(" "):
            return found[0].replace(r"\|", r"\Vert ").replace("|", r"\vert ")
        return "<span>&#36;</span>" if found[0] == r"\$" else found[0]

    notebook = copy.deepcopy(notebook)
    for cell in (cell for cell in notebook.cells if cell.cell_type == "markdown"):
        # Code and formulas are matched too, so that nothing within them is changed.
        cell.source = re.sub(r"(?s)(`+).+?\1|\\.|(\$\$?)(?:\\.|[^$\\])+\2", kept, cell.source)
    return notebook


def unshown_outputs(notebook: documents.Notebook) -> list[str]:
    losses = []
    for number, cell in enumerate(notebook.cells, 1):
        for output in cell.get("outputs", []):
            forms = set(output.get("data", {})) - {"text/plain"}
            if forms and not forms & SHOWN_FORMS:
                losses.append(f"An output of cell {number} is of the kind {min(forms)}, and only its text is kept.")
    return losses


def unknown_commands(notebook: documents.Notebook) -> list[str]:
    losses = []
    for number, cell in enumerate(notebook.cells, 1):
        formulas = re.findall(r"\$+[^$]+\$", cell.source) if cell.cell_type == "markdown" else []
        for command in sorted(set(UNKNOWN_COMMANDS.findall(" ".join(formulas)))):
            losses.append(f"A formula in cell {number} uses \\{command}, which cannot be typeset offline, and is red.")
    return losses


def with_images(html: str, folder: Path, losses: list[str]) -> str:
    """Puts in the pictures that nbconvert has left as addresses. Each that cannot be had is added to `losses`."""

    def embedded(image: re.Match[str]) -> str:
        address = unescape(image[2])
        path = folder / unquote(urlsplit(address).path)
        kind = mimetypes.guess_type(path)[0] or ""
        if urlsplit(address).netloc:
            losses.append(f"The picture {address} is on the web, so it is not in the file.")
        elif not kind.startswith("image/") or not path.is_file():
            losses.append(f"The picture {address} was not found beside the notebook.")
        else:
            return f'{image[1]}data:{kind};base64,{base64.b64encode(path.read_bytes()).decode()}"'
        return image[0]

    return re.sub(r'(<img\b[^<>]*?\bsrc=")(?!data:)([^"]+)"', embedded, html)


def without_local_links(html: str) -> str:
    """In a PDF, a link to a neighbouring file would lead to the author's own disk. Its words stay."""
    return re.sub(r'(<a\b[^<>]*?) href="(?!#|https?:|mailto:)[^"]*"', r"\1", html)


def with_notice(html: str, losses: list[str]) -> str:
    """The page with its losses at the top, since JupyterLab's menu has no other place to say them."""
    notice = "".join(f'<p class="ssr-solutions mathjax_ignore">{escape(loss)}</p>' for loss in losses)
    return html.replace("<main>", "<main>" + notice, 1)
