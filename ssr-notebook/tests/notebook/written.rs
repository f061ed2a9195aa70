//! Written models: their displays, their charts and their files.

use super::*;

fn lots() -> Result<BayesModel> {
    let table = parse_data("lot,hours,failed\nA,2,1\nA,3,0\nB,5,1\nB,4,1")?.cells();
    let text = "hours ~ Exponential(rate[lot]) | censored(failed == 0)
        rate[lot] ~ Gamma(2, b)
        b ~ Gamma(2, 1)
        first_is_worse = rate[\"A\"] > rate[\"B\"]";
    BayesModel::new(text)?.data(&table)
}

#[test]
fn the_display_says_what_each_name_is() -> Result<()> {
    let model = lots()?;
    let text = model.report().to_string();
    for words in [
        "data: 4 rows, 1 row censored",
        "2 parameters, one for each lot",
        "Data: hours, lot, failed.",
    ] {
        assert!(text.contains(words), "{text}");
    }
    assert!(text.contains("Chart: The graph of the model"));
    let posterior = model.posterior(&Mcmc::new())?;
    let tables = posterior.report().tables();
    assert_eq!(
        (tables[0].rows().len(), tables[1].title()),
        (2, "Each rate")
    );
    assert!(tables[0].warnings().is_empty());
    assert!(
        posterior
            .derive_from("b > 2")?
            .table()
            .warnings()
            .is_empty()
    );

    let error = BayesModel::new("y ~ Normal(<script>, 1)")
        .report()
        .to_html();
    assert!(error.contains(">    y ~ Normal(&lt;script&gt;, 1)\n               ^\n</pre>"));
    Ok(())
}

#[test]
fn a_failed_run_is_marked_in_every_table_and_chart() -> Result<()> {
    let model =
        BayesModel::new("y ~ Normal(x[row], 9)\nv ~ Normal(0, 3)\nx[row] ~ Normal(0, exp(v))")?;
    let model = model.data(&Columns::new().numbers("y", &[0, 1]))?;
    let posterior = model.as_written().posterior(&Mcmc::new())?;
    let (derived, check) = (
        posterior.derive_from("x[1] + 1")?,
        posterior.predictive_check(1)?,
    );
    for table in [
        posterior.table(),
        derived.table(),
        check.table(),
        posterior.predictive_score()?.table(),
    ] {
        assert!(
            table
                .warnings()
                .iter()
                .any(|warning| warning.contains("diverged"))
        );
    }
    let pairs = posterior.plot_pairs();
    assert!(pairs.to_svg().contains(">divergence<"));
    for chart in [
        pairs,
        posterior.plot(),
        posterior.plot_trace(),
        posterior.plot_forest("x")?,
        derived.plot(),
        check.plot(),
    ] {
        assert!(chart.to_string().contains("read the warnings"), "{chart}");
    }
    refused(posterior.evidence(), &["cannot be trusted"]);
    Ok(())
}

#[test]
fn a_model_its_posterior_and_its_fit_are_saved() -> Result<()> {
    let model = lots()?.named("two lots");
    assert!(BayesModel::from_json(&model.to_json()?)? == model);
    let posterior = model.posterior(&Mcmc::new().chains(2).draws(10))?;
    let loaded = ModelPosterior::from_json(&posterior.to_json()?)?;
    assert_eq!(loaded.report().to_string(), posterior.report().to_string());
    assert!(loaded.derive_from("mean(rate)")? == posterior.derive_from("mean(rate)")?);
    let edited = posterior
        .to_json()?
        .replace("\\n        b ~", "\\nc ~ Flat()\\nb ~");
    refused(
        ModelPosterior::from_json(&edited),
        &["do not fit the model"],
    );
    refused(
        Posterior::from_json(&posterior.to_json()?),
        &["ModelPosterior::load"],
    );

    let plain = BayesModel::new("hours ~ Exponential(rate)\nrate ~ Gamma(1, 1)")?;
    let fit = plain
        .data(&Columns::new().numbers("hours", &[1, 3]))?
        .fit()?;
    assert_eq!(Fit::from_json(&fit.to_json()?)?.table(), fit.table());
    Ok(())
}

#[test]
fn the_draws_go_out_with_their_likelihoods_and_statistics() -> Result<()> {
    let (posterior, folder) = (
        lots()?.posterior(&Mcmc::new().draws(10))?,
        tempfile::tempdir().unwrap(),
    );
    posterior.save_draws(folder.path().join("draws.csv"))?;
    let draws = read_table(folder.path().join("draws.csv"))?;
    let (rates, logs) = (draws.column("rate[A]")?, draws.column("log_lik[2]")?);
    assert!(
        rates
            .iter()
            .zip(logs)
            .all(|(rate, log)| (log + 3.0 * rate).abs() < 1e-12)
    );
    assert_eq!(draws.column("divergent__")?, [0.0; 40]);
    refused(
        posterior.save_draws(folder.path().join("draws.nc")),
        &[".json for ArviZ"],
    );
    Ok(())
}

#[test]
fn no_row_is_left_out_and_no_labels_are_merged_in_silence() -> Result<()> {
    let model = BayesModel::new("y ~ Normal(u[lot], 1)\nu[lot] ~ Normal(0, 10)")?;
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("lots.csv");
    for (rows, words) in [
        ("CA,1\nND,5\nTX,3\nSD,2", "row 5 (\"SD\")"),
        ("CA,1\nND,5\nca,2\nTX,3", "\"CA\" and \"ca\""),
        ("1,1\n2,5\n3,2\nTotal,8", "row 5 (\"Total\")"),
        ("1.1,1\n1.10,5\n1.2,3", "\"1.1\" and \"1.10\""),
    ] {
        std::fs::write(&path, format!("lot,y\n{rows}")).unwrap();
        let warnings = model.data(&read_table(&path)?)?.warnings()?;
        assert!(
            warnings.iter().any(|one| one.message.contains(words)),
            "{warnings:?}"
        );
    }
    let (lives, sizes) = (
        Columns::new().numbers("y", &[1]).numbers("lot", &[1]),
        Columns::new().labels("lot", &["L1"]),
    );
    assert!(
        model.data(&lives)?.data(&sizes)?.warnings()?[0]
            .message
            .contains("nothing joins it")
    );
    Ok(())
}
