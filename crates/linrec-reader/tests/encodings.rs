//! Every encoding and packing gives the same text, and binary data is refused.

use std::io::{self, Read, Write};

use flate2::Compression;
use flate2::write::GzEncoder;
use linrec_reader::{Cause, Options, decode, read_terms};

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// Gives three bytes at a time, as a slow pipe might.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.by_ref().take(3).read(buffer)
    }
}

#[test]
fn encodings_give_the_same_text() {
    let text = "# Größe 𝔽\n1 \u{2212}5\n".repeat(200);
    for marked in [text.clone(), format!("\u{feff}{text}")] {
        let utf16 = |order: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(order).collect();
        for bytes in [marked.as_bytes().to_vec(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)]
        {
            let members = [gzip(&bytes[..101]), gzip(&bytes[101..])].concat();
            for stored in [gzip(&bytes), members, bytes] {
                assert_eq!(io::read_to_string(decode(&stored[..]).unwrap()).unwrap(), text);
                assert_eq!(io::read_to_string(decode(Trickle(&stored)).unwrap()).unwrap(), text);
            }
        }
    }
}

#[test]
fn a_legacy_code_page() {
    let text = b"Gr\xf6\xdfe\n# \xe9t\xe9\n1\xa0\x965 # \xff\n2 7\n";
    let read = read_terms(&text[..], &Options::default()).unwrap();
    assert_eq!((read.first_index, read.terms), (Some(1), vec![(-5).into(), 7.into()]));
}

#[test]
fn damaged_and_binary_data() {
    let refusal =
        |source: &mut (dyn Read + Send)| read_terms(source, &Options::default()).unwrap_err();
    let packed = gzip("1\n".repeat(5000).as_bytes());
    assert!(matches!(refusal(&mut &packed[..packed.len() - 4]).cause(), Cause::Gzip(_)));
    assert!(matches!(refusal(&mut &b"PK\x03\x04"[..]).cause(), Cause::Container(_)));
    assert!(matches!(refusal(&mut io::repeat(0)).cause(), Cause::Binary));
    assert!(matches!(refusal(&mut io::repeat(1)).cause(), Cause::Binary));
    let late = refusal(&mut b"1\n2\n".chain(io::repeat(0)));
    assert!(matches!((late.cause(), late.line()), (Cause::Binary, Some(3))), "{late}");
}

#[test]
fn absurd_packing_is_refused() {
    let packed = gzip(&vec![b'#'; 1 << 20]).repeat(400);
    let error = io::copy(&mut decode(&packed[..]).unwrap(), &mut io::sink()).unwrap_err();
    assert!(matches!(error.into(), Cause::UnpacksTooFar));
}
