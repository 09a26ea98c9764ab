#include "src/format/vmt/spotter.hpp"
#include "tests/vmt/bench.hpp"

#include <random>

namespace trawl::test {
namespace {

const std::string declarations = state("x") + "(declare-const b Bool)\n";

std::string error_in(const std::string &line, const format::Limits &limits = {}) {
  return error_of([&] { const Properties run(declarations + line, limits); });
}

TEST_CASE("a malformed system gets a located error") {
  const auto marked = [](const std::string &text) { return error_in("(define-const d Bool (! " + text + "))"); };
  CHECK(marked("b :invar-property 0") == "none");
  CHECK(marked("b :init true") == "2:1: the system has no property");
  CHECK(marked("b :next c :invar-property 0") == "none");
  CHECK(error_in("(define-const e Bool (not b))(define-const d Bool (! b :next e))")
            .ends_with("'e' is not a declared constant"));
  CHECK(marked("b :next x") == "2:33: 'x' has another sort");
  CHECK(marked("b :next") == "2:27: expected a name after :next");
  CHECK(marked("b :next b") == "2:33: a constant can be only one state variable, or only one next value");
  CHECK(marked("(not b) :next b") == "2:33: only a declared constant has a next value");
  CHECK(marked("x :trans true") == "2:25: expected Bool here, not Int");
  CHECK(marked("b :trans false") == "2:34: expected true");
  CHECK(marked("b :live-property one").starts_with("2:27: expected the property's index"));
  CHECK(marked("b :live-property 1 :ltl-property 1") == "2:58: another property has this index");
  CHECK(marked("(> x.next 0) :init true") == "2:38: this formula is about one state, but has a next value");
  CHECK(marked("(ltl.G b) :live-property 0") == "2:35: only an LTL property has temporal operators");
  CHECK(marked("(ltl.U b) :ltl-property 0").starts_with("2:"));
  CHECK(marked("(forall ((k Int)) (ltl.F (= x k))) :ltl-property 0") == "2:60: a temporal operator under a quantifier");
  CHECK(marked("(exists ((k Int)) (! (= x k) :init true))") == "2:54: the annotated term has a bound variable");
  CHECK(error_in("(define-fun f ((k Int)) Bool (! b :init true))") ==
        "2:35: this annotation belongs in a definition without parameters");
  CHECK(error_in("(assert b)") == "2:9: VMT-LIB asserts nothing but true");
  CHECK(error_in("(push 1)") == "2:2: 'push' is not a command of VMT-LIB");
}

TEST_CASE("the limits on the input hold") {
  CHECK(error_in("(define-const d Bool (! (not (not (not b))) :invar-property 0))", {.nesting = 4}).starts_with("2:"));
  CHECK(error_in("(define-const d Bool (! b :invar-property 0))", {.bytes = 50}) != "none");
}

TEST_CASE("annotations may repeat, stand under let, and use macros and binders") {
  CHECK(Properties(declarations + R"(
    (declare-fun ltl.G (Bool) Bool)
    (define-fun above ((a Int) (c Int)) Bool (exists ((k Int)) (and (> k 0) (= a (+ c k)))))
    (define-fun i () Bool (let ((zero 0)) (and (! (>= x zero) :init true) (! (<= x zero) :init true))))
    (define-fun t () Bool (! (above x.next x) :trans true))
    (define-fun u () Bool (! (above (+ x 3) x.next) :trans true))
    (define-fun p () Bool (! (ltl.G (<= x.next (+ x 2))) :ltl-property 9))
    (define-fun q () Bool (! (< x 2) :invar-property 4)))")
            .answers() == "unsafe safe");
}

TEST_CASE("a damaged text is read or refused with a place") {
  const std::string whole = input_file("../../vmt/inputs/requests.vmt");
  std::mt19937 dice(1);
  std::size_t refused = 0;
  for (int round = 0; round < 500; ++round) {
    std::string text = whole;
    const std::size_t from = whole.find(' ', dice() % (whole.size() - 9)),
                      to = whole.find(' ', dice() % (whole.size() - 9));
    text.replace(to, text.find_first_of(" )", to + 1) - to, whole, from, whole.find_first_of(" )", from + 1) - from);
    const std::string error = error_of([&] { const Properties run(text); });
    if (error == "none") continue;
    ++refused;
    CHECK(std::isdigit(error[0]) != 0);
  }
  CHECK(refused > 100);
}

/// Gives a letter at a time.
struct Trickle final : format::Input {
  Trickle(std::string_view text, std::size_t &given) : text(text), given(given) {}
  std::string_view read() override { return given < text.size() ? text.substr(given++, 1) : ""; }
  std::string_view text;
  std::size_t &given;
};

bool is_spotted(const std::string &text) {
  std::size_t given = 0;
  vmt::Spotter spotter(std::make_unique<Trickle>(text, given));
  const auto rest = [&] {
    std::string all;
    for (std::string_view piece; !(piece = spotter.read()).empty();) all += piece;
    return all;
  };
  try {
    const std::string all = rest();
    CHECK(all == text);
    return false;
  } catch (const vmt::Spotter::Spotted &) {
    CHECK(rest() == text);
    return true;
  }
}

TEST_CASE("VMT-LIB has an annotation, and asks nothing itself") {
  for (const char *end : {"", "(assert true)", "(assert true) (exit)", "; (check-sat)", "(set-info :a |(check-sat)|)"})
    CHECK(is_spotted(declarations + end));
  for (const char *end : {"(check-sat)", "(assert true)(check-sat)", "(assert b)", "(assert (not b))", "(push)",
                          "(echo \"\")", "(set-option :print-success true)"})
    CHECK(!is_spotted(declarations + end));
  CHECK(!is_spotted("(declare-const |:next| Int) ; :init\n(define-const s String \" :trans \")(set-info :init true)"));
}

TEST_CASE("a script waits for no text beyond its check") {
  for (const std::string &asked : {std::string("(declare-const"), declarations + "(check-sat)"}) {
    const std::string text = asked + " (get-model)";
    std::size_t given = 0, passed = 0;
    vmt::Spotter spotter(std::make_unique<Trickle>(text, given));
    while (passed < asked.size()) passed += spotter.read().size();
    CHECK(given == asked.size());
  }
}

} // namespace
} // namespace trawl::test
