"""Times the failure probabilities of `designs.json` beside the quickest method of OpenTURNS that is right, on one core.

Usage: python benchmarks/designs.py

A sampling method runs until its coefficient of variation is 1%, and is right if it is within 3% of the known answer.
FORM and SORM are right if they are within 1%.
"""

import json
import os
import re
import statistics
import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import openturns as ot

ROOT = Path(__file__).resolve().parent.parent
VARIATION = 0.01
LONGEST_SECONDS = 5.0
RUNS = 3
Case = dict[str, Any]


def failure_event(case: Case) -> Any:
    margins = []
    for text in case["inputs"].values():
        name, *numbers = re.split(r"[(), ]+", text.rstrip(")"))
        margins.append(getattr(ot, name)(*map(float, numbers)))
    left, right = case["condition"].replace("pi", "pi_").split(" > ")
    margin = ot.SymbolicFunction(list(case["inputs"]), [f"({left}) - ({right})"])
    inputs = ot.RandomVector(ot.JointDistribution(margins))
    return ot.ThresholdEvent(ot.CompositeRandomVector(margin, inputs), ot.Less(), 0.0)


def at_design_point(method: Any, event: Any) -> Any:
    solver = ot.AbdoRackwitz()
    solver.setStartingPoint(event.getAntecedent().getDistribution().getMean())
    algorithm = method(solver, event)
    algorithm.run()
    return algorithm.getResult()


def estimate_if_precise(result: Any) -> float:
    """The estimate, or NaN if the run ended before it reached its precision."""
    return float(result.getProbabilityEstimate() if 0 < result.getCoefficientOfVariation() <= VARIATION else "nan")


def sampled(algorithm: Any, block: int) -> float:
    algorithm.setBlockSize(block)
    algorithm.setMaximumOuterSampling(10**7)
    algorithm.setMaximumCoefficientOfVariation(VARIATION)
    algorithm.setMaximumTimeDuration(LONGEST_SECONDS)
    algorithm.run()
    return estimate_if_precise(algorithm.getResult())


def staged_method(make: Callable[[Any], Any], points: int) -> Callable[[Any], float]:
    """A method whose stages have a fixed size. Each size is tried as a method of its own."""

    def run(event: Any) -> float:
        algorithm = make(event)
        algorithm.setBlockSize(1000)
        algorithm.setMaximumOuterSampling(points // 1000)
        algorithm.setMaximumCoefficientOfVariation(0.0)
        algorithm.run()
        return estimate_if_precise(algorithm.getResult())

    return run


EXACT: dict[str, Callable[[Any], float]] = {
    "FORM": lambda event: at_design_point(ot.FORM, event).getEventProbability(),
    "SORM, Breitung": lambda event: at_design_point(ot.SORM, event).getEventProbabilityBreitung(),
    "SORM, Tvedt": lambda event: at_design_point(ot.SORM, event).getEventProbabilityTvedt(),
}
SAMPLING: dict[str, Callable[[Any], float]] = {
    "Monte Carlo": lambda event: sampled(ot.ProbabilitySimulationAlgorithm(event, ot.MonteCarloExperiment()), 10_000),
    "importance sampling at the design point": lambda event: sampled(
        ot.PostAnalyticalImportanceSampling(at_design_point(ot.FORM, event)), 1000
    ),
    "directional sampling": lambda event: sampled(
        ot.DirectionalSampling(event, ot.MediumSafe(), ot.RandomDirection()), 100
    ),
    **{
        f"{name}, {points:,} points a stage": staged_method(make, points)
        for name, make in [
            ("cross-entropy importance sampling", ot.StandardSpaceCrossEntropyImportanceSampling),
            ("subset sampling", ot.SubsetSampling),
        ]
        for points in [30_000, 100_000, 500_000]
    },
}


def quickest_right_method(case: Case) -> tuple[float, str]:
    """The seconds and the name. A method is run only once if it is wrong, or far behind the best so far."""
    best = (float("inf"), "none")
    # A method that is already behind is not tried again with larger stages.
    behind: set[str] = set()
    for name, method in (EXACT | SAMPLING).items():
        if name in SAMPLING and best[1] in EXACT:
            break
        kind = name.split(",")[0] if name in SAMPLING else name
        if kind in behind:
            continue
        for seed in range(RUNS if name in SAMPLING else 10 * RUNS):
            ot.RandomGenerator.SetSeed(seed)
            began = time.perf_counter()
            try:
                found = method(failure_event(case))
            except (RuntimeError, TypeError):
                break
            seconds = time.perf_counter() - began
            if seconds > best[0]:
                behind.add(kind)
            if not abs(found / case["right"] - 1) <= (3 * VARIATION if name in SAMPLING else VARIATION):
                break
            best = min(best, (seconds, name))
            if seconds > 10 * best[0]:
                break
    return best


def main() -> None:
    ot.Log.Show(ot.Log.NONE)
    ot.TBB.Disable()
    example = ["--release", "--quiet", "--example", "benchmark_designs"]
    subprocess.run(["cargo", "build", *example], cwd=ROOT, check=True)
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    ours = json.loads(subprocess.run(["cargo", "run", *example], cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout)
    print("| Design | ssr | OpenTURNS | Its method | Ratio |")
    ratios = []
    for name, case in json.loads((ROOT / "benchmarks/designs.json").read_text()).items():
        own = ours["designs"][name]
        if abs(own["probability"] / case["right"] - 1) > 0.01:
            raise SystemExit(f"ssr gives {own['probability']} for {name}, and the answer is {case['right']}")
        seconds, method = quickest_right_method(case)
        ratios.append(seconds / own["seconds"])
        print(f"| `{name}` | {1e3 * own['seconds']:.3g} ms | {1e3 * seconds:.3g} ms | {method} | {ratios[-1]:.0f} |")
    print(f"The median ratio is {statistics.median(ratios):.0f}.", *ours["lines"], sep="\n")


if __name__ == "__main__":
    main()
