//! One entry of a table: its exact value, and how it is shown.

use crate::number::{decimals_in, probability, short, significant};
use crate::{Bounds, Measured};

/// One entry of a [`Table`](crate::Table). Make it with `From`, or with [`row!`](crate::row).
///
/// ```
/// # use ssr_notebook::prelude::*;
/// assert_eq!(Cell::from((0.65, 0.85)).to_string(), "(0.65, 0.85)");
/// # Ok::<(), Error>(())
/// ```
///
/// A cell can be left empty.
///
/// ```
/// # use ssr_notebook::prelude::*;
/// let table = Table::new("", &["method", "bound"]).row(row!["plug-in", Cell::empty()]);
/// assert_eq!(table.to_csv(), "method,bound\nplug-in,\n");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Cell(pub(crate) Content);

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Content {
    Empty,
    Text(String),
    Count(i128),
    Number(f64, Style),
    Interval(f64, f64),
    /// A figure and its Monte Carlo error, which sets how many digits are shown.
    Measured(f64, f64),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Style {
    /// Up to seven digits, with no trailing zeros.
    Free,
    Significant(usize),
    Decimals(usize),
    /// With its complement.
    Probability(f64),
}

impl Cell {
    /// A cell with nothing in it.
    pub fn empty() -> Self {
        Self(Content::Empty)
    }

    /// The number in the cell, unrounded.
    pub fn number(&self) -> Option<f64> {
        match self.0 {
            Content::Number(x, _) | Content::Measured(x, _) => Some(x),
            Content::Count(n) => Some(n as f64),
            _ => None,
        }
    }

    pub(crate) fn figure(x: f64) -> Self {
        Self(Content::Number(x, Style::Significant(5)))
    }

    pub(crate) fn rough(x: f64) -> Self {
        Self(Content::Number(x, Style::Significant(3)))
    }

    pub(crate) fn decimals(x: f64, decimals: usize) -> Self {
        Self(Content::Number(x, Style::Decimals(decimals)))
    }

    pub(crate) fn probability(p: f64) -> Self {
        Self(Content::Number(p, Style::Probability(1.0 - p)))
    }

    /// 1 - q, shown with the digits of q.
    pub(crate) fn complement_of(q: f64) -> Self {
        Self(Content::Number(1.0 - q, Style::Probability(q)))
    }

    /// With the decimals that it has, whatever those of its column.
    pub(crate) fn as_typed(&self) -> Self {
        match (self.number(), decimals_in(&self.to_string())) {
            (Some(x), Some(decimals)) => Self::decimals(x, decimals),
            _ => self.clone(),
        }
    }

    pub(crate) fn is_text(&self) -> bool {
        matches!(self.0, Content::Text(_))
    }

    /// With this many decimals, if it has any.
    pub(crate) fn with_decimals(&self, places: usize) -> String {
        let fixed = |x: f64| {
            let text = format!("{x:.places$}");
            // What rounds to zero has no sign.
            if text.parse() == Ok(0.0) {
                text.replace('-', "")
            } else {
                text
            }
        };
        match self.0 {
            Content::Number(x, _) => fixed(x),
            Content::Interval(low, high) => format!("({}, {})", fixed(low), fixed(high)),
            Content::Measured(x, error) => format!("{} ± {}", fixed(x), fixed(error)),
            _ => self.shown(None),
        }
    }

    pub(crate) fn shown(&self, digits: Option<usize>) -> String {
        match self.0 {
            Content::Empty => String::new(),
            Content::Text(ref text) => text.clone(),
            Content::Count(n) => n.to_string(),
            Content::Number(x, Style::Free) => free(x, digits.unwrap_or(7)),
            Content::Number(x, Style::Probability(rest)) => {
                probability(x, rest, digits.unwrap_or(4))
            }
            Content::Number(x, Style::Decimals(places)) if digits.is_none() && x.abs() < 1e15 => {
                format!("{x:.places$}")
            }
            Content::Number(x, Style::Significant(own) | Style::Decimals(own)) => {
                significant(x, digits.unwrap_or(own))
            }
            Content::Interval(low, high) => {
                let digits = digits.unwrap_or(4);
                match common_decimals(&[low, high], digits) {
                    Some(places) => format!("({low:.places$}, {high:.places$})"),
                    None => format!("({}, {})", free(low, digits), free(high, digits)),
                }
            }
            Content::Measured(x, error) if (1e-7..1e5).contains(&error) && digits.is_none() => {
                format!(
                    "{x:.0$} ± {error:.0$}",
                    (1.0 - error.log10().floor()).max(0.0) as usize
                )
            }
            Content::Measured(x, error) => {
                format!("{} ± {}", short(x, digits.unwrap_or(4)), short(error, 2))
            }
        }
    }
}

/// A number of unknown meaning. It may be a probability, so it is not rounded up to 1.
fn free(x: f64, digits: usize) -> String {
    let text = short(x, digits);
    if text == "1" && x < 1.0 {
        probability(x, 1.0 - x, digits)
    } else {
        text
    }
}

/// The decimals at which numbers of like size line up, with `digits` digits in the largest.
/// `None` if one number of decimals would not do them all justice.
pub(super) fn common_decimals(numbers: &[f64], digits: usize) -> Option<usize> {
    const WIDEST_RATIO: f64 = 1000.0;
    const LEAST_DIGITS: usize = 3;
    let sizes = numbers.iter().map(|x| x.abs()).filter(|&size| size > 0.0);
    let largest = sizes.clone().fold(0.0, f64::max);
    let smallest = sizes.fold(largest, f64::min);
    let mut needed = 0;
    for &x in numbers {
        needed = needed.max(decimals_in(&free(x, digits))?);
    }
    let enough = decimals_in(&significant(largest, digits))?.max(decimals_in(&significant(
        smallest,
        LEAST_DIGITS.min(digits),
    ))?);
    let places = needed.min(enough);
    let rounds_to_one = |&x: &f64| x < 1.0 && format!("{x:.places$}").starts_with('1');
    (largest <= WIDEST_RATIO * smallest && !numbers.iter().any(rounds_to_one)).then_some(places)
}

impl std::fmt::Display for Cell {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.shown(None))
    }
}

macro_rules! cells_from {
    ($($source:ty: $content:expr;)+) => {$(
        impl From<$source> for Cell {
            fn from(source: $source) -> Self {
                let convert: fn($source) -> Content = $content;
                Self(convert(source))
            }
        }
    )+};
}

cells_from! {
    &str: |text| Content::Text(text.into());
    &String: |text| Content::Text(text.clone());
    String: Content::Text;
    bool: |yes| Content::Text(if yes { "yes" } else { "no" }.into());
    f64: |x| Content::Number(x, Style::Free);
    usize: |n| Content::Count(n as i128);
    u64: |n| Content::Count(n.into());
    i32: |n| Content::Count(n.into());
    (f64, f64): |(low, high)| Content::Interval(low, high);
    Bounds: |bounds| Content::Interval(bounds.lower, bounds.upper);
    &Bounds: |bounds| Content::Interval(bounds.lower, bounds.upper);
    Measured: |figure| Content::Measured(figure.value, figure.error);
}

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or_else(Self::empty, Into::into)
    }
}
