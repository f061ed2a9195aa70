//! Numbers, text, samples, distributions and models.

use super::{data_note, near_one, shows, style};
use crate::number::percent;
use crate::{
    AnyFamily, Bounds, Cell, Dataset, Distribution, Failures, Interference, Measured, Model,
    OneSample, Quantity, Report, Sample, Scheme, Show, StressStrength, Table, Warning, row,
};

fn samples(title: &str, samples: &[Sample]) -> Table {
    let line = |x: &Sample| {
        let (first, last) = x.range();
        let half_failed = x.rows().last().is_some_and(|row| row.cdf > 0.5 - 1e-9);
        let median = half_failed.then(|| x.median());
        let mean = x.is_complete().then(|| Cell::figure(x.mean()));
        row![
            x.name(),
            x.units(),
            x.failures(),
            x.censored(),
            x.scheme().to_string(),
            first,
            median,
            mean,
            last,
            x.unit()
        ]
    };
    Table::new(
        title,
        &[
            "sample", "units", "failures", "censored", "scheme", "smallest", "median", "mean",
            "largest", "unit",
        ],
    )
    .with_rows(samples.iter().map(line))
    .compact()
}

/// A row's value as people write it: "12", "12+", "<12" or "10 to 12".
pub(super) fn record_text(record: &crate::Record) -> String {
    let [lower, upper] = [record.lower, record.upper].map(|end| crate::number::short(end, 7));
    match (record.lower.is_finite(), record.upper.is_finite()) {
        _ if record.is_exact() => lower,
        (_, false) => format!("{lower}+"),
        (false, _) => format!("<{upper}"),
        _ => format!("{lower} to {upper}"),
    }
}

fn dataset(data: &Dataset) -> Report {
    let table = data
        .warnings()
        .iter()
        .map(|text| crate::Remark::new(text, []))
        .fold(samples(data.title(), data.samples()), Table::caution);
    let report = data
        .notes()
        .iter()
        .fold(table, |table, note| table.note(note))
        .report();
    data.preview()
        .into_iter()
        .fold(report, |report, preview| report.and(preview))
}

fn distributions(all: &[Distribution]) -> crate::Result<Table> {
    // This refuses the stand-in of a model that has no distribution.
    all.iter()
        .try_for_each(|each| each.quantile(0.5).map(drop))?;
    let line = |d: &Distribution| {
        let at = |p: f64| d.quantile(p).ok().map(Cell::figure);
        row![
            d.to_string(),
            if d.mean().is_finite() {
                Cell::figure(d.mean())
            } else {
                "does not exist".into()
            },
            at(0.025),
            at(0.1),
            at(0.5),
            at(0.975)
        ]
    };
    let columns = ["distribution", "mean", "2.5%", "10%", "median", "97.5%"];
    Ok(Table::new("", &columns).with_rows(all.iter().map(line)))
}

fn interference(pair: &Interference) -> Table {
    let (r, failure) = (pair.reliability(), pair.failure_probability());
    let method = pair
        .relative_error()
        .map_or("a closed form".into(), |error| {
            format!("quadrature, with an estimated relative error of {error:.0e}")
        });
    Table::new("Stress-strength interference", &["quantity", "value"])
        .row(row![
            "R",
            if r < 0.5 {
                Cell::probability(r)
            } else {
                Cell::complement_of(failure)
            }
        ])
        .row(row![
            "1 - R",
            if r < 0.5 {
                Cell::complement_of(r)
            } else {
                Cell::probability(failure)
            }
        ])
        .note(&format!(
            "Strength: {}. Stress: {}. By {method}.",
            pair.strength(),
            pair.stress()
        ))
}

