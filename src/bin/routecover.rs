//! The `routecover` command.

fn main() -> std::process::ExitCode {
    routecover::command::run(std::env::args_os()).into()
}
