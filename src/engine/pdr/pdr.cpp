// Property-directed reachability, after Spacer (Komuravelli, Gurfinkel and Chaki, FMSD 2016).
#include "src/engine/pdr/pdr.hpp"

#include "solver/hooks/parts.hpp"
#include "solver/project/project.hpp"
#include "solver/term/print.hpp"
#include "solver/term/substitution.hpp"
#include "src/engine/pdr/generalise.hpp"
#include "src/engine/pdr/guidance.hpp"
#include "src/engine/pdr/predecessors.hpp"
#include "src/engine/pdr/quantify.hpp"
#include "src/engine/pdr/reach.hpp"

#include <algorithm>
#include <queue>

namespace trawl {
namespace {

/// States to exclude from a frame. In a linear system each of them leads to a query, unless it stems from a guess.
struct Obligation {
  /// None for the queries themselves.
  std::optional<LocationId> location;
  Cube cube;
  Level level;
  /// Each state has a successor in the parent, by this rule; without a rule, it is in the parent.
  std::shared_ptr<Obligation> parent = {};
  std::optional<RuleId> rule = {};
  /// The predecessors that the guess at its root may still explore; null if it stems from none.
  std::shared_ptr<std::int64_t> gas = {};
  std::uint64_t age = 0;

  ~Obligation() {
    while (parent && parent.use_count() == 1) parent = std::move(parent->parent);
  }
};
using ObligationPtr = std::shared_ptr<Obligation>;

class Pdr {
public:
  explicit Pdr(const Task &task) : task_(task), context_(task.context), frames_(task), guidance_(task) {
    if (!task.system.is_linear()) reach_.emplace(task, frames_);
  }

  Verdict run() {
    for (top_ = 1;; ++top_) {
      task_.say(1, [&] { return "level " + std::to_string(top_); });
      ++context_.statistics.counter("pdr.levels");
      if (auto counterexample = block_queries()) return task_.refute(std::move(*counterexample));
      if (frames_.propagate(top_)) return frames_.proof();
      if (sharing()) share();
    }
  }

private:
  /// Low levels first, guesses before the rest, and then the newest.
  struct Later {
    bool operator()(const ObligationPtr &a, const ObligationPtr &b) const {
      return std::tuple(a->level, !a->gas, b->age) > std::tuple(b->level, !b->gas, a->age);
    }
  };

  void enqueue(ObligationPtr obligation) {
    obligation->age = ++age_;
    queue_.push(std::move(obligation));
  }
  void enqueue(const Obligation &obligation) { enqueue(std::make_shared<Obligation>(obligation)); }

  std::optional<Counterexample> block_queries() {
    queue_ = {};
    enqueue({std::nullopt, {}, top_ + 1});
    while (!queue_.empty()) {
      for (const Fact &fact : task_.board.invariants.read(invariants_read_)) frames_.assume(fact);
      const ObligationPtr next = queue_.top();
      queue_.pop();
      if (next->gas && *next->gas < 0) continue;
      ++context_.statistics.counter("pdr.obligations");
      if (const Level until = next->location ? frames_.blocked_until(*next->location, next->cube) : 0;
          until >= next->level) {
        requeue(next, until);
        continue;
      }
      Cube core;
      frames_.take_sums();
      const std::optional<RuleId> entry = frames_.find_entry(next->location, next->cube, next->level, &core);
      if (!entry && !next->location) break;
      if (!entry)
        learn(next, std::move(core));
      else if (auto found = follow(next, *entry))
        return found;
    }
    return std::nullopt;
  }

  void requeue(const ObligationPtr &obligation, Level blocked) {
    const bool pursuing = task_.options.requeue > 0 && top_ % task_.options.requeue == 0;
    if (blocked >= top_ || (!pursuing && !obligation->gas)) return;
    obligation->level = blocked + 1;
    enqueue(obligation);
  }

  /// Goes on from an obligation that the rule enters.
  std::optional<Counterexample> follow(const ObligationPtr &obligation, RuleId id) {
    ReachFacts::Progress progress;
    if (reach_)
      progress = reach_->advance(id, obligation->cube, obligation->level);
    else if (!frames_.rule(id).from.empty())
      progress.open = 0;
    if (progress.open) {
      descend(obligation, id, *progress.open, std::move(progress.others));
      return std::nullopt;
    }
    if (obligation->gas && (!reach_ || !obligation->parent)) *obligation->gas = -1;
    if (!reach_)
      return obligation->gas ? std::nullopt : std::optional(linear_counterexample(run_from(obligation.get(), id)));
    if (!obligation->location) return reach_->counterexample(id, progress);
    reach_->add(id, progress);
    return std::nullopt;
  }

  /// `target` has what the other premises must satisfy.
  void descend(const ObligationPtr &obligation, RuleId id, std::size_t premise, Cube target) {
    if (obligation->gas) --*obligation->gas;
    const Rule &rule = frames_.rule(id);
    auto predecessors = predecessors_.find({id, premise});
    if (predecessors == predecessors_.end()) {
      std::vector<Var> arguments = task_.system.arguments(rule.from[premise]);
      for (Var &var : arguments) var = var.at(premise_step(premise));
      predecessors =
          predecessors_.try_emplace({id, premise}, context_, rule.constraint, arguments, task_.options.slice).first;
    }
    for (const Formula literal : obligation->cube) target.push_back(frames_.post(literal));
    Cube before = predecessors->second.of(target, frames_.solver(id));
    for (Formula &literal : before) literal = shifted(context_.terms, literal, -premise_step(premise));
    enqueue(obligation);
    enqueue({rule.from[premise], split_equalities(context_.terms, before), obligation->level - 1, obligation, id,
             obligation->gas});
  }

