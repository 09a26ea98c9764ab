#include "solver/theory/arith/lattice.hpp"

#include "solver/base/options.hpp"
#include "solver/num/matrix.hpp"
#include "solver/theory/arith/real_shadow.hpp"

#include <algorithm>

namespace trawl {

using Outcome = Brancher::Outcome;

LatticeProblem::LatticeProblem(const Context &context, const Simplex &simplex, const std::vector<Column> &columns,
                               bool traced)
    : context_(context), next_column_(simplex.column_count()),
      has_reals_(std::ranges::any_of(columns, [&](Column column) { return simplex.is_real(column); })) {
  if (traced) trace_.emplace();
  has_reals_ ? add_shadow(simplex, columns) : add_bounds(simplex, columns);
  for (const auto &[var, facts] : uses_) variables_.push_back(var);
  context_.budget.spend(200 + 30 * facts_.size());
}

void LatticeProblem::add_bounds(const Simplex &simplex, const std::vector<Column> &columns) {
  for (const Column column : columns) {
    const Simplex::Bound *low = simplex.bound(column, lower_end), *high = simplex.bound(column, upper_end);
    const Linear form = simplex.form(column);
    if (simplex.is_fixed(column)) {
      add({form - low->value, true, join(join(0, 0, low->reason), 0, high->reason)});
      continue;
    }
    if (low != nullptr) add({low->value - form, false, join(0, 0, low->reason)});
    if (high != nullptr) add({form - high->value, false, join(0, 0, high->reason)});
  }
}

void LatticeProblem::add_shadow(const Simplex &simplex, const std::vector<Column> &columns) {
  for (auto &[term, relation, reasons] : real_shadow(context_.budget, simplex, columns)) {
    Cause cause = 0;
    for (const Lit reason : reasons) cause = join(cause, 0, reason);
    cause = cut(cause, term); // It may have been strict.
    add({std::move(term), relation == Consequence::Relation::equal, cause});
  }
  // An integer that has left the shadow still gets a value, and any will do.
  for (const Column column : columns)
    for (const Monomial &part : simplex.sum(column).monomials())
      if (!simplex.is_real(as_column(part.var))) uses_.try_emplace(part.var);
}

LatticeProblem::Cause LatticeProblem::join(Cause a, Cause b, Lit reason) {
  causes_.push_back({reason, a, b});
  return causes_.size() - 1;
}

LatticeProblem::Cause LatticeProblem::cut(Cause cause, const Linear &term) {
  if (trace_) trace_->cut(cause = join(cause, 0), term);
  return cause;
}

std::vector<bool> LatticeProblem::used_causes() const {
  std::vector<bool> used(causes_.size());
  used[conflict_] = true;
  for (Cause cause = conflict_; cause > 0; --cause) {
    if (!used[cause]) continue;
    used[causes_[cause].left] = true;
    used[causes_[cause].right] = true;
  }
  return used;
}

std::vector<Lit> LatticeProblem::reasons() const {
  std::vector<Lit> result;
  const std::vector<bool> used = used_causes();
  for (Cause cause = conflict_; cause > 0; --cause)
    if (used[cause] && causes_[cause].reason != Lit::none) result.push_back(causes_[cause].reason);
  return result;
}

void LatticeProblem::add(Fact fact) {
  for (const Monomial &part : fact.term.monomials()) uses_[part.var].push_back(facts_.size());
  facts_.push_back(std::move(fact));
}

bool LatticeProblem::normalise(Fact &fact) {
  const Integer content = fact.term.content();
  const Integer &constant = fact.term.constant();
  const bool rounds = !content.is_zero() && !mod(constant, content).is_zero();
  const bool holds =
      content.is_zero() ? (fact.equality ? constant.is_zero() : constant.sign() <= 0) : !fact.equality || !rounds;
  if (!content.is_zero()) fact.term.divide(content);
  if (rounds) fact.cause = cut(fact.cause, fact.term);
  if (!holds) conflict_ = fact.cause;
  return holds;
}

bool LatticeProblem::substitute(Var var, const Linear &value, Cause cause) {
  const Linear difference = value - var;
  for (const std::size_t index : std::exchange(uses_[var], {})) {
    Fact &fact = facts_[index];
    const Integer coefficient = fact.term.coefficient(var);
    if (coefficient.is_zero()) continue;
    context_.budget.spend(15 + 3 * (value.monomials().size() + fact.term.monomials().size()));
    for (const Monomial &part : value.monomials())
      if (fact.term.coefficient(part.var).is_zero()) uses_[part.var].push_back(index);
    fact.term.add(difference, coefficient);
    fact.cause = join(fact.cause, cause);
    if (!normalise(fact)) return false;
  }
  solved_.push_back({var, {difference, -difference}});
  return true;
}

bool LatticeProblem::solve_unit_equalities() {
  for (bool progress = true; std::exchange(progress, false);)
    for (const Fact &fact : facts_) {
      if (!fact.equality) continue;
      const Monomial *best = nullptr;
      for (const Monomial &part : fact.term.monomials())
        if (part.coefficient.is_unit() && (best == nullptr || uses_.at(part.var).size() < uses_.at(best->var).size()))
          best = &part;
      if (best == nullptr) continue;
      if (!substitute(best->var, best->var - fact.term * best->coefficient, fact.cause)) return false;
      progress = true;
    }
  return true;
}

// With U * transpose(A) = H and x = transpose(U) * y, the system A * x + c = 0 becomes triangular in y. Its first
// unknowns follow, if they are integers, and the others are the parameters of the lattice.
bool LatticeProblem::solve_by_hermite_form(std::size_t first) {
  constexpr std::size_t most_equalities = 24;
  std::vector<std::size_t> block{first};
  std::vector<Var> unknowns;
  Cause cause = 0;
  for (std::size_t i = 0; i < block.size(); ++i) {
    cause = join(cause, facts_[block[i]].cause);
    for (const Monomial &part : facts_[block[i]].term.monomials()) {
      if (std::ranges::count(unknowns, part.var) > 0) continue;
      unknowns.push_back(part.var);
      for (const std::size_t index : uses_.at(part.var))
        if (facts_[index].equality && !facts_[index].term.coefficient(part.var).is_zero() &&
            block.size() < most_equalities && std::ranges::count(block, index) == 0)
          block.push_back(index);
    }
  }
  Matrix transposed(unknowns.size());
  for (std::size_t i = 0; i < unknowns.size(); ++i)
    for (const std::size_t index : block) transposed[i].push_back(facts_[index].term.coefficient(unknowns[i]));
  context_.budget.spend(500 + 30 * unknowns.size() * unknowns.size() * (1 + block.size() / 4));
  const auto [form, transform] = hermite_decomposition(transposed);
  std::vector<Linear> coordinates;
  for (const auto &row : form) {
    const std::size_t j = leading_position(row);
    Integer rest = -facts_[block[j]].term.constant();
    for (std::size_t k = 0; k < coordinates.size(); ++k) rest -= form[k][j] * coordinates[k].constant();
    if (!mod(rest, row[j]).is_zero()) {
      conflict_ = cut(cause, coordinates.emplace_back(as_var(Column{next_column_++})) - floor_div(rest, row[j]));
      if (trace_) trace_->change(unknowns, coordinates, transform);
      return false;
    }
    coordinates.emplace_back(exact_div(rest, row[j]));
  }
  while (coordinates.size() < unknowns.size()) coordinates.emplace_back(as_var(Column{next_column_++}));
  if (trace_) trace_->change(unknowns, coordinates, transform);
  for (std::size_t i = 0; i < unknowns.size(); ++i) {
    Linear value;
    for (std::size_t k = 0; k < coordinates.size(); ++k) value.add(coordinates[k], transform[k][i]);
    if (!substitute(unknowns[i], value, cause)) return false;
  }
  return true;
}

// Turns opposite inequalities that meet into an equality, and says whether there were any.
bool LatticeProblem::find_equalities() {
  HashMap<Linear, std::size_t> seen;
  bool found = false;
  for (std::size_t index = 0; index < facts_.size(); ++index) {
    Fact &fact = facts_[index];
    if (fact.term.is_constant()) continue;
    const auto other = seen.find(-fact.term);
    if (other == seen.end()) {
      seen.emplace(fact.term, index);
      continue;
    }
    fact.equality = found = true;
    fact.cause = join(fact.cause, facts_[other->second].cause);
  }
  return found;
}

std::vector<Var> LatticeProblem::open_variables() const {
  std::vector<Var> result;
  for (const Fact &fact : facts_)
    for (const Monomial &part : fact.term.monomials()) result.push_back(part.var);
  std::sort(result.begin(), result.end());
  result.erase(std::unique(result.begin(), result.end()), result.end());
  return result;
}

// Fourier-Motzkin is exact over the integers if the variable's coefficients are units on one side (Pugh, 1991).
bool LatticeProblem::eliminate_inequalities() {
  for (bool progress = true; std::exchange(progress, false);)
    for (const Var var : open_variables()) {
      std::array<std::vector<std::size_t>, 2> sides;
      std::array<bool, 2> units{true, true};
      for (const std::size_t index : uses_.at(var)) {
        const Integer coefficient = facts_[index].term.coefficient(var);
        const Side side = coefficient.sign() > 0 ? upper_end : lower_end;
        if (coefficient.is_zero() || std::ranges::count(sides[side], index) > 0) continue;
        sides[side].push_back(index);
        units[side] = units[side] && coefficient.is_unit();
      }
      const std::size_t count = sides[lower_end].size() + sides[upper_end].size();
      context_.budget.spend(10 + 10 * count);
      if (count == 0 || !(units[lower_end] || units[upper_end]) ||
          sides[lower_end].size() * sides[upper_end].size() > count)
        continue;
      for (const std::size_t low : sides[lower_end])
        for (const std::size_t high : sides[upper_end]) {
          const Linear &a = facts_[low].term, &b = facts_[high].term;
          Fact shadow{a * b.coefficient(var) - b * a.coefficient(var), false,
                      join(facts_[low].cause, facts_[high].cause)};
          if (!normalise(shadow)) return false;
          add(std::move(shadow));
        }
      std::vector<Linear> &limits = solved_.emplace_back(var, 0).second;
      for (const auto &side : sides)
        for (const std::size_t index : side) limits.push_back(std::exchange(facts_[index].term, {}));
      progress = true;
    }
  return true;
}

// Column basis reduction (Krishnamoorthy and Pataki, 2009): with each term scaled by the inverse of its range, the last
// vectors of a reduced basis are the directions in which the solutions are thinnest, and so the best to branch on.
bool LatticeProblem::change_basis() {
  constexpr std::size_t most_variables = 24, most_terms = 100;
  const std::vector<Var> old = open_variables();
  HashMap<Linear, Integer> limits;
  for (const Fact &fact : facts_)
    if (!fact.term.is_constant()) {
      const auto [found, is_new] = limits.try_emplace(fact.term.without_constant(), fact.term.constant());
      found.value() = std::max(found->second, fact.term.constant());
    }
  if (old.size() < 2 || old.size() > most_variables || limits.size() > most_terms) return true;
  const auto range = [&](const Linear &term) {
    const auto other = limits.find(-term);
    return other == limits.end() ? std::nullopt : std::optional(abs(limits.at(term) + other->second) + 1);
  };
  Integer widest = 1;
  for (const auto &[term, constant] : limits) widest = std::max(widest, range(term).value_or(1));
  Matrix basis(old.size(), std::vector<Integer>(old.size()));
  for (std::size_t i = 0; i < old.size(); ++i) {
    basis[i][i] = 1;
    for (const auto &[term, constant] : limits) {
      const std::optional<Integer> width = range(term);
      basis[i].push_back(term.coefficient(old[i]) * (width ? floor_div(widest * 1024, *width) : 4));
    }
  }
  context_.budget.spend(1000 + 10 * old.size() * old.size() * basis[0].size());
  basis = reduced_basis(basis);
  next_column_ += old.size();
  std::vector<Linear> coordinates;
  for (std::uint32_t k = 0; k < old.size(); ++k) coordinates.emplace_back(as_var(Column{next_column_ - 1 - k}));
  if (trace_) trace_->change(old, coordinates, basis);
  for (std::size_t i = 0; i < old.size(); ++i) {
    Linear value;
    for (std::size_t k = 0; k < old.size(); ++k) value.add(coordinates[k], basis[k][i]);
    if (!substitute(old[i], value, 0)) return false;
  }
  return true;
}

bool LatticeProblem::reduce() {
  if (!std::ranges::all_of(facts_, [&](Fact &fact) { return normalise(fact); })) return false;
  while (solve_unit_equalities()) {
    const auto left =
        std::ranges::find_if(facts_, [](const Fact &fact) { return fact.equality && !fact.term.is_constant(); });
    if (left != facts_.end()) {
      if (!solve_by_hermite_form(left - facts_.begin())) break;
    } else if (!find_equalities()) {
      if (context_.options.shadows && !eliminate_inequalities()) break;
      if (!find_equalities()) return !context_.options.basis || change_basis();
    }
  }
  return false;
}

Outcome LatticeProblem::search(std::size_t nodes) {
  Simplex simplex(context_);
  HashMap<Var, Column> columns;
  const std::vector<Var> unknowns = open_variables();
  for (const Var var : unknowns) columns.emplace(var, simplex.add_variable());
  // The reason of a bound is the number of its fact, from 1.
  const auto assert_all = [&](bool shrink) {
    for (std::uint32_t index = 0; index < facts_.size(); ++index) {
      const Linear &term = facts_[index].term;
      if (term.is_constant()) continue;
      std::vector<Monomial> parts;
      Integer norm;
      for (const auto &[var, coefficient] : term.monomials()) {
        parts.push_back({as_var(columns.at(var)), coefficient});
        norm += abs(coefficient);
      }
      const Linear sum(std::move(parts), 0);
      const int sign = sum.monomials().front().coefficient.sign();
      const Integer limit = -term.constant() - (shrink ? floor_div(norm, 2) : 0);
      if (!simplex.assert_bound(simplex.column_for(sum * sign), sign > 0 ? upper_end : lower_end, limit * sign,
                                Lit{index + 1}))
        return false;
    }
    return true;
  };
  const auto accept = [&] {
    for (const auto &[var, column] : columns) values_.set(var, simplex.value(column).round());
    return Outcome::solved;
  };
  // The unit cube test (Bromberger and Weidenbach, IJCAR 2016): the centre of a cube that fits rounds to a solution.
  const std::size_t start = simplex.mark();
  if (context_.options.cube && assert_all(true) && simplex.check()) return accept();
  simplex.backtrack(start);
  std::vector<Lit> used;
  Outcome outcome = Outcome::infeasible;
  if (assert_all(false))
    outcome = Brancher(context_, simplex).search(nodes, true, used, trace_ ? &trace_->tree : nullptr);
  else
    used = {simplex.conflict()[0].reason, simplex.conflict()[1].reason};
  if (outcome == Outcome::solved) return accept();
  if (trace_)
    for (Linear &split : trace_->tree) split = split.renamed([&](Var column) { return unknowns[column.slot()]; });
  for (const Lit tag : used) conflict_ = join(conflict_, facts_[code(tag) - 1].cause);
  return outcome;
}

Outcome LatticeProblem::solve(std::size_t nodes) {
  if (!reduce()) return Outcome::infeasible;
  const Outcome outcome = search(nodes);
  if (outcome != Outcome::solved) return outcome;
  const Evaluator evaluate(std::cref(values_));
  for (auto solved = solved_.rbegin(); solved != solved_.rend(); ++solved) {
    const auto &[var, limits] = *solved;
    for (const Linear &limit : limits) {
      const Integer excess = evaluate(limit), coefficient = limit.coefficient(var);
      if (excess.sign() > 0)
        values_.set(var, values_(var).integer() - ceil_div(excess, abs(coefficient)) * coefficient.sign());
    }
  }
  for (const Var var : variables_) point_.emplace(as_column(var), values_(var).integer());
  return outcome;
}

} // namespace trawl
