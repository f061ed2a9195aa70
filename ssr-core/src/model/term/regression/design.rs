//! The design matrix: each row's centred covariates, and its batch.
//!
//! Consecutive rows with the same settings form one *cell*. A *level* is all the cells that have the same
//! settings, wherever they lie, and a *stratum* all those in which the family has the same parameters.

use super::columns::{Column, Formula, columns_of, levels};
use crate::data::{CovariateTable, Setting};
use crate::error::{Result, Warning, WarningKind, ensure, error, limits, quoted, short};
use crate::model::quantity::Settings;
use crate::model::term::check_group_names;
use crate::numeric::linalg::Matrix;
use std::collections::HashMap;
use std::hash::Hash;
use std::sync::OnceLock;

/// Below this eigenvalue of their correlations, covariates cannot be told apart.
const COLLINEAR: f64 = 1e-10;

pub(crate) struct Design {
    pub formula: Formula,
    pub table: CovariateTable,
    pub columns: Vec<Column>,
    /// The centred z of each cell, one cell after another.
    z: Vec<f64>,
    pub cell_of_row: Vec<u32>,
    pub first_rows: Vec<usize>,
    /// The number of units in each cell.
    pub units: Vec<f64>,
    pub strata: Partition,
    /// Without batches, all cells are in one.
    pub batches: Partition,
    pub batch_names: Vec<String>,
    levels: OnceLock<Partition>,
}

/// The cells, sorted into classes that are numbered in the order in which they first appear.
pub(crate) struct Partition {
    /// Empty if there is one class.
    class_of_cell: Vec<u32>,
    pub first_cells: Vec<usize>,
}

impl Partition {
    fn whole() -> Self {
        Self {
            class_of_cell: Vec::new(),
            first_cells: vec![0],
        }
    }

    pub fn by<K: Hash + Eq>(cells: usize, key: impl Fn(usize) -> K) -> Self {
        let mut numbers = HashMap::new();
        let mut first_cells = Vec::new();
        let class = |cell: usize| {
            *numbers.entry(key(cell)).or_insert_with(|| {
                first_cells.push(cell);
                first_cells.len() as u32 - 1
            })
        };
        Self {
            class_of_cell: (0..cells).map(class).collect(),
            first_cells,
        }
    }

    #[inline]
    pub fn of(&self, cell: usize) -> usize {
        self.class_of_cell
            .get(cell)
            .map_or(0, |&class| class as usize)
    }

    pub fn count(&self) -> usize {
        self.first_cells.len()
    }

    /// For each class, the sum of its cells' values.
    pub fn totals(&self, of_cells: &[f64]) -> Vec<f64> {
        let mut totals = vec![0.0; self.count()];
        of_cells
            .iter()
            .enumerate()
            .for_each(|(cell, value)| totals[self.of(cell)] += value);
        totals
    }
}

impl Design {
    /// `units` gives the number in each row.
    pub fn new(
        table: &CovariateTable,
        formula: &Formula,
        units: impl ExactSizeIterator<Item = f64>,
    ) -> Result<Self> {
        table.check(units.len())?;
        ensure!(
            !formula.effects.is_empty() || formula.batches.is_some(),
            InvalidInput,
            "the regression has no covariate: add one, such as .log(\"length\")"
        );
        let mut design = Self {
            formula: formula.clone(),
            table: table.clone(),
            columns: Vec::new(),
            z: Vec::new(),
            cell_of_row: Vec::with_capacity(units.len()),
            first_rows: Vec::new(),
            units: Vec::new(),
            strata: Partition::whole(),
            batches: Partition::whole(),
            batch_names: Vec::new(),
            levels: OnceLock::new(),
        };
        for effect in &formula.effects {
            design
                .columns
                .extend(columns_of(effect, table.settings(&effect.covariate)?)?);
        }
        limits::check(
            "the number of coefficients",
            design.columns.len(),
            0,
            limits::COEFFICIENTS,
        )?;
        design.find_cells(units)?;
        design.centre()?;
        design.check_collinearity()?;
        if formula
            .effects
            .iter()
            .any(|effect| effect.parameter.is_some())
        {
            let is_of_parameter = |column: &Column| column.effect.parameter.is_some();
            design.strata =
                Partition::by(design.cells(), |cell| design.key(cell, &is_of_parameter));
        }
        if let Some(name) = &formula.batches {
            let settings = table.settings(name)?;
            let name_of = |cell: usize| settings[design.first_rows[cell]].level();
            design.batches = Partition::by(design.cells(), name_of);
            design.batch_names = design
                .batches
                .first_cells
                .iter()
                .map(|&cell| name_of(cell))
                .collect();
            check_group_names(&design.batch_names)?;
        }
        Ok(design)
    }

