//! Turns an expression into a node, with one value for each place of a frame.

use super::calls::{self, Arranged};
use super::frames::Frame;
use super::{ModelRole, Translation};
use crate::error::{Result, short};
use crate::formula::columns::Entry;
use crate::formula::graph::{Binary, Node, Unary};
use crate::formula::laws::{Applied, Law};
use crate::formula::text::{Call, Expression, Form, Right, Source, Span, as_written};
use std::borrow::Cow;
use std::f64::consts::{LN_10, PI};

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
        let span = expression.span;
        match &expression.form {
            Form::Number(value) => Ok(self.number(*value)),
            Form::Text(text) => Err(self.source.error(
                span,
                format!(
                    "text can only be compared with a column, as in status == {text:?}. A \
                     column's name takes no quotation marks, and backticks if it has spaces"
                ),
            )),
            Form::Name(name) => self.name(name, span),
            Form::Member(name, index) => self.member(name, index),
            Form::Call(call) if calls::is_summary(call) => self.summary(call),
            Form::Call(call) => self.call(call),
            Form::Prefix("-", inner) => Ok(-self.value(inner)?),
            Form::Prefix(_, inner) => Ok(self.is_zero(self.value(inner)?)),
            Form::Infix(sign, both) => self.infix(sign, &both[0], &both[1]),
        }
    }

    fn is_zero(self, node: Node<'g>) -> Node<'g> {
        node.combine(Binary::Equal, self.number(0.0))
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

    fn infix(self, sign: &str, left: &Expression, right: &Expression) -> Result<Node<'g>> {
        if let ("==" | "!=", Some(same)) = (sign, self.same_text(sign, left, right)?) {
            return Ok(if sign == "==" { same } else { 1.0 - same });
        }
        let (a, b) = (self.value(left)?, self.value(right)?);
        Ok(match sign {
            "+" => a + b,
            "-" => a - b,
            "*" => a * b,
            "/" => a / b,
            "^" => a.combine(Binary::Power, b),
            "<" => a.less(b),
            ">" => b.less(a),
            "<=" => a.combine(Binary::AtMost, b),
            ">=" => b.combine(Binary::AtMost, a),
            "==" => a.combine(Binary::Equal, b),
            "!=" => 1.0 - a.combine(Binary::Equal, b),
            "and" => (1.0 - self.is_zero(a)) * (1.0 - self.is_zero(b)),
            _ => 1.0 - self.is_zero(a) * self.is_zero(b),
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

    fn call(self, call: &Call) -> Result<Node<'g>> {
        let (mut laws, mut values) = (Vec::new(), Vec::new());
        for argument in call.values() {
            match calls::as_distribution(argument) {
                Some(inner) => laws.push(self.distribution(inner)?),
                None => values.push(self.value(argument)?),
            }
        }
        let Some(law) = laws.first() else {
            return Ok(of_numbers(&call.name, &values));
        };
        Ok(match call.name.as_str() {
            "mean" => law.moments()[0],
            "sd" => law.moments()[1],
            "ln_density" => law.ln_density(values[0]),
            "cdf" => law.ln_cdf(values[0]).exp(),
            "survival" => law.ln_survival(values[0]).exp(),
            "hazard" => (law.ln_density(values[0]) - law.ln_survival(values[0])).exp(),
            "quantile" => {
                let is_probability = |p: f64| (0.0..=1.0).contains(&p);
                let rule = "a probability lies between 0 and 1: write 10% as 0.1";
                self.require(&call.arguments[1].value, values[0], is_probability, rule)?;
                law.quantile_at_logit(values[0].logit())
            }
            _ => law.reliability(&laws[1]),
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
        let values = node.known().unwrap_or_default();
        let Some(place) = values.iter().position(|&x| !holds(x)) else {
            return Ok(());
        };
        let place_in_words = match node.single() {
            Some(_) if self.len() > 1 => String::new(),
            _ => self.translation.model.place_in_words(self.frame, place),
        };
        let found = match values[place] {
            value if value.is_nan() => "has no value".into(),
            value => format!("is {}", short(value)),
        };
        let message = format!("this {found}{place_in_words}, but {rule}");
        Err(self.source.error(expression.span, message))
    }

    pub fn distribution(self, call: &Call) -> Result<Applied<'g>> {
        let Arranged {
            law,
            by_moments,
            arguments,
        } = calls::arrange(self.source, call)?;
        let mut theta = Vec::new();
        for &(name, range, expression) in &arguments {
            let node = self.value(expression)?;
            let rule = format!("the {name} of {} must be {}", call.name, range.in_words());
            self.require(expression, node, |x| range.admits(x), &rule)?;
            if name == "n" && node.known().is_none() {
                let message = "the n of Binomial is a whole number, so it cannot depend on \
                               parameters: take it from a column, or use Poisson";
                return Err(self.source.error(expression.span, message));
            }
            theta.push(node);
        }
        if law == Law::Uniform {
            let orders = theta[0].less(theta[1]).known().unwrap_or_default();
            if let Some(place) = orders.iter().position(|&is_ordered| is_ordered == 0.0) {
                let place = self.translation.model.place_in_words(self.frame, place);
                let message = format!(
                    "the high end must lie above the low end{place}: write Uniform(low, high)"
                );
                return Err(self.source.error(call.span, message));
            }
        }
        Ok(match by_moments {
            true => Applied::with_moments(law, theta[0], theta[1]),
            false => Applied::new(self.translation.graph, law, &theta),
        })
    }

    /// The right side of a definition, or of `target +=`.
    pub fn right_side(self, statement: usize) -> Result<Node<'g>> {
        match &self.translation.model.names.statement(statement).right {
            Right::Equals(value) | Right::Adds(value) => self.value(value),
            Right::Follows(_) => self.translation.whole(statement),
        }
    }
}

/// A function of numbers. Its name and the count of its arguments have been checked.
fn of_numbers<'g>(name: &str, values: &[Node<'g>]) -> Node<'g> {
    let x = values[0];
    match name {
        "ln" | "log" => x.ln(),
        "log10" => x.ln() / LN_10,
        "exp" => x.exp(),
        "sqrt" => x.sqrt(),
        "abs" => x.apply(Unary::Abs),
        "sin" => x.apply(Unary::Sin),
        "cos" => x.apply(Unary::Cos),
        "logit" => x.logit(),
        "inv_logit" => x.logistic(),
        "Phi" => x.apply(Unary::Phi),
        "Phi_inverse" => x.apply(Unary::PhiInverse),
        "ln_gamma" => x.ln_gamma(),
        "min" => values[1..].iter().copied().fold(x, Node::min),
        "max" => values[1..].iter().copied().fold(x, Node::max),
        _ => x.select(values[1], values[2]),
    }
}
