//! Each supported form gives the right terms and the right first index.

use linrec_reader::{Column, Options, Terms, parse_list, read_terms};

fn summary(read: &Terms) -> (Option<i64>, String) {
    (read.first_index, read.terms.iter().map(ToString::to_string).collect::<Vec<_>>().join(" "))
}

#[track_caller]
fn check(texts: &[&str], column: Option<&str>, first_index: Option<i64>, terms: &str) {
    let mut options = Options::default();
    options.column = column.map(|column| column.parse().unwrap());
    for text in texts {
        for line_end in ["\n", "\r\n", "\r"] {
            let text = text.replace('\n', line_end);
            let read = read_terms(text.as_bytes(), &options)
                .unwrap_or_else(|error| panic!("{text:?}: {error}"));
            assert_eq!(summary(&read), (first_index, terms.to_owned()), "{text:?}");
        }
    }
}

#[test]
fn tables() {
    let texts = [
        "-1 7\n0 -3/4\n1 1696\n",
        "# a \"comment\n\n -1\t7 # seven, 8\n\n0\t\t-3/4\n  1   +1696#\n# end",
        "Cycles on a 4 x n grid\nn a(n)\n------\n-1 7\n0 -3/4\n1 1696\n\u{1a}",
        "Table 1\n-1 7\n0 6/-8\n1 01696",
        "n,a(n)\n-1,7\n0,-3/4\n1,1696\n",
        "\"n\",\"a, in all\"\n\"-1\",\"7\"\n\"0\",\" -3/4 \"\n\"1\",\"1696\"\n",
        "sep=;\nCounts;;\n;;\nn;a;\n-1;7;\n;;\n0;-3/4;\n1;1696;\n",
        "-1,7,,\n0,-3/4,,\n,,,\n1,1696,,\n",
        ",-1,7\n,0,-3/4\n,1,1696\n",
        "\u{2212}1\u{a0}7\n0\u{a0}\u{2013}3/4\n1\u{a0}1696\u{200b}\n...\n",
    ];
    check(&texts, None, Some(-1), "7 -3/4 1696");
    check(&["1 100\n2 200\n", "n,a\n1,100\n2,200\n"], None, Some(1), "100 200");
    let top = "999999999999999999 4\n1000000000000000000 5";
    check(&[top], None, Some(999_999_999_999_999_999), "4 5");
}

#[test]
fn lists() {
    let texts = [
        "1,-14,1/3,1696",
        "1 -14 1/3 1696\n",
        "1;-14;1/3;1696;",
        "1\t-14\t1/3\t1696\t\t\n",
        "value\n1\n-14\n\n1/3\n1696\n",
        "1,,\n-14,,\n1/3,,\n1696,,\n",
        "1, -14,\n1/3, 1696\n",
        "1,\n-14, 1/3,\n1696,\n",
        "1 -14 1/3\n1696\n",
        "1,\u{a0}\u{2212}14,\u{a0}1/3,\u{a0}1696, \u{2026}",
        "1, -14, 1/3, 1696.",
        "1, -14, 1/3, 1696...",
        "1, -14, 1/3, 1696, . . .",
        "Out[12]= {1, -1\\\n4, 1/3, 16\\\n \n>    96}",
        "In[3]:= Table[f[n], {n, 4}]\n\nOut[3]//InputForm=\n{1, -14,\n \n>   1/3, 1696}",
        "L := [1, -14, 1/3, 16\\\n    96]:",
        "%3 = [1, -14, 1/3, 1696]~",
        "terms = (1, -14, Fraction(1, 3), Fraction(1696),)",
        "[Fraction(1, 1), Fraction(-14, 1), Fraction(1, 3), Fraction(1696, 1)]",
        "[\n  1,\n  \"-14\",\n  \"1/3\",\n  1696\n]\n",
        "['1', '-14', '1/3', '1696', ...];",
        "[[  1 -14\n 1/3 1696]]",
        "array([1, -14, Fraction(1, 3),\n       1696], dtype=object)",
        "v = vector([1, -14, 1/3, 1696])",
        "Matrix([[1, -14, Rational(1, 3), 1696]])",
        "[np.int64(1), mpz(-14), mpq(1,3), Integer(1696)]",
        "```\n1, -14, 1/3, 1696\n```\n",
        "```python\n>>> f(4)\n[1, -14, 1/3, 1696]\n```",
        "? vector(4, n, f(n))\n%1 = [1, -14, 1/3, 1696]",
        "> seq(f(n), n = 1..4);\n    1, -14, 1/3, 1696",
        "# names\nA000045 ,1,-14,1/3,1696,\n",
    ];
    check(&texts, None, None, "1 -14 1/3 1696");
    check(&["1\n2\n3\n4\n", "1,\n2,\n3,\n4\n", "[1, 2,\n3, 4]"], None, None, "1 2 3 4");
    check(&["1,100,200,300", "1 100 200 300", "1, 100, 200, 300"], None, None, "1 100 200 300");
    check(&["1, 1,\n2, 3\n", "1,1,\n2,3"], None, None, "1 1 2 3");
    check(&["0 1", "0,1\n"], None, None, "0 1");
    check(&["0 1 1 2\n1 5", "0,1,1,2,\n1,5"], None, None, "0 1 1 2 1 5");
    check(&["1 1 2\n3 5 8\n", "1,1,2\n3,5,8\n"], None, None, "1 1 2 3 5 8");
}

#[test]
fn oeis_entries() {
    let texts = [
        "Search: id:a999999\n%I A999999 M1\n%S A999999 1,100,\n%T A999999 200,\n%U A999999 -7\n\
         %N A999999 Sums of 2, 3 (or [4\n%O A999999 -2,3\n\n# licence\n",
        "%I\n%S 1,100,200,-7\n%O -2,2\n",
    ];
    check(&texts, None, Some(-2), "1 100 200 -7");
}

