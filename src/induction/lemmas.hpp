#pragma once

#include "src/induction/program.hpp"

#include <map>

namespace trawl::induction {

/// An instance that a proof needs.
struct Use {
  enum class Of : std::uint8_t { equation, lemma, hypothesis };

  Of of;
  /// Of the function or the lemma.
  std::size_t index;
  Row arguments;
};
/// A proof is only the list of its instances. What is left is a question without quantifiers.
using Trace = std::vector<Use>;

struct Lemma {
  Claim claim;
  /// What the trace has for the parameters.
  Row variables;
  /// The parameter that is smaller in each hypothesis.
  std::optional<std::size_t> measure;
  Trace trace;
};

/// A lemma, read as: the call on the left equals the right side if the conditions hold.
struct Rewrite {
  std::size_t lemma;
  Expr left, right;
  Row conditions;
};

/// The claims that are proved, each from those before it.
class Lemmas {
public:
  explicit Lemmas(Program &program) : program_(program) {}

  std::size_t add(Lemma lemma);
  std::optional<std::size_t> find(const Claim &claim) const;
  const Lemma &operator[](std::size_t lemma) const { return lemmas_[lemma]; }
  std::size_t size() const { return lemmas_.size(); }

  std::span<const Rewrite> rewrites(std::size_t function) const;
  /// The lemmas that bound a call of the function without a condition: their instances where the left side matches.
  /// The right side is then at most 0.
  std::span<const Rewrite> bounds(std::size_t function) const;

private:
  void add_rules(std::size_t lemma, std::size_t conclusion);

  Program &program_;
  std::deque<Lemma> lemmas_;
  std::map<Claim, std::size_t> numbers_;
  std::map<std::size_t, std::vector<Rewrite>> rewrites_, bounds_;
};

} // namespace trawl::induction
