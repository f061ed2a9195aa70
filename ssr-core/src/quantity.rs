//! Anything that is a function of a model's parameters. Every estimator accepts every quantity.

use crate::error::{check_positive, check_probability, ensure};
use crate::interference::{Accuracy, Pair, check_system};
use crate::model::{Free, Structure};
use crate::numeric::linalg::Vector;
use crate::numeric::special::{logistic, logit};
use crate::{Probability, Result, short};
use serde::{Deserialize, Serialize};
use std::fmt;

/// What to estimate: R, a parameter, a system's reliability, or a feature of one distribution.
///
/// In a stress-strength model, features describe the strength unless [`Quantity::of_stress`] is used.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Quantity {
    #[serde(flatten)]
    kind: Kind,
    of_stress: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
enum Kind {
    Reliability,
    FailureProbability,
    System { needed: usize, components: usize },
    StrengthFactor { target: f64 },
    Parameter { name: String },
    Survival { at: f64 },
    Hazard { at: f64 },
    MeanLife,
    Life { failed_share: f64 },
}

impl Quantity {
    fn of(kind: Kind) -> Self {
        Self {
            kind,
            of_stress: false,
        }
    }

    /// R = P(stress < strength).
    pub fn reliability() -> Self {
        Self::of(Kind::Reliability)
    }

    /// 1 - R, with its digits kept when it is tiny.
    pub fn failure_probability() -> Self {
        Self::of(Kind::FailureProbability)
    }

    /// The reliability of a system that needs `needed` of its `components` under one common stress.
    pub fn system(needed: usize, components: usize) -> Self {
        Self::of(Kind::System { needed, components })
    }

    /// The factor by which every strength must be multiplied for R to equal `target`.
    pub fn strength_factor(target: f64) -> Self {
        Self::of(Kind::StrengthFactor { target })
    }

    /// A free parameter.
    pub fn parameter(name: &str) -> Self {
        Self::of(Kind::Parameter { name: name.into() })
    }

    /// The chance of lasting beyond `at`.
    pub fn survival(at: f64) -> Self {
        Self::of(Kind::Survival { at })
    }

    /// The hazard rate at `at`.
    pub fn hazard(at: f64) -> Self {
        Self::of(Kind::Hazard { at })
    }

    /// The mean.
    pub fn mean_life() -> Self {
        Self::of(Kind::MeanLife)
    }

    /// The value by which this share of the units has failed.
    pub fn life(failed_share: f64) -> Self {
        Self::of(Kind::Life { failed_share })
    }

    /// The value by which 10% of the units have failed.
    pub fn b10() -> Self {
        Self::life(0.1)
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
        matches!(
            self.kind,
            Kind::Reliability
                | Kind::FailureProbability
                | Kind::System { .. }
                | Kind::Survival { .. }
        )
    }

    pub(crate) fn resolve<'a>(&'a self, structure: &'a Structure) -> Result<Target<'a>> {
        let of_pair = matches!(
            self.kind,
            Kind::Reliability
                | Kind::FailureProbability
                | Kind::System { .. }
                | Kind::StrengthFactor { .. }
        );
        ensure!(
            structure.sides.len() == 2 || !(of_pair || self.of_stress),
            NotApplicable,
            "{self} needs a strength and a stress, and this model has one sample: use \
             StressStrength, or ask for a parameter"
        );
        ensure!(
            !self.of_stress || !(of_pair || matches!(self.kind, Kind::Parameter { .. })),
            InvalidInput,
            "of_stress applies to survival, hazard and life alone: for a parameter write \"stress.shape\""
        );
        let mut target = Target {
            quantity: self,
            structure,
            index: None,
            scale: Scale::Log,
            accuracy: Accuracy::FULL,
        };
        match self.kind {
            Kind::System { needed, components } => check_system(needed, components)?,
            Kind::StrengthFactor { target } => check_probability("the target reliability", target)?,
            Kind::Survival { at } | Kind::Hazard { at } => {
                check_positive("the time or strength", at)?
            }
            Kind::Life { failed_share } => check_probability("the failed share", failed_share)?,
            Kind::Parameter { ref name } => target.index = Some(structure.free_index(name)?),
            Kind::Reliability | Kind::FailureProbability | Kind::MeanLife => {}
        }
        let signed_life = matches!(self.kind, Kind::MeanLife | Kind::Life { .. })
            && structure.sides[usize::from(self.of_stress)]
                .family
                .get()
                .allows_negative();
        if self.is_probability() {
            target.scale = Scale::Logit;
        } else if signed_life
            || target
                .index
                .is_some_and(|i| structure.free[i].parameter.is_real())
        {
            target.scale = Scale::Plain;
        }
        Ok(target)
    }
}

impl fmt::Display for Quantity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.of_stress {
            f.write_str("stress: ")?;
        }
        match &self.kind {
            Kind::Reliability => write!(f, "R"),
            Kind::FailureProbability => write!(f, "1 - R"),
            Kind::System { needed, components } => write!(f, "R, {needed} out of {components}"),
            Kind::StrengthFactor { target } => write!(f, "strength factor for R = {target}"),
            Kind::Parameter { name } => write!(f, "{name}"),
            Kind::Survival { at } => write!(f, "survival at {}", short(*at)),
            Kind::Hazard { at } => write!(f, "hazard at {}", short(*at)),
            Kind::MeanLife => write!(f, "mean life"),
            Kind::Life { failed_share } => write!(f, "B{} life", short(100.0 * failed_share)),
        }
    }
}

