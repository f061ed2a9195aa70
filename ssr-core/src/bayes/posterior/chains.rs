//! Named draws from any sampler, and functions of them.

use super::diagnostics::Diagnostics;
use super::draws::Draws;
use super::sampled::Posterior;
use crate::data::Stored;
use crate::error::{Result, Warning, WarningKind, ensure, error, quoted};
use crate::model::Values;
use serde::{Deserialize, Serialize};

/// Draws of one or more parameters. They get the summaries, diagnostics and charts of any posterior.
///
/// ```
/// use ssr_core::{Chains, Random};
/// let mut random = Random::new(1);
/// let mut run = || (0..2000).map(|_| random.normal()).collect::<Vec<f64>>();
/// let chains = Chains::new("z", &[run(), run()])?.after_burn_in(100)?;
/// assert!(chains.parameter("z")?.diagnostics().is_good());
/// # Ok::<(), ssr_core::Error>(())
/// ```
///
/// A derived quantity can join the parameters.
///
/// ```
/// # use ssr_core::*;
/// let mut random = Random::new(1);
/// let z: Vec<f64> = (0..2000).map(|_| random.normal()).collect();
/// let chains = Chains::new("z", &[z])?;
/// let both = chains.with(chains.parameter("z")?.map("square", |z| z * z)?)?;
/// assert!((both.parameter("square")?.mean() - 1.0).abs() < 0.1);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Chains {
    parameters: Vec<Draws>,
    method: String,
    acceptance: Option<f64>,
    /// What the sampler found wrong, beyond what the draws themselves show.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    doubts: Vec<Warning>,
}

short_debug!(Chains);

impl Chains {
    /// The chains of one parameter, each a list of draws.
    ///
    /// # Errors
    /// If the chains differ in length, have under 10 draws, or hold a value that is not finite.
    pub fn new(name: &str, chains: &[Vec<f64>]) -> Result<Self> {
        Self::of(Vec::new(), "your own sampler", None).and(name, chains)
    }

    pub(crate) fn of(parameters: Vec<Draws>, method: &str, acceptance: Option<f64>) -> Self {
        Self {
            parameters: Draws::marked_together(parameters),
            method: method.into(),
            acceptance,
            doubts: Vec::new(),
        }
    }

    pub(crate) fn with_doubts(self, doubts: Vec<Warning>) -> Self {
        Self { doubts, ..self }
    }

    /// From each chain's rows of draws, in which the parameters have this order.
    pub(crate) fn from_rows(
        names: &[String],
        chains: &[Vec<f64>],
        method: &str,
        acceptance: Option<f64>,
    ) -> Result<Self> {
        let length = chains[0].len() / names.len();
        let column = |(place, name): (usize, &String)| {
            Draws::named(
                name,
                length,
                chains
                    .iter()
                    .flat_map(|rows| rows[place..].iter().step_by(names.len()))
                    .copied()
                    .collect(),
            )
        };
        Ok(Self::of(
            names
                .iter()
                .enumerate()
                .map(column)
                .collect::<Result<_>>()?,
            method,
            acceptance,
        ))
    }

    /// With the chains of one more parameter from the same runs.
    ///
    /// # Errors
    /// As [`Chains::new`], or if the name is taken.
    pub fn and(&self, name: &str, chains: &[Vec<f64>]) -> Result<Self> {
        let length = self
            .parameters
            .first()
            .map_or_else(|| chains.first().map_or(0, Vec::len), Draws::length);
        ensure!(
            length >= 10 && !chains.is_empty() && chains.iter().all(|chain| chain.len() == length),
            InvalidInput,
            "the chains of {name:?} are too short or differ in length: give every chain the same \
             number of draws, at least 10"
        );
        self.with(Draws::named(name, length, chains.concat())?)
    }

    /// With more draws from the same runs, such as those of [`Chains::derive`].
    ///
    /// # Errors
    /// If the name is taken, or the draws come from runs of another size.
    pub fn with(&self, draws: Draws) -> Result<Self> {
        let name = draws.quantity().to_string();
        ensure!(
            !self.names().contains(&name),
            InvalidInput,
            "there are two parameters called {name:?}: rename one"
        );
        self.parameters
            .iter()
            .try_for_each(|kept| kept.check_paired(&draws))?;
        let mut chains = self.clone();
        chains.parameters.push(draws);
        chains.parameters = Draws::marked_together(chains.parameters);
        Ok(chains)
    }

