//! Joins the statements to the tables: the rows that each runs over, the groups, and the parameters.

use super::ModelRole;
use super::names::{Names, Uses};
use crate::error::{Error, ErrorKind, Result, ensure, limits};
use crate::family::AnyFamily;
use crate::formula::calls;
use crate::formula::columns::{AsColumns, Entry, Table};
use crate::formula::text::{Form, Right, Script, Source, Span, Statement, as_written, listed};
use serde::{Deserialize, Serialize};
use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::sync::Arc;

/// A model's text and its tables. This is what is saved.
#[derive(Clone, Serialize, Deserialize)]
#[serde(try_from = "Saved", into = "Saved")]
pub(crate) struct Written {
    pub script: Arc<Script>,
    pub tables: Vec<Arc<Table>>,
    /// The user's own families, which the text may name.
    pub families: Vec<AnyFamily>,
}

#[derive(Serialize, Deserialize)]
struct Saved {
    text: String,
    tables: Vec<Arc<Table>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    families: Vec<AnyFamily>,
}

impl From<Written> for Saved {
    fn from(written: Written) -> Self {
        Self {
            text: written.text().into(),
            tables: written.tables,
            families: written.families,
        }
    }
}

impl TryFrom<Saved> for Written {
    type Error = Error;

    fn try_from(
        Saved {
            text,
            tables,
            families,
        }: Saved,
    ) -> Result<Self> {
        tables.iter().try_for_each(|table| table.check())?;
        Ok(Self {
            tables,
            ..Self::new(&text, &families)?
        })
    }
}

impl PartialEq for Written {
    fn eq(&self, other: &Self) -> bool {
        self.text() == other.text()
            && self.tables == other.tables
            && self.families == other.families
    }
}

impl Written {
    pub fn new(text: &str, families: &[AnyFamily]) -> Result<Self> {
        families.iter().try_for_each(AnyFamily::check)?;
        let mut script = Script::parse(text)?;
        script.find_families(families);
        calls::check_script(&script)?;
        Ok(Self {
            script: Arc::new(script),
            tables: Vec::new(),
            families: families.to_vec(),
        })
    }

    pub fn text(&self) -> &str {
        &self.script.source.0
    }

    /// A few words to know the model by: its first observation, or else its first statement.
    pub fn headline(&self) -> String {
        const LONGEST: usize = 70;
        let Script { source, statements } = &*self.script;
        let is_column = |name: &str| self.tables.iter().any(|table| table.column(name).is_some());
        let is_observation = |one: &&Statement| match (&one.right, &one.left.form) {
            (Right::Follows(_), Form::Name(name)) => is_column(name),
            (Right::Follows(_), form) => !matches!(form, Form::Member(..)),
            (right, _) => matches!(right, Right::Adds(_)),
        };
        let first = statements
            .iter()
            .find(is_observation)
            .unwrap_or(&statements[0]);
        let end = match &first.right {
            Right::Follows(call) => call.span,
            Right::Equals(value) | Right::Adds(value) => value.span,
        };
        let text = source.on_one_line(first.span.to(end));
        match text.char_indices().nth(LONGEST) {
            Some((place, _)) => format!("{} …", text[..place].trim_end()),
            None => text,
        }
    }

    pub fn with_table(&self, table: &dyn AsColumns) -> Result<Self> {
        let mut copy = Table::copy(table, &|name| self.script.mentions(name))?;
        if copy.columns.is_empty() && !copy.others.is_empty() {
            // One column is kept all the same, so that `name[row]` knows how many rows there are.
            let first = copy.others.remove(0);
            copy = Table::copy(table, &|name| name == first)?;
        }
        ensure!(
            !copy.columns.is_empty(),
            InvalidInput,
            "the table has no columns: give the model some data"
        );
        let mut written = self.clone();
        written.tables.push(Arc::new(copy));
        Ok(written)
    }
}

/// The distinct values of a column over all tables, or the rows of one table.
pub(super) struct Grouping {
    pub column: String,
    /// The table whose rows the members are, for `name[row]`.
    pub rows_of: Option<usize>,
    pub members: Vec<Entry>,
    pub places: HashMap<Entry, u32>,
}

