//! Each piece of advice is given where it applies, and works when it is followed.

use ssr_core::*;

#[track_caller]
fn refusal_advises<T>(result: Result<T>, advice: &Advice) {
    let error = result.err().expect("it should be refused");
    assert!(
        error.advice().contains(advice) && error.message().contains(&advice.call()),
        "{error}"
    );
}

#[track_caller]
fn warning_advises(warnings: &[Warning], advice: &Advice) {
    let has_it = |warning: &Warning| {
        warning.advice().contains(advice) && warning.message.contains(&advice.call())
    };
    assert!(warnings.iter().any(has_it), "{warnings:?}");
}

#[test]
fn where_there_is_no_maximum() -> Result<()> {
    let tied = OneSample::new(Weibull, &sample![10, 10, 10]?);
    refusal_advises(tied.fit(), &Advice::Fix("shape".into()));
    tied.fix("shape", 2.0).fit()?;
    refusal_advises(tied.fit(), &Advice::UsePosterior);
    tied.posterior(&Priors::new(), &Mcmc::new())?;

    let steep = OneSample::new(
        Weibull.shifted(),
        &sample![10.01, 10.05, 10.3, 11, 13, 19, 40]?,
    );
    refusal_advises(steep.fit(), &Advice::UseSpacings);
    steep.by_spacings().fit()?;

    let unfailed =
        OneSample::new(Weibull, &Sample::right_censored(&[], &[10.0, 20.0])?).fix("shape", 2.0);
    refusal_advises(unfailed.fit(), &Advice::BoundWithoutFailures);
    unfailed.answer(&Quantity::b10(), 0.95)?.limit()?;
    refusal_advises(
        unfailed.posterior(&Priors::all(Prior::reciprocal()), &Mcmc::new()),
        &Advice::UseDefaultPriors,
    );
    let by_default = unfailed.posterior(&Priors::new(), &Mcmc::new())?;
    warning_advises(&by_default.warnings(), &Advice::StatePriors);
    let stated = unfailed.posterior(
        &Priors::new().set("scale", Prior::lognormal(4.0, 0.5)),
        &Mcmc::new(),
    )?;
    assert!(
        stated
            .warnings()
            .iter()
            .all(|warning| !warning.advice().contains(&Advice::StatePriors))
    );
    Ok(())
}

#[test]
fn where_a_bound_is_doubtful() -> Result<()> {
    let apart = StressStrength::new()
        .strength(Normal, &sample![12, 15, 16, 19]?)
        .stress(Normal, &sample![2, 4, 5]?)
        .fit()?;
    warning_advises(apart.warnings(), &Advice::CompareFamilies);
    assert!(
        apart
            .family_sensitivity_of(&Quantity::reliability(), 0.95)?
            .families
            .len()
            > 1
    );
    warning_advises(
        &apart.interval(Interval::Wald, 0.95)?.warnings,
        &Advice::Calibrate,
    );
    assert!(
        apart
            .interval(Interval::Calibrated, 0.95)?
            .warnings
            .iter()
            .all(|warning| !warning.advice().contains(&Advice::Calibrate))
    );
    Ok(())
}

#[test]
fn where_the_data_need_another_model() -> Result<()> {
    let strength = sample![300, 320, 350]?.measuring("strength", "MPa");
    let stress = sample![30, 40, 45]?.measuring("stress", "ksi");
    let model = StressStrength::new().strength(Normal, &strength);
    refusal_advises(
        model.stress(Normal, &stress).fit(),
        &Advice::ConvertTo("MPa".into()),
    );
    model.stress(Normal, &stress.in_unit("MPa")?).fit()?;

    let batches = [
        sample![100, 101, 102]?,
        sample![110, 111, 112]?,
        sample![105, 106, 107]?,
    ];
    let pooled = Normal.fit(&sample![100, 101, 102, 110, 111, 112, 105, 106, 107]?)?;
    let answer = pooled.allowing_for_batches(&pooled.answer(&Quantity::b10(), 0.95)?, &batches)?;
    warning_advises(&answer.warnings(), &Advice::ModelBatches);
    assert!(
        PooledLives::new(LogNormal, &batches)
            .answer(&Quantity::b10(), 0.95)?
            .limit()?
            < 100.0
    );
    Ok(())
}
