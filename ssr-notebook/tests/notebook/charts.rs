//! Charts in their two forms.

use super::*;
use serde_json::Value;

fn figure(chart: &Chart) -> Value {
    serde_json::from_str(&chart.to_plotly().to_json()).unwrap()
}

fn points(trace: &Value) -> Vec<(f64, f64)> {
    let [xs, ys] = ["x", "y"].map(|axis| trace[axis].as_array().unwrap().iter().map(Value::as_f64));
    xs.zip(ys).filter_map(|(x, y)| x.zip(y)).collect()
}

/// Asserts that the trace of this name follows a function, to a share of its greatest height.
#[track_caller]
fn draws(chart: &Chart, name: &str, tolerance: f64, f: impl Fn(f64) -> f64) {
    let figure = figure(chart);
    let traces = figure["data"].as_array().unwrap();
    let points = points(
        traces
            .iter()
            .find(|trace| trace["name"] == name)
            .expect(name),
    );
    let height = points
        .iter()
        .map(|point| f(point.0).abs())
        .fold(0.0, f64::max);
    assert!(points.len() >= 4);
    for (x, y) in points {
        assert!(
            (y - f(x)).abs() <= tolerance * height,
            "{name} is {y} at {x}, not {}",
            f(x)
        );
    }
}

/// For exponential samples with totals of 20 and 5 in five values each, everything has a formula.
#[test]
fn the_main_charts_draw_the_right_values() -> Result<()> {
    let (x, y) = (sample![1, 2, 4, 6, 7]?, sample![0.2, 0.5, 0.8, 1.5, 2]?);
    let model = StressStrength::new()
        .strength(Exponential, &x)
        .stress(Exponential, &y);
    let fit = model.fit()?;
    draws(&fit.plot(), "strength", 1e-3, |x| 0.25 * (-0.25 * x).exp());
    draws(&fit.plot(), "stress", 1e-3, |x| (-x).exp());
    draws(&fit.plot_cdf(), "fit, stress", 1e-3, |x| 1.0 - (-x).exp());
    draws(
        &Exponential.fit(&x)?.band(Curve::Survival, 0.9)?.plot(),
        "estimate",
        1e-3,
        |x| (-0.25 * x).exp(),
    );

    // With Gamma(1, 1) priors the rates are Gamma(6, 21) and Gamma(6, 6), and 1/B(6, 6) is 2772.
    let of_r = |r: f64| {
        2772.0 * (126.0 * r * (1.0 - r)).powi(5) * 126.0 / (6.0 * r + 21.0 * (1.0 - r)).powi(12)
    };
    let priors = Priors::gamma(1.0, 1.0);
    draws(
        &model.exact_posterior(&priors)?.plot(),
        "posterior",
        2e-3,
        of_r,
    );
    let posterior = model.posterior(&priors, &Mcmc::new().draws(20_000))?;
    draws(&posterior.plot(), "posterior", 0.04, of_r);
    draws(&posterior.plot(), "prior", 1e-3, |_| 1.0);
    draws(
        &posterior.predict()?.plot(),
        "predictive density",
        0.01,
        |x| 6.0 / 21.0 * (1.0 + x / 21.0).powi(-7),
    );

    let fibres =
        Specimens::from_samples("length", &[(10, &sample![4, 9]?), (40, &sample![2, 4.5]?)])?;
    let trend = Regression::new(LogNormal, &fibres).log("length").fit()?;
    draws(&trend.plot(), "median", 1e-3, |length| {
        6.0 * (10.0 / length).sqrt()
    });
    let leaks = Outcomes::counts(&[(1, 10.0), (4, 20.0), (4, 10.0), (4, 5.0)])?
        .covariate("bar", &[0, 1, 2, 3])?;
    draws(
        &Regression::poisson(&leaks).linear("bar").fit()?.plot(),
        "fitted",
        1e-3,
        |bar| 0.1 * bar.exp2(),
    );
    Ok(())
}

#[track_caller]
pub fn sound(chart: Chart) {
    let (bundle, figure) = (chart.report().to_mime_bundle(), figure(&chart));
    let kinds: Vec<&str> = bundle.iter().map(|form| form.0).collect();
    assert_eq!(
        kinds,
        [
            "application/vnd.plotly.v1+json",
            "image/svg+xml",
            "text/plain"
        ]
    );
    assert!(
        bundle.iter().map(|form| form.1.len()).sum::<usize>() < 200_000,
        "{chart}"
    );
    assert!(
        !bundle[1].1.contains("NaN") && !bundle[1].1.contains("inf "),
        "{chart}"
    );
    // Every trace draws something, and a line has at least two points.
    let traces = figure["data"].as_array().unwrap();
    let is_drawn =
        |trace: &Value| points(trace).len() >= if trace["mode"] == "lines" { 2 } else { 1 };
    assert!(
        !traces.is_empty() && traces.iter().all(is_drawn),
        "{chart}: {figure}"
    );
    assert!(
        ["xaxis", "yaxis"]
            .iter()
            .any(|axis| figure["layout"][axis]["title"]["text"]
                .as_str()
                .is_some_and(|title| !title.is_empty())),
        "{chart}"
    );
}

