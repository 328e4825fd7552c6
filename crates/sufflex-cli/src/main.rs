//! The `sufflex` binary.

fn main() -> std::process::ExitCode {
    sufflex_cli::main()
}
