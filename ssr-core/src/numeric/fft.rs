//! Autocovariances, directly at short lags and by the fast Fourier transform at all of them.

use super::simd;
use super::stats::mean;
use rustfft::algorithm::Radix4;
use rustfft::num_complex::Complex;
use rustfft::{Fft, FftDirection};

/// The autocovariance at every lag, with divisor n, averaged over chains of equal length.
pub fn mean_autocovariance(chains: &[&[f64]]) -> Vec<f64> {
    let length = chains[0].len();
    // The padding keeps the end of a chain from wrapping round to its start.
    let size = (2 * length).next_power_of_two();
    // A fixed algorithm, unlike the planner's choice, gives the same bits on every processor.
    let transform = Radix4::new(size, FftDirection::Forward);
    let mut power = vec![Complex::ZERO; size];
    for chain in chains {
        let centre = mean(chain);
        let mut padded: Vec<Complex<f64>> = chain.iter().map(|x| (x - centre).into()).collect();
        padded.resize(size, Complex::ZERO);
        transform.process(&mut padded);
        for (sum, wave) in power.iter_mut().zip(padded) {
            sum.re += wave.norm_sqr();
        }
    }
    // The power spectrum is real and symmetric, so the forward transform also inverts it.
    transform.process(&mut power);
    let divisor = size as f64 * length as f64 * chains.len() as f64;
    power[..length].iter().map(|sum| sum.re / divisor).collect()
}

/// The same, worked out only as far as they are asked for. Chains that mix well need a few lags.
pub struct Autocovariances {
    centred: Vec<f64>,
    length: usize,
    known: Vec<f64>,
}

impl Autocovariances {
    /// For chains of this length, one after another.
    pub fn new(values: &[f64], length: usize) -> Self {
        let mut centred = values.to_vec();
        for chain in centred.chunks_mut(length) {
            let centre = mean(chain);
            chain.iter_mut().for_each(|x| *x -= centre);
        }
        Self {
            centred,
            length,
            known: Vec::new(),
        }
    }

    pub fn at(&mut self, lag: usize) -> f64 {
        /// From here on, the transform is quicker than sums.
        const LONG_LAG: usize = 100;
        let chains = || self.centred.chunks(self.length);
        if lag >= LONG_LAG.max(self.known.len()) {
            self.known = mean_autocovariance(&Vec::from_iter(chains()));
        }
        while self.known.len() <= lag {
            let next = self.known.len();
            let sums =
                chains().map(|chain| simd::dot(&chain[next..], &chain[..self.length - next]));
            self.known
                .push(sums.sum::<f64>() / self.centred.len() as f64);
        }
        self.known[lag]
    }
}
