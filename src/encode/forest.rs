//! Forests of stacks that belong together.

/// The root of `node`'s tree, where a root is its own parent. It shortens the way there.
pub(super) fn root(parents: &mut [usize], mut node: usize) -> usize {
    while parents[node] != node {
        parents[node] = parents[parents[node]];
        node = parents[node];
    }
    node
}

/// A node of a spanning forest, with all that hangs from it.
#[derive(Clone, Debug)]
pub(super) struct Branch {
    pub node: usize,
    pub parent: Option<usize>,
    /// The edges of the graph that have just one end in it.
    pub ties: Vec<usize>,
}

/// A spanning forest that prefers the earlier `edges`, as a branch for each node, children first.
pub(super) fn branches(nodes: usize, edges: &[[usize; 2]]) -> Vec<Branch> {
    let (mut roots, mut neighbours) = (Vec::from_iter(0..nodes), vec![Vec::new(); nodes]);
    for &[a, b] in edges {
        let [of_a, of_b] = [a, b].map(|node| root(&mut roots, node));
        if of_a != of_b {
            roots[of_b] = of_a;
            neighbours[a].push(b);
            neighbours[b].push(a);
        }
    }
    let tops = (0..nodes).filter(|&node| roots[node] == node);
    let mut waiting = Vec::from_iter(tops.map(|top| (top, None)));
    let (mut branches, mut place_of) = (Vec::new(), vec![0; nodes]);
    while let Some((node, parent)) = waiting.pop() {
        let children = neighbours[node]
            .iter()
            .filter(|&&near| Some(near) != parent);
        waiting.extend(children.map(|&child| (child, Some(node))));
        place_of[node] = branches.len();
        let ties = Vec::new();
        branches.push(Branch { node, parent, ties });
    }
    for (edge, ends) in edges.iter().enumerate() {
        // Of two nodes, the one that was met later is not above the other.
        let [mut a, mut b] = ends.map(|node| place_of[node]);
        while a != b {
            let lower = &mut branches[a.max(b)];
            lower.ties.push(edge);
            let parent = lower.parent.expect("an edge has both ends in one tree");
            (a, b) = (a.min(b), place_of[parent]);
        }
    }
    branches.reverse();
    branches
}
