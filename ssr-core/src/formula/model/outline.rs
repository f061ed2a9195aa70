//! A model's statements, described for its display.

use super::{BoundModel, Translation};
use crate::error::Result;
use crate::formula::graph::Graph;
use crate::formula::text::{Expression, Form};
use serde::{Deserialize, Serialize};

/// What a statement of a [`BayesModel`](crate::BayesModel) does.
///
/// ```
/// use ssr_core::{BayesModel, ModelRole};
/// assert_eq!(BayesModel::new("rate ~ Gamma(1, 10)")?.lines()?[0].role, ModelRole::Parameter);
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ModelRole {
    /// It says what distribution a column follows.
    Observation,
    /// It gives a parameter its prior.
    Parameter,
    /// It gives a formula a name.
    Definition,
    /// It adds a term for each row to the log-likelihood.
    LikelihoodTerm,
    /// It adds one term to the log prior.
    PriorTerm,
}

impl ModelRole {
    /// Whether such a statement is part of the likelihood.
    pub(crate) fn is_about_data(self) -> bool {
        matches!(self, Self::Observation | Self::LikelihoodTerm)
    }
}

/// One statement of a [`BayesModel`](crate::BayesModel), as it was understood.
///
/// ```
/// use ssr_core::{BayesModel, Columns};
/// let table = Columns::new().numbers("hours", &[2, 4]);
/// let model = BayesModel::new("hours ~ Exponential(rate) \n rate ~ Gamma(1, 4)")?.data(&table)?;
/// assert_eq!(model.lines()?[0].columns, ["hours"]);
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ModelLine {
    /// The statement, without comments.
    pub text: String,
    /// What stands before its `~`, `=` or `+=`.
    pub left: String,
    /// What it does.
    pub role: ModelRole,
    /// The columns of the data that it names.
    pub columns: Vec<String>,
    /// Those of them that it uses for their values, and neither observes nor groups by.
    pub given_columns: Vec<String>,
    /// The places of the statements whose names it uses.
    pub parents: Vec<usize>,
    /// What it is repeated for: a grouping column, or `row`.
    pub repeated_for: Option<String>,
    /// How many members or rows it is repeated for. A definition in each row does not say.
    pub count: Option<usize>,
    /// How many units its rows stand for, by their counts.
    pub units: usize,
    /// How many rows of its table it leaves out, by its `where` or by a count of zero.
    pub rows_left_out: usize,
    /// How many of its rows have a value that is censored, or known only to lie in an interval.
    pub censored_rows: usize,
}

impl BoundModel {
    pub fn outline(&self) -> Result<Vec<ModelLine>> {
        let graph = Graph::default();
        let pieces = Translation::of_values(self, &graph).likelihood()?;
        let describe = |number: usize| {
            let (line, statement) = (&self.names.lines[number], self.names.statement(number));
            let own = || pieces.iter().filter(|piece| piece.statement == number);
            let rows: usize = own().map(|piece| piece.rows.len()).sum();
            let seen = own().filter_map(|piece| piece.seen.as_ref());
            let grouping = self.grouping_of[number].map(|one| &self.groupings[one]);
            let in_each_row = line.uses.varying().map(|_| super::names::ROW.to_string());
            ModelLine {
                text: (self.names.source()).on_one_line(self.names.statement(number).span),
                left: self.left_side(number).into(),
                role: line.role,
                columns: self.columns_in(
                    [&statement.left].into_iter().chain(statement.inputs()),
                    true,
                ),
                given_columns: self.columns_in(statement.right.inputs(), false),
                parents: line.parents.clone(),
                repeated_for: grouping.map(|one| one.column.clone()).or(in_each_row),
                count: (grouping.map(|one| one.members.len())).or((rows > 0).then_some(rows)),
                rows_left_out: self.tables[number]
                    .filter(|_| rows > 0)
                    .map_or(0, |table| self.table(table).len() - rows),
                units: own().flat_map(|piece| piece.counts.iter()).sum::<f64>() as usize,
                censored_rows: seen
                    .flat_map(|one| &one.ends)
                    .filter(|e| e[0] != e[1])
                    .count(),
            }
        };
        Ok(self.statements().map(describe).collect())
    }

    fn columns_in<'a>(
        &self,
        expressions: impl IntoIterator<Item = &'a Expression>,
        with_indices: bool,
    ) -> Vec<String> {
        let mut open: Vec<&Expression> = expressions.into_iter().collect();
        open.reverse();
        let mut columns: Vec<String> = Vec::new();
        while let Some(expression) = open.pop() {
            if with_indices || !matches!(expression.form, Form::Member(..)) {
                open.extend(expression.form.parts().into_iter().rev());
            }
            if let Form::Name(name) = &expression.form
                && self.names.is_column(name)
                && !columns.contains(name)
            {
                columns.push(name.clone());
            }
        }
        columns
    }
}
