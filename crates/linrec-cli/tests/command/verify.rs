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
