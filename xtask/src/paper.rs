//! The timing tables that Valova's paper prints.

use self::Figure::{NoResult, OutOfMemory, Seconds};

/// Where the paper's figures were measured.
pub const MACHINE: &str = "Core 2 Duo E8400 at 3 GHz with 4 GiB, 32-bit";

/// The paper's columns.
pub const PROGRAMS: [&str; 4] = ["Mathematica 8", "Maple 14", "Dixon", "Euclid"];

/// One entry of the paper's tables.
#[derive(Clone, Copy)]
pub enum Figure {
    Seconds(f64),
    NoResult,
    /// The program needed over 2 GiB.
    OutOfMemory,
}

/// One line of the paper's tables.
pub struct Row {
    /// The name of the fixture.
    pub name: &'static str,
    /// One for each of [`PROGRAMS`].
    pub figures: [Figure; 4],
}

impl Row {
    /// Such as `grid`.
    pub fn family(&self) -> &'static str {
        self.name.split('-').next().expect("a row is called FAMILY-M")
    }

    /// The m of the member.
    pub fn width(&self) -> &'static str {
        &self.name[self.family().len() + 1..]
    }
}

/// All four tables, in the paper's order.
#[rustfmt::skip]
pub const ROWS: [Row; 25] = [
    Row { name: "grid-7", figures: [Seconds(0.3), Seconds(0.5), Seconds(0.0), Seconds(0.0)] },
    Row { name: "grid-8", figures: [Seconds(25.9), Seconds(0.5), Seconds(0.0), Seconds(0.1)] },
    Row { name: "grid-9", figures: [NoResult, Seconds(2.0), Seconds(0.2), Seconds(0.2)] },
    Row { name: "grid-10", figures: [NoResult, Seconds(14.2), Seconds(1.7), Seconds(1.6)] },
    Row { name: "grid-11", figures: [NoResult, Seconds(555.9), Seconds(32.0), Seconds(32.3)] },
    Row { name: "grid-12", figures: [NoResult, NoResult, Seconds(821.8), Seconds(650.0)] },
    Row { name: "cylinder-8", figures: [Seconds(0.4), Seconds(0.0), Seconds(0.0), Seconds(0.0)] },
    Row { name: "cylinder-9", figures: [Seconds(8.6), Seconds(0.0), Seconds(0.0), Seconds(0.1)] },
    Row { name: "cylinder-10", figures: [Seconds(92.5), Seconds(1.0), Seconds(0.0), Seconds(0.1)] },
    Row { name: "cylinder-11", figures: [NoResult, Seconds(6.8), Seconds(0.7), Seconds(0.6)] },
    Row { name: "cylinder-12", figures: [NoResult, Seconds(26.4), Seconds(1.3), Seconds(1.2)] },
    Row { name: "cylinder-13", figures: [NoResult, NoResult, Seconds(197.1), Seconds(160.5)] },
    Row { name: "cylinder-14", figures: [NoResult, NoResult, Seconds(346.8), Seconds(267.5)] },
    Row { name: "torus-4", figures: [Seconds(0.4), Seconds(0.0), Seconds(0.0), Seconds(0.088)] },
    Row { name: "torus-5", figures: [Seconds(74.4), Seconds(0.6), Seconds(0.0), Seconds(0.113)] },
    Row { name: "torus-6", figures: [NoResult, Seconds(26.3), Seconds(0.7), Seconds(0.492)] },
    Row { name: "torus-7", figures: [NoResult, Seconds(430.8), Seconds(29.5), Seconds(19.612)] },
    Row { name: "torus-8", figures: [NoResult, NoResult, Seconds(1849.4), OutOfMemory] },
    Row { name: "kings-4", figures: [Seconds(0.4), Seconds(0.0), Seconds(0.0), Seconds(0.049)] },
    Row { name: "kings-5", figures: [Seconds(0.5), Seconds(0.0), Seconds(0.0), Seconds(0.045)] },
    Row { name: "kings-6", figures: [Seconds(38.9), Seconds(0.0), Seconds(0.2), Seconds(0.194)] },
    Row { name: "kings-7", figures: [Seconds(812.6), Seconds(1.5), Seconds(0.1), Seconds(0.255)] },
    Row { name: "kings-8", figures: [NoResult, Seconds(15.4), Seconds(1.5), Seconds(2.699)] },
    Row { name: "kings-9", figures: [NoResult, Seconds(774.7), Seconds(10.5), Seconds(17.413)] },
    Row { name: "kings-10", figures: [NoResult, NoResult, Seconds(455.1), OutOfMemory] },
];

/// The names of [`ROWS`].
pub const NAMES: [&str; ROWS.len()] = {
    let mut names = [""; ROWS.len()];
    let mut index = 0;
    while index < names.len() {
        names[index] = ROWS[index].name;
        index += 1;
    }
    names
};