/// A parameter, or all those of one `name[column]`.
pub(crate) struct Unknown {
    pub statement: usize,
    pub name: String,
    pub grouping: Option<usize>,
    /// Where its values lie in the list of all parameters.
    pub places: Range<usize>,
}

pub(crate) struct BoundModel {
    pub(super) names: Names,
    /// For each statement, the table over whose rows it runs.
    pub(super) tables: Vec<Option<usize>>,
    /// For each statement, the grouping in its name's square brackets.
    pub(super) grouping_of: Vec<Option<usize>>,
    pub(super) groupings: Vec<Grouping>,
    /// Each comes after those that its prior uses. Apart from that, smaller groups come first.
    pub unknowns: Vec<Unknown>,
    /// What the priors are weighted by, in a study of sensitivity.
    pub prior_weight: Option<f64>,
}

impl BoundModel {
    pub fn new(written: &Written) -> Result<Self> {
        let names = Names::new(written)?;
        let count = names.lines.len();
        let mut model = Self {
            names,
            tables: vec![None; count],
            grouping_of: vec![None; count],
            groupings: Vec::new(),
            unknowns: Vec::new(),
            prior_weight: None,
        };
        model.find_tables()?;
        (0..count).try_for_each(|number| model.find_grouping(number))?;
        model.list_unknowns()?;
        Ok(model)
    }

    pub fn written(&self) -> &Written {
        &self.names.written
    }

    pub(super) fn table(&self, number: usize) -> &Table {
        &self.written().tables[number]
    }

    /// How many parameters there are, each member of a group counted.
    pub fn dimension(&self) -> usize {
        self.unknowns.iter().map(|one| one.places.len()).sum()
    }

    fn is_per_row(&self, statement: usize) -> bool {
        let index = self.names.lines[statement].index.as_ref();
        index.is_some_and(|(column, _)| self.names.is_row(column))
    }

    /// The tables that have all the columns that are used, and whose rows any `name[row]` belongs to.
    fn fitting(&self, uses: &Uses) -> Vec<usize> {
        let fits = |&table: &usize| {
            let has = |(name, _): &(String, Span)| self.table(table).column(name).is_some();
            uses.columns.iter().all(has)
                && (uses.per_row.iter()).all(|&one| self.tables[one].is_none_or(|own| own == table))
        };
        (0..self.written().tables.len()).filter(fits).collect()
    }

    pub(super) fn only_table(&self, source: &Source, uses: &Uses, span: Span) -> Result<usize> {
        let columns = listed(uses.columns.iter().map(|(name, _)| as_written(name)));
        let message = match self.fitting(uses)[..] {
            [only] => return Ok(only),
            _ if self.written().tables.is_empty() => {
                "this runs over the rows of a table, and the model has no data yet: give it a table"
                    .into()
            }
            [] if uses.per_row.is_empty() => format!(
                "no one table has all of {columns}. A statement runs over the rows of one table: \
                 put these columns in one, or go through a definition for each group, as in \
                 load[unit] = weight"
            ),
            [] => format!(
                "this needs a table that has {columns}, but it uses a name[row] that belongs to \
                 another table: give each table a parameter of its own"
            ),
            _ => "this fits more than one table, so it is not clear whose rows are meant: give a \
                  column of one table another name, or join the tables into one"
                .to_string(),
        };
        Err(source.error(span, message))
    }

    fn find_tables(&mut self) -> Result<()> {
        let runs_over_rows = |&number: &usize| {
            let line = &self.names.lines[number];
            (line.role.is_about_data() && line.uses.varying().is_some()) || self.is_per_row(number)
        };
        let mut open: Vec<usize> = (0..self.tables.len()).filter(runs_over_rows).collect();
        // A `name[row]` takes the table of a statement that uses it, which may settle others in turn.
        while !open.is_empty() {
            let is_settled = |&number: &usize| {
                self.tables[number].is_some()
                    || self.fitting(&self.names.lines[number].uses).len() == 1
            };
            let number = open.remove(open.iter().position(is_settled).unwrap_or(0));
            let uses = &self.names.lines[number].uses;
            let table = match self.tables[number] {
                Some(table) if self.fitting(uses).contains(&table) => table,
                Some(_) => {
                    let message = "this has one value for each row of the table with which it is \
                                   used, but uses columns of another: put them in one table";
                    let span = self.names.statement(number).span;
                    return Err(self.names.source().error(span, message));
                }
                None => {
                    let span = self.names.statement(number).span;
                    self.only_table(self.names.source(), uses, span)?
                }
            };
            for &one in uses.per_row.iter().chain([&number]) {
                self.tables[one] = Some(table);
            }
        }
        Ok(())
    }

