//! What a user can do about an error or a warning, as a value. A notebook words it as a call, and the command as a flag.

use serde::{Deserialize, Serialize};
use std::fmt;

/// A step that cures an [`Error`](crate::Error), or answers a [`Warning`](crate::Warning).
///
/// ```
/// # use ssr_core::*;
/// let model = OneSample::new(Weibull, &sample![10, 10, 10]?);
/// assert!(model.fit().unwrap_err().advice().contains(&Advice::Fix("shape".into())));
/// assert!(model.fix("shape", 2.0).fit().is_ok());
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Advice {
    /// Use the calibrated interval or bound.
    Calibrate,
    /// Use the profile-likelihood interval.
    UseProfile,
    /// See what other families give.
    CompareFamilies,
    /// Test the family, with p-values that allow for the estimation.
    CheckFamily,
    /// Use a posterior in place of the fit.
    UsePosterior,
    /// Use a posterior under priors of your own.
    StatePriors,
    /// Use the default priors, which are proper.
    UseDefaultPriors,
    /// Hold the parameter of this name at a known value.
    Fix(String),
    /// Fit by the maximum product of spacings.
    UseSpacings,
    /// Take each row as one unit's strength and stress.
    JoinByCopula,
    /// Give each batch a random effect.
    ModelBatches,
    /// Put the covariates on one parameter, and not on the scale.
    CovariatesOnParameter,
    /// Ask the model, and not a fit, for a bound, since that needs no failure.
    BoundWithoutFailures,
    /// Convert the stress to this unit.
    ConvertTo(String),
    /// Look at the fit at the other peak of the likelihood.
    SeeSecondPeak,
    /// Find the coverage by a simulation study.
    MeasureCoverage,
    /// Ask for 1 - R, which keeps its digits.
    AskForFailureProbability,
    /// Take each zero as a value below the resolution, which is given as it would be typed.
    ZerosBelow(String),
    /// Model the positive values alone, and state the share of zeros.
    WithoutZeros,
}

impl Advice {
    /// The step in words, which can follow "You can".
    pub fn step(&self) -> String {
        match self {
            Self::Calibrate => "get the calibrated bound",
            Self::UseProfile => "get the profile interval",
            Self::CompareFamilies => "compare other families",
            Self::CheckFamily => "test the family",
            Self::UsePosterior => "use a posterior",
            Self::StatePriors => "use a posterior with stated priors",
            Self::UseDefaultPriors => "use the default priors",
            Self::Fix(name) => return format!("fix {name} at a known value"),
            Self::UseSpacings => "fit by the maximum product of spacings",
            Self::JoinByCopula => "join the pairs by a copula",
            Self::ModelBatches => "give each batch a random effect",
            Self::CovariatesOnParameter => "put the covariates on one parameter",
            Self::BoundWithoutFailures => "get a bound that needs no failure",
            Self::ConvertTo(unit) => return format!("convert the stress to {unit}"),
            Self::SeeSecondPeak => "see the fit at the other peak",
            Self::MeasureCoverage => "measure it by simulation",
            Self::AskForFailureProbability => "see the failure probability itself",
            Self::ZerosBelow(_) => "take the zeros as values below the resolution",
            Self::WithoutZeros => "model the positive values and state the share of zeros",
        }
        .into()
    }

    /// What to write in a cell.
    pub fn call(&self) -> String {
        match self {
            Self::Calibrate => "Interval::Calibrated",
            Self::UseProfile => "Interval::Profile",
            Self::CompareFamilies => "fit.family_sensitivity_of(&quantity, 0.95)",
            Self::CheckFamily => "fit.check_family()",
            Self::UsePosterior => "model.posterior(&Priors::new(), &Mcmc::new())",
            Self::StatePriors => "Priors::new().set(name, prior)",
            Self::UseDefaultPriors => "Priors::new()",
            Self::Fix(name) => return format!("model.fix({name:?}, value)"),
            Self::UseSpacings => "model.by_spacings()",
            Self::JoinByCopula => "model.paired(Copula::Gaussian)",
            Self::ModelBatches => "PooledLives::new(family, &batches)",
            Self::CovariatesOnParameter => "model.for_parameter(name)",
            Self::BoundWithoutFailures => "model.answer(&quantity, 0.95)",
            Self::ConvertTo(unit) => return format!("stress.in_unit({unit:?})"),
            Self::SeeSecondPeak => "fit.second_peak()",
            Self::MeasureCoverage => "Study::new().repeating(&fit)",
            Self::AskForFailureProbability => "Quantity::failure_probability()",
            Self::ZerosBelow(limit) => return format!("sample.zeros_below({limit})?"),
            Self::WithoutZeros => "sample.without_zeros()?",
        }
        .into()
    }
}

/// A statement with the advice that goes with it, not yet worded for a notebook or for the command.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Remark {
    /// It ends in a full stop unless it is an error's.
    pub text: String,
    pub advice: Vec<Advice>,
}

impl Remark {
    pub fn new(text: impl Into<String>, advice: impl Into<Vec<Advice>>) -> Self {
        Self {
            text: text.into(),
            advice: advice.into(),
        }
    }

    /// The same as a whole sentence that begins with these words.
    pub fn after(self, opening: &str) -> Self {
        let text = format!("{opening}{}.", self.text.trim_end_matches('.'));
        Self { text, ..self }
    }

    /// The text, and then each step for which `means` has something to type.
    pub fn worded(&self, means: &dyn Fn(&Advice) -> Option<String>) -> String {
        let step = |advice: &Advice| Some(format!("{} with {}", advice.step(), means(advice)?));
        let steps: Vec<String> = self.advice.iter().filter_map(step).collect();
        let (text, all) = (&self.text, steps.join(", or "));
        match (steps.is_empty(), text.ends_with('.')) {
            (true, _) => text.clone(),
            (false, true) => format!("{text} You can {all}."),
            (false, false) => format!("{text}. You can {all}"),
        }
    }
}

/// The wording for a notebook.
impl fmt::Display for Remark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.worded(&|advice| Some(advice.call())))
    }
}
