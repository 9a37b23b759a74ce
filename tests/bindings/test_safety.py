"""Mistakes raise exceptions, and neither closing nor the collector leaves a dangling pointer."""

import copy
import gc
import mmap
import os
import subprocess
import sys
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor

import numpy
import ultimadata as ud
from ultimadata import _memory, u7

from support import PREFIX, U7, U8, Case, around_avatar, flex


def view_with_a_missing_shape(warn):
    """Drawing its top-left corner warns."""
    view = ud.View(ud.Map(ud.Game(U7, context=ud.Context(warn=warn))))
    view.add_object(ud.Object(shape=1000, x=1, y=1))
    return view


class Lifetimes(Case):
    def test_use_after_close(self):
        with ud.Game(U7) as game:
            palette, info, world = game.palette(), game.info, ud.Map(game)
        game.close()
        palette.close()
        self.assertTrue(game.closed)
        self.assertRaisesRegex(ud.ClosedError, "Game is closed", game.shapes)
        self.assertRaises(ud.ClosedError, ud.Map, game)
        self.assertRaises(ud.ClosedError, ud.View, world, ud.ViewOptions(palette=palette))
        self.assertEqual((info.identity, world.info.size), ("GULLHAVEN", 3072))
        with world.objects() as objects:
            pass
        self.assertRaises(ud.ClosedError, next, objects)
        self.assertRaises(TypeError, copy.copy, world)

    def test_lent_bytes_live_as_long_as_they_are_needed(self):
        data = numpy.frombuffer(flex(b"one", b"two"), numpy.uint8)
        alive = weakref.ref(data)
        entry = ud.Archive(data).open(1)
        del data
        gc.collect()
        self.assertIsNotNone(alive())
        self.assertEqual(entry.read(), b"two")
        entry.close()
        self.assertIsNone(alive())

    def test_a_lent_mapping_cannot_be_closed(self):
        with open(U7 / "STATIC/TEXT.FLX", "rb") as file:
            mapping = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        with ud.Archive(mapping):
            self.assertRaises(BufferError, mapping.close)
        mapping.close()

    def test_writable_bytes_are_copied(self):
        data = bytearray(flex(b"one"))
        archive = ud.Archive(data)
        data.clear()
        self.assertEqual(archive.read(0), b"one")

    def test_failures_leave_no_loan(self):
        gc.collect()
        before = set(_memory.loans)
        self.assertRaises(ud.FormatError, ud.Archive, b"no archive")
        self.assertRaises(ud.LimitError, ud.File, b"abc", context=ud.Context(max_file_size=1))
        self.assertRaises(TypeError, ud.File, b"abc", name=3)
        self.assertRaises(OverflowError, ud.Context, warn=print, max_objects=-1)
        self.assertEqual(set(_memory.loans), before)

    def test_a_callback_outlives_its_context(self):
        messages = []

        def warn(message):
            messages.append(message)

        alive, view = weakref.ref(warn), view_with_a_missing_shape(warn)
        del warn
        gc.collect()
        view.render(0, 0, 32, 32)
        self.assertRegex("".join(messages), "1000")
        del view
        self.assertIsNone(alive())

    def test_closing_during_a_call_waits_for_its_end(self):
        during = []

        def warn(message):
            closer = threading.Thread(target=view.close)
            closer.start()
            closer.join()
            during.append((view.closed, freeing.alive))

        view = view_with_a_missing_shape(warn)
        freeing = view._finaliser
        view.render(0, 0, 32, 32)
        self.assertEqual((during, freeing.alive), ([(True, True)], False))

    def test_a_callback_cannot_re_enter_its_view(self):
        refusals = []

        def warn(message):
            try:
                view.clear_objects()
            except RuntimeError as error:
                refusals.append(error)

        with view_with_a_missing_shape(warn) as view:
            view.render(0, 0, 32, 32)
        self.assertEqual(len(refusals), 1)

    def test_threads_take_turns_at_a_view(self):
        game = ud.Game(U8)
        x, y, _, _ = around_avatar(game)
        view = ud.View(ud.Map(game), ud.ViewOptions(cache_size=4096))

        def draw(step):
            return bytes(view.render(x + 20 * step, y, 200, 200).pixels)

        with ThreadPoolExecutor(4) as pool:
            self.assertEqual(list(pool.map(draw, range(24))), list(map(draw, range(24))))

    def test_a_display_item_keeps_its_picture(self):
        for first in next, lambda items: items.table()[0]:
            game = ud.Game(U8)
            with ud.View(ud.Map(game)).display_list(*around_avatar(game)) as items:
                item, freeing = first(items), items._finaliser
            del game
            gc.collect()
            self.assertTrue(freeing.alive)
            self.assertEqual(item.picture.decode(),
                             ud.Game(U8).shapes()[item.shape][item.frame].decode())
            del item
            self.assertFalse(freeing.alive)


