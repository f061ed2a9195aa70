//! The log-likelihood of each row: exact, censored, truncated, or written with `target +=`.

use super::expressions::Scope;
use super::frames::Frame;
use super::{BoundModel, Translation};
use crate::error::{Result, short};
use crate::formula::columns::Entry;
use crate::formula::graph::{Node, Unary};
use crate::formula::laws::{Applied, Range, Support};
use crate::formula::text::{Call, Expression, Form, Remark, Right};
use std::sync::Arc;

/// Rows of one statement that are all known in the same way, and so share a formula.
pub(crate) struct Piece<'g> {
    pub statement: usize,
    /// A statement that is one number has no table, and one row.
    pub table: Option<usize>,
    pub rows: Vec<usize>,
    /// How many units each row stands for.
    pub counts: Arc<[f64]>,
    /// The log-likelihood of one unit of each row.
    pub ln_likelihood: Node<'g>,
    /// The log-likelihood of all its units.
    pub total: Node<'g>,
    /// A `target +=` has none.
    pub seen: Option<Seen<'g>>,
}

/// What was observed, and the distribution that it came from.
pub(crate) struct Seen<'g> {
    pub distribution: Applied<'g>,
    pub truncation: Support<'g>,
    /// The two ends between which each value lies. They are equal for an exact value.
    pub ends: Vec<[f64; 2]>,
}

#[derive(Clone, Copy, PartialEq)]
enum Knowledge {
    Exact,
    AtLeast,
    AtMost,
    Between,
}

impl Knowledge {
    fn of([lower, upper]: [f64; 2]) -> Self {
        match (lower.is_finite(), upper.is_finite()) {
            _ if lower == upper => Self::Exact,
            (true, true) => Self::Between,
            (true, false) => Self::AtLeast,
            (false, _) => Self::AtMost,
        }
    }
}

impl Piece<'_> {
    /// One of its rows as the user knows it, or else the line of its statement.
    pub fn row_in_words(&self, model: &BoundModel, place: usize) -> String {
        match self.table {
            Some(table) => model.row_in_words(table, self.rows[place]),
            None => format!("line {}", model.line(self.statement)),
        }
    }
}

impl<'g> Scope<'_, 'g> {
    /// The values of an expression that may use the data alone.
    fn data(self, expression: &Expression, node: Node, what: &str) -> Result<Arc<[f64]>> {
        node.spread(self.len()).known().ok_or_else(|| {
            let message =
                format!("{what} must come from the data alone, and this uses a parameter");
            self.source.error(expression.span, message)
        })
    }

    /// Whether a remark's condition holds in each row. One that is not given never holds.
    fn condition(self, expression: Option<&Expression>, remark: &str) -> Result<Vec<bool>> {
        let Some(expression) = expression else {
            return Ok(vec![false; self.len()]);
        };
        let node = self.value(expression)?;
        let rule = "a condition must be 1 or 0: compare the column, as in status == 2";
        self.require(expression, node, |x| x == 0.0 || x == 1.0, rule)?;
        let what = format!("the condition of {remark}");
        let values = self.data(expression, node, &what)?;
        Ok(values.iter().map(|&x| x == 1.0).collect())
    }

    /// The end of a range. It is `open` in the rows where one of its columns is empty.
    fn end(self, expression: &Expression, open: f64) -> Result<Node<'g>> {
        let Translation { model, graph, .. } = self.translation;
        let frame = Frame {
            has_open_ends: true,
            ..self.frame.clone()
        };
        let scope = Scope {
            frame: &frame,
            ..self
        };
        let value = scope.value(expression)?;
        let mut is_open = vec![0.0; self.len()];
        for (column, _) in model.names.uses(&[expression]).columns {
            let cells = model.cells(&column, &frame).unwrap_or_default();
            for (is_open, cell) in is_open.iter_mut().zip(cells) {
                *is_open = f64::max(*is_open, f64::from(*cell == Entry::Empty));
            }
        }
        let end = match is_open.contains(&1.0) {
            true => graph.column(is_open).select(graph.number(open), value),
            false => value,
        };
        self.require(expression, end, |x| !x.is_nan(), "an end must be a number")?;
        Ok(end)
    }
}

