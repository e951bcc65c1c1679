//! Proves the recurrence for the tilings of an m × n floor by squares of side 1 and 2.
//!
//! Run it with `cargo run --release --example tilings -- 6`.

use linrec::{Answer, Lattice, Solver};

struct Floor {
    width: u32,
}

impl Lattice for Floor {
    /// A bit for each cell of the next column that a large square covers already.
    type State = u32;

    fn starts(&self) -> Vec<u32> {
        vec![0]
    }

    /// Large squares may start on any free cells, and small ones fill the rest.
    fn successors(&self, &covered: &u32, next: &mut impl FnMut(u32)) {
        for corners in 0..1 << (self.width - 1) {
            let cells = corners | corners << 1;
            let overlaps = corners & corners << 1 != 0 || cells & covered != 0;
            if !overlaps {
                next(cells);
            }
        }
    }

    fn accepts(&self, &covered: &u32) -> bool {
        covered == 0
    }

    /// A column and its mirror image have the same future.
    fn canonical(&self, &covered: &u32) -> u32 {
        covered.min(covered.reverse_bits() >> (u32::BITS - self.width))
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let width = std::env::args().nth(1).map_or(Ok(4), |width| width.parse())?;
    if !(1..=30).contains(&width) {
        return Err("the width is from 1 to 30".into());
    }
    let solver = Solver::new();
    let matrix = solver.build_lattice(&Floor { width })?;
    print!("{}", Answer::from(solver.prove(&matrix)?));
    Ok(())
}

#[test]
fn a_floor_of_4_by_4_has_35_tilings() {
    let solver = Solver::new();
    let solution = solver.prove(&solver.build_lattice(&Floor { width: 4 }).unwrap()).unwrap();
    assert_eq!(solution.recurrence().term(4).unwrap(), 35.into());
}
