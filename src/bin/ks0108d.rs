//! The daemon that drives the panel.

fn main() -> std::process::ExitCode {
    ks0108d::daemon::main()
}
