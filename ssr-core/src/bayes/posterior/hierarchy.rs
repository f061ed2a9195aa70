//! The posterior of groups that are drawn from one population, and so learn from each other.

use super::chains::Chains;
use super::diagnostics::Diagnostics;
use super::draws::Draws;
use super::prediction::Prediction;
use super::sampled::Posterior;
use crate::bayes::{Evidence, PredictiveCheck, PredictiveScore, Prior, Sensitivity};
use crate::data::Stored;
use crate::error::{Result, Warning, ensure, error, quoted};
use crate::model::{GroupSummary, Quantity, Values};
use crate::numeric::parallel;
use crate::numeric::random::{Purpose, Stream};
use serde::{Deserialize, Serialize};

/// One group of a [`Hierarchy`].
///
/// ```
/// # use ssr_core::*;
/// let pumps = PooledRates::new(&[("A", 5, 10.0), ("B", 1, 10.0), ("C", 0, 2.0)]);
/// let pooled = pumps.posterior(&Priors::new(), &Mcmc::new())?;
/// let first = &pooled.groups()[0];
/// assert!(first.draws.median() < first.alone.unwrap());
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Group {
    /// The draws of its own parameter, under the group's name.
    pub draws: Draws,
    /// What its data alone would give; `None` if they give no finite estimate.
    pub alone: Option<f64>,
    /// Its failures.
    pub failures: usize,
}

/// The posterior of a hierarchical model, from [`PooledRates`](crate::PooledRates) or
/// [`PooledLives`](crate::PooledLives), which have examples.
///
/// ```
/// # use ssr_core::*;
/// let pumps = PooledRates::new(&[("A", 5, 10.0), ("B", 1, 10.0), ("C", 0, 2.0)]);
/// let pooled = pumps.posterior(&Priors::new(), &Mcmc::new())?;
/// assert!(pooled.new_group().sd() > pooled.group("A")?.sd());
/// # Ok::<(), Error>(())
/// ```
///
/// The parameters of the population are summarised and checked as those of any posterior are.
///
/// ```
/// # use ssr_core::*;
/// let batches = [sample![8, 10, 11]?.named("A"), sample![12, 13, 16]?.named("B"), sample![9, 12]?.named("C")];
/// let pooled = PooledLives::new(Weibull, &batches).posterior(&Priors::new(), &Mcmc::new())?;
/// assert!(pooled.parameter("shape")?.median() > 1.0);
/// assert!(pooled.derive("1 / shape", |p| 1.0 / p["shape"])?.median() < 1.0);
/// assert!(pooled.answer(&Quantity::b10(), 0.95)?.limit()? < pooled.draws_of(&Quantity::b10())?.median());
/// assert!(pooled.predict()?.interval(0.9)?.contains(11.0));
/// let to_the_priors = pooled.sensitivity_of(&Quantity::b10())?;
/// let against_the_data = pooled.predictive_check(1)?;
/// # Ok::<(), Error>(())
/// ```
///
/// With stated priors it can be compared with other models.
///
/// ```
/// # use ssr_core::*;
/// let pumps = PooledRates::new(&[("A", 5, 10.0), ("B", 1, 10.0), ("C", 0, 2.0)]);
/// let pooled = pumps.posterior(&Priors::gamma(1.0, 1.0), &Mcmc::new().threads(1))?;
/// let evidence = pooled.evidence()?;
/// assert!(pooled.log_marginal_likelihood()? < 0.0);
/// assert!(pooled.predictive_score()?.elpd_loo < 0.0);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Hierarchy {
    description: String,
    varying: String,
    population: Chains,
    priors: Vec<(String, Prior)>,
    groups: Vec<Group>,
    new_group: Draws,
    /// For lives: the next unit of a new batch.
    next_unit: Option<Prediction>,
    /// A result saved in format 2 lacks it, and so has no data to check or score.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    posterior: Option<Posterior>,
}

short_debug!(Hierarchy, Group);

