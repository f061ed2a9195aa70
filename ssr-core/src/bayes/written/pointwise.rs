//! The log-likelihood of each row at each draw, and the leave-one-out score that follows from it.

use super::{BayesModel, ModelPosterior};
use crate::bayes::PredictiveScore;
use crate::bayes::checks::loo::Unit;
use crate::error::{Result, ensure, limits};
use crate::formula::{Graph, Node, Outputs, Translation};
use crate::numeric::parallel;
use crate::numeric::watch::Task;

/// The log-likelihood of one row of the data, at each draw of a [`ModelPosterior`].
///
/// ```
/// use ssr_core::{BayesModel, Columns, Mcmc};
/// let model = BayesModel::new("hours ~ Exponential(rate) \n rate ~ Gamma(1, 4)")?;
/// let posterior = model.data(&Columns::new().numbers("hours", &[2]))?.posterior(&Mcmc::new())?;
/// let rate = posterior.parameter("rate")?.values()[0];
/// assert!((posterior.log_likelihood()?[0].values[0] - (rate.ln() - 2.0 * rate)).abs() < 1e-12);
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone)]
#[non_exhaustive]
pub struct RowLikelihood {
    /// What was observed and where, such as "hours, row 7".
    pub name: String,
    /// How many units the row stands for.
    pub count: usize,
    /// The log-likelihood of one of those units, chain after chain.
    pub values: Vec<f64>,
}

short_debug!(RowLikelihood);

/// One row of one statement.
struct Observation {
    name: String,
    /// Its table, and its place in that table.
    row: (Option<usize>, usize),
    count: f64,
    /// The ends between which its value lies. A `target +=` has none.
    ends: Option<[f64; 2]>,
    /// Its place in the list that the outputs give.
    place: usize,
}

/// The observations in the order of the tables' rows, and their log-likelihoods as a function of the parameters.
fn observations(model: &BayesModel) -> Result<(Vec<Observation>, Outputs)> {
    let (model, graph) = (model.bound()?, Graph::default());
    let pieces = Translation::of_values(&model, &graph).likelihood()?;
    let mut all = Vec::new();
    for piece in &pieces {
        for (number, &row) in piece.rows.iter().enumerate() {
            let row_in_words = piece.row_in_words(&model, number);
            all.push(Observation {
                name: format!("{}, {row_in_words}", model.left_side(piece.statement)),
                row: (piece.table, row),
                count: piece.counts[number],
                ends: piece.seen.as_ref().map(|seen| seen.ends[number]),
                place: all.len(),
            });
        }
    }
    all.sort_by_key(|one| one.row);
    let nodes: Vec<Node> = pieces.iter().map(|piece| piece.ln_likelihood).collect();
    Ok((all, Outputs::new(&graph, &nodes)))
}

impl BayesModel {
    /// Whether two models observe the same values, so that their likelihoods can be compared.
    pub(crate) fn has_data_of(&self, other: &Self) -> Result<bool> {
        let (own, others) = (observations(self)?.0, observations(other)?.0);
        let is_alike = |(a, b): (&Observation, &Observation)| {
            (a.row, a.count) == (b.row, b.count) && a.ends.zip(b.ends).is_none_or(|(a, b)| a == b)
        };
        let mut tables = self.written.tables.iter().zip(&other.written.tables);
        let columns_agree = tables.all(|(a, b)| {
            let mut columns = a.columns.iter();
            columns.all(|(name, entries)| b.column(name).is_none_or(|other| other == entries))
        });
        Ok(columns_agree && own.len() == others.len() && own.iter().zip(&others).all(is_alike))
    }
}

impl ModelPosterior {
    pub(super) fn require_data(&self, purpose: &str) -> Result<()> {
        let model = self.model().bound()?;
        ensure!(
            self.uses_data
                && model
                    .statements()
                    .any(|one| model.role(one).is_about_data()),
            NotApplicable,
            "{purpose} needs a posterior, and these draws have seen no data: give the model a \
             table, and ask for its posterior"
        );
        Ok(())
    }

    /// For each of these observations, its log-likelihood at every draw.
    fn logs_of(&self, wanted: &[Observation], outputs: &mut Outputs) -> Vec<Vec<f64>> {
        let mut logs: Vec<Vec<f64>> =
            (wanted.iter().map(|_| Vec::with_capacity(self.count()))).collect();
        for draw in 0..self.count() {
            let all = outputs.at(&self.row(draw));
            (logs.iter_mut().zip(wanted)).for_each(|(logs, one)| logs.push(all[one.place]));
        }
        logs
    }

    /// The log-likelihood of every row at every draw, in the order of the tables' rows.
    ///
    /// # Errors
    /// If that would be too many numbers to hold.
    pub fn log_likelihood(&self) -> Result<Vec<RowLikelihood>> {
        let (all, mut outputs) = observations(self.model())?;
        let values = all.len().saturating_mul(self.count());
        limits::check("rows × chains × draws", values, 0, limits::MODEL_VALUES)?;
        let logs = self.logs_of(&all, &mut outputs);
        let row = |(one, values): (Observation, Vec<f64>)| RowLikelihood {
            name: one.name,
            count: one.count as usize,
            values,
        };
        Ok(all.into_iter().zip(logs).map(row).collect())
    }

    /// WAIC and PSIS-LOO. An observation is one unit of one row, and it is predicted from all the
    /// others, those of its own group among them.
    ///
    /// ```
    /// use ssr_core::{BayesModel, Columns, Mcmc};
    /// let model = BayesModel::new("passed ~ Bernoulli(p) \n p ~ Beta(5, 5)")?;
    /// let posterior = model.data(&Columns::new().numbers("passed", &[1, 1]))?.posterior(&Mcmc::new())?;
    /// assert!((posterior.predictive_score()?.elpd_loo - 2.0 * (6.0_f64 / 11.0).ln()).abs() < 0.03);
    /// # Ok::<(), ssr_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the model has no observations.
    pub fn predictive_score(&self) -> Result<PredictiveScore> {
        /// The most log-likelihoods that are held at once.
        const MOST_VALUES: usize = 40_000_000;
        self.require_data("leave-one-out")?;
        let (all, mut outputs) = observations(self.model())?;
        let task = Task::begin("Leaving each observation out", all.len());
        let mut units = Vec::new();
        for some in all.chunks(MOST_VALUES.div_ceil(self.count())) {
            let logs = self.logs_of(some, &mut outputs);
            units.extend(parallel::map(some.len(), self.settings.threads, |number| {
                task.advance(1);
                Unit::new(some[number].count, &logs[number])
            }));
        }
        let mut score = PredictiveScore::new(units)?;
        score.warnings.extend(self.warnings());
        Ok(score)
    }
}
