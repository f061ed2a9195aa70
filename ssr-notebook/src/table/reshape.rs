//! Making a table ready for a paper: its columns, their headings and decimals, and its layout.

use super::{Cell, Table};

/// What the user has chosen for one column.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Format {
    pub decimals: Option<usize>,
    /// A heading in TeX, with the plain text that stands before it.
    pub formula: Option<(String, String)>,
}

impl Table {
    /// The table with a change, or else with the reason why it cannot be made. That shows when the table is displayed or
    /// saved, so these calls need no `?`.
    fn trying(&self, change: impl FnOnce(&mut Self) -> Result<(), String>) -> Self {
        let mut table = self.clone();
        match change(&mut table) {
            Ok(()) => table,
            Err(_) if self.fault.is_some() => self.clone(),
            // Whatever form it is then given, it shows the reason and no figures.
            Err(fault) => Self {
                fault: Some(fault.clone()),
                ..Self::new("", &["Error"]).row(vec![fault.into()])
            },
        }
    }

    fn place(&self, column: &str) -> Result<usize, String> {
        let found = self.columns.iter().position(|name| name == column);
        found.ok_or_else(|| {
            format!(
                "the table has no column {column:?}: choose from {:?}",
                self.columns
            )
        })
    }

    pub(super) fn format(&self, column: usize) -> Format {
        self.formats
            .get(&self.columns[column])
            .cloned()
            .unwrap_or_default()
    }

    /// With only these columns, in this order.
    ///
    /// ```
    /// # use ssr_notebook::prelude::*;
    /// let ranking = rank_families(&datasets::jute_fibres().sample("10 mm")?)?.table();
    /// let table = ranking
    ///     .select(&["family", "log-likelihood", "AIC"])
    ///     .digits_of("AIC", 1)
    ///     .heading("family", "Distribution")
    ///     .math_heading("log-likelihood", r"\ln \hat L")
    ///     .without_notes();
    /// assert!(table.to_latex().contains(r"Distribution & $\ln \hat L$ & AIC"));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn select(&self, columns: &[&str]) -> Self {
        self.trying(|table| {
            let places = columns
                .iter()
                .map(|name| self.place(name))
                .collect::<Result<Vec<_>, _>>()?;
            table.columns = places
                .iter()
                .map(|&place| self.columns[place].clone())
                .collect();
            table
                .rows
                .iter_mut()
                .for_each(|row| *row = places.iter().map(|&place| row[place].clone()).collect());
            Ok(())
        })
    }

    /// With this many digits after the decimal point in one column. See [`Table::select`] for an example.
    pub fn digits_of(&self, column: &str, decimals: usize) -> Self {
        self.trying(|table| {
            self.place(column)?;
            table.formats.entry(column.into()).or_default().decimals = Some(decimals.min(17));
            Ok(())
        })
    }

    /// With other words at the head of a column, by which it is known from then on. See [`Table::select`] for an example.
    pub fn heading(&self, column: &str, words: &str) -> Self {
        self.trying(|table| {
            let place = self.place(column)?;
            table.columns[place] = words.into();
            table.formats.insert(
                words.into(),
                Format {
                    formula: None,
                    ..self.format(place)
                },
            );
            Ok(())
        })
    }

    /// With a formula in TeX at the head of a column. No other text of a table is taken for TeX. See [`Table::select`] for
    /// an example.
    pub fn math_heading(&self, column: &str, tex: &str) -> Self {
        self.trying(|table| {
            self.place(column)?;
            let tex = crate::escape::plain(tex.trim().trim_matches('$'));
            table.formats.entry(column.into()).or_default().formula = Some((String::new(), tex));
            Ok(())
        })
    }

    /// Without the notes below it. Its warnings stay. See [`Table::select`] for an example.
    pub fn without_notes(&self) -> Self {
        Self {
            notes: Vec::new(),
            ..self.clone()
        }
    }

    /// With a set of columns for each entry of this column, side by side. The columns to its left, and any of text, say
    /// which row a figure belongs in. The others are repeated for each entry.
    ///
    /// ```
    /// # use ssr_notebook::prelude::*;
    /// let long = Table::new("", &["n", "method", "bias"])
    ///     .row(row![10, "MLE", 0.02])
    ///     .row(row![10, "Bayes", 0.01])
    ///     .row(row![30, "MLE", 0.007])
    ///     .row(row![30, "Bayes", 0.004]);
    /// assert_eq!(long.pivot("method").to_csv(), "n,MLE,Bayes\n10,0.02,0.01\n30,0.007,0.004\n");
    /// ```
    pub fn pivot(&self, column: &str) -> Self {
        self.trying(|table| {
            let pivot = self.place(column)?;
            let others = (0..self.columns.len()).filter(|&place| place != pivot);
            let (keys, figures): (Vec<usize>, Vec<usize>) =
                others.partition(|&place| place < pivot || self.is_textual(place));
            if figures.is_empty() {
                return Err(format!(
                    "there are no figures to the right of the column {column:?}: put them there \
                     with select(…)"
                ));
            }
            // Each entry of the column gets a block of columns, and each set of keys a line.
            let (mut entries, mut is_filled): (Vec<String>, Vec<(usize, usize)>) =
                Default::default();
            table.rows.clear();
            for row in &self.rows {
                let (entry, key) = (
                    row[pivot].to_string(),
                    Vec::from_iter(keys.iter().map(|&place| row[place].clone())),
                );
                let block = entries
                    .iter()
                    .position(|known| *known == entry)
                    .unwrap_or(entries.len());
                let line = table
                    .rows
                    .iter()
                    .position(|known| known.starts_with(&key))
                    .unwrap_or(table.rows.len());
                if is_filled.contains(&(line, block)) {
                    return Err(format!(
                        "several rows with {entry:?} would fall in one place: use select(…) to \
                         put the columns that tell them apart to the left of {column:?}"
                    ));
                }
                is_filled.push((line, block));
                entries.extend((block == entries.len()).then_some(entry));
                table.rows.extend((line == table.rows.len()).then_some(key));
                let (cells, start) = (&mut table.rows[line], keys.len() + block * figures.len());
                cells.resize(cells.len().max(start + figures.len()), Cell::empty());
                figures
                    .iter()
                    .zip(&mut cells[start..])
                    .for_each(|(&place, cell)| *cell = row[place].clone());
            }
            // A figure keeps its format in every block, under a heading that names the block.
            table.columns = keys
                .iter()
                .map(|&place| self.columns[place].clone())
                .collect();
            for (entry, &place) in entries
                .iter()
                .flat_map(|entry| figures.iter().map(move |place| (entry, place)))
            {
                let is_alone = figures.len() == 1;
                let name = if is_alone {
                    entry.clone()
                } else {
                    format!("{entry}: {}", self.columns[place])
                };
                let Format { decimals, formula } = self.format(place);
                let formula = formula
                    .filter(|_| !is_alone)
                    .map(|(before, tex)| (format!("{entry}: {before}"), tex));
                table
                    .formats
                    .insert(name.clone(), Format { decimals, formula });
                table.columns.push(name);
            }
            let width = table.columns.len();
            table
                .rows
                .iter_mut()
                .for_each(|row| row.resize(width, Cell::empty()));
            Ok(())
        })
    }
}
