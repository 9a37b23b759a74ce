"""examples/viewer.c in a real window under Xvfb, against what the command renders and lists."""

import csv
import os
import pathlib
import re
import select
import shutil
import subprocess
import time
import unittest

import numpy
from PIL import Image, ImageGrab

import installed
from installed import COMMAND, SAMPLE, run

VIEWER = installed.WORK / "build/examples/viewer"
CORPUS = os.environ.get("UD_CORPUS")
WIDTH, HEIGHT, ZOOM, STEP = 640, 400, 2, 32
ABOVE_CAPTION = 360
PATIENCE = 30  # Seconds. Only a failure waits so long.


def stop(process):
    process.terminate()
    process.communicate()


def read_line(stream):
    if not select.select([stream], [], [], PATIENCE)[0]:
        raise AssertionError("no answer")
    return stream.readline().decode().strip()


def setUpModule():
    global X11
    # Xvfb picks a free display, and prints its number when it is ready.
    server = subprocess.Popen(
        ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0",
         f"{WIDTH * ZOOM}x{HEIGHT * ZOOM}x24"], stdout=subprocess.PIPE, bufsize=0)
    unittest.addModuleCleanup(stop, server)
    X11 = {"DISPLAY": f":{int(read_line(server.stdout))}", "SDL_VIDEODRIVER": "x11",
           "SDL_RENDER_DRIVER": "software", "SDL_FRAMEBUFFER_ACCELERATION": "0"}


def xdotool(*arguments):
    run("xdotool", *arguments, env=X11)


def screen():
    picture = ImageGrab.grab(xdisplay=X11["DISPLAY"])
    return numpy.asarray(picture)[:ABOVE_CAPTION * ZOOM:ZOOM, ::ZOOM]


class Window(installed.Case):
    def start(self, game):
        self.game = game
        xdotool("mousemove", 10, 10)
        self.viewer = subprocess.Popen([VIEWER, game], env=os.environ | X11, bufsize=0,
                                       stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        self.addCleanup(stop, self.viewer)
        self.eventually(lambda: screen().any(), "nothing is drawn")

    def eventually(self, condition, complaint):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            self.assertIsNone(self.viewer.poll(), "the viewer has ended")
            self.assertLess(time.monotonic(), deadline, complaint)
            time.sleep(0.05)

    def assert_shows(self, x, y, *options):
        """The still picture that is centred so far from the Avatar."""
        path = self.scratch / "wanted.png"
        run(COMMAND, "render", self.game, "--around-avatar", *options, "-o", path, "--rect",
            f"{x - WIDTH // 2},{y - HEIGHT // 2},{WIDTH},{ABOVE_CAPTION}")
        with Image.open(path) as picture:
            wanted = numpy.asarray(picture.convert("RGB"))
        self.eventually(lambda: (screen() == wanted).all(), f"not the picture at {x}, {y}")
        return wanted

    def drag(self, x, y):
        """Scrolls by so many of the game's pixels."""
        xdotool("mousemove", WIDTH, HEIGHT, "mousedown", 3,
                "mousemove", WIDTH - x * ZOOM, HEIGHT - y * ZOOM, "mouseup", 3)

    def click(self, x, y):
        xdotool("mousemove", WIDTH + x * ZOOM, HEIGHT + y * ZOOM, "click", 1)
        return read_line(self.viewer.stdout)

    def counts(self, key="m"):
        """Frames drawn, allocations made, and blocks in use."""
        xdotool("key", key)
        return [int(number) for number in re.findall(r"\d+", read_line(self.viewer.stdout))]

    def allocations_in(self, frame_count):
        frames, allocations, _ = self.counts()
        self.eventually(lambda: self.counts()[0] >= frames + frame_count, "no frames are drawn")
        return self.counts()[1] - allocations

    def tour(self):
        """Leaves the viewer still, and centred on the Avatar."""
        xdotool("key", "space")
        self.assert_shows(0, 0)
        _, cold, _ = self.counts()
        self.assertGreater(cold, 0, "the engine's allocator is not used")

        def walk():
            xdotool("key", "Right", "Right", "Up")
            self.assert_shows(2 * STEP, -STEP)
            self.drag(-2 * STEP, STEP)
            self.assert_shows(0, 0)
            return self.counts()[1]
        # One walk may be drawn at places that the other passed between two frames.
        self.eventually(lambda: walk() == walk(), "a warm view allocates")

    def quit(self):
        self.assertEqual(self.counts("Escape")[2], 0, "blocks are left")
        self.assertEqual(self.viewer.wait(PATIENCE), 0)
        return self.viewer.stderr.read().decode()


class Sample(Window):
    def play(self, name, lift, bed):
        self.start(SAMPLE / name)
        self.tour()

        self.drag(*bed)
        roofed = self.assert_shows(*bed)
        self.assertIn("roof", self.click(0, 0).lower())
        xdotool("key", "r")
        self.assertTrue((self.assert_shows(*bed, "--below", 5 * lift) != roofed).any())
        rows = csv.DictReader(run(COMMAND, "objects", self.game).splitlines(), delimiter="\t")
        self.assertIn(self.click(0, 0), [
            "{name}: shape {shape}, frame {frame}, at {x}, {y}, {z}".format(**row)
            for row in rows if row["name"].lower() == "bed"])
        xdotool("key", "Next", "Next", "Next", "Prior")
        self.assert_shows(*bed, "--below", 3 * lift)

        xdotool("key", "r", *["Left"] * 20, *["Down"] * 10)
        self.assert_shows(bed[0] - 20 * STEP, bed[1] + 10 * STEP)
        xdotool("key", "space")
        seen = set()
        self.eventually(lambda: seen.add(screen().tobytes()) or len(seen) > 3, "the sea is still")
        self.eventually(lambda: self.allocations_in(30) == 0, "animation allocates")
        self.assertEqual(self.quit(), "")

    def test_ultima7(self):
        self.play("ultima7", lift=1, bed=(-64, -180))

    def test_ultima8(self):
        self.play("ultima8", lift=8, bed=(128, -128))

    def test_damage_is_told_once_and_play_goes_on(self):
        game = shutil.copytree(SAMPLE / "ultima7", self.scratch / "game")
        for path in game.glob("STATIC/U7IFIX*"):
            path.write_bytes(path.read_bytes()[:200])
        self.start(game)
        self.allocations_in(3)
        warnings = self.quit().splitlines()
        self.assertRegex(warnings[0], "viewer: warning: .*U7IFIX")
        self.assertCountEqual(warnings, set(warnings))

    def test_refusals(self):
        game = SAMPLE / "ultima8"
        for arguments, status, message, env in (
                ([game, "x"], 2, "usage", X11), ([game, 4294967296], 2, "usage", X11),
                ([game, 200], 1, "200", X11), ([self.scratch / "absent"], 1, "absent", X11),
                ([game], 1, "unheard-of", {"SDL_VIDEODRIVER": "unheard-of"})):
            with self.subTest(arguments):
                result = installed.attempt(VIEWER, *arguments, env=env, timeout=PATIENCE)
                self.assertEqual(result.returncode, status)
                self.assertIn(message, result.stderr)


@unittest.skipUnless(CORPUS, "UD_CORPUS is not set")
class Corpus(Window):
    def test_ultima7(self):
        self.start(pathlib.Path(CORPUS) / "u7-world")
        self.tour()
        self.quit()

    def test_ultima8(self):
        self.start(pathlib.Path(CORPUS) / "u8-world")
        self.tour()
        self.quit()
