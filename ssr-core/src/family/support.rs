//! A user's family whose values lie between ends of its own.

use super::any::Origin;
use super::{AnyFamily, Family, Parameter, Part, Power, WrittenFormulas};
use crate::data::Rough;
use crate::numeric::special::logistic;
use crate::numeric::{Probability, roots};

/// The ends of a range. Either may be infinite.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Support {
    pub low: f64,
    pub high: f64,
}

impl Support {
    /// That of a family, unless it is the positive half of the line or the whole of it.
    pub fn stated_by<F: Family + ?Sized>(family: &F) -> Option<Self> {
        let (low, high) = family.support();
        let is_usual = (low == 0.0 || low == f64::NEG_INFINITY) && high == f64::INFINITY;
        (!is_usual).then_some(Self { low, high })
    }

    /// The logarithm of a function at a value that is not inside, if x is not.
    pub fn outside(self, part: Part, x: f64) -> Option<f64> {
        let is_below = x <= self.low;
        (is_below || x >= self.high).then_some(match (part, is_below) {
            (Part::Survival, true) | (Part::Cdf, false) => 0.0,
            _ => f64::NEG_INFINITY,
        })
    }

    /// The value at a point of the whole line, over which the range is stretched by a logarithm or a logit.
    pub fn value(self, link: f64) -> f64 {
        match (self.low.is_finite(), self.high.is_finite()) {
            (true, true) => self.low + (self.high - self.low) * logistic(link),
            (true, false) => self.low + link.exp(),
            (false, true) => self.high - (-link).exp(),
            (false, false) => link.sinh(),
        }
    }

    /// The p-quantile. `ln_tail` is the log of the cdf if p is below a half, and else of the survival function.
    pub fn quantile(self, ln_tail: &dyn Fn(f64) -> f64, p: Probability) -> f64 {
        let tail = if p.is_lower() {
            Part::Cdf
        } else {
            Part::Survival
        };
        let gap = |link: f64| {
            let x = self.value(link);
            roots::past_quantile(self.outside(tail, x).unwrap_or_else(|| ln_tail(x)), p)
        };
        roots::increasing(gap, 0.0, 1.0, 1e-14).map_or(f64::NAN, |link| self.value(link))
    }
}

/// Keeps a family's formulas from being used outside its support, where they may give anything.
struct Restricted {
    family: Box<dyn Family>,
    support: Support,
}

impl AnyFamily {
    pub(crate) fn of_user(
        family: Box<dyn Family>,
        formulas: Option<&'static dyn WrittenFormulas>,
    ) -> Self {
        let origin = formulas.map_or(Origin::Own, Origin::Written);
        let (low, high) = family.support();
        if Support::stated_by(&*family).is_none() && (low < 0.0) == family.allows_negative() {
            return Self::wrap(family, origin);
        }
        Self::wrap(
            Box::new(Restricted {
                family,
                support: Support { low, high },
            }),
            origin,
        )
    }
}

impl Family for Restricted {
    fn name(&self) -> &str {
        self.family.name()
    }

    fn label(&self) -> &str {
        self.family.label()
    }

    fn parameters(&self) -> Vec<Parameter> {
        self.family.parameters()
    }

    fn log_density(&self, x: f64, theta: &[f64]) -> f64 {
        (self.support.outside(Part::Density, x))
            .unwrap_or_else(|| self.family.log_density(x, theta))
    }

    fn log_survival(&self, x: f64, theta: &[f64]) -> f64 {
        (self.support.outside(Part::Survival, x))
            .unwrap_or_else(|| self.family.log_survival(x, theta))
    }

    fn log_cdf(&self, x: f64, theta: &[f64]) -> f64 {
        (self.support.outside(Part::Cdf, x)).unwrap_or_else(|| self.family.log_cdf(x, theta))
    }

    fn log_hazard(&self, x: f64, theta: &[f64]) -> f64 {
        match self.support.outside(Part::Cdf, x) {
            Some(0.0) => f64::INFINITY,
            Some(none) => none,
            None => self.family.log_hazard(x, theta),
        }
    }

    fn quantile(&self, p: Probability, theta: &[f64]) -> f64 {
        self.family.quantile(p, theta)
    }

    fn mean(&self, theta: &[f64]) -> Option<f64> {
        self.family.mean(theta)
    }

    fn starts(&self, rough: &Rough) -> Vec<Vec<f64>> {
        self.family.starts(rough)
    }

    fn power(&self) -> Option<Power> {
        self.family.power()
    }

    fn allows_negative(&self) -> bool {
        self.support.low < 0.0
    }

    fn support(&self) -> (f64, f64) {
        (self.support.low, self.support.high)
    }

    fn reliability(&self, strength: &[f64], stress: &[f64]) -> Option<Probability> {
        self.family.reliability(strength, stress)
    }

    fn ridge(&self) -> &'static [&'static str] {
        self.family.ridge()
    }
}
