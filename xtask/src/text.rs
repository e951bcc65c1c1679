//! Writes lists of numbers.

/// The values, with a separator between them.
pub fn joined(values: &[impl ToString], separator: &str) -> String {
    values.iter().map(ToString::to_string).collect::<Vec<_>>().join(separator)
}
