//! The command's output and exit statuses, as released.
//!
//! Add to `fixtures/released/transcript.txt` with each release. Never change what is there.

use std::fs;

use serde_json::Value;

use crate::support::{fixture, linrec};

/// Readers of JSON ignore keys that they do not know, so it may gain some.
fn extends(new: &Value, old: &Value) -> bool {
    match old.as_object() {
        Some(old) => old.iter().all(|(key, old)| new.get(key).is_some_and(|new| extends(new, old))),
        None => new == old,
    }
}

#[test]
fn released_commands_print_what_they_did() {
    let transcript = fs::read_to_string(fixture("released/transcript.txt")).unwrap();
    let entries: Vec<&str> = transcript.split("$ linrec ").skip(1).collect();
    assert!(entries.len() >= 70);
    for entry in entries {
        let (arguments, rest) = entry.split_once('\n').unwrap();
        let (expected, status) = rest.rsplit_once("[exit ").unwrap();
        let run = linrec(arguments);
        let printed = run.exits(status.trim_end().trim_end_matches(']').parse().unwrap());
        if expected.starts_with('{') {
            let [new, old] = [printed, expected].map(|text| serde_json::from_str(text).unwrap());
            assert!(extends(&new, &old), "{arguments}: {printed}");
        } else {
            assert_eq!(printed, expected, "{arguments}");
        }
    }
}
