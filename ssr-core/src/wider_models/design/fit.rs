//! The fit of a design.

use super::Design;
use crate::data::Stored;
use crate::error::{Result, Warning, WarningKind, error, quoted};
use crate::family::Distribution;
use crate::formula::Event;
use crate::frequentist::Fit;
use crate::model::Assessment;
use serde::{Deserialize, Serialize};

/// The fit of a [`Design`]: its failure probability, and everything that a [`Fit`] has.
///
/// ```
/// # use ssr_core::*;
/// let spares = Design::new("a + b + c > 0.1")?;
/// let fit = spares.known("a", "Exponential(1)").known("b", "Exponential(1)").known("c", "Exponential(1)").fit()?;
/// let exact = 1.0 - (1.0 + 0.1 + 0.005) * (-0.1_f64).exp(); // the sum is Gamma(3, 1)
/// assert!((fit.failure_probability() / exact - 1.0).abs() < 0.01 && fit.numerical_error() < 0.003);
/// # Ok::<(), Error>(())
/// ```
///
/// It says which inputs matter most.
///
/// ```
/// # use ssr_core::*;
/// let fit = Design::new("a > b")?.known("a", "Normal(10, 2)").known("b", "Normal(3, 1)").fit()?;
/// let importance = fit.importance()?;
/// assert_eq!(importance.inputs[0].name, "a");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct DesignFit {
    #[serde(flatten)]
    fit: Fit,
    failure_probability: f64,
    reliability: f64,
    numerical_error: f64,
    numerical_method: String,
    numerical_warnings: Vec<Warning>,
}

short_debug!(DesignFit);

fn assess(fit: &Fit) -> Result<Assessment> {
    let law = fit
        .model()
        .design()
        .ok_or_else(|| error!(InvalidInput, "the fit is not that of a design"))?;
    law.assess(&fit.free)
}

/// A warning if the probability is not known to 1%, or if no failure at all was found.
fn numerical_warning(found: &Assessment) -> Option<Warning> {
    const PROMISED: f64 = 0.005;
    let text = match &found.sampled {
        Some(sampled) if sampled.ln_probability == f64::NEG_INFINITY => format!(
            "The search found no values of the inputs at which the part {}. Either their ranges \
             rule that out, or it is too improbable, or too narrowly confined, to be found. Check \
             the condition and its units.",
            if sampled.event == Event::Fails {
                "fails"
            } else {
                "survives"
            }
        ),
        _ if found.error > PROMISED => format!(
            "The numerical error of this probability is {:.1}%, and may be understated. The \
             region of failure has a shape that is hard to sample.",
            100.0 * found.error
        ),
        _ => return None,
    };
    Some(Warning::new(WarningKind::Approximation, text))
}

impl DesignFit {
    pub(super) fn new(fit: Fit) -> Result<Self> {
        let found = assess(&fit)?;
        let numerical_method = match &found.sampled {
            None => "quadrature".into(),
            Some(sampled) if sampled.draws == 0 => "a search".into(),
            Some(sampled) => format!("importance sampling, {} draws", sampled.draws),
        };
        Ok(Self {
            fit,
            failure_probability: found.reliability.complement().value(),
            reliability: found.reliability.value(),
            numerical_error: found.error.min(1.0),
            numerical_method,
            numerical_warnings: numerical_warning(&found).into_iter().collect(),
        })
    }

    /// The probability that the condition fails, with each measured input at its fitted distribution.
    pub fn failure_probability(&self) -> f64 {
        self.failure_probability
    }

    /// The probability that it holds.
    pub fn reliability(&self) -> f64 {
        self.reliability
    }

    /// The relative error with which the smaller of those two was computed: a standard error if it was sampled, and a cautious
    /// estimate for a quadrature. It says nothing of the doubt that comes from having few data.
    pub fn numerical_error(&self) -> f64 {
        self.numerical_error
    }

    /// How it was computed.
    pub fn numerical_method(&self) -> &str {
        &self.numerical_method
    }

    /// Reasons to read the fit with care, a large numerical error among them.
    pub fn warnings(&self) -> Vec<Warning> {
        [&self.numerical_warnings, self.fit.warnings()].concat()
    }

    /// The design that was fitted.
    pub fn design(&self) -> Design {
        Design::of(self.model())
    }

    /// The fitted distribution of a measured input.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let fit = Design::new("life > 1")?.measured("life", Exponential, &sample![2, 4]?).fit()?;
    /// assert!((fit.input("life")?.mean() - 3.0).abs() < 1e-9);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If no measured input has that name.
    pub fn input(&self, name: &str) -> Result<Distribution> {
        let margins = self.model().structure().law.named_margins();
        let found = margins.iter().find(|(known, _)| known == name);
        found
            .map(|(_, margin)| margin.distribution(&self.fit.free))
            .ok_or_else(|| {
                error!(
                    InvalidInput,
                    "{name:?} is not a measured input: those are [{}]",
                    quoted(self.model().measured_inputs())
                )
            })
    }

    /// How much the 95% bound on the failure probability depends on the families of the measured inputs.
    ///
    /// # Errors
    /// If no input is measured, or no family gives a bound.
    pub fn family_sensitivity(&self) -> Result<crate::answer::FamilySensitivity> {
        self.family_sensitivity_of(&crate::model::Quantity::failure_probability(), 0.95)
    }
}

impl std::ops::Deref for DesignFit {
    type Target = Fit;

    fn deref(&self) -> &Fit {
        &self.fit
    }
}

impl AsRef<Fit> for DesignFit {
    fn as_ref(&self) -> &Fit {
        &self.fit
    }
}

impl Stored for DesignFit {
    const KIND: &'static str = "design_fit";

    fn check(&self) -> Result<()> {
        self.fit.check()?;
        let is_whole = (self.failure_probability + self.reliability - 1.0).abs() < 1e-9
            && self.failure_probability.min(self.reliability) >= 0.0;
        crate::error::ensure!(
            self.model().is_design() && is_whole,
            InvalidInput,
            "this is not the fit of a design"
        );
        Ok(())
    }
}
