// Transitive relation learning for termination. docs/termination.md has the argument for its soundness.
#include "src/engine/trl/transitive_projection.hpp"
#include "src/temporal/measures.hpp"

#include <algorithm>
#include <deque>

namespace trawl::temporal {
namespace {

/// The step of the state in which a trace begins. It is at step 0, and its next step leads to step 1.
constexpr Step origin = -1;

/// What a learned relation keeps of its loop.
enum class Detail {
  directions,  ///< which arguments and measures never rise or never fall, of which there are few combinations
  recurrences, ///< the paper's transitive projection
};

/// Unrolls the level steps from one cut point. Each loop on a trace is replaced by a learned relation, which is well
/// founded if the loop is at the cut point. The pairs of states that some trace connects are blocked for all others.
class Learner {
public:
  Learner(const Task &task, const CutPoint &cut, Detail detail)
      : task_(task), context_(task.context), terms_(context_.terms), system_(task.system()), cut_(cut), detail_(detail),
        solver_(context_), prober_(context_) {}

  /// False if a loop at the cut point has no measure.
  bool run() {
    traces_.push_back({{cut_.location, cut_.location, {}}, unchanged(terms_, arguments(cut_.location), origin, 0), 0});
    for (std::size_t trace = 0; trace < traces_.size(); ++trace)
      for (const Transition &rule : cut_.rules)
        if (rule.from == traces_[trace].last.to && (rule.fair || trace > 0) && !unroll(trace, rule)) return false;
    return true;
  }

  void add_to(Termination &proof) const {
    proof.measures[cut_.location] = measures_;
    for (const auto &[location, cubes] : blocked_) {
      const auto forward = [](Var var) { return var.step() == origin ? var.at(0) : var; };
      proof.summaries.push_back({cut_.location, location, renamed(terms_, terms_.disjunction(cubes), forward)});
    }
  }

private:
  struct Trace {
    Transition last;
    /// The states at its two ends, at `origin` and at step 0.
    Formula pairs;
    /// The trace without its last step.
    std::size_t parent;
  };

  const std::vector<Var> &arguments(LocationId location) const { return system_.arguments(location); }

  /// Whether the step leads to a pair that is not blocked, of which the solver then has a model.
  bool is_open(std::size_t trace, const Transition &step) {
    frame_.reset();
    frame_.emplace(solver_, terms_.conjunction({traces_[trace].pairs, step.constraint}));
    for (const Formula cube : blocked_[step.to]) solver_.add(!cube);
    return solver_.satisfiable();
  }

  /// Makes a trace of the model's case of the step, and blocks its pairs.
  void extend(std::size_t trace, const Transition &step) {
    const Valuation model = solver_.model();
    const Cube taken = sip(context_, step.constraint, model);
    Cube both = sip(context_, traces_[trace].pairs, model);
    both.insert(both.end(), taken.begin(), taken.end());
    const Formula pairs = terms_.conjunction(mbp(context_, both, model, [](Var var) { return var.step() != 0; }));
    blocked_[step.to].push_back(pairs);
    traces_.push_back({{step.from, step.to, terms_.conjunction(taken)},
                       renamed(terms_, pairs, [](Var var) { return var.step() == 1 ? var.at(0) : var; }),
                       trace});
  }

  bool unroll(std::size_t trace, const Transition &rule) {
    while (is_open(trace, rule)) {
      // The loop that this step closes, from the first time that the trace was at its target.
      std::vector<Transition> path{rule}, loop;
      std::size_t start = 0;
      for (std::size_t at = trace;; at = traces_[at].parent) {
        if (traces_[at].last.to == rule.to) loop.assign(path.rbegin(), path.rend()), start = at;
        if (at == 0) break;
        path.push_back(traces_[at].last);
      }
      if (loop.empty()) {
        extend(trace, rule);
        continue;
      }
      const std::optional<Formula> relation = learn(start, chained(context_, system_, loop));
      if (!relation) return false;
      const Transition learned{rule.to, rule.to, *relation};
      while (is_open(start, learned)) extend(start, learned);
    }
    return true;
  }

  /// A transitive relation that takes the trace `start` to the pair in the solver's model, as the loop does.
  std::optional<Formula> learn(std::size_t start, const Transition &loop) {
    const std::vector<Var> &first = arguments(cut_.location), &last = arguments(loop.to);
    const Formula ends = terms_.conjunction({pinned(terms_, first, values_of(first, solver_.model(), origin), origin),
                                             pinned(terms_, last, values_of(last, solver_.model(), 1), 1)});
    frame_.reset();
    frame_.emplace(solver_, terms_.conjunction({traces_[start].pairs, loop.constraint, ends}));
    if (!solver_.satisfiable()) throw std::logic_error("a trace has lost its model");
    const Valuation model = solver_.model();
    const EngineOptions &options = task_.settings.horn.engine;
    Cube body = cvp(context_, loop.constraint, model, both_ends(last, last));
    ++context_.statistics.counter("termination.relations");
    Formula relation;
    if (detail_ == Detail::recurrences)
      relation = simplified(context_, transitive_projection(context_, options, body, model), model);
    if (start == 0) {
      const std::optional<Linear> measure = find_measure(context_, last, body, model, measures_);
      if (!measure) return std::nullopt;
      if (std::ranges::count(measures_, *measure) == 0) measures_.push_back(*measure);
      relation = terms_.conjunction({relation, falls(terms_, *measure, measure->shifted(1))});
    }
    return detail_ == Detail::directions ? terms_.conjunction({relation, directions(body, last, model)}) : relation;
  }

  Formula directions(const Cube &loop, const std::vector<Var> &arguments, const Valuation &model) {
    Cube result;
    for (const Var var : arguments)
      if (is_number(var))
        result.insert(result.end(), {terms_.le(var.at(1), var), terms_.ge(var.at(1), var)});
      else
        result.push_back(terms_.same(var, var.at(1)));
    for (const Linear &measure : measures_)
      if (std::ranges::all_of(terms_.operations.leaves(measure), only(arguments)))
        result.push_back(terms_.le(measure.shifted(1), measure));
    std::erase_if(result, std::not_fn(Evaluator(std::cref(model))));
    const Frame frame(prober_, terms_.conjunction(loop));
    while (prober_.satisfiable(!terms_.conjunction(result)))
      std::erase_if(result, std::not_fn(Evaluator(prober_.model())));
    return terms_.conjunction(merge_bounds(context_, result));
  }

  const Task &task_;
  const Context &context_;
  TermStore &terms_;
  const System &system_;
  const CutPoint &cut_;
  Detail detail_;
  Solver solver_, prober_;
  std::optional<Frame> frame_;
  /// The first is empty.
  std::deque<Trace> traces_;
  /// For each location, the pairs of all traces that end there, at `origin` and at step 1.
  std::map<LocationId, std::vector<Formula>> blocked_;
  std::vector<Linear> measures_;
};

} // namespace

std::optional<Proof> run_trl(const Task &task) {
  Termination proof = task.argument.proof();
  for (const CutPoint &cut : cut_points(task)) {
    const auto proves = [&](Detail detail) {
      Learner learner(task, cut, detail);
      if (!learner.run()) return false;
      learner.add_to(proof);
      return true;
    };
    if (!proves(Detail::directions) && !proves(Detail::recurrences)) return std::nullopt;
  }
  return task.compact.lifted(task.context, std::move(proof));
}

} // namespace trawl::temporal
