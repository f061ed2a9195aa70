//! Starting points that lie far apart, and the reason when there is none.

use super::coordinates::{LogPosterior, Placement, values_of_coordinates};
use super::faults;
use crate::bayes::sampler::nuts::Target;
use crate::error::Result;
use crate::formula::BoundModel;
use crate::numeric::random::{Purpose, Stream};

/// How many of a prior's standard deviations a start may lie from its centre.
const REACH: f64 = 2.0;
const MOST_TRIES: usize = 400;

/// The links at which each chain starts. For every parameter the chains take different parts of its
/// prior. A start that the data make absurd is drawn in towards the centre of the priors.
pub(super) fn starts(
    model: &BoundModel,
    uses_data: bool,
    chains: usize,
    seed: u64,
) -> Result<Vec<Vec<f64>>> {
    let placements = vec![Placement::Starting; model.unknowns.len()];
    let mut posterior = LogPosterior::new(model, &placements, uses_data)?;
    let mut stream = Stream::new(seed, Purpose::Starts, &[]);
    let dimension = model.dimension();
    let mut gradient = vec![0.0; dimension];
    let mut height = |posterior: &mut LogPosterior, point: &[f64]| {
        let log = posterior.ln_density(point, &mut gradient);
        (log.is_finite() && gradient.iter().all(|x| x.is_finite())).then_some(log)
    };

    // The centre itself may be impossible, as when a threshold must lie below the data.
    let mut centre = vec![0.0; dimension];
    let mut at_centre = height(&mut posterior, &centre);
    for attempt in 0..MOST_TRIES * 10 {
        if at_centre.is_some() {
            break;
        }
        // Widths run over many powers of ten, since a flat prior says nothing about them.
        let powers = 12.0 * attempt as f64 / (MOST_TRIES * 10) as f64;
        centre.fill_with(|| stream.normal() * 10_f64.powf(powers * stream.uniform().powi(3)));
        at_centre = height(&mut posterior, &centre);
    }
    let Some(at_centre) = at_centre else {
        let mut values = values_of_coordinates(model, &placements)?;
        let values = &values.at(&vec![0.0; dimension])[..dimension];
        return Err(faults::no_start(model, values, uses_data));
    };
    let lowest = at_centre - at_centre.abs() - 100.0 * dimension as f64;

    let first_parts: Vec<usize> = (0..dimension).map(|_| stream.index(chains)).collect();
    let start = |chain: usize| {
        let offset = |first: &usize| {
            let share = (((first + chain) % chains) as f64 + stream.uniform()) / chains as f64;
            REACH * (2.0 * share - 1.0)
        };
        let offsets: Vec<f64> = first_parts.iter().map(offset).collect();
        let drawn_in = (0..MOST_TRIES as i32).map(|tries| -> Vec<f64> {
            let share = 0.7_f64.powi(tries);
            centre
                .iter()
                .zip(&offsets)
                .map(|(at, offset)| at + share * offset)
                .collect()
        });
        let point = { drawn_in }
            .find(|point| height(&mut posterior, point).is_some_and(|log| log > lowest))
            .unwrap_or_else(|| centre.clone());
        posterior.links(model, &point)
    };
    Ok((0..chains).map(start).collect())
}
