//! Simulates the observations of a written model again, as the experiment would have recorded them.

use crate::error::{Result, ensure, error};
use crate::formula::{BoundModel, Graph, Law, Node, Outputs, Piece, Support, Translation};
use crate::numeric::Probability;
use crate::numeric::random::Stream;
use crate::numeric::stats::sorted;
use std::ops::Range;

/// The most units that one repeat may have.
const MOST_UNITS: f64 = 100_000.0;

/// The units of one statement, as they were recorded.
#[derive(Default)]
pub(super) struct Recorded {
    /// A unit that is censored on the right has its limit here.
    pub values: Vec<f64>,
    pub censored: usize,
}

/// Rows of one statement that are known in the same way. Its places are those of nodes in the outputs.
struct Rows {
    law: Law,
    counts: Vec<f64>,
    ends: Vec<[f64; 2]>,
    arguments: Range<usize>,
    /// The range that truncation keeps, and the part of that in which the value was seen to lie.
    kept: Option<usize>,
    seen: Option<usize>,
}

pub(super) struct Observed {
    pub statement: usize,
    pub is_discrete: bool,
    rows: Vec<Rows>,
    /// The limits of the units that were censored on the right, in rising order.
    limits: Vec<f64>,
}

pub(super) struct Experiment {
    pub observed: Vec<Observed>,
    pub outputs: Outputs,
}

/// Adds the nodes that a draw within a range needs: its ends, and both tails at each.
fn add_range<'g>(
    nodes: &mut Vec<Node<'g>>,
    piece: &Piece<'g>,
    range: Support<'g>,
) -> Option<usize> {
    let law = &piece
        .seen
        .as_ref()
        .filter(|_| !range.is_whole_line())?
        .distribution;
    let first = nodes.len();
    for (end, open) in [(range.low, f64::NEG_INFINITY), (range.high, f64::INFINITY)] {
        let (graph, is_above) = (law.graph, f64::from(open > 0.0));
        let three = match end {
            Some(end) => [end, law.ln_cdf(end).exp(), law.ln_survival(end).exp()],
            None => [open, is_above, 1.0 - is_above].map(|value| graph.number(value)),
        };
        nodes.extend(three.map(|node| node.spread(piece.rows.len())));
    }
    Some(first)
}

impl Experiment {
    pub fn new(model: &BoundModel) -> Result<Self> {
        let graph = Graph::default();
        let pieces = Translation::of_values(model, &graph).likelihood()?;
        let (mut nodes, mut observed) = (Vec::new(), Vec::<Observed>::new());
        let units: f64 = pieces.iter().flat_map(|piece| piece.counts.iter()).sum();
        ensure!(
            units <= MOST_UNITS,
            Limit,
            "the data have {units} units, and a predictive check can repeat at most {MOST_UNITS}: \
             check the model on a part of them"
        );
        for piece in &pieces {
            let Some(seen) = &piece.seen else { continue };
            let law = &seen.distribution;
            let first = nodes.len();
            nodes.extend(law.theta.iter().map(|node| node.spread(piece.rows.len())));
            let [lower, upper] = seen.ends[0];
            let is_imputed = lower != upper && upper.is_finite();
            let rows = Rows {
                law: law.law.clone(),
                counts: piece.counts.to_vec(),
                ends: seen.ends.clone(),
                arguments: first..nodes.len(),
                kept: add_range(&mut nodes, piece, seen.kept()),
                seen: is_imputed
                    .then(|| add_range(&mut nodes, piece, seen.range()))
                    .flatten(),
            };
            if observed
                .last()
                .is_none_or(|last| last.statement != piece.statement)
            {
                observed.push(Observed {
                    statement: piece.statement,
                    is_discrete: law.law.is_discrete(),
                    rows: Vec::new(),
                    limits: Vec::new(),
                });
            }
            if let Some(last) = observed.last_mut() {
                last.add(rows);
            }
        }
        Ok(Self {
            observed,
            outputs: Outputs::new(&graph, &nodes),
        })
    }
}

impl Rows {
    /// One draw for a row, within the range whose nodes start at this place.
    fn draw(
        &self,
        outputs: &Outputs,
        row: usize,
        range: Option<usize>,
        stream: &mut Stream,
    ) -> f64 {
        const MOST_TRIES: usize = 10_000;
        let theta: Vec<f64> = self
            .arguments
            .clone()
            .map(|place| outputs.node(place)[row])
            .collect();
        if !self.law.admits(&theta) {
            return f64::NAN;
        }
        let Some(first) = range else {
            return self.law.draw(&theta, stream);
        };
        let [low, cdf_low, survival_low, high, cdf_high, survival_high] =
            std::array::from_fn(|i| outputs.node(first + i)[row]);
        if self.law.is_discrete() {
            let mut tries = (0..MOST_TRIES).map(|_| self.law.draw(&theta, stream));
            return tries.find(|&x| low < x && x <= high).unwrap_or(f64::NAN);
        }
        let share = stream.uniform();
        let p = match cdf_high < 0.5 {
            true => Probability::new(cdf_low + share * (cdf_high - cdf_low)),
            false => Probability::new(survival_high + share * (survival_low - survival_high))
                .complement(),
        };
        self.law.quantile(&theta, p)
    }
}

impl Observed {
    fn add(&mut self, rows: Rows) {
        for (&[lower, upper], &count) in rows.ends.iter().zip(&rows.counts) {
            if upper.is_infinite() {
                self.limits
                    .extend(std::iter::repeat_n(lower, count as usize));
            }
        }
        self.limits = sorted(std::mem::take(&mut self.limits));
        self.rows.push(rows);
    }

    pub fn has_censoring(&self) -> bool {
        !self.limits.is_empty()
    }

    pub fn has_imputed_values(&self) -> bool {
        self.rows.iter().any(|rows| rows.seen.is_some())
    }

    /// The real units and a repeat of them, at the parameters that the outputs were last given.
    ///
    /// A unit that was censored on the right is watched for as long again. One that failed would have been
    /// watched as long as some unit that outlasted it, chosen at random (Davison and Hinkley 1997).
    /// A real value that is known only to lie in a range is drawn within it (Gelman and others 2005).
    pub fn repeat(&self, outputs: &Outputs, stream: &mut Stream) -> Result<[Recorded; 2]> {
        let (mut real, mut repeat) = (Recorded::default(), Recorded::default());
        for rows in &self.rows {
            for (row, (&[lower, upper], &count)) in rows.ends.iter().zip(&rows.counts).enumerate() {
                for _ in 0..count as usize {
                    let value = rows
                        .seen
                        .map_or(lower, |_| rows.draw(outputs, row, rows.seen, stream));
                    let later = &self.limits[self.limits.partition_point(|&limit| limit < value)..];
                    let limit = match later.len() {
                        _ if upper.is_infinite() => lower,
                        0 => f64::INFINITY,
                        count => later[stream.index(count)],
                    };
                    let again = rows.draw(outputs, row, rows.kept, stream);
                    if again.is_nan() || !(value + again.min(limit)).is_finite() {
                        return Err(error!(Numerical, "the parameters gave no finite value"));
                    }
                    real.values.push(value);
                    real.censored += usize::from(upper.is_infinite());
                    repeat.values.push(again.min(limit));
                    repeat.censored += usize::from(again >= limit);
                }
            }
        }
        Ok([real, repeat])
    }
}
