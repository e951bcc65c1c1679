use crate::support::{Folder, PAPER};

/// The summary's rows up to the time, with "done" for any time.
fn summary(folder: &Folder) -> Vec<String> {
    let row = |line: &str| {
        let mut cells: Vec<&str> = line.split('\t').take(5).collect();
        if cells[4].parse::<f64>().is_ok() {
            cells[4] = "done";
        }
        cells.join(" ")
    };
    folder.read("out/summary.tsv").lines().map(row).collect()
}

#[test]
fn every_job_runs_and_the_worst_sets_the_status() {
    let folder =
        Folder::new().with("=b.txt", PAPER).with("short.txt", "1 2 5").with("bad.txt", "1 x");
    let run = folder.run("batch bad.txt grid:4..5 hex:3 =b.txt short.txt --out out --checkpoint c");
    assert!(run.exits(2).lines().nth(2).unwrap().starts_with("grid:4     proved"), "{run:?}");
    let rows = [
        "bad.txt error   done",
        "grid:4 proved 4 8 done",
        "grid:5 proved 3 8 done",
        "hex:3 error   done",
        "'=b.txt confirmed 3 8 done",
        "short.txt none   done",
    ];
    assert_eq!(summary(&folder)[1..], rows);
    assert!(
        run.stderr.lines().all(|line| line.as_bytes()[4] == b'-'
            && line.as_bytes()[13] == b':'
            && !line.contains('\x1b')),
        "{run:?}"
    );
    assert!(
        run.stderr.contains("bad.txt: line 1") && folder.path("c/grid-4/identity.record").exists()
    );
    folder.run("verify out/grid-5.json =b.txt").exits(0);
    folder.run("batch short.txt grid:4 --out out").exits(1);
}

#[test]
fn only_a_whole_result_for_the_same_input_is_skipped() {
    let folder = Folder::new()
        .with("a.txt", "1 2 4 8")
        .with("b.txt", "0 1\n1 1\n2 1\n")
        .with("c.txt", "1 1 1")
        .with("d.txt", "1 2");
    folder.run("batch a.txt b.txt c.txt d.txt grid:4 grid:5 --out out").exits(1);
    let cut = folder.read("out/grid-5.json")[..100].to_owned();
    let folder = folder
        .with("a.txt", "1 3 9 27")
        .with("b.txt", "1 1\n2 1\n3 1\n")
        .with("c.txt", "1, 1, 1")
        .with("out/grid-5.json", cut);
    folder.run("batch a.txt b.txt c.txt d.txt grid:4 grid:5 --out out").exits(1);
    let skipped = |folder: &Folder| {
        summary(folder)[1..].iter().map(|row| row.ends_with("skipped")).collect::<Vec<_>>()
    };
    assert_eq!(skipped(&folder), [false, false, true, true, true, false]);
    assert!(folder.read("out/a.json").contains("\"3\""));
    folder.run("batch grid:4 --out out --mod 7").exits(0);
    assert_eq!(skipped(&folder), [false]);
}

#[test]
fn a_result_for_another_input_is_kept() {
    let folder = Folder::new();
    let mut earlier = Vec::new();
    for (flags, terms, status) in [("", "1 2 4 8", 0), (" --mod 7", "1 2 4 8", 0), ("", "1 2", 1)] {
        std::fs::write(folder.path("a.txt"), terms).unwrap();
        let run = folder.run(&format!("batch a.txt --out out{flags}"));
        run.exits(status);
        assert_eq!(run.stderr.contains("kept as out/a.json.~"), !earlier.is_empty(), "{run:?}");
        earlier.push(folder.read("out/a.json"));
    }
    folder.run("batch a.txt --out out").exits(1);
    assert_eq!([folder.read("out/a.json.~1~"), folder.read("out/a.json.~2~")], earlier[..2]);
    assert!(!folder.path("out/a.json.~3~").exists());
}

#[test]
fn clashes_are_refused_before_any_job_starts() {
    let folder = Folder::new().with("Grid-4.txt", PAPER).with("list.json", "[1, 1, 1]");
    folder.run("batch grid:3..5 Grid-4.txt --out out").refuses(&["grid:4", "Grid-4.txt"]);
    folder.run("batch grid:5..3 --out out").refuses(&["grid:5..3"]);
    folder.run("batch list.json --out .").refuses(&["list.json", "output"]);
    assert!(!folder.path("out").exists());
}

#[test]
fn the_table_gives_the_states_and_the_modulus() {
    let folder = Folder::new().with("a.txt", "1 2 4 8");
    let states = linrec::Solver::new().build("grid:6".parse().unwrap()).unwrap().states();
    // The second run skips both jobs.
    for _ in 0..2 {
        folder.run("batch grid:6 a.txt --out out --mod 101").exits(0);
        let table = folder.read("out/summary.tsv");
        let last_cells: Vec<&str> =
            table.lines().map(|line| line.splitn(6, '\t').last().unwrap()).collect();
        assert_eq!(last_cells, ["states\tmodulus", &format!("{states}\t101"), "\t101"]);
    }
}

#[test]
fn small_jobs_run_side_by_side_and_large_ones_alone() {
    let folder = Folder::new();
    let run = folder.run("batch kings:11 kings:9 grid:12 grid:4 --out out --threads 2 --mod 101");
    run.exits(0);
    let at = |event: &str| run.stderr.rfind(event).unwrap_or_else(|| panic!("{event}: {run:?}"));
    assert!(at("grid:12: started") < at("kings:9: proved"), "{run:?}");
    let small = ["kings:9", "grid:12", "grid:4"].map(|job| at(&format!("{job}: proved")));
    assert!(small.iter().all(|&end| end < at("kings:11: started")), "{run:?}");
    assert!(summary(&folder)[1].starts_with("kings:11 proved"));
}
