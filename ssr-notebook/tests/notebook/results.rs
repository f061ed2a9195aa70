//! What the tables and charts of the wider models say.

use super::*;

fn text(shown: &dyn Show) -> String {
    shown.report().to_string()
}

/// The chart has labelled axes and something drawn, and names these things.
#[track_caller]
fn drawn(chart: &Chart, words: &[&str]) {
    let svg = chart.to_svg();
    assert!(
        !svg.contains("NaN") && (svg.contains("<path") || svg.contains("<polyline")),
        "{chart}"
    );
    for word in words {
        assert!(svg.contains(word), "{chart} lacks {word}");
    }
}

#[test]
fn a_fit_leads_with_the_calibrated_bound_or_says_why_not() -> Result<()> {
    let (x, y) = (
        sample![480, 495, 502, 510, 523]?,
        sample![400, 431, 445, 452, 485]?,
    );
    let fit = StressStrength::new()
        .strength(Normal, &x)
        .stress(Normal, &y)
        .fit()?;
    let table = fit.table();
    let interval = fit.interval(Interval::Calibrated, 0.95)?;
    assert!((table.rows()[0][3].number().unwrap() - interval.lower).abs() < 1e-6);
    assert_eq!(table.rows()[0][5].to_string(), interval.method);
    let bound = fit.lower_bound(Interval::Calibrated, 0.95)?;
    assert!(
        table.notes()[0].starts_with(&format!("With 95% confidence, R is at least {bound:.4}"))
    );

    let jute = datasets::jute_fibres();
    let slow = StressStrength::new()
        .strength(Glfr, &jute.samples()[0])
        .stress(Glfr, &jute.samples()[1]);
    let table = text(&slow.share("a").share("b").fit());
    assert!(table.contains("posterior, default priors") && table.contains("With 95% confidence"));
    Ok(())
}

#[test]
fn a_moment_that_does_not_exist_is_not_a_number() -> Result<()> {
    let posterior = OneSample::new(LogNormal, &sample![12, 30, 45, 110, 400]?)
        .posterior(&Priors::new(), &Mcmc::new())?;
    let life = posterior.draws_of(&Quantity::mean_life())?;
    assert_eq!(life.table().rows()[0][1].to_string(), "does not exist");
    drawn(&life.plot(), &["median"]);
    Ok(())
}

#[test]
fn every_chart_takes_intervals_truncation_and_a_known_side() -> Result<()> {
    let binned = datasets::alloy_strengths().only_sample()?;
    let survivors = sample![2.1, 2.3, 2.4, 2.6, 2.9, 3.3]?.truncated_below(2.0)?;
    drawn(&binned.plot(), &["Turnbull"]);
    drawn(&binned.plot_units(), &["failed within"]);
    let load = Normal.with(&[("mean", 80.0), ("sd", 2.0)])?;
    let models = [
        StressStrength::new()
            .strength(Weibull, &binned)
            .known_stress(&load),
        StressStrength::new()
            .strength(Weibull, &survivors)
            .fixed_stress(2.0),
        StressStrength::new()
            .stress(Gumbel, &binned)
            .fixed_strength(87.0),
        StressStrength::new()
            .known_strength(&load)
            .stress(Normal, &binned),
    ];
    for (model, role) in models
        .iter()
        .zip(["strength", "strength", "stress", "stress"])
    {
        let fit = model.fit()?;
        let posterior = model.posterior(&Priors::new(), &Mcmc::new().draws(200))?;
        let check = posterior.predictive_check(1)?;
        for chart in [
            fit.plot(),
            fit.plot_density(),
            fit.plot_cdf(),
            fit.plot_pp(),
            fit.plot_qq(),
            fit.plot_weibull(),
            check.plot(),
        ] {
            drawn(&chart, &[role]);
        }
        drawn(&fit.plot_roc(), &["area"]);
        drawn(&fit.plot_loads(1000)?, &["number of loads"]);
        drawn(&posterior.plot_loads(10)?, &["credible"]);
        for shown in [
            text(&fit),
            text(&posterior),
            text(&fit.bootstrap(&Bootstrap::new(50))),
        ] {
            assert!(
                shown.contains(&format!("Data: {role}")) && !shown.contains("NaN"),
                "{shown}"
            );
        }
    }
    Ok(())
}

#[test]
fn a_beta_update_shows_its_closed_form() -> Result<()> {
    let update = PassFail::new(10, 0).posterior(&Prior::beta(1.0, 1.0))?;
    let row = update.table().rows()[0].clone();
    assert_eq!(row[1].number(), Some(11.0 / 12.0));
    assert!((row[6].number().unwrap() - 0.05_f64.powf(1.0 / 11.0)).abs() < 1e-9);
    drawn(&update.plot(), &["prior", "likelihood", "posterior"]);
    let system = System::new()
        .add("valve", &update)
        .add("pipe", 0.5)
        .series(1)?;
    assert!((system.table().rows()[0][1].number().unwrap() - 11.0 / 24.0).abs() < 2e-3);
    drawn(&system.plot(), &["valve", "system"]);
    Ok(())
}

#[test]
fn regressions_and_hierarchies_have_their_charts() -> Result<()> {
    let fit = Regression::new(Weibull, &datasets::motor_insulation().specimens()?)
        .arrhenius("temp")
        .fit()?;
    drawn(&fit.plot(), &["temp", "life (hours)", "censored"]);
    drawn(&fit.plot_levels()?, &["170"]);
    drawn(&fit.plot_residuals()?, &["normal score"]);
    assert!(text(&fit.at(&[("temp", 130)])).contains("Warning"));
    assert!(!text(&fit.at(&[("temp", 180)])).contains("Warning"));
    let pooled = datasets::pumps().posterior(&Priors::new(), &Mcmc::new())?;
    drawn(&pooled.plot(), &["pump 10", "a new group", "alone"]);
    assert_eq!(pooled.report().tables()[1].rows().len(), 11);
    Ok(())
}

#[test]
fn digits_line_up_in_a_column_and_in_an_interval() {
    let table = Table::new("", &["x", "range"])
        .row(row![0.5, (0.65, 0.8512)])
        .row(row![0.123, (1e-9, 2.0)]);
    let shown = table.to_markdown();
    assert!(
        shown.contains("| 0.500 | (0.6500, 0.8512) |") && shown.contains("| 0.123 | (1e-9, 2) |"),
        "{shown}"
    );
}

#[test]
fn a_study_names_its_settings() -> Result<()> {
    let rate = |rate| Exponential.with(&[("rate", rate)]);
    let results = Study::new()
        .truth(&rate(1.0)?, &rate(1.0)?)
        .truth(&rate(1.0)?, &rate(3.0)?)
        .sizes(&[5, 10])
        .replicates(20)
        .run()?;
    drawn(&results.plot(), &["R = 0.75, n = 10"]);
    refused(
        Reanalysis::new("").study(&results, Figure::Mse, &[0.1]),
        &["4 rows"],
    );
    Ok(())
}

#[test]
fn an_answer_is_checked_and_a_slip_is_named() -> Result<()> {
    // Of 99 sound welds in 100, 5% raise the alarm, and of the cracked one, 90%.
    let answer = 0.009 / (0.009 + 0.0495);
    assert!(check_answer("1.1", answer)?.starts_with("Right"));
    assert!(check_answer("1.1", 100.0 * answer)?.contains("percentage"));
    assert!(check_answer("1.1", f64::NAN)?.contains(&hint("1.1")?));
    assert!(check_answer("1.1", "?")?.starts_with("Put your number"));
    refused(check_answer("99.1", 1), &["99.1"]);
    Ok(())
}
