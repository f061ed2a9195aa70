//! How much a bound depends on the family, among those that the data allow.

use super::Headline;
use super::{Answer, BoundMethod, BoundSide};
use crate::error::{Result, Warning, WarningKind, check_probability, ensure, error, short};
use crate::family::AnyFamily;
use crate::family::built_in::families;
use crate::frequentist::{Fit, Interval, StressStrengthFit};
use crate::model::{Bounds, Quantity, Scale};
use crate::numeric::special::{normal_cdf, normal_quantile};
use crate::numeric::{parallel, roots, stats};

/// The data allow a family whose AIC is within this of the best, which leaves it a twentieth of the weight.
const ALLOWED_AIC: f64 = 6.0;
/// A bound for pairs takes long, so only this many of their best models get one.
const MOST_PAIRED: usize = 6;
/// Bounds that differ by less than this factor hardly depend on the family.
const SMALL_FACTOR: f64 = 1.25;
/// A family that puts a risk below this is left out, since its bound may take seconds. That only makes the average
/// more cautious.
const NEGLIGIBLE_RISK: f64 = 1e-50;
/// The logarithm or logit that stands for a value at the very end of its range.
const LONGEST_LINK: f64 = 745.0;

/// One row of a [`FamilySensitivity`].
///
/// ```
/// # use ssr_core::*;
/// let found = Weibull.fit(&sample![12, 15, 19, 24, 31]?)?.family_sensitivity_of(&Quantity::b10(), 0.95)?;
/// assert!(found.families[0].weight >= found.families[1].weight);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FamilyBound {
    /// The fit.
    pub fit: Fit,
    /// Its Akaike weight among the rows.
    pub weight: f64,
    /// The one-sided bound on the safe side.
    pub bound: Bounds,
}

/// A one-sided bound under each family that the data allow, and the bound that averages over them.
///
/// ```
/// # use ssr_core::*;
/// let model = StressStrength::new().strength(Normal, &sample![12, 15, 16, 19, 21]?).fixed_stress(4.0);
/// let found = model.fit()?.family_sensitivity()?;
/// assert!(found.factor > 2.0 && found.verdict().contains("matters"));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone)]
#[non_exhaustive]
pub struct FamilySensitivity {
    /// From the lowest AIC. Of two samples, each row changes one family, and keeps the best for the other.
    pub families: Vec<FamilyBound>,
    /// The bound at which the rows' tail areas, averaged with their weights, leave the stated confidence.
    pub averaged: Bounds,
    /// The ratio of the largest bound to the smallest.
    pub factor: f64,
    /// Reasons to read it with care.
    pub warnings: Vec<Warning>,
    /// The bound under the model that was fitted, if it has one.
    fitted: Option<f64>,
}

short_debug!(FamilySensitivity);

/// The end of a one-sided interval that is not the end of the range.
fn safe_end(bounds: &Bounds) -> f64 {
    BoundSide::safe_for(&bounds.quantity).end_of(bounds)
}

impl Fit {
    /// The fits that the data allow, from the lowest AIC: this one, and those of the built-in families of
    /// one or two parameters.
    fn rivals(&self) -> Vec<Fit> {
        let candidates: Vec<AnyFamily> = families()
            .into_iter()
            .filter(|family| family.parameters().len() <= 2)
            .collect();
        let varied = |base: &[AnyFamily], side: usize| {
            let fit = |number: usize| {
                let mut families = base.to_vec();
                families[side] = candidates[number].clone();
                self.model.with_families(&families).and_then(Fit::new).ok()
            };
            parallel::map(candidates.len(), 0, fit)
                .into_iter()
                .flatten()
        };
        let sides: Vec<usize> = self
            .model
            .sides()
            .into_iter()
            .map(|(side, _)| side)
            .collect();
        let mut best = self.model.families();
        for &side in &sides {
            let lowest = varied(&best, side).min_by(|a, b| a.aic().total_cmp(&b.aic()));
            best = lowest.map_or(best.clone(), |fit| fit.model.families());
        }
        let mut fits: Vec<Fit> =
            Vec::from_iter((!self.model.is_by_spacings()).then(|| self.clone()));
        for fit in sides.iter().flat_map(|&side| varied(&best, side)) {
            if fits.iter().all(|other| other.model != fit.model) {
                fits.push(fit);
            }
        }
        fits.sort_by(|a, b| a.aic().total_cmp(&b.aic()));
        let lowest = fits.first().map_or(0.0, Fit::aic);
        fits.retain(|fit| fit.aic() <= lowest + ALLOWED_AIC);
        if self.model.copula().is_some() {
            fits.truncate(MOST_PAIRED);
        }
        fits
    }

