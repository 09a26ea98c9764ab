#include "src/engine/portfolio/portfolio.hpp"

#include "solver/solver.hpp"
#include "src/engine/pdr/pdr.hpp"
#include "src/engine/portfolio/scheduler.hpp"
#include "src/engine/portfolio/verify.hpp"
#include "src/engine/reduce/reduction.hpp"

#include <sched.h>

#include <algorithm>
#include <ostream>

namespace trawl {
namespace {

using Member = EngineEntry;

/// The engines that run, each with its share; those with none wait for a spare core. `objection` gets the reason why a
/// chosen one does not.
std::vector<Member> members(const RuleSystem &system, const EngineSettings &settings, const EngineOptions &options,
                            unsigned jobs, std::string &objection) {
  const bool all = settings.engine == "auto";
  const Profile profile = profile_of(system);
  for (const EngineEntry &entry : settings.registry)
    if (const char *reason = entry.family == settings.engine ? entry.objection(system) : nullptr) objection = reason;
  std::vector<Member> result;
  for (const EngineEntry &entry : settings.registry) {
    const auto set = options.shares.find(entry.name);
    std::int64_t share = set == options.shares.end() ? entry.share : set->second;
    const bool is_open = share == entry.share && !options.chosen.contains("portfolio." + entry.name);
    if (is_open && entry.shares.contains(profile)) share = entry.shares.at(profile);
    bool runs = all ? share > 0 || (is_open && jobs > 1) : entry.family == settings.engine;
    if (entry.role == EngineEntry::Role::preparation) runs = settings.engine != "bmc";
    if (entry.role == EngineEntry::Role::reduction)
      runs = share > 0 && settings.solve_clauses && (all || !objection.empty());
    if (entry.delegates && !settings.solve_clauses) continue;
    if (runs && entry.wanted(options) && entry.objection(system) == nullptr)
      result.emplace_back(entry).share = all ? share : std::max<std::int64_t>(share, 1);
  }
  return result;
}

unsigned available_cores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? std::max(1, CPU_COUNT(&cores)) : 1;
}

class Portfolio {
public:
  Portfolio(const Context &context, const RuleSystem &system, const EngineSettings &settings,
            const EngineOptions &options, const Acceptor &accept)
      : context_(context), system_(system), settings_(settings), options_(options), accept_(accept),
        jobs_(settings.jobs == 0 ? available_cores() : settings.jobs),
        scheduler_(context.budget, jobs_, settings.memory) {}

  Verdict run() {
    std::string objection;
    const std::vector<Member> chosen = members(system_, settings_, options_, jobs_, objection);
    if (settings_.verbosity > 0 && settings_.log != nullptr && jobs_ > 1) announce(chosen);
    for (const Member &member : chosen)
      scheduler_.add(member.share, [this, &member](Budget &budget) { work(member, budget); });
    // An engine's first turns go into encoding the rules. On large ones, the leaders have mostly won by then.
    if (profile_of(system_) == Profile::large) scheduler_.charge_in_advance(options_.entry * size_of(system_));
    scheduler_.run();
    if (const char *reason = context_.budget.stop_reason();
        reason != nullptr && std::holds_alternative<Unknown>(verdict_))
      return Unknown{reason};
    const bool has_engine =
        std::ranges::count(chosen, EngineEntry::Role::preparation, &Member::role) < std::ssize(chosen);
    if (std::holds_alternative<Unknown>(verdict_) && !has_engine && !objection.empty()) return Unknown{objection};
    if (const auto *unknown = std::get_if<Unknown>(&verdict_); unknown != nullptr && unknown->reason.empty())
      return Unknown{scheduler_.starved() ? "out of memory" : "no engine has a share of the time"};
    return std::move(verdict_);
  }

private:
  void announce(const std::vector<Member> &chosen) const {
    std::string shared, spare;
    for (const Member &member : chosen)
      (member.share > 0 ? shared : spare) +=
          " " + member.name + (member.share > 0 ? "=" + std::to_string(member.share) : "");
    const std::lock_guard lock(*settings_.log_mutex);
    *settings_.log << "portfolio: " << jobs_ << " cores, with the shares" << shared << std::endl;
    if (!spare.empty()) *settings_.log << "portfolio: spare cores go, in turn, to" << spare << std::endl;
  }

