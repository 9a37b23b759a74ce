//! What all the wrappers share.
//!
//! Their `unsafe` blocks rest on the rules in status.h: a wrapper's pointer is live until it is
//! dropped, the library copies what it is given, and what it gives out lasts as the handle does.

use crate::error::{check, Error, Result};
use crate::sys;
use std::ffi::{CStr, CString};
use std::os::raw::c_char;
use std::path::Path;
use std::ptr;

/// Declares the owner of a handle. All may move to another thread. One that never changes is
/// `shared`, and threads may use it at once; an `exclusive` one is used through `&mut`.
macro_rules! handle {
    ($(#[$doc:meta])* shared $visibility:vis $name:ident($raw:ident, $free:ident)) => {
        handle!($(#[$doc])* exclusive $visibility $name($raw, $free));
        unsafe impl Sync for $name {}
    };
    ($(#[$doc:meta])* exclusive $visibility:vis $name:ident($raw:ident, $free:ident)) => {
        $(#[$doc])*
        #[derive(Debug)]
        $visibility struct $name(*mut crate::sys::$raw);

        impl $name {
            /// The handle, for the functions of [`sys`](crate::sys). It stays this value's to free.
            pub fn as_ptr(&self) -> *mut crate::sys::$raw {
                self.0
            }
        }

        impl Drop for $name {
            fn drop(&mut self) {
                unsafe { crate::sys::$free(self.0) }
            }
        }

        unsafe impl Send for $name {}
    };
}

/// A struct of the library's with its `struct_size`, the fields given, and zeros.
macro_rules! sized {
    ($name:ident $(, $field:ident: $value:expr)* $(,)?) => {
        crate::sys::$name {
            struct_size: std::mem::size_of::<crate::sys::$name>() as u32,
            $($field: $value,)*
            ..Default::default()
        }
    };
}

/// Calls a function whose last parameter receives a handle.
pub(crate) fn create<T>(call: impl FnOnce(*mut *mut T) -> sys::ud_status) -> Result<*mut T> {
    let mut handle = ptr::null_mut();
    check(call(&mut handle)).map(|()| handle)
}

/// Copies a string, which must be NUL-terminated and live.
pub(crate) unsafe fn text(string: *const c_char) -> String {
    CStr::from_ptr(string).to_string_lossy().into_owned()
}

pub(crate) fn c_text(string: &str) -> Result<CString> {
    CString::new(string).map_err(|_| Error::argument(format!("{string:?} has a NUL in it")))
}

pub(crate) fn c_path(path: &Path) -> Result<CString> {
    let not_utf8 = || Error::argument(format!("{path:?} is not UTF-8"));
    c_text(path.to_str().ok_or_else(not_utf8)?)
}

/// `None` for `UD_NONE`.
pub(crate) fn number(value: u32) -> Option<u32> {
    (value != sys::UD_NONE).then_some(value)
}
