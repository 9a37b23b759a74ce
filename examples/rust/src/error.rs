//! Statuses as `Result`s.

use crate::handle::text;
use crate::sys;
use std::fmt;

/// What sort of failure an [`Error`] is.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The function does not take such an argument.
    Argument,
    /// The allocator refused.
    Memory,
    /// The file system refused, or a file changed while open.
    Io,
    /// There is no such file, entry, shape, frame or the like.
    NotFound,
    /// The data is not of the kind asked for.
    Format,
    /// The data is of the right kind but does not hold together.
    Damaged,
    /// The data is recognised, and the library does not read it.
    Unsupported,
    /// The data passes a limit.
    Limit,
    /// The format being written cannot hold a value.
    Range,
    /// A status of a later version of the library.
    Other,
}

/// A failure. It displays as one line that names the file, the place and the cause.
#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

/// The outcome of a call.
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// What sort of failure it is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    pub(crate) fn argument(message: String) -> Self {
        let kind = ErrorKind::Argument;
        Self { kind, message }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// Takes the status of this thread's latest call, before another can replace its message.
pub(crate) fn check(status: sys::ud_status) -> Result<()> {
    let kind = match status {
        sys::UD_OK => return Ok(()),
        sys::UD_ERROR_ARGUMENT => ErrorKind::Argument,
        sys::UD_ERROR_MEMORY => ErrorKind::Memory,
        sys::UD_ERROR_IO => ErrorKind::Io,
        sys::UD_ERROR_NOT_FOUND => ErrorKind::NotFound,
        sys::UD_ERROR_FORMAT => ErrorKind::Format,
        sys::UD_ERROR_DAMAGED => ErrorKind::Damaged,
        sys::UD_ERROR_UNSUPPORTED => ErrorKind::Unsupported,
        sys::UD_ERROR_LIMIT => ErrorKind::Limit,
        sys::UD_ERROR_RANGE => ErrorKind::Range,
        _ => ErrorKind::Other,
    };
    let message = unsafe { text(sys::ud_error_message()) };
    Err(Error { kind, message })
}

/// As `check`, for an iterator's `_next`.
pub(crate) fn step(status: sys::ud_status) -> Option<Result<()>> {
    (status != sys::UD_END).then(|| check(status))
}
