use std::fs;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use crate::support::{Folder, linrec};

const JOB: &str = "find --family kings:8 --format json";

fn records(folder: &Folder) -> Vec<PathBuf> {
    let mut paths: Vec<PathBuf> = fs::read_dir(folder.path("c"))
        .into_iter()
        .flatten()
        .map(|entry| entry.unwrap().path())
        .collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "record"));
    paths.sort();
    paths
}

fn contents(folder: &Folder) -> Vec<(PathBuf, Vec<u8>)> {
    records(folder).into_iter().map(|path| (path.clone(), fs::read(path).unwrap())).collect()
}

fn spawn(mut command: Command) -> Child {
    command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

#[test]
fn fifty_kills_change_nothing() {
    let mut rng = fastrand::Rng::with_seed(1);
    let kernels = linrec::Kernel::available();
    let folder = Folder::new();
    folder.run("generate kings:8 --count 700 -o b.txt").exits(0);
    for job in [
        JOB,
        "find --family torus:6 --format json",
        "find b.txt --format json",
        "find --family grid:10 --mod 3",
    ] {
        let job_with =
            |extra: &str| format!("{job} --checkpoint c --checkpoint-interval 0.002{extra}");
        let start = Instant::now();
        let clean = folder.run(&job_with(""));
        let whole = start.elapsed();
        let mut kills = 0;
        while kills < 13 {
            fs::remove_dir_all(folder.path("c")).unwrap();
            for _ in 0..rng.usize(1..4) {
                let mut command =
                    folder.command(&job_with(&format!(" --threads {}", rng.u8(1..5))));
                command.env("LINREC_KERNEL", kernels[rng.usize(..kernels.len())].to_string());
                let mut child = spawn(command);
                sleep(whole.mul_f64(rng.f64()));
                child.kill().unwrap();
                kills += usize::from(child.wait().unwrap().code().is_none());
            }
            let resumed = folder.run(&job_with(""));
            assert!(
                resumed.exits(0) == clean.exits(0) && !resumed.stderr.contains("damaged"),
                "{job}: {}",
                resumed.stderr
            );
        }
        fs::remove_dir_all(folder.path("c")).unwrap();
    }
}

#[test]
fn a_damaged_record_is_reported_and_computed_again() {
    let folder = Folder::new();
    let job = format!("{JOB} --checkpoint c --threads 1");
    let mut rng = fastrand::Rng::with_seed(2);
    let clean = folder.run(&job);
    let saved = contents(&folder);
    assert!(saved.len() >= 5);
    for (path, whole) in &saved {
        let mut flipped = whole.clone();
        flipped[rng.usize(..whole.len())] ^= 1 << rng.u8(..8);
        for damaged in [&flipped[..], &whole[..rng.usize(..whole.len())]] {
            fs::write(path, damaged).unwrap();
            let run = folder.run(&job);
            assert!(
                run.exits(0) == clean.exits(0) && run.stderr.contains("damaged"),
                "{path:?}: {}",
                run.stderr
            );
            assert!(contents(&folder) == saved, "{path:?}");
        }
    }
}

#[test]
fn another_inputs_folder_is_refused_and_untouched() {
    let folder = Folder::new();
    folder.run("find --terms 1,2,4,8 --checkpoint c").exits(0);
    for _ in 0..2 {
        let before = contents(&folder);
        for other in ["--terms 1,2,4,9", "--terms 1,2,4,8 --mod 5", "--family grid:4"] {
            folder.run(&format!("find {other} --checkpoint c")).refuses(&["another input"]);
        }
        assert!(contents(&folder) == before);
        fs::write(folder.path("c/identity.record"), "cut").unwrap();
    }
}

#[test]
fn shards_and_rivals_share_a_folder() {
    let terms = linrec("generate kings:9 --count 1200").stdout;
    for job in ["find --family kings:9", "find --family torus:6", "find b.txt"] {
        let folder = Folder::new().with("b.txt", &terms);
        let clean = folder.run(job);
        let shards = [0, 2, 2].map(|index| {
            spawn(folder.command(&format!("{job} --checkpoint c --shard {index}/3 --threads 1")))
        });
        for shard in shards {
            let output = shard.wait_with_output().unwrap();
            assert!(output.status.success() && output.stdout.is_empty(), "{job}");
        }
        assert!(records(&folder).len() > 1, "{job}");
        let rivals = [(); 2].map(|()| spawn(folder.command(&format!("{job} --checkpoint c"))));
        for rival in rivals {
            let output = rival.wait_with_output().unwrap();
            assert!(
                output.stdout == clean.exits(0).as_bytes()
                    && !String::from_utf8_lossy(&output.stderr).contains("damaged"),
                "{job}"
            );
        }
        let before = records(&folder);
        folder.run(&format!("{job} --checkpoint c --shard 1/3")).exits(0);
        assert_eq!(records(&folder), before, "{job}: a late shard has nothing to do");
    }
    linrec("find --family grid:4 --shard 0/2").refuses(&["--checkpoint"]);
    linrec("find --family grid:4 --checkpoint c --shard 2/2").refuses(&["I < K"]);
}

#[test]
fn a_signal_saves_and_says_how_to_resume() {
    for (signal, status) in [("INT", 130), ("TERM", 143)] {
        let folder = Folder::new();
        let child = spawn(
            folder
                .command("find --family grid:13 --checkpoint c --checkpoint-interval 0.05 -o out"),
        );
        while records(&folder).len() < 2 {
            sleep(Duration::from_millis(5));
        }
        assert!(
            Command::new("sh")
                .args(["-c", &format!("kill -{signal} {}", child.id())])
                .status()
                .unwrap()
                .success()
        );
        let output = child.wait_with_output().unwrap();
        assert_eq!(output.status.code(), Some(status));
        assert!(String::from_utf8_lossy(&output.stderr).contains("run the same command again"));
        assert!(!folder.path("out").exists());
    }
}

#[test]
fn a_full_disk_leaves_earlier_work_whole() {
    let folder = Folder::new().with("out", "earlier");
    let limited =
        |arguments: &str| folder.shell(&format!("ulimit -f 8 && exec \"$0\" {arguments}"));
    folder.run(&format!("{JOB} --checkpoint c --shard 0/3 --threads 1")).exits(0);
    let before = contents(&folder);
    limited(&format!("{JOB} --checkpoint c -o out")).refuses(&["cannot save", "too large"]);
    limited(&format!("{JOB} -o out")).refuses(&["cannot write", "out"]);
    assert!(contents(&folder) == before && folder.read("out") == "earlier");
    assert!(folder.run(&format!("{JOB} --checkpoint c")).exits(0) == linrec(JOB).exits(0));
    folder.run(&format!("{JOB} --checkpoint out/c")).refuses(&["out/c"]);
}

#[test]
fn a_job_that_cannot_fit_is_refused_with_its_estimate() {
    linrec("find --family torus:8 --max-memory 20M").refuses(&[
        "torus:8",
        "needs about",
        "20.0 MiB",
    ]);
    linrec("find fixtures/grid-8.txt --max-memory 1M").refuses(&["needs about"]);
    assert!(
        linrec(&format!("{JOB} --max-memory 28M --threads 7")).exits(0) == linrec(JOB).exits(0)
    );
}

#[test]
fn a_record_that_cannot_be_read_is_not_called_damaged() {
    let folder = Folder::new();
    let job = format!("{JOB} --checkpoint c --threads 1");
    folder.run(&job).exits(0);
    for (path, whole) in contents(&folder) {
        // Root may read any file, but nobody can read a folder as one.
        fs::remove_file(&path).unwrap();
        fs::create_dir(&path).unwrap();
        let run = folder.run(&job);
        run.refuses(&["cannot read", path.file_name().unwrap().to_str().unwrap()]);
        assert!(!run.stderr.contains("damaged"), "{run:?}");
        fs::remove_dir(&path).unwrap();
        fs::write(&path, whole).unwrap();
    }
}
