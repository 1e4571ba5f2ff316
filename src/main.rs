//! The `twinriver` program.

use std::env;

fn main() -> std::process::ExitCode {
    // Outside a desktop session, Mesa's device chooser prints errors about finding no Wayland.
    if cfg!(target_os = "linux") && env::var_os("XDG_RUNTIME_DIR").is_none() {
        #[allow(unsafe_code)]
        // SAFETY: no other thread exists yet.
        unsafe {
            env::set_var("NODEVICE_SELECT", "1");
        }
    }
    twinriver::run(env::args_os())
}
