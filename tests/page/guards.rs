//! What the server refuses, and when it stops working.

use std::io::{BufRead, BufReader};
use std::net::TcpStream;

use serde_json::{Value, json};

use crate::common::crushsat;
use crate::server::{Response, Server, hard_board};

#[test]
fn only_its_own_page_is_answered() {
    let server = Server::start(&[]);
    let (host, (address, port)) = (&server.host, server.host.split_once(':').unwrap());
    assert_eq!(address, "127.0.0.1");
    for (headers, status) in [
        (format!("Host: {host}"), 200),
        (format!("Host: {host}\r\nOrigin: http://{host}"), 200),
        (
            format!("host: LocalHost:{port}\r\norigin: http://localhost:{port}"),
            200,
        ),
        ("Accept: */*".into(), 403),
        ("Host: 127.0.0.1".into(), 403),
        (format!("Host: other.example:{port}"), 403),
        (format!("Host: localhost.other.example:{port}"), 403),
        (
            format!("Host: other.example:{port}\r\nOrigin: http://other.example:{port}"),
            403,
        ),
        (format!("Host: {host}\r\nHost: other.example"), 403),
        (format!("Host: {host}\r\nOrigin: http://other.example"), 403),
        (format!("Host: {host}\r\nOrigin: http://{host}0"), 403),
        (format!("Host: {host}\r\nOrigin: null"), 403),
    ] {
        for request in ["GET /", "POST /api/setup"] {
            let response =
                Response::of(server.send(format!("{request} HTTP/1.1\r\n{headers}\r\n\r\n")));
            assert_eq!(response.status, status, "{request} {headers}");
        }
    }
}

#[test]
fn a_request_names_no_file() {
    let server = Server::start(&[]);
    for path in [
        "/Cargo.toml",
        "/boards/tiny.txt",
        "/serve/page/mod.rs",
        "/serve/page/../mod.rs",
        "/api/setup",
    ] {
        let request = format!("GET {path} HTTP/1.1\r\nHost: {}\r\n\r\n", server.host);
        assert_eq!(Response::of(server.send(request)).status, 404, "{path}");
    }
    assert_eq!(server.read("boards/tiny.txt", "").status, 400);
}

#[test]
fn head_gets_the_headers_of_get_and_no_body() {
    let server = Server::start(&[]);
    for path in ["/", "/missing"] {
        let [head, get] = ["HEAD", "GET"].map(|method| {
            let request = format!("{method} {path} HTTP/1.1\r\nHost: {}\r\n\r\n", server.host);
            std::io::read_to_string(server.send(request)).unwrap()
        });
        let (headers, body) = get.split_once("\r\n\r\n").unwrap();
        assert_eq!(head, format!("{headers}\r\n\r\n"));
        assert!(!body.is_empty());
    }
}

#[test]
fn a_request_that_is_too_large_is_refused_before_its_body_is_sent() {
    let server = Server::start(&[]);
    for (header, status, words) in [
        (format!("Content-Length: {}", (16 << 20) + 1), 413, "16 MB"),
        (format!("Content-Length: {}", u64::MAX), 413, "16 MB"),
        ("Content-Length: -1".into(), 411, "length"),
        ("Transfer-Encoding: chunked".into(), 411, "length"),
        (format!("Cookie: {}", "a".repeat(100_000)), 431, "64 kB"),
        ("no colon".into(), 400, "header"),
    ] {
        let head = format!(
            "POST /api/read HTTP/1.1\r\nHost: {}\r\n{header}\r\n\r\n",
            server.host
        );
        let response = Response::of(server.send(head));
        assert!(
            response.status == status && response.body.contains(words),
            "{response:?}"
        );
    }
}

#[test]
fn a_draft_that_does_not_fit_together_is_refused() {
    let server = Server::start(&[]);
    for (key, value) in [
        ("width", json!(0)),
        ("width", json!(u64::MAX)),
        ("cells", json!("")),
        ("cells", json!("DEEDDz")),
        ("cells", json!("DEEDD\u{241}")),
        ("cells", json!("DEEDD\u{140}")),
        ("colours", json!([])),
        ("specials", json!("bejeweled")),
        ("run", json!(4)),
    ] {
        let mut draft = server.draft("rg\ngr\nrg");
        draft[key] = value;
        for name in ["check", "play", "solve", "hint"] {
            let response = Response::of(server.post(name, json!({"draft": draft}).to_string()));
            assert_eq!(response.status, 400, "{name} {draft}");
        }
    }
}

