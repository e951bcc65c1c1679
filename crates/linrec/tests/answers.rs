//! Every kind of answer is found, stored, loaded and shown in the same way.

use linrec::{
    Answer, Caution, Kind, LoadError, MonomialOrder, Question, Reason, RelationsMethod, Sequence,
    Solver, Status, Table, Warning,
};

const CATALAN: [i64; 10] = [1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862];

fn constant(solver: &Solver, terms: &[i64]) -> Answer {
    solver.search(Question::Terms(&Sequence::new(terms.iter().copied()))).unwrap()
}

fn holonomic(solver: &Solver, terms: &[i64]) -> Answer {
    let sequence = &Sequence::new(terms.iter().copied());
    solver.search(Question::Holonomic { sequence, max_order: None, max_degree: None }).unwrap()
}

fn checkerboard(solver: &Solver, side: usize) -> Answer {
    let cells = (0..side * side).map(|cell| ((cell / side + cell % side) % 2) as i64);
    let table = &Table::new(vec![side, side], cells).unwrap();
    let order = MonomialOrder::Lex;
    solver.search(Question::Relations { table, order, method: RelationsMethod::Bms }).unwrap()
}

fn reason(answer: Answer) -> Reason {
    let Answer::None(none) = answer else { panic!("{answer}") };
    none.reason
}

#[test]
fn every_answer_survives_a_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("answer.json");
    for modulus in [None, Some(1009)] {
        let solver = modulus.map_or_else(Solver::new, |prime| Solver::new().modulus(prime));
        let lenient = solver.clone().allow_unconfirmed(true);
        for (answer, kind, status) in [
            (constant(&solver, &[0, 1, 1, 2, 3, 5]), Kind::Constant, Status::Confirmed),
            (constant(&lenient, &[0, 1, 1, 2]), Kind::Constant, Status::Unconfirmed),
            (constant(&solver, &[1, 2, 4, 8, 16, 33]), Kind::Constant, Status::NotFound),
            (holonomic(&lenient, &CATALAN), Kind::Holonomic, Status::Confirmed),
            (holonomic(&lenient, &CATALAN[..6]), Kind::Holonomic, Status::Unconfirmed),
            (holonomic(&solver, &CATALAN[..6]), Kind::Holonomic, Status::NotFound),
            (checkerboard(&solver, 4), Kind::Relations, Status::Confirmed),
            (checkerboard(&solver, 2), Kind::Relations, Status::NotFound),
        ] {
            assert_eq!(answer.kind(), kind);
            assert_eq!(answer.status(), Some(status), "{kind}");
            assert_eq!(answer.modulus(), modulus);
            assert!(answer.to_string().starts_with(&format!("status: {status}")));
            answer.save(&path).unwrap();
            assert_eq!(Answer::load(&path).unwrap(), answer);
        }
    }
}

#[test]
fn a_none_has_its_reason_as_data() {
    let solver = Solver::new();
    assert!(matches!(
        reason(holonomic(&solver, &[1, 7, 2])),
        Reason::NoShapeFits { terms: 3, max_order: 1, spare_needed: 4, .. }
    ));
    assert!(matches!(
        reason(checkerboard(&solver, 2)),
        Reason::TableTooSmall { shape: Some(shape), .. } if shape == [2, 2]
    ));
}

#[test]
fn a_stored_result_has_the_warnings_of_its_search() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut zero_tails = 0;
    for round in 0..600 {
        let solver = if round % 2 == 0 { Solver::new() } else { Solver::new().modulus(2) };
        let terms: Vec<i64> = (0..rng.usize(1..12)).map(|_| rng.i64(0..3) / 2).collect();
        let answer = constant(&solver, &terms);
        let warnings = Answer::from_json(answer.to_json()).unwrap().warnings();
        assert_eq!(warnings, answer.warnings(), "{terms:?}");
        zero_tails += usize::from(warnings == [Warning::ThinEvidence(Caution::SpareTermsAreZero)]);
    }
    assert!(zero_tails > 0);
    let mistyped = holonomic(&Solver::new(), &[&CATALAN[..], &[16796, 58787]].concat());
    assert_eq!(
        Answer::from_json(mistyped.to_json()).unwrap().warnings(),
        [Warning::ExemptIndex(11)]
    );
}

#[test]
fn nones_of_the_first_release_load() {
    let load = |text: &str| Answer::from_json(text).unwrap();
    let broken = r#"{"format": "linrec/1", "status": "none", "modulus": null, "complexity": 5,
        "terms_checked": 6, "terms_needed": 11, "fails_at": 5, "message":
        "not 6. One of length 1 fits every term before index 5: is a(5) right?"}"#;
    assert_eq!(load(broken), constant(&Solver::new(), &[1, 2, 4, 8, 16, 33]));
    let words = load(r#"{"format": "linrec-holonomic/1", "status": "none", "message": "why"}"#);
    assert_eq!(load(&words.to_json()), words);
    assert_eq!(reason(words).to_string(), "why");
    let table =
        r#"{"format":"linrec-relations/1","status":"none","monomial_order":"lex","modulus":null}"#;
    assert!(matches!(reason(load(table)), Reason::TableTooSmall { shape: None, .. }));
}

#[test]
fn damaged_relations_are_refused() {
    let whole = checkerboard(&Solver::new(), 4).to_json();
    for (right, wrong) in
        [("[0,2]", "[2]"), ("\"1\"", "\"2\""), ("lex", "x"), ("confirmed", "proved")]
    {
        let loaded = Answer::from_json(whole.replace(right, wrong));
        assert!(matches!(loaded, Err(LoadError::Inconsistent(_))), "{wrong}: {loaded:?}");
    }
}
