#include "src/engine/explore/diagram.hpp"

#include <cmath>
#include <numeric>

namespace trawl::explore {
namespace {

/// For each state variable, its codes in a sample of the states. It has `dead` where it is no argument.
using Columns = std::vector<std::vector<Code>>;
constexpr Code dead = UINT32_MAX;

double entropy(const std::vector<Code> &a, const std::vector<Code> &b) {
  HashMap<std::pair<Code, Code>, double> counts;
  for (std::size_t i = 0; i < a.size(); ++i) counts[{a[i], b[i]}] += 1;
  double sum = 0;
  for (const auto &[pair, count] : counts) sum += count * std::log(static_cast<double>(a.size()) / count);
  return sum;
}

Columns sample(const RuleSystem &system, const States &states, const HashMap<Var, std::size_t> &numbers) {
  constexpr std::size_t most_rows = 500;
  const std::size_t rows = std::min(states.size(), most_rows);
  Columns columns(numbers.size(), std::vector<Code>(rows, dead));
  SymbolicState state;
  for (std::size_t row = 0; row < rows; ++row) {
    states.read(row * states.size() / rows, state);
    for (std::size_t i = 0; const Var var : system.arguments(state.location))
      columns[numbers.at(var)][row] = state.codes[i++];
  }
  return columns;
}

/// The level of each argument. A diagram stays narrow if variables that depend on each other are neighbours, so each is
/// followed by the one that has most information in common with it. Those that hardly change come last.
HashMap<Var, std::size_t> levels_of(Budget &budget, const RuleSystem &system, const States &states) {
  HashMap<Var, std::size_t> numbers;
  for (const Location &location : system.locations)
    for (const Var var : location.arguments) numbers.try_emplace(var, numbers.size());
  const Columns columns = sample(system, states, numbers);
  std::vector<double> own;
  for (const std::vector<Code> &column : columns) own.push_back(entropy(column, column));
  std::vector<std::size_t> order(columns.size()), levels(columns.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t number) { return own[number]; });
  for (auto last = order.begin(); last != order.end(); ++last) {
    levels[*last] = static_cast<std::size_t>(last - order.begin());
    double best = 0;
    for (auto other = last + 1; other != order.end() && own[*last] > 0; ++other) {
      budget.spend(columns[*other].size() / 2);
      const double common = (own[*last] + own[*other]) / entropy(columns[*last], columns[*other]);
      if (common <= best) continue;
      best = common;
      std::iter_swap(last + 1, other);
    }
  }
  for (auto each = numbers.begin(); each != numbers.end(); ++each) each.value() = levels[each->second];
  return numbers;
}

/// That of one location.
class Diagram {
public:
  Diagram(const Context &context, const States &states, const std::vector<Var> &arguments,
          const HashMap<Var, std::size_t> &levels)
      : context_(context), states_(states), arguments_(arguments), places_(arguments.size()) {
    std::iota(places_.begin(), places_.end(), 0);
    std::ranges::sort(places_, {}, [&](std::size_t place) { return levels.at(arguments[place]); });
  }

  // The rows are sorted, so a node is complete when the next row differs from the last one above it.
  Formula of(const std::vector<std::uint32_t> &members) {
    const std::size_t width = places_.size() + 1;
    std::vector<Code> table;
    table.reserve(members.size() * width);
    SymbolicState state;
    for (const std::uint32_t number : members) {
      context_.budget.spend(30 + width);
      states_.read(number, state);
      for (const std::size_t place : places_) table.push_back(state.codes[place]);
      table.push_back(static_cast<Code>(state.condition));
    }
    std::vector<std::span<const Code>> rows;
    for (std::size_t i = 0; i < table.size(); i += width) rows.emplace_back(&table[i], width);
    std::ranges::sort(rows, std::ranges::lexicographical_compare);
    std::vector<Formula> open(width, Formula::constant(false));
    for (std::size_t i = 0; i < rows.size(); ++i) {
      const auto fork = i + 1 < rows.size() ? std::ranges::mismatch(rows[i], rows[i + 1]).in1 : rows[i].begin();
      Formula below;
      for (std::size_t level = width; level-- > static_cast<std::size_t>(fork - rows[i].begin());) {
        context_.budget.spend(3);
        open[level] = !both(!open[level], !both(meaning(level, rows[i][level]), below));
        if (rows[i].begin() + static_cast<std::ptrdiff_t>(level) > fork)
          below = std::exchange(open[level], Formula::constant(false));
      }
    }
    return open[0];
  }

private:
  Formula meaning(std::size_t level, Code code) {
    if (level == places_.size()) return states_.condition(static_cast<ConditionId>(code));
    const auto [found, is_new] = meanings_.try_emplace({level, code});
    if (is_new) found.value() = states_.meaning(context_.terms, arguments_, places_[level], code);
    return found->second;
  }

  Formula both(Formula a, Formula b) {
    if (a.is_true() || b.is_true()) return a.is_true() ? b : a;
    const auto [found, is_new] = conjunctions_.try_emplace({a, b});
    if (is_new) context_.budget.spend(30), found.value() = context_.terms.conjunction({a, b});
    return found->second;
  }

  const Context &context_;
  const States &states_;
  const std::vector<Var> &arguments_;
  /// Of the arguments, by level. The condition is the last level.
  std::vector<std::size_t> places_;
  HashMap<std::pair<std::size_t, Code>, Formula> meanings_;
  HashMap<std::pair<Formula, Formula>, Formula> conjunctions_;
};

} // namespace

std::vector<Definition> diagrams(const Context &context, const RuleSystem &system, const States &states) {
  const HashMap<Var, std::size_t> levels = levels_of(context.budget, system, states);
  std::vector<std::vector<std::uint32_t>> members(system.locations.size());
  SymbolicState state;
  for (std::uint32_t number = 0; number < states.size(); ++number) {
    context.budget.spend(10);
    states.read(number, state);
    members[index(state.location)].push_back(number);
  }
  std::vector<Definition> result;
  for (const auto &[name, arguments] : system.locations)
    result.push_back({arguments, Diagram(context, states, arguments, levels).of(members[result.size()])});
  return result;
}

} // namespace trawl::explore
