//! Union-find, for stacks that belong together.

/// The root of `node`'s tree, where a root is its own parent. It shortens the way there.
pub(super) fn root(parents: &mut [usize], mut node: usize) -> usize {
    while parents[node] != node {
        parents[node] = parents[parents[node]];
        node = parents[node];
    }
    node
}
