//! A quantity checked against a model: its value, and its derivatives.

use super::quantity::{Kind, Quantity};
use super::space::Local;
use super::structure::{Free, Structure};
use crate::error::{Result, check_positive, check_probability, ensure};
use crate::interference::{Accuracy, Pair, check_system};
use crate::numeric::Probability;
use crate::numeric::jet::Seed;
use crate::numeric::linalg::{Small, Vector};
use crate::numeric::quadratic::{Quadratic, Variable};
use crate::numeric::special::{logistic, logit};
use serde::{Deserialize, Serialize};

impl Quantity {
    pub(crate) fn resolve<'a>(&'a self, structure: &'a Structure) -> Result<Target<'a>> {
        let of_pair = self.is_of_pair();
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
        let is_signed = structure.sides[usize::from(self.of_stress)]
            .family
            .get()
            .allows_negative();
        match self.kind {
            Kind::System { needed, components } => check_system(needed, components)?,
            Kind::StrengthFactor { target } => check_probability("the target reliability", target)?,
            Kind::Survival { at } | Kind::Hazard { at } if is_signed && at.is_finite() => {}
            Kind::Survival { at } | Kind::Hazard { at } => {
                check_positive("the time or strength", at)?
            }
            Kind::Loads { loads, .. } => loads.check()?,
            Kind::Life { failed_share } => check_probability("the failed share", failed_share)?,
            Kind::Parameter { ref name } => target.index = Some(structure.free_index(name)?),
            Kind::Reliability | Kind::FailureProbability | Kind::MeanLife => {}
        }
        let signed_life = is_signed && matches!(self.kind, Kind::MeanLife | Kind::Life { .. });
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

/// A quantity that says where one side's cdf passes through a point.
#[derive(Clone, Copy)]
pub(crate) enum Tail {
    /// The value at which the cdf is p.
    Quantile { side: usize, p: Probability },
    /// The cdf at a value, or one minus it.
    Share { side: usize, at: f64, of_cdf: bool },
}

impl Target<'_> {
    /// 1 if the quantity is R, and -1 if it is 1 - R.
    pub fn sign_of_reliability(&self) -> Option<f64> {
        match self.quantity.kind {
            Kind::Reliability => Some(1.0),
            Kind::FailureProbability => Some(-1.0),
            _ => None,
        }
    }

    pub fn tail(&self) -> Option<Tail> {
        let side = usize::from(self.quantity.of_stress);
        match self.quantity.kind {
            Kind::Life { failed_share } => Some(Tail::Quantile {
                side,
                p: Probability::new(failed_share),
            }),
            Kind::Survival { at } => Some(Tail::Share {
                side,
                at,
                of_cdf: false,
            }),
            _ => {
                let is_reliability = self.sign_of_reliability()? > 0.0;
                let known = self.structure.constraints.known.as_ref()?;
                let at = known.distribution.fixed_value()?;
                Some(Tail::Share {
                    side: 1 - known.side,
                    at,
                    of_cdf: is_reliability == (known.side == 0),
                })
            }
        }
    }

    /// The same target at the accuracy that one of many random draws needs.
    pub fn for_draws(self) -> Self {
        Self {
            accuracy: Accuracy::DRAW,
            ..self
        }
    }

    /// The same for draws that lie around these parameter values.
    pub fn for_draws_around(self, typical: &[f64]) -> Self {
        let (Some(_), [strength, stress]) = (self.sign_of_reliability(), &self.structure.sides[..])
        else {
            return self.for_draws();
        };
        let (x, y) = (strength.theta(typical), stress.theta(typical));
        let pair = Pair {
            strength: strength.member(&x),
            stress: stress.member(&y),
        };
        Self {
            accuracy: pair.accuracy_for_draws(),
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
        if let Some(index) = self.index {
            return self.scale.link(free[index]);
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
            Kind::Loads { loads, of_failure } => {
                pair.under(loads, self.accuracy).logit() * if of_failure { -1.0 } else { 1.0 }
            }
            // A parameter has an index, and was dealt with above.
            Kind::Parameter { .. } => f64::NAN,
            Kind::Survival { at } => one.log_survival(at) - one.log_cdf(at),
            Kind::Hazard { at } => one.log_hazard(at),
            Kind::MeanLife => self.scale.link(one.mean()),
            Kind::Life { failed_share } => self
                .scale
                .link(one.quantile(Probability::new(failed_share))),
        }
    }

    /// The link with exact derivatives in `size` coordinates, where it has them.
    pub fn exact_link(&self, free: &[Variable], size: usize) -> Option<Quadratic> {
        let mut link = Quadratic::zero(size);
        if let Some((i, j)) = self.ratio() {
            for (sign, power) in [(1.0, free[i]), (-1.0, free[j])] {
                link.value += sign * power.seed.value.ln();
                link.gradient[power.place?] += sign;
            }
            return Some(link);
        }
        let sign = self.sign_of_reliability()?;
        let [strength, stress] = &self.structure.sides[..] else {
            return None;
        };
        if !strength.effects.is_empty() {
            return None;
        }
        let variables = [strength, stress].map(|side| {
            side.slots
                .iter()
                .map(|slot| slot.variable(free))
                .collect::<Small<_>>()
        });
        let thetas: [Vector; 2] = variables
            .each_ref()
            .map(|side| side.iter().map(|variable| variable.seed.value).collect());
        let pair = Pair {
            strength: strength.member(&thetas[0]),
            stress: stress.member(&thetas[1]),
        };
        link.add(
            sign,
            &pair.logit_with_derivatives([&variables[0], &variables[1]], size)?,
        );
        Some(link)
    }

    /// The link around a point of a space: exactly, or else by differences that cost no likelihood.
    pub fn link_near(&self, local: &Local) -> Option<Quadratic> {
        let size = local.log_likelihood.gradient.len();
        match self.exact_link(&local.free, size) {
            Some(link) => Some(local.lift(link)),
            None => local.by_differences(&|free| self.link(free)),
        }
    }

    /// The derivative of the link along each column of a covariance factor.
    pub fn slopes(&self, free: &[f64], factor: &[f64]) -> Vector {
        let columns = factor.chunks(free.len().max(1));
        if let Some(index) = self.index {
            return columns.map(|column| column[index]).collect();
        }
        if let Some((i, j)) = self.ratio() {
            return columns.map(|column| column[i] - column[j]).collect();
        }
        let variable = |(index, own): (usize, &Free)| {
            let value = free[index];
            let seed = if own.parameter.is_real() {
                Seed::linear(value, 1.0)
            } else {
                Seed::logarithmic(value)
            };
            Variable {
                seed,
                place: Some(index),
            }
        };
        let variables: Small<Variable> = self
            .structure
            .free
            .iter()
            .enumerate()
            .map(variable)
            .collect();
        match self.exact_link(&variables, free.len()) {
            Some(link) => columns.map(|column| link.gradient.dot(column)).collect(),
            None => columns
                .map(|column| self.structure.slope(free, column, |at| self.link(at)))
                .collect(),
        }
    }

    /// The delta-method standard error of the link.
    pub fn link_error(&self, free: &[f64], factor: &[f64]) -> f64 {
        let slopes = self.slopes(free, factor);
        slopes.dot(&slopes).sqrt()
    }
}

impl Structure {
    /// The parameters moved along a column of a covariance factor, which holds relative changes for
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
