"""Makes data/relief.bin from Natural Earth's shaded relief. data/README.md has its source and its format."""

import io
import struct
import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageFilter

EARTH_METRES = 6_371_008.8
PIXEL_METRES = 2_600
TILE_PIXELS = 256
TILES_ACROSS = 12
# Each tile has a rim of its neighbours' pixels, so that no seam shows between two.
RIM_PIXELS = 4
QUALITY = 80
# The source tints by height too. Most of what varies over more than these pixels is taken out, which leaves the shading.
SMOOTH_PIXELS = 12
TINT_KEPT, SHADING = 0.45, 2.4
# Lines and labels are drawn over it, so it is grey, and no darker than this.
DARKEST = 125


def polar(world: NDArray[np.float64], pole: int) -> Image.Image:
    """The polar stereographic plane, turned so that north is up along the Greenwich meridian."""
    half = TILES_ACROSS * TILE_PIXELS // 2 + RIM_PIXELS
    metres = (np.arange(-half, half) + 0.5) * PIXEL_METRES
    east, north = np.meshgrid(metres, -metres)
    lat = pole * (90 - 2 * np.degrees(np.arctan(np.hypot(east, north) / (2 * EARTH_METRES))))
    lon = np.degrees(np.arctan2(east, -pole * north))
    height, width = world.shape
    row = np.clip((90 - lat) / 180 * height - 0.5, 0, height - 1.001)
    column = (lon + 180) / 360 * width - 0.5
    top, left = np.floor(row).astype(int), np.floor(column).astype(int)
    down, across = row - top, column - left
    upper, lower = (
        world[line, left % width] * (1 - across) + world[line, (left + 1) % width] * across for line in (top, top + 1)
    )
    return Image.fromarray((upper * (1 - down) + lower * down).round().astype(np.uint8))


def shaded(image: Image.Image) -> Image.Image:
    smooth = np.asarray(image.filter(ImageFilter.GaussianBlur(SMOOTH_PIXELS)), dtype=np.float64)
    grey = 255 - TINT_KEPT * (250 - smooth) + SHADING * (np.asarray(image) - smooth)
    return Image.fromarray(np.clip(grey, DARKEST, 255).astype(np.uint8))


def tile(image: Image.Image, column: int, row: int) -> bytes:
    left, top, side = column * TILE_PIXELS, row * TILE_PIXELS, TILE_PIXELS + 2 * RIM_PIXELS
    jpeg = io.BytesIO()
    image.crop((left, top, left + side, top + side)).save(jpeg, "JPEG", quality=QUALITY, optimize=True)
    return jpeg.getvalue()


def main(source: str, target: str) -> None:
    # The brightest channel keeps the shading, and loses most of the colour of the vegetation and the sea.
    world = np.asarray(Image.open(source).convert("RGB")).max(axis=2).astype(np.float64)
    images = [shaded(polar(world, pole)) for pole in (-1, 1)]
    tiles = [
        tile(image, column, row) for image in images for row in range(TILES_ACROSS) for column in range(TILES_ACROSS)
    ]
    Path(target).write_bytes(b"".join(struct.pack("<I", len(jpeg)) + jpeg for jpeg in tiles))


if __name__ == "__main__":
    main(*sys.argv[1:])
