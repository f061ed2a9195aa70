//! What is believed about one part of a system.

use super::{DRAWS, SystemPosterior};
use crate::bayes::{Draws, StressStrengthPosterior, Update};
use crate::error::{Result, ensure};
use crate::model::{Quantity, Scale};
use crate::numeric::random::Stream;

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
    Known(f64),
    Draws(Draws),
    Subsystem(Box<SystemPosterior>),
}

short_debug!(Component);

impl From<&Update> for Component {
    fn from(update: &Update) -> Self {
        Self(Belief::Update(*update))
    }
}

impl From<&Draws> for Component {
    fn from(draws: &Draws) -> Self {
        Self(Belief::Draws(draws.clone()))
    }
}

impl From<&StressStrengthPosterior> for Component {
    fn from(posterior: &StressStrengthPosterior) -> Self {
        Self::from(&posterior.reliability())
    }
}

impl From<&SystemPosterior> for Component {
    fn from(system: &SystemPosterior) -> Self {
        Self(Belief::Subsystem(Box::new(system.clone())))
    }
}

impl From<f64> for Component {
    fn from(known: f64) -> Self {
        Self(Belief::Known(known))
    }
}

/// For each run that some part has come from, with its number of draws: which of them were picked.
pub(super) type Picks = Vec<((u64, usize), Vec<usize>)>;

impl Component {
    pub(super) fn subsystem(&self) -> Option<&SystemPosterior> {
        match &self.0 {
            Belief::Subsystem(system) => Some(system),
            _ => None,
        }
    }

    /// Each part is resampled with its own stream, so posteriors that merely shared a seed are made independent. Parts from
    /// one run get the same picks, and so keep their dependence.
    pub(super) fn draws(
        &self,
        name: &str,
        stream: &mut Stream,
        picks: &mut Picks,
    ) -> Result<Draws> {
        let cure = "so it is not a reliability: give the posterior of a probability";
        let of_part =
            |values: Vec<f64>| Draws::new(&Quantity::parameter(name), Scale::Logit, DRAWS, values);
        let check = |values: &[f64]| {
            ensure!(
                values.iter().all(|r| (0.0..=1.0).contains(r)),
                InvalidInput,
                "{name:?} has values outside 0 to 1, {cure}"
            );
            Ok(())
        };
        let source = match &self.0 {
            Belief::Update(update) => {
                ensure!(
                    update.quantity().is_probability(),
                    InvalidInput,
                    "{name:?} is a rate, {cure}, such as .draws(…)?.map(\"R\", |rate| (-rate * \
                     time).exp())"
                );
                return Ok(of_part(
                    update.draws(DRAWS, stream.seed())?.values().to_vec(),
                ));
            }
            Belief::Known(value) => return check(&[*value]).map(|()| of_part(vec![*value; DRAWS])),
            Belief::Draws(draws) => draws,
            Belief::Subsystem(system) => &system.reliability,
        };
        let values = source.values();
        check(values)?;
        let run = source.run().map(|run| (run, values.len()));
        let earlier = picks
            .iter()
            .find(|(known, _)| Some(*known) == run)
            .map(|(_, picked)| picked.clone());
        let picked =
            earlier.unwrap_or_else(|| (0..DRAWS).map(|_| stream.index(values.len())).collect());
        let draws = of_part(picked.iter().map(|&draw| values[draw]).collect())
            .inheriting(source.warnings());
        picks.extend(run.map(|run| (run, picked)));
        Ok(if run.is_some() {
            draws.of_run(source.mark())
        } else {
            draws
        })
    }
}
