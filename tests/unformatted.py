"""Finds the statements that rustfmt has given up on, which it does in silence when one holds a very long string.

Each line that starts with `let` or a dot gets one space more, and rustfmt is run on the result. A line that keeps the
space was never formatted. The bodies of macros with braces are left out, since rustfmt never looks there.
"""

import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parent.parent
# Snapshots of earlier releases are kept as they were written.
SKIPPED = "ssr-notebook/tests/release/"
TOKENS = re.compile(
    r"""(?P<text>//[^\n]*|r(?P<hashes>#*)".*?"(?P=hashes)|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)')"""
    r"|(?P<macro>!\s*(?:\w+\s*)?\(?\{)|(?P<open>\{)|(?P<close>\})|(?P<line>^ +(?=let |\.\w))",
    re.DOTALL | re.MULTILINE,
)


def disturbed(source: str) -> str:
    """The source with one more space before each line that rustfmt should set right."""
    # For each open brace, whether it is a macro's.
    braces: list[bool] = []

    def replace(token: re.Match[str]) -> str:
        if token["macro"] or token["open"]:
            braces.append(bool(token["macro"]))
        elif token["close"]:
            braces.pop()
        elif token["line"] and not any(braces):
            return token[0] + " "
        return token[0]

    return TOKENS.sub(replace, source)


def first_unformatted_lines(source: str) -> list[int]:
    command = ["rustfmt", "--edition", "2024"]
    formatted = subprocess.run(command, input=disturbed(source), capture_output=True, encoding="utf-8", check=True)
    pairs = zip(source.splitlines(), formatted.stdout.splitlines(), strict=False)
    changed = [number for number, (before, after) in enumerate(pairs, 1) if before != after]
    return [number for number in changed if not any(number - gap in changed for gap in range(1, 6))]


def main() -> None:
    listing = subprocess.run(["git", "ls-files", "*.rs"], cwd=ROOT, capture_output=True, text=True, check=True)
    names = [name for name in listing.stdout.splitlines() if not name.startswith(SKIPPED)]
    places = [f"{name}:{line}" for name in names for line in first_unformatted_lines((ROOT / name).read_text("utf-8"))]
    if places:
        sys.exit(
            "rustfmt has skipped these statements. Shorten, wrap or move their long strings:\n" + "\n".join(places)
        )


if __name__ == "__main__":
    main()