#[test]
fn every_family_has_every_chart_of_a_fit() -> Result<()> {
    let jute = datasets::jute_fibres();
    for family in families() {
        // On the jute data, Burr XII's likelihood rises towards its Weibull limit, so it gets data of its own.
        let own = BurrXii.with(&[("shape", 4.0), ("scale", 300.0), ("power", 0.7)])?;
        let (x, y) = match family.name() {
            "burr-xii" => (
                own.simulate(100, &Scheme::progressive_even(80), 1)?,
                own.simulate(100, &Scheme::complete(), 2)?,
            ),
            _ => (
                jute.samples()[0].censor(&Scheme::progressive_even(22))?,
                jute.samples()[1].clone(),
            ),
        };
        let fit = StressStrength::new()
            .strength(&family, &x)
            .stress(&family, &y)
            .fit()?;
        let (both, names) = (fit.interference()?, fit.model().free_parameters());
        [
            fit.plot(),
            fit.plot_density(),
            fit.plot_cdf(),
            fit.plot_hazard(),
            fit.plot_pp(),
            fit.plot_qq(),
            fit.plot_weibull(),
            fit.plot_roc(),
            fit.plot_profile(names[0])?,
            both.plot_system(4)?,
            both.plot_strength_factor()?,
            fit.distributions().plot_hazard(),
            fit.band(Curve::Survival, 0.9)?.plot(),
            x.plot(),
            x.plot_units(),
        ]
        .into_iter()
        .for_each(sound);
    }
    sound(carbon().fit()?.plot_contours("scale", "stress.shape")?);
    Ok(())
}

#[test]
fn charts_stay_small_however_many_draws_there_are() -> Result<()> {
    let posterior = carbon().posterior(&Priors::new(), &Mcmc::new().chains(8).draws(10_000))?;
    [
        posterior.plot(),
        posterior.plot_trace(),
        posterior.plot_ranks(),
        posterior.plot_autocorrelation(),
        posterior.plot_pairs(),
        posterior.plot_parameters(),
        carbon().fit()?.bootstrap(&Bootstrap::new(20_000))?.plot(),
        small_study().run()?.plot(),
    ]
    .into_iter()
    .for_each(sound);
    let large = Weibull.fit(&Weibull.with(&[("shape", 2.0), ("scale", 1.0)])?.simulate(
        100_000,
        &Scheme::progressive_even(50_000),
        1,
    )?)?;
    [large.plot(), large.plot_qq(), large.plot_weibull()]
        .into_iter()
        .for_each(sound);
    Ok(())
}

#[test]
fn weibull_paper_has_a_scale_when_few_units_have_failed() -> Result<()> {
    // The 28 failures among 4,156 circuits run from 0.024% to 0.67%.
    let fit = Weibull.fit(&datasets::circuits().only_sample()?)?;
    let ticks = figure(&fit.plot_weibull())["layout"]["yaxis"]["ticktext"].clone();
    let ticks = ticks.as_array().unwrap();
    assert!(
        ticks.len() <= 12
            && ["0.05%", "0.1%", "0.2%", "0.5%"]
                .iter()
                .all(|tick| ticks.contains(&(*tick).into())),
        "{ticks:?}"
    );
    Ok(())
}

#[test]
fn the_density_of_a_derived_probability_is_drawn_between_0_and_1() -> Result<()> {
    let even: Vec<f64> = (1..1000).map(|i| f64::from(i) / 1000.0).collect();
    let chance = Chains::new("a", &[even])?.derive("chance", |p| p["a"].sqrt())?;
    let figure = figure(&chance.plot());
    let curve = figure["data"].as_array().unwrap().last().unwrap();
    let is_probability = |x: &serde_json::Value| (0.0..=1.0).contains(&x.as_f64().unwrap());
    assert!(curve["x"].as_array().unwrap().iter().all(is_probability));
    Ok(())
}

#[test]
fn a_curve_is_the_function_and_its_axes_carry_the_unit() -> Result<()> {
    let figure = figure(
        &Exponential
            .fit(&datasets::bank_waiting_times().sample("A")?)?
            .plot(),
    );
    assert_eq!(
        figure["layout"]["xaxis"]["title"]["text"],
        "waiting time (minutes)"
    );
    let [xs, ys] = ["x", "y"].map(|axis| {
        figure["data"][1][axis]
            .as_array()
            .unwrap()
            .iter()
            .map(|x| x.as_f64().unwrap())
    });
    assert!(
        xs.len() > 100
            && xs
                .zip(ys)
                .all(|(x, y)| (y * 9.877 / (-x / 9.877).exp() - 1.0).abs() < 1e-3)
    );
    Ok(())
}

#[test]
fn a_slider_carries_every_position() -> Result<()> {
    let draw = |rate| Ok(Exponential.with(&[("rate", rate)])?.plot());
    let figure = figure(&slider("rate", &[1.0, 2.0, 3.0], draw)?);
    assert_eq!(
        figure["layout"]["sliders"][0]["steps"][2]["args"][0]["visible"],
        serde_json::json!([false, false, true])
    );
    refused(slider("rate", &[1.0, -2.0], draw), &["\"rate\" is -2"]);
    Ok(())
}
