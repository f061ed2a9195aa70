//! A formula that has a value in each row of a table, such as `` `service start` - arrival | where(lane == 2) ``.
//!
//! The reader of data files says what the columns hold, through [`RowTable`].

mod arithmetic;
mod scales;

pub use super::text::Remark;
pub use scales::{Scale, TimeUnit};

use super::graph::Graph;
use super::text::{self, Expression, Form, Remarks, Source};
use crate::error::{Error, Result};
use arithmetic::Rows;
use std::cell::Cell;

/// The rows over which a formula runs.
pub trait RowTable {
    /// The number of rows.
    fn height(&self) -> usize;

    /// The names of the columns.
    fn names(&self) -> Vec<String>;

    /// The place of the column with this name, if there is one.
    ///
    /// # Errors
    /// If several columns have the name.
    fn find(&self, name: &str) -> Result<Option<usize>>;

    /// What a column's numbers measure.
    fn scale(&self, column: usize) -> Scale;

    /// A column's numbers, with NaN where a cell has none. Dates, times and durations are in seconds.
    fn numbers(&self, column: usize) -> Vec<f64>;

    /// Whether each cell of a column is this text. The empty text matches an empty cell.
    ///
    /// # Errors
    /// If no cell of the column is, since the text is then more likely a slip than a fact.
    fn equals_text(&self, column: usize, text: &str) -> Result<Vec<bool>>;

    /// Whether two columns have the same text in each row.
    fn equal_texts(&self, columns: [usize; 2]) -> Vec<bool>;

    /// The date, the time of day or the duration that a text spells, in seconds.
    fn moment(&self, text: &str) -> Option<(Scale, f64)>;
}

/// An expression with its remarks.
pub struct RowFormula {
    source: Source,
    value: Expression,
    remarks: Remarks,
}

/// The expression of a formula, or the argument of one of its remarks.
#[derive(Clone, Copy)]
pub struct Part<'a> {
    source: &'a Source,
    expression: &'a Expression,
}

/// The value of an expression in each row.
pub struct Computed {
    /// NaN marks a row in which it has none.
    pub values: Vec<f64>,
    /// What they measure.
    pub scale: Scale,
    /// In how many rows a difference of two times of day was taken to pass midnight.
    pub past_midnight: usize,
}

impl RowFormula {
    /// An expression that remarks may follow.
    ///
    /// # Errors
    /// If the text is not in the notation.
    pub fn with_remarks(text: &str) -> Result<Self> {
        let source = Source(text.into());
        let (value, remarks) = Expression::parse_with_remarks(&source)?;
        Ok(Self {
            source,
            value,
            remarks,
        })
    }

    /// An expression alone.
    ///
    /// # Errors
    /// If the text is not in the notation.
    pub fn alone(text: &str) -> Result<Self> {
        let source = Source(text.into());
        let value = Expression::parse(&source)?;
        Ok(Self {
            source,
            value,
            remarks: Remarks::default(),
        })
    }

    /// The expression before any remark.
    pub fn value(&self) -> Part<'_> {
        self.part(&self.value)
    }

    /// The argument of a remark, if the formula has it.
    pub fn remark(&self, remark: Remark) -> Option<Part<'_>> {
        self.remarks.get(remark).map(|argument| self.part(argument))
    }

    /// The names in the expression and in its remarks.
    pub fn names(&self) -> Vec<&str> {
        let mut names = self.value().names();
        for (_, argument) in &self.remarks.0 {
            argument.add_names(&mut names);
        }
        names
    }

    fn part<'a>(&'a self, expression: &'a Expression) -> Part<'a> {
        Part {
            source: &self.source,
            expression,
        }
    }
}

impl<'a> Part<'a> {
    /// The text as it was written.
    pub fn text(&self) -> String {
        self.source.on_one_line(self.expression.span)
    }

    /// The names in it, in the order in which they come.
    pub fn names(&self) -> Vec<&'a str> {
        let mut names = Vec::new();
        self.expression.add_names(&mut names);
        names
    }

    /// The name, if it is nothing but a name.
    pub fn as_name(&self) -> Option<&'a str> {
        match &self.expression.form {
            Form::Name(name) => Some(name),
            _ => None,
        }
    }

    /// An error that points at it.
    pub fn error(&self, message: &str) -> Error {
        self.source.error(self.expression.span, message)
    }

    /// Its value in each row.
    ///
    /// # Errors
    /// If a name is no column, or the arithmetic makes no sense, as the sum of two dates does not.
    pub fn evaluate(&self, table: &dyn RowTable) -> Result<Computed> {
        let graph = Graph::default();
        let rows = Rows {
            graph: &graph,
            source: self.source,
            table,
            past_midnight: Cell::new(0),
        };
        let measured = rows.measured(self.expression)?;
        Ok(Computed {
            values: rows.values(measured.node),
            scale: measured.scale,
            past_midnight: rows.past_midnight.get(),
        })
    }
}

/// A name as a formula must spell it, with backticks if it needs them.
pub fn as_written(name: &str) -> String {
    text::as_written(name)
}
