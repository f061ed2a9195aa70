//! Named samples, with an account of how they were read.

use super::DataTable;
use crate::{
    Advice, Cell, Error, ErrorKind, Record, Remark, Result, Sample, Specimens, Table, test_batches,
};
use ssr_reader::{Account, Options, Reading, Rows, Voice, folded, listed};
use std::collections::BTreeMap;
use std::sync::Arc;

/// Named samples, with an account of how they were read.
///
/// ```
/// use ssr_notebook::prelude::*;
/// let data = parse_data("alloy,strength\nA,412\nA,398\nB,371\nB,380")?;
/// assert_eq!(data.sample("B")?.values(), [371.0, 380.0]);
/// # Ok::<(), Error>(())
/// ```
///
/// Its columns can be taken as they stand, and its samples given a unit.
///
/// ```
/// # use ssr_notebook::prelude::*;
/// let data = parse_data("alloy,strength\nA,412\nA,398\nB,371")?.measuring("strength", "MPa");
/// assert_eq!(data.column("strength")?, [412.0, 398.0, 371.0]);
/// assert_eq!(data.sample("A")?.unit(), Some("MPa"));
/// assert_eq!(datasets::alloy_strengths().only_sample()?.units(), 84);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, PartialEq)]
pub struct Dataset {
    pub(crate) title: String,
    pub(crate) samples: Vec<Sample>,
    pub(crate) rows: Arc<Rows>,
    pub(crate) cells: DataTable,
    pub(crate) preview: Option<Table>,
    pub(crate) group_column: Option<String>,
    pub(crate) columns_used: Vec<(String, String)>,
    pub(crate) empty_cells: usize,
    pub(crate) absent_columns: Vec<String>,
    pub(crate) notes: Vec<String>,
    pub(crate) warnings: Vec<String>,
}

/// The file's first rows, under the job of each column. A list has no columns to show.
fn preview(account: &Account) -> Option<Table> {
    let headings: Vec<&str> = ["row"]
        .into_iter()
        .chain(account.headings.iter().map(String::as_str))
        .collect();
    let line = |(number, cells): &(usize, Vec<String>)| {
        let cells = cells.iter().map(|cell| Cell::from(cell.as_str()));
        [Cell::from(*number)].into_iter().chain(cells).collect()
    };
    let table = Table::new("How the first rows were read", &headings);
    (!account.headings.is_empty()).then(|| table.with_rows(account.preview.iter().map(line)))
}

impl Dataset {
    pub(super) fn new(title: &str, reading: Reading, options: &Options) -> Self {
        let Reading {
            samples,
            rows,
            cells,
            account,
        } = reading;
        let mut data = Self {
            title: title.into(),
            samples,
            rows: rows.into(),
            cells: DataTable::new(cells, options),
            preview: preview(&account),
            group_column: account.group_column,
            columns_used: account.columns_used,
            empty_cells: account.empty_cells,
            absent_columns: account.absent_columns,
            notes: account.notes,
            warnings: account.warnings,
        };
        data.warnings
            .extend(data.batches_that_differ(&options.voice));
        data
    }

    fn batches_that_differ(&self, voice: &Voice) -> Option<String> {
        const MOST_TESTED: usize = 50;
        let column = self.batch_column()?;
        let differ = |name: &&str| {
            self.batches(name)
                .and_then(|batches| test_batches(&batches))
                .is_ok_and(|test| test.differ)
        };
        let found = listed(
            self.samples
                .iter()
                .filter_map(Sample::name)
                .take(MOST_TESTED)
                .filter(differ),
        );
        let text = format!(
            "The batches in column {column:?} differ within {found}, so bounds that pool them promise too much."
        );
        (!found.is_empty()).then(|| match voice {
            Voice::Methods => Remark::new(text, [Advice::ModelBatches]).to_string(),
            // The command's answer allows for the batches, and has the advice.
            Voice::Flags(_) => text,
        })
    }

