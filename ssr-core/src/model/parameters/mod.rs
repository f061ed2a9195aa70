//! A model's one vector of parameters, each of which is free, shared or fixed.

mod axis;
mod margin;

pub(crate) use axis::Axis;
pub(crate) use margin::{Coefficient, LinearPredictor, Margin};

use crate::error::{Error, Result, ensure, error, quoted};
use crate::family::{AnyFamily, Parameter};
use crate::numeric::linalg::Vector;
use crate::numeric::quadratic::Variable;
use std::borrow::Cow;

/// Where a parameter's value comes from.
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

    pub fn index(self) -> Option<usize> {
        match self {
            Self::Free(index) => Some(index),
            Self::Fixed(_) => None,
        }
    }
}

/// What a parameter does. That decides how it is searched for, and its default prior.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    /// It belongs to a family, whose sample gives its size.
    OfFamily,
    /// The coefficient of a covariate. `unit` is the change that moves the linear predictor by about 1.
    Coefficient { unit: f64 },
    /// The standard deviation of random effects. `unit` is about the error of one batch's own estimate.
    Spread { unit: f64 },
    /// Another parameter of the population from which groups are drawn.
    OfPopulation,
    /// Any other. `unit` is a change that matters, if it may have either sign.
    Other { unit: f64 },
}

#[derive(Clone)]
pub(crate) struct Free {
    /// "shape" for one sample or a shared parameter, and otherwise "strength.shape".
    pub name: String,
    pub parameter: Parameter,
    pub role: Role,
}

/// A parameter as one part of the model names it.
#[derive(Clone)]
struct Declared {
    /// Such as "strength", if the model has several parts.
    owner: Option<Cow<'static, str>>,
    name: Cow<'static, str>,
    parameter: Parameter,
    slot: Slot,
}

impl Declared {
    fn full_name(&self) -> String {
        self.owner.as_ref().map_or_else(
            || self.name.to_string(),
            |owner| [owner, ".", &self.name].concat(),
        )
    }

    /// "shape" refers to the shape of every part, and "stress.shape" to one.
    fn answers_to(&self, name: &str) -> bool {
        let qualified = || name.strip_prefix(self.owner.as_deref()?)?.strip_prefix('.');
        name == self.name || qualified() == Some(&self.name)
    }
}

/// It derefs to the free parameters, in the order of every vector called `free`.
#[derive(Clone, Default)]
pub(crate) struct Parameters {
    free: Vec<Free>,
    declared: Vec<Declared>,
    /// The names that the user shared or fixed.
    shared: Vec<String>,
    fixed: Vec<(String, f64)>,
}

impl std::ops::Deref for Parameters {
    type Target = [Free];

    #[inline]
    fn deref(&self) -> &[Free] {
        &self.free
    }
}

impl Parameters {
    /// An empty list, to which these constraints will apply.
    pub fn new(shared: &[String], fixed: &[(String, f64)]) -> Self {
        Self {
            shared: shared.to_vec(),
            fixed: fixed.to_vec(),
            ..Self::default()
        }
    }

    /// Adds a parameter that belongs to no family.
    pub fn add(&mut self, name: &str, parameter: Parameter, role: Role) -> Result<Slot> {
        ensure!(
            !self.declared.iter().any(|other| other.answers_to(name)),
            InvalidInput,
            "there are two parameters called {name:?}: rename one, or its covariate"
        );
        self.declare(None, name.to_owned().into(), parameter, role)
    }

    /// Adds a family's parameters, with `owner` before their names.
    pub fn add_family(
        &mut self,
        owner: Option<Cow<'static, str>>,
        family: &AnyFamily,
    ) -> Result<Margin> {
        family.check()?;
        let mut declare = |of_family: &Parameter| {
            self.declare(
                owner.clone(),
                of_family.name().into(),
                *of_family,
                Role::OfFamily,
            )
        };
        let slots: Vec<Slot> = family
            .parameters()
            .iter()
            .map(&mut declare)
            .collect::<Result<_>>()?;
        let is_own = |position: &usize| !self.is_shared(family.parameters()[*position].name());
        let power = family.power().map(|power| power.index).filter(is_own);
        Ok(Margin {
            own_power: power.and_then(|position| slots[position].index()),
            ..Margin::new(family, slots)
        })
    }

    pub fn is_fixed(&self, name: &str) -> bool {
        self.fixed.iter().any(|(fixed, _)| fixed == name)
    }

    fn is_shared(&self, name: &str) -> bool {
        self.shared.iter().any(|shared| shared == name)
    }

    fn declare(
        &mut self,
        owner: Option<Cow<'static, str>>,
        name: Cow<'static, str>,
        parameter: Parameter,
        role: Role,
    ) -> Result<Slot> {
        let mut declared = Declared {
            owner,
            name,
            parameter,
            slot: Slot::Free(self.free.len()),
        };
        let is_shared = self.is_shared(&declared.name);
        // Fixing one sample's value of a shared parameter fixes the other's too.
        let is_meant = |given: &str| {
            declared.answers_to(given)
                || (is_shared
                    && given
                        .rsplit_once('.')
                        .is_some_and(|(_, last_part)| last_part == declared.name))
        };
        let twin = self
            .declared
            .iter()
            .find(|other| is_shared && other.name == declared.name);
        if let Some(&(_, value)) = self.fixed.iter().rfind(|(given, _)| is_meant(given)) {
            parameter.check_as(&declared.name, value)?;
            declared.slot = Slot::Fixed(value);
        } else if let Some(twin) = twin {
            declared.slot = twin.slot;
        } else {
            let name = if is_shared {
                declared.name.to_string()
            } else {
                declared.full_name()
            };
            self.free.push(Free {
                name,
                parameter,
                role,
            });
        }
        let slot = declared.slot;
        self.declared.push(declared);
        Ok(slot)
    }

