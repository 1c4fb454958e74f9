//! A seeded fuzzer for everything that reads a file: no input may make a reader panic or hang.
//!
//! `FUZZ_SECONDS=60 cargo test --lib fuzz` runs each reader for that long, from `FUZZ_SEED`. `ulimit -v` caps its memory.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};
use std::{env, panic, process, thread};

use crate::generate::rng::Rng;

const QUICK_ROUNDS: usize = 8000;
/// An input that is still being read after this long counts as a hang.
const PATIENCE: Duration = Duration::from_secs(30);
const MAX_INPUT_BYTES: usize = 1 << 14;

/// Separated by `¦`.
const SPLICES: &str = "\n¦\r¦ ¦\t¦,¦;¦:¦\"¦'¦//¦```¦[¦]¦{¦}¦(¦)¦.¦#¦*¦?¦-¦_¦|¦=¦+¦@¦!¦/¦~¦0¦1¦2¦9¦a¦A¦.0¦-1¦e+¦\
    2147483648¦-2147483648¦18446744073709551615¦99999999999999999999¦null¦None¦red¦\0¦\u{1b}¦\u{1b}[0m¦\u{a0}¦\u{301}¦\
    \u{200d}¦🇫¦İ¦\u{1100}¦│¦─¦‘¦\n---\n¦columns: 2\n¦empty: .\n¦labels: top right\n¦labels: left bottom\n¦upside-down: yes\n";

/// Gives `accepts` mutations of the `samples`. It says whether it took them, and panics if it took one wrongly.
pub(crate) fn run(samples: &[impl AsRef<[u8]>], accepts: impl Fn(&[u8]) -> bool) {
    let setting = |name| {
        env::var(name)
            .ok()
            .map(|value| value.parse().expect("a whole number"))
    };
    let end = setting("FUZZ_SECONDS").map(|seconds| Instant::now() + Duration::from_secs(seconds));
    let mut rng = Rng::new(setting("FUZZ_SEED").unwrap_or(1));
    let (current, _watching) = watch();
    let splices: Vec<&str> = SPLICES.split('¦').collect();
    let (mut rounds, mut accepted) = (0, 0);
    while end.map_or(rounds < QUICK_ROUNDS, |end| Instant::now() < end) {
        let input = mutated(&mut rng, samples, &splices);
        *current.lock().unwrap() = (rounds, input.clone());
        let was_taken = panic::catch_unwind(panic::AssertUnwindSafe(|| accepts(&input)));
        accepted += usize::from(was_taken.unwrap_or_else(|_| panic!("on {}", shown(&input))));
        rounds += 1;
    }
    println!("{rounds} inputs, {accepted} accepted");
    assert!(
        accepted > rounds / 200,
        "the mutations are too rough to reach far"
    );
}

/// [`run`] for a reader of text.
pub(crate) fn run_on_text(samples: &[impl AsRef<[u8]>], accepts: impl Fn(&str) -> bool) {
    run(samples, |bytes| {
        super::source::decode(bytes).is_ok_and(|text| accepts(&text))
    });
}

/// The round, and its input.
type Current = Arc<Mutex<(usize, Vec<u8>)>>;

/// Ends the process if a round does not, until the sender is dropped.
fn watch() -> (Current, mpsc::Sender<()>) {
    let (current, (sender, receiver)) = (Current::default(), mpsc::channel());
    let watched = Arc::clone(&current);
    thread::spawn(move || {
        let mut last = None;
        while receiver.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
            let (round, input) = &*watched.lock().unwrap();
            if last.replace(*round) == Some(*round) {
                // Not `eprintln`, whose text the test harness would keep.
                let _ = std::io::Write::write_all(
                    &mut std::io::stderr(),
                    format!("hang on {}\n", shown(input)).as_bytes(),
                );
                process::exit(1);
            }
        }
    });
    (current, sender)
}

fn shown(input: &[u8]) -> String {
    format!("b\"{}\"", input.escape_ascii())
}

