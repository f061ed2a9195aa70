//! What a simulation study is to do.

use super::method::Recipe;
use super::source::{Analysis, Experiment, Source};
use crate::data::Scheme;
use crate::error::{Result, check_probability, ensure, limits};
use crate::family::{AnyFamily, Distribution};
use crate::frequentist::{Fit, Interval};
use crate::interference::Copula;
use crate::model::{Model, Quantity};
use crate::study::Method;
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// For each sample, the units on test and the scheme.
pub(super) type SamplingPlan = Vec<(usize, Scheme)>;

/// A simulation study. Its cells are every truth with every design, numbered from 0 in that order.
///
/// ```
/// use ssr_core::{Exponential, Family, Interval, Method, Study};
/// let rate = |rate| Exponential.with(&[("rate", rate)]);
/// let study = Study::new().truth(&rate(1.0)?, &rate(3.0)?).sizes(&[5, 20]).method(Method::mle(Interval::Exact));
/// for row in study.replicates(2000).seed(1).run_quietly()?.rows() {
///     let coverage = row.coverage.unwrap();
///     assert!((coverage.value - 0.95).abs() < 4.0 * coverage.error);
/// }
/// # Ok::<(), ssr_core::Error>(())
/// ```
///
/// It can repeat a fit's own experiment, fit another family than the true one, or take one side as known.
///
/// ```
/// # use ssr_core::*;
/// let fit = StressStrength::new().strength(Exponential, &sample![2, 4, 9]?).stress(Exponential, &sample![0.5, 1, 1.5]?).fit()?;
/// let again = Study::new().repeating(&fit).method(Method::mle(Interval::Exact).named("exact")).level(0.9).replicates(200).threads(1);
/// assert_eq!(again.run_quietly()?.row(0, &Quantity::reliability(), "exact")?.replicates, 200);
/// let (strong, weak) = (Exponential.with(&[("rate", 1.0)])?, Exponential.with(&[("rate", 3.0)])?);
/// let study = Study::new().truth(&strong, &weak).sizes(&[10, 20]).method(Method::mle(Interval::Logit)).replicates(20);
/// assert_eq!(study.fitting(Weibull).only_cells(0..1).run_quietly()?.rows().len(), 1);
/// assert_eq!(study.known_stress().run_quietly()?.rows().len(), study.known_strength().run_quietly()?.rows().len());
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone)]
pub struct Study {
    truths: Vec<Vec<Distribution>>,
    experiments: Vec<Experiment>,
    /// Each copula with its θ.
    dependences: Vec<(Copula, f64)>,
    sizes: Vec<[usize; 2]>,
    schemes: Vec<Scheme>,
    designs: Vec<SamplingPlan>,
    fitted: Option<AnyFamily>,
    shared: Vec<String>,
    known: Vec<String>,
    known_side: Option<usize>,
    methods: Vec<Method>,
    quantities: Vec<Quantity>,
    level: f64,
    seed: u64,
    pub(super) replicates: Range<usize>,
    pub(super) cells: Option<Range<usize>>,
    pub(super) threads: usize,
}

short_debug!(Study);

impl Default for Study {
    fn default() -> Self {
        Self {
            truths: Vec::new(),
            experiments: Vec::new(),
            dependences: Vec::new(),
            sizes: Vec::new(),
            schemes: Vec::new(),
            designs: Vec::new(),
            fitted: None,
            shared: Vec::new(),
            known: Vec::new(),
            known_side: None,
            methods: Vec::new(),
            quantities: Vec::new(),
            level: 0.95,
            seed: 0,
            replicates: 0..1000,
            cells: None,
            threads: 0,
        }
    }
}

impl Study {
    /// An empty study of 1,000 replicates per cell, with 95% intervals and seed 0.
    pub fn new() -> Self {
        Self::default()
    }

    fn changed(&self, change: impl FnOnce(&mut Self)) -> Self {
        let mut study = self.clone();
        change(&mut study);
        study
    }

