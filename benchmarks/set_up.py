"""The processor time of a whole first set-up, here and in the earlier release. See docs/benchmarks.md."""

import os
import resource
import subprocess
import tempfile
import time
from pathlib import Path

import compare

EMPTY_NOTEBOOK = '{"cells": [], "metadata": {}, "nbformat": 4, "nbformat_minor": 5}'


def measure(what: str, command: list[str], folder: Path, variables: dict[str, str]) -> None:
    before, start = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    subprocess.run(command, cwd=folder, env=os.environ | variables, check=True, capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    processor = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    print(f"{what}: {processor:.0f} processor seconds, {time.perf_counter() - start:.0f} s on the clock")


def main() -> None:
    for commit in [compare.BASELINE, "HEAD"]:
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            compare.export(commit, folder)
            (folder / "empty.ipynb").write_text(EMPTY_NOTEBOOK)
            variables = {"SSR_HOME": str(folder / "home"), "CARGO_TARGET_DIR": str(folder / "target")}
            measure(f"{commit}, building ssr", ["cargo", "build", "--release", "--locked"], folder, variables)
            measure(f"{commit}, setting up", ["target/release/ssr", "run", "empty.ipynb"], folder, variables)


if __name__ == "__main__":
    main()
