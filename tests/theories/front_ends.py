"""Small problems with quantified bodies, recursive functions, heaps and free constants. Each generator returns a script
and whether it is satisfiable, which it finds by running the program that the clauses describe."""
import itertools
import operator
from collections.abc import Callable
from random import Random

Trial = tuple[str, bool]
COMPARISONS = {"<=": operator.le, "<": operator.lt, ">=": operator.ge, "=": operator.eq, "distinct": operator.ne}
LIST = "(declare-datatype L ((nil) (cons (hd Int) (tl L))))"
HEAP = "(declare-heap Heap Addr Obj none ((Obj 0)) (((num (value Int)) (none))))"
SORTS = {"a": "(Array Int Int)", "b": "(Array Int Int)", "l": "L", "m": "L", "o": "L", "g": "Heap", "h": "Heap",
         "p": "Addr", "q": "Addr"}


def horn(declarations: str, *clauses: str) -> str:
    """The variables of a clause are the single letters in it. But `k` is left to inner quantifiers, and `c` and `f`
    to declarations."""
    lines = ["(set-logic HORN)", declarations]
    for clause in clauses:
        words = set(clause.replace("(", " ").replace(")", " ").split())
        names = sorted(word for word in words if len(word) == 1 and word.islower() and word not in "kcf")
        variables = " ".join(f"({name} {SORTS.get(name, 'Int')})" for name in names)
        lines.append(f"(assert (forall ({variables}) {clause}))" if names else f"(assert {clause})")
    return "\n".join([*lines, "(check-sat)\n"])


def number(value: int) -> str:
    return str(value) if value >= 0 else f"(- {-value})"


def claim(random: Random, term: str, values: set[int]) -> Trial:
    """A comparison that holds of all the values, or only just fails to."""
    name = random.choice(list(COMPARISONS))
    bound = (min(values) if name == ">=" else max(values)) + random.choice([-1, 0, 0, 1])
    return f"({name} {term} {number(bound)})", all(COMPARISONS[name](value, bound) for value in values)


def precondition(random: Random) -> Trial:
    """Adds up a slice of an array whose elements lie in a range, which may leave one of them out."""
    low, length, base = random.randint(-2, 1), random.randint(1, 3), random.randint(0, 2)
    high, skipped = low + random.randint(0, 2), random.choice([None, None, 0, length - 1])
    element = f"(select a (+ {base} k))"
    inside = f"(and (<= 0 k) (< k n) (distinct k {number(-1 if skipped is None else skipped)}))"
    holds = f"(<= {number(low)} {element} {number(high)})"
    given = random.choice([f"(forall ((k Int)) (=> {inside} {holds}))",
                           f"(not (exists ((k Int)) (and {inside} (not {holds}))))"])
    rows = itertools.product(*(range(-3, 4) if i == skipped else range(low, high + 1) for i in range(length)))
    goal, truth = claim(random, "s", {sum(row) for row in rows})
    return horn("(declare-fun P ((Array Int Int) Int Int Int) Bool)",
                f"(=> (and (= n {length}) {given}) (P a n 0 0))",
                f"(=> (and (P a n i s) (< i n) (= x (select a (+ {base} i))) (<= (- 3) x 3)) (P a n (+ i 1) (+ s x)))",
                f"(=> (P a n n s) {goal})"), truth


def premise(random: Random) -> Trial:
    """Whether a whole interval is derivable."""
    step, last, low = random.randint(1, 2), random.randint(2, 5), random.randint(-1, 3)
    high = low + random.randint(0, 2)
    derivable = set(range(0, last + 1, step))
    return horn("(declare-fun P (Int) Bool)", "(P 0)", f"(=> (and (P x) (<= (+ x {step}) {last})) (P (+ x {step})))",
                f"(=> (forall ((k Int)) (=> (<= {number(low)} k {number(high)}) (P k))) false)"), \
        not derivable >= set(range(low, high + 1))


def existence(random: Random) -> Trial:
    """`exists` in a head."""
    start, step, factor, rest = (random.randint(low, 4) for low in (0, 1, 2, 0))
    return horn("(declare-fun P (Int) Bool)", f"(P {start})", f"(=> (P x) (P (+ x {step})))",
                f"(=> (P x) (exists ((k Int)) (= x (+ (* {factor} k) {rest}))))"), \
        step % factor == 0 and (start - rest) % factor == 0


