//! One experiment for each kind of dependence, sampling, generated family and flaw.

use super::Experiment;
use super::one_sample::member;
use ssr_notebook::prelude::*;

fn experiment(
    design: &'static str,
    units: usize,
    quantity: Quantity,
    truth: f64,
    simulate: impl Fn(u64) -> Result<Model> + 'static,
) -> Experiment {
    let target = if quantity.is_probability() {
        format!("{quantity} = {truth:.2}")
    } else {
        quantity.to_string()
    };
    Experiment {
        design,
        units,
        target,
        quantity,
        truth,
        is_averaged: false,
        simulate: Box::new(simulate),
    }
}

/// R from two samples under one scheme.
fn two_samples(
    design: &'static str,
    [x, y]: [Distribution; 2],
    units: usize,
    scheme: Scheme,
) -> Result<Experiment> {
    let truth = Interference::new(&x, &y)?.reliability();
    Ok(experiment(
        design,
        units,
        Quantity::reliability(),
        truth,
        move |replicate| {
            StressStrength::new()
                .strength(x.family(), &x.simulate(units, &scheme, 2 * replicate)?)
                .stress(y.family(), &y.simulate(units, &scheme, 2 * replicate + 1)?)
                .model()
        },
    ))
}

/// A quantile from one sample.
fn one_sample(
    design: &'static str,
    life: Distribution,
    units: usize,
    scheme: Scheme,
) -> Result<Experiment> {
    let truth = life.quantile(0.1)?;
    Ok(experiment(
        design,
        units,
        Quantity::b10(),
        truth,
        move |replicate| {
            OneSample::new(life.family(), &life.simulate(units, &scheme, replicate)?).model()
        },
    ))
}

pub fn experiments() -> Result<Vec<Experiment>> {
    let weibulls = [member(Weibull, &[4.0, 2.0])?, member(Weibull, &[3.0, 1.0])?];
    let mut all = Vec::new();
    for (design, copula, pairs) in [
        ("pairs: Gaussian", Copula::Gaussian, 20),
        ("pairs: Clayton", Copula::Clayton, 20),
        ("large: Clayton pairs", Copula::Clayton, 400),
    ] {
        let joint = Interference::dependent(
            &member(Weibull, &[4.0, 1.5])?,
            &weibulls[1],
            copula,
            copula.theta_for(0.4)?,
        )?;
        all.push(experiment(
            design,
            pairs,
            Quantity::reliability(),
            joint.reliability(),
            move |replicate| {
                let (x, y) = joint.simulate(pairs, replicate)?;
                StressStrength::new()
                    .strength(Weibull, &x)
                    .stress(Weibull, &y)
                    .paired(copula)
                    .model()
            },
        ));
    }
    for (design, units, scheme) in [
        ("scheme: upper records", 6, Scheme::upper_records()),
        ("scheme: lower records", 6, Scheme::lower_records()),
        (
            "scheme: lower records with trials",
            100,
            Scheme::lower_records_with_trials(),
        ),
        ("scheme: ranked sets of 3", 12, Scheme::ranked_sets(3)),
        (
            "scheme: first failures in groups of 3",
            15,
            Scheme::progressive_even(10).in_groups_of(3),
        ),
        (
            "scheme: adaptive progressive",
            15,
            Scheme::progressive_even(10).adaptive(1.2),
        ),
        (
            "scheme: progressive hybrid",
            15,
            Scheme::progressive_even(10).stopped_at(2.2),
        ),
        (
            "scheme: right truncation",
            30,
            Scheme::complete().truncated_above(2.6),
        ),
    ] {
        all.push(two_samples(design, weibulls.clone(), units, scheme)?);
    }
    // The first has just enough failures for fewer tests to be simulated, and the second for none to be.
    for units in [130, 480] {
        all.push(two_samples(
            "large: Type-I Weibull",
            weibulls.clone(),
            units,
            Scheme::type_i(2.4),
        )?);
    }
    let [x, y] = weibulls;
    let truth = Interference::new(&x, &y)?.system_reliability(2, 3)?;
    all.push(experiment(
        "scheme: systems",
        8,
        Quantity::system(2, 3),
        truth,
        move |replicate| {
            StressStrength::new()
                .strength(
                    Weibull,
                    &x.simulate(24, &Scheme::complete(), 2 * replicate)?,
                )
                .stress(
                    Weibull,
                    &y.simulate(8, &Scheme::complete(), 2 * replicate + 1)?,
                )
                .model()
        },
    ));

    let generated = Rayleigh.exponentiated().inverted();
    let pair = [
        member(&generated, &[0.8, 4.0])?,
        member(&generated, &[2.0, 2.0])?,
    ];
    all.push(two_samples(
        "generated: inverted exponentiated Rayleigh",
        pair,
        10,
        Scheme::complete(),
    )?);
    let modes = member(Weibull.competing_with(Weibull), &[0.8, 5.0, 5.0, 1.5])?;
    for (design, life, units, scheme) in [
        (
            "generated: exponentiated Weibull",
            member(Weibull.exponentiated(), &[1.5, 1.0, 2.0])?,
            20,
            Scheme::complete(),
        ),
        (
            "components: mixture",
            member(Weibull.mixed_with(Weibull), &[2.0, 1.0, 6.0, 4.0, 0.3])?,
            50,
            Scheme::complete(),
        ),
        (
            "components: masked modes",
            modes.clone(),
            50,
            Scheme::complete(),
        ),
        (
            "components: limited failure",
            member(Weibull.limited(), &[1.5, 1.0, 0.3])?,
            80,
            Scheme::type_i(2.5),
        ),
    ] {
        all.push(one_sample(design, life, units, scheme)?);
    }
    let (early, late) = (member(Weibull, &[0.8, 5.0])?, member(Weibull, &[5.0, 1.5])?);
    all.push(experiment(
        "components: named modes",
        30,
        Quantity::b10(),
        modes.quantile(0.1)?,
        move |replicate| {
            let lives = early
                .draw(30, 2 * replicate)?
                .into_iter()
                .zip(late.draw(30, 2 * replicate + 1)?);
            let (by_early, by_late): (Vec<_>, Vec<_>) =
                lives.partition(|(early, late)| early < late);
            let [by_early, by_late] = [by_early, by_late].map(|own| {
                own.into_iter()
                    .map(|(early, late)| early.min(late))
                    .collect::<Vec<f64>>()
            });
            CompetingModes::new(
                Weibull,
                &[
                    Sample::right_censored(&by_early, &by_late)?,
                    Sample::right_censored(&by_late, &by_early)?,
                ],
            )
            .model()
        },
    ));
    Ok(all)
}
