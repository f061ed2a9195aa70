"""Times models written in the notation beside PyMC with nutpie, on one core.

Usage: python benchmarks/written.py [FOLDER] [--peer-times FILE]

The folder holds the cases and their `right.json`. With `--peer-times`, PyMC's figures are kept in that
file and used again, which saves most of the time when only ssr has changed.
"""

import argparse
import json
import os
import statistics
import subprocess
import time
from pathlib import Path
from typing import Any

import arviz
import nutpie
import pandas as pd
import pymc as pm
from written_peers import MODELS

ROOT = Path(__file__).resolve().parent.parent
SEEDS = 3
Figures = dict[str, Any]


def time_sampling(compiled: Any, is_low_rank: bool) -> tuple[float, float]:
    """The median seconds of a run, and the median effective draws per second of its worst parameter."""
    seconds, rates = [], []
    for seed in range(1, SEEDS + 1):
        began = time.perf_counter()
        trace = nutpie.sample(
            compiled,
            draws=2500,
            tune=1000,
            chains=4,
            cores=1,
            seed=seed,
            progress_bar=False,
            save_warmup=False,
            low_rank_modified_mass_matrix=is_low_rank,
        )
        seconds.append(time.perf_counter() - began)
        # Only the model's own parameters count, and not the coordinates that stand in for them.
        names = [name for name in trace.posterior if not name.startswith("raw_") and not name.endswith("__")]
        sizes = arviz.ess(trace, var_names=names)
        rates.append(min(float(sizes[name].min()) for name in names) / seconds[-1])
    return statistics.median(seconds), statistics.median(rates)


def time_peer(folder: Path, case: Figures) -> Figures:
    """PyMC's figures in whichever form, and with whichever metric, gives it the most effective draws."""
    write, has_two_forms = MODELS[case["model"]]
    tables = [pd.read_csv(folder / name) for name in case["data"]]
    tried: list[Figures] = []
    for centred in [True, False] if has_two_forms else [True]:
        began = time.perf_counter()
        with pm.Model() as model:
            write(tables, centred)
        compiled = nutpie.compile_pymc_model(model)
        compiling = time.perf_counter() - began
        for is_low_rank in [False, True]:
            sampling, rate = time_sampling(compiled, is_low_rank)
            form = ("centred" if centred else "non-centred") if has_two_forms else "as written"
            tried.append({"form": form + ", low rank" * is_low_rank, "rate": rate, "whole": compiling + sampling})
    return {**max(tried, key=lambda figures: figures["rate"]), "whole": min(figures["whole"] for figures in tried)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=ROOT / "tests/models")
    parser.add_argument("--peer-times", type=Path)
    options = parser.parse_args()
    cases = json.loads((options.folder / "right.json").read_text())
    example = ["--release", "--quiet", "--example", "benchmark_written"]
    subprocess.run(["cargo", "build", *example], cwd=ROOT, check=True)
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    run = ["cargo", "run", *example, "--", str(options.folder.resolve())]
    ours = json.loads(subprocess.run(run, cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout)

    kept = options.peer_times
    peers = json.loads(kept.read_text()) if kept and kept.exists() else {}
    for name, case in cases.items():
        if name not in peers and case["model"] in MODELS:
            peers[name] = time_peer(options.folder, case)
            if kept:
                kept.write_text(json.dumps(peers))

    print(
        "| Model | ssr's effective draws a second | nutpie's | Its form | Ratio | ssr, text to table | PyMC | Ratio |"
    )
    ratios = []
    for name in (name for name in cases if name in peers):
        own, peer = ours["cases"][name], peers[name]
        ratios.append((own["rate"] / peer["rate"], peer["whole"] / own["whole"]))
        print(
            f"| {name} | {own['rate']:,.0f} | {peer['rate']:,.0f} | {peer['form']} | {ratios[-1][0]:.1f} "
            f"| {own['whole']:.2f} s | {peer['whole']:.1f} s | {ratios[-1][1]:.0f} |"
        )
    for title, column in zip(["Effective draws", "Text to table"], zip(*ratios, strict=True), strict=True):
        print(f"{title}: the median ratio is {statistics.median(column):.1f}, and the least {min(column):.1f}.")
    for line in ours["scaling"]:
        print(line)


if __name__ == "__main__":
    main()
