//! The bytes of one record, and the hashes that name things.
//!
//! | Bytes | Content |
//! |---|---|
//! | 20 | `linrec-checkpoint/2` and a line feed |
//! | 32 | The fingerprint of the input |
//! | any | The record's name, then the payload's lists. Each is its length in words, then the words |
//! | 32 | BLAKE3 of all the above. Every version must end this way |
//!
//! Words have 64 bits, the low byte first. Text has one byte in each word. Version 1 is the same,
//! except that an unfinished batch holds one projection for each prime.

use std::fmt;

use super::Payload;

const HEADING: &[u8] = b"linrec-checkpoint/2\n";
const FIRST_HEADING: &[u8] = b"linrec-checkpoint/1\n";

/// Identifies some data: the BLAKE3 hash of its lists of words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fingerprint(blake3::Hash);

impl Fingerprint {
    /// The fingerprint of what `feed` adds.
    pub fn of(feed: impl FnOnce(&mut dyn FnMut(&[u64]))) -> Self {
        // BLAKE3 is fastest on many of its 1 KiB chunks at once.
        const BUFFER: usize = 1 << 16;
        let mut hasher = blake3::Hasher::new();
        let mut bytes = Vec::new();
        feed(&mut |list| {
            append(&mut bytes, list);
            if bytes.len() >= BUFFER {
                hasher.update(&bytes);
                bytes.clear();
            }
        });
        Self(hasher.update(&bytes).finalize())
    }

    /// The fingerprint of a text.
    pub fn of_text(text: &str) -> Self {
        Self::of(|add| add(&from_text(text)))
    }

    /// The hash as words, to make it part of another.
    pub fn words(self) -> [u64; 4] {
        bytemuck::cast::<_, [u64; 4]>(*self.0.as_bytes()).map(u64::from_le)
    }
}

/// Hexadecimal. A precision shortens it.
impl fmt::Display for Fingerprint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0.to_hex())
    }
}

pub(super) struct Record {
    pub(super) input: Fingerprint,
    pub(super) name: String,
    pub(super) payload: Payload,
}

pub(super) enum Unreadable {
    Damaged,
    /// It is whole, but of no known version.
    LaterVersion,
}

impl Record {
    pub(super) fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = [HEADING, self.input.0.as_bytes()].concat();
        append(&mut bytes, &from_text(&self.name));
        self.payload.lists().for_each(|list| append(&mut bytes, list));
        let checksum = blake3::hash(&bytes);
        bytes.extend_from_slice(checksum.as_bytes());
        bytes
    }

    pub(super) fn from_bytes(bytes: &[u8]) -> Result<Self, Unreadable> {
        let whole =
            bytes.split_last_chunk().filter(|(body, checksum)| blake3::hash(body) == **checksum);
        let (body, _) = whole.ok_or(Unreadable::Damaged)?;
        let body = body
            .strip_prefix(HEADING)
            .or_else(|| body.strip_prefix(FIRST_HEADING))
            .ok_or(Unreadable::LaterVersion)?;
        Self::from_body(body).ok_or(Unreadable::Damaged)
    }

    /// What lies between the heading and the checksum.
    fn from_body(body: &[u8]) -> Option<Self> {
        let (input, rest) = body.split_first_chunk()?;
        let (mut words, _) = rest.as_chunks::<8>();
        let mut payload = Payload::default();
        while let Some(&length) = words.split_off_first() {
            let list = words.split_off(..usize::try_from(u64::from_le_bytes(length)).ok()?)?;
            payload.push(list.iter().map(|&word| u64::from_le_bytes(word)).collect());
        }
        let name = to_text(&payload.pop()?);
        Some(Self { input: Fingerprint((*input).into()), name, payload })
    }
}

fn append(bytes: &mut Vec<u8>, list: &[u64]) {
    bytes.extend((list.len() as u64).to_le_bytes());
    bytes.extend(list.iter().flat_map(|word| word.to_le_bytes()));
}

pub(super) fn from_text(text: &str) -> Vec<u64> {
    text.bytes().map(u64::from).collect()
}

pub(super) fn to_text(words: &[u64]) -> String {
    String::from_utf8_lossy(&words.iter().map(|&word| word as u8).collect::<Vec<u8>>()).into_owned()
}
