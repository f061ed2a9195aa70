//! Singh, Singh and Sharma, Tables 1 to 5. Table 6 repeats figures from Tables 4 and 5.

use crate::Studies;
use ssr_notebook::prelude::*;

const SIZES: [(usize, usize); 6] = [(15, 20), (20, 15), (20, 20), (30, 20), (20, 30), (50, 50)];

/// The paper's three estimators, for R and for each of these unknown parameters.
fn study(unknown: &[&str], informative: &Priors) -> Study {
    let mut study = Study::new()
        .method(Method::mle(Interval::Auto).named("MLE"))
        .method(Method::mcmc(&Priors::reciprocal(), &Mcmc::new()).named("Bayes-1"))
        .method(Method::mcmc(informative, &Mcmc::new()).named("Bayes-2"))
        .quantity(Quantity::reliability());
    for name in ["shape", "rate"] {
        let [strength, stress] =
            ["strength", "stress"].map(|role| Quantity::parameter(&format!("{role}.{name}")));
        study = if unknown.contains(&name) {
            study.quantity(strength).quantity(stress)
        } else {
            study.known(name)
        };
    }
    study
}

pub fn studies() -> Result<Studies> {
    let (two, mut studies) = (
        GeneralizedLindley.with(&[("shape", 2.0), ("rate", 2.0)])?,
        Studies::new(),
    );
    for (table, unknown) in [
        ("table-1", &["shape"][..]),
        ("table-2", &["rate"]),
        ("table-3", &["shape", "rate"]),
    ] {
        studies.push((
            table.into(),
            study(unknown, &Priors::gamma(4.0, 2.0))
                .truth(&two, &two)
                .size_pairs(&SIZES),
        ));
    }
    // Each true value has its own prior, so each pair is a study of its own.
    let values = [
        (1.0, Prior::gamma(1.0, 1.0)),
        (2.0, Prior::gamma(4.0, 2.0)),
        (3.0, Prior::gamma(6.0, 2.0)),
    ];
    for (table, name, known) in [(4, "shape", "rate"), (5, "rate", "shape")] {
        for (x, y) in values.into_iter().flat_map(|x| values.map(|y| (x, y))) {
            let truth = |value| GeneralizedLindley.with(&[(name, value), (known, 1.0)]);
            let priors = Priors::all(x.1).set(&format!("stress.{name}"), y.1);
            let study = study(&[name], &priors)
                .truth(&truth(x.0)?, &truth(y.0)?)
                .sizes(&[25]);
            studies.push((format!("table-{table}-{name}s-{}-{}", x.0, y.0), study));
        }
    }
    Ok(studies)
}
