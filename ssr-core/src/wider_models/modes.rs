//! The call for competing modes of failure that the data name.

use crate::bayes::{Mcmc, Posterior, Priors};
use crate::data::{Observations, Sample};
use crate::error::{Result, ensure, limits};
use crate::family::{AnyFamily, Form, ORDINALS};
use crate::frequentist::Fit;
use crate::model::{LabelledModes, Model, Specification};
use std::sync::Arc;

/// Competing risks: a life that any of several independent modes can end, where the mode of each failure is known.
/// Its quantities describe the life, whatever ends it. For R, add [`under`](crate::Quantity::under) to one.
///
/// ```
/// # use ssr_core::*;
/// // Six units. In each mode's sample, the failures from the other are censored.
/// let surge = Sample::right_censored(&[1.0, 4.0], &[6.0, 7.0, 8.0, 9.0])?;
/// let wear = Sample::right_censored(&[6.0, 7.0, 8.0], &[1.0, 4.0, 9.0])?;
/// let fit = CompetingModes::new(Exponential, &[surge.named("surge"), wear.named("wear")]).fit()?;
/// assert!((fit.estimate(&Quantity::mean_life())? - 35.0 / 5.0).abs() < 1e-6);
/// # Ok::<(), Error>(())
/// ```
///
/// Each mode can have a family of its own.
///
/// ```
/// # use ssr_core::*;
/// let surge = Sample::right_censored(&[1.0, 4.0], &[6.0, 7.0, 8.0, 9.0])?.named("surge");
/// let wear = Sample::right_censored(&[6.0, 7.0, 8.0], &[1.0, 4.0, 9.0])?.named("wear");
/// let model = CompetingModes::with_families(&[family("exponential")?, family("weibull")?], &[surge, wear]);
/// assert_eq!(model.model()?.free_parameters().len(), 3);
/// assert!(model.posterior(&Priors::new(), &Mcmc::new())?.draws_of(&Quantity::b10())?.median() < 7.0);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone)]
#[doc(alias("competing risks", "failure modes", "cause-specific"))]
pub struct CompetingModes {
    families: Vec<AnyFamily>,
    modes: Vec<Sample>,
    fixed: Vec<(String, f64)>,
}

short_debug!(CompetingModes);

impl CompetingModes {
    /// Each sample has all the units, with the failures from the other modes censored. The parameters of the
    /// modes begin with `first_`, `second_` and so on, in this order.
    pub fn new(family: impl Into<AnyFamily>, modes: &[Sample]) -> Self {
        Self::with_families(&vec![family.into(); modes.len()], modes)
    }

    /// The same, with a family for each mode.
    pub fn with_families(families: &[AnyFamily], modes: &[Sample]) -> Self {
        Self {
            families: families.to_vec(),
            modes: modes.to_vec(),
            fixed: Vec::new(),
        }
    }

    /// The model with one parameter held at a known value.
    pub fn fix(&self, name: &str, value: f64) -> Self {
        Self {
            fixed: [&self.fixed[..], &[(name.into(), value)]].concat(),
            ..self.clone()
        }
    }

    /// The checked model.
    ///
    /// # Errors
    /// Unless there are two to six modes, whose samples are of the same units, exact or right-censored.
    pub fn model(&self) -> Result<Model> {
        limits::check("the number of modes", self.modes.len(), 2, ORDINALS.len())?;
        ensure!(
            self.families.len() == self.modes.len(),
            InvalidInput,
            "give one family for each of the {} modes",
            self.modes.len()
        );
        ensure!(
            self.modes.iter().all(|mode| mode.data().is_plain()),
            NotApplicable,
            "named modes need exact or right-censored values: fit each mode's sample alone, or \
             take the modes as masked"
        );
        let units = |mode: &Sample| {
            mode.data()
                .rows()
                .map(|(x, failed, censored)| (x, failed + censored))
                .collect::<Vec<_>>()
        };
        let all = units(&self.modes[0]);
        let failed = |row: usize| {
            self.modes
                .iter()
                .map(|mode| mode.data().failed[row])
                .sum::<f64>()
        };
        ensure!(
            self.modes.iter().all(|mode| units(mode) == all)
                && all
                    .iter()
                    .enumerate()
                    .all(|(row, &(_, count))| failed(row) <= count),
            InvalidInput,
            "the modes' samples are not of the same units: each must have every unit, with the \
             failures from the other modes censored"
        );
        let pooled = Observations::from_rows(
            all.iter()
                .enumerate()
                .map(|(row, &(x, count))| (x, failed(row), count - failed(row)))
                .collect(),
        );
        let name = |(mode, ordinal): (&Sample, &str)| mode.name().unwrap_or(ordinal).into();
        let mut specification = Specification {
            families: vec![AnyFamily::composed(Form::Competing, self.families.clone())],
            samples: vec![Sample::checked(pooled, None)?.measuring(
                self.modes[0].measure().unwrap_or_default(),
                self.modes[0].unit().unwrap_or_default(),
            )],
            ..Specification::default()
        };
        specification.constraints.fixed = self.fixed.clone();
        specification.kinds.modes = Some(Arc::new(LabelledModes {
            names: self.modes.iter().zip(ORDINALS).map(name).collect(),
            failures: self
                .modes
                .iter()
                .map(|mode| {
                    mode.data()
                        .failed
                        .iter()
                        .map(|&count| count as u64)
                        .collect()
                })
                .collect(),
        }));
        Model::new(specification)
    }

    /// The maximum-likelihood fit.
    ///
    /// # Errors
    /// As [`CompetingModes::model`], or if a mode has too few failures for a maximum.
    pub fn fit(&self) -> Result<Fit> {
        Fit::new(self.model()?)
    }

    /// Draws from the posterior.
    ///
    /// # Errors
    /// If the model, a prior or a setting is not valid.
    pub fn posterior(&self, priors: &Priors, settings: &Mcmc) -> Result<Posterior> {
        Posterior::new(self.model()?, priors, settings)
    }
}
