#include "src/engine/samples/samples.hpp"

#include "solver/term/traverse.hpp"
#include "src/engine/samples/bases.hpp"
#include "src/engine/samples/learner.hpp"
#include "src/engine/samples/walks.hpp"

#include <algorithm>
#include <array>

namespace trawl {
namespace {

bool is_heap(const Sorts &sorts, Sort sort) {
  if (!sorts[sort].is_array() || sorts[sort].index != Sort::integer) return false;
  const SortInfo &object = sorts[sorts[sort].element];
  return object.constructors.size() > 1 && !object.is_recursive &&
         std::ranges::any_of(object.constructors, [](const Constructor &each) { return !each.fields.empty(); });
}

bool is_plain_array(const Sorts &sorts, Sort sort) {
  return sorts[sort].is_array() && sorts[sort].index == Sort::integer && sorts[sort].element == Sort::integer;
}

class SampledSearch {
public:
  explicit SampledSearch(const Task &task)
      : task_(task), budget_(task.context.budget), walks_(task.context, task.system),
        roles_(task.context, task.system) {}

  Verdict run(std::span<const samples::Richness> stages) {
    constexpr std::uint64_t first_walks = 2000000, longest_walks = 4 * first_walks;
    do walk(first_walks);
    while (!found_ && !has_visited_all() && walked_ < longest_walks);
    task_.say(
        1, [&] { return std::to_string(walks_.size()) + " states" + (has_visited_all() ? "" : ", not everywhere"); });
    for (const samples::Richness &richness : stages)
      if (std::optional<Safe> safe = found_ ? std::nullopt : learn(richness)) return std::move(*safe);
    if (found_) return task_.refute(std::move(*found_));
    return Unknown{"the samples suggest no invariant that excludes the queries"};
  }

private:
  void walk(std::uint64_t ticks) {
    const std::uint64_t start = budget_.spent();
    found_ = walks_.extend(ticks);
    walked_ += budget_.spent() - start;
  }

  bool has_visited_all() const {
    HashSet<LocationId> visited;
    for (std::size_t i = 0; i < walks_.size(); ++i) visited.insert(walks_.state(i).location);
    return visited.size() == task_.system.locations.size();
  }

  // The walks go on meanwhile, since a counterexample may be rare, and so may the state that refutes a lemma.
  std::optional<Safe> learn(const samples::Richness &richness) {
    using Status = samples::Learner::Status;
    constexpr std::uint64_t widest = 4, later_walks = 500000, ticks_per_tick_of_walking = 12;
    task_.say(1, [&] { return "lemmas over " + std::to_string(richness.indices) + " objects"; });
    samples::Learner learner(task_, roles_, richness, widest);
    Status status = Status::open;
    for (std::size_t observed = 0; status == Status::open && !found_;) {
      for (; observed < walks_.size(); ++observed) learner.observe(walks_.state(observed));
      status = learner.advance();
      if (status == Status::open && walked_ * ticks_per_tick_of_walking < budget_.spent()) walk(later_walks);
    }
    if (status != Status::proved) return std::nullopt;
    learner.prune();
    return Safe{[invariants = learner.invariants()](const Context &) { return invariants; }};
  }

  const Task &task_;
  Budget &budget_;
  samples::Walks walks_;
  samples::Roles roles_;
  std::uint64_t walked_ = 0;
  std::optional<Counterexample> found_;
};

/// How many state variables have such a sort, if the rules have any application.
std::size_t count_sorts(const RuleSystem &system, bool (*fits)(const Sorts &, Sort)) {
  for (const Rule &rule : system.rules)
    for (const Formula node : nodes(rule.constraint))
      if (const Applied *applied = node.applied())
        return std::ranges::count_if(system.state,
                                     [&](Var var) { return fits(applied->operations->sorts, var.sort()); });
  return 0;
}

} // namespace

const char *needs_heap(const RuleSystem &system) {
  return count_sorts(system, is_heap) > 0 ? nullptr : "the clauses have no heap";
}

const char *needs_plain_arrays(const RuleSystem &system) {
  const bool fits = count_sorts(system, is_plain_array) > 1 && count_sorts(system, is_heap) == 0;
  return fits ? nullptr : "the clauses have no heap, and no two arrays of integers";
}

Verdict run_samples(const Task &task) {
  const std::array stages{samples::Richness{1, 1, 2, true}, samples::Richness{2, 1, 1, false}};
  return SampledSearch(task).run(stages);
}

Verdict run_offset_samples(const Task &task) {
  if (samples::bases_of(task.context, task.system).empty()) return Unknown{"the arrays have no different bases"};
  const std::array stages{samples::Richness{1, 0, 1, false}};
  return SampledSearch(task).run(stages);
}

} // namespace trawl
