"""Random integer programs with counters, phases and sums, as Horn clauses."""
import random


class Program:
    """Has what `horn_trial` and the oracles need of a `Generator`."""
    prelude, width = "", 4

    def __init__(self, seed):
        self.random = random.Random(seed)

    def number(self, low=-3, high=6):
        value = self.random.randint(low, high)
        return str(value) if value >= 0 else f"(- {-value})"

    def condition(self):
        a, b = self.random.sample("xyz", 2)
        return self.random.choice([f"(< {a} {self.number(0, 30)})", f"(<= {a} {b})", f"(= (mod {a} 3) 1)", "b",
                                   "(not b)", f"(= {a} {self.number()})", f"(> (+ {a} {b}) n)"])

    def update(self, name):
        other = self.random.choice([each for each in "xyz" if each != name])
        return self.random.choice([name, f"(+ {name} {self.number()})", f"(+ {name} 1)", f"(+ {name} {other})",
                                   f"(mod (+ {name} 1) {self.number(2, 9)})", f"(div {other} {self.number(2, 4)})",
                                   f"(ite {self.condition()} (+ {name} 1) {self.random.choice([name, other, '0'])})"])

    def step(self, source, target):
        flag = self.random.choice(["b", "(not b)", "true", self.condition()])
        updates = " ".join(map(self.update, "xyz"))
        guard = self.random.choice(["true", self.condition(), self.condition()])
        return f"(and (= pc {source}) {guard})", f"{target} {flag} {updates}"

    def horn(self, premises=1):
        places = self.random.randint(1, 3)
        steps = [self.step(place, place) for place in range(places)]
        steps += [self.step(place, (place + 1) % places) for place in range(places) if places > 1]
        start = " ".join(self.random.choice(["0", "0", self.number(), "n"]) for _ in "xyz")
        clauses = [f"(p 0 false {start})"]
        if premises == 1:
            clauses += [f"(=> (and (p pc b x y z) {guard}) (p {values}))" for guard, values in steps]
        else:  # one clause, in which the program counter shows only to a solver
            cases = " ".join(f"(and {guard} (next pc1 b1 x1 y1 z1 {values}))" for guard, values in steps)
            clauses.append(f"(=> (and (p pc b x y z) (or {cases})) (p pc1 b1 x1 y1 z1))")
        clauses.append(f"(=> (and (p pc b x y z) (= pc {places - 1}) {self.condition()} {self.condition()}"
                       f" (> {self.random.choice('xyz')} {self.number(0, 40)})) false)")
        names = ["pc", "b", "x", "y", "z"]
        sorted_names = [" ".join(f"({name}{mark} {'Bool' if name == 'b' else 'Int'})" for name in names)
                        for mark in ("", "1")]
        self.prelude = (f"(define-fun next ({' '.join(sorted_names)}) Bool"
                        f" (and {' '.join(f'(= {name} {name}1)' for name in names)}))\n")
        return "(declare-fun p (Int Bool Int Int Int) Bool)\n", [
            f"(forall ({' '.join(sorted_names)} (n Int)) {clause})" for clause in clauses]
