use crate::support::{Folder, PAPER, fixture};

#[test]
fn stored_results_of_every_released_format_still_verify() {
    let samples =
        std::fs::read_dir(fixture("results")).unwrap().map(|entry| entry.unwrap().file_name());
    let samples: Vec<String> = samples
        .filter_map(|name| name.into_string().ok())
        .filter(|name| name.starts_with("linrec-1"))
        .collect();
    assert!(samples.len() >= 3);
    for sample in samples {
        let verify = |terms: &str| {
            Folder::new()
                .with("b.txt", terms)
                .run(&format!("verify fixtures/results/{sample} b.txt"))
        };
        assert!(verify(PAPER).exits(0).contains("all 10 terms"));
        for (right, wrong, index) in
            [(" 14\n", " 15\n", 2), ("18684", "18685", 5), ("3031685984", "3031685985", 10)]
        {
            assert!(
                verify(&PAPER.replace(right, wrong)).exits(1).contains(&format!("index {index}:")),
                "{sample}"
            );
        }
    }
}

#[test]
fn terms_without_indices_start_at_the_results_offset() {
    let folder = Folder::new().with("list.txt", "1 2 4 8 16").with("b.txt", "0 1\n1 2\n2 4\n3 9\n");
    folder.run("find list.txt --offset 5 --format json -o result.json").exits(0);
    folder.run("verify result.json list.txt").exits(0);
    folder.run("verify result.json b.txt").refuses(&["index 0", "--offset 5"]);
    assert!(folder.run("verify result.json b.txt --offset 5").exits(1).contains("index 8"));
}

#[test]
fn a_damaged_result_is_refused() {
    let whole = std::fs::read_to_string(fixture("results/linrec-1-terms.json")).unwrap();
    let verify = |result: String| {
        Folder::new().with("r.json", result).with("b.txt", PAPER).run("verify r.json b.txt")
    };
    verify(whole.replacen('{', "\u{feff}{\"later\": [1],", 1)).exits(0);
    verify(whole[..100].to_owned()).refuses(&["r.json", "line"]);
    verify(PAPER.to_owned()).refuses(&["r.json", "not a result"]);
    for (right, wrong, cause) in [
        ("linrec/1", "linrec/2", "linrec/2"),
        ("confirmed", "none", "no recurrence"),
        ("\"order\": 3", "\"order\": 4", "3 coefficients"),
        ("\"valid_from\": 4", "\"valid_from\": 9", "valid_from"),
        ("\"11\"", "\"1.1\"", "line"),
        ("\"11\"", "1e30", "line"),
        ("null", "\"91\"", "not a prime"),
        ("initial_terms", "other", "initial_terms"),
    ] {
        verify(whole.replace(right, wrong)).refuses(&["r.json", cause]);
    }
}

#[test]
fn a_recurrence_from_a_paper() {
    let folder =
        Folder::new().with("b.txt", PAPER).with("late.txt", "9 275195536\n10 3031685985\n");
    let paper = "verify --coefficients 11,0,2 --initial 1,14,154";
    assert_eq!(
        folder.run(&format!("{paper} --offset 1 b.txt")).exits(0),
        "verified: all 10 terms agree\n"
    );
    assert!(folder.run(&format!("{paper} --offset 1 late.txt")).exits(1).contains("index 10:"));
    folder.run(&format!("{paper} --offset 5 b.txt")).exits(0);
    let unplaced = folder.run(&format!("{paper} b.txt"));
    assert!(unplaced.exits(1).contains("index 1:") && unplaced.stderr.contains("--offset"));
    folder.run(&format!("{paper} b.txt late.txt")).refuses(&["one FILE"]);
    folder.run("verify --coefficients 2 --constant 1 --initial 0 --terms 0,1,3,7,15").exits(0);
}

#[test]
fn a_holonomic_result_against_later_terms() {
    let folder =
        Folder::new().with("good", "11 58786\n12 208012\n").with("bad", "11 58786\n12 208013\n");
    folder
        .run("holonomic --terms 1,1,2,5,14,42,132,429,1430,4862 --format json -o c.json")
        .exits(0);
    assert_eq!(folder.run("verify c.json good").exits(0), "verified: all 2 terms agree\n");
    assert!(folder.run("verify c.json bad").exits(1).contains("index 12:"));
    folder.run("verify c.json good --dimension 1").refuses(&["--dimension"]);
}

#[test]
fn relations_against_a_table() {
    let folder = Folder::new()
        .with("board", "0 1 0 1\n1 0 1 0\n0 1 0 1\n1 0 1 0\n")
        .with("wrong", "0 1 0 1\n1 0 1 0\n0 7 0 1\n1 0 1 0\n")
        .with("cells", "0 0 5\n0 1 8\n1 0 8\n1 1 5\n");
    folder.run("relations board --format json -o r.json").exits(0);
    assert!(folder.run("verify r.json board").exits(0).contains("equations tested: 17"));
    assert_eq!(
        folder.run("verify r.json wrong").exits(1),
        "failed at cell [2, 1]: relation 1, x - y, does not hold there\n"
    );
    let small = folder.run("verify r.json cells --dimension 2");
    assert!(small.exits(0).starts_with("verified in part: 1 of 2"));
    assert!(small.stderr.contains("too small: relation 2"));
    folder.run("verify r.json --terms 1,2").refuses(&["against a table"]);
    folder.run("term r.json --index 2").refuses(&["need a recurrence"]);
}
