"""The builders, against bytes worked out from the formats and against the installed command."""

import struct
import zipfile
from dataclasses import replace

import ultimadata as ud
from ultimadata import u7, u8

from support import U7, U8, Case, command, flex


class Files(Case):
    def test_an_edited_flex(self):
        builder = ud.Archive(flex(b"one", b"two", b"three")).edit()
        builder[2] = bytearray(b"THREE")
        self.assertEqual(bytes(builder), flex(b"one", b"two", b"THREE"))
        del builder[1]
        self.assertEqual([entry.index for entry in ud.Archive(bytes(builder))], [0, 2])
        builder.set_slot_count(1)
        self.assertEqual(ud.Archive(bytes(builder)).info.slot_count, 1)
        self.assertRaises(ud.RangeError, builder.set_title, "long" * 100)

    def test_a_zip(self):
        with ud.ArchiveBuilder(ud.ArchiveFormat.ZIP) as builder:
            builder["a.txt"] = b"first"
            builder["a.txt"] = b"second"
            builder.write(self.folder / "new.zip")
        with zipfile.ZipFile(self.folder / "new.zip") as theirs:
            self.assertEqual((theirs.namelist(), theirs.read("a.txt")), (["a.txt"], b"second"))

    def test_ground_tiles(self):
        builder = ud.ShapeBuilder(ud.ShapeFormat.U7_TILES)
        builder[0] = ud.Bitmap(width=8, height=8, indices=bytes(range(64)))
        self.assertEqual(bytes(builder), bytes(range(64)))

    def test_an_edited_shape(self):
        builder = ud.ShapeSet(bytes(range(128)), ud.ShapeFormat.U7_TILES)[0].edit()
        builder.set_frame_count(1)
        self.assertEqual(bytes(builder), bytes(range(64)))

    def test_a_palette(self):
        ud.Palette.from_colours(b"\xff\x80\x04" * 256).write(self.folder / "raw.pal")
        self.assertEqual((self.folder / "raw.pal").read_bytes(), b"\x3f\x20\x01" * 256)
        self.assertEqual(ud.Palette(self.folder / "raw.pal").colours, b"\xff\x81\x04" * 256)

    def test_a_block_that_raises_leaves_the_old_file(self):
        path = self.folder / "file"
        with ud.Output(path) as output:
            output.write(b"old")
        with self.assertRaises(KeyError), ud.Output(path, sync=False) as output:
            output.write(b"new")
            raise KeyError
        self.assertRaises(ud.Error, ud.write_png, path, ud.Surface(1, 1, ud.PixelFormat.BGRA))
        self.assertEqual([(it, it.read_bytes()) for it in self.folder.iterdir()], [(path, b"old")])


