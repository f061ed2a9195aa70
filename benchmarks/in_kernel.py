"""Times work and cells inside the kernel. Run it with the Python in SSR_HOME; see docs/benchmarks.md."""

import json
import os
import statistics
import sys
import tempfile
import time
from pathlib import Path

import compare

HOME = Path(sys.prefix).parent
sys.path.append(str(HOME / "scripts"))
import kernel  # noqa: E402

PRELUDE = ":dep ssr-notebook\nuse ssr_notebook::prelude::*;"
FIRST_TABLE = 'let a = datasets::bank_waiting_times().sample("A")?;\nLindley.fit(&a)'


def seconds(running: kernel.Kernel, code: str) -> float:
    start = time.perf_counter()
    outcome = running.send(code)
    if outcome.problem or outcome.compiled:
        sys.exit(f"{code}\nfailed or compiled crates: {outcome.problem or outcome.compiled}")
    return time.perf_counter() - start


def start_up(name: str, *cells: str) -> float:
    start = time.perf_counter()
    with kernel.started(compare.ROOT, name) as running:
        for cell in cells:
            seconds(running, cell)
        return time.perf_counter() - start


def register_bare(folder: Path) -> None:
    """A stock evcxr kernel, with no dependency."""
    program = next(HOME.glob("evcxr-*/bin/evcxr_jupyter*"))
    spec = {"argv": [str(program), "--control_file", "{connection_file}"], "display_name": "bare", "language": "rust"}
    (folder / "kernels/bare").mkdir(parents=True)
    (folder / "kernels/bare/kernel.json").write_text(json.dumps(spec))
    os.environ["JUPYTER_PATH"] = os.pathsep.join([str(folder), str(HOME / "jupyter")])


def main() -> None:
    outside, inside = [], []
    with kernel.started(compare.ROOT) as running:
        running.run(PRELUDE)
        running.run((compare.ROOT / "benchmarks/work.rs").read_text())
        for _ in range(20):
            outside.append(compare.ours())
            inside.append(compare.parse(running.run("benchmark()?;").stream("stdout")))
    for job in outside[0]:
        release, cell = (statistics.median(times[job][0] for times in rounds) for rounds in (outside, inside))
        print(f"{job}: {release / cell:.0%} of its release speed")
    bare = statistics.median(start_up("bare", "let x = 1;") for _ in range(3))
    own = statistics.median(start_up("ssr", PRELUDE, FIRST_TABLE) for _ in range(3))
    print(f"start: bare kernel to its first let {bare:.1f} s; ssr to its first table {own:.1f} s, {own / bare:.1f}x")
    with kernel.started(compare.ROOT, "bare") as running:
        trivial = statistics.median(seconds(running, f"let x{i} = {i}; x{i} + 1") for i in range(15))
    print(f"a trivial cell of the bare kernel: {trivial:.2f} s")
    for path in sorted(compare.ROOT.glob("notebooks/papers/*.ipynb")):
        cells = [
            "".join(cell["source"]) for cell in json.loads(path.read_text())["cells"] if cell["cell_type"] == "code"
        ]
        with kernel.started(path.parent) as running:
            times = [seconds(running, cell) for cell in cells]
        typical = statistics.median(times)
        print(f"{path.stem}: median cell {typical:.2f} s, {typical / trivial:.1f}x; all cells {sum(times):.0f} s")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as specs:
        register_bare(Path(specs))
        main()
