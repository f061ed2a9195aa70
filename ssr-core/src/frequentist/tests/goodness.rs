//! Distances between the Kaplan-Meier or Turnbull estimate and a fitted cdf, and their p-values.

use super::null_laws;
use crate::data::{Observations, Rounding, Sample};
use crate::error::{Result, Warning, WarningKind, ensure};
use crate::family::{Distribution, Member};
use crate::frequentist::Bootstrap;
use crate::frequentist::Fit;
use crate::model::{Likelihood, SampleTerm, Terms};
use serde::{Deserialize, Serialize};

/// One statistic with its p-values.
///
/// ```
/// # use ssr_core::*;
/// let life = Exponential.with(&[("rate", 0.5)])?;
/// let test = life.goodness_of_fit(&sample![2]?).kolmogorov_smirnov;
/// assert!((test.statistic - life.cdf(2.0)).abs() < 1e-12);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FitTest {
    /// The distance.
    pub statistic: f64,
    /// The textbook large-sample p-value, for complete samples. It takes the parameters as known,
    /// so after a fit it is too large.
    pub textbook_p: Option<f64>,
    /// The textbook p-value for this very sample size. K-S alone has one, up to 1,000 units.
    pub textbook_exact_p: Option<f64>,
    /// The parametric-bootstrap p-value, which allows for estimation and for censoring.
    pub bootstrap_p: Option<f64>,
}

/// How well one distribution describes one sample.
///
/// With censoring, the distances are taken over the range that was observed.
///
/// ```
/// # use ssr_core::*;
/// let fit = Weibull.fit(&sample![12, 15, 19, 24, 31]?)?;
/// let tests = fit.bootstrap_goodness_of_fit(&Bootstrap::new(200))?;
/// assert!(tests[0].anderson_darling.bootstrap_p > Some(0.05));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct GoodnessOfFit {
    /// The data.
    pub sample: Sample,
    /// The distribution under test.
    pub distribution: Distribution,
    /// The largest gap between the two cdfs.
    pub kolmogorov_smirnov: FitTest,
    /// The squared gap, weighted towards the tails.
    pub anderson_darling: FitTest,
    /// The squared gap.
    pub cramer_von_mises: FitTest,
    /// Whether the data reject the family, where [`Fit::check_family`] has judged that.
    #[serde(default)]
    pub is_rejected: Option<bool>,
    /// Reasons to read the result with care.
    pub warnings: Vec<Warning>,
}

impl GoodnessOfFit {
    /// Sets each p-value to (1 + those as far as the data)/(1 + replicates). Each replicate begins with its three distances.
    pub(super) fn set_bootstrap_p<'a>(
        &mut self,
        replicates: impl ExactSizeIterator<Item = &'a [f64]> + Clone,
    ) {
        let tests = [
            &mut self.kolmogorov_smirnov,
            &mut self.anderson_darling,
            &mut self.cramer_von_mises,
        ];
        for (which, test) in tests.into_iter().enumerate() {
            let as_far = replicates
                .clone()
                .filter(|distances| is_as_far(distances[which], test.statistic));
            test.bootstrap_p = Some((as_far.count() + 1) as f64 / (replicates.len() + 1) as f64);
        }
    }
}

/// Whether a simulated distance is as large as the observed one. Two that differ by rounding alone count as equal.
pub(super) fn is_as_far(simulated: f64, observed: f64) -> bool {
    const ROUNDING: f64 = 1e-7;
    simulated + ROUNDING >= observed
}

