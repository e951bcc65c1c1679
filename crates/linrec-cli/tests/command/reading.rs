//! What the command says about its input, and the flags that choose a reading.

use serde_json::json;

use crate::support::{Folder, Run, linrec};

#[test]
fn one_line_says_how_the_terms_were_read() {
    let table = "Run 7\nn,a,t\n12,16,0\n# 11,0,0\n10,8,0\n8,4,0\n6,2,0\n4,1,0\n";
    let folder = Folder::new().with("t.csv", table);
    let line = "read 5 terms, a(2) to a(6), from column 2 \"a\" of a table indexed by column 1 \"n\"; \
        the indices count down, so the order is reversed; the indices have step 2, so a(k) is the \
        row n = 2k and the offset is 2; skipped line 1 \"Run 7\", line 4 \"# 11,0,0\"\n";
    let result = folder.run("find t.csv --column a --format json -o r.json --quiet");
    assert_eq!((result.exits(0), &result.stderr[..]), ("", ""));
    assert_eq!(folder.run("term r.json --index 7").exits(0), "32\n");
    for command in ["find", "holonomic", "verify r.json", "batch --out results"] {
        let run = folder.run(&format!("{command} t.csv --column a"));
        assert!(run.stderr.contains(line), "{run:?}");
    }
}

#[test]
fn bits_need_their_flag() {
    for bits in ["110110110110", "1101 1011 0110", "110110\n110110\n"] {
        let folder = Folder::new().with("bits", bits);
        folder.run("find bits --mod 2").refuses(&["--read-as bits", "--read-as list"]);
        let result = folder.run("find bits --mod 2 --read-as bits --format json").json(0);
        assert_eq!(
            (&result["coefficients"], &result["terms_checked"]),
            (&json!(["1", "1"]), &json!(12))
        );
    }
    linrec("find --mod 2 --terms 110100111010011100").refuses(&["--read-as bits"]);
    linrec("find --mod 2 --terms 1,11,111,1111").exits(0);
}

#[test]
fn labels_of_a_table_are_dropped_or_warned_of() {
    let rows = "0,1,2,4,8\n1,3,6,12,24\n2,9,18,36,72\n3,27,54,108,216\n";
    let folder = Folder::new()
        .with("plain", "1,2,4,8\n3,6,12,24\n9,18,36,72\n27,54,108,216\n")
        .with("frame", format!(",0,1,2,3\n{rows}"))
        .with("labelled", rows);
    let expected = folder.run("relations plain");
    for input in ["frame", "labelled --labels column"] {
        let run = folder.run(&format!("relations {input}"));
        assert_eq!((run.exits(0), run.messages()), (expected.exits(0), ""));
    }
    assert!(folder.run("relations labelled").messages().contains("--labels column"));
}

#[test]
fn a_missing_file_may_be_a_family_or_terms() {
    linrec("find grid:8").refuses(&["--family grid:8"]);
    linrec("find 1,1,2").refuses(&["--terms"]);
    linrec("term grid:8 --index 5").refuses(&["--family grid:8"]);
}

#[test]
fn the_memory_limit_binds_while_reading() {
    let lines = "1\n".repeat(1_000_000);
    let folder = Folder::new().with("v", "1");
    for command in ["find -", "relations -", "find --matrix - --start v --accept v"] {
        let command = folder.command(&format!("{command} --max-memory 30M --threads 1"));
        Run::of(command, &lines).refuses(&["line ", "does not fit", "30.0 MiB"]);
    }
}

#[test]
fn a_matrix_takes_memory_for_its_entries_only() {
    let market = |size: &str, entries: &str| {
        format!("%%MatrixMarket matrix coordinate integer general\n100000000 {size}\n{entries}")
    };
    let folder = Folder::new()
        .with("T", market("100000000 2", "7 100000000 2\n100000000 7 3\n"))
        .with("v", market("1 1", "7 1 1\n"));
    let run = folder.run(
        "find --matrix T --start v --accept v --max-memory 64M --threads 1 --format coefficients",
    );
    assert_eq!(run.exits(0), "0\n6\n");
}
