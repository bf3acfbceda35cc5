fn main() -> std::process::ExitCode {
    ks0108d::ctl::main()
}
