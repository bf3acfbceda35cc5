fn main() -> std::process::ExitCode {
    ks0108d::daemon::main()
}
