//! Shards that divide a proof.

use std::fs;
use std::path::PathBuf;

use crate::support::{Folder, Run};

const SHARDS: usize = 3;

/// The records of the folder `c` whose names hold a text.
fn records(folder: &Folder, text: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder.path("c")).unwrap().map(|entry| entry.unwrap().path());
    let mut paths: Vec<PathBuf> =
        paths.filter(|path| path.file_name().unwrap().to_str().unwrap().contains(text)).collect();
    paths.sort();
    paths
}

/// A folder after two rounds of shards.
fn sharded(member: &str) -> Folder {
    let folder = Folder::new();
    for index in (0..SHARDS).chain(0..SHARDS) {
        folder
            .run(&format!("find --family {member} --checkpoint c --shard {index}/{SHARDS}"))
            .exits(0);
    }
    folder
}

fn copy_of(folder: &Folder) -> Folder {
    let copy = Folder::new();
    fs::create_dir(copy.path("c")).unwrap();
    for path in records(folder, ".record") {
        fs::copy(&path, copy.path("c").join(path.file_name().unwrap())).unwrap();
    }
    copy
}

/// Runs the final step, which must give the plain run's result and clear the snapshots away.
fn finish(folder: &Folder, member: &str, expected: &str) -> Run {
    let run = folder.run(&format!("find --family {member} --format json --checkpoint c"));
    assert!(run.exits(0) == expected, "{member}: {}", run.stderr);
    assert_eq!(records(folder, "trail"), [] as [PathBuf; 0]);
    assert!(!records(folder, "proof").is_empty());
    run
}

fn plain(member: &str) -> String {
    Folder::new().run(&format!("find --family {member} --format json")).exits(0).to_owned()
}

#[test]
fn two_rounds_prove_what_a_plain_run_does() {
    for member in ["kings:9", "grid:11", "hamiltonian-cycles:knight:3", "spanning-trees:grid:6"] {
        let folder = sharded(member);
        assert!(!records(&folder, "trail").is_empty() && records(&folder, "proof").is_empty());
        let expected = plain(member);
        // The second time it has the exact proof's record.
        for _ in 0..2 {
            let run = finish(&folder, member, &expected);
            assert!(!run.stderr.contains("warning"), "{member}: {}", run.stderr);
        }
    }
}

#[test]
fn a_shard_that_has_whole_blocks_proves_them() {
    let folder = sharded("torus:6");
    let proofs = records(&folder, "proof");
    finish(&folder, "torus:6", &plain("torus:6"));
    assert!(proofs.len() > SHARDS && records(&folder, "proof") == proofs);
}

#[test]
fn a_lost_damaged_or_foreign_record_costs_only_time() {
    const MEMBER: &str = "kings:9";
    let expected = plain(MEMBER);
    let whole = sharded(MEMBER);
    let other_job = sharded("kings:8");
    let foreign = fs::read(&records(&other_job, "trail")[0]).unwrap();
    let count = records(&whole, "trail").len();
    for lost in [1, count / 2, count - 1] {
        let folder = copy_of(&whole);
        records(&folder, "trail")[..lost].iter().for_each(|path| fs::remove_file(path).unwrap());
        assert!(!finish(&folder, MEMBER, &expected).stderr.contains("warning"));
    }
    for kind in ["trail", "matrix-1.block", "matrix-1.record"] {
        let own = fs::read(&records(&whole, kind)[0]).unwrap();
        let neighbour = fs::read(&records(&whole, "trail")[1]).unwrap();
        for content in [&own[..own.len() - 9], &foreign, &neighbour] {
            let folder = copy_of(&whole);
            fs::write(&records(&folder, kind)[0], content).unwrap();
            assert!(finish(&folder, MEMBER, &expected).stderr.contains("damaged"), "{kind}");
        }
    }
}

#[test]
fn shards_share_the_bound_on_growth_but_the_final_step_has_its_own() {
    const MEMBER: &str = "kings:8";
    let folder = sharded(MEMBER);
    let damage = || fs::write(&records(&folder, "growth")[0], "damaged").unwrap();
    damage();
    let shard = folder.run(&format!("find --family {MEMBER} --checkpoint c --shard 0/{SHARDS}"));
    assert!(shard.stderr.contains("damaged"), "{}", shard.stderr);
    damage();
    assert!(!finish(&folder, MEMBER, &plain(MEMBER)).stderr.contains("warning"));
}

#[test]
fn a_shard_says_what_disk_the_job_needs() {
    let folder = sharded("kings:9");
    let held: u64 = records(&folder, "").iter().map(|path| fs::metadata(path).unwrap().len()).sum();
    let run = folder.run("find --family kings:9 --checkpoint c --shard 0/3");
    let (_, size) = run.stderr.split_once("the whole job needs about ").unwrap();
    let (mebibytes, _) = size.split_once(" MiB of disk").unwrap();
    let ratio = mebibytes.parse::<f64>().unwrap() * f64::from(1 << 20) / held as f64;
    assert!((0.9..1.3).contains(&ratio), "{ratio}");
}

/// The denominator is (1 − x)¹⁰⁰, but the entries of w reach 1000⁹⁹.
#[test]
fn the_exact_proof_decides_where_the_snapshots_are_too_wide() {
    const STATES: usize = 100;
    let row = |row: usize| {
        let mut entries = ["0"; STATES + 1];
        entries[row] = "1";
        entries[row + 1] = "1000";
        entries[..STATES].join(" ") + "\n"
    };
    let matrix: String = (0..STATES).map(row).collect();
    let folder = Folder::new().with("T", matrix).with("u", "1 ".repeat(STATES));
    let find = "find --matrix T --start u --accept u --format json";
    for index in (0..SHARDS).chain(0..SHARDS) {
        folder.run(&format!("{find} --checkpoint c --shard {index}/{SHARDS}")).exits(0);
    }
    let run = folder.run(&format!("{find} --checkpoint c"));
    assert!(run.stderr.contains("the exact proof will decide"), "{}", run.stderr);
    assert_eq!(run.json(0), folder.run(find).json(0));
    assert_eq!(run.json(0)["status"], "proved");
}
