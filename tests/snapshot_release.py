"""Writes a release's public API and its notebooks' code as Rust that must go on compiling.

Usage: snapshot_release.py COMMIT [NAME…]. The files go into ssr-notebook/tests/release. Lines that hold a
NAME are left out: it is for what rustdoc lists but is hidden or not exported, so that no user can have written it.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).parent.parent
TARGET = ROOT / "ssr-notebook/tests/release"
HEAD = """// Written by tests/snapshot_release.py.
use serde::{Deserialize, Serialize};
use ssr_notebook::plotly::Plot;
use ssr_notebook::*;
use std::fmt::{Debug, Display};
use std::ops::{Deref, Index, Range};
use std::path::Path;
"""
CHECKED_TRAITS = {
    "Clone",
    "Copy",
    "Debug",
    "Default",
    "Display",
    "Eq",
    "PartialEq",
    "Send",
    "Sync",
    "Serialize",
    "From",
    "AsRef",
    "Deserialize",
    "Deref",
    "Error",
    "Index",
}
# These traits take `Self` by value, or as a supertrait does, so a type that has them is sized.
SIZED_TRAITS = {"Clone", "Copy", "Default", "From", "Stored", "Deserialize"}


class Printer:
    """Rust for the types in rustdoc's JSON, with `Self` spelled out."""

    def __init__(self, own="Self"):
        self.own = own

    def types(self, all_types):
        return ", ".join(map(self.type, all_types))

    def path(self, path):
        name, arguments = path["path"].split("::")[-1], path.get("args") or {}
        if call := arguments.get("parenthesized"):
            return f"{name}({self.types(call['inputs'])})" + (
                f" -> {self.type(call['output'])}" if call["output"] else ""
            )
        given = [
            self.type(a["type"]) if "type" in a else "'_" for a in arguments.get("angle_bracketed", {}).get("args", [])
        ]
        return f"{name}<{', '.join(given)}>" if given else name

    def bounds(self, bounds):
        return " + ".join(self.path(b["trait_bound"]["trait"]) if "trait_bound" in b else b["outlives"] for b in bounds)

    def type(self, node):
        ((kind, inner),) = node.items()
        match kind:
            case "primitive" | "generic":
                return self.own if inner == "Self" else inner
            case "resolved_path":
                return self.path(inner)
            case "borrowed_ref":
                target = self.type(inner["type"])
                lifetime = "'static " if inner["lifetime"] == "'static" else ""
                return f"&{lifetime}{'mut ' * inner['is_mutable']}" + (f"({target})" if " + " in target else target)
            case "slice":
                return f"[{self.type(inner)}]"
            case "array":
                return f"[{self.type(inner['type'])}; {inner['len']}]"
            case "tuple":
                return f"({self.types(inner)})"
            case "impl_trait":
                return f"impl {self.bounds(inner)}"
            case "dyn_trait":
                return "dyn " + " + ".join(self.path(each["trait"]) for each in inner["traits"])
        raise ValueError(kind)

    def call(self, callee, function, generics=()):
        """A function with the same signature, which calls the released one."""
        named = [
            p for p in function["generics"]["params"] if not p["kind"].get("type", {"is_synthetic": 1})["is_synthetic"]
        ]
        generics = [*generics, *(f"{p['name']}: {self.bounds(p['kind']['type']['bounds'])}" for p in named)]
        inputs, output = function["sig"]["inputs"], function["sig"]["output"]
        parameters = ", ".join(f"p{i}: {self.type(kind)}" for i, (_, kind) in enumerate(inputs))
        arguments = ", ".join(f"p{i}" for i in range(len(inputs)))
        body = f"let _: {self.type(output) if output else '()'} = {callee}({arguments});"
        return f"fn f<{', '.join(generics)}>({parameters}) {{ {body} }}"


def has_type_parameters(implementation):
    return any("lifetime" not in parameter["kind"] for parameter in implementation["generics"]["params"])


