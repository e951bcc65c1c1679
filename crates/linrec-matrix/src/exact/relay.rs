//! Many steps of all planes, with no barrier between the steps.
//!
//! A plane can take as many products as it has carries for, from the plane below. So each takes its
//! turn on any thread, stays in the cache for several products, and hands their carries up.

use std::collections::VecDeque;
use std::sync::{Mutex, MutexGuard, PoisonError};

use linrec_modular::{LANES, Words};
use rayon::ScopeFifo;

use super::limbs::Plane;
use super::plane::{Carries, Digits, Loaded, Share};
use super::rule::Rule;
use super::workspaces::Workspaces;
use crate::circuit::Circuit;
use crate::machine::slots;

/// The most products of a turn. Moving a plane in and out costs about half a product, and at the
/// end of a relay the last turn runs alone.
const TURN: usize = 16;

/// What is the same for every plane. A step takes a product with each circuit.
pub(super) struct Course<'a> {
    pub(super) rule: &'a Rule,
    pub(super) circuits: &'a [Circuit],
    pub(super) workspaces: &'a Workspaces,
    /// For each step, the digits of its multiple by plane.
    pub(super) multiples: &'a [Vec<Words>],
}

impl Course<'_> {
    /// Takes the planes through all steps, and adds any that the carries need. Returns the digits
    /// of each step's output.
    pub(super) fn run(&self, planes: &mut Vec<Plane>) -> Vec<Vec<i128>> {
        let mut runners: Vec<Runner> = planes.drain(..).map(Runner::new).collect();
        if let Some(lowest) = runners.first_mut() {
            lowest.inbox.resize(self.products() + 1, Carries::new());
        }
        let board = Board { runners, outputs: vec![Vec::new(); self.multiples.len()] };
        let relay = Relay { course: self, board: Mutex::new(board) };
        rayon::scope_fifo(|scope| {
            let mut board = relay.board();
            (0..board.runners.len()).for_each(|plane| relay.wake(plane, &mut board, scope));
        });
        let board = relay.board.into_inner().unwrap_or_else(PoisonError::into_inner);
        planes.extend(board.runners.into_iter().map(Runner::into_plane));
        board.outputs
    }

    fn products(&self) -> usize {
        self.multiples.len() * self.circuits.len()
    }

    fn take(&self, turn: &mut Turn) {
        let mut workspace = self.workspaces.take(slots(self.circuits));
        let mut plane = Loaded::new(self.rule, &turn.digits, &mut workspace);
        for (product, carries) in (turn.first..).zip(&mut turn.carries) {
            let step = product / self.circuits.len();
            let factor = product % self.circuits.len();
            let ends_step = factor + 1 == self.circuits.len();
            let multiple = self.multiples[step].get(turn.plane).filter(|_| ends_step);
            plane.multiply(&self.circuits[factor], multiple, carries);
            if ends_step {
                turn.shares.push(plane.share(carries));
            }
        }
        plane.digits().clone_into(&mut turn.digits);
        self.workspaces.give_back(workspace);
    }
}

struct Relay<'a> {
    course: &'a Course<'a>,
    board: Mutex<Board>,
}

impl Relay<'_> {
    /// Queues a turn for a plane that has work and no turn.
    fn wake<'scope>(&'scope self, plane: usize, board: &mut Board, scope: &ScopeFifo<'scope>) {
        let Some(runner) = board.runners.get_mut(plane) else { return };
        if runner.has_turn || runner.inbox.is_empty() || runner.done == self.course.products() {
            return;
        }
        runner.has_turn = true;
        scope.spawn_fifo(move |scope| {
            let mut turn = self.board().start(plane, self.course.products());
            self.course.take(&mut turn);
            let mut board = self.board();
            board.add_shares(&turn, self.course.circuits.len());
            board.finish(turn);
            self.wake(plane + 1, &mut board, scope);
            self.wake(plane, &mut board, scope);
        });
    }

    fn board(&self) -> MutexGuard<'_, Board> {
        self.board.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Some products of one plane.
struct Turn {
    plane: usize,
    /// The number of the first product.
    first: usize,
    digits: Digits,
    /// For each product: from below before the turn, and for above after it.
    carries: Vec<Carries>,
    /// For each step that ends in it.
    shares: Vec<Share>,
}

/// A plane during a relay.
#[derive(Default)]
struct Runner {
    digits: Digits,
    /// The products that it has taken, and the carries for the next ones.
    done: usize,
    inbox: VecDeque<Carries>,
    has_turn: bool,
}

impl Runner {
    fn new(Plane { digits, carries }: Plane) -> Self {
        Self { digits, inbox: [carries].into(), ..Self::default() }
    }

    fn into_plane(mut self) -> Plane {
        let carries = self.inbox.pop_front().expect("the last product has left its carries");
        Plane { digits: self.digits, carries }
    }
}

struct Board {
    runners: Vec<Runner>,
    outputs: Vec<Vec<i128>>,
}

impl Board {
    fn start(&mut self, plane: usize, products: usize) -> Turn {
        let runner = &mut self.runners[plane];
        let count = TURN.min(runner.inbox.len()).min(products - runner.done);
        Turn {
            plane,
            first: runner.done,
            digits: std::mem::take(&mut runner.digits),
            carries: runner.inbox.drain(..count).collect(),
            shares: Vec::new(),
        }
    }

    fn add_shares(&mut self, turn: &Turn, products_per_step: usize) {
        let lowest = turn.plane * LANES;
        let outputs = self.outputs[turn.first / products_per_step..].iter_mut();
        for (output, share) in outputs.zip(&turn.shares) {
            output.resize(output.len().max(lowest + share.len()), 0);
            output[lowest..].iter_mut().zip(share).for_each(|(digit, sum)| *digit += sum);
        }
    }

    fn finish(&mut self, Turn { plane, first, digits, carries, .. }: Turn) {
        let runner = &mut self.runners[plane];
        runner.digits = digits;
        runner.done += carries.len();
        runner.has_turn = false;
        // A new plane has been zero until now. A product's carries go into the next product.
        if plane + 1 == self.runners.len() && carries.iter().any(|carries| !carries.is_empty()) {
            self.runners.push(Runner { done: first + 1, ..Runner::default() });
        }
        if let Some(above) = self.runners.get_mut(plane + 1) {
            above.inbox.extend(carries);
        }
    }
}
