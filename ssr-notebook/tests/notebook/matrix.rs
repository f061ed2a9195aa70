//! Every kind of model through every method, table, chart and file. The result must be `docs/models.md`.

use super::charts::sound;
use super::*;

struct Kind {
    name: &'static str,
    model: Model,
    quantity: Quantity,
    /// Stated and proper, as the evidence needs.
    priors: Priors,
}

fn settings() -> Mcmc {
    Mcmc::new().chains(2).draws(150).burn_in(300)
}

fn kind(name: &'static str, model: Result<Model>, quantity: Quantity) -> Result<Kind> {
    let model = model?;
    let defaults = model.posterior(&Priors::new(), &settings())?.priors();
    let priors = defaults
        .iter()
        .fold(Priors::new(), |all, (name, prior)| all.set(name, *prior));
    Ok(Kind {
        name,
        model,
        quantity,
        priors,
    })
}

fn spools() -> Result<Specimens> {
    let lives = [
        sample![9, 11, 6, 7]?,
        sample![17, 14, 12, 8]?,
        sample![12, 15, 6, 9]?,
        sample![7, 6, 5, 3]?,
    ];
    let spools: Vec<(&str, &Sample)> = ["A", "B", "C", "D"].into_iter().zip(&lives).collect();
    Specimens::from_samples("spool", &spools)?.covariate("stress", &[40, 40, 20, 20].repeat(4))
}

fn regressions() -> Result<Vec<(&'static str, Regression, Quantity)>> {
    let lives = Regression::new(Weibull, &spools()?).log("stress");
    let b10 = Quantity::b10().at(&[("stress", 25)]);
    let ages = [0, 5, 10, 15];
    let trials =
        Outcomes::pass_fail(&[(19, 1), (17, 3), (12, 8), (9, 11)])?.covariate("age", &ages)?;
    let counts = Outcomes::counts(&[(2, 900.0), (7, 1200.0), (9, 1100.0), (14, 800.0)])?
        .covariate("age", &ages)?;
    Ok(vec![
        ("Regression", lives.clone(), b10.clone()),
        (
            "Covariate on the shape",
            lives.for_parameter("shape").log("stress"),
            b10.clone(),
        ),
        ("Batches", lives.batches("spool"), b10),
        (
            "Logistic",
            Regression::logistic(&trials).linear("age"),
            Quantity::reliability().at(&[("age", 8)]),
        ),
        (
            "Poisson",
            Regression::poisson(&counts).linear("age"),
            Quantity::failure_rate().at(&[("age", 8)]),
        ),
    ])
}

