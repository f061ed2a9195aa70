//! The maximum-likelihood fit of a written model that has no random effects.

use super::BayesModel;
use crate::bayes::Mcmc;
use crate::error::{ErrorKind, Result, limits};
use crate::formula::{BoundModel, Graph, ModelRole, Node, Outputs, Translation};
use crate::frequentist::Fit;
use crate::model::{FormulaLikelihood, FormulaParameter, Model, Quantity, Specification};
use std::sync::{Arc, Mutex, PoisonError};

/// The two ends of each parameter's range, if the likelihood alone can be maximised over them.
fn ranges(model: &BoundModel) -> Result<Vec<[Option<f64>; 2]>> {
    let graph = Graph::default();
    let translation = Translation::of_values(model, &graph);
    let is_used = model.used_by(ModelRole::is_about_data);
    let mut ranges = vec![[None; 2]; model.dimension()];
    for unknown in model.unknowns.iter().rev() {
        let refusal = |reason: &str| {
            let message = format!(
                "there is no fit, since {} {reason}: ask for the posterior",
                unknown.name
            );
            model.error_at(ErrorKind::NotApplicable, unknown.statement, &message)
        };
        if unknown.grouping.is_some() && model.uses_parameters(unknown.statement) {
            return Err(refusal(
                "is a random effect, which would have to be integrated out",
            ));
        }
        if !is_used[unknown.statement] {
            return Err(refusal("is not in the likelihood"));
        }
        let support = translation.prior(unknown)?.support();
        for (side, end) in [support.low, support.high].into_iter().enumerate() {
            let Some(end) = end else { continue };
            let known = Node::spread(end, unknown.places.len()).known();
            let known =
                known.ok_or_else(|| refusal("has a range that depends on other parameters"))?;
            for (range, &end) in ranges[unknown.places.clone()].iter_mut().zip(known.iter()) {
                range[side] = Some(end);
            }
        }
    }
    Ok(ranges)
}

impl BayesModel {
    /// The maximum-likelihood fit, which has profile intervals. The priors give only the ranges of the
    /// parameters, and the place from which to search.
    ///
    /// ```
    /// use ssr_core::{BayesModel, Columns, Interval};
    /// let model = BayesModel::new("hours ~ Exponential(rate) \n rate ~ Gamma(1, 4)")?;
    /// let model = model.data(&Columns::new().numbers("hours", &[1, 2, 6]))?;
    /// let mean_life = model.fit()?.interval_of(&model.quantity("1 / rate")?, Interval::Profile, 0.95)?;
    /// assert!((mean_life.estimate - 3.0).abs() < 1e-5);
    /// # Ok::<(), ssr_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the model has random effects or more than 100 parameters, or the likelihood has no maximum.
    pub fn fit(&self) -> Result<Fit> {
        let model = self.bound()?;
        model.check()?;
        let ranges = ranges(&model)?;
        limits::check(
            "the number of parameters in a fit",
            ranges.len(),
            1,
            limits::FAMILY_PARAMETERS,
        )?;
        // A short chain finds the place and the size of every parameter, whatever their units are.
        let rough = self.posterior(&Mcmc::new().chains(1).burn_in(600).draws(100))?;
        let parameter =
            |([low, high], draws): ([Option<f64>; 2], &crate::bayes::Draws)| FormulaParameter {
                low,
                high,
                guess: draws.median(),
                size: draws.median().abs() + draws.sd(),
            };
        let mut specification = Specification::default();
        specification.kinds.formula = Some(Arc::new(FormulaLikelihood {
            name: self.name(),
            written: self.written.clone(),
            parameters: ranges
                .into_iter()
                .zip(rough.parameters())
                .map(parameter)
                .collect(),
        }));
        Fit::new(Model::new(specification)?)
    }

    /// A formula in the model's names, as a quantity to ask of its [fit](BayesModel::fit).
    ///
    /// # Errors
    /// If the formula is not in the notation, or is not one number.
    pub fn quantity(&self, formula: &str) -> Result<Quantity> {
        let (model, graph) = (self.bound()?, Graph::default());
        let node = Translation::of_values(&model, &graph).formula(formula)?;
        let (names, outputs) = (
            model.parameter_names(),
            Mutex::new(Outputs::new(&graph, &[node])),
        );
        Ok(Quantity::function(formula.trim(), move |values| {
            let inputs: Vec<f64> = names.iter().map(|name| values[name.as_str()]).collect();
            outputs
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .at(&inputs)[0]
        }))
    }
}
