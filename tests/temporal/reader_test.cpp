#include "tests/temporal/bench.hpp"

#include <map>

namespace trawl::test {
namespace {

std::string refusal(const std::string &text, const format::Limits &limits = {}) {
  return error_of([&] { Transitions(text, limits); });
}

TEST_CASE("the language is told by the first command, and the text is all there afterwards") {
  using enum format::Language;
  for (const auto &[text, expected] : std::map<std::string, format::Language>{{"(format LCTRS)", ari},
                                                                              {"; (assert\r\n ( ;\n fun f Int)", ari},
                                                                              {"; (format\n(set-logic HORN)", smtlib},
                                                                              {"(formats)", smtlib},
                                                                              {"format", smtlib},
                                                                              {" ", smtlib}}) {
    const auto [language, input] = format::recognise(format::open_text(text));
    CHECK(language == expected);
    std::string again;
    for (std::string_view piece; !(piece = input->read()).empty();) again += piece;
    CHECK(again == text);
  }
}

TEST_CASE("names that are not declared are variables, each of its own rule") {
  const Transitions read(ari("(rule (a x -3 |y z|) (b abs a x) :guard (exists ((x Int)) (< x k)))"
                             "(rule (b x y z) (a (abs x) y z)) (meta-info (origin \"here\"))"));
  REQUIRE(read.system.rules.size() == 2);
  const syntax::Terms &terms = read.input_terms;
  const auto &[from, to, guard, number, position] = read.system.rules[0];
  CHECK((terms.value(terms.arguments(from)[1]) == -3));
  CHECK(terms.arguments(from)[0] == terms.arguments(to)[2]);
  CHECK(terms.name(terms.arguments(to)[0]) == "abs");
  REQUIRE(free_variables(terms, guard).size() == 1);
  CHECK(terms.name(free_variables(terms, guard)[0]) == "k");
  CHECK(terms.op(terms.arguments(read.system.rules[1].to)[0]) == syntax::Op::abs);
}

TEST_CASE("a rule may declare its variables, which lets it have Booleans") {
  const auto answer = [](const std::string &condition) {
    return Transitions(
               ari("(rule (start x y z) (a x y z))"
                   "(rule (a x y z) (a (ite up (+ x 1) (- x 1)) y z) :var ((x Int) (up Bool)) :guard (and (> x 0) " +
                   condition + "))"))
        .answer();
  };
  CHECK(answer("(not up)") == "YES");
  CHECK(answer("(or up (> x 5))") == "NO");
  CHECK(refusal(ari("(rule (a x y z) (b x y z) :var ((x Real)))")) == "3:36: expected Int or Bool");
  CHECK(refusal(ari("(rule (a x y z) (b x y z) :var ((x Int) (x Bool)))")) == "3:42: 'x' is already declared");
  CHECK(refusal(ari("(rule (a x y z) (b x y z) :var ((-1 Int)))")) == "3:34: '-1' is a constant");
  CHECK(refusal(ari("(rule (a x y z) (b x y z) :var ((x Bool)))")) == "3:10: expected Int here, not Bool");
}

TEST_CASE("malformed input gets a located error") {
  CHECK(refusal("(format TRS)") == "1:9: the format 'TRS'");
  CHECK(refusal("(theory Reals)") == "1:9: the theory 'Reals'");
  CHECK(refusal("(fun f (-> Int Bool))") == "1:16: expected Int");
  CHECK(refusal("(fun f (Int Int))") == "1:8: expected (-> Int ... Int)");
  CHECK(refusal("(fun f Int)\n(fun f Int)") == "2:6: 'f' is already declared");
  CHECK(refusal("(fun f Int)") == "1:1: there is no (entrypoint NAME)");
  CHECK(refusal(ari("(entrypoint a)")) == "3:13: there is an entry point already");
  CHECK(refusal(ari("(rule (a x y z) (d x y z))")) == "3:18: 'd' is not declared");
  CHECK(refusal(ari("(rule (a x y z) (b x y))")) == "3:17: 'b' takes 3 arguments");
  CHECK(refusal(ari("(rule (a x y z) (b x y (c x y z)))")) == "3:25: 'c' is not declared");
  CHECK(refusal(ari("(rule (a x y z) (b x y 0.5))")) == "3:24: expected Int here, not Real");
  CHECK(refusal(ari("(rule (a x y z) (b x y z) :guard x)")) == "3:34: expected Bool here, not Int");
  CHECK(refusal(ari("(rule (a x y z) (b x y z) :cost 1)")).starts_with("3:1: expected (rule STATE STATE)"));
  CHECK(refusal(ari("(check-sat)")) == "3:2: 'check-sat' is not a command of the ARI format");
  CHECK(refusal(ari("(rule (a x y z)")).starts_with("3:"));
}

TEST_CASE("the limits of the input hold, and depth costs no stack") {
  constexpr std::size_t depth = 50000;
  std::string sum;
  for (std::size_t i = 0; i < depth; ++i) sum += "(+ 1 ";
  const std::string deep = ari("(rule (a x y z) (a " + sum + "x" + std::string(depth, ')') + " y z))");
  CHECK(refusal(deep) == "none");
  CHECK(refusal(deep, {.nesting = 1000}).find("limit") != std::string::npos);
  CHECK(refusal(deep, {.bytes = 1000}).find("limit") != std::string::npos);
  CHECK(refusal(ari("(rule (a x y z) (a " + std::string(100, '9') + " y z))"), {.bits = 64}).find("limit") !=
        std::string::npos);
}

/// Replaces an atom or a list by another from the same text, and now and then a byte.
std::string mutated(std::string text, std::mt19937 &random) {
  const auto part = [&] {
    const std::size_t start = text.find_last_of(" (", random() % text.size()) % text.size();
    std::size_t end = start + 1;
    if (text[start] != '(') return std::pair(end, std::min(text.find_first_of(" ()\n", end), text.size()) - end);
    for (int depth = 1; depth > 0 && end < text.size(); ++end) depth += (text[end] == '(') - (text[end] == ')');
    return std::pair(start, end - start);
  };
  const auto [start, length] = part();
  const auto [from, count] = part();
  text.replace(start, length, text.substr(from, count));
  if (random() % 8 == 0 && !text.empty()) text[random() % text.size()] = static_cast<char>(random());
  return text;
}

TEST_CASE("mutated systems and proofs are refused with a place, or else get no verdict that the answer contradicts") {
  const char *factor = std::getenv("TRAWL_TEST_FACTOR");
  std::mt19937 random(1);
  std::map<std::string, int> outcomes;
  for (int round = 0; round < 1500 * (factor == nullptr ? 1 : std::stoi(factor)); ++round) {
    const std::string name = std::array{"nested", "swap", "past-zero"}[round % 3];
    std::string system = input_file(name + ".ari"), proof = input_file(name + ".witness");
    system.erase(0, system.find('('));
    std::string &changed = round % 2 == 0 ? system : proof;
    changed = mutated(changed, random);
    CAPTURE(changed);
    try {
      Transitions bench(system);
      const std::string verdict = bench.verdict(proof);
      ++outcomes[verdict.substr(0, verdict.find(':'))];
      if (verdict == "valid" && round % 2 == 0) CHECK(bench.answer() == (name == "past-zero" ? "NO" : "YES"));
    } catch (const syntax::InputError &error) {
      CHECK(error.position().line > 0);
      ++outcomes["refused"];
    }
  }
  for (const char *outcome : {"valid", "invalid", "refused"}) CHECK(outcomes[outcome] > 30);
}

} // namespace
} // namespace trawl::test
