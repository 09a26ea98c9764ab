"""Random well-sorted terms, scripts and Horn systems. A seed always gives the same text."""
import random

DATATYPES = """(declare-datatypes ((Color 0) (Point 0) (Sum 0)) (((red) (green) (blue)) ((point (px Int) (on Bool)))
  ((none) (left (lv Int)) (right (rc Color) (rp Point)))))
(declare-datatypes ((Seq1 1)) ((par (T) ((stop) (link (hd T) (tl (Seq1 T)))))))
(declare-datatypes ((Tree 0) (Wood 0)) (((node (key Int) (kids Wood))) ((bare) (grow (first Tree) (rest Wood)))))
(declare-datatypes ((Box 0)) (((box (cells (Array Int Int)) (size Int)))))
"""
# One letter for each sort. An operator is its result's letter and a template with $LETTER for each argument.
SORTS = {"B": "Bool", "I": "Int", "R": "Real", "C": "Color", "P": "Point", "S": "Sum", "L": "(Seq1 Int)", "T": "Tree",
         "F": "Wood", "X": "Box", "V": "(_ BitVec {w})", "W": "(_ BitVec {ww})", "U": "(_ BitVec 1)"}
ARRAYS = {"A": "II", "N": "IA", "M": "IB", "G": "BI", "H": "BB", "E": "CB", "Q": "IS", "K": "PC"}
for letter, (index, element) in ARRAYS.items():
    SORTS[letter] = f"(Array {SORTS[index]} {SORTS[element]})"
LEAVES = {"B": "true|false", "I": "0|1|2|3|(- 1)|(- 2)", "R": "0.0|1.0|0.5|(/ 1.0 3.0)|(- 1.5)|2.0",
          "C": "red|green|blue", "P": "(point 0 true)", "S": "none|(left 1)", "L": "(as stop (Seq1 Int))",
          "T": "(node 0 bare)", "F": "bare", "X": "(box ((as const (Array Int Int)) 0) 0)", "U": "#b0|#b1",
          "V": "(_ bv0 {w})|(_ bv1 {w})|(_ bv{half} {w})|(_ bv{top} {w})|(_ bv{any} {w})", "W": "(_ bv{any} {ww})"}
CORE = """B (not $B)|B (and $B $B)|B (or $B $B)|B (xor $B $B)|B (=> $B $B)|B (< $I $I)|B (<= $I $I)|I (+ $I $I)
I (- $I $I)|I (* 2 $I)"""
REALS = """R (+ $R $R)|R (- $R $R)|R (- $R)|R (* 3.0 $R)|R (* $R 0.25)|R (/ $R 7.0)|B (< $R $R)|B (<= $R $R)
B (> $R $R $R)|B (>= $R $R)"""
MIXED = REALS + "|R (to_real $I)|I (to_int $R)|B (is_int $R)"
PRODUCTS = "I (* $I $I)|I (* $I $I $I)|I (div $I $I)|I (mod $I $I)|I (abs $I)|I (div $I 3)|I (mod $I (- 2))"
RECORDS = """P (point $I $B)|I (px $P)|B (on $P)|S (left $I)|S (right $C $P)|I (lv $S)|C (rc $S)|P (rp $S)
B ((_ is none) $S)|B ((_ is red) $C)|I (match $S ((none $I) ((left m) (+ m $I)) ((right c q) (px q))))
B ((_ is left) $S)|B (match $C ((red $B) (other (= other $C))))"""
RECURSIVE = """L (link $I $L)|I (hd $L)|L (tl $L)|B (= (as stop (Seq1 Int)) $L)|T (node $I $F)|F (grow $T $F)|I (key $T)
F (kids $T)|T (first $F)|F (rest $F)|B ((_ is grow) $F)|I (match $F ((bare $I) ((grow t f) (key t))))"""
BITS = "|".join(
    [f"V (bv{name} $V $V)" for name in "and or xor nand nor xnor add sub mul udiv urem sdiv srem smod".split()]
    + [f"V (bv{name} $V $V)" for name in ("shl", "lshr", "ashr")]
    + [f"B (bv{sign}{name} $V $V)" for sign in "us" for name in "lt le gt ge addo subo mulo".split()]) + """
V (bvnot $V)|V (bvneg $V)|U (bvcomp $V $V)|W (concat $V $V)|W ((_ repeat 2) $V)|W ((_ zero_extend {w}) $V)
W ((_ sign_extend {w}) $V)|V ((_ extract {w} 1) $W)|U ((_ extract 0 0) $V)|V ((_ rotate_left {any}) $V)|W (bvadd $W $W)
V ((_ rotate_right {any}) $V)|B (bvnego $V)|B (bvsdivo $V $V)|V (bvadd $V $V $V)"""
CONVERSIONS = "|I (bv2nat $V)|V ((_ int2bv {w}) $I)|I (sbv_to_int $V)|I (ubv_to_int $V)"
# Each theory's sorts and operators; those of arrays follow from their sorts.
THEORIES = {
    "arrays": ("AIM", ""), "nested": ("NAI", ""), "finite": ("GHECI", ""), "records": ("SPCI", RECORDS),
    "recursive": ("LTFI", RECURSIVE), "reals": ("R", REALS), "mixed": ("RI", MIXED), "bits": ("VWU", BITS),
    "conversions": ("VI", BITS + CONVERSIONS), "products": ("I", PRODUCTS),
    "containers": ("QKXASPCI", RECORDS + "|X (box $A $I)|A (cells $X)|I (size $X)"),
    "all": ("ASLRVI", "|".join([RECORDS, RECURSIVE, MIXED, PRODUCTS, "V (bvadd $V $V)|B (bvslt $V $V)" + CONVERSIONS])),
}