class Games(Case):
    def test_records_of_ultima_vii(self):
        builder = ud.GameBuilder(ud.GameKind.BLACK_GATE)
        u7.set_armour(builder, 0x234, u7.Armour(protection=5, immunities=6))
        u7.set_equipment(builder, 1, u7.Equipment(shapes=(0x301,), chances=b"2", quantities=b"\7"))
        u7.set_chunk(builder, 0, [u7.Ground(shape=3, frame=1)] * 256)
        files = builder.files()
        self.assertEqual(files.read("armor.dat"), b"\1\x34\2\5\0\6" + bytes(5))
        self.assertEqual(files.read("equip.dat"), b"\1\1\3\x32\7" + bytes(56))
        self.assertEqual(files.read("u7chunks")[:512], struct.pack("<H", 1 << 10 | 3) * 256)
        u7.set_armour(builder, 0x234, None)
        self.assertEqual(builder.files().read("armor.dat"), b"\0")
        self.assertRaises(ud.RangeError, u7.set_type, builder, 200, u7.Type(height=8))

    def test_records_of_ultima_viii(self):
        builder = ud.GameBuilder(ud.GameKind.PAGAN)
        u8.set_type(builder, 1, u8.Type(solid=True, weight=9))
        u8.set_glob(builder, 1, [ud.Object(x=5, y=9, z=8, shape=1, frame=3)])
        self.assertEqual(builder.files().read("typeflag.dat")[8:16], b"\2\0\0\0\0\0\x09\0")
        globs = ud.Archive(builder.files().open("glob.flx"))
        self.assertEqual(globs.read(1), b"\1\0\2\4\x08\1\0\3")

    def test_a_patch_is_read_back(self):
        builder = ud.GameBuilder.from_game(ud.Game(U7))
        u7.set_weapon(builder, 600, u7.Weapon(damage=9, projectile=-1, explodes=True))
        u7.set_weapon_place(builder, 600, 1, 3, 4)
        u7.set_armour(builder, 600, u7.Armour(protection=2))
        u7.set_ammunition(builder, 600, u7.Ammunition(family=601))
        u7.set_monster(builder, 600, u7.Monster(flies=True))
        u7.set_ready(builder, 600, u7.Ready(slot=3))
        u7.set_equipment(builder, 1, u7.Equipment(shapes=(600, 601)))
        u7.place_chunk(builder, 0, 1, 2, 7)
        files = builder.files()
        for entry in files:
            files.open(entry).save(self.folder / entry.name)
        game = ud.Game(U7, patch=self.folder)
        weapon = u7.get_weapon(game, 600)
        self.assertEqual((weapon.damage, weapon.projectile, weapon.explodes), (9, -1, True))
        self.assertEqual(u7.get_weapon_place(game, 600, 1), (3, 4))
        self.assertEqual(u7.get_armour(game, 600).protection, 2)
        self.assertEqual(u7.get_ammunition(game, 600).family, 601)
        self.assertIs(u7.get_monster(game, 600).flies, True)
        self.assertEqual(u7.get_ready(game, 600).slot, 3)
        self.assertEqual(u7.get_equipment(game, 1).shapes[:3], (600, 601, 0))
        self.assertEqual(u7.read_ground(ud.Map(game), 16, 32, 1, 1)[0].chunk, 7)

    def test_removing_objects(self):
        game, path = ud.Game(U7), self.folder / "initgame.dat"
        builder = ud.GameBuilder.from_game(game)

        def dynamic():
            builder.write_save(path)
            return list(ud.Map(game, ud.Save(path, game)).objects(sources=ud.Source.DYNAMIC))

        before = dynamic()
        builder.remove_object(0, next(it.parent for it in before if it.quantity == 99))
        self.assertEqual(len(dynamic()), len(before) - 2)
        builder.clear_map(0)
        self.assertEqual(dynamic(), [])

    def test_a_schedule(self):
        builder = ud.GameBuilder.from_game(ud.Game(U7))
        # One NPC with two entries: the period and activity, x, y and the region.
        entries = bytes([2 | 5 << 3, 10, 20, 13, 7 | 14 << 3, 1, 2, 0])
        builder.set_member("schedule.dat", struct.pack("<IHH", 2, 0, 2) + entries)
        builder.write_save(self.folder / "initgame.dat")
        schedule = u7.read_schedule(ud.Save(self.folder / "initgame.dat", ud.Game(U7)), 1)
        self.assertEqual([(it.hour, it.activity, it.x, it.y) for it in schedule],
                         [(6, 5, 266, 276), (21, 14, 1, 2)])

    def test_a_screenshot(self):
        shape = ud.ShapeBuilder(ud.ShapeFormat.U7)
        shape[0] = ud.Bitmap(width=2, height=1, indices=b"\5\6")
        builder = ud.GameBuilder.from_game(ud.Game(U7), flags=ud.BuildFlags.EXTENDED)
        builder.set_member("scrnshot.shp", bytes(shape))
        builder.write_save(self.folder / "save")
        picture = ud.Save(self.folder / "save").screenshot()
        self.assertEqual(bytes(picture.decode().indices), b"\5\6")

    def test_a_changed_save(self):
        for folder in U7, U8:
            game, path = ud.Game(folder), self.folder / folder.name
            world, builder = ud.Map(game), ud.GameBuilder.from_game(game)
            number = world.info.number
            coins = next(it for it in world.objects() if it.quantity == 99)
            bag = world.object(coins.parent)
            place = ud.Save.start(game).info
            holder = builder.add_object(number, ud.Object(shape=bag.shape, x=place.x, y=place.y))
            builder.add_object(number, ud.Object(shape=coins.shape, quantity=77, parent=holder))
            builder.set_object(number, replace(coins, quantity=55))
            builder.set_npc(replace(ud.Save.start(game).npc(2), strength=27))
            builder.write_save(path)

            changed = ud.Map(game, ud.Save(path, game))
            quantities = {it.quantity for it in changed.objects(shape=coins.shape)}
            self.assertEqual(quantities & {55, 77, 99}, {55, 77})
            strengths = {it["id"]: it["strength"] for it in command("npcs", folder, "--save", path)}
            self.assertEqual(strengths["2"], "27")
