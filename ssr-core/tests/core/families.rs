//! The battery that every family passes.

use crate::support::*;
use proptest::prelude::*;
use ssr_core::*;

#[test]
fn every_function_agrees_with_mpmath_in_both_tails() -> Result<()> {
    let mut seen = Vec::new();
    for line in include_str!("../reference/families.csv").lines().skip(1) {
        println!("{line}");
        let cells: Vec<&str> = line.split(',').collect();
        let d = member(
            cells[0],
            &cells[1]
                .split(' ')
                .map(|x| x.parse().unwrap())
                .collect::<Vec<_>>(),
        );
        let [x, log_density, log_cdf, log_survival, mean] =
            [2, 3, 4, 5, 6].map(|i| cells[i].parse::<f64>().unwrap());
        near(
            d.log_density(x),
            log_density,
            1e-11 * (1.0 + log_density.abs()),
        );
        relative(d.log_cdf(x), log_cdf, 1e-11);
        relative(d.log_survival(x), log_survival, 1e-11);
        near(d.log_hazard(x), log_density - log_survival, 1e-10);
        let plain = [d.density(x), d.cdf(x), d.survival(x), d.hazard(x)];
        for (found, log) in plain.into_iter().zip([
            log_density,
            log_cdf,
            log_survival,
            log_density - log_survival,
        ]) {
            relative(found, log.exp(), 1e-10);
        }
        let back = if log_cdf < -0.7 {
            d.quantile(log_cdf.exp())?
        } else {
            d.upper_quantile(log_survival.exp())?
        };
        relative(back, x, 1e-10);
        relative(d.mean(), mean, 1e-7);
        seen.push(d.family().clone());
    }
    seen.dedup();
    assert_eq!(seen, families());
    Ok(())
}

#[test]
fn draws_follow_the_cdf_and_repeat_with_their_seed() -> Result<()> {
    for d in typical() {
        let mut values = d.draw(20_000, 7)?;
        assert_eq!(values, d.draw(20_000, 7)?);
        assert_ne!(values, d.draw(20_000, 8)?);
        values.sort_by(f64::total_cmp);
        let gap = values
            .iter()
            .enumerate()
            .map(|(i, &x)| (d.cdf(x) - i as f64 / 2e4).abs())
            .fold(0.0, f64::max);
        // The 99.9% point of Kolmogorov's distribution.
        assert!(gap * 2e4_f64.sqrt() < 1.95, "{d}: {gap}");
    }
    Ok(())
}

#[test]
fn the_ends_of_the_support_are_exact() {
    for d in typical() {
        assert_eq!(
            [
                d.cdf(f64::NEG_INFINITY),
                d.cdf(f64::INFINITY),
                d.density(f64::INFINITY)
            ],
            [0.0, 1.0, 0.0]
        );
        if !is_on_whole_line(d.family()) {
            assert_eq!(
                [d.cdf(0.0), d.survival(-1.0), d.density(-1.0)],
                [0.0, 1.0, 0.0]
            );
        }
    }
    assert_eq!(member("gied", &[0.9, 1.0]).mean(), f64::INFINITY);
}

#[test]
fn a_steep_weibull_has_a_finite_density_at_its_scale() {
    relative(
        member("weibull", &[80.0, 1e5]).density(1e5),
        80.0 / 1e5 / 1_f64.exp(),
        1e-13,
    );
}

#[test]
fn bad_parameters_are_named() {
    let invalid = ErrorKind::InvalidInput;
    refused(Weibull.with(&[("shape", 2.0)]), invalid, "\"scale\"");
    refused(
        Weibull.with(&[("shape", 2.0), ("rate", 1.0)]),
        invalid,
        "no parameter \"rate\"",
    );
    refused(
        Weibull.with(&[("shape", f64::NAN), ("scale", 1.0)]),
        invalid,
        "\"shape\" is NaN",
    );
    refused(
        Glfr.with(&[("a", 0.0), ("b", 0.0), ("shape", 1.0)]),
        invalid,
        "all zero",
    );
    refused(member("lindley", &[1.0]).quantile(95.0), invalid, "0.95");
    refused(family("weibul"), invalid, "\"weibull\"");
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn the_functions_are_consistent(family in any_family(), logs in [-3.0..4.0_f64, -3.0..4.0, -3.0..4.0], p in 1e-6..0.999_999) {
        let d = wild_member(&family, &logs.map(f64::exp));
        let x = d.quantile(p)?;
        relative(d.cdf(x), p, 1e-8);
        near(d.cdf(x) + d.survival(x), 1.0, 1e-13);
        let step = 1e-5 * p.min(1.0 - p);
        relative(d.density(x) * (d.quantile(p + step)? - d.quantile(p - step)?), 2.0 * step, 1e-3);
    }
}
