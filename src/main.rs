//! The `twinriver` program.

fn main() -> std::process::ExitCode {
    twinriver::run(std::env::args_os())
}
