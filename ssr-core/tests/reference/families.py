"""Writes families.csv: each family's functions to 17 digits, from its definition, by mpmath."""

from pathlib import Path

import mpmath as mp

mp.mp.dps = 400


def gev(x, location, scale, shape):
    z = (x - location) / scale
    if shape == 0:
        return mp.exp(-mp.exp(-z))
    return mp.exp(-((1 + shape * z) ** (-1 / shape))) if shape * z > -1 else mp.mpf(shape < 0)


CDFS = {
    "exponential": lambda x, rate: 1 - mp.exp(-rate * x),
    "weibull": lambda x, shape, scale: 1 - mp.exp(-((x / scale) ** shape)),
    "gamma": lambda x, shape, rate: mp.gammainc(shape, 0, rate * x, regularized=True),
    "lognormal": lambda x, mu, sigma: mp.ncdf(mp.log(x), mu, sigma),
    "normal": mp.ncdf,
    "lindley": lambda x, rate: 1 - (1 + rate * x / (1 + rate)) * mp.exp(-rate * x),
    "generalized-lindley": lambda x, shape, rate: (1 - (1 + rate * x / (1 + rate)) * mp.exp(-rate * x)) ** shape,
    "generalized-exponential": lambda x, shape, rate: (1 - mp.exp(-rate * x)) ** shape,
    "gied": lambda x, shape, scale: 1 - (1 - mp.exp(-scale / x)) ** shape,
    "glfr": lambda x, a, b, shape: (1 - mp.exp(-a * x - b * x * x / 2)) ** shape,
    "marshall-olkin": lambda x, shape, rate: 1 - shape * mp.exp(-rate * x) / (1 - (1 - shape) * mp.exp(-rate * x)),
    "gumbel": lambda x, location, scale: gev(x, location, scale, 0),
    "gev": gev,
    "inverse-weibull": lambda x, shape, scale: mp.exp(-((x / scale) ** -shape)),
    "log-logistic": lambda x, shape, scale: 1 - 1 / (1 + (x / scale) ** shape),
    "burr-xii": lambda x, shape, scale, power: 1 - (1 + (x / scale) ** shape) ** -power,
    "gompertz": lambda x, rate, growth: 1 - mp.exp(-rate / growth * mp.expm1(min(growth * x, 1e4))),
    "birnbaum-saunders": lambda x, shape, scale: mp.ncdf((mp.sqrt(x / scale) - mp.sqrt(scale / x)) / shape),
    "rayleigh": lambda x, scale: 1 - mp.exp(-((x / scale) ** 2) / 2),
}
MEMBERS = {
    "exponential": [(0.5,)],
    "weibull": [(0.6, 2), (12, 3)],
    "gamma": [(0.4, 2), (75, 3)],
    "lognormal": [(1, 0.3), (-2, 1.5)],
    "normal": [(40, 2)],
    "lindley": [(0.02,), (7,)],
    "generalized-lindley": [(0.6, 0.2), (30, 2)],
    "generalized-exponential": [(0.5, 2), (200, 0.7)],
    "gied": [(1.6, 2), (175, 17)],
    "glfr": [(0.5, 2, 0.7), (0, 1, 3), (2, 0, 1.5)],
    "marshall-olkin": [(0.05, 1), (80, 1.7)],
    "gumbel": [(40, 2)],
    "gev": [(40, 2, 0.2), (40, 2, -0.01)],
    "inverse-weibull": [(2.5, 3), (20, 0.1)],
    "log-logistic": [(2.5, 3), (30, 100)],
    "burr-xii": [(0.7, 2, 6), (8, 3, 0.4)],
    "gompertz": [(0.5, 0.001), (0.001, 2)],
    "birnbaum-saunders": [(0.2, 3), (2.5, 10)],
    "rayleigh": [(3,)],
}


def quantile(cdf, p):
    low, high = mp.mpf(-300), mp.mpf(300)
    for _ in range(40):
        middle = (low + high) / 2
        low, high = (middle, high) if cdf(mp.exp(middle)) < p else (low, middle)
    return mp.mpf(float(mp.nstr(mp.exp(low), 5)))


def rows(name, theta):
    def cdf(x):
        return CDFS[name](x, *map(mp.mpf, theta))

    points = [quantile(cdf, p) for p in (mp.mpf(1e-40), 1e-6, 0.3, 0.9, 1 - mp.mpf(1e-9), 1 - mp.mpf(1e-100))]
    with mp.workdps(60):
        mean = mp.quad(lambda t: mp.exp(t) * (1 - cdf(mp.exp(t))), [-80, *map(mp.log, points)])
    for x in points:
        step = x * mp.mpf(1e-60)
        density = (cdf(x + step) - cdf(x - step)) / (2 * step)
        figures = [x, mp.log(density), mp.log(cdf(x)), mp.log(1 - cdf(x)), mean]
        yield ",".join([name, " ".join(map(str, theta)), *(repr(float(figure)) for figure in figures)])


lines = [line for name, members in MEMBERS.items() for theta in members for line in rows(name, theta)]
header = "family,parameters,x,log_density,log_cdf,log_survival,mean"
Path(__file__).with_suffix(".csv").write_text("\n".join([header, *lines, ""]))