#[test]
fn a_port_in_use_and_a_bad_board_get_clear_messages() {
    let server = Server::start(&[]);
    let port = server.host.split_once(':').unwrap().1;
    for (arguments, words) in [
        (format!("--port {port}"), format!("port {port} is in use")),
        ("--port 0 missing.txt".into(), "missing.txt".into()),
        ("--port 0 -".into(), "line 2".into()),
        ("--port 0 --clear".into(), "BOARD".into()),
    ] {
        let ran = crushsat(&format!("serve --no-open {arguments}"), "rgb\nr");
        assert!(
            ran.status == 2 && ran.stdout.is_empty() && ran.stderr.contains(&words),
            "{ran:?}"
        );
    }
}

#[test]
#[cfg(target_os = "linux")]
fn the_browser_is_opened_on_the_page_and_a_signal_ends_the_server() {
    let ran = crate::common::Scratch::new().run(
        r#"printf '#!/bin/sh\necho "$1" > opened' > xdg-open; chmod +x xdg-open
        crushsat serve --port 0 > printed &
        for try in $(seq 3000); do [ -s opened ] && break; sleep 0.02; done
        kill $!; wait $!; echo $?; cmp printed opened"#,
    );
    assert_eq!((ran.status, &*ran.stdout), (0, "3\n"), "{ran:?}");
}

/// A question that is being worked on, and will be for a long time.
fn long_question(server: &Server) -> BufReader<TcpStream> {
    let mut stream = server.ask("solve", &hard_board(), &[]);
    let mut lines = (&mut stream).lines().map(Result::unwrap);
    let progress = lines.find(|line| line.starts_with('{')).unwrap();
    assert!(progress.contains("no plan scores more than"), "{progress}");
    stream
}

#[test]
fn a_new_question_cancels_the_old_and_no_slow_client_delays_it() {
    let server = Server::start(&["--timeout", "600"]);
    let unfinished = format!(
        "POST /api/read HTTP/1.1\r\nHost: {}\r\nContent-Length: 9\r\n\r\n",
        server.host
    );
    let _slow = Vec::from_iter(
        ["", "GET / HT", &unfinished]
            .repeat(8)
            .iter()
            .map(|bytes| server.send(bytes)),
    );
    let old = long_question(&server);
    let new = Response::of(server.ask("solve", "rg\ngr\nrg", &[])).json();
    assert_eq!(new["known"]["status"], "solved");
    let last: Value = serde_json::from_str(&old.lines().last().unwrap().unwrap()).unwrap();
    assert_eq!(last["known"]["status"], "unknown");
    assert_eq!(
        last["known"]["details"][1],
        "a newer question took its place"
    );
}

#[test]
#[cfg(target_os = "linux")]
fn closing_the_connection_stops_the_work() {
    let server = Server::start(&["--timeout", "600"]);
    let threads = || {
        std::fs::read_dir(format!("/proc/{}/task", server.process.id()))
            .unwrap()
            .count()
    };
    let idle = threads();
    let question = long_question(&server);
    assert!(threads() > idle);
    drop(question);
    assert!(crate::eventually(|| threads() == idle));
}

#[test]
fn a_limit_gives_unknown_and_says_which() {
    for (limit, words) in [
        (["--timeout", "0"], "time limit"),
        (["--memory", "1k"], "memory"),
    ] {
        let server = Server::start(&limit);
        let [answer, hint] =
            ["solve", "hint"].map(|name| Response::of(server.ask(name, &hard_board(), &[])));
        assert_eq!(answer.json()["known"]["status"], "unknown");
        assert!(answer.body.contains(words), "{answer:?}");
        assert_ne!(hint.json()["known"]["isBest"], true);
    }
}
