//! The test of its family that every fit makes before it is shown.
//!
//! It is the Anderson-Darling test, with a p-value by parametric bootstrap. The simulation stops once
//! enough replicates have been as far from their fits as the data are (Besag and Clifford 1991), so a
//! family that suits the data takes only some dozens of refits.

use super::goodness::{GoodnessOfFit, is_as_far};
use crate::data::Sample;
use crate::error::{Advice, Warning, WarningKind, short};
use crate::frequentist::Fit;
use crate::frequentist::intervals::simulated::seed_of;
use crate::model::{Measured, Terms};
use crate::numeric::parallel;
use crate::numeric::random::{Purpose, Stream};
use std::ops::Range;

/// The chance that a fit of the right families warns. It is shared among the samples.
const FALSE_ALARMS: f64 = 0.025;
const ENOUGH_AS_FAR: usize = 15;
/// The most replicates, for a model that is quick to fit and for one that is not.
const MOST_REPLICATES: [usize; 2] = [999, 149];
/// The most rows that are simulated in all. Very large samples get fewer replicates, down to the fewest.
const MOST_WORK: usize = 1_000_000;
const FEWEST_REPLICATES: usize = 9;
/// Where too few replicates are allowed for a small p-value, the data must be this many times as far as any.
const PLAINLY_FARTHER: f64 = 3.0;
/// The place of the Anderson-Darling distance among a sample's three.
const ANDERSON_DARLING: usize = 1;

impl Fit {
    /// Tests each sample's family, with p-values that allow for estimation, censoring and rounding.
    /// Where no test is possible, there is no verdict, and a warning says why. A model of counts, or of your own, has
    /// no such test.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let lives = Weibull.with(&[("shape", 3.0), ("scale", 1.0)])?.simulate(200, &Scheme::complete(), 1)?;
    /// assert_eq!(Weibull.fit(&lives)?.check_family()[0].is_rejected, Some(false));
    /// assert_eq!(LogNormal.fit(&lives)?.warnings()[0].kind, WarningKind::WrongFamily);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn check_family(&self) -> Vec<GoodnessOfFit> {
        let mut results = self.goodness_of_fit();
        let testable: Vec<bool> = self
            .model
            .likelihood()
            .margins()
            .map(|measured| self.can_test(&measured))
            .collect();
        let work: usize = results.iter().map(|result| work_of(&result.sample)).sum();
        let allowed = MOST_REPLICATES[usize::from(!self.is_quick_to_simulate())];
        let most = (MOST_WORK / work.max(1)).clamp(FEWEST_REPLICATES, allowed);
        let level = FALSE_ALARMS / results.len() as f64;
        let can_resolve = level * (most + 1) as f64 > 1.0;

        let observed: Vec<f64> = results
            .iter()
            .map(|result| result.anderson_darling.statistic)
            .collect();
        let margin = if can_resolve { 1.0 } else { PLAINLY_FARTHER };
        let count_as_far = |rows: &[Vec<f64>], side: usize| {
            let distances = rows.iter().map(|row| row[3 * side + ANDERSON_DARLING]);
            distances
                .filter(|distance| is_as_far(margin * distance, observed[side]))
                .count()
        };
        let enough = if can_resolve { ENOUGH_AS_FAR } else { 1 };
        let simulated = self.simulated_distances(most, &|rows| {
            (0..observed.len()).all(|side| !testable[side] || count_as_far(rows, side) >= enough)
        });

