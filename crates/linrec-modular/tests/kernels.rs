//! Every operation on every kernel of this CPU, against plain arithmetic.

use fastrand::Rng;
use linrec_modular::*;
use num_bigint::BigUint;

const PRIMES: [u64; 9] =
    [2, 3, 257, 65_537, 998_244_353, 1_000_000_007, (1 << 50) - 27, (1 << 61) - 1, u64::MAX - 58];

fn test_primes() -> impl Iterator<Item = Prime> {
    PRIMES.into_iter().map(|value| Prime::new(value).unwrap()).chain(primes().take(1))
}

fn test_moduli() -> impl Iterator<Item = Modulus> {
    test_primes().map(Prime::modulus).chain([1, 1 << 32, 999_999_999, u64::MAX].map(Modulus::new))
}

/// Random residues, or all the largest, or a mixture of extremes.
fn residues(rng: &mut Rng, modulus: Modulus, count: usize) -> Vec<u64> {
    let style = rng.u8(..4);
    let top = modulus.get() - 1;
    let residue = |_| match style {
        0 => top,
        1 => [0, top, top / 2, top - top / 2][rng.usize(..4)],
        _ => rng.u64(..=top),
    };
    (0..count).map(residue).collect()
}

fn dot(modulus: Modulus, pairs: impl Iterator<Item = (u64, u64)>) -> u64 {
    let modulus = u128::from(modulus.get());
    pairs.fold(0, |sum, (a, b)| (sum + u128::from(a) * u128::from(b) % modulus) % modulus) as u64
}

fn plain_product(modulus: Modulus, a: &[u64], b: &[u64]) -> Vec<u64> {
    let pairs = |k: usize| {
        (k.saturating_sub(b.len() - 1)..a.len().min(k + 1)).map(move |i| (a[i], b[k - i]))
    };
    (0..a.len() + b.len() - 1).map(|k| dot(modulus, pairs(k))).collect()
}

#[test]
fn a_row_filter_is_the_plain_convolution() {
    let mut rng = Rng::with_seed(9);
    let prime = deep_primes().next().unwrap();
    for (degree, taps, width) in [(0, 1, 64), (3, 63, 64), (40, 5, 128), (170, 2, 64), (700, 1, 64)]
    {
        let shape = Shape { degree, taps, width };
        let count = degree + rng.usize(1..70);
        let live = rng.usize(..=count / 2)..rng.usize(count / 2..=count);
        let polynomial: Vec<_> = (0..=degree).map(|_| residues(&mut rng, *prime, taps)).collect();
        let sequence: Vec<_> = (0..count).map(|_| residues(&mut rng, *prime, width)).collect();
        let plain = |k: usize, place: usize| {
            let rows = (0..=degree).filter(|j| live.contains(&(k - j)));
            let cells = rows.flat_map(|j| (0..taps).map(move |i| (j, i)));
            dot(*prime, cells.map(|(j, i)| (polynomial[j][i], sequence[k - j][place - i])))
        };
        let sum = |k: usize| (taps - 1..width).map(|place| plain(k, place)).collect::<Vec<_>>();
        let expected: Vec<_> = (degree..count).map(sum).collect();
        for kernel in Kernel::available() {
            let mut sheet = shape.sheet(count);
            let fill = |j: usize, row: &mut [u64]| row.copy_from_slice(&polynomial[j]);
            let filter = RowFilter::new(kernel, prime, shape, fill, &mut sheet);
            let fill = |k: usize, row: &mut [u64]| row.copy_from_slice(&sequence[k]);
            let take = |state: &mut Vec<u64>, sum: &[u64]| *state = sum.to_vec();
            let mut found = vec![Vec::new(); count - degree];
            let sums = Sums { first: degree, states: &mut found, take };
            filter.apply(&Rows { live: live.clone(), fill }, sums, &mut sheet);
            assert!(found == expected, "{kernel}, {shape:?}");
        }
    }
}

#[test]
fn scalar_arithmetic_matches_wide_integers() {
    let mut rng = Rng::with_seed(1);
    for modulus in test_moduli() {
        let wide = u128::from(modulus.get());
        for _ in 0..2000 {
            let [a, b] = residues(&mut rng, modulus, 2)[..] else { unreachable!() };
            let dividend = u128::from(a) << 64 | u128::from(rng.u64(..));
            assert_eq!(
                modulus.divide(dividend),
                ((dividend / wide) as u64, (dividend % wide) as u64)
            );
            assert_eq!(u128::from(modulus.add(a, b)), (u128::from(a) + u128::from(b)) % wide);
            assert_eq!(modulus.add(modulus.sub(a, b), b), a);
            let invertible = BigUint::from(a).modinv(&modulus.get().into());
            assert_eq!(modulus.inverse(a).map(BigUint::from), invertible, "{a} modulo {wide}");
        }
    }
}

