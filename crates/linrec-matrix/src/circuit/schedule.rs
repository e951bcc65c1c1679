//! From sums to instructions: an order that suits the caches or the threads, and a slot for each.

use super::sums::{Sums, TASK_OPERANDS};
use super::{Circuit, Instruction, Stage, Task};

/// The sums of a serial circuit that are sorted together by depth and shape. Fewer are nearer to
/// their operands in time; more make longer runs, which a CPU predicts.
const WINDOW: usize = 8192;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Schedule {
    /// Each sum comes soon before its first use, and gives up its slot after its last. That takes
    /// half the memory or less, and most operands are still in the cache.
    Serial,
    /// All sums of one depth come together, in tasks, and each has a slot of its own.
    Parallel,
}

impl Schedule {
    pub(crate) fn of(self, sums: &Sums) -> Circuit {
        let mut order = depth_first(sums);
        let mut slots = Slots::new(sums);
        let stages = match self {
            Self::Serial => {
                sort_windows(&mut order, sums);
                slots.reuse_after(&order);
                let mut task = Task::default();
                order.iter().for_each(|&item| slots.compute(item, &mut task));
                vec![Stage::Alone(task)]
            }
            Self::Parallel => {
                order.sort_by_key(|&item| (sums.depth(item), sums.sum(item).shape()));
                let levels = order.chunk_by(|&a, &b| sums.depth(a) == sums.depth(b));
                levels.map(|level| Stage::Together(tasks(level, &mut slots))).collect()
            }
        };
        let outputs = sums.outputs().map(|item| slots.of_item[item as usize]).collect();
        Circuit { inputs: sums.inputs, slots: slots.count, stages, outputs }
    }
}

/// For each row in turn, the sums that it needs and no earlier row does, each after its operands.
fn depth_first(sums: &Sums) -> Vec<u32> {
    let mut is_seen = vec![false; sums.items()];
    is_seen[..sums.inputs].fill(true);
    let mut order = Vec::new();
    let mut path = Vec::new();
    for output in sums.outputs() {
        path.push((output, sums.sum(output).operands.iter()));
        while let Some((item, operands)) = path.last_mut() {
            match operands.find(|&&operand| !is_seen[operand as usize]) {
                Some(&operand) => {
                    is_seen[operand as usize] = true;
                    path.push((operand, sums.sum(operand).operands.iter()));
                }
                None => {
                    order.push(*item);
                    path.pop();
                }
            }
        }
    }
    order
}

/// Sorts each window by the depth of its sums within it, and then by their shape.
fn sort_windows(order: &mut [u32], sums: &Sums) {
    let mut depths = vec![0; sums.items()];
    for window in order.chunks_mut(WINDOW) {
        for &item in &*window {
            let operands = sums.sum(item).operands.iter();
            let deepest = operands.map(|&operand| depths[operand as usize]).max().unwrap_or(0);
            // Nothing uses a row's sum, so all go last, with few changes of shape.
            let is_output = sums.outputs().contains(&item);
            depths[item as usize] = if is_output { u32::MAX } else { deepest + 1 };
        }
        window.sort_by_cached_key(|&item| (depths[item as usize], sums.sum(item).shape()));
        window.iter().for_each(|&item| depths[item as usize] = 0);
    }
}

fn tasks(level: &[u32], slots: &mut Slots<'_>) -> Vec<Task> {
    let mut tasks = Vec::new();
    for &item in level {
        if tasks.last().is_none_or(|task: &Task| task.words.len() >= TASK_OPERANDS) {
            tasks.push(Task::default());
        }
        slots.compute(item, tasks.last_mut().expect("one was just added"));
    }
    tasks
}

/// Gives out slots as the sums are computed.
struct Slots<'a> {
    sums: &'a Sums,
    of_item: Vec<u32>,
    count: usize,
    /// The uses of each item that are still to come. Empty if no slot is given out twice.
    uses: Vec<u32>,
    /// The latest to be given up is last. A row's sum may not take a slot of the vector.
    free_inputs: Vec<u32>,
    free_others: Vec<u32>,
    operands: Vec<u32>,
}

impl<'a> Slots<'a> {
    fn new(sums: &'a Sums) -> Self {
        Self {
            sums,
            of_item: (0..sums.items() as u32).collect(),
            count: sums.inputs,
            uses: Vec::new(),
            free_inputs: Vec::new(),
            free_others: Vec::new(),
            operands: Vec::new(),
        }
    }

    /// Makes each item give up its slot after its last use by these sums.
    fn reuse_after(&mut self, order: &[u32]) {
        self.uses = vec![0; self.sums.items()];
        for &operand in order.iter().flat_map(|&item| &self.sums.sum(item).operands) {
            self.uses[operand as usize] += 1;
        }
    }

    /// Adds a sum's instruction to a task.
    fn compute(&mut self, item: u32, task: &mut Task) {
        let sum = self.sums.sum(item);
        self.operands.clear();
        for &operand in &sum.operands {
            self.operands.push(self.of_item[operand as usize]);
            self.note_use(operand);
        }
        self.operands.sort_unstable();
        let target = self.take(item);
        task.push(Instruction { target, weight: sum.weight, operands: &self.operands });
    }

    fn note_use(&mut self, item: u32) {
        let Some(uses) = self.uses.get_mut(item as usize) else { return };
        *uses -= 1;
        match self.of_item[item as usize] {
            _ if *uses > 0 => {}
            slot if (slot as usize) < self.sums.inputs => self.free_inputs.push(slot),
            slot => self.free_others.push(slot),
        }
    }

    fn take(&mut self, item: u32) -> u32 {
        let is_output = self.sums.outputs().contains(&item);
        let input = if is_output { None } else { self.free_inputs.pop() };
        let slot = input.or_else(|| self.free_others.pop()).unwrap_or_else(|| {
            self.count += 1;
            self.count as u32 - 1
        });
        self.of_item[item as usize] = slot;
        slot
    }
}