class Arguments(Case):
    def test_values_that_c_would_misread(self):
        game = ud.Game(U7)
        self.assertRaises(OverflowError, game.palette, 1 << 32)
        self.assertRaises(OverflowError, game.world_to_screen, 1 << 31, 0)
        self.assertRaises(TypeError, game.palette, 1.0)
        self.assertRaises(ValueError, game.file, "tfa.dat\0x")
        self.assertRaises(TypeError, ud.View, game)
        self.assertRaises(TypeError, ud.Archive, None)
        self.assertRaises(TypeError, ud.Archive, game)
        self.assertRaises(TypeError, u7.get_egg, game.info)
        self.assertRaises(TypeError, game.palette, 0, 0)

    def test_buffers_of_the_wrong_size(self):
        shape, game = ud.ShapeBuilder(ud.ShapeFormat.U7), ud.GameBuilder(ud.GameKind.EXULT)
        self.assertRaisesRegex(ValueError, "768", ud.Palette.from_colours, bytes(767))
        self.assertRaisesRegex(ValueError, "256", u7.set_chunk, game, 0, [u7.Ground()])
        self.assertRaisesRegex(ValueError, "room", u7.get_egg, ud.Object(shape=1, stored=bytes(21)))
        for planes in {"indices": bytes(3)}, {"indices": bytes(4), "coverage": bytes(3)}:
            with self.assertRaisesRegex(ValueError, "4 bytes"):
                shape[0] = ud.Bitmap(width=2, height=2, **planes)
        for buffer in bytearray(15), bytes(16), numpy.zeros(32, numpy.uint8)[::2]:
            self.assertRaises(ValueError, ud.Surface, 2, 2, buffer=buffer)
        self.assertRaises(ValueError, ud.Surface, -2, -2)

        view, grown = ud.View(ud.Map(ud.Game(U7))), ud.Surface(2, 2)
        grown.height = 3
        self.assertRaisesRegex(ValueError, "24 bytes", view.draw, grown, 0, 0)


class Processes(Case):
    def python(self, code, **environment):
        return subprocess.run([sys.executable, "-X", "dev", "-c", code], capture_output=True,
                              text=True, cwd=self.folder, env=os.environ | environment)

    def test_the_variable_overrides_the_soname(self):
        code = "import ultimadata; print(ultimadata.library_version())"
        found = self.python(code, LD_LIBRARY_PATH="",
                            ULTIMADATA_LIBRARY=str(PREFIX / "lib/libultimadata.so.1"))
        self.assertEqual(found.stdout, ud.library_version() + "\n")
        absent = self.python(code, ULTIMADATA_LIBRARY=str(self.folder / "absent.so"))
        self.assertRegex(absent.stderr, "ImportError: .*absent.so.*ULTIMADATA_LIBRARY")

    def test_exit_with_everything_open(self):
        ended = self.python(
            "import sys, ultimadata as ud\n"
            "file = ud.File(b'lent', context=ud.Context(warn=print))\n"
            "output = ud.Output('unfinished')\n"
            "png = ud.PngWriter(output, ud.PngOptions(width=1, height=1))\n"
            "assert not {'numpy', 'PIL'} & set(sys.modules)\n")
        self.assertEqual((ended.returncode, ended.stderr), (0, ""))
        self.assertEqual(list(self.folder.iterdir()), [])
