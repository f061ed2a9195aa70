//! Prints the table of `docs/coverage.md`: how often each lower 95% bound on R holds.
//!
//! `cargo run --release --example coverage [REPLICATES] [PART OF A DESIGN'S NAME]`

mod designs;

use designs::{DESIGNS, Tally};

/// The default posterior is sampled for this size alone, in at most this many replicates.
const POSTERIOR_UNITS: usize = 10;
const POSTERIORS: u64 = 1000;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args().skip(1);
    let replicates: u64 = arguments.next().map_or(Ok(2000), |text| text.parse())?;
    let wanted = arguments.next().unwrap_or_default();
    let shown = |tally: Tally| match tally.answered {
        0 => String::new(),
        _ => format!("{:.1}", tally.percent()),
    };
    println!(
        "| Design | n = m | R | Calibrated | Profile | Logit | Default posterior | No bound |"
    );
    println!("|---|---|---|---|---|---|---|---|");
    for design in DESIGNS
        .iter()
        .filter(|design| design.name.contains(&wanted))
    {
        for &units in design.sizes {
            for reliability in [0.7, 0.95, 0.999] {
                let posteriors = if units == POSTERIOR_UNITS {
                    POSTERIORS
                } else {
                    0
                };
                let found = design.coverage(units, reliability, replicates, posteriors)?;
                println!(
                    "| {} | {units} | {reliability} | {} | {} | {} | {}{} | {} |",
                    design.name,
                    shown(found.calibrated),
                    shown(found.profile),
                    shown(found.logit),
                    shown(found.posterior),
                    if 2 * found.cautioned > found.posterior.answered {
                        " (warns)"
                    } else {
                        ""
                    },
                    replicates as usize - found.calibrated.answered
                );
            }
        }
    }
    Ok(())
}
