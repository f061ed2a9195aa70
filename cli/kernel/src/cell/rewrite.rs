//! The code that is sent to evcxr for a cell.
//!
//! evcxr displays a last expression by `Debug` whenever it has to compile a cell twice, as for the first
//! `?`. So the front turns that expression into a statement that displays it. It also brackets the code
//! with the signals of `in_cell.rs`, adds checkpoints for Stop, and writes out the functions that the cell uses.

use super::checkpoints;
use super::commands::{Surroundings, as_help, localise};
use super::copies::Step;
use super::functions::{Definition, Expansion, Handover};
use super::memory::Memory;
use super::settings::Settings;
use crate::compiler::plan::Orders;
use crate::evcxr::{self, split_commands};
use crate::source::code::{self, encloses, range, words};
use crate::source::names::{self, Role, Use};
use crate::source::spliced::{Piece, Spliced, Wrap};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use syn::visit::Visit;
use syn::{Expr, Item, Stmt};

const IN_CELL: &str = include_str!("in_cell.rs");
/// For a notebook that loads an older library. The library's items of these names, if it has them, hide these.
const FALLBACKS: &str = concat!(
    "mod __ssr_signals {\n",
    include_str!("../../../../ssr-notebook/src/kernel/cell.rs"),
    "}\nfn __ssr_attach(_: &str, _: &str) {}\nfn __ssr_checkpoint() {}"
);

const BEGIN: &str = "__ssr_cell::begin!();";
const FINISH: &str = "__ssr_cell::finish();";
const BEFORE_VALUE: &str = "match &(";
const AFTER_VALUE: &str = ") { __ssr_value => if __ssr_cell::is_shown(__ssr_value) { use \
                           {__ssr_cell::{Printed as _, Undisplayed as _}, ssr_notebook::Show as \
                           _}; (&&&&__ssr_cell::Outcome((&*__ssr_value).evcxr_display(), \
                           __ssr_value)).print(); } };";

/// For a value whose type is settled too late for a method to be called on it, as that of `f(1)` may be.
const AFTER_UNSETTLED_VALUE: &str = ") { __ssr_value => __ssr_cell::print_by_debug(__ssr_value) };";

/// What the front can know of a cell while it runs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CellKind {
    /// Its code will signal its start and its end.
    Signalling,
    /// It has only commands and imports, so no code of it runs.
    Inert,
    /// It does not parse. It goes as it is, and the compiler explains.
    Unparsed,
}

/// What the compiler has shown that a cell's functions need.
#[derive(Clone, Default, PartialEq)]
pub struct Adjustments {
    /// By the place at which each statement begins.
    pub handovers: BTreeMap<usize, Handover>,
    /// The places at which the cell would use up a variable that a function needs, and so is given a copy.
    pub copies: Vec<Range<usize>>,
    /// Whether the compiler could not tell the type of the cell's value in time to choose a display for it.
    pub has_unsettled_value: bool,
}

/// A variable whose type the cell defines differently.
pub struct Outdated {
    pub variable: String,
    /// The item that is defined anew.
    pub item: String,
    /// Whether the cell uses the old value.
    pub is_used: bool,
    /// Whether the cell makes a new variable of that name.
    pub is_replaced: bool,
}

pub struct Rewritten {
    pub commands: String,
    pub code: String,
    /// For each line of the commands and the code, the number of the cell's line that it came from.
    pub origins: Vec<Option<usize>>,
    pub pieces: Vec<Piece>,
    pub kind: CellKind,
    pub orders: Orders,
    /// What is to be remembered once the cell has run.
    pub memory: Memory,
    pub steps: Vec<Step>,
    pub outdated: Vec<Outdated>,
    /// Where each statement begins that hands a function on.
    pub handing_over: BTreeSet<usize>,
    /// Whether the cell may use up a variable that a function needs.
    pub endangers_function: bool,
}

