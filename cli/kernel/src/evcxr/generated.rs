//! The code that evcxr writes around a cell, and our changes to it. Every line keeps its number, by which evcxr
//! places an error.
//!
//! evcxr takes every variable out of its table before a cell. It runs the cell in a closure, at whose end it stores
//! the variables that the cell has made, and after that it puts the others back. We change three things.
//!
//! - A variable that the cell never names stays in the table. Moving them all is most of what a late cell compiles.
//! - If the cell makes a variable anew and then fails, the earlier value goes back into the table.
//! - The table's own code, and what `?` does, come from the shared library. Output is sent through the relay.

use serde::{Deserialize, Serialize};
use std::collections::HashSet;
use std::ops::Range;

const ENTRY: &str = "#[unsafe(no_mangle)]\npub extern \"C\" fn run_user_code_";
const RUNTIME: &str = "mod evcxr_internal_runtime {";
const CHECK: &str = "vars_ok &= evcxr_variable_store.check_variable::<";
const TAKE: &str = " = evcxr_variable_store.take_variable::<";
const PUT: &str = "evcxr_variable_store.put_variable::<";
/// What follows the type in each of those three statements.
const NAME: &str = ">(stringify!(";
const CLOSURE_START: &str = "\nmatch std::panic::catch_unwind(\n";
const CLOSURE_END: &str = "\n})) { \n";
const LAST_LINE: &str = "\nevcxr_variable_store\n}";

/// The type into which `?` turns an error, unless `:efmt` has asked for another format. It ends where the table's code
/// begins. Its spaces are not compared.
const USUAL_ERROR: &str = r#"struct EvcxrUserCodeError {} impl<T: std::fmt::Display> From<T> for EvcxrUserCodeError {
    fn from(error: T) -> Self { eprintln!("{}", error);
    println!("{}", evcxr_internal_runtime::USER_ERROR_OCCURRED); EvcxrUserCodeError {} } }"#;
const ERROR: &str = "struct EvcxrUserCodeError {}";

/// These two are in `in_cell.rs`. The second is only declared there, for the type analysis.
const HAS_FINISHED: &str = "__ssr_cell::has_finished()";
const RECOVER: &str = "__ssr_cell::earlier_value(";

/// A variable as it was before a cell.
#[derive(Clone, Serialize, Deserialize)]
pub struct StoredVariable {
    pub name: String,
    kind: String,
    is_mutable: bool,
}

impl StoredVariable {
    /// The statement that tells evcxr of the variable again, after a failed cell has left its value in the table.
    pub fn recovery(&self) -> String {
        let Self { name, kind, .. } = self;
        let mutable = if self.is_mutable { "mut " } else { "" };
        format!("let {mutable}{name}: {kind} = {RECOVER}{name:?});")
    }
}

/// One of evcxr's statements that check, take or put a variable.
struct Transfer<'a> {
    place: Range<usize>,
    name: &'a str,
    kind: &'a str,
}

/// The statements in a part of the source that have this call in them. A type may take several lines.
fn transfers<'a>(source: &'a str, part: Range<usize>, call: &str) -> Vec<Transfer<'a>> {
    let read = |(at, _): (usize, &str)| {
        let at = part.start + at;
        let (kind, rest) = source[at + call.len()..].split_once(NAME)?;
        let start = source[..at].rfind('\n')? + 1;
        let end = source.len() - rest.len() + rest.find(';')? + 1;
        Some(Transfer {
            place: start..end,
            name: rest.split_once(')')?.0,
            kind,
        })
    };
    let calls = source[part.clone()].match_indices(call);
    calls.filter_map(read).collect()
}

/// A variable that the cell makes anew.
struct Redefined {
    variable: StoredVariable,
    /// Whether the cell uses up the earlier value, so that only a copy can be kept.
    needs_copy: bool,
    may_be_copied: bool,
}

impl Redefined {
    fn copying(&self) -> String {
        let name = &self.variable.name;
        format!(" let {} = {name}.clone();", self.copy_name())
    }

    fn copy_name(&self) -> String {
        format!("__ssr_earlier_{}", self.variable.name.replace('#', ""))
    }

    fn keeping(&self) -> String {
        let StoredVariable { name, kind, .. } = &self.variable;
        let value = if self.needs_copy {
            self.copy_name()
        } else {
            name.clone()
        };
        format!(" if !{HAS_FINISHED} {{ {PUT}{kind}>({name:?}, {value}); }}")
    }
}

pub struct Generated {
    /// With the changes that always compile.
    source: String,
    redefined: Vec<Redefined>,
}

