#include "src/lower/laws.hpp"

namespace trawl::lower {
namespace {

bool commutes(syntax::Op op) { return op == syntax::Op::bvand || op == syntax::Op::bvmul; }

} // namespace

// These serve `bvor` and `bvxor` too, which are `a + b - result` and `a + b - 2 result`.
std::vector<Formula> Laws::laws_of_and(const Use &use, const Linear &result) {
  const auto &[op, a, b] = use;
  const Integer modulus = power_of_two(op.second), top = power_of_two(op.second - 1);
  const Linear either = a + b - result;
  const auto below = [&](const Integer &bound) {
    return terms_.implies(terms_.conjunction({terms_.lt(a, bound), terms_.lt(b, bound)}), terms_.lt(either, bound));
  };
  std::vector<Formula> all{
      terms_.le(result, a),
      terms_.le(result, b),
      terms_.lt(either, modulus),
      terms_.implies(terms_.eq(a, b), terms_.eq(result, a)),
      below(top),
      terms_.implies(terms_.conjunction({terms_.ge(a, top), terms_.ge(b, top)}), terms_.ge(result, top))};
  for (const std::size_t place : places_) {
    if (place >= op.second) continue;
    const Integer bound = power_of_two(place);
    const auto apart = [&](const Linear &high, const Linear &low) {
      return terms_.implies(terms_.conjunction({terms_.lt(low, bound), terms_.divides(bound, high)}),
                            terms_.le(result, 0));
    };
    all.insert(all.end(), {below(bound), apart(a, b), apart(b, a)});
  }
  return all;
}

std::vector<Formula> Laws::laws(const Use &use, const Linear &result) {
  using enum syntax::Op;
  const auto &[op, a, b] = use;
  const Integer width = static_cast<std::int64_t>(op.second), modulus = power_of_two(op.second);
  const auto is_if = [&](Formula condition, const Linear &value) {
    return terms_.implies(condition, terms_.eq(result, value));
  };
  const auto at_most_half_if = [&](Formula condition) { return terms_.implies(condition, terms_.le(result * 2, a)); };
  const auto in_turn = [&](const Integer &start) {
    return is_if(terms_.conjunction({terms_.ge(a, start), terms_.lt(a, start + modulus)}), a - start);
  };
  const Formula by_zero = terms_.le(b, 0);
  switch (op.first) {
  case bvand: return laws_of_and(use, result);
  case bvmul:
    return {is_if(terms_.le(a, 0), 0), is_if(by_zero, 0), is_if(terms_.eq(a, 1), b), is_if(terms_.eq(b, 1), a),
            terms_.iff(terms_.divides(2, result), terms_.disjunction({terms_.divides(2, a), terms_.divides(2, b)}))};
  case bvudiv:
    return {terms_.ite(by_zero, terms_.eq(result, modulus - 1), terms_.le(result, a)), is_if(terms_.eq(b, 1), a),
            at_most_half_if(terms_.ge(b, 2)), terms_.iff(terms_.lt(a, b), terms_.le(result, 0))};
  case bvurem:
    return {terms_.ite(terms_.disjunction({by_zero, terms_.lt(a, b)}), terms_.eq(result, a),
                       terms_.conjunction({terms_.lt(result, b), terms_.le(result, a - b)}))};
  case bvshl: return {is_if(by_zero, a), is_if(terms_.le(a, 0), 0), is_if(terms_.ge(b, width), 0)};
  case bvlshr: return {is_if(by_zero, a), at_most_half_if(!by_zero), is_if(terms_.ge(b, width), 0)};
  case int_to_bv: return {in_turn(-modulus), in_turn(0), in_turn(modulus)};
  default: throw std::logic_error("the operator has no laws");
  }
}

TermId Laws::result(syntax::Op op, std::size_t width, TermId a, TermId b) {
  TermTable &integers = space_.integers;
  if (commutes(op) && b < a) std::swap(a, b);
  const std::pair key(Operator(op, width), std::pair(a, b));
  if (const Var *known = find_value(results_, key)) return integers.make(*known);
  Use use{key.first, integers.linear(integers.shortened(a)), integers.linear(integers.shortened(b))};
  const Var var = integers.constrained(Sort::integer, [&](Var result) {
    std::vector<Formula> all = laws(use, result);
    space_.expansion.charge(10 * all.size());
    all.insert(all.end(), {terms_.ge(result, 0), terms_.lt(result, power_of_two(width))});
    return terms_.conjunction(std::move(all));
  });
  uses_.emplace(var, std::move(use));
  results_.emplace(key, var);
  return integers.make(var);
}

Formula Laws::same_operands(const Use &one, const Use &other) {
  const auto are = [&](const Linear &a, const Linear &b) {
    return terms_.conjunction({terms_.eq(one.a, a), terms_.eq(one.b, b)});
  };
  const Formula in_order = are(other.a, other.b);
  return commutes(one.op.first) ? terms_.disjunction({in_order, are(other.b, other.a)}) : in_order;
}

// Ackermann's lemmas. Each result meets a bounded number of others, which keeps the formula linear in size.
Formula Laws::congruences(std::span<const Var> defined, std::size_t first_new) {
  constexpr std::size_t most_partners = 32;
  HashMap<Operator, std::vector<Var>> earlier;
  std::vector<Formula> lemmas;
  for (std::size_t i = 0; i < defined.size(); ++i) {
    const Use *use = find_value(uses_, defined[i]);
    if (use == nullptr) continue;
    std::vector<Var> &alike = earlier[use->op];
    for (const Var other : std::span(alike).last(i < first_new ? 0 : std::min(alike.size(), most_partners))) {
      space_.expansion.charge(10);
      lemmas.push_back(terms_.implies(same_operands(*use, uses_.at(other)), terms_.eq(defined[i], other)));
    }
    alike.push_back(defined[i]);
  }
  return terms_.conjunction(std::move(lemmas));
}

} // namespace trawl::lower
