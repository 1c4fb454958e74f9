//! `encode`, `decode` and `stats`.

mod common;

use std::fs;
use std::process::Command;

use common::{Ran, Scratch, crushsat};
use itertools::{Itertools, iproduct};

const ENCODINGS: [&str; 4] = ["plain", "tuned", "symbolic", "local"];

struct Encoded {
    path: String,
    _folder: tempfile::TempDir,
}

impl Encoded {
    fn new(name: &str, arguments: &str, board: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join(name).display().to_string();
        let ran = crushsat(&format!("encode {arguments} -o '{path}'"), board);
        assert_eq!(ran.status, 0, "{ran:?}");
        Self {
            path,
            _folder: folder,
        }
    }

    fn decode(&self, solver_output: impl AsRef<[u8]>) -> Ran {
        crushsat(&format!("decode '{}' - --json", self.path), solver_output)
    }
}

/// The clauses of a CNF file, or the hard and the weighted soft clauses of a WCNF file.
#[derive(Clone, Default)]
struct Clauses {
    hard: Vec<Vec<i32>>,
    soft: Vec<(i32, usize)>,
}

impl Clauses {
    fn read(path: &str) -> Self {
        let text = fs::read_to_string(path).unwrap();
        let (mut clauses, is_cnf) = (Self::default(), text.contains("\np cnf "));
        for line in text.lines().filter(|line| !line.starts_with(['c', 'p'])) {
            let numbers = line
                .split(' ')
                .filter_map(|word| word.parse().ok())
                .filter(|&number| number != 0)
                .collect_vec();
            if is_cnf || line.starts_with('h') {
                clauses.hard.push(numbers);
            } else {
                clauses.soft.push((numbers[1], numbers[0] as usize));
            }
        }
        clauses
    }

    /// What a MaxSAT solver would print.
    fn optimum(&self) -> String {
        match self.best_model() {
            Some(model) => format!("o 1\ns OPTIMUM FOUND\nv {model}\n"),
            None => "s UNSATISFIABLE\n".into(),
        }
    }

    /// The cheapest model, by trying every set of soft clauses.
    fn best_model(&self) -> Option<String> {
        let literals = self
            .hard
            .iter()
            .flatten()
            .chain(self.soft.iter().map(|(literal, _)| literal));
        let last = literals.map(|literal| literal.abs()).max().unwrap_or(0);
        let by_weight = self
            .soft
            .iter()
            .powerset()
            .sorted_by_key(|kept| kept.iter().map(|(_, weight)| weight).sum::<usize>());
        by_weight.rev().find_map(|kept| {
            let units = kept.iter().map(|&&(literal, _)| vec![literal]);
            let clauses = self
                .hard
                .iter()
                .cloned()
                .chain(units)
                .chain((last > 0).then(|| vec![last, -last]));
            match splr::Certificate::try_from(clauses.collect_vec()) {
                Ok(splr::Certificate::SAT(model)) => Some(model.iter().join(" ")),
                _ => None,
            }
        })
    }
}

fn assert_same_answer(decoded: &Ran, arguments: &str, board: &str) {
    let solved = crushsat(&format!("solve {arguments} --json"), board);
    assert_eq!(decoded.status, solved.status, "{arguments}: {decoded:?}");
    let measure = |ran: &Ran| match ran.json() {
        answer if arguments.contains("--min-swaps") => {
            answer["swaps"].as_array().unwrap().len().into()
        }
        answer if arguments.contains("--max-score") => answer["score"].clone(),
        answer => answer["status"].clone(),
    };
    assert_eq!(measure(decoded), measure(&solved), "{arguments}");
    assert_eq!(
        decoded.json()["optimal"],
        solved.json()["optimal"],
        "{arguments}"
    );
    assert_eq!(
        decoded.json()["problem"],
        solved.json()["problem"],
        "{arguments}"
    );
}

