//! What holds for every command: inputs are safe, limits and signals are obeyed, and progress shows.

#![cfg(unix)]

mod common;

use std::fs::{self, File};
use std::io::Read;
use std::os::fd::{FromRawFd, OwnedFd};
use std::process::{Child, Stdio};
use std::time::Duration;
use std::{ptr, thread};

use common::{Scratch, crushsat};

/// A solver that never answers, and takes no processor time.
const ASLEEP: &str = "\"sh -c 'touch asleep; sleep 600'\"";

/// A folder with `board.txt`, and `large.txt`, whose highest score is out of reach.
fn boards() -> Scratch {
    let folder = Scratch::new();
    fs::copy("boards/first.txt", folder.join("board.txt")).unwrap();
    let large = crushsat("generate --width 20 --height 20 --colours 5", "");
    fs::write(folder.join("large.txt"), large.stdout).unwrap();
    folder
}

/// Starts `crushsat` after some shell `preamble`, with pipes that nobody attends to.
fn start(folder: &Scratch, preamble: &str, arguments: &str, stderr: impl Into<Stdio>) -> Child {
    let mut shell = folder.shell(&format!("{preamble}\nexec crushsat {arguments}"));
    shell.env("TERM", "xterm").env("TMPDIR", folder.join(""));
    shell.stdin(Stdio::piped()).stdout(Stdio::piped());
    shell.stderr(stderr).spawn().unwrap()
}

fn signal(child: &Child, signal: i32) {
    // SAFETY: the process is our own child, and has not been waited for.
    unsafe { libc::kill(child.id() as i32, signal) };
}

fn status(mut child: Child) -> Option<i32> {
    // `wait` would close it.
    let _open = child.stdin.take();
    child.wait().unwrap().code()
}

fn has_draft(folder: &Scratch) -> bool {
    !folder.run("find . -name '.crushsat-*'").stdout.is_empty()
}

fn wait_until(child: &mut Child, holds: impl Fn() -> bool) {
    while !holds() {
        assert_eq!(child.try_wait().unwrap(), None);
        thread::sleep(Duration::from_millis(10));
    }
}

#[test]
fn no_output_replaces_an_input() {
    let folder = boards();
    let made = folder.run(
        "set -e; ln -s board.txt soft; ln board.txt hard; ln -s . here; mkdir proof
        cp board.txt proof/formula.cnf; ln -s ../large.txt proof/proof.drat
        printf 'p cnf 1 1\\n1 0\\n' > f.cnf; printf 'x,y\\n1,2\\n' > t.csv; echo '1,1 1,2' > plan
        crushsat split board.txt --jobs 2 -o jobs; echo '{}' > jobs/job-1.json",
    );
    assert_eq!(made.status, 0, "{made:?}");
    let contents = || folder.run("find . -type f | sort | xargs cksum").stdout;
    let before = contents();
    for arguments in [
        "encode board.txt -o board.txt",
        "encode board.txt -o ./proof/../board.txt",
        "encode board.txt -o \"$PWD/here/board.txt\"",
        "encode board.txt -o soft",
        "encode soft -o board.txt",
        "encode board.txt -o hard",
        "encode - -o board.txt < board.txt",
        "encode /dev/stdin -o board.txt < hard",
        "encode board.txt -o - >> board.txt",
        "encode board.txt -o /dev/stdout >> board.txt",
        "solve board.txt --html hard",
        "solve proof/formula.cnf --proof proof",
        "solve proof/formula.cnf --proof new/../proof",
        "solve large.txt --swaps 1 --proof proof",
        "replay board.txt plan --html plan",
        "design board.txt -o soft",
        "design - --solution board.txt < board.txt",
        "reduce f.cnf -o f.cnf",
        "plot - -x x -y y -o t.csv < t.csv",
        "split jobs/job-1.txt --jobs 2 -o jobs",
        "merge jobs --html jobs/job-1.json",
        "merge here/jobs --html jobs/split.manifest",
    ] {
        let ran = folder.run(&format!("crushsat {arguments}"));
        let is_refused = ran.status == 2 && ran.stderr.contains("would overwrite the input");
        assert!(is_refused, "{arguments}: {ran:?}");
    }
    let twice = folder.run("crushsat generate --clear -o new --solution here/new");
    assert!(twice.stderr.contains("different places"), "{twice:?}");
    let again = folder.run("crushsat split jobs/original.board --jobs 2 -o jobs");
    assert_eq!(again.status, 0, "{again:?}");
    assert_eq!(contents(), before);

    let edited = folder.run(
        "echo '// mine' >> jobs/original.board
        crushsat split jobs/original.board --jobs 2 -o jobs; tail -n 1 jobs/original.board",
    );
    assert_eq!(edited.stdout, "// mine\n");
}

#[test]
fn checking_a_saved_disagreement_again_keeps_it() {
    let ran = Scratch::new().run(
        "printf 'rrgr' | crushsat crosscheck - --against false > log
        saved=$(ls disagreement-*); echo '// mine' >> $saved
        crushsat crosscheck $saved --against false > log; tail -n 1 $saved; ls | grep -c disagreement",
    );
    assert_eq!(ran.stdout, "// mine\n2\n", "{ran:?}");
}

