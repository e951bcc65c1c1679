//! Code to paste into a computer algebra system.
//!
//! The numbers stand in flat lists, because a sum of thousands of terms is too deep for a parser,
//! and `a(n)` loops, because a recursion would be too deep as well.

mod holonomic;

use std::io::{self, Write};

use linrec::{Number, Recurrence};
use linrec_formula::texts;

const LINE_WIDTH: usize = 100;
/// Python refuses a decimal literal of more than 4300 digits, but no hexadecimal one.
const PYTHON_DIGITS: usize = 4000;

/// Beyond this, PARI's default stack of 8 MB may be too small.
const PARI_SMALL_ORDER: usize = 300;

/// A computer algebra system.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each is named after its system")]
pub enum System {
    Pari,
    Mathematica,
    Maple,
    Sage,
    SymPy,
}

impl System {
    fn comment(self, text: &str, out: &mut dyn Write) -> io::Result<()> {
        match self {
            Self::Pari => writeln!(out, "\\\\ {text}"),
            Self::Mathematica => writeln!(out, "(* {text} *)"),
            Self::Maple | Self::Sage | Self::SymPy => writeln!(out, "# {text}"),
        }
    }

    fn preamble(self) -> &'static str {
        match self {
            Self::Pari => "",
            Self::Mathematica => "ClearAll[a, gf, x];\n",
            Self::Maple => "unassign('x'):\n",
            Self::Sage => "x = polygen(QQ, 'x')\n",
            Self::SymPy => "from sympy import Poly, Rational, Symbol\n\nx = Symbol('x')\n",
        }
    }

    /// Assigns a list. An empty one gets a zero, which no system needs a special case for.
    fn list(self, name: &str, numbers: &[Number], out: &mut dyn Write) -> io::Result<()> {
        let (open, close) = match self {
            Self::Pari => (format!("{{{name} = ["), "];}"),
            Self::Mathematica => (format!("{name} = {{"), "};"),
            Self::Maple => (format!("{name} := ["), "]:"),
            Self::Sage | Self::SymPy => (format!("{name} = ["), "]"),
        };
        write!(out, "{open}{}", if numbers.is_empty() { "0" } else { "" })?;
        let mut column = open.len();
        for (place, (text, number)) in texts(numbers).zip(numbers).enumerate() {
            let literal = self.literal(text, number);
            if place > 0 {
                let fits = column + literal.len() <= LINE_WIDTH;
                out.write_all(if fits { b", " } else { b",\n  " })?;
                column = if fits { column + 2 } else { 2 };
            }
            write!(out, "{literal}")?;
            column += literal.len();
        }
        writeln!(out, "{close}")
    }

    fn literal(self, text: String, number: &Number) -> String {
        if !matches!(self, Self::Sage | Self::SymPy)
            || (text.len() <= PYTHON_DIGITS && !text.contains('/'))
        {
            return text;
        }
        let (top, bottom) = number.to_rational().into_raw();
        let [top, bottom] = [top, bottom].map(|part| {
            if text.len() > PYTHON_DIGITS { format!("{part:#x}") } else { part.to_string() }
        });
        match (self, text.contains('/')) {
            (_, false) => top,
            (Self::Sage, true) => format!("QQ({top})/{bottom}"),
            (_, true) => format!("Rational({top}, {bottom})"),
        }
    }

    /// An expression, reduced if there is a modulus.
    fn reduced(self, expression: &str, modulus: Option<u64>) -> String {
        match (self, modulus) {
            (_, None) => expression.to_owned(),
            (Self::Mathematica, Some(prime)) => format!("Mod[{expression}, {prime}]"),
            (Self::Maple, Some(prime)) => format!("modp({expression}, {prime})"),
            (_, Some(prime)) => format!("({expression}) % {prime}"),
        }
    }

    /// Defines the generating function `gf` and the term `a(n)`.
    pub(crate) fn write(
        self,
        recurrence: &Recurrence,
        numerator: &[Number],
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let offset = recurrence.offset();
        let modulus = recurrence.modulus();
        let modulo = modulus.map(|prime| format!(", modulo {prime}")).unwrap_or_default();
        self.comment(&format!("a(n) = Sum c(j)*a(n-j) for n >= {}, and gf = Sum a(n)*x^n from n = {offset}{modulo}", recurrence.valid_from()), out)?;
        out.write_all(self.preamble().as_bytes())?;
        if self == Self::Pari && recurrence.order() > PARI_SMALL_ORDER {
            writeln!(out, "if(default(parisizemax) < 2^30, default(parisizemax, 2^32));")?;
        }
        self.list("recC", recurrence.coefficients(), out)?;
        self.list("recP", numerator, out)?;
        let count = format!("n{:+}", 1 - offset);
        let reduced = |expression| self.reduced(expression, modulus);
        let code = match self {
            Self::Pari => format!(
                "gf = 'x^({offset}) * Polrev(recP) / (1 - 'x * Polrev(recC)){};
{{a(n) = my(t = vector(max({count}, 1)));
  for(k = 1, {count},
    t[k] = {});
  t[#t];}}",
                modulus.map(|prime| format!(" * Mod(1, {prime})")).unwrap_or_default(),
                reduced("if(k <= #recP, recP[k]) + sum(j = 1, min(#recC, k - 1), recC[j] * t[k - j])")
            ),
            Self::Mathematica => format!(
                "gf = x^({offset}) (recP . x^Range[0, Length[recP] - 1])/(1 - recC . x^Range[Length[recC]]);
a[n_Integer] := Module[{{t = 0 recC}},
  Do[t = Prepend[Most[t], {}], {{k, {count}}}];
  First[t]];",
                reduced("If[k <= Length[recP], recP[[k]], 0] + recC . t")
            ),
            Self::Maple => format!(
                "gf := x^({offset}) * add(recP[j]*x^(j - 1), j = 1 .. nops(recP)) / (1 - add(recC[j]*x^j, j = 1 .. nops(recC))):
a := proc(n::integer) local t, k, j, s;
  s := 0;
  for k to {count} do
    s := add(recC[j]*t[k - j], j = 1 .. min(nops(recC), k - 1));
    if k <= nops(recP) then s := s + recP[k] end if;
    s := {};
    t[k] := s
  end do;
  s
end proc:",
                reduced("s")
            ),
            Self::Sage | Self::SymPy => {
                let (fraction, number) = match self {
                    Self::Sage => ("x.parent()(recP) / (1 - x * x.parent()(recC))", "QQ"),
                    _ => ("Poly(recP[::-1], x).as_expr() / Poly([-c for c in recC[::-1]] + [1], x).as_expr()", "Rational"),
                };
                format!(
                    "gf = x**({offset}) * {fraction}
recA = []

def a(n):
    for k in range(len(recA), {count}):
        term = sum(c * t for c, t in zip(recC, reversed(recA)))
        recA.append({})
    return {number}(recA[n{:+}] if n >= {offset} else 0)
",
                    reduced("term + (recP[k] if k < len(recP) else 0)"),
                    -offset
                )
            }
        };
        writeln!(out, "{code}")
    }
}
