//! Boards as people have them.

mod common;

use std::process::{Command, Stdio};

use common::{CRUSHSAT, Case, Ran, crushsat};
use crushsat::{Goal, Problem, Rules};
use serde_json::json;

fn read(flags: &str, file: impl AsRef<[u8]>) -> Ran {
    crushsat(&format!("replay - --plan '' --json {flags}"), file)
}

fn rows(text: &str) -> Vec<String> {
    let problem: Problem = text
        .parse()
        .unwrap_or_else(|error| panic!("{error}\n{text}"));
    problem.board.rows()
}

#[test]
fn every_way_to_save_a_board_gives_the_same_problem() {
    let clean: Problem = "rules: classic\nswaps: 2\n.r.\ngr#\n*gb\n".parse().unwrap();
    let forms = [
        "\u{feff}rules: classic\r\nswaps: 2\r\n.r.\r\ngr#\r\n*gb",
        "rules: classic\rswaps: 2\r.r.\rgr#\r*gb\r\x1a",
        "\n  RULES : Classic \n\nSwaps:2 // few\n\t.r.  \n\n\tgR#\t\n\t*Gb // floor\n\n",
        "rules: classic\nswaps: 2\n. r .\ng  r\u{a0}#\n * g b ",
        "rules: classic\nswaps: 2\n\tr\t\ng\tr\t#\n*\tg\tb\n",
        "rules: classic\nswaps: 2\n\t.\tr\t.\t\n\tg\tr\t#\t\n\t*\tg\tb\t\n",
        "rules: classic,,\nswaps: 2,,\n,r,\ng,r,#\n*,g,b\n,,\n",
        "rules,classic,\nswaps,2,\n,,\n., r, .,\ng, r, #,\n*, g, b,\n",
        "sep=;\n\"rules: classic\";;\nswaps:;2;\n\"\";\"r\";\"\"\n\"g\";\"r\";\"#\"\n\"*\";\"g\";\"b\"\n",
        "rules: classic,\nswaps: 2,\n\".r.\",\n\"gr#\",\n\"*gb\",\n",
        "rules: classic\nswaps: 2\nempty r Empty\ng r wall\nrock g b",
        "rules: classic\nswaps: 2\nempty: 0\nwall: -1\n0 r 0.0\ng r -1\n* g b",
        "```text\nrules: classic\nswaps: 2\n.r.\nｇｒ＃\n*gb\n```\n",
        r##"{"Rules": "classic", "swaps": 2.0, "board": [".r.", "gr#", "*gb"], "more": [1]}"##,
        r##"// a comment
            {"board": [[null, "r", ""], ["g", "r", -1], ["*", "g", "b"]], "wall": -1, "rules": "classic", "swaps": 2}"##,
    ];
    for form in forms {
        assert_eq!(form.parse(), Ok(clean.clone()), "{form:?}");
    }
}

#[test]
fn every_unicode_encoding_is_read() {
    let text = "// é\n🍎🍇\n🍇🍎\n";
    let marked = format!("\u{feff}{text}");
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let utf32 = |bytes: fn(u32) -> [u8; 4]| marked.chars().map(u32::from).flat_map(bytes).collect();
    let files: [Vec<u8>; 6] = [
        marked.clone().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf32(u32::to_le_bytes),
        utf32(u32::to_be_bytes),
        [b"// \xe9 in Latin-1\n", text.as_bytes()].concat(),
    ];
    for file in files {
        assert_eq!(read("", file).json()["board"], json!(["🍎🍇", "🍇🍎"]));
    }
    for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
        assert_eq!(
            read("", utf16("rg\ngr", bytes)).json()["board"],
            json!(["rg", "gr"])
        );
    }
}

