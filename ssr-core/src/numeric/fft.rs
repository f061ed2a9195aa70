//! Autocovariances by the fast Fourier transform.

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
