//! Distances between the Kaplan-Meier estimate and a fitted cdf, and their p-values.

use super::null_laws;
use crate::distribution::Member;
use crate::sample::Observations;
use crate::{Bootstrap, Distribution, Fit, Result, Sample, Warning};
use serde::{Deserialize, Serialize};

/// One statistic with its p-values.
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
    /// Reasons to read the result with care.
    pub warnings: Vec<Warning>,
}

/// K-S, A-D and Cramér-von Mises. Between two failures the integrals have closed forms.
fn distances(data: &Observations, member: Member) -> [f64; 3] {
    let (mut largest, mut weighted, mut squared) = (0.0_f64, 0.0, 0.0);
    let (mut level, mut from) = (0.0, [0.0, f64::NEG_INFINITY, 0.0]);
    let rows = data.kaplan_meier().map(|row| {
        (
            row.value,
            if row.failed == row.at_risk {
                1.0
            } else {
                row.cdf
            },
        )
    });
    let tail = (data.censored.last() == Some(&0.0)).then_some((f64::INFINITY, 1.0));
    for (x, next) in rows.chain(tail) {
        let cdf = member.cdf(x);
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

impl Distribution {
    /// The three distances from this distribution to a sample, with their textbook p-values.
    pub fn goodness_of_fit(&self, sample: &Sample) -> GoodnessOfFit {
        let [ks, ad, cvm] = distances(sample.data(), self.member());
        let complete = sample.censored() == 0;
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
            warnings: Vec::new(),
        }
    }
}

impl Fit {
    /// For each sample, the three distances with their textbook p-values.
    pub fn goodness_of_fit(&self) -> Vec<GoodnessOfFit> {
        self.distributions()
            .iter()
            .zip(self.model().samples())
            .map(|(fitted, x)| fitted.goodness_of_fit(x))
            .collect()
    }

    /// The same, with p-values from refits to simulated repeats of the experiment.
    pub fn bootstrap_goodness_of_fit(&self, settings: &Bootstrap) -> Result<Vec<GoodnessOfFit>> {
        let (simulated, failures) = settings.repeat(self, &|likelihood, out| {
            let free = likelihood.solve(Some(&self.free))?.free;
            for (side, data) in likelihood.structure.sides.iter().zip(likelihood.data) {
                out.extend(distances(data, side.member(&side.theta(&free))));
            }
            Ok(())
        })?;
        let mut results = self.goodness_of_fit();
        let width = 3 * results.len();
        for (side, result) in results.iter_mut().enumerate() {
            let tests = [
                &mut result.kolmogorov_smirnov,
                &mut result.anderson_darling,
                &mut result.cramer_von_mises,
            ];
            for (which, test) in tests.into_iter().enumerate() {
                let worse = simulated
                    .chunks(width)
                    .filter(|row| row[3 * side + which] >= test.statistic)
                    .count();
                test.bootstrap_p = Some((worse + 1) as f64 / (simulated.len() / width + 1) as f64);
            }
            result
                .warnings
                .extend(failures.warning(settings.replicates));
        }
        Ok(results)
    }
}
