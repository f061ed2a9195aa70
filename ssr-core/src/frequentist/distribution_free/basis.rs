//! A- and B-basis values by the methods of CMH-17 that fit no family: order statistics, and Hanson and Koopmans's
//! extension of them.

use crate::data::Sample;
use crate::error::{Result, ensure, error};
use crate::frequentist::Basis;
use crate::numeric::quadrature::integrate;
use crate::numeric::special::{
    LN_SQRT_2PI, beta_cdf_at_logit, ln_beta, ln_logit_beta_density, logistic, logit,
    normal_quantile,
};
use crate::numeric::{Probability, roots};

/// The chance that the j-th smallest of n values lies below the quantile that has this share.
fn order_confidence(j: usize, n: usize, share: f64) -> f64 {
    beta_cdf_at_logit(j as f64, (n - j + 1) as f64, logit(share)).value()
}

/// The z with P(U(j)(U(1)/U(j))^z ≤ share) = 95%, for the order statistics of n uniform values.
/// U(j) is Beta(j, n - j + 1), and U(1)/U(j) is an independent Beta(1, j - 1).
fn hanson_koopmans_factor(j: usize, n: usize, share: f64) -> Option<f64> {
    let shortfall = |ln_z: f64| {
        let mut missed = |t: f64| {
            let ratio = (share / logistic(t)).powf((-ln_z).exp());
            (1.0 - ratio).powi(j as i32 - 1)
                * ln_logit_beta_density(j as f64, (n - j + 1) as f64, t).exp()
        };
        1.0 - Basis::CONFIDENCE - integrate(&mut missed, logit(share), 40.0, 1e-11).0
    };
    roots::increasing(shortfall, 0.0, 0.5, 1e-11).map(f64::exp)
}

/// The mean of the j-th smallest of n standard normal values.
fn expected_normal_order(j: usize, n: usize) -> f64 {
    let (below, above) = (j as f64, (n - j + 1) as f64);
    let mut term = |z: f64| {
        let p = Probability::from_normal_score(z);
        z * ((below - 1.0) * p.ln() + (above - 1.0) * p.complement().ln()
            - 0.5 * z * z
            - LN_SQRT_2PI
            - ln_beta(below, above))
        .exp()
    };
    integrate(&mut term, -9.0, 0.0, 1e-10).0 + integrate(&mut term, 0.0, 9.0, 1e-10).0
}

/// The bound x(j)(x(1)/x(j))^z. For the B-basis, j is the one that is least biased for normal data (Vangel 1994).
fn hanson_koopmans(sample: &Sample, share: f64) -> Result<f64> {
    let n = sample.units();
    let with_factor = |j: usize| Some((j, hanson_koopmans_factor(j, n, share)?));
    let bias = |&(j, z): &(usize, f64)| {
        (z * expected_normal_order(1, n) + (1.0 - z) * expected_normal_order(j, n)
            - normal_quantile(share))
        .abs()
    };
    let ranks = if share == Basis::SHARES[0] {
        n..=n
    } else {
        2..=n
    };
    let best = ranks
        .filter_map(with_factor)
        .min_by(|a, b| bias(a).total_cmp(&bias(b)));
    let (j, z) = best.ok_or_else(|| {
        error!(
            NotApplicable,
            "basis values need at least two specimens: add data"
        )
    })?;
    let (first, other) = (order_statistic(sample, 1), order_statistic(sample, j));
    ensure!(
        first > 0.0 && first < other,
        NotApplicable,
        "with {n} values the bound is extrapolated from the smallest and the one of rank {j}, \
         which must be positive and differ: add data, or fit a family"
    );
    Ok(other * (first / other).powf(z))
}

fn order_statistic(sample: &Sample, rank: usize) -> f64 {
    sample
        .data()
        .failure_quantile((rank as f64 - 0.5) / sample.units() as f64)
}

fn check_complete(sample: &Sample) -> Result<()> {
    ensure!(
        sample.is_complete() && sample.units() >= 2,
        NotApplicable,
        "this method needs at least two values, all exact: for censored data, fit a family"
    );
    Ok(())
}

impl Sample {
    /// A- and B-basis values that assume no family. With 29 values or more the B-basis is one of them, and
    /// with 299 or more so is the A-basis. With fewer, each is Hanson and Koopmans's extrapolation.
    ///
    /// ```
    /// let values: Vec<f64> = (100..129).map(f64::from).collect();
    /// assert_eq!(ssr_core::Sample::complete(&values)?.basis()?.b, 100.0);
    /// # Ok::<(), ssr_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the sample is censored or has one value; or if it must be extrapolated, and is tied or not positive.
    pub fn basis(&self) -> Result<Basis> {
        check_complete(self)?;
        let n = self.units();
        let bound = |share: f64| {
            // The highest rank that is still sure enough, by bisection.
            let (mut sure, mut unsure) = (0, n + 1);
            while unsure - sure > 1 {
                let middle = (sure + unsure) / 2;
                *if order_confidence(middle, n, share) >= Basis::CONFIDENCE {
                    &mut sure
                } else {
                    &mut unsure
                } = middle;
            }
            match sure {
                0 => Ok((hanson_koopmans(self, share)?, "Hanson-Koopmans".into())),
                rank => Ok((
                    order_statistic(self, rank),
                    format!("the order statistic of rank {rank}"),
                )),
            }
        };
        let [a, b]: [Result<(f64, String)>; 2] = Basis::SHARES.map(bound);
        let ((a, for_a), (b, for_b)) = (a?, b?);
        let method = if for_a == for_b {
            for_a
        } else {
            format!("{for_a} for A, and {for_b} for B")
        };
        Ok(Basis {
            a,
            b,
            method: format!("distribution-free: {method}"),
            is_distribution_free: true,
            warnings: Vec::new(),
        })
    }
}
