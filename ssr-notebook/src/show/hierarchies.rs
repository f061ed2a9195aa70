//! Partial pooling across groups.

use super::bayes::{draws, prior_note};
use super::shows;
use crate::{Cell, Draws, Hierarchy, PooledRates, Report, Table, row, show};

fn groups(hierarchy: &Hierarchy) -> Table {
    let figures = |draws: &Draws| {
        let [low, high] = [0.025, 0.975].map(|p| draws.quantile(p).ok().map(Cell::figure));
        row![Cell::figure(draws.median()), low, high]
    };
    let line = |group: &crate::Group| {
        let own = row![
            group.draws.quantity().to_string(),
            group.failures,
            group.alone.map(Cell::figure)
        ];
        [own, figures(&group.draws)].concat()
    };
    let columns = [
        "group",
        "failures",
        "estimate alone",
        "pooled median",
        "2.5%",
        "97.5%",
    ];
    Table::new(&format!("Each group's {}", hierarchy.varying()), &columns)
        .with_rows(hierarchy.groups().iter().map(line))
        .row(
            [
                row!["a new group", Cell::empty(), Cell::empty()],
                figures(&hierarchy.new_group()),
            ]
            .concat(),
        )
}

fn hierarchy(hierarchy: &Hierarchy) -> Report {
    let population = draws(hierarchy.population().parameters(), false)
        .titled(&format!("Posterior: {}", hierarchy.description()))
        .warn(&hierarchy.warnings())
        .note(&prior_note(hierarchy.priors()));
    show![population, groups(hierarchy)]
}

fn rates(rates: &PooledRates) -> Table {
    let line = |(name, failures, exposure): (&str, usize, f64)| {
        let rate = Some(failures as f64 / exposure).filter(|rate| rate.is_finite());
        row![name, failures, exposure, rate.map(Cell::rough)]
    };
    Table::new(
        "",
        &["group", "failures", "time at risk", "failures / time"],
    )
    .with_rows(rates.groups().into_iter().map(line))
}

shows! {
    Hierarchy: hierarchy;
    PooledRates: rates;
    crate::PooledLives: crate::PooledLives::model;
}
