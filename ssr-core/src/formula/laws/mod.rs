//! The distributions that a formula can name, with their parameters.

mod draws;
mod formulas;
mod integrals;
mod row_functions;
mod support;

pub(crate) use formulas::Applied;
pub(crate) use support::{Support, Typical};

use crate::family::built_in::{self, named_families};
use crate::family::{AnyFamily, Domain};
use crate::formula::text::Call;

/// The first five are built-in families too. They are written out as whole-column formulas, since
/// nearly every model uses them. The other families are worked out row by row.
#[derive(Clone, PartialEq)]
pub(crate) enum Law {
    Normal,
    LogNormal,
    Exponential,
    Weibull,
    Gamma,
    Family(AnyFamily),
    Uniform,
    Beta,
    HalfNormal,
    Cauchy,
    HalfCauchy,
    StudentT,
    Logistic,
    Flat,
    Bernoulli,
    Binomial,
    Poisson,
    NegativeBinomial,
}

/// The values that an argument of a distribution may take.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Range {
    Any,
    Positive,
    NonNegative,
    Probability,
    Whole,
}

impl Range {
    pub fn admits(self, x: f64) -> bool {
        x.is_finite()
            && match self {
                Self::Any => true,
                Self::Positive => x > 0.0,
                Self::NonNegative => x >= 0.0,
                Self::Probability => (0.0..=1.0).contains(&x),
                Self::Whole => x >= 0.0 && x.fract() == 0.0,
            }
    }

    pub fn in_words(self) -> &'static str {
        match self {
            Self::Any => "a finite number",
            Self::Positive => "above zero",
            Self::NonNegative => "zero or above",
            Self::Probability => "between 0 and 1",
            Self::Whole => "a whole number, zero or above",
        }
    }
}

impl Law {
    /// Every distribution, with the name that a formula calls it by.
    pub fn all() -> &'static [(String, Self)] {
        static ALL: std::sync::LazyLock<Vec<(String, Law)>> = std::sync::LazyLock::new(|| {
            let own = [
                ("Normal", Law::Normal),
                ("LogNormal", Law::LogNormal),
                ("Exponential", Law::Exponential),
                ("Weibull", Law::Weibull),
                ("Gamma", Law::Gamma),
                ("Uniform", Law::Uniform),
                ("Beta", Law::Beta),
                ("HalfNormal", Law::HalfNormal),
                ("Cauchy", Law::Cauchy),
                ("HalfCauchy", Law::HalfCauchy),
                ("StudentT", Law::StudentT),
                ("Logistic", Law::Logistic),
                ("Flat", Law::Flat),
                ("Bernoulli", Law::Bernoulli),
                ("Binomial", Law::Binomial),
                ("Poisson", Law::Poisson),
                ("NegativeBinomial", Law::NegativeBinomial),
            ];
            let mut all: Vec<(String, Law)> = own.map(|(name, law)| (name.into(), law)).into();
            for family in named_families() {
                if all
                    .iter()
                    .all(|(_, law)| law.family().as_ref() != Some(&family))
                {
                    all.push((family.name_in_formulas(), Law::Family(family)));
                }
            }
            all
        });
        &ALL
    }

    /// The distribution that a call names, if it names one.
    pub fn of(call: &Call) -> Option<Self> {
        let built_in = || Self::all().iter().find(|(own, _)| *own == call.name);
        (call.family.clone().map(Self::Family)).or_else(|| Some(built_in()?.1.clone()))
    }

    /// The family that it is, if it is one.
    pub fn family(&self) -> Option<AnyFamily> {
        Some(match self {
            Self::Normal => built_in::Normal.into(),
            Self::LogNormal => built_in::LogNormal.into(),
            Self::Exponential => built_in::Exponential.into(),
            Self::Weibull => built_in::Weibull.into(),
            Self::Gamma => built_in::Gamma.into(),
            Self::Family(family) => family.clone(),
            _ => return None,
        })
    }

    pub fn parameters(&self) -> Vec<(&'static str, Range)> {
        use Range::{Any, NonNegative, Positive, Probability, Whole};
        if let Some(family) = self.family() {
            let range = |domain| match domain {
                Domain::Positive => Positive,
                Domain::NonNegative => NonNegative,
                _ => Any,
            };
            let declared = family.parameters().iter();
            return declared.map(|p| (p.name(), range(p.domain()))).collect();
        }
        match self {
            Self::Uniform => vec![("low", Any), ("high", Any)],
            Self::Beta => vec![("a", Positive), ("b", Positive)],
            Self::HalfNormal => vec![("sd", Positive)],
            Self::Cauchy | Self::Logistic => vec![("location", Any), ("scale", Positive)],
            Self::HalfCauchy => vec![("scale", Positive)],
            Self::StudentT => vec![("df", Positive), ("location", Any), ("scale", Positive)],
            Self::Bernoulli => vec![("p", Probability)],
            Self::Binomial => vec![("n", Whole), ("p", Probability)],
            Self::Poisson => vec![("mean", NonNegative)],
            Self::NegativeBinomial => vec![("mean", NonNegative), ("shape", Positive)],
            _ => Vec::new(),
        }
    }

    fn is_gumbel(&self) -> bool {
        *self == Self::Family(built_in::Gumbel.into())
    }

    /// The arguments `mean` and `sd`, if the distribution may be given by those instead.
    pub fn moment_parameters(&self) -> Option<Vec<(&'static str, Range)>> {
        let mean = match self {
            Self::LogNormal | Self::Gamma | Self::Weibull => Range::Positive,
            _ if self.is_gumbel() => Range::Any,
            _ => return None,
        };
        Some(vec![("mean", mean), ("sd", Range::Positive)])
    }

    /// Whether its values are whole numbers.
    pub fn is_discrete(&self) -> bool {
        matches!(
            self,
            Self::Bernoulli | Self::Binomial | Self::Poisson | Self::NegativeBinomial
        )
    }

    /// Whether a value may lie on an end of its range, whatever the parameters are.
    pub fn includes_its_ends(&self) -> bool {
        match self {
            Self::LogNormal | Self::Weibull | Self::Gamma | Self::Beta => false,
            Self::Family(family) => family.allows_zero(),
            _ => true,
        }
    }
}
