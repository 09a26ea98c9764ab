// Programs in one transition formula, solved by `explore` and by `locations`. Each witness is checked.
#include "tests/transform/support.hpp"

#include <doctest/doctest.h>

#include <random>

namespace trawl::test {
namespace {

/// A program over `x`, `y`, `z` and a Boolean `f`, whose next values are in capitals, and an input `i`. The program
/// counter is three Booleans. It starts at 0, and 7 is the error.
class Program {
public:
  explicit Program(std::string sort) : sort_(std::move(sort)) {}

  std::string number(int value) const {
    if (is_word()) return "(_ bv" + std::to_string(value) + " 8)";
    return std::to_string(value) + (sort_ == "Real" ? ".0" : "");
  }
  std::string plus(const std::string &a, const std::string &b) const {
    return (is_word() ? "(bvadd " : "(+ ") + a + " " + b + ")";
  }
  std::string less(const std::string &a, const std::string &b) const {
    return (is_word() ? "(bvslt " : "(< ") + a + " " + b + ")";
  }

  /// The variables whose next values the body does not mention stay as they are.
  Program &jump(unsigned from, unsigned to, const std::string &body) {
    jumps_ += "(and " + at("pqr", from) + at("PQR", to) + body;
    for (const std::string pair : {"X x", "Y y", "Z z", "F f"})
      if (body.find(pair[0]) == std::string::npos) jumps_ += " (= " + pair + ")";
    jumps_ += ")";
    return *this;
  }

  /// `unknown` unless this engine gives the answer.
  Answer solved_by(const std::string &engine) const {
    Limited test(text());
    std::erase_if(test.options.settings.registry, [&](const EngineEntry &entry) {
      return entry.name != engine && (engine == "explore" || entry.name != "pdr");
    });
    // PDR is there for the clauses that `locations` makes.
    for (EngineEntry &entry : test.options.settings.registry)
      if (entry.name == "pdr")
        entry.objection = [](const RuleSystem &system) {
          return system.locations[0].name.find('#') == std::string::npos ? "it is the source" : nullptr;
        };
    const Answer answer = test.solve().answer();
    return test.note("winner") == engine ? answer : Answer::unknown;
  }

  std::string text() const {
    std::string variables = "(i " + sort_ + ")";
    for (const char name : std::string("xyzXYZ")) variables += std::string("(") + name + " " + sort_ + ")";
    for (const char name : std::string("pqrfPQRF")) variables += std::string("(") + name + " Bool)";
    const std::string now = "(S p q r f x y z)";
    return "(declare-fun S (Bool Bool Bool Bool " + sort_ + " " + sort_ + " " + sort_ + ") Bool)" +
           horn_clause(variables, at("pqr", 0), now) +
           horn_clause(variables, now + "(or " + jumps_ + ")", "(S P Q R F X Y Z)") +
           horn_clause(variables, now + at("pqr", 7), "false");
  }

private:
  bool is_word() const { return sort_[0] == '('; }
  static std::string at(const std::string &bits, unsigned place) {
    std::string result;
    for (const char bit : bits)
      result += (place % 2 == 1 ? std::string(1, bit) : std::string("(not ") + bit + ")") + " ", place /= 2;
    return result;
  }

