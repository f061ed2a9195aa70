//! A family chosen at run time, and the list of those built in.

use super::*;
use crate::error::{ensure, error, quoted};
use crate::{OneSample, limits};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::cell::RefCell;
use std::sync::Arc;

/// Any family, as a value that can be cloned, listed and stored in a result.
#[derive(Clone)]
pub struct AnyFamily(Arc<Entry>);

struct Entry {
    family: Box<dyn Family>,
    parameters: Vec<Parameter>,
    power: Option<PowerSlot>,
    built_in: bool,
}

/// Where a family's power sits in `theta`, and what it raises.
#[derive(Clone, Copy)]
pub(crate) struct PowerSlot {
    pub index: usize,
    pub of_survival: bool,
}

impl AnyFamily {
    pub(crate) fn wrap(family: Box<dyn Family>, built_in: bool) -> Self {
        let parameters = family.parameters();
        let power = family.power().and_then(|power| {
            let (Power::Survival(name) | Power::Cdf(name)) = power;
            let index = parameters
                .iter()
                .position(|p| *p == Parameter::positive(name).unit_power(p.power_of_unit()))?;
            Some(PowerSlot {
                index,
                of_survival: matches!(power, Power::Survival(_)),
            })
        });
        Self(Arc::new(Entry {
            family,
            parameters,
            power,
            built_in,
        }))
    }

    /// The name in saved files and on the command line.
    pub fn name(&self) -> &str {
        self.0.family.name()
    }

    /// The name in tables and charts.
    pub fn label(&self) -> &str {
        self.0.family.label()
    }

    /// The parameters.
    pub fn parameters(&self) -> &[Parameter] {
        &self.0.parameters
    }

    /// The member of the family with these parameter values.
    pub fn with(&self, values: &[(&str, f64)]) -> Result<Distribution> {
        Distribution::named(self, values)
    }

    /// The maximum-likelihood fit to one sample, with every parameter free.
    pub fn fit(&self, sample: &Sample) -> Result<Fit> {
        OneSample::new(self, sample).fit()
    }

    pub(crate) fn get(&self) -> &dyn Family {
        &*self.0.family
    }

    pub(crate) fn power(&self) -> Option<PowerSlot> {
        self.0.power
    }

    pub(crate) fn position(&self, name: &str) -> Result<usize> {
        self.parameters()
            .iter()
            .position(|p| p.name() == name)
            .ok_or_else(|| {
                let names = quoted(self.parameters().iter().map(|p| p.name()));
                error!(
                    InvalidInput,
                    "the {} family has no parameter {name:?}: use {names}",
                    self.label()
                )
            })
    }

    /// Checks the declarations of a family defined outside this crate.
    pub(crate) fn check(&self) -> Result<()> {
        if self.0.built_in {
            return Ok(());
        }
        let (name, parameters) = (self.name(), self.parameters());
        let what = format!("the number of parameters of {name:?}");
        limits::check(&what, parameters.len(), 1, limits::FAMILY_PARAMETERS)?;
        ensure!(
            families().iter().all(|known| known.name() != name),
            InvalidInput,
            "{name:?} is the name of a built-in family: give yours another"
        );
        for (i, parameter) in parameters.iter().enumerate() {
            ensure!(
                self.position(parameter.name())? == i && !parameter.name().contains('.'),
                InvalidInput,
                "give each parameter of {name:?} a name of its own, without a full stop"
            );
        }
        ensure!(
            self.get().power().is_none() || self.power().is_some(),
            InvalidInput,
            "the power of {name:?} must name one of its positive parameters"
        );
        Ok(())
    }
}

impl<F: Family> From<F> for AnyFamily {
    fn from(family: F) -> Self {
        family.erase()
    }
}

impl From<&AnyFamily> for AnyFamily {
    fn from(family: &AnyFamily) -> Self {
        family.clone()
    }
}

impl PartialEq for AnyFamily {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.name() == other.name()
    }
}

impl std::fmt::Debug for AnyFamily {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.name())
    }
}

/// Every built-in family.
pub fn families() -> Vec<AnyFamily> {
    vec![
        Exponential.into(),
        Weibull.into(),
        Gamma.into(),
        LogNormal.into(),
        Normal.into(),
        Lindley.into(),
        GeneralizedLindley.into(),
        GeneralizedExponential.into(),
        Gied.into(),
        Glfr.into(),
        MarshallOlkin.into(),
    ]
}

/// The built-in family with this name, in any letter case and with or without hyphens.
pub fn family(name: &str) -> Result<AnyFamily> {
    let plain = |text: &str| text.to_lowercase().replace(['-', '_', ' '], "");
    families()
        .into_iter()
        .find(|known| plain(known.name()) == plain(name))
        .ok_or_else(|| {
            let names = quoted(families().iter().map(|known| known.name()));
            error!(
                InvalidInput,
                "there is no family {name:?}: use one of {names}"
            )
        })
}

thread_local! {
    static OWN_FAMILIES: RefCell<Vec<AnyFamily>> = const { RefCell::new(Vec::new()) };
}

/// Runs `read`, during which saved results may name these families of your own.
pub fn with_families<T>(own: &[AnyFamily], read: impl FnOnce() -> T) -> T {
    let before = OWN_FAMILIES.replace(own.to_vec());
    let result = read();
    OWN_FAMILIES.set(before);
    result
}

impl Serialize for AnyFamily {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

impl<'de> Deserialize<'de> for AnyFamily {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let name = String::deserialize(deserializer)?;
        let own = OWN_FAMILIES.with_borrow(|own| own.iter().find(|f| f.name() == name).cloned());
        own.or_else(|| families().into_iter().find(|f| f.name() == name))
            .ok_or_else(|| {
                serde::de::Error::custom(format!(
                    "the family {name:?} is not built in: define it again and load inside \
                 `with_families(&[YourFamily.into()], || …)`"
                ))
            })
    }
}
