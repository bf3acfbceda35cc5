//! The command-line client of `ks0108d`.

fn main() -> std::process::ExitCode {
    ks0108d::ctl::main()
}
