//! A strength and a stress by reference, and the choice of how to find their R.

use super::grid::Integral;
use super::integral::{Accuracy, Estimate, Orientation, log_expectation};
use super::mixed::Mixed;
use crate::family::Member;
use crate::numeric::jet::Seed;
use crate::numeric::linalg::Small;
use crate::numeric::quadratic::{Quadratic, Variable};
use crate::numeric::special::{beta_cdf_at_logit, logit};
use crate::numeric::{Probability, roots};

/// The cumulative hazards at the two quartiles.
const QUARTILES: [f64; 2] = [0.287_682, 1.386_294];
/// A grid that is this close to the integral gives its derivatives closely enough for a search.
const ROUGH: f64 = 1e-4;

pub(crate) struct Pair<'a> {
    pub strength: Member<'a>,
    pub stress: Member<'a>,
}

struct ChosenIntegral<'a> {
    integral: Integral<'a>,
    orientation: Orientation,
}

impl ChosenIntegral<'_> {
    /// The grid's estimate if it is good enough, and else that of the slower rule that adapts.
    fn settle(&self, on_grid: Option<Estimate>, accuracy: Accuracy) -> Estimate {
        let Integral {
            over,
            other,
            factor,
            of_cdf,
        } = self.integral;
        let ln_tail = |z: f64| match of_cdf {
            true => other.log_cdf(factor * over.at_score(z)),
            false => other.log_survival(factor * over.at_score(-z)),
        };
        on_grid
            .filter(|found| found.error <= accuracy.change)
            .unwrap_or_else(|| log_expectation(&ln_tail, accuracy))
    }
}

impl<'a> Pair<'a> {
    pub fn reliability(&self, accuracy: Accuracy) -> Probability {
        self.closed_form()
            .or_else(|| self.by_short_rule(accuracy.short_rule?))
            .unwrap_or_else(|| self.quadrature(1.0, accuracy).0)
    }

    /// The accuracy for many draws that lie around this pair. Where the short rule serves this one,
    /// they all try it first, and are spared the choice of an integral.
    pub fn accuracy_for_draws(&self) -> Accuracy {
        // Two families may have unlike tails or ranges, which make the integrand rough.
        let is_even = self.is_smooth()
            && !self.strength.family.traits().slow_quantile
            && self.strength.family == self.stress.family;
        let first = is_even.then(|| self.plan(1.0).orientation);
        let both = first.into_iter().flat_map(|way| {
            [true, false].map(|over_strength| Orientation {
                over_strength,
                ..way
            })
        });
        let short_rule = both
            .filter_map(|way| Some((way, self.integral(way, 1.0).by_short_rule()?.error)))
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map(|(way, _)| way);
        Accuracy {
            short_rule,
            ..Accuracy::DRAW
        }
    }

    fn by_short_rule(&self, orientation: Orientation) -> Option<Probability> {
        /// Above 0.7, the integral's complement would have fewer digits.
        const LARGEST_LOG: f64 = -0.357;
        let Estimate { log, .. } = self.integral(orientation, 1.0).by_short_rule()?;
        (log < LARGEST_LOG).then(|| oriented(log, orientation.of_failure))
    }

    /// Whether both have derivatives, and a range that does not depend on their parameters.
    fn is_smooth(&self) -> bool {
        [self.strength, self.stress].iter().all(|member| {
            member.family.is_differentiable() && !member.family.traits().moving_support
        })
    }

    /// For two powers of one base: ln(β/α), and whether the base is a survival function.
    fn power_ratio(&self) -> Option<(f64, bool)> {
        let (x, y) = (self.strength, self.stress);
        let power = x.family.power().filter(|_| x.family == y.family)?;
        let same_base = (0..x.theta.len()).all(|i| i == power.index || x.theta[i] == y.theta[i]);
        same_base.then(|| {
            (
                y.theta[power.index].ln() - x.theta[power.index].ln(),
                power.of_survival,
            )
        })
    }

    /// P(stress < factor × strength), if either is a fixed number.
    fn against_constant(&self, factor: f64) -> Option<Probability> {
        match (self.strength.fixed_value(), self.stress.fixed_value()) {
            (_, Some(stress)) => Some(self.strength.cdf(stress / factor).complement()),
            (Some(strength), _) => Some(self.stress.cdf(strength * factor)),
            _ => None,
        }
    }

