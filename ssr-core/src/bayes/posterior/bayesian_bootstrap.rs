//! The posterior of R with no family at all.

use super::draws::Draws;
use crate::data::{Sample, units};
use crate::error::{Result, Warning, WarningKind, ensure, limits};
use crate::model::{Quantity, Scale};
use crate::numeric::parallel;
use crate::numeric::random::{Purpose, Stream, UnitGamma};

/// Rubin's (1981) Bayesian bootstrap of R. Each draw gives the values of each sample flat Dirichlet weights, and adds up
/// the weights of the pairs in which the strength is larger. A tie counts as half, so the mean is the Mann-Whitney estimate.
///
/// ```
/// # use ssr_core::*;
/// // R is the weight of the strength 4, which is uniform.
/// let draws = bayesian_bootstrap(&sample![2, 4]?, &sample![3]?, 20_000, 1)?;
/// assert!((draws.quantile(0.9)? - 0.9).abs() < 0.01);
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// If a sample is censored, the two are in different units, or the number of draws is outside its limits.
pub fn bayesian_bootstrap(
    strength: &Sample,
    stress: &Sample,
    draws: usize,
    seed: u64,
) -> Result<Draws> {
    units::check_comparable(strength, stress)?;
    limits::check("the number of draws", draws, 10, limits::DRAWS)?;
    ensure!(
        strength.is_complete() && stress.is_complete(),
        NotApplicable,
        "the Bayesian bootstrap needs complete samples, since censoring hides which of a pair is larger: fit a family"
    );
    // The distinct values in rising order, each with the gamma distribution of its weight in each sample that has it.
    let rows = |sample: &Sample, side: usize| {
        Vec::from_iter(
            sample
                .data()
                .rows()
                .map(|(x, count, _)| (x, side, UnitGamma::new(count))),
        )
    };
    let mut pooled = [rows(strength, 0), rows(stress, 1)].concat();
    pooled.sort_by(|a, b| a.0.total_cmp(&b.0));
    let draw = |number: usize| {
        let mut stream = Stream::new(seed, Purpose::BayesianBootstrap, &[number as u64]);
        let (mut totals, mut wins) = ([0.0; 2], 0.0);
        for tied in pooled.chunk_by(|a, b| a.0 == b.0) {
            let mut weights = [0.0; 2];
            tied.iter()
                .for_each(|(_, side, weight)| weights[*side] = weight.draw(&mut stream));
            wins += weights[0] * (totals[1] + 0.5 * weights[1]);
            totals = [totals[0] + weights[0], totals[1] + weights[1]];
        }
        (wins / (totals[0] * totals[1])).min(1.0)
    };
    let values = parallel::map_chunks(0..draws, 500, 0, |numbers| {
        numbers.map(draw).collect::<Vec<f64>>()
    })
    .concat();
    let are_apart = strength.range().0 > stress.range().1 || stress.range().0 > strength.range().1;
    let text = "The samples do not overlap, and the Bayesian bootstrap allows only values that were seen, so it shows no \
                uncertainty at all. Fit a family.";
    let warnings = Vec::from_iter(are_apart.then(|| Warning::new(WarningKind::Optimistic, text)));
    Ok(Draws::new(&Quantity::reliability(), Scale::Logit, draws, values).inheriting(&warnings))
}