    /// The recommended bound if that is quick, and otherwise the profile likelihood's.
    fn quick_bound(&self, quantity: &Quantity, level: f64) -> Result<Bounds> {
        match self.quick_method() {
            // A posterior for every rival of a design could take minutes.
            Ok(Headline::DefaultPosterior) if self.model.is_design() => {
                self.safe_bound(quantity, Interval::Profile, level)
            }
            Ok(_) => self.design_bound(quantity, level),
            Err(_) => self.safe_bound(quantity, Interval::Profile, level),
        }
    }

    /// How much the one-sided bound on a quantity depends on the family.
    ///
    /// # Errors
    /// If the model has no family or no such quantity, the quantity names parameters, or no family gives a bound.
    pub fn family_sensitivity_of(
        &self,
        quantity: &Quantity,
        level: f64,
    ) -> Result<FamilySensitivity> {
        check_probability("the level", level)?;
        ensure!(
            level > 0.5,
            InvalidInput,
            "a one-sided bound needs a level above 0.5: use, say, 0.95"
        );
        ensure!(
            !self.model.samples().is_empty(),
            NotApplicable,
            "this model has no family of lives to change: use a predictive check"
        );
        let scale = self.ask(quantity, |_, target| {
            target.check_any_family()?;
            Ok(target.scale)
        })?;
        let is_negligible = |fit: &Fit| {
            let is_rival_risk =
                fit.model != self.model && quantity.is_probability() && quantity.is_risk();
            is_rival_risk
                && fit
                    .estimate(quantity)
                    .is_ok_and(|risk| risk < NEGLIGIBLE_RISK)
        };
        let (mut negligible, mut fits): (Vec<Fit>, Vec<Fit>) =
            self.rivals().into_iter().partition(is_negligible);
        if fits.is_empty() {
            std::mem::swap(&mut fits, &mut negligible);
        }
        let bounds = parallel::map(fits.len(), 0, |number| {
            fits[number].quick_bound(quantity, level)
        });
        let place_of_fitted = fits.iter().position(|fit| fit.model == self.model);
        let fitted = place_of_fitted.map_or_else(
            || self.quick_bound(quantity, level),
            |place| bounds[place].clone(),
        );

        let mut warnings = Vec::new();
        if !negligible.is_empty() {
            let count = negligible.len();
            let text = format!(
                "Models that put {quantity} below {NEGLIGIBLE_RISK:e} are left out ({count} of them)."
            );
            warnings.push(Warning::new(WarningKind::Failures, text));
        }
        if !self.model.is_by_spacings()
            && fits
                .first()
                .is_some_and(|best| self.aic() > best.aic() + ALLOWED_AIC)
        {
            let text = format!(
                "The model that was fitted ({}) is not among those that the data allow.",
                self.model
            );
            warnings.push(Warning::new(WarningKind::WrongFamily, text));
        }
        let mut rows = Vec::new();
        for (fit, bound) in fits.into_iter().zip(bounds) {
            match bound {
                Ok(bound) => rows.push(FamilyBound {
                    fit,
                    weight: 0.0,
                    bound,
                }),
                Err(error) => warnings.push(Warning::new(
                    WarningKind::Failures,
                    format!("{} is left out: {}.", fit.model, error.remark().text),
                )),
            }
        }
        ensure!(
            !rows.is_empty(),
            Numerical,
            "no family gives a bound on {quantity}: ask for a less extreme quantity"
        );
        let weights = stats::normalised_weights(
            &rows
                .iter()
                .map(|row| -0.5 * row.fit.aic())
                .collect::<Vec<_>>(),
        );
        rows.iter_mut()
            .zip(weights)
            .for_each(|(row, weight)| row.weight = weight);

        let [low, high] = extremes(&rows).map(|row| safe_end(&row.bound));
        Ok(FamilySensitivity {
            averaged: averaged_bound(&rows, scale)?,
            families: rows,
            factor: if low > 0.0 { high / low } else { f64::INFINITY },
            warnings,
            fitted: fitted.ok().as_ref().map(safe_end),
        })
    }
}

