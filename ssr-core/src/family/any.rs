//! A family chosen at run time.

use super::distribution::{Distribution, Member};
use super::formulas::Traits;
use super::kernels::{Function, Inputs, Kernels};
use super::{Domain, Family, Parameter, Part, Power, WrittenFormulas, names};
use crate::data::Block;
use crate::error::{Result, ensure, error, limits, quoted};
use crate::numeric::Probability;
use crate::numeric::linalg::Vector;
use crate::numeric::simd::{LANES, Lanes};
use std::sync::{Arc, OnceLock};

/// Any family, as a value that can be cloned, listed and stored in a result.
///
/// ```
/// use ssr_core::{AnyFamily, Gamma, Weibull, sample};
/// for family in [AnyFamily::from(Weibull), Gamma.into()] {
///     assert!(family.fit(&sample![3, 5, 9]?)?.parameter("shape")? > 1.0);
/// }
/// # Ok::<(), ssr_core::Error>(())
/// ```
///
/// Families can be listed, mixed, and set to compete.
///
/// ```
/// # use ssr_core::*;
/// assert!(families().len() < named_families().len());
/// let wear = family("weibull")?;
/// assert_eq!(wear.mixed_with(Exponential).parameters().len(), 4);
/// assert_eq!(wear.competing_with(Exponential).parameters().len(), 3);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone)]
pub struct AnyFamily(Arc<Entry>);

struct Entry {
    family: Box<dyn Family>,
    parameters: Vec<Parameter>,
    power: Option<PowerSlot>,
    origin: Origin,
    scaling: OnceLock<Option<Vec<Scaling>>>,
}

pub(crate) enum Origin {
    /// Defined by the user, or for a moment inside a calculation.
    Own,
    BuiltIn(&'static dyn Kernels),
    /// Defined by the user as a formula.
    Written(&'static dyn WrittenFormulas),
    /// This family with a threshold, which is the last parameter.
    Shifted(AnyFamily),
    /// This family with a lognormal scale, whose spread is the last parameter.
    RandomScale(AnyFamily),
    /// Made of other families.
    Composite(Arc<super::Composite>),
    /// A fixed number.
    Constant,
}

/// What becomes of a parameter when the variable is multiplied by c.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Scaling {
    /// It is multiplied by c to this power.
    Power(f64),
    /// ln c is added to it.
    Shift,
}

impl Scaling {
    pub fn apply(self, value: f64, ln_factor: f64) -> f64 {
        match self {
            Self::Power(0.0) => value,
            Self::Power(power) => value * (power * ln_factor).exp(),
            Self::Shift => value + ln_factor,
        }
    }

    /// Replaces each log factor by what it makes of the value.
    pub fn apply_each(self, value: f64, ln_factors: &mut [f64]) {
        let Self::Power(power) = self else {
            return ln_factors.iter_mut().for_each(|log| *log += value);
        };
        ln_factors.iter_mut().for_each(|log| *log *= power);
        crate::numeric::simd::exponentiate(ln_factors);
        ln_factors.iter_mut().for_each(|factor| *factor *= value);
    }
}

/// Where a family's power sits in `theta`, and what it raises.
#[derive(Clone, Copy)]
pub(crate) struct PowerSlot {
    pub index: usize,
    pub of_survival: bool,
}

impl AnyFamily {
    pub(crate) fn wrap(family: Box<dyn Family>, origin: Origin) -> Self {
        let parameters = family.parameters();
        let power = family.power().and_then(|power| {
            let (Power::Survival(name) | Power::Cdf(name)) = power;
            let index = parameters
                .iter()
                .position(|p| *p == Parameter::positive(name).unit_power(p.power_of_unit()))?;
            Some(PowerSlot {
                index,
                of_survival: matches!(power, Power::Survival(_)),
            })
        });
        Self(Arc::new(Entry {
            family,
            parameters,
            power,
            origin,
            scaling: OnceLock::new(),
        }))
    }

