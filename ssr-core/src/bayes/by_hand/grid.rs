//! Bayes' theorem on a grid, for a prior and a log-likelihood that the user writes.

use crate::bayes::posterior::chains::Chains;
use crate::data::Stored;
use crate::error::{
    Result, Warning, WarningKind, check_probability, ensure, error, limits, quoted,
};
use crate::model::{Bounds, Quantity, check_number};
use crate::numeric::random::{Purpose, Stream};
use crate::numeric::special::ln_sum_exp;
use crate::numeric::stats::normalised_weights;
use crate::numeric::watch::checkpoint;
use serde::{Deserialize, Serialize};

/// A range cut into equal cells. Each cell is represented by its midpoint.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Range {
    name: String,
    low: f64,
    high: f64,
    points: usize,
}

impl Range {
    fn width(&self) -> f64 {
        (self.high - self.low) / self.points as f64
    }

    /// The value this many cells from the low end.
    fn at(&self, cells: f64) -> f64 {
        self.low + cells * self.width()
    }
}

/// A grid of values for one parameter.
///
/// ```
/// // Nine passes and one failure, under a flat prior.
/// let posterior = ssr_core::Grid::new("R", 0.0, 1.0, 1000).posterior(|_| 1.0, |r| 9.0 * r.ln() + (1.0 - r).ln())?;
/// assert!((posterior.parameter("R")?.mean() - 10.0 / 12.0).abs() < 1e-5);
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Grid(Range);

/// A grid for two parameters.
///
/// ```
/// let grid = ssr_core::Grid::new("x", -6.0, 6.0, 100).and("y", -5.0, 7.0, 100);
/// let posterior = grid.posterior(|_, _| 1.0, |x, y| -0.5 * (x * x + (y - 1.0).powi(2)))?;
/// assert!((posterior.parameter("y")?.mean() - 1.0).abs() < 1e-6);
/// # Ok::<(), ssr_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Grid2([Range; 2]);

impl Grid {
    /// The midpoints of `points` equal cells between two values. No point lies on an end.
    pub fn new(name: &str, low: f64, high: f64, points: usize) -> Self {
        Self(Range {
            name: name.into(),
            low,
            high,
            points,
        })
    }

    /// With a second parameter.
    pub fn and(&self, name: &str, low: f64, high: f64, points: usize) -> Grid2 {
        Grid2([self.0.clone(), Self::new(name, low, high, points).0])
    }

    /// The posterior from a prior density, which need not have an area of one, and a log-likelihood.
    ///
    /// # Errors
    /// If the grid is not valid, a function gives NaN, or the posterior is zero at every point.
    pub fn posterior(
        &self,
        prior: impl Fn(f64) -> f64,
        log_likelihood: impl Fn(f64) -> f64,
    ) -> Result<GridPosterior> {
        GridPosterior::new(std::slice::from_ref(&self.0), &|at| prior(at[0]), &|at| {
            log_likelihood(at[0])
        })
    }
}

impl Grid2 {
    /// As [`Grid::posterior`], for functions of both parameters.
    ///
    /// # Errors
    /// If the grid is not valid, a function gives NaN, or the posterior is zero at every point.
    pub fn posterior(
        &self,
        prior: impl Fn(f64, f64) -> f64,
        log_likelihood: impl Fn(f64, f64) -> f64,
    ) -> Result<GridPosterior> {
        GridPosterior::new(&self.0, &|at| prior(at[0], at[1]), &|at| {
            log_likelihood(at[0], at[1])
        })
    }
}

/// A posterior on a [`Grid`] or a [`Grid2`].
///
/// ```
/// # use ssr_core::*;
/// let grid = Grid::new("p", 0.0, 1.0, 1000).posterior(|_| 1.0, |p| p.ln())?; // density 2p
/// assert!((grid.log_marginal_likelihood() - 0.5_f64.ln()).abs() < 1e-6);
/// # Ok::<(), Error>(())
/// ```
///
/// It can be drawn from.
///
/// ```
/// # use ssr_core::*;
/// let grid = Grid::new("p", 0.0, 1.0, 1000).posterior(|_| 1.0, |p| p.ln())?;
/// assert!((grid.draws(10_000, 1)?.parameter("p")?.mean() - 2.0 / 3.0).abs() < 0.01);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct GridPosterior {
    ranges: Vec<Range>,
    /// Each sums to one over the cells. The first parameter changes fastest.
    prior: Vec<f64>,
    likelihood: Vec<f64>,
    posterior: Vec<f64>,
    log_marginal_likelihood: f64,
}

