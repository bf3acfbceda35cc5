//! Reading on a thread of its own, since standard input can only be read by blocking.

use tokio::sync::oneshot;

use crate::program::ProgramError;

/// Starts `work` at once. The future gives its result, or an error if it has panicked.
pub fn in_background<T, W>(work: W) -> impl Future<Output = Result<T, ProgramError>> + Unpin
where
    T: Send + 'static,
    W: FnOnce() -> T + Send + 'static,
{
    let (sender, result) = oneshot::channel();
    std::thread::spawn(move || sender.send(work()));
    let lost = |_| ProgramError::of_a_panic("Reading the input");
    Box::pin(async move { result.await.map_err(lost) })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::program::{self, Exit};

    #[test]
    fn a_panic_is_an_error_and_not_the_end_of_the_input() {
        let runtime = program::runtime().unwrap();
        assert_eq!(runtime.block_on(in_background(|| 7)), Ok(7));
        let failed = runtime.block_on(in_background(|| -> i32 { panic!("on purpose") }));
        assert_eq!(failed.unwrap_err().exit, Exit::Software);
    }
}
