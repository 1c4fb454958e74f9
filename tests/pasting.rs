//! Boards as people paste them: with labels, frames and brackets, and those that only look so.

mod common;

use std::fs;

use common::{Ran, crushsat};
use crushsat::Problem;
use itertools::Itertools;
use serde_json::json;

const FIRST: [&str; 6] = ["r.by.p", "r.ygbp", "ggbbrb", "rbgpgb", "yybgpp", "yyrrpb"];
const SMALL: [&str; 3] = ["r..b", "gr#y", "ygrb"];

fn read(flags: &str, file: impl AsRef<[u8]>) -> Ran {
    crushsat(&format!("replay - --plan '' --json {flags}"), file)
}

fn rows(text: &str) -> Vec<String> {
    let problem: Result<Problem, _> = text.parse();
    problem
        .unwrap_or_else(|error| panic!("{error}\n{text}"))
        .board
        .rows()
}

fn samples(folder: &str) -> impl Iterator<Item = Vec<u8>> {
    let files = fs::read_dir(format!("tests/data/inputs/{folder}")).unwrap();
    files.map(|file| fs::read(file.unwrap().path()).unwrap())
}

#[test]
fn the_samples_are_one_board() {
    let digit = |cell| {
        "rgbyp"
            .find(cell)
            .map_or(cell, |index| char::from(b'1' + index as u8))
    };
    let digits = FIRST.map(|row| row.chars().map(digit).collect::<String>());
    let boards = |folder, flags| {
        samples(folder)
            .map(|file| read(flags, file).json()["board"].take())
            .collect_vec()
    };
    assert_eq!(boards("same", ""), vec![json!(FIRST); 10]);
    assert_eq!(boards("zeros", "--empty 0"), vec![json!(digits); 2]);
}

#[test]
fn what_is_dropped_or_doubted_is_named() {
    for (file, note) in [
        ("same/row-numbers.txt", "on the left (1 to 6) are dropped"),
        (
            "same/numbers-below.txt",
            "at the bottom (1 to 6) are dropped",
        ),
        ("same/pandas.csv", "on top (0 to 5) are dropped"),
        ("same/box.txt", "lines 1, 8 are dropped"),
        ("same/none.csv", "`None` is read as an empty cell"),
        ("doubtful/x-for-empty.txt", "pass --empty x"),
        ("doubtful/white-squares.txt", "pass --empty ⬜"),
        ("doubtful/two-cases.txt", "`B` and `b` differ only in case"),
        (
            "doubtful/leading-zeros.csv",
            "`01` and `1` are read as two colours",
        ),
        ("doubtful/floating-export.json", "pass --upside-down"),
    ] {
        let ran = read("", fs::read(format!("tests/data/inputs/{file}")).unwrap());
        assert!(ran.status == 0 && ran.stderr.contains(note), "{ran:?}");
    }
}

/// Every choice of sides, way of counting and delimiter, around small boards and ones with labels of two digits.
#[test]
fn labels_are_dropped_from_any_side() {
    let countings: [fn(usize, usize) -> String; 6] = [
        |index, _| index.to_string(),
        |index, _| (index + 1).to_string(),
        |index, length| (length - index).to_string(),
        |index, length| (length - index - 1).to_string(),
        |index, _| char::from(b'A' + index as u8).into(),
        |index, _| format!("col{}", index + 1),
    ];
    let large = FIRST
        .iter()
        .chain(&FIRST)
        .map(|row| row.repeat(2))
        .collect_vec();
    let boards = [SMALL.map(String::from).to_vec(), large];
    for (board, sides, across, down, gap) in itertools::iproduct!(
        &boards,
        1..16,
        countings,
        countings,
        [" ", ",", "\t", ";", " | "]
    ) {
        let [top, left, bottom, right] = [1, 2, 4, 8].map(|side| sides & side != 0);
        let line = |label: &str, cells: String| {
            let parts = [left.then_some(label), Some(&cells), right.then_some(label)];
            parts.into_iter().flatten().join(gap)
        };
        let width = board[0].len();
        let heading = line("", (0..width).map(|index| across(index, width)).join(gap));
        let body = board
            .iter()
            .enumerate()
            .map(|(index, row)| line(&down(index, board.len()), row.chars().join(gap)));
        let lines = top.then(|| heading.clone()).into_iter().chain(body);
        let text = lines.chain(bottom.then(|| heading.clone())).join("\n");
        assert_eq!(&rows(&text), board, "{text}");
    }
}

