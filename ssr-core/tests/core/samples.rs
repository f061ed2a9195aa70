//! Samples, and schemes applied to real and simulated data.

use crate::support::*;
use proptest::prelude::*;
use ssr_core::*;

fn rows(sample: &Sample) -> Vec<(f64, usize, usize)> {
    sample
        .rows()
        .iter()
        .map(|row| (row.value, row.failed, row.censored))
        .collect()
}

#[test]
fn each_scheme_stops_where_it_should() -> Result<()> {
    let all = Sample::complete(&[5.0, 1.0, 4.0, 2.0, 3.0])?;
    let (at_second, at_time) = (
        vec![(1.0, 1, 0), (2.0, 1, 3)],
        vec![(1.0, 1, 0), (2.0, 1, 0), (2.5, 0, 3)],
    );
    for scheme in [
        Scheme::type_ii(2),
        Scheme::progressive_end(2),
        Scheme::hybrid(2, 4.5),
        Scheme::hybrid_type_ii(2, 1.5),
    ] {
        assert_eq!(rows(&all.censor(&scheme)?), at_second, "{scheme}");
    }
    for scheme in [
        Scheme::type_i(2.5),
        Scheme::hybrid(4, 2.5),
        Scheme::hybrid_type_ii(1, 2.5),
    ] {
        assert_eq!(rows(&all.censor(&scheme)?), at_time, "{scheme}");
    }
    let removals = |scheme| {
        Ok::<Vec<usize>, Error>(
            rows(&all.censor(&scheme)?)
                .iter()
                .map(|row| row.2)
                .collect(),
        )
    };
    assert_eq!(removals(Scheme::progressive_start(3))?, [2, 0, 0]);
    assert_eq!(removals(Scheme::progressive_even(2))?, [1, 2]);
    assert_eq!(removals(Scheme::progressive(&[0, 2, 0]))?, [0, 2, 0]);
    Ok(())
}

#[test]
fn kaplan_meier_by_hand() -> Result<()> {
    let found = Sample::counted(&[(1.0, 2), (3.0, 1)], &[(2.0, 3), (3.0, 4)])?.rows();
    for (row, (at_risk, cdf)) in found.iter().zip([(10, 0.2), (8, 0.2), (5, 0.36)]) {
        assert_eq!(row.at_risk, at_risk);
        near(row.cdf, cdf, 1e-15);
    }
    Ok(())
}

#[test]
fn a_bad_value_is_named_with_its_position() {
    for bad in [0.0, -2.5, f64::NAN, f64::INFINITY] {
        let words = format!("2 (counting from 1) is {bad}");
        refused(
            Sample::complete(&[1.0, bad]),
            ErrorKind::InvalidInput,
            &words,
        );
        refused(
            Sample::right_censored(&[1.0], &[1.0, bad]),
            ErrorKind::InvalidInput,
            &format!("suspension {words}"),
        );
        refused(
            Sample::progressive(&[1.0, bad], &[0, 0]),
            ErrorKind::InvalidInput,
            &words,
        );
    }
    refused(Sample::complete(&[]), ErrorKind::InvalidInput, "empty");
    refused(
        Sample::progressive(&[1.0], &[0, 0]),
        ErrorKind::InvalidInput,
        "one count per failure",
    );
    refused(
        Sample::counted(&[(1.0, usize::MAX)], &[]),
        ErrorKind::Limit,
        "limit",
    );
    let two = Sample::complete(&[1.0, 2.0]).unwrap();
    refused(
        two.censor(&Scheme::type_ii(3)),
        ErrorKind::InvalidInput,
        "from 1 to 2",
    );
    refused(
        two.censor(&Scheme::type_i(f64::NAN)),
        ErrorKind::InvalidInput,
        "NaN",
    );
}

#[test]
fn simulating_a_scheme_is_censoring_a_complete_sample() -> Result<()> {
    let truth = member("gied", &[3.5, 3.0]);
    for scheme in schemes(&truth) {
        let direct: Vec<Sample> = (0..1500)
            .map(|seed| truth.simulate(60, &scheme, seed))
            .collect::<Result<_>>()?;
        let cut = |seed| Sample::complete(&truth.draw(60, seed)?)?.censor_with_seed(&scheme, seed);
        let censored: Vec<Sample> = (0..1500).map(cut).collect::<Result<_>>()?;
        let features: [fn(&Sample) -> f64; 3] = [
            |x| x.failures() as f64,
            |x| x.range().1.ln(),
            |x| x.total().ln(),
        ];
        for feature in features {
            let [a, b] = [&direct, &censored].map(|all| mean_with_error(all.iter().map(feature)));
            near(a.0, b.0, 4.0 * a.1.hypot(b.1));
        }
    }
    Ok(())
}

#[test]
fn a_progressive_test_lasts_as_long_as_theory_says() -> Result<()> {
    let (truth, scheme) = (
        member("exponential", &[2.0]),
        Scheme::progressive(&[3, 0, 4]),
    );
    let (mean, error) = mean_with_error(
        (0..20_000).map(|seed| truth.simulate(10, &scheme, seed).unwrap().range().1),
    );
    near(
        mean,
        (1.0 / 10.0 + 1.0 / 6.0 + 1.0 / 5.0) / 2.0,
        4.0 * error,
    );
    Ok(())
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn no_unit_is_lost_and_the_scheme_is_recognised(values in prop::collection::vec(1..12_u8, 1..30), share in 0.0..1.0, time in 1..26_u8, seed in 0..99_u64) {
        let all = Sample::complete(&values.iter().map(|&x| f64::from(x)).collect::<Vec<_>>())?;
        let (r, time) = (1 + (share * values.len() as f64) as usize, f64::from(time) / 2.0);
        for scheme in [Scheme::type_i(time), Scheme::type_ii(r), Scheme::hybrid(r, time), Scheme::hybrid_type_ii(r, time), Scheme::progressive_even(r)] {
            for sample in [all.censor_with_seed(&scheme, seed)?, member("gamma", &[3.0, 0.5]).simulate(values.len(), &scheme, seed)?] {
                prop_assert_eq!(sample.units(), values.len());
                prop_assert_eq!(sample.observed_under(&scheme)?, sample);
            }
        }
    }
}
