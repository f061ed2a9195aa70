//! Quantities that the user writes, as a formula or as a closure.

use super::{Quantity, QuantityKind, Target, Values};
use crate::error::{Result, ensure, error, short};
use crate::formula::{Question, QuestionText, Subjects};
use crate::interference::{Accuracy, THETA};
use crate::model::law::Law;
use crate::model::parameters::{Margin, Parameters, Slot};
use std::sync::Arc;

/// A function that a user wrote. A saved result keeps its name alone.
#[derive(Clone, Default)]
pub(super) struct OwnFunction(Option<Arc<ParameterFunction>>);

type ParameterFunction = dyn Fn(&Values) -> Result<f64> + Send + Sync;

short_debug!(OwnFunction);

impl OwnFunction {
    pub fn is_there(&self) -> bool {
        self.0.is_some()
    }
}

/// Two such quantities are told apart by their names.
impl PartialEq for OwnFunction {
    fn eq(&self, _other: &Self) -> bool {
        true
    }
}

impl Quantity {
    /// Any question about the model's distributions, which are called `strength` and `stress`, or `life` if there is only
    /// one. `P(…)` is a probability for new units. Such a quantity means the same under every family, unless it names a
    /// parameter, as in `strength.shape`. `docs/questions.md` has the notation.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let (x, y) = (sample![2, 4]?, sample![0.5, 1.5]?);
    /// let fit = StressStrength::new().strength(Exponential, &x).stress(Exponential, &y).fit()?;
    /// let twice_as_strong = Quantity::formula("P(strength > 2 * stress)")?;
    /// assert!((fit.estimate(&twice_as_strong)? - 0.6).abs() < 1e-9);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the text is not in the notation. Its names are checked when it is asked of a model.
    pub fn formula(text: &str) -> Result<Self> {
        Ok(Self::of(QuantityKind::Formula {
            formula: QuestionText::new(text)?,
            name: None,
        }))
    }

    /// Any function of the free parameters, which it is given by name. It belongs to the family that has those parameters.
    ///
    /// ```
    /// use ssr_core::{Family, Interval, Normal, Quantity, sample};
    /// let variation = Quantity::function("CV", |p| p["sd"] / p["mean"]);
    /// let bounds = Normal.fit(&sample![9, 11]?)?.interval_of(&variation, Interval::Profile, 0.9)?;
    /// assert!((bounds.estimate - 0.1).abs() < 1e-12);
    /// # Ok::<(), ssr_core::Error>(())
    /// ```
    pub fn function(name: &str, function: impl Fn(&Values) -> f64 + Send + Sync + 'static) -> Self {
        Self::try_function(name, move |values| Ok(function(values)))
    }

    /// The same for a function that may fail, so that it can use `?`. Its error is passed on.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let median = Quantity::try_function("median", |p| Exponential.with(&[("rate", p["rate"])])?.quantile(0.5));
    /// assert!((Exponential.fit(&sample![1, 3]?)?.estimate(&median)? - 4_f64.ln()).abs() < 1e-9);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn try_function(
        name: &str,
        function: impl Fn(&Values) -> Result<f64> + Send + Sync + 'static,
    ) -> Self {
        Self::of(QuantityKind::Function {
            name: name.into(),
            function: OwnFunction(Some(Arc::new(function))),
        })
    }

    /// The same quantity as one of which a small value is good, so that its design bound is the upper one.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let early = Quantity::formula("P(life < 1)")?.risk();
    /// let answer = Weibull.fit(&sample![12, 15, 19, 24]?)?.answer(&early, 0.95)?;
    /// assert_eq!(answer.side(), BoundSide::Upper);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn risk(&self) -> Self {
        Self {
            marked_as_risk: self.marked_as_risk || !self.is_risk(),
            ..self.clone()
        }
    }

    /// The same formula or function as a probability, so that its intervals and charts stay between 0 and 1. A formula needs
    /// this only where its form does not show it, as in a ratio of two probabilities. Other quantities stay as they are.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let early = Quantity::function("early", |p| -(-0.01 * p["rate"]).exp_m1()).probability();
    /// assert!(Exponential.fit(&sample![2, 4]?)?.interval_of(&early, Interval::Auto, 0.95)?.lower > 0.0);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn probability(&self) -> Self {
        Self {
            marked_as_probability: self.is_own(),
            ..self.clone()
        }
    }

    /// Whether the user wrote it.
    pub(crate) fn is_own(&self) -> bool {
        matches!(
            self.kind,
            QuantityKind::Formula { .. } | QuantityKind::Function { .. }
        )
    }

    /// The same formula or function, with this name in tables and charts. Other quantities keep their names.
    ///
    /// ```
    /// # use ssr_core::*;
    /// assert_eq!(Quantity::formula("sd(life) / mean(life)")?.named("CV").to_string(), "CV");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn named(&self, new_name: &str) -> Self {
        let mut named = self.clone();
        match &mut named.kind {
            QuantityKind::Formula { name, .. } => *name = Some(new_name.into()),
            QuantityKind::Function { name, .. } => *name = new_name.into(),
            _ => {}
        }
        named
    }

    pub(crate) fn is_closure(&self) -> bool {
        matches!(self.kind, QuantityKind::Function { .. })
    }
}

