//! Saved results. The files under `../saved/` stand for what users have stored: never regenerate them.

use super::*;
use serde_json::Value;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

fn returns<T: Saved + PartialEq + Show>(result: T) -> Result<()> {
    let file = tempfile::NamedTempFile::new().unwrap();
    result.save(&file)?;
    let loaded = T::load(&file)?;
    assert!(loaded == result);
    assert_eq!(loaded.report().to_string(), result.report().to_string());
    Ok(())
}

#[test]
fn every_kind_of_result_comes_back_unchanged() -> Result<()> {
    let (model, settings) = (carbon(), Mcmc::new().draws(50).threads(1));
    let boundary = OneSample::new(Glfr, &datasets::bank_waiting_times().sample("A")?);
    returns(boundary.fit()?)?;
    returns(
        boundary
            .fix("shape", 1.0)
            .posterior(&Priors::new(), &settings)?,
    )?;
    returns(model.fit()?)?;
    returns(model.fit()?.bootstrap(&Bootstrap::new(50))?)?;
    returns(model.posterior(&Priors::gamma(1e-4, 1e-4), &settings)?)?;
    returns(small_study().run()?)
}

/// Whether everything in `old` is in `new`, which may have more fields.
fn is_kept(old: &Value, new: &Value) -> bool {
    match (old, new) {
        (Value::Object(old), _) => old
            .iter()
            .all(|(key, own)| new.get(key).is_some_and(|kept| is_kept(own, kept))),
        (Value::Array(old), Value::Array(new)) => {
            old.len() == new.len() && old.iter().zip(new).all(|(a, b)| is_kept(a, b))
        }
        _ => old == new,
    }
}

fn whole<T: Saved + Show>(json: &str) -> Result<T> {
    let loaded = T::from_json(json)?;
    let [old, new] =
        [json, &loaded.to_json()?].map(|text| serde_json::from_str::<Value>(text).unwrap());
    assert!(is_kept(&old["result"], &new["result"]), "{}", T::KIND);
    assert!(!loaded.table().rows().is_empty());
    Ok(loaded)
}

/// The result comes back unchanged, and the file of its kind that format 2 wrote opens whole.
fn kept<T: Saved + PartialEq + Show>(result: T) -> Result<()> {
    released::<T>(T::KIND)?;
    returns(result)
}

#[test]
fn format_version_2_opens_whole() -> Result<()> {
    let settings = Mcmc::new().chains(2).draws(20);
    let rows = [
        Record::left_censored(1.0),
        Record::between(1.0, 2.0).times(3),
        Record::exact(2.5).entered_at(0.5),
        Record::right_censored(3.0),
    ];
    let x = Sample::from_records(&rows)?;
    let load = Gumbel.with(&[("location", 0.5), ("scale", 0.1)])?;
    let model = StressStrength::new()
        .strength(LogLogistic, &x)
        .known_stress(&load);
    kept(model.fit()?)?;
    kept(model.fit()?.bootstrap(&Bootstrap::new(20))?)?;
    kept(model.posterior(&Priors::new(), &settings)?)?;
    kept(
        OneSample::new(Weibull.shifted(), &sample![11, 12, 14, 15, 19, 26]?)
            .by_spacings()
            .fit()?,
    )?;
    let posterior =
        OneSample::new(Exponential, &x).posterior(&Priors::gamma(1.0, 1.0), &settings)?;
    kept(posterior.evidence()?)?;
    kept(posterior.predict()?)?;
    kept(posterior.predict()?.failures_among(&[(1.0, 3)], 1.0, 1)?)?;
    let rival = OneSample::new(Rayleigh, &x).posterior(&Priors::gamma(1.0, 1.0), &settings)?;
    kept(model_probabilities(&[&posterior, &rival])?)?;
    let small = posterior
        .parameter("rate")?
        .map("survival", |rate| (-rate).exp())?;
    kept(
        System::new()
            .add("seal", &small)
            .add("pipe", 0.9)
            .series(1)?,
    )?;
    kept(posterior)?;
    kept(PassFail::new(9, 1).posterior(&Prior::beta(1.0, 1.0))?)?;
    let grid = Grid::new("p", 0.0, 1.0, 10).posterior(|_| 1.0, f64::ln)?;
    kept(grid.draws(20, 1)?)?;
    kept(grid)?;
    let regression =
        Regression::new(Weibull, &datasets::motor_insulation().specimens()?).arrhenius("temp");
    kept(regression.fit()?)?;
    kept(regression.posterior(&Priors::new(), &settings)?)?;
    kept(datasets::pumps().posterior(&Priors::new(), &settings)?)?;
    kept(small_study().run()?)
}

