"""Times every family here and in the earlier release, in turns, and prints the tables of docs/benchmarks.md."""

import shutil
import statistics
import sys
import tempfile
from pathlib import Path

import compare

ROUNDS = 3
# How far the two releases' answers may differ. The posterior's is Monte Carlo error.
TOLERANCES = {"fit": 1e-6, "profile": 1e-5, "draw": 4e-3}

Run = dict[str, tuple[float, float]]


def run(*command: str) -> Run:
    return compare.parse(compare.on_one_core(*command))


def earlier_program(folder: Path) -> str:
    compare.export(compare.BASELINE, folder)
    shutil.copy(compare.ROOT / "benchmarks/families.rs", folder / "examples/earlier_families.rs")
    return compare.built("earlier_families", folder)


def duration(seconds: float) -> str:
    return f"{1e6 * seconds:.3g} µs" if seconds < 0.9995e-3 else f"{1e3 * seconds:.3g} ms"


def cell(job: str, rounds: list[tuple[Run, Run]]) -> str:
    """Our median time, and how many times faster than the earlier release that is."""
    if job not in rounds[0][1]:
        return "no maximum"
    text = duration(statistics.median(ours[job][0] for _, ours in rounds))
    if job not in rounds[0][0]:
        return text
    earlier, ours = (each[job][1] for each in rounds[0])
    if abs(earlier - ours) > TOLERANCES[job.split(":")[0]]:
        sys.exit(f"{job}: the answer was {earlier}, and is {ours}")
    return f"{text} ({statistics.median(earlier[job][0] / ours[job][0] for earlier, ours in rounds):.1f}×)"


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        programs = earlier_program(Path(folder)), compare.built("benchmark_families")
        rounds = [(run(programs[0]), run(programs[1])) for _ in range(ROUNDS)]
    calibrated = compare.ours("calibrated")
    yardstick = statistics.median(earlier["profile:weibull"][0] for earlier, _ in rounds)
    print("| Family | Fit | Profile interval | Effective draw | Calibrated, complete | Calibrated, censored |")
    print("|---|---|---|---|---|---|")
    for family in [job.removeprefix("draw:") for job in rounds[0][1] if job.startswith("draw:")]:
        cells = [cell(f"{kind}:{family}", rounds) for kind in TOLERANCES]
        for kind in ["complete", "censored"]:
            seconds = calibrated.get(f"{kind}:{family}", (0, 0))[0]
            cells.append(f"{duration(seconds)} [{seconds / yardstick:.2g}]" if seconds else "")
        print(f"| {family} | {' | '.join(cells)} |")
    print(f"The earlier release's profile interval for Weibulls: {duration(yardstick)}")


if __name__ == "__main__":
    main()
