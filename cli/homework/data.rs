//! The homework's data, simulated and then written as untidily as a laboratory would.
//!
//! The true parameters depend on the seed too, so that one class's answers are not near another's.

use ssr_notebook::Random;

/// Each file's path among the assignments, and its text.
pub fn files(seed: u64) -> Vec<(&'static str, String)> {
    let mut simulator = Simulator(Random::new(seed));
    vec![
        ("hw1/bolts.csv", simulator.bolts()),
        ("hw2/pumps.csv", simulator.pumps()),
        ("hw3/capacitors.csv", simulator.capacitors()),
        ("hw4/gearboxes.csv", simulator.gearboxes()),
        ("project/ropes.csv", simulator.ropes()),
        ("project/storms.txt", simulator.storms()),
    ]
}

struct Simulator(Random);

impl Simulator {
    fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.0.uniform()
    }

    fn weibull(&mut self, shape: f64, scale: f64) -> f64 {
        scale * self.0.exponential().powf(1.0 / shape)
    }

    fn one_of(&mut self, spellings: [&'static str; 2]) -> &'static str {
        spellings[usize::from(self.0.uniform() < 0.3)]
    }

    /// Normal strengths and stresses side by side, with a title, decimal commas and gaps.
    fn bolts(&mut self) -> String {
        let (strength, stress) = (self.between(50.0, 56.0), self.between(38.0, 42.0));
        let mut text = "Anchor bolts (simulated data)\n\nStrength (kN);Load (kN)\n".to_owned();
        let shown = |value: f64| format!("{value:.1}").replace('.', ",");
        for row in 0..32 {
            let (bolt, load) = (
                strength + 5.0 * self.0.normal(),
                stress + 5.0 * self.0.normal(),
            );
            let bolt = if row == 6 || row == 19 {
                "NA".into()
            } else {
                shown(bolt)
            };
            let load = if row >= 26 {
                String::new()
            } else {
                shown(load)
            };
            text += &format!("{bolt};{load}\n");
        }
        text
    }

    /// Weibull lives as two dates, with the day first. A pump that still runs has no second date.
    fn pumps(&mut self) -> String {
        const LAST_DAY: f64 = 3.0 * 365.0 - 1.0;
        let (shape, scale) = (self.between(1.4, 2.2), self.between(700.0, 1000.0));
        let mut text = "Dosing pumps (simulated data)\n\nSerial,Installed,Failed on\n".to_owned();
        for unit in 0..45 {
            let installed = self.between(0.0, 600.0).floor();
            let failed = installed + self.weibull(shape, scale).ceil();
            let end = if failed <= LAST_DAY {
                date(failed)
            } else {
                String::new()
            };
            text += &format!("DP-{},{},{end}\n", 301 + unit, date(installed));
        }
        text
    }

    /// An Arrhenius test with Weibull lives, in kelvin, with mixed spellings and one lost reading.
    fn capacitors(&mut self) -> String {
        const END_OF_TEST: f64 = 3000.0;
        let (shape, slope) = (self.between(1.8, 3.0), self.between(7.0, 10.0));
        let scale_at_378 = self.between(2200.0, 3000.0);
        let mut text = "Capacitor life test (simulated data)\n\nPosition\tOven \
                        (K)\tHours\tResult\n"
            .to_owned();
        for (oven, kelvin) in [("A", 378.0), ("B", 398.0), ("C", 418.0)] {
            for place in 1..=16 {
                let factor: f64 = slope * (1000.0 / kelvin - 1000.0 / 378.0);
                let life = self.weibull(shape, scale_at_378 * factor.exp()).ceil();
                let result = match life < END_OF_TEST {
                    true => self.one_of(["failed", "Failed "]),
                    false => self.one_of(["suspended", "Suspended"]),
                };
                let hours = if (oven, place) == ("B", 5) {
                    "#N/A".into()
                } else {
                    life.min(END_OF_TEST).to_string()
                };
                text += &format!("{oven}{place:02}\t{kelvin}\t{hours}\t{result}\n");
            }
        }
        text
    }

    /// Two competing modes, in which the survivors are called by a word that no reader could know.
    fn gearboxes(&mut self) -> String {
        let (bearing, tooth) = (self.between(50.0, 70.0), self.between(38.0, 48.0));
        let mut text = "Gearbox fleet (simulated data)\n\nTurbine,Months,Finding\n".to_owned();
        for unit in 1..=80 {
            let ends = [
                (self.weibull(1.2, bearing), "bearing"),
                (self.weibull(4.0, tooth), "tooth"),
                (self.between(20.0, 55.0), "on turbine"),
            ];
            let (months, finding) =
                ends.into_iter().fold(
                    ends[0],
                    |first, end| if end.0 < first.0 { end } else { first },
                );
            text += &format!("T{unit:03},{:.1},{finding}\n", months.max(0.1));
        }
        text
    }

    /// Lognormal strengths that decay with age, in batches, from a rig with a limit.
    fn ropes(&mut self) -> String {
        const RIG_LIMIT: f64 = 1100.0;
        let (new, decay) = (self.between(980.0, 1040.0), self.between(0.016, 0.026));
        let mut text = "Mooring ropes, recovered and broken (simulated data)\n\nReel,Age \
                        (years),Break load (kN)\n"
            .to_owned();
        for reel in ["A", "B", "C", "D", "E", "F", "G", "H"] {
            let effect = 0.05 * self.0.normal();
            for age in [0.0, 0.0, 3.0, 3.0, 6.0, 6.0, 10.0, 10.0] {
                let strength = new * (effect - decay * age + 0.04 * self.0.normal()).exp();
                let cell = if strength > RIG_LIMIT {
                    format!(">{RIG_LIMIT}")
                } else {
                    format!("{strength:.0}")
                };
                text += &format!("{reel},{age},{cell}\n");
            }
        }
        text
    }

    /// Lognormal yearly maxima, as aligned text with a year missing.
    fn storms(&mut self) -> String {
        let median = self.between(430.0, 480.0);
        let mut text =
            "Largest mooring load of each year (simulated data)\n\nYear    Load (kN)\n".to_owned();
        for year in 1995..2025 {
            let load = median * (0.14 * self.0.normal()).exp();
            let cell = if year == 2003 {
                "NA".into()
            } else {
                format!("{load:.0}")
            };
            text += &format!("{year}    {cell}\n");
        }
        text
    }
}

/// The date so many days after 1 January 2021, with the day first. The three years have no leap day.
fn date(days: f64) -> String {
    const MONTHS: [usize; 12] = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
    let (years, mut day, mut month) = (days as usize / 365, days as usize % 365, 0);
    while day >= MONTHS[month] {
        day -= MONTHS[month];
        month += 1;
    }
    format!("{:02}/{:02}/{}", day + 1, month + 1, 2021 + years)
}

#[cfg(test)]
mod tests {
    use super::*;
    use ssr_notebook::{Reader, Result};

    /// The options are those of the model solutions.
    #[test]
    fn the_files_of_any_seed_read_whole() -> Result<()> {
        for seed in 0..40 {
            let files = files(seed);
            let units = |file: usize, reader: Reader| -> Result<Vec<usize>> {
                Ok(reader
                    .parse(&files[file].1)?
                    .samples()
                    .iter()
                    .map(|sample| sample.units())
                    .collect())
            };
            assert_eq!(units(0, Reader::new())?, [30, 26]);
            assert_eq!(
                units(
                    1,
                    Reader::new()
                        .started("Installed")
                        .ended("Failed on")
                        .observed_until("2023-12-31")
                )?,
                [45]
            );
            assert_eq!(
                units(2, Reader::new().value("Hours").covariate("Oven (K)"))?
                    .iter()
                    .sum::<usize>(),
                47
            );
            assert_eq!(
                units(3, Reader::new().modes("Finding").survivors("on turbine"))?,
                [80]
            );
            let ropes = Reader::new()
                .value("Break load (kN)")
                .covariate("Age (years)")
                .covariate("Reel");
            assert_eq!(units(4, ropes)?.iter().sum::<usize>(), 64);
            assert_eq!(units(5, Reader::new().value("Load (kN)"))?, [29]);
        }
        assert!(files(1) == files(1) && files(1) != files(2));
        Ok(())
    }
}
