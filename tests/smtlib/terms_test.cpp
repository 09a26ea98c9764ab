#include "solver/term/print.hpp"
#include "solver/term/traverse.hpp"
#include "tests/smtlib/transcript.hpp"

#include <random>

namespace trawl::test {
namespace {

bool valid(const std::string &formula, const std::string &before = {}) {
  return answers(before + "(assert (not " + formula + "))(check-sat)") == "unsat\n";
}

/// Random terms, each with its value where x = 7, y = -4, z = 0, a is true and b is false.
class Generator {
public:
  struct Term {
    std::string text;
    Integer value;
  };

  explicit Generator(unsigned seed) : random_(seed) {}

  Term integer(int depth) {
    if (depth == 0) return std::vector<Term>{{"x", 7}, {"y", -4}, {"z", 0}, number(), number()}[below(5)];
    const Term s = integer(depth - 1), t = integer(below(depth));
    const Term k = number(), c = boolean(below(depth));
    const bool holds = c.value.is_one();
    switch (below(10)) {
    case 0: return {call("+", {s, t, k}), s.value + t.value + k.value};
    case 1: return {call("-", {s, t, k}), s.value - t.value - k.value};
    case 2: return {call("*", {k, s, k}), k.value * s.value * k.value};
    case 3: return {call("div", {s, k}), exact_div(s.value - mod(s.value, k.value), k.value)};
    case 4: return {call("mod", {s, k}), mod(s.value, k.value)};
    case 5: return {call("abs", {s}), abs(s.value)};
    case 6: return {"(* " + s.text + " (ite " + c.text + " 2 (- 3)))", s.value * (holds ? 2 : -3)};
    case 7:
      return {"(let ((s " + s.text + ")) (ite (< s " + t.text + ") s (- s)))", s.value < t.value ? s.value : -s.value};
    default: return {call("ite", {c, s, t}), holds ? s.value : t.value};
    }
  }

  Term boolean(int depth) {
    if (depth == 0) return below(2) == 0 ? Term{"a", 1} : Term{"b", 0};
    if (below(3) == 0) {
      const Term p = boolean(depth - 1), q = boolean(below(depth)), r = boolean(below(depth));
      const bool u = p.value.is_one(), v = q.value.is_one(), w = r.value.is_one();
      const std::vector<std::pair<const char *, bool>> cases{{"and", u && v && w},    {"or", u || v || w},
                                                             {"=>", !u || !v || w},   {"xor", (u != v) != w},
                                                             {"=", u == v && v == w}, {"ite", u ? v : w}};
      const auto [name, value] = cases[below(6)];
      return {call(name, {p, q, r}), value ? 1 : 0};
    }
    const Term s = integer(depth - 1), t = integer(below(depth));
    const std::vector<std::pair<const char *, bool>> cases{{"=", s.value == t.value}, {"distinct", s.value != t.value},
                                                           {"<", s.value < t.value},  {"<=", s.value <= t.value},
                                                           {">", s.value > t.value},  {">=", s.value >= t.value}};
    const auto [name, value] = cases[below(6)];
    return {call(name, {s, t}), value ? 1 : 0};
  }

private:
  int below(int bound) { return static_cast<int>(random_() % static_cast<unsigned>(bound)); }
  Term number() {
    const Integer value = (below(4) + 1) * (below(3) == 0 ? -1 : 1);
    return {to_smtlib(value), value};
  }
  static std::string call(const std::string &name, std::initializer_list<Term> arguments) {
    std::string text = "(" + name;
    for (const Term &argument : arguments) text += " " + argument.text;
    return text + ")";
  }

