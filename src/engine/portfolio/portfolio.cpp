#include "solver/solver.hpp"
#include "src/engine/portfolio/scheduler.hpp"
#include "src/engine/portfolio/verify.hpp"

#include <sched.h>

#include <algorithm>
#include <ostream>

namespace trawl {
namespace {

struct Member {
  const char *name;
  Verdict (*run)(const Task &);
  std::int64_t share;
};

/// The engines that a kind stands for, in the order of their first turns.
std::vector<Member> members(EngineKind kind, const EngineOptions &options) {
  using Way = EngineOptions::direction_choice;
  std::vector<Member> result;
  if (options.invariants && kind != EngineKind::bmc) result.push_back({"invariants", find_invariants, 8});
  const auto add = [&](EngineKind own, Member member) {
    if (kind == own) member.share = std::max<std::int64_t>(member.share, 1);
    if ((kind == own || kind == EngineKind::automatic) && member.share > 0) result.push_back(member);
  };
  if (options.direction != Way::backward) add(EngineKind::trl, {"trl", run_forward_trl, options.share_trl});
  add(EngineKind::pdr, {"pdr", run_pdr, options.share_pdr});
  if (options.direction != Way::forward)
    add(EngineKind::trl, {"trl-backward", run_backward_trl, options.share_backward});
  add(EngineKind::bmc, {"bmc", run_bmc, options.share_bmc});
  add(EngineKind::kind, {"kind", run_kind, options.share_kind});
  add(EngineKind::abmc, {"abmc", run_abmc, options.share_abmc});
  return result;
}

unsigned available_cores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? std::max(1, CPU_COUNT(&cores)) : 1;
}

class Portfolio {
public:
  using Accept = std::function<bool(const Context &, const Run &)>;

  Portfolio(const Context &context, const LinearSystem &system, const EngineSettings &settings,
            const EngineOptions &options, const Accept &accept)
      : context_(context), system_(system), settings_(settings), options_(options), accept_(accept),
        scheduler_(context.budget, settings.jobs == 0 ? available_cores() : settings.jobs, settings.memory) {}

  Verdict run() {
    for (const Member &member : members(settings_.kind, options_))
      scheduler_.add(member.share, [this, member](Budget &budget) { work(member, budget); });
    scheduler_.run();
    if (const char *reason = context_.budget.stop_reason();
        reason != nullptr && std::holds_alternative<Unknown>(verdict_))
      return Unknown{reason};
    if (const auto *unknown = std::get_if<Unknown>(&verdict_); unknown != nullptr && unknown->reason.empty())
      return Unknown{scheduler_.starved() ? "out of memory" : "no engine has a share of the time"};
    return std::move(verdict_);
  }

private:
  void work(const Member &member, Budget &budget) {
    Statistics &statistics = context_.statistics.child(member.name);
    const Context context{context_.terms, context_.options, budget, statistics, context_.query_log};
    const auto log = [&](const std::string &line) {
      const std::lock_guard lock(mutex_);
      *settings_.log << member.name << ": " << line << std::endl;
    };
    const Task task{context,
                    system_,
                    options_,
                    board_,
                    [&](const Run &run) { return accept(context, run); },
                    settings_.log == nullptr ? 0 : settings_.verbosity,
                    log};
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
      verdict = Unknown{std::string("internal error in ") + member.name + ": " + fault.what()};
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
  bool accept(const Context &context, const Run &run) {
    constexpr std::uint64_t effort = 1000000000;
    const std::lock_guard lock(accept_mutex_);
    if (const char *reason = context.budget.stop_reason()) throw Interrupted(reason);
    Budget own(&context.budget);
    bool accepted = false;
    own.attempt(effort, [&] {
      accepted = accept_({context.terms, context.options, own, context.statistics, nullptr}, run);
    });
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
    if (std::holds_alternative<Unknown>(verdict) && member.run == find_invariants &&
        !std::get<Unknown>(verdict_).reason.empty())
      return;
    verdict_ = std::move(verdict);
    if (std::holds_alternative<Unknown>(verdict_)) return;
    context_.statistics.note("winner", member.name);
    scheduler_.stop("another engine answered");
  }

  const Context &context_;
  const LinearSystem &system_;
  const EngineSettings &settings_;
  const EngineOptions &options_;
  const Accept &accept_;
  Blackboard board_;
  std::mutex mutex_, accept_mutex_;
  Verdict verdict_;
  Scheduler scheduler_;
};

} // namespace

Verdict run_engines(const Context &context, const LinearSystem &system, const EngineSettings &settings,
                    const EngineOptions &options, const std::function<bool(const Context &, const Run &)> &accept) {
  try {
    for (const Rule &rule : system.rules) {
      if (rule.from || rule.to || !Solver(context).satisfiable(rule.constraint)) continue;
      context.statistics.note("winner", "simplification");
      return accept(context, {}) ? Verdict(Unsafe{})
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
