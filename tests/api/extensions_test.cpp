// Parts in a `Context`, without the command line.
#include <trawl/extend.hpp>
#include <trawl/horn.hpp>

#include <doctest/doctest.h>

#include <ostream>
#include <stdexcept>

namespace trawl::extend {
namespace {

using api::Context;

struct Picker final : DecisionRule {
  explicit Picker(const Scope &scope) : place(scope.option("pick.place")) {}
  std::optional<std::size_t> disjunct(std::span<const Candidate> /*open*/) override { return place; }
  std::size_t place;
};

TEST_CASE("a context takes extensions, and has its own values of their options") {
  Extensions extensions;
  extensions.add_option("pick.place", 0, 0, 2, "the disjunct to try");
  extensions.add_decision_rule("pick", [](const Scope &scope) { return std::make_unique<Picker>(scope); });
  Context first(extensions), second(extensions);
  second.set("pick.place", "2");
  const auto picked = [](Context &context) {
    context.set("search.phase", "pick");
    const Term x = context.variable("x"), one = x == 1, two = x == 2, three = x == 3;
    api::SmtSolver solver(context);
    solver.add(one || two || three);
    REQUIRE(solver.check() == Answer::sat);
    return solver.model().value(x).to_int64();
  };
  CHECK(picked(first) != picked(second));
  CHECK_THROWS_AS(Context().set("search.phase", "pick"), std::invalid_argument);
  extensions.add_option("seed", 0, 0, 1, "a name that is taken");
  CHECK_THROWS_AS(Context{extensions}, std::invalid_argument);
}

TEST_CASE("the parts of a context reach the engines, whatever the sorts") {
  Extensions extensions;
  extensions.add_mbp("refuse", [](const auto &...) -> std::vector<Term> { throw std::logic_error("not today"); });
  extensions.add_tp("refuse", [](const auto &...) -> Term { throw std::logic_error("not today"); });
  for (const std::string option : {"project.mbp", "trl.tp"})
    for (const std::string sort : {"Bool", "(_ BitVec 4)"}) {
      Context context(extensions);
      for (const auto &[name, value] : std::map<std::string, std::string>{
               {"jobs", "1"}, {"engine", "trl"}, {"invariants.first", "false"}, {option, "refuse"}})
        context.set(name, value);
      api::HornSolver solver =
          api::HornSolver::read(context, "(define-sort S () " + sort + R"()(declare-fun P (Int S) Bool)
                    (assert (forall ((s S)) (P 0 s)))
                    (assert (forall ((x Int) (s S)) (=> (P x s) (P (+ x 2) s))))
                    (assert (forall ((s S)) (=> (P 77 s) false))))");
      CHECK(solver.solve() == Answer::unknown);
      CHECK(solver.reason().ends_with("not today"));
    }
}

} // namespace
} // namespace trawl::extend
