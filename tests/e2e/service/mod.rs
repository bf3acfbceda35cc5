//! The tests of `src/service/`.

mod batches;
mod endings;
mod everyday;
mod interface;
mod layers;
mod loans;
mod put_layer;