    /// The sample with this name, in any letter case.
    ///
    /// ```
    /// use ssr_notebook::prelude::*;
    /// assert_eq!(datasets::jute_fibres().sample("10 mm")?.units(), 30);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is no sample of that name.
    pub fn sample(&self, name: &str) -> Result<Sample> {
        let found = self
            .samples
            .iter()
            .find(|sample| sample.name().map(folded) == Some(folded(name)));
        found
            .cloned()
            .ok_or_else(|| self.choose(&format!("there is no sample {name:?}")))
    }

    /// The sample, if there is just one.
    ///
    /// # Errors
    /// If there are several samples.
    pub fn only_sample(&self) -> Result<Sample> {
        match &self.samples[..] {
            [sample] => Ok(sample.clone()),
            all => Err(self.choose(&format!("there are {} samples", all.len()))),
        }
    }

    fn choose(&self, problem: &str) -> Error {
        let names = listed(self.samples.iter().filter_map(Sample::name));
        Error::new(
            ErrorKind::InvalidInput,
            format!("{problem}: choose from {names}"),
        )
    }

    /// The title of each column that was used, with what it was taken for. A plain list of numbers has none.
    pub fn columns_used(&self) -> &[(String, String)] {
        &self.columns_used
    }

    /// The title of the column that says to which sample a row belongs, if there is one.
    pub fn group_column(&self) -> Option<&str> {
        self.group_column.as_deref()
    }

    /// The title of the column that names the batches, if the samples pool any.
    pub fn batch_column(&self) -> Option<&str> {
        Some(self.rows.pooled_over.as_str()).filter(|title| !title.is_empty())
    }

    /// Every sample, in the order of the file.
    pub fn samples(&self) -> &[Sample] {
        &self.samples
    }

    /// All the rows, for a regression. Their covariates are the column that names the samples, and
    /// those given to [`Reader::covariate`](crate::Reader::covariate).
    ///
    /// ```
    /// use ssr_notebook::prelude::*;
    /// assert_eq!(datasets::carbon_fibres().specimens()?.covariates(), ["gauge"]);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If a covariate has the name of another.
    pub fn specimens(&self) -> Result<Specimens> {
        let rows = &self.rows;
        if rows.has_own_sampling {
            return Err(Error::new(
                ErrorKind::NotApplicable,
                "a regression takes units that were tested one by one, and not records, ranked \
                 sets or groups: fit each sample alone",
            ));
        }
        let mut specimens = Specimens::new(&Vec::from_iter(rows.records()))?;
        if !rows.group.is_empty() {
            let name = |&place: &u32| self.samples[place as usize].name().unwrap_or_default();
            specimens = specimens.covariate(
                &rows.group,
                &rows.samples.iter().map(name).collect::<Vec<_>>(),
            )?;
        }
        for (name, settings) in &rows.covariates {
            specimens = specimens.covariate(name, settings)?;
        }
        let first = &self.samples[0];
        Ok(specimens.measuring(
            first.measure().unwrap_or_default(),
            first.unit().unwrap_or_default(),
        ))
    }

    /// A sample, split by the column of labels over which its rows were pooled. Without one, it is one batch.
    ///
    /// ```
    /// use ssr_notebook::prelude::*;
    /// let data = parse_data("alloy,batch,MPa\nA,1,412\nA,1,414\nA,2,371\nA,2,372")?;
    /// assert!(test_batches(&data.batches("A")?)?.differ);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is no sample of that name.
    pub fn batches(&self, sample: &str) -> Result<Vec<Sample>> {
        let whole = self.sample(sample)?;
        let place = self
            .samples
            .iter()
            .position(|candidate| candidate.name() == whole.name());
        let mut batches: BTreeMap<u32, Vec<Record>> = BTreeMap::new();
        for ((record, &number), &batch) in self
            .rows
            .records()
            .zip(&self.rows.samples)
            .zip(&self.rows.batches)
        {
            if Some(number as usize) == place {
                batches.entry(batch).or_default().push(record);
            }
        }
        if batches.is_empty() || self.rows.has_own_sampling {
            return Ok(vec![whole]);
        }
        batches
            .values()
            .map(|records| Sample::from_records(records))
            .collect()
    }

