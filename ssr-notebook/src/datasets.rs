//! The data sets of the five papers and of the course. `datasets/README.md` gives their sources in full.

use crate::{Dataset, PooledRates, Reader};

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
    let source = "Source: Wood (1996), from a second-hand listing. These are cumulative times, \
                  not independent lifetimes.";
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

/// Tensile strengths of 84 specimens of an alloy in ksi, each known only to lie in a bin: one sample.
pub fn alloy_strengths() -> Dataset {
    let source = "Source: Meeker and Escobar (1998).";
    bundled(
        ssr_datasets::ALLOY_STRENGTHS,
        "Strengths of alloy C",
        "strength",
        "ksi",
        source,
    )
}

/// Kilometres to failure of 38 shock absorbers, by two modes: one sample. See [`Dataset::modes`].
pub fn shock_absorbers() -> Dataset {
    bundled(
        ssr_datasets::SHOCK_ABSORBERS,
        "Shock absorbers",
        "distance",
        "km",
        "Source: O'Connor (1985).",
    )
}

/// Hours to failure of 4,156 integrated circuits, of which few can fail at all: one sample.
pub fn circuits() -> Dataset {
    bundled(
        ssr_datasets::CIRCUITS,
        "Integrated circuits",
        "life",
        "hours",
        "Source: Meeker (1987).",
    )
}

/// Hours to failure of motor insulation: samples `"150"`, `"170"`, `"190"` and `"220"`, which are
/// the covariate `"temp"` in °C. Each has ten motors, and many are censored.
pub fn motor_insulation() -> Dataset {
    let data = Reader::new()
        .group("temp")
        .parse(ssr_datasets::MOTOR_INSULATION)
        .expect("the bundled files are tested");
    data.described(
        "Motor insulation at four temperatures",
        "life",
        "hours",
        "Source: Nelson and Hahn (1972).",
    )
}

/// Failures and thousands of running hours of ten pumps at a power plant: groups `"pump 1"` to
/// `"pump 10"`. The source is Gaver and O'Muircheartaigh (1987).
pub fn pumps() -> PooledRates {
    let group = |line: &str| {
        let mut cells = line.split(',').map(str::trim);
        Some((
            format!("pump {}", cells.next()?),
            cells.next()?.parse().ok()?,
            cells.next()?.parse().ok()?,
        ))
    };
    let groups: Option<Vec<(String, usize, f64)>> =
        ssr_datasets::PUMPS.lines().skip(1).map(group).collect();
    PooledRates::new(&groups.expect("the bundled files are tested"))
}
