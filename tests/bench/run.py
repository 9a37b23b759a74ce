"""Runs one benchmark on each game: those in UD_BENCH_GAME, the corpus, or else the sample."""

import os
import pathlib
import shutil
import subprocess
import sys
import tempfile
import time
import zlib

Game = tuple[pathlib.Path, list[str]]  # A folder, and the map's number if not the Avatar's.
THREADS = "2"


def choose_games(scratch: pathlib.Path) -> list[Game]:
    if folder := os.environ.get("UD_BENCH_GAME"):
        return [(pathlib.Path(folder), os.environ.get("UD_BENCH_MAP", "").split())]
    if corpus := os.environ.get("UD_CORPUS"):
        return [(pathlib.Path(corpus, "u7-world"), []), (pathlib.Path(corpus, "u8-world"), ["4"])]
    subprocess.run([os.environ["UD_SAMPLE"], scratch], check=True, stdout=subprocess.DEVNULL)
    return [(scratch / "ultima7", []), (scratch / "ultima8", [])]


def timed_command(*arguments: object) -> tuple[float, float]:
    """Gives the seconds and the peak megabytes."""
    began = time.perf_counter()
    command = [os.environ["UD_COMMAND"], *map(str, arguments), "--threads", THREADS]
    _, status, usage = os.wait4(os.posix_spawn(command[0], command, os.environ), 0)
    if status != 0:
        sys.exit(f"{command} failed")
    return time.perf_counter() - began, usage.ru_maxrss / 1024


def with_zlib(picture: pathlib.Path) -> tuple[float, int]:
    """The seconds and bytes that zlib's level 6 takes for the same filtered rows."""
    inflater, deflater, seconds, size = zlib.decompressobj(), zlib.compressobj(6), 0.0, 0
    with picture.open("rb") as png:
        png.seek(8)
        while heading := png.read(8):
            data = png.read(int.from_bytes(heading[:4], "big") + 4)[:-4]
            if heading[4:] == b"IDAT":
                rows = inflater.decompress(data)
                began = time.perf_counter()
                size += len(deflater.compress(rows))
                seconds += time.perf_counter() - began
    return seconds, size + len(deflater.flush())


def bench_render(game: Game, scratch: pathlib.Path) -> None:
    folder, number = game
    picture = scratch / "whole.png"
    options = ["--map", *number] if number else []
    seconds, megabytes = min(timed_command("render", folder, "-o", picture, *options)
                             for _ in range(3))
    size = picture.stat().st_size
    zlib_seconds, zlib_size = with_zlib(picture)
    print(f"render, {THREADS} threads: {seconds:.2f} s, {megabytes:.0f} MB at most, {size} bytes")
    print(f"zlib 6 alone, 1 thread: {zlib_seconds:.2f} s; ours is {size / zlib_size:.2f} times"
          " its size")


def bench_export(game: Game, scratch: pathlib.Path) -> None:
    names = ("shapes.vga", "u8shapes.flx", "u8shapes.cmp")
    shapes = min(path for path in game[0].rglob("*") if path.name.lower() in names)
    outputs = [pathlib.Path(tempfile.mkdtemp(dir=scratch)) for _ in range(4)]
    seconds, _ = min(timed_command("export", shapes, "-o", output) for output in outputs[:3])
    pictures = sorted(outputs[0].glob("*.png"))
    began = time.perf_counter()
    for path in pictures:
        shutil.copyfile(path, outputs[3] / path.name)
    copying = time.perf_counter() - began
    print(f"export, {THREADS} threads: {seconds:.2f} s for {len(pictures)} files")
    print(f"copying those files, 1 thread: {copying:.2f} s")


def main(name: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        scratch = pathlib.Path(folder)
        for game in choose_games(scratch):
            print(f"\n{name}: {game[0].name}", flush=True)
            if name == "render":
                bench_render(game, scratch)
            elif name == "export":
                bench_export(game, scratch)
            else:
                subprocess.run([os.environ["UD_BENCH"], name, game[0].resolve(), *game[1]],
                               check=True, cwd=scratch)


if __name__ == "__main__":
    main(sys.argv[1])
