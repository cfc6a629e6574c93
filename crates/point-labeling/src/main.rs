//! The `point-labeling` command.

fn main() {
    point_labeling::run_command_line()
}
