//! One attempt to read the data with given options. It ends in a reading, an error or a doubt.

use crate::account::{self, Account, row_numbers};
use crate::formats::grid::Grid;
use crate::formats::{delimited, encoding, other_workbooks, workbook};
use crate::options::advice::{Doubt, Step};
use crate::options::choice::{Choice, Job, Layout, Options, Records};
use crate::records::gather::{Gathered, gather};
use crate::records::rows::Rows;
use crate::roles::assignment::Roles;
use crate::roles::offers::{offer_statuses, offer_two_ends, offer_values};
use crate::roles::{doubts, lives, times, unused};
use crate::table::Table;
use crate::table::column::Kind;
use crate::text::cells::{folded, listed, quoted};
use crate::text::names::Name;
use crate::{Result, file_error};
use ssr_core::{Record, Sample};
use std::path::Path;
use std::sync::Arc;

/// Where the data come from.
pub enum Input<'a> {
    File(&'a Path, Vec<u8>),
    Text(&'a str),
    /// The cells of a data frame, with its names as row 1.
    Frame(Arc<Grid>),
}

impl Input<'_> {
    pub(crate) fn table(&self, options: &Options) -> Step<Table> {
        if let Some(mark) = options.decimal().filter(|mark| !matches!(mark, '.' | ',')) {
            return Err(file_error(format!(
                "{mark:?} cannot be the decimal mark: use '.' or ','"
            ))
            .into());
        }
        match self {
            Self::File(_, bytes) => Table::new(grid_of(bytes, options)?.into(), options),
            Self::Text(text) => Table::new(delimited::split(text, options)?.into(), options),
            Self::Frame(grid) => Table::new(grid.clone(), &options.and(Choice::HeaderRow(1))),
        }
    }
}

fn grid_of(bytes: &[u8], options: &Options) -> Step<Grid> {
    let workbook = match other_workbooks::read(bytes, options)? {
        None if bytes.starts_with(b"PK\x03\x04") => Some(workbook::read(bytes, options)?),
        other => other,
    };
    if let Some(mut grid) = workbook {
        grid.is_workbook = true;
        return Ok(grid);
    }
    let (text, note) = encoding::decode(bytes, options)?;
    let mut grid = delimited::split(&text, options)?;
    grid.notes.extend(note);
    Ok(grid)
}

/// The job of each column, and the table with the rows that are read.
pub fn roles(table: &Table, options: &Options) -> Step<(Roles, Table)> {
    let mut named = options
        .columns()
        .map(|(_, name)| name)
        .chain(options.filters().map(|(name, _)| name));
    let names_a_column = named.any(|name| !matches!(table.require(name, options), Ok(None)));
    let is_list = options.layout().map_or_else(
        || !names_a_column && table.is_list(),
        |layout| layout == Layout::List,
    );
    let chosen = table.chosen_by(options)?;
    let roles = match options.lives() {
        None if is_list => Roles::of_list(chosen.flattened(options)?),
        Some(line) => {
            table.check_shape()?;
            lives::roles(chosen.clone(), &line, options)?
        }
        None => {
            table.check_shape()?;
            let mut roles = Roles::new(chosen.clone(), options)?;
            unused::check_shape(&roles)?;
            times::settle(&mut roles, options)?;
            doubts::check(&roles, options)?;
            unused::check(&roles, options)?;
            roles
        }
    };
    let cells = if roles.table.is_flattened {
        chosen
    } else {
        roles.table.clone()
    };
    Ok((roles, cells))
}

/// The records of a table, before they are sorted into samples.
pub struct Attempt {
    pub roles: Roles,
    pub gathered: Gathered,
    account: Account,
    /// The rows that were read, with the file's own columns.
    cells: Table,
    kind_of_records: Option<Records>,
}

/// The samples in a table, with an account of how they were found.
pub struct Reading {
    pub samples: Vec<Sample>,
    pub rows: Rows,
    pub cells: Table,
    pub account: Account,
}

impl Attempt {
    pub fn new(table: &Table, options: &Options) -> Step<Self> {
        if let Some(limit) = options
            .zeros_below()
            .filter(|limit| !(*limit > 0.0 && limit.is_finite()))
        {
            return Err(file_error(format!(
                "zeros cannot stand for values below {limit}: give a limit above zero"
            ))
            .into());
        }
        let (roles, cells) = roles(table, options)?;
        let gathered = gather(&roles, options)?;
        let account = account::write(&roles, &gathered, options)?;
        let attempt = Self {
            roles,
            gathered,
            account,
            cells,
            kind_of_records: options.records(),
        };
        attempt.wanted_pile(options)?;
        attempt.check_zeros(options)?;
        Ok(attempt)
    }

