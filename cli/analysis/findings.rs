//! The results of an analysis, gathered for a reader and for a program.

use super::flags::{Flags, quoted};
use serde_json::{Map, Value, json};
use ssr_notebook::{
    __Remark as Remark, Advice, Answer, BoundSide, Cell, Dataset, Report, Sample, Show, Table,
};

/// The parts of a report that follow its opening, in the order in which they are read.
#[derive(Clone, Copy, PartialEq)]
pub enum Section {
    MainChart,
    Asked,
    Fit,
    DesignValues,
    Checks,
    Families,
    Methods,
    Posterior,
    Files,
}

const HEADINGS: [(Section, Option<&str>); 9] = [
    (Section::MainChart, None),
    (Section::Asked, Some("The answer in full")),
    (Section::Fit, Some("The fitted model")),
    (Section::DesignValues, Some("Design values")),
    (Section::Checks, Some("Does the model suit the data?")),
    (Section::Families, Some("Other families")),
    (Section::Methods, Some("Other methods")),
    (Section::Posterior, Some("The posterior")),
    (Section::Files, Some("How the data were read")),
];

/// Where a table goes in the JSON. Programs find the tables by their place, so a new one must come after the old.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Place {
    First,
    Second,
    Third,
    /// The first rows of each file.
    Previews,
    Last,
}

struct Part {
    section: Section,
    place: Place,
    report: Report,
}

pub struct Findings {
    /// The confidence level of every interval and bound.
    pub level: f64,
    /// What the report leads with. The first is the one that was asked for above all.
    answers: Vec<Answer>,
    /// What else the opening must warn of.
    caveats: Vec<Remark>,
    /// Sentences that say what the answers rest on.
    grounds: Vec<String>,
    batch_column: Option<String>,
    parts: Vec<Part>,
    fields: Map<String, Value>,
}

impl Findings {
    pub fn at_level(level: f64) -> Self {
        Self {
            level,
            answers: Vec::new(),
            caveats: Vec::new(),
            grounds: Vec::new(),
            batch_column: None,
            parts: Vec::new(),
            fields: Map::new(),
        }
    }

    pub fn lead_with(&mut self, answer: Answer) {
        self.answers.push(answer);
    }

    pub fn show(&mut self, section: Section, item: &dyn Show) -> &mut Self {
        self.show_at(Place::First, section, item)
    }

    pub fn show_at(&mut self, place: Place, section: Section, item: &dyn Show) -> &mut Self {
        let report = item.report_at(self.level);
        self.parts.push(Part {
            section,
            place,
            report,
        });
        self
    }

    /// Shows the chart below the opening, unless another is there. It then goes in its section.
    pub fn show_chart(&mut self, section: Section, chart: &dyn Show) -> &mut Self {
        let is_taken = self
            .parts
            .iter()
            .any(|part| part.section == Section::MainChart);
        self.show(
            if is_taken {
                section
            } else {
                Section::MainChart
            },
            chart,
        )
    }

    pub fn field(&mut self, key: &str, value: Value) {
        self.fields.insert(key.into(), value);
    }

    pub fn warn(&mut self, remark: Remark) {
        self.caveats.push(remark);
    }

    /// Records an interval for R, with the one-sided bound.
    pub fn interval(&mut self, key: &str, ends: Option<(f64, f64)>, lower_bound: Option<f64>) {
        let (lower, upper) = ends.unzip();
        let interval = json!({ "lower": lower, "upper": upper, "level": self.level, "one_sided_lower": lower_bound });
        self.fields.entry("intervals").or_insert(json!({}))[key] = interval;
    }

    /// Gives the account of a file, and tells the opening which columns were used and what looks wrong.
    pub fn was_read(&mut self, data: &Dataset) {
        let column = |(title, job): &(String, String)| format!("{title:?} for the {job}");
        let columns: Vec<String> = data.columns_used().iter().map(column).collect();
        self.grounds.push(match &columns[..] {
            [] => format!("{} was read as a list of values.", data.title()),
            [only] => format!("One column of {} was used: {only}.", data.title()),
            _ => format!(
                "{} columns of {} were used: {}.",
                columns.len(),
                data.title(),
                columns.join(", ")
            ),
        });
        self.caveats
            .extend(data.warnings().iter().map(|text| Remark::new(text, [])));
        self.batch_column = data.batch_column().map(String::from);
        let tables = data.report().tables();
        for (table, place) in tables.iter().zip([Place::First, Place::Previews]) {
            self.show_at(place, Section::Files, table);
        }
    }

