//! Prints the table of `docs/coverage.md`: how often each one-sided 95% bound holds.
//!
//! `cargo run --release --example coverage [REPLICATES] [PART OF A DESIGN'S NAME] [fits | posteriors]`
//!
//! With the one argument `chart`, it draws that page's chart.

mod chart;
mod designs;

use designs::Tally;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args().skip(1).peekable();
    if arguments.next_if_eq("chart").is_some() {
        return Ok(
            chart::draw(&std::fs::read_to_string("docs/coverage.md")?).save("docs/coverage.svg")?
        );
    }
    let replicates: u64 = arguments.next().map_or(Ok(2000), |text| text.parse())?;
    let wanted = arguments.next().unwrap_or_default();
    let part = arguments.next().unwrap_or_default();
    let unless = |other: &str| if part == other { 0 } else { replicates };
    let shown = |tally: Tally| {
        if tally.answered == 0 {
            String::new()
        } else {
            format!("{:.1}", tally.percent())
        }
    };

    println!(
        "| Design | Units | Target | Recommended | Profile | Posterior, lower | Posterior, upper | \
         No bound |"
    );
    println!("|---|---|---|---|---|---|---|---|");
    for experiment in designs::experiments()?
        .iter()
        .filter(|experiment| experiment.design.contains(&wanted))
    {
        let [headline, profile] = experiment.of_fits(unless("posteriors"));
        let [lower, upper] = experiment.of_posteriors(unless("fits"));
        println!(
            "| {} | {} | {} | {} | {} |",
            experiment.design,
            experiment.units,
            experiment.target,
            [headline, profile, lower, upper].map(shown).join(" | "),
            unless("posteriors") as usize - headline.answered
        );
    }
    Ok(())
}
