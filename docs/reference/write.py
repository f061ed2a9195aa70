"""Writes entries.json, the reference behind the kernel's help and the manual, from the library's doc comments.

With --check it fails if that file is out of date. Either way it fails if a method has no example.
"""

import json
import os
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import wording

import examples

Item = dict[str, Any]

ROOT = Path(__file__).parents[2]
TARGET = Path(__file__).with_name("entries.json")
CRATES = ["ssr_core", "ssr_notebook", "ssr_reader"]
# The task of a name goes by where it is defined. The first pattern that fits the path counts.
TASKS = {
    "Read data": r"reader/|notebook/src/(data|frames)|formula/columns",
    "Samples and censoring": r"src/data/",
    "Families and distributions": r"src/family/|formula/family",
    "Designs and systems": r"wider_models/design|bayes/system",
    "Your own model": r"bayes/written|formula/|wider_models/(own|observation)",
    "Regression, batches and competing risks": r"wider_models/",
    "Stress against strength, and what to ask": r"interference/|src/model/|answer/",
    "Check and compare families": r"frequentist/tests|bayes/checks",
    "Fits, intervals and bounds": r"frequentist/|convenience",
    "Bayes by hand": r"bayes/by_hand",
    "Priors and posteriors": r"bayes/",
    "Studies and test plans": r"stud(y|ies)",
    "Charts": r"chart/|plots/",
    "Tables, reports and files": r"table/|report/|saved|draws_files|markdown",
    "Exercises": r"teaching/",
    "Numbers and errors": r"",
}
KINDS = {"struct": "type", "enum": "choice", "trait": "methods", "function": "function", "macro": "function"}
KINDS |= {"module": "functions", "type_alias": "type"}


class Library:
    """rustdoc's account of our crates. An item's number holds only within its own crate."""

    def __init__(self) -> None:
        variables = os.environ | {"RUSTC_BOOTSTRAP": "1", "RUSTDOCFLAGS": "-Z unstable-options --output-format json"}
        target = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target"))
        command = ["cargo", "doc", "--quiet", "--no-deps", "--features", "ssr-notebook/polars"]
        command += [flag for name in CRATES for flag in ["-p", name.replace("_", "-")]]
        subprocess.run(command, cwd=ROOT, env=variables, check=True)
        self.crates = {name: json.loads((target / f"doc/{name}.json").read_bytes()) for name in CRATES}
        for name, crate in self.crates.items():
            for item in crate["index"].values():
                item["crate"], item["kind"] = name, next(iter(item["inner"]))
                item["inner"] = item["inner"][item["kind"]]
        self.impls = [item for item in self.own_items() if item["kind"] == "impl" and not item["inner"]["blanket_impl"]]

    def own_items(self) -> list[Item]:
        return [item for crate in self.crates.values() for item in crate["index"].values() if item["crate_id"] == 0]

    def within(self, owner: Item, numbers: list[int]) -> list[Item]:
        index = self.crates[owner["crate"]]["index"]
        return [index[str(number)] for number in numbers if str(number) in index]

    def exported_by(self, module: Item) -> Iterator[Item]:
        for item in self.within(module, module["inner"]["items"]):
            if item["kind"] != "use":
                yield item
            elif found := self.within(item, [item["inner"]["id"]]):
                yield from self.exported_by(found[0]) if item["inner"]["is_glob"] else found
            else:
                name = item["inner"]["name"]
                yield from (other for other in self.own_items() if other["name"] == name and other["kind"] == "enum")

    def prelude(self) -> list[Item]:
        modules = [item for item in self.own_items() if item["kind"] == "module"]
        roots = [module for module in modules if module["name"] in ("prelude", "ssr_core")]
        found = {(item["name"], item["kind"]): item for root in roots for item in self.exported_by(root)}
        # A function can bring along the private module of the same name.
        found = {key: item for key, item in found.items() if key[1] != "module" or not item["inner"]["is_stripped"]}
        return [item for (name, kind), item in sorted(found.items()) if kind in KINDS and not name.startswith("_")]

    def impls_for(self, name: str) -> list[Item]:
        # The reader has types of its own with the names of public ones, and no public methods.
        public = (impl for impl in self.impls if impl["crate"] != "ssr_reader")
        return [impl for impl in public if wording.type_name(impl["inner"]["for"]) == name]


def member(item: Item, owner: str) -> Item:
    entry = {"name": item["name"], "text": wording.text(item["docs"] or "")}
    if item["kind"] == "function":
        return entry | wording.signature(item["name"], item["inner"]["sig"], owner)
    return entry | {"call": wording.part(item["name"], item["kind"], owner), "is_getter": True}


def place_in_list(entry: Item) -> tuple[bool, bool, str]:
    """The calls that make a value come first, and the rest by the alphabet."""
    return entry["name"] != "new", "::" not in entry["call"].split("(")[0], entry["name"]


def described(library: Library, item: Item, our_traits: set[str]) -> Item:
    name, kind, inner = item["name"], item["kind"], item["inner"]
    task = next(task for task, pattern in TASKS.items() if re.search(pattern, item["span"]["filename"]))
    entry = {"name": name + "!" * (kind == "macro"), "kind": KINDS[kind], "text": wording.text(item["docs"] or "")}
    entry |= {"task": "Read data" if name == "datasets" else task, "members": [], "shares": []}
    if kind == "function":
        return entry | wording.signature(name, inner["sig"], "")
    if kind in ("module", "trait", "enum"):
        parts = library.within(item, inner.get("items", inner.get("variants")))
    elif kind == "struct" and "plain" in inner["kind"] and inner["kind"] != "unit":
        parts = library.within(item, inner["kind"]["plain"]["fields"])
    else:
        parts = []
    for impl in library.impls_for(name):
        methods, trait = library.within(impl, impl["inner"]["items"]), impl["inner"]["trait"]
        if trait is None:
            parts += methods
        elif (shared := trait["path"].split("::")[-1]) in our_traits:
            entry["shares"] = sorted({*entry["shares"], shared})
            # A type may say what a shared method, such as plot, does for it.
            said = [method | {"docs": method["docs"] or impl["docs"]} for method in methods]
            parts += [method for method in said if method["docs"] and (len(methods) == 1 or not impl["docs"])]
    wanted = (part for part in parts if part["kind"] in ("function", "struct_field", "variant", "constant"))
    # The kernel calls `evcxr_display`, and a user never does.
    members = {part["name"]: member(part, name) for part in wanted if not part["name"].startswith(("_", "evcxr"))}
    entry["members"] = sorted(members.values(), key=place_in_list)
    return entry


def main() -> None:
    library = Library()
    prelude = library.prelude()
    our_traits = {item["name"] for item in prelude if item["kind"] == "trait"}
    entries = [described(library, item, our_traits) for item in prelude]
    entries.sort(key=lambda entry: (list(TASKS).index(entry["task"]), entry["name"].lower()))
    lacking = examples.link(entries, ROOT / "notebooks")
    text = "[\n" + ",\n".join(json.dumps(entry, ensure_ascii=False) for entry in entries) + "\n]\n"
    if "--check" not in sys.argv:
        TARGET.write_text(text, encoding="utf-8")
    elif TARGET.read_text(encoding="utf-8") != text:
        sys.exit(f"{TARGET} is out of date: run python docs/reference/write.py")
    if lacking:
        sys.exit(f"{len(lacking)} have no example, and no example or notebook uses them: {' '.join(lacking)}")


if __name__ == "__main__":
    main()
