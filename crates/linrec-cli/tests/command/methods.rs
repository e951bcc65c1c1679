use crate::support::{Folder, PAPER, linrec};

#[test]
fn the_papers_example_step_by_step() {
    let folder = Folder::new().with("b.txt", PAPER);
    for (first, trials) in [
        (
            13,
            "linrec: prime 13: image (11, 0, 2), rejected\nlinrec: prime 173: image (11, 0, 2), accepted\n",
        ),
        (
            7,
            "linrec: prime 7: image (4, 0, 2), rejected\nlinrec: prime 53: image (11, 0, 2), accepted\n",
        ),
    ] {
        let run = folder
            .run(&format!("find b.txt --method euclid --prime {first} --format coefficients"));
        assert_eq!((run.exits(0), run.messages()), ("11\n0\n2\n", trials));
    }
}

#[test]
fn all_methods_give_the_same_result() {
    for input in [
        "fixtures/grid-8.txt",
        "--terms 7,729,486,324,216,144,96",
        "--terms 1,2,4,10,24,50,124",
        "--terms 1,2,4,8,16,32,65",
    ] {
        let expected = linrec(&format!("find {input} --format json"));
        for method in ["euclid", "dixon", "hankel"] {
            let run = linrec(&format!("find {input} --format json --method {method}"));
            assert!(
                (run.code, &run.stdout) == (expected.code, &expected.stdout),
                "{method} on {input}: {}",
                run.stderr
            );
        }
    }
}

#[test]
fn grid_10_needs_more_than_200_bits() {
    let folder = Folder::new();
    folder.run("generate grid:10 --count 712 -o b.txt").exits(0);
    let small = folder.run("find b.txt --method euclid --bits 200");
    assert!(small.exits(1).is_empty() && small.stderr.contains("too small"), "{small:?}");
    let expected = folder.run("find b.txt");
    assert!(folder.run("find b.txt --method euclid --bits 240").exits(0) == expected.exits(0));
    assert!(folder.run("find b.txt --method dixon").exits(0) == expected.exits(0));
    folder.run("find b.txt --method hankel").refuses(&["up to 150", "multi-modular"]);
}

#[test]
fn flags_that_do_not_go_together_are_refused() {
    for (flags, cause) in [
        ("--method euclid --prime 91", "91 is not a prime"),
        ("--method euclid --prime -7", "-7 is not a prime"),
        ("--method euclid --prime 3317044064679887385961981", "not a prime"),
        ("--method euclid --bits 99999999999", "up to 8192 bits"),
        ("--method dixon --bits 64", "--method euclid"),
        ("--prime 13", "--method euclid"),
        ("--method hankel --mod 7", "a modulus"),
        ("--method dixon --checkpoint c", "a checkpoint"),
    ] {
        linrec(&format!("find --terms 1,2,4,8 {flags}")).refuses(&[cause]);
    }
    linrec("find --family grid:4 --method euclid").refuses(&["a transfer matrix"]);
}
