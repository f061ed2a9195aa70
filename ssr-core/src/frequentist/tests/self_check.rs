//! The test of its family that every fit makes before it is shown.
//!
//! It is the Anderson-Darling test, with a p-value by parametric bootstrap. The simulation stops once
//! enough replicates have been as far from their fits as the data are (Besag and Clifford 1991), so a
//! family that suits the data takes only some dozens of refits.

use super::goodness::GoodnessOfFit;
use crate::error::{Warning, WarningKind, short};
use crate::frequentist::Fit;
use crate::frequentist::intervals::simulated::seed_of;
use crate::model::Terms;
use crate::numeric::parallel;
use crate::numeric::random::{Purpose, Stream};
use std::ops::Range;

/// The chance that a fit of the right families warns. It is shared among the samples.
const FALSE_ALARMS: f64 = 0.025;
const ENOUGH_AS_FAR: usize = 15;
/// The most replicates, for a model that is quick to fit and for one that is not.
const MOST_REPLICATES: [usize; 2] = [999, 149];
/// The most rows that are simulated in all. Very large samples get fewer replicates, but never under nine.
const MOST_ROWS: usize = 1_000_000;
/// Where too few replicates are allowed for a small p-value, the data must be this many times as far as any.
const PLAINLY_FARTHER: f64 = 3.0;
/// The place of the Anderson-Darling distance among a sample's three.
const ANDERSON_DARLING: usize = 1;

impl Fit {
    /// Tests each sample's family, with p-values that allow for estimation, censoring and rounding.
    /// A model of counts, or of your own, has no such test.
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
        let observed: Vec<f64> = results
            .iter()
            .map(|own| own.anderson_darling.statistic)
            .collect();
        let rows: usize = results
            .iter()
            .map(|own| own.sample.data().times.len())
            .sum();
        let most = (MOST_ROWS / rows.max(1)).clamp(
            9,
            MOST_REPLICATES[usize::from(!self.is_quick_to_simulate())],
        );
        let level = FALSE_ALARMS / results.len() as f64;
        let can_resolve = level * (most + 1) as f64 > 1.0;
        let is_as_far = |row: &[f64], side: usize| {
            let distance = row[3 * side + ANDERSON_DARLING];
            distance * if can_resolve { 1.0 } else { PLAINLY_FARTHER } >= observed[side]
        };
        let enough = if can_resolve { ENOUGH_AS_FAR } else { 1 };
        let simulated = self.simulated_distances(most, &|rows| {
            (0..observed.len())
                .all(|side| rows.iter().filter(|row| is_as_far(row, side)).count() >= enough)
        });

        for (side, result) in results
            .iter_mut()
            .enumerate()
            .filter(|_| !simulated.is_empty())
        {
            let tests = [
                &mut result.kolmogorov_smirnov,
                &mut result.anderson_darling,
                &mut result.cramer_von_mises,
            ];
            for (which, test) in tests.into_iter().enumerate() {
                let as_far = simulated
                    .iter()
                    .filter(|row| row[3 * side + which] >= test.statistic)
                    .count();
                test.bootstrap_p = Some((as_far + 1) as f64 / (simulated.len() + 1) as f64);
            }
            result.is_rejected = Some(match can_resolve {
                true => result
                    .anderson_darling
                    .bootstrap_p
                    .is_some_and(|p| p <= level),
                false => !simulated.iter().any(|row| is_as_far(row, side)),
            });
            result.warnings.clear();
        }
        results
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
        let warning = |(result, own): (GoodnessOfFit, crate::model::Measured)| {
            let p = result
                .anderson_darling
                .bootstrap_p
                .filter(|_| result.is_rejected == Some(true))?;
            let text = format!(
                "The {} family does not fit {} (Anderson-Darling, p ≤ {}, allowing for estimation). Bounds that rest \
                 on its tails can be far out: compare other families, with family_sensitivity() or rank_families.",
                own.margin.family.label(),
                own.name,
                short((p * 1e3).ceil() / 1e3)
            );
            Some(Warning::new(WarningKind::WrongFamily, text))
        };
        self.check_family()
            .into_iter()
            .zip(self.model.likelihood().margins())
            .filter_map(warning)
            .collect()
    }
}
