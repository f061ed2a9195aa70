//! Data sets from R packages and ArviZ, whose licences keep them out of this project.
//! `docs/development.md` says how to run these tests.

use super::*;
use std::path::PathBuf;

fn file(name: &str) -> PathBuf {
    PathBuf::from(
        std::env::var_os("SSR_OUTSIDE_DATA").expect("set SSR_OUTSIDE_DATA to the data's folder"),
    )
    .join(name)
}

#[test]
#[ignore = "needs SSR_OUTSIDE_DATA"]
fn a_maximum_far_along_a_ridge_is_found() -> Result<()> {
    let consumption = read_data(file("water_consumption.csv"))?.only_sample()?;
    let fit = OneSample::new(BurrXii.marshall_olkin(), &consumption)
        .fix("scale", 1.0)
        .fit()?;
    near(fit.log_likelihood(), -12.235176, 1e-6);
    near(fit.parameter("tilt")?, 1.1001e12, 1e8);
    Ok(())
}

#[test]
#[ignore = "needs SSR_OUTSIDE_DATA"]
fn fits() -> Result<()> {
    let sample = |name| read_data(file(name))?.only_sample();
    // reliaR's optimiser stops a few units short in the last place that it prints.
    let repairs = Gied.fit(&sample("repair_times.csv")?)?;
    fitted(&repairs, "1.0978 1.2069");
    let published = Gied.with(&[("shape", 1.097807), ("scale", 1.206889)])?;
    assert!(repairs.log_likelihood() >= published.log_likelihood(&sample("repair_times.csv")?));
    agrees(
        MarshallOlkin
            .fit(&sample("carbon_nichols_padgett.csv")?)?
            .log_likelihood(),
        "-142.123235",
    );
    fitted(
        &OneSample::new(Glfr, &sample("software_sys2.csv")?)
            .fix("shape", 1.0)
            .fit()?,
        "1.784137e-3 2.753918e-6 -593.882116",
    );
    let fluid = Weibull.fit(
        &Reader::new()
            .group("kv")
            .read(file("insulating_fluid.csv"))?
            .sample("34")?,
    )?;
    fitted(&fluid, "0.77082 12.22222");
    agrees(fluid.parameter_error("shape")?, "0.13603");
    agrees(fluid.parameter_error("scale")?, "3.84707");
    Ok(())
}

#[test]
#[ignore = "needs SSR_OUTSIDE_DATA"]
fn delong() -> Result<()> {
    let estimate = |column| {
        let data = Reader::new()
            .value(column)
            .read(file("asah_nonparametric.csv"))?;
        mann_whitney(&data.sample("Poor")?, &data.sample("Good")?)
    };
    agrees(estimate("ndka")?.reliability, "0.611958");
    ends(estimate("ndka")?.interval(0.95), "0.501245", "0.722671");
    for (column, area, variance) in [
        ("s100b", "0.731369", "0.00266868"),
        ("wfns", "0.823679", "0.00146991"),
    ] {
        agrees(estimate(column)?.reliability, area);
        agrees(estimate(column)?.variance, variance);
    }
    Ok(())
}

#[test]
#[ignore = "needs SSR_OUTSIDE_DATA"]
fn diagnostics() -> Result<()> {
    let numbers = |name| -> Vec<Vec<f64>> {
        let text = std::fs::read_to_string(file(name)).unwrap();
        text.lines()
            .skip(1)
            .map(|line| {
                line.split(',')
                    .map(|cell| cell.parse().unwrap_or(f64::NAN))
                    .collect()
            })
            .collect()
    };
    let (draws, reference) = (
        numbers("mcmc_blocker_draws.csv"),
        numbers("mcmc_blocker_reference.csv"),
    );
    assert_eq!(reference.len(), 3);
    for (i, expected) in reference.iter().enumerate() {
        let chains = [1.0, 2.0].map(|chain| {
            draws
                .iter()
                .filter(|row| row[0] == chain)
                .map(|row| row[2 + i])
                .collect()
        });
        let found = Diagnostics::of(&chains)?;
        for (figure, column) in [
            (found.r_hat, 1),
            (found.ess_bulk, 3),
            (found.ess_tail, 4),
            (found.mcse, 12),
        ] {
            near(figure.unwrap() / expected[column], 1.0, 1e-6);
        }
    }
    Ok(())
}

