//! Experiments on one complete sample: its quantiles, and R against a known stress.

use super::Experiment;
use ssr_notebook::prelude::*;

pub(super) fn member(family: impl Into<AnyFamily>, theta: &[f64]) -> Result<Distribution> {
    let family = family.into();
    family.with(
        &family
            .parameters()
            .iter()
            .map(Parameter::name)
            .zip(theta.iter().copied())
            .collect::<Vec<_>>(),
    )
}

fn quantile(
    design: &'static str,
    truth: &Distribution,
    units: usize,
    share: f64,
) -> Result<Experiment> {
    let (life, quantity) = (truth.clone(), Quantity::life(share));
    let simulate = move |replicate: u64| {
        OneSample::new(
            life.family(),
            &life.simulate(units, &Scheme::complete(), 1000 * replicate + units as u64)?,
        )
        .model()
    };
    Ok(Experiment {
        design,
        units,
        target: quantity.to_string(),
        quantity,
        truth: truth.quantile(share)?,
        is_averaged: false,
        simulate: Box::new(simulate),
    })
}

/// A strength, fitted as `family`, against the known normal stress that gives this R.
fn against_known(
    design: &'static str,
    strength: &Distribution,
    family: AnyFamily,
    units: usize,
    reliability: f64,
) -> Result<Experiment> {
    let sd = 0.1 * (strength.quantile(0.9)? - strength.quantile(0.1)?);
    let mut mean = strength.quantile(1.0 - reliability)?;
    for halvings in 0..50 {
        let found = Interference::new(strength, &member(Normal, &[mean, sd])?)?.reliability();
        mean += (found - reliability).signum() * 2.0 * sd * 0.5_f64.powi(halvings / 2);
    }
    let (strength, stress) = (strength.clone(), member(Normal, &[mean, sd])?);
    let simulate = move |replicate: u64| {
        let x = strength.simulate(units, &Scheme::complete(), 1000 * replicate + units as u64)?;
        StressStrength::new()
            .strength(&family, &x)
            .known_stress(&stress)
            .model()
    };
    let (target, quantity) = (format!("R = {reliability}"), Quantity::reliability());
    Ok(Experiment {
        design,
        units,
        target,
        quantity,
        truth: reliability,
        is_averaged: false,
        simulate: Box::new(simulate),
    })
}

pub fn experiments() -> Result<Vec<Experiment>> {
    let mut all = Vec::new();
    for (design, truth) in [
        ("one Weibull", member(Weibull, &[2.5, 1.0])?),
        ("one lognormal", member(LogNormal, &[0.0, 0.5])?),
        ("one gamma", member(Gamma, &[4.0, 1.0])?),
        ("one GIED", member(Gied, &[10.0, 1.0])?),
        (
            "one generalized Lindley",
            member(GeneralizedLindley, &[3.0, 1.0])?,
        ),
        ("one Marshall-Olkin", member(MarshallOlkin, &[20.0, 1.0])?),
        ("one Gompertz", member(Gompertz, &[0.1, 1.0])?),
        ("one GLFR", member(Glfr, &[1.0, 2.0, 3.0])?),
    ] {
        for units in [6, 10] {
            all.extend([
                quantile(design, &truth, units, 0.01)?,
                quantile(design, &truth, units, 0.1)?,
            ]);
        }
    }
    for (design, truth) in [
        (
            "three parameters: shifted Weibull",
            member(Weibull.shifted(), &[2.5, 1.0, 1.0])?,
        ),
        (
            "three parameters: shifted lognormal",
            member(LogNormal.shifted(), &[0.0, 0.4, 1.0])?,
        ),
        (
            "three parameters: shifted gamma",
            member(Gamma.shifted(), &[4.0, 1.0, 2.0])?,
        ),
        ("three parameters: GEV", member(Gev, &[10.0, 1.0, -0.1])?),
        (
            "three parameters: Burr XII",
            member(BurrXii, &[6.0, 2.0, 1.0])?,
        ),
    ] {
        for reliability in [0.95, 0.999] {
            all.push(against_known(
                design,
                &truth,
                truth.family().clone(),
                20,
                reliability,
            )?);
        }
    }
    let weibull = member(Weibull, &[8.0, 2.0])?;
    for units in [30, 100] {
        let wrong = |design| against_known(design, &weibull, LogNormal.into(), units, 0.999);
        all.push(wrong("wrong family: Weibull as lognormal")?);
        all.push(Experiment {
            is_averaged: true,
            ..wrong("wrong family: the model average")?
        });
    }
    Ok(all)
}
