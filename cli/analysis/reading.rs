//! The options that say how to read a data file.

use super::Findings;
use crate::Result;
use clap::Args;
use ssr_notebook::{Dataset, Layout, Reader, Sample};
use std::path::Path;

#[derive(Args)]
#[command(
    next_help_heading = "Reading (needed only where a message asks; give a column by name, or by number from 1)"
)]
pub struct Reading {
    /// The column of lifetimes or strengths
    #[arg(long, value_name = "COLUMN")]
    value: Option<String>,
    /// The column that says to which sample a row belongs
    #[arg(long, value_name = "COLUMN")]
    group: Option<String>,
    /// The status column in which 1 means failed
    #[arg(long, value_name = "COLUMN")]
    failed: Option<String>,
    /// The status column in which 1 means censored
    #[arg(long, value_name = "COLUMN")]
    censored: Option<String>,
    /// The column that says for how many units a row stands
    #[arg(long, value_name = "COLUMN")]
    count: Option<String>,
    /// The column of units removed at each failure
    #[arg(long, value_name = "COLUMN")]
    removed: Option<String>,
    /// A column to pass over. May be repeated
    #[arg(long, value_name = "COLUMN")]
    ignore: Vec<String>,
    /// The sheet of a workbook
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// The encoding of a text file, such as windows-1250
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// The character between cells, or `tab` or `space`
    #[arg(long, value_name = "CHAR", value_parser = mark)]
    delimiter: Option<char>,
    /// The decimal mark: . or ,
    #[arg(long, value_name = "CHAR")]
    decimal: Option<char>,
    /// The row of column names, or 0 if there is none
    #[arg(long, value_name = "ROW")]
    header_row: Option<usize>,
    /// One column of values (long), a column for each sample (wide), or every cell a value (list)
    #[arg(long, value_parser = layout)]
    layout: Option<Layout>,
}

fn mark(text: &str) -> std::result::Result<char, &'static str> {
    match text {
        "tab" | "\\t" => Ok('\t'),
        "space" => Ok(' '),
        _ => text
            .parse()
            .map_err(|_| "give one character, or `tab` or `space`"),
    }
}

fn layout(text: &str) -> std::result::Result<Layout, &'static str> {
    let known = [
        ("long", Layout::Long),
        ("wide", Layout::Wide),
        ("list", Layout::List),
    ];
    known
        .into_iter()
        .find(|known| known.0.eq_ignore_ascii_case(text))
        .map(|known| known.1)
        .ok_or("use long, wide or list")
}

impl Reading {
    pub fn read(&self, path: &Path, findings: &mut Findings) -> Result<Dataset> {
        let mut reader = self
            .ignore
            .iter()
            .fold(Reader::new(), |reader, column| reader.ignore(column));
        macro_rules! apply {
            ($($text:ident),+; $($other:ident),+) => {
                $(reader = self.$text.iter().fold(reader, |reader, given| reader.$text(given));)+
                $(reader = self.$other.iter().fold(reader, |reader, &given| reader.$other(given));)+
            };
        }
        apply!(value, group, failed, censored, count, removed, sheet, encoding; delimiter, decimal, header_row, layout);
        let data = reader.read(path)?;
        findings.show(&data);
        Ok(data)
    }
}

/// The named sample, or else the only one, which then takes the name of its file.
pub fn choose(data: &Dataset, name: Option<&str>, option: &str) -> Result<Sample> {
    let only = || {
        data.only_sample().map(|sample| {
            sample
                .measuring(sample.name().unwrap_or(""), "")
                .named(data.title())
        })
    };
    let chosen = name.map_or_else(only, |name| data.sample(name));
    Ok(chosen.map_err(|error| format!("{:?}: {error}, with {option}", data.title()))?)
}
