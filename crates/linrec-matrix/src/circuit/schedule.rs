//! From sums to slots: levels that can run in parallel, and runs that a CPU can predict.

use super::share::{Sum, Sums};
use super::{Circuit, Run, Task};

/// The operands of one task: some ten microseconds of work.
pub(super) const TASK_OPERANDS: usize = 1 << 13;

pub(super) fn schedule(mut graph: Sums) -> Circuit {
    let kept = dissolve_single_uses(&mut graph);
    let Sums { inputs, sums, outputs } = &graph;
    let mut levels = vec![0; graph.items()];
    for &index in &kept {
        levels[inputs + index] =
            1 + sums[index].operands.iter().map(|&item| levels[item as usize]).max().unwrap_or(0);
    }
    // Nothing uses an output, so all go in one last level, with few changes of arity.
    let last = levels.iter().copied().max().unwrap_or(0);
    outputs.iter().for_each(|&item| levels[item as usize] = last);

    let mut order = kept;
    order.sort_by_key(|&index| {
        (levels[inputs + index], sums[index].weight.is_some(), sums[index].operands.len())
    });
    let mut slots: Vec<u32> = (0..graph.items() as u32).collect();
    for (position, &index) in order.iter().enumerate() {
        slots[inputs + index] = (inputs + position) as u32;
    }
    let level = |indices: &[usize]| tasks(indices.iter().map(|&index| &sums[index]), &slots);
    Circuit {
        first_sum: *inputs,
        levels: order
            .chunk_by(|a, b| levels[inputs + a] == levels[inputs + b])
            .map(level)
            .collect(),
        outputs: outputs.iter().map(|&item| slots[item as usize]).collect(),
    }
}

/// Moves each plain sum that is used once into its user, and returns the sums that remain.
fn dissolve_single_uses(graph: &mut Sums) -> Vec<usize> {
    let mut uses = vec![0u32; graph.items()];
    graph.sums.iter().flat_map(|sum| &sum.operands).for_each(|&item| uses[item as usize] += 1);
    let inputs = graph.inputs;
    let dissolves: Vec<bool> = graph
        .sums
        .iter()
        .zip(&uses[inputs..])
        .map(|(sum, &uses)| uses == 1 && sum.weight.is_none())
        .collect();
    for index in 0..graph.sums.len() {
        let mut operands = Vec::new();
        for item in std::mem::take(&mut graph.sums[index].operands) {
            match (item as usize).checked_sub(inputs).filter(|&inner| dissolves[inner]) {
                Some(inner) => operands.append(&mut graph.sums[inner].operands),
                None => operands.push(item),
            }
        }
        graph.sums[index].operands = operands;
    }
    (0..graph.sums.len()).filter(|&index| !dissolves[index]).collect()
}

fn tasks<'a>(sums: impl Iterator<Item = &'a Sum>, slots: &[u32]) -> Vec<Task> {
    let mut tasks: Vec<Task> = Vec::new();
    for sum in sums {
        let has_room = |task: &Task| {
            task.operands.len() < TASK_OPERANDS && task.weights.is_empty() == sum.weight.is_none()
        };
        if !tasks.last().is_some_and(has_room) {
            tasks.push(Task::default());
        }
        let task = tasks.last_mut().expect("one was just added");
        match task.runs.last_mut() {
            Some(run) if run.arity == sum.operands.len() => run.count += 1,
            _ => task.runs.push(Run { arity: sum.operands.len(), count: 1 }),
        }
        let start = task.operands.len();
        task.operands.extend(sum.operands.iter().map(|&item| slots[item as usize]));
        task.operands[start..].sort_unstable();
        task.weights.extend(sum.weight);
        task.sums += 1;
    }
    tasks
}
