#include "src/engine/portfolio/portfolio.hpp"

#include "solver/solver.hpp"
#include "src/engine/pdr/pdr.hpp"
#include "src/engine/portfolio/scheduler.hpp"
#include "src/engine/portfolio/verify.hpp"
#include "src/transform/support/kinds.hpp"

#include <sched.h>

#include <algorithm>
#include <ostream>

namespace trawl {
namespace {

using Member = EngineEntry;

constexpr const char *answered = "another engine answered";
constexpr const char *in_doubt = "a counterexample is in doubt";

bool prepares(const Member &member) { return member.traits.has(Trait::prepares); }

/// The engines that run, each with its share; those with none are reserves. `objection` gets the reason why a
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
    const bool is_futile = entry.traits.meets(settings.futile), transforms = entry.traits.has(Trait::transforms);
    bool runs = all ? !is_futile && (share > 0 || (is_open && (jobs > 1 || options.reserves > 0)))
                    : entry.family == settings.engine;
    if (prepares(entry)) runs = settings.engine != "bmc";
    if (transforms && entry.family.empty()) runs = !is_futile && share > 0 && (all || !objection.empty());
    if (transforms && !settings.solve_clauses) continue;
    if (runs && entry.wanted(options) && entry.objection(system) == nullptr)
      result.emplace_back(entry).share = all ? share : std::max<std::int64_t>(share, 1);
  }
  return result;
}

/// An engine that takes round after round with no answer is most likely diverging, unlike one that is long at a hard
/// question. So its share is halved at `patience` rounds, and again each time that they have grown fourfold.
std::uint64_t slowdown(std::uint64_t rounds, std::uint64_t patience, std::uint64_t ticks) {
  constexpr std::uint64_t grace = 5000000, most = 8;
  std::uint64_t factor = 1;
  for (; ticks > grace && rounds >= patience && factor < most; patience *= 4) factor *= 2;
  return factor;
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
    enlist(chosen);
    // An engine's first turns go into encoding the rules. On large ones, the leaders have mostly won by then.
    if (profile_of(system_) == Profile::large) scheduler_.charge_in_advance(options_.entry * size_of(system_));
    if (options_.reserves > 0) scheduler_.call_reserves_after(options_.reserves * 1000000);
    scheduler_.run();
    if (const char *reason = context_.budget.stop_reason();
        reason != nullptr && std::holds_alternative<Unknown>(verdict_))
      return Unknown{reason};
    const bool has_engine = !std::ranges::all_of(chosen, prepares);
    if (std::holds_alternative<Unknown>(verdict_) && !has_engine && !objection.empty()) return Unknown{objection};
    if (const auto *unknown = std::get_if<Unknown>(&verdict_); unknown != nullptr && unknown->reason.empty())
      return Unknown{scheduler_.starved() ? "out of memory" : "no engine has a share of the time"};
    return std::move(verdict_);
  }

