//! A recurrence with polynomial coefficients in every format. Its JSON is `linrec-holonomic/1`.

use std::io::{self, Write};

use linrec::{BigInt, Holonomic, Number};
use serde::Deserialize;
use serde_json::json;

use crate::formula::Style;
use crate::json::Exact;
use crate::json::Heading;
use crate::{Format, ReadError, System, texts};

const FORMAT: &str = "linrec-holonomic/1";

#[derive(Deserialize)]
struct Stored {
    offset: i64,
    valid_from: i64,
    modulus: Option<Exact>,
    polynomials: Vec<Vec<Exact>>,
    initial_terms: Vec<Exact>,
    spare_equations: Option<usize>,
}

/// Reads a stored recurrence with polynomial coefficients, or `None` if the text is something else.
pub fn read_holonomic(text: &[u8]) -> Result<Option<Holonomic>, ReadError> {
    let Some(heading) =
        serde_json::from_slice::<Heading>(text).ok().filter(|heading| heading.format == FORMAT)
    else {
        return Ok(None);
    };
    if heading.status.as_deref() == Some("none") {
        return Err(ReadError::NoRecurrence);
    }
    let stored: Stored = serde_json::from_slice(text).map_err(ReadError::Syntax)?;
    let misfit = |number: &Exact| {
        ReadError::Inconsistent(format!(
            "{:.40} is not a whole number in range",
            number.0.to_string()
        ))
    };
    let whole = |number: &Exact| number.0.to_integer().ok_or_else(|| misfit(number));
    let polynomials = stored
        .polynomials
        .iter()
        .map(|polynomial| polynomial.iter().map(whole).collect())
        .collect::<Result<_, _>>()?;
    let mut recurrence = Holonomic::new(
        polynomials,
        stored.initial_terms.into_iter().map(|term| term.0).collect(),
        stored.offset,
    )?;
    (recurrence.valid_from, recurrence.spare_equations) =
        (stored.valid_from, stored.spare_equations);
    recurrence.modulus = stored
        .modulus
        .map(|prime| whole(&prime)?.try_into().map_err(|_| misfit(&prime)))
        .transpose()?;
    recurrence.validate()?;
    Ok(Some(recurrence))
}

/// Σ pᵢ(n)·a(n−i), with each polynomial descending.
fn left_side(recurrence: &Holonomic, style: Style) -> String {
    let factor = |polynomial: &Vec<BigInt>| {
        let sign: i32 =
            if polynomial.last().is_some_and(|leading| *leading < BigInt::ZERO) { -1 } else { 1 };
        let descending =
            polynomial.iter().rev().map(|coefficient: &BigInt| (coefficient * sign).to_string());
        let text =
            style.sum(descending, |place| style.power("n", (polynomial.len() - 1 - place) as i64));
        let (open, close) = if text.contains(' ') { ("(", ")") } else { ("", "") };
        format!("{}{open}{text}{close}", if sign < 0 { "-" } else { "" })
    };
    style.sum(recurrence.polynomials.iter().map(factor), |shift| {
        if shift == 0 { "a(n)".to_owned() } else { format!("a(n-{shift})") }
    })
}

impl Format {
    /// Writes a recurrence with polynomial coefficients.
    pub fn write_holonomic(self, recurrence: &Holonomic, out: &mut dyn Write) -> io::Result<()> {
        let Holonomic {
            polynomials,
            initial_terms,
            offset,
            valid_from,
            modulus,
            spare_equations,
            ..
        } = recurrence;
        let strings = |polynomial: &Vec<BigInt>| {
            if polynomial.is_empty() {
                vec!["0".to_owned()]
            } else {
                polynomial.iter().map(BigInt::to_string).collect()
            }
        };
        let start = |separator| {
            (*offset..)
                .zip(texts(initial_terms))
                .map(|(n, term)| format!("a({n}) = {term}"))
                .collect::<Vec<_>>()
                .join(separator)
        };
        let modulo =
            |open, close| modulus.map(|prime| format!("{open}{prime}{close}")).unwrap_or_default();
        let plain = || left_side(recurrence, Style::Plain) + " = 0" + &modulo(" (mod ", ")");
        match self {
            Self::Json => {
                let stored = json!({
                    "format": FORMAT,
                    "status": "confirmed",
                    "order": recurrence.order(),
                    "degree": recurrence.degree(),
                    "offset": offset,
                    "valid_from": valid_from,
                    "modulus": modulus.map(|prime| prime.to_string()),
                    "polynomials": polynomials.iter().map(strings).collect::<Vec<_>>(),
                    "initial_terms": texts(initial_terms).collect::<Vec<_>>(),
                    "spare_equations": spare_equations,
                });
                writeln!(out, "{stored:#}")
            }
            Self::Text | Self::AbridgedText => {
                let spare = spare_equations
                    .map(|spare| format!(" (exact on every term; {spare} spare equations)"))
                    .unwrap_or_default();
                writeln!(
                    out,
                    "status: confirmed{spare}\norder: {}\ndegree: {}",
                    recurrence.order(),
                    recurrence.degree()
                )?;
                writeln!(out, "valid from: n = {valid_from}\n\n{}\n\n{}", plain(), start("\n"))
            }
            Self::Coefficients => polynomials
                .iter()
                .try_for_each(|polynomial| writeln!(out, "{}", strings(polynomial).join(" "))),
            Self::Oeis => writeln!(
                out,
                "D-finite with recurrence {} for n > {}, with {}.",
                plain(),
                valid_from - 1,
                start(", ")
            ),
            Self::Latex => writeln!(
                out,
                "{} = 0{} \\qquad (n \\ge {valid_from})",
                left_side(recurrence, Style::Latex),
                modulo(" \\pmod{", "}")
            ),
            Self::Code(system) => code(system, recurrence, out),
        }
    }

