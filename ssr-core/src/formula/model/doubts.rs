//! Signs that a model's text is valid but does not say what its writer meant.

use super::binding::Grouping;
use super::{BoundModel, ModelRole, Piece, Translation};
use crate::error::{Result, Warning, WarningKind};
use crate::formula::calls;
use crate::formula::columns::Entry;
use crate::formula::graph::Graph;
use crate::formula::laws::Range;
use crate::formula::text::{Expression, Form, Right, as_written, listed};
use std::collections::{HashMap, HashSet};

impl BoundModel {
    /// Translates every statement, which finds any fault in the data. It then gives the doubts.
    pub fn check(&self) -> Result<Vec<Warning>> {
        let graph = Graph::default();
        let translation = Translation::of_values(self, &graph);
        let mut may_be_negative = Vec::new();
        for unknown in &self.unknowns {
            let low = translation.prior(unknown)?.support().low;
            if low.is_none_or(|low| low.number().is_some_and(|low| low < 0.0)) {
                may_be_negative.push(unknown.name.as_str());
            }
        }
        translation.prior_terms()?;
        for statement in self.reported_definitions() {
            translation.whole(statement)?;
        }
        let pieces = translation.likelihood()?;

        let mut doubts = self.possible_misspellings(pieces.is_empty());
        let tables = self.written().tables.iter();
        doubts.extend(tables.flat_map(|table| table.omissions.iter().cloned()));
        doubts.extend(self.observed_twice(&pieces));
        doubts.extend(
            self.groupings
                .iter()
                .flat_map(|one| self.doubts_of_labels(one)),
        );
        for statement in self.statements() {
            let line = self.line(statement);
            doubts.extend(self.doubt_of_statement(statement));
            doubts.extend(self.misused_as_positive(statement, &may_be_negative));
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

    fn doubt_of_statement(&self, statement: usize) -> Option<String> {
        fn adds_a_sum(expression: &Expression) -> bool {
            match &expression.form {
                Form::Call(call) => call.name == "sum",
                Form::Prefix("-", _) | Form::Infix("+" | "-", _) => {
                    expression.form.parts().into_iter().any(adds_a_sum)
                }
                _ => false,
            }
        }
        let line = self.line(statement);
        match (self.role(statement), &self.names.statement(statement).right) {
            (ModelRole::Observation, _) if !self.uses_parameters(statement) => Some(format!(
                "Line {line} observes {}, but uses no parameter, so it has no effect. If it was \
                 meant as a prior, give the parameter a name that no column or definition has.",
                self.left_side(statement)
            )),
            (_, Right::Adds(term)) if self.tables[statement].is_some() && adds_a_sum(term) => {
                Some(format!(
                    "Line {line} counts once for each row, and so does the sum(…) in it. If that \
                 should count only once, give it a target += of its own."
                ))
            }
            _ => None,
        }
    }

    /// An argument that cannot be negative, and is one of these parameters.
    fn misused_as_positive(&self, statement: usize, may_be_negative: &[&str]) -> Option<String> {
        let Right::Follows(call) = &self.names.statement(statement).right else {
            return None;
        };
        let arguments = calls::arrange(self.names.source(), call).ok()?.arguments;
        arguments.into_iter().find_map(|(role, range, argument)| {
            let (Form::Name(name) | Form::Member(name, _)) = &argument.form else {
                return None;
            };
            (range != Range::Any && may_be_negative.contains(&name.as_str())).then(|| {
                format!(
                    "The prior of {name} allows negative values, but on line {} it is the {role} \
                     of {}, which cuts that prior off. Say so with above(0), or use HalfNormal, \
                     LogNormal or Beta.",
                    self.line(statement),
                    call.name
                )
            })
        })
    }

    /// Labels that were meant to differ may be one number, and those meant to agree may not.
    fn doubts_of_labels(&self, grouping: &Grouping) -> Vec<String> {
        let (tables, name) = (&self.written().tables, as_written(&grouping.column));
        let spellings = tables.iter().flat_map(|table| &table.spellings);
        let merged = spellings.filter(|(column, _)| *column == grouping.column).map(|(_, [a, b])| {
            format!(
                "The labels {a:?} and {b:?} of {name} are the same number, so they are one group. \
                 If they are two, put a letter before each label."
            )
        });
        let columns = tables
            .iter()
            .filter_map(|table| table.column(&grouping.column));
        let labels: Vec<HashSet<&Entry>> = columns.map(HashSet::from_iter).collect();
        let is_apart = |place: usize| {
            let mut others = labels
                .iter()
                .enumerate()
                .filter(|(other, _)| *other != place);
            others.all(|(_, other)| other.is_disjoint(&labels[place]))
        };
        let apart = (labels.len() > 1 && (0..labels.len()).any(is_apart)).then(|| {
            format!(
                "One table has no {name} in common with the others, so nothing joins it to them. \
                 If they are the same groups, label them alike."
            )
        });
        merged.chain(apart).collect()
    }

    fn observed_twice(&self, pieces: &[Piece]) -> Option<String> {
        let observed = |piece: &&Piece| self.role(piece.statement) == ModelRole::Observation;
        let mut first_seen: HashMap<(&str, usize), Vec<Option<usize>>> = HashMap::new();
        for piece in pieces.iter().filter(observed) {
            let Some(table) = piece.table else { continue };
            let left = self.left_side(piece.statement);
            let rows = (first_seen.entry((left, table)))
                .or_insert_with(|| vec![None; self.table(table).len()]);
            for &row in &piece.rows {
                if let Some(earlier) = rows[row].replace(piece.statement) {
                    return Some(format!(
                        "Lines {} and {} both observe {left} in {}, so it counts twice. Give each \
                         a where(…) that keeps them apart.",
                        self.line(earlier),
                        self.line(piece.statement),
                        self.row_in_words(table, row)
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
            let is_held = text.is_empty()
                || values.contains(&wanted)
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
