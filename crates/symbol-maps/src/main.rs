//! The `symbol-maps` command.

fn main() {
    symbol_maps::run_command_line()
}
