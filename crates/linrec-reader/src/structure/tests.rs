//! The outcome depends neither on threads nor on where pieces are cut.

use fastrand::Rng;
use rayon::ThreadPoolBuilder;

use crate::{Options, decode};

#[rustfmt::skip]
const NOISE: [&str; 28] = [
    " ", ",", ";", "\t", "\n", "\r", "\r\n", "\"", "'", "#", "#N/A", "\\", "\\\n", "\\ \r\n \r\n> ",
    ">", "[", "]", ".", "...", "-", "/", "0", "x", "\u{a0}", "\u{2212}", "\0", "\"a, b\"", "é",
];

/// A valid text, its first index and its terms.
fn planted(rng: &mut Rng) -> (String, Option<i64>, Vec<String>) {
    let line_end = rng.choice(["\n", "\r\n", "\r"]).unwrap();
    let separator = rng.choice([" ", "\t", ",", ", ", ";"]).unwrap();
    let first_index = rng.bool().then(|| rng.i64(-5..5));
    let (open, close) = if first_index.is_none() && rng.bool() { ("{", "}") } else { ("", "") };
    let mut text = format!("# a, \"b{line_end}{open}");
    let mut terms = Vec::new();
    for row in 0..rng.i64(2..20) {
        let digits: String = (0..rng.usize(3..70)).map(|_| rng.digit(10)).collect();
        let term = format!("{}{}{digits}", rng.choice(["", "-"]).unwrap(), rng.u8(1..10));
        let (head, tail) = term.split_at(rng.usize(1..term.len()));
        let written = match rng.u8(..4) {
            0 => format!("\"{term}\""),
            1 => format!("{head}\\{line_end} {line_end}>   {tail}"),
            _ => term.clone(),
        };
        let comment = rng.choice(["", " # 1, \"2 \\"]).unwrap();
        text += &match first_index {
            Some(first) => format!("{}{separator}{written}{comment}{line_end}", first + row),
            None => format!("{written}{separator}"),
        };
        terms.push(term);
    }
    (text + close, first_index, terms)
}

type Outcome = Result<(Option<i64>, Vec<String>), String>;

fn outcome(text: &[u8], options: &Options, piece_bytes: usize) -> Outcome {
    decode(text)
        .and_then(|mut text| super::read(&mut text, options, piece_bytes))
        .map(|read| (read.first_index, read.terms.iter().map(ToString::to_string).collect()))
        .map_err(|error| error.to_string())
}

#[test]
fn cuts_and_threads_change_nothing() {
    let pools =
        [1, 3].map(|threads| ThreadPoolBuilder::new().num_threads(threads).build().unwrap());
    for seed in 0..2000 {
        let mut rng = Rng::with_seed(seed);
        let (text, first_index, terms) = planted(&mut rng);
        let mut text = text.into_bytes();
        let mut options = Options::default();
        assert_eq!(outcome(&text, &options, 1 << 14), Ok((first_index, terms)), "seed {seed}");

        for _ in 0..rng.usize(..4) {
            let at = rng.usize(..=text.len());
            text.splice(at..at, rng.choice(NOISE).unwrap().bytes());
        }
        options.column = (seed % 4 == 0).then(|| "2".parse().unwrap());
        let whole = outcome(&text, &options, 1 << 14);
        for pool in &pools {
            for piece_bytes in [1, rng.usize(2..20), rng.usize(20..200)] {
                let cut = pool.install(|| outcome(&text, &options, piece_bytes));
                assert_eq!(cut, whole, "pieces of {piece_bytes} in {}", text.escape_ascii());
            }
        }
    }
}
