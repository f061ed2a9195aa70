//! Posteriors that do not integrate to one, and those that only just do.

use crate::bayes::Prior;
use crate::bayes::sampler::density::Density;
use crate::error::{Advice, Result, Warning, WarningKind, ensure};
use crate::family::Domain;
use crate::model::{Axis, Measured, Role, Slot};
use crate::numeric::linalg::Matrix;
use crate::numeric::optimize::{Ending, Optimum, maximize_holding};
use crate::numeric::special::{LN_SQRT_2PI, logistic};

/// The mode of a block whose posterior is not known to be improper, and any warning about a ridge.
pub(crate) fn checked_mode(density: &Density) -> Result<(Optimum, Option<Warning>)> {
    check_improper_priors(density)?;
    let mode = density.mode()?;
    check_spike(density, &mode)?;
    let mut warning = None;
    for ridge in ridges(density) {
        warning = warning.or(follow(density, &mode, &ridge)?);
    }
    ensure!(
        mode.outcome == Ending::Maximum || improper(density).next().is_none(),
        ImproperPosterior,
        advice = [Advice::UseDefaultPriors],
        "the posterior is improper: with 1/θ priors it has no peak for these data. Use proper \
         priors"
    );
    Ok((mode, warning))
}

/// The block's parameters that have the prior 1/θ.
fn improper<'a>(density: &'a Density) -> impl Iterator<Item = usize> + 'a {
    let used = density.space.block.uses.iter().copied();
    used.filter(|&index| density.priors[index] == Prior::reciprocal())
}

/// Each improper prior needs a distinct failure time to tame it, and nothing tames one on a population.
pub(crate) fn check_improper_priors(density: &Density) -> Result<()> {
    let likelihood = density.space.likelihood;
    let is_of_population = |index: usize| {
        matches!(
            likelihood.parameters()[index].role,
            Role::Spread { .. } | Role::OfPopulation
        )
    };
    ensure!(
        !improper(density).any(is_of_population),
        ImproperPosterior,
        advice = [Advice::UseDefaultPriors],
        "the posterior of a hierarchy is improper under 1/θ priors, since the data never rule out \
         that the groups are all alike: use proper priors"
    );

    let distinct = |Measured { data, .. }: &Measured| {
        // Intervals that all hold one value tame the likelihood no better than a single failure.
        let most = if data.surely_failed_by() < data.surely_reached() {
            usize::MAX
        } else {
            1
        };
        data.failed
            .iter()
            .filter(|&&count| count > 0.0)
            .count()
            .min(most)
    };
    let samples: Vec<Measured> = likelihood.margins_of(density.space.block).collect();
    let users = |index: usize| {
        samples
            .iter()
            .filter(|measured| measured.margin.position(index).is_some())
            .count()
    };
    let total: usize = samples.iter().map(distinct).sum();
    for sample in &samples {
        let own = improper(density)
            .filter(|&index| sample.margin.position(index).is_some() && users(index) == 1)
            .count();
        ensure!(
            distinct(sample) >= own && total >= improper(density).count(),
            ImproperPosterior,
            advice = [Advice::UseDefaultPriors],
            "the posterior is improper: {} has {} distinct failure times, too few for 1/θ priors. \
             Use proper priors",
            sample.name,
            distinct(sample)
        );
    }
    Ok(())
}

/// With tied data the likelihood has no bound, and a prior may be too weak to hold it down.
fn check_spike(density: &Density, mode: &Optimum) -> Result<()> {
    let (space, likelihood) = (&density.space, density.space.likelihood);
    let tied = |Measured { data, .. }: &Measured| {
        !data.has_intervals() && data.first_failure() == Some(data.last_time())
    };
    let Some(sample) = likelihood.margins_of(space.block).find(tied) else {
        return Ok(());
    };
    let start = space.locate(&likelihood.starts(space.block)[0]);
    ensure!(
        mode.outcome == Ending::Maximum || mode.point.plus(-1.0, &start).largest() < 15.0,
        ImproperPosterior,
        "the posterior has no peak: every failure in {} is at one value, and the density grows \
         without bound as the distribution narrows to it. Use a prior that rules out a spread \
         near zero, such as a narrow lognormal one",
        sample.name
    );
    Ok(())
}

