//! Where code uses names that it does not make itself, such as the variables of earlier cells.

use super::code::{self, macro_arguments, range, words};
use proc_macro2::{TokenStream, TokenTree};
use std::ops::Range;
use syn::visit::{self, Visit};
use syn::{BinOp, Expr, Item, Pat, Stmt};

/// What is done with a name.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    /// `f(x)`.
    Called,
    /// `x = 1`, `x[0] += 1` or `&mut x`.
    Changed,
    /// `x.method()`, which may change it or use it up.
    Receiver,
    /// `&x` or `x[0]`.
    Borrowed,
    /// `Point { x }`.
    Field,
    /// `"{x}"`, in a macro. Its place is that of the whole text.
    InText,
    /// Anything else.
    Value,
}

#[derive(Clone, Debug)]
pub struct Use {
    pub name: String,
    pub place: Range<usize>,
    pub role: Role,
    /// The closures that it lies in, from the outermost in, each with whether it is a `move` closure.
    pub closures: Vec<(Range<usize>, bool)>,
    /// The variables that a loop or a block around it has made, outside any closure.
    pub loop_variables: Vec<String>,
}

pub fn used_by_statement(statement: &Stmt) -> Vec<Use> {
    let mut search = Search::default();
    search.visit_stmt(statement);
    search.found
}

/// The uses in a closure's body, in which the closure itself is not counted among those that they lie in.
pub fn used_by_closure(closure: &syn::ExprClosure) -> Vec<Use> {
    let mut search = Search::default();
    closure.inputs.iter().for_each(|input| search.bind(input));
    search.visit_expr(&closure.body);
    search.found
}

/// The variables that a pattern makes.
pub fn bound_by(pattern: &Pat) -> Vec<&syn::PatIdent> {
    struct Names<'a>(Vec<&'a syn::PatIdent>);
    impl<'a> Visit<'a> for Names<'a> {
        fn visit_pat_ident(&mut self, pattern: &'a syn::PatIdent) {
            self.0.push(pattern);
            visit::visit_pat_ident(self, pattern);
        }
    }
    let mut names = Names(Vec::new());
    names.visit_pat(pattern);
    names.0
}

/// The name under which evcxr keeps an item, and replaces it when it is defined again.
pub fn item_name(item: &Item) -> Option<String> {
    let name = match item {
        Item::Const(item) => &item.ident,
        Item::Enum(item) => &item.ident,
        Item::Fn(item) => &item.sig.ident,
        Item::Macro(item) => item.ident.as_ref()?,
        Item::Mod(item) => &item.ident,
        Item::Static(item) => &item.ident,
        Item::Struct(item) => &item.ident,
        Item::Trait(item) => &item.ident,
        Item::Type(item) => &item.ident,
        Item::Union(item) => &item.ident,
        _ => return None,
    };
    Some(name.to_string())
}

#[derive(Default)]
struct Search {
    /// The names that the code has made, and that are in scope here.
    local: Vec<String>,
    /// How many of those were made before the outermost closure that is being read began.
    made_outside_closures: usize,
    closures: Vec<(Range<usize>, bool)>,
    found: Vec<Use>,
}

impl Search {
    fn note(&mut self, name: String, place: Range<usize>, role: Role) {
        if !self.local.contains(&name) {
            let outside = if self.closures.is_empty() {
                self.local.len()
            } else {
                self.made_outside_closures
            };
            self.found.push(Use {
                loop_variables: self.local[..outside].to_vec(),
                name,
                place,
                role,
                closures: self.closures.clone(),
            });
        }
    }

    fn bind(&mut self, pattern: &Pat) {
        let names = bound_by(pattern).into_iter();
        self.local.extend(names.map(|name| name.ident.to_string()));
    }

    fn in_scope(&mut self, search: impl FnOnce(&mut Self)) {
        let outer = self.local.len();
        search(self);
        self.local.truncate(outer);
    }

