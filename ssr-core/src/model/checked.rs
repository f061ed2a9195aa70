//! A model that has been checked, with its data, and repeats of its experiment.

use super::likelihood::Likelihood;
use super::structure::{Constraints, Structure};
use crate::data::{Observations, Record, Sample};
use crate::error::{Error, Result, Warning, WarningKind, ensure};
use crate::family::built_in::families;
use crate::family::{AnyFamily, Distribution, Simulator};
use crate::numeric::Probability;
use crate::numeric::random::Stream;
use serde::{Deserialize, Serialize};
use std::fmt;
use std::sync::{Arc, OnceLock};

/// A checked model with its data, as a fit or posterior holds it. Of two samples, the strength is first.
///
/// ```
/// use ssr_core::{OneSample, Weibull, sample};
/// let model = OneSample::new(Weibull, &sample![3, 5, 9]?).fix("shape", 2.0).model()?;
/// assert_eq!(model.free_parameters(), ["scale"]);
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, Serialize, Deserialize)]
#[serde(into = "StoredModel", try_from = "StoredModel")]
pub struct Model {
    pub(crate) structure: Arc<Structure>,
    samples: Arc<[Sample]>,
    /// What the likelihood reads in place of the samples, for a fit by spacings.
    spacings: Option<Arc<[Observations]>>,
}

impl Model {
    pub(crate) fn new(structure: Arc<Structure>, samples: Arc<[Sample]>) -> Result<Self> {
        ensure!(
            samples.len() == structure.measured().len(),
            InvalidInput,
            "a model needs one sample per family"
        );
        let as_spacings = || {
            samples
                .iter()
                .map(|sample| spacings(sample.data()))
                .collect::<Result<_>>()
        };
        let spacings = structure
            .constraints
            .spacings
            .then(as_spacings)
            .transpose()?;
        let model = Self {
            structure,
            samples,
            spacings,
        };
        model.likelihood().check_support()?;
        Ok(model)
    }

    /// One sample, with every parameter free.
    pub(crate) fn of_one_sample(family: &AnyFamily, sample: &Sample) -> Result<Self> {
        let plain = |family: &AnyFamily| {
            Structure::new(std::slice::from_ref(family), &Constraints::default()).map(Arc::new)
        };
        // Building a structure would take a fifth of a quick fit, so the built-in families keep theirs.
        static KEPT: OnceLock<Vec<Arc<Structure>>> = OnceLock::new();
        let kept = KEPT.get_or_init(|| families().iter().flat_map(plain).collect());
        let found = kept
            .iter()
            .find(|structure| structure.sides[0].family.is_clone_of(family));
        let structure = found.cloned().map_or_else(|| plain(family), Ok)?;
        Self::new(structure, [sample.clone()].into())
    }

    pub(crate) fn build(
        families: &[AnyFamily],
        samples: Arc<[Sample]>,
        constraints: &Constraints,
    ) -> Result<Self> {
        Self::new(Arc::new(Structure::new(families, constraints)?), samples)
    }

    /// The samples. A stress or strength that is known has none.
    pub fn samples(&self) -> &[Sample] {
        &self.samples
    }

    /// The sample of the strength (0) or of the stress (1), if it has one.
    pub fn sample(&self, side: usize) -> Option<&Sample> {
        self.samples
            .get(side.checked_sub(self.structure.measured().start)?)
    }

    /// The sides that have a sample, each with it: 0 for the strength or a lone sample, 1 for the stress.
    pub fn sides(&self) -> Vec<(usize, &Sample)> {
        self.structure.measured().zip(self.samples()).collect()
    }

    /// The family of the strength and then of the stress, or of a lone sample.
    pub fn families(&self) -> Vec<AnyFamily> {
        self.structure.families()
    }

    /// Whether the model has a strength and a stress, and so an R.
    pub fn has_reliability(&self) -> bool {
        self.structure.sides.len() == 2
    }

    /// Whether a fit maximises the product of spacings, and not the likelihood.
    pub fn is_by_spacings(&self) -> bool {
        self.spacings.is_some()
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
        let place = self.structure.places(name)?[0];
        Ok(self.structure.sides[place.side].family.parameters()[place.position].power_of_unit())
    }

    /// The same model with more parameters fixed.
    pub(crate) fn fixing(&self, values: impl IntoIterator<Item = (String, f64)>) -> Result<Self> {
        let mut constraints = self.structure.constraints.clone();
        constraints.fixed.extend(values);
        Self::build(&self.families(), self.samples.clone(), &constraints)
    }

    pub(crate) fn has_data_of(&self, other: &Self) -> bool {
        self.likelihood().data == other.likelihood().data
    }

