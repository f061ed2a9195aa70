//! Designs: their failure probabilities, the importance of their inputs, their bounds and their dimensions.

use crate::support::*;
use proptest::prelude::*;
use ssr_core::*;

const STANDARD: &str = "Normal(0, 1)";

/// The design whose inputs x1, x2 and so on have these distributions.
fn design(condition: &str, inputs: &[&str]) -> Result<Design> {
    let add = |design: Design, (number, input): (usize, &&str)| {
        design.known(&format!("x{number}"), input)
    };
    Ok((1..).zip(inputs).fold(Design::new(condition)?, add))
}

/// The term for each of so many inputs, with `#` standing for the input.
fn joined(term: &str, separator: &str, count: usize) -> String {
    let terms: Vec<String> = (1..=count)
        .map(|i| term.replace('#', &format!("x{i}")))
        .collect();
    terms.join(separator)
}

fn normal_tail(score: f64) -> f64 {
    member("normal", &[0.0, 1.0]).survival(score)
}

/// The probability must be right to 1%, and the stated error must account for what is left.
#[track_caller]
fn fails_with(design: Result<Design>, expected: f64) {
    /// The known answers have five digits.
    const ROUNDING: f64 = 1e-4;
    let fit = design.unwrap().fit().unwrap();
    relative(
        fit.failure_probability(),
        expected,
        f64::min(0.01, 4.0 * fit.numerical_error() + ROUNDING),
    );
    assert!(fit.warnings().is_empty(), "{:?}", fit.warnings());
}

#[test]
fn five_designs_have_their_known_answers() {
    let beam = ["LogNormal(5.6988, 0.09975)", "Normal(75000, 5000)"];
    fails_with(design("x1 > x2 / (100 * pi)", &beam), 0.029201);
    fails_with(
        design(
            "x1 > x2",
            &["LogNormal(ln(500), 0.1)", "LogNormal(ln(156), 0.2)"],
        ),
        9.4967e-8,
    );
    let four_branches =
        "3 + 0.1 * (x1 - x2)^2 > abs(x1 + x2) / sqrt(2) and abs(x1 - x2) < 7 / sqrt(2)";
    fails_with(design(four_branches, &[STANDARD; 2]), 0.0022228);
    fails_with(
        design("5 - 0.5 * (x1 - 0.1)^2 > x2", &[STANDARD; 2]),
        0.0030163,
    );
    fails_with(
        design(
            &format!("{} > 4", joined("#", " + ", 12)),
            &["Exponential(1)"; 12],
        ),
        0.00091523,
    );
    // With a third input the same regions are sampled.
    fails_with(
        design(&format!("{four_branches} and x3 < 30"), &[STANDARD; 3]),
        0.0022228,
    );
    fails_with(
        design(
            "5 - 0.5 * (x1 - 0.1)^2 > (x2 + x3) / sqrt(2)",
            &[STANDARD; 3],
        ),
        0.0030163,
    );
}

#[test]
fn fifty_inputs_give_one_in_a_billion() {
    let sum = joined("#", " + ", 50);
    fails_with(
        design(&format!("{sum} < 6 * sqrt(50)"), &[STANDARD; 50]),
        normal_tail(6.0),
    );
    fails_with(
        design(&format!("{sum} > 18.5"), &["Exponential(1)"; 50]),
        member("gamma", &[50.0, 1.0]).cdf(18.5),
    );
    fails_with(
        design(&joined("# < 6.5", " and ", 50), &[STANDARD; 50]),
        50.0 * normal_tail(6.5),
    );
}

#[test]
fn regions_with_no_single_design_point_are_found() {
    let (squares, chi_square) = (joined("#^2", " + ", 10), member("gamma", &[5.0, 0.5]));
    fails_with(
        design(&format!("{squares} < 62"), &[STANDARD; 10]),
        chi_square.survival(62.0),
    );
    fails_with(
        design(&format!("{squares} > 0.1"), &[STANDARD; 10]),
        chi_square.cdf(0.1),
    );
    fails_with(
        design(&joined("# < 2", " or ", 5), &[STANDARD; 5]),
        normal_tail(2.0).powi(5),
    );
    fails_with(
        design("x1 + x2 + x3 < 2.998", &["Uniform(0, 1)"; 3]),
        0.002_f64.powi(3) / 6.0,
    );
    let in_other_units = "1e6 * (5 - x1) > 0 and 1e-3 * (5.1 - x2) > 0 and exp(x3) < exp(4.9)";
    fails_with(
        design(in_other_units, &[STANDARD; 3]),
        [5.0, 5.1, 4.9].map(normal_tail).iter().sum(),
    );
}

#[test]
fn a_part_that_cannot_fail_says_so() -> Result<()> {
    let fit = design("x1 + x2 + x3 < 4", &["Uniform(0, 1)"; 3])?.fit()?;
    assert!(fit.failure_probability() == 0.0 && warns(&fit.warnings(), WarningKind::Approximation));
    Ok(())
}

