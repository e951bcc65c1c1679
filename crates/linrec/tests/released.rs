//! Every public item of the crate, used as a released program may use it.
//!
//! Add to this file with each release. Never change what is here: if it stops compiling or passing,
//! somebody's program has stopped too.

#![allow(deprecated)]

use std::fmt::{Debug, Display};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use linrec::{
    BigInt, BigRational, Break, Canceller, Caution, CheckpointError, Error, Evaluator, Family,
    Growth, Holonomic, Identify, Kernel, KernelError, MatrixTerms, Method, MonomialOrder,
    NoRecurrence, Number, ParseNumberError, Progress, Recurrence, Relations, RelationsMethod,
    RingRecurrence, Sequence, Shard, Solution, Solver, Stage, Status, Table, TransferMatrix, Trial,
    Verdict,
};

const PAPER: [u64; 10] =
    [1, 14, 154, 1696, 18684, 205832, 2267544, 24980352, 275195536, 3031685984];
const CATALAN: [u32; 10] = [1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862];

fn numbers(values: &[i64]) -> Vec<Number> {
    values.iter().map(|&value| value.into()).collect()
}

fn first(count: usize, terms: impl Iterator<Item = Result<Number, Error>>) -> Vec<Number> {
    terms.take(count).map(Result::unwrap).collect()
}

