use crate::support::{Folder, linrec};

#[test]
fn only_a_proved_recurrence_is_a_fact_for_the_oeis() {
    let proved = "<a href=\"/index/Rec#order_03\">Index entries for linear recurrences with constant coefficients</a>, signature (11,0,2).
a(n) = 11*a(n-1) + 2*a(n-3) for n > 3.
G.f.: x*(1 + 3*x)/(1 - 11*x - 2*x^3).
";
    let guessed = "Empirical: linear recurrence with constant coefficients, signature (11,0,2).
Empirical: a(n) = 11*a(n-1) + 2*a(n-3) for n > 3.
Empirical G.f.: x*(1 + 3*x)/(1 - 11*x - 2*x^3).
";
    for (form, expected) in [("numerator", proved), ("terms", guessed)] {
        let run = linrec(&format!("show fixtures/results/linrec-1-{form}.json --format oeis"));
        assert_eq!(run.exits(0), expected);
    }
}

#[test]
fn a_large_recurrence_gives_the_oeis_its_order() {
    let run = linrec("find --family grid:10 --format oeis");
    let lines: Vec<&str> = run.exits(0).lines().collect();
    assert!(lines[0].ends_with("</a>, order 346."), "{run:?}");
    assert!(lines[1].contains("of order 346") && lines[2].contains("of degree 346"), "{run:?}");
    assert!(run.stdout.len() < 500, "{run:?}");
}

/// Checks that each line is a short row of its own, and joins the rows of each sum again.
fn unbroken(latex: &str) -> String {
    let rows: Vec<&str> = latex.lines().collect();
    assert!(rows.iter().all(|row| row.len() < 160), "{latex}");
    assert!(rows.iter().all(|row| row.matches('{').count() == row.matches('}').count()));
    assert!(rows[1..rows.len() - 2].iter().all(|row| row.ends_with(r" \\")), "{latex}");
    latex.replace(r"\backslash", "").replace(" \\\\\n&\\quad {}", "")
}

#[test]
fn long_latex_breaks_and_loses_nothing() {
    let wide = "1234567890".repeat(40);
    // Numbers of every length end at every place in a row.
    let numbers = (1..200).map(|length| &wide[..length]).skip(1);
    let coefficients = numbers.clone().chain([&wide[..]]).collect::<Vec<_>>();
    let initial = vec!["0"; coefficients.len() - 1].join(",");
    let list = coefficients.join(",");
    let run = linrec(&format!("show --coefficients {list} --initial {initial},1 --format latex"));
    let summands: Vec<String> =
        coefficients.iter().zip(1..).map(|(c, lag)| format!(r"{c}\,a(n-{lag})")).collect();
    let latex = unbroken(run.exits(0));
    assert!(latex.contains(&format!(r"a(n) &= {} \qquad", summands.join(" + "))), "{latex}");
    assert!(latex.contains(r"\frac{P(x)}{Q(x)}") && latex.contains("P(x) &= x^{198},"));
    assert!(latex.contains(r"Q(x) &= 1 - 12\,x - 123\,x^{2} - "), "{latex}");

    let run = linrec(&format!("show --coefficients 1/{wide} --initial 1 --format latex"));
    assert!(unbroken(run.exits(0)).contains(&format!(r"(1/{wide})\,a(n-1)")), "{run:?}");
}

#[test]
fn long_polynomial_coefficients_break_in_latex_and_stay_out_of_the_oeis() {
    let wide = "9".repeat(5000);
    let stored = serde_json::json!({
        "format": "linrec-holonomic/1", "offset": 0, "valid_from": 1,
        "polynomials": [["1", "2", "3"], ["5", wide]], "initial_terms": ["1"],
    });
    let folder = Folder::new().with("h.json", stored.to_string());
    let expected = format!(r"&(3\,n^{{2}} + 2\,n + 1)\,a(n) + ({wide}\,n + 5)\,a(n-1) = 0");
    assert!(unbroken(folder.run("show h.json --format latex").exits(0)).contains(&expected));
    let oeis = folder.run("show h.json --format oeis");
    let expected = "Conjecture: D-finite with recurrence of order 1 and degree 2 for n > 0.";
    assert!(oeis.exits(0).starts_with(expected), "{oeis:?}");
}

#[test]
fn a_plot_has_the_same_axis_at_any_far_offset() {
    let folder = Folder::new();
    for (offset, axis) in [
        (1_000_000i64, "n − 1000000"),
        (1_000_000_000, "n − 1000000000"),
        (-1_000_000_000_000_000, "n + 1000000000000000"),
    ] {
        let recurrence = format!("--coefficients 1,1 --initial 1,2 --offset={offset}");
        folder.run(&format!("show {recurrence} --plot p.svg")).exits(0);
        let svg = folder.read("p.svg");
        for label in [axis, "70", "90"] {
            assert!(svg.lines().any(|line| line == label), "{label} at {offset}");
        }
    }
}

#[test]
fn short_latex_is_one_row_for_each_formula() {
    let latex = linrec("find --terms 9,-6,4,-8/3 --offset 2 --format latex");
    assert!(
        latex.exits(0).contains("a(n) &= -\\frac{2}{3}\\,a(n-1) \\qquad (n \\ge 3)"),
        "{latex:?}"
    );
    assert!(latex.stdout.contains("x^{2}\\frac{9}{1 + \\frac{2}{3}\\,x}"), "{latex:?}");
}

#[test]
fn each_system_gets_the_same_lists_in_its_own_syntax() {
    for (system, coefficients, numerator) in [
        ("pari", "{recC = [2/3];}", "{recP = [7, 2173/3];}"),
        ("mathematica", "recC = {2/3};", "recP = {7, 2173/3};"),
        ("maple", "recC := [2/3]:", "recP := [7, 2173/3]:"),
        ("sage", "recC = [QQ(2)/3]", "recP = [7, QQ(2173)/3]"),
        ("sympy", "recC = [Rational(2, 3)]", "recP = [7, Rational(2173, 3)]"),
    ] {
        let run = linrec(&format!("find --terms 7,729,486,324,216 --format {system}"));
        assert!(run.exits(0).contains(&format!("\n{coefficients}\n{numerator}\ngf ")), "{run:?}");
    }
}

#[test]
fn every_command_has_an_example_a_completion_and_a_manual_section() {
    let help = linrec("--help");
    let completions = linrec("completions fish");
    let manual = linrec("man");
    let listed = help
        .exits(0)
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .map_while(|line| line.split_whitespace().next());
    let commands: Vec<&str> = listed.filter(|command| *command != "help").collect();
    assert!(commands.len() >= 10);
    for command in commands {
        assert!(linrec(&format!("{command} --help")).exits(0).contains("Example"), "{command}");
        assert!(
            completions.exits(0).contains(command)
                && manual.exits(0).contains(&command.to_uppercase()),
            "{command}"
        );
    }
}
