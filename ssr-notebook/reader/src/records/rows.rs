//! The records of a file in its own order, as a regression needs them.

use ssr_core::{Record, Setting};

#[derive(Default, PartialEq)]
pub struct Rows {
    /// The lower and the upper end of each record.
    ends: Vec<[f64; 2]>,
    /// Each of these three reaches only as far as the last record that is not one untruncated unit, to save memory.
    counts: Vec<usize>,
    entries: Vec<Option<f64>>,
    ceilings: Vec<f64>,
    /// The name of the column that names the samples.
    pub group: String,
    /// Each record's sample.
    pub samples: Vec<u32>,
    pub covariates: Vec<(String, Vec<Setting>)>,
    /// The name of a column of labels over which the rows were pooled, and each record's label, by number.
    pub pooled_over: String,
    pub batches: Vec<u32>,
    /// The records that have a mode of failure, by number, each with its name.
    pub modes: Vec<(usize, String)>,
    /// Whether the samples are records, ranked sets or the like, which these rows alone do not describe.
    pub has_own_sampling: bool,
}

impl Rows {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    pub(super) fn reserve(&mut self, records: usize) {
        self.ends.reserve(records);
        self.samples.reserve(records);
    }

    #[inline(always)]
    pub(super) fn push(&mut self, record: Record, sample: usize) {
        fn keep<T: Copy + PartialEq>(list: &mut Vec<T>, place: usize, entry: T, usual: T) {
            if entry != usual {
                list.resize(place, usual);
                list.push(entry);
            }
        }
        let place = self.len();
        keep(&mut self.counts, place, record.count, 1);
        keep(&mut self.entries, place, record.entry, None);
        keep(&mut self.ceilings, place, record.ceiling, f64::INFINITY);
        self.ends.push([record.lower, record.upper]);
        self.samples.push(sample as u32);
    }

    #[inline]
    pub fn record(&self, place: usize) -> Record {
        let [lower, upper] = self.ends[place];
        let mut record = Record::between(lower, upper);
        record.count = self.counts.get(place).copied().unwrap_or(1);
        record.entry = self.entries.get(place).copied().flatten();
        record.ceiling = self.ceilings.get(place).copied().unwrap_or(f64::INFINITY);
        record
    }

    pub fn records(&self) -> impl Iterator<Item = Record> + Clone {
        (0..self.len()).map(|place| self.record(place))
    }
}