/// The bound at which the weighted mean of the rows' tail areas is 1 - level (Turek and Fletcher 2012). Each row's tail
/// area is that of a normal curve through its estimate and its bound, on the scale on which the quantity is unbounded.
fn averaged_bound(rows: &[FamilyBound], scale: Scale) -> Result<Bounds> {
    let first = &rows[0].bound;
    let (quantity, level) = (&first.quantity, first.level);
    // A quantity that some family lets be negative is left on its own scale.
    let is_in_range = rows
        .iter()
        .all(|row| safe_end(&row.bound) >= scale.range().0);
    let scale = if is_in_range { scale } else { Scale::Plain };
    let reach = if scale == Scale::Plain {
        f64::MAX
    } else {
        LONGEST_LINK
    };
    let link = |value: f64| scale.link(value).clamp(-reach, reach);
    let distance = |bound: &Bounds| (link(safe_end(bound)) - link(bound.estimate)).abs();

    let side = BoundSide::safe_for(quantity);
    let wanted = if side == BoundSide::Upper {
        level
    } else {
        1.0 - level
    };
    let z = normal_quantile(level);
    let excess = |t: f64| {
        let area = |FamilyBound { weight, bound, .. }: &FamilyBound| {
            weight
                * normal_cdf(
                    z * (t - link(bound.estimate)) / distance(bound).max(f64::MIN_POSITIVE),
                )
        };
        rows.iter().map(area).sum::<f64>() - wanted
    };
    let step = 0.1 * distance(first).max(1e-9);
    let root =
        roots::increasing(excess, link(safe_end(first)), step, 1e-9 * step).ok_or_else(|| {
            error!(
                Numerical,
                "the averaged bound cannot be found: quote the most cautious family's"
            )
        })?;
    let estimate = rows.iter().map(|row| row.weight * row.bound.estimate).sum();
    let ends = side.ends(scale.value(root), scale.range());
    Ok(Bounds::new(
        quantity,
        "model average",
        estimate,
        ends,
        level,
    ))
}

/// The rows with the smallest bound and with the largest.
fn extremes(rows: &[FamilyBound]) -> [&FamilyBound; 2] {
    let mut sorted: Vec<&FamilyBound> = rows.iter().collect();
    sorted.sort_by(|a, b| safe_end(&a.bound).total_cmp(&safe_end(&b.bound)));
    [sorted[0], sorted[sorted.len() - 1]]
}

impl StressStrengthFit {
    /// How much the 95% bound on the failure probability depends on the families.
    ///
    /// # Errors
    /// If no family gives a bound.
    pub fn family_sensitivity(&self) -> Result<FamilySensitivity> {
        self.family_sensitivity_of(&Quantity::failure_probability(), 0.95)
    }
}

