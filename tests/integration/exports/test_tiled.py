"""What the tiled verb writes, on installs made by hand."""

import json
import os
import unittest

import numpy
from numpy.testing import assert_array_equal

import harness
import readers
import u7_install
import u8_install
from harness import run
from readers import properties
from u7_install import CHEST, COIN, FLAME, GRASS, ROOF, RUG, SAND, WALL, container, item

RECT = "0,0,272,64"


def held(shape, name, quantity=0, **more):
    return {"shape": shape, "frame": 0, "name": name, "quality": 0, "quantity": quantity, **more}


def box(thing):
    return [int(thing.get(key)) for key in ("x", "y", "width", "height")]


class Ultima7(readers.TiledCase):
    def setUp(self):
        super().setUp()
        self.game = u7_install.write(self.scratch / "u7")

    def by_shape(self, *options):
        exported = self.export(self.game, "--rect", RECT, *options)
        return {properties(thing)["shape"]: thing for thing in exported.objects}

    def ground(self, exported):
        """The shape of each tile, or None."""
        rows = exported.root.find("layer/data").text.split()
        return [[properties(exported.tiles[int(gid)])["shape"] if int(gid) else None
                 for gid in row.rstrip(",").split(",")] for row in rows]

    def test_the_ground_is_a_tile_layer(self):
        exported = self.export(self.game, "--rect", RECT)
        self.assertEqual((exported.path.name, exported.rect), ("map0.tmx", (0, 0, 272, 64)))
        self.assertEqual(self.ground(exported), [[0] * 16 + [1] * 16 + [0] * 2] * 8)
        source = exported.root.find("tileset/image").get("source")
        assert_array_equal(harness.pixels(exported.path.with_name(source))[:, :16],
                           [[GRASS] * 8 + [SAND] * 8] * 8)

    def test_a_rectangle_grows_to_whole_tiles_and_wraps(self):
        exported = self.export(self.game, "--rect", "-3,9,133,1")
        self.assertEqual(exported.rect, (-8, 8, 144, 8))
        self.assertEqual(self.ground(exported), [[0] * 17 + [1]])

    def test_a_missing_chunk_is_a_gap(self):
        self.write("u7/STATIC/U7MAP", b"\1\0\7\0\1\0".ljust(73728, b"\0"))
        exported = self.export(self.game, "--rect", "120,0,144,16")
        self.assertEqual(self.ground(exported), [[1] + [None] * 16 + [1]] * 2)

    def test_objects_are_in_drawing_order_with_their_properties(self):
        things = self.by_shape()
        self.assertCountEqual(things, [RUG, WALL, ROOF, CHEST, COIN, FLAME])
        self.assertEqual([shape for shape in things if shape <= ROOF], [RUG, WALL, ROOF])
        self.assertEqual(properties(things[ROOF]), {"shape": ROOF, "frame": 0, "world_x": 6,
                                                    "world_y": 6, "height": 5, "name": "roof"})
        self.assertEqual(box(things[ROOF]), [0, 36, 36, 36])
        self.assertEqual([things[shape].get("type") for shape in (RUG, WALL, COIN)],
                         ["chunk", "fixed", "dynamic"])
        self.assertEqual((things[COIN].get("name"), properties(things[COIN])["quantity"]),
                         ("pièce", 2))

    def test_the_options_of_a_view(self):
        self.assertNotIn(ROOF, self.by_shape("--below", 5))
        self.assertIn(u7_install.EGG, self.by_shape("--hidden"))

    def test_contents_nest(self):
        inner = container(0, 0, CHEST, container(0, 0, CHEST, item(0, 0, COIN, 5)))
        dynamic = (container(10, 2, CHEST, item(0, 0, COIN, 1), inner, item(0, 0, COIN, 2))
                   + container(13, 2, CHEST) + container(16, 2, CHEST, item(0, 0, COIN, 3)))
        self.write("u7/STATIC/INITGAME.DAT", harness.flex([harness.named(b"identity", b"FORGE"),
                                                           harness.named(b"u7ireg00", dynamic)]))
        found = {about["world_x"]: json.loads(about.get("contents", "null"))
                 for about in map(properties, self.export(self.game, "--rect", RECT).objects)
                 if about["shape"] == CHEST}
        nested = held(CHEST, "chest", contents=[held(CHEST, "chest", contents=[
            held(COIN, "pièce", 5)])])
        self.assertEqual(found, {10: [held(COIN, "pièce", 1), nested, held(COIN, "pièce", 2)],
                                 13: None, 16: [held(COIN, "pièce", 3)]})

    def test_names_of_any_bytes_stay_text(self):
        name = bytes(byte for byte in range(1, 256) if byte != ord("/")) * 300
        self.write("u7/STATIC/TEXT.FLX", u7_install.sparse_flex({COIN: name + b"\0"}))
        known = json.loads(run("types", self.game, "--json").stdout)[COIN]["name"]
        self.assertIn("\"#$%&'()*+,-.0123456789:;<=>", known)
        things = self.by_shape()
        self.assertEqual(json.loads(properties(things[CHEST])["contents"])[0]["contents"],
                         [held(COIN, known, 5)])
        in_xml = "".join(letter if letter >= " " and not "\x7f" <= letter < "\xa0"
                         or letter in "\t\n\r" else "\ufffd" for letter in known)
        self.assertEqual([things[COIN].get("name"), properties(things[COIN])["name"]], [in_xml] * 2)

    def test_pictures_are_indexed_unless_they_need_colour(self):
        shapes = {WALL: u7_install.square(28, [255])}
        self.write("u7/patch/shapes.vga", u7_install.sparse_flex(shapes))
        folder = self.scratch / "tiled/shapes"
        self.by_shape()
        assert_array_equal(harness.pixels(folder / "0152_00.png"), numpy.full((36, 36), 50))
        assert_array_equal(harness.pixels(folder / "0151_00.png"),
                           numpy.full((28, 28, 4), u7_install.colour(255) + [255]))
        self.by_shape("--rgba")
        self.assertEqual({harness.pixels(path).ndim for path in folder.parent.rglob("*.png")}, {3})

    def test_damage_out_of_sight_does_no_harm(self):
        self.write("u7/STATIC/U7IFIX05", b"no Flex at all")
        self.assertIn("contents", properties(self.by_shape()[CHEST]))

    def test_refusals_leave_the_old_map(self):
        old = self.write("out/map0.tmx", b"old")
        self.write("out/shapes", b"a file in the way")
        for options, words in ((["--rect", "0,0,32769,8"], "at most 32768 pixels"),
                               (["--map", 3], "has no map 3"),
                               (["--rect", RECT], "cannot make the folder")):
            result = run("tiled", self.game, "-o", old.parent, *options, status=1)
            self.assertIn(words, result.stderr)
            self.assertEqual((sorted(os.listdir(old.parent)), old.read_bytes()),
                             (["map0.tmx", "shapes"], b"old"))


