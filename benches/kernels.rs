//! Each kernel's basic operations, and each crossover between two algorithms.
//! Every benchmark checks its result once before it is timed.

use criterion::{BenchmarkId, Criterion, Throughput};
use linrec_context::Context;
use linrec_evaluate::{Algorithm, Definition, Request, STEPPING_CROSSOVER, terms};
use linrec_integer::Number;
use linrec_massey::{CROSSOVER, Massey, reference};
use linrec_modular::{Convolver, Filter, Kernel, LANES, Limbs, Moduli, Prime, Reducer, primes};
use num_bigint::BigUint;

fn prime() -> Prime {
    primes().next().expect("there are primes")
}

fn random(count: usize, bound: u64) -> Vec<u64> {
    let mut rng = fastrand::Rng::with_seed(count as u64);
    (0..count).map(|_| rng.u64(..bound)).collect()
}

fn evaluate(polynomial: &[u64], point: u64) -> u64 {
    let prime = prime();
    polynomial
        .iter()
        .rfold(0, |value, &coefficient| prime.add(prime.mul(value, point), coefficient))
}

fn reduction(criterion: &mut Criterion) {
    const RADIX: u64 = 10u64.pow(15);
    let mut group = criterion.benchmark_group("reduce 8 numbers of 500 limbs modulo 8 primes");
    let limbs = random(500, RADIX);
    group.throughput(Throughput::Elements((limbs.len() * LANES * LANES) as u64));
    for kernel in Kernel::available() {
        let reducer = Reducer::new(
            Moduli::of_primes(kernel, &primes().take(LANES).collect::<Vec<_>>()),
            RADIX,
        );
        let reduce = || {
            let mut rows = [[0; LANES]; LANES];
            reducer.reduce(
                &[Limbs { magnitude: &limbs, negative: false }; LANES],
                rows.each_mut().map(|row| &mut row[..]),
            );
            rows
        };
        assert_eq!(reduce()[0][0], evaluate(&limbs, RADIX));
        group.bench_function(kernel.to_string(), |bencher| bencher.iter(reduce));
    }
}

fn multiplication(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("multiply by NTT");
    for kernel in Kernel::available() {
        for size in [64, 1024, 65_536] {
            let convolver = Convolver::for_prime(kernel, prime(), size);
            let half = random(size / 2, prime().get());
            assert_eq!(
                evaluate(&convolver.multiply(&half, &half), 3),
                prime().pow(evaluate(&half, 3), 2)
            );
            group.bench_function(BenchmarkId::new(kernel.to_string(), size), |bencher| {
                bencher.iter(|| convolver.multiply(&half, &half))
            });
        }
    }
}

fn middle_product(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("middle product of order 2086");
    let polynomial = random(2087, prime().get());
    let sequence = random(4192, prime().get());
    for kernel in Kernel::available() {
        let filter = Filter::new(kernel, prime(), &polynomial);
        let product = Convolver::for_prime(kernel, prime(), 8192).multiply(&polynomial, &sequence);
        assert_eq!(filter.apply(&sequence), product[2086..4192]);
        group
            .bench_function(kernel.to_string(), |bencher| bencher.iter(|| filter.apply(&sequence)));
    }
}

/// The last crossover leaves the quadratic algorithm to do all but the residuals. On a Xeon with
/// IFMA, both vector kernels are fastest at [`CROSSOVER`], and about ten times slower at the last.
fn massey_crossover(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("Berlekamp-Massey crossover on 4192 terms");
    let terms = random(4192, prime().get());
    let expected = reference::shortest_recurrence(prime(), &terms);
    for kernel in Kernel::available() {
        for crossover in
            [CROSSOVER / 4, CROSSOVER / 2, CROSSOVER, 2 * CROSSOVER, 4 * CROSSOVER, terms.len()]
        {
            let solve = || {
                let mut massey = Massey::new(kernel, prime()).with_crossover(crossover);
                massey.advance(&terms);
                massey.coefficients()
            };
            assert_eq!(solve(), expected);
            group.bench_function(BenchmarkId::new(kernel.to_string(), crossover), |bencher| {
                bencher.iter(solve)
            });
        }
    }
}

fn stepping_crossover(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("stepping crossover at order 16");
    let numbers: Vec<Number> = random(16, 100).into_iter().map(Number::from).collect();
    let definition =
        Definition { coefficients: &numbers, start: &numbers, is_numerator: false, summed: false };
    let context = Context::new(Kernel::available()[0], Some(1)).expect("a thread starts");
    let positions = [
        STEPPING_CROSSOVER / 2,
        STEPPING_CROSSOVER,
        4 * STEPPING_CROSSOVER,
        16 * STEPPING_CROSSOVER,
    ];
    for position in positions.map(BigUint::from) {
        let term = |algorithm| {
            let request = Request { position: &position, count: Some(1), modulus: None, algorithm };
            terms(definition, request, &context).ok()?.next()?.ok()
        };
        assert!(
            term(Algorithm::Stepping)
                .is_some_and(|value| Some(value) == term(Algorithm::Polynomial))
        );
        for algorithm in [Algorithm::Stepping, Algorithm::Polynomial] {
            group
                .bench_function(BenchmarkId::new(format!("{algorithm:?}"), &position), |bencher| {
                    bencher.iter(|| term(algorithm))
                });
        }
    }
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    for benchmark in
        [reduction, multiplication, middle_product, massey_crossover, stepping_crossover]
    {
        benchmark(&mut criterion);
    }
    criterion.final_summary();
}
