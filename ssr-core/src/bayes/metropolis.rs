//! Self-tuning Metropolis-Hastings on all of a block's coordinates at once.
//!
//! Each iteration tries a jump drawn from a Student-t fit to the posterior, which forgets the past
//! when the fit is good, and then a random-walk step, which keeps moving when it is not. Tuning
//! ends with the burn-in.

use super::density::Density;
use super::mcmc::Mcmc;
use crate::model::Point;
use crate::numeric::linalg::{Matrix, Vector};
use crate::numeric::optimize::Optimum;
use crate::numeric::random::Stream;
use crate::numeric::watch::Task;

const DEGREES: f64 = 4.0;

/// An ellipsoid with orthogonal axes, each one standard deviation long.
struct Shape {
    centre: Vector,
    axes: Matrix,
}

impl Shape {
    /// From columns c with Σ c cᵀ equal to the covariance.
    fn new(centre: Vector, columns: impl Iterator<Item = Vector>) -> Self {
        let mut covariance = Matrix::diagonal(centre.len(), 0.0);
        for column in columns {
            covariance
                .iter_mut()
                .zip(column.iter())
                .for_each(|(sum, &weight)| *sum = sum.plus(weight, &column));
        }
        let (variances, directions) = covariance.eigen();
        Self {
            centre,
            axes: directions
                .iter()
                .zip(variances.iter())
                .map(|(d, v)| d.times(v.max(1e-30).sqrt()))
                .collect(),
        }
    }

    /// The shape of these points, pulled a little towards the present one.
    fn refitted(&self, points: &[Vector]) -> Self {
        let (count, pull) = (points.len() as f64, 10.0);
        let centre = points
            .iter()
            .fold(Vector::zeros(self.centre.len()), |sum, point| {
                sum.plus(1.0 / count, point)
            });
        let seen = points
            .iter()
            .map(|point| point.plus(-1.0, &centre).times((count + pull).powf(-0.5)));
        Self::new(
            centre,
            seen.chain(
                self.axes
                    .iter()
                    .map(|axis| axis.times((pull / (count + pull)).sqrt())),
            ),
        )
    }

    fn noise(&self, stream: &mut Stream) -> Vector {
        self.axes.combine(
            &self
                .axes
                .iter()
                .map(|_| stream.normal())
                .collect::<Vector>(),
        )
    }

    fn jump(&self, stream: &mut Stream) -> Vector {
        let chi_square = 2.0 * (stream.exponential() + stream.exponential());
        self.centre
            .plus((DEGREES / chi_square).sqrt(), &self.noise(stream))
    }

    fn log_jump_density(&self, u: &Vector) -> f64 {
        let offset = u.plus(-1.0, &self.centre);
        let distance: f64 = self
            .axes
            .iter()
            .map(|axis| (axis.dot(&offset) / axis.dot(axis)).powi(2))
            .sum();
        -0.5 * (DEGREES + u.len() as f64) * (distance / DEGREES).ln_1p()
    }
}

fn shape_at(mode: &Optimum) -> Shape {
    Shape::new(
        mode.point,
        mode.root
            .iter()
            .map(|column| column.times(1.0 / (column.largest() / 3.0).max(1.0))),
    )
}

/// A point about two standard deviations from the mode, so that chains which agree prove something.
pub(super) fn dispersed_start(density: &Density, mode: &Optimum, stream: &mut Stream) -> Vector {
    let noise = shape_at(mode).noise(stream);
    let mut tries = (0..30).map(|halvings| mode.point.plus(2.0 * 0.5_f64.powi(halvings), &noise));
    tries
        .find(|u| density.at(u).1 > mode.value - 25.0)
        .unwrap_or(mode.point)
}

/// Fills the rows of `draws`, and gives the share of proposals accepted after the burn-in.
pub(super) fn sample(
    density: &Density,
    mode: &Optimum,
    settings: &Mcmc,
    stream: &mut Stream,
    draws: &mut [f64],
    task: &Task,
) -> f64 {
    let (mut shape, mut u) = (shape_at(mode), dispersed_start(density, mode, stream));
    let mut here: (Point, f64) = density.at(&u);
    let mut stride = 2.38 / (u.len() as f64).sqrt();
    let mut advance = |shape: &Shape, stride: f64, stream: &mut Stream| {
        let moved = [true, false].map(|jump| {
            let next = if jump {
                shape.jump(stream)
            } else {
                u.plus(stride, &shape.noise(stream))
            };
            let correction = if jump {
                shape.log_jump_density(&u) - shape.log_jump_density(&next)
            } else {
                0.0
            };
            let there = density.at(&next);
            let accepted = stream.accepts(there.1 - here.1 + correction);
            if accepted {
                (u, here) = (next, there);
            }
            f64::from(accepted)
        });
        (u, here.0, moved)
    };
    let (mut history, burn_in) = (Vec::new(), settings.burn_in);
    for iteration in 1..=burn_in {
        task.tick(iteration);
        let (u, _, moved) = advance(&shape, stride, stream);
        stride *= ((moved[1] - 0.3) / (iteration as f64 + 10.0).sqrt()).exp();
        if iteration > burn_in / 10 && iteration % (1 + burn_in / 20_000) == 0 {
            history.push(u);
        }
        if history.len() >= 50 && [burn_in / 4, burn_in / 2, burn_in].contains(&iteration) {
            shape = shape.refitted(&history);
        }
    }
    let mut accepted = 0.0;
    for (number, draw) in draws.chunks_exact_mut(density.priors.len()).enumerate() {
        for step in 1..=settings.thin {
            task.tick(number * settings.thin + step);
            let (_, point, moved) = advance(&shape, stride, stream);
            accepted += 0.5 * (moved[0] + moved[1]);
            if step == settings.thin {
                density.complete(&point.free, point.rates, stream, draw);
            }
        }
    }
    accepted / (settings.draws * settings.thin) as f64
}
