#include "src/temporal/decide.hpp"

#include "src/engine/portfolio/scheduler.hpp"
#include "src/temporal/invariants.hpp"
#include "src/temporal/ranks.hpp"
#include "src/temporal/task.hpp"

#include <mutex>
#include <ostream>
#include <thread>

namespace trawl::temporal {
namespace {

struct Member {
  const char *name;
  std::int64_t Options::*share;
  std::optional<Proof> (*run)(const Task &);
};
constexpr Member members[] = {{"recurrence", &Options::recurrence, run_recurrence},
                              {"ranks", &Options::ranks, run_ranks},
                              {"safety", &Options::safety, run_safety},
                              {"trl", &Options::trl, run_trl}};

class Contest {
public:
  Contest(const Context &context, const System &system, const Settings &settings)
      : context_(context), settings_(settings), engines_(settings.horn.settings),
        compact_(context, system, settings.options.chain), argument_(context.terms, compact_.system()) {}

  Outcome run() {
    say("termination", std::to_string(compact_.system().rules.size()) + " rules are left");
    if (prepare()) {
      offer(context_, "ranks", compact_.lifted(context_, argument_.proof()));
      if (outcome_.proof) return std::move(outcome_);
      argument_ = Argument(context_.terms, compact_.system());
    }
    const unsigned jobs = engines_.jobs == 0 ? std::max(1U, std::thread::hardware_concurrency()) : engines_.jobs;
    Scheduler scheduler(context_.budget, jobs, engines_.memory);
    for (const Member &member : members)
      if (const std::int64_t share = settings_.options.*member.share; share > 0)
        scheduler.add(share, [&](Budget &budget) {
          if (work(member, budget)) scheduler.stop("another engine answered");
        });
    scheduler.run();
    if (const char *reason = context_.budget.stop_reason(); reason != nullptr && !outcome_.proof) return {{}, reason};
    return std::move(outcome_);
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

  bool work(const Member &member, Budget &budget) {
    Statistics &statistics = context_.statistics.child(member.name);
    const Task task{context_.with(budget, statistics), compact_, argument_, settings_,
                    [&](const std::string &line) { say(member.name, line); }};
    bool won = false;
    try {
      if (std::optional<Proof> proof = member.run(task))
        won = offer(task.context, member.name, std::move(*proof));
      else
        task.say("gives up");
    } catch (const Interrupted &limit) {
      give_reason(limit.what());
    } catch (const std::bad_alloc &) {
      give_reason("out of memory");
    } catch (const std::exception &error) {
      fault("internal error in " + std::string(member.name) + ": " + error.what());
    }
    statistics.counter("ticks") += budget.spent();
    return won;
  }

  /// The objection is heard without giving up the turn, since an engine that waits for the lock never hands it back.
  bool offer(const Context &context, const std::string &name, Proof proof) {
    const std::lock_guard lock(offer_mutex_);
    if (outcome_.proof) return true;
    Budget own(&context.budget);
    const std::optional<std::string> objection =
        settings_.objection ? settings_.objection(context.with(own, context.statistics).plain(), proof) : std::nullopt;
    if (objection) {
      ++context.statistics.counter("witness.rejected");
      fault("the proof of " + name + " failed its check: " + *objection);
      return false;
    }
    context_.statistics.note("winner", name);
    outcome_.proof = std::move(proof);
    return true;
  }

  void fault(const std::string &message) {
    context_.statistics.note("fault", message);
    if (engines_.on_fault) engines_.on_fault(message);
    give_reason(message);
  }

  void give_reason(const std::string &reason) {
    const std::lock_guard lock(reason_mutex_);
    outcome_.reason = reason;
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
  std::mutex offer_mutex_, reason_mutex_;
  Outcome outcome_{{}, "no engine found a proof"};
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
