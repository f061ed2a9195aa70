//! Diagnostics and predictive scores against ArviZ 0.23. `../reference/arviz_figures.py` prints its figures.

use crate::support::*;
use ssr_core::*;

fn noise(count: usize) -> Vec<f64> {
    let states = std::iter::successors(Some(12345_u64), |state| Some(state * 48271 % 2147483647));
    states
        .skip(1)
        .take(count)
        .map(|state| (state as f64 / (2147483647 - state) as f64).ln())
        .collect()
}

#[test]
fn r_hat_ess_and_mcse() -> Result<()> {
    for (memory, shift, expected, good) in [
        (
            0.0,
            0.0,
            [1.00019038, 1953.89029, 1790.54673, 0.04116729],
            true,
        ),
        (
            0.9,
            0.0,
            [1.04352462, 120.752399, 256.600188, 0.36729241],
            false,
        ),
        (
            0.5,
            1.0,
            [1.13892589, 24.806864, 835.086503, 0.46616978],
            false,
        ),
        (
            -0.4,
            0.0,
            [1.00047068, 4865.49093, 1813.53873, 0.02925121],
            true,
        ),
    ] {
        let chain = |(i, part): (usize, &[f64])| {
            let mut last = 0.0;
            part.iter()
                .map(|x| {
                    last = x + memory * last;
                    last + shift * i as f64
                })
                .collect()
        };
        let found = Diagnostics::of(
            &noise(4 * 500)
                .chunks(500)
                .enumerate()
                .map(chain)
                .collect::<Vec<_>>(),
        )?;
        for (figure, expected) in [found.r_hat, found.ess_bulk, found.ess_tail, found.mcse]
            .into_iter()
            .zip(expected)
        {
            relative(figure.unwrap(), expected, 1e-6);
        }
        assert_eq!(found.is_good(), good);
    }
    let constant = Diagnostics::of(&[vec![1.0; 20], vec![1.0; 20]])?;
    assert_eq!(
        (constant.r_hat, constant.ess_bulk, constant.is_good()),
        (None, None, false)
    );
    Ok(())
}

#[test]
fn waic_and_psis_loo() -> Result<()> {
    let logs = |y: f64| {
        noise(2000)
            .iter()
            .map(|x| -0.5 * (y - 0.25 * x).powi(2))
            .collect::<Vec<_>>()
    };
    let s = PredictiveScore::from_log_likelihood(&[-1.2, -0.3, 0.1, 0.4, 0.9, 1.5, 6.0].map(logs))?;
    near(s.elpd_loo, -29.6252283067, 1e-8);
    near(s.loo_error, 23.1957734523, 1e-8);
    near(s.p_loo, 12.3535953391, 1e-8);
    near(s.largest_pareto_k.unwrap(), 1.9243970343, 1e-8);
    // ArviZ divides each variance by the number of draws; we divide by one less, as WAIC's definition does.
    near(s.p_waic * 1999.0 / 2000.0, 8.7258873313, 1e-8);
    near(s.elpd_waic + s.p_waic / 2000.0, -25.9975202989, 1e-8);
    relative(s.waic_error, 20.0768680232, 1.0 / 2000.0);
    assert_eq!(s.warnings.len(), 2);
    Ok(())
}

#[test]
fn leave_one_out_matches_the_conjugate_formula() -> Result<()> {
    let sample = Sample::counted(&[(0.5, 3), (1.0, 4), (2.0, 3)], &[(2.5, 2)])?;
    let posterior = |family: AnyFamily| {
        OneSample::new(family, &sample).posterior(&Priors::gamma(2.0, 1.0), &Mcmc::new())
    };
    let (shape, rate) = (12.0_f64, 17.5_f64);
    let failed = |x: f64| ((shape - 1.0) / rate).ln() + (shape - 1.0) * (1.0 - x / rate).ln();
    let exact = 3.0 * failed(0.5)
        + 4.0 * failed(1.0)
        + 3.0 * failed(2.0)
        + 2.0 * shape * (1.0 - 2.5 / rate).ln();
    let (exponential, gied) = (posterior(Exponential.into())?, posterior(Gied.into())?);
    near(exponential.predictive_score()?.elpd_loo, exact, 0.05);
    let [best, next] = &compare_posteriors(&[&exponential, &gied])?.models[..] else {
        panic!()
    };
    near(
        next.difference,
        next.score.elpd_loo - best.score.elpd_loo,
        1e-12,
    );
    assert!(next.difference < 0.0);
    Ok(())
}
