//! Singh, Singh and Yadav, Tables 1 to 5.

use crate::{Studies, short_chain};
use ssr_notebook::prelude::*;

pub fn studies() -> Result<Studies> {
    let priors = Priors::new()
        .set("shape", Prior::gamma(18.0, 6.0))
        .set("rate", Prior::gamma(8.0, 4.0));
    // The paper's "Prior 0" has no posterior. Its rows are here to record that every replicate refuses it.
    let mut study = Study::new()
        .one_sample_truth(&MarshallOlkin.with(&[("shape", 3.0), ("rate", 2.0)])?)
        .method(Method::mle(Interval::Wald))
        .method(Method::lindley(&priors).named("Lindley, prior 1"))
        .method(Method::mcmc(&priors, &short_chain()).named("posterior, prior 1"))
        .method(Method::mcmc(&Priors::reciprocal(), &short_chain()).named("posterior, prior 0"));
    for time in [1.5, 2.5, 3.5] {
        for units in [30, 40, 50] {
            for tenths in [6, 8, 9] {
                study = study.design(&[(units, Scheme::hybrid(units * tenths / 10, time))]);
            }
        }
    }
    Ok(vec![("tables-1-5".into(), study)])
}