#[test]
#[ignore = "needs SSR_OUTSIDE_DATA"]
fn intervals_entries_and_extremes() -> Result<()> {
    for (name, family_name, figures, standard_errors) in [
        (
            "cracks.csv",
            "weibull",
            "1.4847675 2182.004 -309.631181",
            "0.146486 162.3994",
        ),
        (
            "turbine_wheels.csv",
            "lognormal",
            "3.6999077 0.7198857 -190.731549",
            "0.0708335 0.0886788",
        ),
        (
            "salinity.csv",
            "lognormal",
            "3.3853710 0.4961380 -139.054956",
            "0.0648632 0.0545527",
        ),
    ] {
        let fit = family(family_name)?.fit(&read_data(file(name))?.only_sample()?)?;
        fitted(&fit, figures);
        errors(&fit, standard_errors);
    }
    let residents = Reader::new()
        .value("exit")
        .ignore("sex")
        .read(file("channing.csv"))?;
    let fit = Weibull.fit(&residents.only_sample()?)?;
    fitted(&fit, "8.899570 1044.8143 -1079.51151");
    errors(&fit, "0.975795 11.32010");
    let levels = read_data(file("port_pirie.csv"))?.only_sample()?;
    fitted(&Gumbel.fit(&levels)?, "3.8694435 0.1948894 4.2176819");
    fitted(
        &Gev.fit(&levels)?,
        "3.8747499 0.1980440 -0.0501095 4.33905847",
    );
    Ok(())
}

fn grouped(name: &str, column: &str) -> Result<Dataset> {
    Reader::new().group(column).signed().read(file(name))
}

#[test]
#[ignore = "needs SSR_OUTSIDE_DATA"]
fn thresholds() -> Result<()> {
    let fit = Weibull
        .shifted()
        .fit(&read_data(file("alloy_t7987.csv"))?.only_sample()?)?;
    fitted(&fit, "1.320151 93.2642 92.99275 -363.942863");
    errors(&fit, "0.15648 9.408 1.952");
    assert!(
        fit.warnings()[0]
            .message
            .contains("Wald intervals do not hold")
    );
    let fit = Weibull
        .shifted()
        .fit(&grouped("glass_fibres.csv", "length_mm")?.sample("15")?)?;
    fitted(&fit, "11.856 3.2350 -1.5934 -14.2852886");
    let model = OneSample::new(
        Weibull.shifted(),
        &grouped("aircondit.csv", "aircraft")?.sample("9")?,
    );
    assert!(model.fit().unwrap_err().message().contains("spacings"));
    fitted(
        &model.by_spacings().fit()?,
        "0.575579 92.8472 2.05526 -38.0904686",
    );
    Ok(())
}

#[test]
#[ignore = "needs SSR_OUTSIDE_DATA"]
fn calibrated_bounds() -> Result<()> {
    let plants = read_data(file("plant_growth.csv"))?;
    let of = |name: &str| {
        let both = family(name)?;
        Ok::<_, Error>(
            StressStrength::new()
                .strength(&both, &plants.sample("trt2")?)
                .stress(&both, &plants.sample("ctrl")?),
        )
    };
    for (model, lower, upper, bound) in [
        (of("normal")?, "0.503815", "0.907310", "0.545802"),
        (
            of("weibull")?.share("shape"),
            "0.446738",
            "0.834829",
            "0.484264",
        ),
        (of("weibull")?, "0.473471", "0.890451", "0.514723"),
    ] {
        ends(
            model.fit()?.interval(Interval::Calibrated, 0.95),
            lower,
            upper,
        );
        agrees(model.fit()?.lower_bound(Interval::Calibrated, 0.95)?, bound);
    }
    agrees(
        of("normal")?
            .share("sd")
            .fit()?
            .lower_bound(Interval::Calibrated, 0.95)?,
        "0.54558529",
    );
    let signed = grouped("krishnamoorthy_mathew.csv", "sample")?;
    let model = StressStrength::new()
        .strength(Normal, &signed.sample("x1")?)
        .stress(Normal, &signed.sample("x2")?);
    agrees(
        model
            .share("sd")
            .fit()?
            .lower_bound(Interval::Calibrated, 0.95)?,
        "0.999648843",
    );

    let composite = read_data(file("cmstatr_stat17.csv"))?.only_sample()?;
    for (name, b, a) in [
        ("normal", "129.28978", "120.35491"),
        ("lognormal", "129.66704", "121.72647"),
        ("weibull", "125.73377", "109.65104"),
    ] {
        let basis = family(name)?.fit(&composite)?.basis()?;
        agrees(basis.b, b);
        agrees(basis.a, a);
    }
    Ok(())
}

