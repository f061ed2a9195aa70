//! Starting values for composite families.

use super::{Composite, Form};
use crate::data::{Observations, Rough};
use crate::family::AnyFamily;

/// Several flaws start from the failures below and above each of these quantiles of the failures.
const SPLITS: [f64; 5] = [0.4, 0.2, 0.65, 0.08, 0.88];
/// The standard deviation of the log of an exponential variable, about.
const EXPONENTIAL_LOG_SPREAD: f64 = 1.2;

impl AnyFamily {
    /// Points from which to search, from the rows themselves where a rough reading is not enough.
    pub(crate) fn starts_from(&self, data: &Observations) -> Vec<Vec<f64>> {
        match self.composite().filter(|_| data.failures > 0.0) {
            Some(composite) if !composite.form.has_one_part() => composite.split_starts(data),
            Some(composite) if composite.form == Form::Limited => composite.limited_starts(data),
            _ => self.get().starts(&data.rough()),
        }
    }

    /// One good start for these rows.
    pub(crate) fn start_from(&self, data: &Observations) -> Vec<f64> {
        let direct = self
            .kernels()
            .filter(|_| data.times[0] > 0.0)
            .and_then(|kernels| kernels.direct_fit(data));
        match direct.filter(|found| {
            found.log_likelihood.is_finite() && data.first_failure() < data.last_failure()
        }) {
            Some(found) => found.theta.to_vec(),
            None => self
                .starts_from(data)
                .into_iter()
                .next()
                .unwrap_or_else(|| vec![1.0; self.parameters().len()]),
        }
    }
}

/// A rough reading of x^k.
fn raised(rough: &Rough, k: f64) -> Rough {
    let median = rough.median.powf(k);
    let log_spread = rough.log_spread * k.abs();
    Rough {
        median,
        log_spread,
        spread: median * log_spread,
        mean_life: median / rough.failed_share,
        ..*rough
    }
}

impl Composite {
    pub(super) fn rough_starts(&self, rough: &Rough) -> Vec<Vec<f64>> {
        let of_base = |rough: &Rough, added: &[f64]| -> Vec<Vec<f64>> {
            self.parts[0]
                .get()
                .starts(rough)
                .into_iter()
                .map(|start| [&start, added].concat())
                .collect()
        };
        match self.form {
            Form::Inverted => of_base(
                &raised(
                    &Rough {
                        failed_share: 1.0,
                        ..*rough
                    },
                    -1.0,
                ),
                &[],
            ),
            Form::Powered => {
                let k = (EXPONENTIAL_LOG_SPREAD / rough.log_spread)
                    .min(200.0 / rough.median.ln().abs());
                [of_base(&raised(rough, k), &[k]), of_base(rough, &[1.0])].concat()
            }
            // Such a likelihood often has a peak on each side of zero.
            Form::Transmuted => [0.5, -0.5]
                .iter()
                .flat_map(|&lambda| of_base(rough, &[lambda]))
                .collect(),
            Form::Limited => of_base(rough, &[0.9]),
            Form::Exponentiated | Form::MarshallOlkin => of_base(rough, &[1.0]),
            Form::Mixture | Form::Competing => {
                let of_part = |(number, part): (usize, &AnyFamily)| {
                    let shifted = Rough {
                        median: rough.median * (1.0 + number as f64),
                        ..*rough
                    };
                    part.get()
                        .starts(&shifted)
                        .into_iter()
                        .next()
                        .unwrap_or_default()
                };
                let weight = (self.form == Form::Mixture).then_some(0.5);
                vec![
                    self.parts
                        .iter()
                        .enumerate()
                        .flat_map(of_part)
                        .chain(weight)
                        .collect(),
                ]
            }
        }
    }

    /// From the failures alone, as if few others could fail; and from all rows, as if nearly all could.
    fn limited_starts(&self, data: &Observations) -> Vec<Vec<f64>> {
        let failures =
            Observations::from_rows(data.rows().map(|(x, failed, _)| (x, failed, 0.0)).collect());
        let share = (1.1 * data.failures / data.units).min(0.9);
        [(&failures, share), (data, 0.95)]
            .map(|(rows, fraction)| [self.parts[0].start_from(rows), vec![fraction]].concat())
            .into()
    }

    /// Each flaw takes one range of the failures. For a mode the other rows are censored, and for a population
    /// they are absent.
    fn split_starts(&self, data: &Observations) -> Vec<Vec<f64>> {
        let count = self.parts.len();
        let start = |split: f64, is_reversed: bool| {
            let edge = |number: usize| match number {
                0 => f64::NEG_INFINITY,
                _ if number == count => f64::INFINITY,
                _ => data.failure_quantile(
                    split + (1.0 - split) * (number - 1) as f64 / (count - 1) as f64,
                ),
            };
            let mut start = Vec::new();
            let mut shares = Vec::new();
            for (number, part) in self.parts.iter().enumerate() {
                let number = if is_reversed {
                    count - 1 - number
                } else {
                    number
                };
                let (low, high) = (edge(number), edge(number + 1));
                let row = |(x, failed, censored): (f64, f64, f64)| match (
                    x > low && x <= high,
                    self.form,
                ) {
                    (true, Form::Mixture) if high.is_finite() => (x, failed, 0.0),
                    (true, _) => (x, failed, censored),
                    (false, Form::Mixture) => (x, 0.0, 0.0),
                    (false, _) => (x, 0.0, failed + censored),
                };
                let of_part = Some(Observations::from_rows(data.rows().map(row).collect()))
                    .filter(|rows| rows.failures > 0.0)?;
                start.extend(part.start_from(&of_part));
                shares.push(of_part.units / data.units);
            }
            start.extend((self.form == Form::Mixture).then_some(shares[0]));
            Some(start)
        };
        let are_alike = self.parts.iter().all(|part| *part == self.parts[0]);
        let orders = if are_alike {
            &[false][..]
        } else {
            &[false, true]
        };
        let mut starts: Vec<Vec<f64>> = orders
            .iter()
            .flat_map(|&order| SPLITS.iter().filter_map(move |&split| start(split, order)))
            .collect();
        starts.dedup();
        if starts.is_empty() {
            self.rough_starts(&data.rough())
        } else {
            starts
        }
    }
}
