//! Reruns every simulation table of the five papers at full size.
//!
//! `cargo run --release --example paper_tables -- [FOLDER [PAPER…]]` writes a CSV file for each paper, with
//! the printed figures beside the recomputed ones, by default into `paper-tables`. Each study's whole table
//! goes into `studies` within it. Run it again after an interruption, and it does only what is missing.

mod garg_kumar;
mod glfr;
mod hussian;
mod printed;
mod singh_sharma;
mod singh_yadav;

use ssr_notebook::prelude::*;
use std::path::PathBuf;

/// Studies, each named after the tables that it reruns.
type Studies = Vec<(String, Study)>;
struct Paper {
    name: &'static str,
    studies: fn() -> Result<Studies>,
    printed: &'static str,
}

macro_rules! paper {
    ($name:literal, $module:ident) => {
        Paper {
            name: $name,
            studies: $module::studies,
            printed: include_str!(concat!("printed/", $name, ".tsv")),
        }
    };
}

const PAPERS: [Paper; 5] = [
    paper!("garg-kumar", garg_kumar),
    paper!("hussian", hussian),
    paper!("singh-yadav", singh_yadav),
    paper!("singh-sharma", singh_sharma),
    paper!("glfr", glfr),
];

/// The sampler's settings where a paper gives no number of draws.
fn short_chain() -> Mcmc {
    Mcmc::new().chains(1).draws(1500).burn_in(300)
}

fn main() -> std::result::Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args().skip(1);
    let folder = PathBuf::from(arguments.next().unwrap_or("paper-tables".into()));
    let wanted: Vec<String> = arguments.collect();
    let names = PAPERS.map(|paper| paper.name);
    if let Some(unknown) = wanted.iter().find(|name| !names.contains(&name.as_str())) {
        return Err(format!(
            "there is no paper called {unknown}: choose from {}",
            names.join(", ")
        )
        .into());
    }
    std::fs::create_dir_all(folder.join("studies"))?;
    for paper in PAPERS
        .iter()
        .filter(|paper| wanted.is_empty() || wanted.contains(&paper.name.into()))
    {
        let mut compared = printed::empty_table();
        for (seed, (tables, study)) in (1..).zip((paper.studies)()?) {
            let path = folder.join(format!("studies/{}-{tables}.csv", paper.name));
            println!("{}", path.display());
            let results = study.seed(seed).run_saving(path.with_extension("json"))?;
            results.table().save(&path)?;
            results.table().save(path.with_extension("txt"))?;
            printed::compare(paper.printed, &tables, &results, &mut compared)?;
        }
        compared.save(folder.join(format!("{}.csv", paper.name)))?;
    }
    Ok(())
}
