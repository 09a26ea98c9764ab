"""Runs $TRAWL on generated problems and holds its answers and witnesses against z3 and cvc5."""
import functools
import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path
from unittest import SkipTest

from programs import Program
from theory_terms import Generator, newer_operators

ANSWERS = ("sat", "unsat", "unknown")
SHORTCUTS = ("invariants.first", "simplify.slice", "simplify.constants", "simplify.inline", "simplify.inputs")
VARIED = ("pdr.quantify=false", "words.blast-scripts=false", "functions.glance=0")
LOGICS = {"arrays": "QF_ALIA", "nested": "QF_ALIA", "records": "QF_DTLIA", "recursive": "QF_DTLIA", "reals": "QF_LRA",
          "mixed": "QF_LIRA", "bits": "QF_BV", "products": "QF_NIA"}
ORACLES = {"z3": ["-in", "rlimit=400000", "-t:1000", "-T:5"],
           "cvc5": ["-q", "--incremental", "--arrays-exp", "--rlimit-per=30000", "--tlimit=5000"]}
# What Trawl says on standard error when it catches a fault of its own, even if an answer follows.
COMPLAINT = re.compile(r"internal error|^trawl: .*(invalid|rejected|refuted|\bfault\b|witness)", re.M)
MODES = {"self-check": ("--set=solver.self-check=true",), "check": ("--check",)}


def program():
    return os.environ.get("TRAWL", Path(__file__).resolve().parents[2] / "build/trawl")


def run(text, *flags, ticks=3_000_000):
    """The timeout only guards against a hang."""
    command = [*map(str, (program(), "--jobs", 1, "--ticks", ticks, *flags))]
    done = subprocess.run(command, input=text, capture_output=True, text=True, timeout=30)
    done.report = f"; {' '.join(command)}\n{text}\n; printed:\n{done.stdout}{done.stderr}"
    assert done.returncode in (0, 1) and not COMPLAINT.search(done.stdout + done.stderr), done.report
    return done


def trawl(text, *flags, **limits):
    done = run(text, *flags, **limits)
    assert done.returncode == 0, done.report
    return done


@functools.cache
def engines():
    return re.split(", | or ", re.search(r"--engine NAME +(.*?);", trawl("", "--help").stdout, re.S)[1])


@functools.lru_cache(maxsize=1000)
def check_witness(problem, witness):
    with tempfile.NamedTemporaryFile("w") as saved:
        print(witness, file=saved, flush=True)
        return run(problem, "--check-witness", saved.name, ticks=100_000_000)


def split(text):
    """The outermost S-expressions of a text."""
    found, depth, start = [], 0, 0
    for token in re.finditer(r'"[^"]*"|\|[^|]*\||[()]|[^\s()]+', text):
        start = start if depth else token.start()
        depth += (token[0] == "(") - (token[0] == ")")
        if not depth:
            found.append(text[start:token.end()])
    return found


@functools.cache
def oracle_output(oracle, text):
    """The same question comes up in each mode."""
    return subprocess.run([oracle, *ORACLES[oracle]], input=text, capture_output=True, text=True, timeout=60).stdout


def ask(oracle, generator, problems, logic="ALL"):
    """An answer for each problem; unknown from the oracle's first complaint on."""
    if not shutil.which(oracle):
        raise SkipTest(f"{oracle} is not installed")
    frame = "{}(check-sat)\n" if logic == "HORN" else "(push 1)\n{}(check-sat)\n(pop 1)\n"
    text = "".join(map(frame.format, problems))
    for name, definition in newer_operators(generator.width).items():
        if f"({name} " in text:
            text = f"(define-fun my_{name} {definition})\n" + text.replace(f"({name} ", f"(my_{name} ")
    lines = oracle_output(oracle, f"(set-logic {logic})\n{generator.prelude}{text}").splitlines()
    lines += [""] * (len(problems) + 1)
    good = next(i for i, line in enumerate(lines) if line not in ANSWERS)
    return (lines[:good] + ["unknown"] * len(problems))[:len(problems)]


