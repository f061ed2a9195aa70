//! The posterior of groups that are drawn from one population, and so learn from each other.

use super::chains::Chains;
use super::diagnostics::Diagnostics;
use super::draws::Draws;
use super::prediction::Prediction;
use crate::bayes::prior::single::Prior;
use crate::bayes::sampler::mcmc::Mcmc;
use crate::data::Stored;
use crate::error::{Result, Warning, ensure, error, limits, quoted};
use crate::numeric::parallel;
use crate::numeric::stats::mean;
use serde::{Deserialize, Serialize};

/// The most numbers that the draws of all groups may take.
const MOST_VALUES: usize = 50_000_000;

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
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Hierarchy {
    description: String,
    varying: String,
    population: Chains,
    priors: Vec<(String, Prior)>,
    groups: Vec<Group>,
    new_group: Draws,
    /// For lives: the next unit of a new batch.
    pub(crate) next_unit: Option<Prediction>,
}

short_debug!(Hierarchy, Group);

/// What is known of a group before sampling.
pub(crate) struct Member {
    pub name: String,
    pub alone: Option<f64>,
    pub failures: usize,
}

/// One chain. Each row has the population's parameters, each group's, and a new group's.
pub(crate) struct Run {
    pub rows: Vec<f64>,
    pub acceptance: f64,
}

pub(crate) fn check_groups(names: &[&str], settings: &Mcmc) -> Result<()> {
    settings.check()?;
    limits::check("the number of groups", names.len(), 2, limits::GROUPS)?;
    limits::check(
        "groups × chains × draws",
        names.len() * settings.chains * settings.draws,
        1,
        MOST_VALUES,
    )?;
    for (place, name) in names.iter().enumerate() {
        ensure!(
            !names[..place].contains(name),
            InvalidInput,
            "there are two groups called {name:?}: rename one, or merge them"
        );
    }
    Ok(())
}

/// A 1/θ prior on a population's parameters leaves infinite mass where the groups are all alike.
pub(crate) fn check_proper(priors: &[Prior]) -> Result<()> {
    ensure!(
        !priors.contains(&Prior::reciprocal()),
        ImproperPosterior,
        "the posterior of a hierarchy is improper under 1/θ priors, since the data never rule out that the groups are \
         all alike: use proper priors, such as Priors::new()"
    );
    Ok(())
}

impl Hierarchy {
    pub(crate) fn new(
        description: &str,
        varying: &str,
        priors: Vec<(String, Prior)>,
        members: Vec<Member>,
        runs: Vec<Run>,
        method: &str,
    ) -> Result<Self> {
        let mut names: Vec<String> = priors.iter().map(|(name, _)| name.clone()).collect();
        names.extend(members.iter().map(|member| member.name.clone()));
        names.push("a new group".into());
        let (rows, rates): (Vec<Vec<f64>>, Vec<f64>) = runs
            .into_iter()
            .map(|run| (run.rows, run.acceptance))
            .unzip();
        let mut all = Chains::from_rows(&names, &rows, method, None)?.into_parameters();
        let new_group = all.swap_remove(names.len() - 1);
        let own = all.split_off(priors.len());
        let group = |(member, draws): (Member, Draws)| Group {
            draws,
            alone: member.alone,
            failures: member.failures,
        };
        Ok(Self {
            description: description.into(),
            varying: varying.into(),
            population: Chains::of(all, method, Some(mean(&rates))),
            priors,
            groups: members.into_iter().zip(own).map(group).collect(),
            new_group,
            next_unit: None,
        })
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
    pub fn parameter(&self, name: &str) -> Result<Draws> {
        self.population.parameter(name)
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
    pub fn group(&self, name: &str) -> Result<Draws> {
        let own = |group: &Group| group.draws.quantity().to_string();
        let found = self
            .groups
            .iter()
            .find(|group| own(group) == name)
            .map(|group| group.draws.clone());
        found.ok_or_else(|| {
            error!(
                InvalidInput,
                "there is no group {name:?}: use {}",
                quoted(self.groups.iter().take(20).map(own))
            )
        })
    }

    /// The draws of that parameter for a group that has not been tested.
    pub fn new_group(&self) -> Draws {
        self.new_group.clone()
    }

    /// For lives, the distribution of a unit from a batch that has not been tested.
    pub fn predict(&self) -> Result<Prediction> {
        self.next_unit.clone().ok_or_else(|| {
            error!(
                NotApplicable,
                "these groups have rates, and no lives to predict: use new_group()"
            )
        })
    }

    /// A warning if the chains have not mixed, for the population or for any group.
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
        Vec::from_iter(Diagnostics::warning(
            names.iter().map(String::as_str).zip(&diagnostics),
        ))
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
        self.next_unit.iter().try_for_each(Stored::check)?;
        self.groups
            .iter()
            .map(|group| &group.draws)
            .chain([&self.new_group])
            .try_for_each(Draws::check)
    }
}
