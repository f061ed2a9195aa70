"""Prints ArviZ's diagnostics and scores for the inputs that core/diagnostics.rs builds."""

import arviz as az
import numpy as np


def noise(count):
    """Logistic noise from a linear congruential generator, which any language can repeat."""
    state, values = 12345, []
    for _ in range(count):
        state = state * 48271 % 2147483647
        values.append(np.log(state / (2147483647 - state)))
    return np.array(values)


for memory, shift in [(0.0, 0.0), (0.9, 0.0), (0.5, 1.0), (-0.4, 0.0)]:
    chains = noise(4 * 500).reshape(4, 500)
    for i in range(1, 500):
        chains[:, i] += memory * chains[:, i - 1]
    chains += shift * np.arange(4)[:, None]
    print(memory, shift, az.rhat(chains), az.ess(chains), az.ess(chains, method="tail"), az.mcse(chains))

values = np.array([-1.2, -0.3, 0.1, 0.4, 0.9, 1.5, 6.0])
logs = -0.5 * (values - 0.25 * noise(2000)[:, None]) ** 2
data = az.from_dict(posterior={"mean": noise(2000)[None]}, log_likelihood={"y": logs[None]})
loo, waic = az.loo(data, pointwise=True, reff=1.0), az.waic(data)
print(loo.elpd_loo, loo.se, loo.p_loo, float(loo.pareto_k.max()), waic.elpd_waic, waic.se, waic.p_waic)