short_debug!(GridPosterior, GridMarginal);

/// The number of cells, if the ranges make a grid.
fn count_cells(ranges: &[Range]) -> Result<usize> {
    for Range {
        name,
        low,
        high,
        points,
    } in ranges
    {
        ensure!(
            low < high && (high - low).is_finite(),
            InvalidInput,
            "the grid for {name:?} runs from {low} to {high}: give finite ends, the lower one \
             first"
        );
        limits::check(
            &format!("the number of points for {name:?}"),
            *points,
            2,
            limits::GRID_POINTS,
        )?;
    }
    ensure!(
        matches!(ranges, [_]) || matches!(ranges, [first, second] if first.name != second.name),
        InvalidInput,
        "a grid has one parameter, or two with different names: rename one"
    );
    let cells = ranges
        .iter()
        .fold(1_usize, |cells, range| cells.saturating_mul(range.points));
    limits::check(
        "the number of points in the grid",
        cells,
        2,
        limits::GRID_POINTS,
    )
    .map(|()| cells)
}

/// How many cells along each range a cell is.
fn positions(ranges: &[Range], cell: usize) -> [usize; 2] {
    [cell % ranges[0].points, cell / ranges[0].points]
}

impl GridPosterior {
    fn new(
        ranges: &[Range],
        prior: &dyn Fn(&[f64]) -> f64,
        log_likelihood: &dyn Fn(&[f64]) -> f64,
    ) -> Result<Self> {
        let names: Vec<String> = ranges.iter().map(|range| range.name.clone()).collect();
        let mut priors = Vec::new();
        let mut likelihoods = Vec::new();
        for cell in 0..count_cells(ranges)? {
            checkpoint();
            let point: Vec<f64> = ranges
                .iter()
                .zip(positions(ranges, cell))
                .map(|(range, i)| range.at(i as f64 + 0.5))
                .collect();
            let density = check_number("the prior", prior(&point), &names, &point)?;
            ensure!(
                density >= 0.0,
                InvalidInput,
                "the prior is {density} at {point:?}: give a density, and not its logarithm"
            );
            priors.push(density.ln());
            // Where the prior rules a point out, the likelihood need not be defined.
            let log = check_number("the log-likelihood", log_likelihood(&point), &names, &point);
            likelihoods.push(if density > 0.0 {
                log?
            } else {
                log.unwrap_or(f64::NEG_INFINITY)
            });
        }
        let products: Vec<f64> = priors
            .iter()
            .zip(&likelihoods)
            .map(|(prior, likelihood)| prior + likelihood)
            .collect();
        let log_marginal_likelihood = ln_sum_exp(&products) - ln_sum_exp(&priors);
        ensure!(
            log_marginal_likelihood.is_finite(),
            InvalidInput,
            "prior × likelihood is zero at every point of the grid: move the grid to values that \
             both allow"
        );
        let [prior, likelihood, posterior] =
            [priors, likelihoods, products].map(|logs| normalised_weights(&logs));
        Ok(Self {
            ranges: ranges.to_vec(),
            prior,
            likelihood,
            posterior,
            log_marginal_likelihood,
        })
    }

    /// Each parameter on its own.
    pub fn parameters(&self) -> Vec<GridMarginal> {
        let marginal = |(which, range): (usize, &Range)| {
            let summed = |cells: &[f64]| {
                let mut sums = vec![0.0; range.points];
                cells
                    .iter()
                    .enumerate()
                    .for_each(|(cell, mass)| sums[positions(&self.ranges, cell)[which]] += mass);
                sums
            };
            GridMarginal {
                range: range.clone(),
                values: (0..range.points)
                    .map(|i| range.at(i as f64 + 0.5))
                    .collect(),
                prior: summed(&self.prior),
                likelihood: summed(&self.likelihood),
                posterior: summed(&self.posterior),
            }
        };
        self.ranges.iter().enumerate().map(marginal).collect()
    }

