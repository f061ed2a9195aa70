"""The draws of a written model, in the real ArviZ."""

import arviz
import matplotlib
import pytest

matplotlib.use("Agg")

CELL = """let table = Columns::new()
    .labels("lot", &["A", "A", "B", "B", "C", "C"])
    .numbers("hours", &[2, 3, 5, 4, 9, 7])
    .numbers("n", &[1, 3, 1, 1, 2, 1]);
let posterior = BayesModel::new("
    hours ~ Exponential(rate[lot]) | censored(hours == 9), count(n)
    rate[lot] ~ Gamma(3, b)
    b ~ Gamma(4, 0.3)
")?.data(&table)?.posterior(&Mcmc::new())?;
posterior.save_draws(r"PATH")?;
println!("{} {}", posterior.predictive_score()?.elpd_loo, posterior.diagnostics()[0].ess_bulk.unwrap());"""


def test_arviz_gets_the_same_score_and_draws_its_plots(kernel, tmp_path):
    path = tmp_path / "draws.json"
    score, size = map(float, kernel.run(CELL.replace("PATH", str(path))).text.split())
    data = arviz.from_json(path)
    assert data.posterior["rate"].sel(rate_dim="B").shape == (4, 2500)
    loo = arviz.loo(data, pointwise=True, reff=1.0)
    assert loo.n_data_points == 9 and loo.elpd_loo == pytest.approx(score, abs=1e-6)
    assert float(arviz.ess(data)["b"]) == pytest.approx(size, rel=1e-6)
    assert data.sample_stats["diverging"].dtype == bool and min(arviz.bfmi(data)) > 0.5
    for axes in [
        arviz.plot_energy(data),
        arviz.plot_forest(data)[0],
        arviz.plot_khat(loo),
        arviz.plot_pair(data, divergences=True)[0, 0],
        arviz.plot_trace(data)[0, 0],
    ]:
        assert axes.has_data()
