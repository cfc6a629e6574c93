//! The `convex-partition` command.

fn main() {
    convex_partition::run_command_line()
}