impl<'g> Translation<'g> {
    pub(super) fn truncation(&self, statement: usize, frame: &Frame) -> Result<Support<'g>> {
        let remarks = &self.model.names.statement(statement).remarks;
        let end = |remark, open| {
            let end = remarks
                .get(remark)
                .map(|one| self.scope(frame).end(one, open));
            end.transpose()
        };
        Ok(Support {
            low: end(Remark::Above, f64::NEG_INFINITY)?,
            high: end(Remark::Below, f64::INFINITY)?,
        })
    }

    /// All the pieces of the log-likelihood.
    pub fn likelihood(&self) -> Result<Vec<Piece<'g>>> {
        let mut pieces = Vec::new();
        for statement in self.model.statements() {
            if self.model.role(statement).is_about_data() {
                pieces.extend(self.pieces_of(statement)?);
            }
        }
        Ok(pieces)
    }

    /// Those of one statement about data. There is at least one.
    pub fn pieces_of(&self, statement: usize) -> Result<Vec<Piece<'g>>> {
        let frame = self.rows_used(statement)?;
        match &self.model.names.statement(statement).right {
            Right::Follows(call) => self.observe(statement, call, &frame),
            _ => {
                let term = self.scope(&frame).right_side(statement)?;
                Ok(vec![self.piece(statement, &frame, term, None)?])
            }
        }
    }

    /// The rows that pass a statement's `where`, and stand for at least one unit.
    pub(super) fn rows_used(&self, number: usize) -> Result<Frame> {
        let statement = self.model.names.statement(number);
        let all_rows = |table| self.model.all_rows(table);
        let mut frame = self.model.tables[number].map_or_else(Frame::lone_row, all_rows);
        let condition = statement.remarks.get(Remark::Where);
        // In `a and b`, b is asked only of the rows that pass a, so a may rule out its empty cells.
        let mut conditions = Vec::from_iter(condition);
        while let Some(next) = conditions.pop().filter(|_| !frame.rows.is_empty()) {
            if let Form::Infix("and", both) = &next.form {
                conditions.extend([&both[1], &both[0]]);
            } else {
                let is_wanted = self.scope(&frame).condition(Some(next), "where")?;
                frame = frame.only(|place| is_wanted[place]);
            }
        }
        if !frame.rows.is_empty() {
            let counts = self.counts(number, &frame)?.spread(frame.rows.len());
            let counts = counts.known().unwrap_or_default();
            frame = frame.only(|place| counts[place] > 0.0);
        }
        if frame.rows.is_empty() {
            let span = condition.map_or(statement.span, |condition| condition.span);
            let message = format!(
                "this leaves no row with a unit in it: correct it, or take the statement out.{}",
                self.model.unmatched_texts(number).concat()
            );
            return Err(self.model.names.source().error(span, message));
        }
        Ok(frame)
    }

    fn counts(&self, statement: usize, frame: &Frame) -> Result<Node<'g>> {
        let remarks = &self.model.names.statement(statement).remarks;
        let Some(expression) = remarks.get(Remark::Count) else {
            return Ok(self.graph.number(1.0));
        };
        let scope = self.scope(frame);
        let counts = scope.value(expression)?;
        scope.data(expression, counts, "a count")?;
        let rule = "a count must be a whole number, zero or above";
        scope.require(expression, counts, |x| Range::Whole.admits(x), rule)?;
        Ok(counts)
    }

    fn piece(
        &self,
        statement: usize,
        frame: &Frame,
        ln_likelihood: Node<'g>,
        seen: Option<Seen<'g>>,
    ) -> Result<Piece<'g>> {
        let len = frame.rows.len();
        let counts = self.counts(statement, frame)?.spread(len);
        Ok(Piece {
            statement,
            table: frame.table,
            rows: frame.rows.to_vec(),
            counts: counts.known().unwrap_or_default(),
            ln_likelihood: ln_likelihood.spread(len),
            total: ln_likelihood.weighted_sum(counts),
            seen,
        })
    }

    /// The two ends between which each row's value lies.
    fn ends(&self, number: usize, frame: &Frame) -> Result<Vec<[f64; 2]>> {
        let (statement, scope) = (self.model.names.statement(number), self.scope(frame));
        let (left, remarks) = (&statement.left, &statement.remarks);
        let (values, uppers) = match remarks.get(Remark::UpTo) {
            Some(upper) => (
                scope.end(left, f64::NEG_INFINITY)?,
                scope.data(upper, scope.end(upper, f64::INFINITY)?, "the upper end")?,
            ),
            None => {
                let values = scope.value(left)?;
                let rule = "an observation must be a finite number";
                scope.require(left, values, f64::is_finite, rule)?;
                (values, Arc::default())
            }
        };
        if values.known().is_none() {
            let message = "the left of ~ is a new name or data, and this uses a parameter. For a \
                           prior on a function of parameters, make that function the parameter \
                           and define the others from it. For a threshold g, write target += \
                           ln_density(Weibull(shape, scale), hours - g)";
            return Err(scope.source.error(left.span, message));
        }
        let values = scope.data(left, values, "an observation")?;
        let [is_at_least, is_at_most] = [Remark::Censored, Remark::LeftCensored]
            .map(|remark| scope.condition(remarks.get(remark), remark.name()));
        let (is_at_least, is_at_most) = (is_at_least?, is_at_most?);
        let ends = |(place, &value): (usize, &f64)| {
            let upper = uppers.get(place).copied().unwrap_or(value);
            let ends = match (is_at_least[place], is_at_most[place]) {
                (true, false) => [value, f64::INFINITY],
                (false, true) => [f64::NEG_INFINITY, value],
                _ => [value, upper],
            };
            let fault = match ends {
                _ if is_at_least[place] && is_at_most[place] => "is censored on both sides".into(),
                [lower, upper] if lower > upper => {
                    format!("runs from {} down to {}", short(lower), short(upper))
                }
                [lower, upper] if lower.is_infinite() && upper.is_infinite() => {
                    "is open at both ends".into()
                }
                _ => return Ok(ends),
            };
            let row = self.model.place_in_words(frame, place);
            let message = format!("the value{row} {fault}: correct the row, or the remarks");
            Err(scope.source.error(left.span, message))
        };
        values.iter().enumerate().map(ends).collect()
    }

    fn observe(&self, statement: usize, call: &Call, frame: &Frame) -> Result<Vec<Piece<'g>>> {
        use Knowledge::{AtLeast, AtMost, Between, Exact};
        let (all_ends, mut pieces) = (self.ends(statement, frame)?, Vec::new());
        for knowledge in [Exact, AtLeast, AtMost, Between] {
            let is_such = |ends: &[f64; 2]| Knowledge::of(*ends) == knowledge;
            let frame = frame.only(|place| is_such(&all_ends[place]));
            if frame.rows.is_empty() {
                continue;
            }
            let seen = Seen {
                distribution: self.scope(&frame).distribution(call)?,
                truncation: self.truncation(statement, &frame)?,
                ends: all_ends.iter().copied().filter(is_such).collect(),
            };
            self.check_possible(statement, call, &frame, &seen)?;
            let ln_likelihood = seen.ln_likelihood();
            pieces.push(self.piece(statement, &frame, ln_likelihood, Some(seen))?);
        }
        Ok(pieces)
    }

    /// Refuses a value that no choice of the parameters could give.
    fn check_possible(&self, number: usize, call: &Call, frame: &Frame, seen: &Seen) -> Result<()> {
        let law = &seen.distribution.law;
        let known = |end: Option<Node>, open: f64| -> Arc<[f64]> {
            let len = seen.ends.len();
            (end.and_then(|end| end.spread(len).known())).unwrap_or_else(|| vec![open; len].into())
        };
        let [own, kept] = [seen.distribution.support(), seen.truncation].map(|range| {
            [
                known(range.low, f64::NEG_INFINITY),
                known(range.high, f64::INFINITY),
            ]
        });
        for (place, &[lower, upper]) in seen.ends.iter().enumerate() {
            let is_outside = |[low, high]: &[Arc<[f64]>; 2], includes_ends: bool| {
                let (low, high) = (low[place], high[place]);
                upper < low || lower > high || (!includes_ends && (upper == low || lower == high))
            };
            let is_exact = lower == upper;
            let is_below_range = lower.is_finite() && lower < own[0][place];
            let name = &call.name;
            let rule = if law.is_discrete() && [lower, upper].iter().any(|x| x.fract().abs() > 0.0)
            {
                format!("{name} takes whole numbers: use a continuous distribution")
            } else if is_outside(&own, true) || is_below_range {
                let [low, high] = [0, 1].map(|end| short(own[end][place]));
                format!("{name} runs from {low} to {high} there: correct the row, or the model")
            } else if is_outside(
                &own,
                law.is_discrete() || (is_exact && law.includes_its_ends()),
            ) {
                format!(
                    "{name} has no density on the end of its range. If the value is only too \
                     small to measure, write the resolution in its place, with left_censored(…)"
                )
            } else if is_outside(&kept, is_exact && !law.is_discrete()) {
                "above(…) or below(…) says that no such value can be seen: correct the row".into()
            } else {
                continue;
            };
            let value = short(if lower.is_finite() { lower } else { upper });
            let row = self.model.place_in_words(frame, place);
            let span = self.model.names.statement(number).left.span;
            let message = format!("this is {value}{row}, but {rule}");
            return Err(self.model.names.source().error(span, message));
        }
        Ok(())
    }
}

