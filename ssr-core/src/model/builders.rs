//! How users describe a model. Mistakes surface when it is fitted, so the calls chain without `?`.

use super::{Constraints, Model, ROLES};
use crate::error::error;
use crate::{AnyFamily, Fit, Result, Sample, StressStrengthFit};
use std::fmt;
use std::sync::OnceLock;

/// One sample from one family.
///
/// ```
/// use ssr_core::{OneSample, Sample, Weibull};
/// let sample = Sample::complete(&[1.0, 2.0, 6.0])?;
/// let fit = OneSample::new(Weibull, &sample).fix("shape", 1.0).fit()?;
/// assert!((fit.parameter("scale")? - 3.0).abs() < 1e-6);
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone)]
pub struct OneSample {
    family: AnyFamily,
    sample: Sample,
    constraints: Constraints,
    checked: OnceLock<Result<Model>>,
}

impl OneSample {
    /// A model with every parameter free.
    pub fn new(family: impl Into<AnyFamily>, sample: &Sample) -> Self {
        Self::of(family.into(), sample, Constraints::default())
    }

    fn of(family: AnyFamily, sample: &Sample, constraints: Constraints) -> Self {
        Self {
            family,
            sample: sample.clone(),
            constraints,
            checked: OnceLock::new(),
        }
    }

    /// The model with one parameter held at a known value.
    pub fn fix(&self, name: &str, value: f64) -> Self {
        let mut constraints = self.constraints.clone();
        constraints.fixed.push((name.into(), value));
        Self::of(self.family.clone(), &self.sample, constraints)
    }

    /// The checked model.
    pub fn model(&self) -> Result<Model> {
        let build = || {
            Model::build(
                std::slice::from_ref(&self.family),
                vec![self.sample.clone()],
                &self.constraints,
            )
        };
        self.checked.get_or_init(build).clone()
    }

    /// The maximum-likelihood fit.
    pub fn fit(&self) -> Result<Fit> {
        Fit::new(self.model()?)
    }
}

/// A strength sample and a stress sample, each with its family.
///
/// A parameter is named `"strength.shape"` or `"stress.shape"`; plain `"shape"` means both.
///
/// ```
/// use ssr_core::{Exponential, Sample, StressStrength};
/// let (x, y) = (Sample::complete(&[2.0, 4.0])?, Sample::complete(&[0.5, 1.5])?);
/// let fit = StressStrength::new().strength(Exponential, &x).stress(Exponential, &y).fit()?;
/// assert!((fit.reliability() - 0.75).abs() < 1e-12);
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct StressStrength {
    sides: [Option<(AnyFamily, Sample)>; 2],
    constraints: Constraints,
    checked: OnceLock<Result<Model>>,
}

impl StressStrength {
    /// A model that still needs its strength and its stress.
    pub fn new() -> Self {
        Self::default()
    }

    fn changed(&self, change: impl FnOnce(&mut Self)) -> Self {
        let mut model = Self {
            sides: self.sides.clone(),
            constraints: self.constraints.clone(),
            checked: OnceLock::new(),
        };
        change(&mut model);
        model
    }

    fn side(&self, side: usize, family: AnyFamily, sample: &Sample) -> Self {
        self.changed(|model| model.sides[side] = Some((family, sample.clone())))
    }

    /// The model with this strength: X in R = P(Y < X).
    pub fn strength(&self, family: impl Into<AnyFamily>, sample: &Sample) -> Self {
        self.side(0, family.into(), sample)
    }

    /// The model with this stress: Y in R = P(Y < X).
    pub fn stress(&self, family: impl Into<AnyFamily>, sample: &Sample) -> Self {
        self.side(1, family.into(), sample)
    }

    /// The model with one value of this parameter for both samples.
    pub fn share(&self, name: &str) -> Self {
        self.changed(|model| model.constraints.shared.push(name.into()))
    }

    /// The model with a parameter held at a known value.
    pub fn fix(&self, name: &str, value: f64) -> Self {
        self.changed(|model| model.constraints.fixed.push((name.into(), value)))
    }

    /// The checked model.
    pub fn model(&self) -> Result<Model> {
        self.checked.get_or_init(|| self.build()).clone()
    }

    fn build(&self) -> Result<Model> {
        let side = |i: usize| {
            let role = ROLES[i];
            self.sides[i].clone().ok_or_else(|| {
                error!(
                    InvalidInput,
                    "the model has no {role}: add .{role}(family, &sample)"
                )
            })
        };
        let ((first, x), (second, y)) = (side(0)?, side(1)?);
        Model::build(&[first, second], vec![x, y], &self.constraints)
    }

    /// The maximum-likelihood fit.
    pub fn fit(&self) -> Result<StressStrengthFit> {
        StressStrengthFit::new(Fit::new(self.model()?)?)
    }
}

fn describe(model: Result<Model>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    match model {
        Ok(model) => write!(f, "{model:?}"),
        Err(error) => write!(f, "Model({error})"),
    }
}

impl fmt::Debug for OneSample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        describe(self.model(), f)
    }
}

impl fmt::Debug for StressStrength {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        describe(self.model(), f)
    }
}
