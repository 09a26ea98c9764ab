#include "src/engine/explore/routine.hpp"

#include "solver/term/traverse.hpp"
#include "src/transform/support/normal_form.hpp"

namespace trawl::explore {

/// A point stands for a part of the formula: the paths from the start to it are the part's.
class Routine::Builder {
public:
  Builder(Routine &routine, Budget &budget, const std::function<Cell(Var)> &cell_of,
          const std::function<bool(Var)> &is_input)
      : arcs_(routine.arcs_), budget_(budget), cell_of_(cell_of), is_input_(is_input) {}

  void build(Formula formula) {
    for (const Formula node : transform::compounds_in(formula)) {
      std::size_t below = 0;
      for (const Formula part : transform::parts_of(node)) below = std::max(below, depth(part));
      depths_.emplace(node, below + 1);
    }
    root_ = formula;
    start_of(formula);
    while (!todo_.empty()) {
      const auto [start, node, point] = todo_.back();
      todo_.pop_back();
      if (node.is_or())
        for (const Formula part : transform::parts_of(node)) connect(start, part, point);
      else
        connect(start, node, point);
    }
  }

private:
  struct Goal {
    Point start;
    Formula node;
    Point point;
  };

  std::size_t depth(Formula node) const { return node.is_literal() ? 0 : depths_.at(node); }

  Point new_point() {
    arcs_.emplace_back();
    return static_cast<Point>(arcs_.size() - 1);
  }

  Point point_of(Point start, Formula node) {
    const auto [found, is_new] = points_.try_emplace({start, node});
    if (is_new) todo_.push_back({start, node, found.value() = new_point()});
    return found->second;
  }

  /// Of a graph of its own, for calls.
  Point start_of(Formula node) {
    const auto [found, is_new] = starts_.try_emplace(node);
    if (is_new) point_of(found.value() = new_point(), node);
    return found->second;
  }

  // Any order of the conjuncts is right. A good one binds a variable before it is tested: the deepest is the code that
  // comes first, and the other disjunctions follow in the order in which they were made.
  void connect(Point start, Formula conjunction, Point end) {
    constexpr std::size_t shallow = 2;
    std::vector<Formula> calls;
    std::vector<Test> first, equations, last;
    for (const Formula part : conjuncts(conjunction)) {
      budget_.spend(15);
      if (!part.is_literal()) {
        calls.push_back(part);
        continue;
      }
      Test test(part, cell_of_);
      (std::ranges::all_of(variables(part), is_input_) ? first : test.is_equation ? equations : last).push_back(test);
    }
    std::ranges::move(equations, std::back_inserter(first));
    std::ranges::sort(calls);
    Point at = start;
    const auto deepest = std::ranges::max_element(calls, {}, [&](Formula part) { return depth(part); });
    if (conjunction != root_ && deepest != calls.end() && depth(*deepest) > shallow) {
      at = point_of(start, *deepest);
      calls.erase(deepest);
    }
    for (const Formula call : calls) {
      Arc arc{std::exchange(first, {}), start_of(call), new_point()};
      at = arcs_[at].emplace_back(std::move(arc)).next;
    }
    std::ranges::move(last, std::back_inserter(first));
    arcs_[at].push_back({std::move(first), std::nullopt, end});
  }

  std::vector<std::vector<Arc>> &arcs_;
  Budget &budget_;
  const std::function<Cell(Var)> &cell_of_;
  const std::function<bool(Var)> &is_input_;
  Formula root_;
  HashMap<Formula, std::size_t> depths_;
  HashMap<Formula, Point> starts_;
  HashMap<std::pair<Point, Formula>, Point> points_;
  std::vector<Goal> todo_;
};

Routine::Routine(Budget &budget, Formula formula, const std::function<Cell(Var)> &cell_of,
                 const std::function<bool(Var)> &is_input) {
  Builder(*this, budget, cell_of, is_input).build(formula);
}

bool Routine::run(Budget &budget, Bindings &bindings, const std::function<void()> &at_end) {
  const std::size_t most_arcs = 200000 + 20 * arcs_.size();
  const Bindings::Mark start = bindings.mark();
  frames_.assign(1, {});
  choices_.assign(1, {0, 0, 0, 1, start});
  for (std::size_t taken = 0; !choices_.empty() && taken < most_arcs; ++taken) {
    auto [point, number, frame, frames, mark] = choices_.back();
    if (++choices_.back().arc == arcs_[point].size()) choices_.pop_back();
    bindings.undo(mark);
    frames_.resize(frames);
    const Arc &arc = arcs_[point][number];
    const bool is_open = bindings.assume(arc.tests);
    budget.spend(2 + (is_open ? arc.tests.size() : 1));
    if (!is_open) continue;
    if (arc.call) {
      frames_.push_back({arc.next, frame});
      frame = frames;
    }
    point = arc.call.value_or(arc.next);
    while (arcs_[point].empty() && frame != 0) {
      point = frames_[frame].back;
      frame = frames_[frame].caller;
    }
    if (arcs_[point].empty())
      at_end();
    else
      choices_.push_back({point, 0, frame, frames_.size(), bindings.mark()});
  }
  bindings.undo(start);
  return choices_.empty();
}

} // namespace trawl::explore
