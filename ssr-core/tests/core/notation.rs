//! The notation: what its expressions are worth, what its statements mean, and what it refuses.

use crate::support::*;
use ssr_core::*;

fn quick() -> Mcmc {
    Mcmc::new().chains(1).burn_in(20).draws(10)
}

#[track_caller]
fn value(formula: &str) -> f64 {
    let posterior = BayesModel::new("z ~ Normal(0, 1)")
        .unwrap()
        .posterior(&quick());
    posterior.unwrap().derive_from(formula).unwrap().values()[0]
}

fn lots() -> Columns {
    Columns::new()
        .numbers("hours", &[2.0, 3.0, 5.0, 7.0])
        .numbers("upper", &[2.0, f64::NAN, 6.0, 9.0])
        .numbers("n", &[1, 2, 0, 3])
        .labels("lot", &["a", "a", "b", "pump C"])
        .labels("supplier", &["x", "y", "y", "y"])
        .labels("status", &["F", "S", "F", "F"])
}

#[test]
fn expressions_are_read_as_in_mathematics() {
    for (formula, right) in [
        ("1/3", 1.0 / 3.0),
        ("-2^2", -4.0),
        ("2^-1 * 4", 2.0),
        ("2^3^2", 512.0),
        ("10 - 4 - 3 + 1e-6", 3.000001),
        ("(-2)^3 + 8 / 4 / 2", -7.0),
        (
            "(1 < 2) + (2 <= 2) + (3 != 3) + (not 1 > 2 and 0 or 1)",
            3.0,
        ),
        ("min(3, 1, 2) + max(3, 1, 5) + abs(-1) + log10(1000)", 10.0),
        ("if(z > 100, ln(-1), cos(pi))", -1.0),
        (
            "inv_logit(logit(0.2)) + Phi(Phi_inverse(0.3)) + exp(ln_gamma(5))",
            24.5,
        ),
        ("ln(exp(z - 2000)) - z", -2000.0),
        ("1e20 * (1 - exp(-1e-20 * (z * 0 + 1)))", 1.0),
        ("hazard(Weibull(scale = 2, shape = 3), 4)", 6.0),
        ("reliability(Gamma(1, 1), Exponential(3))", 0.75),
        (
            "reliability(Uniform(0, 2), Exponential(1))",
            0.5 + 0.5 * (-2.0_f64).exp(),
        ),
    ] {
        relative(value(formula), right, 1e-6);
    }
    for name in ["Weibull", "Gamma", "LogNormal", "Gumbel"] {
        relative(
            value(&format!("mean({name}(mean = 50, sd = 4))")),
            50.0,
            1e-8,
        );
        relative(value(&format!("sd({name}(sd = 4, mean = 50))")), 4.0, 1e-8);
    }
}

/// Asks each question of a distribution D at a value X, as far as there are figures for them.
fn agrees(questions: &[&str], (distribution, x, figures): (&str, f64, &str)) {
    for (question, right) in questions.iter().zip(figures.split(' ')) {
        let formula = question
            .replace('X', &x.to_string())
            .replace('D', distribution);
        near(value(&formula), right.parse().unwrap(), 2e-9);
    }
}

