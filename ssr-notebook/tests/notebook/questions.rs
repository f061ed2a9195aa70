//! What is shown and saved for designs, structures, and families and quantities that are formulas.

use super::charts::sound;
use super::matrix::{displayed, saved, shown};
use super::*;

fn bar() -> Result<Design> {
    let strengths = sample![48, 51, 44, 55, 50, 47]?.measuring("strength", "MPa");
    Ok(Design::new("strength * area > load")?
        .measured("strength", Weibull, &strengths)
        .measured(
            "load",
            LogNormal,
            &sample![61, 75, 68, 80, 71]?.measuring("load", "N"),
        )
        .known("area", "Normal(nominal, 0.05)")
        .set("nominal", 2.5))
}

#[track_caller]
fn says(result: &dyn Show, words: &[&str]) {
    let text = result
        .report()
        .to_string()
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ");
    assert!(words.iter().all(|word| text.contains(word)), "{text}");
}

#[test]
fn a_design_shows_its_bound_its_error_and_its_inputs() -> Result<()> {
    let fit = bar()?.fit()?;
    says(
        &fit,
        &[
            "strength * area > load",
            "numerical error",
            "With 95% confidence",
            "nominal is set to 2.5",
        ],
    );
    assert_eq!(
        DesignFit::from_json(&fit.to_json()?)?.importance()?,
        fit.importance()?
    );
    shown(&bar()?);
    displayed(fit.importance()?)?;
    for chart in [
        fit.plot_density(),
        fit.plot_cdf(),
        fit.plot_qq(),
        fit.plot_weibull(),
        fit.plot_hazard(),
    ] {
        sound(chart);
    }
    saved(fit.clone())?;
    displayed(fit)?;
    let posterior = bar()?.posterior(&Priors::new(), &Mcmc::new().draws(200))?;
    saved(posterior.clone())?;
    displayed(posterior)
}

#[test]
fn the_chart_of_rival_families_shows_the_tail_in_which_each_input_fails() -> Result<()> {
    let load_first = Design::new("load < strength")?
        .measured("load", LogNormal, &sample![31, 35, 38, 40, 33]?)
        .measured("strength", Weibull, &sample![48, 51, 44, 55, 50, 47]?);
    let drawn = load_first.fit()?.family_sensitivity()?.plot().to_svg();
    assert!(drawn.find("share above").unwrap() < drawn.find("share below").unwrap());
    Ok(())
}

#[test]
fn a_design_of_known_inputs_shows_no_confidence_level() -> Result<()> {
    let fit = Design::new("life > 0.001")?
        .known("life", "Exponential(1)")
        .fit()?;
    says(&fit, &["quadrature"]);
    assert!(!fit.report().to_string().contains("confidence"));
    refused(
        fit.design().posterior(&Priors::new(), &Mcmc::new()),
        &["measured"],
    );
    saved(fit.clone())?;
    displayed(fit)
}

#[test]
fn a_formula_family_is_saved_with_its_results() -> Result<()> {
    let family = FormulaFamily::cdf("<b>power</b>", "(x / 2)^k")?.between(0.0, 2.0);
    assert!(!family.report().to_html().contains("<b>power"));
    let fit = family.fit(&sample![0.5, 1.2, 1.7]?)?;
    let loaded = Fit::from_json(&fit.to_json()?)?;
    assert!(loaded == fit && loaded.distributions()[0].cdf(3.0) == 1.0);
    let model = BayesModel::with_families(
        "0.5 ~ Power(k) \n k ~ Gamma(1, 1)",
        &[FormulaFamily::cdf("power", "x^k")?.between(0.0, 1.0).into()],
    )?;
    let posterior = model.posterior(&Mcmc::new().draws(50))?;
    let loaded = ModelPosterior::from_json(&posterior.to_json()?)?;
    assert_eq!(loaded.to_json()?, posterior.to_json()?);
    assert_eq!(loaded.log_likelihood()?.len(), 1);
    Ok(())
}

#[test]
fn a_study_of_a_formula_is_saved_with_it() -> Result<()> {
    saved(
        small_study()
            .quantity(Quantity::formula("P(strength < stress / 2)")?.risk())
            .run_quietly()?,
    )
}

#[test]
fn a_structure_shows_its_parts_and_keeps_them_when_saved() -> Result<()> {
    let power = PassFail::new(18, 2).posterior(&Prior::beta(1.0, 1.0))?;
    let parts = System::new()
        .add("power", &power)
        .add_copies("pump", 3, 0.9);
    let system = parts.with_structure("power and at_least(2, pump)", 1)?;
    let loaded = SystemPosterior::from_json(&system.to_json()?)?;
    says(
        &loaded.minimal_cut_sets()?,
        &["power", "pump[1]", "pump[3]"],
    );
    assert_eq!(loaded.importance()?, system.importance()?);
    shown(&system.importance()?);
    sound(system.importance()?.plot());
    displayed(system)
}

#[test]
fn the_other_estimators_have_tables() -> Result<()> {
    let (x, y) = (sample![6, 7, 9, 12]?, sample![3, 4, 6.5, 8]?);
    let fit = StressStrength::new()
        .strength(Weibull, &x)
        .stress(Weibull, &y)
        .fit_by(Distance::AndersonDarling)?;
    says(&fit, &["Anderson-Darling", "not been measured"]);
    shown(&kolmogorov_smirnov(&x, &y)?);
    says(
        &AssuranceTest::new(&Prior::beta(50.0, 2.0))
            .consumer_risk(0.9, 0.005)
            .producer_risk(0.96, 0.2)
            .search()?,
        &["53"],
    );
    saved(fit)
}
