//! Palettes, files of shapes, and their frames.

use crate::error::{check, step, Result};
use crate::handle::create;
use crate::{sys, File, Game, Surface};
use std::ptr::{null, null_mut};

handle! {
    /// 256 colours.
    shared pub Palette(ud_palette, ud_palette_free)
}

impl Palette {
    /// Opens one of a game's palettes. Slot 0 is daylight.
    pub fn of_game(game: &Game, slot: u32) -> Result<Self> {
        create(|out| unsafe { sys::ud_game_open_palette(game.as_ptr(), slot, out) }).map(Self)
    }

    /// Red, green and blue for each index.
    pub fn colours(&self) -> &[[u8; 3]; 256] {
        unsafe { &*sys::ud_palette_colours(self.0).cast() }
    }
}

handle! {
    /// The shapes of a file such as shapes.vga. A lone shape is record 0.
    shared pub ShapeSet(ud_shape_set, ud_shape_set_free)
}

handle!(shared Shape(ud_shape, ud_shape_free));

impl ShapeSet {
    /// Opens a file of shapes of either game.
    pub fn open(file: &File) -> Result<Self> {
        create(|set| unsafe { sys::ud_shape_set_open(file.as_ptr(), sys::UD_SHAPE_DETECT, set) })
            .map(Self)
    }

    /// Opens a game's shapes for a role, such as [`sys::UD_ART_WORLD`].
    pub fn of_game(game: &Game, role: u32) -> Result<Self> {
        create(|set| unsafe { sys::ud_game_open_shapes(game.as_ptr(), role, set) }).map(Self)
    }

    /// Opens a frame of the shape in a record.
    pub fn frame(&self, record: u32, number: u32) -> Result<Frame> {
        let shape = create(|out| unsafe { sys::ud_shape_open(self.0, record, out) }).map(Shape)?;
        create(|frame| unsafe { sys::ud_frame_open(shape.as_ptr(), number, frame) }).map(Frame)
    }

    /// Walks every stored frame.
    pub fn frames(&self) -> Result<Frames> {
        create(|iter| unsafe { sys::ud_frame_iter_create(self.0, iter) }).map(Frames)
    }
}

handle! {
    /// Frames, each after its record and number. The walk goes on after an error.
    exclusive pub Frames(ud_frame_iter, ud_frame_iter_free)
}

impl Iterator for Frames {
    type Item = Result<(u32, u32, Frame)>;

    fn next(&mut self) -> Option<Self::Item> {
        let (mut entry, mut frame) = (sized!(ud_frame_entry), null_mut());
        let outcome = step(unsafe { sys::ud_frame_iter_next(self.0, &mut entry, &mut frame) })?;
        Some(outcome.map(|()| (entry.record, entry.frame, Frame(frame))))
    }
}

/// A frame's `width` and `height`, its hot spot at `hot_x` and `hot_y`, and so on.
pub type FrameInfo = sys::ud_frame_info;

handle! {
    /// One picture of a shape.
    shared pub Frame(ud_frame, ud_frame_free)
}

impl Frame {
    /// Gives the box.
    pub fn info(&self) -> Result<FrameInfo> {
        let mut info = sized!(ud_frame_info);
        check(unsafe { sys::ud_frame_get_info(self.0, &mut info) })?;
        Ok(info)
    }

    /// Gives the indices of the box, row by row, with 255 where nothing is painted.
    pub fn decode(&self) -> Result<Vec<u8>> {
        let info = self.info()?;
        let size = info.width as usize * info.height as usize;
        let mut indices = vec![0; size];
        check(unsafe { sys::ud_frame_decode(self.0, indices.as_mut_ptr(), null_mut(), size) })?;
        Ok(indices)
    }

    /// Draws the frame with its hot spot on (x, y). A colour surface needs a palette.
    pub fn draw(&self, on: &mut Surface, x: i32, y: i32, palette: Option<&Palette>) -> Result<()> {
        let options = sized!(ud_draw_options, palette: palette.map_or(null(), |it| it.0));
        check(unsafe { sys::ud_frame_draw(self.0, &on.raw(), x, y, &options) })
    }
}