  /// Adds the lemma at the highest level at which it holds, from this one on, and returns that.
  Level add_lemma(LocationId location, Cube &cube, Level level, const char *remark) {
    while (level < top_ && !frames_.find_entry(location, cube, level + 1, &cube)) ++level;
    task_.say(2, [&] {
      return "lemma of " + task_.system.locations[index(location)].name + " at level " + std::to_string(level) + ": " +
             describe(context_.terms, !context_.terms.conjunction(cube)) + remark;
    });
    ++context_.statistics.counter("pdr.lemmas");
    frames_.add_lemma(location, cube, level);
    return level;
  }

  Cube weakened(LocationId location, Cube blocked, Level level, bool with_sums) {
    const auto built_in = [&](Cube cube) {
      return generalise(task_, frames_, location, std::move(cube), level, with_sums);
    };
    const auto *other = replacement(context_, &Parts::generalise);
    if (other == nullptr) return built_in(std::move(blocked));
    const auto core_of = [&](const Cube &cube) -> std::optional<Cube> {
      Cube core;
      if (frames_.find_entry(location, cube, level, &core)) return std::nullopt;
      return core;
    };
    const auto &[name, arguments] = task_.system.locations[index(location)];
    return (*other)(context_, blocked, {name, arguments, level, core_of, built_in});
  }

  void learn(const ObligationPtr &obligation, Cube core) {
    const LocationId location = *obligation->location;
    const bool concretized = obligation->parent && !obligation->rule;
    Cube cube = weakened(location, std::move(core), obligation->level, task_.options.farkas && !concretized);
    const Level level = add_lemma(location, cube, obligation->level, obligation->gas ? " (guessed)" : "");
    for (Cube &general :
         task_.options.quantify ? quantify(task_, frames_, location, cube, level) : std::vector<Cube>()) {
      ++context_.statistics.counter("pdr.quantified");
      add_lemma(location, general, level, " (for all k)");
    }
    requeue(obligation, level);
    const Guidance::Advice advice = guidance_.observe(location, obligation->cube, std::move(cube));
    for (const Cube &guess : advice.guesses) {
      ++context_.statistics.counter("pdr.guesses");
      task_.say(2, [&] { return "guess: " + describe(context_.terms, !context_.terms.conjunction(guess)); });
      enqueue({location, guess, level, {}, {}, std::make_shared<std::int64_t>(task_.options.gas)});
    }
    if (!advice.coupled.empty() && !concretized && level < top_) concretize(obligation, advice.coupled, level + 1);
  }

  void concretize(const ObligationPtr &obligation, const std::vector<Var> &coupled, Level level) {
    Solver solver(context_);
    for (const Frames::Lemma &lemma : frames_.lemmas(*obligation->location))
      if (lemma.alive && lemma.level >= level) solver.add(lemma.formula);
    if (!solver.satisfiable(obligation->cube)) return;
    ++context_.statistics.counter("pdr.concretized");
    enqueue({obligation->location,
             guidance_.concretize(obligation->cube, coupled, solver.model()),
             level,
             obligation,
             {},
             obligation->gas});
  }

  /// Walks up from an obligation that a fact enters, one concrete state at a time.
  Run run_from(const Obligation *obligation, RuleId fact) {
    Run run;
    std::vector<Formula> state;
    for (std::optional<RuleId> id = fact; obligation->location;
         id = obligation->rule, obligation = obligation->parent.get()) {
      if (!id) continue;
      for (const Formula literal : obligation->cube) state.push_back(shifted(context_.terms, literal, 1));
      Solver solver(context_);
      solver.add(frames_.rule(*id).constraint);
      if (!solver.satisfiable(state)) throw std::logic_error("an obligation does not lead to its parent");
      State next{*obligation->location, {}};
      state.clear();
      for (const Var var : task_.system.locations[index(next.location)].arguments)
        state.push_back(context_.terms.has_value(var, next.values.emplace_back(solver.value(var.at(1)))));
      run.emplace_back(std::move(next));
    }
    return run;
  }

  /// A tenth of the work may go into finding invariants among the lemmas.
  bool sharing() const { return context_.budget.spent() >= next_share_; }

  void share() {
    const std::uint64_t start = context_.budget.spent();
    const std::vector<Fact> proved = frames_.find_inductive(top_ + 1);
    context_.statistics.counter("pdr.invariants") += proved.size();
    if (task_.options.cooperate) task_.board.invariants.append(proved);
    next_share_ = context_.budget.spent() + 10 * (context_.budget.spent() - start);
  }

  const Task &task_;
  const Context &context_;
  Frames frames_;
  Guidance guidance_;
  /// Unless the system is linear.
  std::optional<ReachFacts> reach_;
  std::map<std::pair<RuleId, std::size_t>, Predecessors> predecessors_;
  Level top_ = 1;
  std::priority_queue<ObligationPtr, std::vector<ObligationPtr>, Later> queue_;

  std::uint64_t age_ = 0, next_share_ = 0;
  std::size_t invariants_read_ = 0;
};

} // namespace

Verdict run_pdr(const Task &task) { return Pdr(task).run(); }

} // namespace trawl
