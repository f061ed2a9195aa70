//! One side of a model: its family, and where each of its parameters comes from.

use super::*;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Slot {
    /// A position among the model's free parameters.
    Free(usize),
    Fixed(f64),
}

impl Slot {
    #[inline]
    pub fn value(self, free: &[f64]) -> f64 {
        match self {
            Self::Free(index) => free[index],
            Self::Fixed(value) => value,
        }
    }

    pub fn variable(self, free: &[Variable]) -> Variable {
        match self {
            Self::Free(index) => free[index],
            Self::Fixed(value) => Variable::constant(value),
        }
    }
}

/// One variable's family, and where each of its parameters comes from.
#[derive(Clone)]
pub(crate) struct Side {
    pub family: AnyFamily,
    pub slots: Vec<Slot>,
    /// The family's power, if it is free and belongs to this side alone.
    pub own_power: Option<usize>,
    /// For a regression seen at one setting, each coefficient with its centred z.
    pub effects: Vec<(Coefficient, f64)>,
}

impl Side {
    pub fn known(distribution: &Distribution) -> Self {
        Self {
            family: distribution.family().clone(),
            slots: distribution
                .member()
                .theta
                .iter()
                .map(|&value| Slot::Fixed(value))
                .collect(),
            own_power: None,
            effects: Vec::new(),
        }
    }

    #[inline]
    pub fn theta(&self, free: &[f64]) -> Vector {
        let mut theta = Vector::zeros(self.slots.len());
        theta
            .iter_mut()
            .zip(&self.slots)
            .for_each(|(value, slot)| *value = slot.value(free));
        if !self.effects.is_empty() {
            let ln_factor = self
                .effects
                .iter()
                .map(|(coefficient, z)| coefficient.value(free) * z)
                .sum();
            self.family.rescale(&mut theta, ln_factor);
        }
        theta
    }

    /// The family's parameters as seeds, and the coordinate that each depends on.
    pub fn seeds(&self, free: &[Variable]) -> (Small<Seed>, Small<Option<usize>>) {
        let variables = self.slots.iter().map(|slot| slot.variable(free));
        (
            variables.clone().map(|variable| variable.seed).collect(),
            variables.map(|variable| variable.place).collect(),
        )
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

    pub fn position(&self, index: usize) -> Option<usize> {
        self.slots
            .iter()
            .position(|&slot| slot == Slot::Free(index))
    }
}