fn kinds() -> Result<Vec<Kind>> {
    let (x, y) = (
        sample![5, 6, 8, 9, 11, 12, 15, 19]?,
        sample![2, 3, 4, 4.5, 6, 7]?,
    );
    let strength = StressStrength::new().strength(Weibull, &x.censor(&Scheme::type_i(13.0))?);
    let own = OwnModel::new()
        .positive("rate", 1.0)
        .likelihood(&x.values(), |p, hours| p["rate"].ln() - p["rate"] * hours);
    let mean = Quantity::function("mean", |p| 1.0 / p["rate"]);
    let mut all = vec![
        kind(
            "One sample",
            OneSample::new(Weibull, &x).model(),
            Quantity::b10(),
        )?,
        kind(
            "Two samples",
            strength.stress(LogNormal, &y).model(),
            Quantity::reliability(),
        )?,
        kind(
            "Known stress",
            strength.fixed_stress(4.0).model(),
            Quantity::reliability(),
        )?,
    ];
    let other = sample![4, 3.5, 7, 5, 9.5, 7.5, 14, 11]?;
    let lives = [
        1.0, 1.5, 2.0, 2.2, 3.0, 3.3, 9.0, 10.0, 10.5, 11.0, 12.0, 13.0,
    ];
    let modes = [
        Sample::right_censored(&lives[..6], &lives[6..])?,
        Sample::right_censored(&lives[6..], &lives[..6])?,
    ];
    let stopped = Sample::counted(&lives.map(|life| (life, 1))[..6], &[(9.0, 14)])?;
    let ranked = Sample::ranked_sets(&[
        (3.0, 1, 2),
        (7.0, 2, 2),
        (5.0, 1, 2),
        (6.0, 2, 2),
        (4.0, 1, 2),
        (9.0, 2, 2),
    ])?;
    all.extend([
        kind(
            "Pairs",
            StressStrength::new()
                .strength(Rayleigh, &x)
                .stress(Rayleigh, &other)
                .paired(Copula::Frank)
                .model(),
            Quantity::reliability(),
        )?,
        kind(
            "Records and ranked sets",
            StressStrength::new()
                .strength(Weibull, &ranked)
                .stress(Rayleigh, &Sample::lower_records(&[4.0, 2.0, 1.5])?)
                .model(),
            Quantity::reliability(),
        )?,
        kind(
            "Generated family",
            OneSample::new(Rayleigh.exponentiated(), &x).model(),
            Quantity::b10(),
        )?,
        kind(
            "Formula family",
            OneSample::new(
                FormulaFamily::survival("own", "exp(-(x / scale)^shape)")?,
                &x,
            )
            .model(),
            Quantity::formula("P(life > 4 and life < 15)")?,
        )?,
        kind(
            "Design",
            Design::new("strength > factor * load")?
                .measured("strength", Weibull, &x)
                .measured("load", LogNormal, &y)
                .known("factor", "Uniform(0.8, 1.2)")
                .model(),
            Quantity::reliability(),
        )?,
        kind(
            "Mixture",
            OneSample::new(LogNormal.mixed_with(LogNormal), &Sample::complete(&lives)?).model(),
            Quantity::b10(),
        )?,
        kind(
            "Named modes",
            CompetingModes::new(Rayleigh, &modes).model(),
            Quantity::b10(),
        )?,
        kind(
            "Limited failure",
            OneSample::new(Rayleigh.limited(), &stopped).model(),
            Quantity::survival(5.0),
        )?,
    ]);
    for (name, regression, quantity) in regressions()? {
        all.push(kind(name, regression.model(), quantity)?);
    }
    let simulated = own.simulator(|p, _, random| Ok(random.exponential() / p["rate"]));
    all.extend([
        kind(
            "Pooled rates",
            datasets::pumps().model(),
            Quantity::failure_rate(),
        )?,
        kind("Your own", own.model(), mean.clone())?,
        kind("Your own, with a simulator", simulated.model(), mean)?,
    ]);
    Ok(all)
}

#[track_caller]
pub fn shown(result: &dyn Show) {
    let report = result.report();
    assert!(!report.to_string().contains("NaN"), "{report}");
    assert!(
        report.tables().iter().any(|table| !table.rows().is_empty()),
        "{report}"
    );
}

pub fn displayed<T: Show + Charted>(result: T) -> Result<()> {
    shown(&result);
    sound(result.plot());
    Ok(())
}

pub fn saved<T: Saved + PartialEq>(result: T) -> Result<()> {
    assert!(T::from_json(&result.to_json()?)? == result);
    Ok(())
}

impl Kind {
    fn posterior(&self) -> Result<Posterior> {
        self.model.posterior(&self.priors, &settings())
    }

    fn interval(&self, method: Interval) -> Result<()> {
        let found = self.model.fit()?.interval_of(&self.quantity, method, 0.9)?;
        assert!(
            found.lower < found.estimate && found.estimate < found.upper,
            "{found:?}"
        );
        Ok(())
    }
}

