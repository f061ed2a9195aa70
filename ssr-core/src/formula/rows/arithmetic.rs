//! Works out an expression over a table's rows. Dates, times of day and durations keep their scale through it.
//! Whatever is plain arithmetic goes to the evaluator that every other formula uses.

use super::{RowTable, Scale, TimeUnit};
use crate::error::{Error, Result};
use crate::formula::calls;
use crate::formula::graph::{Graph, Node};
use crate::formula::text::{Call, Expression, Form, Source, as_written, listed, suggestion};
use crate::formula::vocabulary::{Vocabulary, infix};
use std::cell::Cell;

const DAY: f64 = TimeUnit::DAYS.seconds;

pub(super) struct Rows<'a, 'g> {
    pub graph: &'g Graph,
    pub source: &'a Source,
    pub table: &'a dyn RowTable,
    pub past_midnight: Cell<usize>,
}

#[derive(Clone, Copy)]
pub(super) struct Measured<'g> {
    pub node: Node<'g>,
    pub scale: Scale,
}

impl<'g> Measured<'g> {
    fn plain(node: Node<'g>) -> Self {
        Self {
            node,
            scale: Scale::PLAIN,
        }
    }

    /// The same as a duration, if it is a number of some unit of time.
    fn as_duration(self) -> Self {
        match self.scale {
            Scale::Number(Some(unit)) => Self {
                node: self.node * unit.seconds,
                scale: Scale::Duration(unit),
            },
            _ => self,
        }
    }
}

/// Two values in the same terms. Zero is zero in any unit, and numbers in a known unit of time can meet durations.
fn aligned<'g>(a: Measured<'g>, b: Measured<'g>) -> [Measured<'g>; 2] {
    let as_zero_of = |zero: Measured<'g>, other: Measured| {
        let applies = zero.node.number() == Some(0.0) && zero.scale == Scale::PLAIN;
        let has_zero = matches!(other.scale, Scale::Duration(_) | Scale::TimeOfDay { .. });
        (applies && has_zero).then_some(Measured {
            scale: other.scale,
            ..zero
        })
    };
    match (a.scale, b.scale) {
        (Scale::Number(Some(first)), Scale::Number(Some(second))) if first != second => [
            a,
            Measured {
                node: b.node * second.seconds / first.seconds,
                scale: a.scale,
            },
        ],
        (Scale::Number(_), Scale::Number(_)) => [a, b],
        _ => [as_zero_of(a, b).unwrap_or(a), as_zero_of(b, a).unwrap_or(b)]
            .map(Measured::as_duration),
    }
}

