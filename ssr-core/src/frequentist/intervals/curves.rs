//! The likelihood as a curve in one quantity, and as a surface in two parameters.

use super::profile::{Tracer, rival};
use crate::error::{Result, ensure};
use crate::frequentist::maximum::fit::Fit;
use crate::model::{Quantity, Target};
use crate::numeric::stats::grid;
use serde::{Deserialize, Serialize};

/// The points of a curve on each side of a peak.
const STEPS: usize = 24;

/// The profile log-likelihood of one quantity.
///
/// ```
/// # use ssr_core::*;
/// let fit = Exponential.fit(&sample![2, 4]?)?;
/// assert!((fit.profile(&Quantity::mean_life())?.estimate - 3.0).abs() < 1e-9);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Profile {
    /// What is profiled.
    pub quantity: Quantity,
    /// Its estimate.
    pub estimate: f64,
    /// The log-likelihood there.
    pub maximum: f64,
    /// Values in increasing order, each with the largest log-likelihood that it allows.
    pub points: Vec<(f64, f64)>,
}

/// The log-likelihood over a grid of two parameters, maximised over any others.
///
/// ```
/// # use ssr_core::*;
/// let fit = Weibull.fit(&sample![12, 15, 19, 24, 31]?)?;
/// assert_eq!(fit.surface("shape", "scale")?.names, ["shape", "scale"]);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Surface {
    /// The two parameters.
    pub names: [String; 2],
    /// Their estimates.
    pub estimates: [f64; 2],
    /// The grid's values for each.
    pub axes: [Vec<f64>; 2],
    /// `drop[j][i]` is how far below its maximum the log-likelihood is at `axes[0][i]` and
    /// `axes[1][j]`, or `None` where it cannot be computed.
    pub drop: Vec<Vec<Option<f64>>>,
}

short_debug!(Profile, Surface);

/// The outermost `count` points on each side of one peak, out to where the root of the deviance is `extent`.
fn branch(fit: &Fit, target: &Target, extent: f64, count: usize) -> Result<Vec<(f64, f64)>> {
    let quantity = target.quantity;
    let mut points = Vec::new();
    for z in [-extent, extent] {
        let mut tracer = Tracer::new(fit, target)?;
        tracer.wide = true;
        ensure!(
            tracer.unit > 0.0,
            NotApplicable,
            "{quantity} does not depend on the free parameters: free one that it does"
        );
        let (end, reached) = tracer.reach(z)?;
        // Where the curve levels off, show the part near the peak.
        let end = if reached { end } else { end.clamp(-4.0, 4.0) };
        let curve = grid(end, 0.0, STEPS + 1)
            .take(STEPS)
            .filter_map(|pull| tracer.at(pull))
            .take(count);
        points.extend(curve.map(|point| (target.value(&point.free), point.log_likelihood)));
    }
    Ok(points)
}

impl Fit {
    /// The profile log-likelihood of any quantity, out to about its 99.5% interval. It takes in a
    /// second peak, if the fit warns of one.
    ///
    /// # Errors
    /// If the model has no such quantity, or its profile cannot be followed.
    pub fn profile(&self, quantity: &Quantity) -> Result<Profile> {
        self.focused_on(quantity)?.outer_profile(quantity, STEPS)
    }

    /// The profile with only the outermost `count` points on each side of a peak.
    fn outer_profile(&self, quantity: &Quantity, count: usize) -> Result<Profile> {
        const EXTENT: f64 = 2.8;
        let target = quantity.resolve(self.model())?;
        let estimate = self.estimate(quantity)?;
        let maximum = self.log_likelihood();
        let mut points = vec![(estimate, maximum)];
        points.extend(branch(self, &target, EXTENT, count)?);
        if let Some((rival, extent)) = rival(self, EXTENT)? {
            points.extend(branch(&rival, &target, extent, count)?);
        }
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        Ok(Profile {
            quantity: quantity.clone(),
            estimate,
            maximum,
            points,
        })
    }

    /// The log-likelihood around its maximum as a function of two parameters.
    ///
    /// # Errors
    /// Unless the two names are different free parameters.
    pub fn surface(&self, first: &str, second: &str) -> Result<Surface> {
        const NODES: usize = 49;
        let parameters = self.model.parameters();
        let indices = [
            parameters.free_index(first)?,
            parameters.free_index(second)?,
        ];
        ensure!(
            indices[0] != indices[1],
            InvalidInput,
            "a surface needs two different parameters"
        );
        let axis = |name: &str| -> Result<Vec<f64>> {
            let points = self.outer_profile(&Quantity::parameter(name), 1)?.points;
            let (low, high) = (points[0].0, points[points.len() - 1].0);
            let by_logs = low > 1e-6 * high && high > 8.0 * low;
            Ok(if by_logs {
                grid(low.ln(), high.ln(), NODES).map(f64::exp).collect()
            } else {
                grid(low, high, NODES).collect()
            })
        };
        let (names, axes) = (
            [first.to_owned(), second.to_owned()],
            [axis(first)?, axis(second)?],
        );
        let others = self
            .free
            .iter()
            .enumerate()
            .filter(|(i, _)| !indices.contains(i));
        let warm: Vec<f64> = others.map(|(_, &value)| value).collect();
        let drop_at = |x: f64, y: f64| {
            let model = self
                .model
                .changed(|model| {
                    model
                        .constraints
                        .fixed
                        .extend(names.clone().into_iter().zip([x, y]))
                })
                .ok()?;
            Some(self.log_likelihood() - model.likelihood().solve(Some(&warm)).ok()?.log_likelihood)
        };
        let row = |j: usize| axes[0].iter().map(|&x| drop_at(x, axes[1][j])).collect();
        let drop = crate::numeric::parallel::map(NODES, 0, row);
        Ok(Surface {
            estimates: indices.map(|i| self.free[i]),
            drop,
            names,
            axes,
        })
    }
}