    /// Adds a true strength and stress.
    pub fn truth(&self, strength: &Distribution, stress: &Distribution) -> Self {
        self.changed(|study| study.truths.push(vec![strength.clone(), stress.clone()]))
    }

    /// Makes the strength and the stress of every truth a pair, joined by this copula, which is also the one that is fitted.
    /// Call it again for another θ. The cells are then every truth with every copula and every size.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let normal = |mean| Normal.with(&[("mean", mean), ("sd", 1.0)]);
    /// let study = Study::new().truth(&normal(1.0)?, &normal(0.0)?).paired(Copula::Gaussian, 0.5).sizes(&[30]);
    /// let results = study.replicates(40).run_quietly()?;
    /// assert!((results.rows()[0].truth - 0.841_345).abs() < 1e-6); // the difference has variance 1
    /// # Ok::<(), Error>(())
    /// ```
    pub fn paired(&self, copula: Copula, theta: f64) -> Self {
        self.changed(|study| study.dependences.push((copula, theta)))
    }

    /// Adds a true distribution for a study of one sample.
    pub fn one_sample_truth(&self, truth: &Distribution) -> Self {
        self.changed(|study| study.truths.push(vec![truth.clone()]))
    }

    /// Adds a cell that repeats a model's own experiment, with these values of its free parameters as the
    /// truth. The model may be of any kind, and its data give the sizes, the covariates and the censoring.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let fibres = Specimens::from_samples("length", &[(10, &sample![4, 5, 6]?), (20, &sample![2, 3, 4]?)])?;
    /// let model = Regression::new(LogNormal, &fibres).log("length").model()?;
    /// let study = Study::new().model_truth(&model, &[("mu", 1.0), ("sigma", 0.2), ("log:length", -0.5)]);
    /// let results = study.quantity(Quantity::b10().at(&[("length", 15)])).replicates(100).run_quietly()?;
    /// assert!(results.rows()[0].coverage.unwrap().value < 0.95);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn model_truth(&self, model: &Model, parameters: &[(&str, f64)]) -> Self {
        let truth = parameters
            .iter()
            .map(|&(name, value)| (name.into(), value))
            .collect();
        self.changed(|study| {
            study.experiments.push(Experiment {
                model: model.clone(),
                truth,
            })
        })
    }

    /// The same, with a fit's estimates as the truth.
    pub fn repeating(&self, fit: &Fit) -> Self {
        self.changed(|study| {
            study.experiments.push(Experiment {
                model: fit.model().clone(),
                truth: fit.parameters(),
            })
        })
    }

    /// Adds sample sizes, each used for both samples and with every scheme.
    pub fn sizes(&self, sizes: &[usize]) -> Self {
        self.changed(|study| study.sizes.extend(sizes.iter().map(|&n| [n, n])))
    }

    /// Adds sample sizes written (strength, stress), each used with every scheme.
    pub fn size_pairs(&self, sizes: &[(usize, usize)]) -> Self {
        self.changed(|study| study.sizes.extend(sizes.iter().map(|&(n, m)| [n, m])))
    }

    /// Adds schemes, each used for both samples. Without any, samples are complete.
    pub fn schemes(&self, schemes: &[Scheme]) -> Self {
        self.changed(|study| study.schemes.extend_from_slice(schemes))
    }

    /// Adds one design outside that grid: the units and the scheme of each sample.
    pub fn design(&self, samples: &[(usize, Scheme)]) -> Self {
        self.changed(|study| study.designs.push(samples.to_vec()))
    }

    /// Fits this family instead of the true one, to see what a wrong model costs.
    pub fn fitting(&self, family: impl Into<AnyFamily>) -> Self {
        Self {
            fitted: Some(family.into()),
            ..self.clone()
        }
    }

    /// Fits one value of this parameter to both samples.
    pub fn share(&self, name: &str) -> Self {
        self.changed(|study| study.shared.push(name.into()))
    }

    /// Fixes this parameter at its true value.
    pub fn known(&self, name: &str) -> Self {
        self.changed(|study| study.known.push(name.into()))
    }

    /// Takes the stress's distribution as known, so that only strengths are tested. A stress that is a
    /// fixed number always is.
    pub fn known_stress(&self) -> Self {
        self.changed(|study| study.known_side = Some(1))
    }

    /// Takes the strength's distribution as known.
    pub fn known_strength(&self) -> Self {
        self.changed(|study| study.known_side = Some(0))
    }

    /// Adds a method. Without any, the study uses the MLE and its default interval.
    pub fn method(&self, method: Method) -> Self {
        self.changed(|study| study.methods.push(method))
    }

    /// Adds a quantity. Without any, the study follows R, or every free parameter of one sample.
    pub fn quantity(&self, quantity: Quantity) -> Self {
        self.changed(|study| study.quantities.push(quantity))
    }

    /// With intervals of this level.
    pub fn level(&self, level: f64) -> Self {
        Self {
            level,
            ..self.clone()
        }
    }

    /// With this seed. Each replicate's stream is named by the seed, its cell and its number.
    pub fn seed(&self, seed: u64) -> Self {
        Self {
            seed,
            ..self.clone()
        }
    }

    /// With this many replicates in each cell.
    pub fn replicates(&self, replicates: usize) -> Self {
        self.only_replicates(0..replicates)
    }

    /// Runs these replicates alone, to be merged with the others later.
    pub fn only_replicates(&self, replicates: Range<usize>) -> Self {
        Self {
            replicates,
            ..self.clone()
        }
    }

    /// Runs these cells alone, to be merged with the others later.
    pub fn only_cells(&self, cells: Range<usize>) -> Self {
        Self {
            cells: Some(cells),
            ..self.clone()
        }
    }

    /// On this many threads; 0 means every core. The result does not depend on it.
    pub fn threads(&self, threads: usize) -> Self {
        Self {
            threads,
            ..self.clone()
        }
    }

    /// The families that the study simulates from or fits.
    pub fn families(&self) -> Vec<AnyFamily> {
        self.truths
            .iter()
            .flatten()
            .map(|truth| truth.family().clone())
            .chain(
                self.experiments
                    .iter()
                    .flat_map(|experiment| experiment.model.families()),
            )
            .chain(self.fitted.clone())
            .collect()
    }

    /// Every size with every scheme, and then the designs that were given one by one.
    fn designs(&self) -> Result<Vec<SamplingPlan>> {
        if !self.experiments.is_empty() {
            ensure!(
                self.truths.is_empty()
                    && self.sizes.is_empty()
                    && self.schemes.is_empty()
                    && self.designs.is_empty()
                    && self.dependences.is_empty(),
                InvalidInput,
                "a model's own data give its sizes and censoring: leave out the other truths, \
                 sizes, schemes and designs"
            );
            return Ok(Vec::new());
        }
        let sides = self.truths.first().map_or(0, Vec::len);
        ensure!(
            sides > 0,
            InvalidInput,
            "the study has no truth: add .truth(&strength, &stress)"
        );
        let grid = self.sizes.len().saturating_mul(self.schemes.len().max(1)) + self.designs.len();
        ensure!(
            grid > 0,
            InvalidInput,
            "the study has no sample size: add .sizes(&[20, 50])"
        );
        ensure!(
            self.schemes.is_empty() || !self.sizes.is_empty(),
            InvalidInput,
            "the schemes have no sizes to go with: add .sizes(&[20, 50])"
        );
        limits::check(
            "the number of cells",
            grid.saturating_mul(self.truths.len()),
            1,
            limits::STUDY_CELLS,
        )?;

        let schemes = if self.schemes.is_empty() {
            vec![Scheme::complete()]
        } else {
            self.schemes.clone()
        };
        let crossed = schemes.iter().flat_map(|scheme| {
            self.sizes.iter().map(|sizes| {
                sizes[..sides]
                    .iter()
                    .map(|&n| (n, scheme.clone()))
                    .collect()
            })
        });
        let designs: Vec<SamplingPlan> = crossed.chain(self.designs.iter().cloned()).collect();
        ensure!(
            self.truths.iter().all(|truth| truth.len() == sides)
                && designs.iter().all(|design| design.len() == sides),
            InvalidInput,
            "the truths and designs differ in their number of samples: give all of them one, or \
             all two"
        );
        Ok(designs)
    }

    /// The checked plan, and the methods with the default filled in.
    pub(super) fn protocol(&self) -> Result<(Protocol, Vec<Method>)> {
        let designs = self.designs()?;
        limits::check(
            "the number of replicates",
            self.replicates.len(),
            1,
            limits::STUDY_REPLICATES,
        )?;
        check_probability("the level", self.level)?;
        let methods = if self.methods.is_empty() {
            vec![Method::mle(Interval::Auto)]
        } else {
            self.methods.clone()
        };
        for (i, method) in methods.iter().enumerate() {
            let name = method.name();
            ensure!(
                methods[..i].iter().all(|m| m.name() != name),
                InvalidInput,
                "two methods are called {name:?}: give one another name with .named(…)"
            );
        }
        let mut protocol = Protocol {
            truths: self.truths.clone(),
            designs,
            experiments: self.experiments.clone(),
            fitted: self.fitted.clone(),
            shared: self.shared.clone(),
            known: self.known.clone(),
            known_side: self.known_side,
            methods: methods.iter().map(Method::recipe).collect(),
            quantities: self.quantities.clone(),
            level: self.level,
            seed: self.seed,
        };
        if !self.dependences.is_empty() {
            let cells = protocol.cells().saturating_mul(self.dependences.len());
            limits::check("the number of cells", cells, 1, limits::STUDY_CELLS)?;
            let designs = std::mem::take(&mut protocol.designs);
            for truth in std::mem::take(&mut protocol.truths) {
                for &dependence in &self.dependences {
                    for design in &designs {
                        protocol
                            .experiments
                            .push(Experiment::of_pairs(&truth, dependence, design)?);
                    }
                }
            }
        }
        if protocol.quantities.is_empty() {
            protocol.quantities = match protocol.cell(0) {
                Source::Samples { truth: [_, _], .. } => vec![Quantity::reliability()],
                Source::Repeats(experiment)
                    if experiment.model.families().len() == 2 || experiment.model.is_design() =>
                {
                    vec![Quantity::reliability()]
                }
                source => {
                    let prototype = source.prototype(Analysis {
                        shared: &[],
                        ..protocol.analysis()
                    })?;
                    prototype
                        .free_parameters()
                        .into_iter()
                        .map(Quantity::parameter)
                        .collect()
                }
            };
        }
        Ok((protocol, methods))
    }
}

/// Everything that decides a study's results. Parts can be merged only if they agree on it.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Protocol {
    pub truths: Vec<Vec<Distribution>>,
    pub designs: Vec<SamplingPlan>,
    /// A study has these, or truths and designs.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub experiments: Vec<Experiment>,
    pub fitted: Option<AnyFamily>,
    pub shared: Vec<String>,
    pub known: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub known_side: Option<usize>,
    pub methods: Vec<Recipe>,
    pub quantities: Vec<Quantity>,
    pub level: f64,
    pub seed: u64,
}

impl Protocol {
    pub fn analysis(&self) -> Analysis<'_> {
        Analysis {
            fitted: self.fitted.as_ref(),
            shared: &self.shared,
            known: &self.known,
            known_side: self.known_side,
        }
    }

    pub fn cells(&self) -> usize {
        self.truths.len() * self.designs.len() + self.experiments.len()
    }

    pub fn cell(&self, index: usize) -> Source<'_> {
        match self.experiments.get(index) {
            Some(experiment) => Source::Repeats(experiment),
            None => Source::Samples {
                truth: &self.truths[index / self.designs.len()],
                design: &self.designs[index % self.designs.len()],
            },
        }
    }
}
