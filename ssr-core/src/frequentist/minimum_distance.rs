//! Estimates that bring the fitted cdf nearest to the empirical one.

use crate::data::Stored;
use crate::error::{Result, Warning, WarningKind, check_probability, ensure, error, limits};
use crate::family::{Distribution, Inputs, Part};
use crate::frequentist::Bootstrap;
use crate::model::{Bounds, Likelihood, Measured, Model, Quantity, Space, Treatment};
use crate::numeric::linalg::Vector;
use crate::numeric::optimize::maximize_near;
use crate::numeric::{simd, stats};
use serde::{Deserialize, Serialize};

/// A distance between a cdf F and a sample x₁ ≤ … ≤ xₙ. Below, uᵢ = F(xᵢ).
///
/// ```
/// # use ssr_core::*;
/// // With one value, least squares makes it the median.
/// let fit = OneSample::new(Exponential, &sample![2]?).fit_by(Distance::LeastSquares)?;
/// assert!((fit.distributions()[0].cdf(2.0) - 0.5).abs() < 1e-6);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Distance {
    /// Σ (uᵢ - i/(n + 1))² (Swain, Venkatraman and Wilson 1988).
    LeastSquares,
    /// The same with the weights (n + 1)²(n + 2)/(i(n - i + 1)), which are 1/Var(uᵢ).
    WeightedLeastSquares,
    /// 1/(12n) + Σ (uᵢ - (2i - 1)/(2n))².
    CramerVonMises,
    /// -n - Σ (2i - 1)(ln uᵢ + ln(1 - uₙ₊₁₋ᵢ))/n.
    AndersonDarling,
}

impl Distance {
    /// Every distance.
    pub fn all() -> Vec<Self> {
        vec![
            Self::LeastSquares,
            Self::WeightedLeastSquares,
            Self::CramerVonMises,
            Self::AndersonDarling,
        ]
    }

    /// The name in tables.
    pub fn label(self) -> &'static str {
        match self {
            Self::LeastSquares => "least squares",
            Self::WeightedLeastSquares => "weighted least squares",
            Self::CramerVonMises => "Cramér-von Mises",
            Self::AndersonDarling => "Anderson-Darling",
        }
    }

    fn of(self, measured: &Measured, free: &[f64]) -> f64 {
        let (data, theta) = (measured.sample.data(), measured.margin.theta(free));
        let logs = |part: Part| {
            measured.margin.family.row_jets(
                part,
                Inputs::Values(&theta),
                &data.packed().exact.blocks,
            )
        };
        let mut cdfs = logs(Part::Cdf);
        let survivals = (self == Self::AndersonDarling).then(|| logs(Part::Survival));
        if survivals.is_none() {
            simd::exponentiate(cdfs.lanes.as_flattened_mut());
        }
        let (n, mut i, mut sum) = (data.units, 0.0, 0.0);
        for (row, (_, ties, _)) in data.rows().enumerate() {
            let u = cdfs.entry(row, 0);
            for _ in 0..ties as usize {
                i += 1.0;
                sum += match (self, &survivals) {
                    // Here u is ln F.
                    (_, Some(survivals)) => {
                        -1.0 - ((2.0 * i - 1.0) * u
                            + (2.0 * (n - i) + 1.0) * survivals.entry(row, 0))
                            / n
                    }
                    (Self::LeastSquares, _) => (u - i / (n + 1.0)).powi(2),
                    (Self::WeightedLeastSquares, _) => {
                        ((n + 1.0) * u - i).powi(2) * (n + 2.0) / (i * (n - i + 1.0))
                    }
                    _ => (u - (i - 0.5) / n).powi(2) + 1.0 / (12.0 * n * n),
                };
            }
        }
        sum
    }

    /// What makes the distance curve about as much as a log-likelihood does, which is what the optimiser expects.
    fn weight(self, units: f64) -> f64 {
        match self {
            Self::WeightedLeastSquares => 1.0 / units,
            Self::AndersonDarling => 1.0,
            _ => 6.0,
        }
    }

    /// The parameters at which the sum of the samples' distances is least. `warm` is a point near them.
    fn minimise(self, likelihood: Likelihood, warm: Option<&[f64]>) -> Result<Vector> {
        let mut free = Vector::zeros(likelihood.parameters().len());
        for block in &likelihood.structure.blocks {
            likelihood.check_maximum(block)?;
            let starts =
                warm.map_or_else(|| likelihood.starts(block), |warm| vec![Vector::of(warm)]);
            let space = Space::for_search(likelihood, block, Some(Treatment::Centred), &starts[0]);
            let units = likelihood
                .margins_of(block)
                .map(|measured| measured.data.units)
                .fold(0.0, f64::max);
            let mut closeness = |u: &[f64]| {
                let point = space.at(u);
                let distance: f64 = likelihood
                    .margins_of(block)
                    .map(|measured| self.of(&measured, &point.free))
                    .sum();
                let is_valid = point.log_likelihood.is_finite() && distance.is_finite();
                if is_valid {
                    -self.weight(units) * distance
                } else {
                    f64::NEG_INFINITY
                }
            };
            let ends = starts
                .iter()
                .filter_map(|start| maximize_near(&mut closeness, space.locate(start)));
            let best = ends
                .max_by(|a, b| a.value.total_cmp(&b.value))
                .filter(|best| best.is_maximum());
            let best = best.ok_or_else(|| {
                error!(
                    NoMaximum,
                    "the {} distance has no minimum: it keeps falling as the parameters run away, \
                     or as a threshold nears the first value. Choose another family, or fix a \
                     parameter",
                    self.label()
                )
            })?;
            let found = space.at(&best.point).free;
            block
                .uses
                .iter()
                .for_each(|&index| free[index] = found[index]);
        }
        Ok(free)
    }
}

