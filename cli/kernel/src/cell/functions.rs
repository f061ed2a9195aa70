//! Functions made with `let`, such as `let f = |x: f64| k * x;`.
//!
//! evcxr cannot keep a closure, since its type has no name and it borrows. So the front keeps the closure's text, and
//! writes it out again wherever the function is used. It then sees each variable as it is at that moment, as a function
//! does in Python or R. The text goes through a macro, so that a variable at the place of use, such as a loop's own `k`,
//! cannot be mistaken for the notebook's.
//!
//! A closure that is written with `move` asks for copies. It is kept in a hidden variable, which its function calls.

use super::checkpoints;
use crate::source::code::{self, range};
use crate::source::names::{self, Role, Use};
use crate::source::spliced::{Spliced, Wrap};
use std::collections::BTreeSet;
use syn::visit::Visit;
use syn::{Expr, ExprClosure, Local, Pat, Stmt};

/// Begins the name of the variable that holds a `move` closure.
pub const HELD: &str = "__ssr_held_";

/// How a statement is given a function that it does not just call. The first that compiles is used.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub enum Handover {
    /// As a reference, which has the same type for all functions of the same arguments.
    #[default]
    Lent,
    /// As the closure itself, which may change variables.
    Bare,
    /// With its own copies of the variables, for a value that keeps the function, such as a model.
    Copied,
    /// As a reference to such a closure, which stays in memory for good.
    Permanent,
}

/// A statement that makes a function.
pub struct Definition<'a> {
    pub name: String,
    pub closure: &'a ExprClosure,
}

impl<'a> Definition<'a> {
    /// If a later statement gives the name to a plain value, the closure need not last, and is left to Rust.
    pub fn of(statement: &'a Stmt, later: &[Stmt]) -> Option<Self> {
        let definition = Self::read(statement)?;
        let replaces_it = |statement: &Stmt| match statement {
            Stmt::Local(local) if Definition::read(statement).is_none() => {
                let names = names::bound_by(&local.pat);
                names.iter().any(|name| name.ident == definition.name)
            }
            _ => false,
        };
        (!later.iter().any(replaces_it)).then_some(definition)
    }

    fn read(statement: &'a Stmt) -> Option<Self> {
        let Stmt::Local(Local {
            pat: Pat::Ident(name),
            init: Some(value),
            ..
        }) = statement
        else {
            return None;
        };
        let Expr::Closure(closure) = &*value.expr else {
            return None;
        };
        let name = name.ident.to_string();
        Some(Self { name, closure })
    }

    pub fn is_held(&self) -> bool {
        self.closure.capture.is_some()
    }

    pub fn held_name(&self) -> String {
        format!("{HELD}{}", self.name.replace('#', ""))
    }
}

#[derive(Clone)]
struct Function {
    name: String,
    /// The closure.
    text: String,
    /// Where that begins in the cell, if the cell that is being rewritten made it.
    origin: Option<usize>,
    uses: Vec<Use>,
}

/// The type of each argument of a closure in this source, or `_` where none is given.
fn argument_types(source: &str, closure: &ExprClosure) -> Vec<String> {
    let kind = |input: &Pat| match input {
        Pat::Type(typed) => source[range(&typed.ty)].to_owned(),
        _ => "_".into(),
    };
    closure.inputs.iter().map(kind).collect()
}

fn function_type(source: &str, closure: &ExprClosure) -> String {
    let arguments = argument_types(source, closure).join(", ");
    format!("dyn Send + Sync + Fn({arguments}) -> _")
}

/// A notebook's functions, from the oldest. A name is there twice if its newer function uses the older.
#[derive(Clone, Default)]
pub struct Functions(Vec<Function>);

impl Functions {
    pub fn define(&mut self, cell: &str, definition: &Definition) {
        let place = range(definition.closure);
        let (text, origin) = if definition.is_held() {
            let kinds = argument_types(cell, definition.closure);
            let names: Vec<String> = (0..kinds.len())
                .map(|number| format!("a{number}"))
                .collect();
            let typed = |(name, kind): (&String, &String)| format!("{name}: {kind}");
            let inputs: Vec<String> = names.iter().zip(&kinds).map(typed).collect();
            let held = definition.held_name();
            (
                format!("|{}| {held}({})", inputs.join(", "), names.join(", ")),
                None,
            )
        } else {
            (cell[place.clone()].to_owned(), Some(place.start))
        };
        let closure = syn::parse_str(&text).ok();
        let function = Function {
            name: definition.name.clone(),
            uses: closure
                .as_ref()
                .map(names::used_by_closure)
                .unwrap_or_default(),
            text,
            origin,
        };
        self.add(function);
    }

    /// Carries out `let g = f;` for a function `f`, and says whether the statement was of that kind.
    pub fn take_second_name(&mut self, statement: &Stmt) -> bool {
        let Stmt::Local(Local {
            pat: Pat::Ident(name),
            init: Some(value),
            ..
        }) = statement
        else {
            return false;
        };
        let first_name = code::name(&value.expr);
        let found = self
            .0
            .iter()
            .rfind(|function| first_name.as_ref() == Some(&function.name));
        // Under another name, a text that leans on its own name would mean something else.
        let stands_alone = |function: &&Function| {
            !self.reaches(function, &function.name) && !function.text.contains(HELD)
        };
        let Some(mut copy) = found.filter(stands_alone).cloned() else {
            return false;
        };
        copy.name = name.ident.to_string();
        self.add(copy);
        true
    }

