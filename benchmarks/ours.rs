//! Our side of the benchmark, which `compare.py` starts.
//!
//! With no argument it times the jobs of `work.rs`; with `pass`, the yardstick of the machine's speed;
//! with a family and a size, one large fit; and with the name of a part of `models.rs`, that part.

use ssr_notebook::prelude::*;
use std::hint::black_box;

mod models;

include!("work.rs");

fn main() -> std::result::Result<(), Box<dyn std::error::Error>> {
    match &std::env::args().skip(1).collect::<Vec<_>>()[..] {
        [] => benchmark()?,
        [part] if part == "models" => models::against_peers()?,
        [part] if part == "composites" => models::composites()?,
        [part] if part == "composite-data" => models::composite_data()?,
        [part] if part == "calibrated" => models::calibrated()?,
        [part] if part == "data" => models::data()?,
        [part, file, lives @ ..] if part == "read" => read(file, lives.first())?,
        [part, count] if part == "batches" => models::many_batches(count.parse()?)?,
        [kind, rows] if kind == "regression" || kind == "intervals" => {
            models::large(kind, rows.parse()?)?
        }
        [_] => {
            let points: Vec<f64> = (0..59).map(|i| 1.9 + 0.02 * f64::from(i)).collect();
            let (seconds, sum) = timed(&|| {
                Ok(black_box(&points)
                    .iter()
                    .map(|x| (-(-15.0 / x).exp()).ln_1p())
                    .sum())
            })?;
            println!("pass {seconds:e} {sum}");
        }
        [name, size, ..] => {
            let (family, values) = (
                family(name)?,
                Gamma
                    .with(&[("shape", 3.0), ("rate", 1.0)])?
                    .draw(size.parse()?, 1)?,
            );
            let start = std::time::Instant::now();
            let fit = family.fit(&Sample::complete(&values)?)?;
            println!(
                "{name} {:e} {}",
                start.elapsed().as_secs_f64(),
                fit.log_likelihood()
            );
        }
    }
    Ok(())
}

/// Prints the units in a file, or the number of readings in the question about it.
fn read(file: &str, lives: Option<&String>) -> ssr_notebook::Result<()> {
    let reader = ssr_notebook::Reader::new();
    match lives
        .map_or(reader.clone(), |line| reader.lives(line))
        .read(file)
    {
        Ok(data) => println!("{} units", data.only_sample()?.units()),
        Err(question) => match question.message().matches("\nReader::new()").count() {
            0 => return Err(question),
            count => println!("{count} readings"),
        },
    }
    Ok(())
}
