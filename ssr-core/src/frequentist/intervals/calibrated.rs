//! Limits that keep their promise in small samples: exact where that is possible, otherwise by r*,
//! and otherwise by simulation.

use super::constrained::ProfilePoint;
use super::exact;
use super::interval::Interval;
use super::pivots::Pivot;
use super::profile::{self, Tracer};
use super::r_star::Canonical;
use super::simulated::Simulation;
use crate::error::{Result, Warning, WarningKind};

use crate::frequentist::maximum::fit::Fit;
use crate::model::{Bounds, Measured, Quantity, Target};
use crate::numeric::special::normal_quantile;
use serde::{Deserialize, Serialize};

/// A parameter that may be zero is clear of its boundary when it is this many standard errors from it.
const CLEAR: f64 = 4.0;
/// The same where the likelihood is smooth across the boundary. The coverage table has such a design.
const CLEAR_IF_SMOOTH: f64 = 2.0;
/// With this many failures in each sample, the signed root is closer to normal than a simulation can tell.
const PLENTY: f64 = 2000.0;
/// Fewer will do for families of one or two parameters: this many, or so many for each of the model's parameters.
/// The coverage table has designs at this size.
const PLENTY_IF_SIMPLE: f64 = 400.0;
const PLENTY_PER_PARAMETER: f64 = 80.0;
/// Nearer to the estimate than this, r* is a ratio of rounding errors.
const LEAST_ROOT: f64 = 0.02;

/// One end of an interval, with how it was found.
pub(crate) struct Limit {
    pub value: f64,
    pub method: String,
    pub warning: Option<Warning>,
}

impl Limit {
    pub fn new(value: f64, method: &str) -> Self {
        Self {
            value,
            method: method.into(),
            warning: None,
        }
    }
}

/// Design values: lower 95% bounds on the 1% and the 10% quantiles.
///
/// ```
/// use ssr_core::{Family, Normal, sample};
/// let x = sample![98, 99, 100, 101, 102]?;
/// // Tables of tolerance factors give 3.407 for five specimens.
/// assert!((Normal.fit(&x)?.basis()?.b - (100.0 - 3.407 * x.sd())).abs() < 1e-3);
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Basis {
    /// With 95% confidence, 99% of units exceed this.
    pub a: f64,
    /// With 95% confidence, 90% of units exceed this.
    pub b: f64,
    /// How they were found.
    pub method: String,
    /// Whether they assume no family.
    #[serde(default)]
    pub is_distribution_free: bool,
    /// Reasons to read them with care.
    pub warnings: Vec<Warning>,
}

impl Basis {
    pub(crate) const CONFIDENCE: f64 = 0.95;
    /// The shares of units that may lie below the A- and the B-basis.
    pub(crate) const SHARES: [f64; 2] = [0.01, 0.1];

    /// The two values, from a function that gives the lower bound of a quantile at a confidence level.
    pub(crate) fn of_bounds(bound: &dyn Fn(&Quantity, f64) -> Result<Bounds>) -> Result<Self> {
        let [a, b] = Self::SHARES.map(|share| bound(&Quantity::life(share), Self::CONFIDENCE));
        let (a, b) = (a?, b?);
        Ok(Self {
            a: a.lower,
            b: b.lower,
            method: b.method,
            is_distribution_free: false,
            warnings: b.warnings,
        })
    }
}

impl Fit {
    /// The A- and B-basis values by a method of your choice. [`Fit::basis`] uses the recommended one.
    ///
    /// # Errors
    /// As [`Fit::interval_of`].
    pub fn basis_by(&self, method: Interval) -> Result<Basis> {
        Basis::of_bounds(&|quantile, level| self.one_sided(quantile, method, level))
    }

    /// Whether `Interval::Calibrated` is quick enough for a default display. That depends on the model and the data,
    /// and never on elapsed time, so a table is the same on every machine.
    pub fn is_quick_to_calibrate(&self) -> bool {
        self.calibrates_by_default() && !self.has_slow_pairs()
    }

    /// Whether the calibrated bound is the recommended one.
    pub(crate) fn calibrates_by_default(&self) -> bool {
        (self.is_large() && self.irregularity().is_none())
            || self.is_quick_to_simulate()
            || (self.has_simple_families() && self.suits_higher_order())
    }