    /// Refuses a constraint that has met no parameter. Call it once all have been added.
    pub fn check_constraints(&self) -> Result<()> {
        for name in &self.shared {
            let named: Vec<&Declared> = self.named(name)?;
            ensure!(
                named.len() > 1
                    && named
                        .iter()
                        .all(|each| each.parameter == named[0].parameter),
                InvalidInput,
                "{name:?} cannot be shared: name a parameter that both samples' families have, \
                 without \"strength.\" or \"stress.\""
            );
        }
        self.fixed
            .iter()
            .try_for_each(|(name, _)| self.named(name).map(drop))
    }

    fn named(&self, name: &str) -> Result<Vec<&Declared>> {
        let found: Vec<&Declared> = self
            .declared
            .iter()
            .filter(|declared| declared.answers_to(name))
            .collect();
        if found.is_empty() {
            Err(self.unknown(name))
        } else {
            Ok(found)
        }
    }

    fn unknown(&self, name: &str) -> Error {
        let names = quoted(self.declared.iter().map(Declared::full_name));
        error!(
            InvalidInput,
            "the model has no parameter {name:?}: use {names}"
        )
    }

    /// The full name, the family's own name and the owner of each parameter to which a name refers.
    pub fn expand_name(&self, name: &str) -> Result<Vec<(String, &str, Option<&str>)>> {
        let named = self.named(name)?.into_iter();
        Ok(named
            .map(|declared| {
                (
                    declared.full_name(),
                    &*declared.name,
                    declared.owner.as_deref(),
                )
            })
            .collect())
    }

    /// How the first parameter of this name was declared.
    pub fn declaration(&self, name: &str) -> Result<Parameter> {
        Ok(self.named(name)?[0].parameter)
    }

    /// Every slot to which a name refers.
    pub fn slots(&self, name: &str) -> Result<Vec<Slot>> {
        Ok(self
            .named(name)?
            .iter()
            .map(|declared| declared.slot)
            .collect())
    }

    /// The one slot to which a name refers.
    pub fn slot(&self, name: &str) -> Result<Slot> {
        let mut named = self
            .declared
            .iter()
            .filter(|declared| declared.answers_to(name));
        let first = named.next().ok_or_else(|| self.unknown(name))?;
        match named.find(|other| other.slot != first.slot) {
            None => Ok(first.slot),
            Some(other) => Err(error!(
                InvalidInput,
                "each sample has its own {name:?}: write {:?} or {:?}",
                first.full_name(),
                other.full_name()
            )),
        }
    }

    pub fn free_index(&self, name: &str) -> Result<usize> {
        match self.slot(name)? {
            Slot::Free(index) => Ok(index),
            Slot::Fixed(value) => Err(error!(
                NotApplicable,
                "{name:?} is fixed at {value}, so it has no uncertainty: leave it free to \
                 estimate it"
            )),
        }
    }

    /// The free parameters with the values given to them by name.
    pub fn values(&self, given: &[(&str, f64)]) -> Result<Vec<f64>> {
        let mut values = vec![None; self.len()];
        for &(name, value) in given {
            let index = self.free_index(name)?;
            self[index].parameter.check_as(name, value)?;
            values[index] = Some(value);
        }
        let missing = || {
            error!(
                InvalidInput,
                "a parameter has no value: give one to each of {}",
                quoted(self.names())
            )
        };
        values
            .into_iter()
            .collect::<Option<_>>()
            .ok_or_else(missing)
    }

    pub fn names(&self) -> Vec<String> {
        self.iter().map(|free| free.name.clone()).collect()
    }

    /// Whether a maximum may lie on the edge of some parameter's range.
    pub fn has_boundary(&self) -> bool {
        self.iter().any(|free| free.parameter.has_boundary())
    }

    /// The parameters moved along a column of a covariance factor, which holds relative changes for
    /// positive parameters and absolute ones for the rest.
    pub fn moved(&self, free: &[f64], column: &[f64], distance: f64) -> Vector {
        let shift = |((free_one, x), change): ((&Free, &f64), &f64)| match free_one
            .parameter
            .is_logarithmic()
        {
            true => x * (distance * change).exp(),
            false => x + distance * change,
        };
        self.iter().zip(free).zip(column).map(shift).collect()
    }

    /// The derivative of `f` along such a column.
    pub fn slope(&self, free: &[f64], column: &[f64], f: impl Fn(&[f64]) -> f64) -> f64 {
        let relative = self
            .iter()
            .zip(column)
            .filter(|(free_one, _)| free_one.parameter.is_logarithmic());
        let step = 1e-4 / relative.fold(1.0, |top: f64, (_, change)| top.max(change.abs()));
        (f(&self.moved(free, column, step)) - f(&self.moved(free, column, -step))) / (2.0 * step)
    }
}
