#include "src/induction/exprs.hpp"

#include <algorithm>
#include <array>
#include <numeric>

namespace trawl::induction {
namespace {

/// Divides the coefficients by their greatest common divisor, and returns it.
std::int64_t divide_out(Linear &linear) {
  std::int64_t divisor = 0;
  for (const auto &[atom, factor] : linear.terms) divisor = std::gcd(divisor, factor);
  for (auto &[atom, factor] : linear.terms) factor /= divisor;
  return divisor;
}

} // namespace

std::int64_t combined(std::int64_t a, std::int64_t b, std::int64_t factor) {
  constexpr std::int64_t largest = std::int64_t{1} << 60;
  std::int64_t result = 0;
  if (__builtin_mul_overflow(b, factor, &result) || __builtin_add_overflow(a, result, &result) || result > largest ||
      result < -largest)
    throw Beyond();
  return result;
}

Exprs::Exprs(const syntax::Sorts &sorts, syntax::Spend spend)
    : sorts(sorts), nodes_(1), table_(1024), spend_(std::move(spend)) {
  for (const int truth : {0, 1}) make(Kind::number, Sort::boolean, truth, {});
}

Expr Exprs::make(Kind kind, Sort sort, std::int64_t tag, std::span<const Expr> arguments) {
  spend(2);
  std::uint64_t wide = mixed(mixed(int(kind) + 1, std::uint64_t(sort) << 8), tag);
  for (const Expr each : arguments) wide = mixed(wide, std::uint64_t(each));
  const auto hash = static_cast<std::uint32_t>(wide);
  std::size_t at = hash & (table_.size() - 1);
  for (; table_[at].expr != Expr::none; at = (at + 1) & (table_.size() - 1)) {
    if (table_[at].hash != hash) continue;
    const Node &other = node(table_[at].expr);
    if (other.tag == tag && other.kind == kind && other.sort == sort && other.count == arguments.size() &&
        std::equal(arguments.begin(), arguments.end(), other.arguments))
      return table_[at].expr;
  }
  const Expr made = add(kind, sort, tag, arguments);
  table_[at] = {hash, made};
  if (2 * nodes_.size() > table_.size()) grow_table();
  return made;
}

Expr Exprs::add(Kind kind, Sort sort, std::int64_t tag, std::span<const Expr> arguments) {
  constexpr std::size_t most_nodes = 2000000, block = 4096, largest = 1000000;
  if (nodes_.size() > most_nodes || arguments.size() > block) throw Beyond();
  spend(5);
  if (blocks_.empty() || blocks_.back().size() + arguments.size() > block) blocks_.emplace_back().reserve(block);
  Row &store = blocks_.back();
  const std::size_t first = store.size();
  const bool is_name = kind == Kind::variable || kind == Kind::parameter;
  std::uint64_t shape = is_name ? mixed(1, std::uint64_t(sort)) : mixed(mixed(2, int(kind)), tag);
  std::size_t size = 1;
  unsigned kinds = 1U << int(kind);
  bool is_value = kind == Kind::number || kind == Kind::construct;
  for (const Expr each : arguments) {
    store.push_back(each);
    shape = mixed(shape, node(each).shape);
    size += node(each).size;
    kinds |= node(each).kinds;
    is_value = is_value && node(each).is_value;
  }
  nodes_.push_back({store.data() + first, tag, std::uint32_t(shape), std::uint32_t(std::min(size, largest)),
                    std::uint16_t(arguments.size()), std::uint16_t(kinds), sort, kind, is_value});
  return static_cast<Expr>(nodes_.size() - 1);
}

void Exprs::grow_table() {
  for (const Slot &slot : std::exchange(table_, std::vector<Slot>(2 * table_.size()))) {
    if (slot.expr == Expr::none) continue;
    std::size_t at = slot.hash & (table_.size() - 1);
    while (table_[at].expr != Expr::none) at = (at + 1) & (table_.size() - 1);
    table_[at] = slot;
  }
}

Row Exprs::parameters(std::span<const Sort> of) {
  Row row;
  for (const Sort each : of) row.push_back(parameter(each, row.size()));
  return row;
}

Expr Exprs::construct(Sort sort, std::size_t constructor, std::span<const Expr> fields) {
  if (!fields.empty() && kind(fields[0]) == Kind::field) {
    const Expr whole = arguments(fields[0])[0];
    bool is_whole = this->sort(whole) == sort;
    for (std::size_t i = 0; is_whole && i < fields.size(); ++i) is_whole = fields[i] == field(whole, constructor, i);
    if (is_whole) return whole;
  }
  return make(Kind::construct, sort, std::int64_t(constructor), fields);
}

Expr Exprs::field(Expr subject, std::size_t constructor, std::size_t place) {
  if (kind(subject) == Kind::construct && index(subject) == constructor) return arguments(subject)[place];
  return make(Kind::field, sorts[sort(subject)].constructors[constructor].fields[place].sort,
              std::int64_t(place << 32 | constructor), {&subject, 1});
}

Expr Exprs::test(Expr subject, std::size_t constructor) {
  if (kind(subject) == Kind::construct) return truth(index(subject) == constructor);
  return make(Kind::test, Sort::boolean, std::int64_t(constructor), {&subject, 1});
}

Expr Exprs::negated(Expr formula) const {
  const auto parts = arguments(formula);
  return kind(formula) == Kind::ite && parts[1] == truth(false) && parts[2] == truth(true) ? parts[0] : Expr::none;
}

Expr Exprs::opposite(Expr constant) {
  if (kind(constant) != Kind::construct) return Expr::none;
  const auto &all = sorts[sort(constant)].constructors;
  const bool is_one_of_two = all.size() == 2 && all[0].fields.empty() && all[1].fields.empty();
  return is_one_of_two ? construct(sort(constant), 1 - index(constant)) : Expr::none;
}

Expr Exprs::ite(Expr condition, Expr then, Expr otherwise) {
  if (condition == truth(true) || then == otherwise) return then;
  if (condition == truth(false)) return otherwise;
  if (const Expr inner = negated(condition); inner != Expr::none) return ite(inner, otherwise, then);
  if (then == truth(true) && otherwise == truth(false)) return condition;
  if (then == truth(false) && otherwise == truth(true)) {
    const auto parts = arguments(condition);
    if (kind(condition) == Kind::at_most) return at_most_zero(plus(number(1), parts[0], -1));
    if (kind(condition) == Kind::ite) return ite(parts[0], negation(parts[1]), negation(parts[2]));
    for (std::size_t i = 0; kind(condition) == Kind::equal && i < 2; ++i)
      if (const Expr other = opposite(parts[i]); other != Expr::none) return equal(parts[1 - i], other);
  }
  return make(Kind::ite, sort(then), 0, std::array{condition, then, otherwise});
}

Expr Exprs::conjunction(std::span<const Expr> formulas) {
  Expr result = truth(true);
  for (std::size_t i = formulas.size(); i-- > 0;) result = ite(formulas[i], result, truth(false));
  return result;
}

bool Exprs::is_built_from(Expr whole, Expr part) const {
  return kind(whole) == Kind::construct && !is_value(whole) &&
         std::ranges::any_of(arguments(whole), [&](Expr each) { return each == part || is_built_from(each, part); });
}

Expr Exprs::equal(Expr a, Expr b) {
  if (a == b || (is_value(a) && is_value(b))) return truth(a == b);
  if (sort(a) == Sort::integer) return equal_to_zero(plus(a, b, -1));
  if (kind(a) == Kind::construct && kind(b) == Kind::construct) {
    if (tag(a) != tag(b)) return truth(false);
    Row parts;
    for (const Expr each : arguments(a)) parts.push_back(equal(each, arguments(b)[parts.size()]));
    return conjunction(parts);
  }
  if (is_built_from(a, b) || is_built_from(b, a)) return truth(false);
  if (is_value(a) || (!is_value(b) && precedes(b, a))) std::swap(a, b);
  if (kind(b) == Kind::number) return b == truth(true) ? a : negation(a);
  if (const auto parts = arguments(a); kind(a) == Kind::ite && is_value(b))
    return ite(parts[0], equal(parts[1], b), equal(parts[2], b));
  return make(Kind::equal, Sort::boolean, 0, std::array{a, b});
}

Expr Exprs::equal_to_zero(Expr term) {
  Linear parts = linear(term);
  if (parts.terms.empty()) return truth(parts.constant == 0);
  const std::int64_t divisor = divide_out(parts), sign = parts.terms[0].second < 0 ? -1 : 1;
  if (parts.constant % divisor != 0) return truth(false);
  parts.constant /= divisor;
  return make(Kind::equal, Sort::boolean, 0, std::array{plus(number(0), sum(std::move(parts)), sign), number(0)});
}

Expr Exprs::at_most_zero(Expr term) {
  Linear parts = linear(term);
  if (parts.terms.empty()) return truth(parts.constant <= 0);
  const std::int64_t divisor = divide_out(parts);
  parts.constant = parts.constant / divisor + (parts.constant % divisor > 0 ? 1 : 0);
  return make(Kind::at_most, Sort::boolean, 0, std::array{sum(std::move(parts))});
}

Linear Exprs::linear(Expr term) const {
  if (kind(term) == Kind::number) return {{}, tag(term)};
  Linear result{{}, kind(term) == Kind::sum ? tag(term) : 0};
  for (const Expr each : kind(term) == Kind::sum ? arguments(term) : std::span<const Expr>(&term, 1))
    if (kind(each) == Kind::scaled)
      result.terms.emplace_back(arguments(each)[0], tag(each));
    else
      result.terms.emplace_back(each, 1);
  return result;
}

Expr Exprs::plus(Expr a, Expr b, std::int64_t factor) {
  Linear result = linear(a);
  const Linear other = linear(b);
  for (const auto &[atom, own] : other.terms) result.terms.emplace_back(atom, combined(0, own, factor));
  result.constant = combined(result.constant, other.constant, factor);
  return sum(std::move(result));
}

Expr Exprs::sum(Linear linear) {
  spend(6);
  auto &terms = linear.terms;
  std::ranges::sort(terms, [&](const auto &a, const auto &b) { return precedes(a.first, b.first); });
  Row parts;
  for (std::size_t i = 0; i < terms.size(); ++i) {
    const auto [atom, factor] = terms[i];
    if (i + 1 < terms.size() && terms[i + 1].first == atom)
      terms[i + 1].second = combined(terms[i + 1].second, factor);
    else if (factor != 0)
      parts.push_back(factor == 1 ? atom : make(Kind::scaled, Sort::integer, factor, {&atom, 1}));
  }
  if (parts.empty()) return number(linear.constant);
  return parts.size() == 1 && linear.constant == 0 ? parts[0] : make(Kind::sum, Sort::integer, linear.constant, parts);
}

Expr Exprs::remade(Expr expr, std::span<const Expr> parts) {
  if (std::ranges::equal(parts, arguments(expr))) return expr;
  switch (kind(expr)) {
  case Kind::sum:
    return std::accumulate(parts.begin(), parts.end(), number(tag(expr)), [&](Expr a, Expr b) { return plus(a, b); });
  case Kind::scaled: return plus(number(0), parts[0], tag(expr));
  case Kind::at_most: return at_most_zero(parts[0]);
  case Kind::equal: return equal(parts[0], parts[1]);
  case Kind::ite: return ite(parts[0], parts[1], parts[2]);
  case Kind::test: return test(parts[0], index(expr));
  case Kind::field: return field(parts[0], index(expr), place(expr));
  case Kind::construct: return construct(sort(expr), index(expr), parts);
  default: return call(index(expr), sort(expr), parts);
  }
}

Expr Exprs::simplest(Sort sort) {
  if (sort == Sort::boolean || sort == Sort::integer) return make(Kind::number, sort, 0, {});
  Row fields;
  for (const syntax::Field &each : sorts[sort].constructors[sorts[sort].base].fields)
    fields.push_back(simplest(each.sort));
  return construct(sort, sorts[sort].base, fields);
}

std::size_t Exprs::size(std::span<const Expr> row) const {
  std::size_t total = 0;
  for (const Expr each : row) total += size(each);
  return total;
}

Row Exprs::subterms(std::span<const Expr> roots) {
  marks_.resize(nodes_.size());
  ++walks_;
  Row found;
  const auto visit = [&](const auto &self, Expr expr) -> void {
    if (std::exchange(marks_[static_cast<std::size_t>(expr)], walks_) == walks_) return;
    for (const Expr each : arguments(expr)) self(self, each);
    found.push_back(expr);
  };
  for (const Expr root : roots) visit(visit, root);
  spend(4 + found.size());
  return found;
}

bool Exprs::contains(Expr whole, Expr part) {
  spend(1);
  return whole == part ||
         (whole > part && std::ranges::any_of(arguments(whole), [&](Expr each) { return contains(each, part); }));
}

Expr Exprs::instance(Expr pattern, std::span<const Expr> values) {
  if (!contains(pattern, Kind::parameter)) return pattern;
  if (kind(pattern) == Kind::parameter) return values[index(pattern)];
  spend(2);
  Row parts(arguments(pattern).begin(), arguments(pattern).end());
  for (Expr &each : parts) each = instance(each, values);
  return remade(pattern, parts);
}

Expr Exprs::replaced(Expr expr, Replacements &replacements) {
  if (const auto found = replacements.find(expr); found != replacements.end()) return found->second;
  if (arguments(expr).empty()) return expr;
  spend(5);
  Row parts(arguments(expr).begin(), arguments(expr).end());
  for (Expr &each : parts) each = replaced(each, replacements);
  const Expr result = remade(expr, parts);
  return replacements[expr] = result;
}

Row Exprs::replaced(Row row, Replacements replacements) {
  for (Expr &each : row) each = replaced(each, replacements);
  return row;
}

bool Exprs::match(Expr pattern, Expr target, Row &values) {
  spend(1);
  if (sort(pattern) != sort(target)) return false;
  if (kind(pattern) == Kind::parameter) {
    Expr &value = values[index(pattern)];
    if (value == Expr::none) value = target;
    return value == target;
  }
  const auto parts = arguments(pattern), others = arguments(target);
  if (kind(pattern) == Kind::sum && parts.size() == 1)
    return match(parts[0], plus(target, number(tag(pattern)), -1), values);
  if (kind(pattern) != kind(target) || tag(pattern) != tag(target) || parts.size() != others.size()) return false;
  for (std::size_t i = 0; i < parts.size(); ++i)
    if (!match(parts[i], others[i], values)) return false;
  return true;
}

} // namespace trawl::induction
