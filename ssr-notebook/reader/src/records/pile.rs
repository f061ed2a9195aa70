//! The records of one sample, and the sampling scheme that they show.

use super::rows::Rows;
use crate::Result;
use crate::options::choice::Records;
use crate::roles::assignment::Role;
use crate::roles::sampling::{self, Details};
use crate::text::cells::quoted;
use crate::text::names::measure_and_unit;
use ssr_core::{Record, Sample, limits};

/// The rows of one sample, as they are gathered.
pub struct Pile {
    pub name: String,
    /// What its values measure and their unit, if that is known.
    measure: Option<(String, String)>,
    /// Whether those were worked out, and not stated in a row of units.
    is_from_heading: bool,
    /// The places of its records among all the rows.
    pub places: Vec<u32>,
    /// The units withdrawn at each record, as far as the last that has any. They are the next record among all the rows.
    removed: Vec<usize>,
    pub details: Details,
    /// Whether an empty cell comes before one of its values, so that its rows may not line up with another's.
    pub has_gaps: bool,
}

impl Pile {
    pub fn new(name: String, values: &Role) -> Self {
        let of_times = values
            .scale
            .as_lives()
            .and_then(|(_, unit)| unit)
            .filter(|_| !values.is_numeric());
        let stated = of_times.map(|unit| unit.name).or(values.unit.as_deref());
        let by_heading = measure_and_unit(&values.title).filter(|_| !values.is_derived());
        let measure = stated
            .map(|unit| (values.title.as_str(), unit))
            .or(by_heading);
        Self {
            name,
            measure: measure.map(|(measure, unit)| (measure.into(), unit.into())),
            is_from_heading: values.unit.is_none() || values.is_derived(),
            places: Vec::new(),
            removed: Vec::new(),
            details: Details::new(),
            has_gaps: false,
        }
    }

    pub fn unit(&self) -> Option<&str> {
        self.measure.as_ref().map(|(_, unit)| unit.as_str())
    }

    #[inline]
    pub fn add(&mut self, place: usize, removed: usize) {
        if removed > 0 {
            self.removed.resize(self.places.len(), 0);
            self.removed.push(removed);
        }
        self.places.push(place as u32);
    }

    pub fn sample(&self, rows: &Rows, kind_of_records: Option<Records>) -> Result<Sample> {
        let record = |row: usize| rows.record(self.places[row] as usize);
        let records = (0..self.places.len()).map(record);
        let removals = self.removed.iter().copied().chain(std::iter::repeat(0));
        let is_plain = |record: &Record| {
            !record.is_interval()
                && record.entry.is_none()
                && record.ceiling.is_infinite()
                && record.lower > 0.0
        };
        let failures = || {
            records
                .clone()
                .map(|record| record.count)
                .fold(0, usize::saturating_add)
        };
        let sample = if self.removed.is_empty() {
            Sample::from_each(self.places.len(), &record)
        } else if records
            .clone()
            .all(|record| is_plain(&record) && record.is_exact())
            && failures() as u64 <= limits::SIMULATED_UNITS
        {
            let each_unit = |(record, removed): (Record, usize)| {
                let Record { lower, count, .. } = record;
                (1..=count).map(move |unit| (lower, if unit == count { removed } else { 0 }))
            };
            let (values, removed): (Vec<f64>, Vec<usize>) =
                records.clone().zip(removals).flat_map(each_unit).unzip();
            Sample::progressive(&values, &removed)
        } else {
            let withdrawals = records
                .clone()
                .zip(removals)
                .filter_map(|(record, units)| withdrawn(&record, units));
            Sample::from_records(&records.clone().chain(withdrawals).collect::<Vec<_>>())
        };
        let sample = sample
            .and_then(|plain| sampling::sample(plain, records, &self.details, kind_of_records))
            .map_err(|error| error.context(format!("sample {}", quoted(&self.name))))?;
        let sample = if self.has_gaps {
            sample.unpaired()
        } else {
            sample
        }
        .named(&self.name);
        Ok(match &self.measure {
            Some((measure, unit)) if self.is_from_heading => {
                sample.measuring_by_heading(measure, unit)
            }
            Some((measure, unit)) => sample.measuring(measure, unit),
            None => sample,
        })
    }
}

/// The units that were taken off test when a record's failures were seen.
#[inline]
pub fn withdrawn(record: &Record, units: usize) -> Option<Record> {
    let when = if record.upper.is_finite() {
        record.upper
    } else {
        record.lower
    };
    let mut survivors = Record::right_censored(when).times(units);
    survivors.entry = record.entry;
    (units > 0).then_some(survivors)
}
