//! Property tests of what a client ends up believing, against a real store.

mod events;
mod stocks;
