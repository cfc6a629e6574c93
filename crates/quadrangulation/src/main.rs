//! The `quadrangulation` command.

fn main() {
    quadrangulation::run_command_line()
}
