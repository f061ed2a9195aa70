//! Garg and Kumar, Tables 2 to 5.

use crate::Studies;
use ssr_notebook::prelude::*;

/// The schemes S1 to S8, as (n, r, T).
const SCHEMES: [(usize, usize, f64); 8] = [
    (30, 20, 1.5),
    (30, 25, 1.5),
    (30, 20, 2.5),
    (30, 25, 2.5),
    (50, 30, 2.0),
    (50, 40, 2.0),
    (50, 30, 3.0),
    (50, 40, 3.0),
];

fn study(strength: (f64, Prior), stress: (f64, Prior)) -> Result<Study> {
    let gied = |shape| Gied.with(&[("shape", shape), ("scale", 1.0)]);
    let mut study = Study::new()
        .truth(&gied(strength.0)?, &gied(stress.0)?)
        .share("scale");
    for x in SCHEMES {
        for y in SCHEMES.into_iter().filter(|y| y.0 == x.0 && *y != x) {
            study = study.design(&[x, y].map(|(n, r, time)| (n, Scheme::hybrid(r, time))));
        }
    }
    study = study
        .method(Method::mle(Interval::Logit))
        .method(Method::bootstrap(BootstrapInterval::Percentile, 1000))
        .method(Method::bootstrap(BootstrapInterval::Studentized, 1000));
    let informative = Priors::gamma(2.0, 2.0)
        .set("strength.shape", strength.1)
        .set("stress.shape", stress.1);
    for (name, priors) in [
        ("prior 0", Priors::gamma(1e-4, 1e-4)),
        ("prior 1", informative),
    ] {
        study = study
            .method(Method::lindley(&priors).named(&format!("Lindley, {name}")))
            .method(Method::mcmc(&priors, &Mcmc::new()).named(&format!("posterior, {name}")));
    }
    Ok(study)
}

pub fn studies() -> Result<Studies> {
    Ok(vec![
        (
            "tables-2-3".into(),
            study((1.5, Prior::gamma(3.0, 2.0)), (2.0, Prior::gamma(4.0, 2.0)))?,
        ),
        (
            "tables-4-5".into(),
            study(
                (0.75, Prior::gamma(3.0, 4.0)),
                (3.0, Prior::gamma(6.0, 2.0)),
            )?,
        ),
    ])
}
