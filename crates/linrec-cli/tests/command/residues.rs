//! `find --residues`.

use crate::support::Folder;

const PRIMES: [&str; 4] = ["2147483647", "2147483629", "2147483587", "2147483579"];

/// A file for each prime, which has its name.
fn folder() -> Folder {
    let folder = Folder::new();
    for prime in PRIMES {
        folder.run(&format!("generate grid:6 --count 40 --mod {prime} -o {prime}")).exits(0);
    }
    folder
}

fn find(primes: &[&str]) -> String {
    let sources: Vec<String> = primes.iter().map(|prime| format!("{prime}={prime}")).collect();
    format!("find --format json --residues {}", sources.join(" "))
}

#[test]
fn a_stable_result_gives_exact_terms() {
    let folder = folder();
    let found = folder.run(&format!("{} -o r.json", find(&PRIMES)));
    assert!(found.stderr.contains("linrec verify"), "{found:?}");
    let exact = folder.run("generate grid:6 --count 60");
    assert_eq!(folder.run("term r.json --index 1 --count 60").exits(0), exact.exits(0));
    let stored = folder.run("show r.json --format json").json(0);
    assert!(stored["status"] == "stable" && stored["modulus"].is_null());
    assert_eq!(stored["primes_used"][3], PRIMES[0]);
    assert!(folder.run("show r.json --format oeis").exits(0).contains("Empirical"));
    let sample = folder.run("show fixtures/results/linrec-1-stable.json");
    assert!(sample.exits(0).starts_with("status: stable") && sample.stderr.contains("set aside"));
}

#[test]
fn a_table_may_have_columns_of_any_length() {
    let folder = folder();
    let files = PRIMES.map(|prime| folder.read(prime));
    let mut table = format!("# residues\r\n,n,{}\r\n", PRIMES.join(","));
    for row in 0..40 {
        let cell = |column: usize| match files[column].lines().nth(row) {
            Some(line) if row < 40 - 3 * column => line.split_once(' ').unwrap().1,
            _ => "",
        };
        table +=
            &format!("{row},{},{},{}.0,{},{}\r\n", row + 1, cell(0), cell(1), cell(2), cell(3));
    }
    let folder = folder
        .with("t.csv", table.replace(",.0", ","))
        .with("gap", "n,7,11\n1,1,1\n2,2,2\n3,,3\n4,4,4\n");
    let expected = folder.run(&find(&PRIMES)).json(0);
    assert_eq!(folder.run("find --format json --residues t.csv").json(0), expected);
    folder.run("find --residues gap").refuses(&["gap", "line 5", "column 2"]);
    folder.run(&format!("find --residues {}", PRIMES[0])).refuses(&["PRIME=FILE"]);
}

#[test]
fn mistakes_are_named() {
    let folder = folder();
    let wrong = folder.read(PRIMES[1]).replace("\n3 4\n", "\n3 5\n");
    let folder = folder.with(PRIMES[1], wrong).with("odd", "1 0\n2 -6\n3 11\n");
    let found = folder.run(&format!("{} 7=odd", find(&PRIMES)));
    assert_eq!(found.json(0)["primes_used"].as_array().unwrap().len(), 4);
    assert!(found.stderr.contains("2147483629) is set aside: it differs at index 3"), "{found:?}");
    assert!(found.stderr.contains("odd: a(3) is past the prime 7"), "{found:?}");

    let folder = folder.with("one", "4 37\n").with("even", "2 1\n4 37\n6 62\n");
    let found = folder.run(&format!("{} 101=one", find(&PRIMES)));
    assert_eq!(found.json(0)["primes_used"][0], "101");
    folder.run(&format!("{} 101=even", find(&PRIMES))).refuses(&["even", "step"]);
    folder.run("find --residues 15=odd").refuses(&["15=odd", "not a prime"]);
    let twice = format!("{} {}={}", find(&PRIMES), PRIMES[0], PRIMES[1]);
    folder.run(&twice).refuses(&["given twice", PRIMES[0], PRIMES[1], "a(3)"]);
    folder.run(&find(&[PRIMES[0], PRIMES[2], PRIMES[3], PRIMES[0]])).exits(0);
}

#[test]
fn too_few_primes_is_a_none() {
    let none = folder().run(&find(&PRIMES[..1]));
    assert!(none.json(1)["status"] == "none" && none.json(1)["order"] == 14);
    assert!(none.stderr.contains("an estimate") && none.stderr.contains("29 terms"), "{none:?}");
}
