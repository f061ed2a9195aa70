//! Predictive checks of a written model.

use super::repeats::{Experiment, Observed, Recorded};
use super::{BayesModel, ModelPosterior};
use crate::bayes::{CheckedStatistic, Mcmc};
use crate::error::{Failures, Result, Warning, WarningKind, ensure};
use crate::formula::{ModelRole, listed};
use crate::numeric::parallel;
use crate::numeric::random::{Purpose, Stream};
use crate::numeric::stats::{mean, quantile, variance};
use crate::numeric::watch::Task;
use serde::{Deserialize, Serialize};

const REPLICATES: usize = 1000;
const KEPT: usize = 30;

/// The data of a [`BayesModel`] beside 1,000 simulated repeats of them, in the same rows and groups.
///
/// ```
/// use ssr_core::{BayesModel, Columns, Mcmc};
/// let model = BayesModel::new("y ~ Normal(mu, 1) \n mu ~ Normal(0, 10)")?;
/// let posterior = model.data(&Columns::new().numbers("y", &[-9, 0, 9]))?.posterior(&Mcmc::new())?;
/// let check = posterior.predictive_check(1)?;
/// assert!(check.statistics.iter().any(|found| found.name == "sd" && found.p_value == 0.0));
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ModelCheck {
    /// Whether the parameters came from the prior rather than the posterior.
    pub from_prior: bool,
    /// One for each statement that observes a column.
    pub observed: Vec<CheckedColumn>,
    /// The features compared. The `sample` of each is a place in `observed`.
    pub statistics: Vec<CheckedStatistic>,
    /// Reasons to read the check with care.
    pub warnings: Vec<Warning>,
}

/// What one statement observes, with some of its repeats. A censored unit has its limit as its value.
///
/// ```
/// use ssr_core::{BayesModel, Columns};
/// let model = BayesModel::new("y ~ Poisson(rate) \n rate ~ Gamma(2, 1)")?;
/// let check = model.data(&Columns::new().numbers("y", &[0, 3]))?.prior_predictive_check(1)?;
/// assert_eq!(check.observed[0].values, [0.0, 3.0]);
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CheckedColumn {
    /// The left side of the statement, with its line if another has the same.
    pub name: String,
    /// The real values.
    pub values: Vec<f64>,
    /// The first few repeats.
    pub repeats: Vec<Vec<f64>>,
    /// Whether some real values are known only to lie in a range, and so were drawn within it.
    pub has_imputed_values: bool,
}

short_debug!(ModelCheck, CheckedColumn);

fn features(observed: &Observed, recorded: &Recorded) -> Vec<(&'static str, f64)> {
    let values = &recorded.values;
    let mut all = vec![("mean", mean(values))];
    if values.len() > 1 {
        all.push(("sd", variance(values).sqrt()));
        all.push(("smallest", quantile(values, 0.0)));
        all.push(("median", quantile(values, 0.5)));
        all.push(("largest", quantile(values, 1.0)));
    }
    if observed.is_discrete {
        all.push((
            "number of zeros",
            values.iter().filter(|&&x| x == 0.0).count() as f64,
        ));
    }
    if observed.has_censoring() {
        all.push(("number censored", recorded.censored as f64));
    }
    all
}

