//! Judges what stands between numbers: empty cells, mixed separators, thousands separators.

use crate::tokens::{Mark, Place};
use crate::{Cause, Error};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Separator {
    Comma,
    Semicolon,
    Tab,
    Space,
}

impl Separator {
    pub fn matches(self, character: char) -> bool {
        match self {
            Self::Comma => character == ',',
            Self::Semicolon => character == ';',
            Self::Tab => character == '\t',
            Self::Space => character.is_whitespace(),
        }
    }

    fn is_blank(self) -> bool {
        matches!(self, Self::Tab | Self::Space)
    }

    fn name(self) -> &'static str {
        match self {
            Self::Comma => "commas",
            Self::Semicolon => "semicolons",
            Self::Tab | Self::Space => "white space",
        }
    }
}

/// The separators since the last number.
#[derive(Clone, Copy, Default)]
pub(super) struct Gap {
    /// Commas and semicolons.
    pub delimiters: usize,
    pub tabs: usize,
    semicolon: bool,
    space: bool,
    no_break_space: bool,
    line_end: bool,
}

impl Gap {
    /// Takes the mark, if it is a separator.
    #[inline]
    pub fn add(&mut self, mark: Mark) -> bool {
        match mark {
            Mark::Comma | Mark::Semicolon => {
                self.delimiters += 1;
                self.semicolon |= mark == Mark::Semicolon;
            }
            Mark::Tab => self.tabs += 1,
            Mark::Space => self.space = true,
            Mark::NoBreakSpace => self.no_break_space = true,
            Mark::LineEnd => self.line_end = true,
            Mark::Open | Mark::Close | Mark::Dots | Mark::Word => return false,
        }
        true
    }

    pub fn is_bare_comma(self) -> bool {
        matches!(self.joint(), Some((_, Joint::Comma)))
    }

    #[inline]
    fn joint(self) -> Option<(Separator, Joint)> {
        let blank = self.space || self.no_break_space || self.tabs > 0;
        Some(match self {
            Self { semicolon: true, .. } => (Separator::Semicolon, Joint::Firm),
            Self { delimiters: 1.., line_end: true, .. } => (Separator::Comma, Joint::Wrap),
            Self { delimiters: 1.., .. } if blank => (Separator::Comma, Joint::Firm),
            Self { delimiters: 1.., .. } => (Separator::Comma, Joint::Comma),
            Self { tabs: 1.., .. } | Self { line_end: true, .. } => (Separator::Tab, Joint::Firm),
            Self { space: true, .. } => (Separator::Space, Joint::Space),
            Self { no_break_space: true, .. } => (Separator::Space, Joint::NoBreakSpace),
            _ => return None,
        })
    }
}

/// How two numbers are joined. The first three kinds can also join the groups of one number.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Joint {
    Comma,
    Space,
    NoBreakSpace,
    Firm,
    /// A line break in what is known to be a list: no evidence either way.
    Wrap,
}

const GROUPING: [Joint; 3] = [Joint::Comma, Joint::Space, Joint::NoBreakSpace];

/// What has been seen of one kind of joint.
#[derive(Clone, Copy, Default)]
struct Seen {
    first_line: Option<u64>,
    /// Somewhere it cannot be a thousands separator.
    separates: bool,
}

#[derive(Default)]
pub(super) struct Separators {
    separator: Option<Separator>,
    seen: [Seen; 5],
    /// The first line with a group such as the `024` of `1,024`.
    pub padded_group: Option<u64>,
    /// The first line with two tabs in a row.
    pub empty_tab_cell: Option<u64>,
    /// The last number could be the leading group of a longer one.
    leads: bool,
    /// The joint before the last number, if that could be a later group.
    follows: Option<Joint>,
}

impl Separators {
    pub fn new(declared: Option<Separator>) -> Self {
        Self { separator: declared, ..Self::default() }
    }

    /// Takes a number that `gap` joins to the one before.
    #[inline]
    pub fn join(&mut self, gap: Gap, place: Place) -> Result<(), Error> {
        let Some((separator, joint)) = gap.joint() else { return Err(place.unexpected()) };
        if gap.delimiters > 1 {
            return Err(Cause::EmptyCell.at(place.line));
        }
        let first = *self.separator.get_or_insert(separator);
        if first != separator && !(first.is_blank() && separator.is_blank()) {
            return Err(Cause::MixedSeparators(first.name(), separator.name()).at(place.line));
        }
        if gap.tabs > 1 && gap.delimiters == 0 && !gap.line_end {
            self.empty_tab_cell.get_or_insert(place.line);
        }
        self.note(joint, place);
        Ok(())
    }

    /// Takes a number, with no check of the separator.
    #[inline]
    pub fn note(&mut self, joint: Joint, place: Place) {
        let is_digit = |byte: &&u8| byte.is_ascii_digit();
        let is_group = GROUPING.contains(&joint)
            && (self.leads || self.follows == Some(joint))
            && place.text.iter().take(4).take_while(is_digit).count() == 3;
        if is_group && self.leads && place.text[0] == b'0' {
            self.padded_group.get_or_insert(place.line);
        }
        let seen = &mut self.seen[joint as usize];
        seen.first_line.get_or_insert(place.line);
        seen.separates |= !is_group;
        self.follows = is_group.then_some(joint);
        let last_digits = place.text.iter().rev().take(4).take_while(is_digit).count();
        self.leads =
            (1..=3).contains(&last_digits) && place.text[place.text.len() - last_digits] != b'0';
    }

    /// The first line of a joint that could be a thousands separator wherever it stands, while
    /// another kind of joint separates the numbers.
    pub fn grouping(&self, joints: &[Joint]) -> Option<u64> {
        let used = self.seen[..=Joint::Firm as usize].iter().filter(|s| s.first_line.is_some());
        let suspects = joints.iter().map(|&joint| self.seen[joint as usize]);
        let line = suspects.filter(|seen| !seen.separates).filter_map(|seen| seen.first_line).min();
        line.filter(|_| used.count() > 1)
    }

    pub fn any_grouping(&self) -> Option<u64> {
        self.grouping(&GROUPING)
    }

    /// Refuses numbers that cannot be read as a list in one way only.
    pub fn check_list(&self) -> Result<(), Error> {
        self.check(&GROUPING)
    }

    /// The same, where only these joints are suspected of grouping digits.
    pub fn check(&self, joints: &[Joint]) -> Result<(), Error> {
        let grouping =
            self.grouping(joints).or(self.padded_group).map(|l| Cause::DigitGroups.at(l));
        let empty = self.empty_tab_cell.map(|line| Cause::EmptyCell.at(line));
        grouping.into_iter().chain(empty).min_by_key(Error::line).map_or(Ok(()), Err)
    }
}
