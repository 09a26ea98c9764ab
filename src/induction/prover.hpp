#pragma once

#include "src/induction/explorer.hpp"
#include "src/induction/goal.hpp"

namespace trawl::induction {

/// Searches for proofs by induction. Where a case is stuck, it tries to prove a generalisation of that case. If that
/// fails, it proves those of the `Explorer`'s conjectures that would simplify a stuck case, and tries again.
class Prover {
public:
  Prover(Program &program, Tester &tester) : program_(program), tester_(tester), lemmas_(program) {}

  /// Shows that the formula never holds. Nothing if it gives up.
  std::optional<Trace> refute(Expr formula);

  const Lemmas &lemmas() const { return lemmas_; }
  /// An argument in a trace, with fields in place of the variables that splits have brought in.
  Expr resolved(Expr argument) { return program_.replaced(argument, origins_); }

private:
  /// A try at one claim, or at the formula.
  struct Attempt {
    Lemma lemma;
    /// How deep further lemmas may nest.
    std::size_t depth;
  };
  enum class Guesses : std::uint8_t { small, all };

  std::optional<std::size_t> prove(const Claim &claim, std::size_t depth);
  std::optional<Lemma> search(const Claim &claim, std::size_t depth);
  bool close(Attempt &attempt, Goal goal);
  bool finish(Attempt &attempt, Goal goal, Guesses guesses);
  bool conclude(Attempt &attempt, Goal goal, Guesses guesses);
  bool by_lemma(Attempt &attempt, const Goal &goal, Guesses guesses);
  /// Whether `settle` succeeds on each case. If not, the trace is as before.
  template <class Settle> bool by_cases(Attempt &attempt, const Goal &goal, Expr subject, const Settle &settle);

  void prove_bounds(std::span<const std::size_t> functions);
  void prove_conjectures(const Explorer &explorer, std::uint64_t ticks);
  bool is_wanted(const Conjecture &conjecture);
  void allow(std::uint64_t ticks) { limit_ = program_.spent() + ticks; }
  bool is_tired() const { return program_.spent() > limit_; }

  Program &program_;
  Tester &tester_;
  Lemmas lemmas_;
  Exprs::Replacements origins_;
  /// The claims that are being proved or have failed lately, each with the depth that it had.
  std::map<Claim, std::size_t> tried_;
  /// By function, the calls in cases that were stuck.
  std::map<std::size_t, std::set<Expr>> stuck_;
  std::set<std::size_t> bounded_;
  std::uint64_t limit_ = 0;
};

} // namespace trawl::induction