    fn find_cells(&mut self, units: impl Iterator<Item = f64>) -> Result<()> {
        let names = self
            .columns
            .iter()
            .map(|column| &column.effect.covariate)
            .chain(&self.formula.batches);
        let settings: Vec<&[Setting]> = names
            .map(|name| self.table.settings(name))
            .collect::<Result<_>>()?;
        for (row, count) in units.enumerate() {
            if row == 0 || settings.iter().any(|column| column[row] != column[row - 1]) {
                for (column, settings) in self.columns.iter().zip(&settings) {
                    self.z.push(column.transformed(&settings[row])?);
                }
                self.first_rows.push(row);
                self.units.push(0.0);
            }
            let cell = self.units.len() - 1;
            self.cell_of_row.push(cell as u32);
            self.units[cell] += count;
        }
        Ok(())
    }

    /// Turns the transformed covariates into centred z, and refuses a column that says nothing.
    fn centre(&mut self) -> Result<()> {
        let width = self.columns.len();
        let total: f64 = self.units.iter().sum();
        for (k, column) in self.columns.iter_mut().enumerate() {
            let mean_of = |z: &[f64], f: &dyn Fn(f64) -> f64| {
                z[k..]
                    .iter()
                    .step_by(width)
                    .zip(&self.units)
                    .map(|(&z, units)| f(z) * units)
                    .sum::<f64>()
                    / total
            };
            if column.effect.squared {
                column.vertex = mean_of(&self.z, &|z| z);
            }
            column.mean = mean_of(&self.z, &|z| column.centred(z));
            self.z[k..]
                .iter_mut()
                .step_by(width)
                .for_each(|z| *z = column.centred(*z));
            column.sd = mean_of(&self.z, &|z| z * z).sqrt();
            let Column {
                effect, sd, mean, ..
            } = &*column;
            let needed = if effect.squared {
                "takes too few values for a square"
            } else {
                "is the same in every row"
            };
            ensure!(
                *sd > 1e-12 * mean.abs() && sd.is_finite(),
                InvalidInput,
                "{:?} {needed}, so its effect cannot be estimated: leave it out",
                effect.covariate
            );
        }
        Ok(())
    }

    /// The mean product of each pair of columns; zero for two that act on different parameters.
    pub fn covariances(&self) -> Matrix {
        let total: f64 = self.units.iter().sum();
        let mut covariances = Matrix::diagonal(self.columns.len(), 0.0);
        for (cell, units) in self.units.iter().enumerate() {
            covariances.add_outer(units / total, self.z(cell), self.z(cell));
        }
        for (one, entries) in self.columns.iter().zip(covariances.iter_mut()) {
            let unlike = self.columns.iter().zip(entries.iter_mut());
            unlike
                .filter(|(other, _)| other.effect.parameter != one.effect.parameter)
                .for_each(|(_, entry)| *entry = 0.0);
        }
        covariances
    }

    fn check_collinearity(&self) -> Result<()> {
        let width = self.columns.len();
        if width < 2 {
            return Ok(());
        }
        let covariances = self.covariances();
        let correlation =
            |i: usize, j: usize| covariances[i][j] / self.columns[i].sd / self.columns[j].sd;
        let correlations: Matrix = (0..width)
            .map(|i| (0..width).map(|j| correlation(i, j)).collect())
            .collect();
        let eigen = correlations.eigen();
        let Some(flat) = eigen.values.iter().position(|&value| value < COLLINEAR) else {
            return Ok(());
        };
        let involved = self
            .columns
            .iter()
            .zip(eigen.vectors[flat].iter())
            .filter(|(_, weight)| weight.abs() > 1e-3);
        Err(error!(
            InvalidInput,
            "the covariates {} are collinear: one follows from the others, so their effects \
             cannot be told apart. Leave one out",
            quoted(involved.map(|(column, _)| &column.name))
        ))
    }

    pub fn cells(&self) -> usize {
        self.first_rows.len()
    }

    /// The centred z of a cell.
    #[inline]
    pub fn z(&self, cell: usize) -> &[f64] {
        &self.z[cell * self.columns.len()..][..self.columns.len()]
    }

    fn key(&self, cell: usize, is_counted: &dyn Fn(&Column) -> bool) -> Vec<u64> {
        let counted = self
            .columns
            .iter()
            .zip(self.z(cell))
            .filter(|(column, _)| is_counted(column));
        counted.map(|(_, z)| z.to_bits()).collect()
    }

    pub fn levels(&self) -> &Partition {
        let key = |cell: usize| (self.key(cell, &|_| true), self.batches.of(cell));
        self.levels.get_or_init(|| Partition::by(self.cells(), key))
    }

