#include "src/check/prove/replay.hpp"

#include "solver/term/print.hpp"
#include "src/check/prove/linear.hpp"

namespace trawl::check {

// An experiment's rules for pivots and branches stay out of the search for certificates.
Replay::Replay(const Context &context, proof::Rules &rules, Translation &question, const Assertions &assertions,
               std::shared_ptr<const ProofLog> log)
    : context_(context.plain()), rules_(rules), translation_(&question), lemma_prover_(context_, rules),
      assertions_(assertions), log_(std::move(log)), steps_(context.statistics.counter("kernel.steps")),
      lemmas_(context.statistics.counter("kernel.lemmas")) {}

void Replay::take_definitions() {
  for (; definitions_ < log_->definitions.size(); ++definitions_) {
    const ProofLog::Definition &definition = log_->definitions[definitions_];
    const proof::Term a = translation_.term(definition.a), b = translation_.term(definition.b);
    translation_.name(definition.var,
                      definition.is == ProofLog::Definition::Is::quotient
                          ? rules_.terms.apply({proof::Op::quotient}, {a, b})
                          : rules_.terms.apply({proof::Op::difference}, {std::min(a, b), std::max(a, b)}));
  }
}

// A guard is `true`. So a clause that holds the guard of a frame becomes a fact that rests on that frame.
proof::Clause Replay::translated(std::span<const Lit> clause) {
  proof::Clause result;
  result.reserve(clause.size());
  for (const Lit lit : clause) {
    const std::size_t variable = code(lit) >> 1;
    const bool negated = (code(lit) & 1) != 0;
    if (variable >= meanings_.size()) meanings_.resize(variable + 1);
    if (!meanings_[variable]) meanings_[variable] = translation_.formula(log_->meaning(lit ^ negated));
    const proof::Formula literal = negated ? !*meanings_[variable] : *meanings_[variable];
    if (literal != proof::Formula::falsity) result.push_back(literal);
  }
  return result;
}

proof::Fact Replay::assertion(Formula formula, proof::Clause clause) {
  const proof::Fact *fact = find_value(assertions_, formula);
  proof::require(fact != nullptr, "the proof uses a formula that is not asserted");
  if (!formula.is_or() || clause.size() == 1) return *fact;
  return rules_.resolve(std::move(clause), std::array{*fact, rules_.conjoin(!translation_.formula(formula))});
}

/// A clause by which `!output` implies something of its children.
proof::Fact Replay::gate(proof::Formula output, proof::Clause clause) {
  if (rules_.terms[output].kind == proof::Kind::ite)
    return rules_.resolve(std::move(clause), std::array{rules_.branch(!output, true), rules_.branch(!output, false)});
  if (!is_negated(output)) return rules_.conjoin(output);
  std::vector<proof::Formula> others;
  for (const proof::Formula literal : clause)
    if (literal != output) others.push_back(!literal);
  if (others.size() == 1) return rules_.conjunct(!output, !others[0]);
  // A short disjunction under a conjunction has no variable of its own.
  const proof::Formula none = rules_.terms.conjunction(std::move(others));
  return rules_.resolve(std::move(clause), std::array{rules_.conjunct(!output, !none), rules_.conjoin(none)});
}

std::optional<proof::Fact> Replay::lemma(Formula formula, const proof::Clause &clause) {
  std::vector<LemmaKey> keys;
  if (const auto *noted = find_value(log_->keys, formula))
    for (const auto &[arrays, index] : *noted) keys.emplace_back(translation_.sort(arrays), translation_.term(index));
  return lemma_prover_.prove(clause, keys);
}

std::optional<proof::Fact> Replay::conflict(const proof::Clause &clause, const Splits &splits) {
  const SplitHints hints = hints_from(splits, [&](const Linear &term) {
    return rules_.terms.at_most_zero({{{translation_.term(term), 1}}});
  });
  std::vector<proof::Formula> literals;
  literals.reserve(clause.size());
  for (const proof::Formula literal : clause) literals.push_back(!literal);
  if (const std::optional<proof::Fact> fact = refute_linear(context_, rules_, literals, hints)) return fact;
  // What a divisibility says of its remainder follows from the axiom of quotients.
  return lemma_prover_.prove(clause);
}

proof::Fact Replay::given(std::span<const Lit> literals) {
  using Is = ProofLog::Origin::Is;
  proof::Clause clause = translated(literals);
  const ProofLog::Origin *origin = log_->origin(literals);
  if (origin != nullptr && origin->is == Is::assertion) return assertion(origin->formula, std::move(clause));
  const bool is_lemma = origin != nullptr && origin->is == Is::lemma;
  if (std::ranges::count(clause, proof::Formula::truth) > 0) return rules_.resolve(std::move(clause), {});
  // A formula is numbered after its parts.
  const proof::Formula output = clause.empty() ? proof::Formula::truth : std::ranges::max(clause);
  if (!is_lemma && !rules_.terms[output].children.empty()) return gate(output, std::move(clause));
  ++lemmas_;
  const std::optional<proof::Fact> fact =
      is_lemma ? lemma(origin->formula, clause) : conflict(clause, origin != nullptr ? origin->splits : Splits());
  if (fact) return *fact;
  constexpr std::size_t longest_message = 1000;
  std::string message = "a lemma has no proof:";
  for (const Lit lit : literals) {
    const Formula meant = log_->meaning(Lit{code(lit) & ~1U}) ^ ((code(lit) & 1) != 0);
    if (!meant.is_false() && message.size() < longest_message) message += " " + describe(context_.terms, meant);
  }
  throw proof::Refusal(message.substr(0, longest_message));
}

proof::Fact Replay::conclusion() {
  take_definitions();
  const ClauseTrace &trace = log_->trace;
  facts_.resize(trace.size());
  proof::require(trace.conclusion < trace.size(), "the log has no conclusion");
  std::vector<proof::Fact> premises;
  for (std::vector<ClauseTrace::Id> todo{trace.conclusion}; !todo.empty();) {
    const ClauseTrace::Id id = todo.back();
    if (facts_[id]) {
      todo.pop_back();
      continue;
    }
    premises.clear();
    for (const ClauseTrace::Id premise : trace.premises(id)) {
      proof::require(premise < id, "a clause is derived from a later one");
      facts_[premise] ? premises.push_back(*facts_[premise]) : todo.push_back(premise);
    }
    if (todo.back() != id) continue;
    ++steps_;
    facts_[id] = trace.is_given(id) ? given(trace.clause(id)) : rules_.resolve(translated(trace.clause(id)), premises);
  }
  return *facts_[trace.conclusion];
}

} // namespace trawl::check
