//! A cancelled job goes on where it stopped: also from the checkpoints of earlier releases.

use std::fs;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use linrec::*;

/// A job, and the stage and the count of reports in it at which its sample was cancelled.
const CASES: [(&str, Stage, u64); 5] = [
    ("matrix", Stage::Solving, 100),
    ("matrix", Stage::Proving, 30),
    ("modulus", Stage::Solving, 100),
    ("modulus", Stage::Proving, 30),
    ("terms", Stage::Checking, 4),
];

/// The result, and the count of reports in the stage.
fn run(job: &str, folder: &Path, stage: Stage, cancel_at: u64) -> (Result<Recurrence, Error>, u64) {
    let reports = Arc::new(AtomicU64::new(0));
    let canceller = Canceller::new();
    let counter = Arc::clone(&reports);
    let solver = Solver::new()
        .threads(1)
        .checkpoint(folder)
        .canceller(canceller.clone())
        .on_warning(|warning| panic!("{warning}"));
    let solver = solver.on_progress(move |progress| {
        if progress.stage == stage && counter.fetch_add(1, Relaxed) + 1 == cancel_at {
            canceller.cancel();
        }
    });
    let prove = |solver: Solver| solver.prove(&solver.build("grid:8".parse()?)?);
    let solution = match job {
        "matrix" => prove(solver),
        "modulus" => prove(solver.modulus(1_000_000_007)),
        // 7^2000 is wide enough for the other check.
        "wide" => solver.find(&Sequence::new((30..39).map(|n| BigInt::from(7).pow(2000 * n)))),
        _ => solver.find(&Sequence::new((0..9).map(|n| BigInt::from(7).pow(6000 + n)))),
    };
    (solution.map(Solution::into_recurrence), reports.load(Relaxed))
}

/// `solving` is the count of reports of a whole search, where it differs from today's.
fn assert_resumes(
    cases: &[(&str, Stage, u64)],
    solving: Option<u64>,
    prepare: impl Fn(&str, Stage, u64, &Path),
) {
    for &(job, stage, cancel_at) in cases {
        let fresh = tempfile::tempdir().unwrap();
        let resumed = tempfile::tempdir().unwrap();
        let (expected, all_reports) = run(job, fresh.path(), stage, 0);
        let all_reports = solving.filter(|_| stage == Stage::Solving).unwrap_or(all_reports);
        prepare(job, stage, cancel_at, resumed.path());
        let (result, reports) = run(job, resumed.path(), stage, 0);
        assert!(result.unwrap() == expected.unwrap(), "{job}, {stage}");
        assert!(
            reports + cancel_at <= all_reports + 2,
            "{job}, {stage}: {reports} of {all_reports} steps were left"
        );
    }
}

fn cancel(job: &str, stage: Stage, cancel_at: u64, folder: &Path) {
    assert!(matches!(run(job, folder, stage, cancel_at).0, Err(Error::Cancelled)));
}

fn copy_folder(sample: &str, folder: &Path) {
    let samples = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures/checkpoints");
    for record in fs::read_dir(samples.join(sample)).unwrap().map(Result::unwrap) {
        fs::copy(record.path(), folder.join(record.file_name())).unwrap();
    }
}

fn count_records(folder: &Path, kind: &str) -> usize {
    let names = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().file_name());
    names.filter(|name| name.to_string_lossy().ends_with(&format!(".{kind}.record"))).count()
}

fn copy_sample(version: &str) -> impl Fn(&str, Stage, u64, &Path) {
    move |job, stage, _, folder| copy_folder(&format!("{version}/{job}-{stage}"), folder)
}

#[test]
fn cancelling_loses_no_step() {
    assert_resumes(&CASES, None, cancel);
    assert_resumes(&[("wide", Stage::Checking, 5)], None, cancel);
}

/// Its one projection needs 2L steps, and some to spare.
#[test]
fn checkpoints_of_version_1_resume() {
    assert_resumes(&CASES, Some(2 * 67 + 32), copy_sample("1"));
}

#[test]
fn checkpoints_of_version_2_resume() {
    assert_resumes(&CASES, None, copy_sample("2"));
}

/// Two rounds of two shards have left a matrix, its images and all the snapshots of its proof.
#[test]
fn what_shards_have_saved_is_not_computed_again() {
    let member = Member::load("hamiltonian-paths:knight:4").unwrap();
    let prove = |solver: Solver| solver.prove(&solver.build_member(&member).unwrap()).unwrap();
    let folder = tempfile::tempdir().unwrap();
    copy_folder("2/strip-shards", folder.path());
    let solver = Solver::new()
        .checkpoint(folder.path())
        .on_warning(|warning| panic!("{warning}"))
        .on_progress(|progress| {
            assert!(progress.states == 0 && progress.steps == 0, "{progress:?}");
        });
    let matrix = solver.build_member(&member).unwrap();
    solver.prove_shard(&matrix, Shard::new(1, 2).unwrap()).unwrap();
    assert_eq!(count_records(folder.path(), "growth"), 1);
    assert!(prove(solver).recurrence() == prove(Solver::new()).recurrence());
}

/// One that is not understood gives a warning, and one that is not found gets a neighbour.
#[test]
fn a_saved_circuit_is_taken_back() {
    let folder = tempfile::tempdir().unwrap();
    copy_folder("2/family-circuit", folder.path());
    let solver = Solver::new().checkpoint(folder.path()).on_warning(|warning| panic!("{warning}"));
    let solution = solver.prove(&solver.build("cylinder:14".parse().unwrap()).unwrap()).unwrap();
    assert_eq!(solution.recurrence().order(), 1514);
    assert_eq!(count_records(folder.path(), "circuit"), 1);
}

#[test]
fn a_build_stops_at_the_report_that_cancels_it() {
    for name in ["grid:14", "hamiltonian-paths:knight:5"] {
        let canceller = Canceller::new();
        let solver = Solver::new().canceller(canceller.clone()).on_progress(move |progress| {
            assert!(!canceller.is_cancelled(), "{name} went on");
            if progress.states > 0 {
                canceller.cancel();
            }
        });
        let outcome = solver.build_member(&Member::load(name).unwrap());
        assert!(matches!(outcome, Err(Error::Cancelled)), "{name}");
    }
}
