"""Times every family here and in the last release, in turns. In brackets is how many times faster it now is."""

import shutil
import statistics
import sys
import tempfile
from pathlib import Path

import compare

ROUNDS = 3
# How far the two releases' answers may differ. A posterior's is Monte Carlo error, or a change of default prior.
TOLERANCES = {"fit": 1e-6, "profile": 1e-5, "draw": 4e-3, "default": 0.02, "complete": 1e-4, "censored": 0.02}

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
        return ""
    text = duration(statistics.median(ours[job][0] for _, ours in rounds))
    if job not in rounds[0][0]:
        return text
    earlier, ours = (each[job][1] for each in rounds[0])
    if abs(earlier - ours) > TOLERANCES.get(job.split(":")[0], 0.02):
        sys.exit(f"{job}: the answer was {earlier}, and is {ours}")
    return f"{text} ({statistics.median(earlier[job][0] / ours[job][0] for earlier, ours in rounds):.1f}×)"


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        families = earlier_program(Path(folder)), compare.built("benchmark_families")
        others = compare.built("benchmark", Path(folder)), compare.built("benchmark")

        def one_round(version: int) -> Run:
            parts = [run(others[version], *part) for part in ([], ["models"], ["calibrated"])]
            return run(families[version]) | parts[0] | parts[1] | parts[2]

        rounds = [(one_round(0), one_round(1)) for _ in range(ROUNDS)]
    print("| Family | Fit | Profile | Draw, stated | Draw, default | Calibrated, complete | Calibrated, censored |")
    print("|---|---|---|---|---|---|---|")
    for family in [job.removeprefix("draw:") for job in rounds[0][1] if job.startswith("draw:")]:
        print(f"| {family} | {' | '.join(cell(f'{kind}:{family}', rounds) for kind in TOLERANCES)} |")
    for job in rounds[0][1]:
        if ":" not in job or job.endswith(":regression"):
            print(f"{job}: {cell(job, rounds)}")


if __name__ == "__main__":
    main()
