#include "solver/sat/sat_solver.hpp"

#include "solver/base/options.hpp"
#include "solver/sat/clause_trace.hpp"

#include <cadical.hpp>
#include <tracer.hpp>

#include <deque>
#include <exception>
#include <optional>
#include <utility>

namespace trawl {
namespace {

struct Tunable {
  const char *name;
  int initial, low, high;
  const char *help;
};

constexpr Tunable tunables[] = {
    {"phase", 0, 0, 1, "initial phase"},
    {"restart", 1, 0, 1, "restarts"},
    {"restartint", 20, 1, 1000000, "least conflicts between restarts"},
    {"rephase", 0, 0, 1, "reset the phases from time to time"},
    {"stabilize", 1, 0, 1, "alternate focused and stable search"},
    {"stabilizeonly", 0, 0, 1, "stable search only"},
    {"score", 1, 0, 1, "EVSIDS scores in stable search"},
    {"bumpreason", 1, 0, 1, "bump the reasons of learned literals"},
    {"minimize", 1, 0, 1, "minimise learned clauses"},
    {"shrink", 0, 0, 3, "shrink learned clauses to one literal a level"},
    {"reduceint", 300, 10, 1000000, "conflicts between reductions of the learned clauses"},
    {"subsume", 0, 0, 1, "subsumption between searches"},
};

// The first four have faults with a propagator in CaDiCaL 2.1.3, or are wasted on it. The others simplify what we
// observe and so may not change, or assign out of order, which our stack of levels cannot follow.
constexpr const char *disabled[] = {"ilb",  "walk",  "lucky",     "profile", "chrono", "otfs",
                                    "elim", "probe", "decompose", "ternary", "vivify", "compact"};
// Only some versions have these. From 2.2 on, they simplify as the others do. `factor` also takes the next free
// variable for itself, which we would then use for something else.
constexpr const char *disabled_if_known[] = {"ilbassumptions", "congruence",      "sweep",  "backbone",   "fastelim",
                                             "inprobing",      "preprocesslight", "factor", "factorcheck"};

void set_option(CaDiCaL::Solver &solver, const char *name, int value) {
  if (!solver.set(name, value) || solver.get(name) != value)
    throw std::logic_error(std::string("CaDiCaL ") + cadical_version() + " refuses its option " + name);
}

/// From 2.2 on, CaDiCaL hands out the variables. It cannot during a search, and need not as long as it takes none.
template <class Solver> void declare_variable(Solver &solver, [[maybe_unused]] int number) {
  if constexpr (requires { solver.declare_one_more_variable(); })
    if (solver.declare_one_more_variable() != number) throw std::logic_error("CaDiCaL numbers a variable otherwise");
}

/// The type by which CaDiCaL numbers clauses. It is signed from 2.2 on.
template <class Id> Id first_argument(void (CaDiCaL::Tracer::*)(Id));
using ClauseId = decltype(first_argument(&CaDiCaL::Tracer::begin_proof));

} // namespace

const char *cadical_version() { return CaDiCaL::Solver::version(); }

void SolverOptions::declare_cadical(OptionTable &table) {
  for (const Tunable &tunable : tunables)
    table.add({std::string("cadical.") + tunable.name,
               std::string("CaDiCaL: ") + tunable.help,
               tunable.low,
               tunable.high,
               {},
               [this, &tunable] { return cadical.contains(tunable.name) ? cadical.at(tunable.name) : tunable.initial; },
               [this, &tunable](std::int64_t value) { cadical[tunable.name] = static_cast<int>(value); }});
}

class SatSolver::Bridge final : public CaDiCaL::ExternalPropagator {
public:
  /// Copies CaDiCaL's proof into a trace. The propagator's clauses and reasons arrive as original ones.
  struct Tracer final : CaDiCaL::Tracer {
    using Ids = std::vector<ClauseId>;
    Tracer(Bridge &bridge, ClauseTrace &trace) : bridge(bridge), trace(trace) {}

