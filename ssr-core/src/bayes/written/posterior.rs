//! The posterior of a written model.

use super::run::Run;
use super::warm_up::Plan;
use super::{BayesModel, SamplerStatistics, doubts};
use crate::bayes::{Chains, Diagnostics, Draws, Mcmc, Sampler};
use crate::data::Stored;
use crate::error::{Result, Warning, WarningKind, ensure, error, short};
use crate::formula::{Graph, Outputs, Translation, listed, suggestion};
use crate::model::Values;
use crate::numeric::parallel;
use crate::numeric::watch::{Task, checkpoint};
use serde::{Deserialize, Serialize};
use std::sync::{Arc, OnceLock};

/// Chains that are sound but too slow are run again, with this many iterations for each draw.
const SLOW_THINNING: usize = 5;

/// Draws from the posterior of a [`BayesModel`]: its parameters, and its definitions that are reported.
///
/// ```
/// use ssr_core::{BayesModel, Columns, Mcmc};
/// let tests = Columns::new().numbers("passes", &[9]).numbers("trials", &[10]);
/// let model = BayesModel::new("passes ~ Binomial(trials, p) \n p ~ Beta(1, 1)")?.data(&tests)?;
/// let posterior = model.posterior(&Mcmc::new())?; // Beta(10, 2)
/// assert!((posterior.derive_from("p^2")?.mean() - 110.0 / 156.0).abs() < 0.01);
/// assert!(posterior.warnings().is_empty());
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, Serialize, Deserialize)]
pub struct ModelPosterior {
    model: BayesModel,
    pub(super) settings: Mcmc,
    pub(super) uses_data: bool,
    /// The parameters in the order of their values, and then the definitions.
    draws: Arc<Vec<Draws>>,
    /// How many of those are parameters.
    dimension: usize,
    statistics: Arc<Vec<SamplerStatistics>>,
    /// What was found wrong with the text or the run, beyond what the draws themselves show.
    doubts: Vec<Warning>,
    #[serde(skip)]
    diagnosis: Arc<OnceLock<(Vec<Diagnostics>, Option<Warning>)>>,
}

short_debug!(ModelPosterior);

impl ModelPosterior {
    pub(super) fn new(model: &BayesModel, settings: &Mcmc, uses_data: bool) -> Result<Self> {
        ensure!(
            settings.sampler == Sampler::Auto,
            NotApplicable,
            "a BayesModel is always sampled by the no-U-turn sampler: take .sampler(…) out of the \
             settings"
        );
        let bound = model.bound()?;
        let mut doubts = bound.check()?;
        let plan = Plan::new(&bound, uses_data, model.is_plain)?;
        let judged = |settings: &Mcmc| -> Result<(Run, Vec<Warning>)> {
            let run = plan.run(settings)?;
            doubts::require_finite(&bound, &run)?;
            let found = doubts::of_run(&bound, &run, settings, uses_data, model.is_plain);
            Ok((run, found))
        };
        let mut settings = *settings;
        let (mut run, mut found) = judged(&settings)?;
        let thinned = settings.thin(SLOW_THINNING);
        if found.is_empty()
            && !model.is_plain
            && settings.thin == 1
            && thinned.check().is_ok()
            && doubts::is_merely_slow(&bound, &run, &settings)
        {
            drop(run);
            (settings, (run, found)) = (thinned, judged(&thinned)?);
        }
        doubts.extend(found);

        let statements = bound.reported_statements().into_iter();
        let names = statements.flat_map(|one| bound.reported_names(one));
        let (mut draws, mut undefined) = (Vec::new(), Vec::new());
        for (name, values) in names.zip(run.columns) {
            match values.iter().filter(|x| !x.is_finite()).count() {
                0 => draws.push(Draws::named(&name, settings.draws, values)?),
                count => undefined.push(format!("{name} (in {count} draws)")),
            }
        }
        if !undefined.is_empty() {
            let text = format!(
                "These definitions are not reported, since they are infinite or have no value in \
                 some draws: {}. Look for a division by zero, the log or root of a negative \
                 number, or a mean that does not exist.",
                listed(undefined)
            );
            doubts.push(Warning::new(WarningKind::ModelText, text));
        }
        Ok(Self {
            model: model.clone(),
            settings,
            uses_data,
            draws: Arc::new(Draws::marked_together(draws)),
            dimension: bound.dimension(),
            statistics: Arc::new(run.statistics),
            doubts,
            diagnosis: Arc::default(),
        })
    }