/// The file `name` of format 2.
fn released<T: Saved + Show>(name: &str) -> Result<T> {
    let path = format!("{}/tests/saved/2/{name}.json", env!("CARGO_MANIFEST_DIR"));
    whole(&std::fs::read_to_string(path).unwrap())
}

/// The expected figures are those that the release which wrote the files gave for them.
#[test]
fn every_kind_of_model_in_format_2_gives_the_answers_that_it_gave() -> Result<()> {
    let close =
        |found: f64, expected: f64| assert!((found / expected - 1.0).abs() < 1e-6, "{found}");
    let setting = [("length", "15"), ("maker", "B"), ("humidity", "50")];
    let tied: RegressionFit = released("regression_fit.tied")?;
    let b10 = tied
        .at(&setting)?
        .interval_of(&Quantity::b10(), Interval::Profile, 0.9)?;
    close(b10.estimate, 2.78880043769);
    close(b10.lower, 2.04426626082);
    let motors: RegressionFit = released("regression_fit")?;
    let b10 = motors
        .at(&[("temp", 130)])?
        .interval_of(&Quantity::b10(), Interval::Log, 0.9)?;
    close(b10.lower, 15199.3900535);
    let by_maker: RegressionPosterior = released("regression_posterior.category")?;
    close(by_maker.at(&setting[..2])?.life(0.1)?.mean(), 2.90682337373);
    let lives: Hierarchy = released("hierarchy.lives")?;
    assert!(lives.predict()?.interval(0.9)?.contains(11.0));
    close(released::<Update>("update.counts")?.mean(), 0.002);
    released::<Chains>("chains.own")?;
    released::<StressStrengthFit>("stress_strength_fit.shared")?;
    released::<StressStrengthFit>("stress_strength_fit.fixed")?;
    released::<StressStrengthPosterior>("stress_strength_posterior.shared")?;
    released::<StudyResults>("study.known_stress")?;
    Ok(())
}

#[test]
fn the_written_models_of_format_4_open_whole() -> Result<()> {
    let text = |name: &str| {
        let path = format!("{}/tests/saved/4/{name}.json", env!("CARGO_MANIFEST_DIR"));
        std::fs::read_to_string(path).unwrap()
    };
    assert_eq!(
        whole::<BayesModel>(&text("bayes_model"))?.name(),
        "two lots"
    );
    whole::<ModelPosterior>(&text("model_posterior"))?.derive_from("mean(rate)")?;
    assert!((whole::<Fit>(&text("written_fit"))?.parameter("rate")? - 0.5).abs() < 1e-6);
    Ok(())
}

#[test]
fn format_version_3_opens_whole() -> Result<()> {
    fn opened<T: Saved + Show>(name: &str) -> Result<T> {
        whole(
            &std::fs::read_to_string(format!(
                "{}/tests/saved/3/{name}.json",
                env!("CARGO_MANIFEST_DIR")
            ))
            .unwrap(),
        )
    }
    for kind in ["batches", "shape", "logistic"] {
        opened::<RegressionFit>(&format!("regression_fit.{kind}"))?;
    }
    opened::<RegressionPosterior>("regression_posterior.batches")?;
    opened::<Hierarchy>("hierarchy")?.predictive_check(1)?;
    // A model that is rebuilt from its file has the maximum that the file holds.
    let refits = |fit: &Fit| {
        Ok::<_, Error>((fit.model().fit()?.log_likelihood() - fit.log_likelihood()).abs() < 1e-7)
    };
    for kind in ["paired", "selected"] {
        assert!(refits(
            opened::<StressStrengthFit>(&format!("stress_strength_fit.{kind}"))?.as_ref()
        )?);
    }
    for kind in ["groups", "modes", "limited"] {
        assert!(refits(&opened(&format!("fit.{kind}"))?)?);
    }
    Ok(())
}

#[test]
fn format_version_4_keeps_advice_and_units() -> Result<()> {
    let fit: StressStrengthFit = whole(include_str!("../saved/4/stress_strength_fit.json"))?;
    assert_eq!(fit.warnings()[0].advice(), [Advice::CompareFamilies]);
    assert_eq!(fit.answer(&Quantity::b10(), 0.95)?.unit(), Some("MPa"));
    Ok(())
}

