//! Sums of exponentials, whose relations are the polynomials that vanish at their points.

use std::collections::BTreeSet;

use fastrand::Rng;
use linrec_context::Context;
use linrec_integer::{Number, big, residues_modulo};
use linrec_modular::{Elimination, Kernel, Prime, deep_primes, drawn_primes};
use linrec_relations::{Confirmed, Finding, Method, Search, Shortfall};
use linrec_verify::relations::{Basis, Grid, Monomial, MonomialOrder};
use num_bigint::BigInt;
use num_rational::BigRational;

type Point = Vec<i32>;

/// A monomial's value at a point.
fn power(grid: &Grid, monomial: Monomial, point: &Point) -> BigInt {
    let factors = point.iter().zip(grid.exponents(monomial));
    factors.map(|(&x, exponent)| BigInt::from(x).pow(exponent as u32)).product()
}

/// The monomials whose values at the points are independent of those of all smaller ones.
fn plain_staircase(grid: &Grid, points: &[Point], prime: Prime) -> Vec<Monomial> {
    let mut rows = Vec::new();
    for &monomial in &grid.ascending {
        let values = points.iter().map(|point| power(grid, monomial, point));
        rows.push(values.map(|value| big::residue(&value, *prime)).collect());
    }
    let pivots = Elimination::Echelon.run(Kernel::PORTABLE, prime, &mut rows, |_| Ok::<_, ()>(()));
    grid.ascending
        .iter()
        .zip(pivots.unwrap())
        .filter_map(|(&cell, pivot)| pivot.and(Some(cell)))
        .collect()
}

/// With the staircase, this determines every coefficient.
fn vanishes_at(basis: &Basis<BigRational>, grid: &Grid, point: &Point) -> bool {
    let leads = grid.leads(&basis.staircase).unwrap();
    leads.into_iter().enumerate().all(|(relation, lead)| {
        let tail = basis.tail(relation).map(|(term, factor)| factor * power(grid, term, point));
        tail.sum::<BigRational>() == BigRational::from(-power(grid, lead, point))
    })
}

/// Distinct, from a range so small that many share a coordinate.
fn points(rng: &mut Rng, dimension: usize) -> Vec<Point> {
    let mut points = BTreeSet::new();
    for _ in 0..rng.usize(1..12 / dimension + 2) {
        points.insert((0..dimension).map(|_| rng.i32(-2..=2)).collect());
    }
    points.into_iter().collect()
}

fn table(rng: &mut Rng, grid: &Grid, points: &[Point]) -> Vec<Number> {
    let mut values = vec![BigRational::default(); grid.cells.len()];
    for point in points {
        let weight = BigRational::new(rng.i32(1..99).into(), rng.i32(1..9).into());
        for (value, &cell) in values.iter_mut().zip(&grid.cells) {
            *value += &weight * power(grid, cell, point);
        }
    }
    values.iter().map(Number::from).collect()
}

fn basis<T>(finding: Finding<T>, case: &str) -> Basis<T> {
    match finding {
        Finding::Found(Confirmed { basis, .. }) => basis,
        Finding::None(shortfall) => panic!("{case}: {shortfall:?}"),
    }
}

#[test]
fn both_methods_give_the_ideal_of_the_points() {
    let prime = deep_primes().next().unwrap();
    let orders = [MonomialOrder::Grevlex, MonomialOrder::Grlex, MonomialOrder::Lex];
    for (seed, kernel) in (0..60).zip(Kernel::available().into_iter().cycle()) {
        let mut rng = Rng::with_seed(seed);
        let dimension = rng.usize(1..4);
        let points = points(&mut rng, dimension);
        let shape: Vec<usize> =
            (0..dimension).map(|_| 2 * points.len() + rng.usize(1..3)).collect();
        let grid = Grid::new(&shape, orders[rng.usize(..3)]).unwrap();
        let values = table(&mut rng, &grid, &points);
        let residues = residues_modulo(kernel, *prime, &values).unwrap();
        let context = Context::new(kernel, None).unwrap();
        for method in [Method::Bms, Method::Fglm] {
            let case = format!("seed {seed}, {method:?}");
            let search = Search { grid: &grid, values: &values, method };
            let exact = basis(search.exactly(drawn_primes(case.clone()), &context).unwrap(), &case);
            assert_eq!(exact.staircase, plain_staircase(&grid, &points, prime), "{case}");
            assert!(points.iter().all(|point| vanishes_at(&exact, &grid, point)), "{case}");

            let modular = basis(search.modulo(prime, &residues, &context).unwrap(), &case);
            let coefficients: Vec<Number> = exact.coefficients.iter().map(Number::from).collect();
            assert_eq!(modular.staircase, exact.staircase, "{case}");
            assert_eq!(
                Ok(modular.coefficients),
                residues_modulo(kernel, *prime, &coefficients),
                "{case}"
            );
        }
    }
}

#[test]
fn one_wrong_cell_gives_a_none_that_says_whether_it_is_proved() {
    let context = Context::new(Kernel::PORTABLE, None).unwrap();
    let grid = Grid::new(&[7, 6], MonomialOrder::Grevlex).unwrap();
    // A cell so large would take too many primes for a proof.
    for (last_cell, proved) in [(BigInt::from(1), true), (BigInt::from(1) << 100_000, false)] {
        let mut values = table(&mut Rng::with_seed(1), &grid, &[vec![2, 3], vec![-1, 5]]);
        *values.last_mut().unwrap() = last_cell.into();
        for method in [Method::Bms, Method::Fglm] {
            let search = Search { grid: &grid, values: &values, method };
            let Finding::None(shortfall) = search.exactly(deep_primes(), &context).unwrap() else {
                panic!("{method:?} missed the wrong cell")
            };
            assert_eq!(
                shortfall,
                Shortfall { shape: vec![7, 6], largest_staircase: vec![3, 3], proved }
            );
        }
    }
}
