"""Times work and cells inside the kernel. Run it with the Python in SSR_HOME; see docs/benchmarks.md."""

import json
import os
import statistics
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import compare
from compare import FIRST_TABLE, PRELUDE
from jupyter_client.manager import start_new_kernel

HOME = Path(sys.prefix).parent
ROUNDS = 3
# How long a student reads before running a cell.
READING_SECONDS = 40


@contextmanager
def started(name: str, folder: Path = compare.ROOT) -> Iterator[Any]:
    manager, client = start_new_kernel(kernel_name=name, cwd=str(folder), startup_timeout=300)
    try:
        yield client
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


def printed(client: Any, code: str) -> str:
    messages: list[Any] = []
    reply = client.execute_interactive(code, output_hook=messages.append)["content"]
    if reply["status"] != "ok":
        sys.exit(f"{code}\nfailed: {reply}")
    return "".join(message["content"].get("text", "") for message in messages)


def seconds(client: Any, *cells: str) -> float:
    start = time.perf_counter()
    for cell in cells:
        printed(client, cell)
    return time.perf_counter() - start


def trivial_cell() -> float:
    """The yardstick: a cell of a stock kernel with no dependency."""
    with started("bare") as client:
        return statistics.median(seconds(client, f"let x{i} = {i}; x{i} + 1") for i in range(15))


def first_tables() -> dict[str, float]:
    start = time.perf_counter()
    with started("ssr") as client:
        seconds(client, PRELUDE, FIRST_TABLE)
        times = {"from a cold start": time.perf_counter() - start}
    with started("ssr") as client:
        time.sleep(READING_SECONDS)
        times["once primed"] = seconds(client, PRELUDE, FIRST_TABLE)
        start = time.perf_counter()
        client.control_channel.send(client.session.msg("ssr_reset_request", {}))
        if client.get_control_msg()["content"]["status"] != "ok":
            sys.exit("the kernel declined to reset")
        seconds(client, PRELUDE, FIRST_TABLE)
        times["after Restart in ssr lab"] = time.perf_counter() - start
    return times


def starts() -> None:
    rounds = [(trivial_cell(), first_tables()) for _ in range(ROUNDS)]
    print(f"a trivial cell of a bare kernel: {statistics.median(trivial for trivial, _ in rounds):.2f} s")
    for case in rounds[0][1]:
        taken = statistics.median(times[case] for _, times in rounds)
        cells = statistics.median(times[case] / trivial for trivial, times in rounds)
        print(f"first table {case}: {taken:.1f} s, {cells:.1f} cells")


def work() -> None:
    outside, inside = [], []
    with started("ssr") as client:
        seconds(client, PRELUDE, (compare.ROOT / "benchmarks/work.rs").read_text())
        for _ in range(10):
            outside.append(compare.ours())
            inside.append(compare.parse(printed(client, "benchmark()?;")))
    for job in outside[0]:
        release, cell = (statistics.median(times[job][0] for times in rounds) for rounds in (outside, inside))
        print(f"{job}: {release / cell:.0%} of its release speed")


def papers() -> None:
    trivial = trivial_cell()
    for path in sorted(compare.ROOT.glob("notebooks/papers/*.ipynb")):
        cells = json.loads(path.read_text())["cells"]
        with started("ssr", path.parent) as client:
            times = [seconds(client, "".join(cell["source"])) for cell in cells if cell["cell_type"] == "code"]
        typical = statistics.median(times)
        print(f"{path.stem}: median cell {typical:.2f} s, {typical / trivial:.1f} cells; all {sum(times):.0f} s")


def register_bare(folder: Path) -> None:
    program = next(HOME.glob("evcxr-*/bin/evcxr_jupyter*"))
    spec = {"argv": [str(program), "--control_file", "{connection_file}"], "display_name": "bare", "language": "rust"}
    (folder / "kernels/bare").mkdir(parents=True)
    (folder / "kernels/bare/kernel.json").write_text(json.dumps(spec))
    os.environ["JUPYTER_PATH"] = os.pathsep.join([str(folder), str(HOME / "jupyter")])


PARTS = {"starts": starts, "work": work, "papers": papers}

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as specs:
        register_bare(Path(specs))
        compare.run_parts(PARTS)