impl<'g> Rows<'_, 'g> {
    pub fn values(&self, node: Node) -> Vec<f64> {
        let known = node.known().unwrap_or_default();
        match *known {
            [only] => vec![only; self.table.height()],
            _ => known.to_vec(),
        }
    }

    pub fn measured(&self, expression: &Expression) -> Result<Measured<'g>> {
        match self.with_scale(expression)? {
            Some(measured) => Ok(measured),
            None => Ok(Measured::plain(
                (self as &dyn Vocabulary).value(expression)?,
            )),
        }
    }

    /// The value of an expression in which a scale may matter, and `None` for any other.
    fn with_scale(&self, expression: &Expression) -> Result<Option<Measured<'g>>> {
        Ok(Some(match &expression.form {
            Form::Name(name) if name == "pi" && self.table.find(name)?.is_none() => {
                return Ok(None);
            }
            Form::Name(name) => self.column(name, expression)?,
            Form::Text(text) => match self.table.moment(text) {
                Some((scale, seconds)) => Measured {
                    node: self.graph.number(seconds),
                    scale,
                },
                None => {
                    let message = "text can be compared with a column by == or !=. Anywhere else \
                                   it must be a date such as \"2024-06-30\", a time such as \
                                   \"09:30\" or a duration such as \"5 min\"";
                    return Err(self.source.error(expression.span, message));
                }
            },
            Form::Infix(sign, both) => self.infix(sign, both, expression)?,
            Form::Call(call) => return self.call(call, expression),
            _ => return Ok(None),
        }))
    }

    fn place(&self, name: &str, expression: &Expression) -> Result<usize> {
        self.table.find(name)?.ok_or_else(|| {
            let names = self.table.names();
            let names = || names.iter().map(String::as_str);
            let message = format!(
                "there is no column {}.{} The columns are: {}",
                as_written(name),
                suggestion(name, names()),
                listed(names().map(as_written))
            );
            self.source.error(expression.span, message)
        })
    }

    fn column(&self, name: &str, expression: &Expression) -> Result<Measured<'g>> {
        let place = self.place(name, expression)?;
        let scale = self.table.scale(place);
        if scale == Scale::Text {
            let written = as_written(name);
            let message = format!(
                "the column {written} holds text, and no numbers: compare it with one of its \
                 entries, as in {written} == \"…\""
            );
            return Err(self.source.error(expression.span, message));
        }
        Ok(Measured {
            node: self.graph.column(self.table.numbers(place)),
            scale,
        })
    }

    fn mismatch(&self, expression: &Expression, [a, b]: [Measured; 2]) -> Error {
        let has = |test: fn(Scale) -> bool| test(a.scale) || test(b.scale);
        let cure = if has(|scale| matches!(scale, Scale::Duration(_))) {
            "give the duration a unit, as in minutes(end - start) > 5"
        } else if has(|scale| scale == Scale::Date) {
            "a date goes with another date, such as \"2024-06-30\". For a date and a time of day \
             together, write date + time"
        } else {
            "a time of day goes with another, such as \"09:30\". For a duration, write minutes(…)"
        };
        let (a, b) = (a.scale.in_words(), b.scale.in_words());
        let message = format!("this has no meaning for {a} and {b}: {cure}");
        self.source.error(expression.span, message)
    }

    /// Two values that can be compared, both on their common scale.
    fn alike(
        &self,
        a: Measured<'g>,
        b: Measured<'g>,
        whole: &Expression,
    ) -> Result<[Measured<'g>; 2]> {
        let both = aligned(a, b);
        let common = both[0].scale.common(both[1].scale);
        let scale = common.ok_or_else(|| self.mismatch(whole, both))?;
        Ok(both.map(|one| Measured { scale, ..one }))
    }

    fn infix(
        &self,
        sign: &str,
        both: &[Expression; 2],
        whole: &Expression,
    ) -> Result<Measured<'g>> {
        if ["==", "!="].contains(&sign)
            && let Some(same) = self.same_text(both)?
        {
            let holds = same
                .into_iter()
                .map(|is_same| f64::from(is_same == (sign == "==")));
            return Ok(Measured::plain(self.graph.column(holds)));
        }
        if ["and", "or", "^"].contains(&sign) {
            let vocabulary = self as &dyn Vocabulary;
            let (a, b) = (vocabulary.value(&both[0])?, vocabulary.value(&both[1])?);
            return Ok(Measured::plain(match sign {
                "^" => infix(sign, a, b),
                _ => self.joined(sign == "or", a, b),
            }));
        }
        let (a, b) = (self.measured(&both[0])?, self.measured(&both[1])?);
        match sign {
            "+" | "-" => self.sum(sign, aligned(a, b), whole),
            "*" | "/" => self.product(sign, [a, b], whole),
            _ => {
                let [a, b] = self.alike(a, b, whole)?;
                Ok(Measured::plain(infix(sign, a.node, b.node)))
            }
        }
    }

    /// `or` or `and`. One side settles it even where the other has no value, as in `end != "" and end > start`.
    fn joined(&self, is_or: bool, a: Node, b: Node) -> Node<'g> {
        let settles = |x: f64| !x.is_nan() && (x != 0.0) == is_or;
        let pairs = self.values(a).into_iter().zip(self.values(b));
        self.graph.column(pairs.map(|(a, b)| match () {
            () if settles(a) || settles(b) => f64::from(is_or),
            () if a.is_nan() || b.is_nan() => f64::NAN,
            () => f64::from(!is_or),
        }))
    }

    fn sum(
        &self,
        sign: &str,
        [a, b]: [Measured<'g>; 2],
        whole: &Expression,
    ) -> Result<Measured<'g>> {
        let scale = a.scale.added(b.scale, sign == "-");
        let scale = scale.ok_or_else(|| self.mismatch(whole, [a, b]))?;
        let node = infix(sign, a.node, b.node);
        if !matches!(scale, Scale::Duration(_)) {
            return Ok(Measured { node, scale });
        }
        // Rounding to a microsecond takes away the error of subtracting two large numbers.
        let mut seconds = self.values(node);
        seconds
            .iter_mut()
            .for_each(|x| *x = (*x * 1e6).round() / 1e6);
        if let (Scale::TimeOfDay { .. }, Scale::TimeOfDay { .. }) = (a.scale, b.scale) {
            // An end that is only a little before its start is a slip, and stays negative so that it is noticed.
            for wait in seconds.iter_mut().filter(|wait| **wait < -DAY / 2.0) {
                *wait += DAY;
                self.past_midnight.set(self.past_midnight.get() + 1);
            }
        }
        Ok(Measured {
            node: self.graph.column(seconds),
            scale,
        })
    }

    /// A product or a ratio. Since `(end - start) * 60` is meant as a change of unit, a duration enters as a number of its
    /// own unit, and the result claims no unit.
    fn product(
        &self,
        sign: &str,
        both: [Measured<'g>; 2],
        whole: &Expression,
    ) -> Result<Measured<'g>> {
        let is_number = |one: &Measured| matches!(one.scale, Scale::Number(_));
        let has_unit = |one: &Measured| one.scale != Scale::PLAIN;
        let both = match !both.iter().all(is_number) && both.iter().all(has_unit) {
            true => self.alike(both[0], both[1], whole)?,
            false => both,
        };
        let number = |one: Measured<'g>| Some(one.node / one.scale.as_lives()?.0);
        let (a, b) = number(both[0])
            .zip(number(both[1]))
            .ok_or_else(|| self.mismatch(whole, both))?;
        Ok(Measured::plain(infix(sign, a, b)))
    }

    /// Where a column is a given text, or has the same text as another. Anything else is compared as numbers.
    fn same_text(&self, both: &[Expression; 2]) -> Result<Option<Vec<bool>>> {
        let (name, column, other) = match (&both[0].form, &both[1].form) {
            (Form::Name(name), _) => (name, &both[0], &both[1]),
            (_, Form::Name(name)) => (name, &both[1], &both[0]),
            _ => return Ok(None),
        };
        let place = self.place(name, column)?;
        let scale = self.table.scale(place);
        let is_moment = |text: &str| {
            let moment = self.table.moment(text);
            moment.is_some_and(|(of_text, _)| scale.common(of_text).is_some())
        };
        let text = match &other.form {
            Form::Text(text) if !is_moment(text) => text.clone(),
            Form::Number(value) if scale == Scale::Text => value.to_string(),
            Form::Name(second) if scale == Scale::Text && self.table.find(second)?.is_none() => {
                let message = format!("text needs quotation marks: write {second:?}");
                return Err(self.source.error(other.span, message));
            }
            Form::Name(second) if scale == Scale::Text => {
                return Ok(Some(
                    self.table.equal_texts([place, self.place(second, other)?]),
                ));
            }
            _ => return Ok(None),
        };
        let same = self.table.equals_text(place, &text);
        same.map(Some)
            .map_err(|error| self.source.error(other.span, error.message()))
    }

    fn call(&self, call: &Call, whole: &Expression) -> Result<Option<Measured<'g>>> {
        if let Some(unit) = TimeUnit::named(&call.name) {
            return self.converted(call, unit).map(Some);
        }
        calls::signature(self.source, call)?;
        let arguments: Vec<&Expression> = call.values().collect();
        let name = call.name.as_str();
        Ok(Some(match name {
            "if" => {
                let condition = (self as &dyn Vocabulary).value(arguments[0])?;
                let (yes, no) = (self.measured(arguments[1])?, self.measured(arguments[2])?);
                let [yes, no] = self.alike(yes, no, whole)?;
                Measured {
                    node: condition.select(yes.node, no.node),
                    ..yes
                }
            }
            "min" | "max" => {
                let choose = if name == "min" { Node::min } else { Node::max };
                let mut chosen = self.measured(arguments[0])?;
                for next in &arguments[1..] {
                    let [a, b] = self.alike(chosen, self.measured(next)?, whole)?;
                    chosen = Measured {
                        node: choose(a.node, b.node),
                        ..a
                    };
                }
                chosen
            }
            _ if calls::is_summary(call) => {
                let inner = self.measured(arguments[0])?;
                let count = self.table.height();
                let mean = inner.node.sum(count) / count as f64;
                let node = match name {
                    "sum" => inner.node.sum(count),
                    "mean" => mean,
                    _ => ((inner.node - mean).square().sum(count) / (count as f64 - 1.0)).sqrt(),
                };
                Measured { node, ..inner }
            }
            _ => return Ok(None),
        }))
    }

    /// `minutes(x)` and its like.
    fn converted(&self, call: &Call, unit: TimeUnit) -> Result<Measured<'g>> {
        let name = unit.name;
        let [argument] = &call.arguments[..] else {
            let message = format!("{name} takes one duration: write {name}(end - start)");
            return Err(self.source.error(call.span, message));
        };
        let inner = self.measured(&argument.value)?.as_duration();
        let problem = match inner.scale {
            Scale::Duration(_) | Scale::TimeOfDay { has_seconds: true } => {
                return Ok(Measured {
                    node: inner.node / unit.seconds,
                    scale: Scale::Number(Some(unit)),
                });
            }
            Scale::TimeOfDay { has_seconds: false } => format!(
                "a cell such as 5:30 may be hours and minutes, or minutes and seconds, so its \
                 unit is not known. Leave out {name}(…), and it is read as 5.5"
            ),
            other => format!(
                "{name} converts a duration, and this is {}: write {name}(end - start), or \
                 multiply by the factor between the two units",
                other.in_words()
            ),
        };
        Err(self.source.error(argument.value.span, problem))
    }
}

impl<'g> Vocabulary<'g> for Rows<'_, 'g> {
    fn graph(&self) -> &'g Graph {
        self.graph
    }

    fn source(&self) -> &Source {
        self.source
    }

    fn special(&self, expression: &Expression) -> Result<Option<Node<'g>>> {
        let Some(Measured { node, scale }) = self.with_scale(expression)? else {
            return Ok(None);
        };
        if let Scale::Number(_) = scale {
            return Ok(Some(node));
        }
        let message = format!(
            "a plain number should come here, and this is {}: give a duration its unit, as in \
             minutes(end - start)",
            scale.in_words()
        );
        Err(self.source.error(expression.span, message))
    }
}
