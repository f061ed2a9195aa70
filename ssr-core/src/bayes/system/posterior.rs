//! The posterior of a system, the importance of its parts, and its cut sets.

use crate::bayes::Draws;
use crate::data::Stored;
use crate::error::{Result, Warning, ensure};
use crate::formula::{Expression, Source, Structure, as_written, listed, suggestion};
use crate::interference::check_system;
use crate::numeric::watch::checkpoint;
use serde::{Deserialize, Serialize};

/// The posterior of a [`System`](super::System)'s reliability. It can be a component of a larger one.
///
/// ```
/// # use ssr_core::*;
/// let pair = System::new().add_copies("pump", 2, 0.9).parallel(1)?;
/// assert!((pair.reliability().mean() - 0.99).abs() < 1e-9);
/// # Ok::<(), Error>(())
/// ```
///
/// It says which parts matter most.
///
/// ```
/// # use ssr_core::*;
/// let line = System::new().add("pump", 0.9).add("valve", 0.99).series(1)?;
/// assert_eq!(line.importance()?.len(), 2);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct SystemPosterior {
    pub(super) needed: usize,
    pub(super) size: usize,
    pub(super) components: Vec<Draws>,
    pub(super) reliability: Draws,
    /// With a structure, `needed` has no meaning.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) structure: Option<String>,
    /// The copies of each component. Results that were saved before format 4 lack this and the next two.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) copies: Vec<usize>,
    /// The names of its parts, with each subsystem replaced by the parts inside it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) leaves: Vec<String>,
    /// The marks of the runs that those came from.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) runs: Vec<u64>,
}

short_debug!(SystemPosterior);

/// How much one part of a system matters.
///
/// ```
/// # use ssr_core::*;
/// let parts = System::new().add("valve", 0.9).add("pipe", 0.99).series(1)?.importance()?;
/// assert!(parts[0].name == "valve" && (parts[0].birnbaum - 0.99).abs() < 1e-9);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PartImportance {
    /// The part's name. Copies are `pump[1]`, `pump[2]` and so on.
    pub name: String,
    /// Birnbaum's importance, ∂R/∂r: the probability that the system works if the part does, and fails if it fails.
    pub birnbaum: f64,
    /// The share of the system's failures that would not happen if the part were perfect.
    pub criticality: f64,
}

/// A set of parts whose failure stops a system, and from which none can be left out.
///
/// ```
/// # use ssr_core::*;
/// let parts = System::new().add("power", 0.9).add("b", 0.8).add("c", 0.8);
/// let sets = parts.with_structure("(power and b) or (power and c)", 1)?.minimal_cut_sets()?;
/// assert!(sets[0].parts == ["power"] && sets[1].parts == ["b", "c"]);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CutSet {
    /// The names of the parts.
    pub parts: Vec<String>,
    /// The posterior probability that all of them fail.
    pub probability: f64,
}

impl SystemPosterior {
    /// The draws of the system's reliability.
    pub fn reliability(&self) -> Draws {
        self.reliability.clone()
    }

    /// The draws of each component's.
    pub fn components(&self) -> &[Draws] {
        &self.components
    }

    /// "3 in series", "2 in parallel", "2 out of 3", or the structure as it was written.
    pub fn arrangement(&self) -> String {
        match (&self.structure, self.needed) {
            (Some(structure), _) => structure.split_whitespace().collect::<Vec<_>>().join(" "),
            (_, needed) if needed == self.size => format!("{} in series", self.size),
            (_, 1) => format!("{} in parallel", self.size),
            (_, needed) => format!("{needed} out of {}", self.size),
        }
    }

    /// Whether it was made by [`System::with_structure`](crate::System::with_structure).
    pub fn has_structure(&self) -> bool {
        self.structure.is_some()
    }

    /// The names of the components that are draws from one posterior, for each posterior that gave several.
    pub fn dependent_components(&self) -> Vec<Vec<String>> {
        let mut runs: Vec<u64> = Vec::new();
        for run in self.components.iter().filter_map(Draws::run) {
            runs.extend((!runs.contains(&run)).then_some(run));
        }
        let names = |run: u64| {
            let members = self
                .components
                .iter()
                .filter(move |draws| draws.run() == Some(run));
            members.map(|draws| draws.quantity().to_string()).collect()
        };
        runs.into_iter()
            .map(names)
            .filter(|names: &Vec<String>| names.len() > 1)
            .collect()
    }

    /// Reasons to read it with care, those of the components' own runs among them.
    pub fn warnings(&self) -> &[Warning] {
        self.reliability.warnings()
    }

    /// Each component with its number of copies. Every copy is a *unit* of the system.
    fn counted(&self) -> impl Iterator<Item = (&Draws, usize)> {
        self.components
            .iter()
            .zip(self.copies.iter().copied().chain(std::iter::repeat(1)))
    }

    pub(super) fn unit_names(&self) -> Vec<String> {
        let names = |(draws, copies): (&Draws, usize)| {
            let name = draws.quantity().to_string();
            (1..=copies).map(move |copy| {
                if copies == 1 {
                    name.clone()
                } else {
                    format!("{name}[{copy}]")
                }
            })
        };
        self.counted().flat_map(names).collect()
    }

