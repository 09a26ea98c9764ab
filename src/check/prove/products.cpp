#include "src/check/prove/products.hpp"

#include <map>

namespace trawl::check {
namespace {

mpz_class coefficient_in(const proof::Sum &sum, proof::Term term) {
  const auto found = std::ranges::find(sum.parts, term, &proof::Sum::Part::term);
  return found == sum.parts.end() ? mpz_class() : found->coefficient;
}

/// Gives each term a normal form modulo linear equations, with the facts from which the simplex can see that.
class ProductNormaliser {
public:
  /// `scale` times some term equals `value`.
  struct Scaled {
    mpz_class scale;
    proof::Term value;
  };

  explicit ProductNormaliser(proof::Rules &rules) : rules_(rules), terms_(rules.terms) {}

  void assume_zero(const proof::Sum &sum) {
    if (!terms_.is_integer(sum) || std::ranges::any_of(sum.parts, [&](auto &part) { return is_product(part.term); }))
      return;
    const proof::Term rest = normal(terms_.sum(sum)).value;
    if (!terms_.linear(rest).parts.empty()) zeros_.push_back(rest);
  }

  Scaled normal(proof::Term term) {
    Scaled result{1, term};
    const proof::Sum given = terms_.linear(term);
    for (const proof::Sum::Part &part : given.parts)
      if (is_product(part.term)) {
        const Scaled inner = normal_product(part.term);
        // The coefficient is the given one: an earlier part's normal form may hold this term again.
        const mpz_class factor = part.coefficient * result.scale;
        result.value =
            terms_.sum({{{result.value, inner.scale}, {part.term, -factor * inner.scale}, {inner.value, factor}}});
        result.scale *= inner.scale;
      }
    for (const proof::Term zero : zeros_) {
      const proof::Sum::Part pivot = terms_.linear(zero).parts.back();
      const mpz_class own = coefficient_in(terms_.linear(result.value), pivot.term);
      if (own == 0) continue;
      const mpz_class common = gcd(own, pivot.coefficient), scale = pivot.coefficient / common;
      result = {result.scale * scale, terms_.sum({{{result.value, scale}, {zero, -own / common}}})};
    }
    return result;
  }

  std::vector<proof::Fact> facts;

private:
  bool is_product(proof::Term term) const { return terms_[term].function.op == proof::Op::product; }

  // If sa = A and tb = B, then st * ab - AB = (sa - A) * tb + (tb - B) * A = 0.
  Scaled normal_product(proof::Term product) {
    if (const auto known = products_.find(product); known != products_.end()) return known->second;
    const proof::Term a = terms_[product].arguments[0], b = terms_[product].arguments[1];
    const Scaled left = normal(a), right = normal(b);
    const auto vanishes = [&](proof::Term given, const Scaled &form, proof::Term factor) {
      const proof::Term gap = terms_.sum({{{given, form.scale}, {form.value, -1}}});
      facts.push_back(rules_.product_zero(gap, factor));
      facts.push_back(rules_.expansion(terms_.product(gap, factor)));
    };
    vanishes(a, left, b);
    vanishes(b, right, left.value);
    facts.push_back(rules_.expansion(product));
    return products_[product] = {left.scale * right.scale, rules_.expanded(terms_.product(left.value, right.value))};
  }

  proof::Rules &rules_;
  proof::Terms &terms_;
  /// Terms that are zero. No later one has the last part of an earlier one.
  std::vector<proof::Term> zeros_;
  std::map<proof::Term, Scaled> products_;
};

} // namespace

std::vector<proof::Fact> multiply_hypotheses(proof::Rules &rules, std::span<const proof::Formula> hypotheses,
                                             std::span<const proof::Term> products) {
  proof::Terms &terms = rules.terms;
  const proof::Term outermost = std::ranges::max(products);
  std::vector<proof::Fact> facts;
  std::vector<proof::Term> naturals;
  for (const proof::Formula literal : hypotheses) {
    const proof::FormulaNode &atom = terms[literal];
    // A hypothesis that has the product is the negated conclusion.
    if (!terms.is_integer(atom.sum) || coefficient_in(atom.sum, outermost) != 0) continue;
    if (atom.kind == proof::Kind::at_most) {
      const proof::Term sum = terms.sum(atom.sum);
      naturals.push_back(is_negated(literal) ? terms.sum({{{sum, 1}}, -1}) : terms.sum({{{sum, -1}}}));
      for (const proof::Term other : naturals) {
        facts.push_back(rules.product_sign(naturals.back(), other));
        facts.push_back(rules.expansion(terms.product(naturals.back(), other)));
      }
    } else if (atom.kind == proof::Kind::zero && !is_negated(literal)) {
      for (const proof::Term factor : terms[outermost].arguments) {
        facts.push_back(rules.product_zero(terms.sum(atom.sum), factor));
        facts.push_back(rules.expansion(terms.product(terms.sum(atom.sum), factor)));
      }
    }
  }
  for (const proof::Term product : products) facts.push_back(rules.expansion(product));
  return facts;
}

std::vector<proof::Fact> normalise_products(proof::Rules &rules, std::span<const proof::Formula> hypotheses,
                                            std::span<const proof::Term> products) {
  ProductNormaliser normaliser(rules);
  for (const proof::Formula literal : hypotheses)
    if (rules.terms[literal].kind == proof::Kind::zero && !is_negated(literal))
      normaliser.assume_zero(rules.terms[literal].sum);
  for (const proof::Term product : products) normaliser.normal(product);
  return std::move(normaliser.facts);
}

} // namespace trawl::check