fn bounds(all: &[Bounds]) -> Table {
    let line = |b: &Bounds| {
        let cell = style(&b.quantity);
        row![
            b.quantity.to_string(),
            cell(b.estimate),
            cell(b.lower),
            cell(b.upper),
            percent(b.level),
            &b.method
        ]
    };
    let table = Table::new(
        "",
        &["quantity", "estimate", "lower", "upper", "level", "method"],
    )
    .with_rows(all.iter().map(line));
    let notes = all.iter().filter_map(|b| {
        near_one(&b.quantity, b.estimate).map(|note| note.after(&format!("{}: ", b.quantity)))
    });
    notes
        .fold(table, Table::remark)
        .warn(all.iter().flat_map(|b| &b.warnings))
}

fn model(model: &Model) -> Table {
    let status = |name: &str| {
        if model
            .shared_parameters()
            .iter()
            .any(|shared| shared == name)
        {
            "free, shared"
        } else {
            "free"
        }
    };
    let free = model
        .free_parameters()
        .into_iter()
        .map(|name| row![name, status(name)]);
    let fixed = model
        .fixed_parameters()
        .iter()
        .map(|(name, value)| row![name, format!("fixed at {value}")]);
    Table::new(&format!("Model: {model}"), &["parameter", "status"])
        .with_rows(free.chain(fixed))
        .note(&data_note(model))
}

fn families(all: &[AnyFamily]) -> Table {
    let line = |f: &AnyFamily| {
        row![
            f.label(),
            f.name(),
            f.parameters()
                .iter()
                .map(|p| p.name())
                .collect::<Vec<_>>()
                .join(", ")
        ]
    };
    Table::new("Families", &["family", "name", "parameters"]).with_rows(all.iter().map(line))
}

fn warnings(all: &[Warning]) -> Report {
    if all.is_empty() {
        "No warnings.".report()
    } else {
        Table::default().warn(all).report()
    }
}

fn named_values(all: &[(impl AsRef<str>, f64)]) -> Table {
    Table::new("", &["name", "value"])
        .with_rows(all.iter().map(|(name, value)| row![name.as_ref(), *value]))
}

impl<T: crate::Observation> Show for crate::OwnLikelihood<T> {
    fn report(&self) -> Report {
        self.model().report()
    }
}

shows! {
    str: |text| Report::text(text.into());
    String: String::as_str;
    f64: |&x| Cell::from(x).to_string();
    f32: f32::to_string;
    i32: i32::to_string;
    i64: i64::to_string;
    u32: u32::to_string;
    u64: u64::to_string;
    usize: usize::to_string;
    bool: bool::to_string;
    (): |()| "Done.";
    (f64, f64): |&pair| Cell::from(pair).to_string();
    Measured: |&figure| Cell::from(figure).to_string();
    Quantity: Quantity::to_string;
    Scheme: Scheme::to_string;
    crate::Record: record_text;
[crate::Record]: |all| Table::new("", &["value", "units", "entry"]).with_rows(all.iter().map(|r| row![record_text(r), r.count, r.entry])).compact();
    Failures: |failures| format!("{} failed. {failures}", failures.count());
    [f64]: |values| Table::new("", &["value"]).with_rows(values.iter().map(|&x| row![x]));
    [(String, f64)]: named_values;
    [(&str, f64)]: named_values;
    Sample: |sample| samples("", std::slice::from_ref(sample));
    [Sample]: |all| samples("", all);
    [crate::Row]: |rows| Table::new("", &["value", "failed", "censored", "at risk", "Kaplan-Meier cdf"])
        .with_rows(rows.iter().map(|r| row![r.value, r.failed, r.censored, r.at_risk, Cell::probability(r.cdf)]));
    Dataset: dataset;
    Distribution: |one| distributions(std::slice::from_ref(one));
    [Distribution]: distributions;
    Interference: interference;
    Bounds: |one| bounds(std::slice::from_ref(one));
    [Bounds]: bounds;
    Model: model;
    OneSample: OneSample::model;
    crate::CompetingModes: crate::CompetingModes::model;
    StressStrength: StressStrength::model;
    AnyFamily: |one| families(std::slice::from_ref(one));
    [AnyFamily]: families;
    Warning: |one| warnings(std::slice::from_ref(one));
    [Warning]: warnings;
}
