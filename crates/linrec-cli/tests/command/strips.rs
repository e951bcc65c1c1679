//! Strips, wherever a family may stand.

use crate::support::{Folder, linrec};

const TRIANGLE: &str = "a b\nb c\nc a\n";

#[test]
fn a_strip_is_proved_in_n_with_its_zeros() {
    let folder = Folder::new();
    folder.run("find --family perfect-matchings:grid:3 --format json -o r.json").exits(0);
    let expected = "1 0\n2 3\n3 0\n4 11\n5 0\n6 41\n";
    assert_eq!(folder.run("term r.json --index 1 --count 6").exits(0), expected);
    assert_eq!(folder.run("generate perfect-matchings:grid:3 --count 6").exits(0), expected);
    let residues = linrec("find --family perfect-matchings:grid:3 --mod 3 --format coefficients");
    assert_eq!(residues.exits(0), "0\n1\n0\n2\n");

    let tie = folder.run("show r.json --growth 8");
    assert!(tie.exits(1).contains("no single root") && tie.stderr.contains("--period 2"));
    assert!(
        linrec("show --coefficients 1,-1 --initial 1,2 --growth 5").stderr.contains("--period 3")
    );
    let growth = &folder.run("show r.json --growth 8 --period 2 --format json").json(0)["growth"];
    assert_eq!(growth["classes"][0]["root"], "3.7320508");
    assert_eq!(growth["classes"][0]["root_per_step"], "1.9318517");
    assert_eq!(growth["classes"][0]["amplitude"], "0.78867513");
    assert_eq!(growth["classes"][1]["dominant"], false);
}

#[test]
fn a_strip_without_the_structure_has_order_zero() {
    for flags in ["", " --mod 7"] {
        let found =
            linrec(&format!("find --family hamiltonian-cycles:knight:2 --format json{flags}"));
        assert_eq!(found.json(0)["order"], 0);
    }
    assert_eq!(linrec("generate cycles:grid:1 --count 2").exits(0), "1 0\n2 0\n");
}

#[test]
fn strips_agree_with_the_families() {
    for member in ["grid:4", "grid:8", "cylinder:5", "cylinder:8", "torus:3", "torus:4", "torus:5"]
    {
        let family = linrec(&format!("find --family {member} --format json"));
        let strip = linrec(&format!("find --family hamiltonian-cycles:{member} --format json"));
        assert_eq!(strip.json(0), family.json(0), "{member}");
    }
    let terms = |command: &str| -> Vec<String> {
        let run = linrec(command);
        run.exits(0).lines().map(|line| line.split_once(' ').unwrap().1.to_owned()).collect()
    };
    let all = terms("generate hamiltonian-cycles:grid:7 --count 80");
    let even: Vec<String> = all.into_iter().skip(1).step_by(2).collect();
    assert_eq!(even, terms("generate grid:7 --count 40"));
}

#[test]
fn a_file_is_a_graph_or_a_column() {
    let folder = Folder::new().with("g", TRIANGLE).with("column", "a b\na a'\nb' b\nb' a");
    let same = |a: &str, b: &str| {
        let terms = |name| folder.run(&format!("generate {name} --count 8")).exits(0).to_owned();
        assert_eq!(terms(a), terms(b));
    };
    same("paths:@g", "paths:cylinder:3");
    same("paths:closed-@g", "paths:torus:3");
    same("spanning-forests:@column", "spanning-forests:triangular:2");
}

#[test]
fn loops_and_repeated_edges_count_with_a_warning() {
    let run = Folder::new().with("g", "a b\nb b\n\nb a\n").run("generate cycles:@g --count 1");
    assert_eq!(run.exits(0), "1 2\n");
    assert!(run.stderr.contains("g: line 2: this edge is a loop"), "{run:?}");
    assert!(run.stderr.contains("g: line 4: this edge is repeated"), "{run:?}");
}

#[test]
fn a_checkpoint_knows_the_graph_by_its_content() {
    let folder = Folder::new().with("g", TRIANGLE).with("h", "a c\nc b\nb a\n");
    folder.run("find --family cycles:@g --checkpoint work --shard 0/2").exits(0);
    let resumed = folder.run("find --family cycles:@h --checkpoint work");
    assert_eq!(resumed.exits(0), folder.run("find --family cycles:@g").exits(0));
    let folder = folder.with("g", "a b\nb c\n");
    folder.run("find --family cycles:@g --checkpoint work").refuses(&["work", "cycles:@g"]);
}

#[test]
fn batch_and_slurm_take_strips() {
    let folder = Folder::new().with("wheel.txt", TRIANGLE);
    folder.run("batch paths:closed-grid:1..2 two-factors:@wheel.txt --out out").exits(0);
    for name in ["paths-closed-grid-1", "paths-closed-grid-2", "two-factors-wheel"] {
        assert!(folder.read(&format!("out/{name}.json")).contains("proved"));
    }
    let script = folder.run("slurm cycles:@wheel.txt --checkpoint work --shards 2");
    assert!(script.exits(0).contains("--family cycles:@/"), "{script:?}");
}

#[test]
fn every_listed_example_runs() {
    let folder = Folder::new().with("graph.txt", TRIANGLE);
    let listing = linrec("families");
    let is_example = |line: &&str| line.starts_with("      ");
    let examples: Vec<&str> = listing.exits(0).lines().filter(is_example).collect();
    assert_eq!(examples.len(), 12 + 9 + 4);
    for example in examples {
        folder.run(&format!("generate {} --count 2", example.trim())).exits(0);
    }
}

#[test]
fn a_wrong_name_gets_the_nearest() {
    for (name, cause) in [
        ("hamilton-cycle:grid:4", "nearest is hamiltonian-cycles"),
        ("cycles:knigth:4", "nearest is knight"),
        ("cycles:closed-gird:4", "nearest is closed-grid"),
        ("cilinder:4", "nearest is cylinder"),
        ("knight:5", "hamiltonian-cycles:knight:5"),
        ("cycles:cylinder:2", "the least is 3"),
        ("cycles:grid", "a structure, a graph and a width"),
        ("cycles:@missing", "no such file"),
        ("cycles:grid:64", "the limit is 63"),
    ] {
        linrec(&format!("find --family {name}")).refuses(&[cause]);
    }
}

#[test]
fn a_strip_that_will_not_fit_says_what_was_reached() {
    linrec("find --family spanning-forests:king:12 --max-memory 60M").refuses(&[
        "spanning-forests:king:12",
        "states",
        "the limit is",
    ]);
}
