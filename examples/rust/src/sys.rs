//! The whole C interface, as bindgen gives it. The headers describe it.
#![allow(non_camel_case_types, missing_docs, clippy::all)]

pub type size_t = usize;

include!(concat!(env!("OUT_DIR"), "/sys.rs"));