    /// One parameter on its own.
    ///
    /// # Errors
    /// If there is no parameter of that name.
    pub fn parameter(&self, name: &str) -> Result<GridMarginal> {
        let found = self
            .parameters()
            .into_iter()
            .find(|marginal| marginal.name() == name);
        found.ok_or_else(|| {
            error!(
                InvalidInput,
                "the grid has no parameter {name:?}: use {}",
                quoted(self.ranges.iter().map(|range| &range.name))
            )
        })
    }

    /// Each cell's posterior probability. The first parameter changes fastest.
    pub fn probabilities(&self) -> &[f64] {
        &self.posterior
    }

    /// The log of the likelihood averaged over the prior, where the prior is cut to the grid.
    pub fn log_marginal_likelihood(&self) -> f64 {
        self.log_marginal_likelihood
    }

    /// A warning for each parameter whose grid is too coarse, or cuts the posterior short.
    pub fn warnings(&self) -> Vec<Warning> {
        self.parameters()
            .iter()
            .filter_map(GridMarginal::warning)
            .collect()
    }

    /// Independent draws, each from a random place in a cell that is chosen by its probability.
    ///
    /// # Errors
    /// If the number of draws is outside its limits.
    pub fn draws(&self, count: usize, seed: u64) -> Result<Chains> {
        limits::check("the number of draws", count, 10, limits::DRAWS)?;
        let mut stream = Stream::new(seed, Purpose::ByHand, &[2]);
        let mut total = 0.0;
        let cumulative: Vec<f64> = self
            .posterior
            .iter()
            .map(|mass| {
                total += mass;
                total
            })
            .collect();
        let mut rows = Vec::new();
        for _ in 0..count {
            let goal = total * stream.uniform();
            let cell = cumulative.partition_point(|&sum| sum < goal);
            let places = self.ranges.iter().zip(positions(&self.ranges, cell));
            rows.extend(places.map(|(range, i)| range.at(i as f64 + stream.uniform())));
        }
        let names: Vec<String> = self.ranges.iter().map(|range| range.name.clone()).collect();
        Chains::from_rows(&names, &[rows], "independent draws from the grid", None)
    }
}

impl Stored for GridPosterior {
    const KIND: &'static str = "grid_posterior";

    fn check(&self) -> Result<()> {
        let cells = count_cells(&self.ranges)?;
        let is_sound = |masses: &&Vec<f64>| {
            masses.len() == cells
                && masses.iter().all(|&mass| mass >= 0.0)
                && (masses.iter().sum::<f64>() - 1.0).abs() < 1e-6
        };
        ensure!(
            [&self.prior, &self.likelihood, &self.posterior]
                .iter()
                .all(is_sound),
            InvalidInput,
            "the probabilities do not match the grid"
        );
        Ok(())
    }
}

/// One parameter of a grid posterior.
///
/// ```
/// # use ssr_core::*;
/// let grid = Grid::new("p", 0.0, 1.0, 1000).posterior(|_| 1.0, |p| p.ln())?; // density 2p
/// assert!((grid.parameter("p")?.mean() - 2.0 / 3.0).abs() < 1e-6);
/// # Ok::<(), Error>(())
/// ```
///
/// Its quantiles and tail areas are those of the density 2p here.
///
/// ```
/// # use ssr_core::*;
/// let p = Grid::new("p", 0.0, 1.0, 1000).posterior(|_| 1.0, |p| p.ln())?.parameter("p")?;
/// assert!((p.quantile(0.25)? - 0.5).abs() < 1e-3);
/// assert!((p.probability_above(0.5) - 0.75).abs() < 1e-3);
/// assert!((p.equal_tailed(0.5)?.lower - 0.5).abs() < 1e-3);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, PartialEq)]
#[non_exhaustive]
pub struct GridMarginal {
    range: Range,
    /// The midpoints of its cells.
    pub values: Vec<f64>,
    /// The prior probability of each.
    pub prior: Vec<f64>,
    /// The likelihood, scaled to sum to one.
    pub likelihood: Vec<f64>,
    /// The posterior probability of each.
    pub posterior: Vec<f64>,
}

