//! Signs that a model's text is valid but does not say what its writer meant.

use super::{BoundModel, ModelRole, Piece, Translation};
use crate::error::{Result, Warning, WarningKind};
use crate::formula::columns::Entry;
use crate::formula::graph::Graph;
use crate::formula::text::{Expression, Form, as_written, listed};
use std::collections::HashMap;

impl BoundModel {
    /// Translates every statement, which finds any fault in the data. It then gives the doubts.
    pub fn check(&self) -> Result<Vec<Warning>> {
        let graph = Graph::default();
        let translation = Translation::of_values(self, &graph);
        for unknown in &self.unknowns {
            translation.prior(unknown)?;
        }
        translation.prior_terms()?;
        for statement in self.reported_definitions() {
            translation.whole(statement)?;
        }
        let pieces = translation.likelihood()?;

        let mut doubts = self.possible_misspellings(pieces.is_empty());
        doubts.extend(self.observed_twice(&pieces));
        for statement in self.statements() {
            let line = self.line(statement);
            let texts = self.unmatched_texts(statement).into_iter();
            doubts.extend(texts.map(|text| format!("Check line {line}.{text}")));
        }
        let warning = |text| Warning::new(WarningKind::ModelText, text);
        Ok(doubts.into_iter().map(warning).collect())
    }

    /// A misspelt column becomes a parameter, and then nothing uses it.
    fn possible_misspellings(&self, has_no_observation: bool) -> Vec<String> {
        let is_used = self.used_by(|_| true);
        let unused = self.unknowns.iter().filter(|one| !is_used[one.statement]);
        let mut doubts = Vec::new();
        if has_no_observation {
            doubts.push("The model has no observation, so its posterior is its prior.".into());
        }
        if !self.written().tables.is_empty() {
            doubts.extend(unused.map(|unknown| {
                format!(
                    "Nothing uses the parameter {}, on line {}. If it was meant to be data, check \
                     its spelling. {}",
                    as_written(&unknown.name),
                    self.line(unknown.statement),
                    self.names.nearest_column(&unknown.name)
                )
            }));
        }
        doubts
    }

    fn observed_twice(&self, pieces: &[Piece]) -> Option<String> {
        let observed = |piece: &&Piece| self.role(piece.statement) == ModelRole::Observation;
        let mut first_seen: HashMap<(&str, usize), Vec<Option<usize>>> = HashMap::new();
        for piece in pieces.iter().filter(observed) {
            let left = self.left_side(piece.statement);
            let rows = (first_seen.entry((left, piece.table)))
                .or_insert_with(|| vec![None; self.table(piece.table).len()]);
            for &row in &piece.rows {
                if let Some(earlier) = rows[row].replace(piece.statement) {
                    return Some(format!(
                        "Lines {} and {} both observe {left} in {}, so it counts twice. Give each \
                         a where(…) that keeps them apart.",
                        self.line(earlier),
                        self.line(piece.statement),
                        self.row_in_words(piece.table, row)
                    ));
                }
            }
        }
        None
    }

    /// A sentence for each text that a statement compares with a column, and that no cell holds.
    pub(super) fn unmatched_texts(&self, statement: usize) -> Vec<String> {
        let mut found = Vec::new();
        let mut open: Vec<&Expression> = self.names.expressions(statement);
        while let Some(expression) = open.pop() {
            open.extend(expression.form.parts());
            let Form::Infix("==" | "!=", both) = &expression.form else {
                continue;
            };
            let ((Form::Name(column), Form::Text(text)) | (Form::Text(text), Form::Name(column))) =
                (&both[0].form, &both[1].form)
            else {
                continue;
            };
            let (values, wanted) = (self.distinct_values(column), Entry::Text(text.clone()));
            let is_held = values.contains(&wanted)
                || wanted
                    .as_number()
                    .is_some_and(|number| values.contains(&number));
            if !is_held {
                found.push(format!(
                    " No cell of {} is {text:?}. Letter case matters, and its values are {}.",
                    as_written(column),
                    listed(
                        values
                            .iter()
                            .map(|value| format!("{:?}", value.to_string()))
                    )
                ));
            }
        }
        found
    }
}
