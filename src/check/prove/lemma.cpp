#include "src/check/prove/lemma.hpp"

#include "src/check/prove/instances.hpp"
#include "src/check/prove/linear.hpp"

namespace trawl::check {

/// DPLL on the instances, with the simplex for all that is said of numbers. The negations of the lemma's literals are
/// its hypotheses.
class LemmaProver::Search {
public:
  explicit Search(LemmaProver &prover)
      : prover_(prover), context_(prover.context_), rules_(prover.rules_), instances_(rules_) {}

  std::optional<proof::Fact> run(const proof::Clause &clause, std::span<const LemmaKey> keys) {
    for (const auto &[arrays, index] : keys) instances_.read_at(arrays, index);
    for (const proof::Formula literal : clause) {
      if (holds(literal)) return rules_.resolve(clause, {});
      instances_.mention(literal);
      if (!holds(!literal)) assign(!literal, std::nullopt);
    }
    hypotheses_ = trail_;
    for (std::size_t i = 0; i < hypotheses_.size(); ++i)
      if (const proof::FormulaNode &node = rules_.terms[hypotheses_[i]];
          node.kind == proof::Kind::conjunction && !is_negated(hypotheses_[i]))
        hypotheses_.insert(hypotheses_.end(), node.children.begin(), node.children.end());
    const std::optional<proof::Fact> conflict = refute();
    return conflict ? std::optional(explain(*conflict, 0)) : std::nullopt;
  }

private:
  bool holds(proof::Formula literal) const { return literal == proof::Formula::truth || true_.contains(literal); }

  void assign(proof::Formula literal, std::optional<proof::Fact> reason) {
    true_.insert(literal);
    trail_.push_back(literal);
    reasons_.push_back(reason);
    instances_.open(literal);
  }

  /// Gives a clause that is false, if there is one. Else it sets `open_`.
  std::optional<proof::Fact> propagate() {
    for (bool changed = true; std::exchange(changed, false);) {
      open_.reset();
      context_.budget.spend(3 * instances_.all().size());
      for (std::size_t i = 0; i < instances_.all().size(); ++i) {
        const auto [fact, splits] = instances_.all()[i];
        const auto clause = rules_.clause(fact);
        if (std::ranges::any_of(clause, [&](proof::Formula literal) { return holds(literal); })) continue;
        const auto first = std::ranges::find_if(clause, [&](proof::Formula literal) { return !holds(!literal); });
        if (first == clause.end()) return fact;
        if (std::all_of(first, clause.end(), [&](proof::Formula other) { return other == *first || holds(!other); })) {
          assign(*first, fact);
          changed = true;
        } else if (splits && !open_) {
          open_ = *first;
        }
      }
    }
    return std::nullopt;
  }

  /// A clause that is false under the trail, which it extends.
  std::optional<proof::Fact> refute() {
    while (true) {
      if (const std::optional<proof::Fact> conflict = propagate()) return conflict;
      const std::size_t known = instances_.all().size();
      instances_.close(trail_, [&](proof::Term term) { return prover_.is_value(term); });
      while (compared_ < instances_.equations().size())
        if (const auto fact = prover_.distinct(instances_.equations()[compared_++])) instances_.add(*fact);
      if (instances_.all().size() > known) continue;
      if (const auto conflict = refute_linear(context_, rules_, trail_, {.search = exhausted_ && !open_}))
        return conflict;
      if (!std::exchange(widened_, true)) {
        instances_.widen(hypotheses_);
      } else if (open_) {
        return by_cases(rules_, *open_, !*open_, {}, [&](proof::Formula literal) { return refute_under(literal); });
      } else if (!std::exchange(exhausted_, true)) {
        instances_.exhaust(hypotheses_);
      } else {
        return std::nullopt;
      }
    }
  }

  std::optional<proof::Fact> refute_under(proof::Formula literal) {
    const std::size_t mark = trail_.size();
    assign(literal, std::nullopt);
    std::optional<proof::Fact> conflict = refute();
    if (conflict) conflict = explain(*conflict, mark);
    for (; trail_.size() > mark; trail_.pop_back()) true_.erase(trail_.back());
    reasons_.resize(mark);
    return conflict;
  }

  /// Resolves away the literals that were propagated from `mark` on.
  proof::Fact explain(proof::Fact conflict, std::size_t mark) {
    HashSet<proof::Formula> literals(rules_.clause(conflict).begin(), rules_.clause(conflict).end());
    std::vector<proof::Fact> premises{conflict};
    for (std::size_t i = trail_.size(); i-- > mark;) {
      if (!reasons_[i] || literals.erase(!trail_[i]) == 0) continue;
      premises.push_back(*reasons_[i]);
      for (const proof::Formula literal : rules_.clause(*reasons_[i]))
        if (literal != trail_[i]) literals.insert(literal);
    }
    std::ranges::reverse(premises);
    return rules_.resolve({literals.begin(), literals.end()}, premises);
  }

  LemmaProver &prover_;
  const Context &context_;
  proof::Rules &rules_;
  Instances instances_;
  HashSet<proof::Formula> true_;
  std::vector<proof::Formula> trail_;
  std::vector<std::optional<proof::Fact>> reasons_;
  /// A literal of a clause that does not hold yet.
  std::optional<proof::Formula> open_;
  /// With the children of those that are conjunctions.
  std::vector<proof::Formula> hypotheses_;
  /// How many equations have been looked at for values.
  std::size_t compared_ = 0;
  bool widened_ = false, exhausted_ = false;
};

std::optional<proof::Fact> LemmaProver::prove(const proof::Clause &clause, std::span<const LemmaKey> keys) {
  return Search(*this).run(clause, keys);
}

// A term is numbered after its parts.
bool LemmaProver::is_value(proof::Term term) {
  using enum proof::Op;
  const auto known = [&](proof::Term part) -> bool { return values_[static_cast<std::size_t>(part)]; };
  while (values_.size() <= static_cast<std::size_t>(term)) {
    const proof::TermNode &node = rules_.terms[static_cast<proof::Term>(values_.size())];
    const proof::Op op = node.function.op;
    values_.push_back((op == sum || op == fraction || op == construct || op == fill || op == store) &&
                      node.sum.parts.empty() && std::ranges::all_of(node.arguments, known));
  }
  return known(term);
}

std::optional<proof::Fact> LemmaProver::distinct(proof::Formula equation) {
  const std::vector<proof::Term> &sides = rules_.terms[equation].sides;
  const proof::Sorts::Info &info = rules_.terms.sorts[rules_.terms.sort(sides[0])];
  if (!info.is_array && info.size == proof::Sorts::Size::infinite) return std::nullopt;
  if (!is_value(sides[0]) || !is_value(sides[1])) return std::nullopt;
  // The search comes by its own equation, and finds this entry.
  if (!distinct_.emplace(equation, std::nullopt).second) return distinct_.at(equation);
  try {
    const std::optional<proof::Fact> fact = prove({!equation});
    return distinct_[equation] = fact;
  } catch (...) {
    distinct_.erase(equation);
    throw;
  }
}

} // namespace trawl::check
