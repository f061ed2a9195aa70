//! A table as HTML, text, CSV, Markdown and LaTeX.

use super::cell::{Content, Style, common_decimals};
use super::{Cell, Table};
use crate::escape;
use std::fmt;

/// The most rows that a notebook shows. Exports hold them all.
const SHOWN_ROWS: usize = 200;

/// A table that is too wide scrolls, and has a shadow at its right edge while there is more to see. The shadow stays
/// at the edge, and a patch of the page's colour, which moves with the table, covers it at the table's end.
const SCROLLING: &str = "overflow-x:auto;background:linear-gradient(to \
                         left,var(--jp-layout-color0,Canvas) 24px,transparent) right/48px 100% \
                         no-repeat local,linear-gradient(to \
                         left,rgba(127,127,127,0.8),transparent) right/24px 100% no-repeat scroll";
/// About the most characters that fit across a page of LaTeX.
const LETTERS_TO_A_PAGE: usize = 64;
const SHRUNK_TO_FIT: &str = r"% With \usepackage{graphicx}, it is shrunk if it is wider than the text.
\providecommand{\resizebox}[3]{#3}
\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}";
const UNBROKEN: &str = "white-space:nowrap";

impl Table {
    pub(super) fn is_textual(&self, column: usize) -> bool {
        2 * self.rows.iter().filter(|row| row[column].is_text()).count()
            > self
                .rows
                .iter()
                .filter(|row| row[column] != Cell::empty())
                .count()
    }

    /// The decimals that line up a column's plain numbers.
    fn aligned_decimals(&self, column: usize) -> Option<usize> {
        let plain = |row: &Vec<Cell>| match row[column].0 {
            Content::Number(x, Style::Free) => Some(x),
            _ => None,
        };
        common_decimals(
            &self.rows.iter().filter_map(plain).collect::<Vec<_>>(),
            self.digits.unwrap_or(7),
        )
    }

    /// The header and the rows as escaped text. `typeset` writes a heading's formula, or gives `None` where none can stand.
    fn lines(
        &self,
        escape: fn(&str) -> String,
        typeset: fn(&str) -> Option<String>,
    ) -> Vec<Vec<String>> {
        let columns = 0..self.columns.len();
        let decimals: Vec<_> = columns
            .clone()
            .map(|i| (self.format(i).decimals, self.aligned_decimals(i)))
            .collect();
        let text =
            |(cell, decimals): (&Cell, &(Option<usize>, Option<usize>))| match (&cell.0, *decimals)
            {
                (_, (Some(places), _)) => escape(&cell.with_decimals(places)),
                (Content::Number(x, Style::Free), (_, Some(places))) => {
                    escape(&format!("{x:.places$}"))
                }
                _ => escape(&cell.shown(self.digits)),
            };
        let heading = |i: usize| {
            let formula = self
                .format(i)
                .formula
                .and_then(|(before, tex)| Some(escape(&before) + &typeset(&tex)?));
            formula.unwrap_or_else(|| escape(&self.columns[i]))
        };
        let rows = self
            .rows
            .iter()
            .map(|row| row.iter().zip(&decimals).map(text).collect());
        std::iter::once(columns.map(heading).collect())
            .chain(rows)
            .collect()
    }

    fn remarks(&self) -> impl Iterator<Item = String> {
        self.warnings
            .iter()
            .map(|text| format!("Warning: {text}"))
            .chain(self.notes.iter().cloned())
    }

    /// The table cut to what a notebook shows.
    pub(crate) fn abridged(&self) -> Self {
        let mut table = self.clone();
        table.rows.truncate(SHOWN_ROWS);
        let note = format!(
            "The first {SHOWN_ROWS} of {} rows. Save the table to see them all.",
            self.rows.len()
        );
        if self.rows.len() > SHOWN_ROWS {
            table.note(&note)
        } else {
            table
        }
    }

    /// Each column that holds Monte Carlo errors, split into the figure and its error.
    pub(crate) fn unpacked(&self) -> Self {
        let measured: Vec<bool> = (0..self.columns.len())
            .map(|i| {
                self.rows
                    .iter()
                    .any(|row| matches!(row[i].0, Content::Measured(..)))
            })
            .collect();
        let names = self
            .columns
            .iter()
            .zip(&measured)
            .flat_map(|(name, &split)| {
                [
                    Some(name.clone()),
                    split.then(|| format!("{name} MC error")),
                ]
            });
        let unpack = |(cell, &split): (&Cell, &bool)| match cell.0 {
            Content::Measured(value, error) => [Some(value.into()), Some(error.into())],
            _ => [Some(cell.clone()), split.then(Cell::empty)],
        };
        let rows = self
            .rows
            .iter()
            .map(|row| {
                row.iter()
                    .zip(&measured)
                    .flat_map(unpack)
                    .flatten()
                    .collect()
            })
            .collect();
        Self {
            columns: names.flatten().collect(),
            rows,
            ..self.clone()
        }
    }