#[test]
#[ignore = "needs SSR_OUTSIDE_DATA"]
fn the_weakest_link_in_glass() -> Result<()> {
    let fibres = grouped("glass_fibres.csv", "length_mm")?.specimens()?;
    let fit = Regression::new(Weibull, &fibres).log("length_mm").fit()?;
    regressed(
        &fit,
        "log:length_mm",
        "0.804699 -0.118368 0.181813 -18.834201",
        "0.059125 0.015317",
    );
    let test = fit.test_weakest_link("length_mm")?;
    agrees(test.restricted.log_likelihood(), "-25.2499625");
    agrees(test.p_value, "0.00034");
    Ok(())
}

#[test]
#[ignore = "needs SSR_OUTSIDE_DATA"]
fn random_litters() -> Result<()> {
    let rats = Reader::new()
        .covariate("x")
        .covariate("batch")
        .read(file("rats_litters.csv"))?
        .specimens()?;
    let fit = Regression::new(Weibull, &rats)
        .linear("x")
        .batches("batch")
        .fit()?;
    agrees(fit.log_likelihood(), "-241.5396");
    agrees(fit.intercept()?.0, "5.00380");
    for (name, estimate, error) in [
        ("shape", "3.93476", "0.57424"),
        ("x", "-0.231842", "0.08708"),
        ("spread", "0.17227", "0.08895"),
    ] {
        agrees(fit.parameter(name)?, estimate);
        agrees(fit.parameter_error(name)?, error);
    }
    let b1 = Quantity::life(0.01).at(&[("x", 1)]);
    agrees(fit.estimate(&b1)?, "34.6470");
    agrees(fit.standard_error_of(&b1)?, "5.3878");
    Ok(())
}

#[test]
#[ignore = "needs SSR_OUTSIDE_DATA"]
fn a_quadratic_scale_and_a_varying_shape() -> Result<()> {
    let alloy = Reader::new()
        .covariate("stress")
        .read(file("superalloy.csv"))?
        .specimens()?;
    let quadratic = Regression::new(Weibull, &alloy)
        .log("stress")
        .quadratic("stress");
    agrees(quadratic.fit()?.log_likelihood(), "-93.38188");
    let fit = quadratic.for_parameter("shape").log("stress").fit()?;
    agrees(fit.log_likelihood(), "-92.58090");
    for (found, figure) in fit
        .coefficients()?
        .iter()
        .zip(["243.168", "-96.524", "9.6653", "-4.4666", "1.1757"])
    {
        agrees(found.estimate, figure);
    }
    let b10 = Quantity::b10().at(&[("stress", 100)]);
    agrees(fit.standard_error_of(&b10)?, "3.2872");
    ends(
        fit.interval_of(&b10, Interval::Profile, 0.95),
        "9.5587",
        "22.450",
    );
    Ok(())
}

#[test]
#[ignore = "needs SSR_OUTSIDE_DATA"]
fn the_basis_values_of_cmh_17() -> Result<()> {
    let data = Reader::new()
        .group("condition")
        .read(file("cmh17_example.csv"))?;
    let free = data.sample("ETW")?.basis()?;
    agrees(free.b, "37.88509");
    agrees(free.a, "12.99646");
    for (condition, differ, a, b) in [
        ("ETW", false, "36.5068", "61.6746"),
        ("ETW2", true, "34.5776", "63.2028"),
    ] {
        let batches = data.batches(condition)?;
        assert_eq!(test_batches(&batches)?.differ, differ);
        agrees(basis_by_batches(&batches)?.a, a);
        agrees(basis_by_batches(&batches)?.b, b);
    }
    Ok(())
}

