//! Bootstraps, tests and rankings.

use super::{data_note, ends, main_quantities, near_one, shows, shows_at_level, style};
use crate::{
    BatchTest, BootstrapFit, BootstrapInterval, Bounds, Cell, Charted, FamilyBound,
    FamilyComparison, FamilySensitivity, Fit, GoodnessOfFit, Interval, KolmogorovSmirnov,
    LikelihoodRatio, MannWhitney, Quantity, Ranking, Report, Table, row, show,
};

fn bootstrap(refits: &BootstrapFit, level: f64) -> Table {
    let [lower, upper] = ends(level, "");
    let bound = format!("one-sided {} bound", crate::number::percent(level));
    let model = refits.fit().model();
    let columns = [
        "quantity",
        "method",
        "estimate",
        "bootstrap SE",
        &lower,
        &upper,
        &bound,
    ];
    let (mut table, mut quantities) = (
        Table::new(&format!("Parametric bootstrap: {model}"), &columns),
        main_quantities(model),
    );
    if refits
        .fit()
        .estimate(&Quantity::reliability())
        .is_ok_and(|r| r > 0.999)
    {
        quantities.push(Quantity::failure_probability());
    }
    for quantity in quantities {
        let (cell, error) = (
            style(&quantity),
            refits.standard_error_of(&quantity).ok().map(Cell::rough),
        );
        for method in [
            BootstrapInterval::Percentile,
            BootstrapInterval::Studentized,
            BootstrapInterval::Bca,
        ] {
            table = match refits.interval_of(&quantity, method, level) {
                Ok(b) => {
                    let bound = refits
                        .lower_bound_of(&quantity, method, level)
                        .ok()
                        .map(cell);
                    table
                        .row(row![
                            quantity.to_string(),
                            &b.method,
                            cell(b.estimate),
                            error.clone(),
                            cell(b.lower),
                            cell(b.upper),
                            bound
                        ])
                        .warn(&b.warnings)
                }
                Err(error) => table.caution(
                    error
                        .remark()
                        .after(&format!("No {} interval: ", method.label())),
                ),
            };
        }
    }
    super::bounds::with_coverage(table, model.coverage(level))
        .warn(&refits.warnings())
        .note(&format!(
            "{} replicates, {} failed. {}",
            refits.replicates(),
            refits.failures().count(),
            data_note(model)
        ))
}

fn goodness(all: &[GoodnessOfFit]) -> Table {
    let columns = [
        "sample",
        "family",
        "test",
        "statistic",
        "textbook p",
        "textbook p, exact",
        "bootstrap p",
        "verdict",
    ];
    let mut table = Table::new("Goodness of fit", &columns);
    for found in all {
        for (name, test) in [
            ("Kolmogorov-Smirnov", found.kolmogorov_smirnov),
            ("Anderson-Darling", found.anderson_darling),
            ("Cramér-von Mises", found.cramer_von_mises),
        ] {
            let [asymptotic, exact, bootstrap] =
                [test.textbook_p, test.textbook_exact_p, test.bootstrap_p]
                    .map(|p| p.map(Cell::probability));
            table.push(row![
                found.sample.name(),
                found.distribution.family().label(),
                name,
                Cell::decimals(test.statistic, 4),
                asymptotic,
                exact,
                bootstrap,
                found
                    .is_rejected
                    .filter(|_| name == "Anderson-Darling")
                    .map(|is_rejected| if is_rejected {
                        "rejected"
                    } else {
                        "not rejected"
                    })
            ]);
        }
    }
    let note = match all
        .iter()
        .any(|found| found.anderson_darling.bootstrap_p.is_some())
    {
        true => {
            "Go by the bootstrap p-values, which allow for estimation and censoring. Textbook ones \
             take the parameters as known, and are far too large after a fit."
        }
        false => {
            "Textbook p-values need a complete sample and take the parameters as known, so after a \
             fit they are far too large."
        }
    };
    let is_unchecked = |found: &GoodnessOfFit| {
        found.anderson_darling.bootstrap_p.is_none() && found.warnings.is_empty()
    };
    let advice = all
        .iter()
        .all(is_unchecked)
        .then_some(crate::Advice::CheckFamily);
    table
        .compact()
        .warn(all.iter().flat_map(|found| &found.warnings))
        .remark(crate::Remark::new(note, Vec::from_iter(advice)))
}