#[test]
#[ignore = "needs cadical"]
fn cadical_solves_what_encode_writes() {
    let goals = [
        "--clear --swaps 5",
        "--clear --swaps 1",
        "--score 4 --swaps 2",
        "--score 0",
        "--score 99",
    ];
    for (encoding, goal) in iproduct!(ENCODINGS, goals) {
        let arguments = format!("boards/first.txt {goal} --encoding {encoding}");
        let encoded = Encoded::new("first.cnf.gz", &format!("{arguments} --names"), "");
        let solved = Command::new("cadical").arg(&encoded.path).output().unwrap();
        assert_same_answer(
            &encoded.decode(solved.stdout),
            &arguments.replace("plain", "tuned"),
            "",
        );
    }
}

#[test]
fn the_optimum_of_a_wcnf_file_is_the_best_plan() {
    let boards = [
        "rgrr\ngrgb\nbbrg\ngrbb",
        "rrgrgg",
        "rg",
        "rrr",
        "rrgr#bbyb#ggyg",
    ];
    let goals = [
        "--max-score --swaps 2",
        "--clear --min-swaps",
        "--score 2 --min-swaps",
    ];
    for (encoding, goal, board) in iproduct!(ENCODINGS, goals, boards) {
        let arguments = format!("- {goal} --encoding {encoding}");
        let encoded = Encoded::new("board.wcnf", &arguments, board);
        let output = Clauses::read(&encoded.path).optimum();
        assert_same_answer(&encoded.decode(output), &arguments, board);
    }
}

#[test]
fn a_formula_carries_its_game() {
    let games = [
        "moves: slide\nr...\ng.rr",
        "moves: free\nrgrgr",
        "moves: push\nrun: 2\nr..g\n#gr#\n#..#",
        "moves: push\nrun: 2\nr...r",
        "run: 2\nrgrg",
        "moves: panel\nr...\nr.rr",
        "rules: classic\nspecials: bejeweled\n@ r+ g !2",
    ];
    let goals = ["--max-score", "--clear --min-swaps", "--score 1"];
    for (encoding, goal, board) in iproduct!(["plain", "auto"], goals, games) {
        let arguments = format!("- {goal} --swaps 3 --encoding {encoding}");
        let encoded = Encoded::new("board.wcnf", &arguments, board);
        let output = Clauses::read(&encoded.path).optimum();
        assert_same_answer(&encoded.decode(output), &arguments, board);
    }
    for command in ["encode - -o -", "stats -"] {
        let ran = crushsat(command, games[1]);
        assert!(
            ran.status == 2 && ran.stderr.contains("add --swaps K"),
            "{ran:?}"
        );
    }
    let stats = crushsat("stats - --swaps 2 --json", games[1]);
    assert_eq!(stats.status, 0, "{stats:?}");
}

#[test]
fn a_model_that_is_not_called_optimal_is_unknown() {
    let encoded = Encoded::new("board.wcnf", "tests/data/hard.txt --swaps 1", "");
    let hard_only = Clauses {
        soft: Vec::new(),
        ..Clauses::read(&encoded.path)
    };
    let model = hard_only.best_model().unwrap();
    let bits: String = model
        .split(' ')
        .map(|literal| if literal.starts_with('-') { '0' } else { '1' })
        .collect();
    let ran = encoded.decode(format!("s SATISFIABLE\nv {bits}\n"));
    assert_eq!(
        (ran.status, &ran.json()["optimal"]),
        (3, &false.into()),
        "{ran:?}"
    );
}

