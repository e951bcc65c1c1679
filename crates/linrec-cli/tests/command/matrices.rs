use serde_json::{Value, json};

use crate::support::{Folder, fixture, linrec};

const FILES: &str = "find --matrix T --start u --accept v --format json";

#[test]
fn small_family_members_are_proved() {
    for name in [
        "grid-5",
        "grid-8",
        "grid-9",
        "cylinder-4",
        "cylinder-10",
        "torus-4",
        "torus-6",
        "kings-1",
        "kings-7",
    ] {
        let expected: Value = serde_json::from_slice(
            &std::fs::read(fixture(&format!("families/{name}.json"))).unwrap(),
        )
        .unwrap();
        let result =
            linrec(&format!("find --family {} --format json", name.replace('-', ":"))).json(0);
        assert_eq!(result["status"], "proved");
        for key in ["order", "offset", "valid_from", "numerator"] {
            assert_eq!(result[key], expected[key], "{name}: {key}");
        }
    }
}

#[test]
fn generated_terms_verify_a_proved_result() {
    assert_eq!(linrec("generate torus:4 --count 4").exits(0), "1 1\n2 48\n3 126\n4 1344\n");
    assert_eq!(linrec("generate torus:4 --count 4 --mod 5").exits(0), "1 1\n2 3\n3 1\n4 4\n");
    let folder = Folder::new();
    folder.run("generate torus:5 --count 400 -o b.txt").exits(0);
    for modulus in ["", " --mod 2", " --mod 1000000007"] {
        folder.run(&format!("find --family torus:5 --format json -o r.json{modulus}")).exits(0);
        assert!(folder.run("verify r.json b.txt").exits(0).contains("all 400 terms"));
    }
}

#[test]
fn a_users_matrix_starts_at_zero() {
    let market = "%%MatrixMarket matrix coordinate pattern symmetric\n2 2 2\n1 1\n2 1\n";
    for matrix in [market, "1 1\n1 0\n"] {
        let result = Folder::new()
            .with("T", matrix)
            .with("u", "0\n-3\n")
            .with("v", "1 0")
            .run(FILES)
            .json(0);
        let expected = json!({"format": "linrec/1", "status": "proved", "order": 2, "offset": 0, "valid_from": 2,
            "modulus": null, "coefficients": ["1", "1"], "numerator": ["0", "-3"]});
        assert_eq!(result, expected);
    }
}

#[test]
fn misfits_and_impossible_members_are_refused() {
    let run = |matrix: &str, start: &str| {
        Folder::new().with("T", matrix).with("u", start).with("v", "1 0").run(FILES)
    };
    run("1 1 1\n1 0 1\n", "1 0").refuses(&["T:", "not square"]);
    run("1 1\n1 0\n", "1 0 0").refuses(&["u:", "length 3"]);
    run("%%MatrixMarket matrix coordinate integer general\n2 2 1\n3 1 5\n", "1 0")
        .refuses(&["T:", "line 3"]);
    linrec("find --matrix T").refuses(&["--start"]);
    linrec("find --family hexagon:3").refuses(&["unknown family", "cylinder"]);
    linrec("find --family torus:2").refuses(&["least is 3"]);
    linrec("generate grid --count 1").refuses(&["grid:12"]);
    for member in ["grid:40", "kings:31", "torus:4000000000"] {
        linrec(&format!("find --family {member}")).refuses(&[member, "needs about", "memory"]);
    }
}

#[test]
fn a_markov_chain_is_proved() {
    let folder =
        Folder::new().with("T", "1/2 1/2\n1/3 2/3\n").with("u", "1/4 3/4").with("v", "1 0");
    let result = folder.run("find --matrix T --start u --accept v --format json").json(0);
    assert_eq!(result["status"], "proved");
    assert_eq!(result["coefficients"], serde_json::json!(["7/6", "-1/6"]));
    assert_eq!(result["numerator"], serde_json::json!(["1/4", "1/12"]));
}