impl Hierarchy {
    /// A posterior, read group by group.
    pub(crate) fn of(posterior: Posterior) -> Result<Self> {
        let (model, settings) = (posterior.model(), &posterior.settings);
        let groups = model
            .terms()
            .iter()
            .find_map(|term| term.groups())
            .ok_or_else(|| {
                error!(
                    NotApplicable,
                    "this model has no batches: name the column that holds them with \
                     .batches(name)"
                )
            })?;
        let summaries = groups.summaries(&posterior.typical());
        settings.check_room_for(summaries.len())?;
        let all_stated = || vec![false; posterior.priors.len()];
        let is_default = posterior.defaults.clone().unwrap_or_else(all_stated);

        // A row has each group's value and then a new group's, whose family's parameters are kept too.
        let chains = parallel::map(settings.chains, 0, |chain| {
            let mut stream = Stream::new(settings.seed, Purpose::Groups, &[chain as u64]);
            let mut rows = Vec::with_capacity(settings.draws * (summaries.len() + 1));
            let mut of_new_groups = Vec::new();
            for draw in chain * settings.draws..(chain + 1) * settings.draws {
                let theta = groups.draw(
                    posterior.row(draw),
                    posterior.effects(draw),
                    &is_default,
                    &mut stream,
                    &mut rows,
                );
                of_new_groups.extend_from_slice(&theta.unwrap_or_default());
            }
            (rows, of_new_groups)
        });
        let (rows, of_new_groups): (Vec<Vec<f64>>, Vec<Vec<f64>>) = chains.into_iter().unzip();
        let names: Vec<String> = summaries
            .iter()
            .map(|declared| declared.name.clone())
            .chain(["a new group".into()])
            .collect();
        let draws = Chains::from_rows(&names, &rows, "", None)?.into_parameters();
        let mut draws: Vec<Draws> = draws
            .into_iter()
            .map(|one| one.of_run(posterior.mark()))
            .collect();
        let new_group = draws.swap_remove(summaries.len());

        let next_unit = model.likelihood().margins().next().map(|measured| {
            let (family, thetas) = (&measured.margin.family, of_new_groups.concat());
            Prediction::new(
                "a unit of a new batch",
                family,
                thetas,
                settings.draws,
                measured.sample,
                posterior.warnings(),
            )
        });
        let group = |(
            GroupSummary {
                alone, failures, ..
            },
            draws,
        )| Group {
            draws,
            alone,
            failures,
        };
        let varying = groups.varying().into();
        drop(groups);
        Ok(Self {
            description: model.to_string(),
            varying,
            population: posterior.chains(),
            priors: posterior.priors(),
            groups: summaries.into_iter().zip(draws).map(group).collect(),
            new_group,
            next_unit,
            posterior: Some(posterior),
        })
    }

    /// The same draws as a plain posterior, for any quantity and for comparing models.
    ///
    /// # Errors
    /// If the hierarchy was saved in format 2, which holds no data.
    pub fn posterior(&self) -> Result<&Posterior> {
        self.posterior.as_ref().ok_or_else(|| {
            error!(
                NotApplicable,
                "this hierarchy was saved in format 2, without its data: sample it again"
            )
        })
    }

    /// WAIC and PSIS-LOO. See [`Posterior::predictive_score`].
    ///
    /// # Errors
    /// As that method, or [`Hierarchy::posterior`].
    pub fn predictive_score(&self) -> Result<PredictiveScore> {
        self.posterior()?.predictive_score()
    }

    /// The marginal likelihood. See [`Posterior::evidence`].
    ///
    /// # Errors
    /// As that method, or [`Hierarchy::posterior`].
    pub fn evidence(&self) -> Result<Evidence> {
        self.posterior()?.evidence()
    }

    /// Compares the data with repeats of the experiment, each with new groups.
    ///
    /// # Errors
    /// As [`Posterior::predictive_check`], or [`Hierarchy::posterior`].
    pub fn predictive_check(&self, seed: u64) -> Result<PredictiveCheck> {
        self.posterior()?.predictive_check(seed)
    }

    /// How a quantity depends on the priors. See [`Posterior::sensitivity_of`].
    ///
    /// # Errors
    /// As that method, or [`Hierarchy::posterior`].
    pub fn sensitivity_of(&self, quantity: &Quantity) -> Result<Sensitivity> {
        self.posterior()?.sensitivity_of(quantity)
    }

