//! The different entries of a column. Those that differ only in case, spacing or Unicode form are one level.

use crate::text::cells::fold_into;
use std::borrow::Cow;
use std::collections::HashMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

const FEW: usize = 8;

pub struct Level {
    /// The first row that has it.
    pub first: usize,
    pub count: usize,
}

pub struct Levels {
    /// In the order in which they first come. The empty cells are a level too.
    pub all: Vec<Level>,
    codes: Vec<u32>,
    /// The first row whose entry is spelt otherwise than its level's first.
    pub respelt: Option<usize>,
}

/// A text in its folded form, reduced to 64 bits so that a million serial numbers need not be copied. The chance that two
/// of a million different texts agree is 3 in 10⁸.
fn fingerprint(text: &str, key: &mut String) -> u64 {
    fold_into(text, key);
    BuildHasherDefault::<DefaultHasher>::default().hash_one(&key)
}

impl Levels {
    pub fn of<'a>(rows: usize, text: impl Fn(usize) -> Cow<'a, str>) -> Self {
        let mut levels = Self {
            all: Vec::new(),
            codes: Vec::with_capacity(rows),
            respelt: None,
        };
        let (mut places, mut key) = (HashMap::new(), String::new());
        let mut spellings: Vec<(Cow<str>, u32)> = Vec::new();
        for row in 0..rows {
            let cell = text(row);
            // Most columns have a few entries, which are found sooner by comparing than by hashing.
            let code = match spellings.iter().find(|(spelling, _)| *spelling == cell) {
                Some(&(_, code)) => code,
                None => {
                    let code = *places
                        .entry(fingerprint(&cell, &mut key))
                        .or_insert(levels.all.len() as u32);
                    let first = levels.all.get(code as usize).map(|level| text(level.first));
                    levels.respelt = levels
                        .respelt
                        .or(first.filter(|first| *first != cell).map(|_| row));
                    spellings.extend((spellings.len() < FEW).then_some((cell, code)));
                    code
                }
            };
            match levels.all.get_mut(code as usize) {
                Some(level) => level.count += 1,
                None => levels.all.push(Level {
                    first: row,
                    count: 1,
                }),
            }
            levels.codes.push(code);
        }
        levels
    }

    /// The place of a row's level in `all`.
    #[inline]
    pub fn of_row(&self, row: usize) -> usize {
        self.codes[row] as usize
    }
}

/// Whether no two of these texts are one level. It needs far less memory than listing the levels does.
pub fn are_all_different<'a>(texts: impl Iterator<Item = &'a str> + Clone) -> bool {
    /// Most columns repeat an entry early, if they ever do.
    const START: usize = 1000;
    let mut key = String::new();
    [START, usize::MAX].into_iter().all(|count| {
        let mut all: Vec<u64> = texts
            .clone()
            .take(count)
            .map(|text| fingerprint(text, &mut key))
            .collect();
        all.sort_unstable();
        all.windows(2).all(|pair| pair[0] != pair[1])
    })
}
