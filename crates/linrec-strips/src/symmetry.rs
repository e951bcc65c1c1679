//! The permutations of a column's vertices that keep its edges.
//!
//! They only save time and memory. States that are alike are merged later in any case, so a
//! symmetry that is missed changes no count.

use foldhash::{HashMap, HashSet};

use crate::Column;

/// A group up to this size is listed whole. A torus's has twice its width.
const LARGEST_LISTED: usize = 128;

/// The search gives up after placing this many vertices, in some milliseconds.
const PATIENCE: usize = 200_000;

pub(crate) struct Symmetries {
    /// The image of each row. The identity is left out.
    pub(crate) permutations: Vec<Vec<usize>>,
    /// If not, they only generate the group.
    pub(crate) is_whole_group: bool,
}

impl Symmetries {
    pub(crate) fn of(column: &Column) -> Self {
        let generators = Matcher::new(column).generators();
        match listed(&generators, column.vertices) {
            Some(permutations) => Self { permutations, is_whole_group: true },
            None => Self { permutations: generators, is_whole_group: false },
        }
    }
}

/// All products of the generators but the identity, unless they are too many.
fn listed(generators: &[Vec<usize>], vertices: usize) -> Option<Vec<Vec<usize>>> {
    let mut group: Vec<Vec<usize>> = vec![(0..vertices).collect()];
    let mut known: HashSet<Vec<usize>> = group.iter().cloned().collect();
    let mut next = 0;
    while next < group.len() {
        for generator in generators {
            let product: Vec<usize> = group[next].iter().map(|&row| generator[row]).collect();
            if known.insert(product.clone()) {
                group.push(product);
            }
        }
        if group.len() > LARGEST_LISTED {
            return None;
        }
        next += 1;
    }
    Some(group.split_off(1))
}

/// Finds symmetries by backtracking.
struct Matcher {
    vertices: usize,
    /// For each ordered pair of rows, a number that stands for the reaches of all its edges.
    kinds: Vec<usize>,
    patience: usize,
}

impl Matcher {
    fn new(column: &Column) -> Self {
        let vertices = column.vertices;
        let mut reaches = vec![Vec::new(); vertices * vertices];
        for edge in &column.edges {
            reaches[edge.from * vertices + edge.to].push(edge.reach);
            if edge.reach == 0 {
                reaches[edge.to * vertices + edge.from].push(0);
            }
        }
        let mut numbers = HashMap::default();
        let kind = |mut reaches: Vec<usize>| {
            reaches.sort_unstable();
            let next = numbers.len();
            *numbers.entry(reaches).or_insert(next)
        };
        Self { vertices, kinds: reaches.into_iter().map(kind).collect(), patience: PATIENCE }
    }

    /// For each row and each later one, a symmetry that takes the first to the second and fixes
    /// all rows before it, if there is one. Together they generate the group.
    fn generators(mut self) -> Vec<Vec<usize>> {
        let mut generators = Vec::new();
        for row in 0..self.vertices {
            for image in row + 1..self.vertices {
                let mut images: Vec<usize> = (0..row).collect();
                if self.complete(&mut images, image) {
                    generators.push(images);
                }
            }
        }
        generators
    }

    /// Gives the next row this image, and the later rows any that fit. A failure changes nothing.
    fn complete(&mut self, images: &mut Vec<usize>, image: usize) -> bool {
        if self.patience == 0 || images.contains(&image) {
            return false;
        }
        self.patience -= 1;
        images.push(image);
        let is_found = self.fits(images)
            && (images.len() == self.vertices
                || (0..self.vertices).any(|next| self.complete(images, next)));
        if !is_found {
            images.pop();
        }
        is_found
    }

    /// Whether the last row's edges to itself and to the earlier rows are kept.
    fn fits(&self, images: &[usize]) -> bool {
        let kind = |from: usize, to: usize| self.kinds[from * self.vertices + to];
        let is_kept = |from: usize, to: usize| kind(from, to) == kind(images[from], images[to]);
        let last = images.len() - 1;
        (0..=last).all(|row| is_kept(row, last) && is_kept(last, row))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::GRAPHS;

    #[test]
    fn the_named_graphs_have_their_groups() {
        let orders = GRAPHS.iter().map(|graph| {
            let symmetries = Symmetries::of(&graph.column(5, false).unwrap());
            assert!(symmetries.is_whole_group);
            symmetries.permutations.len() + 1
        });
        assert_eq!(orders.collect::<Vec<_>>(), [2, 10, 120, 1, 2, 2]);
    }
}
