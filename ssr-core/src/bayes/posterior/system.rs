//! Systems of independent components, from the components' posteriors.

use super::draws::Draws;
use super::sampled::StressStrengthPosterior;
use crate::bayes::by_hand::conjugate::Update;
use crate::data::Stored;
use crate::error::{Result, ensure};
use crate::interference::check_system;
use crate::model::{Quantity, Scale};
use crate::numeric::random::{Purpose, Stream};
use crate::numeric::watch::checkpoint;
use serde::{Deserialize, Serialize};

const DRAWS: usize = 20_000;

/// What is believed about a component's reliability. Make one with `From`: from a pass/fail [`Update`],
/// from [`Draws`] of a probability, from the posterior of R or of a subsystem, or from a known number.
///
/// ```
/// # use ssr_core::*;
/// let update = PassFail::new(9, 0).posterior(&Prior::beta(1.0, 1.0))?; // Beta(10, 1)
/// // A posterior, or a known probability.
/// let system = System::new().add("valve", &update).add("pipe", 0.55).series(1)?;
/// assert!((system.reliability().mean() - 0.5).abs() < 0.01);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone)]
pub struct Component(Belief);

#[derive(Clone)]
enum Belief {
    Update(Update),
    Values(Vec<f64>),
}

impl From<&Update> for Component {
    fn from(update: &Update) -> Self {
        Self(Belief::Update(*update))
    }
}

impl From<&Draws> for Component {
    fn from(draws: &Draws) -> Self {
        Self(Belief::Values(draws.values().to_vec()))
    }
}

impl From<&StressStrengthPosterior> for Component {
    fn from(posterior: &StressStrengthPosterior) -> Self {
        Self::from(&posterior.reliability())
    }
}

impl From<&SystemPosterior> for Component {
    fn from(system: &SystemPosterior) -> Self {
        Self::from(&system.reliability)
    }
}

impl From<f64> for Component {
    fn from(known: f64) -> Self {
        Self(Belief::Values(vec![known]))
    }
}

impl Component {
    /// Each component resamples with its own stream. Posteriors that shared a seed are so made independent.
    fn draws(&self, name: &str, stream: &mut Stream) -> Result<Draws> {
        let cure = "so it is not a reliability: give the posterior of a probability";
        let values = match &self.0 {
            Belief::Update(update) => {
                ensure!(
                    update.quantity().is_probability(),
                    InvalidInput,
                    "{name:?} is a rate, {cure}, such as .draws(…)?.map(\"R\", |rate| (-rate * \
                     time).exp())"
                );
                update.draws(DRAWS, stream.seed())?.values().to_vec()
            }
            Belief::Values(values) => {
                ensure!(
                    values.iter().all(|r| (0.0..=1.0).contains(r)),
                    InvalidInput,
                    "{name:?} has values outside 0 to 1, {cure}"
                );
                (0..DRAWS)
                    .map(|_| values[stream.index(values.len())])
                    .collect()
            }
        };
        Ok(Draws::new(
            &Quantity::parameter(name),
            Scale::Logit,
            DRAWS,
            values,
        ))
    }
}

/// Components that fail independently of each other.
///
/// For components that meet one common stress, see [`Quantity::system`].
///
/// ```
/// use ssr_core::{PassFail, Prior, System};
/// let valve = PassFail::new(8, 0).posterior(&Prior::beta(1.0, 1.0))?;
/// let line = System::new().add("valve", &valve).add("pipe", 0.5).series(1)?;
/// assert!((line.reliability().mean() - 0.45).abs() < 0.002);
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct System {
    parts: Vec<Part>,
}

#[derive(Clone)]
struct Part {
    name: String,
    copies: usize,
    component: Component,
}

short_debug!(System, SystemPosterior, Component);

impl System {
    /// A system with no components yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// With one more component, whose reliability is unrelated to those of the others.
    pub fn add(&self, name: &str, component: impl Into<Component>) -> Self {
        self.add_copies(name, 1, component)
    }

    /// With several components of one design. They fail independently, but share one unknown reliability,
    /// so they buy less certainty than as many different designs would.
    pub fn add_copies(&self, name: &str, copies: usize, component: impl Into<Component>) -> Self {
        let mut system = self.clone();
        system.parts.push(Part {
            name: name.into(),
            copies,
            component: component.into(),
        });
        system
    }

    fn size(&self) -> usize {
        self.parts
            .iter()
            .fold(0, |sum, part| sum.saturating_add(part.copies))
    }

    /// The posterior if the system needs all its components.
    ///
    /// # Errors
    /// If the system has too few components or too many, or one is not a probability.
    pub fn series(&self, seed: u64) -> Result<SystemPosterior> {
        self.needing(self.size(), seed)
    }

    /// The posterior if it needs any one.
    ///
    /// # Errors
    /// If the system has too few components or too many, or one is not a probability.
    pub fn parallel(&self, seed: u64) -> Result<SystemPosterior> {
        self.needing(1, seed)
    }

    /// The posterior if it needs at least `needed` of them.
    ///
    /// # Errors
    /// If the system has too few components or too many, or one is not a probability.
    pub fn needing(&self, needed: usize, seed: u64) -> Result<SystemPosterior> {
        let size = self.size();
        check_system(needed, size)?;
        // The names are in the stream's path, so that a subsystem built with the same seed is unrelated.
        let draw = |(number, part): (usize, &Part)| {
            let path: Vec<u64> = [number as u64, size as u64]
                .into_iter()
                .chain(part.name.bytes().map(u64::from))
                .collect();
            part.component.draws(
                &part.name,
                &mut Stream::new(seed, Purpose::Components, &path),
            )
        };
        let components: Vec<Draws> = self
            .parts
            .iter()
            .enumerate()
            .map(draw)
            .collect::<Result<_>>()?;
        // The chance of each number of failures that the system can stand.
        let mut chances = vec![0.0; size - needed + 1];
        let of_draw = |draw: usize| {
            checkpoint();
            chances.fill(0.0);
            chances[0] = 1.0;
            for (part, draws) in self.parts.iter().zip(&components) {
                let r = draws.values()[draw];
                for _ in 0..part.copies {
                    for failed in (1..chances.len()).rev() {
                        chances[failed] = chances[failed] * r + chances[failed - 1] * (1.0 - r);
                    }
                    chances[0] *= r;
                }
            }
            chances.iter().sum::<f64>().min(1.0)
        };
        let reliability = Draws::new(
            &Quantity::reliability(),
            Scale::Logit,
            DRAWS,
            (0..DRAWS).map(of_draw).collect(),
        );
        Ok(SystemPosterior {
            needed,
            size,
            components,
            reliability,
        })
    }
}

/// The posterior of a [`System`]'s reliability. It can be a component of a larger one.
///
/// ```
/// # use ssr_core::*;
/// let pair = System::new().add_copies("pump", 2, 0.9).parallel(1)?;
/// assert!((pair.reliability().mean() - 0.99).abs() < 1e-9);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct SystemPosterior {
    needed: usize,
    size: usize,
    components: Vec<Draws>,
    reliability: Draws,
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

    /// "3 in series", "2 in parallel" or "2 out of 3".
    pub fn arrangement(&self) -> String {
        match self.needed {
            needed if needed == self.size => format!("{} in series", self.size),
            1 => format!("{} in parallel", self.size),
            needed => format!("{needed} out of {}", self.size),
        }
    }
}

impl Stored for SystemPosterior {
    const KIND: &'static str = "system";

    fn check(&self) -> Result<()> {
        check_system(self.needed, self.size)?;
        self.components
            .iter()
            .chain([&self.reliability])
            .try_for_each(Draws::check)
    }
}
