//! A strip of a few columns, and its figures by the definitions alone.

/// A step from every vertex.
#[derive(Clone, Copy)]
pub struct Move {
    pub down: isize,
    pub right: usize,
}

/// Vertex `column`·`width` + `row`.
pub struct Board {
    pub width: usize,
    pub length: usize,
    pub edges: Vec<[usize; 2]>,
}

impl Board {
    pub fn new(width: usize, length: usize, is_closed: bool, moves: &[Move]) -> Self {
        let mut edges = Vec::new();
        for from in 0..width * length {
            for &Move { down, right } in moves {
                let row = (from % width).checked_add_signed(down).filter(|&row| row < width);
                let column = from / width + right;
                if let Some(row) = row.filter(|_| is_closed || column < length) {
                    edges.push([from, column % length * width + row]);
                }
            }
        }
        Self { width, length, edges }
    }

    pub fn vertices(&self) -> usize {
        self.width * self.length
    }

    /// Every figure of a structure, by trying all subsets.
    pub fn figures(&self, structure: &str) -> Vec<Figure> {
        if structure.ends_with("-sets") {
            let sets = (0..1 << self.vertices()).filter(|&set| self.is_vertex_set(structure, set));
            sets.map(|vertices| Figure { vertices, edges: 0 }).collect()
        } else {
            let sets = (0..1 << self.edges.len()).filter(|&set| self.is_edge_set(structure, set));
            sets.map(|edges| Figure { vertices: 0, edges }).collect()
        }
    }

    fn is_vertex_set(&self, structure: &str, set: u64) -> bool {
        let is_independent = !self.edges.iter().any(|&[a, b]| has(set, a) && has(set, b));
        let touched = self.edges.iter().filter(|&&[a, b]| has(set, a) || has(set, b));
        let dominated = touched.fold(set, |all, [a, b]| all | 1 << a | 1 << b);
        let dominates = dominated.count_ones() as usize == self.vertices();
        match structure {
            "independent-sets" => is_independent,
            "dominating-sets" => dominates,
            _ => is_independent && dominates,
        }
    }

    fn is_edge_set(&self, structure: &str, set: u64) -> bool {
        let mut degrees = vec![0; self.vertices()];
        let mut parts: Vec<usize> = (0..self.vertices()).collect();
        let mut cycles = 0;
        for (_, &[a, b]) in self.edges.iter().enumerate().filter(|&(edge, _)| has(set, edge)) {
            degrees[a] += 1;
            degrees[b] += 1;
            let [kept, merged] = [a, b].map(|vertex| parts[vertex]);
            cycles += usize::from(kept == merged);
            parts.iter_mut().filter(|part| **part == merged).for_each(|part| *part = kept);
        }
        let with_degree = |degree| degrees.iter().filter(|&&own| own == degree).count();
        let is_thin = degrees.iter().all(|&degree| degree <= 2);
        let spans = with_degree(0) == 0;
        let is_cycle = is_thin && cycles == 1 && with_degree(1) == 0;
        let is_path = is_thin && cycles == 0 && with_degree(1) == 2;
        match structure {
            "hamiltonian-cycles" => is_cycle && spans,
            "hamiltonian-paths" => is_path && spans,
            "cycles" => is_cycle,
            "paths" => is_path,
            "two-factors" => with_degree(2) == self.vertices(),
            "perfect-matchings" => with_degree(1) == self.vertices(),
            "matchings" => is_thin && with_degree(2) == 0,
            "spanning-trees" => cycles == 0 && set.count_ones() as usize + 1 == self.vertices(),
            _ => cycles == 0,
        }
    }
}

/// A bit for each vertex and each edge that is chosen.
#[derive(Clone, Copy, Default)]
pub struct Figure {
    pub vertices: u64,
    pub edges: u64,
}

pub fn has(set: u64, element: usize) -> bool {
    element < u64::BITS as usize && set >> element & 1 == 1
}
