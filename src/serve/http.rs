//! One request and its response, within limits of size and time. `httparse` reads the request.

use std::fmt::Display;
use std::io::{self, ErrorKind, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::time::{Duration, Instant};

use serde::Serialize;

use crate::run::Error;

pub(super) const MOST_BODY_BYTES: usize = 16 << 20;
/// It has to hold the cookies of every other program that was ever served on this machine.
const MOST_HEAD_BYTES: usize = 64 << 10;
const MOST_HEADERS: usize = 100;
/// For the rest of a request to follow its first byte, and for each write to be taken.
const PATIENCE: Duration = Duration::from_secs(10);
/// For that first byte. A browser connects before it has a request, and may keep the connection for minutes.
const LONGEST_IDLE: Duration = Duration::from_secs(600);

/// No other site may frame the page or load its files, and the page loads nothing from elsewhere.
const HEADERS: &str = "Connection: close\r\n\
    Cache-Control: no-store\r\n\
    Content-Security-Policy: default-src 'self'; img-src data:; base-uri 'none'; frame-ancestors 'none'\r\n\
    Cross-Origin-Resource-Policy: same-origin\r\n\
    X-Content-Type-Options: nosniff\r\n";

#[derive(Clone, Copy, Debug)]
pub(super) enum Status {
    Ok,
    BadRequest,
    Forbidden,
    NotFound,
    LengthRequired,
    TooLarge,
    HeadTooLarge,
    Fault,
}

impl Status {
    fn line(self) -> &'static str {
        match self {
            Status::Ok => "200 OK",
            Status::BadRequest => "400 Bad Request",
            Status::Forbidden => "403 Forbidden",
            Status::NotFound => "404 Not Found",
            Status::LengthRequired => "411 Length Required",
            Status::TooLarge => "413 Content Too Large",
            Status::HeadTooLarge => "431 Request Header Fields Too Large",
            Status::Fault => "500 Internal Server Error",
        }
    }
}

/// Why a request gets no answer.
pub(super) enum Refusal {
    Explained(Status, String),
    /// The client has gone, or is too slow to wait for.
    Silent,
}

impl Refusal {
    pub fn new(status: Status, message: impl Display) -> Self {
        Self::Explained(status, message.to_string())
    }
}

impl From<io::Error> for Refusal {
    fn from(_: io::Error) -> Self {
        Self::Silent
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        match error {
            Error::Input(_) => Self::new(Status::BadRequest, error),
            Error::Fault(_) => Self::new(Status::Fault, error),
        }
    }
}

pub(super) struct Request {
    pub method: String,
    /// Without its query.
    pub path: String,
    pub host: String,
    pub origin: Option<String>,
    /// `None` if it is not a number, or the body comes in chunks.
    length: Option<u128>,
}

impl Request {
    fn new(head: &httparse::Request) -> Self {
        // A header that comes twice is joined, as HTTP has it, and so passes no check.
        let header = |name: &str| {
            let named = head
                .headers
                .iter()
                .filter(|header| header.name.eq_ignore_ascii_case(name));
            let values = named.map(|header| String::from_utf8_lossy(header.value).to_lowercase());
            values.reduce(|first, next| format!("{first}, {next}"))
        };
        let length = header("content-length").map_or(Some(0), |length| length.parse().ok());
        let path = head.path.and_then(|target| target.split('?').next());
        Self {
            method: head.method.unwrap_or_default().into(),
            path: path.unwrap_or_default().into(),
            host: header("host").unwrap_or_default(),
            origin: header("origin"),
            length: length.filter(|_| header("transfer-encoding").is_none()),
        }
    }
}

pub(super) struct Connection {
    stream: TcpStream,
    /// Bytes that have arrived and have not been used.
    received: Vec<u8>,
    deadline: Instant,
    /// Whether the request is a `HEAD`, whose response has no body.
    wants_only_head: bool,
}

impl Connection {
    pub fn new(stream: TcpStream) -> Self {
        Self {
            stream,
            received: Vec::new(),
            deadline: Instant::now() + LONGEST_IDLE,
            wants_only_head: false,
        }
    }

    pub fn read_head(&mut self) -> Result<Request, Refusal> {
        self.receive()?;
        self.deadline = Instant::now() + PATIENCE;
        loop {
            self.wants_only_head = self.received.starts_with(b"HEAD ");
            let mut headers = [httparse::EMPTY_HEADER; MOST_HEADERS];
            let mut head = httparse::Request::new(&mut headers);
            let parsed = head.parse(&self.received);
            let parsed = parsed.map_err(|cause| Refusal::new(Status::BadRequest, cause))?;
            if let httparse::Status::Complete(length) = parsed {
                let request = Request::new(&head);
                self.received.drain(..length);
                return Ok(request);
            } else if self.received.len() >= MOST_HEAD_BYTES {
                let message = format!("headers may take {} kB at most", MOST_HEAD_BYTES >> 10);
                return Err(Refusal::new(Status::HeadTooLarge, message));
            }
            self.receive()?;
        }
    }