#[test]
fn decode_reads_each_style_of_output_and_refuses_a_bad_model() {
    let encoded = Encoded::new("tiny.cnf", "boards/tiny.txt --encoding plain", "");
    let model = Clauses::read(&encoded.path).best_model().unwrap();
    for (output, status, message) in [
        (
            format!(
                "c hello\ns SATISFIABLE\nv {} 0\n",
                model.replace(" -", "\nv -")
            ),
            0,
            "",
        ),
        (format!("\u{feff}SAT\r\n{model} 0\r\n"), 0, ""),
        ("UNSAT\n".into(), 1, ""),
        ("c UNKNOWN\n".into(), 3, ""),
        ("INDET\n".into(), 3, ""),
        (
            format!("s SATISFIABLE\nv {}", model.rsplit_once(' ').unwrap().0),
            2,
            "cut short",
        ),
        ("s SATISFIABLE\n".into(), 2, "cut short"),
        (
            format!("s SATISFIABLE\nv {} 0", model.replacen("-1 ", "1 ", 1)),
            2,
            "does not satisfy clause 1",
        ),
        (
            format!("s SATISFIABLE\nv {model} 99999 0"),
            2,
            "line 2: `99999`",
        ),
        (
            format!("s SATISFIABLE\nv {model} 1 0"),
            2,
            "both true and false",
        ),
        ("s SATISFIABLE\ns UNSATISFIABLE".into(), 2, "line 2"),
    ] {
        let ran = encoded.decode(&output);
        assert!(
            ran.status == status && ran.stderr.contains(message),
            "{output}: {ran:?}"
        );
    }
}

#[test]
fn a_changed_formula_proves_nothing() {
    let encoded = Encoded::new("tiny.cnf", "boards/tiny.txt --encoding plain", "");
    let text = fs::read_to_string(&encoded.path).unwrap();
    for (old, new, message) in [
        ("\n-1 0\n", "\n1 0\n", "was changed"),
        ("c board gr", "c board rr", "was changed"),
        ("formula 1", "formula 2", "later crushsat"),
        ("c crushsat", "c other", "no header"),
        ("c swap ", "c swap x", "damaged"),
    ] {
        fs::write(&encoded.path, text.replacen(old, new, 1)).unwrap();
        let ran = encoded.decode("s UNSATISFIABLE");
        assert!(
            ran.status == 2 && ran.stderr.contains(message),
            "{new}: {ran:?}"
        );
    }
}

#[test]
fn a_stored_formula_of_format_1_still_decodes() {
    let ran = crushsat(
        "decode tests/data/format-1.wcnf tests/data/format-1.out --json",
        "",
    );
    assert_eq!(
        (ran.status, &ran.json()["optimal"], &ran.json()["cleared"]),
        (0, &true.into(), &true.into())
    );
}

#[test]
fn what_was_proved_before_bombs_chained_is_not_believed() {
    let scratch = Scratch::new();
    let stored = fs::canonicalize("tests/data/released/bombs").unwrap();
    scratch.run(&format!("cp -r '{}'/* .", stored.display()));
    let answers = |script: &str, status: i32, is_outdated: bool| {
        let ran = scratch.run(script);
        let says_so = (ran.stdout.clone() + &ran.stderr).contains("did not set each other off");
        assert_eq!((ran.status, says_so), (status, is_outdated), "{ran:?}");
    };
    answers("echo UNSAT | crushsat decode chain.cnf -", 2, true);
    answers("crushsat decode score.cnf score.out", 2, true);
    answers("crushsat replay score.txt score.json", 1, true);
    answers("crushsat merge jobs", 3, true);
    assert!(
        scratch
            .run("crushsat merge jobs")
            .stdout
            .contains("into a new folder")
    );
    answers(
        "crushsat split jobs/original.board --jobs 1 -o jobs",
        0,
        false,
    );
    answers("crushsat merge jobs", 3, true);
    answers(
        "crushsat solve jobs/job-1.txt --json > jobs/job-1.json",
        0,
        false,
    );
    answers("crushsat merge jobs", 0, false);
    answers("crushsat encode score.txt -o new.cnf", 0, false);
    answers("echo UNSAT | crushsat decode new.cnf -", 1, false);
}

#[test]
fn names_come_with_the_swaps_in_the_order_of_play() {
    let arguments = "encode boards/first.txt --swaps 5 --encoding plain -o -";
    assert!(!crushsat(arguments, "").stdout.contains("c order"));
    let text = crushsat(&format!("{arguments} --names"), "").stdout;
    let turns = text
        .lines()
        .filter_map(|line| line.strip_prefix("c order "));
    let mut listed = 0;
    for (turn, literals) in (1..).zip(turns) {
        for literal in literals.split(' ') {
            assert!(text.contains(&format!("c name {literal} turn {turn}: swap ")));
            listed += 1;
        }
    }
    assert_eq!(listed, text.matches("\nc swap ").count());
}