    /// For [`CompetingModes`](crate::CompetingModes): a sample for each mode of failure, named after it, in which the
    /// failures from the others are censored. There are none if the file has no column of modes.
    ///
    /// ```
    /// # use ssr_notebook::prelude::*;
    /// let data = parse_data("hours,cause\n5,surge\n9,wear\n12,wear\n14,suspended")?;
    /// assert_eq!(data.modes("hours")?[1].failures(), 2);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is no such sample.
    pub fn modes(&self, sample: &str) -> Result<Vec<Sample>> {
        let (whole, rows) = (self.sample(sample)?, &self.rows);
        let is_own = |row: &usize| self.samples[rows.samples[*row] as usize].name() == whole.name();
        let modes: BTreeMap<usize, &str> = rows
            .modes
            .iter()
            .filter(|(row, _)| is_own(row))
            .map(|(row, name)| (*row, name.as_str()))
            .collect();
        let mut names: Vec<&str> = Vec::new();
        for name in modes.values() {
            names.extend((!names.contains(name)).then_some(name));
        }
        let as_seen_by = |name: &str| {
            let record = |row: usize| {
                let mut record = rows.record(row);
                if modes.get(&row) != Some(&name) {
                    record.upper = f64::INFINITY;
                }
                record
            };
            let records: Vec<Record> = (0..rows.len()).filter(is_own).map(record).collect();
            Ok(Sample::from_records(&records)?.named(name).measuring(
                whole.measure().or(whole.name()).unwrap_or_default(),
                whole.unit().unwrap_or_default(),
            ))
        };
        names.into_iter().map(as_seen_by).collect()
    }

    /// The rows that were read, with all their columns.
    pub fn cells(&self) -> DataTable {
        self.cells.clone()
    }

    /// The first rows. See [`DataTable::head`].
    pub fn head(&self) -> Table {
        self.cells.head()
    }

    /// The numbers in a column. See [`DataTable::column`].
    ///
    /// # Errors
    /// If there is no such column, or a cell of it is no number.
    pub fn column(&self, name: &str) -> Result<Vec<f64>> {
        self.cells.column(name)
    }

    /// The title, or the name of the file.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// The file's first rows, under the job that each column was given.
    pub fn preview(&self) -> Option<&Table> {
        self.preview.as_ref()
    }

    /// How many cells of the value columns were empty, not counting wholly empty rows.
    pub fn empty_cells(&self) -> usize {
        self.empty_cells
    }

    /// The columns that the command's options name and that this file lacks.
    #[doc(hidden)]
    pub fn absent_columns(&self) -> &[String] {
        &self.absent_columns
    }

    /// Where the data come from, or how the file was understood.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Reasons to look at the file again.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// With what every sample measures and in which unit, for axis labels.
    pub fn measuring(&self, measure: &str, unit: &str) -> Self {
        let samples = self
            .samples
            .iter()
            .map(|sample| sample.measuring(measure, unit))
            .collect();
        Self {
            samples,
            ..self.clone()
        }
    }

    /// As a bundled data set, whose source matters and whose file does not.
    pub(crate) fn described(
        mut self,
        title: &str,
        measure: &str,
        unit: &str,
        source: &str,
    ) -> Self {
        if let [sample] = &mut self.samples[..] {
            *sample = sample.named(title);
        }
        Self {
            title: title.into(),
            notes: vec![source.into()],
            preview: None,
            ..self.measuring(measure, unit)
        }
    }
}

impl std::fmt::Debug for Dataset {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Dataset({} samples)", self.samples.len())
    }
}
