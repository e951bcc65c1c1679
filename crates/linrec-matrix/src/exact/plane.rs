//! Products on eight consecutive digits of each entry, which need only the carries from below.

use linrec_modular::{Block, Job, LANES, Lanes, Words};

use super::rule::{Rule, times};
use crate::circuit::Circuit;

/// Eight digits of each entry. It may be empty where all are zero.
pub(super) type Digits = Vec<Block>;

/// What a product passes to the next plane, for each entry. It may be empty where all are zero.
pub(super) type Carries = Vec<i32>;

/// A plane's part of uᵀ·w: a sum for each of its digits, and one for the carries above them.
pub(super) type Share = [i128; LANES + 1];

/// A plane while it is in a workspace.
pub(super) struct Loaded<'a> {
    rule: &'a Rule,
    slots: &'a mut [Block],
    /// The slots that hold the digits. None do if all are zero.
    entries: usize,
}

impl<'a> Loaded<'a> {
    pub(super) fn new(rule: &'a Rule, digits: &[Block], slots: &'a mut [Block]) -> Self {
        slots[..digits.len()].copy_from_slice(digits);
        Self { rule, slots, entries: digits.len() }
    }

    pub(super) fn digits(&self) -> &[Block] {
        &self.slots[..self.entries]
    }

    /// Adds the carries from below, applies a factor, and adds a multiple of the accept vector.
    /// The carries become those for the plane above.
    pub(super) fn multiply(
        &mut self,
        circuit: &Circuit,
        multiple: Option<&Words>,
        carries: &mut Carries,
    ) {
        if self.entries == 0 {
            if carries.is_empty() && multiple.is_none() {
                return;
            }
            self.slots[..circuit.inputs].fill(Block::default());
        }
        for (Block([first, ..]), &carry) in self.slots.iter_mut().zip(&*carries) {
            *first = first.wrapping_add_signed(carry.into());
        }
        let rule = self.rule;
        circuit.evaluate(&rule.moduli, &rule.weights, self.slots);
        carries.resize(circuit.outputs.len(), 0);
        let outputs = &circuit.outputs;
        let is_zero =
            rule.moduli.run(Carry { rule, outputs, multiple, slots: self.slots, carries });
        self.entries = if is_zero { 0 } else { outputs.len() };
        if carries.iter().all(|&carry| carry == 0) {
            carries.clear();
        }
    }

    /// After the product that left these carries.
    pub(super) fn share(&self, carries: &[i32]) -> Share {
        let mut share = Share::default();
        for term in &self.rule.start {
            let Block(digits) = self.digits().get(term.state).copied().unwrap_or_default();
            let carry = carries.get(term.state).copied().unwrap_or(0);
            let values = digits.into_iter().map(|digit| digit as i64).chain([carry.into()]);
            for (sum, value) in share.iter_mut().zip(values) {
                *sum += i128::from(value) * i128::from(term.weight);
            }
        }
        share
    }
}

/// Makes the rows' sums the new digits, after one round of carries. Says whether all are zero.
struct Carry<'a> {
    rule: &'a Rule,
    outputs: &'a [u32],
    multiple: Option<&'a Words>,
    slots: &'a mut [Block],
    carries: &'a mut [i32],
}

impl Job for Carry<'_> {
    type Output = bool;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> bool {
        let Self { rule, outputs, multiple, slots, carries } = self;
        // A sum is raised by 2^62, since not every kernel can shift a signed word, and by half the
        // base, which centres the digits on zero.
        let bits = rule.bits;
        let half = 1u64 << (bits - 1);
        let raised_carry = 1u64 << (62 - bits);
        let raise = [(1 << 62) + half; LANES];
        let mut lower = [(half + raised_carry).wrapping_neg(); LANES];
        let mut receivers = [u64::MAX; LANES];
        lower[0] = half.wrapping_neg();
        receivers[0] = 0;
        // A compiler that sees the first lane differ takes the lanes apart.
        let receivers = std::hint::black_box(receivers);

        let mut addends = vec![raise; rule.accept.values.len()];
        if let Some(&multiple) = multiple {
            for (addend, &value) in addends.iter_mut().zip(&rule.accept.values) {
                *addend = lanes.add_words(raise, times(multiple, value));
            }
        }
        let mut any = [0; LANES];
        for (row, ((&output, carry), &index)) in
            outputs.iter().zip(carries).zip(&rule.accept.indices).enumerate()
        {
            let sum = lanes.add_words(slots[output as usize].0, addends[index as usize]);
            let [a, b, c, d, e, f, g, top] = sum;
            let mut kept = sum;
            let mut received = [top, a, b, c, d, e, f, g];
            for lane in 0..LANES {
                kept[lane] &= (1 << bits) - 1;
                received[lane] = (received[lane] >> bits) & receivers[lane];
            }
            let digits = lanes.add_words(lanes.add_words(kept, lower), received);
            for lane in 0..LANES {
                any[lane] |= digits[lane];
            }
            slots[row].0 = digits;
            *carry = (top >> bits).wrapping_sub(raised_carry) as i32;
        }
        any == [0; LANES]
    }
}
