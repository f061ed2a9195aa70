//! A model that has been checked: its parameters, its terms with their data, and its law.

use super::likelihood::{Block, Likelihood, Structure};
use super::parameters::Parameters;
use super::quantity::{Quantity, Settings};
use super::specification::{Assembly, Specification};
use super::term::{Batches, LawAt, PairedTerm, Term, Terms};
use crate::data::{Pairs, Record, Sample};
use crate::error::{Error, Result, ensure, error};
use crate::family::built_in::families;
use crate::family::{AnyFamily, Distribution};
use crate::interference::Copula;
use crate::model::term::SampleTerm;
use crate::numeric::random::{Purpose, Stream};
use serde::{Deserialize, Serialize, Serializer};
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
///
/// It knows its samples, the units of its parameters, and whether its bounds have been checked by simulation.
///
/// ```
/// # use ssr_core::*;
/// let model = OneSample::new(Exponential, &sample![3, 5, 9]?).model()?;
/// assert_eq!(model.sample(0).map(|sample| sample.units()), Some(3));
/// assert_eq!(model.unit_power("rate")?, -1);
/// assert_eq!(model.coverage(0.95), Coverage::Measured);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Deserialize)]
#[serde(try_from = "Specification")]
pub struct Model(Arc<Parts>);

struct Parts {
    structure: Arc<Structure>,
    terms: Terms,
    /// Most simulated models are only fitted, so theirs is written out when it is first asked for.
    specification: OnceLock<Box<Specification>>,
}

impl Model {
    pub(crate) fn new(specification: Specification) -> Result<Self> {
        let constraints = &specification.constraints;
        let mut parameters = Parameters::new(&constraints.shared, &constraints.fixed);
        let Assembly { terms, law } = specification
            .kind()
            .assemble(&specification, &mut parameters)?;
        parameters.check_constraints()?;
        // Plain samples can be had back from their terms, which saves a copy in a quick fit.
        let as_given = match specification.kinds.is_empty() {
            true => OnceLock::new(),
            false => Box::new(specification.clone()).into(),
        };
        let structure = Structure {
            parameters,
            law,
            blocks: Block::split(&terms),
            whole: Block::of(&terms, 0..terms.len()),
            template: Specification {
                samples: Vec::new(),
                ..specification
            },
        };
        Self::of(Arc::new(structure), terms, as_given)
    }

    fn of(
        structure: Arc<Structure>,
        terms: Terms,
        specification: OnceLock<Box<Specification>>,
    ) -> Result<Self> {
        Likelihood {
            structure: &structure,
            terms: &terms,
        }
        .check_support()?;
        Ok(Self(Arc::new(Parts {
            structure,
            terms,
            specification,
        })))
    }

    /// The same model with other data.
    pub(crate) fn with_terms(&self, terms: Terms) -> Result<Self> {
        Self::of(self.0.structure.clone(), terms, OnceLock::new())
    }

    /// The same, for a model that is made of independent samples.
    pub(crate) fn with_samples(&self, samples: impl IntoIterator<Item = Sample>) -> Result<Self> {
        let own = self
            .terms()
            .iter()
            .filter_map(|term| term.downcast::<SampleTerm>());
        let mut terms = Terms::default();
        for (term, sample) in own.zip(samples) {
            terms.push(term.with_sample(sample)?);
        }
        self.with_terms(terms)
    }

    /// One sample, with every parameter free.
    pub(crate) fn of_one_sample(family: &AnyFamily, sample: &Sample) -> Result<Self> {
        let plain = |family: &AnyFamily, sample: Sample| {
            Self::new(Specification {
                families: vec![family.clone()],
                samples: vec![sample],
                ..Specification::default()
            })
        };
        // Building a structure would take longer than a quick fit, so the built-in families keep theirs.
        static KEPT: OnceLock<Vec<(AnyFamily, Model)>> = OnceLock::new();
        let keep =
            |family: AnyFamily| Some((family.clone(), plain(&family, Sample::placeholder()).ok()?));
        let kept = KEPT.get_or_init(|| families().into_iter().filter_map(keep).collect());
        match kept
            .iter()
            .find(|(kept_family, _)| kept_family.is_clone_of(family))
        {
            Some((_, model)) => model.with_samples([sample.clone()]),
            None => plain(family, sample.clone()),
        }
    }

    /// The model that a changed specification describes.
    pub(crate) fn changed(&self, change: impl FnOnce(&mut Specification)) -> Result<Self> {
        let mut specification = self.specification().clone();
        change(&mut specification);
        Self::new(specification)
    }

    /// The model with these families, and with nothing shared or fixed.
    pub(crate) fn with_families(&self, families: &[AnyFamily]) -> Result<Self> {
        self.changed(|specification| {
            specification.families = families.to_vec();
            specification.constraints.shared.clear();
            specification.constraints.fixed.clear();
            specification.constraints.spacings = false;
        })
    }

    #[inline]
    pub(crate) fn structure(&self) -> &Structure {
        &self.0.structure
    }