    /// An HTML fragment. It follows the page's theme, whether that is light or dark.
    pub fn to_html(&self) -> String {
        let sides: Vec<&str> = (0..self.columns.len())
            .map(|i| if self.is_textual(i) { "left" } else { "right" })
            .collect();
        let line = |number: usize, cells: &Vec<String>| {
            let tag = if number == 0 { "th" } else { "td" };
            let cell = |(text, &side): (&String, &&str)| {
                if tag == "th" || side == "left" {
                    return format!("<{tag} style=\"text-align:{side}\">{text}</{tag}>");
                }
                // Where room is short, a Monte Carlo error goes below its figure. Nothing else is broken.
                match text.split_once(" ± ") {
                    Some((figure, error)) => format!(
                        "<td style=\"text-align:right\"><span \
                         style=\"{UNBROKEN}\">{figure}</span> <span style=\"{UNBROKEN}\">± \
                         {error}</span></td>"
                    ),
                    None => format!("<td style=\"text-align:right;{UNBROKEN}\">{text}</td>"),
                }
            };
            // JupyterLab's own stripes are opaque, and would hide the shadow.
            let stripe = if number.is_multiple_of(2) && number > 0 {
                "rgba(127,127,127,0.1)"
            } else {
                "none"
            };
            format!(
                "<tr style=\"background:{stripe}\">{}</tr>\n",
                cells.iter().zip(&sides).map(cell).collect::<String>()
            )
        };
        let mut html = String::from(
            "<div class=\"ssr tex2jax_ignore mathjax_ignore\" style=\"margin-bottom:0.8em\">\n",
        );
        if !self.title.is_empty() {
            html += &format!(
                "<div style=\"font-weight:bold;margin:0.3em 0\">{}</div>\n",
                escape::markup(&self.title)
            );
        }
        if !self.columns.is_empty() {
            let lines = self.lines(escape::markup, |tex| Some(escape::formula(tex)));
            let head = line(0, &lines[0]);
            let body: String = (1..lines.len()).map(|i| line(i, &lines[i])).collect();
            html += &format!(
                "<div style=\"{SCROLLING}\"><table style=\"margin:0 0 0.4em \
                 0;table-layout:auto\">\n<thead>{head}</thead>\n<tbody>\n{body}</tbody>\n</\
                 table></div>\n"
            );
        }
        html.extend(
            self.warnings
                .iter()
                .map(|text| crate::report::warning_callout(text)),
        );
        html.extend(self.notes.iter().map(|text| {
            format!(
                "<div style=\"font-size:90%;max-width:60em\">{}</div>\n",
                escape::markup(text)
            )
        }));
        html + "</div>"
    }

    /// The header and the rows, with numbers unrounded. Notes and warnings are left out.
    pub fn to_csv(&self) -> String {
        let table = self.unpacked();
        let field = |cell: &Cell| match cell.0 {
            Content::Number(x, _) => format!("{x:?}"),
            Content::Count(n) => n.to_string(),
            Content::Interval(low, high) => format!("\"({low:?}, {high:?})\""),
            _ => escape::csv(&cell.shown(None)),
        };
        let header: Vec<String> = table.columns.iter().map(|name| escape::csv(name)).collect();
        let rows = table
            .rows
            .iter()
            .map(|row| row.iter().map(field).collect::<Vec<_>>().join(",") + "\n");
        header.join(",") + "\n" + &rows.collect::<String>()
    }

    /// A Markdown table, with the title above and the notes below.
    pub fn to_markdown(&self) -> String {
        let mut lines = self.lines(escape::markdown, |tex| {
            Some(format!(
                "${}$",
                tex.replace('|', "\\vert ").replace('<', "\\lt ")
            ))
        });
        lines.insert(
            1,
            (0..self.columns.len())
                .map(|i| if self.is_textual(i) { ":--" } else { "--:" }.into())
                .collect(),
        );
        let title = if self.title.is_empty() {
            String::new()
        } else {
            format!("**{}**\n\n", escape::markdown(self.title.trim()))
        };
        let body = lines
            .iter()
            .map(|cells| format!("| {} |\n", cells.join(" | ")));
        title
            + &body
                .chain(
                    self.remarks()
                        .map(|text| format!("\n{}\n", escape::markdown(&text))),
                )
                .collect::<String>()
    }

