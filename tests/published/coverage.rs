//! A quick, seeded part of the table in `docs/coverage.md`.

#[path = "../../examples/coverage/designs.rs"]
mod designs;

use designs::DESIGNS;
use ssr_notebook::prelude::*;

/// The bound must hold neither too seldom nor too often: within three standard errors of 95%.
#[test]
fn the_calibrated_bound_keeps_its_promise_where_the_profile_does_not() -> Result<()> {
    for (name, replicates) in [("Weibull", 3000), ("hybrid GIED, shared scale", 1200)] {
        let design = DESIGNS.iter().find(|design| design.name == name).unwrap();
        let found = design.coverage(design.sizes[0], 0.999, replicates, 0)?;
        let margin = 300.0 * (0.95 * 0.05 / replicates as f64).sqrt();
        super::near(found.calibrated.percent(), 95.0, margin);
        assert!(found.profile.percent() < 95.0 - 2.0 * margin, "{name}");
    }
    Ok(())
}

#[test]
fn the_default_posterior_holds_or_says_that_the_prior_matters() -> Result<()> {
    for design in &DESIGNS[..4] {
        let found = design.coverage(10, 0.95, 300, 300)?;
        assert!(
            found.posterior.percent() > 90.0 || found.cautioned == 300,
            "{}",
            design.name
        );
    }
    Ok(())
}