class Ultima8(readers.TiledCase):
    def setUp(self):
        super().setUp()
        self.game = u8_install.write(self.scratch / "u8")

    def test_people_have_their_names_and_belongings(self):
        save = self.write("U8SAVE.001", u8_install.save(u8_install.state(b"A<n>", coins=3)))
        exported = self.export(self.game, "--save", save, "--rect", "-10,80,36,31")
        self.assertEqual((exported.path.name, exported.rect), ("map3.tmx", (-10, 80, 36, 31)))
        self.assertIsNone(exported.root.find("layer"))
        person, = (thing for thing in exported.objects if thing.get("type") == "npc")
        about = properties(person)
        self.assertEqual((box(person), about["name"], about["npc"], about["height"]),
                         ([10, 15, 2, 3], "A<n>", 1, 8))
        chest, = json.loads(about["contents"])
        self.assertEqual((chest["name"], chest["contents"][0]["quantity"]), ("CHEST", 3))
        self.assertEqual(len(self.export(self.game, "--no-npcs").objects), 1)

    def test_a_flipped_item_keeps_its_hot_spot_column(self):
        blocks = (u8_install.item(x, 0, 0, u8_install.BLOCK, flags=flags)
                  for x, flags in ((80, 0), (160, 0x20)))
        members = u8_install.state() | {
            "NONFIXED.DAT": u8_install.sparse_flx({4: u8_install.items(*blocks)})}
        save = self.write("U8SAVE.001", u8_install.save(members))
        things = self.export(self.game, "--save", save, "--map", 4, "--rect", "0,0,64,32",
                             "--no-npcs").objects
        self.assertEqual([(int(thing.get("gid")), box(thing)) for thing in things],
                         [(1, [20, 15, 4, 5]), (1 + readers.FLIPPED, [37, 25, 4, 5])])

    def test_an_invisible_avatar_is_translucent(self):
        avatar = u8_install.item(400, 400, 8, u8_install.PERSON, flags=0x10, npc=1, map_number=3)
        members = u8_install.state() | {"ITEMCACH.DAT": u8_install.item_cache(3, {1: avatar}, 1)}
        exported = self.export(self.game, "--rect", "0,80,32,32",
                               "--save", self.write("U8SAVE.001", u8_install.save(members)))
        picture = exported.picture_of(*exported.objects)
        self.assertEqual(picture.name, "0001_256_invisible.png")
        alpha, = numpy.unique(harness.pixels(picture)[..., 3])
        self.assertTrue(0 < alpha < 255)

    def test_a_glob_and_a_view_of_nothing(self):
        exported = self.export(self.game, "--glob", 1)
        self.assertEqual((exported.path.name, [thing.get("type") for thing in exported.objects]),
                         ("glob1.tmx", ["glob"]))
        self.assertEqual(self.export(self.game, "--rect", "900,900,8,8").objects, [])


if __name__ == "__main__":
    unittest.main()
