#include "src/engine/pdr/guidance.hpp"

#include "solver/num/matrix.hpp"
#include "solver/project/project.hpp"
#include "solver/term/traverse.hpp"

#include <algorithm>

namespace trawl {
namespace {

/// The same for literals that differ only in the constant of an inequality.
std::size_t pattern(Formula literal) {
  return literal.kind() == Kind::less_equal ? literal.excess().without_constant().hash() : literal.hash();
}

/// The same for inequalities with the same variables and signs.
std::size_t shape(Formula literal) {
  if (literal.kind() != Kind::less_equal) return literal.hash();
  std::size_t result = literal.negated() ? 1 : 0;
  for (const auto &[var, coefficient] : literal.linear().monomials())
    result = mix(mix(result, var.hash()), coefficient.sign());
  return result;
}

/// The positions at which the members differ.
std::vector<std::size_t> varying(const std::vector<Cube> &members) {
  std::vector<std::size_t> result;
  for (std::size_t i = 0; i < members[0].size(); ++i)
    if (std::ranges::any_of(members, [&](const Cube &member) { return member[i] != members[0][i]; }))
      result.push_back(i);
  return result;
}

} // namespace

// The members are `t_i + c_i <= 0` for points c. Close the points under their affine equalities, bounds and strides,
// project c away, and keep the literals that all members imply.
std::optional<Cube> Guidance::subsume(const std::vector<Cube> &members) const {
  const Context &context = task_.context;
  TermStore &terms = context.terms;
  const std::vector<std::size_t> positions = varying(members);
  Cube closure = members.back();
  std::vector<Var> constants;
  Matrix points(members.size());
  Cube weakest;
  for (const std::size_t position : positions) {
    const Var constant = constants.emplace_back(terms.fresh(Sort::integer));
    closure[position] = terms.at_most_zero(closure[position].excess().without_constant() + constant);
    for (std::size_t k = 0; k < members.size(); ++k) points[k].push_back(members[k][position].excess().constant());
    const auto [low, high] = std::ranges::minmax(points, {}, [](const auto &point) { return point.back(); });
    closure.insert(closure.end(), {terms.ge(constant, low.back()), terms.le(constant, high.back())});
    weakest.push_back(terms.at_most_zero(members.back()[position].excess().without_constant() + low.back()));
  }
  for (auto &point : points) point.emplace_back(1);
  const Matrix equalities = nullspace(points, constants.size() + 1);
  if (equalities.empty()) return std::nullopt;
  for (const auto &equality : equalities) {
    Linear term = equality.back();
    for (std::size_t i = 0; i < constants.size(); ++i) term.add(constants[i], equality[i]);
    closure.push_back(terms.zero(term));
  }
  Solver solver(context);
  std::vector<Formula> outside = closure;
  for (const Cube &member : members) outside.push_back(!terms.conjunction(member));
  if (!solver.satisfiable(outside) && !solver.satisfiable(closure)) return std::nullopt;
  Cube result = split_equalities(
      terms, mbp(context, closure, solver.model(), [&](Var var) { return std::ranges::count(constants, var) == 0; }));
  // The projection follows one model, and so may lose a bound that all members share.
  result.insert(result.end(), weakest.begin(), weakest.end());

  // With one parameter, its rational elimination gives the literals that matter most, whatever the model.
  if (equalities.size() + 1 == constants.size())
    for (std::size_t i = 0; i < positions.size(); ++i)
      for (std::size_t j = 0; j < positions.size(); ++j) {
        const Integer up = points.back()[i] - points.front()[i], down = points.front()[j] - points.back()[j];
        if (up.sign() > 0 && down.sign() > 0)
          result.push_back(terms.at_most_zero(members.back()[positions[i]].excess() * down +
                                              members.back()[positions[j]].excess() * up));
      }
  std::vector<Formula> any_member;
  for (const Cube &member : members) any_member.push_back(terms.conjunction(member));
  solver.add(terms.disjunction(std::move(any_member)));
  std::erase_if(result, [&](Formula literal) { return literal.is_true() || solver.satisfiable(!literal); });
  return split_equalities(terms, merge_bounds(context, result));
}

std::optional<Cube> Guidance::conjecture(const std::vector<Cube> &members, const Cube &obligation) const {
  if (members[0].size() != 1) return std::nullopt;
  Cube rest = obligation;
  const std::size_t bound = pattern(members[0][0]);
  if (std::erase_if(rest, [&](Formula literal) { return pattern(literal) == bound; }) == 0 || rest.empty())
    return std::nullopt;
  return rest;
}

Guidance::Advice Guidance::observe(LocationId location, const Cube &obligation, Cube lemma) {
  constexpr std::size_t recent = 4, most_guesses = 12, many_shapes = 4;
  std::ranges::sort(lemma, {}, pattern);
  std::size_t family_key = index(location), shape_key = index(location);
  for (const Formula literal : lemma) {
    family_key = mix(family_key, pattern(literal));
    shape_key += shape(literal);
  }
  Advice advice;
  Family &family = families_[family_key];
  if (family.members.empty() && ++shapes_[shape_key] >= many_shapes && task_.options.concretize)
    for (const Formula literal : lemma)
      if (literal.kind() == Kind::less_equal && literal.linear().monomials().size() > 1)
        for_each_var(literal, [&](Var var) { advice.coupled.push_back(var); });
  if (std::ranges::count(family.members, lemma) > 0) return advice;
  family.members.push_back(std::move(lemma));
  if (family.members.size() > recent) family.members.erase(family.members.begin());
  if (family.members.size() < 2 || family.guesses >= most_guesses) return advice;
  const auto propose = [&](std::optional<Cube> guess) {
    if (!guess || guess->empty() || !proposed_.emplace(location, task_.context.terms.conjunction(*guess)).second)
      return;
    ++family.guesses;
    advice.guesses.push_back(std::move(*guess));
  };
  if (task_.options.subsume && varying(family.members).size() > 1) propose(subsume(family.members));
  if (task_.options.conjecture && family.members.size() > 2) propose(conjecture(family.members, obligation));
  return advice;
}

Cube Guidance::concretize(const Cube &obligation, const std::vector<Var> &coupled, const Valuation &state) const {
  TermStore &terms = task_.context.terms;
  Cube result;
  for (const Formula literal : obligation) {
    if (literal.kind() != Kind::less_equal || literal.linear().monomials().size() < 2) {
      result.push_back(literal);
      continue;
    }
    const Linear term = literal.excess();
    Linear rest = term;
    for (const auto &[var, coefficient] : term.monomials()) {
      if (std::ranges::count(coupled, var) == 0) continue;
      const Linear excess = (Linear(var) - state(var).integer()) * coefficient;
      result.push_back(terms.at_most_zero(excess));
      rest -= excess;
    }
    result.push_back(terms.at_most_zero(rest));
  }
  return split_equalities(terms, merge_bounds(task_.context, result));
}

} // namespace trawl
