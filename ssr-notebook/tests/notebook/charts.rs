//! Charts in their two forms.

use super::*;
use serde_json::Value;

fn figure(chart: &Chart) -> Value {
    serde_json::from_str(&chart.to_plotly().to_json()).unwrap()
}

#[track_caller]
fn sound(chart: Chart) {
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
    let drawn = |trace: &Value| trace["y"].as_array().unwrap().iter().any(Value::is_number);
    assert!(
        figure["data"].as_array().unwrap().iter().any(drawn),
        "{chart}"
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
