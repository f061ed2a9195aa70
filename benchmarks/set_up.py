"""A whole first set-up, and a cold start after it, here and in the earlier release. See docs/benchmarks.md."""

import json
import os
import statistics
import subprocess
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import compare

COLD_STARTS = 3


@dataclass
class Cost:
    processor: float
    clock: float


def notebook(sources: list[str]) -> str:
    cells: list[dict[str, object]] = [
        {"cell_type": "code", "source": source, "metadata": {}, "outputs": [], "execution_count": None}
        for source in sources
    ]
    return json.dumps({"cells": cells, "metadata": {}, "nbformat": 4, "nbformat_minor": 4})


def prepare(commit: str, folder: Path) -> Path:
    folder.mkdir()
    compare.export(commit, folder)
    (folder / "empty.ipynb").write_text(notebook([]))
    (folder / "first.ipynb").write_text(notebook([compare.PRELUDE, compare.FIRST_TABLE]))
    return folder


def measure(command: list[str], folder: Path) -> Cost:
    variables = {"SSR_HOME": str(folder / "home"), "CARGO_TARGET_DIR": str(folder / "target")}
    start = time.perf_counter()
    with open(folder / "log", "w") as log:
        process = subprocess.Popen(command, cwd=folder, env=os.environ | variables, stdout=log, stderr=log)
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        raise SystemExit(f"{command} failed:\n{(folder / 'log').read_text()}")
    return Cost(usage.ru_utime + usage.ru_stime, time.perf_counter() - start)


def side_by_side(command: list[str], folders: list[Path]) -> list[float]:
    """The processor time in each folder. They run at once, so that a machine's drift affects both alike."""
    with ThreadPoolExecutor() as pool:
        return list(pool.map(lambda folder: measure(command, folder).processor, folders))


def report(what: str, now: float, before: float) -> None:
    print(f"{what}: {now:.0f} against the earlier release's {before:.0f}, or {now / before:.0%}", flush=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folders = [prepare(commit, Path(name) / commit) for commit in ["HEAD", compare.BASELINE]]
        builds = side_by_side(["cargo", "build", "--release", "--locked"], folders)
        report("Processor seconds to build ssr", *builds)
        set_ups = side_by_side(["target/release/ssr", "run", "empty.ipynb"], folders)
        report("Processor seconds to set up", *set_ups)
        report("Both together", *map(sum, zip(builds, set_ups, strict=True)))

        first_table = ["target/release/ssr", "run", "first.ipynb"]
        rounds = [[measure(first_table, folder).clock for folder in folders] for _ in range(COLD_STARTS)]
        report("Seconds for `ssr run` of a first table", *map(statistics.median, zip(*rounds, strict=True)))


if __name__ == "__main__":
    main()
