use std::fs;
use std::os::unix::fs::PermissionsExt;

use crate::support::{Folder, Run, linrec};

#[test]
fn a_slurm_script_keeps_odd_paths_as_text() {
    // This sbatch notes its options, and runs the wrapped command once for each task.
    let sbatch = "#!/bin/sh\nprintf '%s\\n' \"$@\" >> options\nfor last; do :; done\n\
        for task in 0 1; do SLURM_ARRAY_TASK_ID=$task sh -c \"${last#--wrap=}\" >&2 || exit; done\necho '7;cluster'\n";
    let odd = "it's a \"$(touch x)\" `touch x` \\\n!";
    let terms = "-1 $HOME.txt";
    let folder = Folder::new().with("sbatch", sbatch).with(terms, "1 3 9 27 81");
    fs::set_permissions(folder.path("sbatch"), fs::Permissions::from_mode(0o755)).unwrap();
    let mut command =
        folder.command("slurm --shards 2 --submit --time 1:00 --account a$b --checkpoint");
    command.args([odd, &format!("./{terms}"), "--", "--comment=a b"]);
    command
        .env("PATH", format!("{}:{}", folder.path("").display(), std::env::var("PATH").unwrap()));
    assert_eq!(Run::of(command, "").exits(0), "array job 7\nfinal job 7\n");
    assert!(folder.read(&format!("{odd}/result.json")).contains("confirmed"));
    let options = folder.read(&format!("{odd}/options"));
    for option in
        ["--array=0-1", "--dependency=afterany:7", "--time=1:00", "--account=a$b", "--comment=a b"]
    {
        assert!(options.lines().any(|line| line == option), "{option} in {options}");
    }
    assert!(!folder.path("x").exists() && !folder.path(odd).join("x").exists());
}

/// The `sbatch` commands of a script, each on one line.
fn submissions(arguments: &str) -> Vec<String> {
    let run = linrec(&format!("slurm grid:8 --checkpoint c {arguments}"));
    let script = run.exits(0).replace("\\\n", "");
    script.lines().filter(|line| line.contains("sbatch")).map(String::from).collect()
}

#[test]
fn options_for_the_array_do_not_reach_the_final_job() {
    for options in [
        "--dependency=afterok:5 --array=0-3%2",
        "-d afterok:5 -a0-3%2",
        "--dep afterok:5 --arr 0-3%2",
    ] {
        let jobs = submissions(&format!("--shards 4 -- {options} --mem=8G"));
        assert_eq!(jobs.len(), 3);
        for (index, job) in jobs.iter().enumerate() {
            assert_eq!(job.contains("afterok:5"), index == 0, "{job}");
            assert_eq!(job.contains("afterany$first_round"), index == 1, "{job}");
            assert_eq!(job.contains("0-3%2"), index < 2, "{job}");
            assert!(job.contains("--mem=8G") && job.contains("--open-mode=append"), "{job}");
        }
    }
    linrec("slurm grid:8 --checkpoint c --shards 4 -- --wrap=true").refuses(&["--wrap"]);
}

#[test]
fn the_final_job_has_its_own_resources() {
    let jobs = submissions(
        "--shards 4 --threads 2 --time 10 --max-memory 1G --final-threads 64 --final-time 99 \
         --final-memory 2G -- --mem-per-cpu=1G",
    );
    for part in ["--threads 2 --max-memory 1073741824", "--time=10", "--mem-per-cpu"] {
        assert!(jobs[0].contains(part), "{part} in {}", jobs[0]);
    }
    // Of two options with one name, sbatch takes the later.
    let last = |name: &str| jobs[2].rsplit_once(name).unwrap().1;
    assert!(last("--cpus-per-task=").starts_with("64") && last("--time=").starts_with("99"));
    assert!(last("--mem").starts_with("=2048M") && !jobs[2].contains("--mem-per-cpu"));
    assert!(jobs[2].contains("--threads 64 --max-memory 2147483648"), "{}", jobs[2]);
}

#[test]
fn no_array_exceeds_slurms_default_size() {
    let jobs = submissions("--shards 2500");
    assert_eq!(jobs.len(), 2 * 3 + 1);
    assert!(jobs[0].contains("--array=0-999 ") && jobs[0].contains("$SLURM_ARRAY_TASK_ID/2500"));
    assert!(jobs[2].contains("--array=0-499 ") && jobs[2].contains("TASK_ID + 2000))/2500"));
}

#[test]
fn a_member_that_no_task_could_build_is_refused() {
    linrec("slurm grid:40 --checkpoint c --shards 4").refuses(&["grid:40", "needs about"]);
    linrec("slurm grid:16 --checkpoint c --shards 4 --max-memory 100M").refuses(&["100 MiB"]);
    // It is larger than this machine, which is not the one to run it.
    linrec("slurm grid:20 --checkpoint c --shards 4").exits(0);
}
