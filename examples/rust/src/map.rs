//! Maps and the objects on them.

use crate::error::{check, step, Result};
use crate::handle::{create, number};
use crate::{sys, Game, Save};
use std::ptr::null;

/// A rectangle of screen pixels.
#[derive(Clone, Copy, Debug, Default, Eq, PartialEq)]
#[allow(missing_docs)]
pub struct Rect {
    pub x: i32,
    pub y: i32,
    pub width: i32,
    pub height: i32,
}

handle! {
    /// One map. A region is read when first asked for.
    shared pub Map(ud_map, ud_map_free)
}

impl Map {
    /// Opens a map as a save has it, or a new game. With no number, it is the Avatar's.
    pub fn open(game: &Game, save: Option<&Save>, number: Option<u32>) -> Result<Self> {
        let save = save.map_or(null(), |it| it.as_ptr());
        let number = number.unwrap_or(sys::UD_NONE);
        create(|map| unsafe { sys::ud_map_open(game.as_ptr(), save, number, map) }).map(Self)
    }

    /// The screen rectangle that holds all that a view shows by default.
    pub fn bounds(&self) -> Result<Rect> {
        let mut it = Rect::default();
        check(unsafe {
            sys::ud_map_get_bounds(self.0, &mut it.x, &mut it.y, &mut it.width, &mut it.height)
        })?;
        Ok(it)
    }

    /// Walks the objects, without NPCs and what they carry.
    pub fn objects(&self) -> Result<Objects> {
        create(|iter| unsafe { sys::ud_object_iter_create(self.0, null(), iter) }).map(Objects)
    }
}

/// Something on a map, or inside something that is.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub struct Object {
    /// The same whenever this map is opened with this save.
    pub id: u64,
    /// The `id` of what holds it.
    pub parent: Option<u64>,
    /// Its x, y and z in world units, or its place in its holder's window.
    pub place: (i32, i32, i32),
    /// Its type and picture.
    pub shape: u32,
    /// With the reflection bit in Ultima VII.
    pub frame: u32,
    /// What this means depends on the shape.
    pub quality: u32,
    /// The size of a stack; 0 for what does not stack.
    pub quantity: u32,
    /// The NPC that this is, or is the body of.
    pub npc: Option<u32>,
}

impl From<sys::ud_object> for Object {
    fn from(raw: sys::ud_object) -> Self {
        Self {
            id: raw.id,
            parent: (raw.parent != 0).then_some(raw.parent),
            place: (raw.x, raw.y, raw.z),
            shape: raw.shape,
            frame: raw.frame,
            quality: raw.quality,
            quantity: raw.quantity,
            npc: number(raw.npc),
        }
    }
}

handle! {
    /// Objects, each container just before its contents. A damaged region is one error.
    exclusive pub Objects(ud_object_iter, ud_object_iter_free)
}

impl Iterator for Objects {
    type Item = Result<Object>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut raw = sized!(ud_object);
        let outcome = step(unsafe { sys::ud_object_iter_next(self.0, &mut raw) })?;
        Some(outcome.map(|()| raw.into()))
    }
}
