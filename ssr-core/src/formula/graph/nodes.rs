//! The nodes of a graph, and how one is added.

use super::operations::{self, Binary, RowFunction, Unary};
use std::cell::RefCell;
use std::collections::HashMap;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

/// Something that two operations have in common only if it is the very same object.
pub(super) struct Shared<T: ?Sized>(pub Arc<T>);

impl<T: ?Sized> Clone for Shared<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T: ?Sized> PartialEq for Shared<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl<T: ?Sized> Eq for Shared<T> {}

impl<T: ?Sized> Hash for Shared<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Arc::as_ptr(&self.0).addr().hash(state);
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Operation {
    /// The inputs from this place on.
    Input(usize),
    /// A single known number, by its bits.
    Number(u64),
    Column(Shared<[f64]>),
    Unary(Unary),
    Binary(Binary),
    /// The operands are the condition and the two branches.
    Select,
    /// One number, repeated in every row.
    Spread,
    /// The operand's entries at these places.
    Gather(Shared<[u32]>),
    Sum,
    /// The sum of the products of two columns.
    Dot,
    Rowwise(Shared<dyn RowFunction>),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Recipe {
    pub operation: Operation,
    pub operands: Vec<usize>,
    /// How many values it has. Operands of another length than the result's come through `Spread`.
    pub len: usize,
}

pub(super) struct Record {
    pub recipe: Recipe,
    /// Its values, if they do not depend on the inputs.
    pub known: Option<Arc<[f64]>>,
    /// Whether every value is above zero, whatever the inputs are.
    pub is_positive: bool,
    pub is_sealed: bool,
}

/// The nodes made so far. Each comes after its operands.
#[derive(Default)]
pub(crate) struct Graph {
    pub(super) records: RefCell<Vec<Record>>,
    places: RefCell<HashMap<Recipe, usize>>,
}

/// One number, or a column of them, in a graph.
#[derive(Clone, Copy)]
pub(crate) struct Node<'g> {
    pub graph: &'g Graph,
    pub(super) id: usize,
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl Graph {
    pub fn input(&self, start: usize, len: usize) -> Node<'_> {
        self.node(Operation::Input(start), &[], len)
    }

    pub fn number(&self, value: f64) -> Node<'_> {
        self.node(Operation::Number(value.to_bits()), &[], 1)
    }

    pub fn column(&self, values: impl IntoIterator<Item = f64>) -> Node<'_> {
        let values: Arc<[f64]> = values.into_iter().collect();
        match *values {
            [only] => self.number(only),
            _ => self.node(Operation::Column(Shared(values.clone())), &[], values.len()),
        }
    }

    pub fn rowwise<'g>(&'g self, function: Arc<dyn RowFunction>, of: &[Node<'g>]) -> Node<'g> {
        self.elementwise(Operation::Rowwise(Shared(function)), of)
    }

    /// Says that a function of a node is at hand as another, and so need not be worked out.
    pub fn equate(&self, function: Unary, of: Node, to: Node) {
        let recipe = Recipe {
            operation: Operation::Unary(function),
            operands: vec![of.id],
            len: of.len(),
        };
        self.places.borrow_mut().insert(recipe, to.id);
    }

    /// An operation row by row, in which a single number stands for itself in every row.
    pub(super) fn elementwise<'g>(&'g self, operation: Operation, of: &[Node<'g>]) -> Node<'g> {
        let len = of.iter().map(|node| node.len()).max().unwrap_or(1);
        let singles: Option<Vec<Node>> = of.iter().map(|node| node.single()).collect();
        match singles {
            Some(singles) => self.node(operation, &singles, 1).spread(len),
            None => {
                let spread: Vec<Node> = of.iter().map(|node| node.spread(len)).collect();
                self.node(operation, &spread, len)
            }
        }
    }

    /// The node with this recipe. It is added unless the graph has it already.
    pub(super) fn node(&self, operation: Operation, operands: &[Node], len: usize) -> Node<'_> {
        let recipe = Recipe {
            operation,
            operands: operands.iter().map(|node| node.id).collect(),
            len,
        };
        if let Some(&id) = self.places.borrow().get(&recipe) {
            return Node { graph: self, id };
        }
        let known_operands: Option<Vec<_>> = operands.iter().map(|node| node.known()).collect();
        let known = known_operands.and_then(|operands| recipe.worked_out(&operands));
        let is_positive = match &known {
            Some(values) => values.iter().all(|&x| x > 0.0),
            None => recipe.operation.is_positive(operands),
        };
        let mut records = self.records.borrow_mut();
        let id = records.len();
        self.places.borrow_mut().insert(recipe.clone(), id);
        records.push(Record {
            recipe,
            known,
            is_positive,
            is_sealed: false,
        });
        Node { graph: self, id }
    }
}