    /// The model, with its data.
    pub fn model(&self) -> &BayesModel {
        &self.model
    }

    /// Whether these are draws from the prior, as [`BayesModel::prior`] gives them.
    pub fn is_prior(&self) -> bool {
        !self.uses_data
    }

    /// The draws of every parameter, and then of every reported definition.
    pub fn parameters(&self) -> &[Draws] {
        &self.draws
    }

    /// The diagnostics of each of [`ModelPosterior::parameters`].
    pub fn diagnostics(&self) -> &[Diagnostics] {
        &self.diagnosis().0
    }

    fn diagnosis(&self) -> &(Vec<Diagnostics>, Option<Warning>) {
        self.diagnosis.get_or_init(|| {
            let task = Task::begin("Checking the chains", self.draws.len());
            let all = parallel::map(self.draws.len(), self.settings.threads, |place| {
                task.advance(1);
                self.draws[place].diagnostics()
            });
            let warning = doubts::of_mixing(&self.draws, &all, self.dimension);
            (all, warning)
        })
    }

    /// Every reason to doubt the draws. Whatever is taken or derived from them carries these too.
    pub fn warnings(&self) -> Vec<Warning> {
        self.doubts
            .iter()
            .chain(&self.diagnosis().1)
            .cloned()
            .collect()
    }

    /// What the sampler did for each draw, chain after chain.
    pub fn sampler_statistics(&self) -> &[SamplerStatistics] {
        &self.statistics
    }

    /// How many iterations were run for each draw. It is more than was asked for if the chains proved slow.
    pub fn thinning(&self) -> usize {
        self.settings.thin
    }

    /// How many trajectories broke down after the warm-up. Any at all is a reason for doubt.
    pub fn divergences(&self) -> usize {
        self.statistics.iter().filter(|draw| draw.diverged).count()
    }

    fn names(&self) -> Vec<String> {
        self.draws
            .iter()
            .map(|draws| draws.quantity().to_string())
            .collect()
    }

    /// The draws of a parameter or of a reported definition. A member of a group is named as in `slope[101]`.
    ///
    /// # Errors
    /// If there is none of that name.
    pub fn parameter(&self, name: &str) -> Result<Draws> {
        let names = self.names();
        // A formula puts a member's label in quotation marks, so they are allowed here too.
        let unquoted = name.replace("[\"", "[").replace("\"]", "]");
        let find = |wanted: &str| names.iter().position(|own| own == wanted);
        if let Some(place) = find(name).or_else(|| find(&unquoted)) {
            return Ok(self.draws[place].clone().inheriting(&self.warnings()));
        }
        let stem = format!("{}[", name.split('[').next().unwrap_or(name));
        let members: Vec<&String> = names.iter().filter(|own| own.starts_with(&stem)).collect();
        Err(match members.is_empty() {
            false => error!(
                InvalidInput,
                "{name:?} is not one member of its group: use one of {}",
                listed(members)
            ),
            true => error!(
                InvalidInput,
                "there is no parameter {name:?}.{} For a formula, use derive_from. The names are {}",
                suggestion(name, names.iter().map(String::as_str)),
                listed(&names)
            ),
        })
    }

