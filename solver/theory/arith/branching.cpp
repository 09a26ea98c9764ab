#include "solver/theory/arith/branching.hpp"

#include "solver/base/options.hpp"
#include "solver/num/matrix.hpp"

#include <algorithm>

namespace trawl {

std::vector<Column> connected(const Simplex &simplex, const std::vector<Column> &columns, std::vector<Column> seeds) {
  // Sorted pairs of a variable and a constraint on it.
  std::vector<std::pair<Column, Column>> uses;
  for (const Column column : columns) {
    if (simplex.is_variable(column)) uses.emplace_back(column, column);
    for (const Monomial &part : simplex.sum(column).monomials()) uses.emplace_back(as_column(part.var), column);
  }
  std::sort(uses.begin(), uses.end());
  std::vector<bool> reached(simplex.column_count()), taken(simplex.column_count());
  const auto first_time = [](std::vector<bool> &marks, Column column) {
    const bool known = marks[static_cast<std::size_t>(column)];
    marks[static_cast<std::size_t>(column)] = true;
    return !known;
  };
  std::vector<Column> result;
  while (!seeds.empty()) {
    const Column variable = seeds.back();
    seeds.pop_back();
    if (!first_time(reached, variable)) continue;
    const bool fixed = simplex.is_fixed(variable);
    for (auto use = std::lower_bound(uses.begin(), uses.end(), std::pair(variable, Column{}));
         use != uses.end() && use->first == variable; ++use) {
      if ((fixed && use->second != variable) || !first_time(taken, use->second)) continue;
      result.push_back(use->second);
      for (const Monomial &part : simplex.sum(use->second).monomials()) seeds.push_back(as_column(part.var));
    }
  }
  return result;
}

Brancher::Brancher(const Context &context, Simplex &simplex)
    : context_(context), simplex_(simplex), rule_(make_branch_rule(context)) {}

Split Brancher::branch(const std::vector<Column> &fractional) {
  const Column column = fractional[rule_->choose(simplex_, fractional)];
  return {column, simplex_.value(column).floor(), rule_->upward(simplex_, column)};
}

// Dillig, Dillig and Aiken (CAV 2009): the Hermite form of the constraints that are tight gives integer forms which are
// constant on their face. One whose value is a fraction proves that the face holds no integer point.
std::optional<Split> Brancher::cut_from_proof(Column fractional) {
  constexpr std::size_t most_constraints = 80, most_extra_bits = 12;
  std::vector<Column> tight = simplex_.bounded_columns();
  std::erase_if(tight, [&](Column column) {
    const auto at = [&](Side side) {
      return simplex_.bound(column, side) != nullptr && simplex_.value(column) == simplex_.bound(column, side)->value;
    };
    return simplex_.is_real(column) || (!at(lower_end) && !at(upper_end));
  });
  tight = connected(simplex_, tight, {fractional});
  if (tight.empty() || tight.size() > most_constraints) return std::nullopt;
  std::stable_partition(tight.begin(), tight.end(), [&](Column column) { return simplex_.is_fixed(column); });
  HashMap<Var, std::size_t> row_of;
  Matrix transposed;
  std::size_t bits = 0;
  for (std::size_t j = 0; j < tight.size(); ++j) {
    const Linear form = simplex_.form(tight[j]);
    for (const auto &[var, coefficient] : form.monomials()) {
      if (row_of.try_emplace(var, transposed.size()).second) transposed.emplace_back(tight.size());
      transposed[row_of[var]][j] = coefficient;
      bits = std::max(bits, coefficient.bits());
    }
  }
  context_.budget.spend(200 + 20 * transposed.size() * tight.size());
  const Matrix hermite = hermite_form(transposed);
  std::vector<Linear> forms;
  for (const auto &row : hermite) {
    const std::size_t j = leading_position(row);
    Linear form = simplex_.form(tight[j]);
    for (std::size_t k = 0; k < forms.size(); ++k) form.add(forms[k], -hermite[k][j]);
    form.divide(row[j]);
    forms.push_back(form);
    if (simplex_.value(form).is_integer()) continue;
    for (const Monomial &part : form.monomials())
      if (part.coefficient.bits() > std::min(bits, std::size_t{40}) + most_extra_bits) return std::nullopt;
    form.divide(form.content() * form.monomials().front().coefficient.sign());
    ++context_.statistics.counter("lia.cuts");
    return Split{simplex_.column_for(form), simplex_.value(form).floor()};
  }
  return std::nullopt;
}

Split Brancher::split(const std::vector<Column> &fractional) {
  const Split plain = branch(fractional);
  return ++splits_ % context_.options.cuts == 0 ? cut_from_proof(plain.column).value_or(plain) : plain;
}

Brancher::Outcome Brancher::search(std::size_t nodes, bool with_cuts, std::vector<Lit> &reasons,
                                   std::vector<Linear> *tree) {
  struct Node {
    Split split;
    std::size_t mark;
    Side side;
    bool second = false;
  };
  const Simplex::Trial trial(simplex_);
  const auto enter = [&](const Node &node) {
    const Integer value = node.split.value + (node.side == lower_end ? 1 : 0);
    return simplex_.assert_bound(node.split.column, node.side, value, Lit::none) && simplex_.check();
  };
  Counter &visited = context_.statistics.counter("lia.nodes");
  std::vector<Node> path;
  for (bool feasible = simplex_.check();; feasible = enter(path.back())) {
    if (feasible) {
      const std::vector<Column> fractional = simplex_.fractional_variables();
      if (fractional.empty()) return Outcome::solved;
      if (nodes-- == 0) return Outcome::undecided;
      ++visited;
      context_.budget.spend(100 + simplex_.tableau().rows().size());
      const Split next = with_cuts ? split(fractional) : branch(fractional);
      path.push_back({next, simplex_.mark(), next.starts_above() ? lower_end : upper_end});
      if (tree != nullptr) {
        const Linear excess = simplex_.form(next.column) - next.value;
        tree->push_back(path.back().side == upper_end ? excess : 1 - excess);
      }
      continue;
    }
    if (tree != nullptr) tree->emplace_back();
    for (const Premise &premise : simplex_.conflict())
      if (premise.reason != Lit::none) reasons.push_back(premise.reason);
    while (!path.empty() && path.back().second) path.pop_back();
    if (path.empty()) return Outcome::infeasible;
    simplex_.backtrack(path.back().mark);
    path.back().side = opposite(path.back().side);
    path.back().second = true;
  }
}

} // namespace trawl
