"""One cactus panel for each track. The SVG is written directly, in whole pixels, to be small enough to commit."""
import math
from html import escape

from .compare import FLOOR_SECONDS
from .published import Solved
from .tracks import ABSENT, Track

COLUMNS = 3
CELL_WIDTH, CELL_HEIGHT = 290, 200
LEFT, TOP, WIDTH, HEIGHT = 46, 44, 228, 130
FOOTER = 22
OUR_COLOUR, Z3_COLOUR, GRID_COLOUR = "#0b61a4", "#c75000", "#ddd"


def text(x: int, y: int, words: object, attributes: str = "") -> str:
    return f'<text x="{x}" y="{y}"{attributes and " " + attributes}>{escape(str(words))}</text>'


def x_of(track: Track, seconds: float) -> int:
    decades = math.log10(max(track.horizon / FLOOR_SECONDS, 2))
    return round(WIDTH * math.log10(max(seconds / FLOOR_SECONDS, 1)) / decades)


def y_of(track: Track, count: int) -> int:
    return HEIGHT - round(HEIGHT * count / track.problems)


def curve(track: Track, solved: Solved, attributes: str) -> str:
    times = sorted(row.wall for row in solved.values())
    heights = {x_of(track, seconds): y_of(track, count) for count, seconds in enumerate(times, start=1)}
    steps = [f"H{x}V{y}" for (x, y), before in zip(heights.items(), [HEIGHT, *heights.values()]) if y != before]
    return f'<path d="M0 {HEIGHT}{"".join(steps)}H{WIDTH}" fill="none" stroke-width="2" {attributes}/>'


def axes(track: Track) -> list[str]:
    powers = range(round(math.log10(FLOOR_SECONDS)), math.floor(math.log10(track.horizon)) + 1)
    across = {x_of(track, 10 ** power): f"{10 ** power:g}" for power in powers}
    up = {y_of(track, count): count for count in (0, track.problems // 2, track.problems)}
    grid = "".join([*(f"M{x} 0v{HEIGHT}" for x in sorted({*across, WIDTH})), *(f"M0 {y}h{WIDTH}" for y in up)])
    return [f'<path d="{grid}" stroke="{GRID_COLOUR}"/>',
            *(text(x, HEIGHT + 15, label, 'text-anchor="middle"') for x, label in across.items()),
            *(text(-6, y + 4, count, 'text-anchor="end"') for y, count in up.items())]


def panel(track: Track, index: int) -> str:
    row, column = divmod(index, COLUMNS)
    parts = [text(0, -24, track.name, 'font-weight="bold"'), *axes(track)]
    if track.z3_origin != ABSENT:
        parts += [curve(track, track.z3, f'stroke="{Z3_COLOUR}" stroke-dasharray="4 2"'),
                  text(WIDTH, -8, f"Z3 ({track.z3_origin}): {len(track.z3)}", f'fill="{Z3_COLOUR}" text-anchor="end"')]
    parts += [curve(track, track.ours, f'stroke="{OUR_COLOUR}"'),
              text(0, -8, f"Trawl: {len(track.ours)}", f'fill="{OUR_COLOUR}"')]
    return f'<g transform="translate({column * CELL_WIDTH + LEFT} {row * CELL_HEIGHT + TOP})">{"".join(parts)}</g>'


def cactus_panels(tracks: list[Track]) -> str:
    width = CELL_WIDTH * min(len(tracks), COLUMNS)
    height = CELL_HEIGHT * math.ceil(len(tracks) / COLUMNS) + FOOTER
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" '
        'font-family="sans-serif" font-size="12">',
        f'<rect width="{width}" height="{height}" fill="#fff"/>',
        *(panel(track, index) for index, track in enumerate(tracks)),
        text(width // 2, height - 8, "Problems solved, against seconds for each", 'text-anchor="middle"'),
        "</svg>\n"])
