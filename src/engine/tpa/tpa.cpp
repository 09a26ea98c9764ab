// Split transition power abstraction (Blicha, Fedyukovich, Hyvärinen and Sharygina, TACAS and FMCAD 2022). Level n has
// two relations, which include all runs of exactly 2^n steps and of fewer. A question about one level is put to two
// steps of the level below, and an interpolant of each refusal strengthens the relation.
#include "src/engine/tpa/tpa.hpp"

#include "solver/interpolate.hpp"
#include "solver/qe.hpp"
#include "solver/term/print.hpp"
#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"
#include "src/engine/unroll/evidence.hpp"
#include "src/engine/unroll/unrolling.hpp"

#include <deque>

namespace trawl {
namespace {

class Tpa {
public:
  explicit Tpa(const Task &task)
      : task_(task), context_(task.context), terms_(context_.terms), problem_(task.problem()),
        reversed_(problem_.reversed()), idle_(terms_.variable(terms_.fresh(Sort::boolean, "idle"))), ends_(context_) {
    std::vector<Formula> parts;
    for (const Var var : problem_.state) parts.push_back(terms_.same(var, var.at(1)));
    identity_ = terms_.conjunction(std::move(parts));
    add_level();
    strengthen(Length::exact, 0, problem_.step);
    strengthen(Length::fewer, 0, identity_);
  }

  Verdict run() {
    constexpr std::size_t most_levels = 64;
    const Waypoints::Id start = waypoints_.add(problem_.init);
    for (std::size_t level = 1; level < most_levels; ++level) {
      task_.say(1, [&] { return "level " + std::to_string(level); });
      ++context_.statistics.counter("tpa.levels");
      add_level();
      adopt_invariants();
      for (const Length length : {Length::fewer, Length::exact})
        if (const auto end = reach(length, level, start, problem_.error))
          return task_.refute(waypoints_.run(context_, reversed_, *end));
      for (const SafetyProblem *problem : {&problem_, &reversed_})
        if (std::optional<Safe> proof = close_under_steps(*problem)) return std::move(*proof);
      if (std::optional<Safe> proof = close_under_powers(level)) return std::move(*proof);
    }
    return Unknown{"no power of the transition relation gives an invariant"};
  }

private:
  enum class Length { exact, fewer };
  struct Power {
    explicit Power(const Context &context) : twice(context) {}
    Formula relation;
    /// The runs of the level above, from step 0 over step 1 to step 2. Fewer steps are fewer ones of this level, and
    /// then none or exactly its number.
    Partition twice;
  };

  Power &power(Length length, std::size_t level) { return powers_[2 * level + (length == Length::fewer ? 1 : 0)]; }

  void add_level() {
    powers_.emplace_back(context_);
    powers_.emplace_back(context_).twice.add(terms_.implies(idle_, identity_), 1);
  }

  /// The relations need include only the runs within the invariants.
  void adopt_invariants() {
    const Formula fresh = read_invariants(task_, invariants_read_);
    known_ = terms_.conjunction({known_, fresh});
    for (const Length length : {Length::exact, Length::fewer})
      for (Step step = 0; step <= 2; ++step) power(length, 0).twice.add(fresh, step);
  }

  void strengthen(Length length, std::size_t level, Formula relation) {
    Power &own = power(length, level);
    own.relation = terms_.conjunction({own.relation, relation});
    own.twice.add(relation);
    if (length == Length::fewer) return;
    own.twice.add(relation, 1);
    power(Length::fewer, level).twice.add(terms_.implies(!idle_, relation), 1);
  }

  /// Some states of the target that are each reached from the source; or nothing, which the level's relation then
  /// shows. The waypoints are those of the reversed problem.
  std::optional<Waypoints::Id> reach(Length length, std::size_t level, Waypoints::Id source, Formula target) {
    Partition &twice = power(length, level - 1).twice;
    const Formula ends = terms_.conjunction({waypoints_.states(source), shifted(terms_, target, 2)});
    const auto states_at = [&](Step step) {
      return shifted(terms_, terms_.conjunction(twice.project(state_at_step(problem_, step), ends)), -step);
    };
    while (twice.solver().satisfiable(ends)) {
      const bool idles = length == Length::fewer && Evaluator(twice.solver().model(1))(idle_);
      if (level == 1) return waypoints_.add(states_at(2), length == Length::exact ? 2 : idles ? 0 : 1, source);
      std::optional<Waypoints::Id> reached = reach(length, level - 1, source, idles ? target : states_at(1));
      if (reached && !idles) reached = reach(Length::exact, level - 1, *reached, target);
      if (reached) return reached;
    }
    // A weak lemma would bound a change by the distance to this target, not by what the steps can do.
    ends_.push();
    ends_.add(ends);
    const auto is_end = [&](Var var) { return var.step() != 1 && problem_.is_state(var); };
    const Formula interpolant = interpolate(twice, ends_, is_end, Strength::strong).value();
    ends_.pop();
    const Formula lemma = renamed(terms_, interpolant, [](Var var) { return var.at(var.step() / 2); });
    task_.say(2, [&] {
      return (length == Length::exact ? "exactly 2^" : "under 2^") + std::to_string(level) + ": " +
             describe(terms_, lemma);
    });
    strengthen(length, level, lemma);
    if (length == Length::fewer)
      for (const Formula part : conjuncts(lemma))
        if (std::ranges::count(candidates_, part) == 0) candidates_.push_back(part);
    return std::nullopt;
  }

