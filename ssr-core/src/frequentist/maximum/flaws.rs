//! The search for a maximum where a life may come from several flaws, and the data do not say which.
//!
//! Such a likelihood is the same when two flaws of one family trade places, and grows without bound as one
//! flaw narrows to a single value. The estimate is the highest regular peak, with the flaws in the order of
//! their medians.

use crate::error::{Advice, Error, error};
use crate::model::{Measured, Space};
use crate::numeric::linalg::Vector;
use crate::numeric::optimize::Optimum;

/// The samples of the space that are of this kind.
pub(super) fn among<'a>(space: &Space<'a>) -> impl Iterator<Item = Measured<'a>> + use<'a> {
    let margins = space.likelihood.margins_of(space.block);
    margins.filter(Measured::has_unknown_causes)
}

/// The parameters in the standard order, if a peak is not in it.
pub(super) fn relabelled(space: &Space, found: &Optimum) -> Option<Vector> {
    among(space).next().filter(|_| found.is_maximum())?;
    let mut free = space.at(&found.point).free;
    let mut has_changed = false;
    for Measured { margin, .. } in among(space)
        .filter(|measured| measured.margin.uses().count() == measured.margin.slots.len())
    {
        if let Some(theta) = margin.family.composite()?.relabelled(&margin.theta(&free)) {
            margin
                .uses()
                .zip(theta)
                .for_each(|(index, value)| free[index] = value);
            has_changed = true;
        }
    }
    has_changed.then_some(free)
}

pub(super) fn has_spike(space: &Space, found: &Optimum) -> bool {
    among(space).any(|Measured { margin, data, .. }| {
        let theta = margin.theta(&space.at(&found.point).free);
        margin
            .family
            .composite()
            .is_some_and(|composite| composite.has_spike(&theta, data.units))
    })
}

pub(super) fn no_regular_peak(measured: &Measured) -> Error {
    error!(
        NoMaximum,
        advice = [Advice::StatePriors],
        "no maximum was found: from every start, one of the components or competing risks \
         vanishes, merges with another, or narrows on a few values, where the likelihood has no \
         bound. So {} shows no more than one kind of flaw: fit one family",
        measured.name
    )
}