    /// The name in saved files and on the command line.
    pub fn name(&self) -> &str {
        self.0.family.name()
    }

    /// The name in tables and charts.
    pub fn label(&self) -> &str {
        self.0.family.label()
    }

    /// The parameters.
    pub fn parameters(&self) -> &[Parameter] {
        &self.0.parameters
    }

    /// The member of the family with these parameter values.
    ///
    /// # Errors
    /// If a parameter is missing, unknown or outside its range.
    pub fn with(&self, values: &[(&str, f64)]) -> Result<Distribution> {
        Distribution::named(self, values)
    }

    /// Whether zero and negative values are possible.
    pub fn allows_negative(&self) -> bool {
        self.get().allows_negative()
    }

    /// Whether a value of exactly zero can be fitted. That needs a density at zero which is finite and positive whatever the
    /// parameters are, as the exponential's is. The Weibull's is zero or infinite unless its shape is 1.
    ///
    /// ```
    /// # use ssr_core::*;
    /// assert!(family("exponential")?.allows_zero() && !family("weibull")?.allows_zero());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn allows_zero(&self) -> bool {
        // The density has such a limit if it has stopped changing so near to zero. Only the built-in formulas are known to
        // give that limit at zero itself.
        let has_limit = || {
            let theta = vec![1.3; self.parameters().len()];
            let [near, nearer] = [1e-100, 1e-200].map(|x| self.get().log_density(x, &theta));
            (near - nearer).abs() < 1e-6
        };
        self.allows_negative() || (self.kernels().is_some() && has_limit())
    }

    /// The two ends between which every value lies.
    pub fn support(&self) -> (f64, f64) {
        self.get().support()
    }

    /// The name by which a formula calls it: "unit Gompertz" is `UnitGompertz`.
    pub(crate) fn name_in_formulas(&self) -> String {
        let capitalised = |word: &str| {
            let mut letters = word.chars();
            let first = letters.next().into_iter().flat_map(char::to_uppercase);
            first.chain(letters).collect::<String>()
        };
        self.name()
            .split(|c: char| !c.is_alphanumeric())
            .map(capitalised)
            .collect()
    }