pub fn rewrite(
    cell: &str,
    before: &Memory,
    surroundings: &Surroundings,
    adjustments: &Adjustments,
) -> Rewritten {
    let help = as_help(cell, &before.variables);
    let cell = help.as_deref().unwrap_or(cell);
    let (commands, code) = split_commands(cell);
    let mut memory = before.clone();
    for line in commands.lines() {
        memory.settings.read(line);
        if line.trim() == evcxr::CLEAR {
            memory = Memory::new(memory.settings);
        }
    }
    let parsed = code::parse(cell);
    let is_import = |statement: &Stmt| matches!(statement, Stmt::Item(Item::Use(_)));
    let kind = match &parsed {
        Ok(statements) if statements.iter().all(is_import) => CellKind::Inert,
        Ok(_) => CellKind::Signalling,
        Err(_) => CellKind::Unparsed,
    };
    let mut rewritten = Rewritten {
        commands: localise(commands, surroundings),
        code: code.into(),
        origins: (1..=cell.lines().count()).map(Some).collect(),
        pieces: Vec::new(),
        kind,
        orders: Orders::default(),
        memory,
        steps: Vec::new(),
        outdated: Vec::new(),
        handing_over: BTreeSet::new(),
        endangers_function: false,
    };
    let before_fault = parsed
        .as_ref()
        .err()
        .and_then(|fault| cell.get(..fault.span().byte_range().start));
    if before_fault.is_some_and(evcxr::drops_statement_after) {
        rewritten.code = format!("{{ {code}\n}}");
    }
    let statements = parsed.unwrap_or_default();
    let mut variables: BTreeSet<String> = rewritten.memory.variables.keys().cloned().collect();
    let redefined = rewritten.define_items(cell, &statements);
    for (index, statement) in statements.iter().enumerate() {
        rewritten.add(
            cell,
            statement,
            &statements[index + 1..],
            &mut variables,
            adjustments,
        );
    }
    rewritten.find_outdated(&redefined);
    rewritten.memory.functions.age();
    if kind == CellKind::Signalling {
        rewritten.assemble(cell, surroundings);
    }
    rewritten
}

fn is_loop(word: &str) -> bool {
    ["for", "loop", "while"].contains(&word)
}

impl Rewritten {
    /// Takes note of the cell's items, which hold for the whole of it, and gives those that have changed.
    fn define_items(&mut self, cell: &str, statements: &[Stmt]) -> Vec<String> {
        let mut redefined = Vec::new();
        for statement in statements {
            if let Stmt::Item(item) = statement {
                redefined.extend(self.memory.items.define(cell, item));
                if let Item::Fn(function) = item {
                    self.memory
                        .functions
                        .remove(&function.sig.ident.to_string());
                }
            }
        }
        self.steps.push(Step {
            makes: redefined.iter().map(|name| (name.clone(), false)).collect(),
            ..Step::default()
        });
        redefined
    }

