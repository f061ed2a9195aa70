//! What the data of a model show before it is fitted, and its user should hear of.

use super::checked::Model;
use crate::data::{Sample, evident_correlation, units};
use crate::error::{Advice, Warning, WarningKind};
use crate::model::term::SampleTerm;
use crate::model::{Likelihood, Slot};
use crate::numeric::Probability;
use crate::numeric::linalg::Small;

impl Model {
    pub(crate) fn data_warnings(&self) -> impl Iterator<Item = Warning> + use<> {
        self.overlap_warning()
            .into_iter()
            .chain(self.dependence_warning())
            .chain(self.unit_warning())
            .chain(self.input_dependence_warning())
            .chain(self.input_unit_warning())
    }

    /// A warning if the two samples have different units, and ssr does not know how those are related.
    fn unit_warning(&self) -> Option<Warning> {
        self.structure().law.margins().get(1)?;
        let mut units = self
            .likelihood()
            .margins()
            .map(|measured| measured.sample.unit());
        let (strength, stress) = (units.next()??, units.next()??);
        let text = format!(
            "The strength is in {strength} and the stress in {stress}. R is right only if those \
             are the same unit."
        );
        let is_in_doubt =
            !strength.eq_ignore_ascii_case(stress) && units::ratio(stress, strength) != Some(1.0);
        is_in_doubt.then(|| Warning::new(WarningKind::Units, text))
    }

    /// A warning if two measured inputs of a design are in different units of one kind, such as MPa and ksi.
    fn input_unit_warning(&self) -> Option<Warning> {
        let names = self.measured_inputs();
        let unit = |input: usize| self.samples()[input].unit();
        let mut pairs =
            (0..names.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
        pairs.find_map(|(first, second)| {
            let (one, other) = (unit(first)?, unit(second)?);
            units::ratio(other, one).filter(|&ratio| ratio != 1.0)?;
            let text = format!(
                "The input {} is in {one} and {} is in {other}, and a design converts nothing. \
                 Unless the condition allows for that, convert the second sample with \
                 .in_unit({one:?}).",
                names[first], names[second]
            );
            Some(Warning::new(WarningKind::Units, text))
        })
    }

    /// A warning if two samples that are taken as independent look like pairs.
    fn dependence_warning(&self) -> Option<Warning> {
        let [x, y] = self.terms() else { return None };
        self.structure().law.independent()?;
        let correlation = evident_correlation(
            &x.downcast::<SampleTerm>()?.sample,
            &y.downcast::<SampleTerm>()?.sample,
        )?;
        let text = format!(
            "Row by row, the strengths and the stresses have a rank correlation of \
             {correlation:.2}, but this model assumes their independence. If each row is one \
             unit, this R is wrong."
        );
        Some(Warning::new(WarningKind::Dependence, text).advise([Advice::JoinByCopula]))
    }

    /// The same for any two measured inputs of a design.
    fn input_dependence_warning(&self) -> Option<Warning> {
        let names = self.measured_inputs();
        let mut pairs =
            (0..names.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
        let (first, second, correlation) = pairs.find_map(|(first, second)| {
            Some((
                first,
                second,
                evident_correlation(&self.samples()[first], &self.samples()[second])?,
            ))
        })?;
        let text = format!(
            "Row by row, {} and {} have a rank correlation of {correlation:.2}, but a design takes its inputs to \
             be independent. If each row is one unit, this probability is wrong. Measure an input that holds \
             both, such as their ratio.",
            names[first], names[second]
        );
        Some(Warning::new(WarningKind::Dependence, text))
    }

    /// A warning if all of one side lies beyond all of the other.
    pub(crate) fn overlap_warning(&self) -> Option<Warning> {
        /// A known distribution counts as reaching to this quantile in each tail.
        const REACH: f64 = 1e-3;
        let [strength, stress] = self.structure().law.margins() else {
            return None;
        };
        let samples: Small<&Sample> = self
            .likelihood()
            .margins()
            .map(|measured| measured.sample)
            .collect();
        let mut measured = samples.iter().map(|sample| {
            [
                sample.data().failure_quantile(0.0),
                sample.data().last_time(),
            ]
        });
        let known = self.structure().template.constraints.known_side();
        let [strength, stress] =
            [(0, strength), (1, stress)].map(|(side, margin)| match known == Some(side) {
                true => Some([REACH, 1.0 - REACH].map(|p| {
                    margin
                        .member(&margin.theta(&[]))
                        .quantile(Probability::new(p))
                })),
                false => measured.next(),
            });
        let (strength, stress) = (strength?, stress?);
        let text = match known {
            None => "The strength and stress samples do not overlap",
            Some(_) => "The sample and the known distribution do not overlap",
        };
        (strength[0] > stress[1] || stress[0] > strength[1]).then(|| {
            Warning::new(
                WarningKind::Extrapolation,
                format!("{text}, so R is extrapolated from the tails of the families."),
            )
            .advise([Advice::CompareFamilies])
        })
    }
}

impl Likelihood<'_> {
    /// Each free parameter that is positive only because the author of its formula did not say otherwise, with a sentence on that.
    pub(crate) fn sign_doubts(&self) -> Vec<(usize, String)> {
        let mut doubts = Vec::new();
        if self
            .structure
            .template
            .families
            .iter()
            .all(|family| family.written().is_none())
        {
            return doubts;
        }
        for margin in self.margins().map(|measured| measured.margin) {
            let places = margin
                .family
                .written()
                .map_or(&[][..], |formulas| formulas.positive_by_default());
            for &place in places {
                let name = margin.family.parameters()[place].name();
                if let Slot::Free(index) = margin.slots[place]
                    && doubts.iter().all(|(known, _)| *known != index)
                {
                    doubts.push((index, format!(
                        "The parameter {name} is kept positive, although the formula allows either sign. If it may be \
                         negative, add .parameter(Parameter::real({name:?})) to the family"
                    )));
                }
            }
        }
        doubts
    }
}
