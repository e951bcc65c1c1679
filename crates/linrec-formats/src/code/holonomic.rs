//! Code for a recurrence with polynomial coefficients.
//!
//! `recD(n)` is p₀(n), and stops with an error where that has no inverse. Left to themselves, the
//! systems would cancel 0/0 modulo a prime, or go on with an infinity.

use std::io::{self, Write};

use linrec::{Holonomic, Number};

use super::System;

impl System {
    /// Defines `a(n)`. The polynomials stand in one flat list, padded to the same length.
    pub(crate) fn write_holonomic(
        self,
        recurrence: &Holonomic,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let Holonomic { offset, valid_from, modulus, .. } = *recurrence;
        let width = recurrence.degree() + 1;
        let mut flat = Vec::new();
        for polynomial in &recurrence.polynomials {
            flat.extend((0..width).map(|at| polynomial.get(at).map_or(0.into(), Number::from)));
        }
        let modulo = modulus.map(|prime| format!(", modulo {prime}")).unwrap_or_default();
        let equation = "Sum recF(i, n)*a(n-i) = 0";
        self.comment(&format!("{equation} for n >= {valid_from}, from n = {offset}{modulo}"), out)?;
        out.write_all(self.preamble().as_bytes())?;
        self.list("recR", &flat, out)?;
        self.list("recI", &recurrence.initial_terms, out)?;
        writeln!(out, "{}", self.stepping(recurrence))
    }

    /// The functions. In them, k counts the terms from 1.
    fn stepping(self, recurrence: &Holonomic) -> String {
        let Holonomic { offset, modulus, .. } = *recurrence;
        let order = recurrence.order();
        let width = recurrence.degree() + 1;
        let known = recurrence.initial_terms.len();
        let count = format!("n{:+}", 1 - offset);
        let index = format!("k{:+}", offset - 1);
        let undetermined = "is not determined: its factor in the recurrence is zero";
        let too_early = format!("the sequence starts at n = {offset}");
        let next = |sum: String| self.negated_quotient(&sum, &index, modulus);
        let divisor = match self {
            Self::Mathematica => self.reduced("recF[0, n]", modulus),
            _ => self.reduced("recF(0, n)", modulus),
        };
        match self {
            Self::Pari => format!(
                r#"recF(i, n) = sum(d = 1, {width}, recR[{width} * i + d] * n^(d - 1));
{{recD(n) = my(d = {divisor});
  if(d == 0, error("a(", n, ") {undetermined}"));
  d;}}
{{a(n) = if(n < {offset}, error("{too_early}"));
  my(t = vector({count}));
  for(k = 1, #t, t[k] = if(k <= {known}, recI[k], {}));
  t[#t];}}"#,
                next(format!("sum(i = 1, {order}, recF(i, {index}) * t[k - i])"))
            ),
            Self::Mathematica => format!(
                r#"a::undetermined = "a[`1`] {undetermined}";
a::early = "{too_early}";
recF[i_, n_] := Fold[#1 n + #2 &, 0, Reverse[Take[recR, {width} i + {{1, {width}}}]]];
recD[n_] := With[{{d = {divisor}}},
  If[d == 0, Message[a::undetermined, n]; Abort[]];
  d];
a[n_Integer] := Module[{{t}},
  If[n < {offset}, Message[a::early]; Abort[]];
  t = ConstantArray[0, {count}];
  Do[t[[k]] = If[k <= {known}, recI[[k]], {}], {{k, Length[t]}}];
  Last[t]];"#,
                next(format!("Sum[recF[i, {index}] t[[k - i]], {{i, {order}}}]"))
            ),
            Self::Maple => format!(
                r#"recF := proc(i, n) local d; recR[{width}*i + 1] + add(recR[{width}*i + d]*n^(d - 1), d = 2 .. {width}) end proc:
recD := proc(n) local d;
  d := {divisor};
  if d = 0 then error "a(%1) {undetermined}", n end if;
  d
end proc:
a := proc(n::integer) local t, k, i;
  if n < {offset} then error "{too_early}" end if;
  for k to {count} do
    if k <= {known} then t[k] := recI[k] else t[k] := {} end if
  end do;
  t[{count}]
end proc:"#,
                next(format!("add(recF(i, {index})*t[k - i], i = 1 .. {order})"))
            ),
            Self::Sage | Self::SymPy => format!(
                "recA = recI[:{known}]

def recF(i, n):
    return sum(recR[{width} * i + d] * n**d for d in range({width}))

def recD(n):
    d = {divisor}
    if d == 0:
        raise ZeroDivisionError('a(%s) {undetermined}' % n)
    return d

def a(n):
    if n < {offset}:
        raise IndexError('{too_early}')
    for k in range(len(recA) + 1, {count} + 1):
        recA.append({})
    return recA[{count} - 1]
",
                next(format!("sum(recF(i, {index}) * recA[-i] for i in range(1, {order} + 1))"))
            ),
        }
    }

    /// −sum / recD(index), exactly or modulo the prime.
    fn negated_quotient(self, sum: &str, index: &str, modulus: Option<u64>) -> String {
        let quotient = match (self, modulus) {
            (Self::Mathematica, Some(prime)) => {
                format!("-{sum} PowerMod[recD[{index}], -1, {prime}]")
            }
            (Self::Mathematica, None) => format!("-{sum} / recD[{index}]"),
            (Self::Sage, Some(prime)) => format!("-{sum} * ZZ(recD({index})).inverse_mod({prime})"),
            (Self::Sage, None) => format!("-QQ({sum}) / recD({index})"),
            (Self::SymPy, Some(prime)) => format!("-{sum} * pow(recD({index}), -1, {prime})"),
            (Self::SymPy, None) => format!("-Rational({sum}) / recD({index})"),
            (Self::Pari | Self::Maple, _) => format!("-{sum} / recD({index})"),
        };
        self.reduced(&quotient, modulus)
    }
}