fn likelihood_ratio(test: &LikelihoodRatio) -> Table {
    let line = |name: &str, fit: &Fit| {
        row![
            name,
            fit.model().to_string(),
            fit.parameters().len(),
            Cell::decimals(fit.log_likelihood(), 4)
        ]
    };
    let verdict = row![
        Cell::figure(test.statistic),
        test.degrees_of_freedom,
        Cell::probability(test.p_value)
    ];
    Table::new(
        "Likelihood-ratio test",
        &[
            "hypothesis",
            "model",
            "parameters",
            "log-likelihood",
            "statistic",
            "df",
            "p-value",
        ],
    )
    .row(line("null", &test.restricted))
    .row([line("alternative", &test.full), verdict].concat())
    .warn(&test.warnings)
}

fn fit_warnings(table: Table, ranking: &Ranking) -> Table {
    // A ranking is expected to hold families that do not fit, so only the best one is tested.
    let best = ranking.ranked.iter().take(1).map(|r| (r, r.fit.warnings()));
    let rest = ranking
        .ranked
        .iter()
        .skip(1)
        .map(|r| (r, r.fit.early_warnings()));
    let warnings_by_model = best
        .chain(rest)
        .flat_map(|(r, warnings)| warnings.iter().map(move |warning| (r.fit.model(), warning)));
    let named = |(model, warning): (&crate::Model, &crate::Warning)| match warning.kind {
        crate::WarningKind::Extrapolation => warning.remark(),
        _ => warning.remark().after(&format!("{model}: ")),
    };
    warnings_by_model
        .map(named)
        .fold(table, Table::caution)
        .warn(&ranking.warnings())
}

fn ranking(ranking: &Ranking) -> Table {
    let line = |ranked: &crate::Ranked| {
        let (fit, two) = (&ranked.fit, |x| Cell::decimals(x, 2));
        let distance = fit
            .goodness_of_fit()
            .iter()
            .map(|found| found.kolmogorov_smirnov.statistic)
            .fold(0.0, f64::max);
        let figures = row![
            Cell::decimals(fit.log_likelihood(), 4),
            two(fit.aic()),
            fit.aicc().map(two),
            two(fit.bic())
        ];
        [
            row![fit.model().to_string(), fit.parameters().len()],
            figures,
            row![
                Cell::decimals(ranked.weight, 3),
                Cell::decimals(distance, 4)
            ],
        ]
        .concat()
    };
    let columns = [
        "family",
        "parameters",
        "log-likelihood",
        "AIC",
        "AICc",
        "BIC",
        "weight",
        "K-S",
    ];
    let table = Table::new("Families by AIC", &columns).with_rows(ranking.ranked.iter().map(line));
    ranking
        .ranked
        .first()
        .into_iter()
        .fold(fit_warnings(table, ranking), |table, best| {
            table.note(&data_note(best.fit.model()))
        })
}

fn family_comparison(comparison: &FamilyComparison) -> Report {
    let mut table = Table::new(
        "R under each family",
        &[
            "model",
            "R",
            "95% lower",
            "95% upper",
            "1 - R",
            "AIC",
            "weight",
        ],
    );
    let ends = |b: crate::Bounds| {
        [b.estimate, b.lower, b.upper]
            .map(Cell::probability)
            .to_vec()
    };
    for crate::Ranked { fit, weight, .. } in &comparison.ranking.ranked {
        if let Ok(b) = fit.interval_of(&Quantity::failure_probability(), Interval::Logit, 0.95) {
            let r = [b.estimate, b.upper, b.lower]
                .map(Cell::complement_of)
                .to_vec();
            table.push(
                [
                    row![fit.model().to_string()],
                    r,
                    row![
                        Cell::probability(b.estimate),
                        Cell::decimals(fit.aic(), 2),
                        Cell::decimals(*weight, 3)
                    ],
                ]
                .concat(),
            );
        }
    }
    let free = comparison
        .mann_whitney
        .as_ref()
        .map(|found| ("Mann-Whitney, DeLong", found.interval(0.95)));
    for (name, bounds) in [("model average", comparison.averaged(0.95))]
        .into_iter()
        .chain(free)
    {
        table = match bounds {
            Ok(b) => table.warn(&b.warnings).row(
                [
                    row![name],
                    ends(b.clone()),
                    row![Cell::complement_of(b.estimate)],
                ]
                .concat(),
            ),
            Err(error) => table.caution(error.remark()),
        };
    }
    let average = match comparison.per_sample.is_empty() {
        true => "",
        false => " The average is over every pair of families, each weighed by its own sample.",
    };
    let model = comparison
        .ranking
        .ranked
        .first()
        .map(|best| best.fit.model());
    let note = match model {
        _ if comparison.mann_whitney.is_some() => "",
        Some(model) if model.copula().is_some() => {
            " There is no Mann-Whitney estimate, since that takes the strength and the stress to \
             be independent."
        }
        Some(model) if model.samples().len() < 2 => "",
        _ => " The Mann-Whitney estimate needs complete samples of two or more.",
    };
    show![
        fit_warnings(table, &comparison.ranking).note(&format!(
            "Each model's interval is the logit one.{average}{note}"
        )),
        comparison.plot()
    ]
}

