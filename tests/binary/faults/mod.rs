//! What `docs/reliability.md` promises when the machine lets the service down.

mod clock;
mod kills;
mod limits;
mod storage;
mod year;