    /// A body that is too large is refused by its stated length, before it is read.
    pub fn read_body(&mut self, request: &Request) -> Result<Vec<u8>, Refusal> {
        let unstated = || Refusal::new(Status::LengthRequired, "a request has to state its length");
        let length = request.length.ok_or_else(unstated)?;
        if length > MOST_BODY_BYTES as u128 {
            let message = format!("a request may take {} MB at most", MOST_BODY_BYTES >> 20);
            return Err(Refusal::new(Status::TooLarge, message));
        }
        while self.received.len() < length as usize {
            self.receive()?;
        }
        Ok(self.received.drain(..length as usize).collect())
    }

    pub fn send(&mut self, media_type: &str, body: &[u8]) -> Result<(), Refusal> {
        Ok(self.respond(Status::Ok, media_type, Some(body))?)
    }

    pub fn send_json(&mut self, value: &impl Serialize) -> Result<(), Refusal> {
        let json = serde_json::to_vec(value).map_err(io::Error::from)?;
        self.send("application/json", &json)
    }

    /// Begins a response of JSON lines, which lasts until the connection is closed.
    pub fn begin_lines(&mut self) -> io::Result<()> {
        self.respond(Status::Ok, "application/x-ndjson", None)
    }

    pub fn send_line(&mut self, value: &impl Serialize) -> io::Result<()> {
        let line = serde_json::to_string(value)? + "\n";
        self.stream.write_all(line.as_bytes())
    }

    /// Fails if the client has closed the connection.
    pub fn check_open(&mut self) -> io::Result<()> {
        self.stream.set_nonblocking(true)?;
        let read = self.stream.read(&mut [0; 1024]);
        self.stream.set_nonblocking(false)?;
        match read {
            Ok(0) => Err(ErrorKind::UnexpectedEof.into()),
            Err(cause) if cause.kind() != ErrorKind::WouldBlock => Err(cause),
            _ => Ok(()),
        }
    }

    pub fn refuse(mut self, refusal: Refusal) {
        let Refusal::Explained(status, message) = refusal else {
            return;
        };
        let sent = self.respond(status, "text/plain", Some(message.as_bytes()));
        if sent
            .and_then(|()| self.stream.shutdown(Shutdown::Write))
            .is_ok()
        {
            // Closing with bytes unread resets the connection, and the client may then lose the message.
            self.deadline = Instant::now() + Duration::from_secs(1);
            while self.receive().is_ok() {
                self.received.clear();
            }
        }
    }

    fn receive(&mut self) -> io::Result<()> {
        // A time-out of zero is an error, which is what a deadline that has passed should give.
        let left = self.deadline.saturating_duration_since(Instant::now());
        self.stream.set_read_timeout(Some(left))?;
        let mut bytes = [0; 8192];
        match self.stream.read(&mut bytes)? {
            0 => Err(ErrorKind::UnexpectedEof.into()),
            count => self.received.write_all(&bytes[..count]),
        }
    }

    fn respond(&mut self, status: Status, media_type: &str, body: Option<&[u8]>) -> io::Result<()> {
        let length = body.map(|body| format!("Content-Length: {}\r\n", body.len()));
        let head = format!(
            "HTTP/1.1 {}\r\nContent-Type: {media_type}; charset=utf-8\r\n{}{HEADERS}\r\n",
            status.line(),
            length.unwrap_or_default()
        );
        self.stream.set_nodelay(true)?;
        self.stream.set_write_timeout(Some(PATIENCE))?;
        self.stream.write_all(head.as_bytes())?;
        let body = body.filter(|_| !self.wants_only_head);
        self.stream.write_all(body.unwrap_or_default())
    }
}

#[cfg(test)]
mod tests {
    use std::net::{Ipv4Addr, TcpListener};

    use super::*;

    #[test]
    fn the_time_for_a_request_starts_with_its_first_byte() {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).unwrap();
        let mut client = TcpStream::connect(listener.local_addr().unwrap()).unwrap();
        let mut connection = Connection::new(listener.accept().unwrap().0);
        let sent = Instant::now();
        assert!(connection.deadline > sent + PATIENCE);
        client.write_all(b"GET / HTTP/1.1\r\n\r\n").unwrap();
        assert!(connection.read_head().is_ok());
        assert!((sent..=Instant::now()).contains(&(connection.deadline - PATIENCE)));
    }
}
