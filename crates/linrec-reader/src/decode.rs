//! Bytes to text: gzip, byte-order marks and UTF-16.

use std::borrow::Cow;
use std::io::{self, BufRead, BufReader, Chain, Cursor, Read, Take};

use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use flate2::bufread::MultiGzDecoder;

use crate::{Cause, Error, limits};

const BUFFER_BYTES: usize = 1 << 16;
const CONTAINERS: [(&[u8], &str); 6] = [
    (b"PK\x03\x04", "a zip archive or a spreadsheet"),
    (b"\xd0\xcf\x11\xe0", "an Office document"),
    (b"%PDF-", "a PDF document"),
    (b"\xfd7zXZ", "an xz archive"),
    (b"\x28\xb5\x2f\xfd", "a zstd archive"),
    (b"BZh91AY", "a bzip2 archive"),
];

/// Unpacks gzip, drops a byte-order mark and turns UTF-16 into UTF-8, as a stream.
///
/// Other bytes pass unchanged, so the text may be in any code page that extends ASCII. Reading
/// fails at a NUL character, at damaged gzip data, and when that unpacks to an absurd size.
pub fn decode(source: impl Read) -> Result<impl Read, Error> {
    let source = peek(source)?;
    let unpacked = if head(&source).starts_with(b"\x1f\x8b") {
        let counted = BufReader::with_capacity(BUFFER_BYTES, source.take(u64::MAX));
        Layer::Applied(Box::new(Gzip { decoder: MultiGzDecoder::new(counted), unpacked: 0 }))
    } else {
        Layer::Skipped(source)
    };
    let mut source = peek(unpacked)?;
    let start = head(&source);
    if let Some((_, name)) = CONTAINERS.iter().find(|(magic, _)| start.starts_with(magic)) {
        return Err(Cause::Container(name).into());
    }
    let (encoding, mark) = Encoding::for_bom(start).unwrap_or_else(|| (guess_encoding(start), 0));
    source.get_mut().0.set_position(mark as u64);
    let text = if encoding == UTF_8 {
        Layer::Skipped(source)
    } else {
        Layer::Applied(Box::new(Utf16 {
            source: BufReader::with_capacity(BUFFER_BYTES, source),
            decoder: Some(encoding.new_decoder_without_bom_handling()),
            text: Cursor::default(),
        }))
    };
    Ok(UpToNul { source: text, found: false })
}

/// Decoded bytes as a string: UTF-8 if they are valid, and else the commonest code page.
pub(crate) fn to_text(bytes: &[u8]) -> Cow<'_, str> {
    str::from_utf8(bytes)
        .map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(bytes).0, Cow::Borrowed)
}

type Peeked<R> = Chain<Cursor<Vec<u8>>, R>;

fn peek<R: Read>(mut source: R) -> Result<Peeked<Take<R>>, Cause> {
    const BYTES: usize = 1024;
    let mut head = Vec::with_capacity(BYTES);
    source.by_ref().take(BYTES as u64).read_to_end(&mut head)?;
    // A terminal reports its end only once, so it must not be asked again.
    let rest = if head.len() < BYTES { 0 } else { u64::MAX };
    Ok(Cursor::new(head).chain(source.take(rest)))
}

fn head<R>(source: &Peeked<R>) -> &[u8] {
    source.get_ref().0.get_ref()
}

/// In UTF-16 the high byte of every ASCII character is zero, and few low bytes are.
fn guess_encoding(head: &[u8]) -> &'static Encoding {
    let zeros = |side: usize| head.chunks_exact(2).filter(|unit| unit[side] == 0).count();
    let prevails = |side: usize| zeros(side) > 4 * zeros(1 - side) && 8 * zeros(side) > head.len();
    match (prevails(0), prevails(1)) {
        (true, _) => UTF_16BE,
        (_, true) => UTF_16LE,
        _ => UTF_8,
    }
}

enum Layer<A, S> {
    Applied(Box<A>),
    Skipped(S),
}

impl<A: Read, S: Read> Read for Layer<A, S> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::Applied(source) => source.read(buffer),
            Self::Skipped(source) => source.read(buffer),
        }
    }
}

struct Gzip<R> {
    decoder: MultiGzDecoder<BufReader<Take<R>>>,
    unpacked: u64,
}

impl<R: Read> Read for Gzip<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let counted = self.decoder.get_ref();
        let packed = u64::MAX - counted.get_ref().limit() - counted.buffer().len() as u64;
        if self.unpacked > limits::UNPACKED_BYTES + limits::UNPACKED_RATIO * packed {
            return Err(Cause::UnpacksTooFar.into_io());
        }
        let count = self.decoder.read(buffer).map_err(|error| match error.kind() {
            io::ErrorKind::InvalidInput | io::ErrorKind::UnexpectedEof => {
                Cause::Gzip(error).into_io()
            }
            _ => error,
        })?;
        self.unpacked += count as u64;
        Ok(count)
    }
}

struct Utf16<R> {
    source: BufReader<R>,
    /// Gone once the source has ended.
    decoder: Option<Decoder>,
    text: Cursor<Vec<u8>>,
}

impl<R: Read> Read for Utf16<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let (Some(decoder), []) = (&mut self.decoder, self.text.fill_buf()?) {
            let units = self.source.fill_buf()?;
            let ended = units.is_empty();
            let text = self.text.get_mut();
            // A unit takes at most three bytes, and the decoder may hold two units back.
            text.resize(2 * units.len() + 16, 0);
            let (_, used, written, _) = decoder.decode_to_utf8(units, text, ended);
            text.truncate(written);
            self.text.set_position(0);
            self.source.consume(used);
            if ended {
                self.decoder = None;
            }
        }
        self.text.read(buffer)
    }
}

/// Gives all the text before the first NUL, so that an earlier error is the one reported.
struct UpToNul<R> {
    source: R,
    found: bool,
}

impl<R: Read> Read for UpToNul<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if !self.found {
            let count = self.source.read(buffer)?;
            let nul = memchr::memchr(0, &buffer[..count]);
            self.found = nul.is_some();
            if nul != Some(0) {
                return Ok(nul.unwrap_or(count));
            }
        }
        Err(Cause::Binary.into_io())
    }
}