    /// The draws of each member of a group, such as `slope`.
    ///
    /// ```
    /// use ssr_core::{BayesModel, Columns, Mcmc};
    /// let pumps = Columns::new().labels("pump", &["A", "B"]).numbers("failures", &[5, 1]);
    /// let model = BayesModel::new("failures ~ Poisson(rate[pump]) \n rate[pump] ~ Gamma(1, 1)")?;
    /// let rates = model.data(&pumps)?.posterior(&Mcmc::new())?.members("rate")?;
    /// assert!((rates[0].mean() - 3.0).abs() < 0.05 && (rates[1].mean() - 1.0).abs() < 0.05);
    /// # Ok::<(), ssr_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is no group of that name.
    pub fn members(&self, group: &str) -> Result<Vec<Draws>> {
        let (names, warnings) = (self.names(), self.warnings());
        let stem = format!("{group}[");
        let members: Vec<Draws> = (names.iter().zip(self.draws.iter()))
            .filter(|(name, _)| name.starts_with(&stem))
            .map(|(_, draws)| draws.clone().inheriting(&warnings))
            .collect();
        let mut groups: Vec<&str> = names
            .iter()
            .filter_map(|name| Some(name.split_once('[')?.0))
            .collect();
        groups.dedup();
        ensure!(
            !members.is_empty(),
            InvalidInput,
            "there is no group {group:?}: {}",
            match groups.is_empty() {
                true => "this model has none. A group is written as in slope[unit]".into(),
                false => format!("use one of {}", listed(groups)),
            }
        );
        Ok(members)
    }

    pub(super) fn count(&self) -> usize {
        self.statistics.len()
    }

    /// The values of the parameters in one draw.
    pub(super) fn row(&self, draw: usize) -> Vec<f64> {
        checkpoint();
        let parameters = self.draws[..self.dimension].iter();
        parameters.map(|draws| draws.values()[draw]).collect()
    }

    /// The draws of a formula in the model's names, which must give one number.
    ///
    /// # Errors
    /// If the formula is not in the notation, or is not finite in some draw.
    pub fn derive_from(&self, formula: &str) -> Result<Draws> {
        let (model, graph) = (self.model.bound()?, Graph::default());
        let node = Translation::of_values(&model, &graph).formula(formula)?;
        let mut outputs = Outputs::new(&graph, &[node]);
        let name = formula.trim();
        let at = |draw: usize| {
            let row = self.row(draw);
            let value = outputs.at(&row)[0];
            ensure!(
                value.is_finite(),
                Numerical,
                "{name} is {} at {}. Look for a division by zero, the log or root of a negative \
                 number, or a mean that does not exist",
                short(value),
                super::faults::in_words(&model, &row)
            );
            Ok(value)
        };
        let values = (0..self.count()).map(at).collect::<Result<_>>()?;
        Ok(Draws::named(name, self.settings.draws, values)?
            .of_run(self.draws[0].mark())
            .inheriting(&self.warnings()))
    }

    /// The draws of any Rust function of the parameters and the reported definitions.
    ///
    /// # Errors
    /// If the function gives NaN, or asks for a name that is not there.
    pub fn derive(&self, name: &str, f: impl Fn(&Values) -> f64) -> Result<Draws> {
        self.derive_by(name, &f)
    }

    fn derive_by(&self, name: &str, f: &dyn Fn(&Values) -> f64) -> Result<Draws> {
        Ok(Draws::derived(name, &self.draws, f)?.inheriting(&self.warnings()))
    }

    /// The draws alone, without the model and its data.
    pub fn chains(&self) -> Chains {
        Chains::of(self.draws.to_vec(), "the no-U-turn sampler", None).with_doubts(self.warnings())
    }
}

impl Stored for ModelPosterior {
    const KIND: &'static str = "model_posterior";

    fn check(&self) -> Result<()> {
        self.settings.check()?;
        let model = self.model.bound()?;
        model.check()?;
        let is_whole = |draws: &Draws| {
            draws.length() == self.settings.draws && draws.values().len() == self.count()
        };
        ensure!(
            self.dimension == model.dimension()
                && self.names().starts_with(&model.parameter_names())
                && self.count() == self.settings.chains * self.settings.draws
                && self.draws.iter().all(is_whole),
            InvalidInput,
            "the draws do not fit the model and its settings"
        );
        Ok(())
    }
}
