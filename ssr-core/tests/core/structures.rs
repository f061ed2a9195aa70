//! Systems of any structure, and the pass/fail tests that are planned by posterior risks.

use crate::support::*;
use proptest::prelude::*;
use ssr_core::*;

fn tested(passes: usize, failures: usize) -> Result<Update> {
    PassFail::new(passes, failures).posterior(&Prior::beta(1.0, 1.0))
}

#[test]
fn a_part_that_appears_twice_is_one_part() -> Result<()> {
    let parts = System::new()
        .add("power", &tested(18, 2)?)
        .add("b", &tested(17, 3)?)
        .add("c", &tested(16, 4)?);
    let draws = parts
        .with_structure("(power and b) or (power and c)", 1)?
        .reliability();
    near(
        draws.mean(),
        19.0 / 22.0 * (1.0 - 4.0 / 22.0 * 5.0 / 22.0),
        0.002,
    );
    near(draws.sd(), 0.0720, 0.002);
    near(draws.lower_bound(0.95)?, 0.696, 0.006);
    Ok(())
}

#[test]
fn a_name_that_is_added_twice_is_refused_even_in_subsystems() -> Result<()> {
    let power = System::new().add("power", 0.9);
    refused(
        power.add("power", 0.9).series(1),
        ErrorKind::InvalidInput,
        "with_structure",
    );
    let lines = System::new()
        .add("first", &power.add("b", 0.8).series(1)?)
        .add("second", &power.add("c", 0.8).series(2)?);
    refused(lines.parallel(3), ErrorKind::InvalidInput, "\"power\"");
    refused(
        power.add("b", 0.8).with_structure("power or bb", 1),
        ErrorKind::InvalidInput,
        "bb",
    );
    refused(
        power.add("spare", 0.8).with_structure("power", 1),
        ErrorKind::InvalidInput,
        "spare",
    );
    Ok(())
}

#[test]
fn parts_from_one_posterior_keep_their_dependence() -> Result<()> {
    let posterior = OneSample::new(Exponential, &sample![2, 4, 6]?)
        .posterior(&Priors::gamma(1.0, 8.0), &Mcmc::new())?;
    let lasting = |time: f64| posterior.draws_of(&Quantity::survival(time));
    let system = System::new()
        .add("a", &lasting(1.0)?)
        .add("b", &lasting(2.0)?)
        .add("c", &lasting(3.0)?)
        .series(1)?;
    // The system's reliability is exp(-6λ), where λ is Gamma(4, 20).
    let moment = |order: f64| (20.0 / (20.0 + 6.0 * order)).powi(4);
    near(system.reliability().mean(), moment(1.0), 0.008);
    near(
        system.reliability().sd(),
        (moment(2.0) - moment(1.0).powi(2)).sqrt(),
        0.008,
    );
    assert_eq!(system.dependent_components(), [["a", "b", "c"]]);
    Ok(())
}

#[test]
fn works_gives_the_probability_of_a_structure_in_a_written_model() -> Result<()> {
    let model = BayesModel::new(
        "p ~ Beta(9, 1) \n b = 0.5 \n c = 0.5 \n system = works((p and b) or (p and c))",
    )?;
    let prior = model.prior(&Mcmc::new().draws(200))?;
    near(
        prior.parameter("system")?.mean(),
        0.75 * prior.parameter("p")?.mean(),
        1e-12,
    );
    Ok(())
}

#[test]
fn an_assurance_test_has_the_risks_of_bayes_theorem() -> Result<()> {
    let test = AssuranceTest::new(&Prior::beta(50.0, 2.0))
        .consumer_risk(0.9, 0.005)
        .producer_risk(0.96, 0.2);
    let plan = test.search()?;
    assert_eq!((plan.units, plan.allowed_failures), (53, 3));
    let prior = |r: f64| 50.0 * 51.0 * r.powi(49) * (1.0 - r);
    let passes = |r: f64| {
        (0..)
            .zip([1.0, 53.0, 1378.0, 23426.0])
            .map(|(y, ways)| ways * r.powi(53 - y) * (1.0 - r).powi(y))
            .sum::<f64>()
    };
    let passing = integral(|r| prior(r) * passes(r), 0.0, 1.0)?;
    near(plan.chance_of_passing, passing, 1e-7);
    near(
        plan.consumer_risk,
        integral(|r| prior(r) * passes(r), 0.0, 0.9)? / passing,
        1e-7,
    );
    near(
        plan.producer_risk.unwrap(),
        integral(|r| prior(r) * (1.0 - passes(r)), 0.96, 1.0)? / (1.0 - passing),
        1e-6,
    );
    Ok(())
}

proptest! {
    #![proptest_config(seeded(10))]

    #[test]
    fn a_bridge_agrees_with_counting_its_states(chances in prop::array::uniform5(0.05..0.99_f64)) {
        let names = ["a", "b", "c", "d", "e"];
        let works = |[a, b, c, d, e]: [bool; 5]| (a && (d || (c && e))) || (b && (e || (c && d)));
        let reliability = |chances: [f64; 5]| -> f64 {
            let states = (0..32).map(|bits| std::array::from_fn(|part| bits >> part & 1 == 1));
            let chance = |state: [bool; 5]| (0..5).map(|i| if state[i] { chances[i] } else { 1.0 - chances[i] }).product::<f64>();
            states.filter(|&state| works(state)).map(chance).sum()
        };
        let parts = names.iter().zip(chances).fold(System::new(), |parts, (name, chance)| parts.add(name, chance));
        let bridge = parts.with_structure("(a and d) or (b and e) or (a and c and e) or (b and c and d)", 1)?;
        near(bridge.reliability().mean(), reliability(chances), 1e-10);
        for part in bridge.importance()? {
            let with = |chance: f64| reliability(std::array::from_fn(|i| if names[i] == part.name { chance } else { chances[i] }));
            near(part.birnbaum, with(1.0) - with(0.0), 1e-10);
            near(part.criticality, 1.0 - (1.0 - with(1.0)) / (1.0 - reliability(chances)), 1e-9);
        }
        let mut sets: Vec<String> = bridge.minimal_cut_sets()?.iter().map(|set| set.parts.concat()).collect();
        sets.sort();
        assert_eq!(sets, ["ab", "ace", "bcd", "de"]);
    }
}