impl GridMarginal {
    /// The parameter's name.
    pub fn name(&self) -> &str {
        &self.range.name
    }

    fn expectation(&self, f: impl Fn(f64) -> f64) -> f64 {
        self.values
            .iter()
            .zip(&self.posterior)
            .map(|(&value, mass)| f(value) * mass)
            .sum()
    }

    /// The posterior mean.
    pub fn mean(&self) -> f64 {
        self.expectation(|value| value)
    }

    /// The posterior standard deviation.
    pub fn sd(&self) -> f64 {
        let mean = self.mean();
        self.expectation(|value| (value - mean).powi(2)).sqrt()
    }

    /// The most probable point.
    pub fn mode(&self) -> f64 {
        let best = self
            .values
            .iter()
            .zip(&self.posterior)
            .max_by(|(_, a), (_, b)| a.total_cmp(b));
        best.map_or(self.range.low, |(value, _)| *value)
    }

    /// The p-quantile, with each cell's probability spread evenly over it.
    ///
    /// # Errors
    /// If p is not between 0 and 1.
    pub fn quantile(&self, p: f64) -> Result<f64> {
        check_probability("the probability", p)?;
        let mut left = p;
        for (cell, &mass) in self.posterior.iter().enumerate() {
            if left <= mass {
                return Ok(self.range.at(cell as f64 + left / mass));
            }
            left -= mass;
        }
        Ok(self.range.high)
    }

    /// The posterior probability of a value above this one.
    pub fn probability_above(&self, value: f64) -> f64 {
        self.expectation(|middle| ((middle - value) / self.range.width() + 0.5).clamp(0.0, 1.0))
    }

    /// The posterior probability of a value below this one.
    ///
    /// ```
    /// # use ssr_core::*;
    /// let grid = Grid::new("R", 0.0, 1.0, 1000).posterior(|_| 1.0, |r| r.ln())?; // Beta(2, 1)
    /// assert!((grid.parameter("R")?.probability_below(0.3) - 0.09).abs() < 1e-6);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn probability_below(&self, value: f64) -> f64 {
        self.expectation(|middle| ((value - middle) / self.range.width() + 0.5).clamp(0.0, 1.0))
    }

    /// The credible interval that leaves equal probability on each side, and the mean.
    ///
    /// # Errors
    /// If the level is not between 0 and 1.
    pub fn equal_tailed(&self, level: f64) -> Result<Bounds> {
        Bounds::equal_tailed(
            &Quantity::parameter(self.name()),
            "equal-tailed",
            self.mean(),
            level,
            |p| self.quantile(p),
        )
    }

    fn warning(&self) -> Option<Warning> {
        let Range {
            name, low, high, ..
        } = &self.range;
        let tallest = self.posterior.iter().copied().fold(0.0, f64::max);
        // Zero, and one after zero, are taken for the ends of the parameter's own range.
        let is_natural = |end: f64| end == 0.0 || (end == 1.0 && *low >= 0.0);
        let ends = [
            (*low, self.posterior[0]),
            (*high, self.posterior[self.posterior.len() - 1]),
        ];
        let text = match ends
            .into_iter()
            .find(|&(end, mass)| !is_natural(end) && mass > 0.02 * tallest)
        {
            _ if tallest > 0.3 => format!(
                "One point holds {:.0}% of the posterior of {name}, so the grid is coarse. Use \
                 more points, or a narrower range.",
                100.0 * tallest
            ),
            Some((end, _)) => format!(
                "The posterior of {name} has not died away at {end}, the end of its grid. Widen \
                 the grid, unless the prior ends there."
            ),
            None => return None,
        };
        Some(Warning::new(WarningKind::Approximation, text))
    }
}
