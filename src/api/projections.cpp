// Projection, elimination of quantifiers and interpolation: directly on normal forms, and else through a lowering.
#include "solver/interpolate.hpp"
#include "solver/qe.hpp"
#include "src/api/meanings.hpp"
#include "src/api/trawl/theories.hpp"
#include "src/lower/assertions.hpp"

#include <algorithm>
#include <unordered_set>

namespace trawl::api {
namespace {

bool all_normal(const std::vector<Term> &terms) {
  return std::ranges::all_of(terms, [](const Term &each) { return Access::is_normal(each); });
}

/// A formula in normal form has no other variables than normal ones.
Keep kept(const Access::Owner &owner, const std::vector<Term> &terms) {
  HashSet<Var> vars;
  for (const Term &term : terms)
    if (const std::optional<Var> var = Access::variable(owner, term))
      vars.insert(*var);
    else
      require(!Access::is_normal(term) && view(term).op == Op::variable, "only variables can be kept");
  return [vars = std::move(vars)](Var var) { return vars.contains(var); };
}

std::vector<Term> dropped(const Term &formula, const std::vector<Term> &keep) {
  Language language(Access::owner(formula));
  for (const Term &each : keep) language.variable(each);
  const std::unordered_set<Term> staying(keep.begin(), keep.end());
  std::vector<Term> others = free_variables(formula);
  std::erase_if(others, [&](const Term &each) { return staying.contains(each); });
  return others;
}

/// Literals that hold in the model and imply the formula, which holds there too.
Term implicant(const Term &formula, const Model &model) {
  const auto holds = [&](const Term &part) { return model.value(part).to_bool(); };
  std::vector<Term> literals{true};
  std::unordered_set<Term> seen;
  for (std::vector<Term> todo{formula}; !todo.empty();) {
    const Term top = todo.back();
    todo.pop_back();
    if (!seen.insert(top).second) continue;
    const auto [op, name, indices, parts] = view(top);
    const auto is_formula = [](const Term &part) { return part.sort() == Sort::boolean; };
    const bool is_connective = op >= Op::negation && op <= Op::ite && std::ranges::all_of(parts, is_formula);
    if (!is_connective) {
      literals.push_back(holds(top) ? top : !top);
    } else if (op == Op::ite) {
      todo.insert(todo.end(), {parts[0], parts[holds(parts[0]) ? 1 : 2]});
    } else if (const bool truth = holds(top); op == (truth ? Op::disjunction : Op::conjunction)) {
      todo.push_back(*std::ranges::find(parts, truth, holds));
    } else {
      todo.insert(todo.end(), parts.begin(), parts.end());
    }
  }
  return make_term(Op::conjunction, literals);
}

Term typed_mbp(const Term &formula, const Model &model, const std::vector<Term> &keep) {
  const Term cube = implicant(formula, model);
  try {
    return implicant(qe(cube, keep), model);
  } catch (const Interrupted &) {
    throw;
  } catch (const std::runtime_error &) {
    // Where quantifiers cannot be eliminated, the model's values are a choice that works.
    std::vector<std::pair<Term, Term>> values;
    for (const Term &variable : dropped(formula, keep)) values.emplace_back(variable, model.value(variable));
    return substitute(cube, values);
  }
}

std::optional<std::vector<Term>> typed_interpolants(const std::vector<Term> &parts) {
  Language language(parts);
  for (const Term &part : parts) require_formula(language.owner, part);
  Scratch scratch(language.owner->context);
  const Limited limited(*language.owner);
  lower::Assertions lowering(scratch.context, language.terms, {}, {.eliminates = true, .rewrites = false});
  Solver solver(scratch.context, Solver::Input::substitute);
  std::vector<std::vector<Formula>> groups;
  std::optional<std::string> doubt;
  for (const Term &part : parts) {
    const lower::Assertions::Lowered lowered = lowering(language.typed(part));
    solver.add(scratch.terms.conjunction({lowered.formula, lowered.definitions}));
    groups.push_back({lowered.formula});
    if (lowered.doubt) doubt = lowered.doubt;
  }
  if (solver.satisfiable()) {
    if (doubt) throw std::runtime_error("not supported: " + *doubt);
    return std::nullopt;
  }
  std::vector<Term> result;
  for (const syntax::Term each : lowering.interpolants(scratch.context, groups)) result.push_back(language.term(each));
  return result;
}

} // namespace

Term mbp(const Term &formula, const Model &model, const std::vector<Term> &keep) {
  require(model.value(formula).to_bool(), "the model does not satisfy the formula");
  if (!Access::is_normal(formula)) return typed_mbp(formula, model, keep);
  const Access::Owner &owner = Access::parts(model).owner;
  const Limited limited(*owner);
  Cube cube =
      cvp(owner->context, Access::formula(owner, formula), std::cref(Access::parts(model).values), kept(owner, keep));
  return Access::term(owner, owner->terms.conjunction(std::move(cube)));
}

Term qe(const Term &formula, const std::vector<Term> &keep) {
  const Access::Owner &owner = Access::owner(formula);
  require_formula(owner, formula);
  if (!owner) return formula;
  const Limited limited(*owner);
  if (Access::is_normal(formula))
    return Access::term(owner, trawl::qe(owner->context, Access::formula(owner, formula), kept(owner, keep)));
  Language language(owner);
  return language.term(without_quantifiers(language, language.typed(exists(dropped(formula, keep), formula))));
}

std::optional<Term> interpolate(const Term &a, const Term &b) {
  const auto sequence = interpolate_sequence({a, b});
  return sequence ? std::optional(sequence->front()) : std::nullopt;
}

std::optional<std::vector<Term>> interpolate_sequence(const std::vector<Term> &parts) {
  if (!all_normal(parts)) return typed_interpolants(parts);
  Access::Owner owner;
  for (const Term &part : parts)
    if (!owner) owner = Access::owner(part);
  const Access::Owner worker = owner ? owner : Access::owner(Context());
  std::vector<Placed> formulas;
  for (const Term &part : parts) formulas.push_back({Access::formula(worker, part)});
  const Limited limited(*worker);
  const auto interpolants = trawl::interpolate_sequence(worker->context, formulas);
  if (!interpolants) return std::nullopt;
  std::vector<Term> result;
  for (const Formula interpolant : *interpolants) result.push_back(Access::term(owner, interpolant));
  return result;
}

} // namespace trawl::api
