//! The calls that start an analysis from a family or a model.
//!
//! They reach up through the layers, so that the layers themselves need not.

use crate::numeric::linalg::{Matrix, Vector};
use crate::{
    Answer, AnyFamily, Comparison, CompetingModes, Design, Distance, DistanceFit, ExactPosterior,
    Fit, Mcmc, Method, Model, Observation, OneSample, OwnLikelihood, PooledLives, PooledRates,
    Posterior, PredictiveCheck, Prior, Priors, Quantity, Regression, Result, Sample,
    StressStrength, StressStrengthFit, StressStrengthPosterior,
};

macro_rules! for_every_model {
    ($($model:ty $(where $row:ident)?),+) => {$(
        impl$(<$row: Observation>)? $model {
            /// The estimate of any quantity, with its interval and its bound. See [`Model::answer`].
            ///
            /// # Errors
            /// If the model is not valid, has no such quantity, or has neither a fit nor a bound.
            pub fn answer(&self, quantity: &Quantity, level: f64) -> Result<Answer> {
                self.model()?.answer(quantity, level)
            }

            /// The prior that each free parameter gets, defaults included.
            ///
            /// # Errors
            /// If the model or a prior is not valid.
            pub fn priors(&self, priors: &Priors) -> Result<Vec<(String, Prior)>> {
                let model = self.model()?;
                Ok(model.named_priors(&priors.resolve(&model)?))
            }

            /// Compares the data with repeats of the experiment simulated from the priors.
            ///
            /// # Errors
            /// If a prior is improper or too flat to simulate from, or the model has no simulator.
            pub fn prior_check(&self, priors: &Priors, seed: u64) -> Result<PredictiveCheck> {
                PredictiveCheck::of_prior(self.model()?, priors, seed)
            }

            /// These methods' estimates and intervals for any quantity.
            ///
            /// # Errors
            /// If the model has no such quantity, or no method is given. A method that fails is listed instead.
            pub fn compare(&self, quantity: &Quantity, methods: &[Method], level: f64, seed: u64) -> Result<Comparison> {
                Comparison::new(self.model()?, quantity, methods, level, seed)
            }

            /// Every method that suits the model, with 95% intervals, 2,000 bootstrap refits and 10,000 draws.
            ///
            /// # Errors
            /// If the model has no such quantity, or a prior is not valid.
            pub fn compare_methods_of(&self, quantity: &Quantity, priors: &Priors, seed: u64) -> Result<Comparison> {
                Comparison::of_every_method(self.model()?, quantity, priors, seed)
            }
        }
    )+};
}

for_every_model!(Design, OneSample, StressStrength, CompetingModes, Regression, PooledLives, PooledRates, OwnLikelihood<T> where T);

macro_rules! for_plain_samples {
    ($($model:ty),+) => {$(
        impl $model {
            /// The fit whose cdf is nearest to the empirical one by this distance. See [`DistanceFit`].
            ///
            /// # Errors
            /// If the model is not valid, a sample is not complete, or the distance has no minimum.
            pub fn fit_by(&self, distance: Distance) -> Result<DistanceFit> {
                DistanceFit::new(self.model()?, distance)
            }
        }
    )+};
}

for_plain_samples!(OneSample, StressStrength);

impl Model {
    /// The maximum-likelihood estimates and the columns of their covariance factor, if there is a maximum. A design's law
    /// asks for them, to know for which parameters it must be ready.
    pub(crate) fn peak(&self) -> Option<(Vector, Matrix)> {
        let solution = self.likelihood().solve(None).ok()?;
        Some((solution.free, solution.factor))
    }

    /// The maximum-likelihood fit.
    ///
    /// # Errors
    /// If the likelihood has no maximum.
    pub fn fit(&self) -> Result<Fit> {
        Fit::new(self.clone())
    }

    /// Draws from the posterior.
    ///
    /// # Errors
    /// If a prior or a setting is not valid, or the posterior is improper.
    pub fn posterior(&self, priors: &Priors, settings: &Mcmc) -> Result<Posterior> {
        Posterior::new(self.clone(), priors, settings)
    }
}

impl AnyFamily {
    /// The family of a formula, from its definition in a saved result.
    pub(crate) fn of_definition(definition: &str) -> Option<Self> {
        crate::FormulaFamily::of_definition(definition).map(Self::from)
    }

    /// The maximum-likelihood fit to one sample, with every parameter free.
    ///
    /// # Errors
    /// If the model is not valid, or its likelihood has no maximum.
    pub fn fit(&self, sample: &Sample) -> Result<Fit> {
        Fit::new(Model::of_one_sample(self, sample)?)
    }
}

impl OneSample {
    /// The gamma posterior of a power whose family is otherwise known. It can serve as the next prior.
    ///
    /// # Errors
    /// Unless the parameter is a lone power with a gamma or 1/θ prior.
    pub fn conjugate_update(&self, name: &str, priors: &Priors) -> Result<Prior> {
        self.model()?.conjugate_update(name, priors)
    }

    /// The maximum-likelihood fit.
    ///
    /// # Errors
    /// If the model is not valid, or its likelihood has no maximum.
    pub fn fit(&self) -> Result<Fit> {
        Fit::new(self.model()?)
    }

    /// Draws from the posterior.
    ///
    /// # Errors
    /// If the model, a prior or a setting is not valid, or the posterior is improper.
    pub fn posterior(&self, priors: &Priors, settings: &Mcmc) -> Result<Posterior> {
        Posterior::new(self.model()?, priors, settings)
    }
}

impl StressStrength {
    /// The gamma posterior of a power whose family is otherwise known. It can serve as the next prior.
    ///
    /// # Errors
    /// Unless the parameter is a lone power with a gamma or 1/θ prior.
    pub fn conjugate_update(&self, name: &str, priors: &Priors) -> Result<Prior> {
        self.model()?.conjugate_update(name, priors)
    }

    /// The maximum-likelihood fit.
    ///
    /// # Errors
    /// If the model is not valid, or its likelihood has no maximum.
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
    ///
    /// # Errors
    /// If the model, a prior or a setting is not valid, or the posterior is improper.
    pub fn posterior(&self, priors: &Priors, settings: &Mcmc) -> Result<StressStrengthPosterior> {
        StressStrengthPosterior::new(Posterior::new(self.model()?, priors, settings)?)
    }

    /// The posterior of R without sampling: by formula when only the two shapes are unknown, and
    /// by quadrature when one shared parameter is unknown as well.
    ///
    /// # Errors
    /// Unless R depends on two powers of one base alone, and each has a gamma or 1/θ prior.
    pub fn exact_posterior(&self, priors: &Priors) -> Result<ExactPosterior> {
        ExactPosterior::new(self.model()?, priors, false)
    }

    /// The posterior of R by formula, with the shared parameters set to their most probable values.
    ///
    /// # Errors
    /// Unless R depends on two powers of one base alone, and each has a gamma or 1/θ prior.
    pub fn empirical_bayes(&self, priors: &Priors) -> Result<ExactPosterior> {
        ExactPosterior::new(self.model()?, priors, true)
    }

    /// Every method that suits the model, for R.
    ///
    /// # Errors
    /// If the model or a prior is not valid.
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
