//! An installed game, its saves, and the people in them.

use crate::error::{check, step, Result};
use crate::handle::{c_path, create, text};
use crate::sys;
use std::path::Path;
use std::ptr::null;

handle! {
    /// An install of either game. Files are read when first needed.
    shared pub Game(ud_game, ud_game_free)
}

impl Game {
    /// Opens the install in a folder, or one level above or below it.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = c_path(path.as_ref())?;
        create(|game| unsafe { sys::ud_game_open(null(), path.as_ptr(), null(), game) }).map(Self)
    }

    /// Such as "Ultima VII: The Black Gate".
    pub fn title(&self) -> Result<String> {
        let mut info = sized!(ud_game_info);
        check(unsafe { sys::ud_game_get_info(self.0, &mut info) })?;
        Ok(unsafe { text(info.title) })
    }

    /// What objects of a shape are called. It may be empty.
    pub fn shape_name(&self, shape: u32) -> Result<String> {
        let mut kind = sized!(ud_type);
        check(unsafe { sys::ud_game_get_type(self.0, shape, &mut kind) })?;
        Ok(unsafe { text(kind.name) })
    }

    /// The screen pixel on which an object at a place has its hot spot.
    pub fn world_to_screen(&self, x: i32, y: i32, z: i32) -> Result<(i32, i32)> {
        let (mut left, mut top) = (0, 0);
        check(unsafe { sys::ud_game_world_to_screen(self.0, x, y, z, &mut left, &mut top) })?;
        Ok((left, top))
    }
}

handle! {
    /// The state of a game in play.
    shared pub Save(ud_save, ud_save_free)
}

impl Save {
    /// Opens a save, or an unpacked one such as a GAMEDAT folder.
    pub fn open(game: &Game, path: impl AsRef<Path>) -> Result<Self> {
        let path = c_path(path.as_ref())?;
        create(|save| unsafe { sys::ud_save_open(null(), game.0, path.as_ptr(), save) }).map(Self)
    }

    /// Opens the state of a new game.
    pub fn start(game: &Game) -> Result<Self> {
        create(|save| unsafe { sys::ud_save_open_start(game.0, save) }).map(Self)
    }

    /// Walks the NPCs that exist, in the order of their numbers.
    pub fn npcs(&self) -> Result<Npcs> {
        create(|iter| unsafe { sys::ud_npc_iter_create(self.0, iter) }).map(Npcs)
    }
}

/// A person or monster.
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Npc {
    /// The Avatar is 0 in Ultima VII and 1 in Ultima VIII.
    pub id: u32,
    /// May be empty.
    pub name: String,
    /// The number of the map that it is on.
    pub map: u32,
    /// Its x, y and z in world units.
    pub place: (i32, i32, i32),
}

handle! {
    /// The NPCs of a save.
    exclusive pub Npcs(ud_npc_iter, ud_npc_iter_free)
}

impl Iterator for Npcs {
    type Item = Result<Npc>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut raw = sized!(ud_npc);
        let outcome = step(unsafe { sys::ud_npc_iter_next(self.0, &mut raw) })?;
        Some(outcome.map(|()| Npc {
            id: raw.id,
            name: unsafe { text(raw.name) },
            map: raw.map,
            place: (raw.x, raw.y, raw.z),
        }))
    }
}
