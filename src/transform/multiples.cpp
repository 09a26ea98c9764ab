// Where every real is a multiple of one small unit, the system is one of integers, whose loops can be accelerated. Its
// runs are runs of the real system; its proofs are not.
#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"
#include "src/transform/list.hpp"
#include "src/transform/replayable.hpp"
#include "src/transform/support/clauses.hpp"
#include "src/transform/support/kinds.hpp"

namespace trawl::transform {
namespace {

/// Enough for the constants of all atoms, and a point between any two.
Integer units_in_one(const RuleSystem &system) {
  constexpr std::size_t most_bits = 40;
  Integer units = 1;
  for (const Rule &rule : system.rules)
    for (const Formula node : nodes(rule.constraint))
      if (node.is_real() && units.bits() < most_bits) units = lcm(units, node.linear().content());
  return units * 2;
}

class InUnits final : public Replayable {
public:
  InUnits(const Context &context, const RuleSystem &system) : Replayable(system), units_(units_in_one(system)) {
    TermStore &terms = context.terms;
    PlainNames names(context, [](Var var) { return var.is_real() ? Sort::integer : var.sort(); });
    const auto plain = std::ref(names);
    const auto applied = [&](LocationId location, Step step) {
      return names.applied(static_cast<PredicateId>(index(location)), system.arguments(location), step);
    };
    // A real x becomes the integer x * units, so the rest of its atom is multiplied too.
    Rewriter scaled(terms, [&](Formula atom) {
      if (!atom.is_real()) return renamed(terms, atom, plain);
      std::vector<Monomial> parts = atom.linear().monomials();
      for (auto &[var, coefficient] : parts) coefficient *= var.is_real() ? 1 : units_;
      return terms.like(atom, terms.operations.renamed({std::move(parts), atom.linear().constant() * units_}, plain));
    });
    for (const auto &[name, arguments] : system.locations) {
      Predicate &predicate = clauses_.predicates.emplace_back(Predicate{name, {}});
      for (const Var var : arguments) predicate.sorts.push_back(plain(var).sort());
    }
    for (const Rule &rule : system.rules) {
      Clause clause{{}, scaled(rule.constraint), {}};
      if (rule.to) clause.head = applied(*rule.to, 1);
      for (const LocationId premise : rule.from) clause.body.push_back(applied(premise, 0));
      add(std::move(clause), Replayed::linear(rule));
    }
  }

  Back derivation_back(const Context &context, const Derivation &derivation) const override {
    Derivation in_reals = derivation;
    for_each_inference(in_reals.steps, [&](Inference &inference) {
      for (std::size_t i = 0; Polynomial & value : inference.values)
        if (system_.locations[index(*inference.predicate)].arguments[i++].is_real()) value = value.divided(units_);
    });
    return Replayable::derivation_back(context, in_reals);
  }

private:
  Integer units_;
};

const char *needs_linear_reals(const RuleSystem &system) {
  return std::ranges::any_of(system.state, &Var::is_real) ? needs_linear(system) : "the clauses have no reals";
}

Outcome<RuleSystem> count_in_units(const Input<RuleSystem> &input) {
  return std::make_shared<InUnits>(input.context, input.system);
}

} // namespace

// Only acceleration gains by the integers. The other engines do as well on the source.
const OfRules multiples{
    .name = "multiples",
    .title = "acceleration on the multiples of a real unit",
    .keeps = Keeps::unsat,
    .objection = needs_linear_reals,
    .apply = count_in_units,
    .schedule = {.family = "",
                 .share = 1,
                 .traits = {Trait::scaling},
                 .futile = {Trait::lemmas, Trait::bounded, Trait::induction, Trait::enumeration, Trait::monomials}}};

} // namespace trawl::transform
