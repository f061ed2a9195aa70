"""A whole first set-up, and a cold start after it, here and in the earlier release. See docs/benchmarks.md."""

import json
import os
import resource
import statistics
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import compare

FIRST_CELLS = [
    ":dep ssr-notebook\nuse ssr_notebook::prelude::*;",
    'let a = datasets::bank_waiting_times().sample("A")?;\nLindley.fit(&a)',
]
COLD_STARTS = 3


@dataclass
class Cost:
    processor: float
    clock: float

    def __str__(self) -> str:
        return f"{self.processor:.0f} processor seconds, {self.clock:.0f} s on the clock"


def notebook(sources: list[str]) -> str:
    cells: list[dict[str, object]] = [
        {"cell_type": "code", "source": source, "metadata": {}, "outputs": [], "execution_count": None}
        for source in sources
    ]
    return json.dumps({"cells": cells, "metadata": {}, "nbformat": 4, "nbformat_minor": 4})


def measure(command: list[str], folder: Path) -> Cost:
    variables = {"SSR_HOME": str(folder / "home"), "CARGO_TARGET_DIR": str(folder / "target")}
    before, start = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    subprocess.run(command, cwd=folder, env=os.environ | variables, check=True, capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    processor = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return Cost(processor, time.perf_counter() - start)


def whole_set_up(commit: str) -> float:
    """Reports each part, and gives their processor time."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        compare.export(commit, folder)
        (folder / "empty.ipynb").write_text(notebook([]))
        (folder / "first.ipynb").write_text(notebook(FIRST_CELLS))
        build = measure(["cargo", "build", "--release", "--locked"], folder)
        print(f"{commit}, building ssr: {build}", flush=True)
        set_up = measure(["target/release/ssr", "run", "empty.ipynb"], folder)
        print(f"{commit}, setting up: {set_up}", flush=True)
        starts = [measure(["target/release/ssr", "run", "first.ipynb"], folder).clock for _ in range(COLD_STARTS)]
        print(f"{commit}, `ssr run` of a first table: {statistics.median(starts):.1f} s", flush=True)
    return build.processor + set_up.processor


def main() -> None:
    now = whole_set_up("HEAD")
    before = whole_set_up(compare.BASELINE)
    print(f"The whole set-up takes {now / before:.0%} of the earlier release's processor time.")


if __name__ == "__main__":
    main()
