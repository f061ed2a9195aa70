//! What the names of a model mean: a node with one value for each place of a frame.

use super::frames::Frame;
use super::{ModelRole, Translation};
use crate::error::Result;
use crate::formula::columns::Entry;
use crate::formula::graph::{Graph, Node};
use crate::formula::laws::Applied;
use crate::formula::text::{Call, Expression, Form, Right, Source, Span, as_written};
use crate::formula::{Vocabulary, calls};
use std::borrow::Cow;
use std::f64::consts::PI;

/// Where expressions are being worked out.
#[derive(Clone, Copy)]
pub(super) struct Scope<'a, 'g> {
    pub translation: &'a Translation<'g>,
    /// The text that the expressions come from.
    pub source: &'a Source,
    pub frame: &'a Frame,
}

impl<'a, 'g> Scope<'a, 'g> {
    fn number(self, value: f64) -> Node<'g> {
        self.translation.graph.number(value)
    }

    fn located<T>(self, span: Span, found: Result<T, String>) -> Result<T> {
        found.map_err(|message| self.source.error(span, message))
    }

    pub fn len(self) -> usize {
        self.translation.model.len(self.frame)
    }

    pub fn value(self, expression: &Expression) -> Result<Node<'g>> {
        <dyn Vocabulary>::value(&self, expression)
    }

    fn name(self, name: &str, span: Span) -> Result<Node<'g>> {
        let Translation { model, graph, .. } = self.translation;
        let Some(&statement) = model.names.declared.get(name) else {
            if name == "pi" && !model.names.is_column(name) {
                return Ok(self.number(PI));
            }
            return self.translation.remembered(name, self.frame, || {
                Ok(graph.column(self.located(span, model.numbers(name, self.frame))?))
            });
        };
        let line = &model.names.lines[statement];
        match model.grouping_of[statement] {
            Some(grouping) if self.frame.grouping != Some(grouping) => {
                let column = as_written(&model.groupings[grouping].column);
                let message = format!(
                    "{name} has a value for each {column}: write {name}[{column}], one member as \
                     in {name}[{}], or mean({name})",
                    match &model.groupings[grouping].members[0] {
                        Entry::Text(text) => format!("{text:?}"),
                        other => other.to_string(),
                    }
                );
                Err(self.source.error(span, message))
            }
            None if line.role == ModelRole::Definition
                && (line.uses.varying().is_some() || !line.uses.whole_groups.is_empty()) =>
            {
                self.translation.definition(statement, self.frame)
            }
            _ => self.translation.whole(statement),
        }
    }

    fn member(self, name: &str, index: &Expression) -> Result<Node<'g>> {
        let model = self.translation.model;
        let statement = model.names.declared[name];
        let grouping = model.grouping_of[statement].unwrap_or_default();
        let one = |label: Entry| model.member(grouping, &label).map(|place| [place].into());
        let key = format!("{name}\n{}", self.source.at(index.span));
        self.translation.remembered(&key, self.frame, || {
            let places = match &index.form {
                Form::Name(column) => model.members_named(grouping, column, self.frame),
                Form::Text(text) => one(Entry::Text(text.clone())),
                _ => one(Entry::Number(self.value(index)?.number().unwrap_or(0.0))),
            };
            let places = self.located(index.span, places)?;
            Ok(self.translation.whole(statement)?.gather(&places))
        })
    }

    /// Where a column equals a text, or another column. Anything else is compared as numbers.
    fn same_text(self, sign: &str, a: &Expression, b: &Expression) -> Result<Option<Node<'g>>> {
        let model = self.translation.model;
        let is_cells = |side: &Expression| match &side.form {
            Form::Name(name) => model.names.is_column(name),
            form => matches!(form, Form::Text(_)),
        };
        if !["==", "!="].contains(&sign) || !is_cells(a) || !is_cells(b) {
            return Ok(None);
        }
        // The empty text stands for an empty cell, so that a `where` can leave those rows out.
        let is_empty_text =
            |side: &Expression| matches!(&side.form, Form::Text(text) if text.is_empty());
        let frame = Frame {
            has_open_ends: self.frame.has_open_ends || is_empty_text(a) || is_empty_text(b),
            ..self.frame.clone()
        };
        let cells = |side: &Expression| match &side.form {
            Form::Name(column) => self.located(side.span, model.cells(column, &frame)),
            Form::Text(text) if !text.is_empty() => {
                Ok(vec![Cow::Owned(Entry::Text(text.clone())); self.len()])
            }
            _ => Ok(vec![Cow::Owned(Entry::Empty); self.len()]),
        };
        let is_same = |(a, b): (Cow<Entry>, Cow<Entry>)| {
            f64::from(
                a == b || a.as_number().as_ref() == Some(&b) || b.as_number().as_ref() == Some(&a),
            )
        };
        let pairs = cells(a)?.into_iter().zip(cells(b)?);
        Ok(Some(self.translation.graph.column(pairs.map(is_same))))
    }

    /// `sum`, `mean` or `sd` of a column, or of the members of a group.
    fn summary(self, call: &Call) -> Result<Node<'g>> {
        let (model, inner) = (self.translation.model, &call.arguments[0].value);
        let (name, uses) = (call.name.as_str(), model.names.uses(&[inner]));
        let frame = match uses.whole_groups.first() {
            Some(&statement) => model.members(model.grouping_of[statement]),
            None if uses.has_values || uses.row.is_some() => {
                model.all_rows(model.only_table(self.source, &uses, inner.span)?)
            }
            None => {
                let message = format!(
                    "{name} takes a column, as in {name}(hours), or a group's parameters with no \
                     square brackets, as in {name}(slope)"
                );
                return Err(self.source.error(inner.span, message));
            }
        };
        let within = Scope {
            frame: &frame,
            ..self
        };
        let (values, count) = (within.value(inner)?, within.len());
        let mean = || values.sum(count) / count as f64;
        Ok(match name {
            "sum" => values.sum(count),
            "mean" => mean(),
            _ => ((values - mean()).square().sum(count) / (count as f64 - 1.0)).sqrt(),
        })
    }

    /// Refuses a value that is known already, from the data alone, to break a rule.
    pub fn require(
        self,
        expression: &Expression,
        node: Node,
        holds: impl Fn(f64) -> bool,
        rule: &str,
    ) -> Result<()> {
        <dyn Vocabulary>::require(&self, expression, node, &holds, rule)
    }

    pub fn distribution(self, call: &Call) -> Result<Applied<'g>> {
        <dyn Vocabulary>::distribution(&self, call)
    }

    /// The right side of a definition, or of `target +=`.
    pub fn right_side(self, statement: usize) -> Result<Node<'g>> {
        match &self.translation.model.names.statement(statement).right {
            Right::Equals(value) | Right::Adds(value) => self.value(value),
            Right::Follows(_) => self.translation.whole(statement),
        }
    }
}

impl<'g> Vocabulary<'g> for Scope<'_, 'g> {
    fn graph(&self) -> &'g Graph {
        self.translation.graph
    }

    fn source(&self) -> &Source {
        self.source
    }

    fn special(&self, expression: &Expression) -> Result<Option<Node<'g>>> {
        match &expression.form {
            Form::Name(name) => self.name(name, expression.span).map(Some),
            Form::Member(name, index) => self.member(name, index).map(Some),
            Form::Call(call) if calls::is_summary(call) => self.summary(call).map(Some),
            Form::Infix(sign, both) => {
                let same = self.same_text(sign, &both[0], &both[1])?;
                Ok(same.map(|same| if *sign == "==" { same } else { 1.0 - same }))
            }
            _ => Ok(None),
        }
    }

    fn place_in_words(&self, node: Node, place: usize) -> String {
        match node.single() {
            Some(_) if self.len() > 1 => String::new(),
            _ => self.translation.model.place_in_words(self.frame, place),
        }
    }
}