#[test]
fn primality_is_exact() {
    let by_division =
        |n: u64| n > 1 && (2..n).take_while(|d| d * d <= n).all(|d| !n.is_multiple_of(d));
    assert!((0..3000).all(|n| Prime::new(n).is_some() == by_division(n)));
    for strong_pseudoprime in [3_215_031_751, 341_550_071_728_321, 3_825_123_056_546_413_051] {
        assert_eq!(Prime::new(strong_pseudoprime), None);
    }
    assert!(primes().take(100).all(|p| p.get() >> PRIME_BITS == 1 && p.get() % (1 << 24) == 1));
}

#[test]
fn products_match_the_schoolbook() {
    let mut rng = Rng::with_seed(2);
    for kernel in Kernel::available() {
        let of_primes = test_primes().map(|prime| Convolver::for_prime(kernel, prime, 4096));
        for convolver in of_primes
            .chain(test_moduli().map(|modulus| Convolver::for_modulus(kernel, modulus, 4096)))
        {
            let modulus = convolver.modulus();
            for length in [1usize, 2, 9, 63, 64, 65, 200, 512, 1000, 2048, 3000] {
                let short = rng.usize(1..=length.min(150));
                let a = residues(&mut rng, modulus, short);
                let b = residues(&mut rng, modulus, length + 1 - short);
                let context = format!("{kernel}, modulo {}, {length} coefficients", modulus.get());
                assert!(convolver.multiply(&a, &b) == plain_product(modulus, &a, &b), "{context}");
            }
        }
    }
}

#[test]
fn the_fullest_sum_of_products_fits_the_borrowed_primes() {
    for kernel in Kernel::available() {
        for modulus in test_moduli() {
            let convolver = Convolver::for_modulus(kernel, modulus, 1 << 14);
            let top = convolver.transform(&vec![modulus.get() - 1; 1 << 14], 1 << 14);
            let mut output = [0; 11];
            convolver.products(&[[&top, &top]; Convolver::MAX_PAIRS], (1 << 14) - 11, &mut output);
            assert_eq!(
                output,
                [((Convolver::MAX_PAIRS as u64) << 14) % modulus.get(); 11],
                "{kernel}"
            );
        }
    }
}

/// Constant spectra put every value of a transform at the edge of its range at once.
#[test]
fn sums_of_products_match_the_schoolbook_at_the_extremes() {
    let mut rng = Rng::with_seed(7);
    let prime = primes().next().unwrap();
    let edges = [prime.get() - 1, prime.get() / 2, prime.get() / 2 + 1];
    for kernel in Kernel::available() {
        for (count, log_size) in (1..=Convolver::MAX_PAIRS).zip((6..15).cycle()) {
            let size = 1 << log_size;
            let convolver = Convolver::for_prime(kernel, prime, size);
            for edge in edges {
                let long = if rng.bool() { vec![edge] } else { residues(&mut rng, *prime, size) };
                let [a, b] = [&[edge][..], &long].map(|factor| convolver.transform(factor, size));
                let mut sums = vec![0; long.len()];
                convolver.products(&vec![[&a, &b]; count], 0, &mut sums);
                let expected = plain_product(*prime, &[prime.mul(edge, count as u64)], &long);
                assert!(sums == expected, "{kernel}, {count} pairs of size {size}");
            }
        }
    }
}

#[test]
fn a_filter_gives_the_middle_product() {
    let mut rng = Rng::with_seed(3);
    for kernel in Kernel::available() {
        for prime in test_primes() {
            for length in [1, 2, 32, 33, 192, 193, 500] {
                let polynomial = residues(&mut rng, *prime, length);
                let count = rng.usize(1..1200);
                let mut sequence = residues(&mut rng, *prime, count);
                sequence[..rng.usize(..count)].fill(0);
                let product = plain_product(*prime, &polynomial, &sequence);
                let expected = product.get(length - 1..count).unwrap_or_default();
                let sums = Filter::new(kernel, prime, &polynomial).apply(&sequence);
                assert!(
                    sums == expected,
                    "{kernel}, modulo {}, lengths {length} and {count}",
                    prime.get()
                );
            }
        }
    }
}

#[test]
fn limbs_reduce_like_big_integers() {
    let mut rng = Rng::with_seed(4);
    let groups: [Vec<Modulus>; 3] = [
        primes().take(LANES).map(Prime::modulus).collect(),
        test_moduli().take(LANES).collect(),
        [65_537, 998_244_353, 999_999_999, (1 << 50) - 1].map(Modulus::new).into(),
    ];
    for kernel in Kernel::available() {
        for (moduli, radix) in
            groups.iter().flat_map(|group| [(group, 10u64.pow(15)), (group, 1 << 50)])
        {
            let moduli = Moduli::new(kernel, moduli);
            let reducer = Reducer::new(moduli.clone(), radix);
            for length in [0, 1, 2, 3, 8, 13, 255, 256, 257, 1000] {
                let limbs = residues(&mut rng, Modulus::new(radix), length);
                let negative = rng.bool();
                let value = limbs.iter().rfold(BigUint::ZERO, |value, &limb| value * radix + limb);
                let mut rows = [[0; 11]; LANES];
                reducer.reduce(
                    &[Limbs { magnitude: &limbs, negative }; 11],
                    rows.each_mut().map(|row| &mut row[..]),
                );
                let expected = moduli.words(|modulus| {
                    let size = u64::try_from(&value % modulus.get()).unwrap();
                    if negative { modulus.neg(size) } else { size }
                });
                assert_eq!(rows, expected.map(|residue| [residue; 11]), "{kernel}, {length} limbs");
            }
        }
    }
}

