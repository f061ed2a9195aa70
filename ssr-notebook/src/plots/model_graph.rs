//! The graph of a written model. Each name lies below those that it depends on.

use super::GAP;
use crate::chart::{GREY, Mark, Panel};
use crate::{Chart, ModelLine, ModelRole};

/// A graph with more nodes in one row than this could not be read.
const WIDEST: usize = 10;
/// Half the height of a box, in rows.
const HALF_HEIGHT: f64 = 0.2;

struct Node {
    label: String,
    /// Its entry in the legend, with its colour.
    kind: (&'static str, usize),
    /// How often it is repeated, in words.
    plate: Option<String>,
    children: Vec<usize>,
    /// The longest path from it to the bottom of the graph.
    row: usize,
    x: f64,
}

impl Node {
    fn new(label: &str, kind: (&'static str, usize), plate: Option<String>) -> Self {
        Self {
            label: label.into(),
            kind,
            plate,
            children: Vec::new(),
            row: 0,
            x: 0.5,
        }
    }
}

/// The statements in their order, and then the columns that are used and not observed.
fn nodes(lines: &[ModelLine]) -> Vec<Node> {
    let of_line = |line: &ModelLine| {
        let kind = match line.role {
            ModelRole::Observation | ModelRole::LikelihoodTerm => ("observed", 1),
            ModelRole::Parameter => ("parameter", 5),
            _ => ("defined", 2),
        };
        let plate = line.count.filter(|&count| count > 1);
        Node::new(&line.left, kind, plate.map(|count| format!("× {count}")))
    };
    let mut nodes: Vec<Node> = lines.iter().map(of_line).collect();
    for (place, line) in lines.iter().enumerate() {
        (line.parents.iter()).for_each(|&parent| nodes[parent].children.push(place));
        for column in &line.given_columns {
            let known = nodes[lines.len()..]
                .iter()
                .position(|node| node.label == *column);
            let known = known.map_or(nodes.len(), |found| lines.len() + found);
            if known == nodes.len() {
                nodes.push(Node::new(column, ("other data", GREY), None));
            }
            nodes[known].children.push(place);
        }
    }
    nodes
}

/// `None` if the graph would say nothing, or could not be read. A definition that is only reported
/// plays no part in the model, and is left out.
pub(crate) fn model_graph(lines: &[ModelLine]) -> Option<Chart> {
    let mut nodes = nodes(lines);
    let is_needed = |place: usize| {
        lines
            .get(place)
            .is_some_and(|line| line.role != ModelRole::Definition)
    };
    let mut is_drawn: Vec<bool> = (0..nodes.len()).map(is_needed).collect();
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for place in 0..nodes.len() {
            let children = nodes[place]
                .children
                .iter()
                .filter(|&&child| is_drawn[child]);
            if let Some(row) = children.map(|&child| nodes[child].row + 1).max() {
                has_changed |= row != nodes[place].row;
                (nodes[place].row, is_drawn[place]) = (row, true);
            }
        }
    }
    (nodes.iter_mut()).for_each(|node| node.children.retain(|&child| is_drawn[child]));
    let drawn: Vec<usize> = (0..nodes.len()).filter(|&place| is_drawn[place]).collect();
    let top = drawn
        .iter()
        .map(|&place| nodes[place].row)
        .max()
        .filter(|top| (1..=WIDEST).contains(top))?;

    // Each row is put in the order of its children's places, which keeps most lines from crossing.
    let mut widest = 3;
    for row in 0..=top {
        let mut members: Vec<usize> = drawn
            .iter()
            .copied()
            .filter(|&place| nodes[place].row == row)
            .collect();
        let pull = |place: &usize| {
            let children = &nodes[*place].children;
            children.iter().map(|&child| nodes[child].x).sum::<f64>() / children.len().max(1) as f64
        };
        members.sort_by(|a, b| pull(a).total_cmp(&pull(b)));
        for (order, &place) in members.iter().enumerate() {
            nodes[place].x = (order as f64 + 0.5) / members.len() as f64;
        }
        widest = widest.max(members.len());
    }
    (widest <= WIDEST).then(|| draw(&nodes, &drawn, 0.45 / widest as f64, top))
}

fn draw(nodes: &[Node], drawn: &[usize], half_width: f64, top: usize) -> Chart {
    let mut panel = Panel::new("", "");
    (panel.x.is_hidden, panel.y.is_hidden) = (true, true);
    (panel.x.range, panel.y.range) = (Some((0.0, 1.0)), Some((-0.4, top as f64 + 0.4)));
    for node in drawn.iter().map(|&place| &nodes[place]) {
        let (x, y) = (node.x, node.row as f64);
        let edges = node.children.iter().flat_map(|&child| {
            let child = &nodes[child];
            let mut points = vec![(x, y - HALF_HEIGHT)];
            // A line crosses each row on its way in a gap, so that it seems to end at no other box.
            for row in (child.row + 1..node.row).rev() {
                let boxes = drawn
                    .iter()
                    .filter(|&&place| nodes[place].row == row)
                    .count() as f64;
                let straight = child.x
                    + (x - child.x) * (row - child.row) as f64 / (node.row - child.row) as f64;
                let nearest = (0.5 + (straight * boxes).floor()) / boxes;
                let clearance = (straight - nearest).abs().max(1.07 * half_width);
                let across = nearest + clearance.copysign(straight - nearest);
                points.extend([1.0, -1.0].map(|side| (across, row as f64 + side * HALF_HEIGHT)));
            }
            let lean = (points[points.len() - 1].0 - child.x).clamp(-0.5, 0.5) * half_width;
            points.extend([(child.x + lean, child.row as f64 + HALF_HEIGHT), GAP]);
            points
        });
        panel.add("", Mark::Faint, GREY, edges);
    }
    for node in drawn.iter().map(|&place| &nodes[place]) {
        let (x, y) = (node.x, node.row as f64);
        let corners = [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)];
        let outline = corners.map(|(across, up)| (x + across * half_width, y + up * HALF_HEIGHT));
        panel.add(node.kind.0, Mark::Box, node.kind.1, outline);
        let plate = node
            .plate
            .as_ref()
            .map_or_else(String::new, |plate| format!(" {plate}"));
        panel.labels.push((x, y, format!("{}{plate}", node.label)));
    }
    panel.series.retain(|series| !series.points.is_empty());
    Chart::of("The graph of the model", vec![panel])
        .subtitled("each name depends on those above it that it is joined to")
}
