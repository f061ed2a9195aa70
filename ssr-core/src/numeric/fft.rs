//! Autocovariances by the fast Fourier transform.

use super::stats::mean;

type Complex = (f64, f64);

/// The transform of a list whose length is a power of two above one.
fn transform(values: &mut [Complex], twiddles: &[Complex]) {
    let size = values.len();
    for i in 0..size {
        let j = i.reverse_bits() >> (usize::BITS - size.trailing_zeros());
        if i < j {
            values.swap(i, j);
        }
    }
    for half in (0..size.trailing_zeros()).map(|level| 1 << level) {
        for block in values.chunks_exact_mut(2 * half) {
            let (low, high) = block.split_at_mut(half);
            let turns = twiddles.iter().step_by(size / (2 * half));
            for ((a, b), w) in low.iter_mut().zip(high).zip(turns) {
                let t = (b.0 * w.0 - b.1 * w.1, b.0 * w.1 + b.1 * w.0);
                (*a, *b) = ((a.0 + t.0, a.1 + t.1), (a.0 - t.0, a.1 - t.1));
            }
        }
    }
}

/// The autocovariance at every lag, with divisor n, averaged over chains of equal length.
pub fn mean_autocovariance(chains: &[&[f64]]) -> Vec<f64> {
    let length = chains[0].len();
    let size = (2 * length).next_power_of_two();
    let angle = |k: usize| -std::f64::consts::TAU * k as f64 / size as f64;
    let twiddles: Vec<Complex> = (0..size / 2)
        .map(|k| (angle(k).cos(), angle(k).sin()))
        .collect();
    let mut power = vec![(0.0, 0.0); size];
    for chain in chains {
        let centre = mean(chain);
        let mut padded: Vec<Complex> = chain.iter().map(|x| (x - centre, 0.0)).collect();
        padded.resize(size, (0.0, 0.0));
        transform(&mut padded, &twiddles);
        power
            .iter_mut()
            .zip(padded)
            .for_each(|(sum, z)| sum.0 += z.0 * z.0 + z.1 * z.1);
    }
    // The power spectrum is real and symmetric, so the forward transform also inverts it.
    transform(&mut power, &twiddles);
    let divisor = size as f64 * length as f64 * chains.len() as f64;
    power[..length].iter().map(|z| z.0 / divisor).collect()
}