    /// Without the first `count` draws of each chain.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let run: Vec<f64> = (0..100).map(f64::from).collect();
    /// let chains = Chains::new("x", &[run])?.after_burn_in(40)?;
    /// assert_eq!(chains.parameter("x")?.values()[0], 40.0);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If fewer than 10 draws would be left.
    pub fn after_burn_in(&self, count: usize) -> Result<Self> {
        let length = self.parameters[0].length();
        ensure!(
            count <= length - 10,
            InvalidInput,
            "a burn-in of {count} leaves too few of {length} draws: leave at least 10"
        );
        let rest = |draws: &Draws| {
            let values = draws
                .chains()
                .into_iter()
                .flat_map(|chain| &chain[count..])
                .copied()
                .collect();
            Draws::named(&draws.quantity().to_string(), length - count, values)
        };
        Ok(Self {
            parameters: Draws::marked_together(
                self.parameters.iter().map(rest).collect::<Result<_>>()?,
            ),
            ..self.clone()
        })
    }

    /// The draws of every parameter.
    pub fn parameters(&self) -> &[Draws] {
        &self.parameters
    }

    pub(crate) fn into_parameters(self) -> Vec<Draws> {
        self.parameters
    }

    fn names(&self) -> Vec<String> {
        self.parameters
            .iter()
            .map(|draws| draws.quantity().to_string())
            .collect()
    }

    /// The draws of one parameter.
    ///
    /// # Errors
    /// If there is no parameter of that name.
    pub fn parameter(&self, name: &str) -> Result<Draws> {
        let names = self.names();
        let place = names.iter().position(|known| known == name);
        place
            .map(|place| self.parameters[place].clone().inheriting(&self.doubts))
            .ok_or_else(|| {
                error!(
                    InvalidInput,
                    "there is no parameter {name:?}: use {}",
                    quoted(&names)
                )
            })
    }

    /// How the draws were made.
    pub fn method(&self) -> &str {
        &self.method
    }

    /// The share of Metropolis proposals accepted, if it is known.
    pub fn acceptance_rate(&self) -> Option<f64> {
        self.acceptance
    }

    /// A warning if some parameter's chains have not mixed, and any other sign that the run has failed.
    pub fn warnings(&self) -> Vec<Warning> {
        let diagnostics: Vec<Diagnostics> =
            self.parameters.iter().map(Draws::diagnostics).collect();
        let mixing =
            Diagnostics::warning(self.names().iter().map(String::as_str).zip(&diagnostics));
        self.doubts.iter().cloned().chain(mixing).collect()
    }

    /// The draws of any function of the parameters.
    ///
    /// ```
    /// let chains = ssr_core::Chains::new("a", &[vec![6.0; 10]])?.and("b", &[vec![2.0; 10]])?;
    /// assert_eq!(chains.derive("ratio", |p| p["a"] / p["b"])?.mean(), 3.0);
    /// # Ok::<(), ssr_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the function gives NaN, or asks for a name that is not a parameter.
    pub fn derive(&self, name: &str, f: impl Fn(&Values) -> f64) -> Result<Draws> {
        self.derive_by(name, &f)
    }

    fn derive_by(&self, name: &str, f: &dyn Fn(&Values) -> f64) -> Result<Draws> {
        Ok(Draws::derived(name, &self.parameters, f)?.inheriting(&self.warnings()))
    }
}

impl Stored for Chains {
    const KIND: &'static str = "chains";

    fn check(&self) -> Result<()> {
        ensure!(
            !self.parameters.is_empty(),
            InvalidInput,
            "there are no parameters"
        );
        self.parameters.iter().try_for_each(|draws| {
            draws
                .check()
                .and_then(|()| draws.check_paired(&self.parameters[0]))
        })
    }
}

impl Posterior {
    /// The draws of any function of the free parameters.
    ///
    /// ```
    /// use ssr_core::{Gamma, Mcmc, OneSample, Priors, sample};
    /// let posterior = OneSample::new(Gamma, &sample![4, 5, 5, 6, 7, 9]?).posterior(&Priors::new(), &Mcmc::new())?;
    /// let mean = posterior.derive("mean", |p| p["shape"] / p["rate"])?;
    /// assert!(mean.hpd(0.9)?.contains(6.0));
    /// # Ok::<(), ssr_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the function gives NaN, or asks for a name that is not a parameter.
    pub fn derive(&self, name: &str, f: impl Fn(&Values) -> f64) -> Result<Draws> {
        self.chains().derive_by(name, &f)
    }

    /// The draws of the free parameters, without the model and its data.
    pub fn chains(&self) -> Chains {
        let ridges = self
            .early_warnings()
            .iter()
            .filter(|warning| warning.kind == WarningKind::Ridge);
        Chains::of(self.parameters(), self.method(), self.acceptance_rate())
            .with_doubts(ridges.cloned().collect())
    }
}