impl Generated {
    pub fn new(written: &str, plain_variables: &[String]) -> Self {
        let entry = written.rfind(ENTRY).unwrap_or(written.len());
        let (items, function) = written.split_at(entry);
        let items = with_shared_code(items);

        let function = without_unnamed_variables(function);
        let redefined = redefined_in(&function).unwrap_or_default();
        let function = function
            .replacen('{', "{ ::ssr_shared::relay_output();", 1)
            .replace(RECOVER, "evcxr_variable_store.take_variable(");
        let keep = |variable: StoredVariable| Redefined {
            needs_copy: false,
            may_be_copied: plain_variables.contains(&variable.name),
            variable,
        };
        Self {
            source: format!("{items}{function}\nextern crate ssr_shared;\n"),
            redefined: redefined.into_iter().map(keep).collect(),
        }
    }

    /// The source to compile.
    pub fn adapted(&self) -> String {
        let mut source = self.source.clone();
        if let Some(end) = source.rfind(LAST_LINE) {
            let keeping: String = self.redefined.iter().map(Redefined::keeping).collect();
            source.insert_str(end + 1, &keeping);
        }
        if let Some(start) = source.rfind(CLOSURE_START) {
            let copied = self.redefined.iter().filter(|each| each.needs_copy);
            source.insert_str(
                start + 1,
                &copied.map(Redefined::copying).collect::<String>(),
            );
        }
        source
    }

    /// Changes course where the compiler has found a fault in our own statements, and says whether it had to. An earlier
    /// value that the cell uses up is copied first, and one that cannot be copied is given up.
    pub fn give_way_at(&mut self, faults: &[usize]) -> bool {
        let source = self.adapted();
        let is_at_fault = |statement: String| {
            let place = source.rfind(&statement).map(|at| at..at + statement.len());
            place.is_some_and(|place| faults.iter().any(|fault| place.contains(fault)))
        };
        let mut has_changed = false;
        self.redefined.retain_mut(|each| {
            if !is_at_fault(each.keeping()) && !is_at_fault(each.copying()) {
                return true;
            }
            has_changed = true;
            each.may_be_copied && !std::mem::replace(&mut each.needs_copy, true)
        });
        has_changed
    }

    pub fn kept_on_failure(&self) -> Vec<StoredVariable> {
        let variables = self.redefined.iter().map(|each| each.variable.clone());
        variables.collect()
    }
}

/// The items above the cell's function, with evcxr's own taken from the shared library.
fn with_shared_code(items: &str) -> String {
    let imported = |name: &str, code: &str| {
        let lines = "\n".repeat(code.matches('\n').count());
        format!("use ::ssr_shared::{name};{lines}")
    };
    let Some((items, table)) = items.rfind(RUNTIME).map(|at| items.split_at(at)) else {
        return items.into();
    };
    let (users_items, error) = items.split_at(items.rfind(ERROR).unwrap_or(items.len()));
    let error = if error.split_whitespace().eq(USUAL_ERROR.split_whitespace()) {
        imported("EvcxrUserCodeError", error)
    } else {
        error.into()
    };
    format!(
        "{users_items}{error}{}",
        imported("evcxr_internal_runtime", table)
    )
}

fn redefined_in(function: &str) -> Option<Vec<StoredVariable>> {
    let closure = function.find(CLOSURE_START)?..function.rfind(CLOSURE_END)?;
    // A cell that could not be parsed has gone to evcxr without our module.
    function.contains("__ssr_cell::").then_some(())?;
    let made = transfers(function, closure.clone(), PUT);
    let mut taken = transfers(function, 0..closure.start, TAKE);
    taken.retain(|old| made.iter().any(|new| new.name == old.name));
    let stored = |take: Transfer| StoredVariable {
        name: take.name.into(),
        kind: take.kind.into(),
        is_mutable: function[take.place].starts_with("let mut "),
    };
    Some(taken.into_iter().map(stored).collect())
}

/// Every word of the code that could be a name, in texts too. A name may follow a digit there, as in `{x:0width$}`.
fn possible_names(code: &str) -> impl Iterator<Item = &str> {
    code.split(|c: char| !c.is_ascii_alphanumeric() && c != '_')
        .map(|word| word.trim_start_matches(|c: char| c.is_ascii_digit()))
}

fn without_unnamed_variables(function: &str) -> String {
    let mut all: Vec<Transfer> = [CHECK, TAKE, PUT]
        .iter()
        .flat_map(|call| transfers(function, 0..function.len(), call))
        .collect();
    all.sort_by_key(|transfer| transfer.place.start);
    let without = |left_out: &mut dyn Iterator<Item = &Transfer>| {
        let (mut text, mut copied) = (String::new(), 0);
        for Transfer { place, .. } in left_out {
            text += function.get(copied..place.start).unwrap_or_default();
            text.extend(function[place.clone()].matches('\n'));
            copied = place.end;
        }
        text + &function[copied..]
    };
    let rest = without(&mut all.iter());
    let named: HashSet<&str> = possible_names(&rest).collect();
    // A name with an accent can be spelled in more than one way, so such a variable is always taken.
    let is_unnamed = |transfer: &&Transfer| {
        transfer.name.is_ascii() && !named.contains(transfer.name.trim_start_matches("r#"))
    };
    without(&mut all.iter().filter(is_unnamed))
}
