//! Models that are written in the notation, with their posteriors and checks.

use super::bayes::{checked_features, summaries, summary};
use super::{ends, shows, shows_at_level};
use crate::plots::{by_group, model_graph};
use crate::{
    BayesModel, Cell, Charted, ModelCheck, ModelLine, ModelPosterior, ModelRole, Report, Result,
    Table, row, show,
};

/// A larger group is cut to this many rows in a notebook.
const SHOWN_MEMBERS: usize = 24;

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn meaning(line: &ModelLine) -> String {
    let count = line.count.unwrap_or(1);
    let mut parts = vec![match (line.role, &line.repeated_for) {
        (ModelRole::Observation, _) => format!("data: {}", counted(count, "row")),
        (ModelRole::LikelihoodTerm, _) => format!("log-likelihood of {}", counted(count, "row")),
        (ModelRole::Parameter, None) => "a parameter".into(),
        (ModelRole::Parameter, Some(each)) => {
            format!("{}, one for each {each}", counted(count, "parameter"))
        }
        (ModelRole::Definition, None) => "a definition".into(),
        (ModelRole::Definition, Some(each)) => format!("a definition for each {each}"),
        _ => "a term of the log prior".into(),
    }];
    if line.units > count {
        parts[0] += &format!(" for {} units", line.units);
    }
    if line.censored_rows > 0 {
        parts.push(format!("{} censored", counted(line.censored_rows, "row")));
    }
    if line.rows_left_out > 0 {
        parts.push(format!("and {} left out", line.rows_left_out));
    }
    parts.join(", ")
}

/// Which names are data, and which are parameters.
fn names_note(lines: &[ModelLine]) -> String {
    let mut columns: Vec<&str> = Vec::new();
    for column in lines.iter().flat_map(|line| &line.columns) {
        if !columns.contains(&column.as_str()) {
            columns.push(column);
        }
    }
    let parameters = lines
        .iter()
        .filter(|line| line.role == ModelRole::Parameter);
    let parameters: Vec<&str> = parameters.map(|line| line.left.as_str()).collect();
    let data = match columns.is_empty() {
        true => "none".into(),
        false => columns.join(", "),
    };
    format!("Data: {data}. Parameters: {}.", parameters.join(", "))
}

fn model(model: &BayesModel) -> Result<Report> {
    let lines = model.lines()?;
    let table = Table::new("The model", &["statement", "what it is"])
        .with_rows(lines.iter().map(|line| row![&line.text, meaning(line)]))
        .warn(&model.warnings()?)
        .note(&names_note(&lines));
    Ok((model_graph(&lines).iter()).fold(show![table], |report, graph| report.and(graph)))
}

/// The single parameters and definitions in one table, and each group in a shorter one of its own.
pub fn model_tables(posterior: &ModelPosterior, level: f64, most_members: usize) -> Report {
    let (all, diagnostics) = (posterior.parameters(), posterior.diagnostics());
    let (singles, groups) = by_group(all);
    let (model, chains) = (posterior.model(), all[0].chains());
    let kind = if posterior.is_prior() {
        "Prior"
    } else {
        "Posterior"
    };
    let title = format!("{kind}: {}", model.name());
    let line = |&place: &usize| summary(&all[place], &diagnostics[place], false, level);
    let first = match singles.is_empty() {
        true => Table::new(&title, &[]),
        false => summaries(&title, level).with_rows(singles.iter().map(line)),
    };
    let divergences = match posterior.divergences() {
        0 => "no divergences".into(),
        count => counted(count, "divergence"),
    };
    let thinning = match posterior.thinning() {
        1 => String::new(),
        thin => format!(", one from every {thin} iterations"),
    };
    let first = first
        .warn(&posterior.warnings())
        .note(
            &model
                .lines()
                .map(|lines| names_note(&lines))
                .unwrap_or_default(),
        )
        .note(&format!(
            "{} × {} draws by the no-U-turn sampler{thinning}, with {divergences}.",
            chains.len(),
            chains[0].len()
        ));

    let [lower, upper] = ends(level, "HPD ");
    let group_table = |(name, places): &(String, Vec<usize>)| {
        let member = |&place: &usize| {
            let (draws, found) = (&all[place], &diagnostics[place]);
            let hpd = draws.hpd(level).ok();
            row![
                draws.quantity().to_string(),
                Cell::figure(draws.mean()),
                Cell::rough(draws.sd()),
                hpd.as_ref().map(|hpd| Cell::figure(hpd.lower)),
                hpd.as_ref().map(|hpd| Cell::figure(hpd.upper)),
                found.r_hat.map(|r| Cell::decimals(r, 3))
            ]
        };
        let table = Table::new(
            &format!("Each {name}"),
            &["quantity", "mean", "sd", &lower, &upper, "R-hat"],
        )
        .with_rows(places.iter().take(most_members).map(member));
        match places.len() > most_members {
            true => table.note(&format!(
                "The first {most_members} of {}. members({name:?}) gives them all.",
                places.len()
            )),
            false => table,
        }
    };
    (groups.iter().map(group_table)).fold(show![first], |report, table| report.and(&table))
}

fn check(check: &ModelCheck) -> Report {
    let kind = if check.from_prior {
        "Prior"
    } else {
        "Posterior"
    };
    let name = |sample: usize| check.observed.get(sample).map(|one| one.name.clone());
    let title = format!("{kind} predictive check");
    let mut table =
        checked_features(&title, "data", &check.statistics, &name).warn(&check.warnings);
    if check.observed.iter().any(|one| one.has_imputed_values) {
        table = table.note(
            "A value that is known only to lie in a range is drawn within it from the model, \
             which makes the check gentler.",
        );
    }
    show![table, check.plot()]
}

shows_at_level! {
    ModelPosterior: |posterior, level| model_tables(posterior, level, SHOWN_MEMBERS);
}

shows! {
    BayesModel: model;
    ModelCheck: check;
}