#[test]
fn a_time_limit_ends_a_command_that_is_stuck_on_a_pipe() {
    let folder = boards();
    let stuck = [
        "encode - -o new.cnf",
        "encode board.txt --encoding plain -o -",
        "stats -",
        "split - --jobs 2 -o jobs",
        "design -",
        "generate --width 400 --height 400",
    ];
    let start = |arguments| {
        start(
            &folder,
            "",
            &format!("{arguments} --timeout 0.2"),
            Stdio::null(),
        )
    };
    for (arguments, child) in stuck.into_iter().zip(stuck.map(start)) {
        assert_eq!(status(child), Some(3), "{arguments}");
    }
}

#[test]
fn ctrl_c_while_compressing_leaves_the_old_file_and_no_draft() {
    let folder = boards();
    fs::write(folder.join("old.cnf.gz"), "kept").unwrap();
    let arguments = "encode large.txt --score 8 --encoding plain -o old.cnf.gz";
    let mut child = start(&folder, "", arguments, Stdio::null());
    wait_until(&mut child, || has_draft(&folder));
    signal(&child, libc::SIGINT);
    assert_eq!(status(child), Some(3));
    assert!(!has_draft(&folder));
    assert_eq!(fs::read(folder.join("old.cnf.gz")).unwrap(), b"kept");
}

#[test]
fn a_signal_stops_a_run_unless_it_was_ignored_at_the_start() {
    let arguments =
        format!("solve board.txt --encoding plain --timeout 1.5 --backend-command {ASLEEP}");
    let check = |preamble, sent, says| {
        let folder = boards();
        let mut child = start(&folder, preamble, &arguments, Stdio::piped());
        wait_until(&mut child, || folder.join("asleep").exists());
        // GNU parallel and `timeout` send more than one.
        for _ in 0..2 {
            signal(&child, sent);
        }
        let output = child.wait_with_output().unwrap();
        let printed = String::from_utf8(output.stdout).unwrap();
        assert!(printed.contains(says), "{preamble}: {printed}");
        assert_eq!(output.status.code(), Some(3));
        // It ran long enough for progress, but not on a terminal.
        assert_eq!(output.stderr, b"");
    };
    thread::scope(|scope| {
        scope.spawn(|| check("trap '' HUP", libc::SIGHUP, "time limit"));
        scope.spawn(|| check("trap '' INT", libc::SIGINT, "time limit"));
        scope.spawn(|| check("trap '' HUP", libc::SIGTERM, "interrupted"));
    });
}

/// A pseudo-terminal: the side that is read, and the side that a program writes to.
fn terminal() -> (File, OwnedFd) {
    let (mut screen, mut device, none) = (0, 0, ptr::null_mut::<u8>());
    // SAFETY: the name, settings and size may be null, and each new descriptor gets one owner.
    let ends = unsafe {
        let opened = libc::openpty(
            &mut screen,
            &mut device,
            none.cast(),
            none.cast(),
            none.cast(),
        );
        assert_eq!(opened, 0);
        (File::from_raw_fd(screen), OwnedFd::from_raw_fd(device))
    };
    // Unlike the originals, copies are not inherited.
    (ends.0.try_clone().unwrap(), ends.1.try_clone().unwrap())
}

#[test]
fn long_work_shows_progress_on_a_terminal_until_ctrl_c() {
    let cases = [
        (
            "solve large.txt --engine search --threads 1 --timeout 60",
            "best plan",
        ),
        (
            "solve large.txt --swaps 2 --engine search --encoding plain --proof proof",
            "writing the proof",
        ),
        (
            "count board.txt --encoding plain --backend-command ASLEEP",
            "0 plans so far",
        ),
        (
            "crosscheck --random 7 --against ASLEEP",
            "0 of 7 boards checked",
        ),
        ("encode board.txt --encoding plain -o -", "0 MB written"),
        (
            "stats large.txt --encoding tuned --analysis 999999999999",
            "encoding",
        ),
        (
            "generate --score 11 --swaps 2 --unique --colours 9",
            "boards tried",
        ),
        (
            "design board.txt --engine sat --backend-command ASLEEP",
            "looking for a puzzle",
        ),
        ("split large.txt --jobs 100000 -o jobs", " of 100000 "),
        (
            "sweep --size 6 --score 3 --encoding plain --backend-command ASLEEP",
            "0 of 10 runs done",
        ),
    ];
    let check = |arguments: &str, shows: &str, (mut screen, device): (File, OwnedFd)| {
        let folder = boards();
        let child = start(&folder, "", &arguments.replace("ASLEEP", ASLEEP), device);
        let (mut seen, mut byte) = (String::new(), [0]);
        while !seen.contains(shows) && seen.len() < 5000 {
            assert_eq!(screen.read(&mut byte).ok(), Some(1), "{arguments}: {seen}");
            seen.push(byte[0].into());
        }
        signal(&child, libc::SIGINT);
        // Linux ends a terminal's output with an error.
        let _ = screen.read_to_string(&mut seen);
        assert_eq!(status(child), Some(3), "{arguments}: {seen}");
        assert!(seen.contains(shows), "{arguments}: {seen}");
        let left = seen.rsplit("\r\x1b[K").next().unwrap();
        assert!(!left.contains(" s: "), "{arguments}: {seen}");
        assert!(!has_draft(&folder), "{arguments}");
    };
    let terminals = cases.map(|_| terminal());
    thread::scope(|scope| {
        for ((arguments, shows), terminal) in cases.into_iter().zip(terminals) {
            scope.spawn(move || check(arguments, shows, terminal));
        }
    });
}
