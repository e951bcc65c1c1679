//! `linrec relations`.

use serde_json::Value;

use crate::support::{Folder, fixture};

fn table(side: u32, cell: impl Fn(u32, u32) -> i128) -> Folder {
    let row = |i| (0..side).map(|j| format!("{} ", cell(i, j))).collect::<String>() + "\n";
    Folder::new().with("t", (0..side).map(row).collect::<String>())
}

fn settings() -> impl Iterator<Item = String> {
    let command =
        |order| ["bms", "fglm"].map(|m| format!("relations t --order {order} --method {m}"));
    ["grevlex", "grlex", "lex"].into_iter().flat_map(command)
}

#[test]
fn known_bases_come_out_in_every_order() {
    let powers = table(6, |i, j| {
        let power = |base: i128| base.pow(i + j);
        power(2) + (-1i128).pow(i) * (power(2) + power(3) + power(5))
    });
    let board = table(4, |i, j| i128::from((i + j) % 2));
    for command in settings() {
        let basis = |folder: &Folder| {
            let run = folder.run(&command);
            let mut lines: Vec<_> =
                run.exits(0).lines().filter_map(|l| l.strip_prefix("  ")).collect();
            lines.sort_unstable();
            lines.join(", ").replace("- 2*x + y^2", "+ y^2 - 2*x")
        };
        assert_eq!(basis(&powers), "x*y + y^2 - 2*x - 2*y, x^2 - y^2, y^3 - 10*y^2 + 31*y - 30");
        assert_eq!(basis(&board), "x - y, y^2 - 1");
        assert_eq!(basis(&table(3, |_, _| 0)), "1");
    }
}

#[test]
fn json_keeps_its_stored_form_and_resumes() {
    let stored = std::fs::read_to_string(fixture("results/linrec-relations-1.json")).unwrap();
    let board = table(4, |i, j| i128::from((i + j) % 2));
    for _ in 0..2 {
        let found = board.run("relations t --format json --checkpoint saved").json(0);
        assert_eq!(found, serde_json::from_str::<Value>(&stored).unwrap());
    }
    board.run("relations t --order lex --checkpoint saved").refuses(&["grevlex"]);
}

#[test]
fn no_partial_basis_is_given() {
    let binomial = |i: u32, j| (0..j).fold(1, |c, k| c * (i as i128 - k as i128) / (k as i128 + 1));
    let spoiled = |i, j| (1i128 << (i + j)) + i128::from(i + j == 14);
    for folder in [table(12, binomial), table(8, spoiled), table(1, |_, _| 5)] {
        for command in settings() {
            let run = folder.run(&format!("{command} --format json"));
            assert_eq!(run.json(1)["status"], "none");
            assert!(run.stderr.contains("too small"));
        }
    }
}

#[test]
fn one_dimension_needs_a_spare_term() {
    let run = |terms| Folder::new().with("t", terms).run("relations t");
    assert!(run("7 1 1 2 3 5 8").exits(0).ends_with("  x^3 - x^2 - x\n"));
    run("7 1 1 2 3 5").exits(1);
}

#[test]
fn bad_tables_are_refused() {
    let run = |text, command| Folder::new().with("t", text).run(command);
    run("1 2 3\n4 5\n", "relations t").refuses(&["line 2"]);
    run("0 0 1\n0 1 1\n1 1 1\n", "relations t --dimension 2").refuses(&["(1, 0) is missing"]);
    run("0 0 1\n0 1 1\n0 0 2\n", "relations t --dimension 2").refuses(&["line 3", "(0, 0)"]);
    run("1 2\n1/7 5\n", "relations t --mod 7").refuses(&["cell [1, 0]"]);
}
