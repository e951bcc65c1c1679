use std::io::Read;
use std::process::Stdio;

use crate::support::{Folder, Run, linrec};

const FIBONACCI: &str = "--coefficients 1,1 --initial 0,1";

#[test]
fn terms_by_both_methods() {
    for method in ["auto", "matrix"] {
        let run = linrec(&format!(
            "term --coefficients 1,2 --initial 2,1 --index 2 --count 5 --method {method}"
        ));
        assert_eq!(run.exits(0), "2 5\n3 7\n4 17\n5 31\n6 65\n");
    }
    assert_eq!(
        linrec("term --coefficients -2/3 --initial -1,9 --offset -4 --index -1").exits(0),
        "4\n"
    );
    for result in ["terms", "numerator"] {
        assert_eq!(
            linrec(&format!("term fixtures/results/linrec-1-{result}.json --index 10")).exits(0),
            "3031685984\n"
        );
    }
    assert_eq!(
        linrec("term fixtures/results/linrec-1-modulus.json --index 10").exits(0),
        format!("{}\n", 3031685984u64 % 101)
    );
}

#[test]
fn every_way_to_write_an_index() {
    let folder = Folder::new().with("n", format!("1{:01000}\n", 0));
    for index in ["10^1000", "10^(10^3)", "10^10^3", "@n", "10^1000+1500", "10^1000-3000"] {
        assert_eq!(
            folder.run(&format!("term {FIBONACCI} --index {index} --mod 10^3")).exits(0),
            "875\n",
            "{index}"
        );
    }
    for index in ["ten", "1.5", "2^-1", "10^10^10", "10^(3", "@missing", "1/2"] {
        folder.run(&format!("term {FIBONACCI} --index {index} --mod 7")).refuses(&["--index"]);
    }
}

#[test]
fn sums_and_jumps_never_divide() {
    assert_eq!(
        linrec("sum --coefficients 2,-1 --initial 0,1 --from 3 --to 10^18").exits(0),
        format!("{}\n", 10u128.pow(18) * (10u128.pow(18) + 1) / 2 - 3)
    );
    let stepped =
        (0..1000).fold(42u32, |x, _| x.wrapping_mul(1_664_525).wrapping_add(1_013_904_223));
    let jump = "term --coefficients 1664525 --constant 1013904223 --initial 42 --mod 2^32 --index 2^40+1000";
    assert_eq!(linrec(jump).exits(0), format!("{stepped}\n"));
}

#[test]
fn impossible_terms_are_explained() {
    linrec(&format!("term {FIBONACCI} --index 10^18")).refuses(&["2.1e17 digits", "--mod"]);
    linrec("term --coefficients 2 --initial 1,5 --index=-1").refuses(&["below the offset"]);
    linrec(&format!("term {FIBONACCI} --index 2 --mod 0")).refuses(&["at least 1"]);
    linrec(&format!("sum {FIBONACCI} --from 2 --to 1")).refuses(&["ends before"]);
    linrec("term --coefficients 1,1/6 --initial 0,1 --index 9 --mod 10")
        .refuses(&["coefficient 2", "modulo 10"]);
    linrec("term --coefficients 1,0 --initial 1 --index 9").refuses(&["initial terms"]);
    linrec("term fixtures/results/linrec-1-modulus.json --index 9 --mod 7")
        .refuses(&["modulo 101 only"]);
}

#[test]
fn growth_and_plots_of_family_members() {
    let folder = Folder::new();
    folder.run("batch kings:4 torus:4 --out .").exits(0);
    assert!(
        folder
            .run("show kings-4.json --growth 5 --plot k.svg")
            .exits(0)
            .contains("root: 5.0000\nmultiplicity: 2\n")
    );
    assert!(
        folder
            .run("show torus-4.json --growth 5 --plot t.svg")
            .exits(1)
            .contains("no single root dominates")
    );
    assert!(
        folder.read("k.svg").contains("λ = 5.0")
            && folder.read("t.svg").matches("<circle").count() > 200
    );
    assert_eq!(folder.run("show kings-4.json --format json").exits(0), folder.read("kings-4.json"));
}

#[test]
fn the_judges_formats() {
    let judge = |problem: &str, input: &str| {
        Run::of(Folder::new().command(&format!("judge {problem}")), input)
    };
    assert_eq!(judge("find", "6\n3 4 8 16 32 64\n").exits(0), "2\n2 0\n");
    assert_eq!(judge("find", "0\n\n").exits(0), "0\n\n");
    assert_eq!(judge("kth", "2 10\n0 1\n1 1\n").exits(0), "55\n");
    assert_eq!(judge("consecutive", "2 10 3\n0 1\n1 1\n").exits(0), "55 89 144\n");
    judge("kth", "2 10\n0 1\n1\n").refuses(&["ends before", "coefficients"]);
    judge("find", "2\n0 x\n").refuses(&["line 2"]);
}

