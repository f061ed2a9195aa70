//! Some nodes of a graph, as a function that gives their values in one list.

use super::{Graph, Node, Program, Slot, Workspace};
use std::cell::RefCell;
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

/// The same for threads that share it, and for a short formula that is run very often. Each run borrows memory that its
/// thread keeps.
pub(crate) struct Routine {
    program: Program,
    slots: Vec<Slot>,
}

thread_local! {
    /// One routine may run another, as a quantity runs a family's, so there may be several in use.
    static SPARE_MEMORY: RefCell<Vec<Workspace>> = const { RefCell::new(Vec::new()) };
}

impl Routine {
    pub fn new(graph: &Graph, nodes: &[Node]) -> Self {
        let program = Program::new(graph, nodes);
        Self {
            slots: nodes.iter().map(|&node| program.slot(node)).collect(),
            program,
        }
    }

    fn run(&self, inputs: &[f64], read: &mut dyn FnMut(&mut Workspace)) {
        let mut workspace = self
            .program
            .workspace_from(SPARE_MEMORY.with_borrow_mut(Vec::pop));
        self.program.forward(inputs, &mut workspace);
        read(&mut workspace);
        SPARE_MEMORY.with_borrow_mut(|spare| spare.push(workspace));
    }

    /// Gives `visit` the place and the values of each node.
    pub fn each(&self, inputs: &[f64], mut visit: impl FnMut(usize, &[f64])) {
        self.run(inputs, &mut |workspace| {
            for (place, &slot) in self.slots.iter().enumerate() {
                visit(place, workspace.values(slot));
            }
        });
    }

    /// The value of the first node, which is one number. Its gradient is written to `slopes`, if that is given.
    pub fn value(&self, inputs: &[f64], mut slopes: Option<&mut [f64]>) -> f64 {
        let mut value = f64::NAN;
        self.run(inputs, &mut |workspace| {
            value = workspace.values(self.slots[0])[0];
            if let Some(slopes) = &mut slopes {
                self.program.backward(self.slots[0], workspace, slopes);
            }
        });
        value
    }
}