private:
  /// In a small system, those that use the cheap invariants wait for them, which are so found only once.
  void enlist(const std::vector<Member> &chosen) {
    const bool is_worth_waiting = is_small(system_);
    std::optional<std::size_t> preparation;
    for (const Member &member : chosen) {
      const bool waits = is_worth_waiting && member.traits.has(Trait::uses_invariants);
      const std::size_t worker = scheduler_.add(
          member.share, [this, &member](Budget &budget) { work(member, budget); }, waits ? preparation : std::nullopt);
      if (prepares(member)) preparation = worker;
    }
  }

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
    if (member.rounds != nullptr && options_.rounds > 0 && settings_.engine == "auto" &&
        !options_.chosen.contains("portfolio." + member.name))
      scheduler_.slow_down(budget, [&, &rounds = statistics.counter(member.rounds)] {
        return slowdown(rounds.value(), options_.rounds, budget.spent());
      });
    if (jobs_ > 1) task.say(1, [&] { return "starts: " + member.title; });
    Verdict verdict;
    // The examination is none of the engine's own work.
    std::optional<std::uint64_t> own_ticks;
    try {
      verdict = member.run(task);
      if (Safe *safe = std::get_if<Safe>(&verdict)) {
        if (options_.verify) safe->verify = verification_of(task, *safe);
        if (settings_.examine) {
          own_ticks = budget.spent();
          examine(context, *safe);
        } else if (safe->verify) {
          std::exchange(safe->verify, {})(context);
        }
      }
    } catch (const Interrupted &limit) {
      verdict = Unknown{limit.what()};
    } catch (const std::bad_alloc &) {
      verdict = Unknown{"memory limit"};
    } catch (const std::exception &fault) {
      verdict = Unknown{report_fault(context_.statistics, settings_, member.name, fault.what())};
    }
    statistics.counter("ticks") += own_ticks.value_or(budget.spent());
    timespec time{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    statistics.timer("cpu") += time.tv_sec * 1000000000 + time.tv_nsec;
    if (const Unknown *unknown = std::get_if<Unknown>(&verdict); unknown != nullptr && budget.stop_reason() == nullptr)
      task.say(1, [&] { return "gives up: " + unknown->reason; });
    finish(member, std::move(verdict));
  }

  /// The others rest meanwhile, with their work as it is, since they are needed only if the proof is wrong. So none of
  /// them can take the one turn, and then wait for the lock.
  void examine(const Context &context, const Safe &safe) {
    const std::lock_guard lock(evidence_mutex_);
    if (is_settled_) throw Interrupted(answered);
    scheduler_.run_alone(context.budget, [&] {
      settings_.examine(context, safe, scheduler_.spent());
      settle();
    });
  }

  /// One at a time, and without giving up the turn, since a waiting engine would never hand it back.
  bool accept(const Context &context, const Counterexample &counterexample) {
    constexpr std::uint64_t effort = 1000000000, least_patience = 5000000;
    const std::lock_guard lock(evidence_mutex_);
    if (const char *reason = context.budget.stop_reason()) throw Interrupted(reason);
    Budget own(&context.budget);
    Reception reception = Reception::rejected;
    own.attempt(effort, [&] { reception = accept_(context.with(own, context.statistics).plain(), counterexample); });
    context.budget.charge(own.spent());
    if (reception == Reception::accepted) {
      settle();
      return true;
    }
    context.statistics.counter("rejected") += 1;
    if (reception == Reception::rejected) return false;
    // No proof of safety can come now, so some engines would never end. This one would only find the same again.
    scheduler_.stop_after(least_patience + scheduler_.spent() - start_, in_doubt);
    throw Interrupted(in_doubt);
  }

  /// The evidence that has passed is the answer's, so no other may pass after it.
  void settle() {
    is_settled_ = true;
    scheduler_.stop(answered);
  }

  void finish(const Member &member, Verdict verdict) {
    const std::lock_guard lock(mutex_);
    if (!std::holds_alternative<Unknown>(verdict_)) return;
    if (std::holds_alternative<Unknown>(verdict) && prepares(member) && !std::get<Unknown>(verdict_).reason.empty())
      return;
    verdict_ = std::move(verdict);
    if (std::holds_alternative<Unknown>(verdict_)) return;
    context_.statistics.note("winner", member.name);
    scheduler_.stop(answered);
  }

  const Context &context_;
  const RuleSystem &system_;
  const EngineSettings &settings_;
  const EngineOptions &options_;
  const Acceptor &accept_;
  Blackboard board_;
  std::mutex mutex_, evidence_mutex_;
  bool is_settled_ = false;
  std::uint64_t start_ = context_.budget.spent();
  Verdict verdict_;
  unsigned jobs_;
  Scheduler scheduler_;
};

/// The verdict, if no engine is needed: a query without premises fires, or there are no others.
std::optional<Verdict> plain_verdict(const Context &context, const RuleSystem &system, const EngineSettings &settings,
                                     const Acceptor &accept) {
  for (const Rule &rule : system.rules) {
    if (!rule.from.empty() || rule.to || !Solver(context).satisfiable(rule.constraint)) continue;
    context.statistics.note("winner", "simplification");
    if (accept(context.plain(), {{}}) == Reception::accepted) return Unsafe{{{}}};
    return Unknown{"a counterexample could not be carried back to the input"};
  }
  if (!system.locations.empty()) return std::nullopt;
  const Safe safe = safe_by(system, {});
  try {
    if (settings.examine) settings.examine(context, safe, context.budget.spent());
  } catch (const std::logic_error &fault) {
    return Unknown{report_fault(context.statistics, settings, "simplification", fault.what())};
  }
  context.statistics.note("winner", "simplification");
  return safe;
}

} // namespace

std::string report_fault(Statistics &statistics, const EngineSettings &settings, const std::string &where,
                         const std::string &what) {
  std::string message = "internal error in " + where + ": " + what;
  statistics.note("fault", message);
  if (settings.on_fault) settings.on_fault(message);
  return message;
}

Verdict run_engines(const Context &context, const RuleSystem &system, const EngineSettings &settings,
                    const EngineOptions &options, const Acceptor &accept) {
  try {
    if (std::optional<Verdict> verdict = plain_verdict(context, system, settings, accept)) return std::move(*verdict);
  } catch (const Interrupted &limit) {
    return Unknown{limit.what()};
  }
  return Portfolio(context, system, settings, options, accept).run();
}

} // namespace trawl
