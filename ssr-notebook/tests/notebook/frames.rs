//! polars data frames.

use super::*;
use polars::prelude::df;

#[test]
fn a_frame_becomes_samples_and_comes_back() -> Result<()> {
    let frame = df!("group" => ["a", "b", "a", "b"], "life" => [Some(1.5), Some(2.0), Some(3.0), None], "failed" => [true, true, false, true]);
    let data = Reader::new().read_frame(&frame.unwrap())?;
    assert_eq!((data.empty_cells(), data.warnings().len()), (1, 1));
    assert_eq!(
        listed(Reader::new().read_frame(&data.to_frame()?)),
        "a: 1.5 3+; b: 2"
    );
    let with_nan = Reader::new().read_frame(&df!("life" => [1.0, f64::NAN, 2.0]).unwrap())?;
    assert_eq!(
        (with_nan.empty_cells(), with_nan.only_sample()?.units()),
        (1, 2)
    );
    refused(
        Reader::new().read_frame(&df!("life" => [1.0, f64::INFINITY]).unwrap()),
        &["row 3", "inf"],
    );
    let truncated = parse_data("life,truncated_above\n1.5,4\n2.5,4\n3.5,6")?;
    assert_eq!(
        Reader::new()
            .read_frame(&truncated.to_frame()?)?
            .only_sample()?
            .records(),
        truncated.only_sample()?.records()
    );
    Ok(())
}

#[test]
fn a_frame_goes_wherever_a_table_does() -> Result<()> {
    let frame = df!("in" => ["9:00", "9:02", "9:05"], "out" => ["9:04", "9:11", "9:07"], "lane" => [1, 2, 1]).unwrap();
    assert_eq!(
        frame.lives("out - `in` | where(lane == 1)")?.values(),
        [2.0, 4.0]
    );
    assert_eq!(frame.to_table()?.filter("lane == 2")?.height(), 1);
    let model = BayesModel::new("lane ~ Poisson(rate[`in`])\nrate[`in`] ~ Gamma(1, 1)")?;
    assert_eq!(model.data(&frame)?.parameter_names()?.len(), 3);
    refused(
        df!("life" => [Some(1.5), None]).unwrap().lives("life"),
        &["row 3"],
    );
    Ok(())
}

#[test]
fn results_become_frames_with_every_digit() -> Result<()> {
    let first = |frame: &polars::prelude::DataFrame, name| {
        frame.column(name).unwrap().f64().unwrap().get(0).unwrap()
    };
    let (posterior, study) = (
        carbon().posterior(&Priors::new(), &Mcmc::new())?,
        small_study().run()?,
    );
    assert_eq!(posterior.to_frame()?.shape(), (10_000, 7));
    assert_eq!(
        first(&posterior.to_frame()?, "R"),
        posterior.reliability().values()[0]
    );
    assert_eq!(
        first(&study.to_frame()?, "MSE MC error"),
        study.rows()[0].mse.unwrap().error
    );
    assert_eq!(
        first(
            &Table::new("", &["x"]).row(row![0.1 + 0.2]).to_frame()?,
            "x"
        ),
        0.1 + 0.2
    );
    Ok(())
}

#[test]
fn a_frame_displays_as_escaped_html() {
    let html = df!("<b>" => ["<script>"]).unwrap().report().to_html();
    assert!(
        html.contains("<table") && html.contains("&lt;script&gt;") && html.contains("&lt;b&gt;")
    );
}
