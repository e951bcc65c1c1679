//! The sizes past which an input is refused.

/// Brackets that may be open at once.
pub(crate) const NESTING: usize = 64;
/// Lines of text before the data, comments aside.
pub(crate) const TITLE_LINES: usize = 1000;
/// Bytes of one number, word or comment.
pub(crate) const TOKEN_BYTES: usize = 1 << 30;
/// Terms of one sequence.
pub(crate) const TERMS: usize = 50_000_000;
/// The magnitude of an index.
pub(crate) const INDEX: u64 = 10u64.pow(18);
/// What any gzip file may unpack to.
pub(crate) const UNPACKED_BYTES: u64 = 256 << 20;
/// What each packed byte adds to that. Digits pack by a factor of about two.
pub(crate) const UNPACKED_RATIO: u64 = 100;
/// Rows or columns of a matrix.
pub(crate) const DIMENSION: u64 = 1 << 31;
/// The magnitude of a value in real notation. Above it, doubles skip whole numbers.
pub(crate) const REAL: i64 = 1 << 53;
/// The magnitude of an exponent, which no double exceeds.
pub(crate) const EXPONENT: i64 = 400;
