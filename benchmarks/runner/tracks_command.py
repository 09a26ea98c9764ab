"""The command that runs every track beside Z3, and reports them together."""
from argparse import ArgumentParser, Namespace
from pathlib import Path

from . import campaign, competition, configurations, fetch, pins, problems, summary, tracks, tracks_plot
from .base import FETCHED, UsageError, csv_text, table
from .results import Run, load_run

OURS, PEER = "default", "z3"


def chosen_tracks(names: list[str], full: bool) -> list[str]:
    """With `full`, the name of a sample stands for its whole track."""
    known = list(dict.fromkeys(pins.WHOLE_TRACKS.values() if full else pins.WHOLE_TRACKS))
    chosen = [pins.WHOLE_TRACKS.get(name, name) if full else name for name in names]
    if unknown := [name for name in chosen if name not in known]:
        raise UsageError(f"no track {unknown[0]!r}; there are: {', '.join(known)}")
    return list(dict.fromkeys(chosen)) or known


def fetched(args: Namespace, track: str) -> Path:
    if args.full:
        folder = Path(args.data or FETCHED / competition.REPOSITORY, track)
        competition.fetch_track(folder, track)
    else:
        folder = Path(args.data, track) if args.data else problems.default_folder(track)
        fetch.fetch(folder, track, None, [])
    return folder


def run_tracks(args: Namespace, names: list[str], solvers: list[str]) -> tuple[dict[str, list[Run]], Path]:
    """Fetches and opens everything first, so that no mistake shows only after hours."""
    wanted = [configurations.named(solver) for solver in solvers]
    campaign.validate(args, wanted)
    out = args.out or campaign.default_out(args, wanted, "full-tracks" if args.full else "tracks")
    folders = {name: fetched(args, name) for name in names}
    opened = {name: [campaign.open_run(args, configuration, folders[name], out / name) for configuration in wanted]
              for name in names}
    finished = {}
    for name, runs in opened.items():
        chosen = problems.spread(problems.load(folders[name]), args.sample)
        print(f"{name}: {len(chosen)} problems", flush=True)
        finished[name] = campaign.complete(args, runs, chosen)
    return finished, out


def stored_tracks(args: Namespace, names: list[str], solvers: list[str]) -> dict[str, list[Run]]:
    if args.checker:
        raise UsageError(f"--from runs nothing; './dev bench check {args.stored}' checks the witnesses")
    found = {name: [load_run(folder) for solver in solvers for folder in [args.stored / name / solver]
                    if (folder / "run.json").exists()] for name in names}
    ours = {name: runs for name, runs in found.items() if runs and runs[0].name == OURS and runs[0].rows}
    if not ours or (args.tracks and len(ours) < len(names)):
        raise UsageError(f"no results in {args.stored / next(name for name in names if name not in ours) / OURS}")
    return ours


def write_report(by_track: dict[str, list[Run]], out: Path) -> None:
    assessed = [tracks.assess(name, runs) for name, runs in by_track.items()]
    headers, lines = tracks.table_of(assessed)
    markdown = f"{table(headers, lines)}\n\n" + "".join(f"- {note}\n" for note in tracks.notes_on(assessed))
    out.mkdir(parents=True, exist_ok=True)
    (out / "tracks.md").write_text(markdown)
    (out / "tracks.csv").write_text(csv_text([headers, *lines]))
    (out / "tracks.svg").write_text(tracks_plot.cactus_panels(assessed))
    print(f"\n{markdown}\nthe table and the plot are in {out}")


class Tracks:
    """run every track beside Z3, and write one table and one plot"""

    def declare(self, parser: ArgumentParser) -> None:
        parser.add_argument("tracks", nargs="*", metavar="TRACK", help=f"default: {', '.join(pins.WHOLE_TRACKS)}")
        parser.add_argument("--full", action="store_true", help="the whole tracks of CHC-COMP 2025, not our samples")
        parser.add_argument("--recorded", action="store_true", help="do not run Z3; show what the sets have of it")
        parser.add_argument("--from", dest="stored", type=Path, metavar="DIR",
                            help="run nothing, and report the results in DIR/TRACK")
        parser.add_argument("--data", type=Path, metavar="DIR", help="the problems are in DIR/TRACK")
        parser.add_argument("--sample", type=campaign.count, metavar="N", help="run only N problems of each track")
        campaign.add_run_options(parser)

    def run(self, args: Namespace) -> int:
        names, solvers = chosen_tracks(args.tracks, args.full), [OURS] if args.recorded else [OURS, PEER]
        if args.stored:
            by_track, out = stored_tracks(args, names, solvers), args.out or args.stored
        else:
            by_track, out = run_tracks(args, names, solvers)
        write_report(by_track, out / "report")
        return max([summary.print_faults(runs, excused=PEER) for runs in by_track.values()])
