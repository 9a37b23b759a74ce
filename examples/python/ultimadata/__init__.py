"""Reads, draws and writes the data of Ultima VII and Ultima VIII, through libultimadata.

    with Game("ultima7") as game:
        world = Map(game)
        x, y, _, _ = world.bounds
        write_png("corner.png", View(world).render(x, y, 640, 400))

The C headers have the details of each function and field.
"""

from . import u7, u8
from ._handle import Walk
from ._record import Table
from .archive import Archive, ArchiveBuilder, ArchiveFormat, ArchiveInfo, Entry
from .builder import BuildFlags, GameBuilder
from .context import Context, Kernels, kernels_name, library_version, resolve_kernels, status_name
from .errors import (
    ArgumentError, ClosedError, DamagedError, Error, FileError, FormatError, LimitError,
    NotFoundError, OutOfMemoryError, RangeError, UnsupportedError,
)
from .file import File, Output, crc32
from .font import Charset, Font, FontInfo
from .frame import Bitmap, Frame, FrameInfo, Span, Sprite
from .game import Art, FontFlags, Game, GameInfo, GameKind, Type, TypeFlags, art_name
from .map import Map, MapInfo
from .objects import OBJECT_STORED_MAX, Object, ObjectFlags, ObjectIter, Source
from .palette import PALETTE_BYTES, Blend, Palette, PaletteFormat, Translucency
from .png import Image, ImageFlags, ImageInfo, PngBand, PngFlags, PngOptions, PngWriter, write_png
from .save import Npc, NpcFlags, Save, SaveFlags, SaveFormat, SaveInfo
from .shape import (
    FRAME_REFLECTED, FrameEntry, Shape, ShapeBuilder, ShapeFormat, ShapeInfo, ShapeSet,
    ShapeSetInfo,
)
from .surface import DrawFlags, DrawOptions, PixelFormat, Rect, Surface
from .view import DisplayItem, DisplayIter, View, ViewOptions

__all__ = [
    "Archive", "ArchiveBuilder", "ArchiveFormat", "ArchiveInfo", "ArgumentError", "Art", "Bitmap",
    "Blend", "BuildFlags", "Charset", "ClosedError", "Context", "DamagedError", "DisplayItem",
    "DisplayIter", "DrawFlags", "DrawOptions", "Entry", "Error", "FRAME_REFLECTED", "File",
    "FileError", "Font", "FontFlags", "FontInfo", "FormatError", "Frame", "FrameEntry", "FrameInfo",
    "Game", "GameBuilder", "GameInfo", "GameKind", "Image", "ImageFlags", "ImageInfo", "Kernels",
    "LimitError", "Map", "MapInfo", "NotFoundError", "Npc", "NpcFlags", "OBJECT_STORED_MAX",
    "Object", "ObjectFlags", "ObjectIter", "OutOfMemoryError", "Output", "PALETTE_BYTES", "Palette",
    "PaletteFormat", "PixelFormat", "PngBand", "PngFlags", "PngOptions", "PngWriter", "RangeError",
    "Rect", "Save", "SaveFlags", "SaveFormat", "SaveInfo", "Shape", "ShapeBuilder", "ShapeFormat",
    "ShapeInfo", "ShapeSet", "ShapeSetInfo", "Source", "Span", "Sprite", "Surface", "Table",
    "Translucency", "Type", "TypeFlags", "UnsupportedError", "View", "ViewOptions", "Walk",
    "art_name", "crc32", "kernels_name", "library_version", "resolve_kernels", "status_name", "u7",
    "u8", "write_png",
]
