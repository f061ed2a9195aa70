"""The other tools' side of the benchmark. Each job gives, for each tool, its seconds and its answer."""

import csv
import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import arviz
import compare
import numpy as np
import nutpie
import pymc as pm
import surpyval
from reliability.Distributions import Weibull_Distribution
from reliability.Fitters import Fit_Weibull_2P, Fit_Weibull_CR, Fit_Weibull_DS, Fit_Weibull_Mixture
from reliability.Other_functions import stress_strength
from scipy import integrate, optimize, stats

HERE = Path(__file__).parent
Timings = dict[str, tuple[float, float]]


def timed(work: Callable[[], float]) -> tuple[float, float]:
    """The seconds per call in the fastest of seven batches, and the answer."""
    answer, batches = float(work()), []
    for _ in range(7):
        start, calls = time.perf_counter(), 0
        while time.perf_counter() - start < 0.1:
            work()
            calls += 1
        batches.append((time.perf_counter() - start) / calls)
    return min(batches), answer


def fibres(gauge: str, failures: int, limit: float) -> tuple[Any, Any]:
    """The failures and the suspensions under a hybrid scheme."""
    rows = csv.reader((HERE.parent / "datasets/carbon_fibres.csv").read_text().splitlines())
    values = np.sort([float(row[1]) for row in rows if row[0] == gauge])
    end = min(values[failures - 1], limit)
    failed = values[:failures][values[:failures] <= end]
    return failed, np.full(len(values) - len(failed), end)


def survreg(job: str, table: str) -> Timings:
    seconds, answer = subprocess.check_output(["Rscript", HERE / "survreg.R", job], input=table, text=True).split()
    return {"R survreg": (float(seconds), float(answer))}


def by_nutpie(model: Any, names: list[str]) -> Timings:
    """The time per effective draw of the worst of these variables, without compilation, and the first one's mean."""
    compiled, runs = nutpie.compile_pymc_model(model), []
    for seed in range(5):
        start = time.perf_counter()
        trace = nutpie.sample(compiled, chains=4, cores=1, draws=2500, seed=seed, progress_bar=False)
        seconds = time.perf_counter() - start
        effective = min(float(arviz.ess(trace.posterior[name].values)) for name in names)
        runs.append((seconds / effective, float(trace.posterior[names[0]].values.mean())))
    return {"PyMC with nutpie": min(runs)}


def weibull() -> Timings:
    """The answer is the standard error of the shape. SciPy's fit gives no covariance, so it is left out."""
    failed, censored = fibres("10 mm", 40, 3.0)
    times, flags = np.concatenate([failed, censored]), np.repeat([0, 1], [len(failed), len(censored)])
    table = "time,status\n" + "".join(f"{x},{1 - flag}\n" for x, flag in zip(times, flags, strict=True))
    quiet = {"show_probability_plot": False, "print_results": False}
    return survreg("weibull", table) | {
        "SurPyval": timed(lambda: surpyval.Weibull.fit(times, flags).hess_inv[1, 1] ** 0.5),
        "reliability": timed(lambda: Fit_Weibull_2P(failed, censored, **quiet).beta_SE),
    }


def gied() -> Timings:
    """The answer is R."""
    samples = [fibres("10 mm", 50, 2.6), fibres("20 mm", 40, 3.5)]
    sides = [(1 / failed, 1 / censored[0], len(censored)) for failed, censored in samples]

    def profile(scale: float) -> tuple[float, list[float]]:
        value, shapes = 0.0, []
        for inverses, last, count in sides:
            logs = np.log1p(-np.exp(-scale * inverses)).sum()
            shapes.append(-len(inverses) / (logs + count * np.log1p(-np.exp(-scale * last))))
            value += len(inverses) * np.log(shapes[-1] * scale) - scale * inverses.sum() - logs
        return -value, shapes

    def work() -> float:
        alpha, beta = profile(optimize.brent(lambda scale: profile(scale)[0], brack=(10, 20)))[1]
        return beta / (alpha + beta)

    return {"SciPy, profiled Brent search": timed(work)}


def posterior() -> Timings:
    """The time is per effective draw of R, without compilation. The answer is the posterior mean."""
    with pm.Model() as model:
        scale, shapes = pm.Gamma("scale", 1e-4, 1e-4), pm.Gamma("shapes", 1e-4, 1e-4, shape=2)
        for side, (failed, censored) in enumerate([fibres("10 mm", 50, 2.6), fibres("20 mm", 40, 3.5)]):
            logs, last = pm.math.log1mexp(-scale / failed).sum(), pm.math.log1mexp(-scale / censored[0])
            own = len(failed) * pm.math.log(shapes[side] * scale) - scale * (1 / failed).sum() - logs
            pm.Potential(f"side {side}", own + shapes[side] * (logs + len(censored) * last))
        pm.Deterministic("R", shapes[1] / shapes.sum())
    return by_nutpie(model, ["R"])


def integral() -> Timings:
    """The answer is R."""
    stress, strength = Weibull_Distribution(alpha=5, beta=2.5), Weibull_Distribution(alpha=10, beta=4)
    y, x = stats.weibull_min(2.5, scale=5), stats.weibull_min(4, scale=10)
    return {
        "reliability": timed(lambda: 1 - stress_strength(stress, strength, show_plot=False, print_results=False)),
        "SciPy quad": timed(lambda: integrate.quad(lambda t: y.pdf(t) * x.sf(t), 0, np.inf, epsrel=1e-8)[0]),
    }