#[test]
fn a_faulty_design_is_told_its_cure() -> Result<()> {
    let refuse = |design: Result<Design>, words| {
        refused(
            design.and_then(|own| own.fit()),
            ErrorKind::InvalidInput,
            words,
        )
    };
    refuse(design("x1 > load", &[STANDARD]), "load");
    refuse(design("x1 > 0", &[STANDARD; 2]), "x2");
    refuse(design("x1 - x2", &[STANDARD; 2]), "condition");
    refuse(design("x1 > 0", &["Normal(0, -1)"]), "sd");
    refuse(design("x1 > 0", &["Normal(nominal, 1)"]), "nominal");
    refuse(
        Ok(design("x1 > d", &[STANDARD])?.set("d", f64::NAN)),
        "finite",
    );
    let root = design("sqrt(x1) + x2 + x3 > 0", &["Normal(3, 1)"; 3])?;
    assert!(
        root.fit()
            .unwrap_err()
            .message()
            .contains("negative number")
    );
    let bar = design("x1 * area > 1", &["Normal(1, 1)"])?.set("area", 2.0);
    refused(
        bar.solve("x1", 0.9, 0.95),
        ErrorKind::InvalidInput,
        "\"area\"",
    );
    refused(
        bar.solve("area", 0.99, 0.95),
        ErrorKind::NotApplicable,
        "closest",
    );
    Ok(())
}

#[test]
fn inputs_in_different_units_of_one_kind_are_warned_of() -> Result<()> {
    let (x, y) = samples();
    for (unit, is_suspect) in [("ksi", true), ("MPa", false), ("kN", false)] {
        let design = Design::new("x > y")?.measured("x", Weibull, &x.measuring("x", "MPa"));
        let fit = design
            .measured("y", LogNormal, &y.measuring("y", unit))
            .fit()?;
        assert_eq!(warns(&fit.warnings(), WarningKind::Units), is_suspect);
    }
    Ok(())
}

fn samples() -> (Sample, Sample) {
    (
        complete(&member("weibull", &[12.0, 50.0]), 15, 1),
        complete(&member("lognormal", &[3.2, 0.15]), 20, 2),
    )
}

/// The third input hardly varies, so this is the plain stress-strength model, but its probability is sampled.
fn measured() -> Result<Design> {
    let (x, y) = samples();
    Ok(Design::new("x > k * y")?
        .measured("x", Weibull, &x)
        .measured("y", LogNormal, &y)
        .known("k", "Normal(load, 1e-9)")
        .set("load", 1.0))
}

#[test]
fn the_doubt_of_measured_inputs_is_that_of_the_two_sample_model() -> Result<()> {
    let (x, y) = samples();
    let plain = StressStrength::new()
        .strength(Weibull, &x)
        .stress(LogNormal, &y);
    let (risk, design) = (Quantity::failure_probability(), measured()?);
    relative(
        design.fit()?.design_bound(&risk, 0.95)?.upper,
        plain.fit()?.design_bound(&risk, 0.95)?.upper,
        0.02,
    );
    let [own, usual] = [
        design.posterior(&Priors::new(), &Mcmc::new())?,
        plain.posterior(&Priors::new(), &Mcmc::new())?,
    ];
    relative(
        own.failure_probability().median(),
        usual.failure_probability().median(),
        0.1,
    );
    relative(
        own.failure_probability().quantile(0.95)?,
        usual.failure_probability().quantile(0.95)?,
        0.1,
    );
    Ok(())
}

#[test]
fn a_censored_input_is_bounded_and_solved_by_the_posterior() -> Result<()> {
    let design = measured()?.measured("x", Weibull, &samples().0.censor(&Scheme::type_i(51.0))?);
    let solved = design.set("load", design.solve("load", 0.999, 0.95)?);
    assert_eq!(solved.fit()?.headline(), Some(Headline::DefaultPosterior));
    let posterior = solved.posterior(&Priors::new(), &Mcmc::new().seed(9))?;
    relative(posterior.failure_probability().quantile(0.95)?, 1e-3, 0.15);
    Ok(())
}

#[test]
fn a_solved_dimension_has_the_exact_tolerance_limit() -> Result<()> {
    // For 10 normal values, 99% lie above the mean less 3.981 standard deviations, with 95% confidence (Owen 1963).
    let x = sample![96, 97, 98, 99, 100, 100, 101, 102, 103, 104]?;
    let bar = Design::new("strength * area > 1000")?
        .measured("strength", Normal, &x)
        .set("area", 30.0);
    relative(
        bar.solve("area", 0.99, 0.95)?,
        1000.0 / (100.0 - 3.981 * (60.0 / 9.0_f64).sqrt()),
        2e-3,
    );
    relative(
        bar.fit()?.solve("area", 0.99)?,
        1000.0 / (100.0 - 2.326348 * 6_f64.sqrt()),
        1e-5,
    );
    Ok(())
}

#[test]
fn a_design_gives_the_same_draws_on_any_number_of_threads() -> Result<()> {
    let run = |threads| {
        Ok::<_, Error>(
            measured()?
                .posterior(&Priors::new(), &Mcmc::new().draws(100).threads(threads))?
                .reliability(),
        )
    };
    assert_eq!(run(1)?.values(), run(3)?.values());
    Ok(())
}

proptest! {
    #![proptest_config(seeded(12))]

    /// The importance of each input is then the square of its direction cosine.
    #[test]
    fn a_linear_margin_has_its_index_and_its_cosines(weights in prop::collection::vec(0.1..3.0_f64, 1..7), index in 0.5..6.0) {
        let length = weights.iter().map(|weight| weight * weight).sum::<f64>().sqrt();
        let terms: Vec<String> = (1..).zip(&weights).map(|(i, weight)| format!("{weight} * x{i}")).collect();
        let linear = design(&format!("{} < {}", terms.join(" + "), index * length), &vec![STANDARD; weights.len()])?;
        let importance = linear.fit()?.importance()?;
        fails_with(Ok(linear), normal_tail(index));
        for (i, weight) in (1..).zip(&weights) {
            near(importance.of(&format!("x{i}"))?, (weight / length).powi(2), 0.03);
        }
    }
}