#[test]
fn distributions_agree_with_scipy() {
    let questions = [
        "ln_density(D, X)",
        "cdf(D, X)",
        "quantile(D, 0.1)",
        "mean(D)",
        "sd(D)",
    ];
    for case in [
        (
            "Uniform(-1, 3)",
            0.5,
            "-1.386294361 0.375 -0.6 1.0 1.154700538",
        ),
        (
            "Beta(2.5, 0.7)",
            0.3,
            "-1.359102013 0.029814025 0.476122635 0.78125 0.201717883",
        ),
        (
            "HalfNormal(2)",
            1.5,
            "-1.200188533 0.546745295 0.251322694 1.595769122 1.20562055",
        ),
        (
            "Cauchy(1, 2)",
            -4.0,
            "-3.818878535 0.121118942 -5.155367074",
        ),
        ("HalfCauchy(3)", 7.0, "-3.413413427 0.742237883 0.475153321"),
        (
            "StudentT(4.5, 1, 2)",
            6.0,
            "-4.061985854 0.970047157 -2.001770635 1.0 2.683281573",
        ),
        (
            "Logistic(1, 2)",
            -3.0,
            "-2.947003203 0.119202922 -3.394449155 1.0 3.627598728",
        ),
        (
            "Gamma(2.5, 4)",
            0.9,
            "-0.576987741 0.79381408 0.201288498 0.625 0.395284708",
        ),
        (
            "Weibull(1.7, 3)",
            2.0,
            "-1.353741585 0.394640009 0.798409865 2.676733507 1.620707699",
        ),
        (
            "LogNormal(1, 0.5)",
            2.0,
            "-1.107255839 0.269704931 1.432217893 3.080216849 1.641571846",
        ),
        (
            "LogLogistic(5, 2)",
            3.0,
            "-1.763919225 0.883636364 1.28878803 2.137918664 0.845298399",
        ),
        (
            "Gumbel(1, 2)",
            0.0,
            "-1.841868451 0.192295646 -0.66806489 2.15443133 2.56509966",
        ),
    ] {
        agrees(&questions, case);
        agrees(&["ln_density(D, X)", "1 - survival(D, X)"], case);
    }
    for case in [
        ("Bernoulli(0.3)", 0.0, "-0.356674944 0.7 0.3 0.458257569"),
        (
            "Binomial(12, 0.3)",
            5.0,
            "-1.842027237 0.882151261 3.6 1.587450787",
        ),
        (
            "Poisson(3.5)",
            2.0,
            "-1.687621244 0.320847199 3.5 1.870828693",
        ),
        (
            "NegativeBinomial(4, 1.5)",
            6.0,
            "-2.783751601 0.797211363 4.0 3.829708431",
        ),
    ] {
        agrees(&["ln_density(D, X)", "cdf(D, X)", "mean(D)", "sd(D)"], case);
    }
}

/// The probability or density of each row, under a statement whose distribution has no unknown in it.
fn chances(statement: &str) -> Vec<f64> {
    let model = BayesModel::new(&format!("{statement}\nz ~ Normal(0, 1)")).unwrap();
    let posterior = model.data(&lots()).unwrap().posterior(&quick()).unwrap();
    let rows = posterior.log_likelihood().unwrap();
    rows.iter().map(|row| row.values[0].exp()).collect()
}

#[test]
fn remarks_give_the_likelihood_of_each_kind_of_row() {
    let s = |x: f64| (-x).exp();
    let poisson = |k: i32| s(2.0) * 2.0_f64.powi(k) / f64::from((1..=k).product::<i32>());
    let at_least_3 = 1.0 - poisson(0) - poisson(1) - poisson(2);
    for (statement, right) in [
        (
            "hours ~ Exponential(1) | up_to(upper)",
            vec![s(2.0), s(3.0), s(5.0) - s(6.0), s(7.0) - s(9.0)],
        ),
        (
            "hours ~ Exponential(1) | left_censored(status == \"S\"), where(hours < 4)",
            vec![s(2.0), 1.0 - s(3.0)],
        ),
        (
            "hours ~ Exponential(1) | above(1), count(n)",
            vec![s(1.0), s(2.0), s(6.0)],
        ),
        (
            "hours ~ Exponential(1) | censored(status != 'F'), below(4), where(lot == \"a\")",
            vec![s(2.0) / (1.0 - s(4.0)), (s(3.0) - s(4.0)) / (1.0 - s(4.0))],
        ),
        (
            "hours ~ Poisson(2) | censored(row == 2), above(0), where(row <= 2)",
            vec![poisson(2) / (1.0 - s(2.0)), at_least_3 / (1.0 - s(2.0))],
        ),
        (
            "ln(hours) ~ Exponential(1) | where(hours > mean(hours))",
            vec![1.0 / 5.0, 1.0 / 7.0],
        ),
        (
            "upper ~ Exponential(1) | where(upper != \"\" and upper < 7)",
            vec![s(2.0), s(6.0)],
        ),
        ("3 ~ Poisson(2)", vec![poisson(3)]),
        ("target += -sum(hours)", vec![s(17.0)]),
        (
            "target += (\n -hours # a comment\n) | where(n == 3)",
            vec![s(7.0)],
        ),
    ] {
        let found = chances(statement);
        assert_eq!(found.len(), right.len(), "{statement}");
        found
            .iter()
            .zip(right)
            .for_each(|(&found, right)| relative(found, right, 1e-10));
    }
}

