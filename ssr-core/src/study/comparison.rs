//! Several methods applied to the same data.

use super::method::Shared;
use crate::bayes::{Mcmc, Priors};
use crate::error::{Error, Result, check_probability, ensure};
use crate::frequentist::{BootstrapInterval, Interval};
use crate::model::{Model, Quantity};
use crate::study::{Estimate, Method};
use serde::{Deserialize, Serialize};

/// Each method's estimate and interval for one quantity.
///
/// ```
/// # use ssr_core::*;
/// let (x, y) = (sample![2, 4]?, sample![0.5, 1.5]?);
/// let model = StressStrength::new().strength(Exponential, &x).stress(Exponential, &y);
/// let all = model.compare_methods(&Priors::new(), 1)?;
/// assert!((all.estimate("MLE, logit")?.value - 0.75).abs() < 1e-9);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Comparison {
    /// The model and its data.
    pub model: Model,
    /// What is estimated.
    pub quantity: Quantity,
    /// The level of the intervals and bounds.
    pub level: f64,
    /// Each method's name and answer.
    pub estimates: Vec<(String, Estimate)>,
    /// The methods that gave no answer, each with the reason.
    pub skipped: Vec<(String, Error)>,
}

short_debug!(Comparison);

impl Comparison {
    pub(crate) fn new(
        model: Model,
        quantity: &Quantity,
        methods: &[Method],
        level: f64,
        seed: u64,
    ) -> Result<Self> {
        check_probability("the level", level)?;
        ensure!(
            !methods.is_empty(),
            InvalidInput,
            "there is nothing to compare: give at least one method"
        );
        quantity.resolve(&model.focused_on(quantity)?.unwrap_or_else(|| model.clone()))?;
        let (shared, mut estimates, mut skipped) =
            (Shared::new(model.clone(), seed), Vec::new(), Vec::new());
        // A closure's mistakes, such as a misspelt name, show only when it is called.
        if quantity.is_closure()
            && let Ok(fit) = shared.trial(quantity, level).fit()
        {
            fit.estimate(quantity)?;
        }
        for method in methods {
            match method.apply(&shared.trial(quantity, level), true) {
                Ok(estimate) => estimates.push((method.name().into(), estimate)),
                Err(error) => skipped.push((method.name().into(), error)),
            }
        }
        Ok(Self {
            model,
            quantity: quantity.clone(),
            level,
            estimates,
            skipped,
        })
    }

    pub(crate) fn of_every_method(
        model: Model,
        quantity: &Quantity,
        priors: &Priors,
        seed: u64,
    ) -> Result<Self> {
        priors.resolve(&model)?;
        let scale = quantity
            .resolve(&model.focused_on(quantity)?.unwrap_or_else(|| model.clone()))?
            .scale;
        let (of_r, powers) = (
            *quantity == Quantity::reliability(),
            model.powers_in_ratio().is_some(),
        );
        let mut intervals = vec![Interval::Wald];
        intervals.extend(match scale {
            crate::model::Scale::Logit => Some(Interval::Logit),
            crate::model::Scale::Log => Some(Interval::Log),
            crate::model::Scale::Plain | crate::model::Scale::Between(..) => None,
        });
        intervals.push(Interval::Profile);
        let has_pivot = |interval: &Interval| {
            crate::frequentist::Fit::new(model.clone())
                .and_then(|fit| fit.interval_of(quantity, *interval, 0.95))
                .is_ok()
        };
        intervals.extend(
            [Interval::Exact, Interval::ApproximateF]
                .into_iter()
                .find(has_pivot),
        );
        if crate::frequentist::Fit::new(model.clone()).is_ok_and(|fit| fit.is_quick_to_calibrate())
        {
            intervals.push(Interval::Calibrated);
        }
        let mut methods: Vec<Method> = intervals.into_iter().map(Method::mle).collect();
        let resampled = [
            BootstrapInterval::Percentile,
            BootstrapInterval::Studentized,
            BootstrapInterval::Bca,
        ];
        methods.extend(resampled.map(|interval| Method::bootstrap(interval, 2000)));
        let draws = Method::mcmc(priors, &Mcmc::new());
        methods.extend([
            Method::lindley(priors),
            draws.named("posterior draws, HPD"),
            draws.equal_tailed().named("posterior draws, equal-tailed"),
        ]);
        if of_r && powers {
            let others = model.parameters().len() - 2;
            methods.extend(
                (others <= 1).then(|| Method::exact_bayes(priors).named("exact posterior, HPD")),
            );
            methods.extend(
                (others >= 1)
                    .then(|| Method::empirical_bayes(priors).named("empirical Bayes, HPD")),
            );
        }
        methods.extend(
            (of_r
                && model.has_two_sides()
                && matches!(model.samples(), [x, y] if x.is_complete() && y.is_complete()))
            .then(Method::mann_whitney),
        );
        Self::new(model, quantity, &methods, 0.95, seed)
    }

    /// The answer of the method with this name.
    ///
    /// # Errors
    /// If there is no such method, or it gave no answer.
    pub fn estimate(&self, method: &str) -> Result<Estimate> {
        if let Some((_, error)) = self.skipped.iter().find(|entry| entry.0 == method) {
            return Err(error.clone());
        }
        let found = self
            .estimates
            .iter()
            .find(|entry| entry.0 == method)
            .map(|entry| entry.1.clone());
        let names = || crate::error::quoted(self.estimates.iter().map(|entry| &entry.0));
        found.ok_or_else(|| {
            crate::error::error!(
                InvalidInput,
                "the comparison has no method {method:?}: use {}",
                names()
            )
        })
    }
}
