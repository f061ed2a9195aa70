//! Charts of the likelihood itself.

use super::{Charted, GAP, Points};
use crate::chart::{GREY, Mark, Panel};
use crate::number::{percent, short};
use crate::{Chart, Profile, Surface};

/// Half the 95% point of chi-square with one degree of freedom.
const DROP: f64 = 1.920_729_410_347_062;

impl Charted for Profile {
    fn plot(&self) -> Chart {
        let ends = self.points.first().into_iter().chain(self.points.last());
        let panel = Panel::new(&self.quantity.to_string(), "log-likelihood")
            .with(
                "95% cut-off",
                Mark::Dashed,
                GREY,
                ends.map(|point| (point.0, self.maximum - DROP)),
            )
            .with("profile", Mark::Line, 0, self.points.clone())
            .with("maximum", Mark::Dots, 1, [(self.estimate, self.maximum)]);
        Chart::of(
            &format!("Profile likelihood of {}", self.quantity),
            vec![panel],
        )
        .subtitled(&format!(
            "The maximum is at {}; values above the cut-off form the 95% interval",
            short(self.estimate, 5)
        ))
    }
}

/// A grid edge, by the nodes at its ends.
type Edge = [(usize, usize); 2];

/// The curves on which the surface equals `level`.
fn contour(surface: &Surface, level: f64) -> Points {
    let drop = |(i, j): (usize, usize)| surface.drop.get(j).and_then(|row| *row.get(i)?);
    zero_contour(&surface.axes, &|node| {
        drop(node).map_or(1e3, |drop| drop.max(0.0).sqrt()) - level.sqrt()
    })
}

/// The curves on which a height over a grid is zero, by marching squares.
pub(super) fn zero_contour(axes: &[Vec<f64>; 2], height: &dyn Fn((usize, usize)) -> f64) -> Points {
    let mut segments: Vec<[Edge; 2]> = Vec::new();
    for (i, j) in (1..axes[0].len()).flat_map(|i| (1..axes[1].len()).map(move |j| (i, j))) {
        let edges = [
            [(i - 1, j - 1), (i, j - 1)],
            [(i, j - 1), (i, j)],
            [(i - 1, j - 1), (i - 1, j)],
            [(i - 1, j), (i, j)],
        ];
        let crossed: Vec<Edge> = edges
            .into_iter()
            .filter(|edge| (height(edge[0]) > 0.0) != (height(edge[1]) > 0.0))
            .collect();
        segments.extend(crossed.chunks_exact(2).map(|pair| [pair[0], pair[1]]));
    }
    let place = |&[a, b]: &Edge| {
        let (t, [xs, ys]) = (height(a) / (height(a) - height(b)), axes);
        (
            xs[a.0] + t * (xs[b.0] - xs[a.0]),
            ys[a.1] + t * (ys[b.1] - ys[a.1]),
        )
    };
    let mut points = Points::new();
    while let Some(first) = segments.pop() {
        let mut line = first.to_vec();
        for _ in 0..2 {
            while let Some(next) = segments
                .iter()
                .position(|segment| segment.contains(&line[line.len() - 1]))
            {
                let [a, b] = segments.swap_remove(next);
                line.push(if a == line[line.len() - 1] { b } else { a });
            }
            line.reverse();
        }
        points.extend(line.iter().map(place).chain([GAP]));
    }
    points
}

pub(super) fn contours(surface: &Surface, labels: &[String; 2]) -> Chart {
    let mut panel = Panel::new(&labels[0], &labels[1]);
    let geometric = |axis: &[f64]| matches!(axis, [a, b, .., y, z] if z - y > 2.0 * (b - a));
    (panel.x.log, panel.y.log) = (geometric(&surface.axes[0]), geometric(&surface.axes[1]));
    for (colour, level) in [0.5, 0.8, 0.95].into_iter().enumerate() {
        panel.add(
            &format!("{} region", percent(level)),
            Mark::Line,
            colour,
            contour(surface, -(1.0_f64 - level).ln()),
        );
    }
    panel.add("maximum", Mark::Dots, GREY, [surface.estimates.into()]);
    // A maximum on the boundary needs a margin beyond it, or half of its marker is cut off.
    for (axis, (values, estimate)) in [&mut panel.x, &mut panel.y]
        .into_iter()
        .zip(surface.axes.iter().zip(surface.estimates))
    {
        if let (0.0, Some(&high)) = (estimate, values.last()) {
            axis.log = false;
            axis.range = Some((-0.04 * high, high));
        }
    }
    Chart::of("Likelihood contours", vec![panel])
        .subtitled("Joint confidence regions, from the chi-square approximation")
}

impl Charted for Surface {
    fn plot(&self) -> Chart {
        contours(self, &self.names)
    }
}