#[test]
fn format_version_1_opens_whole() -> Result<()> {
    let fit: StressStrengthFit = whole(include_str!("../saved/1/stress_strength_fit.json"))?;
    assert!((fit.interval(Interval::Logit, 0.95)?.lower - 0.646640).abs() < 1e-6);
    whole::<Fit>(include_str!("../saved/1/fit.json"))?;
    whole::<BootstrapFit>(include_str!("../saved/1/bootstrap.json"))?;
    whole::<Posterior>(include_str!("../saved/1/posterior.json"))?;
    whole::<StressStrengthPosterior>(include_str!("../saved/1/stress_strength_posterior.json"))?;
    whole::<StudyResults>(include_str!("../saved/1/study.json"))?;
    Ok(())
}

#[test]
fn a_wrong_or_damaged_file_is_explained() -> Result<()> {
    let json = carbon().fit()?.to_json()?;
    refused(Posterior::from_json(&json), &["StressStrengthFit::load"]);
    refused(
        StressStrengthFit::from_json(&json[..json.len() / 2]),
        &["not a whole result"],
    );
    for (from, to, words) in [
        ("\"format_version\":4", "\"format_version\":9", "upgrade"),
        ("\"estimates\":[", "\"estimates\":[1,", "do not match"),
        ("gied", "mine", "with_families"),
    ] {
        refused(
            StressStrengthFit::from_json(&json.replace(from, to)),
            &[words],
        );
    }
    Ok(())
}

#[test]
fn a_saved_study_resumes_where_it_stopped() -> Result<()> {
    let (folder, calls) = (tempfile::tempdir().unwrap(), Arc::new(AtomicUsize::new(0)));
    let (path, counter) = (folder.path().join("study.json"), calls.clone());
    let study = small_study().method(Method::custom("counted", move |_| {
        counter.fetch_add(1, Ordering::Relaxed);
        Ok(Estimate::point(0.5))
    }));
    study.only_cells(0..2).run_saving(&path)?;
    let resumed = study.run_saving(&path)?;
    assert_eq!(calls.load(Ordering::Relaxed), 3 * 40);
    assert_eq!(resumed, study.run()?);
    refused(study.seed(9).run_saving(&path), &["different study"]);
    assert_eq!(StudyResults::load(&path)?, resumed);
    Ok(())
}

/// Every way to damage one place in a result: an array loses its last element, or a small whole number grows.
fn damaged_copies(value: &Value) -> Vec<Value> {
    let with = |key: &dyn Fn(&mut Value) -> &mut Value, part: Value| {
        let mut copy = value.clone();
        *key(&mut copy) = part;
        copy
    };
    match value {
        Value::Object(fields) => {
            let of_field = |(name, field): (&String, &Value)| {
                damaged_copies(field)
                    .into_iter()
                    .map(|part| with(&|copy| &mut copy[name], part))
                    .collect::<Vec<_>>()
            };
            fields.iter().flat_map(of_field).collect()
        }
        Value::Array(items) if !items.is_empty() => {
            let within = damaged_copies(&items[0])
                .into_iter()
                .map(|part| with(&|copy| &mut copy[0], part));
            within
                .chain([Value::from(&items[..items.len() - 1])])
                .collect()
        }
        Value::Number(number) if number.is_u64() => {
            vec![Value::from(number.as_u64().unwrap().saturating_add(7))]
        }
        _ => Vec::new(),
    }
}

#[test]
fn a_damaged_result_is_refused_or_shown_but_never_panics() {
    fn panics<T: Saved + Show>(name: &str) -> Vec<String> {
        let text = std::fs::read_to_string(format!(
            "{}/tests/saved/{name}.json",
            env!("CARGO_MANIFEST_DIR")
        ))
        .unwrap();
        let copies = damaged_copies(&serde_json::from_str(&text).unwrap());
        assert!(copies.len() > 3);
        let shows = |copy: &Value| {
            std::panic::catch_unwind(|| drop(T::from_json(&copy.to_string()).report())).is_ok()
        };
        copies
            .iter()
            .enumerate()
            .filter(|(_, copy)| !shows(copy))
            .map(|(number, _)| format!("{name}, copy {number}"))
            .collect()
    }
    let found = [
        panics::<Fit>("1/fit"),
        panics::<Fit>("3/fit.modes"),
        panics::<StressStrengthFit>("2/stress_strength_fit.shared"),
        panics::<RegressionFit>("2/regression_fit"),
        panics::<RegressionFit>("3/regression_fit.batches"),
        panics::<RegressionFit>("3/regression_fit.logistic"),
        panics::<BootstrapFit>("1/bootstrap"),
        panics::<StressStrengthPosterior>("1/stress_strength_posterior"),
        panics::<RegressionPosterior>("3/regression_posterior.batches"),
        panics::<Hierarchy>("3/hierarchy"),
        panics::<StudyResults>("1/study"),
    ];
    assert_eq!(found.concat(), [""; 0]);
}
