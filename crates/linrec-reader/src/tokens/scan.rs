//! Scans one piece of text.

use linrec_integer::{Arena, Integer, Number, Slot};
use memchr::{memchr2, memchr3};

use super::word::{Digits, bare, digit_run, is_fence, only_dots, split_number};
use super::{Kind, Mark, Place, Position, Real};
use crate::Error;

/// What a spreadsheet writes for a failed formula: a missing term, not a comment.
const FAILED_CELLS: [&[u8]; 6] = [b"#N/A", b"#NUM!", b"#VALUE!", b"#DIV/0!", b"#REF!", b"#NAME?"];

#[derive(Clone, Copy)]
enum Class {
    Number,
    Mark(Mark),
    EscapedLineEnd,
    Comment,
}

/// Pieces are at most [`crate::limits::TOKEN_BYTES`] long, so offsets fit.
struct Span {
    class: Class,
    start: u32,
    end: u32,
}

struct Stored {
    negative: bool,
    numerator: Slot,
    denominator: Option<Slot>,
}

/// The tokens of a piece. The buffers serve one piece after another.
#[derive(Default)]
pub(super) struct Scanned {
    spans: Vec<Span>,
    stored: Vec<Stored>,
    numbers: Vec<Number>,
    /// A word without its escaped line breaks.
    joined: Vec<u8>,
}

impl Scanned {
    /// Gives the bytes by which memory has grown: the digits stay, and so do larger buffers.
    pub fn scan(&mut self, text: &[u8]) -> usize {
        let buffers = self.buffer_bytes();
        self.spans.clear();
        let mut arena = Arena::with_capacity(text.len());
        let mut at = 0;
        while at < text.len() {
            let rest = &text[at..];
            at += if let Some((mark, length)) = punctuation(rest) {
                self.push(Class::Mark(mark), at, length);
                length
            } else if let Some((digits, length)) = plain_integer(rest) {
                self.push_number(&digits, &mut arena, at, length);
                length
            } else {
                self.scan_other(rest, &mut arena, at)
            };
        }
        let arena = arena.seal();
        self.numbers.extend(self.stored.drain(..).map(|stored| {
            let numerator = arena.integer(stored.numerator, stored.negative);
            match stored.denominator {
                None => numerator.into(),
                Some(slot) => Number::fraction(numerator, arena.integer(slot, false))
                    .expect("a zero denominator makes a word"),
            }
        }));
        let digits = self.numbers.iter().map(|number| {
            size_of_val(number.numerator().limbs()) + number.denominator().map_or(0, Integer::bytes)
        });
        digits.sum::<usize>() + self.buffer_bytes() - buffers
    }

    fn buffer_bytes(&self) -> usize {
        self.spans.capacity() * size_of::<Span>()
            + self.stored.capacity() * size_of::<Stored>()
            + self.numbers.capacity() * size_of::<Number>()
            + self.joined.capacity()
    }

    /// Hands over the tokens of the scanned `text`, and counts its lines.
    pub fn deliver(
        &mut self,
        text: &[u8],
        position: &mut Position,
        accept: &mut impl FnMut(Kind, Place) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut numbers = self.numbers.drain(..);
        for span in &self.spans {
            let text = &text[span.start as usize..span.end as usize];
            let place = Place { text, line: position.line };
            match span.class {
                Class::Number => {
                    position.has_number = true;
                    accept(Kind::Number(numbers.next().expect("one for each span")), place)?;
                }
                Class::Mark(mark) => {
                    accept(Kind::Mark(mark), place)?;
                    position.line += u64::from(mark == Mark::LineEnd);
                    position.has_number &= mark != Mark::LineEnd;
                }
                Class::EscapedLineEnd => position.line += 1,
                Class::Comment if position.has_number => {}
                Class::Comment => position.skipped.note(position.line, text),
            }
        }
        Ok(())
    }

    #[inline]
    fn push(&mut self, class: Class, at: usize, length: usize) {
        self.spans.push(Span { class, start: at as u32, end: (at + length) as u32 });
    }

    #[inline]
    fn push_number(&mut self, digits: &Digits, arena: &mut Arena, at: usize, length: usize) {
        self.stored.push(Stored {
            negative: digits.negative,
            numerator: arena.push(digits.numerator),
            denominator: digits.denominator.map(|digits| arena.push(digits)),
        });
        self.push(Class::Number, at, length);
    }

    /// Takes a comment, a quoted cell or a word from the start of `rest`, and gives its length.
    fn scan_other(&mut self, rest: &[u8], arena: &mut Arena, at: usize) -> usize {
        let length = match rest[0] {
            b'#' => match failed_cell(rest) {
                Some(cell) => cell.len(),
                None => {
                    let length = line_length(rest);
                    self.push(Class::Comment, at, length);
                    return length;
                }
            },
            b'"' => quoted_length(rest),
            _ => return self.scan_word(rest, arena, at),
        };
        self.push_word(&rest[..length], arena, at, length);
        length
    }

