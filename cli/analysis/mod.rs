//! `ssr fit`, `ssr analyse` and `ssr model`. They read the files, ask the library for its answers, and lay those out.
//! They make no statistical choice of their own.

mod analyse;
mod findings;
mod fit;
mod flags;
mod inference;
mod model;
mod output;
mod reading;
mod regression;
mod reliability;

pub use analyse::Analyse;
use findings::Findings;
pub use fit::Fit;
pub use model::{MODEL_HELP, Model};
use ssr_notebook::named_families;

/// The end of a command's help: the families, the form of a file, and these examples.
fn help(examples: &str) -> String {
    let mut text = String::from("Families and their parameters:\n");
    for family in named_families() {
        let parameters: Vec<&str> = family
            .parameters()
            .iter()
            .map(|parameter| parameter.name())
            .collect();
        text += &format!("  {} ({})\n", family.name(), parameters.join(", "));
    }
    text + "Generate others as exponentiated:F, inverted:F, powered:F, marshall-olkin:F or \
            transmuted:F. The forms compose.\n"
        + "\nA data file is CSV, TSV, xlsx or a plain list of numbers. It has a column of values \
           under any name, or\n`lower` and `upper` for intervals, and optionally `failed` (1 or \
           0), `count`, `entry` (truncation)\nand `removed` (progressive removals).\n\n"
        + examples
}

pub fn fit_help() -> String {
    help(
        "Examples:
  ssr fit lives.csv --family weibull
  ssr fit lives.xlsx --sample \"batch 2\" --family weibull --fix shape=2 --bayes --html report.html
  ssr fit motors.csv --family lognormal --covariate arrhenius:temp --at temp=130",
    )
}

pub fn analyse_help() -> String {
    help(
        "A reading flag applies to each file that has its column. To confine one to a file, write \
         it as
--strength-value or --stress-sheet.

Examples:
  ssr analyse strength.csv stress.csv --family gied --share scale --bootstrap 2000 --json
  ssr analyse banks.csv --strength-sample A --stress-sample B --family generalized-lindley --bayes
  ssr analyse strength.csv --family weibull --known-stress normal:mean=20,sd=3 --loads 1000",
    )
}
