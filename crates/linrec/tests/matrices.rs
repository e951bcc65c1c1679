//! `prove` against exact stepping, and the families against brute force.

use fastrand::Rng;
use linrec::*;
use linrec_modular::primes;

/// A matrix of the kind that the seed names, as its rows.
fn matrix(rng: &mut Rng, kind: u64, size: usize) -> Vec<Vec<BigInt>> {
    let own: BigInt =
        primes().take([1, 8, 17][rng.usize(..3)]).map(|prime| BigInt::from(prime.get())).product();
    let mut entry = |row: usize, column: usize| {
        let small = BigInt::from(rng.i8(-3..4));
        match kind {
            0 => small * u8::from(row < column),
            1 => small * u8::from(!column.is_multiple_of(3)),
            2 if row == column => BigInt::from(2 - row as i8 % 2 * 4),
            2 => small * u8::from(row < column),
            3 => small * u8::from((2 * row < size) == (2 * column < size)),
            4 => small * &own + rng.u8(..2),
            5 => small * &own,
            _ => small * rng.i32(..) * u8::from(rng.bool()),
        }
    };
    (0..size).map(|row| (0..size).map(|column| entry(row, column)).collect()).collect()
}

#[test]
fn random_matrices_against_exact_stepping() {
    for seed in 0..210 {
        let mut rng = Rng::with_seed(seed);
        let size = rng.usize(..9);
        let rows = matrix(&mut rng, seed % 7, size);
        let mut vector =
            || (0..size).map(|_| BigInt::from(rng.i8(-2..3) * rng.i8(0..2))).collect::<Vec<_>>();
        let start = vector();
        let accept = vector();
        let dot = |a: &[BigInt], b: &[BigInt]| a.iter().zip(b).map(|(a, b)| a * b).sum::<BigInt>();
        let orbit = std::iter::successors(Some(accept.clone()), |vector| {
            Some(rows.iter().map(|row| dot(row, vector)).collect())
        });
        let terms = Sequence::new(orbit.take(2 * size + 1).map(|vector| dot(&start, &vector)));
        let entries =
            (0..size * size).map(|at| (at / size, at % size, rows[at / size][at % size].clone()));
        let matrix = TransferMatrix::new(entries, start, accept).unwrap();

        for (kernel, threads) in Kernel::available().into_iter().zip([7, 1, 2]) {
            let exact = Solver::new().kernel(kernel).threads(threads);
            let modular = exact.clone().modulus([2, 3, 998_244_353, u64::MAX - 58][rng.usize(..4)]);
            let generated: Result<Vec<Number>, Error> =
                exact.terms(&matrix).unwrap().take(2 * size + 1).collect();
            assert!(generated.unwrap() == terms.terms(), "seed {seed}");
            for solver in [exact, modular] {
                let proved = solver.prove(&matrix).unwrap();
                let fitted = solver.find(&terms).unwrap().into_recurrence();
                assert_eq!(proved.status(), Status::Proved);
                assert!(proved.recurrence().coefficients() == fitted.coefficients(), "seed {seed}");
                assert_eq!(proved.recurrence().valid_from(), fitted.valid_from(), "seed {seed}");
                assert_eq!(
                    solver.verify(proved.recurrence(), &terms).unwrap(),
                    Verdict::Holds,
                    "seed {seed}"
                );
            }
        }
    }
}

#[test]
fn misfits_are_refused() {
    let error = |entry, accept: &[i32]| {
        TransferMatrix::new([entry], [1, 0], accept.to_vec()).unwrap_err().to_string()
    };
    assert!(error((0, 2, 1), &[1, 1]).contains("(0, 2)"));
    assert!(error((0, 1, 1), &[1]).contains("accept vector has 1"));
}

/// Undirected Hamiltonian cycles of a multigraph with at least three vertices.
fn cycles(vertices: usize, edges: &[(usize, usize)]) -> u64 {
    let mut paths = vec![vec![0u64; vertices]; 1 << vertices];
    paths[1][0] = 1;
    let arcs: Vec<(usize, usize)> = edges.iter().flat_map(|&(a, b)| [(a, b), (b, a)]).collect();
    for seen in (1..1 << vertices).step_by(2) {
        for &(from, to) in arcs.iter().filter(|&&(_, to)| seen >> to & 1 == 0) {
            paths[seen | 1 << to][to] += paths[seen][from];
        }
    }
    arcs.iter()
        .filter(|&&(_, to)| to == 0)
        .map(|&(from, _)| paths[(1 << vertices) - 1][from])
        .sum::<u64>()
        / 2
}