#[test]
fn frames_tables_and_lists_are_the_board_inside() {
    for form in [
        "  1234\n1 r..b\n2 gr#y\n3 ygrb",
        "1234\nr..b\ngr#y\nygrb",
        "a b c d\nr..b\ngr#y\nygrb",
        "3|r..b|3\n2|gr#y|2\n1|ygrb|1\n  abcd",
        "1: r . . b\n2: g r # y\n3: y g r b",
        "Row 0: r,,,b\nRow 1: g,r,#,y\nRow 2: y,g,r,b",
        "1. r..b\n2. gr#y\n3. ygrb",
        "1) r . . b\n2) g r # y\n3) y g r b",
        "My level\n\n  a b c d\n3 r . . b\n2 g r # y\n1 y g r b",
        "x 1 2 3 4\n1 r . . b\n2 g r # y\n3 y g r b",
        "  | 0 1 2 3\n--+--------\n0 | r . . b\n1 | g r # y\n2 | y g r b",
        "+----+\n|r..b|\n|gr#y|\n|ygrb|\n+----+",
        "----\nr--b\ngr#y\nygrb\n----",
        "=======\nr . . b\ng r # y\ny g r b\n=======",
        "-  -  -  -\nr  .  .  b\ng  r  #  y\ny  g  r  b\n-  -  -  -",
        "    A   B   C   D\n  +---+---+---+---+\n1 | r |   |   | b |\n  +---+---+---+---+\n2 | g | r | # | y |\n  +---+---+---+---+\n3 | y | g | r | b |\n  +---+---+---+---+",
        "╔═╤═╤═╤═╗\n║r│ │ │b║\n╟─┼─┼─┼─╢\n║g│r│#│y║\n╟─┼─┼─┼─╢\n║y│g│r│b║\n╚═╧═╧═╧═╝",
        "   1 2 3 4\n ┌─────────┐\n1│ r · · b │1\n2│ g r # y │2\n3│ y g r b │3\n └─────────┘",
        "|    | 0 | 1 | 2 | 3 |\n|---:|:--|:--|:--|:--|\n|  0 | r | nan | nan | b |\n|  1 | g | r | # | y |\n|  2 | y | g | r | b |",
        "| | | | |\n|-|-|-|-|\n|r|-|-|b|\n|g|r|#|y|\n|y|g|r|b|",
        "| r | . | . | b |\n| :-: | :-: | :-: | :-: |\n| g | r | # | y |\n| y | g | r | b |",
        "| | **A** | **B** | **C** | **D** |\n|--|--|--|--|--|\n| **1** | r | | | b |\n| **2** | g | r | # | y |\n| **3** | y | g | r | b |",
        "   0     1    2  3\n0  r  None  NaN  b\n1  g     r    #  y\n2  y     g    r  b\n\n[3 rows x 4 columns]",
        "     0 1 2 3\nrow\n0    r . . b\n1    g r # y\n2    y g r b",
        "Row 1  r . . b\nRow 2  g r # y\nRow 3  y g r b",
        "Unnamed: 0,0,1,2,3\n0,r,,,b\n1,g,r,#,y\n2,y,g,r,b",
        "\"\",\"V1\",\"V2\",\"V3\",\"V4\"\n\"1\",\"r\",NA,NA,\"b\"\n\"2\",\"g\",\"r\",\"#\",\"y\"\n\"3\",\"y\",\"g\",\"r\",\"b\"",
        "     [,1] [,2] [,3] [,4]\n[1,] \"r\" NA NA \"b\"\n[2,] \"g\" \"r\" \"#\" \"y\"\n[3,] \"y\" \"g\" \"r\" \"b\"",
        ",,,,,,\n,,A,B,C,D,\n,1,r,,,b,\n,2,g,r,#,y,\n,3,y,g,r,b,\n,,,,,,",
        "\x1b[31mr\x1b[0m__b\ngr#y\nygrb",
        "board = [  # top first\n    ['r', None, '', 'b'],  # (1)\n    ['g', 'r', '#', 'y'],\n    ['y', 'g', 'r', 'b'],\n]",
        "(('r', ' ', ' ', 'b'), ('g', 'r', '#', 'y'), ('y', 'g', 'r', 'b'))",
        "['r..b', 'gr#y', 'ygrb']",
        "'r..b',\n'gr#y',\n'ygrb'",
        "[['r' '.' '.' 'b']\n ['g' 'r' '#' 'y']\n ['y' 'g' 'r' 'b']]",
        ">>> board\narray([['r', nan, nan, 'b'],\n       ['g', 'r', '#', 'y'],\n       ['y', 'g', 'r', 'b']], dtype='<U1')",
        "In [2]: np.array(b)\nOut[2]: \narray([list('r..b'), list('gr#y'), list('ygrb')], dtype=object)",
        "rules: paper\n0 [r, ., ., b]\n1 [g, r, #, y]\n2 [y, g, r, b]",
        "char b[3][4] = {{'r','.','.','b'}, {'g','r','#','y'}, {'y','g','r','b'}};",
        "{'rules': 'paper', 'swaps': None, 'board': ['r..b', 'gr#y', 'ygrb']}",
        "r..b\ngr#y\nygrb // floor = (3)",
        "board = \"\"\"\nr..b\ngr#y\nygrb\n\"\"\"",
        "upside-down: yes\nygrb\ngr#y\nr..b",
        "labels: top right\nw x y z .\nr . . b r\ng r # y g\ny g r b r",
    ] {
        assert_eq!(rows(form), SMALL, "{form}");
    }
}