    fn add(
        &mut self,
        cell: &str,
        statement: &Stmt,
        later: &[Stmt],
        variables: &mut BTreeSet<String>,
        adjustments: &Adjustments,
    ) {
        if self.memory.functions.take_second_name(statement) {
            return;
        }
        let place = range(statement);
        let uses = names::used_by_statement(statement);
        let definition = Definition::of(statement, later);
        let handover = adjustments
            .handovers
            .get(&place.start)
            .copied()
            .unwrap_or_default();
        let mut expansion =
            Expansion::new(&self.memory.functions, variables, handover, place.start);
        let code = if let Some(definition) = &definition {
            let mut later_uses = later.iter().flat_map(names::used_by_statement);
            expansion.definition(
                cell,
                definition,
                later_uses.any(|each| each.name == definition.name),
            )
        } else {
            let mut wraps = checkpoints::within(|search| search.visit_stmt(statement));
            wraps.extend(expansion.wraps(&uses, None));
            let copies = adjustments
                .copies
                .iter()
                .filter(|copy| encloses(&place, copy));
            wraps.extend(copies.map(|copy| Wrap::new(copy.clone(), "", ".clone()")));
            Some(whole_statement(
                cell,
                statement,
                later.is_empty(),
                wraps,
                adjustments,
            ))
        };
        self.handing_over
            .extend(expansion.hands_over.then_some(place.start));
        let piece = |code| Piece {
            statement: place.clone(),
            code,
        };
        self.pieces
            .extend(expansion.macros.into_iter().chain(code).map(piece));

        let mut step = self.step(&code::masked(&cell[place]), &uses, handover);
        if let Some(definition) = &definition {
            // Making a function does nothing yet with the variables that it names.
            step.uses.retain(|_| definition.is_held());
            step.makes.push((definition.name.clone(), false));
            step.makes.extend(
                definition
                    .is_held()
                    .then(|| (definition.held_name(), false)),
            );
            self.memory.functions.define(cell, definition);
        } else if let Stmt::Local(local) = statement {
            for name in names::bound_by(&local.pat) {
                self.memory.functions.remove(&name.ident.to_string());
                step.makes
                    .push((name.ident.to_string(), name.mutability.is_some()));
            }
        }
        for (name, _) in &step.makes {
            let is_new = variables.insert(name.clone());
            if !is_new && self.memory.is_plain(name) {
                self.orders.plain_variables.push(name.clone());
            }
        }
        self.steps.push(step);
    }

    /// What a statement does with names, and what follows from that. Its text has its comments and texts blanked.
    fn step(&mut self, text: &str, uses: &[Use], handover: Handover) -> Step {
        let memory = &self.memory;
        let functions = &memory.functions;
        let repeats = text.contains('|') || words(text).any(is_loop);
        // Otherwise the cell only calls the library, which is optimised already.
        self.orders.optimise |= repeats
            || words(text).any(|word| memory.items.contains(word))
            || uses.iter().any(|each| functions.is_meant_by(each));
        let may_use_up =
            |each: &&Use| matches!(each.role, Role::Value | Role::Receiver | Role::Field);
        let is_needed = |each: &Use| functions.need(&each.name) && !memory.is_scalar(&each.name);
        let of_variables = uses.iter().filter(|each| !functions.is_meant_by(each));
        self.endangers_function |= of_variables.filter(may_use_up).any(is_needed);

        let is_moved = |each: &Use| each.closures.iter().any(|(_, is_move)| *is_move);
        let mut handed_over = uses.to_vec();
        handed_over.retain(|each| handover >= Handover::Copied && functions.is_meant_by(each));
        let moved = functions
            .through(uses)
            .into_iter()
            .chain(uses.to_vec())
            .filter(is_moved);
        let copied = moved
            .chain(functions.through(&handed_over))
            .chain(handed_over);
        Step {
            uses: functions.through(uses),
            repeats,
            makes: Vec::new(),
            copied: copied.map(|each| each.name).collect(),
            warnings: functions.loop_warnings(uses),
        }
    }

    fn find_outdated(&mut self, redefined: &[String]) {
        for (variable, kind) in &self.memory.variables {
            let bears_on_it = |item: &&String| {
                let types = self.memory.items.types_resting_on(item);
                words(kind).any(|word| types.contains(word))
            };
            let Some(item) = redefined.iter().find(bears_on_it) else {
                continue;
            };
            let makes_it = |step: &Step| step.makes.iter().any(|(name, _)| name == variable);
            let replacement = self.steps.iter().position(makes_it);
            let until_then = self
                .steps
                .iter()
                .take(replacement.map_or(usize::MAX, |step| step + 1));
            self.outdated.push(Outdated {
                variable: variable.clone(),
                item: item.clone(),
                is_used: until_then
                    .flat_map(|step| &step.uses)
                    .any(|each| each.name == *variable),
                is_replaced: replacement.is_some(),
            });
        }
    }

