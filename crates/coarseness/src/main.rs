//! The `coarseness` command.

fn main() {
    coarseness::run_command_line()
}
