//! Systems, and the pass/fail tests that are planned for their parts.

use super::shows;
use crate::{
    AssurancePlan, Cell, Charted, CutSet, Draws, PartImportance, Report, SystemPosterior, Table,
    row, show,
};

fn system(system: &SystemPosterior) -> Report {
    let line = |draws: &Draws, name: String| {
        let [low, high] = [0.025, 0.975].map(|p| draws.quantile(p).ok().map(Cell::probability));
        let bound = draws.lower_bound(0.95).ok().map(Cell::probability);
        row![
            name,
            Cell::probability(draws.mean()),
            Cell::rough(draws.sd()),
            low,
            high,
            bound
        ]
    };
    let whole = system.reliability();
    let columns = [
        "part",
        "mean reliability",
        "sd",
        "2.5%",
        "97.5%",
        "one-sided 95% bound",
    ];
    let mut table = Table::new(&crate::plots::title_of_system(system), &columns)
        .row(line(&whole, "system".into()))
        .with_rows(
            system
                .components()
                .iter()
                .map(|part| line(part, part.quantity().to_string())),
        )
        .warn(system.warnings())
        .note(&format!(
            "From {} draws. The components are taken to fail independently.",
            whole.values().len()
        ));
    for names in system.dependent_components() {
        let text = format!(
            "These come from one posterior, and keep their dependence in it: {}.",
            names.join(", ")
        );
        table = table.note(&text);
    }
    show![table, system.plot()]
}

fn importance(parts: &[PartImportance]) -> Table {
    let line = |part: &PartImportance| {
        row![
            &part.name,
            Cell::rough(part.birnbaum),
            Cell::rough(part.criticality)
        ]
    };
    Table::new("Importance of the parts", &["part", "Birnbaum", "criticality"]).with_rows(parts.iter().map(line)).note(
        "Birnbaum's importance is the gain in the system's reliability for a unit gain in the part's. The criticality is \
         the share of the system's failures that a perfect part would prevent.",
    )
}

fn cut_sets(sets: &[CutSet]) -> Table {
    let line = |set: &CutSet| {
        row![
            set.parts.join(", "),
            set.parts.len(),
            Cell::rough(set.probability)
        ]
    };
    Table::new(
        "Minimal cut sets",
        &["the system fails if these do", "parts", "probability"],
    )
    .with_rows(sets.iter().map(line))
}

fn assurance(plan: &AssurancePlan) -> Table {
    let columns = [
        "units",
        "failures allowed",
        "consumer's risk",
        "producer's risk",
        "chance of passing",
    ];
    let producer = plan.acceptable.map(|reliability| {
        format!(", and the producer's is P(R > {reliability}, given a failed test)")
    });
    Table::new("Assurance test", &columns)
        .row(row![
            plan.units,
            plan.allowed_failures,
            Cell::rough(plan.consumer_risk),
            plan.producer_risk.map(Cell::rough),
            Cell::probability(plan.chance_of_passing)
        ])
        .compact()
        .note(&format!(
            "The consumer's risk is P(R < {}, given a pass){}. Prior: {}.",
            plan.rejectable,
            producer.unwrap_or_default(),
            plan.prior
        ))
}

shows! {
    SystemPosterior: system;
    [PartImportance]: importance;
    [CutSet]: cut_sets;
    AssurancePlan: assurance;
    crate::AssuranceTest: crate::AssuranceTest::search;
}