    fn add(&mut self, function: Function) {
        if !self.reaches(&function, &function.name) {
            self.remove(&function.name);
        }
        self.0.push(function);
    }

    pub fn remove(&mut self, name: &str) {
        self.0.retain(|function| function.name != name);
    }

    /// Forgets the functions whose closure was in a variable that has been lost.
    pub fn forget_lost(&mut self, exists: &dyn Fn(&str) -> bool) {
        let is_lost = |each: &Use| each.name.starts_with(HELD) && !exists(&each.name);
        self.0.retain(|function| !function.uses.iter().any(is_lost));
    }

    /// Makes them all functions of an earlier cell.
    pub fn age(&mut self) {
        self.0
            .iter_mut()
            .for_each(|function| function.origin = None);
    }

    /// Each name with its closure.
    pub fn texts(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0
            .iter()
            .map(|function| (&*function.name, &*function.text))
    }

    /// Whether some function uses this variable.
    pub fn need(&self, variable: &str) -> bool {
        let mut uses = self.0.iter().flat_map(|function| &function.uses);
        uses.any(|each| each.name == variable)
    }

    /// Whether a function uses a name, itself or through other functions.
    fn reaches(&self, function: &Function, name: &str) -> bool {
        let mut reached: BTreeSet<&str> = function.uses.iter().map(|each| &*each.name).collect();
        loop {
            let known = reached.len();
            for other in &self.0 {
                if reached.contains(&*other.name) {
                    reached.extend(other.uses.iter().map(|each| &*each.name));
                }
            }
            if reached.len() == known {
                return reached.contains(name);
            }
        }
    }

    /// Which function a use means, within the function `user` or in the cell itself. It is the newest of that name,
    /// unless that would use `user` in turn, as in `let f = |x| 2.0 * f(x);`.
    fn find(&self, used: &Use, user: Option<usize>) -> Option<usize> {
        let is_usable = |&index: &usize| {
            let function = &self.0[index];
            let is_circular = |user: usize| {
                index == user || index > user && self.reaches(function, &self.0[user].name)
            };
            function.name == used.name
                && used.role != Role::InText
                && !user.is_some_and(is_circular)
        };
        (0..self.0.len()).rfind(is_usable)
    }

    /// The uses, with that of each function replaced by the uses in its text.
    pub fn through(&self, uses: &[Use]) -> Vec<Use> {
        self.through_from(uses, None)
    }

    fn through_from(&self, uses: &[Use], user: Option<usize>) -> Vec<Use> {
        let inner = |used: &Use| match self.find(used, user) {
            Some(index) => {
                let mut within = self.through_from(&self.0[index].uses, Some(index));
                within
                    .iter_mut()
                    .for_each(|each| each.closures.extend_from_slice(&used.closures));
                within
            }
            None => vec![used.clone()],
        };
        uses.iter().flat_map(inner).collect()
    }

    /// A warning for each function that is used in a loop which has its own variable of a name that the function uses.
    /// In Python or R, the loop would change the function's variable too.
    pub fn loop_warnings(&self, uses: &[Use]) -> Vec<String> {
        let warning = |used: &Use| {
            let mut within = self.through(std::slice::from_ref(used)).into_iter();
            let name = within
                .find(|each| used.loop_variables.contains(&each.name))?
                .name;
            let function = &used.name;
            Some(format!(
                "Warning: `{function}` uses the notebook's `{name}`, and not the `{name}` that \
                 this loop or block makes. To vary it, make `{name}` an argument of `{function}`, \
                 or give the inner variable another name and write `{name} = …;`."
            ))
        };
        uses.iter().filter_map(warning).collect()
    }

    pub fn is_meant_by(&self, used: &Use) -> bool {
        self.find(used, None).is_some()
    }
}

/// Writes out the functions that one statement uses.
pub struct Expansion<'a> {
    functions: &'a Functions,
    variables: &'a BTreeSet<String>,
    handover: Handover,
    /// The place of the statement, which makes the names of its macros unlike those of any other.
    statement_start: usize,
    /// The statements that define those macros, to be put before it.
    pub macros: Vec<Spliced>,
    /// Whether another `Handover` would give other code.
    pub hands_over: bool,
}

impl<'a> Expansion<'a> {
    pub fn new(
        functions: &'a Functions,
        variables: &'a BTreeSet<String>,
        handover: Handover,
        statement_start: usize,
    ) -> Self {
        Self {
            functions,
            variables,
            handover,
            statement_start,
            macros: Vec::new(),
            hands_over: false,
        }
    }

