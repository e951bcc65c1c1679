//! Files of edges, as people and programs save them.

use linrec_reader::{GraphLine, read_edges};

fn read(text: &str) -> String {
    let show = |line: &GraphLine| match &line.to {
        Some(to) => format!("{}~{to}", line.from),
        None => line.from.clone(),
    };
    match read_edges(text.as_bytes()) {
        Ok(lines) => lines.iter().map(show).collect::<Vec<_>>().join(" "),
        Err(error) => error.to_string(),
    }
}

#[test]
fn every_form_gives_the_same_edges() {
    for text in [
        "a b\nb c'",
        "\u{feff}a\tb\r\n\r\nb\tc’\r\n",
        "a;b\rb;c';\r;;\r",
        "sep=,\nSource,Target\n\"a\",\"b\"\nb, c'\n",
        ",source,target\n0,a,b\n1,b,c'\n",
        "\"\",\"from\",\"to\"\n\"1\",\"a\",\"b\"\n\"2\",\"b\",\"c'\"\n",
        "# a wheel\nfrom to\na b # rim\n% more\nb c'// spoke",
        "a b {}\nb c' {'color': 'red'}",
        "```text\ntarget source\na b\nb c'\n```",
        "a-->b\nb→c´",
        "a: b\nb---c'",
        "a -- b;\nb->c'",
        "a - b\nb <-> c'",
        "('a', 'b'),\n[\"b\", \"c'\"]",
    ] {
        assert_eq!(read(text), "a~b b~c'", "{text:?}");
    }
    assert_eq!(
        read("(0, 0) (0, 1)' {}\nx\n-1 left-top\nleft-top"),
        "(0, 0)~(0, 1)' x -1~left-top left-top"
    );
    assert_eq!(read("node1 node2\nnode2 node3"), "node1~node2 node2~node3");
}

#[test]
fn a_doubtful_line_is_named() {
    for (text, message) in [
        ("a b\n\na c 2.5", "line 3: `a c 2.5` is neither"),
        ("a b\n(b c", "line 2: `(b c` is neither"),
        ("\"a b", "line 1: `\\\"a b` is neither"),
        ("node1,node2\n0,1", "line 1: `node1 node2` may be a header"),
        ("My graph\nsource,target\n0,1", "line 2: `source target` may be a header"),
        ("u,v\n1,2\n2,3", "line 1: `u v` may be a header"),
        ("0,1\na,b\nb,c", "line 1: `0 1` may be a header"),
        ("a a'\na a\"", "line 2:"),
        ("[(0, 1), (1, 2)]", "line 1:"),
        ("a-b\nb-c", "line 1: `a-b` may be a vertex or an edge"),
        ("# nothing\nsource target\n", "there are no edges"),
    ] {
        assert!(read(text).starts_with(message), "{text:?}: {}", read(text));
    }
}
