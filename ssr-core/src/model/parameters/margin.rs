//! One variable of a model: its family, and where each of that family's parameters comes from.

use super::{Axis, Slot};
use crate::family::{AnyFamily, Distribution, Member, Scaling};
use crate::numeric::jet::Seed;
use crate::numeric::linalg::{Small, Vector};
use crate::numeric::quadratic::{Quadratic, Variable};

/// What multiplies a column in a linear predictor.
#[derive(Clone, Copy)]
pub(crate) enum Coefficient {
    Own(Slot),
    /// -1/shape, as the weakest-link law has it for the logarithm of length.
    Tied {
        shape: Slot,
    },
    /// σz, the random effect of a batch whose standardised effect z is a parameter.
    BatchEffect {
        spread: Slot,
        standardised: Slot,
    },
}

impl Coefficient {
    pub fn value(self, free: &[f64]) -> f64 {
        match self {
            Self::Own(slot) => slot.value(free),
            Self::Tied { shape } => -1.0 / shape.value(free),
            Self::BatchEffect {
                spread,
                standardised,
            } => spread.value(free) * standardised.value(free),
        }
    }

    /// The coefficient as a function of one coordinate. A batch's effect needs two, and gives its z.
    pub fn variable(self, free: &[Variable]) -> Variable {
        match self {
            Self::Own(slot)
            | Self::BatchEffect {
                standardised: slot, ..
            } => slot.variable(free),
            Self::Tied { shape } => {
                let shape = shape.variable(free);
                let inverse = 1.0 / shape.seed.value;
                shape.chain(-inverse, inverse.powi(2), -2.0 * inverse.powi(3))
            }
        }
    }

    fn expand(self, free: &[Variable], size: usize) -> Quadratic {
        let variable = Quadratic::of_variable(self.variable(free), size);
        match self {
            Self::BatchEffect { spread, .. } => {
                variable.times(&Quadratic::of_variable(spread.variable(free), size))
            }
            _ => variable,
        }
    }
}

/// A parameter at one setting of the covariates: θ = g⁻¹(g(θ₀) + Σ βₖzₖ), for the link function g.
#[derive(Clone)]
pub(crate) struct LinearPredictor {
    /// θ₀.
    pub baseline: Slot,
    /// g⁻¹.
    pub link: Axis,
    /// Each β with its z.
    pub terms: Vec<(Coefficient, f64)>,
    /// More such terms, whose sum is the log of a factor on θ. A location follows a change of scale
    /// in this way, though it may be negative and so has no logarithmic link.
    pub factor: Vec<(Coefficient, f64)>,
}

impl LinearPredictor {
    pub fn value(&self, free: &[f64]) -> f64 {
        let sum = |terms: &[(Coefficient, f64)]| {
            terms
                .iter()
                .map(|(beta, z)| beta.value(free) * z)
                .sum::<f64>()
        };
        let baseline = self.baseline.value(free);
        let moved = match self.link {
            _ if self.terms.is_empty() => baseline,
            Axis::Log => baseline * sum(&self.terms).exp(),
            link => link.value(link.coordinate(baseline) + sum(&self.terms)),
        };
        if self.factor.is_empty() {
            moved
        } else {
            moved * sum(&self.factor).exp()
        }
    }

    /// θ as a function of a coordinate of its own, and that coordinate as a function of `size` others.
    fn expand(&self, free: &[Variable], size: usize) -> (Seed, Quadratic) {
        let sum = |mut total: Quadratic, terms: &[(Coefficient, f64)]| {
            terms
                .iter()
                .for_each(|(beta, z)| total.add(*z, &beta.expand(free, size)));
            total
        };
        let baseline = self.link.invert(self.baseline.variable(free));
        let linear = sum(Quadratic::of_variable(baseline, size), &self.terms);
        let seed = self.link.seed(linear.value);
        if self.factor.is_empty() {
            return (seed, linear);
        }
        let ln_factor = sum(Quadratic::zero(size), &self.factor);
        let factor = ln_factor.value.exp();
        let theta = linear
            .chain(seed.value, seed.slope, seed.second_derivative)
            .times(&ln_factor.chain(factor, factor, factor));
        (Seed::linear(theta.value, 1.0), theta)
    }
}

