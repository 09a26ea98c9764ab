#include "src/temporal/decide.hpp"

#include "src/engine/portfolio/scheduler.hpp"
#include "src/temporal/invariants.hpp"
#include "src/temporal/liveness.hpp"
#include "src/temporal/ranks.hpp"
#include "src/temporal/task.hpp"

#include <mutex>
#include <ostream>
#include <thread>

namespace trawl::temporal {
namespace {

struct Member {
  const char *name;
  std::int64_t TerminationOptions::*share;
  std::optional<Proof> (*run)(const Task &);
  bool is_live = false;
};
template <auto engine> std::optional<Proof> on_input(const Task &task) {
  return engine(task.context, task.compact.input(), task.settings);
}
constexpr Member members[] = {{"recurrence", &TerminationOptions::recurrence, run_recurrence},
                              {"ranks", &TerminationOptions::ranks, run_ranks},
                              {"safety", &TerminationOptions::safety, run_safety},
                              {"trl", &TerminationOptions::trl, run_trl},
                              {"counting", &TerminationOptions::counting, on_input<bound_fair_steps>, true},
                              {"lassos", &TerminationOptions::lassos, on_input<find_lasso>, true}};

struct Finding {
  const Member *member;
  Proof proof;
};

class Contest {
public:
  Contest(const Context &context, const System &system, const Settings &settings)
      : context_(context), settings_(settings), engines_(settings.horn.settings),
        compact_(context, system, settings.options.chain), argument_(context.terms, compact_.system()) {}

  Outcome run() {
    say("termination", std::to_string(compact_.system().rules.size()) + " rules are left");
    if (prepare()) {
      if (Proof proof = compact_.lifted(context_, argument_.proof()); stands(preparer(), proof))
        return {std::move(proof)};
      argument_ = Argument(context_.terms, compact_.system());
    }
    // A proof is checked once all engines have stopped. If it fails, the others begin again.
    for (TerminationOptions shares = settings_.options; std::optional<Finding> finding = race(shares);) {
      if (stands(finding->member->name, finding->proof)) return {std::move(finding->proof)};
      shares.*finding->member->share = 0;
    }
    const char *limit = context_.budget.stop_reason();
    return {{}, limit != nullptr ? limit : reason_};
  }

private:
  /// What is cheap and serves all engines. Says whether that is a proof already.
  bool prepare() {
    constexpr std::uint64_t for_invariants = 40000000, for_a_component = 15000000, for_ranks = 40000000;
    if (settings_.options.invariants)
      context_.budget.attempt(for_invariants, [&] { find_invariants(context_, argument_, for_a_component); });
    if (settings_.options.ranks > 0) context_.budget.attempt(for_ranks, [&] { Ranker(context_, argument_).run(0); });
    return argument_.components().empty();
  }

  const char *preparer() const { return settings_.options.ranks > 0 ? "ranks" : "invariants"; }

  std::optional<Finding> race(const TerminationOptions &shares) {
    const unsigned jobs = engines_.jobs == 0 ? std::max(1U, std::thread::hardware_concurrency()) : engines_.jobs;
    Scheduler scheduler(context_.budget, jobs, engines_.memory);
    std::optional<Finding> first;
    for (const Member &member : members) {
      if (shares.*member.share == 0 || (member.is_live && !settings_.is_live)) continue;
      scheduler.add(shares.*member.share, [&](Budget &budget) {
        std::optional<Proof> proof = work(member, budget);
        const std::lock_guard lock(mutex_);
        if (!proof || first) return;
        first = {&member, std::move(*proof)};
        scheduler.stop("another engine answered");
      });
    }
    scheduler.run();
    if (scheduler.starved()) give_reason("out of memory");
    return first;
  }

  std::optional<Proof> work(const Member &member, Budget &budget) {
    Statistics &statistics = context_.statistics.child(member.name);
    const Task task{context_.with(budget, statistics), compact_, argument_, settings_,
                    [&](const std::string &line) { say(member.name, line); }};
    std::optional<Proof> proof;
    try {
      proof = member.run(task);
      task.say(proof ? "has a proof" : "gives up");
    } catch (const Interrupted &limit) {
      give_reason(limit.what());
    } catch (const std::bad_alloc &) {
      give_reason("out of memory");
    } catch (const std::exception &error) {
      fault("internal error in " + std::string(member.name) + ": " + error.what());
    }
    statistics.counter("ticks") += budget.spent();
    return proof;
  }

  bool stands(const std::string &name, const Proof &proof) {
    const std::optional<Objection> objection =
        settings_.judge ? settings_.judge(context_.plain(), proof) : std::nullopt;
    if (!objection) {
      context_.statistics.note("winner", name);
    } else if (objection->is_fault) {
      ++context_.statistics.counter("witness.rejected");
      fault("the proof of " + name + " failed its check: " + objection->reason);
    } else {
      give_reason("the proof of " + name + " could not be confirmed: " + objection->reason);
    }
    return !objection;
  }

  void fault(const std::string &message) {
    context_.statistics.note("fault", message);
    if (engines_.on_fault) engines_.on_fault(message);
    give_reason(message);
  }

  void give_reason(const std::string &reason) {
    const std::lock_guard lock(mutex_);
    reason_ = reason;
  }

  void say(const std::string &name, const std::string &line) const {
    if (engines_.log == nullptr || engines_.verbosity == 0) return;
    const std::lock_guard lock(*engines_.log_mutex);
    *engines_.log << name + ": " + line + "\n" << std::flush;
  }

  const Context &context_;
  const Settings &settings_;
  const EngineSettings &engines_;
  Compact compact_;
  Argument argument_;
  std::mutex mutex_;
  std::string reason_ = "no engine found a proof";
};

} // namespace

Outcome decide(const Context &context, const System &system, const Settings &settings) {
  try {
    return Contest(context, system, settings).run();
  } catch (const Interrupted &limit) {
    return {{}, limit.what()};
  } catch (const std::bad_alloc &) {
    return {{}, "out of memory"};
  }
}

} // namespace trawl::temporal
