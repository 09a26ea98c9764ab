// A loop goes back by sampling: a few iterations are lifted step by step, polynomials are fitted to all their values,
// and the checker says how far these hold. That part becomes a repeat, and sampling goes on after it.
#include "src/witness/lift_run.hpp"

#include "src/witness/premises.hpp"
#include "src/witness/write_out.hpp"

#include <algorithm>

namespace trawl::witness {
namespace {

using StepSpan = std::span<const Steps::value_type>;

bool same_shape(StepSpan a, StepSpan b) {
  return std::ranges::equal(a, b, [](const auto &x, const auto &y) {
    if (x.index() != y.index()) return false;
    if (const auto *inference = std::get_if<Inference>(&x)) return inference->clause == std::get<Inference>(y).clause;
    const auto &left = std::get<Repeat>(x), &right = std::get<Repeat>(y);
    return left.counter == right.counter && same_shape(left.steps, right.steps);
  });
}

bool same_shape(const Reached &a, const Reached &b) {
  for (std::size_t i = 0; i < a.current.values.size() && a.current.variables == b.current.variables; ++i)
    if (a.current.variables[i].is_compound() && a.current.values[i] != b.current.values[i]) return false;
  return a.pending == b.pending && a.current.variables == b.current.variables && same_shape(a.unwritten, b.unwritten) &&
         std::ranges::equal(a.below, b.below, [](const Reached &x, const Reached &y) { return same_shape(x, y); });
}

/// Visits all values of a state and of what is still to be done for it, as polynomials or as values.
template <class Visited, class Visit> void for_each_value(Visited &state, const Visit &visit) {
  for (auto &premise : state.below) for_each_value(premise, visit);
  for (auto &value : state.current.values) visit(value);
  for_each_number(state.unwritten, visit);
}

/// Newton's interpolation of values at -1, 0, 1, ... The last value must be implied by the others.
std::optional<Polynomial> fit(std::vector<Polynomial> values, std::size_t counter) {
  if (std::ranges::all_of(values, [&](const Polynomial &value) { return value == values.front(); }))
    return values.front();
  for (std::size_t order = 1; order < values.size(); ++order)
    for (std::size_t i = values.size() - 1; i >= order; --i) values[i] = values[i] - values[i - 1];
  if (!values.back().is_zero()) return std::nullopt;
  Polynomial result;
  for (std::size_t order = values.size() - 1; order-- > 0;) {
    const auto k = static_cast<std::int64_t>(order);
    result = values[order] + (result * (Polynomial::counter(counter) + (1 - k))).divided(k + 1);
  }
  return result;
}

/// Fits the numbers that stand at the same place in each row.
std::optional<std::vector<Polynomial>> fit_rows(const std::vector<std::vector<Polynomial>> &rows, std::size_t counter) {
  std::vector<Polynomial> result;
  for (std::size_t i = 0; i < rows.front().size(); ++i) {
    std::vector<Polynomial> column;
    column.reserve(rows.size());
    for (const auto &row : rows) column.push_back(row[i]);
    auto fitted = fit(std::move(column), counter);
    if (!fitted) return std::nullopt;
    result.push_back(std::move(*fitted));
  }
  return result;
}

/// One iteration that was lifted step by step.
struct Sample {
  /// Its steps in the output.
  std::size_t begin, end;
  Position after;
};

/// The last samples, as `count` blocks of `period` iterations.
struct Blocks {
  const Sample &first_of(std::size_t block) const { return samples[block * period]; }
  const Sample &last_of(std::size_t block) const { return samples[(block + 1) * period - 1]; }
  StepSpan steps(const Steps &out, std::size_t block) const {
    return StepSpan(out).subspan(first_of(block).begin, last_of(block).end - first_of(block).begin);
  }

  std::span<const Sample> samples;
  std::size_t period, count;
};

/// A guess at the blocks from the second on.
struct Guess {
  Repeat repeat;
  /// The values of the position after a block.
  std::vector<Polynomial> position;
};

std::optional<Guess> extrapolate(Budget &budget, const Blocks &blocks, const Steps &out, std::size_t counter) {
  std::vector<std::vector<Polynomial>> rows(blocks.count);
  for (std::size_t block = 0; block < blocks.count; ++block) {
    const Position &after = blocks.last_of(block).after, &first = blocks.last_of(0).after;
    if (after.location != first.location || !same_shape(after.state, first.state)) return std::nullopt;
    for_each_value(after.state, [&](const auto &value) { rows[block].emplace_back(value); });
    budget.spend(20 * rows[block].size());
  }
  auto position = fit_rows(rows, counter);
  if (!position) return std::nullopt;
  for (std::size_t block = 1; block < blocks.count; ++block)
    if (!same_shape(blocks.steps(out, block), blocks.steps(out, 0))) return std::nullopt;
  for (std::size_t block = 0; block < blocks.count; ++block) {
    const StepSpan steps = blocks.steps(out, block);
    rows[block].clear();
    for_each_number(steps, [&](const Polynomial &number) { rows[block].push_back(number); });
    budget.spend(20 * rows[block].size());
  }
  auto numbers = fit_rows(rows, counter);
  if (!numbers) return std::nullopt;
  const StepSpan pattern = blocks.steps(out, 0);
  Guess guess{{counter, {}, Steps(pattern.begin(), pattern.end())}, std::move(*position)};
  auto next = numbers->begin();
  for_each_number(guess.repeat.steps, [&](Polynomial &number) { number = std::move(*next++); });
  return guess;
}

class RunLifter {
public:
  RunLifter(const Context &context, const HornSystem &system, const passes::Simplified &simplified)
      : context_(context), checker_(context, system), steps_(context, system, simplified, checker_) {}