fn mutated(rng: &mut Rng, samples: &[impl AsRef<[u8]>], splices: &[&str]) -> Vec<u8> {
    let stretch = |rng: &mut Rng, length: usize| {
        let (start, reach) = (rng.below(length + 1), rng.pick(&[0, 1, 1, 3, 40]));
        start..(start + rng.between(0, reach)).min(length)
    };
    let mut input = samples[rng.below(samples.len())].as_ref().to_vec();
    for _ in 0..rng.pick(&[1, 1, 2, 3, 8]) {
        let place = stretch(rng, input.len());
        let other = samples[rng.below(samples.len())].as_ref();
        let splice = match rng.below(8) {
            0 | 1 => Vec::new(),
            2 => input[place.clone()].repeat(rng.pick(&[2, 2, 3, 200])),
            3 => other[stretch(rng, other.len())].to_vec(),
            4 => vec![rng.next_u64() as u8],
            _ => rng.pick(splices).into(),
        };
        input.splice(place, splice);
        input.truncate(MAX_INPUT_BYTES);
    }
    input
}

mod readers {
    use std::io::Write;

    use super::{run, run_on_text};
    use crate::formats::puzzles::{Reading, read_puzzles};
    use crate::formats::{dimacs, plan, sheet};

    #[test]
    fn fuzz_games_files() {
        let gems = [
            &b"\xbf\x13\x3f\x03\x01\0\0\0\0\0\x01\0a\0\0\0\0\x03\x01\x07\0\x02\x09\0"[..],
            &[0xff; 61],
        ]
        .concat();
        let samples: [&[u8]; 7] = [
            b"# Ours\n0;One;5/1a~~1/2~a1/5;Bb\n1;Two;10/1b~~b5;BbCb;bB\n",
            b"One;a..a/XXXX;2\n",
            b"[General]\n[Level]\nboard=4/a~~a\nsolution=aB\ntitle=One\n",
            b" ####\n#R  R#\n######\n",
            br#"{"Puzzle Sets": [{"Puzzles": [{"Puzzle Type": "moves", "Moves": 1, "Stack": "9 011010",},
                {"Stack": "[==]001101"}]}]}"#,
            br#"{"Ours": [["011010", 1]]}"#,
            &gems,
        ];
        run(&samples, |bytes| {
            let puzzles = read_puzzles(bytes, &Reading::default());
            for problem in puzzles.iter().flatten().flat_map(|puzzle| &puzzle.problem) {
                let written = problem.to_string();
                assert_eq!(
                    written.parse::<crate::Problem>().unwrap().to_string(),
                    written
                );
            }
            puzzles.is_ok()
        });
    }

    #[test]
    fn fuzz_plans() {
        let samples = [
            r#"{"swaps": [{"from": [2, 1], "to": [2, 2]}], "rules": "classic", "moves": "push", "run": 2}"#,
            "bBCb aD\n",
            "[[[1, 1], [1, 2]], [[2, 1], [3, 1]]]",
            "solved: so\n1. [2, 1] <-> [2, 2]  +2\nscore: 2, board cleared\n",
            "r1c1 down; 3 4 u\n2;1;2;2\nswap row 1 col 2 with row 1 col 3 // why\n",
        ];
        run_on_text(&samples, |text| plan::parse(text).is_ok());
    }

    #[test]
    fn fuzz_dimacs() {
        let cnf = "c note\np cnf 3 3\n1 -2 0\n2 3\n-1 0 0\n%\n0\n";
        let mut zipper = flate2::write::GzEncoder::new(Vec::new(), Default::default());
        zipper.write_all(cnf.as_bytes()).unwrap();
        let wide = format!("\u{feff}{cnf}")
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect();
        let weighted = "c note\nh 1 -2 0\nh 3 0\n4 -3 0\n";
        let samples: [Vec<u8>; 4] = [cnf.into(), weighted.into(), zipper.finish().unwrap(), wide];
        run(&samples, |bytes| {
            let formulas = [
                dimacs::parse("f", bytes),
                dimacs::parse_weighted("f", bytes),
            ];
            for formula in formulas.iter().flatten() {
                assert_eq!(formula.clauses().count(), formula.clause_count());
                let variables = formula
                    .clauses()
                    .flatten()
                    .map(|literal| literal.unsigned_abs());
                assert!(variables.max().unwrap_or(0) as usize <= formula.variables);
            }
            formulas.iter().any(Result::is_ok)
        });
    }

    #[test]
    fn fuzz_sheets() {
        let samples = [
            "x,y\n1,2.5\n2,\n",
            "Runs\r\n\"x\";name;y\r\n1;\"a;b\";0,5\r\n;;\r\n2;c;NA",
        ];
        run_on_text(&samples, |text| {
            let read = sheet::read(text, &["x", "y"], |row| {
                let numbers = [row.number("x")?, row.number("y")?];
                assert!(numbers.iter().flatten().all(|number| number.is_finite()));
                Ok(())
            });
            read.is_ok()
        });
    }
}
