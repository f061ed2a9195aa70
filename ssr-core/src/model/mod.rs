//! Models: one or two samples, each with a family, where each parameter is free, shared or fixed.

mod builders;
mod likelihood;
mod structure;

pub use builders::{OneSample, StressStrength};
pub(crate) use likelihood::{Axis, Likelihood, Point, Space, Treatment, finite_start};
pub(crate) use structure::{Constraints, Free, ROLES, Slot, Structure, locate};

use crate::error::ensure;
use crate::numeric::random::Stream;
use crate::sample::{Observations, Simulator};
use crate::{AnyFamily, Distribution, Error, Result, Sample, Warning, WarningKind};
use serde::{Deserialize, Serialize};
use std::fmt;
use std::sync::Arc;

/// A checked model with its data, as a fit or posterior holds it. Of two samples, the strength is first.
#[derive(Clone, Serialize, Deserialize)]
#[serde(into = "Stored", try_from = "Stored")]
pub struct Model {
    pub(crate) structure: Arc<Structure>,
    samples: Arc<[Sample]>,
}

impl Model {
    pub(crate) fn new(structure: Arc<Structure>, samples: Vec<Sample>) -> Result<Self> {
        ensure!(
            samples.len() == structure.sides.len(),
            InvalidInput,
            "a model needs one sample per family"
        );
        let model = Self {
            structure,
            samples: samples.into(),
        };
        model.likelihood().check_support()?;
        Ok(model)
    }

    pub(crate) fn build(
        families: &[AnyFamily],
        samples: Vec<Sample>,
        constraints: &Constraints,
    ) -> Result<Self> {
        Self::new(Arc::new(Structure::new(families, constraints)?), samples)
    }

    /// The samples.
    pub fn samples(&self) -> &[Sample] {
        &self.samples
    }

    /// Each sample's family.
    pub fn families(&self) -> Vec<AnyFamily> {
        self.structure
            .sides
            .iter()
            .map(|side| side.family.clone())
            .collect()
    }

    /// The names of the free parameters, such as `"strength.shape"`, or `"scale"` if it is shared.
    pub fn free_parameters(&self) -> Vec<&str> {
        self.structure
            .free
            .iter()
            .map(|free| free.name.as_str())
            .collect()
    }

    /// The fixed parameters with their values.
    pub fn fixed_parameters(&self) -> &[(String, f64)] {
        &self.structure.constraints.fixed
    }

    /// The names of the parameters that the two samples share.
    pub fn shared_parameters(&self) -> &[String] {
        &self.structure.constraints.shared
    }

    /// The power of the data's unit in which a parameter is measured: 1 for a scale, -1 for a rate.
    pub fn unit_power(&self, name: &str) -> Result<i32> {
        let (side, position) =
            locate(self.structure.sides.iter().map(|side| &side.family), name)?[0];
        Ok(self.structure.sides[side].family.parameters()[position].power_of_unit())
    }

    /// The same model with more parameters fixed.
    pub(crate) fn fixing(&self, values: impl IntoIterator<Item = (String, f64)>) -> Result<Self> {
        let mut constraints = self.structure.constraints.clone();
        constraints.fixed.extend(values);
        Self::build(&self.families(), self.samples.to_vec(), &constraints)
    }

    pub(crate) fn has_data_of(&self, other: &Self) -> bool {
        self.samples
            .iter()
            .map(Sample::data)
            .eq(other.samples.iter().map(Sample::data))
    }

    pub(crate) fn is_paired(&self) -> bool {
        self.samples.len() == 2
    }

    pub(crate) fn likelihood(&self) -> Likelihood<'_> {
        let data = [
            self.samples[0].data(),
            self.samples[self.samples.len() - 1].data(),
        ];
        Likelihood {
            structure: &self.structure,
            data,
        }
    }

    pub(crate) fn distributions(&self, free: &[f64]) -> Vec<Distribution> {
        self.structure
            .sides
            .iter()
            .map(|side| side.distribution(free))
            .collect()
    }

    /// The experiment that gave the data, with these parameters as the truth.
    pub(crate) fn experiment(&self, free: &[f64]) -> Result<Experiment> {
        let pairs = self.distributions(free).into_iter().zip(&*self.samples);
        Ok(Experiment(
            pairs
                .map(|(truth, sample)| Simulator::like(&truth, sample))
                .collect::<Result<_>>()?,
        ))
    }

    /// A warning if all of one sample lies beyond all of the other.
    pub(crate) fn overlap_warning(&self) -> Option<Warning> {
        let [x, y] = self.likelihood().data;
        let beyond = |a: &Observations, b: &Observations| {
            a.first_failure().unwrap_or(a.last_time()) > b.last_time()
        };
        (self.is_paired() && (beyond(x, y) || beyond(y, x))).then(|| {
            let text = "The strength and stress samples do not overlap, so R is extrapolated from \
                        the tails of the families. Compare several families before you rely on it.";
            Warning::new(WarningKind::Extrapolation, text)
        })
    }
}

impl Likelihood<'_> {
    /// Simulated normal data can hold values that the positive families cannot explain.
    pub fn check_support(&self) -> Result<()> {
        for side in self.all_sides() {
            let family = &self.structure.sides[side].family;
            ensure!(
                self.data[side].times[0] > 0.0 || family.get().allows_negative(),
                InvalidInput,
                "{} has a value that is not above zero, which the {} family rules out: use the normal family",
                self.structure.sample_name(side),
                family.label()
            );
        }
        Ok(())
    }
}

/// The life tests of a model, ready to be repeated.
pub(crate) struct Experiment(pub Vec<Simulator>);

impl Experiment {
    /// Simulates into `buffers`, and gives the likelihood of the new data.
    pub fn run<'a>(
        &self,
        structure: &'a Structure,
        stream: &mut Stream,
        buffers: &'a mut [Observations; 2],
    ) -> Result<Likelihood<'a>> {
        for (simulator, data) in self.0.iter().zip(buffers.iter_mut()) {
            simulator.run(stream, data)?;
        }
        Ok(Likelihood {
            structure,
            data: [&buffers[0], &buffers[self.0.len() - 1]],
        })
    }
}

impl PartialEq for Model {
    fn eq(&self, other: &Self) -> bool {
        self.samples == other.samples
            && self.families() == other.families()
            && self.structure.constraints == other.structure.constraints
    }
}

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.structure.fmt(f)
    }
}

impl fmt::Display for Structure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.sides[..] {
            [x, y] if x.family != y.family => write!(
                f,
                "{} strength, {} stress",
                x.family.label(),
                y.family.label()
            )?,
            sides => f.write_str(sides[0].family.label())?,
        }
        self.constraints
            .shared
            .iter()
            .try_for_each(|name| write!(f, ", common {name}"))?;
        self.constraints
            .fixed
            .iter()
            .try_for_each(|(name, value)| write!(f, ", {name} = {}", crate::short(*value)))
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Model({self})")
    }
}

#[derive(Serialize, Deserialize)]
struct Stored {
    families: Vec<AnyFamily>,
    #[serde(flatten)]
    constraints: Constraints,
    samples: Vec<Sample>,
}

impl From<Model> for Stored {
    fn from(model: Model) -> Self {
        let constraints = model.structure.constraints.clone();
        Self {
            families: model.families(),
            constraints,
            samples: model.samples.to_vec(),
        }
    }
}

impl TryFrom<Stored> for Model {
    type Error = Error;

    fn try_from(stored: Stored) -> Result<Self> {
        Self::build(&stored.families, stored.samples, &stored.constraints)
    }
}