/// A fit by minimum distance. No likelihood stands behind it, so its intervals come from the parametric bootstrap.
///
/// ```
/// # use ssr_core::*;
/// let model = StressStrength::new().strength(Weibull, &sample![6, 7, 9, 12]?).stress(Weibull, &sample![3, 4, 6, 8]?);
/// let fit = model.fit_by(Distance::CramerVonMises)?;
/// let bounds = fit.interval_of(&Quantity::reliability(), &Bootstrap::new(200), 0.9)?;
/// assert!(bounds.lower < fit.estimate(&Quantity::reliability())?);
/// # Ok::<(), Error>(())
/// ```
///
/// Every distance can be tried, and several intervals come from one set of refits.
///
/// ```
/// # use ssr_core::*;
/// let model = OneSample::new(Weibull, &sample![6, 7, 9, 12, 14]?);
/// let fit = model.fit_by(Distance::all()[0])?;
/// assert_eq!(fit.intervals_of(&[Quantity::b10(), Quantity::mean_life()], &Bootstrap::new(200), 0.9)?.len(), 2);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[doc(alias("LSE", "WLSE", "CVME", "ADE", "minimum distance"))]
pub struct DistanceFit {
    model: Model,
    distance: Distance,
    estimates: Vec<f64>,
}

short_debug!(DistanceFit);

fn check_model(model: &Model) -> Result<()> {
    ensure!(
        model.structure().template.kinds.is_empty()
            && !model.is_by_spacings()
            && !model.parameters().is_empty(),
        NotApplicable,
        "a minimum-distance estimate is for one or two independent samples with a free parameter, \
         and replaces by_spacings: use the model's fit"
    );
    for sample in model.samples() {
        ensure!(
            sample.is_complete(),
            NotApplicable,
            "a minimum-distance estimate needs complete samples: use the model's fit, or \
             by_spacings"
        );
        limits::check(
            "the number of units",
            sample.units(),
            1,
            limits::SIMULATED_UNITS as usize,
        )?;
    }
    Ok(())
}

impl DistanceFit {
    pub(crate) fn new(model: Model, distance: Distance) -> Result<Self> {
        check_model(&model)?;
        let estimates = distance.minimise(model.likelihood(), None)?.to_vec();
        Ok(Self {
            model,
            distance,
            estimates,
        })
    }