    pub(crate) fn likelihood(&self) -> Likelihood<'_> {
        let mut data = [Observations::none(); 2];
        for (number, side) in self.structure.measured().enumerate() {
            data[side] = self
                .spacings
                .as_ref()
                .map_or(self.samples[number].data(), |all| &all[number]);
        }
        Likelihood {
            structure: &self.structure,
            data,
        }
    }

    /// The failures in the sample that has fewest.
    pub(crate) fn fewest_failures(&self) -> usize {
        self.samples.iter().map(Sample::failures).min().unwrap_or(0)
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
        ensure!(
            self.structure.design.is_none(),
            NotApplicable,
            "a regression's test cannot be simulated: use profile intervals, and check its residuals"
        );
        let like = |(side, sample): (usize, &Sample)| {
            Simulator::like(&self.structure.sides[side].distribution(free), sample)
        };
        Ok(Experiment(
            self.sides().into_iter().map(like).collect::<Result<_>>()?,
        ))
    }

    /// A warning if all of one side lies beyond all of the other.
    pub(crate) fn overlap_warning(&self) -> Option<Warning> {
        /// A known distribution counts as reaching to this quantile in each tail.
        const REACH: f64 = 1e-3;
        if !self.has_reliability() {
            return None;
        }
        let [strength, stress] = [0, 1].map(|side| match self.sample(side) {
            Some(sample) => [
                sample.data().failure_quantile(0.0),
                sample.data().last_time(),
            ],
            None => {
                let known = self.structure.sides[side].distribution(&[]);
                [REACH, 1.0 - REACH].map(|p| known.member().quantile(Probability::new(p)))
            }
        });
        let text = match self.samples.len() {
            2 => "The strength and stress samples do not overlap",
            _ => "The sample and the known distribution do not overlap",
        };
        (strength[0] > stress[1] || stress[0] > strength[1]).then(|| {
            let advice = "so R is extrapolated from the tails of the families. Compare several families before you rely on it.";
            Warning::new(WarningKind::Extrapolation, format!("{text}, {advice}"))
        })
    }
}

/// The gaps between the failures, as intervals: their likelihood is the product of spacings.
/// A tie has no gap, and adds the density instead (Cheng and Amin 1983).
fn spacings(data: &Observations) -> Result<Observations> {
    ensure!(
        data.is_plain() && data.failures > 0.0,
        NotApplicable,
        "the product of spacings needs exact failures, with no intervals and no truncation: use the plain fit"
    );
    let mut rows = Vec::new();
    let mut before = f64::NEG_INFINITY;
    for record in data.records() {
        if record.is_exact() {
            rows.push(Record::between(
                std::mem::replace(&mut before, record.lower),
                record.lower,
            ));
        }
        rows.push(record.times(record.count - usize::from(record.is_exact())));
    }
    rows.push(Record::right_censored(before));
    Ok(Observations::from_records(rows))
}

/// The life tests of a model, ready to be repeated.
pub(crate) struct Experiment(Vec<Simulator>);

impl Experiment {
    /// Overwrites the buffer of each side that has a sample.
    pub fn simulate(
        &self,
        structure: &Structure,
        stream: &mut Stream,
        buffers: &mut [Observations; 2],
    ) -> Result<()> {
        let mut tests = self.0.iter().zip(&mut buffers[structure.measured()]);
        tests.try_for_each(|(simulator, data)| simulator.run(stream, data))
    }

    /// Simulates into `buffers`, and gives the likelihood of the new data.
    pub fn run<'a>(
        &self,
        structure: &'a Structure,
        stream: &mut Stream,
        buffers: &'a mut [Observations; 2],
    ) -> Result<Likelihood<'a>> {
        self.simulate(structure, stream, buffers)?;
        Likelihood::of(structure, buffers)
    }
}

impl<'a> Likelihood<'a> {
    /// The likelihood of simulated data, which a fit by spacings overwrites.
    pub fn of(structure: &'a Structure, buffers: &'a mut [Observations; 2]) -> Result<Self> {
        if structure.constraints.spacings {
            for data in &mut buffers[structure.measured()] {
                *data = spacings(data)?;
            }
        }
        Ok(Self {
            structure,
            data: [&buffers[0], &buffers[1]],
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

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Model({self})")
    }
}

#[derive(Serialize, Deserialize)]
struct StoredModel {
    families: Vec<AnyFamily>,
    #[serde(flatten)]
    constraints: Constraints,
    samples: Vec<Sample>,
}

impl From<Model> for StoredModel {
    fn from(model: Model) -> Self {
        let constraints = model.structure.constraints.clone();
        Self {
            families: model.families(),
            constraints,
            samples: model.samples.to_vec(),
        }
    }
}

impl TryFrom<StoredModel> for Model {
    type Error = Error;

    fn try_from(stored: StoredModel) -> Result<Self> {
        Self::build(&stored.families, stored.samples.into(), &stored.constraints)
    }
}