#[test]
#[ignore = "needs SSR_OUTSIDE_DATA"]
fn pairs() -> Result<()> {
    use super::recent::{model, summarised};
    let dams = Reader::new()
        .ignore("year")
        .ignore("month")
        .read(file("dams_paired.csv"))?;
    let eyes = read_data(file("retinopathy_paired.csv"))?;
    for (data, copula, theta, figures) in [
        (
            &dams,
            Copula::Gaussian,
            "0.43860",
            "78.5886 0.528718 0.04067 0.44899 0.60735",
        ),
        (
            &dams,
            Copula::Clayton,
            "0.26500",
            "71.90735 0.533398 0.04116 0.45271 0.61298",
        ),
        (
            &dams,
            Copula::Gumbel,
            "1.56685",
            "80.68318 0.515413 0.04284 0.43190 0.59851",
        ),
        (
            &dams,
            Copula::Frank,
            "4.3452",
            "82.31371 0.494151 0.04260 0.41156 0.57726",
        ),
        (&dams, Copula::Fgm, "1.00000", "76.53973 0.517889 0.04088"),
        (
            &eyes,
            Copula::Gaussian,
            "0.36491",
            "-829.6119 0.732761 0.04156 0.64381 0.80612",
        ),
        (
            &eyes,
            Copula::Clayton,
            "0.44034",
            "-830.0651 0.722928 0.04042 0.63774 0.79547",
        ),
        (
            &eyes,
            Copula::Gumbel,
            "1.39115",
            "-829.2658 0.753824 0.04049 0.66173 0.82352",
        ),
        (
            &eyes,
            Copula::Frank,
            "2.2492",
            "-829.0383 0.737620 0.04154 0.64881 0.81098",
        ),
        (&eyes, Copula::Fgm, "1.00000", "-829.4825 0.725927 0.03945"),
        (
            &eyes,
            Copula::SurvivalClayton,
            "0.89380",
            "-829.5804 0.761352 0.04111 0.66598 0.83087",
        ),
    ] {
        let fit = model(Weibull, data)?.paired(copula).fit()?;
        agrees(fit.parameter("theta")?, theta);
        summarised(&fit, figures);
    }
    ends(
        model(Normal, &dams)?
            .paired(Copula::Gaussian)
            .fit()?
            .interval(Interval::Exact, 0.95),
        "0.446847",
        "0.606040",
    );
    Ok(())
}

#[test]
#[ignore = "needs SSR_OUTSIDE_DATA"]
fn several_flaws() -> Result<()> {
    use super::recent::against_lognormal;
    let devices = read_data(file("device_g.csv"))?;
    let named = CompetingModes::new(Weibull, &devices.modes("time")?).fit()?;
    against_lognormal(
        &named,
        4.0,
        0.5,
        "-148.5264 15.7094 0.774141 0.63659 0.87589",
    );
    let masked = Weibull
        .competing_with(Weibull)
        .fit(&devices.only_sample()?)?;
    fitted(&masked, "0.74261 346.72 6.7953 338.686");
    against_lognormal(
        &masked,
        4.0,
        0.5,
        "-140.9495 16.7458 0.765832 0.62726 0.87113",
    );
    let bars = Reader::new()
        .ignore("mode")
        .read(file("armature_bars.csv"))?
        .only_sample()?;
    let mixture = Weibull.mixed_with(Weibull).fit(&bars)?;
    fitted(&mixture, "0.82342 69.660 4.8052 330.340 0.25739");
    errors(&mixture, "0.19675 45.13 0.9678 15.039 0.09509");
    against_lognormal(
        &mixture,
        4.0,
        0.5,
        "-274.771 29.423 0.853060 0.75864 0.92127",
    );
    Ok(())
}
