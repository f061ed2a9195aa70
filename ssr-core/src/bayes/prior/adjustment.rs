//! Factors on the default priors, which keep them from creating reliability that the data do not show.
//!
//! The defaults are nearly flat in each parameter's logarithm, one parameter at a time. A credible bound
//! is close to a confidence bound when the prior is instead flat in the log of the sample's size, such as
//! its median, as the right-Haar prior of a scale family is. Two factors bring the defaults to that:
//!
//! - 1/ln(e + α), for a shape α that moves the distribution by ln α. It may be a ratio of two rates, as the
//!   Gompertz's growth/rate is. Marshall and Olkin's α also gets √(α/(1 + α)), which closes its ridge at zero.
//! - s⁻ᵖ, where parameters that may be zero have flat priors. s is the family's inverse scale, such as
//!   a + √b for GLFR, and p is the sum of those parameters' powers of the inverse unit.
//!
//! With hardly any failures such a prior is still optimistic, since only the prior bounds a life from
//! above. A third factor, the cumulative hazard, counts as one more failure and gives the classical bound of a success run.

use crate::family::Domain;
use crate::model::{Block, FEW_FAILURES, Likelihood, LnFactor, Margin, Measured, SampleTerm};
use std::f64::consts::E;

#[derive(Default)]
pub(crate) struct Adjustment<'a> {
    shapes: Vec<LocatingShape>,
    scales: Vec<InverseScale>,
    missing_failures: Vec<LnFactor<'a>>,
    /// Flaws that the data do not name, which are kept in the order of their medians.
    ordered: Vec<&'a Margin>,
}

/// α, by its place among the free parameters.
#[derive(PartialEq)]
struct LocatingShape {
    index: usize,
    divisor: Option<usize>,
    /// Whether it multiplies the odds. As such an α falls to zero, the data cease to tell it from the scale.
    is_odds_factor: bool,
}

impl LocatingShape {
    fn of(margin: &Margin, is_default: &[bool]) -> Option<Self> {
        let family = &margin.family;
        let by_default = |position: usize| {
            margin.slots[position]
                .index()
                .filter(|&index| is_default[index])
        };
        if let Some(position) = family.locating_shape() {
            // A shape that is alone is itself the size of the sample.
            return Some(Self {
                index: by_default(position)?,
                divisor: None,
                is_odds_factor: family.traits().odds_factor.is_some(),
            })
            .filter(|_| margin.uses().count() > 1);
        }
        let power = family.power()?.index;
        let unit = |position: usize| family.parameters()[position].power_of_unit();
        let other =
            (0..margin.slots.len()).find(|&other| other != power && unit(other) == unit(power))?;
        Some(Self {
            index: by_default(other)?,
            divisor: Some(by_default(power)?),
            is_odds_factor: false,
        })
    }

    /// One over its factor on the prior.
    fn divisor_of_prior(&self, free: &[f64]) -> f64 {
        let alpha = self
            .divisor
            .map_or(free[self.index], |divisor| free[self.index] / free[divisor]);
        (E + alpha).ln()
            * if self.is_odds_factor {
                (1.0 + 1.0 / alpha).sqrt()
            } else {
                1.0
            }
    }
}

#[derive(PartialEq)]
struct InverseScale {
    /// s = Σ θ^root, over these free parameters, each with its root.
    parts: Vec<(usize, f64)>,
    /// p.
    exponent: f64,
}

impl InverseScale {
    fn of(margin: &Margin, is_default: &[bool]) -> Option<Self> {
        let mut scale = Self {
            parts: Vec::new(),
            exponent: 0.0,
        };
        for (slot, parameter) in margin
            .slots
            .iter()
            .zip(margin.family.parameters())
            .filter(|(_, parameter)| parameter.power_of_unit() < 0)
        {
            // A parameter that is fixed, or has a stated prior, sets the scale itself.
            let index = slot.index().filter(|&index| is_default[index])?;
            let power = -f64::from(parameter.power_of_unit());
            scale.parts.push((index, 1.0 / power));
            scale.exponent += if parameter.domain() == Domain::NonNegative {
                power
            } else {
                0.0
            };
        }
        (scale.exponent > 0.0).then_some(scale)
    }

    fn ln_factor(&self, free: &[f64]) -> f64 {
        let part = |&(index, root): &(usize, f64)| {
            if root == 1.0 {
                free[index]
            } else {
                free[index].powf(root)
            }
        };
        -self.exponent * self.parts.iter().map(part).sum::<f64>().ln()
    }
}

impl<'a> Adjustment<'a> {
    /// `is_default` has an entry for each free parameter.
    pub fn new(likelihood: Likelihood<'a>, block: &Block, is_default: &[bool]) -> Self {
        let mut adjustment = Self::default();
        for Measured { margin, .. } in likelihood
            .margins_of(block)
            .filter(|measured| measured.data.failures >= FEW_FAILURES)
        {
            adjustment.shapes.extend(
                LocatingShape::of(margin, is_default)
                    .filter(|shape| !adjustment.shapes.contains(shape)),
            );
            adjustment.scales.extend(
                InverseScale::of(margin, is_default)
                    .filter(|scale| !adjustment.scales.contains(scale)),
            );
        }
        let is_by_default = |margin: &Margin| {
            margin
                .slots
                .iter()
                .all(|slot| slot.index().is_some_and(|index| is_default[index]))
        };
        let unknown_causes = likelihood
            .margins_of(block)
            .filter(Measured::has_unknown_causes);
        adjustment.ordered = unknown_causes
            .map(|measured| measured.margin)
            .filter(|margin| is_by_default(margin))
            .collect();
        // A power that is alone has its missing failure in its gamma prior, and so stays conjugate.
        let terms = likelihood.terms_of(block).iter().filter(|term| {
            !term
                .downcast::<SampleTerm>()
                .is_some_and(|measured| likelihood.has_only_a_power(measured))
        });
        adjustment.missing_failures = terms
            .flat_map(|term| term.missing_failures(is_default))
            .collect();
        adjustment
    }

    pub fn is_empty(&self) -> bool {
        self.shapes.is_empty()
            && self.ordered.is_empty()
            && self.scales.is_empty()
            && !self.adds_failures()
    }

    pub fn adds_failures(&self) -> bool {
        !self.missing_failures.is_empty()
    }

    /// The log of all the factors.
    pub fn at(&self, free: &[f64]) -> f64 {
        let is_out_of_order = |margin: &&Margin| {
            margin
                .family
                .composite()
                .is_some_and(|composite| composite.relabelled(&margin.theta(free)).is_some())
        };
        if self.ordered.iter().any(is_out_of_order) {
            return f64::NEG_INFINITY;
        }
        let of_shapes: f64 = self
            .shapes
            .iter()
            .map(|shape| shape.divisor_of_prior(free))
            .product();
        let of_scales: f64 = self.scales.iter().map(|scale| scale.ln_factor(free)).sum();
        of_scales - of_shapes.ln()
            + self
                .missing_failures
                .iter()
                .map(|chance| chance(free))
                .sum::<f64>()
    }
}
