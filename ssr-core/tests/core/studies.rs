//! Simulation studies.

use crate::support::*;
use ssr_core::*;

fn rates(sizes: &[(usize, usize)]) -> Study {
    Study::new()
        .truth(
            &member("exponential", &[1.0]),
            &member("exponential", &[3.0]),
        )
        .size_pairs(sizes)
        .seed(1)
}

#[track_caller]
fn within_error(found: Option<Measured>, expected: f64) {
    near(found.unwrap().value, expected, 4.0 * found.unwrap().error);
}

#[test]
fn the_figures_match_the_exact_moments_of_a_rate() -> Result<()> {
    let study = Study::new()
        .one_sample_truth(&member("exponential", &[2.0]))
        .sizes(&[30])
        .schemes(&[Scheme::type_ii(10)]);
    let row = &study
        .method(Method::mle(Interval::Exact))
        .replicates(20_000)
        .run_quietly()?
        .rows()[0];
    within_error(row.mean, 20.0 / 9.0);
    within_error(row.bias, 2.0 / 9.0);
    within_error(row.mse, 4.0 * 12.0 / 72.0);
    within_error(row.coverage, 0.95);
    within_error(row.length, 20.0 / 9.0 * (34.169607 - 9.590777) / 20.0);
    relative(
        row.mean.unwrap().error,
        20.0 / 9.0 / (8.0 * 20_000_f64).sqrt(),
        0.05,
    );
    Ok(())
}

#[test]
fn the_exact_interval_covers_with_unequal_samples() -> Result<()> {
    for (name, x, y) in [
        ("gied", &[1.0, 1.0][..], &[3.0, 1.0][..]),
        ("glfr", &[1.0, 2.0, 2.0], &[1.0, 2.0, 0.7]),
    ] {
        let study = Study::new()
            .truth(&member(name, x), &member(name, y))
            .size_pairs(&[(3, 25), (25, 3)]);
        let study = member(name, x)
            .parameters()
            .iter()
            .filter(|p| p.0 != "shape")
            .fold(study, |study, p| study.known(p.0));
        for row in study
            .method(Method::mle(Interval::Exact))
            .replicates(10_000)
            .run_quietly()?
            .rows()
        {
            within_error(row.coverage, 0.95);
        }
    }
    Ok(())
}

#[test]
fn threads_and_parts_do_not_change_the_result() -> Result<()> {
    let study = rates(&[(5, 8), (9, 4)])
        .method(Method::bootstrap(BootstrapInterval::Percentile, 40))
        .replicates(300);
    let whole = study.threads(1).run_quietly()?;
    assert_eq!(whole, study.threads(7).run_quietly()?);
    assert_eq!(
        whole,
        study
            .only_cells(1..2)
            .run_quietly()?
            .merge(&study.only_cells(0..1).run_quietly()?)?
    );
    let first = study.only_replicates(0..101).run_quietly()?;
    let merged = first.merge(&study.only_replicates(101..300).run_quietly()?)?;
    for (a, b) in whole.rows().iter().zip(merged.rows()) {
        assert_eq!((a.coverage, a.replicates), (b.coverage, b.replicates));
        relative(a.mse.unwrap().value, b.mse.unwrap().value, 1e-12);
    }
    refused(
        first.merge(&whole),
        ErrorKind::InvalidInput,
        "same replicates",
    );
    refused(
        first.merge(&study.seed(2).run_quietly()?),
        ErrorKind::InvalidInput,
        "different study",
    );
    Ok(())
}

#[test]
fn failures_are_counted_and_the_other_methods_go_on() -> Result<()> {
    let own = Method::custom("share failed", |trial| {
        Ok(Estimate::point(trial.samples()[0].failures() as f64 / 5.0))
    });
    let study = Study::new()
        .one_sample_truth(&member("exponential", &[1.0]))
        .design(&[(5, Scheme::type_i(0.2))]);
    let nan = Method::custom("broken", |_| Ok(Estimate::point(f64::NAN)));
    let results = study
        .method(Method::mle(Interval::Log))
        .method(own)
        .method(nan)
        .replicates(5000)
        .run_quietly()?;
    let rows = results.rows();
    within_error(Some(rows[0].failed), (-1.0_f64).exp());
    within_error(rows[1].mean, -(-0.2_f64).exp_m1());
    assert_eq!(
        (
            rows[1].failures.count(),
            rows[2].failures.count(),
            rows[2].mean
        ),
        (0, 5000, None)
    );
    assert!(results.warnings()[0].message.contains("no failures"));
    Ok(())
}

#[test]
fn a_bad_study_is_refused_before_it_runs() {
    refused(
        Study::new().run_quietly(),
        ErrorKind::InvalidInput,
        ".truth(",
    );
    refused(rates(&[]).run_quietly(), ErrorKind::InvalidInput, ".sizes(");
    refused(
        rates(&[(20, 20), (5, 5)])
            .schemes(&[Scheme::type_ii(9)])
            .run_quietly(),
        ErrorKind::InvalidInput,
        "cell 1",
    );
    refused(
        rates(&[(5, 5)]).replicates(usize::MAX).run_quietly(),
        ErrorKind::Limit,
        "at most",
    );
}
