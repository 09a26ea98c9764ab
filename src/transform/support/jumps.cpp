#include "src/transform/support/jumps.hpp"

#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"
#include "src/transform/support/bit_set.hpp"
#include "src/transform/support/normal_form.hpp"

namespace trawl::transform {
namespace {

/// The variable and the value, if the literal says just that one has the other.
std::optional<std::pair<Var, Value>> assignment_in(Formula literal) {
  if (literal.kind() == Kind::variable) return std::pair(literal.var(), Value::of(!literal.negated()));
  if (!literal.is_equation() || literal.applied() != nullptr || !literal.linear().without_constant().is_variable())
    return std::nullopt;
  return std::pair(literal.linear().var(), Value(-literal.linear().constant()));
}

/// Those of the variables whose values at the step are constants on each path.
std::vector<Var> set_on_each_path(Formula formula, const std::vector<Var> &candidates, Step step) {
  if (candidates.empty()) return {};
  HashMap<Var, std::size_t> numbers;
  for (const Var var : candidates) numbers.emplace(var.at(step), numbers.size());
  HashMap<Formula, BitSet> done;
  const auto joined_with = [&](BitSet set, Formula part) {
    if (!part.is_literal()) return std::move(set) | done.at(part);
    const auto assignment = assignment_in(part);
    if (const std::size_t *number = assignment ? find_value(numbers, assignment->first) : nullptr) set.insert(*number);
    return set;
  };
  const auto set_by = [&](std::span<const Formula> conjuncts) {
    BitSet set(numbers.size());
    for (const Formula part : conjuncts) set = joined_with(std::move(set), part);
    return set;
  };
  for (const Formula node : compounds_in(formula)) {
    const std::vector<Formula> parts = parts_of(node);
    const std::size_t in_case = node.is_and() ? parts.size() : node.is_or() ? 1 : 2;
    BitSet set = set_by({parts.data(), in_case});
    for (std::size_t i = in_case; i < parts.size(); i += in_case) set = set_by({&parts[i], in_case}) & set;
    done.emplace(node, std::move(set));
  }
  const BitSet set = set_by({&formula, 1});
  std::vector<Var> result;
  for (std::size_t i = 0; i < candidates.size(); ++i)
    if (set.contains(i)) result.push_back(candidates[i]);
  return result;
}

/// Drops the variables that several disjunctions among the conjuncts read.
void drop_shared(Formula formula, std::vector<Var> &candidates) {
  if (candidates.empty()) return;
  HashSet<Formula> reading;
  const auto reads = [&](Formula part) { return reading.contains(part.positive()); };
  const std::vector<Formula> all = nodes(formula), parts = conjuncts(formula);
  std::erase_if(candidates, [&](Var var) {
    reading.clear();
    for (const Formula node : all)
      if (node.mentions(var) || std::ranges::any_of(node.children(), reads)) reading.insert(node);
    return std::ranges::count_if(parts, [&](Formula part) { return !part.is_literal() && reads(part); }) > 1;
  });
}

} // namespace

std::vector<std::vector<Var>> jump_variables(const RuleSystem &system) {
  std::vector<std::vector<Var>> result;
  for (const Location &location : system.locations) result.push_back(location.arguments);
  for (const Rule &rule : system.rules) {
    if (!rule.to) continue;
    result[index(*rule.to)] = set_on_each_path(rule.constraint, result[index(*rule.to)], 1);
    for (const LocationId from : rule.from) {
      result[index(from)] = set_on_each_path(rule.constraint, result[index(from)], 0);
      drop_shared(rule.constraint, result[index(from)]);
    }
  }
  return result;
}

// The parts of a node that have none of the variables are bundled, and never looked at again.
Cofactors::Cofactors(const Context &context, Formula formula, std::vector<Var> from, std::vector<Var> to)
    : context_(context), from_(std::move(from)), to_(std::move(to)), choices_(to_.size()) {
  HashSet<Var> counters(from_.begin(), from_.end());
  counters.insert(to_.begin(), to_.end());
  HashMap<Formula, Formula> touched;
  for (const Formula node : nodes(formula)) {
    context.budget.spend(10 + 2 * node.children().size());
    for_each_var(node, [&](Var var) {
      if (counters.contains(var)) touched.emplace(node, node);
    });
    for (const Formula literal : {node, !node})
      if (const auto assignment = touched.contains(node) ? assignment_in(literal) : std::nullopt)
        if (const auto place = std::ranges::find(to_, assignment->first); place != to_.end())
          choices_[static_cast<std::size_t>(place - to_.begin())].push_back(assignment->second);
    std::vector<Formula> parts, others;
    for (const Formula child : node.children()) {
      const Formula *own = find_value(touched, child.positive());
      (own != nullptr ? parts : others).push_back(own != nullptr ? *own ^ child.negated() : child);
    }
    if (!parts.empty()) {
      parts.push_back(context.terms.conjunction(std::move(others)));
      untouched_.insert(parts.back().positive());
      touched.emplace(node, context.terms.conjunction(std::move(parts)));
    } else if (!touched.contains(node)) {
      untouched_.insert(node);
    }
  }
  const Formula *own = find_value(touched, formula.positive());
  formula_ = own != nullptr ? *own ^ formula.negated() : formula;
}

Formula Cofactors::under(Formula formula, std::span<const Var> vars, std::span<const Value> values) {
  Substitution fix(context_.terms);
  for (std::size_t i = 0; i < vars.size(); ++i) fix.assign(vars[i], values[i]);
  HashMap<Formula, Formula> done;
  const auto result = [&](Formula part) {
    const Formula *own = find_value(done, part.positive());
    return own != nullptr ? *own ^ part.negated() : part;
  };
  post_order(
      formula, [&](Formula node) { return untouched_.contains(node) || done.contains(node); },
      [&](Formula node) {
        context_.budget.spend(10 + 2 * node.children().size());
        std::vector<Formula> parts;
        std::ranges::transform(node.children(), std::back_inserter(parts), result);
        done.emplace(node, node.is_literal() ? fix(node) : context_.terms.conjunction(std::move(parts)));
      });
  return result(formula);
}

std::optional<std::vector<Jump>> Cofactors::jumps(const std::vector<Value> &source, std::size_t most) {
  std::vector<Jump> found{{{}, under(formula_, from_, source)}};
  if (found[0].rest.is_false()) found.clear();
  for (std::size_t i = 0; i < to_.size(); ++i) {
    std::vector<Jump> finer;
    for (const Jump &jump : found)
      for (const Value &value : choices_[i]) {
        const Formula rest = under(jump.rest, {&to_[i], 1}, {&value, 1});
        if (rest.is_false()) continue;
        if (finer.size() == most) return std::nullopt;
        finer.emplace_back(Jump{jump.target, rest}).target.push_back(value);
      }
    found = std::move(finer);
  }
  return found;
}

} // namespace trawl::transform