#[test]
fn a_count_is_written_like_an_index() {
    let terms = linrec(&format!("term {FIBONACCI} --index 0 --count 10^3 --mod 10^3"));
    assert!(terms.exits(0).ends_with("\n999 626\n"));
    assert_eq!(linrec("generate grid:4 --count 2^2-1").exits(0).lines().count(), 3);
    assert_eq!(linrec(&format!("term {FIBONACCI} --index 9 --count 0")).exits(0), "");
    for count in ["ten", "1-2", "1/2"] {
        linrec(&format!("generate grid:4 --count {count}")).refuses(&["--count"]);
    }
}

#[test]
fn output_that_cannot_exist_is_refused_at_once() {
    for command in [&format!("term {FIBONACCI} --index 0"), "generate grid:8"] {
        for rest in ["--count 10^15", "--count 10^15 --mod 7", "--count 10^99"] {
            linrec(&format!("{command} {rest}")).refuses(&["--count", "10^13"]);
        }
        linrec(&format!("{command} --count 10^13")).refuses(&["last term", "limit is", "--mod"]);
    }
    Run::of(Folder::new().command("judge consecutive"), "1 0 1000000000000000 1 1")
        .refuses(&["10^13"]);
}

#[test]
fn a_vast_count_streams_until_its_reader_goes() {
    let folder = Folder::new().with("problem", "2 0 1000000000000\n0 1\n1 1\n");
    for (arguments, start) in [
        (&*format!("term {FIBONACCI} --index 0 --count 10^8"), "0 0\n1 1\n2 1\n"),
        ("term --coefficients 2,-1 --initial 0,1 --index 0 --count 10^12", "0 0\n1 1\n2 2\n"),
        ("generate kings:1 --count 10^9", "1 4\n2 12\n"),
        ("judge consecutive problem", "0 1 1 2 3 5"),
    ] {
        let mut child = folder.command(arguments).stdout(Stdio::piped()).spawn().unwrap();
        let mut read = vec![0; start.len()];
        child.stdout.take().unwrap().read_exact(&mut read).unwrap();
        assert!(child.wait().unwrap().success(), "{arguments}");
        assert_eq!(String::from_utf8(read).unwrap(), start);
    }
}

#[test]
fn an_unproved_tie_is_called_undecided() {
    // The roots 5 and 3 ± 4i, and thirty of size 1.
    let coefficients = format!("11,-55,125,{}1,-11,55,-125", "0,".repeat(26));
    let show = format!("show --coefficients {coefficients} --initial {}1", "0,".repeat(32));
    assert!(linrec(&format!("{show} --growth 5")).exits(1).contains("growth: undecided"));
    let growth = &linrec(&format!("{show} --growth 5 --format json")).json(1)["growth"];
    assert!(growth["dominant"] == false && growth["agreeing_digits"].as_u64() >= Some(55));
}

#[test]
fn terms_and_sums_before_the_offset() {
    let term = |rest: &str| linrec(&format!("term {rest}")).exits(0).to_owned();
    assert_eq!(term(&format!("{FIBONACCI} --index=-5")), "5\n");
    assert_eq!(term(&format!("{FIBONACCI} --index -10^1000 --mod 1000")), "125\n");
    assert_eq!(term(&format!("{FIBONACCI} --index -3 --count 5")), "-3 2\n-2 -1\n-1 1\n0 0\n1 1\n");
    assert_eq!(term("--coefficients 2 --initial 3 --index=-2"), "3/4\n");
    assert_eq!(term("--coefficients 2 --initial 3 --index=-2 --mod 9"), "3\n");
    assert_eq!(term("fixtures/results/linrec-1-numerator.json --index 0"), "0\n");
    assert_eq!(term("fixtures/results/linrec-1-numerator.json --index=-1"), "3/2\n");
    assert_eq!(linrec(&format!("sum {FIBONACCI} --from=-4 --to 3")).exits(0), "3\n");
    linrec("term --coefficients 2 --initial 3 --index=-1 --mod 10")
        .refuses(&["last coefficient", "no inverse modulo 10"]);
    linrec("term --coefficients 2 --initial 1,5 --index=-1").refuses(&["exceptional", "a(1)"]);
}

#[test]
fn polynomial_coefficients_have_sums_and_earlier_terms() {
    let folder = Folder::new();
    folder
        .run("holonomic --terms 1,1,2,5,14,42,132,429,1430,4862 --format json -o c.json")
        .exits(0);
    folder
        .run("holonomic --terms 1,1,2,6,24,120,720,5040,40320,362880 --format json -o f.json")
        .exits(0);
    assert_eq!(folder.run("sum c.json --from 2 --to 10").exits(0), "23712\n");
    assert_eq!(folder.run("sum c.json --from 2 --to 10 --mod 101").exits(0), "78\n");
    assert_eq!(folder.run("sum c.json --from=-3 --to 1").exits(0), "3/2\n");
    assert_eq!(folder.run("term c.json --index=-2 --count 3").exits(0), "-2 0\n-1 -1/2\n0 1\n");
    folder.run("term f.json --index=-3").refuses(&["a(-1) is not determined"]);
}
