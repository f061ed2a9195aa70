//! Reruns every simulation table of the five papers at full size.
//!
//! `cargo run --release --example paper_tables -- [FOLDER [PAPER…]]` writes a CSV file for each study,
//! by default into `paper-tables`. Run it again after an interruption, and it does only what is missing.

mod garg_kumar;
mod glfr;
mod hussian;
mod singh_sharma;
mod singh_yadav;

use ssr_notebook::prelude::*;
use std::path::PathBuf;

/// Studies, each named after the tables that it reruns.
type Studies = Vec<(String, Study)>;
type Paper = (&'static str, fn() -> Result<Studies>);

const PAPERS: [Paper; 5] = [
    ("garg-kumar", garg_kumar::studies),
    ("hussian", hussian::studies),
    ("singh-yadav", singh_yadav::studies),
    ("singh-sharma", singh_sharma::studies),
    ("glfr", glfr::studies),
];

/// The sampler's settings where a paper gives no number of draws.
fn short_chain() -> Mcmc {
    Mcmc::new().chains(1).draws(1500).burn_in(300)
}

fn main() -> std::result::Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args().skip(1);
    let folder = PathBuf::from(arguments.next().unwrap_or("paper-tables".into()));
    let (wanted, names): (Vec<String>, _) = (arguments.collect(), PAPERS.map(|paper| paper.0));
    if let Some(unknown) = wanted.iter().find(|name| !names.contains(&name.as_str())) {
        return Err(format!(
            "there is no paper called {unknown}: choose from {}",
            names.join(", ")
        )
        .into());
    }
    std::fs::create_dir_all(&folder)?;
    for (paper, studies) in PAPERS
        .iter()
        .filter(|paper| wanted.is_empty() || wanted.contains(&paper.0.into()))
    {
        for (seed, (tables, study)) in (1..).zip(studies()?) {
            let path = folder.join(format!("{paper}-{tables}.csv"));
            println!("{}", path.display());
            let table = study
                .seed(seed)
                .run_saving(path.with_extension("json"))?
                .table();
            table.save(&path)?;
            table.save(path.with_extension("txt"))?;
        }
    }
    Ok(())
}
