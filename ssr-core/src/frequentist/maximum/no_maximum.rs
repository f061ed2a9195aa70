//! Why a likelihood has no maximum.

use crate::error::{Error, Result, ensure, error, short};
use crate::model::{Axis, Block, Likelihood, Measured, Space, margins_in};
use crate::numeric::optimize::Optimum;
use crate::numeric::roots;

/// A positive parameter beyond e^±this is at the end of floating point.
const OVERFLOWING: f64 = 660.0;
/// A parameter that has moved this many natural units, or factors of e, has run away.
const FAR: f64 = 4.0;

impl Likelihood<'_> {
    /// Refuses the data that plainly have no maximum, with the reason.
    pub(crate) fn check_maximum(&self, block: &Block) -> Result<()> {
        for term in self.terms_of(block) {
            term.check_maximum()?;
            margins_in(&**term).try_for_each(|own| self.check_spread_out(&own))?;
        }
        Ok(())
    }

    fn check_spread_out(
        &self,
        &Measured {
            margin,
            data,
            name: sample,
            ..
        }: &Measured,
    ) -> Result<()> {
        if data.surely_failed_by() < data.surely_reached() {
            return Ok(());
        }
        let is_own = |&index: &usize| {
            self.margins()
                .filter(|user| user.margin.position(index).is_some())
                .count()
                == 1
        };
        let own = margin.uses().filter(is_own).count();
        ensure!(
            data.failures > 0.0 || own == 0,
            NoMaximum,
            "no maximum exists: {sample} has no failures, so the likelihood keeps rising as the \
             lifetimes grow. {}",
            self.bound_without_failures().unwrap_or_else(|| {
                "Test for longer, use success_run or weibayes for a bound, or use a posterior with proper priors".into()
            })
        );
        let lowest = if margin.family.allows_negative() {
            f64::NEG_INFINITY
        } else {
            0.0
        };
        ensure!(
            data.surely_reached() > lowest || own == 0,
            NoMaximum,
            "no maximum exists: every value in {sample} is left-censored, so the likelihood keeps rising \
             as the values shrink. Add data, or use a posterior with proper priors"
        );
        let cause = if data.has_intervals() {
            "one value lies in or at the edge of every row of"
        } else {
            "every failure is at its largest value in"
        };
        ensure!(
            own < 2 || own < margin.slots.len(),
            NoMaximum,
            "no maximum exists: {cause} {sample}, so the likelihood keeps rising as the distribution \
             narrows to that point. Fix the shape, add data, or use a posterior with proper priors"
        );
        Ok(())
    }

    /// With one unknown, the value at which a test with no failures has only a 5% chance.
    fn bound_without_failures(&self) -> Option<String> {
        let ([free], [_]) = (&self.parameters()[..], self.terms) else {
            return None;
        };
        let start = self.starts(&self.structure.whole)[0][0];
        let axis = self.search_axis(0, start);
        let from = axis.coordinate(start);
        let gap = |u: f64| self.at(&[axis.value(u)]) - 0.05_f64.ln();
        let sign = if gap(from + 0.01) > gap(from) {
            1.0
        } else {
            -1.0
        };
        let root = roots::increasing(|u| sign * gap(u), from, 0.1, 1e-12)?;
        let relation = if (axis.value(root + 1.0) > axis.value(root)) == (sign > 0.0) {
            "above"
        } else {
            "below"
        };
        let bound = axis.value(root);
        let text = if (100.0..1e6).contains(&bound) {
            format!("{bound:.1}")
        } else {
            short(bound)
        };
        Some(format!(
            "The data do show, with 95% confidence, that {} is {relation} {text}. For other levels use \
             weibayes, or a posterior with proper priors",
            free.name
        ))
    }
}

pub(crate) fn no_interior_maximum(space: &Space) -> Error {
    let cure = match space.likelihood.structure.template.constraints.spacings {
        true => "Fix the threshold, or fit the family without one",
        false => {
            "Use the maximum product of spacings (.by_spacings(), or --spacings), fix the threshold, or fit the family without one"
        }
    };
    error!(
        NoMaximum,
        "no maximum exists: the likelihood has no interior peak in the threshold, but keeps rising as it \
         nears the first failure, or as it falls without end. {cure}"
    )
}

/// Says which parameters ran away.
pub(crate) fn unbounded(space: &Space, found: &Optimum, start: &[f64]) -> Error {
    let likelihood = space.likelihood;
    let free = likelihood.parameters();
    let begin = space.at(&space.locate(start)).free;
    let end = space.at(&found.point).free;
    let used = || space.block.uses.iter().copied();
    let is_logarithmic = |&i: &usize| matches!(likelihood.search_axis(i, 1.0), Axis::Log);
    if let Some(i) = used()
        .filter(is_logarithmic)
        .find(|&i| end[i].ln().abs() > OVERFLOWING)
    {
        return overflow(&free[i].name);
    }
    let travel = |i: usize| match likelihood.search_axis(i, 1.0) {
        axis @ Axis::Between(..) => axis.coordinate(end[i]) - axis.coordinate(begin[i]),
        _ if free[i].parameter.is_logarithmic() => end[i].ln() - begin[i].ln(),
        _ => (end[i] - begin[i]) / likelihood.real_unit(i),
    };
    let fate = |i: usize| {
        let goal = match free[i].parameter.ends()[usize::from(travel(i) > 0.0)] {
            f64::INFINITY => "infinity".into(),
            f64::NEG_INFINITY => "minus infinity".into(),
            0.0 => "zero".into(),
            end => end.to_string(),
        };
        format!("{} goes to {goal}", free[i].name)
    };
    let away: Vec<String> = used()
        .filter(|&i| travel(i).abs() > FAR)
        .map(fate)
        .collect();
    let cause = match away.is_empty() {
        true => "is flat along a ridge, or rises to the edge of the family's range".into(),
        false => format!("keeps rising as {}", away.join(" and ")),
    };
    error!(
        NoMaximum,
        "no maximum exists: the likelihood {cause}. Choose another family, fix a parameter, or use a posterior with proper priors"
    )
}

fn overflow(name: &str) -> Error {
    error!(
        Numerical,
        "the estimate of {name} overflows floating point, as it does when the values are very close \
         together for their size: use a family with a spread of its own, such as the Weibull or the normal"
    )
}
