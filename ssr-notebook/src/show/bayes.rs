//! Posteriors and their checks.

use super::{LEVEL, data_note, ends, near_one, shows, shows_at_level, style};
use crate::{
    Cell, Charted, CheckedStatistic, Diagnostics, Draws, ExactPosterior, LindleyEstimate,
    Posterior, PredictiveCheck, PredictiveScore, Prior, Quantity, Report, Result, ScoreComparison,
    Sensitivity, StressStrengthPosterior, Table, Warning, row, show,
};

pub(crate) fn reliability_and_parameters(posterior: &StressStrengthPosterior) -> Vec<Draws> {
    [vec![posterior.reliability()], posterior.parameters()].concat()
}

const ADJUSTED: &str = " The defaults among these are multiplied by a factor that keeps them from \
                        creating reliability.";
const NO_MOMENT: &str = "does not exist";
const DIAGNOSTICS: [&str; 4] = ["R-hat", "bulk ESS", "tail ESS", "MCSE"];

fn diagnostic_cells(found: &Diagnostics) -> Vec<Cell> {
    let whole = |ess: Option<f64>| ess.map(|n| Cell::decimals(n, 0));
    row![
        found.r_hat.map(|r| Cell::decimals(r, 3)),
        whole(found.ess_bulk),
        whole(found.ess_tail),
        found.mcse.map(Cell::rough)
    ]
}

/// One quantity's row. With `flip`, the row of 1 minus it.
pub(super) fn summary(draws: &Draws, found: &Diagnostics, flip: bool, level: f64) -> Vec<Cell> {
    let (name, cell) = if flip {
        ("R".into(), Cell::complement_of as fn(f64) -> Cell)
    } else {
        (draws.quantity().to_string(), style(draws.quantity()))
    };
    let ends = draws.hpd(level).ok().map(|b| {
        if flip {
            (b.upper, b.lower)
        } else {
            (b.lower, b.upper)
        }
    });
    let figures = row![
        name,
        if draws.has_mean() {
            cell(draws.mean())
        } else {
            NO_MOMENT.into()
        },
        if draws.has_sd() {
            Cell::rough(draws.sd())
        } else {
            NO_MOMENT.into()
        },
        cell(draws.median()),
        ends.map(|e| cell(e.0)),
        ends.map(|e| cell(e.1))
    ];
    [figures, diagnostic_cells(found)].concat()
}

pub(super) fn summaries(title: &str, level: f64) -> Table {
    let [lower, upper] = ends(level, "HPD ");
    Table::new(
        title,
        &[
            &["quantity", "mean", "sd", "median", &lower, &upper][..],
            &DIAGNOSTICS,
        ]
        .concat(),
    )
}

/// With `judge`, each quantity whose diagnostics are poor gets a warning of its own.
pub(super) fn draws(all: &[Draws], judge: bool) -> Table {
    draws_at(all, judge, LEVEL)
}

/// What is only ever 0 or 1 has no tails, so it is judged by its other figures.
fn is_settled_indicator(draws: &Draws, found: &Diagnostics) -> bool {
    draws.values().iter().all(|&x| x == 0.0 || x == 1.0)
        && found.r_hat.is_some_and(|r_hat| r_hat <= 1.01)
        && found.ess_bulk.is_some_and(|size| size >= 400.0)
}

fn draws_at(all: &[Draws], judge: bool, level: f64) -> Table {
    let mut table = summaries("", level);
    for draws in all {
        let found = draws.diagnostics();
        let quantity = draws.quantity();
        table.push(summary(draws, &found, false, level));
        if let Some(note) = near_one(quantity, draws.mean()) {
            table = table.remark(note);
        }
        if !draws.has_mean() {
            table = table.note(&format!(
                "The posterior of {quantity} has too heavy a tail for a mean: quote its median."
            ));
        }
        if judge && !draws.warnings().is_empty() {
            table = table.warn(draws.warnings());
        } else if judge && !found.is_good() && !is_settled_indicator(draws, &found) {
            let text = format!(
                "The diagnostics of {quantity} are poor or undefined: R-hat should be at most \
                 1.01, and each ESS at least 400."
            );
            table = table.caution(crate::Remark::new(text, []));
        }
    }
    table
}

