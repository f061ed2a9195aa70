//! What a column's name suggests.

use crate::options::choice::Job;

/// Words for what a unit lasts.
const LIVES: &str = "time times life lifetime lifetimes hours hrs minutes days weeks months years \
                     cycles kilocycles miles km mileage duration age exit ttf";
/// Words for what a unit bears, or is put to.
const FORCES: &str = "strength strengths stress stresses load loads force";
/// Words for a condition of the test.
const CONDITIONS: &str =
    "temp temperature celsius kelvin volt volts voltage kv length gauge humidity dose level";
/// Words for a group that is commonly pooled.
const BATCHES: &str = "batch lot";
const UNITS: &str = "mpa gpa kpa pa psi ksi n kn lbf lb kg g n/mm2 n/mm² mm cm m µm um in % s sec \
                     min h hr hrs hours minutes days cycles km miles v kv °c °f k j";

/// Whole names that settle a column's job.
const NAMES: [(Job, &str); 13] = [
    (Job::Value, "value values"),
    (
        Job::Lower,
        "lower lowerbound lowerlimit lowerend lastinspected lastinspection",
    ),
    (Job::Upper, "upper upperbound upperlimit upperend"),
    (
        Job::Entry,
        "entry entrytime entryage entered truncation lefttruncation",
    ),
    (
        Job::Group,
        "group sample set role batch lot treatment condition",
    ),
    (
        Job::Failed,
        "failed failure fail event status state observed delta died isfailed",
    ),
    (
        Job::Censored,
        "censored suspended suspension iscensored rightcensored runout",
    ),
    (
        Job::LeftCensored,
        "leftcensored nondetect nondetects belowlimit belowlod bdl",
    ),
    (
        Job::Modes,
        "failuremode failuremodes failuretype failurecause cause causeoffailure fracturemode",
    ),
    (Job::Count, "count counts n freq frequency qty quantity"),
    (Job::Removed, "removed removals removal withdrawn"),
    (Job::RowNumbers, "rownames rowname row index unnamed0 obs"),
    (
        Job::Ignored,
        "id no nr serial specimen note notes comment comments remark remarks date",
    ),
];

pub fn is_among(list: &str, word: &str) -> bool {
    list.split_whitespace().any(|known| known == word)
}

/// A column's name, taken apart.
pub struct Name {
    /// Without its case, its punctuation and anything in brackets.
    pub key: String,
    /// The same, split where a person would.
    words: Vec<String>,
    /// What is in brackets, without case or spaces.
    aside: String,
}

impl Name {
    pub fn new(name: &str) -> Self {
        let (main, aside) = name.split_at(name.find(['(', '[']).unwrap_or(name.len()));
        let mut words: Vec<String> = Vec::new();
        let mut before = ' ';
        for c in main.chars() {
            let starts_word = !before.is_alphanumeric()
                || (before.is_lowercase() && c.is_uppercase())
                || before.is_numeric() != c.is_numeric();
            match words.last_mut() {
                _ if !c.is_alphanumeric() => {}
                Some(word) if !starts_word => word.extend(c.to_lowercase()),
                _ => words.push(c.to_lowercase().collect()),
            }
            before = c;
        }
        Self {
            key: words.concat(),
            words,
            aside: super::cells::folded(aside),
        }
    }

    pub fn is(&self, list: &str) -> bool {
        is_among(list, &self.key)
    }

    pub fn mentions(&self, list: &str) -> bool {
        self.is(list) || self.words.iter().any(|word| is_among(list, word))
    }

    /// The job that the whole name settles.
    pub fn job(&self) -> Option<Job> {
        if self.is(LIVES) || self.is(FORCES) {
            return Some(Job::Value);
        }
        NAMES
            .iter()
            .find(|(_, names)| self.is(names))
            .map(|&(job, _)| job)
    }

    /// Whether it shows its row to be a header.
    pub fn is_known(&self) -> bool {
        self.job()
            .is_some_and(|job| !matches!(job, Job::Ignored | Job::RowNumbers))
    }

    pub fn is_life(&self) -> bool {
        self.mentions(LIVES)
    }

    pub fn is_force(&self) -> bool {
        self.mentions(FORCES)
    }

    /// Whether it says that the column holds what was measured. An age may as well be a customer's.
    pub fn is_measure(&self) -> bool {
        (self.is_life() || self.is_force() || self.job() == Some(Job::Value)) && !self.is("age")
    }

    pub fn is_condition(&self) -> bool {
        self.mentions(CONDITIONS)
    }

    pub fn is_batch(&self) -> bool {
        self.is(BATCHES)
    }

    /// As "n_units" and "Number in state" do, and "number of cycles" does not.
    pub fn suggests_count(&self) -> bool {
        let leads = self.words.len() > 1 && is_among("n no num number", &self.words[0]);
        let counted =
            "unit units item items event events state failures specimens parts samples obs group";
        let says_so = self.mentions("count counts freq frequency qty quantity") || self.is("units");
        (says_so || (leads && self.mentions(counted))) && !self.is_life()
    }

    /// As "Specimen number" and "Test ID" do.
    pub fn suggests_label(&self) -> bool {
        self.words.len() > 1
            && self
                .words
                .last()
                .is_some_and(|last| is_among("id no nr number", last))
    }

    /// The status that an aside such as "(0 = failed)" spells out.
    pub fn spelled_out_status(&self) -> Option<Job> {
        let says = |codes: &[&str]| codes.iter().any(|code| self.aside.contains(code));
        if says(&[
            "0=fail", "0=dead", "0=event", "1=cens", "1=susp", "1=runout",
        ]) {
            Some(Job::Censored)
        } else if says(&[
            "1=fail", "1=dead", "1=event", "0=cens", "0=susp", "0=runout",
        ]) {
            Some(Job::Failed)
        } else {
            None
        }
    }
}

/// The unit in a cell such as "MPa" or "(N/mm²)".
pub fn unit(cell: &str) -> Option<&str> {
    let bracketed = [('(', ')'), ('[', ']')]
        .into_iter()
        .find_map(|(open, close)| cell.strip_prefix(open)?.strip_suffix(close));
    bracketed
        .map(str::trim)
        .or(is_among(UNITS, &cell.to_lowercase()).then_some(cell))
}

/// What a column measures and its unit, from a heading such as "Strength (MPa)", "load_kN" or "hours".
pub fn measure_and_unit(heading: &str) -> Option<(&str, &str)> {
    const SEPARATORS: [char; 5] = [' ', '_', ',', '(', '['];
    let words = heading.trim().trim_end_matches([')', ']']);
    let (measure, unit) = words.rsplit_once(SEPARATORS).unwrap_or(("value", words));
    // Outside brackets, a letter or one of these words is more often something else.
    let is_bracketed = words.len() < heading.trim().len();
    let is_doubtful =
        unit.len() < 2 || ["in", "min", "bar"].contains(&unit.to_lowercase().as_str());
    let is_whole = !is_bracketed || words[..words.len() - unit.len()].ends_with(['(', '[']);
    (ssr_core::__is_known_unit(unit) && is_whole && (is_bracketed || !is_doubtful))
        .then(|| (measure.trim_end_matches(SEPARATORS), unit))
}
