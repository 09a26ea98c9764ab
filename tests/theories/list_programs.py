"""Equations between calls of functions on lists, as Horn clauses, with an evaluator of their own."""
import itertools
import random

# For each: the sorts of the arguments and of the result, what it computes, and its clauses with the result last.
FUNCTIONS = {
    "append": ("LL", "L", lambda a, b: a + b,
               ["(append nil a a)", "(=> (append a b c) (append (cons x a) b (cons x c)))"]),
    "reverse": ("L", "L", lambda a: a[::-1],
                ["(reverse nil nil)", "(=> (and (reverse a b) (append b (cons x nil) c)) (reverse (cons x a) c))"]),
    "onto": ("LL", "L", lambda a, b: a[::-1] + b,
             ["(onto nil a a)", "(=> (onto a (cons x b) c) (onto (cons x a) b c))"]),
    "without": ("IL", "L", lambda x, a: tuple(each for each in a if each != x),
                ["(without x nil nil)", "(=> (without x a b) (without x (cons x a) b))",
                 "(=> (and (without x a b) (distinct x y)) (without x (cons y a) (cons y b)))"]),
    "insert": ("IL", "L", lambda x, a: (kept := tuple(itertools.takewhile(lambda y: y < x, a))) + (x,) + a[len(kept):],
               ["(insert x nil (cons x nil))", "(=> (<= x y) (insert x (cons y a) (cons x (cons y a))))",
                "(=> (and (insert x a b) (> x y)) (insert x (cons y a) (cons y b)))"]),
    "sorted": ("L", "L", lambda a: tuple(sorted(a)),
               ["(sorted nil nil)", "(=> (and (sorted a b) (insert x b c)) (sorted (cons x a) c))"]),
    "take": ("IL", "L", lambda n, a: a[:max(n, 0)],
             ["(take n nil nil)", "(=> (<= n 0) (take n a nil))",
              "(=> (and (take n a b) (>= n 0)) (take (+ n 1) (cons x a) (cons x b)))"]),
    "length": ("L", "I", len, ["(length nil 0)", "(=> (length a n) (length (cons x a) (+ n 1)))"]),
    "count": ("IL", "I", lambda x, a: a.count(x),
              ["(count x nil 0)", "(=> (count x a n) (count x (cons x a) (+ n 1)))",
               "(=> (and (count x a n) (distinct x y)) (count x (cons y a) n))"]),
}
NEEDS = {"reverse": "append", "sorted": "insert"}
SORTS = {"L": "Seq", "I": "Int"}
PRELUDE = "(set-logic HORN)(declare-datatype Seq ((nil) (cons (head Int) (tail Seq))))"
VARIABLES = "(a Seq) (b Seq) (c Seq) (x Int) (y Int) (n Int)"
LISTS = [each for size in range(4) for each in itertools.product(range(3), repeat=size)]
POINTS = [dict(zip("abx", each))
          for each in random.Random(0).sample(list(itertools.product(LISTS, LISTS, range(3))), 150)]


def evaluate(term, point):
    """A term is a variable, "nil", or a tuple of a function and its arguments."""
    if isinstance(term, str):
        return () if term == "nil" else point[term]
    return FUNCTIONS[term[0]][2](*(evaluate(each, point) for each in term[1:]))


def values(term):
    return tuple(evaluate(term, point) for point in POINTS)


def problem(left, right, condition="true"):
    """The query says that the sides differ where the condition holds."""
    premises, results, used = [], [], set()

    def flat(term):
        if isinstance(term, str):
            return term
        arguments = [flat(each) for each in term[1:]]
        name = f"r{len(results)}"
        results.append(f"({name} {SORTS[FUNCTIONS[term[0]][1]]})")
        premises.append(f"({term[0]} {' '.join(arguments)} {name})")
        used.update({term[0], NEEDS.get(term[0], term[0])})
        return name

    differ = f"(distinct {flat(left)} {flat(right)})"
    text = PRELUDE
    for name in (each for each in FUNCTIONS if each in used):
        arguments, result, _, clauses = FUNCTIONS[name]
        text += f"(declare-fun {name} ({' '.join(SORTS[each] for each in arguments + result)}) Bool)"
        text += "".join(f"(assert (forall ({VARIABLES}) {each}))\n" for each in clauses)
    query = f"(=> (and {' '.join(premises)} {differ} {condition}) false)"
    return text + f"(assert (forall ({VARIABLES} {' '.join(results)}) {query}))(check-sat)"


def random_term(rng, sort, depth):
    if depth == 0 or (depth < 3 and rng.random() < 0.35):
        return rng.choice(["a", "a", "b", "nil"] if sort == "L" else ["x"])
    name = rng.choice([each for each, known in FUNCTIONS.items() if known[1] == sort])
    return (name, *(random_term(rng, each, depth - 1) for each in FUNCTIONS[name][0]))


def random_equation(seed):
    """Two terms that agree at some points, and whether they do at all that were tried. For odd seeds they do not."""
    rng = random.Random(seed)
    sort, seen, points = rng.choice("LLI"), {}, POINTS[:3 if seed % 2 else 12]
    while True:
        term = random_term(rng, sort, 3)
        key = tuple(evaluate(term, point) for point in points)
        other = seen.setdefault(key, term)
        if other != term and len(set(key)) > 1 and (values(other) == values(term)) == (seed % 2 == 0):
            return other, term, seed % 2 == 0
