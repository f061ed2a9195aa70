"""The reference as pages of the manual: one for each task, and one for each name."""

import re
from typing import Any

Entry = dict[str, Any]


def page_of(name: str) -> str:
    """Some file systems ignore case, so the function `family` and the type `Family` need more to tell them apart."""
    return name if name[0].isupper() else name.replace("!", "-macro") + "-function" * (name[-1] != "!")


def label(path: str) -> str:
    owner, _, member = path.partition("::")
    return "-".join(filter(None, ["ref", page_of(owner), member, "value" * member[:1].isupper()])).lower()


class Reference:
    def __init__(self, entries: list[Entry]) -> None:
        self.entries = {entry["name"]: entry for entry in entries}
        self.paths = set(self.entries)
        self.paths |= {f"{entry['name']}::{member['name']}" for entry in entries for member in entry["members"]}

    def link(self, path: str) -> str:
        known = next((one for one in [path, path.split("::")[0]] if one in self.paths), None)
        return f"[`{path}`](#{label(known)})" if known else f"`{path}`"

    def linked(self, text: str, owner: str) -> str:
        # A lone dollar sign is no formula here.
        parts = [part if i % 2 else part.replace("$", r"\$") for i, part in enumerate(text.split("`"))]
        return re.sub(r"\[`([^`]+)`\]", lambda name: self.link(name[1].replace("Self", owner)), "`".join(parts))

    def summary(self, entry: Entry) -> str:
        paragraph = entry["text"].split("\n\n")[0].replace("\n", " ")
        return self.linked(re.split(r"(?<=\.) (?![a-z(])", paragraph)[0], entry["name"])

    def described(self, entry: Entry, owner: str) -> str:
        parts = [f"`{entry['call']}`"] if "call" in entry else []
        parts += [self.linked(entry["text"], owner), entry.get("types", "")]
        source = entry.get("example_in", "")
        if source.endswith(".ipynb"):
            parts.append(f"There is an example in [](../{source.removesuffix('.ipynb')}.md).")
        elif source and "for an example" not in entry["text"].replace("\n", " "):
            parts.append(f"There is an example under {self.link(source)}.")
        return "\n\n".join(filter(None, parts))

    def page(self, entry: Entry) -> str:
        name = entry["name"]
        parts = [f"({label(name)})=\n# {name}", self.described(entry, name)]
        for shared in entry["shares"]:
            methods = ", ".join(f"`{member['name']}`" for member in self.entries[shared]["members"])
            parts.append(f"From {self.link(shared)} it has {methods}.")
        for member in entry["members"]:
            heading = f"({label(name + '::' + member['name'])})=\n## `{member['name']}`"
            parts += [heading, self.described(member, name)]
        return "\n\n".join(parts) + "\n"


def pages(entries: list[Entry]) -> dict[str, str]:
    reference, found = Reference(entries), {}
    for task in dict.fromkeys(entry["task"] for entry in entries):
        own = [entry for entry in entries if entry["task"] == task]
        lines = [f"- {reference.link(entry['name'])} {reference.summary(entry)}" for entry in own]
        names = [f"../reference/{page_of(entry['name'])}" for entry in own]
        contents = "\n".join(["```{toctree}", ":hidden:", "", *names, "```"])
        found["tasks/" + re.sub(r"\W+", "-", task.lower())] = "\n".join([f"# {task}", "", *lines, "", contents, ""])
    return found | {f"reference/{page_of(entry['name'])}": reference.page(entry) for entry in entries}
