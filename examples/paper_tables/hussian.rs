//! Hussian, Tables 1 to 3.

use crate::Studies;
use ssr_notebook::prelude::*;

pub fn studies() -> Result<Studies> {
    let gied = |shape| Gied.with(&[("shape", shape), ("scale", 1.0)]);
    let mut study = Study::new()
        .size_pairs(&[(10, 10), (10, 15), (15, 15), (25, 25), (25, 50), (50, 50)])
        .known("scale")
        .method(Method::mle(Interval::Exact))
        .method(Method::mle(Interval::Wald))
        .method(Method::exact_bayes(&Priors::gamma(1e-4, 1e-4)).named("Bayes, non-informative"))
        .method(Method::exact_bayes(&Priors::gamma(3.0, 2.0)).named("Bayes, informative"));
    for beta in [0.25, 0.5, 1.0, 2.0, 3.0] {
        study = study.truth(&gied(1.0)?, &gied(beta)?);
    }
    Ok(vec![("tables-1-3".into(), study)])
}
