"""Cactus and scatter plots, as SVG."""
import io

import matplotlib
from matplotlib.figure import Figure

from .standings import Entry, Standings

SHORTEST_SECONDS = 0.01
PUBLISHED_CURVES = 4
# Names are text, never mathematics; and the same results give the same file.
STYLE = {"text.parse_math": False, "svg.hashsalt": "trawl", "axes.grid": True, "grid.alpha": 0.3}
SECONDS_FORMAT = "{x:g}"


def svg_of(figure: Figure) -> bytes:
    stream = io.BytesIO()
    figure.savefig(stream, format="svg", metadata={"Date": None}, bbox_inches="tight")
    return stream.getvalue()


def cactus(standings: Standings) -> bytes:
    """Every measured configuration, and the best published ones."""
    best = [entry for entry in standings.ranking() if not entry.measured][:PUBLISHED_CURVES]
    shown = [entry for entry in standings.ranking() if entry.measured or entry in best]
    with matplotlib.rc_context(STYLE):
        figure = Figure(figsize=(7, 4.2))
        axes = figure.subplots()
        curves = []
        for entry in shown:
            times = sorted(max(row.wall, SHORTEST_SECONDS) for row in entry.solved.values())
            curves += axes.step([SHORTEST_SECONDS, *times, max([standings.seconds, *times])],
                                [*range(len(times) + 1), len(times)],
                                "-" if entry.measured else "--", where="post", linewidth=2 if entry.measured else 1.2)
        axes.set(xscale="log", xlim=(SHORTEST_SECONDS, standings.horizon), ylim=(0, None), xlabel="seconds",
                 ylabel=f"problems solved, of {len(standings.problems)}")
        axes.xaxis.set_major_formatter(SECONDS_FORMAT)
        axes.xaxis.set_minor_formatter("")
        axes.legend(curves, [f" {entry.title}: {len(entry.solved)}" for entry in shown], loc="upper left",
                    bbox_to_anchor=(1.01, 1), frameon=False)
        return svg_of(figure)


def scatter(standings: Standings, across: Entry, up: Entry) -> bytes:
    """A problem that a configuration did not solve lies beyond the dotted line of the time limit."""
    unsolved = standings.horizon * 1.6

    def seconds(entry: Entry, name: str) -> float:
        return max(entry.solved[name].wall, SHORTEST_SECONDS) if name in entry.solved else unsolved

    with matplotlib.rc_context(STYLE):
        figure = Figure(figsize=(4.4, 4.4))
        axes = figure.subplots()
        for verdict, label, marker in (("sat", "safe", "o"), ("unsat", "unsafe", "x")):
            names = [name for name, row in (across.solved | up.solved).items() if row.answer == verdict]
            axes.plot([seconds(across, name) for name in names], [seconds(up, name) for name in names], marker,
                      markersize=4, alpha=0.6, label=label)
        span = (SHORTEST_SECONDS * 0.8, unsolved * 1.4)
        axes.plot(span, span, color="grey", linewidth=0.8)
        axes.axhline(standings.horizon, color="grey", linestyle=":")
        axes.axvline(standings.horizon, color="grey", linestyle=":")
        axes.set(xscale="log", yscale="log", xlim=span, ylim=span, xlabel=f"{across.title}, seconds",
                 ylabel=f"{up.title}, seconds")
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_formatter(SECONDS_FORMAT)
            axis.set_minor_formatter("")
        axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2, frameon=False)
        return svg_of(figure)
