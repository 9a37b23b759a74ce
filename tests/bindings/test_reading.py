"""Reading, against the installed command, Python's own modules and what the sample is made of."""

import io
import shutil
import zipfile
import zlib

import numpy
import ultimadata as ud
from ultimadata import u7, u8

from support import U7, U8, Case, command, flex


class Basics(Case):
    def test_names_and_checksums(self):
        self.assertEqual(ud.crc32(b"6789", ud.crc32(b"12345")), 0xCBF43926)
        self.assertEqual(ud.status_name(ud.DamagedError.status), "damaged data")
        self.assertEqual(ud.kernels_name(ud.resolve_kernels(ud.Kernels.C)), "c")
        self.assertIsNone(ud.kernels_name(ud.Kernels(99)))
        self.assertEqual(ud.art_name(ud.GameKind.BLACK_GATE, ud.Art.GUMPS, 10), "backpack")
        self.assertEqual(ud.File(b"", name="naïve").name, "naïve")


class Archives(Case):
    def test_a_flex_made_by_hand(self):
        archive = ud.Archive(flex(b"one", b"", b"three"))
        self.assertEqual(archive.info, ud.ArchiveInfo(ud.ArchiveFormat.FLEX, 3, 2, "By hand"))
        self.assertEqual(list(archive), [ud.Entry(0, "", 3, 152, 3), ud.Entry(2, "", 5, 155, 5)])
        self.assertEqual([key in archive for key in (-1, 0, 1, 2, "x")], [0, 1, 0, 1, 0])
        self.assertEqual(archive.open(2).read(1, 2), b"hr")
        self.assertEqual(archive.open(2).read(3, 99), b"ee")

    def test_a_zip_by_name(self):
        data = io.BytesIO()
        with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as theirs:
            theirs.writestr("Café.txt", b"abc" * 100)
        self.assertEqual(ud.Archive(data.getvalue()).read("café.TXT"), b"abc" * 100)

    def test_a_walk_goes_on_after_a_bad_entry(self):
        data = bytearray(flex(b"one", b"two", b"three"))
        data[136:140] = b"\0\0\0\x70"
        entries = ud.Archive(ud.File(data, name="bad.flx")).entries()
        self.assertEqual(next(entries).index, 0)
        self.assertRaisesRegex(ud.DamagedError, "bad.flx", next, entries)
        self.assertEqual([entry.index for entry in entries], [2])

        faults = []
        good = ud.Archive(data).entries().skipping(faults.append)
        self.assertEqual(([entry.index for entry in good], len(faults)), ([0, 2], 1))

    def test_failures_are_exceptions(self):
        with self.assertRaisesRegex(LookupError, "absent") as caught:
            ud.Archive(self.folder / "absent")
        self.assertIsInstance(caught.exception, ud.NotFoundError)
        self.assertEqual(caught.exception.status, -4)
        self.assertRaises(ud.FormatError, ud.Archive, b"no archive")
        with self.assertRaises(ud.LimitError):
            ud.Archive(ud.File(flex(b"a", b"b"), context=ud.Context(max_entries=1)))


