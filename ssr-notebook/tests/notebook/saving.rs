//! Saved results. The files under `../saved/` stand for what users have stored: never regenerate them.

use super::*;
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

#[test]
fn format_version_1_opens_whole() -> Result<()> {
    fn whole<T: Saved + Show>(json: &str) -> Result<T> {
        let loaded = T::from_json(json)?;
        assert_eq!(loaded.to_json()?, json);
        assert!(!loaded.table().rows().is_empty());
        Ok(loaded)
    }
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
        ("\"format_version\":1", "\"format_version\":9", "upgrade"),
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