fn mann_whitney(found: &MannWhitney) -> crate::Result<Table> {
    let (b, cell) = (found.interval(0.95)?, Cell::probability);
    let table = Table::new(
        "Mann-Whitney estimate, with DeLong's interval",
        &[
            "R",
            "standard error",
            "95% lower",
            "95% upper",
            "one-sided 95% bound",
        ],
    )
    .row(row![
        cell(b.estimate),
        Cell::rough(found.variance.sqrt()),
        cell(b.lower),
        cell(b.upper),
        cell(found.lower_bound(0.95)?)
    ]);
    let table = match (found.brunner_munzel(0.95), found.p_value()) {
        (Ok(wider), Ok(p)) => table.note(&format!(
            "In small samples prefer the Brunner-Munzel interval, {} to {}. Its p-value for R = ½ \
             is {}.",
            cell(wider.lower),
            cell(wider.upper),
            cell(p)
        )),
        _ => table,
    };
    Ok(near_one(&b.quantity, b.estimate)
        .filter(|_| b.estimate < 1.0)
        .into_iter()
        .fold(table.warn(&b.warnings), Table::remark))
}

fn family_sensitivity(found: &FamilySensitivity) -> Report {
    let quantity = &found.averaged.quantity;
    let (cell, side) = (
        style(quantity),
        if quantity.is_risk() { "upper" } else { "lower" },
    );
    let figures = |bounds: &Bounds| {
        row![
            cell(bounds.estimate),
            cell(if quantity.is_risk() {
                bounds.upper
            } else {
                bounds.lower
            }),
            &bounds.method
        ]
    };
    let line = |family: &FamilyBound| {
        [
            row![
                family.fit.model().to_string(),
                Cell::decimals(family.weight, 3)
            ],
            figures(&family.bound),
        ]
        .concat()
    };
    let bound = format!(
        "{side} {} bound",
        crate::number::percent(found.averaged.level)
    );
    let table = Table::new(
        &format!("{quantity} under each family that the data allow"),
        &["model", "weight", "estimate", &bound, "method"],
    )
    .with_rows(found.families.iter().map(line))
    .row(
        [
            row!["model average", Cell::empty()],
            figures(&found.averaged),
        ]
        .concat(),
    )
    .warn(&found.warnings)
    .note(&found.verdict())
    .note(
        "A row's bound holds only if its family does. A family is allowed if its AIC is within 6 \
         of the best.",
    );
    show![table, found.plot()]
}

fn kolmogorov_smirnov(test: &KolmogorovSmirnov) -> Table {
    let method = if test.is_exact {
        "exact"
    } else {
        "that for large samples"
    };
    let ties = if test.has_ties {
        " Some values are tied, which makes it a little too large."
    } else {
        ""
    };
    Table::new(
        "Two-sample Kolmogorov-Smirnov test",
        &["D", "reached at", "p-value"],
    )
    .row(row![
        Cell::decimals(test.statistic, 4),
        test.at,
        Cell::probability(test.p_value)
    ])
    .note(&format!("The p-value is two-sided, and is {method}.{ties}"))
}

fn batch_test(test: &BatchTest) -> Table {
    let verdict = if test.differ {
        "The batches differ, so they should not be pooled."
    } else {
        "The test does not show that the batches differ."
    };
    Table::new(
        "Analysis of variance of the batches",
        &[
            "batches",
            "values",
            "mean square between",
            "within",
            "F",
            "p-value",
        ],
    )
    .row(row![
        test.batches,
        test.values,
        Cell::figure(test.between),
        Cell::figure(test.within),
        Cell::figure(test.between / test.within),
        Cell::probability(test.p_value)
    ])
    .note(verdict)
}

shows! {
    FamilySensitivity: family_sensitivity;
    BatchTest: batch_test;
    KolmogorovSmirnov: kolmogorov_smirnov;
    crate::DesignBounds: |found| vec![found.interval.clone(), found.one_sided.clone()];

    GoodnessOfFit: |one| goodness(std::slice::from_ref(one));
    [GoodnessOfFit]: goodness;
    LikelihoodRatio: likelihood_ratio;
    Ranking: ranking;
    FamilyComparison: family_comparison;
    MannWhitney: mann_whitney;
}

shows_at_level! {
    BootstrapFit: bootstrap;
}