        for (side, result) in results.iter_mut().enumerate() {
            let as_far = count_as_far(&simulated, side);
            // The repeats that have a fit may be too few for any p-value to be small.
            let needed = if can_resolve {
                (1.0 / level) as usize
            } else {
                FEWEST_REPLICATES
            };
            let obstacle = if !testable[side] {
                Some("it has enough parameters to fit any such data exactly")
            } else if as_far == 0 && simulated.len() < needed {
                Some("too few simulated repeats of the experiment have a fit")
            } else {
                None
            };
            if let Some(obstacle) = obstacle {
                result.warnings = vec![untested(self, side, obstacle)];
                continue;
            }
            result.set_bootstrap_p(simulated.iter().map(|row| &row[3 * side..]));
            let p_is_small = result
                .anderson_darling
                .bootstrap_p
                .is_some_and(|p| p <= level);
            result.is_rejected = Some(if can_resolve { p_is_small } else { as_far == 0 });
            result.warnings.clear();
        }
        results
    }

    /// Whether a sample says more about its cdf than the parameters that it alone determines can absorb. Two inspections
    /// give the cdf at two points, and a family of two parameters passes through both.
    fn can_test(&self, measured: &Measured) -> bool {
        let likelihood = self.model.likelihood();
        let is_unshared = |&index: &usize| {
            likelihood
                .margins()
                .filter(|user| user.margin.position(index).is_some())
                .count()
                == 1
        };
        let parameters = measured.margin.uses().filter(is_unshared).count();
        let data = measured.sample.data();
        if !data.has_intervals() {
            return data.units > parameters as f64;
        }
        let lowest = if measured.margin.family.allows_negative() {
            f64::NEG_INFINITY
        } else {
            0.0
        };
        let mut points: Vec<f64> = data
            .records()
            .flat_map(|row| [row.lower, row.upper])
            .collect();
        points.retain(|&x| x > lowest && x.is_finite());
        points.sort_by(f64::total_cmp);
        points.dedup();
        // A regression's rows are moved to one setting before the test, and so fall on many more points.
        points.len() > parameters
            || self
                .model
                .terms()
                .iter()
                .any(|term| term.covariates().is_some())
    }

    /// Each sample's three distances, in each repeat of the experiment that has a fit.
    fn simulated_distances(
        &self,
        most: usize,
        is_enough: &dyn Fn(&[Vec<f64>]) -> bool,
    ) -> Vec<Vec<f64>> {
        let mut rows = Vec::new();
        let Ok(repeats) = self.model.likelihood().repeats(&self.free) else {
            return rows;
        };
        let (seed, grids) = (seed_of(&self.model), self.rounding_grids());
        let of_part = |numbers: Range<usize>| {
            let mut terms = Terms::default();
            let distances = |number: usize| {
                let repeat = repeats
                    .run(
                        &mut Stream::new(seed, Purpose::Calibration, &[number as u64, 1]),
                        &mut terms,
                    )
                    .ok()?;
                let mut row = Vec::new();
                self.refitted_distances(repeat, &grids, &mut row)
                    .ok()
                    .map(|()| row)
            };
            numbers.filter_map(distances).collect::<Vec<_>>()
        };
        let mut tried = 0;
        while tried < most && !is_enough(&rows) {
            let end = (tried + (tried / 2).max(most / 30).max(2)).min(most);
            rows.extend(parallel::map_chunks(tried..end, (most / 60).max(1), 0, of_part).concat());
            tried = end;
        }
        rows
    }

    pub(crate) fn family_warnings(&self) -> Vec<Warning> {
        let warning = |(mut result, measured): (GoodnessOfFit, Measured)| {
            let Some(is_rejected) = result.is_rejected else {
                return result.warnings.pop();
            };
            let p = result
                .anderson_darling
                .bootstrap_p
                .filter(|_| is_rejected)?;
            let text = format!(
                "The {} family does not fit {} (Anderson-Darling, p ≤ {}, allowing for \
                 estimation). Bounds that rest on its tails can be far out.",
                measured.margin.family.label(),
                measured.name,
                short((p * 1e3).ceil() / 1e3)
            );
            Some(Warning::new(WarningKind::WrongFamily, text).advise([Advice::CompareFamilies]))
        };
        let results = self.check_family().into_iter();
        results
            .zip(self.model.likelihood().margins())
            .filter_map(warning)
            .collect()
    }
}

fn untested(fit: &Fit, side: usize, obstacle: &str) -> Warning {
    let measured = fit.model.likelihood().margins().nth(side);
    let (family, sample) = measured.map_or(("fitted", "the sample"), |measured| {
        (measured.margin.family.label(), measured.name)
    });
    let text =
        format!("The {family} family cannot be tested against {sample}, because {obstacle}.");
    Warning::new(WarningKind::Untested, text)
}

/// The work of one repeat of a sample, counted in exact rows.
fn work_of(sample: &Sample) -> usize {
    /// Turnbull's estimate takes some dozens of passes over the rows.
    const PER_INTERVAL: usize = 10;
    let data = sample.data();
    if data.is_plain() {
        data.times.len()
    } else {
        PER_INTERVAL * data.records().count()
    }
}
