//! Summaries of lists of numbers. Callers pass lists that are not empty.

/// A running sum that keeps what rounding drops (Knuth's two-sum). Over a million terms a plain sum
/// is too noisy for the differences that the optimiser takes.
#[derive(Clone, Copy, Default)]
pub struct Total {
    sum: f64,
    dropped: f64,
}

impl Total {
    #[inline]
    pub fn plus(self, term: f64) -> Self {
        let sum = self.sum + term;
        let added = sum - self.sum;
        Self {
            sum,
            dropped: self.dropped + ((self.sum - (sum - added)) + (term - added)),
        }
    }

    pub fn value(self) -> f64 {
        if self.sum.is_finite() {
            self.sum + self.dropped
        } else {
            self.sum
        }
    }
}

pub fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// With divisor n - 1.
pub fn variance(values: &[f64]) -> f64 {
    let centre = mean(values);
    values.iter().map(|x| (x - centre).powi(2)).sum::<f64>() / (values.len() - 1) as f64
}

pub fn sorted(mut values: Vec<f64>) -> Vec<f64> {
    values.sort_unstable_by(f64::total_cmp);
    values
}

/// The quantile that interpolates between order statistics (R's type 7).
pub fn quantile(values: &[f64], p: f64) -> f64 {
    let position = p * (values.len() - 1) as f64;
    let mut values = values.to_vec();
    let (_, &mut low, above) = values.select_nth_unstable_by(position as usize, f64::total_cmp);
    let high = above.iter().copied().reduce(f64::min).unwrap_or(low);
    if position.fract() == 0.0 || low == high {
        low
    } else {
        low + position.fract() * (high - low)
    }
}

/// The shortest interval between two values that holds the share `level` of them (Chen and Shao).
pub fn shortest_interval(values: &[f64], level: f64) -> (f64, f64) {
    let count = values.len();
    let span = ((level * count as f64) as usize).min(count - 1);
    let tail = count - span;
    let mut values = values.to_vec();
    // Only the two tails can hold an end, so only they need sorting.
    if tail < span {
        values.select_nth_unstable_by(tail, f64::total_cmp);
        values[tail..].select_nth_unstable_by(span - tail, f64::total_cmp);
        values[..tail].sort_unstable_by(f64::total_cmp);
        values[span..].sort_unstable_by(f64::total_cmp);
    } else {
        values.sort_unstable_by(f64::total_cmp);
    }
    let width = |i: usize| values[i + span] - values[i];
    let best = (0..tail)
        .min_by(|&a, &b| width(a).total_cmp(&width(b)))
        .unwrap_or(0);
    (values[best], values[best + span])
}

/// `count` evenly spaced points, ends included.
pub fn grid(low: f64, high: f64, count: usize) -> impl Iterator<Item = f64> + Clone {
    (0..count).map(move |i| low + (high - low) * i as f64 / (count - 1) as f64)
}

/// Weights proportional to e^log that sum to one.
pub fn normalised_weights(logs: &[f64]) -> Vec<f64> {
    let total = super::special::ln_sum_exp(logs);
    logs.iter().map(|log| (log - total).exp()).collect()
}
