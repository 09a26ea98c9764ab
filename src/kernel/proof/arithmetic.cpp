// The rules of arithmetic.
#include "src/kernel/proof/rules.hpp"

#include <algorithm>

namespace trawl::kernel::proof {

// Each premise says that some sum is at most zero, or less. So the same holds of `total`.
Fact Rules::farkas(std::span<const Weighted> premises) {
  Sum total;
  bool strict = false;
  Clause clause;
  for (const auto &[literal, weight] : premises) {
    const FormulaNode &atom = terms[literal];
    spend_((5 + 5 * atom.sum.parts.size()) * (1 + mpz_size(weight.get_mpz_t()) / 4));
    if (atom.kind == Kind::at_most)
      require(weight > 0, "the weight of an inequality is not positive");
    else
      require(atom.kind == Kind::zero && !is_negated(literal), "a premise is neither an inequality nor an equation");
    clause.push_back(!literal);
    if (!is_negated(literal)) {
      total.add(atom.sum, weight);
      continue;
    }
    // The negation of t <= 0 is -t < 0, which for an integer is -t + 1 <= 0.
    total.add(atom.sum, -weight);
    if (terms.is_integer(atom.sum))
      total.constant += weight;
    else
      strict = true;
  }
  const mpz_class constant = total.constant;
  total.constant = 0;
  require(terms.zero(std::move(total)) == Formula::truth, "a variable remains in a weighted sum");
  require(strict ? constant >= 0 : constant > 0, "a weighted sum is no contradiction");
  return record(std::move(clause));
}

Fact Rules::trichotomy(Formula equation) {
  const FormulaNode &atom = terms[equation];
  require(atom.kind == Kind::zero && !is_negated(equation), "a formula is no numeric equation");
  Sum opposite;
  opposite.add(atom.sum, -1);
  return record({equation, !terms.at_most_zero(atom.sum), !terms.at_most_zero(std::move(opposite))});
}

Fact Rules::division(Term quotient, int sign) {
  const std::vector<Term> &operands = application(quotient, Op::quotient).arguments;
  const Term dividend = operands[0], divisor = operands[1], nothing = terms.number(0);
  if (sign == 0) return record({!terms.equal(divisor, nothing), terms.equal(quotient, nothing)});
  const Term magnitude = terms.sum({{{divisor, sign > 0 ? 1 : -1}}});
  const Term remainder = terms.sum({{{dividend, 1}, {terms.product(quotient, divisor), -1}}});
  // If the magnitude is positive, then 0 <= remainder < magnitude.
  return record({terms.at_most(magnitude, nothing),
                 terms.conjunction({terms.at_most(nothing, remainder), !terms.at_most(magnitude, remainder)})});
}

Fact Rules::numerator(Term fraction) {
  const std::vector<Term> &operands = application(fraction, Op::fraction).arguments;
  const Sum denominator = terms.linear(operands[1]);
  require(denominator.parts.empty() && denominator.constant > 0, "a denominator is no positive number");
  return record({terms.zero({{{fraction, denominator.constant}, {operands[0], -1}}})});
}

Fact Rules::product_sign(Term a, Term b) {
  const Term nothing = terms.number(0);
  return record({!terms.at_most(nothing, a), !terms.at_most(nothing, b), terms.at_most(nothing, terms.product(a, b))});
}

Fact Rules::product_zero(Term a, Term b) {
  const Term nothing = terms.number(0);
  return record({!terms.equal(a, nothing), terms.equal(terms.product(a, b), nothing)});
}

/// Terms that are no sums, and whose product is the term, which is none either.
std::vector<Term> Rules::factors(Term term) {
  const auto is_sum = [&](Term each) { return terms[each].function.op == Op::sum; };
  std::vector<Term> result;
  for (std::vector<Term> todo{term}; !todo.empty();) {
    spend_(10);
    const Term next = todo.back();
    todo.pop_back();
    const TermNode &node = terms[next];
    if (node.function.op == Op::product && std::ranges::none_of(node.arguments, is_sum))
      todo.insert(todo.end(), node.arguments.begin(), node.arguments.end());
    else
      result.push_back(next);
  }
  return result;
}

// A monomial is the product of its factors in their order, so that equal ones are one term.
Term Rules::expanded(Term term) {
  const Sum given = terms.linear(term);
  Sum result{{}, given.constant};
  for (const auto &[part, coefficient] : given.parts) {
    const TermNode &node = terms[part];
    if (node.function.op != Op::product) {
      result.parts.push_back({part, coefficient});
      continue;
    }
    const Sum a = terms.linear(node.arguments[0]), b = terms.linear(node.arguments[1]);
    // (A + c)(B + d) = AB + d(A + c) + cB
    result.add(a, coefficient * b.constant);
    result.add({b.parts}, coefficient * a.constant);
    for (const Sum::Part &left : a.parts)
      for (const Sum::Part &right : b.parts) {
        std::vector<Term> all = factors(left.term);
        for (const Term factor : factors(right.term)) all.push_back(factor);
        std::ranges::sort(all);
        Term monomial = all[0];
        for (std::size_t i = 1; i < all.size(); ++i) monomial = terms.product(monomial, all[i]);
        result.parts.push_back({monomial, coefficient * left.coefficient * right.coefficient});
      }
  }
  return terms.sum(std::move(result));
}

Fact Rules::expansion(Term term) { return record({terms.equal(term, expanded(term))}); }

} // namespace trawl::kernel::proof