/// Sets of axes along which the likelihood may stay positive as their parameters go to zero, and
/// whose priors are nearly flat there.
fn ridges(density: &Density) -> Vec<Vec<usize>> {
    let (likelihood, axes) = (density.space.likelihood, &density.space.coordinates);
    let nearly_flat = |&axis: &usize| {
        let log = |u: f64| density.priors[axes[axis].index].log_kernel_of_log(0.0, u);
        matches!(axes[axis].axis, Axis::Log) && log(-30.0) - log(-31.0) < 0.25
    };
    let on_ridge = |index: usize| {
        likelihood.margins().any(|Measured { margin, .. }| {
            let named = |(slot, p): (&Slot, &crate::family::Parameter)| {
                *slot == Slot::Free(index) && margin.family.get().ridge().contains(&p.name())
            };
            margin
                .slots
                .iter()
                .zip(margin.family.parameters())
                .any(named)
        })
    };
    let flat = (0..axes.len()).filter(nearly_flat);
    let bounded = flat.clone().filter(|&axis| {
        likelihood.parameters()[axes[axis].index].parameter.domain() == Domain::NonNegative
    });
    let together: Vec<usize> = flat.filter(|&axis| on_ridge(axes[axis].index)).collect();
    bounded
        .map(|axis| vec![axis])
        .chain((!together.is_empty()).then_some(together))
        .collect()
}

/// The log of the volume that a normal approximation gives a peak.
fn log_volume(factor: &Matrix) -> f64 {
    let gram: Matrix = factor
        .iter()
        .map(|a| factor.iter().map(|b| a.dot(b)).collect())
        .collect();
    gram.eigen()
        .values
        .iter()
        .map(|variance| 0.5 * variance.ln() + LN_SQRT_2PI)
        .sum()
}

/// Measures the posterior far down a ridge, and how fast it falls there.
fn follow(density: &Density, mode: &Optimum, ridge: &[usize]) -> Result<Option<Warning>> {
    let space = &density.space;
    let start = space.locate(&space.likelihood.starts(space.block)[0]);
    let section = |depth: f64| {
        let mut far = start.clone();
        ridge.iter().for_each(|&axis| far[axis] -= depth);
        maximize_holding(&mut |u: &[f64]| density.at(u), &far, ridge[0])
    };
    let (Some(near), Some(far)) = (section(30.0), section(40.0)) else {
        return Ok(None);
    };
    let fall = (near.value - far.value) / 10.0;
    let names: Vec<&str> = ridge
        .iter()
        .map(|&axis| {
            space.likelihood.parameters()[space.coordinates[axis].index]
                .name
                .as_str()
        })
        .collect();
    let motion = format!(
        "{} {}",
        names.join(" and "),
        if names.len() == 1 {
            "goes to zero"
        } else {
            "go to zero together"
        }
    );
    ensure!(
        fall > 1e-5
            || ridge
                .iter()
                .any(|&axis| density.priors[space.coordinates[axis].index] != Prior::reciprocal()),
        ImproperPosterior,
        advice = [Advice::UseDefaultPriors],
        "the posterior is improper: the likelihood stays positive as {motion}, and 1/θ priors \
         have infinite mass there. Use proper priors"
    );
    let beyond = near.value + log_volume(&near.factor) - fall.max(1e-12).ln();
    let share = if mode.outcome == Ending::Maximum {
        logistic(beyond - mode.value - log_volume(&mode.factor))
    } else {
        1.0
    };
    Ok((share > 0.01 && fall < 0.25).then(|| {
        let text = format!(
            "The likelihood stays positive as {motion}, and the nearly flat prior puts roughly \
             {:.0}% of the posterior there. Chains can miss that mass and still look converged. \
             Use a prior with a gamma shape of 1 or more.",
            100.0 * share
        );
        Warning::new(WarningKind::Ridge, text)
    }))
}
