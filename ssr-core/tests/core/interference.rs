//! R for known distributions.

use crate::support::*;
use proptest::prelude::*;
use ssr_core::*;

#[test]
fn the_hard_integrals_reach_eight_digits_by_either_route() -> Result<()> {
    for (x, y, failure) in [
        (
            member("weibull", &[3.0, 250.0]),
            member("lognormal", &[5.07, 1.68]),
            0.43950022664,
        ),
        (
            member("weibull", &[0.5, 10.0]),
            member("weibull", &[0.5, 1.0]),
            0.24025307335,
        ),
        (
            member("lognormal", &[2.0, 3.0]),
            member("lognormal", &[0.0, 3.0]),
            0.31867594412,
        ),
        (
            member("normal", &[300.0, 20.0]),
            member("normal", &[20.0, 20.0]),
            2.0919128039e-23,
        ),
        (
            member("exponential", &[1e-6]),
            member("exponential", &[1.0]),
            9.99999000001e-7,
        ),
    ] {
        for route in [Interference::new, Interference::by_quadrature] {
            relative(route(&x, &y)?.failure_probability(), failure, 1e-8);
            relative(route(&y, &x)?.reliability(), failure, 1e-8);
        }
        assert!(
            Interference::by_quadrature(&x, &y)?
                .relative_error()
                .unwrap()
                < 1e-8
        );
    }
    Ok(())
}

#[test]
fn a_narrow_density_against_a_wide_one_in_both_roles() -> Result<()> {
    // P(gamma < exponential) is the gamma's Laplace transform.
    for (shape, rate) in [(1e6, 1e-3), (1e8, 1.0), (1e6, 30.0), (0.05, 1e3)] {
        let (gamma, exponential) = (
            member("gamma", &[shape, shape]),
            member("exponential", &[rate]),
        );
        let log = -shape * (rate / shape).ln_1p();
        for (found, other) in [
            (Interference::new(&exponential, &gamma)?, false),
            (Interference::new(&gamma, &exponential)?, true),
        ] {
            let pair = [found.reliability(), found.failure_probability()];
            relative(pair[usize::from(other)], log.exp(), 1e-8);
            relative(pair[usize::from(!other)], -log.exp_m1(), 1e-8);
        }
    }
    Ok(())
}

#[test]
fn the_papers_values() -> Result<()> {
    let lindley = |shape, rate| member("generalized-lindley", &[shape, rate]);
    near(
        Interference::by_quadrature(&lindley(1.0, 1.0), &lindley(1.0, 2.0))?.reliability(),
        0.7160493827,
        1e-10,
    );
    near(
        Interference::new(&lindley(2.0, 1.0), &lindley(3.0, 2.0))?.reliability(),
        0.7325291897,
        1e-10,
    );
    for (x, y, r) in [
        ([1.0, 0.5, 1.5], [1.5, 0.5, 1.0], 0.6922699),
        ([1.0, 0.5, 1.5], [1.5, 0.5, 1.5], 0.6071406),
        ([0.7, 0.5, 1.5], [1.0, 0.15, 1.5], 0.5315548),
        ([1.5, 1.5, 1.0], [1.5, 1.5, 2.0], 1.0 / 3.0),
    ] {
        near(
            Interference::new(&member("glfr", &x), &member("glfr", &y))?.reliability(),
            r,
            1e-7,
        );
    }
    Ok(())
}

#[test]
fn every_pair_of_families_agrees_with_a_plain_sum() -> Result<()> {
    for y in typical() {
        let stresses: Vec<f64> = (0..4000)
            .map(|i| y.quantile((f64::from(i) + 0.5) / 4000.0))
            .collect::<Result<_>>()?;
        for x in typical() {
            let sum = stresses.iter().map(|&t| x.survival(t)).sum::<f64>() / 4000.0;
            near(Interference::new(&x, &y)?.reliability(), sum, 5e-5);
        }
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn closed_forms_and_quadrature_agree(family in any_family(), logs in [-2.0..3.0_f64, -2.0..3.0, -2.0..3.0, -2.0..3.0]) {
        let mut theta = logs.map(f64::exp);
        let x = wild_member(&family, &theta);
        // The one parameter in which two members may differ and still have a formula.
        let own = match family.name() {
            "glfr" | "burr-xii" => 2,
            "weibull" | "inverse-weibull" | "log-logistic" => 1,
            _ => 0,
        };
        theta[own] = theta[3];
        let y = wild_member(&family, &theta);
        let (closed, general) = (Interference::new(&x, &y)?, Interference::by_quadrature(&x, &y)?);
        let has_formula = !["gev", "log-logistic", "birnbaum-saunders"].contains(&family.name());
        prop_assert_eq!(closed.relative_error().is_none(), has_formula);
        near(general.failure_probability(), closed.failure_probability(), 1e-8 * closed.failure_probability() + 1e-300);
        near(general.reliability(), closed.reliability(), 1e-8 * closed.reliability() + 1e-300);
    }

    #[test]
    fn exchanging_the_roles_gives_the_complement(first in any_family(), second in any_family(), a in [0.3..8.0, 0.3..8.0, 0.3..8.0], b in [0.3..8.0, 0.3..8.0, 0.3..8.0]) {
        let (x, y) = (wild_member(&first, &a), wild_member(&second, &b));
        relative(Interference::new(&x, &y)?.reliability(), Interference::new(&y, &x)?.failure_probability(), 1e-8);
    }
}