#[test]
fn linear_combinations_match_dot_products() {
    let mut rng = Rng::with_seed(5);
    for kernel in Kernel::available() {
        for modulus in test_moduli() {
            for (count, width) in
                [(0, 3), (1, 16), (2, 99), (5, 41), (SUM_CAPACITY, 17), (2 * SUM_CAPACITY + 1, 8)]
            {
                let row = residues(&mut rng, Modulus::new(1 << 50), width);
                let weights = residues(&mut rng, modulus, count);
                let moduli = Moduli::new(kernel, &[modulus]);
                let rows = vec![&row[..]; count];
                let [mut direct, mut packed] = [vec![1; width], vec![1; width]];
                linear_combination(&moduli, &rows, &weights, &mut direct);
                PackedRows::new(&moduli, &rows, 0..width).combine(&moduli, &weights, &mut packed);
                let entry =
                    |&entry: &u64| dot(modulus, weights.iter().map(|&weight| (weight, entry)));
                let expected: Vec<u64> = row.iter().map(entry).collect();
                assert_eq!([&direct, &packed], [&expected; 2], "{kernel}, {count} rows");

                let factor = modulus.neg(modulus.reduce(5));
                let added = residues(&mut rng, modulus, width);
                multiply_add(&moduli, &mut direct, factor, &added);
                let sum = |(&old, &added)| modulus.add(modulus.mul(old, factor), added);
                assert_eq!(direct, expected.iter().zip(&added).map(sum).collect::<Vec<_>>());
            }
        }
    }
}

#[test]
fn elimination_matches_one_row_at_a_time() {
    let mut rng = Rng::with_seed(6);
    for (prime, (height, width)) in
        test_primes().zip([(1, 1), (5, 9), (130, 60), (100, 140)].into_iter().cycle())
    {
        let mut matrix: Vec<Vec<u64>> =
            (0..height).map(|_| residues(&mut rng, *prime, width)).collect();
        matrix.iter_mut().for_each(|row| row[..rng.usize(..width)].fill(0));
        let mut expected = matrix.clone();
        let mut pivots = Vec::new();
        for index in 0..height {
            pivots.push(expected[index].iter().position(|&entry| entry != 0));
            let Some(column) = pivots[index] else { continue };
            let inverse = prime.inverse(expected[index][column]).unwrap();
            let unit: Vec<u64> =
                expected[index].iter().map(|&entry| prime.mul(entry, inverse)).collect();
            for row in &mut expected {
                *row = row
                    .iter()
                    .zip(&unit)
                    .map(|(&entry, &other)| prime.sub(entry, prime.mul(row[column], other)))
                    .collect();
            }
            expected[index] = unit;
        }
        for kernel in Kernel::available() {
            let mut rows = matrix.clone();
            assert_eq!(
                Elimination::Echelon.run(kernel, prime, &mut matrix.clone(), |_| Ok::<_, ()>(())),
                Ok(pivots.clone())
            );
            assert_eq!(
                Elimination::Reduced.run(kernel, prime, &mut rows, |_| Ok::<_, ()>(())),
                Ok(pivots.clone())
            );
            assert!(rows == expected, "{kernel}, modulo {}", prime.get());
        }
    }
}

#[test]
fn symmetric_elimination_matches_the_general_one() {
    let mut rng = Rng::with_seed(7);
    // The size, and rows that are zero before a column, which moves their pivots or removes them.
    let cases: [(usize, &[(usize, usize)]); 6] = [
        (1, &[]),
        (200, &[]),
        (150, &[(0, 1), (70, 75)]),
        (210, &[(127, 128)]),
        (170, &[(3, 100)]),
        (200, &[(100, 200), (199, 200)]),
    ];
    for (prime, (size, zeros)) in test_primes().flat_map(|prime| cases.map(|case| (prime, case))) {
        let mut upper: Vec<Vec<u64>> =
            (0..size).map(|_| residues(&mut rng, *prime, size)).collect();
        for &(row, bound) in zeros {
            (0..bound).for_each(|column| upper[row.min(column)][row.max(column)] = 0);
        }
        let matrix: Vec<Vec<u64>> = (0..size)
            .map(|row| (0..size).map(|column| upper[row.min(column)][row.max(column)]).collect())
            .collect();
        for kernel in Kernel::available() {
            let [general, symmetric] = [Elimination::Echelon, Elimination::Symmetric].map(|way| {
                let mut rows = matrix.clone();
                (way.run(kernel, prime, &mut rows, |_| Ok::<_, ()>(())), rows)
            });
            assert!(general == symmetric, "{kernel}, size {size}, modulo {}", prime.get());
        }
    }
}