impl Operation {
    fn is_positive(&self, operands: &[Node]) -> bool {
        let all = operands.iter().all(|node| node.is_positive());
        match self {
            Self::Unary(Unary::Exp | Unary::Logistic | Unary::Phi | Unary::Positive) => true,
            Self::Unary(Unary::Reciprocal | Unary::Square | Unary::Sqrt | Unary::Abs)
            | Self::Binary(Binary::Add | Binary::Multiply | Binary::Divide)
            | Self::Spread
            | Self::Gather(_)
            | Self::Sum => all,
            Self::Binary(Binary::Max) => operands.iter().any(|node| node.is_positive()),
            _ => false,
        }
    }
}

impl Recipe {
    /// Its values, from the known values of its operands.
    fn worked_out(&self, of: &[Arc<[f64]>]) -> Option<Arc<[f64]>> {
        let mut out = vec![0.0; self.len];
        match &self.operation {
            Operation::Input(_) => return None,
            Operation::Column(values) => return Some(values.0.clone()),
            Operation::Number(bits) => out[0] = f64::from_bits(*bits),
            Operation::Unary(function) => out = of[0].iter().map(|&x| function.value(x)).collect(),
            Operation::Binary(function) => {
                let pairs = of[0].iter().zip(&*of[1]);
                out = pairs.map(|(&a, &b)| function.value(a, b)).collect();
            }
            Operation::Select => operations::select([&of[0], &of[1], &of[2]], &mut out),
            Operation::Spread => out.fill(of[0][0]),
            Operation::Gather(places) => {
                out = places.0.iter().map(|&i| of[0][i as usize]).collect();
            }
            Operation::Sum => out[0] = of[0].iter().sum(),
            Operation::Dot => out[0] = of[0].iter().zip(&*of[1]).map(|(a, b)| a * b).sum(),
            Operation::Rowwise(function) => {
                for (row, out) in out.iter_mut().enumerate() {
                    let arguments: Vec<f64> = of.iter().map(|column| column[row]).collect();
                    *out = function.0.at(&arguments, None);
                }
            }
        }
        Some(out.into())
    }
}

impl<'g> Node<'g> {
    fn read<T>(self, what: impl FnOnce(&Record) -> T) -> T {
        what(&self.graph.records.borrow()[self.id])
    }

    pub fn len(self) -> usize {
        self.read(|record| record.recipe.len)
    }

    /// Its values, if they do not depend on the inputs.
    pub fn known(self) -> Option<Arc<[f64]>> {
        self.read(|record| record.known.clone())
    }

    /// Its value, if that is one known number.
    pub fn number(self) -> Option<f64> {
        Some(self.single()?.known()?[0])
    }

    pub fn is_positive(self) -> bool {
        self.read(|record| record.is_positive)
    }

    /// Keeps the identities from looking inside this node. All that depends on it then passes
    /// through it, so that its adjoint is the whole derivative in it.
    pub fn sealed(self) -> Self {
        self.graph.records.borrow_mut()[self.id].is_sealed = true;
        self
    }

    pub(super) fn is_sealed(self) -> bool {
        self.read(|record| record.is_sealed)
    }

    /// How it is made, as far as the identities may know.
    pub(super) fn operation(self) -> Operation {
        self.read(|record| match record.is_sealed {
            true => Operation::Input(0),
            false => record.recipe.operation.clone(),
        })
    }

    pub(super) fn operand(self, place: usize) -> Self {
        let id = self.read(|record| record.recipe.operands[place]);
        Self { id, ..self }
    }

    pub(super) fn operands(self) -> Vec<Self> {
        let ids = self.read(|record| record.recipe.operands.clone());
        ids.into_iter().map(|id| Self { id, ..self }).collect()
    }

    /// The one number that it holds in every row, if it is made so.
    pub fn single(self) -> Option<Self> {
        match self.operation() {
            Operation::Spread => Some(self.operand(0)),
            _ => (self.len() == 1).then_some(self),
        }
    }

    /// A column of this length: the node itself, or its one number in every row.
    pub fn spread(self, len: usize) -> Self {
        if self.len() == len {
            return self;
        }
        assert_eq!(self.len(), 1, "columns of different lengths were combined");
        self.graph.node(Operation::Spread, &[self], len)
    }

    /// Its entries at these places. One number stands for itself at every place.
    pub fn gather(self, places: &Arc<[u32]>) -> Self {
        if let Some(single) = self.single() {
            return single;
        }
        if places.len() == self.len() && places.iter().zip(0..).all(|(&a, b)| a == b) {
            return self;
        }
        let operation = Operation::Gather(Shared(places.clone()));
        self.graph.node(operation, &[self], places.len())
    }
}