    /// Such as "temp = 150, spool = 3".
    pub fn label(&self, cell: usize) -> String {
        let pair = |name: &&str| {
            Some(format!(
                "{name} = {}",
                self.table.settings(name).ok()?[self.first_rows[cell]]
            ))
        };
        self.formula
            .covariates()
            .iter()
            .filter_map(pair)
            .collect::<Vec<_>>()
            .join(", ")
    }

    /// The first level of a category whose cells' values add up to zero: its covariate and its name.
    pub fn level_without(&self, of_cells: &[f64]) -> Option<(&str, String)> {
        let categories = self.columns.iter().filter(|column| column.level.is_some());
        let mut names: Vec<&str> = categories
            .map(|column| column.effect.covariate.as_str())
            .collect();
        names.dedup();
        names.into_iter().find_map(|name| {
            let settings = self.table.settings(name).ok()?;
            let is_empty = |level: &&Setting| {
                self.first_rows
                    .iter()
                    .zip(of_cells)
                    .all(|(&row, &value)| value == 0.0 || settings[row] != **level)
            };
            Some((
                name,
                levels(settings).ok()?.into_iter().find(is_empty)?.level(),
            ))
        })
    }

    /// The batch that these settings name, if they name one.
    pub fn batch_named_in(&self, given: &Settings) -> Result<Option<usize>> {
        let Some((name, setting)) = self
            .formula
            .batches
            .as_ref()
            .and_then(|name| Some((name, find(given, name)?)))
        else {
            return Ok(None);
        };
        let number = self
            .batch_names
            .iter()
            .position(|level| *level == setting.level());
        number.map(Some).ok_or_else(|| {
            error!(
                InvalidInput,
                "no {name} {:?} was tested: use {}, or leave {name:?} out for a new one",
                setting.level(),
                quoted(self.batch_names.iter().take(20))
            )
        })
    }

    /// The centred z at these settings, with a warning for each that is outside the range tested.
    pub fn z_at(&self, given: &Settings) -> Result<(Vec<f64>, Vec<Warning>)> {
        let names = self.formula.covariates();
        if let Some((stray, _)) = given
            .iter()
            .find(|(name, _)| !names.iter().any(|known| known.eq_ignore_ascii_case(name)))
        {
            return Err(error!(
                InvalidInput,
                "the model has no covariate {stray:?}: use {}",
                quoted(&names)
            ));
        }
        let mut z = Vec::new();
        let mut warnings = Vec::new();
        for column in &self.columns {
            let name = &column.effect.covariate;
            let setting = find(given, name).ok_or_else(|| {
                let needed = names
                    .iter()
                    .filter(|column| Some(**column) != self.formula.batches.as_deref());
                error!(
                    InvalidInput,
                    "no value is given for {name:?}: give one for each of {}",
                    quoted(needed)
                )
            })?;
            z.push(column.z(setting)?);
            let tested = self.table.settings(name)?;
            if column.level.is_some() {
                let levels = levels(tested)?;
                ensure!(
                    levels.iter().any(|level| level.level() == setting.level()),
                    InvalidInput,
                    "{name:?} has no level {:?}: use {}",
                    setting.level(),
                    quoted(levels.iter().map(|level| level.level()))
                );
            } else {
                warnings.extend(
                    extrapolation(name, setting, tested)?
                        .filter(|warning| !warnings.contains(warning)),
                );
            }
        }
        Ok((z, warnings))
    }
}

fn find<'a>(given: &'a Settings, name: &str) -> Option<&'a Setting> {
    given
        .iter()
        .rfind(|(given, _)| given.eq_ignore_ascii_case(name))
        .map(|(_, setting)| setting)
}

fn extrapolation(name: &str, setting: &Setting, tested: &[Setting]) -> Result<Option<Warning>> {
    let (value, unit) = setting.number_and_unit().unwrap_or_default();
    let (_, tested_unit) = tested[0].number_and_unit().unwrap_or_default();
    ensure!(
        unit.is_empty() || unit == tested_unit,
        InvalidInput,
        "{name:?} was tested at values such as {}: give it in the same unit",
        tested[0]
    );
    let numbers = tested.iter().filter_map(Setting::number);
    let low = numbers.clone().fold(f64::INFINITY, f64::min);
    let high = numbers.fold(f64::NEG_INFINITY, f64::max);
    let text = format!(
        "This is an extrapolation: {name} = {} lies outside the range tested, {} to {}. It holds \
         only if the same law and the same cause of failure hold there, which the interval does \
         not allow for.",
        short(value),
        short(low),
        short(high)
    );
    Ok((value < low || value > high).then(|| Warning::new(WarningKind::Extrapolation, text)))
}