    /// Gives the role to the variable of which the expression is the whole or a part.
    fn visit_as(&mut self, expression: &Expr, role: Role) {
        let is_of_part = matches!(role, Role::Changed | Role::Receiver | Role::Borrowed);
        match (code::name(expression), expression) {
            (Some(name), _) => self.note(name, range(expression), role),
            (_, Expr::Paren(inner)) => self.visit_as(&inner.expr, role),
            (_, Expr::Field(field)) if is_of_part => self.visit_as(&field.base, role),
            (_, Expr::Unary(inner)) if role == Role::Changed => self.visit_as(&inner.expr, role),
            (_, Expr::Tuple(tuple)) if role == Role::Changed => tuple
                .elems
                .iter()
                .for_each(|each| self.visit_as(each, role)),
            (_, Expr::Index(indexed)) if is_of_part => {
                self.visit_as(&indexed.expr, role);
                self.visit_expr(&indexed.index);
            }
            _ => self.visit_expr(expression),
        }
    }

    /// In a macro that does not take expressions, any word that is not part of a path or a field may be a variable.
    fn visit_tokens(&mut self, tokens: TokenStream) {
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        let is_mark = |at: Option<usize>, marks: &str| {
            let token = at.and_then(|at| tokens.get(at));
            matches!(token, Some(TokenTree::Punct(mark)) if marks.contains(mark.as_char()))
        };
        for (at, token) in tokens.iter().enumerate() {
            match token {
                TokenTree::Group(group) => self.visit_tokens(group.stream()),
                TokenTree::Ident(word)
                    if !is_mark(at.checked_sub(1), ".:'") && !is_mark(Some(at + 1), ":!") =>
                {
                    self.note(word.to_string(), range(word), Role::Value)
                }
                _ => {}
            }
        }
    }
}

fn is_assignment(operator: &BinOp) -> bool {
    use BinOp::*;
    matches!(
        operator,
        AddAssign(_)
            | SubAssign(_)
            | MulAssign(_)
            | DivAssign(_)
            | RemAssign(_)
            | BitXorAssign(_)
            | BitAndAssign(_)
            | BitOrAssign(_)
            | ShlAssign(_)
            | ShrAssign(_)
    )
}