    fn find_grouping(&mut self, statement: usize) -> Result<()> {
        let Some((column, span)) = self.names.lines[statement].index.clone() else {
            return Ok(());
        };
        let rows_of = self.tables[statement].filter(|_| self.is_per_row(statement));
        let is_same = |known: &Grouping| known.column == column && known.rows_of == rows_of;
        let known = self.groupings.iter().position(is_same);
        self.grouping_of[statement] = known.or(Some(self.groupings.len()));
        if known.is_some() {
            return Ok(());
        }
        let members = match rows_of {
            Some(table) => (1..=self.table(table).len())
                .map(|row| Entry::Number(row as f64))
                .collect(),
            None => self.distinct_values(&column),
        };
        if members.is_empty() {
            let message = format!("the column {column} is empty: fill it with the groups' names");
            return Err(self.names.source().error(span, message));
        }
        self.groupings.push(Grouping {
            column,
            rows_of,
            places: members.iter().cloned().zip(0..).collect(),
            members,
        });
        Ok(())
    }

    /// Numbers come in rising order, and text in the order in which it is met.
    pub(super) fn distinct_values(&self, column: &str) -> Vec<Entry> {
        let tables = self.written().tables.iter();
        let mut seen = HashSet::new();
        let mut values: Vec<Entry> = (tables.filter_map(|table| table.column(column)).flatten())
            .filter(|&entry| *entry != Entry::Empty && seen.insert(entry))
            .cloned()
            .collect();
        let key = |entry: &Entry| match entry {
            Entry::Number(value) => *value,
            _ => f64::INFINITY,
        };
        values.sort_by(|a, b| key(a).total_cmp(&key(b)));
        values
    }

    fn list_unknowns(&mut self) -> Result<()> {
        let lines = &self.names.lines;
        let is_parameter = |&number: &usize| lines[number].role == ModelRole::Parameter;
        let size = |number: usize| {
            self.grouping_of[number].map_or(1, |one| self.groupings[one].members.len())
        };
        // Single parameters come first and then the smaller groups, which is how a table reads best.
        let mut by_size: Vec<usize> = (0..lines.len()).filter(is_parameter).collect();
        by_size.sort_by_key(|&number| (size(number), self.grouping_of[number].is_some()));
        let mut places = vec![0..0; lines.len()];
        let mut total = 0;
        for number in by_size {
            places[number] = total..total + size(number);
            total += size(number);
        }
        ensure!(
            total > 0,
            InvalidInput,
            "the model has no parameters: give each unknown a prior, as in rate ~ Gamma(1, 10). A \
             name that is a column of the data is observed, and is no parameter"
        );
        ensure!(
            total <= limits::MODEL_PARAMETERS,
            Limit,
            "the model has {total} parameters, past the limit of {}: use fewer groups",
            limits::MODEL_PARAMETERS
        );
        let unknown = |statement: usize| Unknown {
            statement,
            name: lines[statement].name.clone().unwrap_or_default(),
            grouping: self.grouping_of[statement],
            places: places[statement].clone(),
        };
        // The size of the largest group that each statement is, or depends on.
        let mut widths = vec![0; lines.len()];
        for &number in &self.names.order {
            let inherited = lines[number].parents.iter().map(|&one| widths[one]);
            let own = if is_parameter(&number) {
                size(number)
            } else {
                0
            };
            widths[number] = inherited.fold(own, usize::max);
        }
        let mut in_order: Vec<usize> = self
            .names
            .order
            .iter()
            .copied()
            .filter(is_parameter)
            .collect();
        in_order.sort_by_key(|&number| (widths[number], self.uses_parameters(number)));
        self.unknowns = in_order.into_iter().map(unknown).collect();
        Ok(())
    }

