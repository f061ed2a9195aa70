//! The posterior of a quantity when the model is uncertain too.

use super::draws::Draws;
use crate::bayes::ModelProbabilities;
use crate::bayes::checks::comparable::{Candidate, Comparable};
use crate::bayes::checks::evidence::weigh;
use crate::error::{Result, ensure};
use crate::model::{Quantity, Scale};

/// The draws of a quantity, averaged over posteriors for the same data by the probabilities of their models. All models are
/// equally likely beforehand. For other weights, see [`ModelProbabilities::average`].
///
/// A quantity of the families must mean the same under each, so it may not name their parameters. Of a `BayesModel`, ask for
/// `Quantity::parameter` with the name of a parameter or a definition that every model has.
///
/// ```
/// # use ssr_core::*;
/// let model = OneSample::new(Exponential, &sample![1]?);
/// let [near, far] = [1.0, 9.0].map(|rate| model.posterior(&Priors::gamma(1.0, rate), &Mcmc::new()));
/// let hazard = model_average(&[&near?, &far?], &Quantity::hazard(1.0))?; // of Gamma(2, 2) and Gamma(2, 10)
/// assert!((hazard.mean() - (0.25 * 1.0 + 0.09 * 0.2) / 0.34).abs() < 0.02);
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// As [`model_probabilities`](crate::model_probabilities), or if a model has no such quantity.
#[doc(alias("BMA", "Bayesian model averaging"))]
pub fn model_average<P: Comparable>(posteriors: &[&P], quantity: &Quantity) -> Result<Draws> {
    let candidates = Vec::from_iter(posteriors.iter().map(|one| P::candidate(one)));
    weigh(&candidates)?.mix(&candidates, quantity)
}

impl ModelProbabilities {
    /// As [`model_average`], with these probabilities. The posteriors must be those that were weighed, in the same order.
    ///
    /// # Errors
    /// If they are not, or a model has no such quantity.
    pub fn average<P: Comparable>(&self, posteriors: &[&P], quantity: &Quantity) -> Result<Draws> {
        self.mix(
            &Vec::from_iter(posteriors.iter().map(|one| P::candidate(one))),
            quantity,
        )
    }

    fn mix(&self, candidates: &[Candidate], quantity: &Quantity) -> Result<Draws> {
        let names = Candidate::distinct_names(candidates)?;
        ensure!(
            names
                .iter()
                .eq(self.models.iter().map(|model| &model.evidence.name)),
            InvalidInput,
            "these are not the posteriors that were weighed: give the same ones, in the same order"
        );
        let draws_of = |candidate: &Candidate| match (*candidate, candidates[0]) {
            (Candidate::OfFamily(posterior), Candidate::OfFamily(first)) => {
                if posterior.model().families() != first.model().families() {
                    quantity.resolve(posterior.model())?.check_any_family()?;
                }
                posterior.draws_of(quantity)
            }
            (Candidate::OfFamily(posterior), _) => posterior.draws_of(quantity),
            (Candidate::Written(posterior), _) => posterior.parameter(&quantity.to_string()),
        };
        let all: Vec<Draws> = candidates.iter().map(draws_of).collect::<Result<_>>()?;
        let count = all[0].values().len();
        // Each draw goes to the model that is furthest behind its share, so every chain has the same mixture.
        let mut owed = vec![0.0; all.len()];
        let pick = |draw: usize| {
            owed.iter_mut()
                .zip(&self.models)
                .for_each(|(owed, model)| *owed += model.probability);
            let chosen = (0..owed.len())
                .max_by(|&a, &b| owed[a].total_cmp(&owed[b]))
                .unwrap_or(0);
            owed[chosen] -= 1.0;
            all[chosen].values()[draw * all[chosen].values().len() / count]
        };
        let scale = if all.iter().all(|draws| draws.scale == all[0].scale) {
            all[0].scale
        } else {
            Scale::Plain
        };
        let moments = all
            .iter()
            .map(|draws| u8::from(draws.has_mean()) + u8::from(draws.has_sd()))
            .min()
            .unwrap_or(2);
        let mixed = Draws::new(
            quantity,
            scale,
            all[0].length(),
            (0..count).map(pick).collect(),
        )
        .with_moments(moments);
        let of_evidence = self.models.iter().map(|model| &model.evidence.warnings[..]);
        Ok(all
            .iter()
            .map(Draws::warnings)
            .chain(of_evidence)
            .fold(mixed, Draws::inheriting))
    }
}
