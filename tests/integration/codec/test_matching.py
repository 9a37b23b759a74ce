"""An exported picture keeps its indices through what editors do, and others match exactly."""

import io
import unittest

import numpy
from PIL import Image

from codec_driver import main
from image_driver import match, saved

AVOID_U7, AVOID_U8 = 1, 2
CLEAR = -1
ALL = list(range(256))
chance = numpy.random.default_rng(1)

# Six bits, with duplicates far apart and side by side, and junk at the end as in retail files.
GAME = chance.integers(64, size=(256, 3))
GAME[[0, 40, 254]] = 0
GAME[[17, 18, 19, 230]] = 63
GAME[100:140] = GAME[60:100]
GAME[255] = [250, 64, 1]
STORED = GAME.astype(numpy.uint8).tobytes()
WIDE = GAME.clip(0, 63) * 255 // 63
TIMES_FOUR = GAME * 4 % 256


def indexed(colours, **options):
    """A file with one pixel of each entry."""
    picture = Image.frombytes("P", (len(colours), 1), bytes(range(len(colours))))
    picture.putpalette(numpy.asarray(colours, numpy.uint8).tobytes())
    return saved(picture, **options)


def nearest(colours, flags, palette=WIDE):
    """By trying every index."""
    colours = numpy.asarray(colours, int).reshape(-1, 1, 3)
    cost = ((colours - palette) ** 2).sum(axis=2)
    cost += (colours >> 2 != palette >> 2).any(axis=2) * 10**6
    cost[:, 224 if flags & AVOID_U7 else 255:] = 10**9
    if flags & AVOID_U8:
        cost[:, 8:15] = 10**9
    return cost.argmin(axis=1).tolist()


class Matching(unittest.TestCase):
    def expect(self, data, wanted, flags=AVOID_U7, palette=STORED):
        (_, got), = match([data], palette, flags)
        self.assertEqual(got[:len(wanted)], bytes(index & 255 for index in wanted))
        self.assertEqual(got[len(wanted):], bytes(255 * (index != CLEAR) for index in wanted))

    def expect_kept(self, order):
        """`order` has the game's index for each entry. The clear one may have any colour."""
        for widened, clear_colour in [(WIDE, WIDE[255]), (TIMES_FOUR, WIDE[0])]:
            colours = [clear_colour if index == CLEAR else widened[index] for index in order]
            options = {"transparency": order.index(CLEAR)} if CLEAR in order else {}
            self.expect(indexed(colours, **options), order)

    def test_as_exported(self):
        self.expect_kept(ALL[:255] + [CLEAR])

    def test_with_no_transparent_entry_255_is_a_colour(self):
        self.expect_kept(ALL)

    def test_cut_short(self):
        for count in (1, 2, 4, 16, 19, 235):
            self.expect_kept(ALL[:count])
            self.expect_kept(ALL[:count] + [CLEAR])
            self.expect_kept([CLEAR] + ALL[:count])

    def test_rotated_by_ipack(self):
        self.expect_kept([CLEAR] + ALL[:255])

    def test_rotated_and_then_stripped_of_transparency(self):
        self.expect(indexed(numpy.roll(TIMES_FOUR, 1, axis=0)), [CLEAR] + ALL[:255])

    def test_an_unused_entry_moved_to_the_front(self):
        for unused in (1, 50, 200):
            self.expect_kept([CLEAR] + ALL[:unused] + ALL[unused + 1:255])

    def test_an_unused_entry_swapped_with_the_first(self):
        self.expect_kept([CLEAR] + ALL[1:255] + [0])
        self.expect_kept([CLEAR] + ALL[1:200] + [0] + ALL[201:255])

    def test_another_entry_made_transparent_in_place(self):
        for entry in (0, 17, 200):
            self.expect_kept(ALL[:entry] + [CLEAR] + ALL[entry + 1:255])

    def test_a_transparent_entry_inserted(self):
        self.expect_kept(ALL[:30] + [CLEAR] + ALL[30:255])

    def test_a_palette_that_is_mostly_black(self):
        game = GAME * (numpy.arange(256) < 25)[:, None]
        for order in (ALL[:255] + [CLEAR], [CLEAR] + ALL[:255], [CLEAR] + ALL[1:255] + [0]):
            self.expect(indexed(game[order] * 4, transparency=order.index(CLEAR)), order,
                        palette=game.astype(numpy.uint8).tobytes())

    def test_only_changed_and_added_entries_move(self):
        for order in (ALL[:255] + [CLEAR], [CLEAR] + ALL[:255], ALL[:240] + [CLEAR] * 2):
            colours, wanted = WIDE[order], list(order)
            for entry in (1, 77, 228, len(order) - 2):
                colours[entry] = chance.integers(256, size=3)
                wanted[entry], = nearest(colours[entry], AVOID_U7)
            self.expect(indexed(colours, transparency=wanted.index(CLEAR)), wanted)

    def test_another_palette_with_a_chance_likeness(self):
        colours = chance.integers(256, size=(256, 3))
        colours[[18, 240]] = WIDE[[18, 240]]
        self.expect(indexed(colours), nearest(colours, AVOID_U7))

    def test_saved_again_by_pillow(self):
        picture = Image.open(io.BytesIO(indexed(WIDE, transparency=255)))
        self.expect(saved(picture, optimize=True), ALL[:255] + [CLEAR])
        firsts = [WIDE.tolist().index(colour) for colour in WIDE[:255].tolist()]
        self.expect(saved(picture.convert("RGBA")), firsts + [CLEAR], flags=0)
        self.expect(saved(Image.fromarray(TIMES_FOUR[None, :255].astype(numpy.uint8))), firsts, 0)

    def test_true_colour_against_a_full_search(self):
        clustered = chance.integers(100, 140, size=(256, 3))
        for flags in range(4):
            for palette in (WIDE, clustered):
                close = palette[chance.integers(256, size=4000)] + chance.integers(-4, 5, (4000, 3))
                colours = numpy.vstack([chance.integers(256, size=(8000, 3)), close.clip(0, 255)])
                self.expect(saved(Image.fromarray(colours[None].astype(numpy.uint8))),
                            nearest(colours, flags, palette), flags,
                            palette.astype(numpy.uint8).tobytes())


if __name__ == "__main__":
    main()