  std::mt19937 random_;
};

TEST_CASE("random terms have their values, in assertions and in get-value") {
  for (unsigned seed = 0; seed < 400; ++seed) {
    const auto [text, value] = Generator(seed).integer(4);
    const std::string equation = "(= " + text + " " + to_smtlib(value) + ")";
    CAPTURE(equation);
    CHECK(answers("(assert (and (<= 7 x 7) (= y (- 4)) (= z 0) a (not b)))(check-sat)(get-value (" + text + "))" +
                  "(push 1)(assert " + equation + ")(check-sat)(pop 1)(check-sat-assuming ((not " + equation + ")))") ==
          "sat\n((" + text + " " + to_smtlib(value) + "))\nsat\nunsat\n");
  }
}

TEST_CASE("operators associate and chain as SMT-LIB says") {
  CHECK(valid("(= (div 100 7 (- 2)) (- 7))"));
  CHECK(valid("(and (= (div (- 7) 2) (- 4)) (= (div (- 7) (- 2)) 4) (= (mod (- 7) (- 2)) 1) (= (rem 7 -2) -1))"));
  CHECK(valid("(= (< x y z) (and (< x y) (< y z)))"));
  CHECK(valid("(= (distinct x y z) (not (or (= x y) (= y z) (= x z))))"));
  CHECK(valid("(not (distinct a b (> x 0)))"));
  CHECK(valid("(and (and) (not (or)) (= (+ x) x) (implies (iff a b) (=> a b)))"));
  CHECK(valid("(= ((_ bv2int 8) #xff) 255)"));
  CHECK(valid("(and (as true Bool) (= (as 1 Int) 1) (= (rem x 0) (mod x 0)))"));
  CHECK(valid("(= ((_ divisible 3) x) (= (mod x 3) 0))"));
  CHECK(valid("(= (* (+ 1 (div 5 2)) x (- y y -1)) (+ x x x))"));
}

TEST_CASE("let binds in parallel, and inner names hide outer ones") {
  CHECK(valid("(= (- y x) (let ((x y) (y x)) (- x y)))"));
  CHECK(valid("(= (+ x 2) (let ((x (+ x 1))) (let ((x (+ x 1))) x)))"));
  CHECK(valid("(= (+ (let ((x 1)) x) x) (+ |x| 1))"));
  CHECK(valid("(let ((|let| 2) (and 3)) (and (= |let| 2) (= and 3)))"));
}

TEST_CASE("a macro sees its parameters and the names before it, not those of its caller") {
  CHECK(valid("(= (let ((x 0)) (f 1)) (+ x 1))", "(define-fun f ((y Int)) Int (+ x y))"));
  CHECK(valid("(= (times 3 x) (* 3 x))", "(define-fun times ((p Int) (q Int)) Int (* p q))"));
  CHECK(valid("(= (f -1) (+ 1 (abs 5)))", "(define-fun f ((p Int)) Int (abs p))(define-fun abs ((p Int)) Int 0)"));
  CHECK(valid("(= c (+ x 1))",
              "(define-sort I () Int)(define-sort Second (S T) T)(define-const c (Second Bool I) (+ x 1))"));
}

TEST_CASE("a constructor that several datatypes have takes its sort from its place") {
  const std::string lists =
      "(declare-const l (List Int))(declare-const m (List Bool))(declare-fun f ((List Bool)) Int)";
  CHECK(valid("(and (= (tail (insert 1 nil)) (ite (= l nil) l nil)) (= (f nil) (f (tail (insert a nil)))))", lists));
  CHECK(contains(answers(lists + "(assert (= nil nil))"), "'nil' needs its sort"));
}

TEST_CASE("malformed terms get located errors") {
  CHECK(answers("(assert (> x w))(check-sat)") == "f:2:14: 'w' is not declared");
  CHECK(answers("(assert (> x tail))") == "f:2:14: 'tail' is not declared");
  CHECK(answers("(assert (and a x))") == "f:2:16: 'and' needs Bool here, not Int");
  CHECK(answers("(assert (= a x))") == "f:2:14: '=' needs Bool here, not Int");
  CHECK(answers("(assert (not a b))") == "f:2:9: 'not' takes 1 argument, not 2");
  CHECK(answers("(assert x)") == "f:2:9: expected Bool here, not Int");
  CHECK(answers("(assert (let ((c a) (c b)) c))") == "f:2:21: 'c' is bound twice");
  CHECK(answers("(declare-const x Bool)") == "f:2:16: 'x' is already declared");
  CHECK(answers("(declare-const w Integer)") == "f:2:18: the sort 'Integer' is not declared");
  CHECK(answers("(define-fun f ((p Int)) Int (f p))") == "f:2:30: 'f' is not declared");
  CHECK(answers("(assert (= (* x y) w))") == "f:2:20: 'w' is not declared");
}

TEST_CASE("comparisons absorb mod and ite where that needs no variable") {
  const auto variable_count = [](const std::string &constraint) {
    const Reader reader;
    const HornSystem system = reader.horn("(assert (forall ((x Int) (y Int) (b Bool)) (not " + constraint + ")))");
    return variables(system.clauses.at(0).constraint).size();
  };
  CHECK(variable_count("(= (mod x 3) 1)") == 1);
  CHECK(variable_count("(= y (ite b x (ite (> x 0) 1 (+ x 1))))") == 3);
  CHECK(variable_count("(let ((t (ite b 0 1))) (and (< x t) (> y t)))") == 3);
  CHECK(variable_count("(and (= y (div x 3)) (< (mod x 3) 2))") == 3);
  CHECK(variable_count("(and (< (+ (ite b x 0) 1) y) (> (+ (ite b x 0) 9) y))") == 4);
}

TEST_CASE("terms nested 100,000 deep are read, and stay linear in size") {
  constexpr std::size_t depth = 100000;
  const auto size = [](const std::string &constraint) {
    const Reader reader;
    const HornSystem system = reader.horn("(assert (forall ((x Int) (y Int) (b Bool)) (not " + constraint + ")))");
    return describe(reader.terms, system.clauses.at(0).constraint).size();
  };
  const std::string closing = repeated(")", depth);
  CHECK(size(repeated("(not ", depth) + "b" + closing) == 1);
  CHECK(size("(= y " + repeated("(+ 1 ", depth) + "x" + closing + ")") < 100);
  CHECK(size("(= y " + repeated("(ite b x ", depth) + "0" + closing + ")") < 100 * depth);
  CHECK(size(repeated("(let ((b (and (or b (> x 0)) (or (not b) (> y 0))))) ", depth) + "b" + closing) < 200 * depth);
  CHECK(size(repeated("(let ((x (ite (> x y) (- x 1) x))) ", depth) + "(= x 0)" + closing) < 200 * depth);
  CHECK(size("(= y " + repeated("(mod (+ 1 ", depth / 10) + "x" + repeated(") 7)", depth / 10) + ")") < 400 * depth);
}

} // namespace
} // namespace trawl::test
