#include "src/induction/tester.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>

namespace trawl::induction {
namespace {

/// A claim with conditions gets more tests, since few meet them.
constexpr std::size_t tests_of_equations = 96, usual_tests = 384;

} // namespace

Expr Tester::value(Expr expr, std::span<const Expr> values) {
  constexpr std::size_t most_calls = 3000;
  fuel_ = most_calls;
  stack_.clear();
  return evaluate(expr, values.data(), 0);
}

Expr Tester::evaluate(Expr expr, const Expr *values, std::size_t depth) {
  constexpr std::size_t deepest = 600, largest_value = 2000;
  Program &p = program_;
  if (p.is_value(expr)) return expr;
  const Kind kind = p.kind(expr);
  if (kind == Kind::parameter) return values[p.index(expr)];
  if (kind == Kind::variable || depth > deepest) return Expr::none;
  p.spend(1);
  const auto parts = p.arguments(expr);
  if (kind == Kind::ite) {
    const Expr condition = evaluate(parts[0], values, depth + 1);
    if (condition == Expr::none) return condition;
    return evaluate(parts[condition == Exprs::truth(true) ? 1 : 2], values, depth + 1);
  }
  const std::size_t first = stack_.size();
  for (const Expr each : parts) {
    const Expr result = evaluate(each, values, depth + 1);
    if (result == Expr::none) return result;
    stack_.push_back(result);
  }
  const auto given = std::span(stack_).subspan(first);
  Expr result = Expr::none;
  if (kind == Kind::sum || kind == Kind::scaled) {
    constexpr std::int64_t largest = 1 << 28;
    std::int64_t total = kind == Kind::sum ? p.tag(expr) : 0;
    for (const Expr each : given) total = combined(total, p.tag(each), kind == Kind::sum ? 1 : p.tag(expr));
    if (std::abs(total) > largest) return result;
    result = p.number(total);
  } else {
    result = p.remade(expr, given);
  }
  stack_.resize(first);
  if (kind == Kind::call) return called(result, depth);
  return p.is_value(result) && p.size(result) <= largest_value ? result : Expr::none;
}

Expr Tester::called(Expr call, std::size_t depth) {
  const auto number = static_cast<std::size_t>(call);
  if (number >= results_.size()) results_.resize(2 * number);
  if (results_[number] != Expr::none) return results_[number];
  const Expr body = program_[program_.index(call)].body;
  if (fuel_ == 0 || body == Expr::none) return Expr::none;
  --fuel_;
  const Expr result = evaluate(body, program_.arguments(call).data(), depth + 1);
  return results_[number] = result;
}

bool Tester::satisfies(std::span<const Expr> literals, std::span<const Expr> values) {
  return std::ranges::all_of(literals, [&](Expr each) { return value(each, values) == Exprs::truth(true); });
}

// Narrow ranges make values coincide, which conditions often need.
Expr Tester::draw(Sort sort, std::size_t size, std::size_t test, std::uint64_t &state) {
  constexpr std::array<std::pair<int, int>, 5> ranges{{{0, 3}, {0, 2}, {-1, 5}, {0, 4}, {-2, 8}}};
  const auto below = [&](std::size_t bound) { return ((state = mixed(state, 0x5bd1e995)) >> 20) % bound; };
  program_.spend(10);
  if (sort == Sort::boolean) return Exprs::truth(below(2) == 0);
  if (const auto [least, count] = ranges[test % ranges.size()]; sort == Sort::integer)
    return program_.number(least + static_cast<int>(below(count)));
  const syntax::SortInfo &info = program_.sorts[sort];
  const auto children = [&](std::size_t constructor) {
    return std::ranges::count_if(info.constructors[constructor].fields,
                                 [&](const syntax::Field &field) { return program_.sorts[field.sort].is_recursive; });
  };
  std::size_t chosen = below(info.constructors.size());
  for (int retry = 0; retry < 2 && size > 0 && info.is_recursive && children(chosen) == 0; ++retry)
    chosen = below(info.constructors.size());
  if (size == 0 && info.is_recursive && children(chosen) > 0) chosen = info.base;
  const std::vector<syntax::Field> &fields = info.constructors[chosen].fields;
  const bool branches = std::ranges::count(fields, sort, &syntax::Field::sort) > 1;
  Row parts;
  for (const syntax::Field &field : fields) {
    std::size_t own = size;
    if (info.is_recursive && size > 0)
      own = field.sort != sort ? below(std::min<std::size_t>(size + 1, 4)) : branches ? below(size) : size - 1;
    parts.push_back(draw(field.sort, own, test, state));
  }
  return program_.construct(sort, chosen, parts);
}

Row Tester::sample(std::span<const Sort> sorts, std::size_t test) {
  constexpr std::array<std::size_t, 8> sizes{3, 2, 4, 1, 3, 5, 2, 6};
  Row values;
  for (const Sort sort : sorts) {
    const auto drawn = [&](std::size_t number) {
      std::uint64_t state = mixed(mixed(number + 1, values.size() << 32), std::uint64_t(sort) << 16);
      return draw(sort, sizes[number % sizes.size()], number, state);
    };
    program_.spend(2);
    Row &known = samples_[{sort, values.size()}];
    while (test < usual_tests && known.size() <= test) known.push_back(drawn(known.size()));
    values.push_back(test < usual_tests ? known[test] : drawn(test));
  }
  return values;
}

/// Random values hardly ever satisfy an equation such as `cons(x, y) = f(z)`, so the pattern takes its own from the
/// call.
void Tester::fit(Expr literal, Row &values) {
  Program &p = program_;
  for (std::size_t i = 0; p.kind(literal) == Kind::equal && i < 2; ++i) {
    const Expr pattern = p.arguments(literal)[i], other = p.arguments(literal)[1 - i];
    if (p.is_value(pattern) || p.contains(pattern, Kind::call)) continue;
    Row matched(values.size());
    if (const Expr target = value(other, values); target == Expr::none || !p.match(pattern, target, matched)) continue;
    for (std::size_t k = 0; k < values.size(); ++k)
      if (matched[k] != Expr::none) values[k] = matched[k];
    return;
  }
}

bool Tester::passes(const Claim &claim) {
  if (const auto found = verdicts_.find(claim); found != verdicts_.end()) return found->second;
  const bool is_equation = claim.literals.size() == 1 && program_.negated(claim.literals[0]) != Expr::none;
  const std::size_t tests = claim.sorts.empty() ? 1 : is_equation ? tests_of_equations : usual_tests;
  bool has_passed = true;
  for (std::size_t test = 0; has_passed && test < tests; ++test) {
    Row values = sample(claim.sorts, test);
    for (const Expr literal : claim.literals) fit(literal, values);
    has_passed = !satisfies(claim.literals, values);
  }
  return verdicts_[claim] = has_passed;
}

} // namespace trawl::induction
