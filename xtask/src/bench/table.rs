//! Writes the outcomes of duels as a Markdown table.

use super::duel::{Outcome, Target};
use crate::measure::Cost;

/// The table's first two lines.
pub fn header([ours, rival]: [&str; 2]) -> String {
    format!(
        "| Input | Time, {ours} | Time, {rival} | Speed-up \
         | Peak, {ours} | Peak, {rival} | Memory ratio | Target | Met |\n\
         |---|--:|--:|--:|--:|--:|--:|---|---|"
    )
}

/// The line of one input.
pub fn row(input: &str, outcome: &Outcome) -> String {
    let cells = [
        input.to_owned(),
        time(outcome.ours),
        time(outcome.rival),
        format!("{:.2}×", outcome.speedup),
        outcome.ours.memory(),
        outcome.rival.memory(),
        format!("{:.2}", outcome.memory_ratio),
        outcome.target.map_or_else(|| "none".to_owned(), target),
        outcome.is_met().map_or("", |met| if met { "yes" } else { "**no**" }).to_owned(),
    ];
    format!("| {} |", cells.join(" | "))
}

fn time(Cost { seconds, .. }: Cost) -> String {
    if seconds < 1.0 { format!("{:.1} ms", seconds * 1e3) } else { format!("{seconds:.2} s") }
}

fn target(Target { speedup, memory }: Target) -> String {
    let memory = memory.map(|share| format!(", memory ≤ {share:.2}")).unwrap_or_default();
    format!("> {}×{memory}", (1000.0 * speedup).round() / 1000.0)
}