    pub(crate) fn written(&self) -> Option<&'static dyn WrittenFormulas> {
        match self.0.origin {
            Origin::Written(formulas) => Some(formulas),
            _ => None,
        }
    }

    pub(crate) fn get(&self) -> &dyn Family {
        &*self.0.family
    }

    pub(crate) fn power(&self) -> Option<PowerSlot> {
        self.0.power
    }

    /// The place of a shape α that, when it is large, moves the distribution by ln α and hardly changes its form.
    pub(crate) fn locating_shape(&self) -> Option<usize> {
        let power = self.power().map(|power| power.index);
        power
            .filter(|&index| self.parameters()[index].power_of_unit() == 0)
            .or(self.traits().odds_factor)
    }

    pub(super) fn origin(&self) -> &Origin {
        &self.0.origin
    }

    pub(crate) fn kernels(&self) -> Option<&'static dyn Kernels> {
        match self.0.origin {
            Origin::BuiltIn(kernels) => Some(kernels),
            _ => None,
        }
    }

    /// Whether [`AnyFamily::rows`] takes seeds.
    pub(crate) fn is_differentiable(&self) -> bool {
        self.composite().map_or(
            self.kernels().is_some() || self.written().is_some(),
            |composite| composite.parts.iter().all(Self::is_differentiable),
        )
    }

    /// Whether it does, and its derivatives also fit in a jet of fixed size.
    pub(crate) fn has_derivatives(&self) -> bool {
        self.is_differentiable() && self.parameters().len() <= crate::numeric::jet::MOST_VARIABLES
    }

    pub(crate) fn traits(&self) -> Traits {
        match &self.0.origin {
            Origin::BuiltIn(kernels) => kernels.traits(),
            Origin::Shifted(base) => Traits {
                moving_support: true,
                slow_tails: base.traits().slow_tails,
                odds_factor: base.traits().odds_factor,
                ..Traits::NONE
            },
            Origin::RandomScale(_) => Traits {
                slow_quantile: true,
                slow_tails: true,
                ..Traits::NONE
            },
            Origin::Composite(composite) => composite.traits(),
            Origin::Written(_) => Traits {
                slow_quantile: true,
                ..Traits::NONE
            },
            Origin::Own | Origin::Constant => Traits::NONE,
        }
    }

    pub(crate) fn is_own(&self) -> bool {
        match &self.0.origin {
            Origin::Shifted(base) | Origin::RandomScale(base) => base.is_own(),
            Origin::Composite(composite) => composite.parts.iter().any(Self::is_own),
            origin => matches!(origin, Origin::Own | Origin::Written(_)),
        }
    }

    pub(crate) fn is_constant(&self) -> bool {
        matches!(self.0.origin, Origin::Constant)
    }

    /// Where the threshold sits in `theta`, if there is one.
    pub(crate) fn threshold(&self) -> Option<usize> {
        matches!(self.0.origin, Origin::Shifted(_)).then(|| self.parameters().len() - 1)
    }

    /// The parameters with which this family gives that distribution, if it is known to.
    pub(crate) fn embed(&self, small: Member) -> Option<Vec<f64>> {
        if self == small.family {
            return Some(small.theta.to_vec());
        }
        match (&self.0.origin, &small.family.0.origin) {
            (Origin::BuiltIn(kernels), Origin::BuiltIn(_)) => {
                kernels.nests(small.family.name(), small.theta)
            }
            (Origin::Shifted(base), Origin::Shifted(family)) => {
                let (threshold, theta) = small.theta.split_last()?;
                Some([base.embed(Member { family, theta })?, vec![*threshold]].concat())
            }
            (Origin::Shifted(base), _) => Some([base.embed(small)?, vec![0.0]].concat()),
            (Origin::Composite(composite), _) => composite.embed(small),
            _ => None,
        }
    }

    /// How each parameter follows a change of scale; `None` if this is not a scale family.
    ///
    /// It is found by trying the declared powers of the unit, and each possible log-location.
    pub(crate) fn scaling(&self) -> Option<&[Scaling]> {
        const LN_FACTOR: f64 = 0.7;
        let parameters = self.parameters();
        let declared: Vec<Scaling> = parameters
            .iter()
            .map(|p| Scaling::Power(p.power_of_unit().into()))
            .collect();
        let holds = |scaling: &Vec<Scaling>| {
            let theta: Vector = (0..parameters.len())
                .map(|i| 1.3 - 0.9 * i as f64 / parameters.len() as f64)
                .collect();
            let scaled: Vector = scaling
                .iter()
                .zip(theta.iter())
                .map(|(rule, &x)| rule.apply(x, LN_FACTOR))
                .collect();
            [0.2, 0.8].into_iter().all(|p| {
                let [before, after] =
                    [&theta, &scaled].map(|theta| self.get().quantile(Probability::new(p), theta));
                (after / before / LN_FACTOR.exp() - 1.0).abs() < 1e-6
            })
        };
        let find = || {
            let locations =
                (0..parameters.len()).filter(|&i| parameters[i].domain() == Domain::Real);
            let with_location = locations.map(|i| {
                let mut scaling = declared.clone();
                scaling[i] = Scaling::Shift;
                scaling
            });
            std::iter::once(declared.clone())
                .chain(with_location)
                .find(holds)
        };
        self.0.scaling.get_or_init(find).as_deref()
    }

    /// A function over many rows, as in [`Kernels::rows`]. Only a differentiable family takes seeds.
    pub(crate) fn rows(
        &self,
        function: Function,
        inputs: Inputs,
        blocks: &[Block],
        out: &mut [Lanes],
    ) {
        match (&self.0.origin, inputs) {
            (Origin::BuiltIn(kernels), _) => kernels.rows(function, inputs, blocks, out),
            (Origin::Written(formulas), _) => formulas.rows(function.into(), inputs, blocks, out),
            (Origin::Composite(composite), _) => {
                let found = composite.rows(Part::from(function), inputs, blocks).lanes;
                out[..found.len()].copy_from_slice(&found);
            }
            (Origin::Shifted(base), Inputs::Values(theta)) => {
                super::shifted::rows(base, function, theta, blocks, out)
            }
            (_, Inputs::Values(theta)) => {
                let member = Member {
                    family: self,
                    theta,
                };
                for (block, out) in blocks.iter().zip(out) {
                    for lane in 0..LANES {
                        let x = block.x[lane];
                        out[lane] = match function {
                            // The padding repeats the first value.
                            _ if lane > 0 && x == block.x[0] => out[0],
                            Function::LnDensity => member.log_density(x),
                            Function::LnSurvival => member.log_survival(x),
                        };
                    }
                }
            }
            (_, Inputs::Seeds(_)) => out.fill([f64::NAN; LANES]),
        }
    }

    pub(crate) fn is_clone_of(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    pub(crate) fn position(&self, name: &str) -> Result<usize> {
        self.parameters()
            .iter()
            .position(|p| p.name() == name)
            .ok_or_else(|| {
                let names = quoted(self.parameters().iter().map(|p| p.name()));
                error!(
                    InvalidInput,
                    "the {} family has no parameter {name:?}: use {names}",
                    self.label()
                )
            })
    }

    /// Checks the declarations of a family defined outside this crate.
    pub(crate) fn check(&self) -> Result<()> {
        match &self.0.origin {
            Origin::BuiltIn(_) | Origin::Constant => return Ok(()),
            Origin::Shifted(base) => return super::shifted::check(base),
            Origin::RandomScale(base) => return base.check(),
            Origin::Composite(composite) => return composite.check(),
            Origin::Written(formulas) => return formulas.check(),
            Origin::Own => {}
        }
        let (name, parameters) = (self.name(), self.parameters());
        let what = format!("the number of parameters of {name:?}");
        limits::check(&what, parameters.len(), 1, limits::FAMILY_PARAMETERS)?;
        ensure!(
            !names::is_reserved(name),
            InvalidInput,
            "{name:?} is the name of a built-in family: give yours another"
        );
        self.check_declarations()
    }

    /// Checks the support, the parameters and the power that a user's family declares.
    pub(crate) fn check_declarations(&self) -> Result<()> {
        let (name, parameters) = (self.name(), self.parameters());
        let (low, high) = self.support();
        ensure!(
            low < high,
            InvalidInput,
            "the support of {name:?} runs from {low} to {high}: give the lower end first"
        );
        for (i, parameter) in parameters.iter().enumerate() {
            ensure!(
                self.position(parameter.name())? == i && !parameter.name().contains('.'),
                InvalidInput,
                "give each parameter of {name:?} a name of its own, without a full stop"
            );
            let [low, high] = parameter.ends();
            ensure!(
                parameter.domain() != Domain::Bounded || (low < high && (high - low).is_finite()),
                InvalidInput,
                "{:?} runs from {low} to {high}: give finite ends, the lower one first",
                parameter.name()
            );
        }
        ensure!(
            self.get().power().is_none() || self.power().is_some(),
            InvalidInput,
            "the power of {name:?} must name one of its positive parameters"
        );
        Ok(())
    }
}

impl<F: Family> From<F> for AnyFamily {
    fn from(family: F) -> Self {
        family.erase()
    }
}

impl From<&AnyFamily> for AnyFamily {
    fn from(family: &AnyFamily) -> Self {
        family.clone()
    }
}

impl PartialEq for AnyFamily {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || (self.name() == other.name()
                && self.is_own() == other.is_own()
                // Two formulas may have been given the same name.
                && (!self.is_own() || names::stored_name(self) == names::stored_name(other)))
    }
}

impl std::fmt::Debug for AnyFamily {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.name())
    }
}
