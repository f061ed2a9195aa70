//! R = P(stress < strength) for known distributions, and what follows from it.

mod integral;

pub(crate) use integral::Accuracy;

use crate::distribution::Member;
use crate::error::{check_probability, ensure};
use crate::numeric::roots;
use crate::numeric::special::{beta_cdf_at_logit, logit};
use crate::{Distribution, Probability, Result, limits};
use integral::log_expectation;
use serde::{Deserialize, Serialize};

/// The reliability of a known strength under a known stress.
///
/// The smaller of R and 1 - R is computed directly, so both keep their digits.
///
/// ```
/// use ssr_core::{Family, Interference, Normal};
/// let strength = Normal.with(&[("mean", 300.0), ("sd", 20.0)])?;
/// let stress = Normal.with(&[("mean", 20.0), ("sd", 20.0)])?;
/// let failure = Interference::new(&strength, &stress)?.failure_probability();
/// assert!((failure / 2.0919128039e-23 - 1.0).abs() < 1e-9);
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Interference {
    strength: Distribution,
    stress: Distribution,
    reliability: f64,
    failure_probability: f64,
    relative_error: Option<f64>,
}

impl Interference {
    /// By a closed form where there is one, and otherwise by quadrature.
    pub fn new(strength: &Distribution, stress: &Distribution) -> Result<Self> {
        match (Pair {
            strength: strength.member(),
            stress: stress.member(),
        })
        .closed_form()
        {
            Some(r) => Self::of(strength, stress, r, None),
            None => Self::by_quadrature(strength, stress),
        }
    }

    /// By quadrature, even where there is a closed form.
    pub fn by_quadrature(strength: &Distribution, stress: &Distribution) -> Result<Self> {
        let pair = Pair {
            strength: strength.member(),
            stress: stress.member(),
        };
        let (r, error) = pair.quadrature(1.0, Accuracy::FULL);
        Self::of(strength, stress, r, Some(error + pair.lost_to_range(r)))
    }

    fn of(
        strength: &Distribution,
        stress: &Distribution,
        r: Probability,
        error: Option<f64>,
    ) -> Result<Self> {
        let (reliability, failure_probability) = (r.value(), r.complement().value());
        ensure!(
            reliability >= 0.0
                && (error.unwrap_or(0.0) < 1e-6 || reliability * failure_probability == 0.0),
            Numerical,
            "R for {strength} against {stress} cannot be computed in floating point: \
             choose less extreme parameters or another unit"
        );
        let (strength, stress) = (strength.clone(), stress.clone());
        Ok(Self {
            strength,
            stress,
            reliability,
            failure_probability,
            relative_error: error,
        })
    }

    /// The strength's distribution.
    pub fn strength(&self) -> &Distribution {
        &self.strength
    }

    /// The stress's distribution.
    pub fn stress(&self) -> &Distribution {
        &self.stress
    }

    /// R = P(stress < strength).
    pub fn reliability(&self) -> f64 {
        self.reliability
    }

    /// 1 - R.
    pub fn failure_probability(&self) -> f64 {
        self.failure_probability
    }

    /// The estimated relative error of the smaller of R and 1 - R; `None` for a closed form.
    pub fn relative_error(&self) -> Option<f64> {
        self.relative_error
    }

    /// The chance that at least `needed` of `components` independent strengths exceed one stress.
    pub fn system_reliability(&self, needed: usize, components: usize) -> Result<f64> {
        check_system(needed, components)?;
        checked(
            self.pair()
                .system(needed, components, Accuracy::FULL)
                .value(),
        )
    }

    /// The factor by which every strength must be multiplied for R to equal `target`.
    pub fn strength_factor(&self, target: f64) -> Result<f64> {
        check_probability("the target reliability", target)?;
        checked(self.pair().log_factor(target, Accuracy::FULL).exp())
    }

    fn pair(&self) -> Pair<'_> {
        Pair {
            strength: self.strength.member(),
            stress: self.stress.member(),
        }
    }
}

fn checked(value: f64) -> Result<f64> {
    ensure!(
        value.is_finite(),
        Numerical,
        "no finite answer exists for these distributions: choose a lower target, or a strength \
         that cannot be negative"
    );
    Ok(value)
}

pub(crate) fn check_system(needed: usize, components: usize) -> Result<()> {
    limits::check(
        "the number of components",
        components,
        1,
        limits::COMPONENTS,
    )?;
    ensure!(
        (1..=components).contains(&needed),
        InvalidInput,
        "a system cannot need {needed} of {components} components: choose from 1 to {components}"
    );
    Ok(())
}

pub(crate) struct Pair<'a> {
    pub strength: Member<'a>,
    pub stress: Member<'a>,
}

impl Pair<'_> {
    pub fn reliability(&self, accuracy: Accuracy) -> Probability {
        self.closed_form()
            .unwrap_or_else(|| self.quadrature(1.0, accuracy).0)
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

    fn closed_form(&self) -> Option<Probability> {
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

    /// P(stress < factor × strength), integrating over the narrower of the two.
    fn quadrature(&self, factor: f64, accuracy: Accuracy) -> (Probability, f64) {
        let (x, y) = (self.strength, self.stress);
        let (xs, ys) = (
            [-0.7, 0.7].map(|z| factor * x.at_score(z)),
            [-0.7, 0.7].map(|z| y.at_score(z)),
        );
        let (real_x, real_y) = (
            x.family.get().allows_negative(),
            y.family.get().allows_negative(),
        );
        let by_logs = xs[0] > 0.0 && ys[0] > 0.0 && !(real_x && real_y);
        let over_strength = if by_logs {
            xs[1] / xs[0] < ys[1] / ys[0]
        } else {
            xs[1] - xs[0] < ys[1] - ys[0]
        };
        let likely = xs[0] + xs[1] > ys[0] + ys[1];
        let g = |z: f64| match (over_strength, likely) {
            (true, true) => y.log_survival(factor * x.at_score(-z)),
            (true, false) => y.log_cdf(factor * x.at_score(z)),
            (false, true) => x.log_cdf(y.at_score(z) / factor),
            (false, false) => x.log_survival(y.at_score(-z) / factor),
        };
        let (log, error) = log_expectation(&g, accuracy);
        (oriented(log, likely), error)
    }

    /// The relative error from mass that both have beyond the range of a double.
    fn lost_to_range(&self, r: Probability) -> f64 {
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
        oriented(log_expectation(&g, accuracy).0, likely)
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
