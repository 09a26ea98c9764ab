// A value is a number below the count of its sort. The elements of an array are its digits. So are the fields of a
// term, after the values of the earlier constructors.
#include "tests/solver/finite_models.hpp"

#include "solver/term/traverse.hpp"

#include <map>

namespace trawl::test {
namespace {

using Number = std::size_t;

Number power(Number base, Number exponent) {
  Number result = 1;
  while (exponent-- > 0) result *= base;
  return result;
}

Number count_terms(const Sorts &sorts, const Constructor &constructor) {
  Number product = 1;
  for (const Field &field : constructor.fields) product *= count_values(sorts, field.sort);
  return product;
}

/// A formula as a list of steps, each of which computes a number from those before it.
class Program {
public:
  Program(const Operations &operations, Formula formula) : operations_(operations), sorts_(operations.sorts) {
    for (const Var var : variables(formula)) {
      places_[var] = add([](Registers) { return 0; });
      counts_.push_back(count_values(sorts_, var.sort()));
    }
    for (const Var application : applications(formula)) places_[application] = compile(application);
    std::map<Formula, std::size_t> place;
    for (const Formula node : nodes(formula)) {
      std::vector<std::pair<std::size_t, bool>> inputs;
      for (const Formula child : node.children()) inputs.emplace_back(place.at(child.positive()), child.negated());
      place[node] = node.is_literal() ? compile(node) : add([inputs, kind = node.kind()](Registers all) {
        const auto holds = [&](const auto &input) { return (all[input.first] != 0) != input.second; };
        return kind == Kind::ite ? holds(inputs[holds(inputs[0]) ? 1 : 2]) : std::ranges::all_of(inputs, holds);
      });
    }
    root_ = place.at(formula.positive());
    wanted_ = formula.negated() ? 0 : 1;
  }

  std::optional<bool> search(std::size_t most_points) const {
    std::vector<Number> all(steps_.size());
    for (; most_points > 0; --most_points) {
      for (std::size_t i = counts_.size(); i < all.size(); ++i) all[i] = steps_[i](all.data());
      if (all[root_] == wanted_) return true;
      std::size_t digit = 0;
      while (digit < counts_.size() && ++all[digit] == counts_[digit]) all[digit++] = 0;
      if (digit == counts_.size()) return false;
    }
    return std::nullopt;
  }

private:
  using Registers = const Number *;

  std::size_t add(std::function<Number(Registers)> step) {
    return steps_.push_back(std::move(step)), steps_.size() - 1;
  }
  std::size_t constant(Number number) {
    return add([number](Registers) { return number; });
  }
  /// A step that looks its result up, by the numbers at `inputs`, which are below `counts`.
  std::size_t table(const std::vector<std::size_t> &inputs, const std::vector<Number> &counts,
                    const std::function<Number(const std::vector<Number> &)> &result) {
    std::vector<Number> results, point(inputs.size());
    for (std::size_t digit = 0; results.empty() || digit < point.size();) {
      results.push_back(result(point));
      for (digit = 0; digit < point.size() && ++point[digit] == counts[digit];) point[digit++] = 0;
    }
    return add([=](Registers all) {
      Number row = 0;
      for (std::size_t i = inputs.size(); i-- > 0;) row = row * counts[i] + all[inputs[i]];
      return results[row];
    });
  }

  Number count(Sort sort) const { return count_values(sorts_, sort); }
  Number weight(const SortInfo &array, Number index) const { return power(count(array.element), index); }
  Number select(const SortInfo &array, Number number, Number index) const {
    return number / weight(array, index) % count(array.element);
  }
  Number store(const SortInfo &array, Number number, Number index, Number element) const {
    return number + (element - select(array, number, index)) * weight(array, index);
  }
  Number fill(const SortInfo &array, Number element) const {
    Number number = 0;
    for (Number index = 0; index < count(array.index); ++index) number = store(array, number, index, element);
    return number;
  }
  Number construct(const SortInfo &info, std::size_t constructor, const std::vector<Number> &fields) const {
    Number number = 0;
    for (std::size_t i = fields.size(); i-- > 0;)
      number = number * count(info.constructors[constructor].fields[i].sort) + fields[i];
    while (constructor-- > 0) number += count_terms(sorts_, info.constructors[constructor]);
    return number;
  }
  /// The constructor, and the number among its terms.
  std::pair<std::size_t, Number> take_apart(const SortInfo &info, Number number) const {
    std::size_t k = 0;
    while (number >= count_terms(sorts_, info.constructors[k])) number -= count_terms(sorts_, info.constructors[k++]);
    return {k, number};
  }