    pub fn closed_form(&self) -> Option<Probability> {
        if let Some(r) = self.against_constant(1.0) {
            return Some(r);
        }
        if let Some((log_ratio, of_survival)) = self.power_ratio() {
            return Some(Probability::from_logit(if of_survival {
                log_ratio
            } else {
                -log_ratio
            }));
        }
        let (x, y) = (self.strength, self.stress);
        (x.family == y.family).then(|| x.family.get().reliability(x.theta, y.theta))?
    }

    /// The integral over the narrower of the two, for the smaller of R and 1 - R.
    fn plan(&self, factor: f64) -> ChosenIntegral<'a> {
        let Self { strength, stress } = *self;
        let [mut x, mut y] = [QUARTILES; 2];
        strength.lifetimes(&mut x);
        stress.lifetimes(&mut y);
        let x = x.map(|quartile| factor * quartile);
        let both_signed =
            strength.family.get().allows_negative() && stress.family.get().allows_negative();
        let by_logs = x[0] > 0.0 && y[0] > 0.0 && !both_signed;
        let [slow_strength, slow_stress] =
            [strength, stress].map(|one| one.family.traits().slow_quantile);
        let over_strength = if slow_strength != slow_stress {
            slow_stress
        } else if by_logs {
            x[1] / x[0] < y[1] / y[0]
        } else {
            x[1] - x[0] < y[1] - y[0]
        };
        let of_failure = x[0] + x[1] > y[0] + y[1];
        let orientation = Orientation {
            over_strength,
            of_failure,
        };
        ChosenIntegral {
            integral: self.integral(orientation, factor),
            orientation,
        }
    }

    fn integral(&self, orientation: Orientation, factor: f64) -> Integral<'a> {
        let Self { strength, stress } = *self;
        let Orientation {
            over_strength,
            of_failure,
        } = orientation;
        if over_strength {
            Integral {
                over: strength,
                other: stress,
                factor,
                of_cdf: !of_failure,
            }
        } else {
            Integral {
                over: stress,
                other: strength,
                factor: 1.0 / factor,
                of_cdf: of_failure,
            }
        }
    }

    /// P(stress < factor × strength), and the estimated relative error of it or its complement.
    pub fn quadrature(&self, factor: f64, accuracy: Accuracy) -> (Probability, f64) {
        if let Some(r) = self.against_constant(factor) {
            return (r, 0.0);
        }
        if let Some(mixture) = Mixed::of(self) {
            return mixture.reliability(factor, accuracy);
        }
        let plan = self.plan(factor);
        let on_grid = plan.integral.evaluate(accuracy).map(|found| found.estimate);
        let Estimate { log, error } = plan.settle(on_grid, accuracy);
        (oriented(log, plan.orientation.of_failure), error)
    }

    /// The logit of R with its derivatives in `size` coordinates, if R is an integral that has them.
    /// The variables are the strength's parameters and the stress's.
    pub fn logit_with_derivatives(
        &self,
        mut variables: [&[Variable]; 2],
        size: usize,
    ) -> Option<Quadratic> {
        if !self.is_smooth() || self.closed_form().is_some() {
            return None;
        }
        if let Some(mixture) = Mixed::of(self) {
            return mixture.logit_with_derivatives(variables, size);
        }
        let plan = self.plan(1.0);
        let mut found = plan
            .integral
            .evaluate(Accuracy::FULL)
            .filter(|found| found.estimate.error < ROUGH)?;
        found.estimate = plan.settle(Some(found.estimate), Accuracy::FULL);
        if !plan.orientation.over_strength {
            variables.reverse();
        }
        let seeds: [Small<Seed>; 2] =
            variables.map(|side| side.iter().map(|variable| variable.seed).collect());
        let log = plan.integral.differentiate(&found, [&seeds[0], &seeds[1]]);

        let p = Probability::from_ln(log.value);
        let sign = if plan.orientation.of_failure {
            -1.0
        } else {
            1.0
        };
        let slope = sign / p.complement().value();
        let logit = log.chain(sign * p.logit(), slope, slope * p.logit().exp());
        // The seeds have been applied, so only the places are left.
        let placed = |variable: &Variable| Variable {
            seed: Seed::linear(0.0, 1.0),
            ..*variable
        };
        let places: Small<Variable> = variables.into_iter().flatten().map(placed).collect();
        let mut result = Quadratic::zero(size);
        result.add_chained(&logit, &places);
        Some(result).filter(Quadratic::is_finite)
    }

    /// The relative error from mass that both have beyond the range of a double.
    pub fn lost_to_range(&self, r: Probability) -> f64 {
        let (x, y) = (self.strength, self.stress);
        let positive = !x.family.get().allows_negative() && !y.family.get().allows_negative();
        let below = if positive {
            x.log_cdf(1e-300) + y.log_cdf(1e-300)
        } else {
            f64::NEG_INFINITY
        };
        let log = below.max(x.log_survival(1e300) + y.log_survival(1e300));
        if log > -700.0 {
            (log - r.ln().min(r.complement().ln())).exp()
        } else {
            0.0
        }
    }

    pub fn system(&self, needed: usize, components: usize, accuracy: Accuracy) -> Probability {
        if self.strength.fixed_value().is_some() {
            return self.reliability(accuracy);
        }
        // The system holds while the strength of this rank, counted from the weakest, holds.
        let rank = components - needed + 1;
        if let Some((log_ratio, of_survival)) = self.power_ratio() {
            let first = if of_survival { needed } else { rank };
            let log: f64 = (first..=components)
                .map(|j| -(log_ratio.exp() / j as f64).ln_1p())
                .sum();
            return oriented(log, of_survival);
        }
        let fails = |z: f64| {
            let logit = self.strength.cdf(self.stress.at_score(z)).logit();
            if logit.is_finite() {
                beta_cdf_at_logit(rank as f64, needed as f64, logit)
            } else {
                Probability::from_logit(logit)
            }
        };
        let likely = fails(0.0).is_lower();
        let g = |z: f64| {
            if likely {
                fails(z).ln()
            } else {
                fails(-z).complement().ln()
            }
        };
        oriented(log_expectation(&g, accuracy).log, likely)
    }

    /// The log of the factor on strength that gives R = `target`; NaN if there is none.
    pub fn log_factor(&self, target: f64, accuracy: Accuracy) -> f64 {
        let gap = |log: f64| self.quadrature(log.exp(), accuracy).0.logit() - logit(target);
        let guess = (self.stress.quantile(Probability::new(target))
            / self.strength.quantile(Probability::new(1.0 - target)))
        .ln();
        let guess = if guess.is_finite() { guess } else { 0.0 };
        let bounded = |log: f64| {
            if log.abs() < 300.0 {
                gap(log)
            } else {
                f64::NAN
            }
        };
        roots::increasing(bounded, guess, 0.5, 1e-3 * accuracy.change).unwrap_or(f64::NAN)
    }
}

