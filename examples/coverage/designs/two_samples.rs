//! Experiments on a strength and a stress.

use ssr_notebook::prelude::*;

use super::Experiment;

/// How the two samples are tested.
#[derive(Clone, Copy)]
enum Test {
    Complete,
    /// Stopped at the 80% failure or at the true 80% quantile, whichever is first.
    Hybrid,
    /// 80% of the units fail, and the rest are removed evenly.
    Progressive,
    /// Inspected at the true 10%, 30%, 50%, 70% and 90% quantiles.
    Inspected,
}

#[derive(Clone, Copy)]
struct Design {
    name: &'static str,
    strength: &'static str,
    /// The strength's parameters. The last is changed to give each R.
    of_strength: &'static [(&'static str, f64)],
    stress: &'static str,
    of_stress: &'static [(&'static str, f64)],
    shared: &'static [&'static str],
    test: Test,
    /// The numbers of units in each sample.
    sizes: &'static [usize],
}

const WEIBULL: Design = Design {
    name: "Weibull",
    strength: "weibull",
    of_strength: &[("shape", 4.0), ("scale", 1.0)],
    stress: "weibull",
    of_stress: &[("shape", 3.0), ("scale", 1.0)],
    shared: &[],
    test: Test::Complete,
    sizes: &[5, 10, 20],
};

const DESIGNS: [Design; 9] = [
    WEIBULL,
    Design {
        name: "normal",
        strength: "normal",
        of_strength: &[("sd", 1.5), ("mean", 10.0)],
        stress: "normal",
        of_stress: &[("mean", 10.0), ("sd", 1.0)],
        ..WEIBULL
    },
    Design {
        name: "lognormal against Weibull",
        strength: "lognormal",
        of_strength: &[("sigma", 0.3), ("mu", 1.0)],
        ..WEIBULL
    },
    Design {
        name: "hybrid GIED, shared scale",
        strength: "gied",
        of_strength: &[("scale", 1.0), ("shape", 1.0)],
        stress: "gied",
        of_stress: &[("scale", 1.0), ("shape", 50.0)],
        shared: &["scale"],
        test: Test::Hybrid,
        ..WEIBULL
    },
    Design {
        name: "generalized Lindley",
        strength: "generalized-lindley",
        of_strength: &[("shape", 3.0), ("rate", 1.0)],
        stress: "generalized-lindley",
        of_stress: &[("shape", 2.0), ("rate", 1.0)],
        ..WEIBULL
    },
    Design {
        name: "GLFR, shared a and b",
        strength: "glfr",
        of_strength: &[("a", 1.0), ("b", 2.0), ("shape", 1.0)],
        stress: "glfr",
        of_stress: &[("a", 1.0), ("b", 2.0), ("shape", 1.0)],
        shared: &["a", "b"],
        ..WEIBULL
    },
    Design {
        name: "progressive Marshall-Olkin",
        strength: "marshall-olkin",
        of_strength: &[("rate", 1.0), ("shape", 1.0)],
        stress: "marshall-olkin",
        of_stress: &[("rate", 1.0), ("shape", 2.0)],
        shared: &["rate"],
        test: Test::Progressive,
        ..WEIBULL
    },
    Design {
        name: "inspected Weibull",
        test: Test::Inspected,
        ..WEIBULL
    },
    Design {
        name: "Gompertz",
        strength: "gompertz",
        of_strength: &[("growth", 1.0), ("rate", 0.5)],
        stress: "gompertz",
        of_stress: &[("growth", 1.0), ("rate", 0.5)],
        // Here the stress's growth is two or three standard errors from zero, where r* takes over.
        sizes: &[30],
        ..WEIBULL
    },
];

impl Design {
    /// The strength and the stress that have this R, by bisection on the log of one parameter.
    fn truth(&self, reliability: f64) -> Result<[Distribution; 2]> {
        let stress = family(self.stress)?.with(self.of_stress)?;
        let strength = |log: f64| {
            let mut values = self.of_strength.to_vec();
            values[self.of_strength.len() - 1].1 *= log.exp();
            family(self.strength)?.with(&values)
        };
        let at =
            |log: f64| Ok::<_, Error>(Interference::new(&strength(log)?, &stress)?.reliability());
        let direction = (at(0.1)? - at(0.0)?).signum();
        let mut log = 0.0;
        for halvings in 0..50 {
            log += (reliability - at(log)?).signum() * direction * 0.5_f64.powi(halvings / 2) * 3.0;
        }
        Ok([strength(log)?, stress])
    }

    fn scheme(&self, truth: &Distribution, units: usize) -> Result<Scheme> {
        let failures = 4 * units / 5;
        Ok(match self.test {
            Test::Complete => Scheme::complete(),
            Test::Hybrid => Scheme::hybrid(failures, truth.quantile(0.8)?),
            Test::Progressive => Scheme::progressive_even(failures),
            Test::Inspected => {
                let times = [0.1, 0.3, 0.5, 0.7, 0.9]
                    .into_iter()
                    .map(|p| truth.quantile(p));
                Scheme::inspections(&times.collect::<Result<Vec<f64>>>()?)
            }
        })
    }

    fn experiment(self, units: usize, reliability: f64) -> Result<Experiment> {
        let [strength, stress] = self.truth(reliability)?;
        let simulate = move |replicate: u64| {
            let seed =
                2 * (replicate + 10_000 * (1000 * units as u64 + (1e3 * reliability) as u64));
            let x = strength.simulate(units, &self.scheme(&strength, units)?, seed)?;
            let y = stress.simulate(units, &self.scheme(&stress, units)?, seed + 1)?;
            let separate = StressStrength::new()
                .strength(strength.family(), &x)
                .stress(stress.family(), &y);
            self.shared
                .iter()
                .fold(separate, |model, name| model.share(name))
                .model()
        };
        Ok(Experiment {
            design: self.name,
            units,
            target: format!("R = {reliability}"),
            quantity: Quantity::reliability(),
            truth: reliability,
            is_averaged: false,
            simulate: Box::new(simulate),
        })
    }
}

pub fn experiments() -> Result<Vec<Experiment>> {
    let mut all = Vec::new();
    for design in DESIGNS {
        for &units in design.sizes {
            for reliability in [0.7, 0.95, 0.999] {
                all.push(design.experiment(units, reliability)?);
            }
        }
    }
    Ok(all)
}
