//! Every thread reads a piece, scans it, and delivers whichever pieces are next in order.

use std::collections::BTreeMap;
use std::io::Read;
use std::sync::{Condvar, Mutex, PoisonError};

use super::cut::{Cutter, Ending};
use super::scan::Scanned;
use super::{Kind, Mark, Place, Position};
use crate::reading::Skipped;
use crate::{Error, Room};

/// Reading is serial and a good part of the work, so more threads would only wait.
const MOST_THREADS: usize = 8;

/// Gives `accept` every token in order, until it or the source fails. Returns the skipped lines.
pub(crate) fn for_each_token(
    source: &mut (dyn Read + Send),
    position: Position,
    piece_bytes: usize,
    room: &Room,
    accept: impl FnMut(Kind, Place) -> Result<(), Error> + Send,
) -> Result<Skipped, Error> {
    let mut input =
        Input { cutter: Cutter::new(source, piece_bytes, room), count: 0, ended: false };
    let mut first = Piece::default();
    input.fill(&mut first);
    // A short text does not start the pool.
    let threads = if input.ended { 1 } else { rayon::current_num_threads().min(MOST_THREADS) };
    let output = Output {
        accept,
        position,
        count: 0,
        waiting: BTreeMap::new(),
        spare: (1..2 * threads).map(|_| Piece::default()).collect(),
        outcome: Ok(()),
        closed: false,
    };
    let pipeline = Pipeline {
        input: Mutex::new(input),
        output: Mutex::new(output),
        freed: Condvar::new(),
        room,
    };
    if threads == 1 {
        pipeline.work(Some(first));
    } else {
        rayon::scope(|scope| {
            (1..threads).for_each(|_| scope.spawn(|_| pipeline.work(None)));
            pipeline.work(Some(first));
        });
    }
    let output = pipeline.output.into_inner().expect("a worker's panic has been passed on");
    output.outcome.map(|()| output.position.skipped)
}

#[derive(Default)]
struct Piece {
    position: u64,
    buffer: Vec<u8>,
    length: usize,
    ending: Option<Ending>,
    scanned: Scanned,
}

struct Input<'a> {
    cutter: Cutter<'a>,
    count: u64,
    ended: bool,
}

impl Input<'_> {
    fn fill(&mut self, piece: &mut Piece) {
        (piece.length, piece.ending) = self.cutter.next(&mut piece.buffer);
        piece.position = self.count;
        self.count += 1;
        self.ended = piece.ending.is_some();
    }
}

struct Output<F> {
    accept: F,
    position: Position,
    count: u64,
    waiting: BTreeMap<u64, Piece>,
    /// A fixed stock, which bounds how far the others run ahead of a stalled thread.
    spare: Vec<Piece>,
    outcome: Result<(), Error>,
    /// No more pieces are to be read.
    closed: bool,
}

impl<F: FnMut(Kind, Place) -> Result<(), Error>> Output<F> {
    fn deliver_ready(&mut self) {
        while self.outcome.is_ok()
            && let Some(mut piece) = self.waiting.remove(&self.count)
        {
            self.outcome = self.deliver(&mut piece);
            self.closed |= self.outcome.is_err();
            self.count += 1;
            self.spare.push(piece);
        }
    }

    fn deliver(&mut self, piece: &mut Piece) -> Result<(), Error> {
        piece.scanned.deliver(&piece.buffer, &mut self.position, &mut self.accept)?;
        let Some(ending) = piece.ending.take() else { return Ok(()) };
        ending.map_err(|cause| cause.at(self.position.line))?;
        (self.accept)(Kind::Mark(Mark::LineEnd), Place { text: b"", line: self.position.line })
    }
}

struct Pipeline<'a, F> {
    input: Mutex<Input<'a>>,
    output: Mutex<Output<F>>,
    freed: Condvar,
    room: &'a Room,
}

impl<F: FnMut(Kind, Place) -> Result<(), Error>> Pipeline<'_, F> {
    fn work(&self, mut first: Option<Piece>) {
        let _close = CloseOnExit(self);
        while let Some(mut piece) = first.take().or_else(|| self.read()) {
            let grown = piece.scanned.scan(&piece.buffer[..piece.length]);
            if let Err(cause) = self.room.hold(grown) {
                piece.ending = Some(Err(cause));
            }
            let Ok(mut output) = self.output.lock() else { return };
            output.waiting.insert(piece.position, piece);
            output.deliver_ready();
            self.freed.notify_all();
        }
    }

    fn read(&self) -> Option<Piece> {
        let starved = |output: &mut Output<F>| output.spare.is_empty() && !output.closed;
        let mut output = self.freed.wait_while(self.output.lock().ok()?, starved).ok()?;
        let mut piece = output.spare.pop().filter(|_| !output.closed)?;
        drop(output);
        let mut input = self.input.lock().ok().filter(|input| !input.ended)?;
        input.fill(&mut piece);
        Some(piece)
    }
}

/// A worker leaves at the end of the input, at an error or in a panic: the others must not wait.
struct CloseOnExit<'a, 'b, F>(&'a Pipeline<'b, F>);

impl<F> Drop for CloseOnExit<'_, '_, F> {
    fn drop(&mut self) {
        self.0.output.lock().unwrap_or_else(PoisonError::into_inner).closed = true;
        self.0.freed.notify_all();
    }
}