def checks(crate, ours):
    index = crate["index"]

    def items(ids):
        return [index[str(i)] for i in ids if str(i) in index]

    for item in index.values():
        ((kind, inner),) = item["inner"].items()
        name = item["name"]
        place = crate["paths"].get(str(item["id"]), {}).get("path", [])
        if item["crate_id"] != 0:
            continue
        if kind == "function" and place and place[-1] == name and crate["paths"][str(item["id"])]["kind"] == "function":
            yield Printer().call(f"datasets::{name}" if "datasets" in place else name, inner)
        elif kind == "constant":
            yield f"let _: {Printer().type(inner['type'])} = limits::{name};"
        elif kind == "struct":
            for field in items(inner["kind"]["plain"]["fields"] if "plain" in inner["kind"] else []):
                kind_of_field = Printer().type(field["inner"]["struct_field"])
                yield f"fn f(v: &{name}) {{ let _: &{kind_of_field} = &v.{field['name']}; }}"
        elif kind == "enum":
            yield from (f"let _ = {name}::{variant['name']};" for variant in items(inner["variants"]))
        elif kind == "trait":
            for method in (each for each in items(inner["items"]) if "function" in each["inner"]):
                yield Printer("S").call(f"<S as {name}>::{method['name']}", method["inner"]["function"], [f"S: {name}"])
        elif kind == "module" and name == "prelude":
            exports = (each["inner"]["use"] for each in items(inner["items"]))
            yield from (f"use prelude::{each['name']};" for each in exports if not each["is_glob"])
        elif kind == "impl" and not (inner["blanket_impl"] or inner["is_negative"] or has_type_parameters(inner)):
            printer = Printer(Printer().type(inner["for"]))
            if not inner["trait"]:
                for method in (each for each in items(inner["items"]) if "function" in each["inner"]):
                    yield printer.call(f"<{printer.own}>::{method['name']}", method["inner"]["function"])
            elif inner["trait"]["path"].split("::")[-1] in CHECKED_TRAITS | ours:
                bound = printer.path(inner["trait"]).replace("&", "&'static ")
                bound = {"Error": "std::error::Error"}.get(bound, bound).replace("'_", "'static")
                for target in (each for each in items(inner["items"]) if each["name"] == "Target"):
                    bound += f"<Target = {printer.type(target['inner']['assoc_type']['type'])}>"
                relaxed = "" if bound.split("<")[0] in SIZED_TRAITS else " + ?Sized"
                yield f"fn is<T: {bound}{relaxed}>() {{}} is::<{printer.own}>();"


def api(source):
    variables = os.environ | {"RUSTC_BOOTSTRAP": "1", "RUSTDOCFLAGS": "-Z unstable-options --output-format json"}
    target = Path(os.environ.get("CARGO_TARGET_DIR", source / "target"))
    command = ["cargo", "doc", "--no-deps", "-p", "ssr-core", "-p", "ssr-notebook", "--target-dir", target]
    subprocess.run(command, cwd=source, env=variables, check=True)
    crates = [json.loads((target / f"doc/{name}.json").read_text()) for name in ["ssr_core", "ssr_notebook"]]
    ours = {item["name"] for crate in crates for item in crate["index"].values() if "trait" in item["inner"]} - {
        "Sealed"
    }
    lines = sorted({line for crate in crates for line in checks(crate, ours)})
    lines = [line for line in lines if not any(name in line for name in sys.argv[2:])]
    return HEAD + "fn api() {\n" + "".join(f"{{ {line} }}\n" for line in lines) + "}\n"


def notebooks(source):
    text = HEAD.splitlines(keepends=True)[0]
    for number, path in enumerate(sorted(source.glob("notebooks/**/*.ipynb"))):
        text += f"\n// {path.name}\n" + '#[cfg(feature = "polars")]\n' * (path.stem == "polars")
        text += f"fn notebook_{number}() -> std::result::Result<(), Box<dyn std::error::Error>> {{\n"
        for cell in json.loads(path.read_text())["cells"]:
            if cell["cell_type"] == "code" and "raises-exception" not in cell["metadata"].get("tags", []):
                code = [line for line in "".join(cell["source"]).splitlines() if not line.startswith(":")]
                # A cell that ends in a name shows the value and keeps it.
                text += re.sub(r"^\w+\Z", r"&\g<0>", "\n".join(code), flags=re.M) + "\n;\n"
        text += "Ok(())\n}\n"
    return text


def main():
    commit = sys.argv[1]
    with tempfile.TemporaryDirectory() as name:
        archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", name], input=archive, check=True)
        (TARGET / f"api_{commit}.rs").write_text(api(Path(name)))
        (TARGET / f"notebooks_{commit}.rs").write_text(notebooks(Path(name)))


main()
