//! Sequences that are zero but at every d-th term, because their automaton has period d.

use linrec_context::Interruption;
use linrec_modular::Fraction;
use num_bigint::BigInt;
use num_integer::Integer;

use crate::graph::Graph;

/// The positions `first`, `first` + `period`, … of a sequence, outside which it is zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stride {
    /// Below the period.
    pub first: usize,
    /// At least 1.
    pub period: usize,
}

impl Stride {
    /// Every position.
    pub const WHOLE: Self = Self { first: 0, period: 1 };

    /// From the generating function f(x) of the terms at these positions, that of the whole
    /// sequence: x^`first`·f(x^`period`). Lowest terms stay so.
    pub fn spread(self, fraction: Fraction<BigInt>) -> Fraction<BigInt> {
        Fraction {
            numerator: self.spread_polynomial(fraction.numerator),
            denominator: Self { first: 0, ..self }.spread_polynomial(fraction.denominator),
        }
    }

    fn spread_polynomial(self, polynomial: Vec<BigInt>) -> Vec<BigInt> {
        let mut spread = Vec::new();
        for (degree, coefficient) in polynomial.into_iter().enumerate() {
            spread.resize(self.first + degree * self.period, BigInt::ZERO);
            spread.push(coefficient);
        }
        spread
    }

    /// Gives a graph with no useless states its phases, and makes it start at the first position.
    ///
    /// The period is the greatest d modulo which every path from a start to a state has the same
    /// length, and so has every path from a start to an end.
    pub(crate) fn impose_on(graph: &mut Graph) -> Result<Self, Interruption> {
        let depths = depths(graph);
        let ends = graph.accept.iter().zip(&depths).filter(|(ways, _)| **ways > 0);
        let mut ends = ends.map(|(_, &depth)| depth);
        let Some(end) = ends.next() else { return Ok(Self::WHOLE) };
        let mut period = ends.fold(0, |period, depth| period.gcd(&depth.abs_diff(end)));
        for (row, depth) in graph.rows.iter().zip(&depths) {
            if period == 1 {
                break;
            }
            let slacks = row.iter().map(|entry| depth + 1 - depths[entry.column as usize]);
            period = slacks.fold(period, |period, slack| period.gcd(&slack));
        }
        // Phases are bytes. With no cycle, or with a vast period, there is little to gain.
        if !(2..=usize::from(u8::MAX)).contains(&period) {
            return Ok(Self::WHOLE);
        }
        let stride = Self { first: end % period, period };
        graph.phases = depths.iter().map(|depth| (depth % period) as u8).collect();
        graph.skip_columns(stride.first)?;
        Ok(stride)
    }
}

/// For each state, the length of the shortest path to it from a start.
fn depths(graph: &Graph) -> Vec<usize> {
    const UNKNOWN: usize = usize::MAX;
    let mut depths = vec![UNKNOWN; graph.start.len()];
    let mut level: Vec<usize> = (0..depths.len()).filter(|&state| graph.start[state] > 0).collect();
    level.iter().for_each(|&state| depths[state] = 0);
    while !level.is_empty() {
        let mut next = Vec::new();
        for state in level {
            for target in graph.rows.row(state).iter().map(|entry| entry.column as usize) {
                if depths[target] == UNKNOWN {
                    depths[target] = depths[state] + 1;
                    next.push(target);
                }
            }
        }
        level = next;
    }
    depths
}
