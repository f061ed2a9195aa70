"""Doc comments and signatures, as someone who knows no Rust should see them."""

import re
from typing import Any

Type = dict[str, Any]

PLAIN_TYPES = {"f64": "number", "usize": "whole number", "u64": "whole number", "i32": "whole number"}
PLAIN_TYPES |= {"bool": "true or false", "str": "text", "String": "text", "char": "character", "Path": "file name"}
PLAIN_TYPES |= {"AnyFamily": "family", "Family": "family", "Show": "result, table or chart"}
# A user passes or gets what is inside these.
WRAPPERS = {"Result", "Box", "Into", "AsRef", "Arc"}


def type_name(kind: Type) -> str:
    return str(kind.get("resolved_path", {}).get("path", "")).split("::")[-1]


def of_path(path: Type, owner: str) -> str:
    name, arguments = path["path"].split("::")[-1], path.get("args") or {}
    given = arguments.get("angle_bracketed", {}).get("args", [])
    inner = [in_words(argument["type"], owner) for argument in given if "type" in argument]
    if name.startswith("Fn"):
        return "function"
    if inner and name in WRAPPERS:
        return inner[0]
    if inner and name in ("Vec", "Option"):
        return f"list of {plural(inner[0])}" if name == "Vec" else f"{inner[0]}, or none"
    return {"AsTable": "table", "IntoIterator": "list"}.get(name) or PLAIN_TYPES.get(name) or str(name)


def plural(words: str) -> str:
    return words + "s" if words.endswith(("number", "text", "function")) else words.replace("family", "families")


def in_words(kind: Type | None, owner: str) -> str:
    if not kind:
        return ""
    form, inner = next(iter(kind.items()))
    match form:
        case "primitive":
            return PLAIN_TYPES.get(inner, "whole number")
        case "generic":
            return PLAIN_TYPES.get(owner, owner) if inner == "Self" else "value"
        case "borrowed_ref":
            return in_words(inner["type"], owner)
        case "resolved_path":
            return of_path(inner, owner)
        case "slice" | "array":
            return f"list of {plural(in_words(inner.get('type', inner), owner))}"
        case "tuple":
            return f"({', '.join(in_words(part, owner) for part in inner)})" if inner else ""
        case "impl_trait":
            return of_path(inner[0]["trait_bound"]["trait"], owner)
        case "dyn_trait":
            return of_path(inner["traits"][0]["trait"], owner)
    return "value"


def variable(owner: str) -> str:
    """What a notebook would call a value of this type."""
    words = re.findall(r"[A-Z][a-z0-9]*", owner) or ["x"]
    return "x" if words[-1] in ("Charts", "Charted", "Show", "Saved", "Numbers") else words[-1].lower()


def part(name: str, kind: str, owner: str) -> str:
    return f"{variable(owner)}.{name}" if kind == "struct_field" else f"{owner}::{name}"


def signature(name: str, declared: Type, owner: str) -> dict[str, Any]:
    is_method = bool(declared["inputs"]) and declared["inputs"][0][0] == "self"
    inputs = [(re.sub(r"\W+", "_", label).strip("_"), kind) for label, kind in declared["inputs"][is_method:]]
    # A text needs no & before it, and anything else that is borrowed does.
    is_lent = [
        kind.get("borrowed_ref", {}).get("type", {"primitive": "str"}) != {"primitive": "str"} for _, kind in inputs
    ]
    arguments = ", ".join("&" * lent + label for (label, _), lent in zip(inputs, is_lent, strict=True))
    may_fail = type_name(declared["output"] or {}) == "Result"
    start = f"{variable(owner)}." if is_method else f"{owner}::" if owner else ""
    gives = in_words(declared["output"], owner)
    facts = [f"`{label}`: {in_words(kind, owner)}." for label, kind in inputs] + [f"Gives: {gives}."] * bool(gives)
    return {
        "call": f"{start}{name}({arguments}){'?' * may_fail}",
        "types": " ".join(facts),
        "is_getter": is_method and not inputs and not may_fail and gives not in (owner, "Chart"),
    }


def arguments_of(code: str) -> list[str]:
    """The parts between the commas that lie outside all brackets and quotation marks."""
    parts, depth = [""], 0
    for token in re.findall(r'"(?:\\.|[^"\\])*"|.', code, re.DOTALL):
        depth += (token in "([{") - (token in ")]}")
        if token == "," and depth == 0:
            parts.append("")
        else:
            parts[-1] += token
    return [part.strip() for part in parts if part.strip()]


def as_shown(assertion: re.Match[str]) -> str:
    """A doc test's check, as the expression with its value in a comment."""
    parts = arguments_of(assertion[2])
    # A test must look inside a chart, where a reader has only to see it.
    if chart := re.match(r"(.+?)\s*\.to_(svg|plotly)\(\)\s*\.", parts[0], re.DOTALL):
        return f"{chart[1]};  // a chart"
    if assertion[1]:
        return f"{parts[0]};  // {' '.join(parts[1].split())}"
    if close := re.fullmatch(r"\((.+)\)\s*\.abs\(\) < [\d.e_-]+", parts[0], re.DOTALL):
        # The value is what stands before the first minus sign that is outside all brackets.
        for minus in re.finditer(r"\s- ", close[1]):
            value, expected = close[1][: minus.start()].strip(), close[1][minus.end() :]
            if value.count("(") == value.count(")"):
                return f"{value};  // about {' '.join(expected.split())}"
    return f"{parts[0]};  // true"


def example(block: re.Match[str]) -> str:
    # The hidden lines only make the example a program, but one that makes a value is needed to follow it.
    code = re.sub(r"(?m)^# let path = .*\.join\((.*)\);$", r"let path = \1;", block[1])
    code = re.sub(r"(?m)^# (let (?!folder))", r"\1", code)
    code = re.sub(r"(?m)^(#( .*)?|use ssr_.*)\n", "", code).replace("ssr_core::", "").replace("ssr_notebook::", "")
    code = re.sub(r"(?ms)^assert(_eq)?!\((.*?)\);(?: // [^\n]*)?$", as_shown, code).strip()
    # A cell shows its last value only if no semicolon follows it.
    return "```rust\n" + re.sub(r";(  // [^\n]*)$", r"\1", code) + "\n```"


def text(docs: str) -> str:
    """The comment as Markdown. A reference to another name stays as [`Chart::save`], for its reader to resolve."""
    docs = re.sub(r"(?ms)^```\w*\n(.*?)^```", example, docs)
    docs = re.sub(r"(\[`[^`]+`\])\((?!http)[^)]*\)", r"\1", docs)
    docs = re.sub(r"\[([^\[\]`]+)\]\(\w+::[\w:]+\)", r"\1", docs)
    docs = re.sub(r"(?m)^# Errors\n+(\w)", lambda found: "**It fails** " + found[1].lower(), docs)
    return re.sub(r"\[`(?:crate::|ssr_core::)", "[`", docs).strip()
