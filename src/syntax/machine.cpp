#include "src/syntax/machine.hpp"

#include "src/syntax/apply.hpp"
#include "src/syntax/tableau.hpp"

namespace trawl::syntax {

Term Machine::new_variable(Terms &terms, std::string name, Sort sort) {
  while (!names.insert(name).second) name += '_';
  return terms.variable(name, sort);
}

Term Machine::add_state(Terms &terms, Term variable) {
  current.push_back(variable);
  return next.emplace_back(new_variable(terms, terms.name(variable) + ".next", terms.sort(variable)));
}

Claim claim_of(Terms &terms, const Specification &specification, std::size_t index) {
  const auto &[kind, formula, position] = specification.properties.at(index);
  Claim claim{index, specification.machine, apply(terms, Op::negation, {formula}), kind != Property::Kind::invariant,
              position};
  if (kind == Property::Kind::ltl) add_tableau(terms, specification.operators, formula, claim);
  Function state{"state", {}, Sort::boolean};
  for (const Term variable : claim.machine.current) state.parameters.push_back(terms.sort(variable));
  claim.state = terms.declare(std::move(state));
  return claim;
}

Problem reachability(Terms &terms, const Claim &claim, Term target) {
  const Machine &machine = claim.machine;
  const Term before = terms.call(claim.state, machine.current), after = terms.call(claim.state, machine.next);
  return {{claim.state},
          {},
          {{apply(terms, Op::implication, {machine.init, before}), by_init, claim.position},
           {apply(terms, Op::implication, {before, machine.step, after}), by_step, claim.position},
           {apply(terms, Op::implication, {before, target, terms.truth(false)}), by_target, claim.position}}};
}

} // namespace trawl::syntax
