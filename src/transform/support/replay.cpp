#include "src/transform/support/replay.hpp"

#include <memory>
#include <numeric>

namespace trawl::transform {

Steps iteration_of(const Repeat &repeat, const Integer &number) {
  Steps steps = repeat.steps;
  for_each_number(steps, [&](Polynomial &each) {
    if (!each.is_constant()) each = each.substituted(repeat.counter, number);
  });
  return steps;
}

namespace {

/// Copies of it live on in the loops.
struct Translator {
  const RuleSystem &system;
  std::shared_ptr<const std::vector<Replayed>> meanings;

  const Replayed &meaning(std::size_t clause) const { return (*meanings)[clause]; }

  bool is_run(const Steps &steps) const {
    return std::ranges::all_of(steps, [&](const auto &step) {
      const auto *repeat = std::get_if<Repeat>(&step);
      return repeat != nullptr ? is_run(repeat->steps)
                               : meaning(std::get<Inference>(step).clause.value()).order.size() == 1;
    });
  }

  Run::value_type item(const Steps::value_type &step) const {
    if (const auto *inference = std::get_if<Inference>(&step)) {
      State state{meaning(*inference->clause).to.value(), {}};
      for (const Polynomial &value : std::span(inference->values).last(system.arguments(state.location).size()))
        state.values.push_back(value.value());
      return state;
    }
    const auto &repeat = std::get<Repeat>(step);
    std::size_t degree = 1;
    for_each_number(repeat.steps, [&](const Polynomial &number) {
      for (const Polynomial::Term &term : number.terms())
        degree = std::max(degree, std::accumulate(term.powers.begin(), term.powers.end(), std::size_t{0}));
    });
    return RunLoop{repeat.count.value().integer(), degree, [*this, repeat](const Integer &number) {
                     Run run;
                     for (const auto &inner : iteration_of(repeat, number)) run.push_back(item(inner));
                     return run;
                   }};
  }
};

class Replay {
public:
  Replay(Budget &budget, Translator translator) : budget_(budget), translator_(std::move(translator)) {}

  bool take(const Steps &steps) {
    return std::ranges::all_of(steps, [&](const auto &step) {
      const auto *repeat = std::get_if<Repeat>(&step);
      if (repeat == nullptr)
        return begin_branch(translator_.meaning(std::get<Inference>(step).clause.value()), step), --room_ > 0;
      if (translator_.is_run(repeat->steps)) return open_.back().run.push_back(translator_.item(step)), true;
      const Integer count = repeat->count.value().integer();
      for (Integer i = 0; i < count; i += 1)
        if (count > room_ || !take(iteration_of(*repeat, i))) return false;
      return true;
    });
  }

  Counterexample finish() && {
    closed_.push_back(std::move(open_.back()));
    return std::move(closed_);
  }

private:
  /// A step with one premise only makes the last branch longer.
  void begin_branch(const Replayed &meaning, const Steps::value_type &step) {
    budget_.spend(100);
    if (meaning.order.size() != 1) {
      Branch branch{std::vector<std::size_t>(meaning.order.size()), {}};
      const auto first = open_.end() - std::ssize(meaning.order);
      for (std::size_t i = 0; i < meaning.order.size(); ++i) {
        branch.premises[meaning.order[i]] = closed_.size();
        closed_.push_back(std::move(first[static_cast<std::ptrdiff_t>(i)]));
      }
      open_.erase(first, open_.end());
      open_.push_back(std::move(branch));
    }
    if (meaning.to) open_.back().run.push_back(translator_.item(step));
  }

  Budget &budget_;
  Translator translator_;
  std::vector<Branch> open_;
  Counterexample closed_;
  std::int64_t room_ = 400000;
};

} // namespace

std::optional<Counterexample> replay(Budget &budget, const RuleSystem &system, const Derivation &derivation,
                                     const std::vector<Replayed> &meanings) {
  Replay replay(budget, {system, std::make_shared<std::vector<Replayed>>(meanings)});
  return replay.take(derivation.steps) ? std::optional(std::move(replay).finish()) : std::nullopt;
}

} // namespace trawl::transform
