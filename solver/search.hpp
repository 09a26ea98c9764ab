#pragma once

#include "solver/decisions.hpp"
#include "solver/hooks/newsroom.hpp"
#include "solver/theory/theory.hpp"

namespace trawl {

/// DPLL(T): one CaDiCaL instance with the circuit and the theories inside its search. Assertions only accumulate; a
/// guard switches them on.
class Search final : private Propagator, private AtomSource, private Standing {
public:
  /// Is called when the theories are content, and told whether there is a model. It may `add_lemma`, and says whether
  /// it did.
  using Consultant = std::function<bool(bool has_model)>;

  /// `scale` is that of the reals. Where it is too small, `solve` throws `grid::TooCoarse`.
  /// It writes its proofs to `log`, unless that is null.
  Search(const Context &context, bool farkas, const Integer &scale, Consultant consultant, ProofLog *log = nullptr);

  /// Reports conflicts, learned clauses and backtracks from now on.
  void tell(Newsroom::Listener listener);

  Lit encode(Formula formula, Step offset);
  Lit new_guard();
  /// Asserts that `guard`, a guard or a Boolean variable, implies the formula. With no guard, it asserts the formula.
  void add(Lit guard, Formula formula, Step offset);
  /// Likewise during the search, which goes on from where it is.
  void add_lemma(Lit guard, Formula formula);
  /// Switches a guard on for good.
  void commit(Lit guard);
  /// Switches a guard off for good.
  void retire(Lit guard);
  /// Has no effect on a formula that is not encoded.
  void prefer(Formula formula, Step offset);
  std::size_t variable_count() const { return sat_.variable_count(); }

  /// The theories get the last `bundled` assumptions all at once, which is faster but may give a larger core.
  bool solve(std::vector<Lit> assumptions, std::size_t bundled = 0);
  bool failed(Lit assumption) { return sat_.failed(assumption); }
  Value value(Var var) const;
  /// As for `SearchView`.
  Cube literals() const;
  std::optional<bool> truth(Formula formula) const;
  /// The literals by which the last model justified the formula, if it had to; they are not moved by the offset.
  std::optional<Cube> implicant(Formula formula, Step offset) const;
  /// With `farkas`: for the conflicts of the last search, their assumptions with weights.
  const std::vector<std::vector<Premise>> &combinations() const { return combinations_; }

private:
  void assign(Lit lit) override { circuit_.assign(lit); }
  void open_level() override;
  void backtrack(std::size_t level) override;
  Lit propagate(bool complete) override;
  void explain(Lit lit, std::vector<Lit> &reasons) override;
  Lit decide() override;

  Lit literal(Formula atom, Step offset) override;
  std::optional<Expansion> expansion(Formula literal, Step offset) override {
    return owner(literal).expansion(literal, offset);
  }

  std::pair<Formula, Step> origin(Lit lit) const override { return {encoder_.origin(lit), encoder_.offset(lit)}; }
  std::optional<bool> holds(Lit lit) const override;
  bool held(Lit lit) const override { return circuit_.was_true(lit); }
  std::optional<bool> hint(Lit lit) const override;

  /// The theory that takes an atom or a sort, or null.
  template <class Subject> Theory *find_owner(Subject subject) const;
  Theory &owner(Formula atom) const;
  /// What a literal says; a guard says `true`.
  Formula meaning(Lit lit) const;
  bool is_within_bundle() const;
  bool deciding() const;
  /// Whether the theory has values. If not, CaDiCaL has something new to work on, or the circuit needs more.
  enum class Outcome { values, search, need };
  Outcome settle(Theory &theory);
  Outcome take_lemmas(const std::vector<Formula> &lemmas);
  /// Whether any of this search's lemmas was not needed since a backtrack.
  bool need_lemmas();
  void learn_conflict(Theory &theory);

  /// Follows the clause by which the guard implies the formula: tells the log of it, and defines its gates.
  void finish(Lit guard, Formula formula, Step offset, ProofLog::Origin::Is origin);

  Context context_;
  ProofLog *log_;
  bool farkas_;
  Consultant consultant_;
  /// Null unless somebody listens.
  std::unique_ptr<Newsroom> news_;
  Counter &conflicts_, &decisions_, &implications_;
  Circuit circuit_;
  SatSolver sat_;
  /// Each may use the values of those before it.
  std::vector<std::unique_ptr<Theory>> theories_;
  std::shared_ptr<DecisionRule> rule_;
  Encoder encoder_;
  Lit always_;
  std::vector<Lit> assumptions_, scratch_;
  std::size_t bundled_ = 0;
  /// A lemma is valid, so a model may ignore it unless the theory has asked for it in this search.
  HashMap<Formula, Lit> lemmas_;
  std::vector<Lit> wanted_;
  /// What the theories want decided before anything else in this search.
  std::vector<Lit> first_;
  HashSet<Lit> preferred_;
  std::vector<std::vector<Premise>> combinations_;
  std::uint64_t backtracks_ = 0;
};

} // namespace trawl