/// K-S, A-D and Cramér-von Mises. Between two failures the integrals have closed forms.
fn distances(data: &Observations, member: Member) -> [f64; 3] {
    if !data.is_plain() {
        return distances_at_ends(data, member);
    }
    let [mut largest, mut weighted, mut squared] = [0.0_f64; 3];
    // The estimate's height since the last row, and the fit's F, ln F and ln S there.
    let mut level = 0.0;
    let mut from = [0.0, f64::NEG_INFINITY, 0.0];
    let rows = data.estimate().into_iter().map(|row| {
        (
            row.value,
            if row.failed == row.at_risk {
                1.0
            } else {
                row.cdf
            },
        )
    });
    // Where the cdf starts at zero, a failure there would make A-D infinite. It stands for one too small to record, and so
    // is put at a quarter of the next value, the middle of what would round to zero.
    let next_value = data
        .times
        .get(1)
        .filter(|_| data.times[0] == 0.0 && member.cdf(0.0).value() == 0.0);
    let for_zero = next_value.map_or(0.0, |next| next / 4.0);
    let tail = (data.censored.last() == Some(&0.0)).then_some((f64::INFINITY, 1.0));
    for (x, next) in rows.chain(tail) {
        let cdf = member.cdf(if x == 0.0 { for_zero } else { x });
        let to = [cdf.value(), cdf.ln(), cdf.complement().ln()];
        largest = largest.max((to[0] - level).abs()).max((to[0] - next).abs());
        squared += ((to[0] - level).powi(3) - (from[0] - level).powi(3)) / 3.0;
        let part = |weight: f64, high: f64, low: f64| {
            if weight == 0.0 || high == low {
                0.0
            } else {
                weight * weight * (high - low)
            }
        };
        weighted +=
            part(level, to[1], from[1]) + part(1.0 - level, from[2], to[2]) - (to[0] - from[0]);
        (level, from) = (next, to);
    }
    [largest, data.units * weighted, data.units * squared]
}

/// The same for intervals or late entries. The estimate is known only at the ends of its cells, so the
/// integrals become sums over those, and both cdfs are taken given a value between the first entry and the last ceiling.
fn distances_at_ends(data: &Observations, member: Member) -> [f64; 3] {
    let first_entry = data
        .records()
        .map(|row| row.entry.unwrap_or(f64::NEG_INFINITY))
        .fold(f64::INFINITY, f64::min);
    let entered = member.log_survival(first_entry);
    let last_ceiling = data
        .records()
        .map(|row| row.ceiling)
        .fold(f64::NEG_INFINITY, f64::max);
    let observable = -(member.log_survival(last_ceiling) - entered).exp_m1();
    let [mut largest, mut weighted, mut squared] = [0.0_f64; 3];
    let mut before = 0.0;
    for row in data.estimate() {
        let fitted = -(member.log_survival(row.value) - entered).exp_m1() / observable;
        let gap = row.cdf - fitted;
        let middle = fitted.midpoint(before);
        largest = largest.max(gap.abs());
        if fitted > before {
            squared += gap * gap * (fitted - before);
            weighted += gap * gap * (fitted - before) / (middle * (1.0 - middle)).max(f64::EPSILON);
        }
        before = fitted;
    }
    [largest, data.units * weighted, data.units * squared]
}

/// The grid to which exact values were evidently rounded, if they have ties and all lie on one.
fn evident_rounding(data: &Observations) -> Option<Rounding> {
    /// The closest two values may be up to this many steps apart.
    const MOST_STEPS: u32 = 20;
    if !data.is_plain() || data.failed.iter().all(|&count| count <= 1.0) {
        return None;
    }
    let values: Vec<f64> = data
        .rows()
        .filter(|&(_, failed, _)| failed > 0.0)
        .map(|(x, ..)| x)
        .collect();
    let closest = values
        .windows(2)
        .map(|pair| pair[1] - pair[0])
        .reduce(f64::min)?;
    let range = values[values.len() - 1] - values[0];
    let grid = |steps: u32| Rounding {
        step: range / (range * f64::from(steps) / closest).round(),
        origin: values[0],
    };
    (1..=MOST_STEPS).map(grid).find(|grid| {
        values
            .iter()
            .all(|&x| (grid.nearest(x) - x).abs() < 0.02 * grid.step)
    })
}

/// Rounds the failures of simulated data alike. A positive value is rounded to zero only if one in
/// the real data was.
fn rounded(term: &SampleTerm, grid: Option<Rounding>) -> Sample {
    let Some(grid) = grid else {
        return term.sample.clone();
    };
    let is_positive = !term.margin.family.allows_negative() && grid.origin != 0.0;
    let nearest = |x: f64| match grid.nearest(x) {
        rounded if is_positive && rounded < 1e-6 * grid.step => rounded + grid.step,
        rounded => rounded,
    };
    let rows =
        term.sample.data().rows().map(|(x, failed, censored)| {
            (if failed > 0.0 { nearest(x) } else { x }, failed, censored)
        });
    term.sample
        .with_data(Observations::from_rows(rows.collect()))
}

