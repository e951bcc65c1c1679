use crate::support::linrec;

#[test]
fn formulas_for_print() {
    let oeis = "<a href=\"/index/Rec#order_03\">Index entries for linear recurrences with constant coefficients</a>, signature (11,0,2).
a(n) = 11*a(n-1) + 2*a(n-3) for n > 3.
G.f.: x*(1 + 3*x)/(1 - 11*x - 2*x^3).
";
    for form in ["terms", "numerator"] {
        assert_eq!(
            linrec(&format!("show fixtures/results/linrec-1-{form}.json --format oeis")).exits(0),
            oeis
        );
    }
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
    let (help, completions, manual) = (linrec("--help"), linrec("completions fish"), linrec("man"));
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
