//! `twinriver completions`: prints a shell's completion script.

use clap::CommandFactory;
use clap_complete::Shell;

use super::arguments::Arguments;
use super::console;

pub fn run(shell: Shell) {
    // `generate` panics if a write fails, so it does not get standard output itself.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "twinriver", &mut script);
    console::print(script);
}