    /// The finding that there is no such recurrence, if this format has a way to say so.
    pub fn no_holonomic(self, message: &str) -> Option<String> {
        match self {
            Self::Json => Some(format!(
                "{:#}\n",
                json!({"format": FORMAT, "status": "none", "message": message})
            )),
            Self::Text | Self::AbridgedText => Some("status: none\n".to_owned()),
            _ => None,
        }
    }
}

/// Defines `a(n)`. The polynomials stand in one flat list, padded to the same length.
fn code(system: System, recurrence: &Holonomic, out: &mut dyn Write) -> io::Result<()> {
    let (order, width, before) =
        (recurrence.order(), recurrence.degree() + 1, recurrence.offset - 1);
    let padded = |polynomial: &Vec<BigInt>| {
        (0..width)
            .map(|degree| polynomial.get(degree).map_or(0.into(), Number::from))
            .collect::<Vec<_>>()
    };
    system.comment(
        &format!(
            "Sum recF(i, n)*a(n-i) = 0 for n >= {}, from n = {}",
            recurrence.valid_from, recurrence.offset
        ),
        out,
    )?;
    out.write_all(system.preamble().as_bytes())?;
    system.list(
        "recR",
        &recurrence.polynomials.iter().flat_map(padded).collect::<Vec<_>>(),
        out,
    )?;
    system.list("recI", &recurrence.initial_terms, out)?;
    let (known, count) = (recurrence.initial_terms.len(), format!("n{:+}", -before));
    let next = |sum: &str, factor: &str| match (system, recurrence.modulus) {
        (System::Mathematica, Some(prime)) => {
            format!("Mod[-{sum} PowerMod[{factor}, -1, {prime}], {prime}]")
        }
        (System::Sage | System::SymPy, Some(prime)) => {
            format!("-{sum} * pow(int({factor}), -1, int({prime})) % {prime}")
        }
        (System::Sage, None) => format!("-QQ({sum}) / {factor}"),
        (System::SymPy, None) => format!("-Rational({sum}) / {factor}"),
        (_, modulus) => system.reduced(&format!("-{sum} / {factor}"), modulus),
    };
    let code = match system {
        System::Pari => format!(
            "recF(i, n) = sum(d = 1, {width}, recR[{width} * i + d] * n^(d - 1));
{{a(n) = my(t = vector({count}));
  for(k = 1, #t, t[k] = if(k <= {known}, recI[k], {}));
  t[#t];}}",
            next(&format!("sum(i = 1, {order}, recF(i, k{before:+}) * t[k - i])"), &format!("recF(0, k{before:+})"))
        ),
        System::Mathematica => format!(
            "recF[i_, n_] := Fold[#1 n + #2 &, 0, Reverse[Take[recR, {width} i + {{1, {width}}}]]];
a[n_Integer] := Module[{{t = ConstantArray[0, {count}]}},
  Do[t[[k]] = If[k <= {known}, recI[[k]], {}], {{k, Length[t]}}];
  Last[t]];",
            next(&format!("Sum[recF[i, k{before:+}] t[[k - i]], {{i, {order}}}]"), &format!("recF[0, k{before:+}]"))
        ),
        System::Maple => format!(
            "recF := proc(i, n) local d; recR[{width}*i + 1] + add(recR[{width}*i + d]*n^(d - 1), d = 2 .. {width}) end proc:
a := proc(n::integer) local t, k, i;
  for k to {count} do
    if k <= {known} then t[k] := recI[k] else t[k] := {} end if
  end do;
  t[{count}]
end proc:",
            next(&format!("add(recF(i, k{before:+})*t[k - i], i = 1 .. {order})"), &format!("recF(0, k{before:+})"))
        ),
        System::Sage | System::SymPy => format!(
            "recA = recI[:{known}]

def recF(i, n):
    return sum(recR[{width} * i + d] * n**d for d in range({width}))

def a(n):
    if {count} < 1:
        raise IndexError('the sequence starts later')
    for k in range(len(recA) + 1, {count} + 1):
        recA.append({})
    return recA[{count} - 1]
",
            next(&format!("sum(recF(i, k{before:+}) * recA[-i] for i in range(1, {order} + 1))"), &format!("recF(0, k{before:+})"))
        ),
    };
    writeln!(out, "{code}")
}