/// One repeat of one statement. The real data come first in each pair.
struct Repeat {
    features: [Vec<(&'static str, f64)>; 2],
    values: Option<[Vec<f64>; 2]>,
}

/// `None` for a feature that the design of the test fixes, since it says nothing about the model.
fn compared(repeats: &[Vec<Repeat>], sample: usize, feature: usize) -> Option<CheckedStatistic> {
    let [real, simulated] = [0, 1].map(|side| {
        Vec::from_iter(
            repeats
                .iter()
                .map(|all| all[sample].features[side][feature].1),
        )
    });
    let is_above =
        |(real, again): (&f64, &f64)| f64::from(again > real) + 0.5 * f64::from(again == real);
    (real != simulated).then(|| CheckedStatistic {
        sample,
        name: repeats[0][sample].features[0][feature].0.into(),
        observed: quantile(&real, 0.5),
        predicted: [0.025, 0.5, 0.975].map(|p| quantile(&simulated, p)),
        p_value: mean(&Vec::from_iter(real.iter().zip(&simulated).map(is_above))),
    })
}

impl ModelPosterior {
    /// Compares the data with repeats of them that are simulated from these draws.
    ///
    /// # Errors
    /// If the model observes no column with `~`, or almost no data can be simulated.
    pub fn predictive_check(&self, seed: u64) -> Result<ModelCheck> {
        let model = self.model().bound()?;
        let experiment = Experiment::new(&model)?;
        ensure!(
            !experiment.observed.is_empty(),
            NotApplicable,
            "there is nothing to simulate: a predictive check needs a column that is observed \
             with ~, since target += does not say how its data arise"
        );
        let task = Task::begin("Simulating the data", REPLICATES);
        let outcomes = parallel::map(REPLICATES, self.settings.threads, |number| {
            task.advance(1);
            let mut stream = Stream::new(seed, Purpose::Predictive, &[number as u64]);
            let mut outputs = experiment.outputs.clone();
            outputs.at(&self.row(stream.index(self.count())));
            let repeat = |observed: &Observed| {
                let both = observed.repeat(&outputs, &mut stream)?;
                Ok(Repeat {
                    features: [0, 1].map(|side| features(observed, &both[side])),
                    values: (number < KEPT).then(|| both.map(|recorded| recorded.values)),
                })
            };
            experiment
                .observed
                .iter()
                .map(repeat)
                .collect::<Result<Vec<Repeat>>>()
        });
        let (mut failures, mut repeats) = (Failures::default(), Vec::new());
        for outcome in outcomes {
            match outcome {
                Ok(repeat) => repeats.push(repeat),
                Err(error) => failures.record(&error),
            }
        }
        ensure!(
            repeats
                .first()
                .is_some_and(|first| first[0].values.is_some())
                && repeats.len() >= 10,
            Numerical,
            "almost no data could be simulated ({failures}): tighten the priors"
        );

        let (mut observed, mut statistics) = (Vec::new(), Vec::new());
        for (sample, one) in experiment.observed.iter().enumerate() {
            let places = 0..repeats[0][sample].features[0].len();
            statistics.extend(places.filter_map(|feature| compared(&repeats, sample, feature)));
            let left = model.left_side(one.statement);
            let alike = experiment
                .observed
                .iter()
                .filter(|other| model.left_side(other.statement) == left);
            let kept = || repeats.iter().filter_map(|all| all[sample].values.as_ref());
            observed.push(CheckedColumn {
                name: match alike.count() {
                    1 => left.into(),
                    _ => format!("{left} (line {})", model.line(one.statement)),
                },
                values: kept()
                    .next()
                    .map(|both| both[0].clone())
                    .unwrap_or_default(),
                repeats: kept().map(|both| both[1].clone()).collect(),
                has_imputed_values: one.has_imputed_values(),
            });
        }
        let mut warnings = self.warnings();
        warnings.extend(failures.warning(REPLICATES));
        let terms = model
            .statements()
            .filter(|&one| model.role(one) == ModelRole::LikelihoodTerm);
        let lines = listed(terms.map(|one| model.line(one).to_string()));
        if !lines.is_empty() {
            let text = format!(
                "The data of target += cannot be simulated, so line {lines} is not checked."
            );
            warnings.push(Warning::new(WarningKind::Untested, text));
        }
        Ok(ModelCheck {
            from_prior: self.is_prior(),
            observed,
            statistics,
            warnings,
        })
    }
}

impl BayesModel {
    /// Compares the data with repeats of them that are simulated from the priors. See [`CheckedColumn`]
    /// for an example.
    ///
    /// # Errors
    /// As [`BayesModel::prior`] and [`ModelPosterior::predictive_check`].
    pub fn prior_predictive_check(&self, seed: u64) -> Result<ModelCheck> {
        self.prior(&Mcmc::new().seed(seed))?.predictive_check(seed)
    }
}
