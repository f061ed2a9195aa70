"""Finds a use of each method that has no example of its own."""

import json
import re
from pathlib import Path
from typing import Any, NamedTuple

import wording

Entry = dict[str, Any]


class Use(NamedTuple):
    code: str
    # The name whose example it is, or the path of its notebook.
    source: str
    # The type or function in whose entry it stands.
    owner: str = ""


def in_entries(entries: list[Entry]) -> list[Use]:
    uses = []
    for entry in entries:
        places = [(entry, entry["name"])] + [(one, f"{entry['name']}::{one['name']}") for one in entry["members"]]
        for place, source in places:
            uses += [Use(code, source, entry["name"]) for code in re.findall(r"(?s)```rust\n(.*?)```", place["text"])]
    return uses


def in_notebooks(folder: Path) -> list[Use]:
    """Their cells, the recipes' first. A worked solution is no example."""
    uses = []
    for path in sorted(folder.rglob("*.ipynb"), key=lambda path: (path.stem != "recipes", path.as_posix())):
        for cell in json.loads(path.read_bytes())["cells"] if ".ipynb_checkpoints" not in path.parts else []:
            if cell["cell_type"] == "code" and "solution" not in cell["metadata"].get("tags", []):
                uses.append(Use("".join(cell["source"]), path.relative_to(folder).as_posix()))
    return uses


def link(entries: list[Entry], notebooks: Path) -> list[str]:
    """Gives each such method an `example_in`, and lists those of which there is no use."""
    uses = in_entries(entries) + in_notebooks(notebooks)
    # The types that have each method. Those that describe it in the same words have the same method.
    owners: dict[str, dict[str, list[str]]] = {}
    for entry in entries:
        for one in entry["members"]:
            owners.setdefault(one["name"], {}).setdefault(one["text"], []).append(entry["name"])
    lacking = []
    for entry in entries:
        owner = entry["name"]
        for one in entry["members"] + [entry] * (entry["kind"] == "function"):
            is_getter, name = one.pop("is_getter", False), one["name"]
            if is_getter or "```" in one["text"]:
                continue
            is_static = "::" in one.get("call", "").split("(")[0]
            # A call that several types share is made on any of them.
            caller = r"\w+" if entry["kind"] == "methods" else owner
            call = (
                rf"\b{caller}::{name}\b" if is_static else rf"(?<![.\w]){name}[(\[]" if one is entry else rf"\.{name}\("
            )
            # Where several types have a method of this name, the use must show that it is this type's.
            is_certain = is_static or one is entry or len(owners[name]) == 1 or entry["kind"] == "methods"
            alike = [] if one is entry else owners[name][one["text"]]
            is_of_owner = "|".join(rf"\b{other}\b|\b{wording.variable(other)}\s*\.{name}\(" for other in alike)
            found = [use for use in uses if re.search(call, use.code)]
            found = [use for use in found if is_certain or use.owner in alike or re.search(is_of_owner, use.code)]
            if found:
                one["example_in"] = min(found, key=lambda use: use.owner != owner).source
            elif not is_shared(entries, entry, name):
                lacking.append(f"{owner}::{name}")
    return lacking


def is_shared(entries: list[Entry], entry: Entry, method: str) -> bool:
    """Whether the method is described among those that several types share, and so has its example there."""
    shared = (other for other in entries if other["name"] in entry["shares"])
    return any(one["name"] == method for other in shared for one in other["members"])
