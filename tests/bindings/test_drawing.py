"""Drawing, and how pixels reach NumPy and Pillow."""

import io
from concurrent.futures import ThreadPoolExecutor

import numpy
import PIL.Image
import ultimadata as ud
from numpy.testing import assert_array_equal

from support import U7, U8, Case, around_avatar, command

INDEXED = ud.PixelFormat.INDEXED
PALETTE = ud.Palette.from_colours(bytes(n for index in range(256) for n in (index, 0, 255 - index)))


def small_frame():
    builder = ud.ShapeBuilder(ud.ShapeFormat.U7)
    builder[0] = ud.Bitmap(width=3, height=2, hot_x=1, hot_y=1, indices=b"\1\2\xff\xff\3\4")
    return ud.ShapeSet(bytes(builder))[0][0]


class Pixels(Case):
    def test_numpy_and_pillow_see_what_is_drawn_later(self):
        for format, colour in (ud.PixelFormat.RGBA, (3, 0, 252, 255)), (INDEXED, 3):
            surface = ud.Surface(5, 4, format)
            array, image = numpy.asarray(surface.pixels), surface.to_pillow(PALETTE)
            small_frame().draw(surface, 3, 2, ud.DrawOptions(palette=PALETTE))
            assert_array_equal(array[2, 3], colour)
            self.assertEqual(image.getpixel((3, 2)), colour)
            self.assertEqual(image.convert("RGB").getpixel((3, 2)), (3, 0, 252))

    def test_bgra(self):
        indexed = ud.Surface(1, 1, INDEXED, bytearray([9]))
        colours = ud.Surface(1, 1, ud.PixelFormat.BGRA)
        indexed.expand(PALETTE, colours)
        self.assertEqual(colours.pixels.tolist(), [[[246, 0, 9, 255]]])
        self.assertEqual(colours.to_pillow().getpixel((0, 0)), (9, 0, 246, 255))

    def test_drawing_into_an_array(self):
        for picture in small_frame(), ud.Sprite(small_frame()):
            array = numpy.zeros((2, 4), numpy.uint8)
            surface = ud.Surface(4, 2, INDEXED, array)
            picture.draw(surface, 1, 1, ud.DrawOptions(flags=ud.DrawFlags.MIRRORED))
            assert_array_equal(array, [[0, 2, 1, 0], [4, 3, 0, 0]])
            surface.clip = ud.Rect(3, 0, 1, 2)
            picture.draw(surface, 2, 1, ud.DrawOptions(remap=bytes(range(256))[::-1]))
            assert_array_equal(array, [[0, 2, 1, 0], [4, 3, 0, 251]])

    def test_a_frame_taken_apart(self):
        frame = small_frame()
        assert_array_equal(frame.decode().coverage, [[255, 255, 0], [0, 255, 255]])
        self.assertEqual(list(frame.spans()), [ud.Span(-1, -1, b"\1\2"), ud.Span(0, 0, b"\3\4")])
        self.assertEqual((frame.pixel(1, 0), frame.pixel(1, -1)), (4, None))

    def test_empty_pictures(self):
        builder = ud.ShapeBuilder(ud.ShapeFormat.U8)
        builder[0] = ud.Bitmap(width=0, height=0, indices=b"")
        frame = ud.ShapeSet(bytes(builder), ud.ShapeFormat.U8)[0][0]
        self.assertEqual(bytes(frame.decode().indices), b"")
        surface = ud.Surface(0, 3)
        small_frame().draw(surface, 0, 0, ud.DrawOptions(palette=PALETTE))
        self.assertEqual(bytes(surface.pixels), b"")

    def test_colours_that_cycle_and_blend(self):
        self.assertEqual(sorted(PALETTE.cycled(100).colours[::3]), list(range(256)))
        self.assertNotEqual(PALETTE.cycled(100).colours, PALETTE.colours)
        table = ud.Archive(U7 / "STATIC/XFORM.TBL").read(0)
        for tables in ud.Game(U7).translucency(), ud.Translucency(U7 / "STATIC/XFORM.TBL"):
            self.assertEqual(tables.blend(254).table, table)
            self.assertRaises(ud.NotFoundError, tables.blend, 1)

    def test_a_font_of_any_shape(self):
        letters = ud.Game(U8).shapes(ud.Art.FONTS)[0]
        font = ud.Font(letters, ud.Charset.U8, letter_spacing=3, line_spacing=5)
        self.assertEqual(font.measure("HH\nH"),
                         (2 * (letters[ord("H")].info.width + 3), 2 * font.info.height + 5))

    def test_text(self):
        font = ud.Game(U8).font()
        width, height = font.measure("Hi")
        self.assertEqual(font.measure("Hi\nHi")[0], width)
        surface = ud.Surface(width + 20, height + 20, INDEXED)
        font.draw("Hi", surface, 10, 10)
        left, top, right, bottom = surface.to_pillow().getbbox()
        self.assertEqual((left, top), (10, 10))
        self.assertAlmostEqual(right, 10 + width, delta=2)
        self.assertAlmostEqual(bottom, 10 + height, delta=2)


