//! Posteriors that need no sampler: conjugate updates and grids.

use super::bayes::draws;
use super::{shows, style};
use crate::{
    Cell, Counts, GridMarginal, GridPosterior, PassFail, Prior, Result, Table, Update, row,
};

fn prior(prior: &Prior) -> Table {
    let [low, median, high] = [0.025, 0.5, 0.975].map(|p| prior.quantile(p).ok().map(Cell::figure));
    Table::new("", &["prior", "2.5%", "median", "97.5%"])
        .row(row![prior.to_string(), low, median, high])
        .compact()
}

fn update(update: &Update) -> Result<Table> {
    let cell = style(&update.quantity());
    let tails = update.equal_tailed(0.95)?;
    // The cautious side is the low one for a reliability, and the high one for a failure rate.
    let (bound, level) = match update.quantity().is_probability() {
        true => ("95% lower bound", 0.05),
        false => ("95% upper bound", 0.95),
    };
    let columns = ["posterior", "mean", "sd", "median", "2.5%", "97.5%", bound];
    Ok(
        Table::new(&format!("Posterior of {}", update.quantity()), &columns)
            .row(row![
                update.posterior().to_string(),
                cell(update.mean()),
                Cell::rough(update.sd()),
                cell(update.quantile(0.5)?),
                cell(tails.lower),
                cell(tails.upper),
                cell(update.quantile(level)?)
            ])
            .warn(&tails.warnings)
            .note(&format!(
                "Prior: {}. Data: {}.",
                update.prior(),
                update.data()
            )),
    )
}

fn marginals(all: &[GridMarginal]) -> Table {
    let line = |marginal: &GridMarginal| {
        let [low, median, high] =
            [0.025, 0.5, 0.975].map(|p| marginal.quantile(p).ok().map(Cell::figure));
        row![
            marginal.name(),
            Cell::figure(marginal.mean()),
            Cell::rough(marginal.sd()),
            Cell::figure(marginal.mode()),
            median,
            low,
            high,
            marginal.values.len()
        ]
    };
    let columns = [
        "parameter",
        "mean",
        "sd",
        "mode",
        "median",
        "2.5%",
        "97.5%",
        "points",
    ];
    Table::new("Posterior on a grid", &columns).with_rows(all.iter().map(line))
}

fn grid(grid: &GridPosterior) -> Table {
    marginals(&grid.parameters()).warn(&grid.warnings())
}

shows! {
    Prior: prior;
    PassFail: |test| test.posterior(&Prior::beta(1.0, 1.0)).map(|update| format!("A test with {}.", update.data()));
    Counts: |test| test.posterior(&Prior::gamma(1.0, 1.0)).map(|update| format!("A record of {}.", update.data()));
    Update: update;
    GridMarginal: |one| marginals(std::slice::from_ref(one));
    [GridMarginal]: marginals;
    GridPosterior: grid;
    crate::Chains: |chains| {
        let first = chains.parameters()[0].chains();
        let accepted = super::bayes::acceptance(chains.acceptance_rate());
        draws(chains.parameters(), false)
            .titled("Posterior")
            .warn(&chains.warnings())
            .note(&format!("{} × {} draws: {}{accepted}.", first.len(), first[0].len(), chains.method()))
    };
}
