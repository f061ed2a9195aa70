//! What `ssr analyse` reports of a fitted stress-strength model.

use super::findings::{Findings, Place, Section};
use super::inference::{self, Inference};
use crate::Result;
use serde_json::{Value, json};
use ssr_notebook::prelude::{
    Answer, DependenceCharts, FamilyBound, FamilySensitivity, Headline, Interval, LoadCharts,
    Method, Quantity, Show, StressStrength, StressStrengthFit,
};

/// Which reliability was asked for.
#[derive(Clone, Copy, PartialEq)]
pub enum Question {
    OneLoad,
    Loads(u64),
    System { needed: usize, components: usize },
}

impl Question {
    pub fn quantity(&self) -> Quantity {
        match *self {
            Self::OneLoad => Quantity::reliability(),
            Self::Loads(count) => Quantity::repeated_loads(count),
            Self::System { needed, components } => Quantity::system(needed, components),
        }
    }
}

/// The fit with its checks, and R by every method.
pub fn record_fit(
    model: &StressStrength,
    fit: &StressStrengthFit,
    loads: Option<u64>,
    inference: &Inference,
    findings: &mut Findings,
) -> Result<()> {
    findings.field("reliability", json!(fit.reliability()));
    findings.field("failure_probability", json!(fit.failure_probability()));
    findings.field("standard_error", json!(fit.standard_error()));
    if let Some(count) = loads.filter(|&count| count > 1) {
        findings.show_chart(Section::Asked, &fit.plot_loads(count));
    }
    inference::describe(fit, findings);
    record_intervals(model, fit, inference, findings)?;
    inference.bootstrap(fit, findings)
}

/// Every interval for R that holds for this model, under its key in the JSON.
fn record_intervals(
    model: &StressStrength,
    fit: &StressStrengthFit,
    inference: &Inference,
    findings: &mut Findings,
) -> Result<()> {
    let (reliability, level) = (Quantity::reliability(), findings.level);
    let calibrates = inference.calibrate || fit.is_quick_to_calibrate();
    let mut kinds = Vec::from_iter(calibrates.then_some(("calibrated", Interval::Calibrated)));
    kinds.extend([
        ("wald", Interval::Wald),
        ("logit", Interval::Logit),
        ("profile", Interval::Profile),
    ]);
    let pivots = [
        ("exact", Interval::Exact),
        ("approximate_f", Interval::ApproximateF),
    ];
    kinds.extend(
        pivots
            .into_iter()
            .find(|&(_, kind)| fit.interval(kind, level).is_ok()),
    );
    let methods: Vec<Method> = kinds.iter().map(|&(_, kind)| Method::mle(kind)).collect();
    let comparison = model.compare(&reliability, &methods, level, 0)?;
    findings.show(Section::Methods, &comparison);

    let mut keys = Vec::new();
    for ((key, _), method) in kinds.iter().zip(&methods) {
        if let Ok(found) = comparison.estimate(method.name()) {
            findings.interval(key, found.interval, found.lower_bound);
            keys.push(*key);
        }
    }
    let is_by_posterior = fit.headline() == Some(Headline::DefaultPosterior);
    let recommended = if is_by_posterior {
        "default_posterior"
    } else {
        "calibrated"
    };
    if is_by_posterior && let Ok(found) = fit.design_bounds(&reliability, level) {
        findings.interval(
            recommended,
            Some((found.interval.lower, found.interval.upper)),
            Some(found.one_sided.lower),
        );
        keys.push(recommended);
    }
    findings.field(
        "headline",
        json!(
            fit.headline()
                .map(|_| recommended)
                .filter(|key| keys.contains(key))
        ),
    );
    Ok(())
}

/// Answers each question under the fitted model and under the other families, and leads with what is to be quoted.
pub fn record_answers(
    fit: &StressStrengthFit,
    questions: &[Question],
    inference: &Inference,
    findings: &mut Findings,
) -> Result<()> {
    let sensitivity_of = |question: &Question| {
        let quantity = question.quantity();
        fit.family_sensitivity_of(&quantity.complement().unwrap_or(quantity), inference.level)
    };
    let for_one_load = sensitivity_of(&Question::OneLoad);
    for question in questions {
        let answer = inference.answer(fit, &question.quantity())?;
        record_answer(*question, &answer, findings);
        let sensitivity = match question {
            Question::OneLoad => for_one_load.clone(),
            _ => sensitivity_of(question).inspect(|found| {
                findings.show_at(Place::Last, Section::Families, found);
            }),
        };
        findings.lead_with(sensitivity.map_or(answer.clone(), |found| found.applied_to(&answer)));
    }
    record_dependence(fit, findings);
    match for_one_load {
        Ok(found) => findings
            .show_at(Place::Second, Section::Families, &found)
            .field("family_sensitivity", family_fields(&found)),
        Err(error) => {
            findings.show(
                Section::Families,
                &format!("The families cannot be compared: {}.", error.remark().text),
            );
        }
    }
    Ok(())
}

/// The fitted model's answer for loads or for a system. That for one load is in the fit's own table.
fn record_answer(question: Question, answer: &Answer, findings: &mut Findings) {
    let interval = answer.bound().and(answer.interval());
    let (estimate, limit) = (answer.estimate(), answer.limit().ok());
    match question {
        Question::OneLoad => {}
        Question::Loads(count) => {
            let fields = json!({
                "count": count,
                "reliability": estimate,
                "failure_probability": answer.complement().and_then(Answer::estimate),
                "lower": interval.map(|interval| interval.lower),
                "upper": interval.map(|interval| interval.upper),
                "one_sided_lower": limit,
                "level": answer.level(),
                "method": interval.map(|interval| &interval.method),
            });
            findings.field("loads", fields);
            if let Some(interval) = interval {
                findings.show(Section::Asked, &interval.table().titled("Repeated loads"));
            }
        }
        Question::System { needed, components } => {
            let fields = json!({ "needed": needed, "components": components, "reliability": estimate, "one_sided_lower": limit });
            findings.field("system", fields);
            if let (Some(interval), Some(bound)) = (interval, answer.bound()) {
                findings.show_at(
                    Place::Second,
                    Section::Asked,
                    &vec![interval.clone(), bound.clone()],
                );
            }
        }
    }
}

fn family_fields(found: &FamilySensitivity) -> Value {
    let row = |family: &FamilyBound| json!({ "model": family.fit.model().to_string(), "weight": family.weight, "one_sided_lower": 1.0 - family.bound.upper });
    json!({
        "families": found.families.iter().map(row).collect::<Vec<_>>(),
        "averaged_lower": 1.0 - found.averaged.upper,
        "verdict": found.verdict(),
    })
}

/// For pairs, the test of independence and the chart of R against Kendall's τ.
fn record_dependence(fit: &StressStrengthFit, findings: &mut Findings) {
    let Some(copula) = fit.model().copula() else {
        return;
    };
    let tau = fit
        .parameter("theta")
        .and_then(|theta| copula.kendall_tau(theta))
        .ok();
    let test = fit.test_independence().ok();
    let p_value = test.as_ref().map(|test| test.p_value);
    findings.field(
        "dependence",
        json!({ "copula": copula, "kendall_tau": tau, "independence_p_value": p_value }),
    );
    if let Some(test) = &test {
        findings.show_at(Place::Second, Section::Checks, test);
    }
    findings.show(Section::Checks, &fit.plot_dependence());
}