    /// The model, in words.
    pub fn description(&self) -> &str {
        &self.description
    }

    /// The name of the parameter that differs between groups.
    pub fn varying(&self) -> &str {
        &self.varying
    }

    /// The draws of the population's parameters.
    pub fn population(&self) -> &Chains {
        &self.population
    }

    /// The draws of one of those.
    ///
    /// # Errors
    /// If there is no parameter of that name.
    pub fn parameter(&self, name: &str) -> Result<Draws> {
        self.population.parameter(name)
    }

    /// The draws of all of those.
    pub fn parameters(&self) -> Vec<Draws> {
        self.population.parameters().to_vec()
    }

    /// The draws of any function of them.
    ///
    /// # Errors
    /// As [`Chains::derive`].
    pub fn derive(&self, name: &str, f: impl Fn(&Values) -> f64) -> Result<Draws> {
        self.population.derive(name, f)
    }

    /// The draws of any quantity, for a new group.
    ///
    /// # Errors
    /// As [`Hierarchy::posterior`] and [`Posterior::draws_of`].
    pub fn draws_of(&self, quantity: &Quantity) -> Result<Draws> {
        self.posterior()?.draws_of(quantity)
    }

    /// The logarithm of the marginal likelihood.
    ///
    /// # Errors
    /// As [`Hierarchy::evidence`].
    pub fn log_marginal_likelihood(&self) -> Result<f64> {
        self.posterior()?.log_marginal_likelihood()
    }

    /// Each of them with its prior.
    pub fn priors(&self) -> &[(String, Prior)] {
        &self.priors
    }

    /// The groups, in the order given.
    pub fn groups(&self) -> &[Group] {
        &self.groups
    }

    /// The draws of one group's own parameter.
    ///
    /// # Errors
    /// If there is no group of that name.
    pub fn group(&self, name: &str) -> Result<Draws> {
        let name_of = |group: &Group| group.draws.quantity().to_string();
        let found = self
            .groups
            .iter()
            .find(|group| name_of(group) == name)
            .map(|group| group.draws.clone());
        found.ok_or_else(|| {
            error!(
                InvalidInput,
                "there is no group {name:?}: use {}",
                quoted(self.groups.iter().take(20).map(name_of))
            )
        })
    }

    /// The draws of that parameter for a group that has not been tested.
    pub fn new_group(&self) -> Draws {
        self.new_group.clone()
    }

    /// For lives, the distribution of a unit from a batch that has not been tested.
    ///
    /// # Errors
    /// If the groups have rates or trials, and no lives.
    pub fn predict(&self) -> Result<Prediction> {
        self.next_unit.clone().ok_or_else(|| {
            error!(
                NotApplicable,
                "these groups have rates, and no lives to predict: use new_group()"
            )
        })
    }

    /// Reasons to read it with care, poor mixing for the population or for any group among them.
    pub fn warnings(&self) -> Vec<Warning> {
        let all: Vec<&Draws> = self
            .population
            .parameters()
            .iter()
            .chain(self.groups.iter().map(|group| &group.draws))
            .collect();
        let names: Vec<String> = all
            .iter()
            .map(|draws| draws.quantity().to_string())
            .collect();
        let diagnostics = parallel::map(all.len(), 0, |i| all[i].diagnostics());
        let mixing = Diagnostics::warning(names.iter().map(String::as_str).zip(&diagnostics));
        self.posterior
            .iter()
            .flat_map(Posterior::early_warnings)
            .cloned()
            .chain(mixing)
            .collect()
    }
}

impl Stored for Hierarchy {
    const KIND: &'static str = "hierarchy";

    fn check(&self) -> Result<()> {
        ensure!(
            self.groups.len() >= 2,
            InvalidInput,
            "there are fewer than two groups"
        );
        self.population.check()?;
        self.posterior.iter().try_for_each(Stored::check)?;
        self.next_unit.iter().try_for_each(Stored::check)?;
        self.groups
            .iter()
            .map(|group| &group.draws)
            .chain([&self.new_group])
            .try_for_each(Draws::check)
    }
}
