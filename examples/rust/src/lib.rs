//! Reads and draws the data of Ultima VII and Ultima VIII, through libultimadata.
//!
//! A handle keeps alive all that it was made from, so none has a lifetime and they can be dropped
//! in any order. What the safe types do not cover is in [`sys`], and each has `as_ptr` for that.
#![warn(missing_docs)]

#[macro_use]
mod handle;

mod archive;
mod error;
mod game;
mod map;
mod shape;
mod surface;
pub mod sys;
mod view;

pub use archive::{crc32, Archive, Entries, Entry, File};
pub use error::{Error, ErrorKind, Result};
pub use game::{Game, Npc, Npcs, Save};
pub use map::{Map, Object, Objects, Rect};
pub use shape::{Frame, FrameInfo, Frames, Palette, ShapeSet};
pub use surface::{PixelFormat, Surface};
pub use view::{View, ViewOptions};