  Number number_of(Sort sort, const Value &value) const {
    if (!is_compound(sort)) return 0;
    const SortInfo &info = sorts_[sort];
    const auto &[constructor, parts] = sorts_.parts(sort, value);
    if (info.is_array()) {
      Number number = fill(info, number_of(info.element, parts[0]));
      for (std::size_t i = 1; i < parts.size(); i += 2)
        number = store(info, number, number_of(info.index, parts[i]), number_of(info.element, parts[i + 1]));
      return number;
    }
    std::vector<Number> fields;
    for (const Field &field : info.constructors[constructor].fields)
      fields.push_back(number_of(field.sort, parts[fields.size()]));
    return construct(info, constructor, fields);
  }

  Number apply(const Function &function, const std::vector<Number> &arguments) const {
    const SortInfo &info = sorts_[function.sort];
    if (function.op == Op::select) return select(info, arguments[0], arguments[1]);
    if (function.op == Op::store) return store(info, arguments[0], arguments[1], arguments[2]);
    if (function.op == Op::fill) return fill(info, arguments[0]);
    if (function.op == Op::construct) return construct(info, function.constructor, arguments);
    auto [constructor, rest] = take_apart(info, arguments[0]);
    if (function.op == Op::tag) return constructor;
    const std::vector<Field> &fields = info.constructors[function.constructor].fields;
    if (constructor != function.constructor) return number_of(fields[function.field].sort, {});
    for (std::size_t i = 0; i < function.field; ++i) rest /= count(fields[i].sort);
    return rest % count(fields[function.field].sort);
  }

  std::size_t compile(Var application) {
    if (const auto value = operations_.value(application)) return constant(number_of(application.sort(), *value));
    std::vector<std::size_t> inputs;
    std::vector<Number> counts;
    for (const Linear &argument : operations_.arguments(application)) {
      inputs.push_back(is_compound(argument.sort()) ? places_.at(argument.var()) : constant(0));
      counts.push_back(count(argument.sort()));
    }
    return table(inputs, counts, [&](const auto &point) { return apply(operations_.function(application), point); });
  }

  /// The sums are of tags, or the difference of two terms.
  std::size_t compile(Formula atom) {
    if (!atom.has_term()) return atom.is_true() ? constant(1) : places_.at(atom.var());
    std::vector<std::pair<std::size_t, std::int64_t>> parts;
    for (const auto &[var, coefficient] : atom.linear().monomials())
      parts.emplace_back(places_.at(var), coefficient.small());
    return add([parts, start = atom.linear().constant().small(), is_bound = atom.is_inequality()](Registers all) {
      std::int64_t sum = start;
      for (const auto &[place, coefficient] : parts) sum += coefficient * static_cast<std::int64_t>(all[place]);
      return is_bound ? sum <= 0 : sum == 0;
    });
  }

  const Operations &operations_;
  const Sorts &sorts_;
  /// The first are the variables.
  std::vector<std::function<Number(Registers)>> steps_;
  std::vector<Number> counts_;
  std::map<Var, std::size_t> places_;
  std::size_t root_ = 0;
  Number wanted_ = 1;
};

} // namespace

std::size_t count_values(const Sorts &sorts, Sort sort) {
  if (!is_compound(sort)) return sort == Sort::boolean ? 2 : 1;
  const SortInfo &info = sorts[sort];
  if (info.is_array()) return power(count_values(sorts, info.element), count_values(sorts, info.index));
  Number sum = 0;
  for (const Constructor &constructor : info.constructors) sum += count_terms(sorts, constructor);
  return sum;
}

std::optional<bool> has_finite_model(const Operations &operations, Formula formula) {
  constexpr std::size_t most_points = 5000;
  return Program(operations, formula).search(most_points);
}

} // namespace trawl::test
