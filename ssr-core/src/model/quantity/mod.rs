//! Anything that is a function of a model's parameters. Every estimator accepts every quantity.

mod bounds;
mod conditions;
mod own;
mod scale;
mod target;
mod values;
mod words;

pub use bounds::Bounds;
pub(crate) use conditions::{Conditions, Settings, settings};
pub(crate) use scale::Scale;
pub(crate) use target::{Tail, Target};
pub use values::Values;
pub(crate) use values::check_number;

use crate::error::short;
use crate::formula::QuestionText;
use crate::interference::Loads;
use own::OwnFunction;
use serde::{Deserialize, Serialize};
use std::fmt;
use std::sync::Arc;

/// What to estimate: R, a parameter, a system's reliability, or a feature of one distribution.
///
/// In a stress-strength model, features describe the strength unless [`Quantity::of_stress`] is used.
///
/// ```
/// use ssr_core::{Exponential, Family, Quantity, sample};
/// let fit = Exponential.fit(&sample![1, 2, 6]?)?;
/// assert!((fit.estimate(&Quantity::mean_life())? - 3.0).abs() < 1e-9);
/// # Ok::<(), ssr_core::Error>(())
/// ```
///
/// A quantity can be asked of the stress, or of a random number of loads.
///
/// ```
/// # use ssr_core::*;
/// let fit = StressStrength::new().strength(Exponential, &sample![2, 4]?).stress(Exponential, &sample![0.5, 1.5]?).fit()?;
/// assert!((fit.estimate(&Quantity::mean_life().of_stress())? - 1.0).abs() < 1e-6);
/// assert!(fit.estimate(&Quantity::poisson_loads(10.0))? < fit.reliability());
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Quantity {
    #[serde(flatten)]
    kind: QuantityKind,
    of_stress: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    conditions: Option<Arc<Conditions>>,
    /// What the user has said of it, beyond what its kind shows.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    marked_as_risk: bool,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    marked_as_probability: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
enum QuantityKind {
    Reliability,
    FailureProbability,
    System {
        needed: usize,
        components: usize,
    },
    StrengthFactor {
        target: f64,
    },
    Parameter {
        name: String,
    },
    Survival {
        at: f64,
    },
    Hazard {
        at: f64,
    },
    MeanLife,
    Loads {
        loads: Loads,
        of_failure: bool,
    },
    Life {
        failed_share: f64,
    },
    FailureRate,
    Function {
        name: String,
        #[serde(skip)]
        function: OwnFunction,
    },
    Formula {
        formula: QuestionText,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        name: Option<String>,
    },
}

impl Quantity {
    fn of(kind: QuantityKind) -> Self {
        Self {
            kind,
            of_stress: false,
            conditions: None,
            marked_as_risk: false,
            marked_as_probability: false,
        }
    }

    /// R = P(stress < strength).
    pub fn reliability() -> Self {
        Self::of(QuantityKind::Reliability)
    }

    /// 1 - R, with its digits kept when it is tiny.
    pub fn failure_probability() -> Self {
        Self::of(QuantityKind::FailureProbability)
    }

    /// The reliability of a system that needs `needed` of its `components` under one common stress.
    pub fn system(needed: usize, components: usize) -> Self {
        Self::of(QuantityKind::System { needed, components })
    }

    /// The chance that one strength survives `count` independent stresses. It is above Rⁿ.
    ///
    /// ```
    /// use ssr_core::{Exponential, Quantity, StressStrength, sample};
    /// let x = sample![1, 2, 6]?;
    /// let fit = StressStrength::new().strength(Exponential, &x).stress(Exponential, &x).fit()?;
    /// assert!((fit.estimate(&Quantity::repeated_loads(9))? - 0.1).abs() < 1e-8);
    /// # Ok::<(), ssr_core::Error>(())
    /// ```
    pub fn repeated_loads(count: u64) -> Self {
        Self::of(QuantityKind::Loads {
            loads: Loads::Count(count),
            of_failure: false,
        })
    }

    /// The same, when the number of stresses is Poisson with this mean.
    pub fn poisson_loads(mean: f64) -> Self {
        Self::of(QuantityKind::Loads {
            loads: Loads::Poisson(mean),
            of_failure: false,
        })
    }

    /// The factor by which every strength must be multiplied for R to equal `target`.
    pub fn strength_factor(target: f64) -> Self {
        Self::of(QuantityKind::StrengthFactor { target })
    }

    /// A free parameter.
    pub fn parameter(name: &str) -> Self {
        Self::of(QuantityKind::Parameter { name: name.into() })
    }

    /// The chance of lasting beyond `at`.
    pub fn survival(at: f64) -> Self {
        Self::of(QuantityKind::Survival { at })
    }

    /// The hazard rate at `at`.
    pub fn hazard(at: f64) -> Self {
        Self::of(QuantityKind::Hazard { at })
    }

    /// The mean.
    pub fn mean_life() -> Self {
        Self::of(QuantityKind::MeanLife)
    }

    /// The value by which this share of the units has failed.
    pub fn life(failed_share: f64) -> Self {
        Self::of(QuantityKind::Life { failed_share })
    }

    /// The value by which 10% of the units have failed.
    pub fn b10() -> Self {
        Self::life(0.1)
    }

    /// The mean number of failures in unit time, in a model of counts.
    pub fn failure_rate() -> Self {
        Self::of(QuantityKind::FailureRate)
    }

    /// The same feature, of the stress.
    pub fn of_stress(&self) -> Self {
        Self {
            of_stress: true,
            ..self.clone()
        }
    }

    /// Whether the quantity lies between 0 and 1.
    pub fn is_probability(&self) -> bool {
        self.marked_as_probability
            || matches!(&self.kind, QuantityKind::Formula { formula, .. } if formula.is_probability())
            || matches!(
                self.kind,
                QuantityKind::Reliability
                    | QuantityKind::FailureProbability
                    | QuantityKind::System { .. }
                    | QuantityKind::Survival { .. }
                    | QuantityKind::Loads { .. }
            )
    }

    /// Whether a larger value is the worse, as with a failure probability or a hazard.
    pub fn is_risk(&self) -> bool {
        self.marked_as_risk
            || matches!(
                self.kind,
                QuantityKind::FailureProbability
                    | QuantityKind::Hazard { .. }
                    | QuantityKind::FailureRate
                    | QuantityKind::Loads {
                        of_failure: true,
                        ..
                    }
            )
    }

    /// Whether the quantity needs a strength and a stress.
    fn is_of_pair(&self) -> bool {
        matches!(
            self.kind,
            QuantityKind::Reliability
                | QuantityKind::FailureProbability
                | QuantityKind::System { .. }
                | QuantityKind::StrengthFactor { .. }
                | QuantityKind::Loads { .. }
        )
    }

    /// One minus R, or one minus the reliability under many loads, with its digits kept when it is tiny.
    /// Of a failure probability it gives the reliability. Other quantities have none.
    pub fn complement(&self) -> Option<Self> {
        let kind = match self.kind {
            // Both would then be risks.
            _ if self.marked_as_risk => return None,
            QuantityKind::Reliability => QuantityKind::FailureProbability,
            QuantityKind::FailureProbability => QuantityKind::Reliability,
            QuantityKind::Loads { loads, of_failure } => QuantityKind::Loads {
                loads,
                of_failure: !of_failure,
            },
            _ => return None,
        };
        Some(Self {
            kind,
            ..self.clone()
        })
    }
}

impl fmt::Display for Quantity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.of_stress {
            f.write_str("stress: ")?;
        }
        match &self.kind {
            QuantityKind::Reliability => write!(f, "R"),
            QuantityKind::FailureProbability => write!(f, "1 - R"),
            QuantityKind::System { needed, components } => {
                write!(f, "R, {needed} out of {components}")
            }
            QuantityKind::StrengthFactor { target } => {
                write!(f, "strength factor for R = {target}")
            }
            QuantityKind::Parameter { name } | QuantityKind::Function { name, .. } => {
                write!(f, "{name}")
            }
            QuantityKind::Survival { at } => write!(f, "survival at {}", short(*at)),
            QuantityKind::Hazard { at } => write!(f, "hazard at {}", short(*at)),
            QuantityKind::Loads { loads, of_failure } => {
                f.write_str(if *of_failure { "1 - R" } else { "R" })?;
                match loads {
                    Loads::Count(1) => write!(f, " under 1 load"),
                    Loads::Count(count) => write!(f, " under {count} loads"),
                    Loads::Poisson(mean) => write!(f, " under Poisson({}) loads", short(*mean)),
                }
            }
            QuantityKind::MeanLife => write!(f, "mean life"),
            QuantityKind::Life { failed_share } => {
                write!(f, "B{} life", short(100.0 * failed_share))
            }
            QuantityKind::FailureRate => write!(f, "failure rate"),
            QuantityKind::Formula { formula, name } => {
                f.write_str(&name.clone().unwrap_or_else(|| formula.on_one_line()))
            }
        }?;
        self.conditions
            .iter()
            .try_for_each(|conditions| write!(f, " at {conditions}"))
    }
}
