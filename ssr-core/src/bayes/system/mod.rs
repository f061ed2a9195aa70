//! Systems of components that fail independently, from the components' posteriors.

mod component;
mod posterior;

pub use component::Component;
pub use posterior::{CutSet, PartImportance, SystemPosterior};

use crate::bayes::Draws;
use crate::error::{Result, Warning, WarningKind, ensure, error, limits};
use crate::interference::check_system;
use crate::model::{Quantity, Scale};
use crate::numeric::random::{Purpose, Stream};
use crate::numeric::watch::checkpoint;

const DRAWS: usize = 20_000;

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

short_debug!(System);

impl System {
    /// A system with no components yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// With one more component. Its reliability is unrelated to those of the others, unless they are draws from one
    /// posterior, which keep their dependence. Each name may be added only once.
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
    /// If the system has too few components or too many, a name is there twice, or one is not a probability.
    pub fn needing(&self, needed: usize, seed: u64) -> Result<SystemPosterior> {
        check_system(needed, self.size())?;
        let system = SystemPosterior {
            needed,
            ..self.drawn(seed)?
        };
        // The chance of each number of failures that the system can stand.
        let mut chances = vec![0.0; system.size - needed + 1];
        Ok(system.with_reliability(&mut |reliabilities| {
            chances.fill(0.0);
            chances[0] = 1.0;
            for r in reliabilities {
                for failed in (1..chances.len()).rev() {
                    chances[failed] = chances[failed] * r + chances[failed - 1] * (1.0 - r);
                }
                chances[0] *= r;
            }
            chances.iter().sum()
        }))
    }

    /// The posterior if it works just when this structure does. The structure has the names of the parts, `and`, `or` and
    /// `at_least(2, a, b, c)`, and a name is one part wherever it appears. Copies are `pump[1]`, `pump[2]` and so on, and
    /// `at_least(2, pump)` counts them all.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let parts = System::new().add("power", 0.9).add("b", 0.5).add("c", 0.5);
    /// let system = parts.with_structure("(power and b) or (power and c)", 1)?;
    /// assert!((system.reliability().mean() - 0.9 * 0.75).abs() < 1e-9);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the text is no structure, names something that is not a part or leaves a part out, or as [`System::needing`].
    #[doc(alias("fault tree", "reliability block diagram", "structure function"))]
    pub fn with_structure(&self, structure: &str, seed: u64) -> Result<SystemPosterior> {
        limits::check(
            "the number of components",
            self.size(),
            1,
            limits::COMPONENTS,
        )?;
        let system = SystemPosterior {
            structure: Some(structure.trim().into()),
            ..self.drawn(seed)?
        };
        let (diagram, names) = (system.diagram()?, system.unit_names());
        if let Some(unused) = (0..names.len()).find(|unit| !diagram.parts().contains(unit)) {
            return Err(error!(
                InvalidInput,
                "the structure does not use {:?}: put it into the structure, or do not add it",
                names[unused]
            ));
        }
        Ok(system.with_reliability(&mut |r| {
            diagram.fold([0.0, 1.0], |unit, if_failed, if_working| {
                r[unit] * if_working + (1.0 - r[unit]) * if_failed
            })
        }))
    }

    /// Refuses a name that is there twice, even inside two subsystems. It may be one part or two, and the answers differ.
    fn check_names(&self) -> Result<()> {
        for (place, part) in self.parts.iter().enumerate() {
            for earlier in &self.parts[..place] {
                let name = &part.name;
                ensure!(
                    *name != earlier.name,
                    InvalidInput,
                    "{name:?} is added twice. If it is one part, add it once, and name it as often as you need in \
                     .with_structure(…). If they are two units of one design, use .add_copies({name:?}, 2, …). \
                     Otherwise give them different names"
                );
                // The same subsystem under two names can only be two of a kind.
                if part.component.subsystem() == earlier.component.subsystem() {
                    continue;
                }
                if let Some(shared) = part
                    .leaves()
                    .into_iter()
                    .find(|leaf| earlier.leaves().contains(leaf))
                {
                    return Err(error!(
                        InvalidInput,
                        "both {:?} and {name:?} have a part called {shared:?}. If it is one part, add all the parts to \
                         one System, and say how they are joined with .with_structure(\"(power and b) or (power and c)\", seed). \
                         If they are two parts, give them different names",
                        earlier.name
                    ));
                }
            }
        }
        Ok(())
    }

    /// The system with its parts drawn, and as yet in series and with no reliability of its own.
    fn drawn(&self, seed: u64) -> Result<SystemPosterior> {
        self.check_names()?;
        let (size, mut picks) = (self.size(), Vec::new());
        // The names are in the stream's path, so that a subsystem built with the same seed is unrelated.
        let draw = |(number, part): (usize, &Part)| {
            let path: Vec<u64> = [number as u64, size as u64]
                .into_iter()
                .chain(part.name.bytes().map(u64::from))
                .collect();
            part.component.draws(
                &part.name,
                &mut Stream::new(seed, Purpose::Components, &path),
                &mut picks,
            )
        };
        let components: Vec<Draws> = self
            .parts
            .iter()
            .enumerate()
            .map(draw)
            .collect::<Result<_>>()?;
        let runs_of = |place: usize| match self.parts[place].component.subsystem() {
            Some(subsystem) => subsystem.runs.clone(),
            None => Vec::from_iter(components[place].run()),
        };
        let mut warnings: Vec<Warning> = components
            .iter()
            .flat_map(Draws::warnings)
            .cloned()
            .collect();
        for (place, part) in self
            .parts
            .iter()
            .enumerate()
            .filter(|(_, part)| part.component.subsystem().is_some())
        {
            let shares_run = |&other: &usize| {
                other != place
                    && runs_of(other)
                        .iter()
                        .any(|run| runs_of(place).contains(run))
            };
            if let Some(other) = (0..self.parts.len()).find(shares_run) {
                let text = format!(
                    "{:?} and {:?} come in part from one posterior, and a subsystem does not keep that dependence, so the \
                     uncertainty may be understated. Add all the parts to one System, and use with_structure.",
                    part.name, self.parts[other].name
                );
                warnings.push(Warning::new(WarningKind::Dependence, text));
                break;
            }
        }
        Ok(SystemPosterior {
            needed: size,
            size,
            runs: (0..self.parts.len()).flat_map(runs_of).collect(),
            components,
            reliability: Draws::new(&Quantity::reliability(), Scale::Logit, DRAWS, Vec::new())
                .inheriting(&warnings),
            structure: None,
            copies: self.parts.iter().map(|part| part.copies).collect(),
            leaves: self.parts.iter().flat_map(Part::leaves).collect(),
        })
    }
}

impl Part {
    /// Its name or, for a subsystem, those of the parts inside it.
    fn leaves(&self) -> Vec<String> {
        self.component.subsystem().map_or_else(
            || vec![self.name.clone()],
            |subsystem| subsystem.leaves.clone(),
        )
    }
}

impl SystemPosterior {
    /// `reliability` is given the reliability of every unit in one draw.
    fn with_reliability(self, reliability: &mut dyn FnMut(&[f64]) -> f64) -> Self {
        let of_draw = |draw: usize| {
            checkpoint();
            reliability(&self.units_in(draw)).min(1.0)
        };
        let draws = Draws::new(
            &Quantity::reliability(),
            Scale::Logit,
            DRAWS,
            (0..DRAWS).map(of_draw).collect(),
        );
        Self {
            reliability: draws.inheriting(self.reliability.warnings()),
            ..self
        }
    }
}
