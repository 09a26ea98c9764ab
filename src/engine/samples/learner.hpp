#pragma once

#include "solver/solver.hpp"
#include "src/engine/core/task.hpp"
#include "src/engine/samples/table.hpp"
#include "src/engine/samples/vocabulary.hpp"

#include <deque>

namespace trawl::samples {

/// Looks for an invariant among the short clauses over one vocabulary that hold of the samples. It proves only those
/// that the queries need, directly or through others.
class Learner {
public:
  Learner(const Task &task, Roles &roles, Richness richness, std::size_t widest);

  /// Takes a reachable state.
  void observe(const State &state);
  enum class Status : std::uint8_t { open, proved, failed };
  /// Calls the solver once. `failed` means that no clause that the samples allow excludes some query.
  Status advance();
  /// These are for after `proved`. The first drops the lemmas without which the proof can do.
  void prune();
  std::vector<Invariant> invariants() const;

private:
  enum class LemmaId : std::uint32_t {};
  /// That the rule keeps the lemma, or that the query cannot fire.
  struct Goal {
    std::size_t rule;
    std::optional<LemmaId> lemma;
    friend auto operator<=>(const Goal &, const Goal &) = default;
  };
  /// That no indices give the pattern.
  struct Lemma {
    LocationId location;
    Pattern pattern;
    Formula cube;
    /// Switches its instances on.
    Var guard;
    bool is_alive = true;
  };
  struct Site {
    Vocabulary vocabulary;
    Table table;
    std::vector<LemmaId> alive = {};
    std::vector<std::size_t> incoming = {};
  };
  struct Prover {
    std::unique_ptr<Solver> solver;
    /// Where the premises' lemmas may be instantiated.
    std::vector<Linear> addresses;
    /// Those whose instances the solver assumes.
    std::set<LemmaId> lemmas;
  };
  /// One premise in a model of the solver, at each choice of addresses.
  struct View {
    std::vector<std::vector<Linear>> choices;
    std::vector<Row> rows;
  };

  Lemma &lemma(LemmaId id) { return lemmas_[static_cast<std::size_t>(id)]; }
  const Lemma &lemma(LemmaId id) const { return lemmas_[static_cast<std::size_t>(id)]; }
  Prover &prover_for(std::size_t rule);
  std::optional<Goal> open_goal();
  bool is_needed(LemmaId id) const { return std::ranges::count(needed_, id) > 0; }
  /// Whether the rule, the assumptions and the instances of the lemmas have no model. If so, fewer lemmas may be left.
  bool refutes(Prover &prover, std::vector<Formula> assumptions, std::vector<LemmaId> &lemmas);
  Status repair(const Goal &goal);
  std::vector<View> views(std::size_t rule);
  bool instantiate(std::size_t rule, std::size_t premise, const View &view, LemmaId id);
  LemmaId conjecture(LocationId location, Pattern pattern);
  void keep_only(const std::vector<LemmaId> &kept);
  void allow(LocationId location, const Row &row);

  const Task &task_;
  TermStore &terms_;
  const Roles &roles_;
  std::size_t widest_;
  /// At step 0 they are a lemma's own, and at step 1 those at which a head may break it.
  std::vector<Var> indices_;
  std::deque<Site> sites_;
  std::vector<Lemma> lemmas_;
  std::vector<Prover> provers_;
  /// For each goal that has been proved, the lemmas that the proof assumes.
  std::map<Goal, std::vector<LemmaId>> supports_;
  std::vector<LemmaId> needed_;
  std::optional<Goal> last_goal_;
  /// Then there are no new lemmas or rows.
  bool is_pruning_ = false;
};

} // namespace trawl::samples