    /// Puts the pieces together with the signals, each on lines of its own.
    fn assemble(&mut self, cell: &str, surroundings: &Surroundings) {
        let commands = split_commands(cell).0.len();
        let attributes = Spliced::new(cell, commands..code::start(cell), Some(0), Vec::new());
        let ours = |text: &str| Spliced::default().within(text, "");
        // The module comes last, because evcxr keeps an `impl` with the named item before it.
        let module = ours(&support(&self.memory.settings, surroundings));
        let (start, end) = ([attributes, ours(BEGIN)], [ours(FINISH), module]);
        let parts = start
            .iter()
            .chain(self.pieces.iter().map(|piece| &piece.code))
            .chain(&end);

        self.code.clear();
        self.origins.truncate(cell[..commands].lines().count());
        for part in parts {
            let mut start = 0;
            for line in part.text.split_inclusive('\n') {
                let origin = part.origin(&(start..start + line.len()));
                self.origins
                    .push(origin.map(|place| code::line_number(cell, place.start)));
                start += line.len();
            }
            self.code += &part.text;
            if !part.text.is_empty() && !part.text.ends_with('\n') {
                self.code.push('\n');
            }
        }
    }
}

/// A statement with its wraps, ended by a semicolon if it is the last, and displayed if it should be.
fn whole_statement(
    cell: &str,
    statement: &Stmt,
    is_last: bool,
    wraps: Vec<Wrap>,
    adjustments: &Adjustments,
) -> Spliced {
    let spliced = |place| Spliced::new(cell, place, Some(0), wraps);
    match displayed(statement, is_last) {
        Some(value) if is_last && adjustments.has_unsettled_value => {
            spliced(value).within(BEFORE_VALUE, AFTER_UNSETTLED_VALUE)
        }
        Some(value) => spliced(value).within(BEFORE_VALUE, AFTER_VALUE),
        None if is_last && matches!(statement, Stmt::Expr(_, None)) => {
            spliced(range(statement)).within("", ";")
        }
        None => spliced(range(statement)),
    }
}

/// The bytes of the statement's expression, if it is to be displayed: a last expression, or `show![…];`.
fn displayed(statement: &Stmt, is_last: bool) -> Option<Range<usize>> {
    let is_show = |call: &syn::Macro| call.path.is_ident("show");
    match statement {
        Stmt::Expr(Expr::ForLoop(_) | Expr::While(_), _) => None,
        Stmt::Expr(value, None) if is_last => Some(range(value)),
        Stmt::Expr(Expr::Macro(call), Some(_)) if is_show(&call.mac) => Some(range(call)),
        Stmt::Macro(call) if is_show(&call.mac) => Some(range(&call.mac)),
        _ => None,
    }
}

