//! One run of a planopt tool as a library call: read, search under a supervisor, check and write.
//!
//! A [`Job`] prints nothing and installs no signal handler. It tells its caller of warnings and
//! progress through [`Event`]s. The command line is one such caller.
//!
//! A problem takes part through one trait for each job: [`Reader`], [`Solver`], [`Painter`] and
//! [`Exporter`].

mod answer;
mod certificate;
mod destination;
mod drawing;
mod error;
mod input;
mod job;
mod limits;
mod memory;
mod outputs;
mod problem;
mod rehearsal;
mod solution_file;
mod stored;
mod summary;
mod supervisor;

pub use answer::Answer;
pub use certificate::CertificateFlag;
pub use destination::{Destination, Format};
pub use error::Error;
pub use input::Input;
pub use job::{Event, Job, Run};
pub use limits::Limits;
pub use planopt_picture::LookFlags;
pub use planopt_tables::input::{Cell, Frame, Reading};
pub use problem::{Exporter, NoFlags, Painter, Problem, Reader, Solver};
pub use summary::gap;