    fn scan_word(&mut self, rest: &[u8], arena: &mut Arena, at: usize) -> usize {
        let mut joined = std::mem::take(&mut self.joined);
        joined.clear();
        // The word is `joined`, then `rest[copied..end]`.
        let mut copied = 0;
        let mut end = 0;
        let mut line_ends = 0;
        loop {
            end += digit_run(&rest[end..]);
            let tail = &rest[end..];
            if matches!(tail, [] | [b'"' | b'#', ..]) || punctuation(tail).is_some() {
                break;
            }
            if let Some(escaped) = escaped_line_break(tail) {
                joined.extend_from_slice(&rest[copied..end]);
                end += escaped.length;
                copied = end;
                line_ends += escaped.line_ends;
            } else {
                // The later bytes of a UTF-8 character must not pass for a legacy no-break space.
                let later = tail[1..].iter().take_while(|&&b| tail[0] >= 0xc0 && b & 0xc0 == 0x80);
                end += 1 + later.count();
            }
        }
        if copied == 0 {
            self.push_word(&rest[..end], arena, at, end);
        } else {
            joined.extend_from_slice(&rest[copied..end]);
            self.push_word(&joined, arena, at, end);
        }
        (0..line_ends).for_each(|_| self.push(Class::EscapedLineEnd, at, 0));
        self.joined = joined;
        end
    }

    fn push_word(&mut self, word: &[u8], arena: &mut Arena, at: usize, length: usize) {
        let word = bare(word);
        if let Some(Ok(value)) = Real::parse(word).map(|real| real.term()) {
            let magnitude = value.unsigned_abs().to_string();
            let numerator = magnitude.as_bytes();
            let digits = Digits { negative: value < 0, numerator, denominator: None };
            return self.push_number(&digits, arena, at, length);
        }
        match split_number(word) {
            Some((digits, rest)) if digits.is_defined() && only_dots(rest) => {
                self.push_number(&digits, arena, at, length);
                if !rest.is_empty() {
                    self.push(Class::Mark(Mark::Dots), at, length);
                }
            }
            _ if word.is_empty() || is_fence(word) => {}
            _ if only_dots(word) => self.push(Class::Mark(Mark::Dots), at, length),
            _ => self.push(Class::Mark(Mark::Word), at, length),
        }
    }
}

/// The separator or bracket that `text` begins with, and its length.
#[inline(always)]
fn punctuation(text: &[u8]) -> Option<(Mark, usize)> {
    Some(match text {
        [b' ', rest @ ..] => (Mark::Space, 1 + rest.iter().take_while(|&&b| b == b' ').count()),
        [b'\r', b'\n', ..] => (Mark::LineEnd, 2),
        [b'\n' | b'\r', ..] => (Mark::LineEnd, 1),
        [b',', ..] => (Mark::Comma, 1),
        [b';', ..] => (Mark::Semicolon, 1),
        [b'\t', ..] => (Mark::Tab, 1),
        [b'(' | b'[' | b'{', ..] => (Mark::Open, 1),
        [b')' | b']' | b'}', ..] => (Mark::Close, 1),
        // A form feed, and the end-of-file mark of DOS.
        [0x0c | 0x1a, ..] => (Mark::Space, 1),
        [0xa0, ..] => (Mark::NoBreakSpace, 1),
        [0xc2, 0xa0, ..] => (Mark::NoBreakSpace, 2),
        // The typographic spaces U+2000 to U+200A and U+202F, which also serve to group digits.
        [0xe2, 0x80, 0x80..=0x8a | 0xaf, ..] => (Mark::NoBreakSpace, 3),
        _ => return None,
    })
}

/// The common case: ASCII digits, perhaps after a hyphen, that punctuation ends.
#[inline]
fn plain_integer(text: &[u8]) -> Option<(Digits<'_>, usize)> {
    let sign = usize::from(text[0] == b'-');
    let end = sign + digit_run(&text[sign..]);
    let digits = Digits { negative: sign == 1, numerator: &text[sign..end], denominator: None };
    (end > sign && (end == text.len() || punctuation(&text[end..]).is_some()))
        .then_some((digits, end))
}

/// A backslash, a line break and the next line's indent, which Mathematica marks with `>`.
struct EscapedBreak {
    length: usize,
    line_ends: usize,
}

/// The one that `text` begins with. At the end of the text there is none: the number was cut short.
fn escaped_line_break(text: &[u8]) -> Option<EscapedBreak> {
    let run = |text: &[u8], set: &[u8]| text.iter().take_while(|byte| set.contains(byte)).count();
    let after = text.strip_prefix(b"\\")?;
    let blank = &after[..run(after, b" \t\r\n")];
    let line_ends = blank.iter().filter(|byte| matches!(byte, b'\r' | b'\n')).count()
        - blank.windows(2).filter(|pair| pair == b"\r\n").count();
    let indent = after[blank.len()..].strip_prefix(b">").map_or(0, |rest| 1 + run(rest, b" \t"));
    let length = 1 + blank.len() + indent;
    (line_ends > 0 && length < text.len()).then_some(EscapedBreak { length, line_ends })
}

fn failed_cell(text: &[u8]) -> Option<&'static [u8]> {
    FAILED_CELLS.into_iter().find(|cell| text.starts_with(cell))
}

/// Whether a comment begins where `text` does.
pub(crate) fn is_comment(text: &[u8]) -> bool {
    text.starts_with(b"#") && failed_cell(text).is_none()
}

/// The length up to the line's end.
pub(super) fn line_length(text: &[u8]) -> usize {
    memchr2(b'\n', b'\r', text).unwrap_or(text.len())
}

/// The length from an opening quote through the closing one, or else up to the line's end.
pub(super) fn quoted_length(text: &[u8]) -> usize {
    memchr3(b'"', b'\n', b'\r', &text[1..])
        .map_or(text.len(), |at| 1 + at + usize::from(text[1 + at] == b'"'))
}