/// The probability whose log, or whose complement's log, was computed. NaN stays NaN.
fn oriented(log: f64, of_complement: bool) -> Probability {
    let p = Probability::from_ln(if log > 0.0 { 0.0 } else { log });
    if of_complement { p.complement() } else { p }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::data::Rough;
    use crate::family::built_in::families;
    use crate::numeric::random::{Purpose, Stream};

    #[test]
    fn the_short_rule_is_close_wherever_it_answers() {
        let all = families();
        let mut stream = Stream::new(1, Purpose::Chain, &[]);
        let (mut answered, mut worst) = (0, 0.0_f64);
        for _ in 0..20_000 {
            let family = &all[(stream.uniform() * all.len() as f64) as usize];
            let [x, y] = [(); 2].map(|()| {
                let median = stream.normal().exp();
                let log_spread = 0.5 * (0.7 * stream.normal()).exp();
                let spread = median * log_spread;
                let rough = Rough {
                    median,
                    spread,
                    log_spread,
                    mean_life: median,
                    failed_share: 1.0,
                };
                family.get().starts(&rough).swap_remove(0)
            });
            let pair = Pair {
                strength: Member { family, theta: &x },
                stress: Member { family, theta: &y },
            };
            if !pair.is_smooth() {
                continue;
            }
            let exact = pair.quadrature(1.0, Accuracy::FULL).0;
            // A draw may be set up in any of the four ways, since another draw chose for it.
            for way in 0..4 {
                let orientation = Orientation {
                    over_strength: way < 2,
                    of_failure: way % 2 == 0,
                };
                if let Some(found) = pair.by_short_rule(orientation) {
                    answered += 1;
                    worst = worst.max((found.logit() - exact.logit()).abs());
                }
            }
        }
        assert!(answered > 10_000 && worst < 5e-4, "{answered} {worst}");
    }
}
