//! What the user asked for, with the data. A model is built from it, and saved as it.

use super::law::{Law, SIDES};
use super::parameters::{Margin, Parameters};
use super::term::{self, Samples, Term, Terms};
use crate::data::Sample;
use crate::error::{Result, ensure, short};
use crate::family::{AnyFamily, Distribution};
use serde::{Deserialize, Serialize};
use std::fmt;
use std::sync::Arc;

/// A kind of model. It turns a specification into parameters, terms and a law.
pub(crate) trait ModelKind {
    /// Adds the model's parameters to the list, and gives the rest.
    fn assemble(
        &self,
        specification: &Specification,
        parameters: &mut Parameters,
    ) -> Result<Assembly>;

    /// The model in words, without its constraints.
    fn describe(&self, specification: &Specification) -> String;

    /// The data that are not in the specification's samples. Models can be compared only if these agree.
    fn responses(&self) -> Vec<f64> {
        Vec::new()
    }

    /// Whether that model is a special case of this one, families apart; `None` if there is no telling.
    fn contains(&self, _smaller: &Specification) -> Option<bool> {
        Some(true)
    }

    /// Whether `docs/coverage.md` has a design of this kind.
    fn has_measured_coverage(&self) -> bool {
        false
    }

    /// Whether the user wrote its likelihood.
    fn is_own(&self) -> bool {
        false
    }
}

pub(crate) struct Assembly {
    pub terms: Terms,
    pub law: Arc<dyn Law>,
}

impl Assembly {
    pub fn of(term: impl Term, law: Arc<dyn Law>) -> Self {
        Self {
            terms: std::iter::once(Box::new(term) as Box<dyn Term>).collect(),
            law,
        }
    }
}

macro_rules! kinds {
    ($($field:ident: $kind:ty,)+) => {
        /// At most one is given. With none, the model is made of independent samples.
        #[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
        pub(crate) struct Kinds {$(
            #[serde(default, skip_serializing_if = "Option::is_none")]
            pub $field: Option<Arc<$kind>>,
        )+}

        impl Kinds {
            fn given(&self) -> Option<&dyn ModelKind> {
                None$(.or(self.$field.as_deref().map(|kind| kind as &dyn ModelKind)))+
            }
        }
    };
}

// Each kind of model has one line. The name on the left is its key in a saved file.
kinds! {
    covariates: term::LifeRegression,
    outcomes: term::CountRegression,
    pooled_rates: term::CountedGroups,
    own: term::WrittenLikelihood,
    paired: term::PairedValues,
    modes: term::LabelledModes,
    formula: term::FormulaLikelihood,
    design: term::DesignInputs,
}

impl Kinds {
    pub fn is_empty(&self) -> bool {
        self.given().is_none()
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Constraints {
    pub shared: Vec<String>,
    pub fixed: Vec<(String, f64)>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub known: Option<Box<Known>>,
    /// Whether the product of spacings is maximised in place of the likelihood.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub spacings: bool,
    /// The batches, by number, whose effects are asked about and so are parameters.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub named_batches: Vec<usize>,
}

/// The side of a model that has a known distribution, and no sample.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Known {
    pub side: usize,
    pub distribution: Distribution,
}

impl Constraints {
    pub fn known_side(&self) -> Option<usize> {
        self.known.as_ref().map(|known| known.side)
    }
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Specification {
    /// That of the strength and then of the stress, or of a lone sample. Counts have none.
    pub families: Vec<AnyFamily>,
    #[serde(flatten)]
    pub constraints: Constraints,
    #[serde(flatten)]
    pub kinds: Kinds,
    /// One for each family that is not known.
    pub samples: Vec<Sample>,
}

impl Specification {
    pub fn kind(&self) -> &dyn ModelKind {
        self.kinds.given().unwrap_or(&Samples)
    }

    /// The sides that have a sample: 0 for the strength or a lone sample, and 1 for the stress.
    pub fn measured_sides(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.families.len()).filter(|&side| Some(side) != self.constraints.known_side())
    }

    /// Adds each family's parameters to the list, and gives the margins in the same order.
    pub fn margins(&self, parameters: &mut Parameters) -> Result<Vec<Arc<Margin>>> {
        let count = self.families.len();
        ensure!(
            (1..=2).contains(&count)
                && self
                    .constraints
                    .known_side()
                    .is_none_or(|side| side < 2 && count == 2),
            InvalidInput,
            "a model has one sample or two"
        );
        let margin = |(side, family): (usize, &AnyFamily)| match &self.constraints.known {
            Some(known) if known.side == side => Ok(Margin::known(&known.distribution)),
            _ => parameters.add_family((count == 2).then_some(SIDES[side].into()), family),
        };
        self.families
            .iter()
            .enumerate()
            .map(margin)
            .map(|margin| margin.map(Arc::new))
            .collect()
    }

    /// The one family of a model that has no stress.
    pub fn only_family(&self) -> Result<&AnyFamily> {
        ensure!(
            self.families.len() == 1,
            InvalidInput,
            "a model of this kind has one family"
        );
        Ok(&self.families[0])
    }
}

impl fmt::Display for Specification {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.kind().describe(self))?;
        let Constraints {
            shared,
            fixed,
            spacings,
            ..
        } = &self.constraints;
        shared
            .iter()
            .try_for_each(|name| write!(f, ", common {name}"))?;
        fixed
            .iter()
            .try_for_each(|(name, value)| write!(f, ", {name} = {}", short(*value)))?;
        f.write_str(if *spacings { ", by spacings" } else { "" })
    }
}
