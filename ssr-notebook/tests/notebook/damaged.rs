//! Files with random damage. The reader may refuse one, in a few lines, but must not panic.
//!
//! SSR_FUZZ_ROUNDS sets the number of files, for a long run outside CI. See docs/development.md.

use super::*;
use std::path::Path;

const LONGEST_MESSAGE: usize = 2500;
/// A question adds a paragraph for each reading, whose line may repeat the path or the text.
const LONGEST_READING: usize = 900;
const PIECES: [&str; 27] = [
    ",",
    ";",
    "\t",
    "\n",
    "\"",
    " ",
    "+",
    "<",
    "-",
    ".",
    "0",
    "NA",
    "1e308",
    "1e-320",
    "18446744073709551615",
    "é",
    "\u{feff}",
    "2024-02-30",
    "31/12/69 25:61",
    "9:04 PM",
    "2-4",
    "PT99999999999H",
    "+25:é0",
    "`",
    "count",
    "failed",
    "lower,upper",
];

fn originals() -> Vec<Vec<u8>> {
    let tests = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/command");
    let entries =
        ["files", "laboratories", "logs"].map(|folder| tests.join(folder).read_dir().unwrap());
    let mut paths: Vec<_> = entries
        .into_iter()
        .flatten()
        .map(|entry| entry.unwrap().path())
        .collect();
    paths.sort();
    paths
        .iter()
        .map(|path| std::fs::read(path).unwrap())
        .filter(|bytes| bytes.len() < 8000)
        .collect()
}

fn damaged(originals: &[Vec<u8>], seed: u64) -> Vec<u8> {
    let mut random = Random::new(seed);
    let mut below = |count: usize| (random.uniform() * count as f64) as usize;
    let mut bytes = originals[below(originals.len())].clone();
    for _ in 0..1 + below(4) {
        let start = below(bytes.len());
        let end = (start + below(12)).min(bytes.len());
        let other = &originals[below(originals.len())];
        let (range, new) = match below(5) {
            0 => (start..end, Vec::new()),
            1 => (
                start..end,
                other[below(other.len())..]
                    .iter()
                    .copied()
                    .take(below(60))
                    .collect(),
            ),
            2 => (
                start..end,
                (start..end)
                    .map(|_| [0, 255, below(256) as u8][below(3)])
                    .collect(),
            ),
            _ => (
                start..end.min(start + below(2)),
                PIECES[below(PIECES.len())].into(),
            ),
        };
        bytes.splice(range, new);
    }
    bytes
}

fn is_short(message: &str) -> bool {
    let (readings, rest): (Vec<&str>, Vec<&str>) = message
        .split("\n\n")
        .partition(|part| part.starts_with("If "));
    readings.len() <= 4
        && readings
            .iter()
            .all(|reading| reading.len() < LONGEST_READING)
        && rest.concat().len() < LONGEST_MESSAGE
}

#[test]
fn random_damage_gives_data_or_a_short_refusal() {
    let rounds = std::env::var("SSR_FUZZ_ROUNDS").map_or(2000, |rounds| rounds.parse().unwrap());
    let (originals, folder) = (originals(), tempfile::tempdir().unwrap());
    let path = folder.path().join("damaged");
    for seed in 0..rounds {
        let bytes = damaged(&originals, seed);
        std::fs::write(&path, &bytes).unwrap();
        let outcome = std::panic::catch_unwind(|| {
            if let Ok(table) = read_table(&path) {
                drop(table.report().to_string());
                for line in [
                    "`2` - `1` | where(`2` != '')",
                    "`1` | up_to(`2`), censored(`3` == 1)",
                ] {
                    drop(table.lives(line));
                }
            }
            read_data(&path).map(|data| data.report().to_string())
        });
        let is_well = outcome.as_ref().is_ok_and(|read| {
            read.as_ref()
                .err()
                .is_none_or(|error| is_short(error.message()))
        });
        assert!(
            is_well,
            "seed {seed}: {outcome:?}\n{}",
            String::from_utf8_lossy(&bytes)
        );
    }
}

#[test]
fn a_huge_number_in_an_unused_column_is_no_count() -> Result<()> {
    let data = Reader::new()
        .value("hours")
        .parse("gauge,hours\n1e308,120\n3,310\n4,450")?;
    assert_eq!(data.only_sample()?.units(), 3);
    Ok(())
}
