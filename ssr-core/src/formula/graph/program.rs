//! Runs a graph forwards for its values, and backwards for a gradient.
//!
//! All values lie in one array, each node after its operands. The adjoint of a value, which is the
//! derivative of the result in it, lies at the same place in a second array. A column is padded to
//! whole vectors. The padding's values mean nothing, and its adjoints stay zero.

use super::nodes::{Graph, Node, Operation};
use super::operations::{self, Binary, chained};
use crate::numeric::linalg::Vector;
use crate::numeric::simd::{self, LANES};

/// Where the values of a node lie.
#[derive(Clone, Copy, Default)]
pub(crate) struct Slot {
    start: usize,
    len: usize,
    /// Whether it changes smoothly with the inputs, and so has an adjoint.
    is_active: bool,
}

impl Slot {
    fn padded_len(self) -> usize {
        match self.len {
            1 => 1,
            len => len.next_multiple_of(LANES),
        }
    }
}

struct Step {
    operation: Operation,
    /// The first operands, kept here so that the commonest steps need not follow a pointer.
    first: Slot,
    second: Slot,
    operands: Vec<Slot>,
    out: Slot,
}

/// The steps that some nodes of a graph need.
pub(crate) struct Program {
    steps: Vec<Step>,
    /// The known values, which come first in a workspace.
    known: Vec<f64>,
    size: usize,
    slots: Vec<Option<Slot>>,
}

/// The memory in which a program runs. Each thread has its own.
#[derive(Clone)]
pub(crate) struct Workspace {
    values: Vec<f64>,
    adjoints: Vec<f64>,
}

impl Workspace {
    /// The values of a node after the last forward run.
    pub fn values(&self, slot: Slot) -> &[f64] {
        &self.values[slot.start..][..slot.len]
    }

    /// The derivatives in a node after the last backward run.
    pub fn adjoints(&self, slot: Slot) -> &[f64] {
        &self.adjoints[slot.start..][..slot.len]
    }
}

impl Program {
    pub fn new(graph: &Graph, wanted: &[Node]) -> Self {
        let records = graph.records.borrow();
        let mut is_needed = vec![false; records.len()];
        wanted.iter().for_each(|node| is_needed[node.id] = true);
        for (id, record) in records.iter().enumerate().rev() {
            if is_needed[id] && record.known.is_none() {
                (record.recipe.operands.iter()).for_each(|&operand| is_needed[operand] = true);
            }
        }
        let needed = || records.iter().enumerate().filter(|(id, _)| is_needed[*id]);
        let mut program = Self {
            steps: Vec::new(),
            known: Vec::new(),
            size: 0,
            slots: vec![None; records.len()],
        };
        for (id, record) in needed() {
            if let Some(values) = &record.known {
                let slot = program.reserve(id, values.len(), false);
                program.known.resize(program.size, values[0]);
                program.known[slot.start..][..slot.len].copy_from_slice(values);
            }
        }
        for (id, record) in needed().filter(|(_, record)| record.known.is_none()) {
            let operation = record.recipe.operation.clone();
            let operands: Vec<Slot> = (record.recipe.operands.iter())
                .filter_map(|&operand| program.slots[operand])
                .collect();
            let is_active = match operation {
                Operation::Input(_) => true,
                Operation::Binary(function) if function.is_comparison() => false,
                Operation::Binary(Binary::WithSlopeOf) => operands[1].is_active,
                _ => operands.iter().any(|operand| operand.is_active),
            };
            let out = program.reserve(id, record.recipe.len, is_active);
            program.steps.push(Step {
                operation,
                first: operands.first().copied().unwrap_or_default(),
                second: operands.get(1).copied().unwrap_or_default(),
                operands,
                out,
            });
        }
        program
    }

    fn reserve(&mut self, id: usize, len: usize, is_active: bool) -> Slot {
        let slot = Slot {
            start: self.size,
            len,
            is_active,
        };
        self.size += slot.padded_len();
        self.slots[id] = Some(slot);
        slot
    }

    /// The place of one of the nodes that were wanted.
    pub fn slot(&self, node: Node) -> Slot {
        self.slots[node.id].expect("the program was made for this node")
    }

    pub fn workspace(&self) -> Workspace {
        let mut values = self.known.clone();
        values.resize(self.size, 1.0);
        Workspace {
            values,
            adjoints: vec![0.0; self.size],
        }
    }

    pub fn forward(&self, inputs: &[f64], workspace: &mut Workspace) {
        simd::widest(
            #[inline(always)]
            || {
                for step in &self.steps {
                    step.forward(inputs, &mut workspace.values);
                }
            },
        );
    }

    /// Writes the gradient of one number in the inputs of the last forward run.
    pub fn backward(&self, result: Slot, workspace: &mut Workspace, gradient: &mut [f64]) {
        gradient.fill(0.0);
        workspace.adjoints[self.known.len()..].fill(0.0);
        workspace.adjoints[result.start] = 1.0;
        simd::widest(
            #[inline(always)]
            || {
                for step in self.steps.iter().rev().filter(|step| step.out.is_active) {
                    step.backward(&workspace.values, &mut workspace.adjoints, gradient);
                }
            },
        );
    }
}

