"""Runs image-driver, whose path is the test's first argument, on PNG files held in memory."""

import io
import pathlib
import subprocess
import sys
import tempfile
from typing import Any, Sequence

import numpy
from PIL import Image

Result = tuple[tuple[int, ...], bytes]


def saved(picture: Image.Image, **options: Any) -> bytes:
    out = io.BytesIO()
    picture.save(out, "PNG", **options)
    return out.getvalue()


def run(arguments: list[str], files: Sequence[bytes], palette: bytes, depth: int) -> list[Result]:
    """For each file, (width, height, hot_x, hot_y) and `depth` bytes for each pixel."""
    named = {f"{number}.png": data for number, data in enumerate(files)}
    command = [str(pathlib.Path(sys.argv[1]).resolve()), *arguments, *named]
    with tempfile.TemporaryDirectory() as folder:
        for name, data in {"palette": palette, **named}.items():
            pathlib.Path(folder, name).write_bytes(data)
        done = subprocess.run(command, cwd=folder, capture_output=True)
    assert (done.returncode, done.stderr) == (0, b""), done.stderr.decode()
    out = io.BytesIO(done.stdout)
    results = []
    for _ in files:
        head = tuple(map(int, out.readline().split()))
        results.append((head, out.read(head[0] * head[1] * depth)))
    return results


def read_pixels(files: Sequence[bytes]) -> list[Any]:
    """Each file as an array of rows of RGBA."""
    return [numpy.frombuffer(data, numpy.uint8).reshape(head[1], head[0], 4)
            for head, data in run(["pixels"], files, b"", 4)]


def match(files: Sequence[bytes], palette: bytes, flags: int = 0) -> list[Result]:
    """Each file's indices and then its coverage. An empty palette means none."""
    return run(["match", "palette" if palette else "-", str(flags)], files, palette, 2)
