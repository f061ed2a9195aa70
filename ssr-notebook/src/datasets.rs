//! The data sets of the five papers. `datasets/README.md` gives their sources in full.

use crate::{Dataset, Reader};

fn bundled(csv: &str, title: &str, measure: &str, unit: &str, source: &str) -> Dataset {
    Reader::new()
        .parse(csv)
        .expect("the bundled files are tested")
        .described(title, measure, unit, source)
}

/// Minutes that customers waited at two banks: samples `"A"` (100 values) and `"B"` (60).
pub fn bank_waiting_times() -> Dataset {
    let source = "Source: Ghitany et al. (2008) and Al-Mutairi et al. (2013).";
    bundled(
        ssr_datasets::BANK_WAITING_TIMES,
        "Waiting times at two banks",
        "waiting time",
        "minutes",
        source,
    )
}

/// Strengths of single carbon fibres in GPa: samples `"10 mm"` (63 values) and `"20 mm"` (69).
pub fn carbon_fibres() -> Dataset {
    let source = "Source: Bader and Priest (1982).";
    bundled(
        ssr_datasets::CARBON_FIBRES,
        "Carbon fibres at two gauge lengths",
        "strength",
        "GPa",
        source,
    )
}

/// Breaking strengths of jute fibres: samples `"10 mm"` and `"20 mm"` (30 values each).
pub fn jute_fibres() -> Dataset {
    let source =
        "Source: Xia et al. (2009). The paper from which the values are taken gives no unit.";
    bundled(
        ssr_datasets::JUTE_FIBRES,
        "Jute fibres at two gauge lengths",
        "breaking strength",
        "",
        source,
    )
}

/// The first 16 cumulative test times of a software release, in thousands of hours: one sample.
pub fn software_failures() -> Dataset {
    let source = "Source: Wood (1996), from a second-hand listing. These are cumulative times, not independent lifetimes.";
    bundled(
        ssr_datasets::SOFTWARE_FAILURES,
        "Software test times",
        "test time",
        "1,000 hours",
        source,
    )
}

/// The simulated samples `"x"` and `"y"` of the GLFR paper.
pub fn glfr_simulated() -> Dataset {
    let source = "Source: Table 3 of arXiv:1312.0401, with its left five columns read as x.";
    bundled(
        ssr_datasets::GLFR_SIMULATED,
        "Simulated GLFR samples",
        "value",
        "",
        source,
    )
}