pub(super) fn acceptance(rate: Option<f64>) -> String {
    rate.map_or_else(String::new, |rate| {
        format!(", {:.0}% of proposals accepted", 100.0 * rate)
    })
}

pub(super) fn prior_note(priors: &[(String, Prior)]) -> String {
    if priors.is_empty() {
        return "The priors are those in the text of the model.".into();
    }
    format!(
        "Priors: {}.",
        priors
            .iter()
            .map(|(name, prior)| format!("{name} ~ {prior}"))
            .collect::<Vec<_>>()
            .join("; ")
    )
}

pub(super) fn posterior(
    posterior: &Posterior,
    first: Vec<Vec<Cell>>,
    warnings: &[Warning],
    level: f64,
) -> Table {
    let (all, model) = (posterior.parameters(), posterior.model());
    let chains = all[0].chains();
    let accepted = acceptance(posterior.acceptance_rate());
    summaries(&format!("Posterior: {model}"), level)
        .with_rows(
            first.into_iter().chain(
                all.iter()
                    .map(|draws| summary(draws, &draws.diagnostics(), false, level)),
            ),
        )
        .warn(warnings)
        .note(
            &(prior_note(&posterior.priors())
                + if posterior.has_adjusted_priors() {
                    ADJUSTED
                } else {
                    ""
                }),
        )
        .note(&format!(
            "{} × {} draws: {}{accepted}.",
            chains.len(),
            chains[0].len(),
            posterior.method()
        ))
        .note(&data_note(model))
}

fn paired(both: &StressStrengthPosterior, level: f64) -> Table {
    let (reliability, failure) = (both.reliability(), both.failure_probability());
    let likely = reliability.mean() > 0.5;
    let found = if likely { &failure } else { &reliability }.diagnostics();
    let first = vec![
        summary(
            if likely { &failure } else { &reliability },
            &found,
            likely,
            level,
        ),
        summary(&failure, &found, false, level),
    ];
    posterior(both, first, &both.warnings(), level)
}

fn exact(exact: &ExactPosterior) -> Result<Table> {
    let (hpd, tails) = (exact.hpd(0.95)?, exact.equal_tailed(0.95)?);
    let figures = [
        hpd.estimate,
        exact.median(),
        exact.mode(),
        hpd.lower,
        hpd.upper,
        tails.lower,
        tails.upper,
        exact.lower_bound(0.95)?,
    ];
    let columns = [
        "mean",
        "median",
        "mode",
        "95% HPD lower",
        "95% HPD upper",
        "2.5%",
        "97.5%",
        "one-sided 95% bound",
        "sd",
    ];
    let table = Table::new(
        &format!("Posterior of R ({}): {}", exact.method(), exact.model()),
        &columns,
    )
    .row(
        [
            figures.map(Cell::probability).to_vec(),
            row![Cell::rough(exact.sd())],
        ]
        .concat(),
    );
    let plugged = exact
        .plugged_in()
        .iter()
        .map(|(name, value)| format!("Plugged in: {name} = {}.", Cell::figure(*value)));
    let table = plugged.fold(table.warn(exact.warnings()), |table, note| {
        table.note(&note)
    });
    let table = near_one(&Quantity::reliability(), hpd.estimate)
        .into_iter()
        .fold(table, Table::remark);
    Ok(table
        .note(&prior_note(exact.priors()))
        .note(&data_note(exact.model())))
}

fn lindley(all: &[LindleyEstimate]) -> Table {
    let line = |found: &LindleyEstimate| {
        row![
            found.quantity.to_string(),
            style(&found.quantity)(found.estimate),
            style(&found.quantity)(found.mle)
        ]
    };
    Table::new(
        "Lindley's approximation",
        &["quantity", "posterior mean", "MLE"],
    )
    .with_rows(all.iter().map(line))
    .warn(all.iter().flat_map(|found| &found.warnings))
}

