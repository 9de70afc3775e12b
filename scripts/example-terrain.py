"""Writes the invented mountains of the guide, examples/data/mountains.asc, and their .prj."""

import math
import random
from pathlib import Path

COLUMNS, ROWS = 201, 131
WEST, SOUTH, STEP = -117.3, 38.6, 0.003
DEGREES = (
    'GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],'
    'PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]'
)


def noise(x: float, y: float) -> float:
    """Smooth, between 0 and 1, and random at whole numbers."""
    u, v = (share * share * (3 - 2 * share) for share in (x % 1, y % 1))
    corners = [random.Random(f"{int(x) + i} {int(y) + j}").random() for j in (0, 1) for i in (0, 1)]
    near, far = (corners[at] + u * (corners[at + 1] - corners[at]) for at in (0, 2))
    return near + v * (far - near)


def height(x: float, y: float) -> float:
    """Two rough ranges, at shares of the way east and north."""
    crests = (0.68 + 0.08 * math.sin(7 * x), 0.27 + 0.07 * math.sin(5 * x + 2))
    ranges = sum(math.exp(-(((y - crest) / 0.075) ** 2)) for crest in crests)
    sizes = [(0.5**size, 9 * 2.1**size) for size in range(4)]
    rough = sum(part * (1 - abs(2 * noise(1.3 * k * x + k, k * y) - 1)) for part, k in sizes)
    return 900 + 90 * rough + ranges * (250 + 520 * rough)


def main() -> None:
    folder = Path(__file__).parent.parent / "examples" / "data"
    lines = [f"ncols {COLUMNS}", f"nrows {ROWS}", f"xllcenter {WEST}", f"yllcenter {SOUTH}"]
    lines += [f"cellsize {STEP}", "NODATA_value -9999"]
    for row in reversed(range(ROWS)):
        heights = (height(column / (COLUMNS - 1), row / (ROWS - 1)) for column in range(COLUMNS))
        lines.append(" ".join(f"{metres:.0f}" for metres in heights))
    (folder / "mountains.asc").write_text("\n".join(lines) + "\n")
    (folder / "mountains.prj").write_text(DEGREES + "\n")


if __name__ == "__main__":
    main()
