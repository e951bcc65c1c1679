//! The relations of a table as text.

use std::fmt::{self, Formatter};

use linrec_formula::Style;

use crate::{Relations, Status};

pub(super) fn write(found: &Relations, out: &mut Formatter<'_>) -> fmt::Result {
    writeln!(out, "status: {}", Status::Confirmed)?;
    // A search leaves cells to spare, so 0 stands for a count that was not stored.
    if found.spare_cells > 0 {
        writeln!(out, "spare cells: {}", found.spare_cells)?;
    }
    writeln!(out, "monomial order: {}", found.order.name())?;
    if let Some(prime) = found.modulus {
        writeln!(out, "modulus: {prime}")?;
    }
    let cell = |exponents: &Vec<usize>| Style::Plain.summand("1", &monomial(exponents), true);
    let staircase: Vec<_> = found.staircase.iter().map(cell).collect();
    let staircase = if staircase.is_empty() { "empty".to_owned() } else { staircase.join(", ") };
    writeln!(out, "staircase: {staircase}\nrelations:")?;
    (0..found.basis.len()).try_for_each(|place| writeln!(out, "  {}", found.polynomial(place)))
}

impl Relations {
    /// The relation at a place in the basis.
    pub(crate) fn polynomial(&self, place: usize) -> String {
        let mut summands = Vec::new();
        for (exponents, coefficient) in &self.basis[place] {
            let name = monomial(exponents);
            summands.push(Style::Plain.summand(
                &coefficient.to_string(),
                &name,
                summands.is_empty(),
            ));
        }
        summands.join(" ")
    }
}

/// The product of powers, which is empty for 1.
fn monomial(exponents: &[usize]) -> String {
    let mut powers = Vec::new();
    for (axis, &exponent) in exponents.iter().enumerate() {
        match exponent {
            0 => {}
            1 => powers.push(variable(axis, exponents.len())),
            _ => powers.push(format!("{}^{exponent}", variable(axis, exponents.len()))),
        }
    }
    powers.join("*")
}

/// x, y and z, or x1, x2, … in more than three dimensions.
fn variable(axis: usize, dimension: usize) -> String {
    match dimension {
        ..=3 => ["x", "y", "z"][axis].to_owned(),
        _ => format!("x{}", axis + 1),
    }
}
