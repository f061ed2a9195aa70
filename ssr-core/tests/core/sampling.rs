//! Records, ranked sets, tests of groups, tests that watch a clock, and right truncation.

use crate::support::*;
use ssr_core::*;

fn designs() -> Vec<(usize, Scheme)> {
    let progressive = Scheme::progressive_even(8);
    vec![
        (5, Scheme::upper_records()),
        (5, Scheme::lower_records()),
        (24, Scheme::upper_records_with_trials()),
        (24, Scheme::lower_records_with_trials()),
        (8, Scheme::ranked_sets(3)),
        (12, progressive.in_groups_of(2)),
        (24, progressive.adaptive(0.5)),
        (24, progressive.stopped_at(0.7)),
        (12, Scheme::type_i(0.6).in_groups_of(2)),
        (15, Scheme::complete().truncated_above(1.2)),
    ]
}

/// If the simulator and the likelihood describe one experiment, the truth's rank among the draws is uniform.
#[test]
fn posteriors_are_calibrated() -> Result<()> {
    for (size, scheme) in designs() {
        let model = OneSample::new(
            Weibull,
            &member("weibull", &[2.0, 1.0]).simulate(size, &scheme, 1)?,
        )
        .model()?;
        assert!(
            miscalibration_of(&model, &[(1.0, 3.0), (0.7, 1.4)])? < CRITICAL,
            "{scheme}"
        );
    }
    Ok(())
}

/// The simulator works on hazards, and `censor` on 24 real units.
#[test]
fn a_scheme_on_real_units_gives_what_its_simulator_does() -> Result<()> {
    let truth = member("weibull", &[2.0, 1.0]);
    for (size, scheme) in &designs()[2..9] {
        let statistic = |sample: Result<Sample>| truth.log_likelihood(&sample.unwrap());
        let real = |seed| Sample::complete(&truth.draw(24, seed)?)?.censor_with_seed(scheme, seed);
        let (simulated, error) =
            mean_with_error((0..2000).map(|seed| statistic(truth.simulate(*size, scheme, seed))));
        let (censored, other_error) = mean_with_error((0..2000).map(|seed| statistic(real(seed))));
        near(censored, simulated, 4.0 * error.hypot(other_error));
    }
    Ok(())
}

#[test]
fn studies_plans_and_files_follow_each_scheme() -> Result<()> {
    let (x, y) = (member("exponential", &[1.0]), member("exponential", &[2.0]));
    for (size, scheme) in designs() {
        let sample = x.simulate(size, &scheme, 3)?;
        assert_eq!(
            serde_json::from_str::<Sample>(&serde_json::to_string(&sample).unwrap()).unwrap(),
            sample
        );
        let repeat = OneSample::new(Exponential, &sample)
            .model()?
            .simulate(&[("rate", 1.0)], 1)?;
        assert_eq!(
            (repeat.samples()[0].units(), repeat.samples()[0].scheme()),
            (sample.units(), &scheme)
        );
    }
    // n records from an exponential say as much as n values do.
    let plan = TestPlan::new(&x, &y)
        .replicates(300)
        .scheme("records", |_| Scheme::upper_records())
        .scheme("complete", |_| Scheme::complete());
    let sizes: Vec<usize> = plan
        .search(Goal::Width(0.3))?
        .smallest
        .iter()
        .map(|option| option.units)
        .collect();
    assert!(sizes[0].abs_diff(sizes[1]) <= 2, "{sizes:?}");
    Ok(())
}

#[test]
fn impossible_data_are_explained() -> Result<()> {
    refused(
        Sample::upper_records(&[3.0, 4.0, 4.0]),
        ErrorKind::InvalidInput,
        "value 3 (counting from 1) is 4, which is not above",
    );
    refused(
        Sample::lower_records(&[3.0, 4.0]),
        ErrorKind::InvalidInput,
        "not lower records",
    );
    refused(
        Sample::upper_records_with_trials(&[3.0], &[0]),
        ErrorKind::InvalidInput,
        "at least 1",
    );
    refused(
        Sample::ranked_sets(&[(1.0, 1, 3), (2.0, 4, 3)]),
        ErrorKind::InvalidInput,
        "rank 4 in a set of 3",
    );
    refused(
        sample![1, 5]?.truncated_above(4.0),
        ErrorKind::InvalidInput,
        "truncated",
    );
    refused(
        sample![1, 2, 5]?.censor(&Scheme::complete().adaptive(1.0)),
        ErrorKind::InvalidInput,
        "progressive",
    );
    let planned = Scheme::progressive(&[1, 1, 1]).adaptive(2.0);
    refused(
        Sample::progressive(&[1.0, 3.0, 4.0], &[1, 1, 1])?.observed_under(&planned),
        ErrorKind::InvalidInput,
        "cannot come from",
    );
    Ok(())
}