    /// The name that a statement gives, or that of each member, as in `slope[101]`.
    pub fn reported_names(&self, statement: usize) -> Vec<String> {
        let name = self.names.lines[statement].name.clone().unwrap_or_default();
        match self.grouping_of[statement] {
            None => vec![name],
            Some(grouping) => (self.groupings[grouping].members.iter())
                .map(|member| format!("{name}[{member}]"))
                .collect(),
        }
    }

    fn parameter_statements(&self) -> Vec<usize> {
        let mut unknowns: Vec<&Unknown> = self.unknowns.iter().collect();
        unknowns.sort_by_key(|one| one.places.start);
        unknowns.iter().map(|one| one.statement).collect()
    }

    /// The names of all parameters, in the order of their values.
    pub fn parameter_names(&self) -> Vec<String> {
        let statements = self.parameter_statements().into_iter();
        statements
            .flat_map(|one| self.reported_names(one))
            .collect()
    }

    /// Those of the parameters, in the order of their values, and then the reported definitions.
    pub fn reported_statements(&self) -> Vec<usize> {
        [self.parameter_statements(), self.reported_definitions()].concat()
    }

    /// The definitions that depend on parameters, and are one number or one for each group.
    pub fn reported_definitions(&self) -> Vec<usize> {
        let is_reported = |&number: &usize| {
            let line = &self.names.lines[number];
            let is_one_number = line.uses.varying().is_none() && line.uses.whole_groups.is_empty();
            line.role == ModelRole::Definition
                && line.has_parameters
                && (line.index.is_some() || is_one_number)
        };
        (0..self.tables.len()).filter(is_reported).collect()
    }

    /// Whether a statement uses any parameter, itself apart.
    pub fn uses_parameters(&self, statement: usize) -> bool {
        let lines = &self.names.lines;
        (lines[statement].parents.iter()).any(|&one| lines[one].has_parameters)
    }

    pub fn role(&self, statement: usize) -> ModelRole {
        self.names.lines[statement].role
    }

    pub fn statements(&self) -> Range<usize> {
        0..self.tables.len()
    }

    /// For each statement, whether a statement in one of these roles uses it, directly or through definitions.
    pub fn used_by(&self, is_user: impl Fn(ModelRole) -> bool) -> Vec<bool> {
        let lines = &self.names.lines;
        let mut is_used = vec![false; lines.len()];
        for &number in self.names.order.iter().rev() {
            let role = lines[number].role;
            if is_user(role) || (is_used[number] && role == ModelRole::Definition) {
                (lines[number].parents.iter()).for_each(|&one| is_used[one] = true);
            }
        }
        is_used
    }

    /// The statements that use this one's name, directly or through definitions, which are not listed.
    pub fn users_of(&self, statement: usize) -> Vec<usize> {
        let lines = &self.names.lines;
        let (mut carriers, mut users) = (vec![statement], Vec::new());
        for &number in &self.names.order {
            if lines[number]
                .parents
                .iter()
                .any(|one| carriers.contains(one))
            {
                match lines[number].role {
                    ModelRole::Definition => carriers.push(number),
                    _ => users.push(number),
                }
            }
        }
        users
    }

    /// Whether a statement is an observation in the table whose rows a `name[row]` belongs to.
    pub fn observes_rows_of(&self, statement: usize, unknown: &Unknown) -> bool {
        let table = unknown.grouping.and_then(|one| self.groupings[one].rows_of);
        self.role(statement) == ModelRole::Observation
            && table.is_some()
            && self.tables[statement] == table
    }

    /// The number of the line on which a statement begins.
    pub fn line(&self, statement: usize) -> usize {
        (self.names.source()).line(self.names.statement(statement).span)
    }

    /// What stands before a statement's `~`, `=` or `+=`.
    pub fn left_side(&self, statement: usize) -> &str {
        (self.names.source()).at(self.names.statement(statement).left.span)
    }

    /// An error that points at a whole statement.
    pub fn error_at(&self, kind: ErrorKind, statement: usize, message: &str) -> Error {
        (self.names.source()).error_of(kind, self.names.statement(statement).span, message)
    }
}