def confirm(generator, claims, report):
    """Counts the confirmed pairs of problem and answer. Both oracles have faults, so either may confirm."""
    denied, total = set(), len(claims)
    for oracle in ORACLES:
        if claims:
            verdicts = list(zip(claims, ask(oracle, generator, [problem for problem, _ in claims])))
            denied |= {claim for claim, verdict in verdicts if verdict not in (claim[1], "unknown")}
            claims = [claim for claim, verdict in verdicts if verdict != claim[1]]
    for problem, answer in denied.intersection(claims):
        raise AssertionError(f"{report}\n; the oracles deny that this is {answer}:\n{problem}")
    return total - len(claims)


def script_trial(theory, seed, mode=(), quantifiers=False):
    """Returns the number of answers that an oracle confirmed."""
    generator = Generator(theory, seed)
    variables, steps = generator.script(3 if quantifiers else 8, quantifiers)
    declarations = "".join(f"(declare-const {name} {sort})\n" for name, sort in variables.items())
    logic = "ALL" if quantifiers else LOGICS.get(theory, "ALL")
    flags = [*mode, *(f"--set={option}" for option in VARIED[1 + seed % 2:] if seed % 3 == 1)]
    start = f"(set-option :produce-models true)\n(set-logic {logic})\n{generator.prelude}{declarations}"
    answers = trawl(start + "".join(f"{commands}(check-sat)\n" for commands, _ in steps), *flags).stdout.split()
    # Asking for a model after any other answer is an error, hence the second run.
    steps = steps[:(answers + ["unknown"]).index("unknown")]
    request = "(get-model)\n" if seed % 2 else f"(get-value ({' '.join(variables)}))\n"
    done = trawl(start + "".join(f"{commands}(check-sat)\n" + request * (answer == "sat")
                                 for (commands, _), answer in zip(steps, answers)), *flags, ticks=30_000_000)
    output, claims = iter(split(done.stdout)), []
    for (_, assertions), answer in zip(steps, answers):
        assert next(output) == answer, done.report
        setting = declarations
        if answer == "sat":
            entries = split(next(output)[1:-1])
            setting = "\n".join(entries) if seed % 2 else setting + "".join(f"(assert (= {e[1:]})" for e in entries)
        claims.append((f"{setting}\n{assertions}", answer))
    return confirm(generator, claims, done.report)


def quantified_trial(theory, seed, mode=()):
    return script_trial(theory, seed, mode, quantifiers=True)


def horn_trial(theory, seed, mode=(), names=("auto",)):
    """Returns the number of engines that answered. The theory "programs" has integer loops."""
    generator = Program(seed) if theory == "programs" else Generator(theory, seed)
    declarations, clauses = generator.horn(premises=1 + seed % 2)
    system = declarations + "".join(f"(assert {clause})\n" for clause in clauses)
    text = f"(set-logic HORN)\n{generator.prelude}{system}(check-sat)\n"
    # The simplifier alone decides many of these systems, so the engines often get them as they are.
    raw = [f"--set={option}=false" for option in SHORTCUTS if seed % 4 in (1, 2)]
    raw += [f"--set={option}" for option in VARIED if seed % 3 == 1]
    runs = [trawl(text, "--engine", name, "--witness", *mode, *raw * (name != "auto"), ticks=1_000_000)
            for name in names]
    witnesses = {done.stdout: done for done in runs if not done.stdout.startswith("unknown")}
    answers = {witness.split()[0] for witness in witnesses}
    assert len(answers) <= 1, "\n".join(done.report for done in witnesses.values())
    for witness, done in witnesses.items():
        checked = check_witness(text, witness)
        assert checked.stdout.startswith("valid"), f"{checked.report}\n; of the witness:\n{witness}"
        if answers == {"sat"}:
            model = "\n".join(split(split(witness)[1][1:-1]))
            confirm(generator, [(f"{model}\n(assert (not (and {' '.join(clauses)})))\n", "unsat")], done.report)
    # Spacer picks its own meaning for what is unspecified.
    if answers == {"unsat"} and not re.search(r"\((div|mod|lv|rc|rp|hd|tl|first|rest) ", system):
        assert ask("z3", generator, [system], "HORN") != ["sat"], f"{done.report}\n; z3 says sat"
    return sum(not done.stdout.startswith("unknown") for done in runs)