type Use = (&'static str, fn(&Kind) -> Result<()>);

const USES: [Use; 17] = [
    ("Fit, with its table and chart", |kind| {
        displayed(kind.model.fit()?)
    }),
    ("Wald interval", |kind| kind.interval(Interval::Auto)),
    ("Profile interval", |kind| kind.interval(Interval::Profile)),
    ("Calibrated interval", |kind| {
        kind.interval(Interval::Calibrated)
    }),
    ("Bootstrap", |kind| {
        let refits = kind.model.fit()?.bootstrap(&Bootstrap::new(60))?;
        sound(refits.plot_of(&kind.quantity)?);
        displayed(refits)
    }),
    ("Goodness of fit", |kind| {
        shown(
            &kind
                .model
                .fit()?
                .bootstrap_goodness_of_fit(&Bootstrap::new(30))?,
        );
        Ok(())
    }),
    ("Curves with bands", |kind| {
        displayed(kind.model.fit()?.band(Curve::Survival, 0.9)?)
    }),
    ("Posterior, with its table and charts", |kind| {
        let posterior = kind.posterior()?;
        [
            posterior.plot_of(&kind.quantity)?,
            posterior.plot_trace(),
            posterior.plot_pairs(),
        ]
        .into_iter()
        .for_each(sound);
        displayed(posterior)
    }),
    ("Lindley's approximation", |kind| {
        shown(&kind.model.fit()?.lindley_of(&kind.quantity, &kind.priors)?);
        Ok(())
    }),
    ("Prediction of a unit", |kind| {
        displayed(kind.posterior()?.predict()?)
    }),
    ("Predictive check", |kind| {
        displayed(kind.posterior()?.predictive_check(1)?)
    }),
    ("LOO and WAIC", |kind| {
        shown(&kind.posterior()?.predictive_score()?);
        Ok(())
    }),
    ("Evidence", |kind| {
        let evidence = kind.posterior()?.evidence()?;
        assert!(evidence.error < 0.05, "{evidence:?}");
        saved(evidence)
    }),
    ("Sensitivity", |kind| {
        displayed(kind.posterior()?.sensitivity_of(&kind.quantity)?)
    }),
    ("Simulation study", |kind| {
        let fit = kind.model.fit()?;
        displayed(
            Study::new()
                .repeating(&fit)
                .quantity(kind.quantity.clone())
                .replicates(20)
                .run_quietly()?,
        )
    }),
    ("Save and load a fit", |kind| saved(kind.model.fit()?)),
    ("Save and load a posterior", |kind| saved(kind.posterior()?)),
];

#[test]
fn every_model_gets_every_method_or_the_reason_why_not() -> Result<()> {
    let kinds = kinds()?;
    let names: Vec<&str> = kinds.iter().map(|kind| kind.name).collect();
    let mut page = format!(
        "| | {} |\n|---|{}\n",
        names.join(" | "),
        "---|".repeat(names.len())
    );
    let mut reasons: Vec<String> = Vec::new();
    for (name, method) in USES {
        page += &format!("| {name} |");
        for kind in &kinds {
            println!("{name}: {}", kind.name);
            let Err(error) = method(kind) else {
                page += " ✓ |";
                continue;
            };
            assert!(
                matches!(error.kind(), ErrorKind::NotApplicable | ErrorKind::File),
                "{error}"
            );
            if !reasons.contains(&error.to_string()) {
                reasons.push(error.to_string());
            }
            page += &format!(
                " {} |",
                1 + reasons
                    .iter()
                    .position(|own| *own == error.to_string())
                    .unwrap()
            );
        }
        page += "\n";
    }
    page += "\nA number stands for the error that the call gives:\n\n";
    page.extend(
        reasons
            .iter()
            .zip(1..)
            .map(|(reason, number)| format!("{number}. {reason}.\n")),
    );
    assert!(
        include_str!("../../../docs/models.md").contains(&page),
        "docs/models.md should hold:\n{page}"
    );
    Ok(())
}

#[test]
fn each_regression_and_hierarchy_has_its_own_tables_charts_and_files() -> Result<()> {
    for (name, regression, _) in regressions()? {
        println!("{name}");
        let fit = regression.fit()?;
        let there = fit
            .at(&[("stress", 25)])
            .or_else(|_| fit.at(&[("age", 8)]))?;
        let has_bound = there
            .table()
            .notes()
            .iter()
            .any(|note| note.starts_with("With 95% confidence"));
        assert!(has_bound);
        assert_eq!(
            there.table().to_string().contains("has not been measured"),
            !["Regression", "Batches"].contains(&name)
        );
        displayed(there)?;
        shown(&regression);
        shown(&fit.coefficients()?);
        sound(fit.plot_residuals()?);
        saved(fit.clone())?;
        displayed(fit)?;
        let posterior = regression.posterior(&Priors::new(), &settings())?;
        saved(posterior.clone())?;
        displayed(posterior)?;
        displayed(regression.prior_check(&Priors::new(), 1)?)?;
    }
    let batches = Regression::new(Gamma, &spools()?)
        .log("stress")
        .batches("spool");
    displayed(batches.fit()?.at(&[("stress", "30"), ("spool", "B")])?)?;
    for pooled in [
        batches.posterior(&Priors::new(), &settings())?.batches()?,
        datasets::pumps().posterior(&Priors::new(), &settings())?,
    ] {
        shown(&pooled.predictive_score()?);
        displayed(pooled.predictive_check(1)?)?;
        saved(pooled.clone())?;
        displayed(pooled)?;
    }
    Ok(())
}
