"""Damage to anything that is interpreted is a fault, with its file and its place."""

import io
import itertools
import struct
import unittest

from PIL import Image

import harness
import retail
import u7_install
import u8_install
from harness import flex, flx
from retail import check, lines, put, rows, slot
from u7_install import WALL, square

# What the library does not interpret, or what can have any length.
UNREAD = """U7.EXE dosbox.conf USECODE LINKDEP1 NPCFLAG.DAT INTROSND.DAT ENDSCORE.XMI IDENTITY
PATH.DAT FRAMES.FLG U7IREG00.$$$ U8.EXE QUOTES.DAT SBLASTER.DLL ultima8.001""".split()


def is_table_of_records(data):
    return data[80:84] in (b"\0\x1a\xff\xff", b"\x1a\x1a\0\0") and not data.startswith(b"Ultima")


def filled_slots(data):
    return [index for index in range(struct.unpack_from("<I", data, 84)[0]) if slot(data, index)[1]]


class Damage(harness.Case):
    def faults(self, *arguments):
        return lines(check(*arguments, status=1), "fault")

    def each_file(self):
        """Gives each interpreted file of both games, and puts it back afterwards."""
        for game, files in (("u7", retail.u7_files()), ("u8", retail.u8_files())):
            folder = retail.write(self.scratch / game, files)
            for name, data in files.items():
                if name.split("/")[-1] not in UNREAD and "pentagram" not in name:
                    yield folder, folder / name, data
                    (folder / name).write_bytes(data)

    def test_a_cut_in_any_file(self):
        for game, path, data in self.each_file():
            # The end of AVATAR.DAT is not read, and half of SGHEADER.DAT is six whole titles.
            size = 40 if path.name in ("AVATAR.DAT", "SGHEADER.DAT") else len(data) - 1
            # Less than a header is no archive, and a game's own gumpage.dat can be short.
            halves = size > 300 and path.parent.name != "SOUND" and path.name != "GUMPAGE.DAT"
            for size in (size, size // 2 if halves else size - 2):
                with self.subTest(path.name, size=size):
                    path.write_bytes(data[:size])
                    self.assertIn(f"{path}: ", self.faults(game))

    def test_an_offset_past_the_end_in_any_archive(self):
        for game, path, data in self.each_file():
            if is_table_of_records(data) and filled_slots(data):
                with self.subTest(path.name):
                    index = filled_slots(data)[-1]
                    path.write_bytes(put(data, 128 + 8 * index, 0x7FFFFFF0))
                    self.assertIn(f"{path}: record {index}: passes the end", self.faults(game))

    def test_an_offset_that_stays_within_the_file(self):
        for game, name in (("u7", "TEXT.FLX"), ("u7", "PALETTES.FLX"), ("u7", "XFORM.TBL"),
                           ("u7", "U7IFIX00"), ("u7", "SHAPES.VGA"), ("u7", "MAINSHP.FLX"),
                           ("u8", "FIXED.DAT"), ("u8", "GLOB.FLX"), ("u8", "U8GUMPS.FLX")):
            data = getattr(retail, game + "_files")()["STATIC/" + name]
            index = filled_slots(data)[-1]
            with self.subTest(name):
                path = self.write(name, put(data, 128 + 8 * index, slot(data, index)[0] - 1))
                self.assertRegex(self.faults(path), f"{name}: record {index}: .* overlap ")

    def test_an_offset_that_reaches_into_the_next_name(self):
        data = retail.named_flex(retail.u7_members())
        path = self.write("initgame.dat", put(data, 128 + 8 * 3, slot(data, 3)[0] + 1))
        self.assertRegex(self.faults(path), "identity: .* overlap laginit")

    def test_a_short_table_of_no_known_game_is_a_remark(self):
        self.assertIn("has 1000 bytes, where a retail game has 2048",
                      lines(check(self.write("far/away/wgtvol.dat", bytes(1000))), "remark"))

    def test_a_damaged_size_field_is_told_from_other_data(self):
        # The second is 64 bytes long, and so passes for a ground tile.
        shapes = (square(9, [1]), harness.u7_shape((39, 0, 0, 0, [(0, 0, bytes(40))])))
        self.assertEqual(len(shapes[1]), 64)
        for name, shape, size in itertools.product(("shapes.vga", "mainshp.flx", "mine.dat"),
                                                   shapes, (0, 70000, 0xFFFFFFFF)):
            with self.subTest(name, length=len(shape), size=size):
                path = self.write(name, u7_install.sparse_flex({200: put(shape, 0, size)}))
                self.assertIn(f"record 200: a shape whose size field says {size} bytes, though it "
                              f"has {len(shape)}", self.faults(path))

    def test_a_damaged_table_of_frames(self):
        names = ("shapes.vga", "faces.vga", "mainshp.flx")
        for name, (at, place) in itertools.product(names, ((4, "160:"), (8, "160, frame 1"))):
            with self.subTest(name, at=at):
                shape = put(square(9, [1, 2]), at, 0x7FFFF0)
                self.assertIn(place, self.faults(self.write(name,
                                                            u7_install.sparse_flex({160: shape}))))

    def test_other_data_is_a_fault_only_among_pure_art(self):
        for record in (b"some text", b"a" * 64):
            data = flex([square(3, [1]), record])
            self.assertIn("record 1: not a shape", self.faults(self.write("gumps.vga", data)))
            self.assertEqual(check(self.write("mainshp.flx", data))["faults"], 0)

    def test_ground_tiles_past_the_dos_limit_are_a_remark(self):
        path = self.write("shapes.vga", u7_install.sparse_flex({150: bytes(range(128))}))
        self.assertIn("record 150: holds ground tiles", lines(check(path), "remark"))

    def test_lone_files(self):
        picture = io.BytesIO()
        Image.new("P", (9, 9)).save(picture, "PNG")
        files = retail.u7_files() | retail.u8_files()
        cases = {name.split("/")[-1]: files[name][:-1] for name in files if name.endswith(
            ("WEAPONS.DAT", "SCHEDULE.DAT", "ANIM.DAT", "U8PAL.PAL", "U7CHUNKS", "U7IREG00", ".U7",
             ".001", "bg.sav", "ENDGAME.DAT", "XMIDI.AD", "ITEMCACH.DAT", "U8MOUSE.shp"))}
        del cases["ultima8.001"]
        for name, data in (cases | {
            "a.png": picture.getvalue()[:-20], "b.png": b"", "a.pal": bytes(700), "a.flx": bytes(9),
            "a.shp": square(9, [1])[:-1], "b.shp": square(20, [1])[:128], "a.zip": b"PK\3\4",
            "npc.dat": retail.u7_members()["npc.dat"][:-1], "blends.dat": b"\2" + bytes(7),
            "textmsg.txt": b"%%section shapes\n0x1:rug\n0x2:wa", "u7ireg4e": bytes(256) + b"\6\0",
            "u7ireg4f": bytes(400), "occlude.dat": b"", "typeflag.dat": bytes(8192),
        }).items():
            with self.subTest(name):
                self.assertIn(f"/{name}: ", self.faults(self.write("lone/" + name, data)))

    def test_archives_within_archives(self):
        broken = flex([square(3, [1]), put(square(3, [1, 2]), 8, 9999)])
        path = self.write("mod.zip", retail.zipped({"patch/all.flx": flex([b"a", flx([broken])])}))
        self.assertEqual([row["place"] for row in rows(check(path, status=1), "fault")],
                         ["patch/all.flx: record 1: record 0: record 1, frame 1"])

    def test_members_are_held_to_their_names(self):
        path = self.write("mod.zip", retail.zipped({
            "art/door.shp": square(9, [1])[:-1], "static/u7map": bytes(10), "notes.txt": b"hello",
            "__MACOSX/art/._door.shp": b"\0\5\x16\7"}))
        self.assertEqual({row["place"] for row in rows(check(path, status=1), "fault")},
                         {"art/door.shp", "static/u7map"})

    def test_an_archive_that_holds_itself_ends(self):
        data = flex([b"x"] * 64)
        table = struct.pack("<II", 0, len(data)) * 64
        path = self.write("loop.flx", data[:128] + table + bytes(64))
        self.assertIn("lies deeper", lines(check(path, status=1, timeout=20), "fault"))

    def test_many_sets_that_share_one_heavy_shape_end(self):
        table = b"".join(struct.pack("<H", 2 * (4000 - row)) for row in range(4000))
        frame = struct.pack("<8x5h", 1, 4000, 4000, 0, 0) + table + bytes([0, 201, 7]) * 40
        inner = flx([struct.pack("<3HIH", 1, 1, 1, 12, len(frame)) + frame])
        data = flex([b"x"] * 5000)[:128] + struct.pack("<II", 128 + 40000, len(inner)) * 5000
        report = check(self.write("heavy.flx", data + inner), status=1, timeout=60)
        self.assertIn("holds more", lines(report, "fault"))
        self.assertLess(report["frames"], 100)

    def test_members_of_saves(self):
        game = retail.write(self.scratch / "u7", retail.u7_files())
        members = retail.exult_members()
        bundle = b"u7ireg00\0\0\0\0" + struct.pack("<I", 100) + bytes(100 + 12)
        for name, data, place in (
            ("u7ireg00", members["u7ireg00"][:4], "u7ireg00: entry at byte 0x0 passes the end"),
            ("scrnshot.shp", members["scrnshot.shp"][:-3], "scrnshot.shp: "),
            ("saveinfo.dat", bytes(100), "saveinfo.dat: ends at byte 100"),
            ("npc.dat", b"\5\0\0\0", "npc.dat: NPC 0: "),
            ("schedule.dat", struct.pack("<iI2H", -1, 2, 0, 9), "schedule.dat: NPC 1 has entries"),
            ("map01", bundle, "u7ireg00: ends at byte 100"),
        ):
            save = self.write("elsewhere/far/mine.sav", retail.zipped(members | {name: data}, b"a"))
            for arguments in ([save], [game, "--save", save]):
                with self.subTest(name, alone=len(arguments) == 1):
                    self.assertRegex(self.faults(*arguments), "mine.sav: .*" + place)

    def test_lists_that_loop(self):
        files = retail.u8_files()
        slots = {1: u8_install.item(400, 400, 0, u8_install.PERSON, map_number=3, following=1)}
        files["GAMEDAT/ITEMCACH.DAT"] = u8_install.item_cache(3, slots, 1)
        self.assertIn("GAMEDAT/ITEMCACH.DAT", self.faults(retail.write(self.scratch, files)))

    def test_a_missing_chunk_is_a_fault(self):
        game = retail.write(self.scratch, retail.u7_files())
        self.write("STATIC/U7CHUNKS", bytes(512))
        report = check(game, status=1)
        self.assertIn("U7CHUNKS: chunk 1: is missing, and is used on map 0 at 16, 0",
                      lines(report, "fault"))
        self.assertNotIn("U7CHUNKS", lines(report, "remark"))

    def test_a_missing_file_that_no_game_lacks(self):
        for files, name in ((retail.u7_files(), "PALETTES.FLX"), (retail.u8_files(), "GLOB.FLX")):
            del files["STATIC/" + name]
            self.assertIn(f"has no {name.lower()}",
                          self.faults(retail.write(self.scratch / name, files)))

    def test_a_patch_and_what_it_hides(self):
        files = retail.u7_files()
        game = retail.write(self.scratch / "game", files)
        patch = retail.write(self.scratch / "mod/patch", {
            "equip.dat": files["STATIC/EQUIP.DAT"], "textmsg.txt": b"1:rug\nno number\n",
            "map01/u7ifix05": u7_install.fixed((1, 1, 0, WALL))})
        report = check(game, "--patch", patch.parent)
        self.assertEqual((report["patch"], report["maps"]), (str(patch), 8))
        self.assertIn(f"{patch}/textmsg.txt: : line 2 is not", lines(report, "remark"))
        self.write("game/STATIC/EQUIP.DAT", files["STATIC/EQUIP.DAT"][:-1])
        self.write("mod/patch/map01/u7ifix05", flex([b"abcde"]))
        self.assertEqual(
            [(row["file"], row["place"])
             for row in rows(check(game, "--patch", patch, status=1), "fault")],
            [(f"{game}/STATIC/EQUIP.DAT", ""), (f"{patch}/map01/u7ifix05", "record 0")])

    def test_saves_in_the_cloud(self):
        retail.write(self.scratch / "ENGLISH", retail.u8_files())
        self.write("cloud_saves/SAVEGAME/U8SAVE.002", u8_install.save(retail.u8_state())[:-9])
        self.assertIn("U8SAVE.002: AVATAR.DAT: passes the end", self.faults(self.scratch))


if __name__ == "__main__":
    unittest.main()
