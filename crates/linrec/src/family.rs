//! The built-in sequences, by name and width.

use std::fmt;
use std::str::FromStr;

use linrec_transfer::families::{Definition, FAMILIES};

use crate::names::{Listing, nearest};
use crate::{Error, Strip};

/// One member of a family of counting sequences, such as `grid:12`. All start at n = 1.
///
/// | Name | a(n) |
/// |---|---|
/// | `grid:m` | Undirected Hamiltonian cycles of P_m × P_n; of P_m × P_2n when m is odd |
/// | `cylinder:m` | Those of C_m × P_n |
/// | `torus:m` | Those of C_m × C_n, where C₁ is a loop and C₂ a double edge |
/// | `kings:m` | Ways to put mn kings on a 2m × 2n board so that none attacks another |
#[derive(Clone, Copy, Debug)]
pub struct Family {
    pub(crate) definition: &'static Definition,
    width: u32,
}

impl Family {
    /// The member of a family with this width.
    pub fn new(name: &str, width: u32) -> Result<Self, Error> {
        let definition = FAMILIES.iter().find(|family| family.name == name);
        let definition = definition.ok_or_else(|| unknown_family(name, width))?;
        if width < definition.min_width {
            return Err(Error::Family(format!(
                "{name} has no width {width}; the least is {}",
                definition.min_width
            )));
        }
        Ok(Self { definition, width })
    }

    /// Every family.
    pub fn all() -> impl Iterator<Item = Listing> {
        FAMILIES.iter().map(|family| Listing { name: family.name, description: family.description })
    }

    /// The family's name.
    pub fn name(&self) -> &'static str {
        self.definition.name
    }

    /// The width m.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// Fails with [`Error::TooLarge`] if building the matrix would take more than this many bytes,
    /// or more than any machine can give it. This machine's memory plays no part.
    pub fn check_size(&self, max_memory: Option<u64>) -> Result<(), Error> {
        let checked = self.definition.check_size_within(self.width, max_memory);
        checked.map_err(|error| Error::from(error).about(self))
    }
}

/// The name of a graph is most likely a strip's without its structure.
fn unknown_family(name: &str, width: u32) -> Error {
    let families: Vec<&str> = Family::all().map(|family| family.name).collect();
    let strip = format!("hamiltonian-cycles:{name}:{width}");
    let advice = if strip.parse::<Strip>().is_ok() {
        format!("For that graph, name a structure too, as in {strip}")
    } else {
        format!("The nearest is {}", nearest(name, &families))
    };
    let families = families.join(", ");
    Error::Family(format!("unknown family {name:?}; the families are {families}. {advice}"))
}

impl FromStr for Family {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let malformed =
            || Error::Family(format!("{text:?} is not a name and a width, such as grid:12"));
        let (name, width) = text.split_once(':').ok_or_else(malformed)?;
        Self::new(name, width.parse().map_err(|_| malformed())?)
    }
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.name(), self.width)
    }
}