#[test]
fn colours_keep_the_names_that_the_user_gave() {
    assert_eq!(
        rows("Red,Dark Blue\nRED,dark blue"),
        ["Red Dark-Blue", "Red Dark-Blue"]
    );
    assert_eq!(rows("é e\u{301}"), ["éé"]);
    assert_eq!(rows("10 2\n2 10.0"), ["10 2", "2 10"]);
    assert_eq!(rows("❤\u{fe0f}🍎\n🍎❤"), ["❤\u{fe0f} 🍎", "🍎 ❤\u{fe0f}"]);
    assert_eq!(rows(r#"[["\u00e9", "\ud83c\udf4e"]]"#), ["é🍎"]);
    assert_eq!(rows("[[0, 11], [11, 0]]"), ["0 11", "11 0"]);
    assert_eq!(rows("red\nblue\n#"), ["red", "blue", "#"]);
}

#[test]
fn one_column_of_long_names_says_so() {
    let width = |text: &str| text.parse::<Problem>().unwrap().board.width();
    assert_eq!(width("10\n11\n10"), 2);
    let ran = read("", "columns: 1\n10\n11\n10");
    assert_eq!(width(&ran.stdout), 1);
}

#[test]
fn other_solvers_exports_mean_classic_and_clear() {
    let by_columns = r#"{"gridWidth": 3, "gridHeight": 2, "cells": [[0, 3], [2, 3], [1, 2]]}"#;
    let by_rows = r#"{"height": 2, "width": 3, "board": [[0, 2, -1], [3, 3, 2]]}"#;
    let same: Problem = "rules: classic\ngoal: clear\n.2#\n332".parse().unwrap();
    assert_eq!((same.rules, same.goal), (Rules::Classic, Goal::Clear));
    assert_eq!(by_columns.parse(), Ok(same.clone()));
    assert_eq!(by_rows.parse(), Ok(same));
}

#[test]
fn the_output_of_replay_is_a_board_and_its_score_is_no_goal() {
    let first = crushsat("replay boards/first.txt --plan '5,6 down' --json", "");
    let problem: Problem = first.stdout.parse().unwrap();
    assert_eq!(json!(problem.board.rows()), first.json()["board"]);
    assert_eq!(
        (problem.rules, problem.goal, problem.swaps),
        (Rules::Classic, Goal::MaxScore, None)
    );
}

#[test]
fn a_title_is_skipped_with_a_note() {
    for (title, board) in [
        ("My first puzzle", "rg\ngr"),
        ("# saved on Monday", "rg\ngr"),
        ("Level 3: the caves", "rg\ngr"),
        ("Title: caves", "rules: paper\nrg\ngr"),
        ("My first puzzle", "rules: paper\nrg\ngr"),
        ("Puzzle", "r g\ng r"),
        ("Puzzle,\n,", "r,g\ng,r"),
        ("\"Caves, part two\";", "r;g\ng;r"),
    ] {
        let ran = read("", format!("{title}\n{board}"));
        assert_eq!(ran.json()["board"], json!(["rg", "gr"]), "{title}");
        assert!(
            ran.stderr.contains("line 1 is skipped as a title"),
            "{ran:?}"
        );
    }
}

#[test]
fn doubtful_readings_come_with_a_note() {
    for (file, note) in [
        ("010\n121", "`empty: 0` or pass --empty 0"),
        (
            "red gren\nred green",
            "`gren` is read as a colour of its own",
        ),
        ("rgb gbr\nrgb bbr\ngbb rrg", "`rgb` is read as one cell"),
        ("level1\nrgrgrg\ngrgrgr", "line 1 is read as a row"),
        (",g,\ng,r,", "a column of empty cells"),
        ("r,g\n,", "line 2 is skipped as blank"),
        (r#"{"board": ["rg"], "swap": 3}"#, "are ignored: swap"),
        ("rg\n.r", "cells fell"),
        (
            "rrr",
            "settled before the first swap, scoring 1; the first run was at [1, 1]",
        ),
    ] {
        let ran = read("", file);
        assert!(ran.status == 0 && ran.stderr.contains(note), "{ran:?}");
    }
    for file in ["101\n020", "3 1\n3 2\n2 2\n1 3"] {
        assert_eq!(read("", file).stderr, "");
    }
    let told = read("--empty 0 --wall -1", "0 1 0\n1 -1 1");
    assert_eq!(
        (&told.json()["board"], &*told.stderr),
        (&json!([".1.", "1#1"]), "")
    );
}

#[test]
fn ordinary_boards_are_read_as_they_stand() {
    for case in Case::all() {
        assert_eq!(case.problem().board.rows(), case.board);
    }
    assert_eq!(rows("abcd\nrrgr\nggrg"), ["abcd", "rrgr", "ggrg"]);
    assert_eq!(
        rows(",,\nr,,g\n#,,#\n,,\ng,r,g"),
        ["...", "r.g", "#.#", "...", "grg"]
    );
}

#[test]
fn empty_and_counting_sides_are_cells() {
    let sample = |name| std::fs::read_to_string(format!("tests/data/inputs/edges/{name}")).unwrap();
    for name in ["empty-sides.csv", "empty-sides.tsv"] {
        assert_eq!(rows(&sample(name)), ["..22..", "..44..", "..42.."]);
        let question = "--moves free --rules classic --clear --min-swaps";
        let answer = crushsat(&format!("solve - {question} --json"), sample(name)).json();
        assert_eq!(answer["swaps"].as_array().unwrap().len(), 2);
    }
    for name in ["top-row-counts.txt", "left-column-counts.txt"] {
        assert_eq!(rows(&sample(name)).join("\n"), sample(name).trim());
    }
    assert_eq!(rows("\t1\t\n\t2\t"), [".1.", ".2."]);
    assert_eq!(rows(",3.0,\n1.0,1.0,\n2.0,2.0,"), [".3.", "11.", "22."]);
    assert_eq!(rows("3.0,,\n2.0,,"), ["3..", "2.."]);
    assert_eq!(rows(",0,1\n0,,B\n1,,A"), [".B", ".A"]);
    assert_eq!(rows("r,g,\ng,r,"), ["rg.", "gr."]);
}

fn fewest_swaps(arguments: &str) -> usize {
    let answer = crushsat(&format!("solve {arguments} --min-swaps --json"), "").json();
    assert_eq!(answer["optimal"], true, "{answer}");
    answer["swaps"].as_array().unwrap().len()
}

#[test]
fn spaces_are_empty_cells_where_that_is_said() {
    for name in ["spaces-at-sides.txt", "spaces-inside.txt"] {
        let path = format!("tests/data/inputs/spaces/{name}");
        assert_eq!(fewest_swaps(&format!("{path} --empty ' '")), 2);
        let text = std::fs::read_to_string(&path).unwrap();
        for name in ["space", "' '"] {
            assert_eq!(
                read("", format!("empty: {name}\n{text}")).stdout,
                read("--empty ' '", &text).stdout
            );
        }
    }
    for (file, board, note) in [
        ("   \n r \n#g#\n \n", json!(["...", ".r.", "#g#"]), ""),
        ("\" r \",\n\"rgr\"", json!([".r.", "rgr"]), ""),
        (
            r#"{"empty": " ", "board": [" r ", "rgr"]}"#,
            json!([".r.", "rgr"]),
            "",
        ),
        ("1 3\n123", json!(["1.3", "123"]), ""),
        (r#"["   ", " r ", "rgr"]"#, json!(["...", ".r.", "rgr"]), ""),
        (
            " r   // top\nrgr",
            json!([".r.", "rgr"]),
            "fewer than 3 cells",
        ),
        ("r\n#\n\ng", json!(["r", "#", "g"]), "line 3 is skipped"),
        (r#"{"board": [["100", 200]]}"#, json!(["100 200"]), ""),
        ("r, ,g", json!(["r.g"]), ""),
        ("empty: space\nr space\nr g", json!(["r.", "rg"]), ""),
    ] {
        let ran = read(
            if file.contains("space") {
                ""
            } else {
                "--empty ' '"
            },
            file,
        );
        assert!(
            ran.stderr.contains(note) && ran.stderr.is_empty() == note.is_empty(),
            "{ran:?}"
        );
        assert_eq!(ran.json()["board"], board);
    }
    let ran = read("--empty ' '", "\tr \n\trg");
    assert!(ran.status == 2 && ran.stderr.contains("a tab"), "{ran:?}");
}

#[test]
fn spaces_that_may_be_cells_are_never_dropped_in_silence() {
    for (flags, file, status) in [
        ("", "  rr  \n  gr  \n  gg  ", 2),
        ("", "  rr  \n  gr  \n  gg", 2),
        ("", "\"  rr  \",\n\"  gr  \",\n\"  gg  \"", 2),
        ("--empty blank", "  rr  \n  gr  \n  gg  ", 2),
        ("--empty ''", "  rr  \n  gr  \n  gg  ", 2),
        ("", "   g \n r g \n rgr ", 2),
        ("", " rg gr \n gr rg ", 2),
        ("", "#r g#\n#####", 2),
        ("", "r\u{a0}g\nrgr", 2),
        ("", r#"["  ", "  ", " r", "gr"]"#, 2),
        ("", "|  rr  |\n|  gr  |", 2),
        ("--moves free", "rg \ngr ", 2),
        ("--game bejeweled-2", "rg \ngr ", 2),
        ("", " rg\ngr", 0),
        ("", "r g \ng r ", 0),
        ("", "   \n rg\n gr", 0),
    ] {
        let ran = read(flags, file);
        assert!(
            ran.status == status && ran.stderr.contains("--empty ' '"),
            "{file:?} {ran:?}"
        );
    }
    assert_eq!(rows("rg  \ngr  "), ["rg..", "gr.."]);
    for file in [
        "  rg\n  gr",
        "rg  // a\ngr  // b",
        "  r g\n  g r",
        "empty: .\n rg \n gr ",
        "| rg |\n| gr |",
    ] {
        let ran = read("--moves free", file);
        assert_eq!(ran.json()["board"], json!(["rg", "gr"]));
        assert!(!ran.stderr.contains("space"), "{ran:?}");
    }
    assert_eq!(rows(" r. \n gr "), ["r.", "gr"]);
    let replayed = read("", "cat,dog\ndog,cat").stdout;
    for file in ["red  blue \nblue red  ", "columns: 1\ncat\ndog", &replayed] {
        assert_eq!(read("", file).stderr, "", "{file}");
    }
}

#[test]
fn a_legacy_code_page_is_read_where_cells_stand_apart() {
    let excel = "tests/data/inputs/excel-cp1252.csv";
    assert_eq!(fewest_swaps(&format!("{excel} --rules classic --clear")), 1);
    let ran = read("", std::fs::read(excel).unwrap());
    assert_eq!(ran.json()["board"][0], "grün rot");
    assert!(ran.stderr.contains("Windows-1252"), "{ran:?}");
    for (code_page, [a, b]) in [
        (encoding_rs::WINDOWS_1250, ["żółty", "różowy"]),
        (encoding_rs::WINDOWS_1251, ["зелёный", "чёрный"]),
        (encoding_rs::SHIFT_JIS, ["緑", "白"]),
        (encoding_rs::GBK, ["红", "蓝"]),
    ] {
        let text = format!("{a};{b}\n{b};{a}\n{a};{b}\n");
        let answer = crushsat("solve - --clear --json", code_page.encode(&text).0).json();
        assert_eq!(answer["swaps"], json!([{"from": [2, 1], "to": [2, 2]}]));
    }
    // In Shift JIS, the last two are ア and ヂ.
    for file in [
        &b"\xe9\xe8\n\xe8\xe9"[..],
        b"1 \xe9\xe8\n2 \xe8\xe9\n3 \xe9\xe8",
        b"\x83A,\x83a",
    ] {
        let ran = read("", file);
        assert!(
            ran.status == 2 && ran.stderr.contains("save the file as UTF-8"),
            "{ran:?}"
        );
    }
}

#[test]
fn a_picture_is_sent_to_the_page() {
    for start in [
        &b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"[..],
        b"\xff\xd8\xff\xe0\0\x10JFIF",
        b"GIF89a\x08\0\x08\0",
        b"RIFF\x24\0\0\0WEBPVP8 ",
        b"BM\x46\0\0\0\0\0\0\0",
    ] {
        let ran = crushsat("solve -", start);
        let has_advice = ran
            .stderr
            .contains("`crushsat serve` with no file, and paste the picture");
        assert!(ran.status == 2 && has_advice, "{ran:?}");
    }
    assert_eq!(rows("BM\nMB"), ["BM", "MB"]);
}

#[test]
fn a_person_is_shown_the_board_once_after_a_guess_or_an_impossible() {
    let drawing = "read as 2 rows of 2 cells, under `rules: paper`, `moves: swap`\n  r.\n  gr\n";
    for (command, file, times) in [
        ("solve - --clear", "r.\ngr", 1),
        ("solve - --clear", "r_\ngr", 1),
        ("solve -", "r_\ngr", 1),
        ("solve - boards/tiny.txt --clear", "r.\ngr", 1),
        ("count - --clear", "r.\ngr", 1),
        ("stats -", "r_\ngr", 1),
        ("solve -", "r.\ngr", 0),
        ("solve - --clear --json", "r_\ngr", 0),
    ] {
        let ran = crushsat(command, file);
        assert_eq!(ran.stderr.matches(drawing).count(), times, "{ran:?}");
        assert!(!ran.stdout.contains("read as"), "{ran:?}");
    }
    let shown = |file: &str| crushsat("solve - --clear", file).stderr;
    assert!(shown("red .\nblue red").ends_with("\n  red  .\n  blue red\n"));
    let large = shown(&format!("{}b#", "rg".repeat(60)));
    assert!(
        large.contains("1 row of 122 cells")
            && large.ends_with("\n  r: 60, g: 60, b: 1, walls: 1\n"),
        "{large}"
    );
}

#[test]
fn a_file_with_two_readings_is_refused_with_both() {
    for (flags, file, readings) in [
        (
            "",
            ",0,1\n0,1,2\n1,2,1\n2,1,2",
            ["--labels top,left", "--labels none"],
        ),
        (
            "",
            "0,1,2,3\n1,2,1,3\n2,1,3,3",
            ["--labels top", "--labels none"],
        ),
        (
            "",
            "1 2 3 4\n5 6 5 6\n6 5 6 5",
            ["--labels top", "--labels none"],
        ),
        (
            "",
            ",1,2,3\n1,2,1,1\n2,1,2,3\n3,3,1,2",
            ["--labels top,left", "--labels none"],
        ),
        (
            "--moves free",
            "r,g,\ng,r,",
            ["a column of empty cells", "a stray separator"],
        ),
        (
            "",
            "10,,\n12,,",
            ["one cell beside empty ones", "a row of two cells"],
        ),
        (
            "",
            "r,,r\n#,,#\n,,",
            ["a row of empty cells", "a blank line"],
        ),
    ] {
        let ran = read(flags, file);
        let names_both = readings.iter().all(|reading| ran.stderr.contains(reading));
        assert!(ran.status == 2 && names_both, "{ran:?}");
    }
}

#[test]
fn special_gems_are_cells_only_in_their_game() {
    let (game, board) = ("--rules classic --specials bejeweled", "R+ @\n!3 r");
    let ran = read(game, board);
    assert_eq!(ran.json()["board"], json!(["R+ @", "!3 R"]));
    assert_eq!(read("", &ran.stdout).stdout, ran.stdout);
    assert_eq!(read(game, "r+\n!12").json()["board"], json!(["r+", "!12"]));
    assert_eq!(read("--wall @", "r@").json()["board"], json!(["r#"]));
    for (flags, file, message) in [
        ("", "r+ g", "pass --specials bejeweled"),
        ("", "r@", "pass --specials bejeweled"),
        ("", "!3,r", "pass --specials bejeweled"),
        ("--specials bejeweled", board, "needs `rules: classic`"),
        (game, "r !0", "line 1: `!0` is not a cell"),
        (game, "r !100", "a bomb is !1 to !99"),
        (game, "r *+", "a power gem is a colour and +"),
        (game, "r+g", "cells stand apart"),
    ] {
        let ran = read(flags, file);
        assert!(ran.status == 2 && ran.stderr.contains(message), "{ran:?}");
    }
}

#[test]
fn the_time_limit_covers_the_wait_on_a_pipe() {
    for command in ["solve", "count --clear", "crosscheck"] {
        let mut child = Command::new(CRUSHSAT)
            .args(command.split(' '))
            .args(["-", "--timeout", "0.01"])
            .stdin(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let _held_open = child.stdin.take();
        let ran = Ran::from(child.wait_with_output().unwrap());
        assert!(
            ran.status == 3 && ran.stderr.contains("time limit"),
            "{ran:?}"
        );
    }
}

#[test]
fn bad_boards_are_refused_with_the_line_and_the_cause() {
    let many_colours = (0..251)
        .map(|number| format!("{number} "))
        .collect::<String>();
    for (file, message) in [
        ("", "the board is empty"),
        ("rules: paper\n// nothing\n", "the board is empty"),
        (
            "rgb\nrg\nrgb",
            "line 2: the rows differ in length: this has 2 cells, not 3",
        ),
        ("r,g,b\nr,g\nr,g,b", "line 2: the rows differ in length"),
        ("r,g\nr,g,b\nr,g", "line 2: the rows differ in length"),
        ("rgbr\nrgb\nrgb", "line 1: the rows differ in length"),
        ("rg b\nrgb\nrgb", "line 1: a gap inside a row"),
        ("rgb\nr!b", "line 2: `!` is not a cell"),
        ("rgb\nr!b", "\n  | r!b\n  |  ^\n"),
        ("1. 2. 1.\n2. 1. 2.", "`1.` is not a cell"),
        ("# R G #\n# G R #\n#######", "line 3"),
        (r#"{"grid": [["1", "2"]]}"#, "this JSON has no board"),
        ("r?", "only `crushsat design`"),
        ("1 -1", "pass --wall -1"),
        ("Puzzle\nrg\ngr", "if this line is a title"),
        (
            "Puzzle\nrgrgrg\ngrgrgr",
            "line 1: this could be a title or a row",
        ),
        (
            "left,right\nr,g\ng,r",
            "line 1: this could be a title or a row",
        ),
        (
            "a,b,c\nr,g,r\ng,r,g",
            "line 1: this could be a title or a row",
        ),
        ("swap: 3\nrg", "line 1: `swap` is not a setting"),
        ("max swaps: 3\nrg", "line 1: `max swaps` is not a setting"),
        ("swaps: -1\nrg", "line 1: swaps: expected a whole number"),
        ("rules: modern\nrg", "expected paper, triples or classic"),
        (
            "score: 3\ngoal: clear\nrg",
            "line 2: goal: this contradicts",
        ),
        (
            "rg\ngr\nrules: classic\nrg",
            "line 3: settings go above the rows",
        ),
        ("empty: 0\nwall: 0\n01", "both empty and a wall"),
        ("[\"rg\",\n \"gr\"", "line 2: JSON: EOF"),
        ("[[1, 2], [1]]", "row 2: the rows differ in length"),
        ("[[1, [2]]]", "expected a cell"),
        (r#"{"board": ["r"], "Board": ["g"]}"#, "given twice"),
        (r#"{"rows": 3}"#, "this JSON has no board"),
        (
            r#"{"height": 2, "width": 1, "board": [[1]]}"#,
            "`height` is 2",
        ),
        (
            &["[", "]"].map(|side| side.repeat(999)).concat(),
            "nested too deeply",
        ),
        ("PK\x03\x04", "save the sheet as CSV"),
        ("\0\0\0\0", "not a text file"),
        ("r\x1b[2Jg", "line 1: `\u{fffd}` is not a cell"),
        (&many_colours, "limit of 250 colours"),
        (&"r".repeat(1_000_001), "limit of 1000000 rows or columns"),
        (
            &format!("columns: 900000\n{}", "r\n".repeat(200)),
            "limit of 100000000 cells",
        ),
        (
            &format!("{{\"swaps\": {}", "[".repeat(1000)),
            "line 1: JSON: EOF",
        ),
    ] {
        let ran = read("", file);
        assert_eq!((ran.status, &*ran.stdout), (2, ""), "{message}: {ran:?}");
        assert!(ran.stderr.starts_with("error: standard input: "), "{ran:?}");
        assert!(ran.stderr.contains(message), "{message}: {ran:?}");
        assert!(
            !ran.stderr.contains('\x1b') && ran.stderr.len() < 600,
            "{ran:?}"
        );
    }
    assert!(
        read("", b"r\xe9g")
            .stderr
            .contains("save the file as UTF-8")
    );
}

#[test]
fn a_missing_or_huge_file_is_refused_by_name() {
    let huge = tempfile::NamedTempFile::new().unwrap();
    huge.as_file().set_len(513 << 20).unwrap();
    let huge = huge.path().to_str().unwrap();
    for (path, cause) in [
        ("no-such-board.txt", ""),
        ("boards", ""),
        (huge, "over the limit of 512 MB"),
    ] {
        let ran = crushsat(&format!("solve '{path}'"), "");
        assert_eq!(ran.status, 2);
        assert!(
            ran.stderr.starts_with(&format!("error: {path}: {cause}")),
            "{ran:?}"
        );
    }
}
