//! Runs a graph forwards for its values, and backwards for a gradient.
//!
//! All values lie in one array, each node after its operands. The adjoint of a value, which is the
//! derivative of the result in it, lies at the same place in a second array. A column is padded to
//! whole vectors. The padding's values mean nothing, and its adjoints stay zero.

use super::nodes::{Graph, Node, Operation};
use super::operations::{self, Binary, Unary, chained};
use crate::numeric::linalg::Vector;
use crate::numeric::simd::{self, Aligned, LANES};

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
    /// For a gather whose rows come group by group: each group's place, with the length of its run.
    runs: Vec<(usize, usize)>,
}

fn long_runs(operation: &Operation) -> Vec<(usize, usize)> {
    const SHORTEST_MEAN_RUN: usize = 6;
    let Operation::Gather(places) = operation else {
        return Vec::new();
    };
    let runs = places.0.chunk_by(|a, b| a == b);
    match runs.clone().count() * SHORTEST_MEAN_RUN <= places.0.len() {
        true => runs.map(|run| (run[0] as usize, run.len())).collect(),
        false => Vec::new(),
    }
}

/// Most steps of a small model are arithmetic on single numbers, so those have a short form of their
/// own. It holds the places of the result and of the operands.
#[derive(Clone, Copy)]
enum Instruction {
    Add([u32; 3]),
    Subtract([u32; 3]),
    Multiply([u32; 3]),
    Unary(Unary, [u32; 2]),
    Binary(Binary, [u32; 3]),
    /// Any other step, by its place in the list of them.
    Step(u32),
}

impl Instruction {
    fn short_form(step: &Step) -> Option<Self> {
        let [out, a, b] =
            [step.out, step.first, step.second].map(|slot| slot.start.try_into().ok());
        let (out, a, b) = (out?, a?, b?);
        Some(match step.operation {
            _ if step.out.len > 1 => return None,
            Operation::Unary(function) => Self::Unary(function, [out, a]),
            Operation::Binary(Binary::Add) => Self::Add([out, a, b]),
            Operation::Binary(Binary::Subtract) => Self::Subtract([out, a, b]),
            Operation::Binary(Binary::Multiply) => Self::Multiply([out, a, b]),
            Operation::Binary(function) => Self::Binary(function, [out, a, b]),
            _ => return None,
        })
    }
}

/// The steps that some nodes of a graph need.
pub(crate) struct Program {
    steps: Vec<Step>,
    forwards: Vec<Instruction>,
    /// Those that have an adjoint, from the last to the first.
    backwards: Vec<Instruction>,
    /// The known values, which come first in a workspace.
    known: Vec<f64>,
    size: usize,
    slots: Vec<Option<Slot>>,
}

/// The memory in which a program runs. Each thread has its own.
#[derive(Clone)]
pub(crate) struct Workspace {
    values: Aligned,
    adjoints: Aligned,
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
            forwards: Vec::new(),
            backwards: Vec::new(),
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
            program.add(Step {
                runs: long_runs(&operation),
                operation,
                first: operands.first().copied().unwrap_or_default(),
                second: operands.get(1).copied().unwrap_or_default(),
                operands,
                out,
            });
        }
        program.backwards.reverse();
        program
    }

    fn add(&mut self, step: Step) {
        let is_active = step.out.is_active;
        let instruction = Instruction::short_form(&step).unwrap_or_else(|| {
            self.steps.push(step);
            Instruction::Step(self.steps.len() as u32 - 1)
        });
        self.forwards.push(instruction);
        self.backwards.extend(is_active.then_some(instruction));
    }

    fn reserve(&mut self, id: usize, len: usize, is_active: bool) -> Slot {
        if len > 1 {
            self.size = self.size.next_multiple_of(LANES);
        }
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
        self.workspace_from(None)
    }

    /// A workspace, in the memory of another program's if that is large enough.
    pub fn workspace_from(&self, spare: Option<Workspace>) -> Workspace {
        let large_enough = spare.filter(|spare| spare.values.len() >= self.size);
        let mut workspace = large_enough.unwrap_or_else(|| Workspace {
            values: Aligned::zeros(self.size),
            adjoints: Aligned::zeros(self.size),
        });
        workspace.values[..self.known.len()].copy_from_slice(&self.known);
        workspace
    }

    pub fn forward(&self, inputs: &[f64], workspace: &mut Workspace) {
        let values = &mut workspace.values[..];
        simd::widest(
            #[inline(always)]
            || {
                for &instruction in &self.forwards {
                    let at = |place: u32| values[place as usize];
                    let (out, value) = match instruction {
                        Instruction::Add([y, a, b]) => (y, at(a) + at(b)),
                        Instruction::Subtract([y, a, b]) => (y, at(a) - at(b)),
                        Instruction::Multiply([y, a, b]) => (y, at(a) * at(b)),
                        Instruction::Unary(function, [y, x]) => (y, function.value(at(x))),
                        Instruction::Binary(function, [y, a, b]) => {
                            (y, function.value(at(a), at(b)))
                        }
                        Instruction::Step(place) => {
                            self.steps[place as usize].forward(inputs, values);
                            continue;
                        }
                    };
                    values[out as usize] = value;
                }
            },
        );
    }

    /// Writes the gradient of one number in the inputs of the last forward run.
    pub fn backward(&self, result: Slot, workspace: &mut Workspace, gradient: &mut [f64]) {
        let (values, adjoints) = (&workspace.values[..], &mut workspace.adjoints[..]);
        gradient.fill(0.0);
        adjoints[self.known.len()..self.size].fill(0.0);
        adjoints[result.start] = 1.0;
        let at = |place: u32| values[place as usize];
        simd::widest(
            #[inline(always)]
            || {
                for &instruction in &self.backwards {
                    let ([y, a, b], [in_a, in_b]) = match instruction {
                        Instruction::Add(places) => (places, [1.0, 1.0]),
                        Instruction::Subtract(places) => (places, [1.0, -1.0]),
                        Instruction::Multiply([y, a, b]) => ([y, a, b], [at(b), at(a)]),
                        Instruction::Unary(function, [y, x]) => {
                            let slope = function.slope(at(x), at(y));
                            adjoints[x as usize] += chained(adjoints[y as usize], slope);
                            continue;
                        }
                        Instruction::Binary(function, [y, a, b]) => {
                            ([y, a, b], function.slopes(at(a), at(b), at(y)))
                        }
                        Instruction::Step(place) => {
                            self.steps[place as usize].backward(values, adjoints, gradient);
                            continue;
                        }
                    };
                    let adjoint = adjoints[y as usize];
                    if adjoint != 0.0 {
                        adjoints[a as usize] += adjoint * in_a;
                        adjoints[b as usize] += adjoint * in_b;
                    }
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
            Operation::Gather(_) if !self.runs.is_empty() => {
                let mut start = 0;
                for &(place, len) in &self.runs {
                    out[start..][..len].fill(earlier[self.first.start + place]);
                    start += len;
                }
            }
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
            // Adding to one place again and again would make each row wait for the one before.
            Operation::Gather(_) if !self.runs.is_empty() => {
                let mut start = 0;
                for &(place, len) in &self.runs {
                    earlier[first.start + place] += simd::sum(&own[start..][..len]);
                    start += len;
                }
            }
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
