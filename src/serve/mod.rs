//! The server behind `crushsat serve`. It holds the rules, and the page in `page/` holds the board.
//!
//! Every request carries all that it is about, so nothing is kept here but the question in hand.

mod desk;
mod draft;
mod hint;
mod http;
mod packs;
mod page;
mod play;
mod setup;
mod solving;

use std::io::{self, ErrorKind};
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::sync::Arc;
use std::thread;
use std::time::Duration;

use serde::de::DeserializeOwned;

pub(crate) use packs::Pack;

use crate::run::Error;
use crate::solve::Options;
use desk::Desk;
use http::{Connection, Refusal, Request, Status};
use setup::Setup;

struct Server {
    port: u16,
    setup: Setup,
    desk: Desk,
}

/// Serves the page from other threads until the process ends, and returns its address.
/// The page opens on the `given` puzzles, and each question is answered under `options`.
pub(crate) fn start(port: u16, given: Option<Pack>, options: Options) -> Result<String, Error> {
    let failed = |cause: io::Error| {
        Error::Input(match cause.kind() {
            ErrorKind::AddrInUse => format!(
                "port {port} is in use, perhaps by another `crushsat serve`; \
                 choose another with --port N, or any free one with --port 0"
            ),
            _ => format!("cannot listen on port {port}: {cause}"),
        })
    };
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(failed)?;
    let address = listener.local_addr().map_err(failed)?;
    let server = Arc::new(Server {
        port: address.port(),
        setup: Setup::new(given),
        desk: Desk::new(options),
    });
    let listen = move || {
        for stream in listener.incoming() {
            let server = server.clone();
            // With a thread for each connection, a slow one holds up no other.
            let spawn = |stream| thread::Builder::new().spawn(move || server.attend(stream));
            if stream.and_then(spawn).is_err() {
                // Files or threads have run out, until some connection ends.
                thread::sleep(Duration::from_millis(50));
            }
        }
    };
    thread::Builder::new().spawn(listen).map_err(failed)?;
    Ok(format!("http://{address}/"))
}

impl Server {
    fn attend(&self, stream: TcpStream) {
        let mut connection = Connection::new(stream);
        if let Err(refusal) = self.answer(&mut connection) {
            connection.refuse(refusal);
        }
    }

    fn answer(&self, connection: &mut Connection) -> Result<(), Refusal> {
        let request = connection.read_head()?;
        self.check_sender(&request)?;
        let body = connection.read_body(&request)?;
        match (request.method.as_str(), request.path.as_str()) {
            ("GET" | "HEAD", path) => {
                let file = page::file(path).ok_or_else(not_found)?;
                connection.send(file.media_type, file.text.as_bytes())
            }
            ("POST", "/api/setup") => connection.send_json(&self.setup),
            ("POST", "/api/read") => {
                // A line of JSON about the file, and then its bytes.
                let mut parts = body.splitn(2, |&byte| byte == b'\n');
                let upload = parse(parts.next().unwrap_or_default())?;
                connection.send_json(&Pack::read(upload, parts.next().unwrap_or_default())?)
            }
            ("POST", "/api/check") => connection.send_json(&play::check(&parse(&body)?)?),
            ("POST", "/api/play") => connection.send_json(&play::play(&parse(&body)?)?),
            ("POST", "/api/solve") => self
                .desk
                .answer(&solving::Solving::new(&parse(&body)?)?, connection),
            ("POST", "/api/hint") => self
                .desk
                .answer(&hint::Hinting::new(parse(&body)?)?, connection),
            _ => Err(not_found()),
        }
    }

    /// Another site's script gives itself away by its `Origin`, or by its `Host` if it has pointed
    /// its own name at this machine. A browser sends `Origin` with every `POST`, and a `GET` reaches
    /// only the page's own files.
    fn check_sender(&self, request: &Request) -> Result<(), Refusal> {
        let is_here = |host: &str| {
            let (name, port) = host.split_once(':').unwrap_or((host, "80"));
            ["127.0.0.1", "localhost"].contains(&name) && port == self.port.to_string()
        };
        let is_own = |origin: &String| origin.strip_prefix("http://") == Some(&request.host);
        if is_here(&request.host) && request.origin.as_ref().is_none_or(is_own) {
            return Ok(());
        }
        let message = format!("only the page at http://127.0.0.1:{}/ is served", self.port);
        Err(Refusal::new(Status::Forbidden, message))
    }
}

fn parse<T: DeserializeOwned>(body: &[u8]) -> Result<T, Refusal> {
    serde_json::from_slice(body).map_err(|cause| Refusal::new(Status::BadRequest, cause))
}

fn not_found() -> Refusal {
    Refusal::new(Status::NotFound, "there is nothing here")
}
