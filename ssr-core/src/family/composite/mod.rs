//! Families that are made of others: by a generator, or as several kinds of flaw.
//!
//! A composite's parameters are those of its parts, in order, and then its own, if it has one.

mod checks;
mod formulas;
mod powers;
mod starts;

pub(super) use checks::DEEPEST;
pub(crate) use formulas::Part;

use super::any::Origin;
use super::formulas::Traits;
use super::{AnyFamily, Family, Member, Parameter, Power, interned};
use crate::data::Rough;
use crate::error::Result;
use crate::numeric::Probability;
use std::sync::{Arc, OnceLock};

/// How a family is made. G, S₀ and g are the cdf, the survival function and the density of its base.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Form {
    /// F = G^α.
    Exponentiated,
    /// F(x) = S₀(1/x).
    Inverted,
    /// F(x) = G(x^k).
    Powered,
    /// S = αS₀/(G + αS₀).
    MarshallOlkin,
    /// F = (1 + λ)G - λG².
    Transmuted,
    /// F = pG.
    Limited,
    /// F = wF₁ + (1 - w)F₂.
    Mixture,
    /// S = S₁S₂….
    Competing,
}

/// Each form with its name. The first six have one part.
pub(super) const FORMS: [(Form, &str); 8] = [
    (Form::Exponentiated, "exponentiated"),
    (Form::Inverted, "inverted"),
    (Form::Powered, "powered"),
    (Form::MarshallOlkin, "marshall-olkin"),
    (Form::Transmuted, "transmuted"),
    (Form::Limited, "limited"),
    (Form::Mixture, "mixture"),
    (Form::Competing, "competing"),
];

/// The prefixes of the parts' parameters, where there are several parts.
pub(crate) const ORDINALS: [&str; 6] = ["first", "second", "third", "fourth", "fifth", "sixth"];

impl Form {
    pub fn name(self) -> &'static str {
        FORMS[self as usize].1
    }

    pub fn has_one_part(self) -> bool {
        !matches!(self, Self::Mixture | Self::Competing)
    }

    /// Its own parameter.
    fn parameter(self) -> Option<Parameter> {
        Some(match self {
            Self::Exponentiated => Parameter::positive("power"),
            Self::Powered => Parameter::positive("exponent"),
            Self::MarshallOlkin => Parameter::positive("tilt"),
            Self::Transmuted => Parameter::between("lambda", -1.0, 1.0).including([true, true]),
            Self::Limited => Parameter::between("fraction", 0.0, 1.0).including([false, true]),
            Self::Mixture => Parameter::between("first_weight", 0.0, 1.0),
            Self::Inverted | Self::Competing => return None,
        })
    }

    /// The value of that parameter which gives the base back.
    fn neutral(self) -> Option<f64> {
        match self {
            Self::Exponentiated | Self::Powered | Self::MarshallOlkin | Self::Limited => Some(1.0),
            Self::Transmuted => Some(0.0),
            Self::Inverted | Self::Mixture | Self::Competing => None,
        }
    }
}

pub(crate) struct Composite {
    pub form: Form,
    pub parts: Vec<AnyFamily>,
    parameters: Vec<Parameter>,
    name: String,
    label: String,
    checked: OnceLock<Result<()>>,
}

fn parameters_of(form: Form, parts: &[AnyFamily]) -> Vec<Parameter> {
    let mut all: Vec<Parameter> = Vec::new();
    for (part, ordinal) in parts.iter().zip(ORDINALS.iter().cycle()) {
        all.extend(part.parameters().iter().map(|&parameter| match form {
            Form::Inverted => parameter.unit_power(-parameter.power_of_unit()),
            // Its unit is that of x^k, which changes with k.
            Form::Powered => parameter.unit_power(0),
            Form::Mixture | Form::Competing => {
                parameter.renamed(interned(format!("{ordinal}_{}", parameter.name())))
            }
            _ => parameter,
        }));
    }
    if let Some(added) = form.parameter() {
        let numbered = (2..).map(|number| interned(format!("{}{number}", added.name())));
        let name = std::iter::once(added.name())
            .chain(numbered)
            .find(|&name| all.iter().all(|other| other.name() != name));
        all.push(added.renamed(name.unwrap_or_default()));
    }
    all
}

