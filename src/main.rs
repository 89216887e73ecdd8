//! The `fuelcache` command.

fn main() -> std::process::ExitCode {
    fuelcache::run_command_line()
}
