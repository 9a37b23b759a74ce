"""Reads atlases, animations and Tiled maps as other programs would."""

import json
import os
import shutil
import struct
import subprocess
import zlib
from xml.etree import ElementTree

import numpy
from PIL import Image, ImageSequence

import harness

FLIPPED = 1 << 31
RASTERIZER = shutil.which("tmxrasterizer")


def sheets(stem):
    """(index, pixels) of each sheet, found from the first."""
    first = json.loads(stem.with_name(stem.name + ".json").read_bytes())
    others = [json.loads(stem.with_name(name).read_bytes())
              for name in first["meta"].get("related_multi_packs", [])]
    return [(index, harness.pixels(stem.with_name(index["meta"]["image"])))
            for index in [first, *others]]


def rectangle(entry):
    return tuple(entry["frame"][key] for key in "xywh")


def cut(pixels, entry):
    x, y, width, height = rectangle(entry)
    return pixels[y:y + height, x:x + width]


def atlas_rows(stem):
    """As the frames verb lists them. The hot spot comes from the pivot wherever it can."""
    rows = []
    for index, pixels in sheets(stem):
        for key, entry in index["frames"].items():
            width, height = rectangle(entry)[2:]
            hot = [round(entry["pivot"][axis] * side) if side else entry["hotSpot"][axis]
                   for axis, side in (("x", width), ("y", height))]
            values = [*map(int, key.split("_")), width, height, *hot,
                      f"{zlib.crc32(cut(pixels, entry).tobytes()):08x}"]
            rows.append(dict(zip("record frame width height hot_x hot_y crc32".split(),
                                 map(str, values))))
    return rows


def fullness(index):
    area = sum(w * h for _, _, w, h in set(map(rectangle, index["frames"].values())))
    return area / index["meta"]["size"]["w"] / index["meta"]["size"]["h"]


def chunks(path):
    """(type, data) of each chunk of a PNG file. Pillow does not check every CRC."""
    data, at, found = path.read_bytes(), 8, []
    while at < len(data):
        size, = struct.unpack_from(">I", data, at)
        body = data[at + 4:at + 8 + size]
        assert struct.unpack_from(">I", data, at + 8 + size) == (zlib.crc32(body),)
        found.append((body[:4], body[4:]))
        at += 12 + size
    assert found[-1] == (b"IEND", b"")
    return found


def animation(path, mode=None):
    """The frames as they are shown, and their delays in milliseconds."""
    controls = [kind for kind, _ in chunks(path) if kind == b"fcTL"]
    with Image.open(path) as picture:
        assert (picture.n_frames, picture.info["loop"]) == (len(controls), 0)
        shown = [(numpy.array(frame.convert(mode) if mode else frame), frame.info["duration"])
                 for frame in ImageSequence.Iterator(picture)]
    return [pixels for pixels, _ in shown], [round(delay, 2) for _, delay in shown]


def colours(path, mode="RGB"):
    with Image.open(path) as picture:
        return numpy.asarray(picture.convert(mode))


def properties(element):
    return {each.get("name"): (int if each.get("type") == "int" else str)(each.get("value"))
            for each in element.findall("properties/property")}


class TiledMap:
    def __init__(self, path):
        self.path = path
        self.root = ElementTree.parse(path).getroot()
        self.objects = self.root.findall("objectgroup/object")
        self.tiles = {int(tileset.get("firstgid")) + int(tile.get("id")): tile
                      for tileset in self.root.findall("tileset")
                      for tile in tileset.findall("tile")}
        about = properties(self.root)
        self.rect = (about["screen_x"], about["screen_y"],
                     *(int(self.root.get(side)) * int(self.root.get("tile" + side))
                       for side in ("width", "height")))

    def picture_of(self, thing):
        tile = self.tiles[int(thing.get("gid")) & ~FLIPPED]
        return self.path.parent / tile.find("image").get("source")

    def blended(self):
        """Where the frontmost pixel is translucent."""
        width, height = self.rect[2:]
        mask = Image.new("1", (width, height))
        alphas = {}
        for thing in self.objects:
            gid = int(thing.get("gid"))
            if gid not in alphas:
                alpha = colours(self.picture_of(thing), "RGBA")[:, ::-1 if gid & FLIPPED else 1, 3]
                alphas[gid] = Image.fromarray(alpha < 255), Image.fromarray(alpha > 0)
            corner = int(thing.get("x")), int(thing.get("y")) - int(thing.get("height"))
            mask.paste(alphas[gid][0], corner, alphas[gid][1])
        return numpy.asarray(mask)

    def rasterize(self):
        """As Tiled draws it, over the background that tmxrasterizer leaves out."""
        out = self.path.with_name("drawn.png")
        settings = {"QT_QPA_PLATFORM": "offscreen", "XDG_RUNTIME_DIR": str(self.path.parent),
                    "XDG_CONFIG_HOME": str(self.path.parent)}
        subprocess.run([RASTERIZER, self.path, out], env=os.environ | settings, check=True,
                       capture_output=True)
        with Image.open(out) as drawn:
            background = Image.new("RGBA", drawn.size, self.root.get("backgroundcolor"))
            return numpy.asarray(Image.alpha_composite(background, drawn.convert("RGBA")))[..., :3]


class TiledCase(harness.Case):
    def export(self, *arguments, **options):
        folder = self.scratch / "tiled"
        shutil.rmtree(folder, ignore_errors=True)
        harness.run("tiled", *arguments, "-o", folder, **options)
        path, = folder.glob("*.tmx")
        return TiledMap(path)

    def assert_drawn_as_rendered(self, *arguments, most_blended=0.0):
        """Every pixel but the blended ones, which may be so great a part, and must be close."""
        exported = self.export(*arguments)
        self.render(*arguments)
        wanted = colours(self.scratch / "render.png")
        drawn, blended = exported.rasterize(), exported.blended()
        self.assertEqual(drawn.shape, wanted.shape)
        self.assertLessEqual(blended.mean(), most_blended)
        self.assertEqual(((drawn != wanted).any(axis=2) & ~blended).sum(), 0)
        if most_blended:
            self.assertLess(abs(drawn[blended].astype(int) - wanted[blended]).mean(), 16)
        return exported