    /// The model and its data.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The distance that was minimised.
    pub fn distance(&self) -> Distance {
        self.distance
    }

    /// Its least value, summed over the samples.
    pub fn minimum(&self) -> f64 {
        self.model
            .likelihood()
            .margins()
            .map(|measured| self.distance.of(&measured, &self.estimates))
            .sum()
    }

    /// A parameter's estimate, or its value if it is fixed.
    ///
    /// # Errors
    /// If there is no parameter of that name.
    pub fn parameter(&self, name: &str) -> Result<f64> {
        Ok(self.model.parameters().slot(name)?.value(&self.estimates))
    }

    /// The distribution of the strength and then of the stress, or of a lone sample.
    pub fn distributions(&self) -> Vec<Distribution> {
        self.model.distributions(&self.estimates)
    }

    /// The estimate of any quantity.
    ///
    /// # Errors
    /// If the model has no such quantity.
    pub fn estimate(&self, quantity: &Quantity) -> Result<f64> {
        quantity
            .resolve(&self.model)?
            .checked_value(&self.estimates)
    }

    /// The percentile interval of any quantity, from refits by the same distance.
    ///
    /// # Errors
    /// If the model has no such quantity, the level is not between 0 and 1, or almost no refit succeeds.
    pub fn interval_of(
        &self,
        quantity: &Quantity,
        settings: &Bootstrap,
        level: f64,
    ) -> Result<Bounds> {
        Ok(self
            .intervals_of(std::slice::from_ref(quantity), settings, level)?
            .remove(0))
    }

    /// The same for several quantities, from one set of refits.
    ///
    /// # Errors
    /// As [`DistanceFit::interval_of`].
    pub fn intervals_of(
        &self,
        quantities: &[Quantity],
        settings: &Bootstrap,
        level: f64,
    ) -> Result<Vec<Bounds>> {
        Ok(self
            .intervals_and_bounds(quantities, settings, level)?
            .into_iter()
            .map(|(interval, _)| interval)
            .collect())
    }

    /// Each interval with the one-sided lower bound.
    pub(crate) fn intervals_and_bounds(
        &self,
        quantities: &[Quantity],
        settings: &Bootstrap,
        level: f64,
    ) -> Result<Vec<(Bounds, f64)>> {
        check_probability("the level", level)?;
        let (refits, failures) =
            settings.repeat_at(&self.model, &self.estimates, &|likelihood, out| {
                out.extend_from_slice(&self.distance.minimise(likelihood, Some(&self.estimates))?);
                Ok(())
            })?;
        let unmeasured = "How often a percentile interval holds has not been measured for a \
                          minimum-distance estimate. In small samples, expect less than it claims.";
        let mut warnings = vec![Warning::new(WarningKind::Optimistic, unmeasured)];
        warnings.extend(failures.warning(settings.replicates));
        let of_quantity = |quantity: &Quantity| {
            let target = quantity.resolve(&self.model)?;
            let values = refits
                .chunks(self.estimates.len())
                .map(|free| target.checked_value(free));
            let values: Vec<f64> = values.collect::<Result<_>>()?;
            let limit = |p: f64| Ok(stats::quantile(&values, p));
            let bounds = Bounds::equal_tailed(
                quantity,
                "percentile bootstrap",
                self.estimate(quantity)?,
                level,
                limit,
            )?;
            Ok((
                Bounds {
                    warnings: warnings.clone(),
                    ..bounds
                },
                limit(1.0 - level)?,
            ))
        };
        quantities.iter().map(of_quantity).collect()
    }
}

impl Stored for DistanceFit {
    const KIND: &'static str = "distance_fit";

    fn check(&self) -> Result<()> {
        check_model(&self.model)?;
        let free = self.model.parameters();
        ensure!(
            self.estimates.len() == free.len(),
            InvalidInput,
            "the estimates do not match the model's parameters"
        );
        free.iter()
            .zip(&self.estimates)
            .try_for_each(|(free, &value)| free.parameter.check(value))
    }
}
