//! The checker, on proofs good and bad, and against truth tables.

use super::*;
use crate::cnf::Model;
use crate::generate::rng::Rng;

/// Every clause of two variables, which no unit propagation refutes.
const SQUARE: [&[i32]; 4] = [&[1, 2], &[1, -2], &[-1, 2], &[-1, -2]];

fn formula(variables: usize, clauses: &[&[i32]]) -> Formula {
    let mut formula = Formula::new(false);
    while formula.variables() < variables {
        formula.fresh();
    }
    for clause in clauses {
        formula.add(clause.iter().copied().map(Lit::from_dimacs));
    }
    formula
}

/// The proof as it would be delivered, or what is wrong with it.
fn checked(formula: &Formula, proof: &[u8]) -> Result<String, String> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("proof");
    match certify(formula, &path, &Limits::default(), |to| copy(proof, to)) {
        Ok(None) => Ok(std::fs::read_to_string(path).unwrap()),
        Ok(Some(Unproved(flaw))) => Err(flaw),
        Err(halt) => Err(halt.to_string()),
    }
}

#[test]
fn every_spelling_of_a_proof_is_delivered_as_text() {
    let square = formula(2, &SQUARE);
    for proof in [
        &b"1 0\n0\n"[..],
        b"1 0",
        b"c a comment\r\n1\r\n 0\r\n",
        b"%RUPD32 2 4   \n1 0\n0\n",
        b"2 1 0\nd 1 2 0\nd 7 8 0\n1 0\n",
        b"a\x02\x00a\x00",
    ] {
        assert_eq!(checked(&square, proof).as_deref(), Ok("1 0\n0\n"));
    }
    let defining = checked(&square, b"a\x81\x01\x02\x00a\x80\x01\x00");
    assert_eq!(defining.as_deref(), Ok("-64 1 0\n64 0\n0\n"));
}

#[test]
fn a_flawed_proof_is_refused_with_its_flaw() {
    for (proof, flaw) in [
        (&b""[..], "empty"),
        (b"0\n", "step 1 does not follow"),
        (b"3 0\n1", "cut short"),
        (b"a\x06\x00a\x02", "cut short"),
        (b"3 0\n-3 0\n", "step 2 does not follow"),
        (b"d 1 2 0\n1 0\n", "step 2 does not follow"),
        (b"o 1 1 2 0\n", "not DRAT: `o`"),
        (b"1 d 0\n", "not DRAT"),
        (b"-2147483648 0\n", "too large"),
        (b"99999999999999999999999 0\n", "not DRAT"),
        (b"a\xff\xff\xff\xff\xff\xff\x00", "too large"),
        (b"2000000000 0\n", "--memory"),
    ] {
        let said = checked(&formula(2, &SQUARE), proof).unwrap_err();
        assert!(said.contains(flaw), "{said}");
    }
}

#[test]
fn no_run_of_accepted_steps_refutes_a_satisfiable_formula() {
    let (mut rng, limits, mut refuted) = (Rng::new(1), Limits::default(), 0);
    let draw = |rng: &mut Rng, variables: usize, shortest| {
        let length = rng.between(shortest, 3);
        let lit = |_| Lit::from_dimacs(rng.between(1, variables) as i32).signed(rng.one_in(2));
        Vec::from_iter((0..length).map(lit))
    };
    for _ in 0..1000 {
        let mut held = Vec::from_iter((0..rng.between(8, 24)).map(|_| draw(&mut rng, 5, 2)));
        let mut formula = formula(5, &[]);
        held.iter().for_each(|clause| formula.add(clause.clone()));
        let mut models =
            (0..32).map(|bits| Model::new(5, (1..=5).filter(|v| bits >> (v - 1) & 1 == 1)));
        let is_satisfiable = models.any(|model| formula.first_violated(&model).is_none());
        let mut sink = io::sink();
        let mut proof = Certifier::new(&formula, &mut sink, &limits).unwrap();
        for _ in 0..200 {
            let lemma = draw(&mut rng, 7, 1);
            if rng.one_in(4) && !held.is_empty() {
                proof
                    .delete(&held.swap_remove(rng.below(held.len())))
                    .unwrap();
            } else if proof.add(&lemma).unwrap() {
                held.push(lemma);
            }
        }
        assert!(!(is_satisfiable && proof.is_complete()), "{formula:?}");
        refuted += usize::from(proof.is_complete());
    }
    assert!(refuted > 50, "{refuted}");
}