#[derive(Clone)]
pub(crate) struct Margin {
    pub family: AnyFamily,
    pub slots: Vec<Slot>,
    /// The family's power, if it is free and belongs to this variable alone.
    pub own_power: Option<usize>,
    /// Empty; or, at a setting of covariates, what stands in for each slot.
    pub predictors: Vec<LinearPredictor>,
}

impl Margin {
    pub fn new(family: &AnyFamily, slots: Vec<Slot>) -> Self {
        Self {
            family: family.clone(),
            slots,
            own_power: None,
            predictors: Vec::new(),
        }
    }

    pub fn known(distribution: &Distribution) -> Self {
        let values = distribution.member().theta.iter();
        Self::new(
            distribution.family(),
            values.map(|&value| Slot::Fixed(value)).collect(),
        )
    }

    /// The family's parameters.
    #[inline(always)]
    pub fn theta(&self, free: &[f64]) -> Vector {
        if !self.predictors.is_empty() {
            return self.predicted(free);
        }
        if let [first, second] = self.slots[..] {
            return Vector::pair(first.value(free), second.value(free));
        }
        let mut theta = Vector::zeros(self.slots.len());
        theta
            .iter_mut()
            .zip(&self.slots)
            .for_each(|(value, slot)| *value = slot.value(free));
        theta
    }

    #[inline(never)]
    fn predicted(&self, free: &[f64]) -> Vector {
        self.predictors
            .iter()
            .map(|predictor| predictor.value(free))
            .collect()
    }

    pub fn variables(&self, free: &[Variable]) -> Small<Variable> {
        self.slots.iter().map(|slot| slot.variable(free)).collect()
    }

    /// The family's parameters as seeds, and the coordinate that each depends on.
    pub fn seeds(&self, free: &[Variable]) -> (Small<Seed>, Small<Option<usize>>) {
        let variables = self.slots.iter().map(|slot| slot.variable(free));
        (
            variables.clone().map(|variable| variable.seed).collect(),
            variables.map(|variable| variable.place).collect(),
        )
    }

    /// The family's parameters, each in a coordinate of its own. Those coordinates are appended to
    /// `coordinates`, as functions of the `size` on which `free` depends.
    pub fn in_own_coordinates(
        &self,
        free: &[Variable],
        size: usize,
        coordinates: &mut Vec<Quadratic>,
    ) -> Small<Variable> {
        let is_free = |position: usize| {
            let (seed, coordinate) = match (
                self.predictors.get(position),
                self.slots[position].variable(free),
            ) {
                (Some(predictor), _) => predictor.expand(free, size),
                (None, Variable { place: None, seed }) => return Variable::constant(seed.value),
                (None, variable) => (
                    Seed::linear(variable.seed.value, 1.0),
                    Quadratic::of_variable(variable, size),
                ),
            };
            coordinates.push(coordinate);
            Variable {
                seed,
                place: Some(coordinates.len() - 1),
            }
        };
        (0..self.slots.len()).map(is_free).collect()
    }

    pub fn member<'a>(&'a self, theta: &'a [f64]) -> Member<'a> {
        Member {
            family: &self.family,
            theta,
        }
    }

    pub fn distribution(&self, free: &[f64]) -> Distribution {
        Distribution::new(&self.family, self.theta(free))
    }

    /// Which of the family's parameters a free parameter is.
    pub fn position(&self, index: usize) -> Option<usize> {
        self.slots
            .iter()
            .position(|&slot| slot == Slot::Free(index))
    }

    /// The free parameters among the slots.
    pub fn uses(&self) -> impl Iterator<Item = usize> + '_ {
        self.slots.iter().filter_map(|slot| slot.index())
    }

    /// Those that set how large the variable is: a scale, a location or a power.
    pub fn level_parameters(&self) -> impl Iterator<Item = usize> + '_ {
        let family = &self.family;
        let sets_level = move |&position: &usize| {
            family.parameters()[position].power_of_unit() != 0
                || family
                    .scaling()
                    .is_some_and(|rules| rules[position] == Scaling::Shift)
                || family.locating_shape() == Some(position)
                || self.slots.len() == 1
        };
        (0..self.slots.len())
            .filter(sets_level)
            .filter_map(|position| self.slots[position].index())
    }
}