    /// What goes around the uses of functions among these, which are those of the function `user` or of the statement.
    pub fn wraps(&mut self, uses: &[Use], user: Option<usize>) -> Vec<Wrap> {
        let (mut wraps, mut given) = (Vec::new(), Vec::new());
        for used in uses {
            let Some(index) = self.functions.find(used, user) else {
                continue;
            };
            let name = &used.name;
            self.hands_over |= used.role != Role::Called || !used.closures.is_empty();
            // Written out inside a `move` closure, the function would use up the variables that it names.
            let is_permanent = self.handover == Handover::Permanent;
            let mut closures = used.closures.iter();
            if let Some((closure, _)) = closures.find(|(_, is_move)| *is_move || is_permanent) {
                if !given.contains(&(closure, name)) {
                    given.push((closure, name));
                    let form = if self.handover == Handover::Lent {
                        Handover::Bare
                    } else {
                        self.handover
                    };
                    let before = format!(
                        "{{ let mut {name} = {}!({name}); ",
                        self.define(index, form)
                    );
                    wraps.push(Wrap::new(closure.clone(), before, " }"));
                }
                continue;
            }
            let form = if used.role == Role::Called {
                Handover::Bare
            } else {
                self.handover
            };
            let field = if used.role == Role::Field {
                format!("{name}: ")
            } else {
                String::new()
            };
            let before = format!("{field}{}!(", self.define(index, form));
            wraps.push(Wrap::new(used.place.clone(), before, ")"));
        }
        wraps
    }

    /// Adds a macro that stands for a function in this form, and gives its name.
    fn define(&mut self, index: usize, form: Handover) -> String {
        let Function {
            text, origin, uses, ..
        } = &self.functions.0[index];
        let Ok(closure) = syn::parse_str::<ExprClosure>(text) else {
            return "compile_error".into();
        };
        let kind = function_type(text, &closure);
        let mut wraps = checkpoints::within(|search| search.visit_expr_closure(&closure));
        let copies = if form < Handover::Copied {
            wraps.extend(self.wraps(uses, Some(index)));
            String::new()
        } else {
            self.copies(uses, Some(index))
        };
        let (before, after): (String, String) = match form {
            // A cast would be checked too late for the type of the function's value to be known where it is used.
            Handover::Lent => (
                format!("std::convert::identity::<&({kind})>(&("),
                "))".into(),
            ),
            Handover::Bare => ("(".into(), ")".into()),
            Handover::Copied => (format!("({{ {copies}move "), " })".into()),
            Handover::Permanent => (
                format!("({{ {copies}let __ssr_kept: &'static ({kind}) = Box::leak(Box::new(move "),
                ")); __ssr_kept })".into(),
            ),
        };
        let name = format!(
            "__ssr_function_{}_{}",
            self.statement_start,
            self.macros.len()
        );
        let code = Spliced::new(text, 0..text.len(), *origin, wraps);
        self.macros.push(code.within(
            &format!("__ssr_cell::function!({name}, {before}"),
            &format!("{after});"),
        ));
        name
    }

    /// The statements that give a closure its own copy of each variable and function that it uses.
    fn copies(&mut self, uses: &[Use], user: Option<usize>) -> String {
        let (mut statements, mut copied) = (String::new(), BTreeSet::new());
        for used in uses.iter().filter(|used| copied.insert(&used.name)) {
            let name = &used.name;
            if let Some(index) = self.functions.find(used, user) {
                self.hands_over = true;
                let form = if self.handover < Handover::Copied {
                    Handover::Copied
                } else {
                    self.handover
                };
                statements += &format!("let {name} = {}!({name}); ", self.define(index, form));
            } else if self.variables.contains(name) {
                statements += &format!("let {name} = (&{name}).clone(); ");
            }
        }
        statements
    }

    /// What takes the place of a definition. For a `move` closure it makes the hidden variable. For any other it only
    /// has the compiler check the text, which cannot be done apart from a use if an argument has no type.
    pub fn definition(
        &mut self,
        cell: &str,
        definition: &Definition,
        is_used_later: bool,
    ) -> Option<Spliced> {
        let closure = definition.closure;
        let uses = names::used_by_closure(closure);
        let mut wraps = checkpoints::within(|search| search.visit_expr_closure(closure));
        let kinds = argument_types(cell, closure);
        let (before, after) = if definition.is_held() {
            let (held, kind) = (definition.held_name(), function_type(cell, closure));
            let copies = self.copies(&uses, None);
            let before = format!(
                "let {held} = {{ {copies}let {held}: std::sync::Arc<{kind}> = std::sync::Arc::new("
            );
            (before, format!("); {held} }};"))
        } else if is_used_later && kinds.iter().any(|kind| kind.contains('_')) {
            return None;
        } else {
            wraps.extend(self.wraps(&uses, None));
            (
                "let _ = &mut (".into(),
                format!(") as &mut dyn FnMut({}) -> _;", kinds.join(", ")),
            )
        };
        Some(Spliced::new(cell, range(closure), Some(0), wraps).within(&before, &after))
    }
}

/// A message of the running cell, such as that of a failed `assert!`, with each function under its own name again.
pub fn as_written(message: &str) -> String {
    let call = regex_lite::Regex::new(r"__ssr_function_\w+!\s*\((\w+)\)");
    call.map_or(message.into(), |call| {
        call.replace_all(message, "$1").into()
    })
}
