"""The animate verb, on files made by hand. Pillow reads the results."""

import os
import random
import struct
import subprocess
import unittest

import numpy
from numpy.testing import assert_array_equal

import harness
import readers
import u7_install
import u8_install
from harness import flex, run, u7_shape
from u8_install import BLOCK, PERSON

_ = 255
DOT = (0, 0, 0, 0, [(0, 0, b"\1")])
UP_LEFT = (0, 2, 1, 0, [(-2, -1, b"\2\3")])
HANGING = (0, 0, 0, 0, [(1, 1, b"\4")])
SHAPE = u7_shape(DOT, UP_LEFT, UP_LEFT, HANGING)
SHOWN = [[[_, _, _, _], [_, _, 1, _], [_, _, _, _]],
         [[2, 3, _, _], [_, _, _, _], [_, _, _, _]],
         [[2, 3, _, _], [_, _, _, _], [_, _, _, _]],
         [[_, _, _, _], [_, _, _, _], [_, _, _, 4]]]


def anim_dat(repeats, steps_for):
    """Action 1 of PERSON. `steps_for` gives a direction's (frame, is flipped) pairs."""
    steps = [step for direction in range(8) for step in steps_for(direction)]
    return (struct.pack("<4xI", 8192).ljust(8192, b"\0")
            + struct.pack("<4xI", 8448).ljust(256, b"\0") + bytes([len(steps) // 8, 0, repeats, 0])
            + b"".join(struct.pack("<H3xB", frame, flipped << 5) for frame, flipped in steps))


class Case(harness.Case):
    def setUp(self):
        super().setUp()
        self.u7 = u7_install.write(self.scratch / "u7")
        self.u8 = u8_install.write(self.scratch / "u8")
        self.out = self.scratch / "out/film.png"

    def animate(self, *arguments, mode=None, **options):
        self.result = run("animate", *arguments, "-o", self.out, **options)
        return readers.animation(self.out, mode)

    def assert_refused(self, status, words, *arguments):
        self.assertIn(words, run("animate", *arguments, "-o", self.out, status=status).stderr)
        self.assertFalse(self.out.parent.exists())


class Shapes(Case):
    def setUp(self):
        super().setUp()
        self.lone = self.write("u7/STATIC/a.shp", SHAPE)

    def test_frames_meet_at_the_hot_spot(self):
        archive = self.write("u7/STATIC/a.vga", flex([b"", SHAPE]))
        for arguments in ([self.lone, "--threads", 1], [archive, "--shape", 1, "--threads", 3]):
            frames, delays = self.animate(*arguments)
            assert_array_equal(frames, SHOWN)
            self.assertEqual(delays, [100] * 4)
        # As in Exult, the offset is that of the hot spot from the bottom-right pixel.
        self.assertIn((b"oFFs", struct.pack(">2iB", -1, -1, 0)), readers.chunks(self.out))

    def test_colours_and_transparency(self):
        palette = numpy.array([u7_install.colour(index) for index in range(256)])
        shown = numpy.array(SHOWN)
        for options in ([], ["--rgba"]):
            frames = numpy.array(self.animate(self.lone, *options, mode="RGBA")[0])
            assert_array_equal(frames[..., 3], 255 * (shown != _))
            assert_array_equal(frames[shown != _][:, :3], palette[shown[shown != _]])

    def test_only_what_changes_is_stored(self):
        self.animate(self.lone, "--rgba")
        self.assertEqual([struct.unpack_from(">4I", data, 4)
                          for kind, data in readers.chunks(self.out) if kind == b"fcTL"],
                         [(4, 3, 0, 0), (3, 2, 0, 0), (1, 1, 0, 0), (4, 3, 0, 0)])

    def test_a_range_and_a_delay(self):
        frames, delays = self.animate(self.lone, "--frames", "0,1", "--delay", 65535)
        assert_array_equal(frames, [[[_, _, _], [_, _, 1]], [[2, 3, _], [_, _, _]]])
        self.assertEqual(delays, [65535] * 2)
        assert_array_equal(self.animate(self.lone, "--frames", "33,33")[0],
                           [[[2, _], [3, _], [_, _]]])

    def test_frames_of_several_chunks(self):
        noise = numpy.frombuffer(random.Random(1).randbytes(2 * 1100 * 1000), numpy.uint8)
        noise = noise.reshape(2, 1100, 1000)
        shape = u7_shape(*((999, 0, 0, 1099, [(0, y, row.tobytes()) for y, row in enumerate(frame)])
                           for frame in noise))
        assert_array_equal(self.animate(self.write("u7/STATIC/b.shp", shape))[0], noise)
        self.assertGreater([kind for kind, _data in readers.chunks(self.out)].count(b"fdAT"), 1)

    def test_a_shape_of_a_game_comes_from_its_patch(self):
        self.write("u7/patch/shapes.vga", u7_install.sparse_flex({155: SHAPE}))
        assert_array_equal(self.animate(self.u7, "--shape", 155)[0], SHOWN)
        frames = self.animate(self.u7, "--shape", 155, "--patch", "")[0]
        assert_array_equal(frames, [numpy.full((12, 12), index) for index in (80, 224)])

    def test_bad_data(self):
        archive = self.u7 / "STATIC/SHAPES.VGA"
        far = [(x, -x, -x, x, [(x, x, b"\1")]) for x in (-9000, 9000)]
        self.assert_refused(1, "say which with --shape", archive)
        self.assert_refused(1, "has no shape 7", archive, "--shape", 7)
        self.assert_refused(1, "frame 4", self.lone, "--frames", "2,4")
        self.assert_refused(1, "frame 3", self.write("cut.shp", SHAPE[:-2] + b"\x40\0"))
        self.assert_refused(1, "2 frames of 18001 x 18001", self.write("far.shp", u7_shape(*far)))
        self.assert_refused(1, "nothing to show", "--format", "u8",
                            self.write("empty.shp", u8_install.shape(0, 0, [0])))

    def test_bad_usage(self):
        for words, *options in (("--direction needs --action", "--shape", 1, "--direction", 1),
                                ("--action needs --shape", "--action", 1),
                                ("--frames needs --shape", "--frames", "0,1"),
                                ("the lower one first", "--shape", 1, "--frames", "2,1"),
                                ("--frames does not go", "--action", 1, "--frames", "0,1"),
                                ("--rect is for a map", "--shape", 1, "--rect", "0,0,1,1"),
                                ("--format is for a file", "--format", "u8"),
                                ("--delay takes", "--delay", 0),
                                ("--duration takes", "--duration", 0)):
            self.assert_refused(2, words, self.u8, *options)


class Actions(Case):
    def write_actions(self, data):
        self.write("u8/ENGLISH/STATIC/ANIM.DAT", data)
        return self.u8, "--shape", PERSON, "--action", 1

    def test_steps_flips_and_delays(self):
        action = self.write_actions(anim_dat(2, lambda way: [(0, False), (257, way == 5)]))
        first = [[_, 10, 10], [_, 11, 11], [_, 12, 12]]
        second = [[_, 60, 60], [_, 61, 61], [_, 62, 62]]
        flipped = [[60, 60, _], [61, 61, _], [62, 62, _]]
        frames, delays = self.animate(*action, "--direction", 5)
        assert_array_equal(frames, [first, flipped])
        self.assertEqual(delays, [100, 100])
        frames, delays = self.animate(*action, "--delay", 40)
        assert_array_equal(frames, [first, second] * 5 + [first, flipped] + [first, second] * 2)
        self.assertEqual(delays, [40] * 16)
        self.write_actions(anim_dat(0, lambda way: [(0, False)]))
        self.assertEqual(self.animate(*action, "--direction", 0)[1], [33.33])

    def test_bad_data(self):
        self.assert_refused(1, "has no anim.dat", self.u8, "--shape", PERSON, "--action", 1)
        self.assert_refused(1, "--action is for Ultima VIII", self.u7, "--shape", 1, "--action", 1)
        for words, data in (("frame 999", anim_dat(0, lambda way: [(999, False)])),
                            ("ANIM.DAT", anim_dat(0, lambda way: [(0, False)])[:-1]),
                            ("nothing to show", anim_dat(0, lambda way: []))):
            self.assert_refused(1, words, *self.write_actions(data))


class Maps(Case):
    def test_frames_move_and_colours_cycle(self):
        view = self.u7, "--rect", "70,30,40,20"
        for options in ([], ["--rgba"]):
            frames, delays = self.animate(*view, *options, mode="RGB")
            self.assertEqual(delays, [100] * 24)
            # The flame shows index 224 on odd ticks, and 224 to 231 turn by one on each.
            self.assertEqual([frame[10, 10].tolist() for frame in frames],
                             [u7_install.colour(224 + -tick % 8 if tick % 2 else 80)
                              for tick in range(24)])

    def test_the_sample_island_equals_render_at_each_time(self):
        run(self.scratch / "sample", program="UD_SAMPLE")
        view = self.scratch / "sample/ultima7", "--around-avatar"
        frames = self.animate(*view, "--duration", 800, mode="RGB")[0]
        self.assertEqual(len({frame.tobytes() for frame in frames}), 8)
        for tick, frame in enumerate(frames):
            self.render(*view, "--time", 100 * tick)
            assert_array_equal(frame, readers.colours(self.scratch / "render.png"))

    def test_the_start_the_step_and_the_length(self):
        frames, delays = self.animate(self.u7, "--rect", "80,40,1,1", "--time", 100,
                                      "--delay", 50, "--duration", 201)
        self.assertEqual(numpy.ravel(frames).tolist(), [231, 231, 80, 80, 229])
        self.assertEqual(delays, [50] * 5)

    def test_ultima_8_takes_thirty_steps_a_second(self):
        static = self.u8 / "ENGLISH/STATIC"
        types = bytearray((static / "TYPEFLAG.DAT").read_bytes())
        types[8 * BLOCK + 4] = 3
        self.write(static / "TYPEFLAG.DAT", types)
        self.write(static / "U8SHAPES.FLX",
                   u8_install.sparse_flx({BLOCK: u8_install.shape(1, 1, range(224, 231))}))
        frames, delays = self.animate(self.u8, "--glob", 1, "--duration", 1000)
        self.assertEqual(numpy.ravel(frames).tolist(), [224 + tick % 7 for tick in range(30)])
        self.assertEqual(delays, [33.33] * 30)

    @unittest.skipUnless(hasattr(os, "openpty"), "needs a terminal")
    def test_progress_shows_on_a_terminal_only(self):
        view = self.u7, "--rect", "0,0,64,64"
        for activity, *arguments in (("animating", "animate", *view),
                                     ("writing the ground", "tiled", *view),
                                     ("reading", "atlas", self.u7 / "STATIC/SHAPES.VGA")):
            arguments += ["-o", self.scratch / activity]
            self.assertEqual(run(*arguments).stderr, "")
            ours, theirs = os.openpty()
            self.addCleanup(os.close, ours)
            subprocess.run([os.environ["UD_COMMAND"], *arguments], stderr=theirs, check=True)
            os.close(theirs)
            self.assertRegex(os.read(ours, 4096).decode(), f"\r{activity}: +[0-9]+%")

    def test_a_whole_map_of_ultima_7_is_too_much(self):
        self.assert_refused(1, "choose a part with --rect", self.u7)
        self.assert_refused(1, "36000 frames", self.u7, "--rect", "0,0,999,999",
                            "--duration", 3600000)

    def test_a_damaged_region_is_named_once(self):
        self.write("u7/STATIC/U7IFIX00", flex([b"odd"]))
        for verb in ("tiled", "render", "animate"):
            result = run(verb, self.u7, "--rect", "0,0,64,64", "-o", self.scratch / verb,
                         "--threads", 3, status=1)
            self.assertRegex(result.stderr, r"\Aultimadata: \S*U7IFIX00: record 0.*\n\Z")
        frames = readers.animation(self.scratch / "animate")[0]
        assert_array_equal(frames, numpy.full((24, 64, 64), u7_install.GRASS))


if __name__ == "__main__":
    unittest.main()
