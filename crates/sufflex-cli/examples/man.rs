//! Writes the man pages into the folder that is named.

fn main() -> std::io::Result<()> {
    let folder = std::env::args_os().nth(1).unwrap_or_else(|| ".".into());
    clap_mangen::generate_to(sufflex_cli::command(), folder)
}