    /// Tells the opening how many units and failures a sample has. `role` starts the sentence.
    pub fn rests_on(&mut self, role: &str, sample: &Sample) {
        let (units, failures) = (sample.units(), sample.failures());
        let name = sample
            .name()
            .map_or_else(String::new, |name| format!(" ({name})"));
        let plural = |count: usize| if count == 1 { "" } else { "s" };
        self.grounds.push(match sample.is_complete() {
            true => format!(
                "{role}{name} has {units} value{}, none censored.",
                plural(units)
            ),
            false => format!(
                "{role}{name} has {units} unit{}, with {failures} failure{}.",
                plural(units),
                plural(failures)
            ),
        });
    }

    /// Tells the opening that a sample was converted.
    pub fn was_converted(&mut self, role: &str, from: &str, to: &str) {
        self.grounds
            .push(format!("{role} was converted from {from} to {to}."));
    }

    /// The flag for a piece of advice, if it applies.
    fn flag(&self, flags: &Flags, advice: &Advice) -> Option<String> {
        // A warning about a rougher interval may ask for a calibrated one, though the report leads with a sound bound.
        let has_bound = self
            .answers
            .first()
            .is_some_and(|answer| answer.bound().is_some());
        flags
            .for_advice(advice, self.batch_column.as_deref())
            .filter(|_| !(has_bound && *advice == Advice::Calibrate))
    }

    /// The whole report: the finding, its caveats and its grounds, then the sections, and last how it was made.
    pub fn for_reader(&self, flags: &Flags, has_charts: bool) -> Report {
        let opening = self
            .caveats
            .iter()
            .cloned()
            .fold(ssr_notebook::__finding(&self.answers), Report::caveat);
        let mut report = opening.and(&self.grounds.join(" "));
        for (section, heading) in HEADINGS {
            let parts = self.parts.iter().filter(|part| part.section == section);
            let whole = parts.fold(Report::new(), |whole, part| whole.and(&part.report));
            let shown = if has_charts {
                whole
            } else {
                whole.without_charts()
            };
            if let Some(heading) = heading.filter(|_| !shown.is_empty()) {
                report = report.heading(heading);
            }
            report = report.and(&shown);
        }
        let arguments: Vec<String> = std::env::args_os()
            .skip(1)
            .map(|each| quoted(&each.to_string_lossy()))
            .collect();
        let origin = format!(
            "Written by ssr {}, for this command:\nssr {}",
            env!("CARGO_PKG_VERSION"),
            arguments.join(" ")
        );
        report
            .and(&origin)
            .with_warnings_once()
            .reworded(&|advice| self.flag(flags, advice))
    }

    pub fn for_program(&self, flags: &Flags) -> Value {
        let means = |advice: &Advice| self.flag(flags, advice);
        let mut parts: Vec<&Part> = self.parts.iter().collect();
        parts.sort_by_key(|part| part.place);
        let report = parts
            .iter()
            .fold(Report::new(), |report, part| report.and(&part.report));
        let tables = report.with_warnings_once().reworded(&means).tables();

        let of_answers = self
            .answers
            .iter()
            .flat_map(Answer::warnings)
            .map(|warning| warning.remark());
        let of_opening = self
            .caveats
            .iter()
            .cloned()
            .chain(of_answers)
            .map(|remark| remark.worded(&means));
        let mut warnings: Vec<String> = Vec::new();
        for warning in of_opening.chain(tables.iter().flat_map(Table::warnings).cloned()) {
            if !warnings.contains(&warning) {
                warnings.push(warning);
            }
        }
        let mut fields = self.fields.clone();
        fields.insert(
            "answer".into(),
            json!(self.answers.first().map(answer_fields)),
        );
        fields.insert("warnings".into(), warnings.into());
        fields.insert("tables".into(), tables.iter().map(table_fields).collect());
        fields.into()
    }
}

fn answer_fields(answer: &Answer) -> Value {
    json!({
        "quantity": answer.quantity().to_string(),
        "estimate": answer.estimate(),
        "bound": answer.limit().ok(),
        "side": if answer.side() == BoundSide::Lower { "lower" } else { "upper" },
        "level": answer.level(),
        "method": answer.bound().map(|bound| &bound.method),
    })
}

pub fn table_fields(table: &Table) -> Value {
    let cell = |cell: &Cell| match cell.number().filter(|number| number.is_finite()) {
        Some(number) => json!(number),
        None => json!(Some(cell.to_string()).filter(|text| !text.is_empty())),
    };
    let rows: Vec<Vec<Value>> = table
        .rows()
        .iter()
        .map(|row| row.iter().map(cell).collect())
        .collect();
    json!({
        "title": table.title(),
        "columns": table.columns(),
        "rows": rows,
        "notes": table.notes(),
        "warnings": table.warnings(),
    })
}
