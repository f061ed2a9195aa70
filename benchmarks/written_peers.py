"""The models of `written.py` in PyMC. A hierarchy comes centred and, where it has such a form, non-centred.

Each function gets the tables of a case, and whether to centre.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
import pymc as pm
import pytensor.tensor as pt

Tables = list[pd.DataFrame]


def normal_group(name: str, mean: Any, sd: Any, size: int, centred: bool) -> Any:
    if centred:
        return pm.Normal(name, mean, sd, shape=size)
    return pm.Deterministic(name, mean + sd * pm.Normal(f"raw_{name}", shape=size))


def schools(tables: Tables, centred: bool) -> None:
    data = tables[0]
    theta = normal_group("theta", pm.Normal("mu", 0, 5), pm.HalfCauchy("tau", 5), len(data), centred)
    pm.Normal("y", theta, data.sigma.values, observed=data.y.values)


def ladder(tables: Tables, centred: bool) -> None:
    data = tables[0]
    theta = normal_group("theta", pm.Normal("mu", 0, 5), pm.HalfNormal("tau", 2), len(data), centred)
    pm.Normal("y", theta, 1, observed=data.y.values)


def surgical(tables: Tables, centred: bool) -> None:
    data = tables[0]
    log_odds = normal_group("log_odds", pm.Flat("mu"), pm.HalfNormal("spread", 1), len(data), centred)
    pm.Binomial("deaths", data.operations.values, logit_p=log_odds, observed=data.deaths.values)


def rats(tables: Tables, _centred: bool) -> None:
    data = tables[0]
    a, b = pm.HalfFlat("a"), pm.HalfFlat("b")
    pm.Potential("prior", -2.5 * pt.log(a + b))
    pm.Binomial("y", data.n.values, pm.Beta("theta", a, b, shape=len(data)), observed=data.y.values)


def valves(tables: Tables, _centred: bool) -> None:
    data = tables[0]
    engine, engines = pd.factorize(data.engine, sort=True)
    m, growth, cv = pm.LogNormal("m", 0, 1), pm.LogNormal("growth", 0, 0.5), pm.HalfNormal("cv", 1)
    rate = pm.Gamma("rate", 1 / cv**2, 1 / (m * cv**2), shape=len(engines))
    age, repair = data.days.values / 500, data.replaced.values == 1
    pm.Potential("repairs", pt.log(rate[engine[repair]] * growth / 500) + (growth - 1) * np.log(age[repair]))
    pm.Potential("ends", -rate[engine[~repair]] * age[~repair] ** growth)


def laser(tables: Tables, centred: bool) -> None:
    data = tables[0][tables[0].hours > 0]
    unit, units = pd.factorize(data.unit, sort=True)
    mean_start, mean_slope = pm.Normal("mean_start", 0, 1), pm.Normal("mean_slope", 2, 2)
    sd_start, sd_slope, rho = pm.HalfNormal("sd_start", 1), pm.HalfNormal("sd_slope", 1), pm.Uniform("rho", -1, 1)
    start = normal_group("start", mean_start, sd_start, len(units), centred)
    given_start = mean_slope + rho * sd_slope / sd_start * (start - mean_start)
    slope = normal_group("slope", given_start, sd_slope * pt.sqrt(1 - rho**2), len(units), centred)
    line = start[unit] + slope[unit] * data.hours.values / 1000
    pm.Normal("increase", line, pm.HalfNormal("noise", 1), observed=data.increase.values)


def noisy(tables: Tables, centred: bool) -> None:
    data = tables[0]
    shape, scale = pm.LogNormal("shape", np.log(8), 1), pm.LogNormal("scale", np.log(100), 1)
    if centred:
        actual = pm.Weibull("actual", shape, scale, shape=len(data))
    else:
        actual = pm.Deterministic("actual", scale * pm.Exponential("raw_actual", 1, shape=len(data)) ** (1 / shape))
    pm.Normal("measured", actual, 8, observed=data.measured.values)


def rfl(tables: Tables, centred: bool) -> None:
    data = tables[0]
    mu, sd = pm.Normal("mu_limit", 5.3, 0.5), pm.LogNormal("sd_limit", -3.5, 1)
    limit = pt.exp(normal_group("ln_limit", mu, sd, len(data), centred))
    mean = pm.Normal("b0", 30, 20) + pm.Normal("b1", -5, 5) * pt.log(pt.maximum(data.mpa.values - limit, 1e-6))
    sigma, failed, log_life = pm.LogNormal("sigma", -1.2, 0.5), data.failed.values == 1, np.log(data.kilocycles.values)
    pm.Normal("lives", mean[failed], sigma, observed=log_life[failed])
    pm.Potential("run_outs", pm.logcdf(pm.Normal.dist(), (mean[~failed] - log_life[~failed]) / sigma))


def multilevel(tables: Tables, _centred: bool) -> None:
    parts, whole = tables
    p = pm.Uniform("p", 0, 1, shape=3)
    pm.Binomial("passes", parts.trials.values, p, observed=parts.passes.values)
    pm.Binomial("system_passes", whole.system_trials.values, p.prod(), observed=whole.system_passes.values)


def joint(tables: Tables, _centred: bool) -> None:
    data = tables[0]
    shape = pm.LogNormal("shape", np.log(2), 0.4)
    scale = pm.LogNormal("scale", np.log(100) - 0.7 * 0.5 / 0.4 * pt.log(shape / 2), 0.5 * np.sqrt(1 - 0.7**2))
    ln_hazard = shape * (np.log(data.hours.values) - pt.log(scale))
    pm.Potential("lives", data.units.values * (data.failed.values * (pt.log(shape) + ln_hazard) - pt.exp(ln_hazard)))


def jute(tables: Tables, _centred: bool) -> None:
    for name, gauge in [("short", "10 mm"), ("long", "20 mm")]:
        shape, scale = pm.LogNormal(f"{name}_shape", np.log(2), 1), pm.LogNormal(f"{name}_scale", np.log(400), 1)
        pm.Weibull(name, shape, scale, observed=tables[0].breaking_strength[tables[0].gauge == gauge].values)


# Each model, by the name of its file, with whether it has a non-centred form.
MODELS: dict[str, tuple[Callable[[Tables, bool], None], bool]] = {
    "schools.ssr": (schools, True),
    "ladder.ssr": (ladder, True),
    "surgical.ssr": (surgical, True),
    "rats.ssr": (rats, False),
    "valves.ssr": (valves, False),
    "laser.ssr": (laser, True),
    "noisy.ssr": (noisy, True),
    "rfl.ssr": (rfl, True),
    "multilevel.ssr": (multilevel, False),
    "joint.ssr": (joint, False),
    "jute.ssr": (jute, False),
}