    #[inline]
    pub(crate) fn parameters(&self) -> &Parameters {
        &self.structure().parameters
    }

    #[inline]
    pub(crate) fn terms(&self) -> &[Box<dyn Term>] {
        &self.0.terms
    }

    #[inline]
    pub(crate) fn likelihood(&self) -> Likelihood<'_> {
        Likelihood {
            structure: self.structure(),
            terms: self.terms(),
        }
    }

    pub(crate) fn specification(&self) -> &Specification {
        self.0.specification.get_or_init(|| {
            let mut specification = Box::new(self.structure().template.clone());
            self.terms()
                .iter()
                .for_each(|term| term.store(&mut specification));
            specification
        })
    }

    /// The samples. A stress or strength that is known has none, and neither has a model of counts.
    /// A regression's rows are pooled into one.
    pub fn samples(&self) -> &[Sample] {
        &self.specification().samples
    }

    /// The sample of the strength (0) or of the stress (1), if it has one.
    pub fn sample(&self, side: usize) -> Option<&Sample> {
        self.sides()
            .into_iter()
            .find(|(number, _)| *number == side)
            .map(|(_, sample)| sample)
    }

    /// The sides that have a sample, each with it: 0 for the strength or a lone sample, 1 for the stress.
    pub fn sides(&self) -> Vec<(usize, &Sample)> {
        self.structure()
            .template
            .measured_sides()
            .zip(self.samples())
            .collect()
    }

    /// The family of the strength and then of the stress, or of a lone sample.
    pub fn families(&self) -> Vec<AnyFamily> {
        self.structure().template.families.clone()
    }

    /// Whether the model has an R: a strength and a stress, or trials that pass or fail.
    pub fn has_reliability(&self) -> bool {
        self.structure().law.has_reliability()
    }

    pub(crate) fn design(&self) -> Option<&super::law::DesignLaw> {
        self.structure().law.design()
    }

    /// For a [`Design`](crate::Design), the name of the input that each sample measures. Other models have none.
    pub fn measured_inputs(&self) -> &[String] {
        self.structure()
            .template
            .kinds
            .design
            .as_ref()
            .map_or(&[], |design| &design.measured)
    }

    /// Whether the model is a [`Design`](crate::Design).
    pub fn is_design(&self) -> bool {
        self.design().is_some()
    }

    /// Whether its data are a sample of strengths and a sample of stresses.
    pub(crate) fn has_two_sides(&self) -> bool {
        self.samples().len() == 2 && !self.is_design()
    }

    /// The copula, if the samples are paired.
    pub fn copula(&self) -> Option<Copula> {
        Some(self.structure().law.dependent()?.copula)
    }

    /// Whether the model is a mixture, or has competing risks whose causes are masked. In both, a life may end in
    /// several ways, and the data do not say which.
    #[doc(alias = "masked")]
    pub fn has_unnamed_flaws(&self) -> bool {
        self.likelihood()
            .margins()
            .any(|measured| measured.has_unknown_causes())
    }

    pub(crate) fn paired_values(&self) -> Option<&Pairs> {
        Some(&self.terms().first()?.downcast::<PairedTerm>()?.pairs)
    }

    /// Each unit's strength and stress, if the samples are paired.
    pub fn pairs(&self) -> Vec<(Record, Record)> {
        let Some(pairs) = self.paired_values() else {
            return Vec::new();
        };
        let pair = |row: usize| {
            let (values, is_exact) = pairs.row(row);
            [0, 1]
                .map(|side| {
                    if is_exact[side] {
                        Record::exact(values[side])
                    } else {
                        Record::right_censored(values[side])
                    }
                })
                .into()
        };
        (0..pairs.len()).map(pair).collect()
    }

    /// Whether a fit maximises the product of spacings, and not the likelihood.
    pub fn is_by_spacings(&self) -> bool {
        self.structure().template.constraints.spacings
    }

    /// Whether its likelihood, or one of its families, was written by the user.
    pub fn is_own(&self) -> bool {
        let template = &self.structure().template;
        template.kind().is_own()
            || template
                .measured_sides()
                .any(|side| template.families[side].is_own())
    }

    /// Whether the coverage of confidence bounds has been measured for this kind of model.
    pub fn has_measured_coverage(&self) -> bool {
        self.structure().template.kind().has_measured_coverage() && !self.is_own()
    }

    /// The names of the free parameters, such as `"strength.shape"`, or `"scale"` if it is shared.
    pub fn free_parameters(&self) -> Vec<&str> {
        self.parameters()
            .iter()
            .map(|free| free.name.as_str())
            .collect()
    }

    /// The fixed parameters with their values.
    pub fn fixed_parameters(&self) -> &[(String, f64)] {
        &self.structure().template.constraints.fixed
    }

    /// The names of the parameters that the two samples share.
    pub fn shared_parameters(&self) -> &[String] {
        &self.structure().template.constraints.shared
    }

    /// The power of the data's unit in which a parameter is measured: 1 for a scale, -1 for a rate.
    ///
    /// # Errors
    /// If the model has no such parameter.
    pub fn unit_power(&self, name: &str) -> Result<i32> {
        Ok(self.parameters().declaration(name)?.power_of_unit())
    }

    /// The number of units, trials or observations, and how many of them are failures.
    pub fn size(&self) -> (usize, usize) {
        let add = |(units, failures): (usize, usize), size: super::term::Size| {
            (
                units + size.units as usize,
                failures + size.failures as usize,
            )
        };
        self.terms()
            .iter()
            .map(|term| term.size())
            .fold((0, 0), add)
    }

    /// The model with new data: a repeat of its experiment, in which the free parameters have these values.
    ///
    /// ```
    /// use ssr_core::{Exponential, OneSample, Sample};
    /// let test = Sample::right_censored(&[], &[10.0; 500])?; // 500 units, stopped at 10
    /// let repeat = OneSample::new(Exponential, &test).model()?.simulate(&[("rate", 0.2)], 1)?;
    /// assert!((repeat.fit()?.parameter("rate")? - 0.2).abs() < 0.03);
    /// # Ok::<(), ssr_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a free parameter has no value or one outside its range, or if a model of your own has no simulator.
    pub fn simulate(&self, parameters: &[(&str, f64)], seed: u64) -> Result<Self> {
        self.repeated(
            &self.parameters().values(parameters)?,
            &mut Stream::new(seed, Purpose::Simulation, &[2]),
        )
    }

    pub(crate) fn repeated(&self, free: &[f64], stream: &mut Stream) -> Result<Self> {
        let mut terms = Terms::default();
        self.likelihood().repeats(free)?.run(stream, &mut terms)?;
        self.with_terms(terms)
    }

    pub(crate) fn has_data_of(&self, other: &Self) -> bool {
        let [ours, others] = [self, other].map(Self::specification);
        ours.samples
            .iter()
            .map(Sample::data)
            .eq(others.samples.iter().map(Sample::data))
            && ours.measured_sides().eq(others.measured_sides())
            && ours.constraints.spacings == others.constraints.spacings
            && ours.kind().responses() == others.kind().responses()
    }

    /// The failures in the term that has fewest.
    pub(crate) fn fewest_failures(&self) -> usize {
        self.terms()
            .iter()
            .map(|term| term.size().failures as usize)
            .min()
            .unwrap_or(0)
    }

    pub(crate) fn distributions(&self, free: &[f64]) -> Vec<Distribution> {
        self.structure()
            .law
            .margins()
            .iter()
            .map(|margin| margin.distribution(free))
            .collect()
    }

    /// Where R = θᵢ/(θᵢ + θⱼ) for two free powers of one base: (i, j).
    pub(crate) fn powers_in_ratio(&self) -> Option<(usize, usize)> {
        self.structure().law.independent()?.ratio
    }

    /// The law at these values of the covariates.
    pub(crate) fn law_at(&self, settings: &Settings) -> Result<LawAt> {
        let found = self
            .terms()
            .iter()
            .find_map(|term| Some(term.covariates()?.law_at(settings)));
        found.unwrap_or_else(|| match settings.first() {
            None => Ok((self.structure().law.clone(), Vec::new())),
            Some((name, _)) => Err(error!(
                InvalidInput,
                "the model has no covariate {name:?}, nor any other: leave out at(…)"
            )),
        })
    }

    /// If a quantity asks about batches that were tested: the model in which their standardised effects
    /// are parameters too, after all the others.
    pub(crate) fn focused_on(&self, quantity: &Quantity) -> Result<Option<Self>> {
        let Some(batches) = self.batches().filter(|_| quantity.has_conditions()) else {
            return Ok(None);
        };
        let mut named = self.named_batches().to_vec();
        for settings in quantity.conditions().settings() {
            named.extend(
                batches
                    .named_in(settings)?
                    .filter(|batch| !named.contains(batch)),
            );
        }
        let is_wider = named.len() > self.named_batches().len();
        is_wider
            .then(|| self.changed(|model| model.constraints.named_batches = named))
            .transpose()
    }

    pub(crate) fn batches(&self) -> Option<Batches<'_>> {
        self.terms().iter().find_map(|term| term.batches())
    }

    pub(crate) fn named_batches(&self) -> &[usize] {
        &self.structure().template.constraints.named_batches
    }
}

impl PartialEq for Model {
    fn eq(&self, other: &Self) -> bool {
        self.specification() == other.specification()
    }
}

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.structure().template.fmt(f)
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Model({self})")
    }
}

impl Serialize for Model {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.specification().serialize(serializer)
    }
}

impl TryFrom<Specification> for Model {
    type Error = Error;

    /// A builder makes the samples agree with the rest of a specification, but a file may have been edited.
    fn try_from(specification: Specification) -> Result<Self> {
        let model = Self::new(specification)?;
        let of_terms = model
            .likelihood()
            .margins()
            .map(|measured| measured.sample.data());
        ensure!(
            of_terms.eq(model.samples().iter().map(Sample::data)),
            InvalidInput,
            "the samples do not match the rest of the model's data"
        );
        Ok(model)
    }
}