#[test]
fn chosen_columns() {
    let texts = [
        "n,time,Count,note\n3,0.5,10,\"a, b\"\n4,1e3,20,\n5,,-1/2,it's (so\n",
        "Run 7\nn;time;count\n3;0,5;10\n4;1,5;20\n5;2;-1/2\n",
        "n\tcpu time\tcount\n3\t1 s\t10\n4\t\t20\n5\t2 s\t-1/2\n",
        "n  time  count\n3  0.5  10\n4  0.7  20\n5  0.9  -1/2\n",
    ];
    check(&texts, Some("3"), Some(3), "10 20 -1/2");
    check(&texts, Some("count"), Some(3), "10 20 -1/2");
    check(&texts, Some("1"), None, "3 4 5");
    check(&["one,odd,5\ntwo,even,6\n", "2,0,5\n4,0,6\n"], Some("3"), None, "5 6");
    assert!("0".parse::<Column>().is_err() && "".parse::<Column>().is_err());
}

#[test]
fn indices_in_any_notation() {
    let texts = [
        "1,2,3,4\n1,14,154,1696",
        "a(1)=1\n1 1\n2 14\n3 154\n4 1696",
        "n,1,2,3,4\na(n),1,14,154,1696\n",
        "1 1\n14 2\n154 3\n1696 4\n",
        "4 1696\n3 154\n2 14\n1 1\n",
        "2 1\n4 14\n6 154\n8 1696\n",
        "5 1\n8 14\n11 154\n14 1696\n",
        ",0\n1,1\n2,14\n3,154\n4,1696\n",
        "Cycles\na(1) = 1\na(2) = 14\n\na(3) = 154 # c\na(4) = 1696.\n",
        "a[1]=1; a[2]=14;\na[3]=154; a[4]=1696;",
        "1: 1\n2: 14\n3: 154\n4: 1696\n",
        "{1: 1, 2: 14, 3: 154, 4: 1696}",
        "{{1,1},{2,14},{3,154},{4,1696}}",
        "[(1, 1), (2, 14),\n (3, 154), (4, 1696)]",
        "[[1, 2, 3, 4], [1, 14, 154, 1696]]",
        "| n | a(n) |\n|--:|:--|\n| 1 | 1 |\n| 2 | **14** |\n| 3 | 154 |\n| 4 | 1696 |\n",
        "| n | 1 | 2 | 3 | 4 |\n|-|-|-|-|-|\n| a | 1 | 14 | 154 | 1696 |\n",
        "\\begin{tabular}{|r|r|}\n\\hline\n$n$ & $a_n$ \\\\ \\hline\n1 & 1 \\\\\n2 & $14$ \\\\\n\
         3 & 154 \\\\\n4 & 1696\n\\end{tabular}\n",
        "1.0 1.0\n2.0 1.4D+01\n3.0 1.54e2\n4.0 1696.\n",
    ];
    check(&texts, None, Some(1), "1 14 154 1696");
}

#[test]
fn the_index_column_stands_anywhere() {
    let texts = [
        ",n,a\n0,3,1\n1,4,2\n2,5,4\n",
        ",k,a\n0,3,1\n1,4,2\n2,5,4\n",
        "m,k,a\n5,3,1\n5,4,2\n5,5,4\n",
        "n,a,t\n5,4,0\n4,2,0\n3,1,0\n",
        "a,size\n1,6\n2,8\n4,10\n",
        "n,a,note\n3,1,x; y\n4,2,\n5,4,z\n",
        "|t|n|a|\n|-|-|-|\n|x|3|1|\n|y|4|2|\n|z|5|4|\n",
    ];
    check(&texts, Some("a"), Some(3), "1 2 4");
}

#[test]
fn commands_and_titles_are_skipped() {
    let texts = [
        ">>> [f(n) for n in range(3)]\n[1, 2, 4]\n>>>",
        "In[1]:= Table[a[n],{n,1,7}]\nOut[1]= {1, 2, 4}",
        "In [1]: [2**n for n in (0, 1, 2)]\nOut[1]: [1, 2, 4]",
        "sage: [f(n) for n in [0..2]]\n[1, 2, 4]",
        "In[1]:= {1, 2, 4}",
        "Counts for m = 5\n1\n2\n4",
        "array([1., 2., 4.])",
    ];
    check(&texts, None, None, "1 2 4");
    check(&["0 1 1 2 3\n5 8 13 21 34"], None, None, "0 1 1 2 3 5 8 13 21 34");
    check(&["1 2 3 4 6\n9 13 19 28 41"], None, None, "1 2 3 4 6 9 13 19 28 41");
    check(&["1 2 3 4\n5 6 7 8\n"], None, None, "1 2 3 4 5 6 7 8");
}

#[test]
fn a_flag_is_always_a_list() {
    for text in ["-1,5,0,6", "-1 5\n0 6", " [-1, 5, 0, 6] ", "Out[1]= {-1, 5, 0, 6}"] {
        assert_eq!(parse_list(text).unwrap(), [-1, 5, 0, 6].map(Into::into), "{text:?}");
    }
}

#[test]
fn numbers_and_lines_longer_than_any_buffer() {
    let huge = "1234567".repeat(60_000);
    let texts = [
        &format!("#{huge}\n{huge}, -{huge} #{huge}"),
        &format!("[\"{huge}\",\"-{huge}\"]"),
        &format!("%S {huge},\n%T -{huge}"),
    ];
    check(&texts.map(String::as_str), None, None, &format!("{huge} -{huge}"));
}
