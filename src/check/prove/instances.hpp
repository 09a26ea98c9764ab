#pragma once

#include "solver/base/hash.hpp"
#include "src/check/prove/cases.hpp"

#include <map>

namespace trawl::check {

/// The instances of axioms that the terms of one lemma suggest. The solver folds terms as it builds a lemma, so that
/// one of its steps may be many of the kernel's.
class Instances {
public:
  struct Instance {
    proof::Fact fact;
    /// Whether it is worth a case split.
    bool splits = true;
  };

  explicit Instances(proof::Rules &rules) : rules_(rules), terms_(rules.terms) {}

  void add(proof::Fact fact, bool splits = true);
  /// Takes the terms of a formula, and adds what each says by itself.
  void mention(proof::Formula formula);
  /// Reads all arrays of a sort at an index, also those that are mentioned later.
  void read_at(proof::Sort arrays, proof::Term index);
  /// Adds the gates of a conjunction or an `ite` that holds, or of a negated one.
  void open(proof::Formula literal);
  /// Adds the instances of congruence and transitivity that the equations among the true `literals` call for. Where
  /// those join two values, it mentions their equation.
  void close(std::span<const proof::Formula> literals, const std::function<bool(proof::Term)> &is_value);

  /// Adds what the rarer lemmas need: extensionality, acyclicity, folds, constant arrays and products.
  void widen(std::span<const proof::Formula> hypotheses);
  /// The last resort: polynomial identities, and reads that tell the values of arrays apart.
  void exhaust(std::span<const proof::Formula> hypotheses);

  const std::vector<Instance> &all() const { return all_; }
  /// All that are mentioned between arrays, or terms of datatypes.
  const std::vector<proof::Formula> &equations() const { return equations_; }

private:
  void mention(proof::Term term);
  /// Takes the terms that have been mentioned, and those that their instances mention in turn.
  void settle();
  void describe(proof::Term term);
  void read(proof::Term array, std::optional<proof::Term> index);
  void unfold_folds(const std::vector<proof::Term> &given);
  bool is(proof::Op op, proof::Term term) const { return terms_[term].function.op == op; }
  bool is_key(proof::Term select) const;

  proof::Rules &rules_;
  proof::Terms &terms_;
  std::vector<Instance> all_;
  HashSet<proof::Formula> formulas_, opened_;
  HashSet<proof::Term> known_;
  /// In the order in which they were mentioned; `settle` has described the first few.
  std::vector<proof::Term> mentioned_;
  std::size_t described_ = 0;
  std::vector<proof::Formula> equations_;
  /// Those in the sums of the hypotheses.
  std::vector<proof::Term> products_;
  std::map<proof::Sort, std::vector<proof::Term>> keys_;
  HashSet<std::pair<proof::Term, proof::Term>> congruent_;
};

} // namespace trawl::check