    void add_original_clause(ClauseId id, bool /*redundant*/, const std::vector<int> &clause,
                             bool /*restored*/) override {
      add(id, true, clause, {});
    }
    // One of these two overrides: the second from 2.2 on.
    // NOLINTBEGIN(modernize-use-override,clang-diagnostic-inconsistent-missing-override)
    void add_derived_clause(ClauseId id, bool /*redundant*/, const std::vector<int> &clause, const Ids &premises) {
      add(id, false, clause, premises);
    }
    void add_derived_clause(ClauseId id, bool /*redundant*/, int /*witness*/, const std::vector<int> &clause,
                            const Ids &premises) {
      add(id, false, clause, premises);
    }
    // NOLINTEND(modernize-use-override,clang-diagnostic-inconsistent-missing-override)
    void add_assumption_clause(ClauseId id, const std::vector<int> &clause, const Ids &premises) override {
      add(id, false, clause, premises);
    }
    void conclude_unsat(CaDiCaL::ConclusionType /*type*/, const Ids &ids) override {
      trace.conclusion = ids.empty() ? 0 : static_cast<ClauseTrace::Id>(ids.front());
    }

    void add(ClauseId id, bool given, const std::vector<int> &clause, const Ids &premises) {
      bridge.tracked([&] {
        literals.clear();
        for (const int lit : clause) literals.push_back(bridge.internal(lit));
        trace.add(static_cast<ClauseTrace::Id>(id), given, literals, premises);
      });
    }

    Bridge &bridge;
    ClauseTrace &trace;
    std::vector<Lit> literals;
  };

  struct Learner final : CaDiCaL::Learner {
    Learner(Bridge &bridge, std::function<void(std::span<const Lit>)> listener)
        : bridge(bridge), listener(std::move(listener)) {}

    bool learning(int /*size*/) override { return true; }
    void learn(int lit) override {
      bridge.tracked([&] {
        if (lit != 0) return literals.push_back(bridge.internal(lit));
        listener(literals);
        literals.clear();
      });
    }

    Bridge &bridge;
    std::function<void(std::span<const Lit>)> listener;
    std::vector<Lit> literals;
  };

  Bridge(const SolverOptions &options, Budget &budget, Propagator &propagator, ClauseTrace *trace)
      : budget(budget), propagator(propagator) {
    if (CaDiCaL::Solver::is_valid_option("quiet")) set_option(solver, "quiet", 1); // A quiet build lacks it.
    set_option(solver, "realtime", 1); // Reading the process time is a system call in every search.
    set_option(solver, "seed", static_cast<int>(std::min<std::int64_t>(options.seed, 2000000000)));
    for (const char *name : disabled) set_option(solver, name, 0);
    for (const char *name : disabled_if_known)
      if (CaDiCaL::Solver::is_valid_option(name)) set_option(solver, name, 0);
    for (const Tunable &tunable : tunables) set_option(solver, tunable.name, tunable.initial);
    for (const auto &[name, value] : options.cadical) set_option(solver, name.c_str(), value);
    are_reasons_forgettable = true;
    if (trace != nullptr) solver.connect_proof_tracer(&tracer.emplace(*this, *trace), true);
    solver.connect_external_propagator(this);
  }
  Bridge(const Bridge &) = delete;
  Bridge &operator=(const Bridge &) = delete;
  // CaDiCaL would delete a tracer that is still connected.
  ~Bridge() override {
    if (tracer) solver.disconnect_proof_tracer(&*tracer);
  }

  void notify_assignment(const std::vector<int> &lits) override {
    tracked([&] {
      for (const int lit : lits) propagator.assign(internal(lit));
    });
    ticks += 6 * lits.size();
  }
  void notify_new_decision_level() override {
    tracked([&] { propagator.open_level(); });
  }
  void notify_backtrack(std::size_t level) override {
    tracked([&] { propagator.backtrack(level); });
  }

  int cb_propagate() override {
    return guarded([&] { return waiting.empty() ? propagator.propagate(false) : Lit::none; });
  }
  int cb_decide() override {
    return guarded([&] { return propagator.decide(); });
  }
  bool cb_check_found_model(const std::vector<int> &model) override {
    if (!stopped && waiting.empty()) {
      notify_assignment(model);
      guarded([&] { return propagator.propagate(true); });
    }
    return stopped;
  }

  int cb_add_reason_clause_lit(int implied) override {
    if (!explaining) {
      explaining = true;
      tracked([&] { propagator.explain(internal(implied), reasons); });
      ticks += 30 + 10 * reasons.size();
      return implied;
    }
    if (reasons.empty()) return explaining = false, 0;
    const Lit reason = reasons.back();
    reasons.pop_back();
    return external(~reason);
  }

  bool cb_has_external_clause(bool &forgettable) override {
    if (stopped || waiting.empty()) return false;
    forgettable = waiting.front() != 0;
    return true;
  }
  int cb_add_external_clause_lit() override {
    // The clause's flag stays at the front until its last literal is taken.
    const int lit = std::exchange(waiting[1], waiting[0]);
    waiting.pop_front();
    if (lit == 0) waiting.pop_front();
    return lit;
  }