impl AnyFamily {
    pub(crate) fn composed(form: Form, parts: Vec<AnyFamily>) -> Self {
        let list = |text: fn(&AnyFamily) -> &str, between: &str| {
            parts.iter().map(text).collect::<Vec<_>>().join(between)
        };
        let labels = list(AnyFamily::label, " and ");
        let composite = Arc::new(Composite {
            name: match form.has_one_part() {
                true => format!("{}:{}", form.name(), parts[0].name()),
                false => format!("{}({})", form.name(), list(AnyFamily::name, ",")),
            },
            label: match form {
                Form::MarshallOlkin => format!("Marshall-Olkin {labels}"),
                Form::Limited => format!("{labels} with limited failure"),
                Form::Mixture => format!("mixture of {labels}"),
                _ => format!("{} {labels}", form.name()),
            },
            parameters: parameters_of(form, &parts),
            checked: OnceLock::new(),
            form,
            parts,
        });
        Self::wrap(Box::new(composite.clone()), Origin::Composite(composite))
    }

    pub(crate) fn composite(&self) -> Option<&Composite> {
        match self.origin() {
            Origin::Composite(composite) => Some(composite),
            _ => None,
        }
    }

    /// Whether a life may come from any of several flaws, so that the likelihood may be unbounded.
    pub fn has_several_flaws(&self) -> bool {
        self.composite()
            .is_some_and(|composite| !composite.form.has_one_part())
    }

    /// See [`Family::mixed_with`].
    pub fn mixed_with(&self, other: impl Into<AnyFamily>) -> Self {
        Self::composed(Form::Mixture, vec![self.clone(), other.into()])
    }

    /// See [`Family::competing_with`].
    pub fn competing_with(&self, other: impl Into<AnyFamily>) -> Self {
        let earlier = self
            .composite()
            .filter(|composite| composite.form == Form::Competing);
        let mut modes =
            earlier.map_or_else(|| vec![self.clone()], |composite| composite.parts.clone());
        modes.push(other.into());
        Self::composed(Form::Competing, modes)
    }
}

macro_rules! generators {
    ($($method:ident: $form:ident,)+) => {
        impl AnyFamily {$(
            #[doc = concat!("See [`Family::", stringify!($method), "`].")]
            pub fn $method(&self) -> Self {
                Self::composed(Form::$form, vec![self.clone()])
            }
        )+}
    };
}

generators! {
    exponentiated: Exponentiated,
    inverted: Inverted,
    powered: Powered,
    marshall_olkin: MarshallOlkin,
    transmuted: Transmuted,
    limited: Limited,
}

impl Composite {
    /// Where a part's parameters lie among the composite's.
    pub fn places(&self, part: usize) -> std::ops::Range<usize> {
        let first = self.parts[..part]
            .iter()
            .map(|earlier| earlier.parameters().len())
            .sum();
        first..first + self.parts[part].parameters().len()
    }

    pub fn member<'a>(&'a self, part: usize, theta: &'a [f64]) -> Member<'a> {
        Member {
            family: &self.parts[part],
            theta: &theta[self.places(part)],
        }
    }

    pub fn traits(&self) -> Traits {
        let any = |has: fn(Traits) -> bool| self.parts.iter().any(|part| has(part.traits()));
        Traits {
            moving_support: any(|traits| traits.moving_support),
            slow_tails: any(|traits| traits.slow_tails),
            slow_quantile: any(|traits| traits.slow_quantile)
                || !self.form.has_one_part()
                || self.form == Form::Limited,
            long_ridge: self.parameters.len() > 2,
            odds_factor: (self.form == Form::MarshallOlkin).then(|| self.parameters.len() - 1),
            ..Traits::NONE
        }
    }

    /// The parameters that give a member of the base, or of a family that the base contains.
    pub fn embed(&self, small: Member) -> Option<Vec<f64>> {
        let neutral = self.form.neutral()?;
        Some([self.parts[0].embed(small)?, vec![neutral]].concat())
    }

    /// The same distribution with parts of one family in the order of their medians, if they are not in it.
    pub fn relabelled(&self, theta: &[f64]) -> Option<Vec<f64>> {
        if self.form.has_one_part() || self.parts.iter().any(|part| *part != self.parts[0]) {
            return None;
        }
        let median = |part: usize| self.member(part, theta).quantile(Probability::new(0.5));
        let mut order: Vec<(f64, usize)> = (0..self.parts.len())
            .map(|part| (median(part), part))
            .collect();
        if order.is_sorted() {
            return None;
        }
        order.sort_by(|a, b| a.0.total_cmp(&b.0));
        let weight = (self.form == Form::Mixture).then(|| 1.0 - theta[theta.len() - 1]);
        Some(
            order
                .iter()
                .flat_map(|&(_, part)| &theta[self.places(part)])
                .copied()
                .chain(weight)
                .collect(),
        )
    }