/// Ways to put `left` more kings on the squares from `square` on.
fn kings(rows: usize, squares: usize, square: usize, placed: &mut Vec<usize>, left: usize) -> u64 {
    if left == 0 {
        return 1;
    }
    let apart =
        |a: usize, b: usize| (a % rows).abs_diff(b % rows) > 1 || (a / rows).abs_diff(b / rows) > 1;
    let mut ways = 0;
    for next in square..squares {
        if placed.iter().all(|&king| apart(king, next)) {
            placed.push(next);
            ways += kings(rows, squares, next + 1, placed, left - 1);
            placed.pop();
        }
    }
    ways
}

fn brute_force(name: &str, m: usize, n: usize) -> Option<u64> {
    if name == "kings" {
        return (m * n <= 9).then(|| kings(2 * m, 4 * m * n, 0, &mut Vec::new(), m * n));
    }
    let n = if name == "grid" && m % 2 == 1 { 2 * n } else { n };
    let down = (0..m * n)
        .filter(|v| name != "grid" || v % m + 1 < m)
        .map(|v| (v, v - v % m + (v + 1) % m));
    let across =
        (0..m * n).filter(|v| name == "torus" || v + m < m * n).map(|v| (v, (v + m) % (m * n)));
    let edges: Vec<_> = down.chain(across).filter(|(a, b)| a != b).collect();
    (m * n <= 18).then(|| if m * n < 3 { 0 } else { cycles(m * n, &edges) })
}

#[test]
fn families_count_what_brute_force_counts() {
    for (name, widths) in [("grid", 2..=9), ("cylinder", 3..=9), ("torus", 3..=6), ("kings", 1..=6)]
    {
        for width in widths {
            let matrix = Solver::new().build(Family::new(name, width).unwrap()).unwrap();
            let expected: Vec<Number> = (1..)
                .map_while(|n| brute_force(name, width as usize, n))
                .map(Number::from)
                .collect();
            let terms: Result<Vec<Number>, Error> =
                Solver::new().terms(&matrix).unwrap().take(expected.len()).collect();
            assert!(!expected.is_empty());
            assert_eq!(terms.unwrap(), expected, "{name}:{width}");
        }
    }
}

#[test]
fn fractions_give_the_terms_of_plain_products() {
    use linrec::{BigRational, Error, Number};

    let mut rng = fastrand::Rng::with_seed(7);
    for _ in 0..30 {
        let size = rng.usize(1..6);
        let mut vector = || -> Vec<BigRational> {
            let entry = |_| BigRational::new(rng.i32(-3..4).into(), rng.i32(1..7).into());
            (0..size).map(entry).collect()
        };
        let rows: Vec<_> = (0..size).map(|_| vector()).collect();
        let start = vector();
        let mut state = vector();
        let entries =
            (0..size * size).map(|at| (at / size, at % size, &rows[at / size][at % size]));
        let matrix = TransferMatrix::with_fractions(entries, &start, &state).unwrap();
        let dot = |a: &[BigRational], b: &[BigRational]| -> BigRational {
            a.iter().zip(b).map(|(a, b)| a * b).sum()
        };
        let mut terms = Vec::new();
        for _ in 0..2 * size + 2 {
            terms.push(Number::from(dot(&start, &state)));
            state = rows.iter().map(|row| dot(row, &state)).collect();
        }
        for solver in [Solver::new(), Solver::new().modulus(11)] {
            let fitted = solver.find(&Sequence::new(&terms)).unwrap().into_recurrence();
            let proved = solver.prove(&matrix).unwrap().into_recurrence();
            assert_eq!(proved.coefficients(), fitted.coefficients());
            for (index, term) in solver.terms(&matrix).unwrap().take(terms.len()).enumerate() {
                let expected = fitted.term(index).unwrap();
                assert_eq!(
                    [term.unwrap(), proved.term(index).unwrap()],
                    [expected.clone(), expected]
                );
            }
        }
    }
    let third = BigRational::new(1.into(), 3.into());
    let matrix = TransferMatrix::with_fractions([(0, 0, third)], [1], [1]).unwrap();
    assert!(matches!(Solver::new().modulus(3).prove(&matrix), Err(Error::NotInvertible { .. })));
    let whole = TransferMatrix::new([(0, 0, 1)], [1], [1]).unwrap();
    assert_ne!(Solver::new().fingerprint(&matrix), Solver::new().fingerprint(&whole));
}