#[test]
fn stats_takes_the_encodings_that_have_a_choice_of_gravity() {
    let ran = crushsat("stats boards/tiny.txt --gravity network --csv", "");
    let encodings = ran
        .stdout
        .lines()
        .skip(1)
        .map(|row| row.split(',').next().unwrap());
    assert_eq!(
        encodings.dedup().collect_vec(),
        ["plain", "tuned"],
        "{ran:?}"
    );
}

/// Set `CRUSHSAT_BLESS=1` to rewrite them.
#[test]
fn the_examples_in_encodings_are_current() {
    for encoding in ENCODINGS {
        let written = crushsat(
            &format!("encode encodings/example.txt --encoding {encoding} --names -o -"),
            "",
        )
        .stdout;
        let path = format!("encodings/{encoding}.cnf");
        if std::env::var_os("CRUSHSAT_BLESS").is_some() {
            fs::write(&path, &written).unwrap();
        }
        assert!(
            written.contains("c name ") && written == fs::read_to_string(&path).unwrap(),
            "{path} is out of date"
        );
    }
}

#[test]
fn output_is_repeatable_and_stats_counts_it() {
    for encoding in ENCODINGS {
        let arguments = format!("boards/first.txt --score 6 --swaps 3 --encoding {encoding}");
        let [first, second] = [(); 2].map(|()| Encoded::new("first.cnf.gz", &arguments, ""));
        assert!(fs::read(first.path).unwrap() == fs::read(second.path).unwrap());

        let hard = Clauses::read(&Encoded::new("first.cnf", &arguments, "").path).hard;
        let stats = crushsat(&format!("stats {arguments} --json"), "").json();
        let total = stats["encodings"][0]["rules"]
            .as_array()
            .unwrap()
            .last()
            .unwrap();
        assert_eq!(total["clauses"], hard.len());
        assert_eq!(total["literals"], hard.iter().map(Vec::len).sum::<usize>());
        assert_eq!(
            total["lengths"]["2"],
            hard.iter().filter(|clause| clause.len() == 2).count()
        );
        let csv = crushsat(&format!("stats {arguments} --csv"), "").stdout;
        assert!(
            csv.contains(&format!(
                "\n{encoding},total,{},{},",
                total["variables"],
                hard.len()
            )),
            "{csv}"
        );
    }
}

#[test]
fn stats_has_a_row_for_each_rule_of_the_game_and_no_other() {
    let gems = "--rules classic --specials bejeweled";
    let games = [
        ("", "rrgr", &[][..]),
        ("--moves panel", "rr.r\ngg.g", &["resting"]),
        (
            gems,
            "r+ r g r !1\n@ g b+ * g",
            &["gem", "blast", "hypercube", "bomb"],
        ),
    ];
    for (flags, board, added) in games {
        let arguments = format!("stats - --clear --swaps 2 --encoding plain --json {flags}");
        let stats = crushsat(&arguments, board).json();
        let rows = stats["encodings"][0]["rules"].as_array().unwrap();
        let (total, rules) = rows.split_last().unwrap();
        let clauses = |row: &serde_json::Value| row["clauses"].as_u64().unwrap();
        assert_eq!(rules.iter().map(clauses).sum::<u64>(), clauses(total));
        assert!(rules.iter().all(|row| clauses(row) > 0), "{stats}");
        let names = Vec::from_iter(rules[6..].iter().map(|row| row["rule"].as_str().unwrap()));
        assert_eq!(names, added);
    }
}

#[test]
fn stats_sizes_a_plain_formula_too_large_to_build() {
    let board = format!("{}\n{}\n", "rg".repeat(150), "by".repeat(150)).repeat(150);
    let ran = crushsat("stats - --clear --encoding plain --json", board);
    let total = &ran.json()["encodings"][0]["rules"][6];
    assert!(
        ran.status == 0
            && total["clauses"].as_u64().unwrap() > 1 << 39
            && total["literals"].is_null(),
        "{ran:?}"
    );
}