/// This one is checked by the compiler.
#[expect(dead_code)]
fn types_keep_their_traits() {
    fn shared<T: Clone + Send + Sync + 'static>() {}
    fn plain<T: Clone + Debug + Send + Sync + 'static>() {}
    fn value<T: Clone + Debug + Eq + Send + Sync + 'static>() {}
    fn copied<T: Copy + Debug + Eq + Send + Sync + 'static>() {}
    fn shown<T: Display>() {}
    fn default<T: Default>() {}
    fn error<T: std::error::Error + Send + Sync + 'static>() {}
    fn input<T: Identify>() {}
    fn copy<T: Copy>() {}
    fn owned<T: Send + 'static>(_: T) {}

    let _ = [shared::<Solver>, shared::<Evaluator<'static>>, copy::<Family>];
    let _ = [plain::<Canceller>, plain::<Family>, plain::<Solution>, plain::<Table>];
    let _ = [plain::<TransferMatrix>, plain::<CheckpointError>, value::<RingRecurrence<i64>>];
    let _ = [value::<Growth>, value::<Holonomic>, value::<Method>, value::<NoRecurrence>];
    let _ = [value::<Number>, value::<Recurrence>, value::<Relations>, value::<Sequence>];
    let _ = [value::<Trial>, value::<KernelError>, value::<ParseNumberError>];
    let _ = [copied::<Break>, copied::<Caution>, copied::<Kernel>, copied::<MonomialOrder>];
    let _ = [copied::<Progress>, copied::<RelationsMethod>, copied::<Shard>, copied::<Stage>];
    let _ = [copied::<Status>, copied::<Verdict>];
    let _ = [shown::<Caution>, shown::<Family>, shown::<Kernel>, shown::<Number>];
    let _ = [shown::<Shard>, shown::<Stage>, shown::<Status>];
    let _ = [default::<Canceller>, default::<Method>, default::<MonomialOrder>];
    let _ = [default::<RelationsMethod>, default::<Sequence>, default::<Solver>];
    let _ = [error::<Error>, error::<CheckpointError>, error::<KernelError>];
    let _ = [error::<NoRecurrence>, error::<ParseNumberError>];
    let _ = [input::<Sequence>, input::<Family>, input::<TransferMatrix>];
    let _: [fn(_) -> Error; 1] = [<Error as From<NoRecurrence>>::from];
    let _: [fn(_) -> Error; 1] = [<Error as From<CheckpointError>>::from];
    let _: [fn(_) -> Error; 1] = [<Error as From<KernelError>>::from];
    let _ = |evaluator: Evaluator<'_>| owned(evaluator.terms(0));
    let _ =
        |solver: Solver, found: Holonomic| owned(solver.holonomic_terms(&found, &0.into(), None));
    // This enum is exhaustive, so it can gain no case.
    let _ = |verdict: Verdict| match verdict {
        Verdict::Holds => 0i64,
        Verdict::FailsAt(index) => index,
    };
}

#[test]
fn numbers_convert() {
    let half: Number = "2/4".parse().unwrap();
    let rational = BigRational::new(1.into(), 2.into());
    assert_eq!(half.to_rational(), rational);
    assert_eq!(
        [Number::from(&rational), Number::from(rational)],
        [half.clone(), Number::from(&half)]
    );
    assert_eq!(half.to_integer(), None);
    let big = BigInt::from(7);
    let sevens: [Number; 10] = [
        7i32.into(),
        7i64.into(),
        7i128.into(),
        7u32.into(),
        7u64.into(),
        7u128.into(),
        7usize.into(),
        (&big).into(),
        big.magnitude().clone().into(),
        big.clone().into(),
    ];
    assert!(sevens.iter().all(|seven| seven.to_integer() == Some(7.into()) && !seven.is_zero()));
    assert_eq!(format!("{} {:?}", sevens[0], sevens[0]), "7 7");
    assert!(matches!("1/0".parse::<Number>(), Err(ParseNumberError::ZeroDenominator)));
    assert!(matches!("x".parse::<Number>(), Err(ParseNumberError::Malformed)));
    assert!(linrec::is_prime(101) && !linrec::is_prime(91));
}

#[test]
fn terms_give_a_solution() {
    let sequence = Sequence::new(PAPER).with_offset(1).unwrap();
    assert_eq!(sequence.offset(), 1);
    assert_eq!(sequence.terms()[1], 14.into());
    let solution: Solution = Solver::new().find(&sequence).unwrap();
    assert_eq!(solution.status(), Status::Confirmed);
    assert_eq!(solution.terms_checked(), Some(10usize));
    assert_eq!(solution.spare_terms(), Some(4i64));
    assert_eq!(solution.caution(), None);
    assert!(solution.primes() >= 1u64);
    let recurrence: &Recurrence = solution.recurrence();
    assert_eq!(recurrence.coefficients(), numbers(&[11, 0, 2]));
    assert_eq!(recurrence.initial_terms(), Some(&numbers(&[1, 14, 154])[..]));
    assert_eq!(recurrence.numerator(), None);
    assert_eq!([recurrence.order(), recurrence.complexity()], [3usize, 3]);
    assert_eq!([recurrence.offset(), recurrence.valid_from()], [1i64, 4]);
    assert_eq!(recurrence.modulus(), None);

    let solver = Solver::new();
    assert_eq!(solver.verify(recurrence, &sequence).unwrap(), Verdict::Holds);
    let wrong = Sequence::new([1, 14, 154, 1697]).with_offset(1).unwrap();
    assert_eq!(solver.verify(recurrence, &wrong).unwrap(), Verdict::FailsAt(4));
    assert!(matches!(
        solver.verify(recurrence, &Sequence::new(PAPER)),
        Err(Error::DifferentOffsets { sequence: 0, recurrence: 1, .. })
    ));
    let modular = solver.modulus(7).find(&sequence).unwrap().into_recurrence();
    assert_eq!(modular.coefficients(), numbers(&[4, 0, 2]));
    assert_eq!(modular.modulus(), Some(7u64));
}

#[test]
fn thin_evidence_is_named() {
    assert_eq!(linrec::find([1, 2, 4]).unwrap().caution(), Some(Caution::FewSpareTerms));
    assert_eq!(linrec::find([1, 0, 0]).unwrap().caution(), Some(Caution::SpareTermsAreZero));
    let lenient = Solver::new().allow_unconfirmed(true);
    assert_eq!(lenient.find(&Sequence::new([1, 2])).unwrap().status(), Status::Unconfirmed);
    assert_eq!(lenient.find(&Sequence::new([1, 2, 5])).unwrap().status(), Status::NotUnique);
    let statuses = [Status::Proved, Status::Confirmed, Status::Unconfirmed, Status::NotUnique];
    assert_eq!(
        statuses.map(|s| s.to_string()),
        ["proved", "confirmed", "unconfirmed", "not-unique"]
    );

    let Err(Error::NoRecurrence(none)) = linrec::find([1, 2, 4, 8, 16, 33]) else { panic!() };
    assert_eq!(none.terms_needed(), 11usize);
    let NoRecurrence { terms: 6, complexity: 5, broken, .. } = none else { panic!("{none}") };
    assert!(matches!(broken, Some(Break { index: 5i64, complexity: 1usize, .. })));
}

#[test]
fn every_method_and_kernel_agrees() {
    let sequence = Sequence::new(PAPER);
    let expected = linrec::find(PAPER).unwrap().into_recurrence();
    let euclid = [Method::Euclid, Method::EuclidFrom(13.into()), Method::EuclidBits(20)];
    for method in euclid.into_iter().chain([Method::Multimodular, Method::Dixon, Method::Hankel]) {
        assert_eq!(Solver::new().method(method).find(&sequence).unwrap().recurrence(), &expected);
    }
    for kernel in
        Kernel::available().into_iter().chain([Kernel::PORTABLE, Kernel::detect().unwrap()])
    {
        assert_eq!(kernel.to_string().parse(), Ok(kernel));
        let solver = Solver::new().kernel(kernel).threads(1).max_memory(1 << 30);
        assert_eq!(solver.find(&sequence).unwrap().recurrence(), &expected);
    }
    let accepted = Arc::new(AtomicUsize::new(0));
    let noted = Arc::clone(&accepted);
    let solver =
        Solver::new().method(Method::EuclidFrom(13.into())).on_trial(move |trial: &Trial| {
            if trial.accepted && trial.image == [11, 0, 2].map(BigInt::from) {
                noted.store(usize::try_from(&trial.prime).unwrap(), Relaxed);
            }
        });
    solver.find(&sequence).unwrap();
    assert_eq!(accepted.load(Relaxed), 173);
}

#[test]
fn errors_keep_their_cases() {
    let fibonacci = Recurrence::new([1, 1], [0, 1]).unwrap();
    let paper = Sequence::new(PAPER);
    let half: Number = "1/2".parse().unwrap();
    let text = |text: &String| !text.is_empty();
    assert!(matches!(linrec::find([0; 0]), Err(Error::NoTerms)));
    assert!(matches!(paper.clone().with_offset(i64::MAX), Err(Error::OffsetOutOfRange(i64::MAX))));
    assert!(matches!(Solver::new().modulus(9).find(&paper), Err(Error::CompositeModulus(9))));
    assert!(matches!(
        Solver::new().modulus(2).find(&Sequence::new([half])),
        Err(Error::NotInvertible { what, modulus, .. }) if what == "a(0)" && modulus == "2"
    ));
    assert!(matches!(
        Recurrence::new([1, 1], [0]),
        Err(Error::TooFewInitialTerms { order: 2, initial_terms: 1, .. })
    ));
    assert!(matches!(Family::new("hex", 3), Err(Error::Family(why)) if text(&why)));
    assert!(matches!("grid".parse::<Family>(), Err(Error::Family(why)) if text(&why)));
    let outside = TransferMatrix::new([(0, 1, 1)], [1], [1]);
    assert!(matches!(outside, Err(Error::Matrix(why)) if text(&why)));
    assert!(matches!(Table::new(vec![2], [1]), Err(Error::Table(why)) if text(&why)));
    let shard = Solver::new().find_shard(&paper, Shard::new(0, 2).unwrap());
    assert!(matches!(shard, Err(Error::Shard(why)) if text(&why)));
    let dixon = Solver::new().method(Method::Dixon).modulus(7).find(&paper);
    assert!(matches!(dixon, Err(Error::Method(why)) if text(&why)));
    let narrow = Solver::new().method(Method::EuclidBits(3)).find(&paper);
    assert!(matches!(narrow, Err(Error::PrimeTooSmall(3))));
    let backwards = Solver::new().evaluator(&fibonacci).sum(2, 1);
    assert!(matches!(backwards, Err(Error::Evaluation(why)) if text(&why)));
    assert!(matches!(fibonacci.term(u64::MAX), Err(Error::TooLarge(why)) if text(&why)));
    let wide = Solver::new().build(Family::new("grid", 40).unwrap());
    assert!(matches!(wide, Err(Error::TooLarge(why)) if text(&why)));
    let few = Solver::new().holonomic(&Sequence::new([1, 7, 2]), None, None);
    assert!(matches!(few, Err(Error::NoHolonomic(why)) if text(&why)));
    assert!(matches!(Error::from("mmx".parse::<Kernel>().unwrap_err()), Error::Kernel(_)));
    assert!(Error::Threads("none".to_owned()).to_string().contains("none"));
}

#[test]
fn recurrences_are_evaluated() {
    let fibonacci = Recurrence::new([1, 1], [0, 1]).unwrap();
    assert_eq!(fibonacci.term(10).unwrap(), 55.into());
    let solver = Solver::default();
    let evaluator: Evaluator<'_> = solver.evaluator(&fibonacci);
    assert_eq!(evaluator.clone().by_matrix_power().term(30).unwrap(), 832040.into());
    assert_eq!(evaluator.clone().modulo(1000).term(BigInt::from(10).pow(100)).unwrap(), 875.into());
    assert_eq!(first(3, evaluator.terms(5).unwrap()), numbers(&[5, 8, 13]));
    assert_eq!(evaluator.sum(1, 10).unwrap(), 143.into());
    assert_eq!(evaluator.numerator().unwrap(), numbers(&[0, 1]));
    assert!(matches!(
        evaluator.growth(5).unwrap(),
        Growth::Dominant { root, multiplicity: 1usize, amplitude: Some(amplitude), .. }
            if root == "1.6180" && amplitude == "0.44721"
    ));
    let growth = |recurrence: Recurrence| solver.evaluator(&recurrence).growth(5).unwrap();
    assert_eq!(growth(Recurrence::new([0, 4], [1, 0]).unwrap()), Growth::NoDominantRoot);
    assert_eq!(growth(Recurrence::new([0], [1]).unwrap()), Growth::EventuallyZero);

    let shifted = Recurrence::from_numerator([1, 1], [0, 1]).with_offset(5).unwrap();
    assert_eq!(shifted.numerator(), Some(&numbers(&[0, 1])[..]));
    assert_eq!(shifted.with_modulus(7).unwrap().term(15).unwrap(), 6.into());
    assert_eq!(Recurrence::new([2], [0]).unwrap().with_constant(1).term(5).unwrap(), 31.into());

    let ring = RingRecurrence::new([1i64, 2], [2, 1]).unwrap();
    assert_eq!(ring.nth(6u64), 65);
    assert_eq!(ring.iter().take(4).collect::<Vec<_>>(), [2, 1, 5, 7]);
}

#[test]
fn matrices_are_proved() {
    let solver = Solver::new();
    let matrix = TransferMatrix::new([(0, 0, 1), (0, 1, 1), (1, 0, 1)], [0, 1], [1, 0]).unwrap();
    let matrix = matrix.with_offset(3).unwrap();
    assert_eq!(matrix.offset(), 3i64);
    assert_eq!(matrix.states(), 2usize);
    let terms: MatrixTerms<'_> = solver.terms(&matrix).unwrap();
    assert_eq!(first(5, terms), numbers(&[0, 1, 1, 2, 3]));
    let solution = solver.prove(&matrix).unwrap();
    assert_eq!(solution.status(), Status::Proved);
    assert_eq!(solution.terms_checked(), None);
    assert_eq!(
        solution.recurrence(),
        &Recurrence::from_numerator([1, 1], [0, 1]).with_offset(3).unwrap()
    );

    let family: Family = "grid:5".parse().unwrap();
    let name: &'static str = family.name();
    assert_eq!(format!("{family} {name} {}", family.width()), "grid:5 grid 5");
    let grid = solver.build(family).unwrap();
    assert_eq!(solver.prove(&grid).unwrap().recurrence().coefficients(), numbers(&[11, 0, 2]));
    // Stored results and checkpoints hold these.
    let parsed = |term: u64| term.to_string().parse::<Number>().unwrap();
    assert_eq!(solver.fingerprint(&grid), solver.fingerprint(&family));
    assert_eq!(
        solver.fingerprint(&family),
        "220588a84c66ad7b50072e6cec1305e89f2e9f91432c953d66d86414f481b722"
    );
    assert_eq!(
        solver.fingerprint(&matrix),
        "e42a7bb1dd3b6602c1ec3de95476f31e6e1d44eb7beacdd4935c2b2985024e3d"
    );
    assert_eq!(
        solver.modulus(7).fingerprint(&Sequence::new(PAPER.map(parsed))),
        "a854c08552dbca0880f53241fe9ed90f4ff1f1d68a419f89f1415fdd0b7fa0a3"
    );
}

#[test]
fn long_runs_report_stop_and_resume() {
    let folder = tempfile::tempdir().unwrap();
    let saving = |name: &str| {
        Solver::new()
            .checkpoint(folder.path().join(name))
            .checkpoint_interval(Duration::from_secs(1))
            .on_warning(|warning: &str| panic!("{warning}"))
    };
    let shard = Shard::new(1, 2).unwrap();
    assert_eq!(format!("{shard} {} {}", shard.index(), shard.count()), "1/2 1 2");
    let matrix = Solver::new().build(Family::new("grid", 6).unwrap()).unwrap();
    saving("matrix").prove_shard(&matrix, shard).unwrap();
    saving("terms").find_shard(&Sequence::new(PAPER), shard).unwrap();
    match saving("terms").prove(&matrix) {
        Err(Error::Checkpoint(CheckpointError::OtherInput { folder, owner, .. })) => {
            assert!(folder.ends_with("terms") && owner.contains("10 terms"));
        }
        other => panic!("{other:?}"),
    }
    match saving("terms/identity.record/c").prove(&matrix) {
        Err(Error::Checkpoint(CheckpointError::Io { folder, cause, .. })) => {
            assert!(folder.ends_with("c") && cause.raw_os_error().is_some());
        }
        other => panic!("{other:?}"),
    }
    assert!(CheckpointError::LaterVersion("c".into()).to_string().contains("later"));

    let canceller = Canceller::new();
    let stop = canceller.clone();
    let watched =
        saving("matrix").canceller(canceller.clone()).on_progress(move |progress: &Progress| {
            let Progress { stage, done, total, primes, bits, states, steps, .. } = *progress;
            let _: [u64; 6] = [done, total.unwrap_or(0), primes, bits, states, steps];
            if stage == Stage::Proving {
                stop.cancel();
            }
        });
    assert!(matches!(watched.prove(&matrix), Err(Error::Cancelled)) && canceller.is_cancelled());
    assert_eq!(saving("matrix").prove(&matrix).unwrap().recurrence().order(), 14);

    use Stage::{Building, Checking, Computing, Proving, Reconstructing, Solving};
    assert_eq!(
        [Building, Solving, Reconstructing, Checking, Proving, Computing].map(|s| s.to_string()),
        ["build", "solve", "reconstruct", "check", "prove", "compute"]
    );
}

#[test]
fn polynomial_coefficients_are_found() {
    let solver = Solver::new();
    let found: Holonomic = solver.holonomic(&Sequence::new(CATALAN), Some(2), None).unwrap();
    let polynomials: Vec<Vec<BigInt>> = vec![vec![1.into(), 1.into()], vec![2.into(), (-4).into()]];
    assert_eq!(found.polynomials, polynomials);
    assert_eq!(found.initial_terms, numbers(&[1]));
    assert_eq!([found.offset, found.valid_from], [0i64, 1]);
    assert_eq!(found.modulus, None::<u64>);
    assert_eq!(found.spare_equations, Some(6usize));
    assert_eq!([found.order(), found.degree()], [1usize, 1]);
    assert_eq!(found.exempt_indices().collect::<Vec<i64>>(), [0i64; 0]);
    let terms = solver.holonomic_terms(&found, &10.into(), Some(1009.into())).unwrap();
    assert_eq!(first(2, terms), numbers(&[16796 % 1009, 58786 % 1009]));

    let mut given = Holonomic::new(polynomials, numbers(&[1]), 0).unwrap();
    given.spare_equations = Some(6);
    assert_eq!(given, found);
    given.initial_terms.clear();
    assert!(given.validate().is_err());
}

#[test]
fn tables_give_relations() {
    let board = Table::new(vec![4, 4], (0..16).map(|cell| (cell / 4 + cell) % 2)).unwrap();
    for order in [MonomialOrder::Grevlex, MonomialOrder::Grlex, MonomialOrder::Lex] {
        for method in [RelationsMethod::Bms, RelationsMethod::Fglm] {
            let found: Option<Relations> = Solver::new().relations(&board, order, method).unwrap();
            let found = found.unwrap();
            assert!(found.order == order && order.name().ends_with("lex"));
            assert_eq!(found.modulus, None::<u64>);
            assert_eq!(found.staircase, [vec![0usize, 0], vec![0, 1]]);
            assert_eq!(found.spare_cells, 10usize);
            let x_is_y: Vec<(Vec<usize>, Number)> =
                vec![(vec![1, 0], 1.into()), (vec![0, 1], (-1).into())];
            assert!(found.basis.len() == 2 && found.basis.contains(&x_is_y));
        }
    }
    let small = Table::new(vec![2, 2], [1, 2, 3, 5]).unwrap();
    assert_eq!(
        Solver::new().relations(&small, MonomialOrder::Lex, RelationsMethod::Bms).unwrap(),
        None
    );
}