  int external(Lit lit) const { return numbers[code(lit) >> 1] * ((code(lit) & 1) != 0 ? -1 : 1); }
  Lit internal(int lit) const { return literals[std::abs(lit)] ^ (lit < 0); }

  /// No exception may pass through CaDiCaL.
  template <class Call> int guarded(const Call &call) {
    if (stopped) return 0;
    try {
      budget.spend(std::exchange(ticks, 0) + 5);
      return external(call());
    } catch (...) {
      error = std::current_exception();
      stop();
      return 0;
    }
  }
  /// Likewise for the calls that keep the propagator in step. After a failure it is not, so no answer is given again.
  template <class Call> void tracked(const Call &call) {
    if (broken) return;
    try {
      call();
    } catch (...) {
      broken = std::current_exception();
      stop();
    }
  }

  void stop() {
    stopped = true;
    solver.terminate();
  }

  CaDiCaL::Solver solver;
  std::optional<Tracer> tracer;
  std::optional<Learner> learner;
  Budget &budget;
  Propagator &propagator;
  /// CaDiCaL's number for each of our variables, and the reverse.
  std::vector<int> numbers{0};
  std::vector<Lit> literals{Lit::none};
  std::uint64_t ticks = 0;
  bool searching = false, stopped = false, explaining = false;
  std::exception_ptr error, broken;
  /// Clauses, each as its forgettable flag, its literals and 0.
  std::deque<int> waiting;
  std::vector<Lit> reasons;
};

SatSolver::SatSolver(const SolverOptions &options, Budget &budget, Propagator &propagator, ClauseTrace *trace)
    : bridge_(std::make_unique<Bridge>(options, budget, propagator, trace)) {}

SatSolver::~SatSolver() = default;

Lit SatSolver::new_name() {
  bridge_->numbers.push_back(0);
  return Lit{static_cast<std::uint32_t>(bridge_->numbers.size() - 1) << 1};
}

Lit SatSolver::new_variable() {
  const Lit lit = new_name();
  bridge_->numbers.back() = static_cast<int>(bridge_->literals.size());
  bridge_->literals.push_back(lit);
  if (!bridge_->searching) declare_variable(bridge_->solver, bridge_->numbers.back());
  bridge_->solver.add_observed_var(bridge_->numbers.back());
  return lit;
}

void SatSolver::add_clause(std::span<const Lit> clause, bool forgettable) {
  bridge_->ticks += (forgettable ? 200 : 10) + 5 * clause.size();
  if (bridge_->searching) {
    bridge_->waiting.push_back(static_cast<int>(forgettable));
    for (const Lit lit : clause) bridge_->waiting.push_back(bridge_->external(lit));
    bridge_->waiting.push_back(0);
  } else {
    for (const Lit lit : clause) bridge_->solver.add(bridge_->external(lit));
    bridge_->solver.add(0);
  }
}

std::size_t SatSolver::variable_count() const { return bridge_->numbers.size() - 1; }

void SatSolver::on_learned(std::function<void(std::span<const Lit>)> listener) {
  bridge_->solver.connect_learner(&bridge_->learner.emplace(*bridge_, std::move(listener)));
}

bool SatSolver::solve(std::span<const Lit> assumptions) {
  constexpr int unsatisfiable = 20;
  if (bridge_->broken) std::rethrow_exception(bridge_->broken);
  for (const Lit lit : assumptions) bridge_->solver.assume(bridge_->external(lit));
  bridge_->stopped = false;
  bridge_->searching = true;
  bridge_->ticks += 300;
  const int result = bridge_->solver.solve();
  // This may ask for reasons, so it must come before any backtrack.
  if (bridge_->tracer && !bridge_->stopped && result == unsatisfiable) bridge_->solver.conclude();
  bridge_->searching = false;
  if (bridge_->broken) std::rethrow_exception(bridge_->broken);
  if (bridge_->solver.vars() >= std::ssize(bridge_->literals)) throw std::logic_error("CaDiCaL has taken a variable");
  if (bridge_->error) std::rethrow_exception(std::exchange(bridge_->error, nullptr));
  if (!bridge_->stopped && result != unsatisfiable) throw std::logic_error("CaDiCaL ended a search on its own");
  return bridge_->stopped;
}

void SatSolver::stop() { bridge_->stop(); }
bool SatSolver::failed(Lit assumption) { return bridge_->solver.failed(bridge_->external(assumption)); }

} // namespace trawl
