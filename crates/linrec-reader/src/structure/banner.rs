//! The first line of a Matrix Market file.

use crate::Cause;
use crate::error::excerpt;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Field {
    Signed,
    Unsigned,
    /// No values are written: each is 1.
    Pattern,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Symmetry {
    General,
    Symmetric,
    Skew,
}

#[derive(Clone, Copy)]
pub(super) struct Banner {
    /// Entries come with their coordinates, not column by column.
    pub sparse: bool,
    pub field: Field,
    pub symmetry: Symmetry,
}

/// The words after `%%MatrixMarket` in lower case, if the line is a banner.
pub(super) fn words(line: &str) -> Option<Vec<String>> {
    let line = line.trim_start_matches(['\u{feff}', ' ', '\t']).strip_prefix('%')?;
    let mut words = line.trim_start_matches('%').split(char::is_whitespace);
    let is_banner = words.next()?.eq_ignore_ascii_case("matrixmarket");
    is_banner.then(|| words.filter(|word| !word.is_empty()).map(str::to_lowercase).collect())
}

impl Banner {
    pub fn parse(words: &[String]) -> Result<Self, Cause> {
        let bad = || Cause::BadBanner(excerpt(words.join(" ").as_bytes()));
        let words: Vec<_> = words.iter().map(String::as_str).collect();
        let ["matrix", format, field, symmetry] = words[..] else { return Err(bad()) };
        let sparse = match format {
            "coordinate" => true,
            "array" => false,
            _ => return Err(bad()),
        };
        let field = match field {
            "integer" | "real" | "double" => Field::Signed,
            "unsigned-integer" => Field::Unsigned,
            "pattern" if sparse => Field::Pattern,
            "complex" => return Err(Cause::Complex),
            _ => return Err(bad()),
        };
        let symmetry = match symmetry {
            "general" => Symmetry::General,
            "symmetric" => Symmetry::Symmetric,
            "skew-symmetric" => Symmetry::Skew,
            "hermitian" => return Err(Cause::Complex),
            _ => return Err(bad()),
        };
        Ok(Self { sparse, field, symmetry })
    }
}