impl<'g> Seen<'g> {
    /// What truncation keeps, as a range that holds its upper end and not its lower.
    pub fn kept(&self) -> Support<'g> {
        let below = |end: Node<'g>| match self.distribution.law.is_discrete() {
            true => -(-end).apply(Unary::Floor) - 1.0,
            false => end,
        };
        Support {
            high: self.truncation.high.map(below),
            ..self.truncation
        }
    }

    fn column_of_ends(&self, end: usize) -> Node<'g> {
        (self.distribution.graph).column(self.ends.iter().map(|ends| ends[end]))
    }

    /// The same for the range in which censored values lie.
    pub fn range(&self) -> Support<'g> {
        let knowledge = Knowledge::of(self.ends[0]);
        // A count that is at least k is one that is above k - 1.
        let lower = self.column_of_ends(0) - f64::from(self.distribution.law.is_discrete());
        self.kept().within(Support {
            low: (knowledge != Knowledge::AtMost).then_some(lower),
            high: (knowledge != Knowledge::AtLeast).then(|| self.column_of_ends(1)),
        })
    }

    fn ln_likelihood(&self) -> Node<'g> {
        let (law, kept) = (&self.distribution, self.kept());
        let ln_seen = if Knowledge::of(self.ends[0]) == Knowledge::Exact {
            let (values, never) = (self.column_of_ends(0), law.graph.number(f64::NEG_INFINITY));
            (kept.excludes(values, true)).select(never, law.ln_density(values))
        } else {
            let Support { low, high } = self.range();
            law.ln_between(low, high)
        };
        ln_seen - law.ln_between(kept.low, kept.high)
    }
}
