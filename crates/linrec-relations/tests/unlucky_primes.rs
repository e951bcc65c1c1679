//! A small table's answer is the same when many of the first primes are the worst possible.

use linrec_context::Context;
use linrec_integer::Number;
use linrec_modular::{Kernel, deep_primes};
use linrec_relations::{Finding, Method, Search};
use linrec_verify::relations::{Grid, MonomialOrder};
use num_bigint::BigInt;
use num_rational::BigRational;

#[test]
fn primes_that_divide_a_relations_denominator_cannot_vote_it_down() {
    let context = Context::new(Kernel::PORTABLE, None).unwrap();
    let grid = Grid::new(&[3, 3], MonomialOrder::Grevlex).unwrap();
    for count in [1, 2, 3, 20] {
        let d: BigInt = deep_primes().take(count).map(|prime| prime.get()).product();
        // Modulo those primes, only the last row is not zero.
        let values: Vec<Number> = (0..9).map(|cell| d.pow(2 - cell / 3).into()).collect();
        for method in [Method::Bms, Method::Fglm] {
            let search = Search { grid: &grid, values: &values, method };
            let Finding::Found(found) = search.exactly(deep_primes(), &context).unwrap() else {
                panic!("{count} primes voted it down")
            };
            // y − 1 and x − 1/d.
            let expected =
                [1.into(), d.clone()].map(|bottom| BigRational::new((-1).into(), bottom));
            assert_eq!(found.basis.coefficients, expected, "{count} primes");
        }
    }
}
