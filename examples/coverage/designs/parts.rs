//! Parts whose survival is a condition on several inputs, of which some are measured.

use super::Experiment;
use super::one_sample::member;
use ssr_notebook::prelude::*;

/// The values in the sample of each measured input.
const UNITS: usize = 10;

/// `design` lacks the measured inputs, which are given with their true distributions. The first is tested under `scheme`.
fn part(
    name: &'static str,
    design: Design,
    measured: Vec<(&'static str, Distribution)>,
    scheme: Scheme,
) -> Result<Experiment> {
    let known = measured
        .iter()
        .fold(design.clone(), |design, (input, truth)| {
            design.known_distribution(input, truth)
        });
    let truth = known.fit()?;
    Ok(Experiment {
        design: name,
        units: UNITS,
        target: format!("1 - R = {:.0e}", truth.failure_probability()),
        quantity: Quantity::reliability(),
        truth: truth.reliability(),
        is_averaged: false,
        simulate: Box::new(move |replicate| {
            let (mut design, mut scheme) = (design.clone(), scheme.clone());
            for (seed, (input, truth)) in (replicate * measured.len() as u64..).zip(&measured) {
                design = design.measured(
                    input,
                    truth.family(),
                    &truth.simulate(UNITS, &scheme, seed)?,
                );
                scheme = Scheme::complete();
            }
            design.model()
        }),
    })
}

pub fn experiments() -> Result<Vec<Experiment>> {
    let strength = member(Weibull, &[18.0, 520.0])?;
    let load = member(LogNormal, &[3.4, 0.125])?;
    let rod = Design::new("strength > Kt * 4000 * load / (pi * d^2)")?
        .known("Kt", "Uniform(1.1, 1.3)")
        .known("d", "Normal(14, 0.1)");
    let beam = Design::new("strength * section > dead + wind")?
        .known("section", "LogNormal(mean = 1, sd = 0.05)");
    let beam_inputs = vec![
        ("strength", member(LogNormal, &[5.7, 0.08])?),
        ("dead", member(Normal, &[100.0, 10.0])?),
        ("wind", member(Gumbel, &[60.0, 15.0])?),
    ];
    let fit = Design::new("bore - shaft > 0.02 and bore - shaft < 0.2")?;
    let fit_inputs = vec![
        ("bore", member(Normal, &[20.1, 0.02])?),
        ("shaft", member(Normal, &[20.0, 0.02])?),
    ];
    let stopped = Scheme::type_i(strength.quantile(0.8)?);
    let rod_inputs = vec![("strength", strength), ("load", load)];
    Ok(vec![
        part(
            "part: a rod, two inputs of four measured",
            rod.clone(),
            rod_inputs.clone(),
            Scheme::complete(),
        )?,
        part(
            "part: a beam, three inputs of four measured",
            beam,
            beam_inputs,
            Scheme::complete(),
        )?,
        part(
            "part: a clearance with two limits",
            fit,
            fit_inputs,
            Scheme::complete(),
        )?,
        part(
            "part: the rod, with Type-I strengths",
            rod,
            rod_inputs,
            stopped,
        )?,
    ])
}