    /// Whether R must be calibrated by simulation, for pairs that make this slow. Under close dependence the integrand
    /// of R is nearly a step, and the simulated repeats of a few pairs often show such dependence.
    fn has_slow_pairs(&self) -> bool {
        const FEWEST_PAIRS: usize = 10;
        const CLOSEST_TAU: f64 = 0.7;
        let (Some(pairs), Some(law)) = (
            self.model.paired_values(),
            self.model.structure().law.dependent(),
        ) else {
            return false;
        };
        let tau = law
            .copula
            .kendall_tau(law.theta.value(&self.free))
            .unwrap_or(1.0);
        let is_exact = || {
            self.ask(&Quantity::reliability(), |fit, target| {
                Ok(fit.pivot(target).is_some())
            }) == Ok(true)
        };
        (pairs.len() < FEWEST_PAIRS || tau.abs() > CLOSEST_TAU) && !self.is_large() && !is_exact()
    }

    /// Whether each sample, or each named competing risk, has at most two free parameters, and no free threshold.
    pub(crate) fn has_simple_families(&self) -> bool {
        let is_simple = |Measured {
                             margin,
                             has_known_causes,
                             ..
                         }| {
            let last_is_free = margin
                .slots
                .last()
                .is_some_and(|slot| slot.index().is_some());
            let has_free_end = margin.family.traits().moving_support && last_is_free;
            let risks = margin.family.composite().filter(|_| has_known_causes);
            let most_parameters = 2 * risks.map_or(1, |risks| risks.parts.len());
            margin.uses().count() <= most_parameters && !has_free_end
        };
        self.model.likelihood().margins().all(is_simple)
    }

    /// Whether a thousand repeats of the experiment can be fitted for a default display.
    pub(crate) fn is_quick_to_simulate(&self) -> bool {
        const MOST_FAILURES: f64 = 2000.0;
        const MOST_PAIRS: usize = 400;
        let model = &self.model;
        let mut terms = model.terms().iter();
        self.has_simple_families()
            && model.batches().is_none()
            && !model.is_design()
            && model
                .paired_values()
                .is_none_or(|pairs| pairs.len() <= MOST_PAIRS)
            && terms
                .all(|term| term.derivatives().is_some() && term.size().failures <= MOST_FAILURES)
    }

    fn is_large(&self) -> bool {
        let needed = match self.has_simple_families() && !self.model.is_own() {
            true => (PLENTY_PER_PARAMETER * self.free.len() as f64).clamp(PLENTY_IF_SIMPLE, PLENTY),
            false => PLENTY,
        };
        self.model
            .terms()
            .iter()
            .all(|term| term.size().effective >= needed)
    }

    /// Whether every value has a pivot, and the maximum is an ordinary one.
    fn suits_higher_order(&self) -> bool {
        let likelihood = self.model.likelihood();
        let clearance = |index: usize| {
            let mut owners = likelihood
                .margins()
                .filter(|measured| measured.margin.position(index).is_some());
            if owners.all(|measured| measured.margin.family.traits().smooth_boundary) {
                CLEAR_IF_SMOOTH
            } else {
                CLEAR
            }
        };
        let is_ordinary = |index: usize| {
            let parameter = likelihood.parameters()[index].parameter;
            let variance: f64 = self
                .factor
                .chunks(self.free.len())
                .map(|column| column[index].powi(2))
                .sum();
            let error = variance.sqrt() * self.factor_unit(index);
            let is_clear_of = |end: f64| {
                !parameter.is_on_boundary(end)
                    || (self.free[index] - end).abs() > clearance(index) * error
            };
            parameter.ends().into_iter().all(is_clear_of)
                && likelihood.threshold_limit(index).is_none()
        };
        likelihood.terms.iter().all(|term| term.pivots().is_some())
            && (0..self.free.len()).all(is_ordinary)
            && self.irregularity().is_none()
            && self
                .early_warnings()
                .iter()
                .all(|warning| warning.kind != WarningKind::SecondPeak)
    }

    pub(super) fn pivot(&self, target: &Target) -> Option<Pivot> {
        if self.model.is_by_spacings() {
            return None;
        }
        Pivot::find(self, target)
    }

