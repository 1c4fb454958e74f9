//! A `crushsat serve` of the test's own, on a free port.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use serde_json::{Value, json};

use crate::common::CRUSHSAT;

/// Its highest score takes far longer to prove than any test lasts.
pub fn hard_board() -> String {
    let problem = crushsat::RandomBoard::new(14, 14, 5).problem(1).unwrap();
    problem.board.to_string()
}

pub struct Server {
    pub process: Child,
    pub address: String,
    pub host: String,
}

#[derive(Debug)]
pub struct Response {
    pub status: u16,
    pub body: String,
}

impl Server {
    pub fn start(arguments: &[&str]) -> Self {
        let mut process = Command::new(CRUSHSAT)
            .args(["serve", "--port", "0", "--no-open", "--threads", "1"])
            .args(arguments)
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let mut lines = BufReader::new(process.stdout.take().unwrap()).lines();
        let address = lines.next().unwrap().unwrap();
        let host = address
            .strip_prefix("http://")
            .unwrap()
            .trim_end_matches('/')
            .into();
        Self {
            process,
            address,
            host,
        }
    }

    /// Sends `bytes`, which need not be a whole request.
    pub fn send(&self, bytes: impl AsRef<[u8]>) -> BufReader<TcpStream> {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        stream
            .set_read_timeout(Some(Duration::from_secs(60)))
            .unwrap();
        stream.write_all(bytes.as_ref()).unwrap();
        BufReader::new(stream)
    }

    pub fn post(&self, name: &str, body: impl AsRef<[u8]>) -> BufReader<TcpStream> {
        let (host, body) = (&self.host, body.as_ref());
        let length = body.len();
        let head = format!(
            "POST /api/{name} HTTP/1.1\r\nHost: {host}\r\nOrigin: http://{host}\r\nContent-Length: {length}\r\n\r\n"
        );
        self.send([head.as_bytes(), body].concat())
    }

    pub fn read(&self, name: &str, bytes: impl AsRef<[u8]>) -> Response {
        let upload = format!("{}\n", json!({"name": name, "specials": "none"}));
        Response::of(self.post("read", [upload.as_bytes(), bytes.as_ref()].concat()))
    }

    pub fn draft(&self, board_file: &str) -> Value {
        self.read("board.txt", board_file).json()["puzzles"][0]["draft"].take()
    }

    /// Asks about the board after `swaps`, which are `[row, column, row, column]`.
    pub fn ask(&self, name: &str, board_file: &str, swaps: &[[usize; 4]]) -> BufReader<TcpStream> {
        let swaps = swaps
            .iter()
            .map(|cells| json!({"from": cells[..2], "to": cells[2..]}));
        let question = json!({"draft": self.draft(board_file), "swaps": Vec::from_iter(swaps)});
        self.post(name, question.to_string())
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

impl Response {
    pub fn of(mut stream: BufReader<TcpStream>) -> Self {
        let mut text = String::new();
        stream.read_to_string(&mut text).unwrap();
        let (head, body) = text.split_once("\r\n\r\n").unwrap();
        let status = head.split(' ').nth(1).unwrap().parse().unwrap();
        Self {
            status,
            body: body.into(),
        }
    }

    /// Its last line.
    pub fn json(&self) -> Value {
        assert_eq!(self.status, 200, "{self:?}");
        serde_json::from_str(self.body.lines().last().unwrap()).unwrap()
    }
}