class Games(Case):
    def test_frames(self):
        for path in U7 / "STATIC/GUMPS.VGA", U8 / "STATIC/U8FONTS.FLX":
            ours = [(place.record, place.frame, frame.info.hot_y,
                     zlib.crc32(frame.decode().indices))
                    for place, frame in ud.ShapeSet(path).frames()]
            theirs = [(int(row["record"]), int(row["frame"]), int(row["hot_y"]),
                       int(row["crc32"], 16)) for row in command("frames", path)]
            self.assertEqual(ours, theirs)
        gumps = ud.Game(U7).shapes(ud.Art.GUMPS)
        self.assertEqual([(record, len(list(gumps[record]))) for record in gumps], [(0, 1), (1, 1)])

    def test_objects_one_by_one_and_in_bulk(self):
        for folder in U7, U8:
            world = ud.Map(ud.Game(folder))
            objects, table = list(world.objects()), world.objects().table()
            theirs = command("objects", folder)
            self.assertGreater(len(theirs), 500)
            self.assertCountEqual(
                [(it.source.name.lower(), it.depth, 0 if it.depth else it.x, it.shape)
                 for it in objects],
                [(it["source"], int(it["depth"]), int(it["x"]), int(it["shape"])) for it in theirs])
            self.assertEqual(list(table), objects)
            self.assertEqual((table[-1], table[3:9:2]), (objects[-1], objects[3:9:2]))
            self.assertEqual(world.object(objects[7].id), objects[7])

            array = numpy.asarray(table)
            self.assertEqual(array["y"].tolist(), [it.y for it in objects])
            self.assertTrue(numpy.shares_memory(array, numpy.asarray(table)))
            self.assertFalse(array.flags.writeable)

    def test_a_table_of_many_batches(self):
        world = ud.Map(ud.Game(U7))
        objects = world.objects()
        objects._BATCH = 100
        self.assertEqual(list(objects.table()), list(world.objects()))

    def test_a_table_with_a_damaged_region(self):
        shutil.copytree(U7, self.folder / "game")
        whole = ud.Map(ud.Game(U7)).objects().table()
        (self.folder / "game/STATIC/U7IFIX34").write_bytes(b"no Flex")
        world, faults = ud.Map(ud.Game(self.folder / "game")), []
        self.assertRaises(ud.DamagedError, world.objects().table)
        rest = list(world.objects().table(faults.append))
        self.assertEqual(rest, [it for it in whole if it.source != ud.Source.FIXED])
        self.assertEqual(len(faults), 1)

    def test_filters(self):
        game = ud.Game(U7)
        world = ud.Map(game)
        coin = [kind.name for kind in game.types()].index("coin")
        self.assertLessEqual({99, 100}, {it.quantity for it in world.objects(shape=coin)})
        self.assertEqual(len(list(world.objects(shape=coin, top_level=True))), 1)
        self.assertEqual(len(list(world.objects(family=u7.Family.EGG))), 2)
        people = world.objects(sources=ud.Source.NPC, area=ud.Rect(1094, 1077, 6, 6))
        self.assertEqual([(it.npc, it.quantity) for it in people if not it.depth], [(0, 0)])

    def test_saves(self):
        for folder, avatar in (U7, 0), (U8, 1):
            game = ud.Game(folder)
            save = ud.Save.start(game)
            self.assertEqual(
                [(npc.id, npc.name, npc.x, npc.strength) for npc in save.npcs()],
                [(int(row["id"]), row["name"], int(row["x"]), int(row["strength"]))
                 for row in command("npcs", folder)])
            self.assertEqual([it.depth for it in save.carried(avatar)], [1, 2, 2])
            self.assertEqual((save.info.avatar, save.info.x), ("Avatar", save.npc(avatar).x))
            self.assertEqual(list(ud.Map.numbers(game, save)), [save.info.map])
            self.assertRaises(ud.NotFoundError, save.screenshot)

    def test_finding_saves(self):
        game = ud.Game(U8, language="E")
        self.assertEqual((game.info.kind, game.info.language), (ud.GameKind.PAGAN, "E"))
        path = shutil.copy(U8 / "SAVEGAME/U8SAVE.000", self.folder / "U8SAVE.001")
        [found] = ud.Save.find(game, self.folder)
        self.assertEqual((found.info.format, found.info.party), (ud.SaveFormat.U8, (1,)))
        self.assertIn("avatar.dat", ud.Save(path, game).members())
        self.assertEqual(ud.Save.from_file(path.read_bytes(), game).npc(2).name, "ORRIN")

    def test_what_only_ultima_vii_has(self):
        game = ud.Game(U7)
        world = ud.Map(game)
        item = next(world.objects(family=u7.Family.EGG))
        egg = u7.get_egg(item)
        self.assertEqual((egg.kind, egg.chance, egg.once), (u7.EggKind.MONSTER, 100, True))
        self.assertEqual(u7.get_text(game, u7.Section.SHAPES, egg.shape), "sheep")
        self.assertRaises(ud.FormatError, u7.get_barge, item)
        music = u7.make_egg(ud.Object(shape=275), u7.Egg(u7.EggKind.MUSIC, chance=50, number=9))
        self.assertEqual(music.stored[4:8], bytes([2, 0, 50, 9]))
        stored = bytes(range(18))
        book = u7.get_spellbook(ud.Object(shape=1, family=u7.Family.SPELLBOOK, stored=stored))
        self.assertEqual(book.circles[:5], stored[4:9])
        self.assertRaises(ud.FormatError, u7.get_virtue_stone, item)
        self.assertEqual(u7.get_type(game, item.shape).family, u7.Family.EGG)
        self.assertRaises(ud.ArgumentError, u8.get_type, game, 0)
        self.assertEqual([it.chunk for it in u7.read_ground(world, 1055, 1024, 2, 2)], [1, 2, 1, 2])

    def test_what_only_ultima_viii_has(self):
        game = ud.Game(U8)
        egg = u8.get_egg(next(ud.Map(game).objects(family=u8.Family.MONSTER_EGG)))
        self.assertEqual((u8.get_class_name(game, egg.shape), egg.count), ("SHEEP", 1))
        self.assertEqual(len(list(u8.open_glob(game, 1).objects())), 16)
        save = ud.Save.start(game)
        avatar = save.npc(1)
        self.assertEqual(u8.read_slots(save)[1].x, avatar.x)
        self.assertEqual(u8.get_step(game, avatar.shape, 2, 4, 0).frame, 12)
        self.assertEqual(u8.get_action(game, avatar.shape, 2).step_count, 1)
        self.assertEqual(u8.get_cache(save).map, avatar.map)
        self.assertEqual(u8.get_region(save, 0, 0), (0, 0))
        left, top, right, bottom = u8.get_item_area(game, 1)
        self.assertTrue(0 < left < right and 0 < top < bottom)
