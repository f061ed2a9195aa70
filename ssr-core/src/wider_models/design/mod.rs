//! Designs: parts whose survival is a condition on several uncertain inputs.

mod fit;
mod importance;
mod solve;

pub use fit::DesignFit;
pub use importance::{Importance, InputImportance};

use crate::bayes::{Mcmc, Posterior, Priors, StressStrengthPosterior};
use crate::data::Sample;
use crate::error::{Result, ensure};
use crate::family::{AnyFamily, Distribution};
use crate::formula::{Condition, Expression, Source};
use crate::frequentist::Fit;
use crate::model::{DesignInputs, KnownInput, Model, Specification};
use std::sync::Arc;

/// The condition under which a part survives, and where each of its inputs comes from. The inputs are independent.
///
/// A *measured* input has a sample and a family, and the doubt about its parameters goes into every bound. A *known* input has
/// a distribution that is taken as exact. A name that is given again replaces its earlier meaning, so that
/// `.set("nominal", 15.0)` makes a variant of a design.
///
/// ```
/// # use ssr_core::*;
/// let rod = Design::new("strength > 4000 * load / (pi * d^2)")?
///     .measured("strength", Weibull, &sample![510, 521, 504, 517, 488, 530]?)
///     .known("load", "LogNormal(mean = 28, sd = 4)")
///     .set("d", 10.0);
/// let fit = rod.fit()?;
/// assert!(fit.failure_probability() < fit.design_bound(&Quantity::failure_probability(), 0.95)?.upper);
/// assert!(rod.solve("d", 0.9999, 0.95)? > 10.0);
/// # Ok::<(), Error>(())
/// ```
///
/// A measured input has parameters, which can be fixed or given priors.
///
/// ```
/// # use ssr_core::*;
/// let rod = Design::new("strength > 450")?.measured("strength", Normal, &sample![510, 521, 504, 517, 488, 530]?);
/// let known_spread = rod.fix("strength.sd", 15.0);
/// assert_eq!(known_spread.model()?.free_parameters(), ["strength.mean"]);
/// assert!(known_spread.posterior(&Priors::new(), &Mcmc::new().draws(200))?.reliability().mean() > 0.999);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone)]
#[doc(alias("limit state", "structural reliability", "FORM"))]
pub struct Design {
    inputs: DesignInputs,
    families: Vec<AnyFamily>,
    samples: Vec<Sample>,
    fixed: Vec<(String, f64)>,
}

short_debug!(Design);

impl Design {
    /// The design whose part survives where this condition holds. It has no inputs yet.
    ///
    /// # Errors
    /// If the text is not a condition in the notation.
    pub fn new(condition: &str) -> Result<Self> {
        let source = Source(condition.trim().into());
        let expression = Expression::parse(&source)?;
        // Any name may turn out to be a random input.
        let mut names = Vec::new();
        expression.add_names(&mut names);
        Condition::new(&source, &expression, &names)?;
        Ok(Self {
            inputs: DesignInputs {
                condition: source.0.clone(),
                ..DesignInputs::default()
            },
            families: Vec::new(),
            samples: Vec::new(),
            fixed: Vec::new(),
        })
    }

    fn of(model: &Model) -> Self {
        let specification = model.specification();
        Self {
            inputs: specification
                .kinds
                .design
                .as_deref()
                .cloned()
                .unwrap_or_default(),
            families: specification.families.clone(),
            samples: specification.samples.clone(),
            fixed: specification.constraints.fixed.clone(),
        }
    }

    /// The design with no meaning for a name.
    fn without(&self, name: &str) -> Self {
        let mut design = self.clone();
        if let Some(place) = design
            .inputs
            .measured
            .iter()
            .position(|known| known == name)
        {
            design.inputs.measured.remove(place);
            design.families.remove(place);
            design.samples.remove(place);
        }
        design.inputs.known.retain(|(known, _)| known != name);
        design.inputs.values.retain(|(known, _)| known != name);
        design
    }

    /// With an input whose family is fitted to a sample. Its parameters are named as in `"load.sigma"`.
    pub fn measured(&self, name: &str, family: impl Into<AnyFamily>, sample: &Sample) -> Self {
        self.with_sample(name, family.into(), sample)
    }

