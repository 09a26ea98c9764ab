#include "src/engine/samples/roles.hpp"

#include "solver/term/store.hpp"
#include "solver/term/traverse.hpp"
#include "src/engine/samples/bases.hpp"

#include <algorithm>

namespace trawl::samples {

Roles::Roles(const Context &context, const RuleSystem &system)
    : operations_(context.terms.operations), system_(system), bases_(bases_of(context, system)) {
  for (std::size_t rule = 0; rule < system.rules.size(); ++rule) {
    for (const Formula node : nodes(system.rules[rule].constraint)) {
      context.budget.spend(60);
      if (node.has_term()) relate(node.linear(), rule, std::nullopt);
    }
    for (const Var application : applications(system.rules[rule].constraint)) study(application, rule);
  }
}

Roles::Place Roles::place_of(const Function &function) {
  return {Place::Kind::result, 0, {}, {function.op, function.sort, function.constructor, function.field}};
}

Roles::Place Roles::place_of(Var var, std::size_t rule) const {
  if (var.is_application()) return place_of(operations_.function(var));
  const Rule &own = system_.rules[rule];
  std::optional<LocationId> location = own.to;
  if (var.step() <= 0) location = own.from.empty() ? std::nullopt : std::optional(own.from[-var.step()]);
  if (location && std::ranges::count(system_.arguments(*location), var.at(0)) > 0)
    return {Place::Kind::argument, index(*location), var.at(0)};
  return {Place::Kind::local, rule, var};
}

Role Roles::role_of(const Place &place) {
  const auto [found, is_new] = numbers_.emplace(place, static_cast<Role>(parents_.size()));
  if (is_new) parents_.push_back(found->second);
  const auto parent = [&](Role role) -> Role & { return parents_[static_cast<std::size_t>(role)]; };
  Role role = found->second;
  while (parent(role) != role) role = parent(role) = parent(parent(role));
  return role;
}

// The sum is compared with `other`, or else with zero.
void Roles::relate(const Linear &sum, std::size_t rule, std::optional<Place> other) {
  if (other && sum.is_constant()) constants_.emplace(*other, sum.constant());
  if (!other && sum.monomials().size() == 1) constants_.emplace(place_of(sum.var(), rule), -sum.constant());
  for (const Monomial &part : sum.monomials()) {
    const Place place = place_of(part.var, rule);
    if (place.kind == Place::Kind::result && place != other) read_.insert(place);
    if (!part.var.is_integer() || (!part.var.is_application() && is_base(part.var.at(0)))) continue;
    if (!other) other = place;
    const Role first = role_of(place), second = role_of(*other);
    parents_[static_cast<std::size_t>(first)] = second;
  }
}

void Roles::study(Var application, std::size_t rule) {
  const Function function = operations_.function(application);
  const std::vector<Linear> arguments = operations_.arguments(application);
  const Place element = place_of({Op::select, function.sort});
  if (function.op == Op::construct || function.op == Op::field) used_.emplace(function.sort, function.constructor);
  for (std::uint32_t i = 0; i < arguments.size(); ++i) {
    Place place = place_of(function);
    if (function.op == Op::construct) place = place_of({Op::field, function.sort, function.constructor, i});
    if (function.op == Op::fill || (function.op == Op::store && i == 2)) place = element;
    if ((function.op == Op::select || function.op == Op::store) && i == 1) place = {Place::Kind::index};
    relate(arguments[i], rule, place);
  }
}

bool Roles::is_base(Var var) const {
  return std::ranges::any_of(bases_, [&](const auto &entry) { return entry.second == var; });
}

std::set<Integer> Roles::constants(Role role) {
  std::set<Integer> result;
  for (const auto &[place, constant] : constants_)
    if (role_of(place) == role) result.insert(constant);
  return result;
}

} // namespace trawl::samples
