//! How users describe a model. Mistakes surface when it is fitted, so the calls chain without `?`.

use super::checked::Model;
use super::law::SIDES;
use super::specification::{Constraints, Kinds, Known, Specification};
use super::term::PairedValues;
use crate::data::{Pairs, Sample, units};
use crate::error::{Result, error};
use crate::family::{AnyFamily, Distribution};
use crate::interference::Copula;
use std::fmt;
use std::sync::Arc;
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
///
/// Methods can be compared on it, and a conjugate prior updated by hand.
///
/// ```
/// # use ssr_core::*;
/// let model = OneSample::new(Exponential, &sample![1, 2, 6]?);
/// let methods = [Method::mle(Interval::Exact), Method::lindley(&Priors::gamma(1.0, 1.0))];
/// assert_eq!(model.compare(&Quantity::mean_life(), &methods, 0.95, 1)?.estimates.len(), 2);
/// let every_method = model.compare_methods_of(&Quantity::mean_life(), &Priors::new(), 1)?;
/// assert_eq!(model.conjugate_update("rate", &Priors::gamma(1.0, 1.0))?, Prior::gamma(4.0, 10.0));
/// # Ok::<(), Error>(())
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
    ///
    /// ```
    /// # use ssr_core::*;
    /// let model = OneSample::new(Weibull, &sample![2, 4]?).fix("shape", 1.0);
    /// assert!((model.fit()?.parameter("scale")? - 3.0).abs() < 1e-6);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn fix(&self, name: &str, value: f64) -> Self {
        let mut constraints = self.constraints.clone();
        constraints.fixed.push((name.into(), value));
        Self::of(self.family.clone(), &self.sample, constraints)
    }

    /// The model fitted by the maximum product of spacings, which exists for a threshold even where the
    /// likelihood has no maximum.
    ///
    /// ```
    /// use ssr_core::{Family, OneSample, Weibull, sample};
    /// let hours = sample![3, 5, 7, 18, 43, 85, 91, 98, 100, 130, 230, 487]?;
    /// assert!(Weibull.shifted().fit(&hours).is_err());
    /// assert!(OneSample::new(Weibull.shifted(), &hours).by_spacings().fit()?.parameter("threshold")? < 3.0);
    /// # Ok::<(), ssr_core::Error>(())
    /// ```
    #[doc(alias("MPS", "maximum spacing estimation"))]
    pub fn by_spacings(&self) -> Self {
        Self::of(
            self.family.clone(),
            &self.sample,
            Constraints {
                spacings: true,
                ..self.constraints.clone()
            },
        )
    }

    /// The checked model.
    ///
    /// # Errors
    /// If a side is missing, a constraint names no parameter, or a family rules out one of the values.
    pub fn model(&self) -> Result<Model> {
        let build = || {
            Model::new(Specification {
                families: vec![self.family.clone()],
                constraints: self.constraints.clone(),
                samples: vec![self.sample.clone()],
                ..Specification::default()
            })
        };
        self.checked.get_or_init(build).clone()
    }
}

#[derive(Clone)]
enum Source {
    Measured(AnyFamily, Sample),
    /// A fixed number that is not finite is an error, which waits here for the fit.
    Known(Result<Distribution>),
}