impl Distribution {
    /// The three distances from this distribution to a sample, with their textbook p-values.
    pub fn goodness_of_fit(&self, sample: &Sample) -> GoodnessOfFit {
        let [ks, ad, cvm] = distances(sample.data(), self.member());
        // Rounding adds up to half a step's probability to K-S. That matters once it is a fifth of the usual size.
        let coarse = evident_rounding(sample.data()).filter(|grid| {
            let mass = |&x: &f64| self.cdf(x + 0.5 * grid.step) - self.cdf(x - 0.5 * grid.step);
            sample.data().times.iter().map(mass).fold(0.0, f64::max) * sample.data().units.sqrt()
                > 0.35
        });
        let warning = coarse.map(|grid| {
            let text = format!(
                "The values are rounded to steps of {}, which makes the textbook p-values too \
                 small. Bootstrap p-values allow for it.",
                crate::error::short(grid.step)
            );
            Warning::new(WarningKind::Approximation, text)
        });
        let complete = sample.is_complete();
        let test = |statistic, p| FitTest {
            statistic,
            textbook_p: complete.then_some(p),
            textbook_exact_p: None,
            bootstrap_p: None,
        };
        let textbook_exact_p = complete
            .then(|| null_laws::kolmogorov_exact(sample.units(), ks))
            .flatten();
        GoodnessOfFit {
            sample: sample.clone(),
            distribution: self.clone(),
            kolmogorov_smirnov: FitTest {
                textbook_exact_p,
                ..test(ks, null_laws::kolmogorov(sample.data().units.sqrt() * ks))
            },
            anderson_darling: test(ad, null_laws::anderson_darling(ad)),
            cramer_von_mises: test(cvm, null_laws::cramer_von_mises(cvm)),
            is_rejected: None,
            warnings: warning.into_iter().collect(),
        }
    }
}

impl Fit {
    /// The grid to which each sample was evidently rounded.
    pub(super) fn rounding_grids(&self) -> Vec<Option<Rounding>> {
        let samples = self
            .model
            .terms()
            .iter()
            .filter_map(|term| term.downcast::<SampleTerm>());
        samples
            .map(|term| evident_rounding(term.sample.data()))
            .collect()
    }

    /// Rounds a simulated repeat as the data were rounded, fits it, and appends each sample's distances.
    pub(super) fn refitted_distances(
        &self,
        likelihood: Likelihood,
        grids: &[Option<Rounding>],
        out: &mut Vec<f64>,
    ) -> Result<()> {
        let recorded: Terms;
        let mut likelihood = likelihood;
        if grids.iter().any(Option::is_some) {
            let samples = likelihood
                .terms
                .iter()
                .filter_map(|term| term.downcast::<SampleTerm>());
            recorded = samples
                .zip(grids)
                .map(|(term, &grid)| term.with_sample(rounded(term, grid)))
                .collect::<Result<_>>()?;
            likelihood = Likelihood {
                terms: &recorded,
                ..likelihood
            };
        }
        let free = likelihood.solve(Some(&self.free))?.free;
        for (sample, fitted) in likelihood
            .terms
            .iter()
            .flat_map(|term| term.fitted_samples(&free))
        {
            out.extend(distances(sample.data(), fitted.member()));
        }
        Ok(())
    }

    /// For each sample, the three distances with their textbook p-values, which are far too large after a
    /// fit. [`Fit::check_family`] gives the verdict.
    pub fn goodness_of_fit(&self) -> Vec<GoodnessOfFit> {
        self.fitted_samples()
            .iter()
            .map(|(sample, fitted)| fitted.goodness_of_fit(sample))
            .collect()
    }

    /// The same, with p-values from refits to simulated repeats of the experiment.
    /// If the values were evidently rounded, so are the repeats.
    ///
    /// # Errors
    /// If the model describes no lives or strengths, or almost no replicate can be fitted.
    pub fn bootstrap_goodness_of_fit(&self, settings: &Bootstrap) -> Result<Vec<GoodnessOfFit>> {
        let mut results = self.goodness_of_fit();
        ensure!(
            !results.is_empty(),
            NotApplicable,
            "these tests compare a sample with a distribution of lives, and this model has \
             neither: use a predictive check"
        );
        let grids = self.rounding_grids();
        let (simulated, failures) = settings.repeat(self, &|likelihood, out| {
            self.refitted_distances(likelihood, &grids, out)
        })?;
        let width = 3 * results.len();
        for (side, result) in results.iter_mut().enumerate() {
            result.set_bootstrap_p(simulated.chunks(width).map(|row| &row[3 * side..]));
            result.warnings = failures.warning(settings.replicates).into_iter().collect();
        }
        Ok(results)
    }
}
