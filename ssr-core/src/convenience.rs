//! The calls that start an analysis from a family or a model.
//!
//! They reach up through the layers, so that the layers themselves need not.

use crate::{
    AnyFamily, Comparison, ExactPosterior, Fit, Mcmc, Method, OneSample, Posterior,
    PredictiveCheck, Prior, Priors, Quantity, Result, Sample, StressStrength, StressStrengthFit,
    StressStrengthPosterior,
};

macro_rules! for_both_models {
    ($($model:ty),+) => {$(
        impl $model {
            /// The prior that each free parameter gets, defaults included.
            pub fn priors(&self, priors: &Priors) -> Result<Vec<(String, Prior)>> {
                let model = self.model()?;
                Ok(model.named_priors(&priors.resolve(&model)?))
            }

            /// Compares the data with repeats of the experiment simulated from the priors.
            pub fn prior_check(&self, priors: &Priors, seed: u64) -> Result<PredictiveCheck> {
                PredictiveCheck::of_prior(self.model()?, priors, seed)
            }

            /// The gamma posterior of a power whose family is otherwise known. It can serve as the next prior.
            pub fn conjugate_update(&self, name: &str, priors: &Priors) -> Result<Prior> {
                self.model()?.conjugate_update(name, priors)
            }

            /// These methods' estimates and intervals for any quantity.
            pub fn compare(&self, quantity: &Quantity, methods: &[Method], level: f64, seed: u64) -> Result<Comparison> {
                Comparison::new(self.model()?, quantity, methods, level, seed)
            }

            /// Every method that suits the model, with 95% intervals, 2,000 bootstrap refits and 10,000 draws.
            pub fn compare_methods_of(&self, quantity: &Quantity, priors: &Priors, seed: u64) -> Result<Comparison> {
                Comparison::of_every_method(self.model()?, quantity, priors, seed)
            }
        }
    )+};
}

for_both_models!(OneSample, StressStrength);

impl AnyFamily {
    /// The maximum-likelihood fit to one sample, with every parameter free.
    pub fn fit(&self, sample: &Sample) -> Result<Fit> {
        Fit::new(crate::Model::of_one_sample(self, sample)?)
    }
}

impl OneSample {
    /// The maximum-likelihood fit.
    pub fn fit(&self) -> Result<Fit> {
        Fit::new(self.model()?)
    }

    /// Draws from the posterior.
    pub fn posterior(&self, priors: &Priors, settings: &Mcmc) -> Result<Posterior> {
        Posterior::new(self.model()?, priors, settings)
    }
}

impl StressStrength {
    /// The maximum-likelihood fit.
    pub fn fit(&self) -> Result<StressStrengthFit> {
        StressStrengthFit::new(Fit::new(self.model()?)?)
    }

    /// Draws from the posterior.
    ///
    /// ```
    /// use ssr_core::{Exponential, Mcmc, Priors, Sample, StressStrength};
    /// let x = Sample::complete(&[1.0, 2.0, 3.0])?;
    /// let model = StressStrength::new().strength(Exponential, &x).stress(Exponential, &x);
    /// let posterior = model.posterior(&Priors::gamma(1.0, 1.0), &Mcmc::new().seed(1))?;
    /// assert!((posterior.reliability().mean() - 0.5).abs() < 0.01);
    /// # Ok::<(), ssr_core::Error>(())
    /// ```
    pub fn posterior(&self, priors: &Priors, settings: &Mcmc) -> Result<StressStrengthPosterior> {
        StressStrengthPosterior::new(Posterior::new(self.model()?, priors, settings)?)
    }

    /// The posterior of R without sampling: by formula when only the two shapes are unknown, and
    /// by quadrature when one shared parameter is unknown as well.
    pub fn exact_posterior(&self, priors: &Priors) -> Result<ExactPosterior> {
        ExactPosterior::new(self.model()?, priors, false)
    }

    /// The posterior of R by formula, with the shared parameters set to their most probable values.
    pub fn empirical_bayes(&self, priors: &Priors) -> Result<ExactPosterior> {
        ExactPosterior::new(self.model()?, priors, true)
    }

    /// Every method that suits the model, for R.
    pub fn compare_methods(&self, priors: &Priors, seed: u64) -> Result<Comparison> {
        self.compare_methods_of(&Quantity::reliability(), priors, seed)
    }
}

#[cfg(test)]
mod tests {
    use crate::numeric::simd::{InstructionSet, WIDEST_ALLOWED};
    use crate::*;

    /// Simulates, fits, integrates and samples with every family, on this thread alone.
    fn figures() -> Result<Vec<u64>> {
        let truth = LogLogistic.with(&[("shape", 4.0), ("scale", 2.0)])?;
        let x = truth.simulate(80, &Scheme::periodic(0.5, 10), 1)?;
        let y = truth.simulate(80, &Scheme::type_ii(76), 2)?;
        let mut figures = Vec::new();
        for family in families() {
            let model = StressStrength::new()
                .strength(&family, &x)
                .stress(&family, &y);
            figures.push(model.fit()?.interval(Interval::Profile, 0.9)?.lower);
            let posterior = model.posterior(
                &Priors::new(),
                &Mcmc::new().draws(20).burn_in(20).threads(1),
            )?;
            figures.extend(posterior.reliability().values());
        }
        Ok(figures.into_iter().map(f64::to_bits).collect())
    }

    #[test]
    fn every_instruction_set_gives_the_same_bits() -> Result<()> {
        let widest = figures()?;
        for older in [InstructionSet::Avx2, InstructionSet::Baseline] {
            WIDEST_ALLOWED.set(older);
            assert_eq!(figures()?, widest);
        }
        Ok(())
    }
}
