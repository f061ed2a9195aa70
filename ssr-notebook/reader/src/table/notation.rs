//! The two things that a cell may leave open: its decimal mark, and whether the day or the month comes first.
//!
//! One cell that can be read in only one way settles the matter for the rest.

use super::column::Cells;
use crate::formats::grid::Stored;
use crate::options::advice::Doubt;
use crate::options::choice::{Choice, Options};
use crate::text::cells::{is_number, marked, number, proven_decimal, quoted};
use crate::text::times::{Order, moment};
use std::cell::OnceCell;

/// What the whole table shows. Each part is worked out only if some column needs it.
pub struct Evidence<'a> {
    pub options: &'a Options,
    columns: &'a [Cells],
    decimal: OnceCell<Option<char>>,
    order: OnceCell<Option<Order>>,
}

/// The decimal mark of a column, and what must be asked or said if it is not certain.
#[derive(Default)]
pub struct Decimal {
    pub is_comma: bool,
    pub doubt: Option<Doubt>,
    pub caution: Option<String>,
}

impl Decimal {
    fn certain(mark: char) -> Self {
        Self {
            is_comma: mark == ',',
            ..Self::default()
        }
    }

    fn doubtful(what: &str, example: &str) -> Self {
        let meaning = |mark: char| match number(marked(example).0, mark) {
            Some(value) => format!("{} means {value}", quoted(example)),
            None => format!("the decimal mark is {mark:?}"),
        };
        let doubt = Doubt::new(format!(
            "the {what} in {} could mark decimals or thousands",
            quoted(example)
        ))
        .offer([Choice::Decimal('.')], meaning('.'))
        .offer([Choice::Decimal(',')], meaning(','));
        Self {
            doubt: Some(doubt),
            ..Self::default()
        }
    }
}

/// The cells that were typed, and not stored as numbers.
fn typed(cells: &Cells) -> impl Iterator<Item = &str> + Clone {
    cells
        .present()
        .filter(|&(row, _)| cells.stored(row) == Stored::Text)
        .map(|(_, cell)| cell)
}

/// How many orders of magnitude a column spans under a decimal mark.
fn spread(cells: &Cells, decimal: char) -> f64 {
    let mark_in = |row: usize| {
        if cells.stored(row) == Stored::Text {
            decimal
        } else {
            '.'
        }
    };
    let values = cells
        .present()
        .filter_map(|(row, cell)| number(marked(cell).0, mark_in(row)));
    let positive = values.filter(|&x| x > 0.0);
    let (low, high) = positive.fold((f64::INFINITY, 0.0_f64), |(low, high), x| {
        (low.min(x), high.max(x))
    });
    (high / low).log10()
}

impl<'a> Evidence<'a> {
    pub fn new(columns: &'a [Cells], options: &'a Options) -> Self {
        Self {
            options,
            columns,
            decimal: OnceCell::new(),
            order: OnceCell::new(),
        }
    }

    /// The mark on which all the columns of numbers that prove one agree.
    fn common_decimal(&self) -> Option<char> {
        const LOOKED_AT: usize = 20;
        *self.decimal.get_or_init(|| {
            let numeric = self
                .columns
                .iter()
                .filter(|cells| typed(cells).take(LOOKED_AT).all(is_number));
            let mut marks = numeric.filter_map(|cells| typed(cells).find_map(proven_decimal));
            marks
                .next()
                .filter(|&first| marks.all(|mark| mark == first))
        })
    }

    pub fn decimal(&self, cells: &Cells) -> Decimal {
        let marked_cells =
            typed(cells).filter(|cell| cell.bytes().any(|byte| matches!(byte, b'.' | b',')));
        let mut marked_cells = marked_cells.peekable();
        if marked_cells.peek().is_none() {
            return Decimal::certain(self.options.decimal().unwrap_or('.'));
        } else if let Some(mark) = self
            .options
            .decimal()
            .or_else(|| marked_cells.clone().find_map(proven_decimal))
        {
            return Decimal::certain(mark);
        }
        let has_semicolons = cells.grid.decimal_comma;
        let example = |mark: char| {
            marked_cells
                .clone()
                .find(|cell| cell.contains(mark) && is_number(cell))
        };
        if let Some(example) = example(',') {
            let mark = if has_semicolons {
                Some(',')
            } else {
                self.common_decimal()
            };
            return mark.map_or_else(|| Decimal::doubtful("comma", example), Decimal::certain);
        }
        let Some(example) = example('.') else {
            return Decimal::certain('.');
        };
        // Beside 450 and 780, a 1.150 is far more at home as 1150.
        let is_out_of_place = || spread(cells, ',') + 0.5 < spread(cells, '.');
        // Round thousands are common, and a third decimal that is always zero is not.
        let are_round = || has_semicolons && typed(cells).all(|cell| marked(cell).0.ends_with('0'));
        match self.common_decimal() {
            Some('.') => Decimal::certain('.'),
            Some(_) if has_semicolons => Decimal::certain(','),
            common if common.is_some() || is_out_of_place() || are_round() => {
                Decimal::doubtful("point", example)
            }
            _ => Decimal {
                caution: has_semicolons.then(|| {
                    format!(
                        "In a file with semicolons the point in {} could mark decimals or \
                         thousands. It is read as decimals; for thousands, use {}.",
                        quoted(example),
                        self.options.voice.say(&[Choice::Decimal(',')])
                    )
                }),
                ..Decimal::default()
            },
        }
    }

    /// One date such as 25/03/2021 settles the order for the whole table.
    pub fn order(&self) -> Option<Order> {
        let settled_by = |(_, cell): (usize, &str)| match moment(cell)?.map(f64::is_nan) {
            [false, true] => Some(Order::DayFirst),
            [true, false] => Some(Order::MonthFirst),
            _ => None,
        };
        let is_dated = |cells: &&Cells| {
            cells
                .present()
                .take(3)
                .any(|(_, cell)| moment(cell).is_some())
        };
        let of_table = || {
            self.columns
                .iter()
                .filter(is_dated)
                .flat_map(Cells::present)
                .find_map(settled_by)
        };
        self.options
            .date_order()
            .or_else(|| *self.order.get_or_init(of_table))
    }
}