/// A formula, with where each of its inputs comes from.
pub(super) struct AskedFormula {
    pub question: Question,
    margins: Vec<Arc<Margin>>,
    /// The parameters that a formula can name without one of the margins before them.
    others: Vec<Slot>,
}

impl AskedFormula {
    pub fn new(
        text: &QuestionText,
        is_probability: bool,
        parameters: &Parameters,
        law: &dyn Law,
    ) -> Result<Self> {
        let (names, margins): (Vec<String>, Vec<Arc<Margin>>) =
            law.named_margins().into_iter().unzip();
        let mut others = Vec::from_iter(
            law.dependent()
                .map(|dependent| (THETA.to_string(), dependent.theta)),
        );
        for (index, free) in parameters.iter().enumerate() {
            let is_listed = |name: &String| {
                free.name
                    .strip_prefix(name)
                    .is_some_and(|rest| rest.starts_with('.'))
            };
            // At a setting of the covariates, a family's parameter has the value that it has there.
            let is_of_lone_margin =
                matches!(&margins[..], [only] if only.family.position(&free.name).is_ok());
            if !names.iter().any(is_listed)
                && !is_of_lone_margin
                && others.iter().all(|(name, _)| *name != free.name)
            {
                others.push((free.name.clone(), Slot::Free(index)));
            }
        }
        let (parameters, others) = others.into_iter().unzip();
        let subjects = Subjects {
            distributions: names
                .into_iter()
                .zip(margins.iter().map(|margin| margin.family.clone()))
                .collect(),
            parameters,
            copula: law.dependent().map(|dependent| dependent.copula),
        };
        Ok(Self {
            question: text.ask(&subjects, is_probability)?,
            margins,
            others,
        })
    }

    /// The logit of a probability, and the value of anything else.
    pub fn at(&self, free: &[f64], accuracy: Accuracy) -> f64 {
        let mut inputs: Vec<f64> = self
            .margins
            .iter()
            .flat_map(|margin| margin.theta(free))
            .collect();
        inputs.extend(self.others.iter().map(|slot| slot.value(free)));
        inputs.push(accuracy.change);
        self.question.at(&inputs)
    }
}

impl Target<'_> {
    /// The value of a user's closure.
    pub(super) fn own_value(&self, free: &[f64]) -> Result<f64> {
        let QuantityKind::Function {
            name,
            function: OwnFunction(Some(function)),
        } = &self.quantity.kind
        else {
            return Ok(f64::NAN);
        };
        let what = format!("{name:?}");
        Values::pass(&what, &self.names, free, &**function)?
            .map_err(|error| error.context(format!("{what} fails at {}", self.in_words(free))))
    }

    fn in_words(&self, free: &[f64]) -> String {
        let values = self
            .parameters
            .iter()
            .zip(free)
            .map(|(free, &value)| format!("{} = {}", free.name, short(value)));
        crate::formula::listed(values)
    }

    /// The value, or else the reason why there is none.
    pub fn checked_value(&self, free: &[f64]) -> Result<f64> {
        let value = self.value(free);
        if value.is_nan() {
            self.explain(free)?;
        }
        ensure!(
            !value.is_nan(),
            Numerical,
            "{} has no finite value at the estimate: ask for a less extreme one",
            self.quantity
        );
        Ok(value)
    }

    /// The error that says why the quantity has no value here, if the user wrote it or its design.
    pub fn explain(&self, free: &[f64]) -> Result<()> {
        let quantity = self.quantity;
        match (&quantity.kind, self.law.design()) {
            (QuantityKind::Function { .. } | QuantityKind::Formula { .. }, _) => {
                self.own_value(free)?;
                let range = if quantity.is_probability() {
                    ", or lies outside 0 to 1,"
                } else {
                    ""
                };
                Err(error!(
                    Numerical,
                    "{quantity} has no value{range} at {}. Look for the log or root of a negative number, 0/0, or \
                     a mean that does not exist",
                    self.in_words(free)
                ))
            }
            (_, Some(design)) => design.assess(free).map(drop),
            _ => Ok(()),
        }
    }

    /// Refuses a quantity that belongs to one family. Another family may have a parameter of the same name, with quite another
    /// meaning.
    pub fn check_any_family(&self) -> Result<()> {
        let names_parameters = match &self.formula {
            Some(formula) => formula.question.names_parameters,
            None => self.index.is_some() || self.quantity.is_closure(),
        };
        ensure!(
            !names_parameters,
            NotApplicable,
            "{} is written in the parameters of one family, and would mean something else under another: ask \
             about the distributions instead, as in Quantity::formula(\"mean(strength)\") or Quantity::b10()",
            self.quantity
        );
        Ok(())
    }
}
