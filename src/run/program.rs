//! Another program, which never outlives the run that started it.

use std::io;
use std::process::{Child, Command, ExitStatus, Stdio};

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