/// A strength and a stress. Each is a sample with its family, or one of them is known.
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
///
/// The strength may be the side that is known.
///
/// ```
/// # use ssr_core::*;
/// let loads = StressStrength::new().stress(Exponential, &sample![0.5, 1.5]?);
/// assert!((loads.fixed_strength(3.0).fit()?.reliability() - 0.950213).abs() < 1e-6);
/// assert!((loads.known_strength(&Exponential.with(&[("rate", 1.0 / 3.0)])?).fit()?.reliability() - 0.75).abs() < 1e-6);
/// let both = loads.strength(Exponential, &sample![2, 4]?);
/// assert!(both.empirical_bayes(&Priors::gamma(2.0, 1.0))?.median() > 0.5);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Default)]
pub struct StressStrength {
    sides: [Option<Source>; 2],
    copula: Option<Copula>,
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
            copula: self.copula,
            constraints: self.constraints.clone(),
            checked: OnceLock::new(),
        };
        change(&mut model);
        model
    }

    /// The model in which row i of the strengths and row i of the stresses were measured on one unit, and depend on
    /// each other through this copula. Its parameter is `"theta"`, and all are fitted together.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let (x, y) = (sample![10.2, 12.1, 9.4, 14.0, 11.3, 12.8]?, sample![9.1, 11.6, 9.0, 12.2, 10.9, 11.0]?);
    /// let model = StressStrength::new().strength(Normal, &x).stress(Normal, &y);
    /// assert!(model.paired(Copula::Gaussian).fit()?.reliability() > model.fit()?.reliability() + 0.2);
    /// # Ok::<(), Error>(())
    /// ```
    #[doc(alias("copula", "dependence"))]
    pub fn paired(&self, copula: Copula) -> Self {
        self.changed(|model| model.copula = Some(copula))
    }

    pub(crate) fn unpaired(&self) -> Self {
        self.changed(|model| model.copula = None)
    }

    fn side(&self, side: usize, source: Source) -> Self {
        self.changed(|model| model.sides[side] = Some(source))
    }

    /// The model with this strength: X in R = P(Y < X).
    pub fn strength(&self, family: impl Into<AnyFamily>, sample: &Sample) -> Self {
        self.side(0, Source::Measured(family.into(), sample.clone()))
    }

    /// The model with this stress: Y in R = P(Y < X).
    pub fn stress(&self, family: impl Into<AnyFamily>, sample: &Sample) -> Self {
        self.side(1, Source::Measured(family.into(), sample.clone()))
    }

    /// The model with a stress whose distribution is known, so that only the strength is uncertain.
    ///
    /// ```
    /// use ssr_core::{Exponential, Family, StressStrength, sample};
    /// let load = Exponential.with(&[("rate", 1.0)])?;
    /// let fit = StressStrength::new().strength(Exponential, &sample![2, 4]?).known_stress(&load).fit()?;
    /// assert!((fit.reliability() - 0.75).abs() < 1e-12);
    /// # Ok::<(), ssr_core::Error>(())
    /// ```
    pub fn known_stress(&self, stress: &Distribution) -> Self {
        self.side(1, Source::Known(Ok(stress.clone())))
    }

    /// The model with a strength whose distribution is known.
    pub fn known_strength(&self, strength: &Distribution) -> Self {
        self.side(0, Source::Known(Ok(strength.clone())))
    }

    /// The model with a stress that always has this value. R is then the strength's survival there.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let model = StressStrength::new().strength(Exponential, &sample![2, 4]?).fixed_stress(3.0);
    /// assert!((model.fit()?.reliability() - (-1_f64).exp()).abs() < 1e-9);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn fixed_stress(&self, stress: f64) -> Self {
        self.side(1, Source::Known(Distribution::fixed(stress)))
    }

    /// The model with a strength that always has this value.
    pub fn fixed_strength(&self, strength: f64) -> Self {
        self.side(0, Source::Known(Distribution::fixed(strength)))
    }

    /// The model fitted by the maximum product of spacings. See [`OneSample::by_spacings`].
    pub fn by_spacings(&self) -> Self {
        self.changed(|model| model.constraints.spacings = true)
    }

    /// The model with one value of this parameter for both samples.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let (x, y) = (sample![2, 4]?, sample![0.5, 1.5]?);
    /// let model = StressStrength::new().strength(Exponential, &x).stress(Exponential, &y);
    /// assert!((model.share("rate").fit()?.reliability() - 0.5).abs() < 1e-9);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn share(&self, name: &str) -> Self {
        self.changed(|model| model.constraints.shared.push(name.into()))
    }

    /// The model with a parameter held at a known value.
    pub fn fix(&self, name: &str, value: f64) -> Self {
        self.changed(|model| model.constraints.fixed.push((name.into(), value)))
    }

    /// The checked model.
    ///
    /// # Errors
    /// If a side is missing, a constraint names no parameter, or a family rules out one of the values.
    pub fn model(&self) -> Result<Model> {
        self.checked.get_or_init(|| self.build()).clone()
    }

    fn build(&self) -> Result<Model> {
        let mut constraints = self.constraints.clone();
        let mut families = Vec::with_capacity(2);
        let mut samples = Vec::with_capacity(2);
        for (side, role) in SIDES.into_iter().enumerate() {
            match self.sides[side].clone() {
                Some(Source::Measured(family, sample)) => {
                    families.push(family);
                    samples.push(sample);
                }
                Some(Source::Known(distribution)) => {
                    let distribution =
                        distribution.map_err(|error| error.context(format!("the {role}")))?;
                    families.push(distribution.family().clone());
                    constraints.known = Some(Box::new(Known { side, distribution }));
                }
                None => {
                    return Err(error!(
                        InvalidInput,
                        "the model has no {role}: add .{role}(family, &sample)"
                    ));
                }
            }
        }
        if samples.is_empty() {
            return Err(error!(
                InvalidInput,
                "both the strength and the stress are known, so there is nothing to estimate: use \
                 Interference::new(&strength, &stress)"
            ));
        }
        if let [strength, stress] = &samples[..] {
            units::check_comparable(strength, stress)?;
        }
        let mut kinds = Kinds::default();
        if let Some(copula) = self.copula {
            let [x, y] = &samples[..] else {
                return Err(error!(
                    InvalidInput,
                    "pairs need a sample of strengths and one of stresses. For known \
                     distributions use Interference::dependent"
                ));
            };
            kinds.paired = Some(Arc::new(PairedValues {
                copula,
                pairs: Pairs::of(x, y)?,
            }));
        }
        Model::new(Specification {
            families,
            constraints,
            kinds,
            samples,
        })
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
