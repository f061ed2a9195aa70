"""Times ssr and its peers on the same data, and fails if their answers differ. See docs/benchmarks.md."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).parent.parent
# The release against which speed is measured.
BASELINE = "2a456a8"
# A notebook's first two cells.
PRELUDE = ":dep ssr-notebook\nuse ssr_notebook::prelude::*;"
FIRST_TABLE = 'let a = datasets::bank_waiting_times().sample("A")?;\nLindley.fit(&a)'
# How far each job's answers may differ. The posterior's is Monte Carlo error.
TOLERANCES = {"weibull": 1e-3, "gied": 1e-7, "posterior": 3e-3, "integral": 1e-8}
MODEL_TOLERANCES = {"intervals": 1e-3, "regression": 1e-4, "pumps": 0.02, "batches": 0.02}
MODEL_TOLERANCES |= {"loaded_weibull": 0.005, "loaded_lognormal": 0.005}


def export(commit: str, folder: Path) -> None:
    archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
    subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)


def built(example: str, root: Path = ROOT) -> str:
    command = ["cargo", "build", "--release", "--locked", "--quiet", "--example", example, "--message-format=json"]
    messages = map(json.loads, subprocess.check_output(command, cwd=root).splitlines())
    return str(next(message["executable"] for message in messages if message.get("executable")))


def on_one_core(*command: str) -> str:
    """A program's output. On Linux it is held to one core, since R's draws are otherwise shared among all."""
    pin = ["taskset", "--cpu-list", "0"] if shutil.which("taskset") else []
    return subprocess.check_output([*pin, *command], text=True)


def parse(lines: str) -> dict[str, tuple[float, float]]:
    return {name: (float(seconds), float(answer)) for name, seconds, answer in map(str.split, lines.splitlines())}


def ours(*arguments: str) -> dict[str, tuple[float, float]]:
    return parse(on_one_core(built("benchmark"), *arguments))


def measured(*command: str) -> tuple[str, float, float]:
    """A program's output, its seconds, and its peak memory in MB."""
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        output = process.stdout.read() if process.stdout else ""
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{command} failed")
    return output, time.perf_counter() - start, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def side_by_side() -> None:
    # A child's peak memory starts from its parent's, so the large packages load only here.
    import peers

    agreed, found = True, ours() | ours("models")
    for job, tolerance in (TOLERANCES | MODEL_TOLERANCES).items():
        seconds, answer = found[job]
        print(f"{job}: ssr {1e6 * seconds:.4g} µs, answer {answer:.10f}")
        for name, (their_seconds, theirs) in getattr(peers, job)().items():
            agrees = abs(theirs - answer) <= tolerance
            agreed &= agrees
            verdict = "" if agrees else ", WHICH DIFFERS"
            print(
                f"  {name}: {1e6 * their_seconds:.4g} µs, {their_seconds / seconds:.0f}x, answer {theirs:.10f}{verdict}"
            )
    if not agreed:
        sys.exit("The answers differ.")


def composites() -> None:
    """The answers are log-likelihoods, and ours must be the highest."""
    import peers

    found, is_highest = ours("composites"), True
    for job, (seconds, answer) in found.items():
        print(f"{job}: ssr {1e6 * seconds:.4g} µs, answer {answer:.6f}")
        for name, (their_seconds, theirs) in ({} if ":" in job else getattr(peers, job)()).items():
            is_highest &= answer > theirs - 1e-6
            print(f"  {name}: {1e6 * their_seconds:.4g} µs, {their_seconds / seconds:.0f}x, answer {theirs:.6f}")
    if not is_highest:
        sys.exit("A peer found a higher likelihood.")


def scaling() -> None:
    program = built("benchmark")
    for family in ["weibull", "gied", "gamma", "generalized-lindley", "glfr", "intervals", "regression"]:
        for size in [10**5, 10**6]:
            runs = [measured(program, family, str(size)) for _ in range(3)]
            seconds = min(parse(output)[family][0] for output, _, _ in runs)
            print(f"{family}, {size} values: {seconds:.3g} s, {runs[0][2]:.0f} MB")
    for count in [100, 1000]:
        for job, (seconds, _) in ours("batches", str(count)).items():
            print(f"{count} batches, {job}: {seconds:.3g} s")


def tables() -> None:
    program, one_pass = built("paper_tables"), ours("pass")["pass"][0]
    with tempfile.TemporaryDirectory() as folder:
        _, seconds, memory = measured(program, folder, "garg-kumar")
    passes = f"{seconds / one_pass / 1e6:.0f} million passes of {1e6 * one_pass:.2f} µs"
    print(f"Garg and Kumar's Tables 2-5: {seconds:.0f} s = {passes}, {memory:.0f} MB")


def run_parts(parts: dict[str, Callable[[], None]]) -> None:
    """Runs the parts named on the command line, or else all."""
    if not set(sys.argv[1:]) <= set(parts):
        sys.exit(f"usage: {sys.argv[0]} [{' '.join(parts)}]")
    for name, part in parts.items():
        if name in (sys.argv[1:] or parts):
            part()


if __name__ == "__main__":
    run_parts({"scaling": scaling, "tables": tables, "peers": side_by_side, "composites": composites})
