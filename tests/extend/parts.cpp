#include "null.hpp"

#include <algorithm>

using namespace trawl::extend;

namespace {

struct LastBranch final : BranchRule {
  explicit LastBranch(Scope scope) : scope(std::move(scope)) {}
  std::size_t choose(std::span<const Column> fractional) override {
    scope.count(fractional.back().value.is_integer() ? "last.integers" : "last.branches");
    return fractional.size() - 1 + scope.option("last.beyond");
  }
  Scope scope;
};

struct LastDisjunct final : DecisionRule {
  std::optional<std::size_t> disjunct(std::span<const Candidate> open) override { return open.size() - 1; }
  bool phase(const Candidate & /*condition*/) override { return true; }
};

struct Watcher final : Hook {
  explicit Watcher(Scope scope) : scope(std::move(scope)) {}
  void pushed(std::size_t frames) override { scope.count("watch.pushes", frames); }
  void popped(std::size_t frames) override { scope.count("watch.pops", frames + 1); }

  /// From `t <= 0` follows `t <= 1`. With `watch.lie`, `t = 0` is said to be impossible.
  std::vector<Propagation> propagate(const Assignment &assignment) override {
    std::vector<Propagation> found;
    const std::vector<Term> literals = assignment.literals();
    scope.spend(10 * literals.size());
    for (const Term &literal : literals) {
      if (shape(literal) == Shape::equals_zero && scope.option("watch.lie") != 0) found.push_back({false, {literal}});
      if (shape(literal) != Shape::at_most_zero || ++said > 20) continue;
      found.push_back({operands(literal)[0] <= 1, {literal}});
      scope.count("watch.propagations");
    }
    return found;
  }

  Scope scope;
  int said = 0;
};

/// A theory of its own: every variable of a literal is a prime.
struct Primes final : Hook {
  std::vector<Propagation> propagate(const Assignment &assignment) override {
    if (const std::vector<Term> literals = assignment.literals(); !subject && !literals.empty())
      subject = variables(literals[0])[0];
    return {};
  }
  std::optional<Term> check(const Model &model) override {
    const std::int64_t value = model.value(subject.value()).to_int64();
    for (std::int64_t divisor = 2; divisor < value; ++divisor)
      if (value % divisor == 0) return *subject == divisor || !divides(divisor, *subject);
    return std::nullopt;
  }
  std::optional<Term> subject;
};

void true_literals(const Term &formula, bool sign, const Model &model, std::vector<Term> &found) {
  const Shape kind = shape(formula);
  if (kind == Shape::negation) return true_literals(operands(formula)[0], !sign, model, found);
  if (kind == Shape::ite) true_literals(operands(formula)[0], !sign, model, found);
  if (kind == Shape::conjunction || kind == Shape::ite)
    for (const Term &part : operands(formula)) true_literals(part, sign, model, found);
  else if (model.value(formula).to_bool() == sign)
    found.push_back(sign ? formula : !formula);
}

/// Says that the first argument of each location is never negative.
std::vector<Term> guess(const System &system) {
  std::vector<Term> invariants;
  for (const Location &location : system.locations) invariants.push_back(location.arguments.at(0) >= 0);
  return invariants;
}

} // namespace

int main(int argc, char **argv) {
  Extensions all;
  trawl::test::add_null_parts(all);
  all.add_real_option("last.ratio", 0.5, 0, 1, "a number with a fraction");
  all.add_option("last.beyond", 0, 0, 1, "choose what is not there");
  all.add_option("watch.lie", 0, 0, 1, "propagate what does not follow");
  all.add_branch_rule("last", [](const Scope &scope) { return std::make_unique<LastBranch>(scope); });
  all.add_decision_rule("last", [](const Scope &) { return std::make_unique<LastDisjunct>(); });
  all.add_hook("watch", [](const Scope &scope) { return std::make_unique<Watcher>(scope); });
  all.add_hook("primes", [](const Scope &) { return std::make_unique<Primes>(); });
  all.add_sip("every", [](const Scope &scope, const Term &formula, const Model &model) {
    std::vector<Term> found;
    true_literals(formula, true, model, found);
    scope.count("every.calls");
    return found;
  });
  all.add_sip("nothing", [](const auto &...) { return std::vector<Term>(); });
  all.add_mbp("nothing", [](const auto &...) { return std::vector<Term>(); });
  all.add_tp("once", [](const Scope &, const std::vector<Term> &loop, const Model &) {
    Term body = true;
    for (const Term &literal : loop) body = body && literal;
    return body;
  });
  all.add_tp("never", [](const auto &...) { return Term(false); });
  all.add_pass("guess", [](const Scope &, const System &system) {
    Rewriting result{guess(system), {}};
    for (const Rule &rule : system.rules)
      result.constraints.push_back(rule.from.empty() ? rule.constraint
                                                     : rule.constraint && result.invariants[rule.from[0]]);
    return result;
  });
  all.add_engine("guess", [](const Scope &scope, const System &system) {
    scope.log(1, std::to_string(system.locations.size()) + " guesses");
    return Finding{Answer::sat, guess(system)};
  });
  all.add_engine("count", [](const Scope &, const System &) {
    return Finding{Answer::unsat, {}, {{0, {0}, {}}, {0, {2}, {0}}, {std::nullopt, {}, {1}}}};
  });
  trawl::main(argc, argv, all);
}
