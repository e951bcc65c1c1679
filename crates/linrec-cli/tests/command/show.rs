//! `show` repeats what a search said, whatever its kind.

use crate::support::{Folder, linrec};

#[test]
fn a_stored_answer_shows_as_its_search_did() {
    let folder = Folder::new();
    for (search, code) in [
        ("find --terms 0,1,1,2,3,5", 0),
        ("find --terms 1,2,3,0,0,0,0,0", 0),
        ("find --terms 1,2,4,8,16,33", 1),
        ("holonomic --terms 1,1,2,5,14,42,132,429,1430,4862,16796,58787", 0),
        ("holonomic --terms 1,1,2,5,14,42 --allow-unconfirmed", 0),
        ("holonomic --terms 1,1,2,5,14,42", 1),
        ("relations fixtures/released/board.txt", 0),
        ("relations fixtures/released/small.txt --mod 7", 1),
    ] {
        let found = folder.run(search);
        folder.run(&format!("{search} --format json -o r.json")).exits(code);
        let shown = folder.run("show r.json");
        assert_eq!(shown.exits(code), found.exits(code), "{search}");
        assert_eq!(shown.stderr, found.messages(), "{search}");
        assert_eq!(folder.run("show r.json --format json").exits(code), folder.read("r.json"));
    }
}

#[test]
fn what_a_kind_lacks_is_named() {
    let relations = "show fixtures/results/linrec-relations-1.json";
    linrec(&format!("{relations} --format latex")).refuses(&["latex", "text and json"]);
    linrec(&format!("{relations} --plot p.svg")).refuses(&["--plot", "relations"]);
    linrec("show fixtures/results/linrec-holonomic-1.json --growth 5")
        .refuses(&["--growth", "polynomial"]);
}