impl Visit<'_> for Search {
    /// A `fn` or a type cannot see the variables around it.
    fn visit_item(&mut self, _: &Item) {}

    fn visit_block(&mut self, block: &syn::Block) {
        self.in_scope(|search| {
            for statement in &block.stmts {
                if let Stmt::Item(item) = statement {
                    search.local.extend(item_name(item));
                }
            }
            visit::visit_block(search, block);
        });
    }

    fn visit_local(&mut self, local: &syn::Local) {
        if let Some(value) = &local.init {
            self.visit_local_init(value);
        }
        self.bind(&local.pat);
    }

    fn visit_arm(&mut self, arm: &syn::Arm) {
        self.in_scope(|search| {
            search.bind(&arm.pat);
            visit::visit_arm(search, arm);
        });
    }

    fn visit_field_value(&mut self, field: &syn::FieldValue) {
        let role = if field.colon_token.is_some() {
            Role::Value
        } else {
            Role::Field
        };
        self.visit_as(&field.expr, role);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        let Some(arguments) = macro_arguments(call) else {
            return self.visit_tokens(call.tokens.clone());
        };
        for argument in &arguments {
            match argument {
                // `name = value` names an argument of a format.
                Expr::Assign(named) => self.visit_expr(&named.right),
                Expr::Lit(syn::ExprLit {
                    lit: syn::Lit::Str(text),
                    ..
                }) => {
                    let text = text.value();
                    let blanks = text
                        .split('{')
                        .skip(1)
                        .filter_map(|rest| rest.split('}').next());
                    for word in blanks.flat_map(words) {
                        let name = word.trim_start_matches(|c: char| c.is_ascii_digit());
                        self.note(name.into(), range(argument), Role::InText);
                    }
                }
                _ => self.visit_expr(argument),
            }
        }
    }

    fn visit_expr(&mut self, expression: &Expr) {
        match expression {
            Expr::Path(_) => {
                if let Some(name) = code::name(expression) {
                    self.note(name, range(expression), Role::Value);
                }
            }
            Expr::Call(call) => {
                self.visit_as(&call.func, Role::Called);
                call.args.iter().for_each(|each| self.visit_expr(each));
            }
            Expr::MethodCall(call) => {
                call.args.iter().for_each(|each| self.visit_expr(each));
                self.visit_as(&call.receiver, Role::Receiver);
            }
            // The uses are listed in the order in which they happen, so a variable is changed after its new value is found.
            Expr::Assign(assign) => {
                self.visit_expr(&assign.right);
                self.visit_as(&assign.left, Role::Changed);
            }
            Expr::Binary(binary) if is_assignment(&binary.op) => {
                self.visit_expr(&binary.right);
                self.visit_as(&binary.left, Role::Changed);
            }
            Expr::Reference(reference) if reference.mutability.is_some() => {
                self.visit_as(&reference.expr, Role::Changed)
            }
            Expr::Reference(reference) => self.visit_as(&reference.expr, Role::Borrowed),
            Expr::Index(_) => self.visit_as(expression, Role::Borrowed),
            Expr::Closure(closure) => self.in_scope(|search| {
                if search.closures.is_empty() {
                    search.made_outside_closures = search.local.len();
                }
                closure.inputs.iter().for_each(|input| search.bind(input));
                search
                    .closures
                    .push((range(closure), closure.capture.is_some()));
                search.visit_expr(&closure.body);
                search.closures.pop();
            }),
            Expr::ForLoop(repeated) => self.in_scope(|search| {
                search.visit_expr(&repeated.expr);
                search.bind(&repeated.pat);
                search.visit_block(&repeated.body);
            }),
            Expr::Let(test) => {
                self.visit_expr(&test.expr);
                self.bind(&test.pat);
            }
            Expr::If(choice) => {
                self.in_scope(|search| {
                    search.visit_expr(&choice.cond);
                    search.visit_block(&choice.then_branch);
                });
                if let Some((_, otherwise)) = &choice.else_branch {
                    self.visit_expr(otherwise);
                }
            }
            Expr::While(_) => self.in_scope(|search| visit::visit_expr(search, expression)),
            _ => visit::visit_expr(self, expression),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn used(code: &str) -> String {
        let statements = code::parse(code).unwrap();
        let uses = statements.iter().flat_map(used_by_statement);
        let each: Vec<String> = uses
            .map(|each| format!("{} {:?}", each.name, each.role))
            .collect();
        each.join(", ")
    }

    #[test]
    fn a_name_that_the_code_makes_hides_the_notebooks_only_where_it_is_in_scope() {
        assert_eq!(used("let sq = |x: f64| x * k;"), "k Value");
        assert_eq!(used("{ let x = x; x }"), "x Value");
        assert_eq!(used("for x in x { f(x) }"), "x Value, f Called");
        assert_eq!(
            used("if let Some(a) = b { a } else { a }"),
            "b Value, a Value"
        );
        assert_eq!(
            used("match b { Some(a) if a > c => a, _ => a }"),
            "b Value, c Value, a Value"
        );
        assert_eq!(used("{ f(1); fn f(x: u8) { g(x) } }"), "");
    }

    #[test]
    fn changes_and_uses_in_macros_are_found() {
        assert_eq!(used("v[i].a += f(1);"), "f Called, v Changed, i Value");
        assert_eq!(
            used("println!(\"{a:0w$}\", a = b);"),
            "a InText, w InText, b Value"
        );
        assert_eq!(used("vec![f(1); n];"), "f Called, n Value");
    }
}