  /// The relation between steps 0 and 2.
  Formula stretched(Formula relation) const {
    return renamed(terms_, relation, [](Var var) { return var.at(2 * var.step()); });
  }

  /// Looks for the lemmas that hold from an initial state after any number of steps, which may exclude the errors.
  std::optional<Safe> close_under_steps(const SafetyProblem &problem) {
    std::vector<Formula> lemmas = candidates_;
    if (problem.direction == Direction::backward)
      for (Formula &lemma : lemmas) lemma = problem.converse(lemma);
    Solver solver(context_);
    solver.add(problem.init);
    for (Step step = 0; step <= 2; ++step) solver.add(known_, step);
    const Formula stepping = shifted(terms_, problem.step, 1), failing = shifted(terms_, problem.error, 1);
    Formula relation, so_far;
    while (true) {
      context_.budget.spend(200 * lemmas.size());
      relation = terms_.conjunction(lemmas);
      so_far = terms_.disjunction({identity_, relation});
      if (solver.satisfiable(std::vector{so_far, failing})) return std::nullopt;
      if (!solver.satisfiable(std::vector{so_far, stepping, !stretched(relation)})) break;
      Evaluator holds([&](Var var) { return solver.value(var.at(2 * var.step())); });
      std::erase_if(lemmas, [&](Formula lemma) { return !holds(lemma); });
    }
    std::vector<Formula> places;
    for (std::uint32_t i = 0; i < task_.system.locations.size(); ++i) places.push_back(problem.at(LocationId{i}));
    Unrolling unrolling(task_, problem, Unrolling::Steps::permanent);
    unrolling.adopt_invariants();
    unrolling.extend();
    unrolling.add(relation, 0);
    unrolling.add(terms_.disjunction(std::move(places)), 1);
    unrolling.extend();
    return unrolling.proof();
  }

  /// If a second exact power adds nothing to the first, the states after fewer steps and at most one such power are
  /// 2^n-inductive. Their model takes an unrolling of that length, so this is for low levels only.
  std::optional<Safe> close_under_powers(std::size_t top) {
    constexpr std::size_t highest = 5;
    constexpr std::uint64_t effort = 20000000;
    for (std::size_t level = 1; level <= std::min(top, highest); ++level) {
      const Formula exact = power(Length::exact, level).relation;
      const Formula start =
          shifted(terms_, terms_.conjunction({problem_.init, power(Length::fewer, level).relation}), -1);
      if (!tried_.insert(terms_.conjunction({start, exact})).second) continue;
      const Formula reached =
          terms_.conjunction({start, terms_.disjunction({identity_, exact}), shifted(terms_, known_, 1)});
      Solver solver(context_);
      if (solver.satisfiable(std::vector{start, exact, shifted(terms_, exact, 1), !stretched(exact)}) ||
          solver.satisfiable(std::vector{reached, shifted(terms_, problem_.error, 1)}))
        continue;
      std::optional<Safe> proof;
      context_.budget.attempt(effort, [&] {
        proof = safe_by_induction(task_, shifted(terms_, qe(context_, reached, state_at_step(problem_, 1)), -1));
      });
      if (proof) return proof;
    }
    return std::nullopt;
  }

  const Task &task_;
  const Context &context_;
  TermStore &terms_;
  const SafetyProblem &problem_;
  const SafetyProblem reversed_;
  Formula idle_, identity_, known_;
  std::deque<Power> powers_;
  Partition ends_;
  Waypoints waypoints_;
  /// The lemmas about fewer steps, of all levels.
  std::vector<Formula> candidates_;
  HashSet<Formula> tried_;
  std::size_t invariants_read_ = 0;
};

} // namespace

Verdict run_tpa(const Task &task) { return Tpa(task).run(); }

} // namespace trawl
