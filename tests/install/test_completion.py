"""Presses Tab in each shell, and expects the names that the program in $TRAWL prints."""
import os
import pty
import re
import shutil
import subprocess
from pathlib import Path

import pytest

SCRIPTS = Path(__file__).resolve().parents[2] / "src/packaging/completion"
TERMINALS = {
    "bash": (["bash", "--norc", "-i"], f"source '{SCRIPTS}/trawl.bash'"),
    "zsh": (["zsh", "-f", "-i"], f"bindkey -e; fpath=('{SCRIPTS}' $fpath); autoload -U compinit; compinit -u -D"),
}


def trawl(*arguments):
    finished = subprocess.run([os.environ["TRAWL"], *arguments], capture_output=True, text=True, input="")
    return finished.stdout + finished.stderr


def type_into(shell, lines, **place):
    """Each line after a Tab at its end. Ctrl-A then turns it into a command that prints it."""
    command, setup = TERMINALS[shell]
    keyboard, terminal = pty.openpty()
    process = subprocess.Popen(command, stdin=terminal, stdout=terminal, stderr=terminal, start_new_session=True,
                               **place)
    os.close(terminal)

    def enter(keys):
        os.write(keyboard, keys.encode() + b"\n")
        screen = b""
        while not (printed := re.search(rb"<<(.*)>>(?s:.*)ready>", screen)):
            screen += os.read(keyboard, 65536)
        return printed[1].decode()

    try:
        enter(f"{setup}; PS1=ready'>'; show() {{ echo '<'\"<$*>\"'>'; }}; show")
        return [enter(f"{line}\t\x01show ") for line in lines]
    finally:
        process.kill()
        process.wait()
        os.close(keyboard)


def ask_fish(lines, **place):
    script = f"source '{SCRIPTS}/trawl.fish'; for line in $argv; complete -C $line; echo '<<>>'; end"
    output = subprocess.check_output(["fish", "--no-config", "-c", script, "--", *lines], text=True, **place)
    completed = []
    for line, offers in zip(lines, output.split("<<>>\n")):
        start, _, word = line.rpartition(" ")
        words = [offer.split("\t")[0] for offer in offers.splitlines() if offer.startswith(word)]
        completed.append(f"{start} {os.path.commonprefix(words) or word}".strip())
    return completed


@pytest.fixture(params=["bash", "zsh", "fish"])
def expect(request, tmp_path):
    """Asserts what Tab makes of the arguments, in a folder with one problem."""
    shell, programs, folder = request.param, tmp_path / "bin", tmp_path / "work"
    if shutil.which(shell) is None:
        pytest.skip(f"{shell} is not installed")
    programs.mkdir()
    folder.mkdir()
    (programs / "trawl").symlink_to(Path(os.environ["TRAWL"]).resolve())
    (folder / "problem.ari").touch()
    place = {"cwd": folder, "env": {"PATH": f"{programs}:{os.environ['PATH']}", "HOME": tmp_path, "TERM": "dumb"}}

    def check(cases, program="trawl"):
        lines = [f"{program} {typed}" for typed in cases]
        results = ask_fish(lines, **place) if shell == "fish" else type_into(shell, lines, **place)
        assert dict(zip(cases, (result.partition(" ")[2] for result in results))) == cases

    return check


def without_last_letter(before, names):
    """Each name from all but its last letter, where that is not the beginning of a different name too."""
    return {before + name[:-1]: before + name for name in names
            if all(other.startswith(name) for other in names if other.startswith(name[:-1]))}


def test_every_flag_is_completed(expect):
    flags = set(re.findall(r"--[a-z][a-z-]+", trawl("--help")))
    assert {"--help", "--termination", "--dump-queries"} <= flags
    expect(without_last_letter("", flags))


def test_every_engine_is_completed(expect):
    engines = set(re.split(", | or ", re.search("takes (.*), not", trawl("--engine", "none"))[1]))
    assert {"auto", "trl", "lawi"} <= engines
    expect(without_last_letter("--engine ", engines) | {"--engine=polyn": "--engine=polynomials"})


def test_options_and_their_values_are_completed(expect):
    expect({"--set trl.dir": "--set trl.direction=", "--set trl.direction=ba": "--set trl.direction=backward",
            "--set=lia.cube=f": "--set=lia.cube=false", "--set lia.nodes=": "--set lia.nodes=",
            "--format v": "--format vmt", "--preset=l": "--preset=loat", "--stats=j": "--stats=json"})


def test_files_are_offered_only_where_one_fits(expect):
    expect({"pro": "problem.ari", "--check pro": "--check problem.ari", "--stats pro": "--stats problem.ari",
            "--check-witness pro": "--check-witness problem.ari", "--engine=trl pro": "--engine=trl problem.ari",
            "--timeout pro": "--timeout pro", "--engine prob": "--engine prob"})


@pytest.mark.parametrize("program", ["../bin/trawl", "~/bin/trawl"])
def test_the_program_may_be_named_by_its_path(expect, program):
    expect({"--engine polyn": "--engine polynomials"}, program)