impl Step {
    #[inline(always)]
    fn forward(&self, inputs: &[f64], values: &mut [f64]) {
        let (earlier, rest) = values.split_at_mut(self.out.start);
        let width = self.out.padded_len();
        let out = &mut rest[..width];
        let padded = |slot: Slot| &earlier[slot.start..][..width];
        let exact = |slot: Slot| &earlier[slot.start..][..slot.len];
        match &self.operation {
            Operation::Number(_) | Operation::Column(_) => {}
            Operation::Input(start) if width == 1 => out[0] = inputs[*start],
            Operation::Input(start) => {
                out[..self.out.len].copy_from_slice(&inputs[*start..][..self.out.len]);
            }
            Operation::Unary(function) => function.apply(padded(self.first), out),
            Operation::Binary(function) => {
                function.apply([padded(self.first), padded(self.second)], out);
            }
            Operation::Select => {
                let no = padded(self.operands[2]);
                operations::select([padded(self.first), padded(self.second), no], out);
            }
            Operation::Spread => out.fill(earlier[self.first.start]),
            Operation::Gather(places) => {
                let source = exact(self.first);
                for (out, &place) in out.iter_mut().zip(&*places.0) {
                    *out = source[place as usize];
                }
            }
            Operation::Sum => out[0] = simd::sum(exact(self.first)),
            Operation::Dot => out[0] = simd::dot(exact(self.first), exact(self.second)),
            Operation::Rowwise(function) => {
                for (row, out) in out[..self.out.len].iter_mut().enumerate() {
                    *out = function.0.at(&self.arguments(earlier, row), None);
                }
            }
        }
    }

    #[inline(never)]
    fn arguments(&self, values: &[f64], row: usize) -> Vector {
        let operands = self.operands.iter();
        operands.map(|slot| values[slot.start + row]).collect()
    }

    #[inline(always)]
    fn backward(&self, values: &[f64], adjoints: &mut [f64], gradient: &mut [f64]) {
        let (earlier, rest) = adjoints.split_at_mut(self.out.start);
        let width = self.out.padded_len();
        let own = &rest[..width];
        let padded = |slot: Slot| &values[slot.start..][..width];
        let (first, second) = (self.first, self.second);
        match &self.operation {
            Operation::Number(_) | Operation::Column(_) => {}
            Operation::Input(start) => {
                for (sum, adjoint) in gradient[*start..][..self.out.len].iter_mut().zip(own) {
                    *sum += adjoint;
                }
            }
            Operation::Unary(function) => function.pull_back(
                [padded(first), padded(self.out), own],
                &mut earlier[first.start..][..width],
            ),
            Operation::Binary(function) => {
                let known = [padded(first), padded(second), padded(self.out), own];
                for (is_second, operand) in [(false, first), (true, second)] {
                    if operand.is_active {
                        let sums = &mut earlier[operand.start..][..width];
                        function.pull_back(is_second, known, sums);
                    }
                }
            }
            Operation::Select => {
                for (is_yes, branch) in [(true, second), (false, self.operands[2])] {
                    let sums = earlier[branch.start..][..width].iter_mut();
                    for ((sum, &adjoint), &condition) in sums.zip(own).zip(padded(first)) {
                        let is_chosen = branch.is_active & ((condition != 0.0) == is_yes);
                        *sum += if is_chosen { adjoint } else { 0.0 };
                    }
                }
            }
            Operation::Spread => earlier[first.start] += simd::sum(own),
            Operation::Gather(places) => {
                let sums = &mut earlier[first.start..][..first.len];
                for (adjoint, &place) in own.iter().zip(&*places.0) {
                    sums[place as usize] += adjoint;
                }
            }
            Operation::Sum => {
                let adjoint = own[0];
                for sum in &mut earlier[first.start..][..first.len] {
                    *sum += adjoint;
                }
            }
            Operation::Dot => {
                let adjoint = own[0];
                for (operand, other) in [(first, second), (second, first)] {
                    if operand.is_active && adjoint != 0.0 {
                        let sums = earlier[operand.start..][..operand.len].iter_mut();
                        for (sum, factor) in sums.zip(&values[other.start..][..other.len]) {
                            *sum += adjoint * factor;
                        }
                    }
                }
            }
            Operation::Rowwise(function) => {
                let mut slopes = Vector::zeros(self.operands.len());
                for (row, &adjoint) in own.iter().enumerate().filter(|(_, own)| **own != 0.0) {
                    (function.0).at(&self.arguments(values, row), Some(&mut slopes));
                    for (operand, &slope) in self.operands.iter().zip(slopes.iter()) {
                        earlier[operand.start + row] += chained(adjoint, slope);
                    }
                }
            }
        }
    }
}
