//! Tests the gradient of the log posterior against differences, and the changes of variables.

use super::BayesModel;
use super::coordinates::{LogPosterior, Placement, coordinates_of_links};
use super::warm_up::Plan;
use crate::bayes::Mcmc;
use crate::bayes::sampler::nuts::Target;
use crate::formula::{BoundModel, Columns, Law};
use crate::numeric::random::{Purpose, Stream};
use crate::numeric::watch::Task;

fn bound(text: &str) -> BoundModel {
    let table = Columns::new()
        .numbers("x", &[0.2, 0.35, 0.5, 0.6, 0.45, 0.7, 0.3, 0.55, 0.4])
        .numbers("k", &[0, 1, 1, 0, 1, 1, 0, 1, 1])
        .numbers("kind", &[0, 0, 1, 1, 2, 2, 3, 3, 0])
        .labels("lot", &["a", "a", "b", "b", "b", "c", "c", "a", "c"]);
    let model = BayesModel::new(text).unwrap().data(&table).unwrap();
    model.bound().unwrap()
}

fn assert_gradient(text: &str, posterior: &mut LogPosterior, dimension: usize) {
    let mut stream = Stream::new(1, Purpose::Chain, &[]);
    let mut gradient = vec![0.0; dimension];
    for _ in 0..3 {
        let point: Vec<f64> = (0..dimension).map(|_| stream.uniform() - 0.5).collect();
        assert!(
            posterior.ln_density(&point, &mut gradient).is_finite(),
            "{text}"
        );
        for place in 0..dimension {
            let [above, below] = [1e-5, -1e-5].map(|change| {
                let mut moved = point.clone();
                moved[place] += change;
                posterior.value(&moved)
            });
            let (exact, rough) = (gradient[place], (above - below) / 2e-5);
            assert!(
                (exact - rough).abs() < 2e-6 * (1.0 + rough.abs()),
                "{text}: {exact} {rough}"
            );
        }
    }
}

fn check(text: &str) {
    let text = format!("{text}\na ~ LogNormal(0, 1)\nb ~ LogNormal(0, 1)\nc ~ Beta(2, 3)");
    let model = bound(&text);
    let placements = vec![Placement::AsWritten; model.unknowns.len()];
    let mut posterior = LogPosterior::new(&model, &placements, true).unwrap();
    assert_gradient(&text, &mut posterior, model.dimension());
}

#[test]
fn every_distribution_has_the_gradient_that_differences_give() {
    for (name, law) in Law::all().iter().filter(|(_, law)| *law != Law::Flat) {
        let arguments = match name.as_str() {
            "Uniform" => "-a, 1 + b".into(),
            "Gev" => "a - 1, 1 + b, c / 4".into(),
            "Bernoulli" => "c".into(),
            "Binomial" => "5, c".into(),
            _ => ["1 + a", "b", "c"][..law.parameters().len()].join(", "),
        };
        let d = format!("{name}({arguments})");
        if law.is_discrete() {
            check(&format!(
                "k ~ {d} | censored(kind == 1), left_censored(kind == 2), below(4)"
            ));
            check(&format!("target += mean({d}) + sd({d}) + cdf({d}, 0)"));
            continue;
        }
        let remarks = "censored(kind == 1), left_censored(kind == 2), up_to(x + 0.1 * (kind == 3))";
        check(&format!("x ~ {d} | {remarks}, count(1 + k)"));
        check(&format!("x ~ {d} | above(0.1 * c), below(0.8 + 0.1 * c)"));
        check(&format!(
            "u[lot] ~ {d} | above(0.1), below(0.9)\nx ~ Normal(u[lot], 1)"
        ));
        check(&format!(
            "target += hazard({d}, c) + ln_density({d}, x * c) + quantile({d}, c)"
        ));
    }
}

#[test]
fn every_function_has_the_gradient_that_differences_give() {
    let formulas = [
        "a^b + (c - 1)^2 + (a - 3)^3 + x^a + k^a + a^-x + 2^c",
        "log10(a) * sqrt(b) / exp(c) + abs(c - 2) + sin(a * x) * cos(b)",
        "logit(c) + ln(1 - inv_logit(a - x)) + ln(1 - exp(-a * x)) + ln(Phi(b * x))",
        "Phi_inverse(c) + ln_gamma(a + x) + min(a, b, x) + max(a, c, x)",
        "if(k == 1, ln(a * k), sqrt(-k) * b + a) + if(a > 100, sqrt(-a), b)",
        "sum(a * x) + mean(x^b) + sd(x * c + k)",
        "mean(Weibull(a, b)) + sd(Weibull(a, b)) + sd(LogNormal(a, c)) + sd(Beta(a, b))",
        "mean(Gompertz(a, b)) + sd(LogLogistic(4 + a, b))",
        "ln_density(Weibull(mean = a, sd = b), x) + ln_density(Gumbel(mean = a, sd = b), x)",
        "ln_density(Gamma(mean = a, sd = c / 20), a * (1 + x / 100))",
        "reliability(Weibull(1 + a, b), Gamma(2, 1 + c)) + reliability(Normal(a, b), Normal(c, 1))",
        "reliability(Uniform(0, a), LogNormal(c, b)) + reliability(Gumbel(a, b), Logistic(c, 1))",
    ];
    for formula in formulas {
        check(&format!("target += {formula}"));
    }
}

#[test]
fn learnt_coordinates_have_a_gradient_and_an_inverse() {
    let text = "x ~ Weibull(shape, exp(level + effect[lot]) * frailty[row])
        effect[lot] ~ Normal(0, spread)
        frailty[row] ~ Gamma(1 / spread, 1 / spread)
        shape ~ LogNormal(1, 0.3)
        level ~ Normal(0, 1)
        spread ~ HalfNormal(0.5)";
    let (model, task) = (bound(text), Task::begin("A test", 0));
    let plan = Plan::new(&model, true, false).unwrap();
    let warming = plan.warm_up(&Mcmc::new().chains(1), &task).unwrap();
    let (chain, _) = plan.finish(&warming[0], 1000, &task);
    assert!(matches!(
        chain.placements.last(),
        Some(Placement::Learnt(_))
    ));
    let (position, mut posterior) = (chain.position(), chain.nuts.target.inner.clone());
    assert_gradient(text, &mut posterior, model.dimension());
    let mut inverse = coordinates_of_links(&model, &chain.placements).unwrap();
    let back = inverse.at(&posterior.links(&model, &position));
    assert!(
        back.iter()
            .zip(&position)
            .all(|(a, b)| (a - b).abs() < 1e-9)
    );
}
