//! The `crushsat` command.

fn main() -> std::process::ExitCode {
    crushsat::run_command_line()
}
