//! Why a likelihood has no maximum.

use crate::error::{Advice, Error, Result, ensure, error, short};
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
            margins_in(&**term).try_for_each(|measured| self.check_spread_out(&measured))?;
        }
        Ok(())
    }

    /// Refuses a sample whose rows could all have come from one value.
    fn check_spread_out(&self, measured: &Measured) -> Result<()> {
        let Measured {
            margin,
            data,
            name: sample,
            ..
        } = *measured;
        if data.surely_failed_by() < data.surely_reached() {
            return Ok(());
        }
        // A parameter that the other sample shares is held in place by that sample.
        let is_unshared = |&index: &usize| {
            self.margins()
                .filter(|user| user.margin.position(index).is_some())
                .count()
                == 1
        };
        let unshared: Vec<usize> = margin.uses().filter(is_unshared).collect();
        if unshared.is_empty() {
            return Ok(());
        }
        let is_shape = |&&index: &&usize| self.parameters()[index].parameter.power_of_unit() == 0;
        let shape = unshared
            .iter()
            .find(is_shape)
            .filter(|_| unshared.len() > 1);
        let fix_shape = shape.map(|&index| Advice::Fix(self.parameters()[index].name.clone()));
        if data.failures == 0.0 {
            return Err(self.no_failures(sample, fix_shape));
        }
        let lowest = if margin.family.allows_negative() {
            f64::NEG_INFINITY
        } else {
            0.0
        };
        ensure!(
            data.surely_reached() > lowest,
            NoMaximum,
            advice = [Advice::UsePosterior],
            "no maximum exists: every value in {sample} is left-censored, so the likelihood keeps \
             rising as the values shrink. Add data"
        );
        let cause = if data.has_intervals() {
            "one value lies in or at the edge of every row of"
        } else {
            "every failure is at its largest value in"
        };
        ensure!(
            unshared.len() < 2 || unshared.len() < margin.slots.len(),
            NoMaximum,
            advice = Vec::from_iter(fix_shape.into_iter().chain([Advice::UsePosterior])),
            "no maximum exists: {cause} {sample}, so the likelihood keeps rising as the distribution narrows to that point. Add data"
        );
        Ok(())
    }

    fn no_failures(&self, sample: &str, fix_shape: Option<Advice>) -> Error {
        let cause = format!(
            "no maximum exists: {sample} has no failures, so the likelihood keeps rising as the \
             lifetimes grow"
        );
        let Some(FailureFreeBound { bound, allowed }) = self.bound_without_failures(0.95) else {
            let advice = Vec::from_iter(fix_shape.into_iter().chain([Advice::UsePosterior]));
            return error!(NoMaximum, advice = advice, "{cause}. Test for longer");
        };
        let relation = if allowed > bound { "above" } else { "below" };
        let value = if (100.0..1e6).contains(&bound) {
            format!("{bound:.1}")
        } else {
            short(bound)
        };
        error!(
            NoMaximum,
            advice = [Advice::BoundWithoutFailures, Advice::UsePosterior],
            "{cause}. The data do show, with 95% confidence, that {} is {relation} {value}",
            self.parameters()[0].name
        )
    }

    /// With one unknown, the value at which a test with no failures has a probability of only 1 - level.
    pub(crate) fn bound_without_failures(&self, level: f64) -> Option<FailureFreeBound> {
        let ([_], [_]) = (&self.parameters()[..], self.terms) else {
            return None;
        };
        let start = self.starts(&self.structure.whole)[0][0];
        let axis = self.search_axis(0, start);
        let from = axis.coordinate(start);
        let gap = |u: f64| self.at(&[axis.value(u)]) - (1.0 - level).ln();
        let uphill = if gap(from + 0.01) > gap(from) {
            1.0
        } else {
            -1.0
        };
        let root = roots::increasing(|u| uphill * gap(u), from, 0.1, 1e-12)?;
        Some(FailureFreeBound {
            bound: axis.value(root),
            allowed: axis.value(root + 0.1 * uphill),
        })
    }
}

/// What a test with no failures says of a model's one parameter.
pub(crate) struct FailureFreeBound {
    pub bound: f64,
    /// A value on the side of it that the data allow.
    pub allowed: f64,
}

impl Space<'_> {
    /// The name of the free threshold among its coordinates.
    pub(crate) fn threshold_name(&self) -> String {
        let threshold = self
            .coordinates
            .iter()
            .find(|coordinate| matches!(coordinate.axis, Axis::Below { .. }));
        threshold.map_or("threshold".into(), |threshold| {
            self.likelihood.parameters()[threshold.index].name.clone()
        })
    }
}

pub(crate) fn no_interior_maximum(space: &Space) -> Error {
    let is_by_spacings = space.likelihood.structure.template.constraints.spacings;
    let mut advice = Vec::from_iter((!is_by_spacings).then_some(Advice::UseSpacings));
    advice.push(Advice::Fix(space.threshold_name()));
    error!(
        NoMaximum,
        advice = advice,
        "no maximum exists: the likelihood has no interior peak in the threshold, but keeps \
         rising as it nears the first failure, or as it falls without end"
    )
}

/// Says which parameters ran away. `is_confirmed` says whether the profile likelihood has been followed, and never fell.
pub(crate) fn unbounded(
    space: &Space,
    found: &Optimum,
    start: &[f64],
    is_confirmed: bool,
) -> Error {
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
    let mut doubts = likelihood.sign_doubts().into_iter();
    if let Some((_, doubt)) =
        doubts.find(|&(i, _)| used().any(|used| used == i) && end[i] < 0.01 * end.largest())
    {
        return error!(NoMaximum, "no maximum was found. {doubt}");
    }
    let runaways: Vec<usize> = used().filter(|&i| travel(i).abs() > FAR).collect();
    let Some(&first) = runaways.first() else {
        // Nothing has shown that the likelihood goes on rising, so no more than this can be said.
        return error!(
            NoMaximum,
            advice = [Advice::UsePosterior],
            "no maximum was found: the search ended where the likelihood is flat along a ridge, \
             or at the edge of the family's range. Choose another family, or fix a parameter"
        );
    };
    let fates: Vec<String> = runaways.into_iter().map(fate).collect();
    let verdict = if is_confirmed { "exists" } else { "was found" };
    error!(
        NoMaximum,
        advice = [Advice::Fix(free[first].name.clone()), Advice::UsePosterior],
        "no maximum {verdict}: the likelihood keeps rising as {}. Choose another family",
        fates.join(" and ")
    )
}

fn overflow(name: &str) -> Error {
    error!(
        Numerical,
        "the estimate of {name} overflows floating point, as it does when the values are very \
         close together for their size: use a family with a spread of its own, such as the \
         Weibull or the normal"
    )
}