  Steps lift(const Counterexample &counterexample) {
    Steps out;
    std::vector<Position> ends;
    for (const Branch &branch : counterexample) {
      if (&branch != &counterexample.front()) {
        StepLifter::write(position_.at(0).state, out);
        ends.push_back(std::move(position_.at(0)));
      }
      position_.clear();
      for (const std::size_t premise : branch.premises) position_.push_back(ends.at(premise));
      lift(branch.run, 0, out);
    }
    steps_.advance(std::move(position_), nullptr, out);
    return out;
  }
  DerivationChecker &checker() { return checker_; }

private:
  static constexpr std::size_t widest_window = 8192, most_blocks = 12;

  struct Progress {
    const RunLoop &loop;
    std::size_t depth;
    Integer done = 0;
    /// The latest iterations, none of which a repeat holds.
    std::vector<Sample> window = {};
    std::size_t jumps = 0;
    bool sought_long_period = false;

    std::size_t fewest_blocks() const { return std::max<std::size_t>(loop.degree, 1) + 2; }
    /// Many short jumps suggest a long period, which only a wide window shows.
    bool seeks_long_period() const { return jumps >= 16 && !sought_long_period; }
  };

  void lift(const Run &run, std::size_t depth, Steps &out) {
    for (const auto &item : run) {
      if (const auto *state = std::get_if<State>(&item)) {
        Position next = steps_.advance(std::exchange(position_, {}), state, out).value();
        position_.push_back(std::move(next));
      } else {
        lift_loop({std::get<RunLoop>(item), depth}, out);
      }
    }
  }

  void lift_loop(Progress progress, Steps &out) {
    std::size_t wanted = progress.fewest_blocks();
    while (progress.done < progress.loop.count) {
      const std::size_t begin = out.size();
      lift(progress.loop.iteration(progress.done), progress.depth + 1, out);
      progress.done += 1;
      progress.window.push_back({begin, out.size(), position_.at(0)});
      if (progress.window.size() < wanted) continue;
      const bool jumped = jump(progress, out);
      wanted += std::max<std::size_t>(wanted / 3, 1);
      if (!jumped && wanted <= widest_window) continue;
      progress.sought_long_period = progress.sought_long_period || !jumped;
      progress.window.clear();
      wanted = progress.fewest_blocks();
    }
  }

  bool jump(Progress &progress, Steps &out) {
    constexpr std::size_t short_period = 12;
    if (progress.depth >= Polynomial::max_counters || progress.done == progress.loop.count) return false;
    const std::size_t size = progress.window.size(), fewest = progress.fewest_blocks();
    for (std::size_t period = 1; period * fewest <= size; ++period) {
      // Narrower windows have tried the periods in between.
      if (period > short_period && period * fewest * 3 < size) continue;
      for (std::size_t count = fewest; count * period <= size && count <= std::max(most_blocks, fewest); ++count) {
        const Blocks blocks{std::span(progress.window).last(count * period), period, count};
        auto guess = extrapolate(context_.budget, blocks, out, progress.depth);
        if (!guess) continue;
        if (follow(progress, blocks, std::move(*guess), out)) return true;
        break;
      }
    }
    return false;
  }

  /// Replaces all blocks but the first by as long a repeat as holds, if that goes beyond them.
  bool follow(Progress &progress, const Blocks &blocks, Guess guess, Steps &out) {
    const auto period = static_cast<std::int64_t>(blocks.period), sampled = static_cast<std::int64_t>(blocks.count - 1);
    const Integer start = progress.done - sampled * period, most = floor_div(progress.loop.count - start, period);
    guess.repeat.count = most;
    // Steps that are still pending at the end of a repeat are not verified with it, so it stops short of them.
    const auto lag = static_cast<std::int64_t>(steps_.lag());
    const Integer count = checker_.verified_iterations(guess.repeat) - lag;
    if (count <= sampled || (progress.seeks_long_period() && count * 4 < most)) return false;

    auto value = guess.position.begin();
    for_each_value(position_.at(0).state,
                   [&](auto &each) { each = (value++)->substituted(progress.depth, count - 1).value(); });
    guess.repeat.count = count;
    out.resize(blocks.first_of(1).begin);
    out.emplace_back(std::move(guess.repeat));
    progress.done = start + count * period;
    ++progress.jumps;
    return true;
  }

  const Context &context_;
  DerivationChecker checker_;
  StepLifter steps_;
  /// The premises of the next state: one, except at the start of a branch.
  std::vector<Position> position_;
};

} // namespace

Derivation lift_run(const Context &context, const HornSystem &system, const passes::Simplified &simplified,
                    const Counterexample &counterexample) {
  RunLifter lifter(context, system, simplified);
  Derivation derivation{lifter.lift(counterexample)};
  write_out(context.budget, derivation, always_written_out);
  arrange_premises(context.budget, system, lifter.checker(), derivation.steps);
  if (const auto fault = lifter.checker().check(derivation))
    throw LiftFailure(LiftFailure::Cause::invalid_run, "a counterexample failed its check: " + *fault);
  return derivation;
}

} // namespace trawl::witness
