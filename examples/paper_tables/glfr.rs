//! arXiv:1312.0401, Tables 1, 2, 5 and 6.

use crate::{Studies, short_chain};
use ssr_notebook::prelude::*;

/// A study of these (a, b, shape) for the strength and for the stress.
fn study(truths: &[[[f64; 3]; 2]]) -> Result<Study> {
    let glfr = |[a, b, shape]: [f64; 3]| Glfr.with(&[("a", a), ("b", b), ("shape", shape)]);
    truths.iter().try_fold(Study::new(), |study, &[x, y]| {
        Ok(study.truth(&glfr(x)?, &glfr(y)?))
    })
}

fn known_base() -> Result<Study> {
    // The paper gives R alone. With a and b known, nothing else matters.
    Ok(study(
        &[5.0, 6.0, 7.0, 8.0]
            .map(|twelfths| [[1.0, 2.0, twelfths / (12.0 - twelfths)], [1.0, 2.0, 1.0]]),
    )?
    .sizes(&[15, 25, 50])
    .known("a")
    .known("b")
    .method(Method::mle(Interval::Wald))
    .method(Method::exact_bayes(&Priors::gamma(1e-4, 1e-4))))
}

fn common_base() -> Result<Study> {
    let truths = [
        [0.5, 0.5, 1.0, 1.0],
        [1.5, 0.5, 2.0, 1.5],
        [2.0, 1.5, 0.5, 0.5],
        [2.0, 1.5, 3.0, 2.5],
    ];
    let study = study(&truths.map(|[a, b, alpha, beta]| [[a, b, alpha], [a, b, beta]]))?
        .size_pairs(&[(15, 15), (25, 25), (25, 50), (50, 50)])
        .share("a")
        .share("b")
        .method(Method::custom("MLE, Wald", |trial| {
            // A parameter on its boundary has an estimate but no Wald interval.
            let (fit, quantity) = (trial.fit()?, trial.quantity());
            let point = Estimate::point(fit.estimate(quantity)?);
            Ok(fit
                .interval_of(quantity, Interval::Wald, trial.level())
                .map_or(point, Estimate::from))
        }))
        .quantity(Quantity::reliability());
    Ok(["a", "b", "strength.shape", "stress.shape"]
        .into_iter()
        .map(Quantity::parameter)
        .fold(study, |all, q| all.quantity(q)))
}

fn separate_bases() -> Result<Study> {
    // The paper gives no priors for this table. These are proper and wide.
    Ok(study(&[
        [[1.0, 0.5, 1.5], [1.5, 0.5, 1.0]],
        [[1.0, 0.5, 1.5], [1.5, 0.5, 1.5]],
        [[0.7, 0.5, 1.5], [1.0, 0.15, 1.5]],
        [[1.5, 1.5, 1.0], [1.5, 1.5, 2.0]],
    ])?
    .size_pairs(&[(25, 25), (25, 50), (50, 50)])
    .method(Method::mle(Interval::Logit))
    .method(Method::mcmc(&Priors::gamma(1.0, 0.2), &short_chain())))
}

fn progressive() -> Result<Study> {
    let mut study = study(&[[[1.0, 1.5, 1.5], [1.0, 1.5, 0.5]]])?
        .known("a")
        .known("b");
    for (units, failures) in [(10, 5), (20, 5), (20, 10), (30, 10), (30, 15)] {
        let schemes = [
            Scheme::progressive_end,
            Scheme::progressive_start,
            Scheme::progressive_even,
        ];
        for pair in [[0, 0], [0, 1], [1, 0], [1, 1], [2, 2]] {
            study = study.design(&pair.map(|which| (units, schemes[which](failures))));
        }
    }
    Ok(study)
}

pub fn studies() -> Result<Studies> {
    let all = [
        (1, known_base()?),
        (2, common_base()?),
        (5, separate_bases()?),
        (6, progressive()?),
    ];
    Ok(all
        .map(|(table, study)| (format!("table-{table}"), study))
        .into())
}
