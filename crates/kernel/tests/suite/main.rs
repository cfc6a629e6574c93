//! Each fast routine of the kernel against the obvious slow one.

mod circles;
mod integer_programs;
mod polygons;
mod predicates;
mod regions;
mod sat;