#[test]
fn labels_are_told_from_colours_that_are_numbers() {
    for form in [
        "  1 2 3\n1 2 1 1\n2 1 2 3\n3 3 1 2",
        ",0,1,2\n0,2,1,1\n1,1,2,3\n2,3,1,2",
        "A,B,C\n2,1,1\n1,2,3\n3,1,2",
        "1 | 2 1 1\n2 | 1 2 3\n3 | 3 1 2",
        "1 | 2 | 1 | 1 |\n2 | 1 | 2 | 3 |\n3 | 3 | 1 | 2 |",
        "1 211\n2 123\n3 312",
        "| 1 | 2 | 3 |\n|---|---|---|\n| 2 | 1 | 1 |\n| 1 | 2 | 3 |\n| 3 | 1 | 2 |",
        "[[2. 1. 1.]\n [1. 2. 3.]\n [3. 1. 2.]]",
        "[[np.int64(2), 1, 1], [1, 2, 3], [3, 1, 2]]",
        "2.0e+00 1.0e+00 1.0e+00\n1 2 3\n3 1 2",
        "[2 1 1; 1 2 3; 3 1 2]",
        "(2, 1, 1)\n(1, 2, 3)\n(3, 1, 2)",
    ] {
        assert_eq!(rows(form), ["211", "123", "312"], "{form}");
    }
}

#[test]
fn a_side_that_only_counts_stays_with_a_warning() {
    for (file, sides) in [
        ("1 2 3 4\n2 1 4 3\n4 4 1 2", "top"),
        ("1,2,1\n2,3,3\n3,1,2", "left"),
        ("b a a\nc c b\na b c", "bottom"),
        ("2|1|3\n3|3|2\n1|2|1", "right"),
        ("abcd\nrrgr\nggrg", "top"),
        ("1 r g\n2 g r", "left"),
        ("1 r g\n2 g r\n4 r g", "left"),
        ("rules: paper\n1 red\n2 blue\n3 red", "left"),
    ] {
        let (ran, told) = (read("", file), read("--labels none", file));
        assert_eq!(ran.json()["board"], told.json()["board"], "{file}");
        assert!(
            ran.stderr.contains(&format!("pass --labels {sides}\n")),
            "{ran:?}"
        );
        assert!(!told.stderr.contains("label"), "{told:?}");
    }
    let told = read("--labels left", "1,2,1\n2,3,3\n3,1,2");
    assert_eq!(told.json()["board"], json!(["21", "33", "12"]));
    assert_eq!(rows("labels: none\n1 r\n2 g\n3 r"), ["1r", "2g", "3r"]);
    assert_eq!(
        rows("  1 2 3\nA 2 1 1\nB 3 3 2\nC 1 2 3"),
        ["211", "332", "123"]
    );
    assert_eq!(rows("c3 c3\nc1 c2\nc3 c1"), ["c3 c3", "c1 c2", "c3 c1"]);
    assert_eq!(rows("[['r', 'g']]"), ["rg"]);
    assert_eq!(rows("1 rg\n2 gr\n3 rg"), ["rg", "gr", "rg"]);
    assert_eq!(rows("1 ra\n2 gb\n3 rc"), ["ra", "gb", "rc"]);
    assert_eq!(
        rows("a c b b a\nb a a b c\nc c b c c\nb a b c c")[0],
        "acbba"
    );
    assert_eq!(rows("A B C D\nR G R G\nG R G R"), ["RGRG", "GRGR"]);
    assert_eq!(rows("  A B\n1 2 3\n2 1 2\n3 3 1"), ["23", "12", "31"]);
}

#[test]
fn a_row_of_dashes_is_a_row_where_they_are_cells() {
    for form in [
        "---\nr-g\ngrg",
        "- - -\nr - g\ng r g",
        "___\nr_g\ngrg",
        "|-|-|-|\n|r|-|g|\n|g|r|g|",
    ] {
        assert_eq!(rows(form), ["...", "r.g", "grg"], "{form}");
    }
    assert_eq!(rows("wall: -\nr.g\n---"), ["r.g", "###"]);
    assert_eq!(rows("wall: |\n|r|\n|g|"), ["#r#", "#g#"]);
    assert_eq!(rows("empty: .\nNA EU\nEU NA"), ["NA EU", "EU NA"]);
    assert_eq!(rows("Na K\nK Na"), ["Na K", "K Na"]);
}

