//! Some nodes of a graph, as a function that gives their values in one list.

use super::{Graph, Node, Program, Slot, Workspace};
use std::sync::Arc;

/// A clone has its own memory to run in, and can go to another thread.
#[derive(Clone)]
pub(crate) struct Outputs {
    program: Arc<Program>,
    workspace: Workspace,
    slots: Vec<Slot>,
    values: Vec<f64>,
}

impl Outputs {
    pub fn new(graph: &Graph, nodes: &[Node]) -> Self {
        let program = Program::new(graph, nodes);
        Self {
            workspace: program.workspace(),
            slots: nodes.iter().map(|&node| program.slot(node)).collect(),
            program: Arc::new(program),
            values: Vec::new(),
        }
    }

    /// The values of every node, one node after another.
    pub fn at(&mut self, inputs: &[f64]) -> &[f64] {
        self.program.forward(inputs, &mut self.workspace);
        self.values.clear();
        for &slot in &self.slots {
            self.values.extend_from_slice(self.workspace.values(slot));
        }
        &self.values
    }

    /// The values of one node, by its place in the list, as of the last call of [`Outputs::at`].
    pub fn node(&self, place: usize) -> &[f64] {
        self.workspace.values(self.slots[place])
    }
}