fn support(settings: &Settings, surroundings: &Surroundings) -> String {
    let Surroundings {
        mark,
        stop_file,
        started_in,
        folder,
        ..
    } = surroundings;
    // evcxr starts the process that runs the cells, and starts it again after a crash, in its own folder.
    let enter = if folder == started_in {
        String::new()
    } else {
        let [started_in, folder] = [started_in, folder].map(|path| path.to_string_lossy());
        format!("::ssr_shared::enter_folder({started_in:?}, {folder:?});")
    };
    let format_trait = match settings
        .format
        .split('}')
        .next()
        .and_then(|spec| spec.chars().last())
    {
        Some('?') => "Debug",
        Some('b') => "Binary",
        Some('e') => "LowerExp",
        Some('o') => "Octal",
        Some('x') => "LowerHex",
        Some('X') => "UpperHex",
        _ => "Display",
    };
    IN_CELL
        .replace(
            "// BLANK_FALLBACKS",
            if settings.another_library {
                FALLBACKS
            } else {
                ""
            },
        )
        .replace("BLANK_TRAIT", format_trait)
        .replace("BLANK_TYPES", &settings.types.to_string())
        .replace("\"BLANK_MARK\"", &format!("{mark:?}"))
        .replace("\"BLANK_FORMAT\"", &format!("{:?}", settings.format))
        .replace(
            "\"BLANK_STOP_FILE\"",
            &format!("{:?}", stop_file.to_string_lossy()),
        )
        .replace("// BLANK_ENTER", &enter)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn after(memory: &Memory, cell: &str) -> Rewritten {
        rewrite(
            cell,
            memory,
            &Surroundings::example(),
            &Adjustments::default(),
        )
    }

    fn rewritten(cell: &str) -> Rewritten {
        after(&Memory::default(), cell)
    }

    #[test]
    fn a_cell_is_optimised_only_if_its_own_code_may_repeat() {
        let memory = rewritten("fn step() {} struct Mine; let f = |x: f64| x;").memory;
        let is_optimised = |cell| after(&memory, cell).orders.optimise;
        for cell in [
            "for i in 0..9 {}",
            "x.map(|x| x)",
            "step()",
            "Mine.fit(&x)",
            "f(1.0)",
        ] {
            assert!(is_optimised(cell), "{cell}");
        }
        assert!(!is_optimised(
            "// for a while\nWeibull.fit(&x)?.named(\"a | b\")"
        ));
    }

    /// The expressions that the rewritten cell displays.
    fn shown(cell: &str) -> Vec<String> {
        let code = rewritten(cell).code;
        let after_each = code.split(BEFORE_VALUE).skip(1);
        after_each
            .map(|rest| rest.split(AFTER_VALUE).next().unwrap().trim().into())
            .collect()
    }

    #[test]
    fn the_last_expression_and_every_show_are_displayed() {
        assert_eq!(shown("let é = \"é;\"; é.len() // the length"), ["é.len()"]);
        assert_eq!(
            shown("show![a];\nshow![b, c];\nd?"),
            ["show![a]", "show![b, c]", "d?"]
        );
        assert_eq!(
            shown(":dep rand\r\n// note\r\nif a { b } else { c }\r\n"),
            ["if a { b } else { c }"]
        );
        assert_eq!(shown("vec![1, 2]"), ["vec![1, 2]"]);
        for silent in [
            "a;",
            "let a = 1;",
            "for a in b { a.show() }",
            "fn a() -> u8 { 1 }",
        ] {
            assert!(
                shown(silent).is_empty() && rewritten(silent).kind == CellKind::Signalling,
                "{silent}"
            );
        }
    }

    #[test]
    fn commands_alone_and_broken_code_go_unchanged() {
        for cell in [":vars", "let x = ;", "fit.plot(", "// nothing"] {
            let Rewritten { commands, code, .. } = rewritten(cell);
            assert_eq!(commands + &code, cell);
        }
    }

    #[test]
    fn only_code_that_runs_is_given_signals() {
        let kind = |cell| rewritten(cell).kind;
        assert_eq!(
            kind(":dep rand\nuse rand::*;\nuse std::fs;"),
            CellKind::Inert
        );
        assert_eq!(kind(":vars"), CellKind::Inert);
        assert_eq!(kind("use std::fs; 1"), CellKind::Signalling);
        assert_eq!(kind("use std::fs"), CellKind::Unparsed);
    }

    #[test]
    fn each_line_knows_where_it_came_from() {
        let Rewritten {
            commands,
            code,
            origins,
            ..
        } = rewritten(":dep rand\n\nlet a = 1; a\n    + 2\n");
        let code = commands + &code;
        let origin = |text: &str| {
            origins[code
                .lines()
                .position(|line| line.trim().starts_with(text))
                .unwrap()]
        };
        assert_eq!(
            [":dep rand", "let a = 1;", "match &(a", "+ 2", BEGIN].map(origin),
            [Some(1), Some(3), Some(3), Some(4), None]
        );
    }
}
