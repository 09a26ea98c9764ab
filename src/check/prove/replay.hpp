#pragma once

#include "solver/base/context.hpp"
#include "solver/proof/log.hpp"
#include "src/check/prove/lemma.hpp"
#include "src/check/prove/translation.hpp"

namespace trawl::check {

/// Turns the log of one search into calls of the kernel's rules. It is not trusted. It takes only the clauses that a
/// refutation uses, each once, and finds the certificates of the lemmas among them.
class Replay {
public:
  /// The fact of each assertion that stands.
  using Assertions = HashMap<Formula, proof::Fact>;

  Replay(const Context &context, proof::Rules &rules, Translation &question, const Assertions &assertions,
         std::shared_ptr<const ProofLog> log);

  const ProofLog *log() const { return log_.get(); }
  /// Proves the conclusion of the log, or throws a `Refusal`.
  proof::Fact conclusion();

private:
  void take_definitions();
  proof::Clause translated(std::span<const Lit> clause);
  proof::Fact given(std::span<const Lit> literals);
  proof::Fact assertion(Formula formula, proof::Clause clause);
  proof::Fact gate(proof::Formula output, proof::Clause clause);
  std::optional<proof::Fact> lemma(Formula formula, const proof::Clause &clause);
  std::optional<proof::Fact> conflict(const proof::Clause &clause, const Splits &splits);

  Context context_;
  proof::Rules &rules_;
  Translation translation_;
  LemmaProver lemma_prover_;
  const Assertions &assertions_;
  std::shared_ptr<const ProofLog> log_;
  std::size_t definitions_ = 0;
  /// By variable, and by the number of a clause.
  std::vector<std::optional<proof::Formula>> meanings_;
  std::vector<std::optional<proof::Fact>> facts_;
  Counter &steps_, &lemmas_;
};

} // namespace trawl::check
