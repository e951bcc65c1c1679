//! Why an input is refused, and where.

use std::{fmt, io};

use crate::decode::to_text;
use crate::limits;

/// A refused input. It prints the line, the cause and what to do, but not the file's name.
#[derive(Debug)]
pub struct Error {
    line: Option<u64>,
    cause: Box<Cause>,
}

impl Error {
    /// The line, counted from 1, if the cause has one.
    pub fn line(&self) -> Option<u64> {
        self.line
    }

    /// What is wrong.
    pub fn cause(&self) -> &Cause {
        &self.cause
    }

    pub(crate) fn into_cause(self) -> Cause {
        *self.cause
    }

    pub(crate) fn in_column(self, column: usize) -> Self {
        Self { cause: Box::new(Cause::InColumn { column, cause: self.cause }), ..self }
    }

    pub(crate) fn without_line(self) -> Self {
        Self { line: None, ..self }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(line) = self.line {
            write!(f, "line {line}: ")?;
        }
        self.cause.fmt(f)
    }
}

impl std::error::Error for Error {}

impl From<Cause> for Error {
    fn from(cause: Cause) -> Self {
        Self { line: None, cause: Box::new(cause) }
    }
}

/// What is wrong with an input. Text from the input is abridged and escaped.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum Cause {
    #[error("{0}")]
    Io(io::Error),
    #[error("the gzip data is damaged or cut short ({0}); fetch or pack the file again")]
    Gzip(io::Error),
    #[error("this is {0}, not text; unpack it, or export the terms as text or CSV")]
    Container(&'static str),
    #[error("this is binary data, not text; save the terms as text in UTF-8 or UTF-16")]
    Binary,
    #[error("this is a Git LFS pointer, not the file itself; fetch that with `git lfs pull`")]
    LfsPointer,
    #[error("there are no terms; give integers or fractions, such as 1, 1, 2, 3/4")]
    Empty,
    #[error(
        "\"{0}\" is not an integer or a fraction; correct it, or put # before text that is no data"
    )]
    BadToken(String),
    #[error("\"{0}\" is a rounded number; export the column as text with all its digits")]
    Rounded(String),
    #[error(
        "\"{text}\" is a decimal; if it is exact write {fraction}, and if it is rounded give the \
         exact fraction"
    )]
    Decimal { text: String, fraction: String },
    #[error(
        "\"{text}\" can be read in two ways, with a thousands separator or a decimal point; write \
         {grouped} or {fraction}"
    )]
    PointOrGroup { text: String, grouped: String, fraction: String },
    #[error("\"{0}\" has separators between its digits; write the number without them")]
    GroupedNumber(String),
    #[error("\"{0}\" has a zero denominator; correct the term")]
    ZeroDenominator(String),
    #[error("\"{0}\" stands for terms that were left out; print the list in full")]
    Elided(String),
    #[error("a cell is empty; fill in the missing value, or remove the extra separator")]
    EmptyCell,
    #[error(
        "this can be read in two ways, as digit groups or as separate numbers; remove any \
         thousands separators, or else put a comma and a space between numbers"
    )]
    DigitGroups,
    #[error(
        "numbers are separated by {0} and also by {1}, which can be read in two ways; use one \
         separator, and none inside a number"
    )]
    MixedSeparators(&'static str, &'static str),
    #[error(
        "these rows can be read in two ways, as a table or as a wrapped list; choose a column \
         with --column, or add --read-as list"
    )]
    TableOrList,
    #[error(
        "these rows can be read in two ways, as indices above terms or as a wrapped list; keep two \
         rows of one length and add --read-as rows, or add --read-as list"
    )]
    RowsOrList,
    #[error(
        "indices above terms must be two rows of one length; correct the rows, and keep one sequence"
    )]
    NotTwoRows,
    #[error("--column and --index-column name the same column; choose two different ones")]
    IndexIsTerm,
    #[error(
        "the indices can be read in two ways, from {first} or from {second}; choose with \
         --index-column {first_flag} or --index-column {second_flag}"
    )]
    TwoIndexColumns { first: String, second: String, first_flag: String, second_flag: String },
    #[error(
        "\"{0}\" can be read in two ways, as bits or as one number; choose with --read-as bits or \
         --read-as list"
    )]
    BitsOrNumber(String),
    #[error(
        "\"{0}\" is not made of bits; give only the digits 0 and 1, or leave out --read-as bits"
    )]
    NotBits(String),
    #[error(
        "\"{0}\" can be read in two ways, as a title or as words and the first term; put # before \
         a title, or remove the words"
    )]
    TitleOrTerm(String),
    #[error(
        "\"{0}\" does not give an index and a term as the lines above do; write it like them, or put \
         # before text that is no data"
    )]
    NotAnEquation(String),
    #[error("this gives only one term; give the others in the same way, or all as a list")]
    LoneEquation,
    #[error("the input up to here does not fit: {0}")]
    NoRoom(String),
    #[error(
        "the labels of the rows must count with a constant step; correct them, or add --labels none"
    )]
    BadLabels,
    #[error("--labels needs a table of rows, with cells beside the labels")]
    OnlyLabels,
    #[error(
        "index {found} follows index {previous}, so the row n = {missing} is missing; add it, or \
         keep only the rows on one side of the gap"
    )]
    MissingRow { previous: i64, found: i64, missing: i64 },
    #[error(
        "index {found} follows index {previous}, but indices must have a constant step; correct \
         the rows. If these are no indices, add --read-as list, or --column with --index-column none"
    )]
    IndexStep { previous: i64, found: i64 },
    #[error("\"{0}\" is no index; an index is an integer between -10^18 and 10^18")]
    BadIndex(String),
    #[error(
        "this row has {found} {}, but the first has {expected}; correct the row, or add \
         --read-as list if every number is a term",
        if *.found == 1 { "entry" } else { "entries" }
    )]
    RowWidth { expected: usize, found: usize },
    #[error(
        "this is a table of {0} columns; choose one with --column, or add --read-as list if every \
         number is a term"
    )]
    ColumnNeeded(usize),
    #[error("these lists are rows of {0} columns; choose one with --column, or give one flat list")]
    NestedTable(usize),
    #[error("there is no column {0}; give --column a number from 1 to {1}")]
    NoSuchColumn(usize, usize),
    #[error("no header row has exactly one column \"{0}\"; give --column the column's number")]
    NoSuchName(String),
    #[error("this is a list, which has no columns; leave out --column")]
    NotATable,
    #[error("\"{0}\" is never closed, so the text may be cut short; give the whole list")]
    Unclosed(char),
    #[error("\"{0}\" is out of place; give one flat list, with one pair of brackets around it all")]
    Misplaced(String),
    #[error("a second sequence begins here; keep one sequence in a file")]
    SecondSequence,
    #[error("%V holds the signed terms of an old OEIS entry; fetch the entry again")]
    SignedEntry,
    #[error("the line %{0} of this OEIS entry is missing; copy the whole entry")]
    MissingEntryLine(char),
    #[error("\"{0}\" is in an OEIS entry but does not begin with %; remove the line")]
    NotAnEntryLine(String),
    #[error("brackets are nested more than {} deep; give one flat list", limits::NESTING)]
    TooDeep,
    #[error("over {} lines of text precede the terms; put # before them", limits::TITLE_LINES)]
    TooManyTitles,
    #[error("a number or a word is over {} GiB long; check the file", limits::TOKEN_BYTES >> 30)]
    TokenTooLong,
    #[error("there are more than {} terms; give fewer", limits::TERMS)]
    TooManyTerms,
    #[error(
        "the gzip data unpacks to over {} MiB plus {} times its size; if that is right, unpack it \
         first",
        limits::UNPACKED_BYTES >> 20,
        limits::UNPACKED_RATIO
    )]
    UnpacksTooFar,
    #[error("this is a Matrix Market file, not a sequence; give it with --matrix")]
    MatrixForTerms,
    #[error(
        "there are no entries here; give rows of numbers, or for a matrix a Matrix Market file"
    )]
    NoEntries,
    #[error("\"{0}\" is not a number; correct it, or make it a comment")]
    BadEntry(String),
    #[error("\"{0}\" is not a whole number; write it as an exact integer or fraction")]
    NotWhole(String),
    #[error("\"{0}\" is not a finite number; correct the entry")]
    NotFinite(String),
    #[error(
        "\"{0}\" is a real number above 2^53 in size, so it may have been rounded; write the \
         field as integer, with all its digits"
    )]
    LargeReal(String),
    #[error("\"{0}\" has a huge exponent; write the entry as an integer, with all its digits")]
    HugeExponent(String),
    #[error(
        "a comma here may be a decimal comma; write whole numbers without decimals or leading zeros"
    )]
    DecimalComma,
    #[error("row {row} has length {found}, but the first has length {expected}; correct the row")]
    Ragged { row: String, expected: usize, found: usize },
    #[error("numbers and lists stand side by side; put every number equally deep in brackets")]
    UnevenDepth,
    #[error("\"{0}\" is out of place; give plain rows, [[1, 1], [1, 0]] or [1, 1; 1, 0]")]
    MisplacedInArray(String),
    #[error("these lists are nested {0} deep; give a matrix as a list of rows")]
    NotAMatrix(usize),
    #[error("this is a {rows} by {columns} matrix, not a vector; give one row or one column")]
    NotAVector { rows: usize, columns: usize },
    #[error(
        "\"{0}\" is no supported Matrix Market type; write matrix, then coordinate or array, then \
         integer, unsigned-integer, real or (for coordinate) pattern, then general, symmetric or \
         skew-symmetric"
    )]
    BadBanner(String),
    #[error("complex and hermitian matrices are not supported; write the field as integer")]
    Complex,
    #[error("this line must hold {0}, and no more; correct it or the banner")]
    MarketLine(&'static str),
    #[error(
        "Matrix Market has only white space between numbers; remove any semicolons, decimal \
         commas and thousands separators"
    )]
    MarketSeparator,
    #[error("{0} is no number of rows or columns; give one from 1 to 2^31")]
    BadDimension(String),
    #[error("{0} is no number of entries; correct the size line")]
    BadCount(String),
    #[error("{axis} {index} is out of range; {axis}s count from 1 to {last}")]
    OutOfRange { axis: &'static str, index: String, last: usize },
    #[error("the entries end after {found} of the {declared} declared here; give the whole file")]
    MissingEntries { declared: u64, found: u64 },
    #[error("there are more entries than the {0} declared; correct the size line or the banner")]
    ExtraEntry(u64),
    #[error("{0} is negative, but the field is unsigned-integer; write the field as integer")]
    NegativeUnsigned(String),
    #[error(
        "a skew-symmetric matrix has a zero diagonal; correct the entry, or write it as general"
    )]
    SkewDiagonal,
    #[error(
        "a {rows} by {columns} matrix is not square, so it has no symmetry; write it as general"
    )]
    SymmetricNotSquare { rows: usize, columns: usize },
    #[error(
        "both ({row}, {column}) and ({column}, {row}) are stored, but symmetry implies one of \
         them; keep one triangle, or write the matrix as general"
    )]
    BothTriangles { row: usize, column: usize },
    #[error("the dimension is 0; give the number of indices in a row, which is at least 1")]
    ZeroDimension,
    #[error(
        "a row has length {found}, but needs {dimension} for the indices and 1 for the value; \
         correct the rows or the dimension"
    )]
    IndexedWidth { dimension: usize, found: usize },
    #[error("the cell ({indices}) is also on line {first_line}; give each cell once")]
    RepeatedCell { indices: String, first_line: u64 },
    #[error("the cell ({indices}) is missing; give every cell from ({least}) to ({most})")]
    MissingCell { indices: String, least: String, most: String },
    #[error(
        "no line is a header of `n` and then the primes; for a file of one prime, write PRIME=FILE"
    )]
    NoResidueHeader,
    #[error("the heading `{0}` is no prime below 2^64; write each in digits")]
    ResidueHeading(String),
    #[error(
        "this row has {found} cells, and the header {expected}; to leave a cell empty, separate \
         them by commas"
    )]
    ResidueRow { found: usize, expected: usize },
    #[error("column {column}: {cause}")]
    InColumn { column: usize, cause: Box<Cause> },
    #[error("there are no edges and no vertices; write one edge a line, as two names")]
    NoGraph,
    #[error("this is longer than 4 MiB, so it is not the graph of one column")]
    GraphTooLong,
    #[error(
        "`{0}` is neither an edge nor a vertex; a line has two names or one, and no weight. \
         Start a comment with #"
    )]
    NotAnEdge(String),
    #[error(
        "`{0}` may be a header or an edge; a header is `source target`, with only comments above \
         it. If this is an edge, rename its vertices"
    )]
    UnknownHeader(String),
    #[error(
        "`{0}` may be a vertex or an edge; put a space between two names, or rename the vertex"
    )]
    JoinedNames(String),
}

impl Cause {
    #[cold]
    pub(crate) fn at(self, line: u64) -> Error {
        Error { line: Some(line), cause: Box::new(self) }
    }

    /// Wraps the cause so that it can pass through [`io::Read`].
    pub(crate) fn into_io(self) -> io::Error {
        io::Error::new(io::ErrorKind::InvalidData, self)
    }
}

impl From<io::Error> for Cause {
    fn from(error: io::Error) -> Self {
        error.downcast().unwrap_or_else(Self::Io)
    }
}

/// Text from the input, short and safe to print.
pub(crate) fn excerpt(bytes: &[u8]) -> String {
    const END: usize = 20;
    let escape = |bytes| to_text(bytes).escape_debug().to_string().replace("\\'", "'");
    if bytes.len() <= 3 * END {
        return escape(bytes);
    }
    let boundary = |at: usize| (at..at + 4).find(|&at| bytes[at] & 0xc0 != 0x80).unwrap_or(at);
    let head = &bytes[..boundary(END)];
    let tail = &bytes[boundary(bytes.len() - END)..];
    format!("{}[…]{}", escape(head), escape(tail))
}