def weight(random: Random) -> tuple[str, Callable[[tuple[int, ...]], int]]:
    """A function on lists, and its definition."""
    empty, each, factor = random.randint(-1, 2), random.randint(-1, 2), random.randint(0, 2)
    body = f"(ite ((_ is nil) l) {number(empty)} (+ {number(each)} (* {factor} (hd l)) (f (tl l))))"
    return f"{LIST}(define-fun-rec f ((l L)) Int {body})", lambda row: empty + each * len(row) + factor * sum(row)


def recursion(random: Random) -> Trial:
    definition, function = weight(random)
    length, high = random.randint(1, 3), random.randint(0, 2)
    goal, truth = claim(random, "(f l)", {function(row) for row in itertools.product(range(high + 1), repeat=length)})
    return horn(definition + "(declare-fun P (L Int) Bool)", "(P nil 0)",
                f"(=> (and (P l n) (< n {length}) (<= 0 x {high})) (P (cons x l) (+ n 1)))",
                f"(=> (P l {length}) {goal})"), truth


def recursion_in_script(random: Random) -> Trial:
    start, factor, step, last = random.randint(-2, 2), random.randint(-2, 2), random.randint(1, 2), random.randint(1, 7)

    def function(n: int) -> int:
        return start if n <= 0 else n + factor * function(n - step)

    goal, truth = claim(random, "(f x)", {function(n) for n in range(last + 1)})
    body = f"(ite (<= n 0) {number(start)} (+ n (* {number(factor)} (f (- n {step})))))"
    return (f"(define-fun-rec f ((n Int)) Int {body})(declare-const x Int)(assert (<= 0 x {last}))"
            f"(assert (not {goal}))(check-sat)\n"), not truth


def heap(random: Random) -> Trial:
    """Two heaps that a few operations make, of which one writes at any address."""
    def made() -> tuple[str, Callable[[int], tuple[int, ...]]]:
        text, moves = "emptyHeap", []
        for _ in range(random.randint(1, 4)):
            value, address = random.randint(0, 1), random.choice(["new", "new", "p", "nullAddr", "(nthAddr 1)"])
            moves.append((address, value))
            text = (f"(newHeap (alloc {text} (num {value})))" if address == "new"
                    else f"(write {text} {address} (num {value}))")

        def objects(pointer: int) -> tuple[int, ...]:
            row: list[int] = []
            for address, value in moves:
                place = {"p": pointer, "nullAddr": 0}.get(address, 1)
                if address == "new":
                    row.append(value)
                elif 1 <= place <= len(row):
                    row[place - 1] = value
            return tuple(row)
        return text, objects

    (first, left), (second, right) = made(), made()
    goals: dict[str, Callable[[int], bool]] = {
        "(= g h)": lambda p: left(p) == right(p),
        "(distinct g h)": lambda p: left(p) != right(p),
        "(= (read g p) (read h p))": lambda p: p == 0 or left(p)[p - 1:p] == right(p)[p - 1:p],
        "(=> (valid g p) (valid h p))": lambda p: not 1 <= p <= len(left(p)) or p <= len(right(p))}
    goal = random.choice(list(goals))
    return horn(HEAP + "(declare-fun P (Heap Heap Addr) Bool)", f"(P {first} {second} p)", f"(=> (P g h p) {goal})"), \
        all(map(goals[goal], range(6)))


def constant(random: Random) -> Trial:
    """A loop that a free constant bounds, whose end must please."""
    low, step, wanted = random.randint(-1, 3), random.randint(1, 3), random.randint(0, 6)
    high = low + random.randint(0, 3)
    ends = {next(x for x in itertools.count(0, step) if x >= bound) for bound in range(low, high + 1)}
    return horn("(declare-const c Int)(declare-fun P (Int) Bool)", f"(<= {number(low)} c {number(high)})", "(P 0)",
                f"(=> (and (P x) (< x c)) (P (+ x {step})))", f"(=> (and (P x) (>= x c)) (= x {wanted}))"), \
        wanted in ends


GENERATORS = [precondition, premise, existence, recursion, recursion_in_script, heap, constant]