    fn with_sample(&self, name: &str, family: AnyFamily, sample: &Sample) -> Self {
        let mut design = self.without(name);
        design.inputs.measured.push(name.into());
        design.families.push(family);
        design.samples.push(sample.clone());
        design
    }

    fn with_known(&self, name: &str, input: KnownInput) -> Self {
        let mut design = self.without(name);
        design.inputs.known.push((name.into(), input));
        design
    }

    /// With an input whose distribution is known, such as `"Normal(nominal, 0.1)"`. It may use the names that are `set`.
    pub fn known(&self, name: &str, distribution: &str) -> Self {
        self.with_known(name, KnownInput::Text(distribution.trim().into()))
    }

    /// The same for a distribution that you have as a value, such as a member of your own family.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let design = Design::new("life > 2")?.known_distribution("life", &Exponential.with(&[("rate", 0.5)])?);
    /// assert!((design.fit()?.reliability() - (-1_f64).exp()).abs() < 1e-9);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn known_distribution(&self, name: &str, distribution: &Distribution) -> Self {
        self.with_known(name, KnownInput::Distribution(distribution.clone()))
    }

    /// With a name that stands for one number, such as a dimension.
    pub fn set(&self, name: &str, value: f64) -> Self {
        let mut design = self.without(name);
        design.inputs.values.push((name.into(), value));
        design
    }

    /// With a parameter of a measured input, such as `"strength.shape"`, held at a known value.
    pub fn fix(&self, parameter: &str, value: f64) -> Self {
        let mut design = self.clone();
        design.fixed.push((parameter.into(), value));
        design
    }

    /// The condition, as it was written.
    pub fn condition(&self) -> &str {
        &self.inputs.condition
    }

    /// Each name with where it comes from, in words: the measured inputs, then the known ones, and then the numbers.
    pub fn inputs(&self) -> Vec<(String, String)> {
        let measured = self
            .inputs
            .measured
            .iter()
            .zip(&self.families)
            .zip(&self.samples);
        let measured = measured.map(|((name, family), sample)| {
            (
                name.clone(),
                format!("{}, fitted to {} values", family.label(), sample.units()),
            )
        });
        let known = self.inputs.known.iter().map(|(name, input)| match input {
            KnownInput::Text(text) => (name.clone(), text.clone()),
            KnownInput::Distribution(distribution) => (name.clone(), distribution.to_string()),
        });
        let values = self
            .inputs
            .values
            .iter()
            .map(|(name, value)| (name.clone(), format!("set to {}", *value as f32)));
        measured.chain(known).chain(values).collect()
    }

    /// The checked model.
    ///
    /// # Errors
    /// If a name of the condition has no meaning, a name is given and not used, or a family rules out one of its values.
    pub fn model(&self) -> Result<Model> {
        for (name, value) in &self.inputs.values {
            ensure!(
                value.is_finite(),
                InvalidInput,
                "{name:?} is set to {value}: give a finite number"
            );
        }
        let mut specification = Specification {
            families: self.families.clone(),
            samples: self.samples.clone(),
            ..Specification::default()
        };
        specification.constraints.fixed = self.fixed.clone();
        specification.kinds.design = Some(Arc::new(self.inputs.clone()));
        Model::new(specification)
    }

    /// Fits each measured input by maximum likelihood, and finds the failure probability there.
    ///
    /// # Errors
    /// As [`Design::model`], or if a sample has no fit, or the condition has no value for inputs that matter.
    pub fn fit(&self) -> Result<DesignFit> {
        DesignFit::new(Fit::new(self.model()?)?)
    }

    /// Draws from the posterior of the measured inputs' parameters, and so of the failure probability.
    ///
    /// # Errors
    /// As [`Design::model`], or if no input is measured, or a prior or a setting is not valid.
    pub fn posterior(&self, priors: &Priors, settings: &Mcmc) -> Result<StressStrengthPosterior> {
        ensure!(
            !self.samples.is_empty(),
            NotApplicable,
            "every input of this design is known, so there is nothing to learn: use fit(), or \
             give an input a sample with .measured(…)"
        );
        StressStrengthPosterior::new(Posterior::new(self.model()?, priors, settings)?)
    }
}