    pub fn samples(&self) -> Result<Vec<Sample>> {
        let Gathered { piles, rows, .. } = &self.gathered;
        piles
            .iter()
            .map(|pile| pile.sample(rows, self.kind_of_records))
            .collect()
    }

    pub fn finish(self) -> Result<Reading> {
        Ok(Reading {
            samples: self.samples()?,
            rows: self.gathered.rows,
            cells: self.cells,
            account: self.account,
        })
    }

    /// The place of the one sample that the command will take, if it takes one.
    pub fn wanted_pile(&self, options: &Options) -> Step<Option<usize>> {
        let (Some(wanted), piles) = (&options.wanted, &self.gathered.piles) else {
            return Ok(None);
        };
        let names = || piles.iter().map(|pile| pile.name.as_str());
        if let Some(name) = wanted.name.clone().or_else(|| options.sample()) {
            let problem = format!(
                "there is no sample {name:?}: choose from {}, with {}",
                listed(names()),
                wanted.flag
            );
            return Ok(Some(
                names()
                    .position(|known| folded(known) == folded(&name))
                    .ok_or_else(|| file_error(problem))?,
            ));
        }
        let is_named = |place: &usize| {
            wanted
                .words
                .iter()
                .any(|word| Name::new(&piles[*place].name).mentions(word))
        };
        match (0..piles.len()).filter(is_named).collect::<Vec<_>>()[..] {
            _ if piles.len() == 1 => return Ok(Some(0)),
            [only] => return Ok(Some(only)),
            _ => {}
        }
        let mut problem = format!(
            "there are {} samples: choose from {}, with {}",
            piles.len(),
            listed(names()),
            wanted.flag
        );
        let group = self.roles.with(Job::Group).next();
        if let Some(group) = group.filter(|_| wanted.words.is_empty()) {
            let column = crate::options::advice::shell_word(&group.title);
            problem += &format!(". If they are batches of one product, use --batch {column}");
        }
        let mut doubt = Doubt::new(problem);
        if options.layout().is_none() {
            doubt = offer_two_ends(doubt, &self.roles, options);
        }
        if let Some(group) = group.filter(|group| group.given.is_none()) {
            doubt = doubt.offer(
                [self.roles.give(Job::Ignored, group)],
                "all the rows are one sample",
            );
            let has_status = self
                .roles
                .all
                .iter()
                .any(|column| column.job.is_status() || column.job == Job::Modes);
            if group.kind == Kind::Flag && !group.name.is_known() && !has_status {
                doubt = offer_statuses(doubt, &self.roles, group);
            } else if group.kind.is_extent() {
                doubt = offer_values(doubt, &self.roles, &[group], 0);
            }
        }
        let least = if doubt.answers.is_empty() { 0 } else { 2 };
        let offer = |doubt: Doubt, (place, name): (usize, &str)| {
            doubt.offer_at(
                least + 2 * place,
                [Choice::Sample(name.into())],
                format!("the sample {} is wanted", quoted(name)),
            )
        };
        Err(names().take(4).enumerate().fold(doubt, offer).into())
    }

    /// Asks what the zeros mean, if the family has no density there.
    fn check_zeros(&self, options: &Options) -> Step<()> {
        let Gathered { zeros, rows, .. } = &self.gathered;
        if zeros.is_empty() || !options.refuses_zeros {
            return Ok(());
        }
        let wanted = self.wanted_pile(options)?;
        let is_zero = |(record, sample): (Record, &u32)| {
            record.lower == 0.0
                && record.is_exact()
                && wanted.is_none_or(|place| place == *sample as usize)
        };
        if !rows.records().zip(&rows.samples).any(is_zero) {
            return Ok(());
        }
        let limit = ssr_core::__resolution(&mut rows.records().map(|record| record.lower));
        Err(Doubt::new(format!(
            "the value is zero in {}, and this family has no density at zero. The exponential has \
             one, and takes zeros as they are",
            row_numbers(zeros)
        ))
        .offer(
            [Choice::ZerosBelow(limit)],
            format!("a zero stands for a value below the resolution, {limit}"),
        )
        .offer(
            [Choice::WithoutZeros],
            "the positive values are to be modelled, with the share of zeros stated",
        )
        .into())
    }
}

/// The sample that one line of lives gives.
pub fn lives(table: &Table, line: &str, is_signed: bool) -> Result<Sample> {
    let signed = Vec::from_iter(is_signed.then_some(Choice::Signed));
    let options = Options::default()
        .and_all(&signed)
        .and(Choice::Lives(line.into()));
    if table.height() == 0 {
        return Err(file_error(
            "the table has no rows: check the conditions that chose them",
        ));
    }
    Ok(Attempt::new(table, &options)?.samples()?.remove(0))
}