    /// A LaTeX `table` environment, for the package booktabs. Warnings are not typeset: they stand above it in the file, and
    /// LaTeX repeats them in its log. See [`Table::select`] for an example.
    pub fn to_latex(&self) -> String {
        let is_textual: Vec<bool> = (0..self.columns.len())
            .map(|i| self.is_textual(i))
            .collect();
        let mut lines = self.lines(escape::latex, |tex| Some(format!("${tex}$")));
        for (cell, _) in lines
            .iter_mut()
            .skip(1)
            .flat_map(|cells| cells.iter_mut().zip(&is_textual))
            .filter(|(_, is_text)| !**is_text)
        {
            *cell = Vec::from_iter(cell.split(' ').map(typeset_number)).join(" ");
        }
        let lines: Vec<String> = lines
            .iter()
            .map(|cells| cells.join(" & ") + " \\\\\n")
            .collect();
        let mut latex = String::from("% This table needs \\usepackage{booktabs}.\n");
        for warning in &self.warnings {
            // The log takes plain characters, and no commands.
            let is_plain = |c: char| c.is_ascii_alphanumeric() || " .,:;()=<>+-/'".contains(c);
            let plain: String = warning
                .replace('%', " percent")
                .chars()
                .map(|c| if is_plain(c) { c } else { ' ' })
                .collect();
            latex += &format!(
                "% Warning: {}\n\\PackageWarningNoLine{{ssr}}{{{plain}}}\n",
                escape::plain(warning)
            );
        }
        latex += "\\begin{table}\n\\centering\n";
        if !self.title.is_empty() {
            latex += &format!("\\caption{{{}}}\n", escape::latex(&self.title));
        }
        let sides: String = is_textual
            .iter()
            .map(|&is_text| if is_text { 'l' } else { 'r' })
            .collect();
        let tabular = format!(
            "\\begin{{tabular}}{{{sides}}}\n\\toprule\n{}\\midrule\n{}\\bottomrule\n\\end{{tabular}}",
            lines[0],
            lines[1..].concat()
        );
        let plain = self.lines(escape::plain, |_| None);
        let width = |column: usize| {
            plain
                .iter()
                .map(|cells| cells[column].chars().count() + 2)
                .max()
        };
        latex += &if (0..self.columns.len()).filter_map(width).sum::<usize>() > LETTERS_TO_A_PAGE {
            format!("{SHRUNK_TO_FIT}{{%\n{tabular}}}\n")
        } else {
            tabular + "\n"
        };
        latex.extend(self.notes.iter().map(|text| {
            format!(
                "\\par\\smallskip{{\\footnotesize {}}}\n",
                escape::latex(text)
            )
        }));
        latex + "\\end{table}\n"
    }
}

/// A number with a true minus sign, and with its power of ten written out.
fn typeset_number(word: &str) -> String {
    match word.split_once('e') {
        Some((digits, power)) if word.parse::<f64>().is_ok() => {
            format!("${digits} \\times 10^{{{power}}}$")
        }
        _ => word.replace('-', "$-$"),
    }
}

/// The table as aligned plain text.
impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines = self.lines(escape::plain, |_| None);
        let width = |column: usize| {
            lines
                .iter()
                .map(|cells| cells[column].chars().count())
                .max()
                .unwrap_or(0)
                .min(200)
        };
        let layout: Vec<(usize, bool)> = (0..self.columns.len())
            .map(|i| (width(i), self.is_textual(i)))
            .collect();
        if !self.title.is_empty() {
            writeln!(f, "{}", escape::plain(&self.title))?;
        }
        for cells in lines.iter().filter(|cells| !cells.is_empty()) {
            let pad = |(text, &(width, left)): (&String, &(usize, bool))| {
                if left {
                    format!("{text:<width$}")
                } else {
                    format!("{text:>width$}")
                }
            };
            writeln!(
                f,
                "{}",
                cells
                    .iter()
                    .zip(&layout)
                    .map(pad)
                    .collect::<Vec<_>>()
                    .join("  ")
                    .trim_end()
            )?;
        }
        self.remarks()
            .try_for_each(|text| writeln!(f, "{}", escape::plain(&text)))
    }
}