  void work(const Member &member, Budget &budget) {
    Statistics &statistics = context_.statistics.child(member.name);
    const Context context = context_.with(budget, statistics);
    const auto log = [&](const std::string &line) {
      const std::lock_guard lock(*settings_.log_mutex);
      *settings_.log << member.name + ": " + line + "\n" << std::flush;
    };
    const Task task{context,
                    system_,
                    options_,
                    board_,
                    [&](const Counterexample &found) { return accept(context, found); },
                    settings_.log == nullptr ? 0 : settings_.verbosity,
                    log,
                    run_pdr,
                    settings_.tp,
                    settings_.solve_clauses};
    if (jobs_ > 1) task.say(1, [&] { return "starts: " + member.title; });
    Verdict verdict;
    try {
      verdict = member.run(task);
      if (const Safe *safe = std::get_if<Safe>(&verdict); safe != nullptr && options_.verify)
        verify_invariants(task, *safe);
    } catch (const Interrupted &limit) {
      verdict = Unknown{limit.what()};
    } catch (const std::bad_alloc &) {
      verdict = Unknown{"memory limit"};
    } catch (const std::exception &fault) {
      verdict = Unknown{"internal error in " + member.name + ": " + fault.what()};
      context_.statistics.note("fault", std::get<Unknown>(verdict).reason);
      if (settings_.on_fault) settings_.on_fault(std::get<Unknown>(verdict).reason);
    }
    statistics.counter("ticks") += budget.spent();
    timespec time{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    statistics.timer("cpu") += time.tv_sec * 1000000000 + time.tv_nsec;
    if (const Unknown *unknown = std::get_if<Unknown>(&verdict); unknown != nullptr && budget.stop_reason() == nullptr)
      task.say(1, [&] { return "gives up: " + unknown->reason; });
    finish(member, std::move(verdict));
  }

  /// One at a time, and without giving up the turn, since a waiting engine would never hand it back.
  bool accept(const Context &context, const Counterexample &counterexample) {
    constexpr std::uint64_t effort = 1000000000;
    const std::lock_guard lock(accept_mutex_);
    if (const char *reason = context.budget.stop_reason()) throw Interrupted(reason);
    Budget own(&context.budget);
    bool accepted = false;
    own.attempt(effort, [&] { accepted = accept_(context.with(own, context.statistics).plain(), counterexample); });
    context.budget.charge(own.spent());
    // The accepted run is the evidence, so no other may be accepted after it.
    if (accepted)
      scheduler_.stop("another engine answered");
    else
      context.statistics.counter("rejected") += 1;
    return accepted;
  }

  void finish(const Member &member, Verdict verdict) {
    const std::lock_guard lock(mutex_);
    if (!std::holds_alternative<Unknown>(verdict_)) return;
    if (std::holds_alternative<Unknown>(verdict) && member.role == EngineEntry::Role::preparation &&
        !std::get<Unknown>(verdict_).reason.empty())
      return;
    verdict_ = std::move(verdict);
    if (std::holds_alternative<Unknown>(verdict_)) return;
    context_.statistics.note("winner", member.name);
    scheduler_.stop("another engine answered");
  }

  const Context &context_;
  const RuleSystem &system_;
  const EngineSettings &settings_;
  const EngineOptions &options_;
  const Acceptor &accept_;
  Blackboard board_;
  std::mutex mutex_, accept_mutex_;
  Verdict verdict_;
  unsigned jobs_;
  Scheduler scheduler_;
};

} // namespace

Verdict run_engines(const Context &context, const RuleSystem &system, const EngineSettings &settings,
                    const EngineOptions &options, const Acceptor &accept) {
  try {
    for (const Rule &rule : system.rules) {
      if (!rule.from.empty() || rule.to || !Solver(context).satisfiable(rule.constraint)) continue;
      context.statistics.note("winner", "simplification");
      return accept(context.plain(), {{}}) ? Verdict(Unsafe{{{}}})
                                           : Unknown{"a counterexample could not be carried back to the input"};
    }
  } catch (const Interrupted &limit) {
    return Unknown{limit.what()};
  }
  if (!system.locations.empty()) return Portfolio(context, system, settings, options, accept).run();
  context.statistics.note("winner", "simplification");
  return safe_by(system, {});
}

} // namespace trawl
