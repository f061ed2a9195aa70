//! The posterior of a single coordinate, tabulated. It gives independent draws, and quadrature weights.

use super::density::Density;
use crate::numeric::linalg::Vector;
use crate::numeric::optimize::{Ending, Optimum};
use crate::numeric::random::Stream;
use crate::numeric::stats::{grid, normalised_weights};
use crate::numeric::watch::Task;

/// The table ends where the log density is this far below its peak.
const DEPTH: f64 = 20.0;

pub(crate) struct Node {
    u: f64,
    pub weight: f64,
    /// At the place of each integrated power, the log of its conditional rate.
    pub log_rates: Vector,
}

pub(crate) struct Tabulated {
    pub nodes: Vec<Node>,
    /// The mass up to the end of each cell.
    cumulative: Vec<f64>,
}

impl Tabulated {
    /// `None` unless the second differences of the log density stay below `roughness` where it has mass.
    /// Linear interpolation is then good to about an eighth of `roughness`.
    pub fn new(density: &Density, mode: &Optimum, count: usize, roughness: f64) -> Option<Self> {
        if density.dimension() != 1 || mode.outcome != Ending::Maximum {
            return None;
        }
        let end = |sign: f64| {
            let mut steps = (0..25)
                .map(|i| mode.point[0] + sign * 5.0 * mode.factor[0][0].abs() * 1.2_f64.powi(i));
            steps.find(|&u| density.at(&[u]) < mode.value - DEPTH)
        };
        let (points, logs): (Vec<_>, Vec<f64>) = grid(end(-1.0)?, end(1.0)?, count)
            .map(|u| {
                let (point, log) = density.point(&[u]);
                let mut log_rates = point.rates;
                density.integrated.iter().for_each(|power| {
                    log_rates[power.index] = log_rates[power.index].max(f64::MIN_POSITIVE).ln()
                });
                ((u, log_rates), log)
            })
            .unzip();
        let smooth = logs.windows(3).all(|w| {
            let lenience = ((mode.value - w[1] - 4.0).max(0.0) / 2.0).exp();
            w[1] < mode.value - 12.0 || (w[0] - 2.0 * w[1] + w[2]).abs() < roughness * lenience
        });
        let node = |((u, log_rates), weight)| Node {
            u,
            weight,
            log_rates,
        };
        let nodes: Vec<Node> = points
            .into_iter()
            .zip(normalised_weights(&logs))
            .map(node)
            .collect();
        let add = |sum: &mut f64, cell: &[Node]| {
            *sum += 0.5 * (cell[0].weight + cell[1].weight);
            Some(*sum)
        };
        smooth.then(|| Self {
            cumulative: nodes.windows(2).scan(0.0, add).collect(),
            nodes,
        })
    }

    /// Fills each row of `draws` with an independent draw.
    pub fn sample(&self, density: &Density, stream: &mut Stream, draws: &mut [f64], task: &Task) {
        let width = density.priors.len();
        let coordinate = density.space.coordinates[0];
        let mut free = Vector::zeros(width);
        let mut rates = free.clone();
        let total = self.cumulative[self.cumulative.len() - 1];
        // A guide table (Chen and Asau 1974) gives a cell at or just before that of each share of the mass.
        let cells = self.cumulative.len();
        let first_cell = |part: usize| {
            self.cumulative
                .partition_point(|&sum| sum < total * part as f64 / cells as f64)
        };
        let guide: Vec<usize> = (0..cells).map(first_cell).collect();
        for (number, draw) in draws.chunks_exact_mut(width).enumerate() {
            task.tick(number);
            let share = stream.uniform();
            let mut cell = guide[(share * cells as f64) as usize];
            while cell + 1 < cells && self.cumulative[cell] < total * share {
                cell += 1;
            }
            let (a, b, p) = (&self.nodes[cell], &self.nodes[cell + 1], stream.uniform());
            // The p-quantile of a density that is linear across the cell.
            let root = ((1.0 - p) * a.weight * a.weight + p * b.weight * b.weight).sqrt();
            let t = p * (a.weight + b.weight) / (a.weight + root);
            free[coordinate.index] = coordinate.axis.value(a.u + t * (b.u - a.u));
            for power in density.integrated.iter() {
                let (left, right) = (a.log_rates[power.index], b.log_rates[power.index]);
                rates[power.index] = (left + t * (right - left)).exp();
            }
            density.complete(&free, &rates, stream, draw);
        }
    }
}
