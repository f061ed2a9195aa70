//! One strength under many independent loads. It survives them all if it survives the largest.

use super::integral::Accuracy;
use super::pair::Pair;
use crate::error::{Result, check_positive, ensure};
use crate::family::{AnyFamily, Family, Member, Parameter};
use crate::numeric::Probability;
use crate::numeric::special::{ln_one_minus_exp, softplus};
use serde::{Deserialize, Serialize};

/// Below this logarithm, x, e^x - 1 and ln(1 + x) are the same double.
const NEGLIGIBLE: f64 = -37.0;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Loads {
    Count(u64),
    /// A Poisson number with this mean.
    Poisson(f64),
}

impl Loads {
    pub fn check(self) -> Result<()> {
        match self {
            Self::Count(count) => ensure!(
                count > 0,
                InvalidInput,
                "the number of loads is 0: give 1 or more"
            ),
            Self::Poisson(mean) => check_positive("the mean number of loads", mean)?,
        }
        Ok(())
    }

    /// The cdf of the largest load from that of one, given that there is a load at all.
    fn of_largest(self, one: Probability) -> Probability {
        let mean = match self {
            Self::Count(count) => return one.powf(count as f64),
            Self::Poisson(mean) => mean,
        };
        // With ν the mean, S is (1 - e^(-νS₁))/(1 - e^-ν), and F is e^(-νS₁)(1 - e^(-νF₁))/(1 - e^-ν).
        let given_any = |tail: Probability| ln_any(mean.ln() + tail.ln()) - ln_any(mean.ln());
        let upper = Probability::from_ln(given_any(one.complement()));
        if upper.is_lower() {
            upper.complement()
        } else {
            Probability::from_ln(given_any(one) - mean * one.complement().value())
        }
    }

    /// The inverse of that.
    fn of_one(self, largest: Probability) -> Probability {
        let mean = match self {
            Self::Count(count) => return largest.powf(1.0 / count as f64),
            Self::Poisson(mean) => mean,
        };
        let ln_any = ln_any(mean.ln());
        // The chance that no load exceeds the value is e^(-νS₁).
        let ln_mean_above = if largest.is_lower() {
            let odds = largest.ln() + ln_any + mean;
            let ln_mean_below = if odds < NEGLIGIBLE {
                odds
            } else {
                softplus(odds).ln()
            };
            let lower = Probability::from_ln(ln_mean_below - mean.ln());
            if lower.is_lower() {
                return lower;
            }
            (-(largest.ln() + ln_any + softplus(-odds))).ln()
        } else {
            let exceeded = largest.complement().ln() + ln_any;
            if exceeded < NEGLIGIBLE {
                exceeded
            } else {
                (-ln_one_minus_exp(exceeded)).ln()
            }
        };
        Probability::from_ln_complement((ln_mean_above - mean.ln()).min(0.0))
    }
}

/// The log of the chance that a Poisson count with this log mean is not zero.
fn ln_any(ln_mean: f64) -> f64 {
    if ln_mean < NEGLIGIBLE {
        ln_mean
    } else {
        ln_one_minus_exp(-ln_mean.exp())
    }
}

/// The largest of the loads, as a family with the parameters of one.
struct Largest {
    one: AnyFamily,
    loads: Loads,
}

impl Largest {
    fn cdf(&self, x: f64, theta: &[f64]) -> Probability {
        self.loads.of_largest(
            Member {
                family: &self.one,
                theta,
            }
            .cdf(x),
        )
    }
}

impl Family for Largest {
    fn name(&self) -> &str {
        "largest load"
    }

    fn parameters(&self) -> Vec<Parameter> {
        self.one.parameters().to_vec()
    }

    fn log_density(&self, x: f64, theta: &[f64]) -> f64 {
        let one = Member {
            family: &self.one,
            theta,
        };
        one.log_density(x)
            + match self.loads {
                Loads::Count(count) => (count as f64).ln() + (count - 1) as f64 * one.log_cdf(x),
                Loads::Poisson(mean) => {
                    mean.ln() - mean * one.log_survival(x).exp() - ln_any(mean.ln())
                }
            }
    }

    fn log_survival(&self, x: f64, theta: &[f64]) -> f64 {
        self.cdf(x, theta).complement().ln()
    }

    fn log_cdf(&self, x: f64, theta: &[f64]) -> f64 {
        self.cdf(x, theta).ln()
    }

    fn quantile(&self, p: Probability, theta: &[f64]) -> f64 {
        self.one.get().quantile(self.loads.of_one(p), theta)
    }

    fn allows_negative(&self) -> bool {
        self.one.get().allows_negative()
    }
}

impl Pair<'_> {
    /// The chance that the strength survives every load.
    pub fn under(&self, loads: Loads, accuracy: Accuracy) -> Probability {
        let given_any = if self.stress.fixed_value().is_some() {
            self.reliability(accuracy)
        } else {
            let family = Largest {
                one: self.stress.family.clone(),
                loads,
            }
            .into();
            let stress = Member {
                family: &family,
                theta: self.stress.theta,
            };
            Pair {
                strength: self.strength,
                stress,
            }
            .quadrature(1.0, accuracy)
            .0
        };
        match loads {
            Loads::Count(_) => given_any,
            Loads::Poisson(mean) => {
                Probability::from_ln_complement(given_any.complement().ln() + ln_any(mean.ln()))
            }
        }
    }
}
