//! A quantity in words, for the opening of a report.

use super::{Quantity, QuantityKind};
use crate::error::short;
use crate::model::Model;

impl Quantity {
    /// What the quantity means, for a reader who does not know its name. `None` if the name says it all.
    #[doc(hidden)]
    pub fn meaning(&self) -> Option<String> {
        Some(match &self.kind {
            QuantityKind::Reliability => "the probability that a unit withstands its stress".into(),
            QuantityKind::FailureProbability => "the probability that a unit fails".into(),
            QuantityKind::System { needed, components } => format!(
                "the probability that at least {needed} of a system's {components} components \
                 withstand their common stress"
            ),
            QuantityKind::Loads {
                of_failure: false, ..
            } => "the probability that one unit withstands every load".into(),
            QuantityKind::Loads {
                of_failure: true, ..
            } => "the probability that some load breaks the unit".into(),
            QuantityKind::Life { failed_share } => {
                format!(
                    "the value that {}% of units exceed",
                    short(100.0 - 100.0 * failed_share)
                )
            }
            _ => return None,
        })
    }

    /// Whether the quantity's name is in symbols, such as R or a formula, so that a sentence puts no article before it.
    #[doc(hidden)]
    pub fn is_named_in_symbols(&self) -> bool {
        matches!(
            self.kind,
            QuantityKind::Reliability
                | QuantityKind::FailureProbability
                | QuantityKind::System { .. }
                | QuantityKind::Loads { .. }
                | QuantityKind::Formula { name: None, .. }
        )
    }

    /// The unit that the model's data state, if the quantity is measured in that.
    pub(crate) fn unit_in(&self, model: &Model) -> Option<String> {
        let is_in_unit_of_data = match &self.kind {
            QuantityKind::Life { .. } | QuantityKind::MeanLife => true,
            QuantityKind::Parameter { name } => model.unit_power(name) == Ok(1),
            _ => false,
        };
        let sample = model.sample(usize::from(self.of_stress))?;
        sample
            .unit()
            .filter(|_| is_in_unit_of_data)
            .map(String::from)
    }

    /// Where in a regression the quantity is taken, if it does not say so itself.
    pub(crate) fn implied_setting_in(&self, model: &Model) -> Option<String> {
        let is_of_whole_fit = matches!(
            self.kind,
            QuantityKind::Parameter { .. } | QuantityKind::Function { .. }
        );
        if is_of_whole_fit {
            return None;
        }
        let linear = model.terms().first()?.covariates()?.linear();
        let settings = self.conditions().at;
        let is_at_mean = settings.is_empty() && !linear.predictors.design.columns.is_empty();
        let is_new_batch = linear
            .batches()
            .is_some_and(|batches| batches.named_in(&settings) == Ok(None));
        let setting = match (is_at_mean, is_new_batch) {
            (true, true) => "at the mean of the covariates, in a new batch",
            (true, false) => "at the mean of the covariates",
            (false, true) => "in a new batch",
            (false, false) => return None,
        };
        Some(setting.into())
    }
}
