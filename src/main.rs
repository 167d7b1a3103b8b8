//! The `arden` command.

fn main() -> std::process::ExitCode {
    arden::main()
}
