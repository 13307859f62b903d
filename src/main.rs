fn main() -> std::process::ExitCode {
    beebtone::run()
}