    /// The limit below which the quantity lies with confidence p.
    pub(crate) fn calibrated_limit(&self, target: &Target, p: f64) -> Result<Limit> {
        if let Ok(value) = exact::limit(self, target, true, p) {
            let pivot = if target.powers_in_ratio().is_some() {
                "F"
            } else {
                "chi-square"
            };
            return Ok(Limit::new(value, &format!("exact, {pivot}")));
        }
        let tracer = Tracer::new(self, target)?;
        if tracer.unit == 0.0 {
            return Ok(Limit::new(target.value(&self.free), "known"));
        }
        if let Some(pivot) = self.pivot(target)
            && let Some(link) = pivot.limit(p, tracer.centre, tracer.unit)
        {
            return Ok(Limit::new(
                target.scale.value(link),
                &format!("exact, {}", pivot.name),
            ));
        }
        let z = normal_quantile(p);
        let limit_at = |root: f64, method: &str| {
            Ok(Limit::new(
                profile::value_at(self, target, profile::point_at(self, target, root)?, root),
                method,
            ))
        };
        if let Some(root) = self.higher_order_root(target, z) {
            return limit_at(root, "r*");
        }
        if self.is_large() {
            return limit_at(z, "signed root, large sample");
        }
        let mut simulation = Simulation::new(&tracer, p)?;
        let root = self.simulated_root(target, z, &mut simulation)?;
        Ok(Limit {
            warning: failure_warning(&simulation),
            ..limit_at(root, &simulation_name(&simulation))?
        })
    }

    /// The signed root at which r* is z. The correction changes slowly, so the secant method soon finds it.
    fn higher_order_root(&self, target: &Target, z: f64) -> Option<f64> {
        let canonical = self
            .suits_higher_order()
            .then(|| Canonical::new(self, target))??;
        let miss = |root: f64| {
            let away = root.abs().max(LEAST_ROOT).copysign(root);
            let point = profile::point_at(self, target, away).ok()??;
            Some(root + canonical.correction(&point, away)? - z)
        };
        let mut root = z;
        let mut error = miss(root)?;
        let mut slope = 1.0;
        for _ in 0..20 {
            let step = -error / slope;
            root += step;
            if step.abs() < 1e-5 {
                return Some(root);
            }
            let before = std::mem::replace(&mut error, miss(root)?);
            slope = ((error - before) / step).clamp(0.3, 3.0);
        }
        None
    }

    /// The signed root r that equals its own quantile in tests simulated where the profile has that root.
    /// That quantile changes slowly along the profile, so a small pilot run finds the place well enough.
    fn simulated_root(&self, target: &Target, z: f64, simulation: &mut Simulation) -> Result<f64> {
        let Some(first) = profile::point_at(self, target, z)? else {
            return Ok(z);
        };
        let rough = simulation.pilot().quantile(&first)?;
        simulation.quantile(&profile::point_at(self, target, rough)?.unwrap_or(first))
    }

    /// Whether the limit for confidence p is above `value`. It tests that one value, and does not search.
    pub(crate) fn calibrated_exceeds(&self, target: &Target, value: f64, p: f64) -> Result<bool> {
        if let Ok(limit) = exact::limit(self, target, true, p) {
            return Ok(limit > value);
        }
        let tracer = Tracer::new(self, target)?;
        let link = tracer.problem.link_of(value);
        if let Some(pivot) = self.pivot(target).filter(|_| link.is_finite()) {
            return Ok(pivot.confidence(link) < p);
        }
        let point: Option<ProfilePoint> =
            (tracer.unit > 0.0 && link.is_finite() && !tracer.problem.has_singularity())
                .then(|| tracer.at_link(link))
                .flatten();
        let Some(point) = point else {
            return Ok(self.calibrated_limit(target, p)?.value > value);
        };
        let root = tracer
            .root_at(&point)
            .max(LEAST_ROOT)
            .copysign(link - tracer.centre);
        let canonical = self
            .suits_higher_order()
            .then(|| Canonical::new(self, target))
            .flatten();
        match canonical.and_then(|canonical| canonical.correction(&point, root)) {
            Some(correction) => Ok(root + correction < normal_quantile(p)),
            None if self.is_large() => Ok(root < normal_quantile(p)),
            None => Ok(Simulation::new(&tracer, p)?.is_beyond(&point, root)? == (p <= 0.5)),
        }
    }
}

fn simulation_name(simulation: &Simulation) -> String {
    match simulation.failures.count() {
        0 => format!("{} simulations", simulation.count),
        failed => format!("{} simulations, {failed} with no fit", simulation.count),
    }
}

fn failure_warning(simulation: &Simulation) -> Option<Warning> {
    let text = "For one limit, over a fifth of the simulated tests had no fit, so its calibration \
                holds only among tests that have one. The data are too few for this model: test more \
                units, or fix a parameter.";
    (5 * simulation.failures.count() > simulation.count)
        .then(|| Warning::new(WarningKind::Failures, text))
}
