//! A design: a condition on several inputs, of which each measured one has a sample and a family of its own.

use super::SampleTerm;
use crate::error::{Result, ensure, limits};
use crate::family::{Distribution, interned};
use crate::formula::as_written;
use crate::model::law::DesignLaw;
use crate::model::parameters::Parameters;
use crate::model::specification::{Assembly, ModelKind, Specification};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct DesignInputs {
    /// The condition under which a part survives.
    pub condition: String,
    /// The name of the input that each of the specification's samples measures.
    pub measured: Vec<String>,
    pub known: Vec<(String, KnownInput)>,
    /// The names that stand for one number.
    pub values: Vec<(String, f64)>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum KnownInput {
    /// Such as `Normal(nominal, 0.1)`.
    Text(String),
    Distribution(Distribution),
}

impl DesignInputs {
    /// The names of the random inputs: the measured ones, and then the known ones.
    pub fn random_inputs(&self) -> Vec<&str> {
        self.measured
            .iter()
            .chain(self.known.iter().map(|(name, _)| name))
            .map(String::as_str)
            .collect()
    }
}

impl ModelKind for DesignInputs {
    fn assemble(
        &self,
        specification: &Specification,
        parameters: &mut Parameters,
    ) -> Result<Assembly> {
        let count = self.measured.len();
        ensure!(
            specification.families.len() == count
                && specification.samples.len() == count
                && specification.constraints.known.is_none(),
            InvalidInput,
            "a design needs one family and one sample for each measured input"
        );
        limits::check(
            "the number of random inputs",
            self.random_inputs().len(),
            0,
            limits::DESIGN_INPUTS,
        )?;
        let (mut terms, mut margins) = (super::Terms::default(), Vec::new());
        for ((name, family), sample) in self
            .measured
            .iter()
            .zip(&specification.families)
            .zip(&specification.samples)
        {
            let margin = Arc::new(parameters.add_family(Some(name.clone().into()), family)?);
            let in_messages = interned(format!("the sample of {}", as_written(name)));
            terms.push(SampleTerm::boxed(
                margin.clone(),
                in_messages,
                sample.clone(),
                specification.constraints.spacings,
            )?);
            margins.push(margin);
        }
        Ok(Assembly {
            terms,
            law: Arc::new(DesignLaw::new(self, specification, margins)?),
        })
    }

    fn describe(&self, specification: &Specification) -> String {
        let inputs = self.measured.iter().zip(&specification.families);
        let described: Vec<String> = inputs
            .map(|(name, family)| format!("{} {name}", family.label()))
            .collect();
        if described.is_empty() {
            "a design of known inputs".into()
        } else {
            described.join(", ")
        }
    }

    fn contains(&self, _smaller: &Specification) -> Option<bool> {
        None
    }

    fn has_measured_coverage(&self) -> bool {
        true
    }
}