#[test]
fn what_show_draws_reads_as_its_first_board() {
    let shown = crushsat(
        "replay boards/first.txt --plan '5,6 down; 3,1 down' --show",
        "",
    )
    .stdout;
    let lines = shown.lines().collect_vec();
    for part in [&lines[..], &lines[1..8], &lines[..9]] {
        assert_eq!(rows(&part.join("\n")), FIRST);
    }
    let end = shown.find("End:").unwrap();
    assert_eq!(rows(&shown[end..])[2], ".gbbr.");
    assert_eq!(
        rows("2 3 4 1 1 2 2 1\n1 2 1 3 3 4 4 2"),
        ["23411221", "12133442"]
    );
    assert_eq!(rows("3\t\t\t3\n3\t1\t1\t2"), ["3..3", "3112"]);
    assert_eq!(rows("   1  2\n1 [r][g]\n2  g  r"), ["rg", "gr"]);

    let gems = "rules: classic\nspecials: bejeweled\ng b r g\nr r+ y r";
    let shown = crushsat("replay - --plan '1,3 down' --show", gems).stdout;
    assert_eq!(
        read("--rules classic --specials bejeweled", shown).json()["board"],
        json!(["g b r g", "r r+ y r"])
    );

    let cropped = crushsat("replay - --plan '' --show", "rg".repeat(20));
    assert!(
        read("", cropped.stdout)
            .stderr
            .contains("only a part of a board")
    );
}

#[test]
fn a_paste_that_is_not_whole_or_not_plain_is_refused() {
    for (file, message) in [
        (
            "[[1 2 ... 1 2]\n [2 1 ... 2 1]]",
            "cells that were left out",
        ),
        (
            "   0  1  ...  8  9\n0  r  g  ...  r  g\n1  g  r  ...  g  r",
            "cells that were left out",
        ),
        ("[1, 2, 1, 2]", "JSON"),
        ("['r', 'g', 'r', 'g']", "one flat list"),
        ("np.flipud([[1, 2], [2, 1]])", "line 1: code is not run"),
        ("a = [[1, 2]]\nb = [[2, 1]]", "line 2: expected the end"),
        (
            "[['r', 'g'],\n ['g' 'r', 'b']]",
            "line 2: a comma is missing",
        ),
        ("[['r', 'g'],\n ['g']]", "row 2: the rows differ in length"),
        ("r-.\nrgb", "pass --wall - or --empty -"),
        ("r_-\nrgb", "could be a wall"),
        (
            "  1 2 3\n1 r g b\n2 g r\n3 r g b",
            "line 3: the rows differ in length",
        ),
        (
            "labels: middle\nrg",
            "line 1: labels: expected none, or some of",
        ),
    ] {
        let ran = read("", file);
        assert!(
            ran.status == 2 && ran.stderr.contains(message),
            "{message}: {ran:?}"
        );
    }
}

#[test]
fn plot_reads_tables_as_spreadsheets_save_them() {
    let plot = |file: &[u8], flags: &str| {
        crushsat(
            &format!("plot - -x size -y seconds --series name --table {flags}"),
            file,
        )
    };
    let semicolons = fs::read("tests/data/inputs/plot/semicolons.csv").unwrap();
    let expected = plot(&semicolons, "").stdout;
    assert!(
        expected.contains("| plain | 6 | 1.25 | 1 | 0 |"),
        "{expected}"
    );
    let text = String::from_utf8(semicolons).unwrap();
    for saved in [
        text.replace('.', ","),
        text.replace(';', "\t").replace('\n', "\r"),
        format!("sep=;\nMy runs;;\n;;\n{text};;\n"),
    ] {
        assert_eq!(plot(saved.as_bytes(), "").stdout, expected, "{saved}");
    }
    let legacy = fs::read("tests/data/inputs/plot/cp1252.csv").unwrap();
    let ran = plot(&legacy, "");
    assert!(
        ran.stdout.contains("| codé |") && ran.stderr.contains("--code-page"),
        "{ran:?}"
    );
    assert!(
        plot(&legacy, "--code-page windows-1251")
            .stdout
            .contains("| codй |")
    );
    for (rows, message) in [
        (
            "name;size;seconds\na;1.000;0,5\n",
            "different decimal marks",
        ),
        ("name,size,seconds\na,\"1,000\",5\n", "could be thousands"),
        ("name;size;seconds\na;1.000;5\n", "if it is thousands"),
    ] {
        assert!(plot(rows.as_bytes(), "").stderr.contains(message), "{rows}");
    }
}