  std::string sort_, jumps_;
};

const std::string byte_sort = "(_ BitVec 8)";

void check_both_engines(const Program &program, Answer answer) {
  INFO(program.text());
  CHECK(program.solved_by("explore") == answer);
  CHECK(program.solved_by("locations") == answer);
}

TEST_CASE("an input is followed through a loop as a symbol") {
  for (const std::string &sort : {std::string("Int"), std::string("Real"), byte_sort})
    for (const int sum : {2, 3, 4}) {
      Program p(sort);
      p.jump(0, 1, "(= X i) (= Y i) (= Z " + p.number(0) + ")")
          .jump(1, 1,
                p.less("z", p.number(3)) + "(= Z " + p.plus("z", p.number(1)) + ") (= X " + p.plus("x", p.number(1)) +
                    ")")
          .jump(1, 2, "(= z " + p.number(3) + ")")
          .jump(2, 7, "(distinct x " + p.plus("y", p.number(sum)) + ")");
      check_both_engines(p, sum == 3 ? Answer::sat : Answer::unsat);
    }
}

TEST_CASE("only a word wraps around, and only a real lies between two neighbours") {
  for (const std::string &sort : {std::string("Int"), std::string("Real"), byte_sort}) {
    Program wraps(sort), between(sort);
    wraps.jump(0, 1, "(= X " + wraps.plus("y", wraps.number(1)) + ")").jump(1, 2, "").jump(2, 7, wraps.less("x", "y"));
    check_both_engines(wraps, sort == byte_sort ? Answer::unsat : Answer::sat);
    between.jump(0, 1, "(= X i)" + between.less(between.number(1), "i"))
        .jump(1, 2, "(= Y x)")
        .jump(2, 7, between.less("y", between.number(2)));
    check_both_engines(between, sort == "Real" ? Answer::unsat : Answer::sat);
  }
}

TEST_CASE("the range of a wide word counts where the word comes near its ends") {
  const auto program = [](const std::string &guard, const std::string &error) {
    Program p("(_ BitVec 32)");
    return p.jump(0, 1, "(= X i) (= Y i)" + guard).jump(1, 2, "(= Y (bvadd y #x00000001))").jump(2, 7, error);
  };
  check_both_engines(program("(distinct i #x00000000)", "(bvslt y x)"), Answer::unsat);
  check_both_engines(program("(distinct i #x7fffffff)", "(bvslt y x)"), Answer::sat);
  check_both_engines(program("(bvslt i #x80000001)", "(distinct y #x80000001)"), Answer::sat);
}

TEST_CASE("an equation that binds no variable is kept as a condition") {
  for (const auto &[sort, guard, answer] : {std::tuple("Int", "(= x 7)", Answer::sat),
                                            {"Int", "(= x 8)", Answer::unsat},
                                            {"Real", "(= x 7.0)", Answer::unsat},
                                            {"Int", "(= (mod x 4) 3)", Answer::sat},
                                            {"Int", "(= x 36893488147419103232)", Answer::unsat}}) {
    Program p(sort);
    check_both_engines(p.jump(0, 1, "(= X (+ i i))").jump(1, 2, "").jump(2, 7, guard), answer);
  }
}

TEST_CASE("a condition with too many cases is forgotten, which costs only the answers that depend on it") {
  const auto program = [](const std::string &error) {
    Program p("Int");
    return p.jump(0, 1, "(= Y 1) (< 100 (- X (* 1000 i)) 900)").jump(1, 2, "").jump(2, 7, error);
  };
  CHECK(program("(= x 50) (= y 0)").solved_by("explore") == Answer::sat);
  CHECK(program("(= x 1500)").solved_by("explore") == Answer::unsat);
  CHECK(program("(= x 50)").solved_by("explore") == Answer::unknown);
}

TEST_CASE("symbolic execution gives up on a counter without a bound, unless it is dead") {
  Program p("Int");
  p.jump(0, 1, "(= X 0) (= Y 0)").jump(1, 2, "(= X (+ x 1))").jump(2, 1, "").jump(1, 7, "(= y 1)");
  check_both_engines(p, Answer::sat);
  p.jump(2, 7, "(< x 0)");
  CHECK(p.solved_by("explore") == Answer::unknown);
  CHECK(p.solved_by("locations") == Answer::sat);
}

/// A block is a chain of branches, each of which repeats the formula for those before it.
Program random_program(std::uint64_t seed) {
  std::mt19937_64 random(seed);
  const auto below = [&](unsigned limit) { return static_cast<unsigned>(random() % limit); };
  Program p(seed % 3 == 0 ? "Int" : seed % 3 == 1 ? "Real" : byte_sort);
  const auto constant = [&] { return p.number(static_cast<int>(below(3))); };
  const auto term = [&] { return below(3) == 0 ? constant() : std::string(1, "xyzi"[below(4)]); };
  const auto test = [&] {
    const std::string a(1, "xyz"[below(3)]), b = term();
    return below(6) == 0 ? "f" : below(3) == 0 ? p.less(a, b) : "(= " + a + " " + b + ")";
  };
  const auto value = [&](char name) {
    if (name == 'F') return test();
    std::string old = term();
    if (below(4) != 0) return old;
    return "(ite (= " + old + " " + constant() + ") " + p.plus(old, p.number(1)) + " " + p.number(0) + ")";
  };
  const auto block = [&] {
    std::string text = below(2) == 0 ? "true" : "(not " + test() + ")";
    for (const char name : std::string("XYZF")) {
      if (below(2) == 0) continue;
      const std::string condition = test(), set = std::string("(= ") + name + " ", first = value(name);
      text = "(let ((a " + text + ")) (or (and a " + condition + " " + set + first + ")) (and a (not " + condition +
             ") " + set + value(name) + "))))";
    }
    return text;
  };
  p.jump(0, 1, "(= X " + constant() + ") (= Y " + p.number(1) + ")").jump(1, 2, block()).jump(2, 3, block());
  for (int more = 0; more < 2; ++more) {
    const unsigned from = 1 + below(3), to = 1 + below(3);
    p.jump(from, to, block());
  }
  std::string error;
  for (int i = 0; i < 3; ++i) error += " " + test();
  return p.jump(3, 7, error);
}

TEST_CASE("on random programs, both engines give the same checked answers") {
  constexpr int programs = 60;
  int answers = 0, safe = 0;
  for (int seed = 0; seed < programs; ++seed) {
    const Program program = random_program(seed);
    INFO(program.text());
    const Answer explored = program.solved_by("explore"), located = program.solved_by("locations");
    if (explored == Answer::unknown) continue;
    CHECK(explored == located);
    ++answers;
    safe += explored == Answer::sat ? 1 : 0;
  }
  CHECK(answers > programs * 3 / 4);
  CHECK(safe > programs / 6);
  CHECK(answers - safe > programs / 6);
}

} // namespace
} // namespace trawl::test
