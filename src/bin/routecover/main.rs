//! The `routecover` command.

fn main() {}
