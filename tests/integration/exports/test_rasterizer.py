"""Tiled's own tmxrasterizer draws the sample game's exported maps as render does."""

import sys
import unittest

import harness
import readers


class Sample(readers.TiledCase):
    def test_both_games(self):
        harness.run(self.scratch / "sample", program="UD_SAMPLE")
        game = self.scratch / "sample/ultima7"
        rect = ",".join(map(str, self.export(game, "--around-avatar").rect))
        self.assert_drawn_as_rendered(game, "--rect", rect, most_blended=0.2)
        self.assert_drawn_as_rendered(self.scratch / "sample/ultima8", "--around-avatar",
                                      "--rect", "-321,-200,641,402", most_blended=0.2)


if __name__ == "__main__":
    if not readers.RASTERIZER:
        print("tmxrasterizer, of the package tiled, is not installed")
        sys.exit(harness.SKIP)
    unittest.main()
