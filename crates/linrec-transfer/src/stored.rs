//! Matrices and their circuits in the checkpoint, so that only one process builds them.

use linrec_context::{Context, Interruption, Payload, Records, Stage};
use linrec_matrix::{Automaton, Entry, Machine};
use rayon::prelude::*;

use crate::{Stride, Strided};

/// Loading is ten to a hundred times as quick as building. But with fewer entries than this, and
/// fewer states before merging, both take less time than a record's sync.
const LEAST_ENTRIES: usize = 1 << 17;
const LEAST_STATES_FOUND: u64 = 1 << 11;

/// The number is that of the builders: it must change with any matrix that they give.
const MATRIX: &str = "matrix-1";

/// The sums of a circuit take at most about half the room of its entries.
const SUMS_SHARE: f64 = 0.5;

/// What a matrix and its circuit take in the checkpoint.
pub(crate) fn disk_bytes(automaton: &Automaton) -> f64 {
    (1.0 + SUMS_SHARE) * (size_of::<Entry>() * automaton.entries()) as f64
}

/// The machines that the checkpoint holds, or else those that `build` gives, which are saved.
pub fn load_or_build(
    context: &Context,
    build: impl FnOnce() -> Result<Strided, Interruption>,
) -> Result<Strided, Interruption> {
    let record = context.records.within(|| MATRIX.to_owned());
    if let Some(loaded) = load(&record, context)? {
        return Ok(loaded);
    }
    let built = build()?;
    let automata = || built.machines.iter().map(Machine::automaton);
    let entries: usize = automata().map(Automaton::entries).sum();
    if entries >= LEAST_ENTRIES || context.monitor.progress().states >= LEAST_STATES_FOUND {
        record.require_disk(automata().map(disk_bytes).sum())?;
        for (index, automaton) in automata().enumerate() {
            block(&record, index).save(|| encode(automaton));
        }
        let heading = [built.stride.first, built.stride.period, built.machines.len(), entries];
        record.save(|| Payload::from_iter([heading.map(|word| word as u64).to_vec()]));
    }
    Ok(built)
}

fn block(record: &Records, index: usize) -> Records {
    record.within(|| format!("block-{index}"))
}

fn encode(automaton: &Automaton) -> Payload {
    let mut payload = Payload::default();
    automaton.encode(&mut |list| payload.push(list.to_vec()));
    payload
}

/// The heading is saved last, and says how many blocks there are.
fn load(record: &Records, context: &Context) -> Result<Option<Strided>, Interruption> {
    let heading = |mut saved: Payload| {
        let [first, period, blocks, entries] = <[u64; 4]>::try_from(saved.pop()?).ok()?;
        let stride = Stride { first: first as usize, period: period as usize };
        (first < period).then_some(Heading { stride, blocks: blocks as usize, entries })
    };
    let Some(Heading { stride, blocks, entries }) = record.load(heading) else {
        return context.monitor.stop.proceed().map(|()| None);
    };
    // A record is held as bytes, and again as words.
    context.memory.require(2.0 * size_of::<Entry>() as f64 * entries as f64)?;
    context.monitor.report(Stage::Building, 0, None)?;
    let machine = |index| {
        block(record, index).load(|saved| Automaton::decode(saved.into_iter())).map(Machine::new)
    };
    let machines: Option<_> =
        context.threads.install(|| (0..blocks).into_par_iter().map(machine).collect());
    Ok(machines.map(|machines| Strided { machines, stride }))
}

struct Heading {
    stride: Stride,
    blocks: usize,
    entries: u64,
}

/// Gives a machine the sums of its circuit from a block's records, or else finds and saves them.
pub(crate) fn load_or_find_sums(machine: &Machine, context: &Context) {
    if machine.automaton().entries() < LEAST_ENTRIES {
        return;
    }
    let record = context.records.within(|| "circuit".to_owned());
    context.threads.install(|| {
        if record.load(|saved| machine.restore_sums(saved.into_iter().collect())).is_none() {
            record.save(|| machine.encode_sums().into_iter().collect());
        }
    });
}