#[test]
fn groups_are_named_by_their_values_and_joined_across_tables() -> Result<()> {
    let weights = Columns::new()
        .labels("lot", &["pump C", "b", "a"])
        .numbers("weight (kg)", &[30, 20, 10]);
    let model = BayesModel::new(
        "hours ~ Normal(level[lot], 1000)
         level[lot] ~ Normal(`weight (kg)`, 0.001)
         twice[lot] = 2 * level[lot]
         total = sum(level) + twice[\"pump C\"]",
    )?;
    let posterior = model
        .data(&lots())?
        .data(&weights)?
        .posterior(&Mcmc::new().draws(200))?;
    near(posterior.parameter("level[b]")?.mean(), 20.0, 0.001);
    near(posterior.parameter("twice[pump C]")?.mean(), 60.0, 0.002);
    near(posterior.parameter("total")?.mean(), 120.0, 0.005);
    Ok(())
}

#[test]
fn a_mistake_is_marked_and_gets_its_cure() {
    let error = BayesModel::new("a ~ Normal(0, 1)\n  b ~ Wiebull(a, 2)").unwrap_err();
    let marked = "line 2: there is no distribution Wiebull. Did you mean Weibull?\n    b ~ Wiebull(a, 2)\n        ^^^^^^^";
    assert_eq!(error.message(), marked);
    for (statement, words) in [
        ("hours ~ Normal(m, 2 m)", "A product needs its *"),
        ("hours ~ Normal(m, 1", "never closed"),
        ("hours ~ Normal(m**2, 1)", "write a power with ^"),
        ("hours ~ Normal(m)", "lacks its sd"),
        (
            "hours ~ Gamma(shape = m, scale = 2)",
            "Gamma(shape, rate), or Gamma(mean = …, sd = …)",
        ),
        ("hours ~ Normal(m, 1) | censored(n = 0)", "write =="),
        (
            "hours ~ Normal(m, 1) | censored(n)",
            "this is 2 in row 2, but a condition must be 1 or 0",
        ),
        (
            "hours ~ Normal(m, 1) | where(status == \"f\")",
            "its values are \"F\", \"S\"",
        ),
        (
            "hours ~ Normal(m, 1) | where(hours > m)",
            "must come from the data alone",
        ),
        ("hours ~ Normal(m * uper, 1)", "Did you mean upper?"),
        (
            "hours ~ Normal(m * upper, 1)",
            "upper is empty or marked as missing in row 2",
        ),
        ("hours ~ Normal(m * status, 1)", "status is \"F\" in row 1"),
        (
            "hours ~ Normal(m, 3 - hours)",
            "this is 0 in row 2, but the sd of Normal must be above zero",
        ),
        (
            "hours ~ Beta(m, 1)",
            "this is 2 in row 1, but Beta runs from 0 to 1",
        ),
        ("n ~ Weibull(1, m)", "no density on the end of its range"),
        ("hours / 2 ~ Poisson(m)", "takes whole numbers"),
        (
            "hours ~ Normal(m, 1) | above(4)",
            "no such value can be seen",
        ),
        ("huors ~ Normal(m * n, 1)", "The nearest column is hours"),
        ("k ~ Poisson(m)", "cannot take whole numbers"),
        ("ln(m) ~ Normal(0, 1)", "make that function the parameter"),
        (
            "hours ~ Normal(m, s)\nln(s) ~ Normal(0, 1)",
            "s ~ LogNormal(0, 1)\n    ln(s)",
        ),
        ("hours = 2 * n", "give the definition another name"),
        ("a = b + 1\nb = a", "depends on itself, through a, b"),
        ("m ~ Normal(0, 2)", "has a statement already"),
        (
            "u[lot] ~ Normal(0, 1)\nhours ~ Normal(u, 1)",
            "write u[lot]",
        ),
        (
            "u[lot] ~ Normal(0, 1)\nfirst = u[7]",
            "use one of a, b, pump C",
        ),
        (
            "u[lot] ~ Normal(v[supplier], 1)\nv[supplier] ~ Normal(0, 1)",
            "lot a has both \"x\" and \"y\"",
        ),
        (
            "hours ~ Uniform(0, 1 / (1 + m))",
            "gives probability zero in row 1",
        ),
    ] {
        let model = BayesModel::new(&format!("{statement}\nm ~ Gamma(2, 2)"));
        let posterior = model.and_then(|model| model.data(&lots())?.posterior(&quick()));
        refused(posterior, ErrorKind::InvalidInput, words);
    }
    let twice = BayesModel::new("hours ~ Exponential(m)\nm ~ Gamma(2, 2)").unwrap();
    let twice = twice.data(&lots()).unwrap().data(&lots()).unwrap();
    refused(
        twice.lines(),
        ErrorKind::InvalidInput,
        "fits more than one table",
    );
}

#[test]
fn a_text_that_is_valid_but_doubtful_gets_a_warning() -> Result<()> {
    for (statement, words) in [
        ("huors ~ Exponential(m)", "The nearest column is hours"),
        ("z = m", "no observation"),
        (
            "hours ~ Normal(m, s)\ns ~ Normal(0, 9)",
            "allows negative values",
        ),
        (
            "hours ~ Normal(m, n + 1)\nn ~ Normal(0, 5)",
            "uses no parameter",
        ),
        (
            "target += ln(m * hours) - sum(m * hours)",
            "so does the sum",
        ),
        (
            "hours ~ Exponential(m) | censored(status == \"s\")",
            "No cell of status is \"s\"",
        ),
        (
            "hours ~ Exponential(m)\nhours ~ Exponential(m) | where(n > 2)",
            "in row 4, so it counts twice",
        ),
    ] {
        let model = BayesModel::new(&format!("{statement}\nm ~ Gamma(2, 2)"))?.data(&lots())?;
        let derived = model.posterior(&quick())?.derive_from("2 * m")?;
        assert!(
            derived
                .warnings()
                .iter()
                .any(|one| one.message.contains(words)),
            "{statement}"
        );
    }
    Ok(())
}

#[test]
fn a_text_past_the_limits_is_refused() {
    let definitions: String = (0..300)
        .map(|i| format!("\nd{} = d{i} + d{i}", i + 1))
        .collect();
    for text in [
        format!("a = {}1{}", "(".repeat(20_000), ")".repeat(20_000)),
        format!("a = {}1", "-".repeat(20_000)),
        format!("a = 1{}", "+1".repeat(20_000)),
        format!("a = 2{}", "^2".repeat(20_000)),
        "#".repeat(limits::FORMULA_CHARACTERS + 1),
        format!("d0 ~ Normal(0, 1){definitions}"),
    ] {
        refused(
            BayesModel::new(&text).and_then(|model| model.lines()),
            ErrorKind::Limit,
            "limit of",
        );
    }
}

/// Sound models are damaged at random. Each must then be refused or sampled, and never panic.
#[test]
fn no_damaged_text_causes_a_panic() {
    let rounds = std::env::var("SSR_FUZZ_ROUNDS").map_or(4000, |rounds| rounds.parse().unwrap());
    let sound = [
        "hours ~ Weibull ( a , u [ lot ] ) | censored ( status == \"S\" ) , count ( n ) \n u [ lot ] ~ Gamma ( a , 1 ) \n a ~ HalfNormal ( 1 ) \n t = mean ( u ) + u [ \"b\" ]",
        "n ~ Poisson ( r * hours ) | where ( row > 1 ) \n r = exp ( a + u [ row ] ) \n u [ row ] ~ Normal ( 0 , 1 ) | above ( - 2 ) \n a ~ Flat ( ) \n target += - a ^ 2",
        "hours ~ LogNormal ( w [ supplier ] , 1 ) | up_to ( upper ) , above ( 1 ) \n w [ supplier ] = a * sum ( n ) / 9 \n a ~ Beta ( 2 , 2 ) \n q = quantile ( Gamma ( 2 , a ) , if ( a < 1 , 0.5 , 0 ) )",
    ];
    let extra = [
        "é", "`", "\"", "#", "1e308", "0", "not", "or", "Uniform", "Binomial", "Gev", "sd", "min",
        "pi", "below", "\u{0}",
    ];
    let words: Vec<&str> = sound
        .iter()
        .flat_map(|text| text.split(' '))
        .chain(extra)
        .collect();
    let (mut random, mut sampled, table) = (Random::new(1), 0, lots());
    let mut pick = |count: usize| (random.uniform() * count as f64) as usize;
    for round in 0..rounds {
        let mut text: Vec<&str> = sound[round % sound.len()].split(' ').collect();
        for _ in 0..=pick(2) {
            let (place, word) = (pick(text.len()), words[pick(words.len())]);
            match pick(6) {
                0 => drop(text.remove(place)),
                1 => text.insert(place, word),
                _ => text[place] = word,
            }
        }
        let model = BayesModel::new(&text.join(" ")).and_then(|model| model.data(&table));
        if let Ok(posterior) = model.and_then(|model| model.lines().and(model.posterior(&quick())))
        {
            assert!(
                posterior
                    .parameters()
                    .iter()
                    .all(|draws| draws.mean().is_finite())
            );
            sampled += 1;
        }
    }
    assert!(sampled > rounds / 100, "{sampled}");
}