class Views(Case):
    def test_a_cut_view_is_what_the_command_draws(self):
        for folder, height in (U7, 5), (U8, 40):
            game, path = ud.Game(folder), self.folder / "view.png"
            rect, view = around_avatar(game, 640, 400), ud.View(ud.Map(game))
            command("render", folder, "-o", path, "--below", str(height),
                    "--rect", ",".join(map(str, rect)))
            roofed = view.render(*rect, INDEXED)
            view.set_options(ud.ViewOptions(cut_z=height))
            with PIL.Image.open(path) as theirs:
                assert_array_equal(view.render(*rect, INDEXED).pixels, theirs)
                self.assertNotEqual(bytes(roofed.pixels), theirs.tobytes())

    def test_each_option_changes_the_picture(self):
        game = ud.Game(U7)
        world, rect = ud.Map(game), around_avatar(game, 640, 400)
        options = [{}, {"time_ms": 300}, {"palette": game.palette(2)}, {"show_hidden": True},
                   {"hidden_sources": ud.Source.NPC}, {"true_blend": True}, {"ground": False},
                   {"ground": False, "clear": False}]
        pictures = {bytes(ud.View(world, ud.ViewOptions(**it)).render(*rect).pixels)
                    for it in options}
        self.assertEqual(len(pictures), len(options))

    def test_a_display_list_draws_the_view(self):
        game = ud.Game(U8)
        rect, view = around_avatar(game), ud.View(ud.Map(game))
        for items in view.display_list(*rect), view.display_list(*rect).table():
            surface = ud.Surface(rect.width, rect.height, INDEXED)
            for item in items:
                options = ud.DrawOptions(flags=item.flags, translucency=item.translucency)
                item.picture.draw(surface, item.x, item.y, options)
            self.assertEqual(surface.pixels, view.render(*rect, INDEXED).pixels)

    def test_bounds_and_animation(self):
        game = ud.Game(U7)
        self.assertEqual(ud.Map(game).bounds, ud.Rect(0, 0, 3072 * 8, 3072 * 8))
        sails = [kind.name for kind in game.types()].index("sails")
        shown = {game.animate(sails, 0, time) for time in range(0, 2000, 50)}
        self.assertEqual(shown, {0, 1, 2, 3})

    def test_picking(self):
        game = ud.Game(U7)
        avatar, view = ud.Save.start(game).npc(0), ud.View(ud.Map(game))
        x, y = game.world_to_screen(avatar.x, avatar.y)
        self.assertEqual(game.screen_to_world(x, y), (avatar.x, avatar.y))
        self.assertEqual(view.pick(x - 8, y - 8).npc, 0)
        view.add_object(ud.Object(id=77, shape=avatar.shape, frame=avatar.frame, x=20, y=20))
        x, y = game.world_to_screen(20, 20)
        self.assertEqual(view.pick(x - 8, y - 8).id, 77)
        view.clear_objects()
        self.assertIsNone(view.pick(x - 8, y - 8))


class Png(Case):
    def test_a_bitmap_out_and_in(self):
        path, bitmap = self.folder / "frame.png", small_frame().decode()
        ud.write_png(path, bitmap, PALETTE)
        with PIL.Image.open(path) as theirs:
            self.assertEqual(list(theirs.convert("RGBA").getdata())[1:3],
                             [(2, 0, 253, 255), (255, 0, 0, 0)])
        self.assertEqual(ud.Image(path).decode(PALETTE), bitmap)

    def test_colours_from_pillow_become_indices(self):
        data = io.BytesIO()
        PIL.Image.new("RGB", (2, 1), (40, 0, 215)).save(data, "PNG")
        image = ud.Image(data.getvalue())
        self.assertIsNone(image.info.colours)
        self.assertEqual(image.decode(PALETTE).indices.tolist(), [[40, 40]])

    def test_bands_from_threads(self):
        pixels = numpy.random.default_rng(1).integers(0, 256, (40, 7, 4), numpy.uint8)
        output = ud.Output()
        with ud.PngWriter(output, ud.PngOptions(width=7, height=40)) as png:
            self.assertRaisesRegex(ValueError, "whole rows", png.add_rows, bytes(27))
            with ThreadPoolExecutor(2) as pool:
                for band in pool.map(png.compress, numpy.split(pixels, 4)):
                    png.add_band(band)
        assert_array_equal(PIL.Image.open(io.BytesIO(output.getvalue())), pixels)
