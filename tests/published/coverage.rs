//! A quick, seeded part of the table in `docs/coverage.md`.

#[path = "../../examples/coverage/designs/mod.rs"]
mod designs;

use designs::Experiment;
use ssr_notebook::prelude::*;

fn experiment(design: &str, units: usize, target: &str) -> Result<Experiment> {
    let is_it =
        |own: &Experiment| (own.design, own.units, own.target.as_str()) == (design, units, target);
    Ok(designs::experiments()?
        .into_iter()
        .find(is_it)
        .expect(design))
}

/// The bound must hold neither too seldom nor too often: within three standard errors of 95%.
#[test]
fn the_calibrated_bound_keeps_its_promise_where_the_profile_does_not() -> Result<()> {
    for (design, units, target, replicates) in [
        ("Weibull", 5, "R = 0.999", 3000),
        ("hybrid GIED, shared scale", 5, "R = 0.999", 1200),
        ("Arrhenius regression", 15, "R = 0.999 at 160 °C", 800),
    ] {
        let [calibrated, profile] = experiment(design, units, target)?.of_fits(replicates);
        let margin = 300.0 * (0.95 * 0.05 / replicates as f64).sqrt();
        super::near(calibrated.percent(), 95.0, margin);
        assert!(profile.percent() < 95.0 - 2.0 * margin, "{design}");
    }
    Ok(())
}

#[test]
fn the_default_posterior_holds() -> Result<()> {
    for (design, units, target) in [
        ("Weibull", 10, "R = 0.95"),
        ("normal", 10, "R = 0.95"),
        ("lognormal against Weibull", 10, "R = 0.95"),
        ("GLFR, shared a and b", 10, "R = 0.999"),
        ("one Gompertz", 6, "B1 life"),
        ("three parameters: shifted Weibull", 20, "R = 0.999"),
    ] {
        let [lower, _] = experiment(design, units, target)?.of_posteriors(300);
        assert!(lower.percent() > 90.0, "{design}");
    }
    Ok(())
}

/// One cell of every kind in the table that the tests above leave out. So few replicates catch only a gross fault.
#[test]
fn the_recommended_bound_holds_for_every_kind_of_design() -> Result<()> {
    let (mut kinds, mut failures) = (Vec::new(), Vec::new());
    for experiment in designs::experiments()? {
        let kind = experiment
            .design
            .split([':', ' '])
            .next()
            .unwrap_or_default();
        let replicates = match kind {
            "one" | "scheme" | "generated" | "inspected" | "progressive" | "three" => 200,
            "pairs" | "components" | "large" => 60,
            "part" => 30,
            _ => continue,
        };
        if !kinds.contains(&kind) {
            kinds.push(kind);
            let [recommended, _] = experiment.of_fits(replicates);
            let margin = 300.0 * (0.95 * 0.05 / recommended.answered as f64).sqrt();
            if recommended.answered < replicates as usize / 2
                || recommended.percent() < 95.0 - margin
            {
                failures.push((experiment.design, recommended.held, recommended.answered));
            }
        }
    }
    assert!(
        kinds.len() == 10 && failures.is_empty(),
        "{kinds:?}: {failures:?}"
    );
    Ok(())
}

#[test]
fn the_bound_for_four_batches_of_five_holds() -> Result<()> {
    let [recommended, _] =
        experiment("batches: 4 lognormal, spread 0.6", 20, "B10 life")?.of_fits(600);
    assert!(
        recommended.answered > 590 && recommended.percent() >= 92.0,
        "{}",
        recommended.percent()
    );
    Ok(())
}

#[test]
fn the_average_over_families_repairs_a_wrong_family() -> Result<()> {
    let [averaged, _] = experiment("wrong family: the model average", 30, "R = 0.999")?.of_fits(60);
    assert!(averaged.percent() > 85.0, "{}", averaged.percent());
    Ok(())
}
