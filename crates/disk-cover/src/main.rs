//! The `disk-cover` command.

fn main() {
    disk_cover::run_command_line()
}