    /// Whether one flaw has narrowed on a few values, as it does on the way to an unbounded likelihood.
    pub fn has_spike(&self, theta: &[f64], units: f64) -> bool {
        /// A flaw is a spike if its interquartile range is below this share of the others', by their logarithms
        /// where they have them, unless it accounts for this many units.
        const NARROW: f64 = 1.0 / 30.0;
        const MANY: f64 = 10.0;
        let range = |part: usize| {
            let [low, high] =
                [0.25, 0.75].map(|p| self.member(part, theta).quantile(Probability::new(p)));
            if self.parts.iter().any(AnyFamily::allows_negative) {
                high - low
            } else {
                (high / low).ln()
            }
        };
        let share = |part: usize| match (self.form, part) {
            (Form::Mixture, 0) => theta[theta.len() - 1],
            (Form::Mixture, _) => 1.0 - theta[theta.len() - 1],
            _ => self
                .ln_of(
                    Part::Survival,
                    self.member(part, theta).quantile(Probability::new(0.01)),
                    theta,
                )
                .exp(),
        };
        let widest = (0..self.parts.len()).map(range).fold(0.0, f64::max);
        (0..self.parts.len())
            .any(|part| range(part) < NARROW * widest && share(part) * units < MANY)
    }
}

impl Family for Arc<Composite> {
    fn name(&self) -> &str {
        &self.name
    }

    fn label(&self) -> &str {
        &self.label
    }

    fn parameters(&self) -> Vec<Parameter> {
        self.parameters.clone()
    }

    fn log_density(&self, x: f64, theta: &[f64]) -> f64 {
        self.ln_of(Part::Density, x, theta)
    }

    fn log_survival(&self, x: f64, theta: &[f64]) -> f64 {
        self.ln_tail(Part::Survival, x, theta)
    }

    fn log_cdf(&self, x: f64, theta: &[f64]) -> f64 {
        self.ln_tail(Part::Cdf, x, theta)
    }

    fn quantile(&self, p: Probability, theta: &[f64]) -> f64 {
        self.inverse(p, theta)
    }

    fn mean(&self, theta: &[f64]) -> Option<f64> {
        let (last, mean) = (theta[theta.len() - 1], |part| {
            self.member(part, theta).mean()
        });
        match self.form {
            Form::Mixture => Some(last * mean(0) + (1.0 - last) * mean(1)),
            Form::Limited => Some(if last < 1.0 { f64::INFINITY } else { mean(0) }),
            _ => None,
        }
    }

    fn starts(&self, rough: &Rough) -> Vec<Vec<f64>> {
        self.rough_starts(rough)
    }

    fn power(&self) -> Option<Power> {
        match (self.form, self.parts[0].get().power()) {
            (Form::Exponentiated, _) => Some(Power::Cdf(self.parameters.last()?.name())),
            (Form::Inverted, Some(Power::Cdf(name))) => Some(Power::Survival(name)),
            (Form::Inverted, Some(Power::Survival(name))) => Some(Power::Cdf(name)),
            (Form::Powered, power) => power,
            _ => None,
        }
    }

    fn allows_negative(&self) -> bool {
        self.parts.iter().any(AnyFamily::allows_negative)
    }

    fn support(&self) -> (f64, f64) {
        let widest = |(low, high): (f64, f64), (other_low, other_high)| {
            (low.min(other_low), high.max(other_high))
        };
        let (low, high) = self
            .parts
            .iter()
            .map(AnyFamily::support)
            .fold(self.parts[0].support(), widest);
        match self.form {
            Form::Inverted => (1.0 / high, 1.0 / low),
            // A power moves every end but 0, 1 and infinity, though never across 1.
            Form::Powered => (
                f64::from(low >= 1.0),
                if high <= 1.0 { 1.0 } else { f64::INFINITY },
            ),
            // A unit that can never fail outlasts any end.
            Form::Limited => (low, f64::INFINITY),
            _ => (low, high),
        }
    }
}