    pub(super) fn units_in(&self, draw: usize) -> Vec<f64> {
        self.counted()
            .flat_map(|(draws, copies)| std::iter::repeat_n(draws.values()[draw], copies))
            .collect()
    }

    pub(super) fn diagram(&self) -> Result<Structure> {
        let names = self.unit_names();
        ensure!(
            names.len() == self.size,
            NotApplicable,
            "this system was saved without the number of copies of each component: build it again"
        );
        let Some(text) = &self.structure else {
            return Structure::needing(self.needed, self.size);
        };
        let source = Source(text.clone());
        let components = self
            .counted()
            .flat_map(|(draws, copies)| std::iter::repeat_n(draws.quantity().to_string(), copies));
        let components: Vec<String> = components.collect();
        Structure::read(&source, &Expression::parse(&source)?, &mut |part| {
            let name = Structure::name_of(&source, part);
            let units: Vec<usize> = (0..names.len())
                .filter(|&unit| names[unit] == name || components[unit] == name)
                .collect();
            if units.is_empty() {
                let message = format!(
                    "there is no part {name}.{} The parts are {}",
                    suggestion(&name, names.iter().map(String::as_str)),
                    listed(self.counted().map(|(draws, copies)| {
                        match as_written(&draws.quantity().to_string()) {
                            name if copies > 1 => format!("{name}[1] to {name}[{copies}]"),
                            name => name.to_string(),
                        }
                    }))
                );
                return Err(source.error(part.span, message));
            }
            Ok(units)
        })
    }

    /// The draws over which a mean is taken, if each takes so many steps: all of them, unless the system is very large.
    fn averaged_draws(&self, steps: usize) -> std::ops::Range<usize> {
        const MOST_STEPS: usize = 50_000_000;
        const FEWEST_DRAWS: usize = 500;
        0..(MOST_STEPS / steps.max(1))
            .max(FEWEST_DRAWS)
            .min(self.reliability.values().len())
    }

    /// The importance of each part, as a mean over the posterior. The most critical comes first.
    ///
    /// # Errors
    /// If the structure is too large to work out.
    #[doc(alias("Birnbaum", "Fussell-Vesely"))]
    pub fn importance(&self) -> Result<Vec<PartImportance>> {
        let diagram = self.diagram()?;
        let unweighed = |name: String| PartImportance {
            name,
            birnbaum: 0.0,
            criticality: 0.0,
        };
        let mut parts: Vec<PartImportance> = self.unit_names().into_iter().map(unweighed).collect();
        let (draws, mut failure) = (self.averaged_draws(diagram.size()), 0.0);
        for draw in draws.clone() {
            checkpoint();
            let reliabilities = self.units_in(draw);
            let (fails, slopes) = diagram.failure_and_slopes(&reliabilities);
            failure += fails;
            for ((part, slope), r) in parts.iter_mut().zip(slopes).zip(reliabilities) {
                part.birnbaum += slope / draws.len() as f64;
                part.criticality += slope * (1.0 - r);
            }
        }
        parts
            .iter_mut()
            .for_each(|part| part.criticality /= failure.max(f64::MIN_POSITIVE));
        parts.sort_by(|a, b| b.criticality.total_cmp(&a.criticality));
        Ok(parts)
    }

    /// The minimal cut sets, from the fewest parts to the most. A subsystem counts as one part.
    ///
    /// # Errors
    /// If there are too many to list.
    pub fn minimal_cut_sets(&self) -> Result<Vec<CutSet>> {
        let (sets, names) = (self.diagram()?.minimal_cut_sets()?, self.unit_names());
        let draws = self.averaged_draws(sets.iter().map(Vec::len).sum());
        let mut sums = vec![0.0; sets.len()];
        for draw in draws.clone() {
            checkpoint();
            let reliabilities = self.units_in(draw);
            for (sum, set) in sums.iter_mut().zip(&sets) {
                *sum += set
                    .iter()
                    .map(|&unit| 1.0 - reliabilities[unit])
                    .product::<f64>();
            }
        }
        let cut_set = |(set, sum): (&Vec<usize>, f64)| CutSet {
            parts: set.iter().map(|&unit| names[unit].clone()).collect(),
            probability: sum / draws.len() as f64,
        };
        Ok(sets.iter().zip(sums).map(cut_set).collect())
    }
}

impl Stored for SystemPosterior {
    const KIND: &'static str = "system";

    fn check(&self) -> Result<()> {
        check_system(self.needed, self.size)?;
        for draws in &self.components {
            draws
                .check()
                .and_then(|()| draws.check_paired(&self.reliability))?;
        }
        let units = self
            .copies
            .iter()
            .fold(0, |sum: usize, &copies| sum.saturating_add(copies));
        ensure!(
            self.copies.is_empty()
                || (self.copies.len() == self.components.len() && units == self.size),
            InvalidInput,
            "the copies do not match the components"
        );
        self.reliability.check()
    }
}
