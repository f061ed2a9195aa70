//! The dimension at which a design just reaches a reliability.

use super::{Design, DesignFit};
use crate::error::{Result, check_probability, error, quoted, short};
use crate::model::Quantity;
use crate::numeric::{Probability, roots};

/// The search is in the reliability index β = Φ⁻¹(R), which is nearly linear in the logarithm of a dimension. It ends where β
/// is above its goal by less than this. Sampled probabilities are no more precise than that, and their bounds less so.
const EXACT_WINDOW: f64 = 2e-5;
const SAMPLED_WINDOW: f64 = 1e-3;
const BOUND_WINDOW: f64 = 4e-3;

impl Design {
    /// The value of a name that is `set`, at which the reliability is at least `reliability` with this confidence. The search
    /// starts from the value that it is set to. With no measured input there is no doubt, and the level has no effect.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let bar = Design::new("strength * area > 1000")?.known("strength", "Normal(100, 10)").set("area", 20.0);
    /// assert!((bar.solve("area", 0.975, 0.95)? - 1000.0 / (100.0 - 19.5996)).abs() < 1e-3);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Design::fit`], or if the name is not set, or no value of it gives that reliability.
    pub fn solve(&self, name: &str, reliability: f64, level: f64) -> Result<f64> {
        check_probability("the level", level)?;
        let fit = self.fit()?;
        let at_estimates = fit.solve(name, reliability);
        if fit.free.is_empty() {
            return at_estimates;
        }
        let bound = |design: &Design| {
            Ok(design
                .model()?
                .fit()?
                .design_bound(&Quantity::failure_probability(), level)?
                .upper)
        };
        let window = if fit.is_sampled() {
            BOUND_WINDOW
        } else {
            EXACT_WINDOW
        };
        self.set(name, at_estimates?)
            .search(name, reliability, window, &bound)
    }

    /// The value nearest to the one that is set, at which `failure` gives 1 - `reliability`, or a very little less.
    fn search(
        &self,
        name: &str,
        reliability: f64,
        window: f64,
        failure: &dyn Fn(&Design) -> Result<f64>,
    ) -> Result<f64> {
        check_probability("the reliability", reliability)?;
        let set = self.inputs.values.iter().find(|(known, _)| known == name);
        let &(_, start) = set.ok_or_else(|| {
            error!(
                InvalidInput,
                "only a name that is set can be solved for, and those are [{}]: give {name:?} a first guess with \
                 .set({name:?}, value), or solve for the nominal value in its distribution",
                quoted(self.inputs.values.iter().map(|(name, _)| name))
            )
        })?;
        let goal = Probability::new(reliability).normal_score() + 0.5 * window;
        let excess = |value: f64| -> Result<f64> {
            let index = -Probability::new(failure(&self.set(name, value))?).normal_score();
            Ok(index.clamp(-40.0, 40.0) - goal)
        };
        let at_start = excess(start)?;
        // A dimension keeps its sign. Only if that finds nothing is the search widened to values of either sign.
        let by_factors = |step: f64| start * step.exp();
        let by_sums =
            |step: f64| start + step.sinh() * if start == 0.0 { 1.0 } else { start.abs() };
        let ways: [&dyn Fn(f64) -> f64; 2] = [&by_factors, &by_sums];
        let mut best = (at_start, start);
        for value in &ways[usize::from(start == 0.0)..] {
            // The nearest to the goal of the values that reach it.
            let mut enough = (at_start > -0.5 * window).then_some((at_start, start));
            let mut gap = |step: f64| {
                let found = excess(value(step)).unwrap_or(f64::NAN);
                if found > -0.5 * window && enough.is_none_or(|(least, _)| found < least) {
                    enough = Some((found, value(step)));
                }
                if found.abs() < best.0.abs() {
                    best = (found, value(step));
                }
                if found.abs() < 0.5 * window {
                    0.0
                } else {
                    found
                }
            };
            if let Some((near, far)) = bracket(&mut gap, at_start) {
                roots::between(&mut gap, near, far, 1e-3 * window);
                if let Some((_, solution)) = enough {
                    return Ok(solution);
                }
            }
        }
        let closest = Probability::from_normal_score(best.0 + goal)
            .complement()
            .value();
        Err(error!(
            NotApplicable,
            "no value of {name} was found that gives a failure probability of {}. The closest was {}, at {name} = {}. \
             Change another dimension or the target, or start from another value with .set(…)",
            short(1.0 - reliability),
            short(closest),
            short(best.1)
        ))
    }
}

/// Two steps, each with its gap, between which the gap changes sign. The way on which it shrinks is tried first.
fn bracket(gap: &mut dyn FnMut(f64) -> f64, at_zero: f64) -> Option<((f64, f64), (f64, f64))> {
    const FIRST_STEP: f64 = 0.05;
    const LONGEST_STEP: f64 = 30.0;
    let ahead = gap(FIRST_STEP);
    let is_crossed = |found: f64| found == 0.0 || found * at_zero < 0.0;
    let first_way = if is_crossed(ahead) || ahead.abs() < at_zero.abs() {
        1.0
    } else {
        -1.0
    };
    for way in [first_way, -first_way] {
        let (mut near, mut step) = ((0.0, at_zero), way * FIRST_STEP);
        while step.abs() < LONGEST_STEP {
            let far = (step, if step == FIRST_STEP { ahead } else { gap(step) });
            if is_crossed(far.1) {
                return Some((near, far));
            }
            if far.1.is_nan() {
                break;
            }
            (near, step) = (far, 2.0 * step);
        }
    }
    None
}

impl DesignFit {
    fn is_sampled(&self) -> bool {
        self.design().inputs.random_inputs().len() > 2
    }

    /// The value of a name that is `set`, at which the fitted distributions give this reliability. It makes no allowance for
    /// having few data, so use [`Design::solve`] to size a part.
    ///
    /// # Errors
    /// If the name is not set, or no value of it gives that reliability.
    pub fn solve(&self, name: &str, reliability: f64) -> Result<f64> {
        let window = if self.is_sampled() {
            SAMPLED_WINDOW
        } else {
            EXACT_WINDOW
        };
        self.design().search(name, reliability, window, &|design| {
            Ok(design.fit()?.failure_probability())
        })
    }
}