def newer_operators(width):
    """Definitions of the bit-vector operators that are younger than the oracles."""
    sort, definitions = f"(_ BitVec {width})", {}
    for sign, extend in (("u", "zero_extend"), ("s", "sign_extend")):
        for name in ("add", "sub", "mul"):
            wide = f"(_ {extend} {width + 1})"
            definitions[f"bv{sign}{name}o"] = f"(distinct ({wide} (bv{name} a b)) (bv{name} ({wide} a) ({wide} b)))"
    least = f"(_ bv{2 ** (width - 1)} {width})"
    definitions["bvsdivo"] = f"(and (= a {least}) (= (bvnot b) (_ bv0 {width})))"
    return {name: f"((a {sort}) (b {sort})) Bool {body}" for name, body in definitions.items()} | {
        "bvnego": f"((a {sort})) Bool (= a {least})", "ubv_to_int": f"((a {sort})) Int (bv2nat a)",
        "sbv_to_int": f"((a {sort})) Int (- (bv2nat a) (ite (bvuge a {least}) {2 ** width} 0))"}


class Generator:
    def __init__(self, theory, seed, without=()):
        self.random = random.Random(f"{theory} {seed}")
        self.width = self.random.randint(1, 4)
        self.sorts, own = THEORIES[theory]
        known = set(self.sorts + "B")
        rules = f"{CORE}|{own}".replace("\n", "|").strip("|").split("|")
        for sort in self.sorts:
            rules += [f"{sort} (ite $B ${sort} ${sort})", f"B (= ${sort} ${sort})", f"B (distinct ${sort} ${sort})"]
            if sort in ARRAYS:
                index, element = ARRAYS[sort]
                rules += 2 * [f"{sort} (store ${sort} ${index} ${element})", f"{element} (select ${sort} ${index})"]
        self.rules = [rule for rule in rules if known >= {rule[0], *(part[0] for part in rule.split("$")[1:])}
                      and not any(word in rule for word in without)]
        self.prelude = DATATYPES if known & set("CPSLTFX") else ""

    def fill(self, text):
        count = 2 ** self.width
        return text.format(w=self.width, ww=2 * self.width, half=count // 2, top=count - 1,
                           any=self.random.randrange(count))

    def sort(self, letter):
        return self.fill(SORTS[letter])

    def value(self, sort):
        if sort in ARRAYS:
            return f"((as const {SORTS[sort]}) {self.value(ARRAYS[sort][1])})"
        return self.fill(self.random.choice(LEAVES[sort].split("|")))

    def term(self, sort, names, depth):
        """The first letter of a variable's name is its sort."""
        rules = [rule[2:] for rule in self.rules if rule[0] == sort]
        if depth <= 0 or not rules or (sort != "B" and self.random.random() < 0.3):
            fitting = [name for name in names if name[0] == sort]
            return self.random.choice(fitting) if fitting and self.random.random() < 0.8 else self.value(sort)
        head, *parts = self.fill(self.random.choice(rules)).split("$")
        return head + "".join(self.term(part[0], names, depth - 1) + part[1:] for part in parts)

    def formula(self, names, depth=3):
        if self.random.random() < 0.4:
            sort = self.random.choice(self.sorts)
            text = f"(= {self.term(sort, names, depth - 1)} {self.term(sort, names, depth - 1)})"
        else:
            text = self.term("B", names, depth)
        return f"(not {text})" if self.random.random() < 0.35 else text

    def bind(self, quantifier, names, body):
        return f"({quantifier} ({' '.join(f'({name} {self.sort(name[0])})' for name in names)}) {body})"

    def quantified(self, names):
        bound = [f"{self.random.choice(self.sorts)}q{i}" for i in range(self.random.randint(1, 2))]
        body = " ".join(self.formula(names + 3 * bound, 2) for _ in range(self.random.randint(2, 3)))
        text = self.bind("exists", bound, f"(and {body})")
        return f"(not {text})" if self.random.random() < 0.8 else text

    def script(self, checks, quantifiers=False):
        """Declarations, and for each check the commands before it and the assertions then in force."""
        names = [f"{sort}{i}" for sort in self.sorts + "B" for i in range(self.random.randint(2, 3))]
        frames, steps = [], []
        for _ in range(checks):
            drop = self.random.randint(len(frames) > 2, len(frames))
            new = [self.formula(names, self.random.randint(2, 4)) for _ in range(self.random.randint(1, 4))]
            new = [self.quantified(names), self.formula(names, 2)] if quantifiers else new
            frames[len(frames) - drop:] = ["".join(f"(assert {text})\n" for text in new)]
            steps.append((f"(pop {drop})\n" * (drop > 0) + "(push 1)\n" + frames[-1], "".join(frames)))
        return {name: self.sort(name[0]) for name in names}, steps

    def horn(self, premises):
        """Declarations and clauses: a fact, rules with up to so many premises, and a query."""
        pick = self.random
        predicates = {name: self.sorts[0] + "".join(pick.choices(self.sorts, k=pick.randint(1, 2))) for name in "pq"}

        def clause(body, head, guards):
            rows = [[f"{sort}{i}{j}" for j, sort in enumerate(predicates[name])] for i, name in enumerate(body)]
            names = 3 * sum(rows, []) + [pick.choice(self.sorts) + "in"]
            parts = [f"({name} {' '.join(row)})" for name, row in zip(body, rows)]
            parts += [self.formula(names, 2) for _ in range(guards)]
            if head:
                # Facts are mostly ground, or else everything would be reachable at once.
                usable = names if body or pick.random() < 0.3 else []
                head = f"({head} {' '.join(self.term(s, usable, pick.randint(0, 2)) for s in predicates[head])})"
            return self.bind("forall", sorted(set(names)), f"(=> (and true {' '.join(parts)}) {head or 'false'})")

        clauses = [clause("", "p", pick.randint(0, 1)), clause("p" * premises, "p", pick.randint(0, 1)),
                   clause("p", "p", 1), clause("p", "q", 0),
                   clause(["q"] + pick.choices("pq", k=pick.randrange(premises)), pick.choice("pq"), 1),
                   clause("q", None, pick.randint(1, 2))]
        return "".join(f"(declare-fun {name} ({' '.join(map(self.sort, sorts))}) Bool)\n"
                       for name, sorts in predicates.items()), clauses
