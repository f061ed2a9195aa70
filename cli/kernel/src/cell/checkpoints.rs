//! The places at which Stop can end the user's own code, and leave the variables whole.
//!
//! A checkpoint costs the load of one flag. It begins every round of a loop, and every call of a function, that itself
//! calls something. A `for` loop of bare arithmetic gets none, so that the compiler can still vectorise it.

use crate::source::code::{macro_arguments, range};
use crate::source::spliced::Wrap;
use syn::visit::{self, Visit};
use syn::{Block, Expr, Signature};

const CHECKPOINT: &str = " crate::__ssr_cell::checkpoint(); ";

/// The macros that only evaluate their arguments. Others, such as `assert!`, may print the code itself.
const PLAIN_MACROS: [&str; 9] = [
    "eprint", "eprintln", "format", "print", "println", "row", "sample", "show", "vec",
];

/// The checkpoints for whatever `search` visits.
pub fn within(search: impl FnOnce(&mut Checkpoints)) -> Vec<Wrap> {
    let mut checkpoints = Checkpoints::default();
    search(&mut checkpoints);
    checkpoints.wraps
}

#[derive(Default)]
pub struct Checkpoints {
    wraps: Vec<Wrap>,
    /// How many calls and loops have been met so far.
    calls: usize,
}

impl Checkpoints {
    /// Visits some code, and says whether it has a call or a loop.
    fn does_much(&mut self, search: impl FnOnce(&mut Self)) -> bool {
        let before = self.calls;
        search(self);
        self.calls > before
    }

    fn begin(&mut self, block: &Block) {
        // An inner attribute, `#![…]`, has to come first, so this goes by the first statement.
        let end = block.brace_token.span.close().byte_range().start;
        let at = block.stmts.first().map_or(end, |first| range(first).start);
        self.wraps.push(Wrap::insert(at, CHECKPOINT));
    }

    fn function(&mut self, signature: &Signature, body: &Block) {
        // The compiler runs a `const fn`, and a stop cannot pass through a function that C may call.
        let may_stop = signature.constness.is_none() && signature.abi.is_none();
        if may_stop && self.does_much(|search| search.visit_block(body)) {
            self.begin(body);
        }
    }
}

impl Visit<'_> for Checkpoints {
    fn visit_item_fn(&mut self, function: &syn::ItemFn) {
        self.function(&function.sig, &function.block);
    }

    fn visit_impl_item_fn(&mut self, function: &syn::ImplItemFn) {
        self.function(&function.sig, &function.block);
    }

    // The compiler runs all of these.
    fn visit_item_const(&mut self, _: &syn::ItemConst) {}
    fn visit_item_static(&mut self, _: &syn::ItemStatic) {}
    fn visit_impl_item_const(&mut self, _: &syn::ImplItemConst) {}
    fn visit_trait_item_const(&mut self, _: &syn::TraitItemConst) {}
    fn visit_expr_const(&mut self, _: &syn::ExprConst) {}
    fn visit_type(&mut self, _: &syn::Type) {}

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.calls += 1;
        if PLAIN_MACROS.iter().any(|name| call.path.is_ident(name)) {
            let arguments = macro_arguments(call).unwrap_or_default();
            arguments.iter().for_each(|each| self.visit_expr(each));
        }
    }

    fn visit_expr_closure(&mut self, closure: &syn::ExprClosure) {
        if !self.does_much(|search| search.visit_expr(&closure.body)) {
            return;
        }
        match &*closure.body {
            Expr::Block(body) => self.begin(&body.block),
            body => self
                .wraps
                .push(Wrap::new(range(body), format!("{{{CHECKPOINT}"), " }")),
        }
    }

    fn visit_expr(&mut self, expression: &Expr) {
        match expression {
            Expr::ForLoop(repeated) => {
                self.visit_expr(&repeated.expr);
                if self.does_much(|search| search.visit_block(&repeated.body)) {
                    self.begin(&repeated.body);
                }
            }
            Expr::While(syn::ExprWhile { body, .. }) | Expr::Loop(syn::ExprLoop { body, .. }) => {
                visit::visit_expr(self, expression);
                self.begin(body);
            }
            Expr::Call(_) | Expr::MethodCall(_) => visit::visit_expr(self, expression),
            _ => return visit::visit_expr(self, expression),
        }
        self.calls += 1;
    }
}
