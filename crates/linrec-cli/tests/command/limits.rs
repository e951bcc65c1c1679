//! Under any cap on memory there is an answer, or a refusal that names the limit.

use crate::support::{Folder, Run};

#[test]
fn a_limit_on_address_space_gives_the_answer_or_the_need() {
    let folder = Folder::new();
    folder.run("generate kings:8 --count 700 -o b.txt").exits(0);
    for job in ["find --family kings:9", "find --family torus:6 --threads 3", "find b.txt"] {
        let plain = folder.run(job);
        let limited = |mebibytes: u64| {
            folder.shell(&format!("ulimit -v {} && exec \"$0\" {job}", mebibytes << 10))
        };
        for mebibytes in [19, 24, 30, 36, 44, 64] {
            let run = limited(mebibytes);
            match run.code {
                Some(0) => assert!(run.stdout == plain.exits(0), "{job} in {mebibytes} MiB"),
                _ => run.refuses(&["needs", &format!("{mebibytes}.0 MiB")]),
            }
        }
        assert!(limited(146).exits(0) == plain.exits(0), "{job}");
    }
}

#[test]
fn a_failed_allocation_ends_with_the_limit() {
    // Nothing estimates the power that an index is written as: here 34 MB.
    let job = "term --coefficients 1 --initial 1 --mod 7 --index 2^268000000";
    let run = Folder::new().shell(&format!("ulimit -v 40960 && exec \"$0\" {job}"));
    run.refuses(&["needs", "40.0 MiB"]);
}

#[test]
fn slurms_variables_set_the_limit() {
    let folder = Folder::new();
    let with = |variables: &[(&str, &str)]| {
        let mut command = folder.command("find --family torus:8");
        command.envs(variables.iter().copied());
        Run::of(command, "")
    };
    with(&[("SLURM_MEM_PER_NODE", "50")]).refuses(&["needs about", "50.0 MiB"]);
    with(&[("SLURM_MEM_PER_CPU", "20"), ("SLURM_CPUS_PER_TASK", "3")]).refuses(&["60.0 MiB"]);
}
