// The rules of logic and equality, and the list of facts.
#include "src/kernel/proof/rules.hpp"

#include <algorithm>

namespace trawl::kernel::proof {

Fact Rules::record(Clause clause, Frame frame) {
  spend_(10 + 2 * clause.size());
  for (const Formula literal : clause)
    require(static_cast<std::size_t>(literal) < terms.formula_count(), "there is no such formula");
  require(facts_.size() < UINT32_MAX, "there are too many facts");
  std::erase(clause, Formula::falsity);
  facts_.push_back({std::move(clause), frame});
  return static_cast<Fact>(facts_.size() - 1);
}

// A fact's other frames lie outside its innermost one, and so are open as long as that is.
const Rules::Entry &Rules::standing(Fact fact) const {
  const Entry &entry = item(facts_, fact);
  require(open_[entry.frame], "a fact rests on an assumption that has been withdrawn");
  return entry;
}

const TermNode &Rules::application(Term term, Op op) const {
  require(terms[term].function.op == op, "an axiom does not apply to a term");
  return terms[term];
}

Fact Rules::conjunct(Formula conjunction, Formula child) {
  const FormulaNode &node = terms[conjunction];
  require(node.kind == Kind::conjunction && !is_negated(conjunction), "a formula is no conjunction");
  require(std::ranges::binary_search(node.children, child), "a formula is no child of a conjunction");
  return record({!conjunction, child});
}

Fact Rules::conjoin(Formula conjunction) {
  const FormulaNode &node = terms[conjunction];
  require(node.kind == Kind::conjunction && !is_negated(conjunction), "a formula is no conjunction");
  Clause clause{conjunction};
  for (const Formula child : node.children) clause.push_back(!child);
  return record(std::move(clause));
}

Fact Rules::branch(Formula ite, bool condition) {
  const FormulaNode &node = terms[ite];
  require(node.kind == Kind::ite, "a formula is no ite");
  const Formula test = condition ? node.children[0] : !node.children[0], taken = node.children[condition ? 1 : 2];
  return record({!ite, !test, is_negated(ite) ? !taken : taken});
}

// Suppose that the clause is false. Each formula that gets marked is then true, so a premise with only false literals
// is a contradiction.
Fact Rules::resolve(Clause clause, std::span<const Fact> premises) {
  marks_.resize(terms.formula_count());
  ++mark_;
  const auto is_false = [&](Formula literal) { return item(marks_, !literal) == mark_; };
  const auto make_true = [&](Formula literal) { marks_[static_cast<std::size_t>(literal)] = mark_; };
  make_true(Formula::truth);
  for (const Formula literal : clause) {
    if (is_false(!literal)) return record(std::move(clause)); // It holds a literal and its negation.
    make_true(!literal);
  }
  Frame frame = 0;
  std::size_t work = 0;
  for (const Fact fact : premises) {
    const Entry &premise = standing(fact);
    frame = std::max(frame, premise.frame);
    work += 1 + premise.clause.size() / 8;
    const auto open = std::ranges::find_if_not(premise.clause, is_false);
    if (open == premise.clause.end()) {
      spend_(work);
      return record(std::move(clause), frame);
    }
    if (std::all_of(open, premise.clause.end(), [&](Formula other) { return other == *open || is_false(other); }))
      make_true(*open);
  }
  throw Refusal("a clause does not follow by unit propagation");
}

Fact Rules::transitivity(std::span<const Term> chain) {
  require(!chain.empty(), "a chain of equations is empty");
  Clause clause{terms.equal(chain.front(), chain.back())};
  for (std::size_t i = 1; i < chain.size(); ++i) clause.push_back(!terms.equal(chain[i - 1], chain[i]));
  return record(std::move(clause));
}

Fact Rules::congruence(Term a, Term b) {
  const TermNode &left = terms[a], &right = terms[b];
  require(left.function == right.function && left.function.op != Op::sum, "two terms differ in their function");
  Clause clause{terms.equal(a, b)};
  for (std::size_t i = 0; i < left.arguments.size(); ++i)
    clause.push_back(!terms.equal(left.arguments[i], item(right.arguments, i)));
  return record(std::move(clause));
}

} // namespace trawl::kernel::proof