/// The scale on which a quantity is unbounded.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Scale {
    Logit,
    Log,
    Plain,
}

impl Scale {
    pub fn value(self, link: f64) -> f64 {
        match self {
            Self::Logit => logistic(link),
            Self::Log => link.exp(),
            Self::Plain => link,
        }
    }

    pub fn link(self, value: f64) -> f64 {
        match self {
            Self::Logit => logit(value),
            Self::Log => value.ln(),
            Self::Plain => value,
        }
    }

    /// The derivative of the value with respect to the link.
    pub fn slope(self, link: f64) -> f64 {
        match self {
            Self::Logit => logistic(link) * logistic(-link),
            Self::Log => link.exp(),
            Self::Plain => 1.0,
        }
    }

    pub fn range(self) -> (f64, f64) {
        (self.value(f64::NEG_INFINITY), self.value(f64::INFINITY))
    }
}

/// A quantity checked against a model.
#[derive(Clone, Copy)]
pub(crate) struct Target<'a> {
    pub quantity: &'a Quantity,
    pub structure: &'a Structure,
    /// The free parameter that the quantity is, if it is one.
    pub index: Option<usize>,
    pub scale: Scale,
    accuracy: Accuracy,
}

impl Target<'_> {
    /// The same target at the accuracy that one of many random draws needs.
    pub fn for_draws(self) -> Self {
        Self {
            accuracy: Accuracy::DRAW,
            ..self
        }
    }

    /// Where the link is ln θᵢ - ln θⱼ: (i, j).
    pub fn ratio(&self) -> Option<(usize, usize)> {
        let (i, j) = self.structure.ratio?;
        match self.quantity.kind {
            Kind::Reliability => Some((i, j)),
            Kind::FailureProbability => Some((j, i)),
            _ => None,
        }
    }

    /// Whether the quantity depends on two powers of one base through their ratio alone.
    pub fn follows_ratio(&self) -> bool {
        self.ratio().is_some()
            || (self.structure.ratio.is_some() && matches!(self.quantity.kind, Kind::System { .. }))
    }

    pub fn value(&self, free: &[f64]) -> f64 {
        match (self.index, self.ratio()) {
            (Some(index), _) => free[index],
            (_, Some((i, j))) => 1.0 / (1.0 + free[j] / free[i]),
            _ => self.scale.value(self.link(free)),
        }
    }

    /// The quantity on its unbounded scale.
    pub fn link(&self, free: &[f64]) -> f64 {
        if let Some((i, j)) = self.ratio() {
            return free[i].ln() - free[j].ln();
        }
        let sides = &self.structure.sides;
        let (first, last) = (&sides[0], &sides[sides.len() - 1]);
        let (x, y) = (first.theta(free), last.theta(free));
        let pair = Pair {
            strength: first.member(&x),
            stress: last.member(&y),
        };
        let one = if self.quantity.of_stress {
            pair.stress
        } else {
            pair.strength
        };
        match self.quantity.kind {
            Kind::Reliability => pair.reliability(self.accuracy).logit(),
            Kind::FailureProbability => -pair.reliability(self.accuracy).logit(),
            Kind::System { needed, components } => {
                pair.system(needed, components, self.accuracy).logit()
            }
            Kind::StrengthFactor { target } => pair.log_factor(target, self.accuracy),
            Kind::Parameter { .. } => self
                .scale
                .link(self.index.map_or(f64::NAN, |index| free[index])),
            Kind::Survival { at } => one.log_survival(at) - one.log_cdf(at),
            Kind::Hazard { at } => one.log_hazard(at),
            Kind::MeanLife => self.scale.link(one.mean()),
            Kind::Life { failed_share } => self
                .scale
                .link(one.quantile(Probability::new(failed_share))),
        }
    }

    /// The derivative of the link along a column of a covariance root.
    pub fn slope(&self, free: &[f64], column: &[f64]) -> f64 {
        match (self.index, self.ratio()) {
            (Some(index), _) => column[index],
            (_, Some((i, j))) => column[i] - column[j],
            _ => self.structure.slope(free, column, |at| self.link(at)),
        }
    }

    /// The delta-method standard error of the link, from the columns of a covariance root.
    pub fn link_error(&self, free: &[f64], root: &[f64]) -> f64 {
        root.chunks(free.len().max(1))
            .map(|column| self.slope(free, column).powi(2))
            .sum::<f64>()
            .sqrt()
    }
}

impl Structure {
    /// The parameters moved along a column of a covariance root, which holds relative changes for
    /// positive parameters and absolute ones for the rest.
    pub fn moved(&self, free: &[f64], column: &[f64], distance: f64) -> Vector {
        let shift = |((kind, x), c): ((&Free, &f64), &f64)| {
            if kind.parameter.is_real() {
                x + distance * c
            } else {
                x * (distance * c).exp()
            }
        };
        self.free.iter().zip(free).zip(column).map(shift).collect()
    }

    /// The derivative of `f` along such a column.
    pub fn slope(&self, free: &[f64], column: &[f64], f: impl Fn(&[f64]) -> f64) -> f64 {
        let relative = self
            .free
            .iter()
            .zip(column)
            .filter(|(kind, _)| !kind.parameter.is_real());
        let step = 1e-4 / relative.fold(1.0, |top: f64, (_, c)| top.max(c.abs()));
        (f(&self.moved(free, column, step)) - f(&self.moved(free, column, -step))) / (2.0 * step)
    }
}
