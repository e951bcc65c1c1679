use std::process::Stdio;

use serde_json::json;

use crate::support::{Folder, PAPER, Run, linrec};

#[test]
fn the_papers_example_in_each_format() {
    let folder = Folder::new().with("b.txt", PAPER);
    let expected = json!({"format": "linrec/1", "status": "confirmed", "order": 3, "offset": 1, "valid_from": 4,
        "modulus": null, "coefficients": ["11", "0", "2"], "initial_terms": ["1", "14", "154"],
        "terms_checked": 10, "spare_terms": 4});
    assert_eq!(folder.run("find b.txt --format json").json(0), expected);
    assert_eq!(Run::of(folder.command("find - --format json"), PAPER).json(0), expected);
    assert_eq!(folder.run("find b.txt --format coefficients").exits(0), "11\n0\n2\n");
    let text = folder.run("find b.txt");
    assert!(text.exits(0).contains("\na(n) = 11*a(n-1) + 2*a(n-3)\n\na(1) = 1\n"), "{text:?}");
    assert!(text.stderr.starts_with("linrec: read ") && text.stderr.lines().count() == 1);
}

#[test]
fn lists_offsets_fractions_and_moduli() {
    let result = linrec("find --terms -7,729,486,324,216,144,96 --offset -2 --format json").json(0);
    assert_eq!(
        [&result["coefficients"], &result["initial_terms"]],
        [&json!(["2/3"]), &json!(["-7", "729"])]
    );
    assert_eq!([&result["offset"], &result["valid_from"]], [-2, 0]);
    let result =
        linrec("find --terms -1,1/2,-1/4,1/8 --mod 18446744073709551557 --format json").json(0);
    assert_eq!(result["modulus"], "18446744073709551557");
    assert_eq!(result["coefficients"], json!(["9223372036854775778"]));
    assert_eq!(result["initial_terms"], json!(["18446744073709551556"]));
    assert_eq!(
        linrec("find --terms 1,2,4 --mod 10^9+7 --format json").json(0)["modulus"],
        "1000000007"
    );
}

#[test]
fn too_few_terms_are_a_clean_no() {
    let none = linrec("find --terms 1,2,4,10,24,50,124 --format json");
    assert_eq!(none.json(1)["status"], "none");
    assert!(none.stderr.contains("at least 9 terms"), "{none:?}");
    assert_eq!(linrec("find --terms 1,2 --format coefficients").exits(1), "");
    assert!(linrec("find --terms 1,2,4,8,16,32,65").stderr.contains("index 6"));
    for (terms, status) in [("1,2,4,10,24,50,124", "not-unique"), ("1,2,4,10,24,50", "unconfirmed")]
    {
        assert_eq!(
            linrec(&format!("find --terms {terms} --allow-unconfirmed --format json")).json(0)["status"],
            status
        );
    }
}

#[test]
fn bad_input_names_the_place_and_the_cause() {
    for (content, parts) in [
        ("1 1\n2 2\n3 4x\n", &["in.txt", "line 3", "4x"][..]),
        ("1 1\n2 2\n4 8\n", &["in.txt", "line 3", "index"]),
        ("1\n1/0\n", &["line 2", "denominator"]),
        ("# nothing\n", &["in.txt", "no "]),
    ] {
        Folder::new().with("in.txt", content).run("find in.txt").refuses(parts);
    }
    linrec("find missing.txt").refuses(&["missing.txt"]);
    linrec("find --terms 1,2,4 --mod 91").refuses(&["91", "not a prime"]);
    linrec("find --terms 1,2,4 --mod 18446744073709551629").refuses(&["below 2^64"]);
    linrec("find --terms 1,1/7,4 --mod 7").refuses(&["a(1)", "no inverse"]);
    linrec("find --terms 1,2,4 --threads 0").refuses(&["--threads"]);
    linrec("find --terms 1,2,4 --offset 9223372036854775807").refuses(&["out of range"]);
}

#[test]
fn kernels_and_threads_change_nothing() {
    let folder = Folder::new();
    let expected = folder.run("find fixtures/grid-8.txt --format json").json(0);
    assert_eq!(expected["order"], 66);
    let with_kernel = |kernel: &str, arguments: &str| {
        let mut command = folder.command(arguments);
        command.env("LINREC_KERNEL", kernel);
        Run::of(command, "")
    };
    for (kernel, threads) in
        linrec::Kernel::available().iter().map(ToString::to_string).zip([7, 1, 2])
    {
        assert!(with_kernel(&kernel, "--version").exits(0).contains(&kernel));
        assert_eq!(
            with_kernel(
                &kernel,
                &format!("find fixtures/grid-8.txt --format json --threads {threads}")
            )
            .json(0),
            expected
        );
    }
    with_kernel("mmx", "find --terms 1,1,1").refuses(&["LINREC_KERNEL", "mmx", "scalar"]);
}

#[test]
fn an_output_file_is_whole_or_untouched() {
    let folder = Folder::new().with("b.txt", PAPER).with("out", "earlier");
    folder.run("find --terms 1,x -o out").refuses(&["x"]);
    assert_eq!(folder.read("out"), "earlier");
    assert_eq!(folder.run("find b.txt --format coefficients -o out").exits(0), "");
    assert_eq!(folder.read("out"), "11\n0\n2\n");
    folder.run("find b.txt -o nowhere/out").refuses(&["nowhere/out"]);
    folder.run("find b.txt -o ./b.txt").refuses(&["is an input"]);
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 2);
}

#[test]
fn warnings_and_timings_go_to_standard_error() {
    assert!(linrec("find --terms 1,2,4").stderr.contains("few spare terms"));
    assert_eq!(linrec("find --terms 1,2,4 --quiet").stderr, "");
    let timed = linrec("find --terms 1,2,4,8,16,32 --timings --format coefficients");
    let stages: Vec<&str> =
        timed.stderr.lines().skip(1).filter_map(|line| line.split(' ').next()).collect();
    assert_eq!(
        (timed.exits(0), &stages[..]),
        ("2\n", &["read", "solve", "reconstruct", "check", "write", "total"][..])
    );
}

#[test]
fn a_closed_pipe_is_no_error() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = Folder::new()
        .command("find fixtures/grid-8.txt")
        .stdout(writer)
        .stderr(Stdio::piped())
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(0));
    assert!(String::from_utf8_lossy(&output.stderr).lines().all(|line| line.contains(": read ")));
}
