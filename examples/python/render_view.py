"""Draws a 640 x 400 view of either game around a place, and saves it as a PNG."""

import argparse
import sys

import ultimadata as ud

WIDTH, HEIGHT = 640, 400


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("game")
    parser.add_argument("x", type=int)
    parser.add_argument("y", type=int)
    parser.add_argument("png")
    options = parser.parse_args()

    try:
        with ud.Game(options.game) as game, ud.View(ud.Map(game)) as view:
            x, y = game.world_to_screen(options.x, options.y)
            picture = view.render(x - WIDTH // 2, y - HEIGHT // 2, WIDTH, HEIGHT)
        ud.write_png(options.png, picture)
    except ud.Error as error:
        sys.exit(str(error))
    print(f"{ud.crc32(picture.pixels):08x}")


if __name__ == "__main__":
    main()