/// The table of a predictive check. `name` says what each sample is called, under the heading `source`.
pub(super) fn checked_features(
    title: &str,
    source: &str,
    statistics: &[CheckedStatistic],
    name: &dyn Fn(usize) -> Option<String>,
) -> Table {
    let line = |found: &CheckedStatistic| {
        let figures = [found.observed].into_iter().chain(found.predicted);
        [
            row![name(found.sample), &found.name],
            figures.map(Cell::rough).collect(),
            row![Cell::decimals(found.p_value, 3)],
        ]
        .concat()
    };
    let columns = [
        source,
        "feature",
        "observed",
        "simulated 2.5%",
        "median",
        "97.5%",
        "share above observed",
    ];
    Table::new(title, &columns)
        .with_rows(statistics.iter().map(line))
        .compact()
        .note(
            "A share near 0 or 1 marks a feature of the data that the model does not \
             reproduce. A tie counts as half.",
        )
}

fn check(check: &PredictiveCheck) -> Report {
    let (model, kind) = (
        &check.model,
        if check.from_prior {
            "Prior"
        } else {
            "Posterior"
        },
    );
    let name = |sample: usize| Some(crate::plots::role(model, model.sides().get(sample)?.0));
    let title = format!("{kind} predictive check: {model}");
    let table = checked_features(&title, "sample", &check.statistics, &name);
    show![table.warn(&check.warnings), check.plot()]
}

const SCORES: [&str; 7] = [
    "elpd LOO",
    "SE",
    "p LOO",
    "elpd WAIC",
    "SE of WAIC elpd",
    "p WAIC",
    "largest Pareto k",
];

fn score_cells(s: &PredictiveScore) -> Vec<Cell> {
    let figures = [
        s.elpd_loo,
        s.loo_error,
        s.p_loo,
        s.elpd_waic,
        s.waic_error,
        s.p_waic,
    ]
    .map(Some);
    figures
        .into_iter()
        .chain([s.largest_pareto_k])
        .map(|x| x.map(|x| Cell::decimals(x, 2)).into())
        .collect()
}

fn scores(comparison: &ScoreComparison) -> Table {
    let mut table = Table::new(
        "Predictive accuracy",
        &[&["model", "difference", "SE of difference"][..], &SCORES].concat(),
    );
    for model in &comparison.models {
        table.push(
            [
                row![
                    &model.name,
                    Cell::decimals(model.difference, 2),
                    Cell::decimals(model.difference_error, 2)
                ],
                score_cells(&model.score),
            ]
            .concat(),
        );
        table = model.score.warnings.iter().fold(table, |table, warning| {
            table.caution(warning.remark().after(&format!("{}: ", model.name)))
        });
    }
    table.note(
        "A larger elpd is better. A difference within about two of its standard errors, or under \
         4, settles nothing.",
    )
}

fn sensitivity(found: &Sensitivity) -> Report {
    let line = |(weight, b): &(f64, crate::Bounds)| {
        [
            row![*weight],
            [b.estimate, b.lower, b.upper]
                .map(style(&found.quantity))
                .to_vec(),
        ]
        .concat()
    };
    let table = Table::new(
        &format!("Sensitivity of {} to the priors", found.quantity),
        &["weight of the priors", "mean", "2.5%", "97.5%"],
    );
    show![
        table
            .with_rows(found.results.iter().map(line))
            .warn(&found.warnings)
            .note(&prior_note(&found.priors)),
        found.plot()
    ]
}

shows_at_level! {
    Posterior: |one, level| posterior(one, Vec::new(), &one.warnings(), level);
    StressStrengthPosterior: paired;
    Draws: |one, level| draws_at(std::slice::from_ref(one), true, level);
}

shows! {
    [Draws]: |all| draws(all, true);
    Diagnostics: |found| Table::new("", &DIAGNOSTICS).row(diagnostic_cells(found));
    ExactPosterior: exact;
    LindleyEstimate: |one| lindley(std::slice::from_ref(one));
    [LindleyEstimate]: lindley;
    [(String, Prior)]: |all| Table::new("Priors", &["parameter", "prior"]).with_rows(all.iter().map(|(name, p)| row![name, p.to_string()]));
    PredictiveCheck: check;
    PredictiveScore: |score| Table::new("Predictive accuracy", &SCORES).row(score_cells(score)).warn(&score.warnings);
    ScoreComparison: scores;
    Sensitivity: sensitivity;
}