def intervals() -> Timings:
    """The answer is the standard error of the shape."""
    return survreg("intervals", (HERE.parent / "datasets/alloy_c_strength.csv").read_text())


def regression() -> Timings:
    """The answer is the standard error of the slope."""
    return survreg("regression", (HERE.parent / "datasets/imotor.csv").read_text())


def pumps() -> Timings:
    """The answer is the posterior mean of the population's shape."""
    _, failures, exposures = np.loadtxt(HERE.parent / "datasets/pumps.csv", delimiter=",", skiprows=1).T
    with pm.Model() as model:
        shape, rate = pm.Gamma("shape", 1, 1), pm.Gamma("rate", 0.1, 1)
        pm.Poisson("failures", pm.Gamma("rates", shape, rate, shape=len(failures)) * exposures, observed=failures)
    return by_nutpie(model, ["shape", "rate"])


def pooled(family: str, is_loaded: bool) -> Timings:
    """Twenty batches. Of the centred and the non-centred way to write the model, the faster counts."""
    table = subprocess.check_output([compare.built("benchmark"), "data"], text=True)
    batch, loads, lives = np.loadtxt(table.splitlines()).T
    batch, z = batch.astype(int), np.log(loads) - np.log(loads).mean()
    found: list[tuple[float, float]] = []
    for is_centred in [True, False]:
        with pm.Model() as model:
            centre, spread = pm.Normal("centre", 4.6, 1), pm.HalfNormal("spread", 1)
            if is_centred:
                logs = pm.Normal("logs", centre, spread, shape=int(batch.max()) + 1)
            else:
                logs = centre + spread * pm.Normal("scores", shape=int(batch.max()) + 1)
            predictor = logs[batch] + pm.Normal("slope", 0, 2) * z if is_loaded else logs[batch]
            observed = lives if is_loaded else lives * loads
            if family == "weibull":
                pm.Weibull("lives", pm.Gamma("shape", 2, 0.5), pm.math.exp(predictor), observed=observed)
            else:
                pm.Normal("log lives", predictor, pm.Gamma("shape", 2, 2), observed=np.log(observed))
        found.extend(by_nutpie(model, ["slope"] * is_loaded + ["shape", "centre", "spread"]).values())
    return {"PyMC with nutpie": min(found)}


def batches() -> Timings:
    """The answer is the posterior mean of the Weibull shape."""
    return pooled("weibull", is_loaded=False)


def loaded_weibull() -> Timings:
    """The answer is the posterior mean of the slope."""
    return pooled("weibull", is_loaded=True)


def loaded_lognormal() -> Timings:
    """The answer is the posterior mean of the slope."""
    return pooled("lognormal", is_loaded=True)


def composite_rows(job: str) -> Any:
    lines = subprocess.check_output([compare.built("benchmark"), "composite-data"], text=True).splitlines()
    return np.array([line.split()[1:] for line in lines if line.startswith(job)], dtype=float).T


def by_reliability(job: str, fitter: Any) -> Timings:
    """The answer is the log-likelihood."""
    times, failed = composite_rows(job)
    quiet = {"show_probability_plot": False, "print_results": False}
    return {"reliability": timed(lambda: fitter(times[failed == 1], times[failed == 0], **quiet).loglik)}


def log_likelihood(fitted: Any, times: Any, failed: Any) -> float:
    return float(np.log(fitted.df(times[failed == 1])).sum() + np.log(fitted.sf(times[failed == 0])).sum())


def mixture() -> Timings:
    times, failed = composite_rows("mixture")

    def fit() -> float:
        model = surpyval.MixtureModel(dist=surpyval.Weibull, m=2)
        return log_likelihood(model.fit(x=times, c=1 - failed) or model, times, failed)

    return by_reliability("mixture", Fit_Weibull_Mixture) | {"SurPyval": timed(fit)}


def competing() -> Timings:
    return by_reliability("competing", Fit_Weibull_CR)


def limited() -> Timings:
    times, failed = composite_rows("limited")
    return by_reliability("limited", Fit_Weibull_DS) | {
        "SurPyval": timed(lambda: log_likelihood(surpyval.Weibull.fit(times, 1 - failed, lfp=True), times, failed))
    }


def copula() -> Timings:
    """Weibull margins and Clayton's copula, by BFGS, with the covariance from a Hessian by differences."""
    values = composite_rows("copula")

    def loss(logs: Any) -> float:
        shapes, scales, theta = np.exp(logs[:2, None]), np.exp(logs[2:4, None]), np.exp(logs[4])
        hazards = (values / scales) ** shapes
        ln_cdfs = np.log(-np.expm1(-hazards))
        joint = np.log1p(theta) - (1 + theta) * ln_cdfs.sum(0)
        joint -= (2 + 1 / theta) * np.log(np.exp(-theta * ln_cdfs).sum(0) - 1)
        return -float((np.log(shapes * hazards / values) - hazards).sum() + joint.sum())

    def fit() -> float:
        start = np.log([*(1.2 / np.log(values).std(1)), *values.mean(1), 1.0])
        best = optimize.minimize(loss, start)
        hessian = optimize.approx_fprime(best.x, lambda at: optimize.approx_fprime(at, loss, 1e-5), 1e-5)
        np.linalg.inv(hessian)
        return -float(best.fun)

    return {"SciPy": timed(fit)}
