//! Tables that set a paper's printed figures beside recomputed ones.

use crate::number::decimals_in;
use crate::table::Content;
use crate::{
    Cell, Error, ErrorKind, Measured, Report, Result, Show, StudyResults, StudyRow, Table, row,
};

/// One of the figures that a simulation study gives for each method.
///
/// ```
/// # use ssr_notebook::prelude::*;
/// let (strong, weak) = (Exponential.with(&[("rate", 1.0)])?, Exponential.with(&[("rate", 3.0)])?);
/// let study = Study::new().truth(&strong, &weak).sizes(&[10]).replicates(200);
/// assert!(Figure::Coverage.of(&study.run()?.rows()[0]).unwrap().value > 0.8);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Figure {
    /// The mean estimate.
    Mean,
    /// The mean estimate minus the truth.
    Bias,
    /// The mean squared error.
    Mse,
    /// The mean length of the intervals.
    Length,
    /// The share of the intervals that held the truth.
    Coverage,
}

impl Figure {
    /// Its name in a table.
    pub fn label(self) -> &'static str {
        match self {
            Self::Mean => "mean",
            Self::Bias => "bias",
            Self::Mse => "MSE",
            Self::Length => "length",
            Self::Coverage => "coverage",
        }
    }

    /// Its value in one row of a study, if the method gave one.
    pub fn of(self, row: &StudyRow) -> Option<Measured> {
        match self {
            Self::Mean => row.mean,
            Self::Bias => row.bias,
            Self::Mse => row.mse,
            Self::Length => row.length,
            Self::Coverage => row.coverage,
        }
    }
}

#[derive(Clone, Debug)]
struct Line {
    quantity: String,
    printed: Cell,
    recomputed: Cell,
    remark: Option<String>,
}

/// A table of printed figures beside recomputed ones. Each recomputed figure is shown to as many
/// decimals as the printed one, so that the eye can compare them.
///
/// ```
/// use ssr_notebook::prelude::*;
/// let table = Reanalysis::new("Table 1").compare("ratio", 0.667, 2.0 / 3.0).because("rounding").table();
/// assert!(table.to_markdown().contains("| 0.667 | 0.667 | rounding |"));
/// ```
#[derive(Clone, Debug)]
pub struct Reanalysis {
    title: String,
    lines: Vec<Line>,
}

/// Fewer decimals than this would hide a difference behind a printed trailing zero.
const LEAST_DECIMALS: usize = 3;

fn shown_like(recomputed: Cell, printed: &Cell) -> Cell {
    match (&recomputed.0, printed.number()) {
        (&Content::Number(value, _), Some(_)) if value.abs() >= 1e-3 => {
            decimals_in(&printed.to_string()).map_or(recomputed, |places| {
                Cell::decimals(value, places.max(LEAST_DECIMALS))
            })
        }
        (&Content::Number(value, _), _) => Cell::figure(value),
        _ => recomputed,
    }
}

impl Reanalysis {
    /// A table with no rows yet.
    pub fn new(title: &str) -> Self {
        Self {
            title: title.into(),
            lines: Vec::new(),
        }
    }

    /// With one more row. Each figure is a number or an interval.
    pub fn compare(
        mut self,
        quantity: &str,
        printed: impl Into<Cell>,
        recomputed: impl Into<Cell>,
    ) -> Self {
        let printed = printed.into();
        let recomputed = shown_like(recomputed.into(), &printed);
        self.lines.push(Line {
            quantity: quantity.into(),
            printed,
            recomputed,
            remark: None,
        });
        self
    }

    /// With a remark on the last row.
    pub fn because(mut self, remark: &str) -> Self {
        if let Some(line) = self.lines.last_mut() {
            line.remark = Some(remark.into());
        }
        self
    }

    /// With a row for each row of a study's table, in that order.
    ///
    /// ```
    /// use ssr_notebook::prelude::*;
    /// let truth = Exponential.with(&[("rate", 1.0)])?;
    /// let results = Study::new().truth(&truth, &truth).sizes(&[10]).replicates(100).run()?;
    /// let table = Reanalysis::new("Table 1").study(&results, Figure::Mse, &[0.0119])?.table();
    /// assert_eq!(table.rows().len(), 1);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the study's rows do not match the printed figures.
    pub fn study(
        mut self,
        results: &StudyResults,
        figure: Figure,
        printed: &[f64],
    ) -> Result<Self> {
        let rows = results.rows();
        if rows.len() != printed.len() {
            let message = format!(
                "the study has {} rows, but there are {} printed figures: give one for each row \
                 of its table",
                rows.len(),
                printed.len()
            );
            return Err(Error::new(ErrorKind::InvalidInput, message));
        }
        for (row, &printed) in rows.iter().zip(printed) {
            // The label names only what sets this row apart.
            let mut label = figure.label().to_owned();
            if rows.iter().any(|other| other.quantity != row.quantity) {
                label += &format!(" of {}", row.quantity);
            }
            if rows.iter().any(|other| other.cell != row.cell) {
                label += &format!(", {}", crate::show::setting(row, &rows));
            }
            if rows.iter().any(|other| other.method != row.method) {
                label += &format!(": {}", row.method);
            }
            self = self.compare(&label, printed, figure.of(row));
        }
        Ok(self)
    }
}

impl Show for Reanalysis {
    fn report(&self) -> Report {
        let line = |line: &Line| {
            row![
                &line.quantity,
                line.printed.as_typed(),
                line.recomputed.clone(),
                line.remark.clone()
            ]
        };
        Table::new(
            &self.title,
            &["quantity", "printed", "recomputed", "remark"],
        )
        .with_rows(self.lines.iter().map(line))
        .compact()
        .report()
    }
}