impl FamilySensitivity {
    /// Whether the bounds differ enough to matter. Probabilities above a half are compared by their complements.
    fn matters(&self) -> bool {
        let [low, high] = extremes(&self.families).map(|row| safe_end(&row.bound));
        let is_likely = self.averaged.quantity.is_probability() && low > 0.5;
        let factor = if is_likely {
            (1.0 - low) / (1.0 - high)
        } else {
            self.factor
        };
        self.families.len() > 1 && factor >= SMALL_FACTOR
    }

    /// Whether the average is to be quoted in place of the fitted model's bound. It never replaces a more cautious one.
    fn favours_average(&self) -> bool {
        let average = safe_end(&self.averaged);
        let is_more_cautious = |fitted: f64| (average > fitted) == self.averaged.quantity.is_risk();
        self.matters() && self.fitted.is_none_or(is_more_cautious)
    }

    /// How much the family matters, and what to quote, in a sentence or two.
    pub fn verdict(&self) -> String {
        let quantity = &self.averaged.quantity;
        let rounded = |value: f64| rounded(quantity, value);
        let [low, high] = extremes(&self.families)
            .map(|row| format!("{} ({})", rounded(safe_end(&row.bound)), row.fit.model));
        let average = rounded(safe_end(&self.averaged));
        if self.families.len() == 1 {
            return format!(
                "The data allow only one of the families tried, under which the bound on \
                 {quantity} is {low}."
            );
        }
        if !self.matters() {
            return format!(
                "The family matters little: the bound on {quantity} runs only from {low} to \
                 {high}."
            );
        }
        let choice = match self.favours_average() {
            true => format!("Quote the average, {average}, unless you know the family."),
            false => format!(
                "The fitted model's bound is more cautious than the average, {average}, so it can \
                 be quoted."
            ),
        };
        format!(
            "The family matters: the bound on {quantity} runs from {low} to {high}, and the data \
             cannot choose. {choice}"
        )
    }

    /// The answer to quote, given the fitted model's answer for this quantity or its complement. If the family matters
    /// and the average is the more cautious, that becomes the bound, and a warning gives the model's own.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let fit = StressStrength::new().strength(LogNormal, &sample![12, 15, 16, 19, 21]?).fixed_stress(4.0).fit()?;
    /// let if_lognormal = fit.answer(&Quantity::reliability(), 0.95)?;
    /// assert!(fit.family_sensitivity()?.applied_to(&if_lognormal).limit()? < if_lognormal.limit()?);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn applied_to(&self, answer: &Answer) -> Answer {
        let quantity = &self.averaged.quantity;
        let mut both = std::iter::once(answer).chain(answer.complement());
        let same =
            both.find(|each| each.quantity == *quantity && each.level == self.averaged.level);
        let Some((same, Ok(fitted))) = same
            .filter(|_| self.favours_average())
            .map(|same| (same, same.limit()))
        else {
            return answer.clone();
        };
        let relation = if quantity.is_risk() { "most" } else { "least" };
        let text = format!(
            "The family matters, and the data cannot choose one, so the bound is averaged over \
             those that they allow. If you know that the fitted family is right, {quantity} is at \
             {relation} {}.",
            rounded(quantity, fitted)
        );
        let averaged = Answer {
            bound: Ok((self.averaged.clone(), BoundMethod::FamilyAverage)),
            // The model's own interval would promise more than this bound does.
            interval: None,
            warnings: [
                vec![Warning::new(WarningKind::FamilyMatters, text)],
                same.warnings(),
            ]
            .concat(),
            ..same.clone()
        };
        averaged.kept_above_zero().turned_to(&answer.quantity)
    }
}

/// A bound to three significant digits. Those of a probability near 1 are the digits of its complement.
fn rounded(quantity: &Quantity, value: f64) -> String {
    let three_digits = |value: f64| short(format!("{value:.2e}").parse().unwrap_or(value));
    if quantity.is_probability() && value > 0.99 {
        format!("1 - {}", three_digits(1.0 - value))
    } else {
        three_digits(value)
    }
}
