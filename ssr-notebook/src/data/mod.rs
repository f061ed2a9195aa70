//! Data files: bytes become text, text a grid of cells, and the grid samples.

mod cells;
mod columns;
mod delimited;
mod encoding;
mod grid;
mod header;
mod reader;
mod samples;
mod workbook;

pub(crate) use encoding::decode;
pub(crate) use grid::Grid;
pub use reader::{Layout, Reader, parse_data, read_data};

use crate::{Error, ErrorKind, Result, Sample};

/// Named samples, with an account of how they were read.
#[derive(Clone, PartialEq)]
pub struct Dataset {
    title: String,
    samples: Vec<Sample>,
    empty_cells: usize,
    notes: Vec<String>,
    warnings: Vec<String>,
}

/// A name with letter case and spaces set aside.
fn folded(name: &str) -> String {
    name.to_lowercase().split_whitespace().collect()
}

/// Up to twelve names for a message.
fn listed<'a>(names: impl Iterator<Item = &'a str>) -> String {
    let mut names: Vec<String> = names.take(13).map(cells::quoted).collect();
    if let Some(last) = names.get_mut(12) {
        *last = "…".into();
    }
    names.join(", ")
}

impl Dataset {
    /// The sample with this name, in any letter case.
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
    pub fn only_sample(&self) -> Result<Sample> {
        match &self.samples[..] {
            [sample] => Ok(sample.clone()),
            all => Err(self.choose(&format!("there are {} samples", all.len()))),
        }
    }

    fn choose(&self, problem: &str) -> Error {
        Error::new(
            ErrorKind::InvalidInput,
            format!(
                "{problem}: choose from {}",
                listed(self.samples.iter().filter_map(Sample::name))
            ),
        )
    }

    /// Every sample, in the order of the file.
    pub fn samples(&self) -> &[Sample] {
        &self.samples
    }

    /// The title, or the name of the file.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// How many cells of the value columns were empty, not counting wholly empty rows.
    pub fn empty_cells(&self) -> usize {
        self.empty_cells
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
        Self {
            samples: self
                .samples
                .iter()
                .map(|sample| sample.measuring(measure, unit))
                .collect(),
            ..self.clone()
        }
    }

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
            ..self.measuring(measure, unit)
        }
    }
}

impl std::fmt::Debug for Dataset {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Dataset({} samples)", self.samples.len())
    }
}
