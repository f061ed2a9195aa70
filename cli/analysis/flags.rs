//! The library's advice, as flags.

use super::inference::Inference;
use ssr_notebook::{Advice, Error};

/// What was asked of the command, as far as that decides which flags can still be added.
pub struct Flags<'a> {
    pub inference: &'a Inference,
    pub analysis: Analysis,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Analysis {
    /// `is_chosen` says that `--sample` picked it, which a regression does not allow.
    OneSample {
        is_chosen: bool,
    },
    Regression {
        has_batches: bool,
    },
    StressStrength {
        has_copula: bool,
        allows_copula: bool,
    },
}

impl Flags<'_> {
    /// What to add to the command line. Advice that has been taken already, or that the command would refuse, has none.
    pub fn for_advice(&self, advice: &Advice, batch_column: Option<&str>) -> Option<String> {
        let given = self.inference;
        let is_regression = matches!(self.analysis, Analysis::Regression { .. });
        let when = |applies: bool, flag: &str| applies.then(|| flag.to_string());
        match advice {
            Advice::Calibrate => when(!given.calibrate, "--calibrate"),
            Advice::CompareFamilies => when(
                !given.compare && !is_regression && !self.has_copula(),
                "--compare",
            ),
            Advice::UsePosterior if given.bayes => {
                given.bootstrap.map(|_| "--bayes and no --bootstrap".into())
            }
            Advice::UsePosterior => Some(self.bayes_flag("--bayes")),
            Advice::StatePriors if given.bayes => Some("--prior P=PRIOR".into()),
            Advice::StatePriors => Some(self.bayes_flag("--bayes --prior P=PRIOR")),
            Advice::UseDefaultPriors => Some("--bayes and no --prior".into()),
            Advice::Fix(name) => Some(format!("--fix {}=V", quoted(name))),
            Advice::UseSpacings => when(
                !given.spacings && !given.bayes && !is_regression && !self.has_copula(),
                "--spacings",
            ),
            Advice::JoinByCopula => {
                let allowed = Analysis::StressStrength {
                    has_copula: false,
                    allows_copula: true,
                };
                when(
                    self.analysis == allowed && !given.spacings,
                    "--copula gaussian",
                )
            }
            Advice::ModelBatches => {
                let can_add = match self.analysis {
                    Analysis::OneSample { is_chosen } => {
                        !is_chosen && !given.spacings && !given.compare
                    }
                    Analysis::Regression { has_batches } => !has_batches,
                    Analysis::StressStrength { .. } => false,
                };
                when(can_add, &format!("--batch {}", quoted(batch_column?)))
            }
            Advice::CovariatesOnParameter => when(is_regression, "--shape-covariate COLUMN"),
            Advice::ConvertTo(unit) => Some(format!("--unit {}", quoted(unit))),
            Advice::ZerosBelow(limit) => Some(format!("--zeros-below {limit}")),
            Advice::WithoutZeros => Some("--without-zeros".into()),
            _ => None,
        }
    }

    fn has_copula(&self) -> bool {
        matches!(
            self.analysis,
            Analysis::StressStrength {
                has_copula: true,
                ..
            }
        )
    }

    /// A posterior cannot be added to a fit by spacings.
    fn bayes_flag(&self, flag: &str) -> String {
        if self.inference.spacings {
            format!("{flag} in place of --spacings")
        } else {
            flag.into()
        }
    }

    /// An error of the library has its advice worded as flags. Any other is left as it is.
    pub fn reworded(&self, error: Box<dyn std::error::Error>) -> Box<dyn std::error::Error> {
        match error.downcast_ref::<Error>() {
            Some(error) => error
                .remark()
                .worded(&|advice| self.for_advice(advice, None))
                .into(),
            None => error,
        }
    }
}

/// An argument as it must be typed in a shell.
pub fn quoted(argument: &str) -> String {
    let is_plain = |letter: char| letter.is_alphanumeric() || "-_.,/:=%+@".contains(letter);
    match (
        !argument.is_empty() && argument.chars().all(is_plain),
        cfg!(windows),
    ) {
        (true, _) => argument.into(),
        (false, true) => format!("\"{}\"", argument.replace('"', "\"\"")),
        (false, false) => format!("'{}'", argument.replace('\'', r"'\''")),
    }
}
