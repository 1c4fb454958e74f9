//! Another program, which never outlives the run that started it.

use std::io;
use std::process::{Child, Command, ExitStatus, Stdio};

/// The words of `command`, with quotes as in a shell. `None` if a quote is not closed.
pub(crate) fn command_words(command: &str) -> Option<Vec<String>> {
    match cfg!(windows) {
        true => words_with_backslashes(command),
        false => shlex::split(command),
    }
}

/// On Windows a backslash is part of a path, and escapes nothing. No command holds the zero that stands in for it.
fn words_with_backslashes(command: &str) -> Option<Vec<String>> {
    let words = shlex::split(&command.replace('\\', "\0"))?;
    Some(words.iter().map(|word| word.replace('\0', "\\")).collect())
}

/// Dropping it ends the program, with any that it started.
pub(crate) struct Running(Child);

impl Running {
    /// Starts `command` with no input.
    pub fn start(command: &mut Command) -> io::Result<Self> {
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(command, 0);
        command.stdin(Stdio::null()).spawn().map(Self)
    }

    /// `None` while it runs.
    pub fn status(&mut self) -> io::Result<Option<ExitStatus>> {
        self.0.try_wait()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        if let Ok(None) = self.status() {
            #[cfg(unix)]
            // SAFETY: no memory is involved, and the group is the child's own until it has been waited for.
            unsafe {
                libc::killpg(self.0.id() as libc::pid_t, libc::SIGKILL);
            }
            let _ = self.0.kill().and_then(|()| self.0.wait());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_windows_path_keeps_its_backslashes() {
        let command = r#""C:\Program Files\sat.exe" .\in \\host\share '..\a b\' "D:\" {}"#;
        let words = [
            r"C:\Program Files\sat.exe",
            r".\in",
            r"\\host\share",
            r"..\a b\",
            r"D:\",
            "{}",
        ];
        assert_eq!(words_with_backslashes(command).unwrap(), words);
        assert_eq!(words_with_backslashes(r#""C:\sat.exe"#), None);
    }
}
