// Lazy abstraction with interpolants (McMillan, CAV 2006). The rules are unwound into a tree, and the interpolants of
// each infeasible path to a query label its nodes. A node whose label adds nothing to those of older ones is covered,
// and its subtree rests. When no leaf is open, the labels are an invariant.
#include "src/engine/lawi/lawi.hpp"

#include "solver/interpolate.hpp"
#include "solver/term/print.hpp"
#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"

#include <deque>

namespace trawl {
namespace {

class Unwinding {
public:
  explicit Unwinding(const Task &task)
      : task_(task), context_(task.context), terms_(context_.terms), places_(task.system.locations.size()) {
    std::map<std::pair<std::optional<LocationId>, std::optional<LocationId>>, std::vector<Formula>> parallel;
    for (const Rule &rule : task.system.rules)
      parallel[{rule.from.empty() ? std::nullopt : std::optional(rule.from[0]), rule.to}].push_back(rule.constraint);
    // Queries sort first, so a node is refined before it gets children.
    for (const auto &[ends, constraints] : parallel) {
      const auto &[from, to] = ends;
      Edge &edge = edges_.emplace_back(Edge{to, terms_.disjunction(constraints)});
      if (from)
        place(*from).leaving.push_back(&edge);
      else if (to)
        nodes_.push_back({nullptr, &edge, nodes_.size()});
    }
  }

  Verdict run() {
    while (true) {
      task_.say(1, [&] { return std::to_string(nodes_.size()) + " nodes"; });
      for (const auto &[location, formula] : task_.board.invariants.read(invariants_read_))
        place(location).known = terms_.conjunction({place(location).known, formula});
      const std::vector<Node *> open = open_leaves();
      if (open.empty()) return proof();
      for (Node *leaf : open)
        if (std::optional<Run> run = force_cover(*leaf) ? std::nullopt : expand(*leaf))
          return task_.refute(std::move(*run));
    }
  }

private:
  /// All rules between two locations.
  struct Edge {
    std::optional<LocationId> to;
    Formula constraint;
    std::unique_ptr<Solver> solver = {};
  };
  struct Node {
    Node *parent;
    Edge *entering;
    /// Its place among the nodes.
    std::size_t number;
    /// With the invariants, the parent's label and the edge imply it.
    Formula label = {};
    bool expanded = false;
    /// Whether it or an ancestor is covered.
    bool rests = false;
  };
  struct Place {
    std::vector<Edge *> leaving;
    Formula known;
    /// The expanded nodes that do not rest, oldest first.
    std::vector<const Node *> active;
    /// The conjuncts of its interpolants, oldest first.
    std::vector<Formula> lemmas;
    /// Has the negated labels of the active nodes.
    std::unique_ptr<Solver> uncovered;
  };

  Place &place(LocationId location) { return places_[index(location)]; }
  Place &place(const Node &node) { return place(*node.entering->to); }
  Formula states(const Node &node) { return terms_.conjunction({place(node).known, node.label}); }

  Solver &solver(Edge &edge) {
    if (!edge.solver) (edge.solver = std::make_unique<Solver>(context_))->add(edge.constraint);
    return *edge.solver;
  }

  /// Decides anew which nodes are covered, since a label that has grown stronger may cover less.
  std::vector<Node *> open_leaves() {
    for (Place &each : places_) {
      if (!each.uncovered)
        each.uncovered = std::make_unique<Solver>(context_);
      else
        each.uncovered->pop();
      each.uncovered->push();
      each.active.clear();
    }
    std::vector<Node *> open;
    context_.budget.spend(nodes_.size() + 20 * places_.size());
    for (Node &node : nodes_) {
      Place &own = place(node);
      node.rests = (node.parent != nullptr && node.parent->rests) || node.label.is_false() ||
                   !own.uncovered->satisfiable(states(node));
      if (node.rests) continue;
      if (!node.expanded) {
        open.push_back(&node);
        continue;
      }
      own.active.push_back(&node);
      own.uncovered->add(!node.label);
    }
    return open;
  }

  /// Labels the leaf so that recent nodes cover it, if its parent's label allows that.
  bool force_cover(Node &leaf) {
    constexpr std::size_t most_nodes = 16;
    if (leaf.parent == nullptr) return false;
    const std::vector<const Node *> &active = place(leaf).active;
    std::vector<Formula> given{states(*leaf.parent)};
    // Only an older node may cover, or two could cover each other.
    for (std::size_t i = active.size(); i-- > 0 && given.size() <= most_nodes;)
      if (active[i]->number < leaf.number) given.push_back(!shifted(terms_, active[i]->label, 1));
    context_.budget.spend(200 * given.size());
    Solver &step = solver(*leaf.entering);
    if (step.satisfiable(given)) return false;
    std::vector<Formula> cases;
    for (const Formula outside : step.core())
      if (std::find(given.begin() + 1, given.end(), outside) != given.end())
        cases.push_back(shifted(terms_, !outside, -1));
    leaf.label = terms_.conjunction({leaf.label, terms_.disjunction(std::move(cases))});
    return true;
  }

  /// Gives the leaf its children, after refuting its query. A counterexample if that fails.
  std::optional<Run> expand(Node &leaf) {
    for (Edge *edge : place(leaf).leaving) {
      if (edge->to)
        nodes_.push_back({&leaf, edge, nodes_.size()});
      else if (solver(*edge).satisfiable(states(leaf)))
        if (std::optional<Run> run = refine(leaf, *edge)) return run;
    }
    leaf.expanded = true;
    place(leaf).active.push_back(&leaf);
    return std::nullopt;
  }

  /// Follows the path back until a label shows it infeasible, and labels the nodes from there on. The leaf is at step
  /// 0. A counterexample if the whole path is feasible.
  std::optional<Run> refine(Node &leaf, const Edge &query) {
    ++context_.statistics.counter("lawi.refinements");
    Solver suffix(context_);
    std::deque<Placed> parts;
    std::deque<Node *> path;
    Step step = 0;
    Formula edge = query.constraint;
    for (Node *node = &leaf;; edge = node->entering->constraint, node = node->parent, --step) {
      if (-step >= Var::deepest) throw Interrupted("the unwinding is too deep");
      parts.push_front({node == nullptr ? edge : terms_.conjunction({edge, place(*node).known}), step});
      suffix.add(parts.front().formula, step);
      const Formula label = node == nullptr ? Formula() : node->label;
      if (!suffix.satisfiable(shifted(terms_, label, step))) {
        parts.front().formula = terms_.conjunction({parts.front().formula, label});
        break;
      }
      if (node == nullptr) {
        Run run;
        for (const Node *on : path) run.emplace_back(state_at(task_.system, *on->entering->to, suffix.model(++step)));
        return run;
      }
      path.push_front(node);
    }
    const auto step_of = [&](std::size_t cut) { return step + 1 + static_cast<Step>(cut); };
    const auto recent_lemmas = [&](std::size_t cut) {
      constexpr std::size_t most_hints = 16;
      const std::vector<Formula> &lemmas = place(*path[cut]).lemmas;
      std::vector<Formula> hints;
      for (const Formula lemma : std::span(lemmas).last(std::min(lemmas.size(), most_hints)))
        hints.push_back(shifted(terms_, lemma, step_of(cut)));
      return hints;
    };
    const std::vector<Formula> interpolants =
        interpolate_sequence(context_, {parts.begin(), parts.end()}, Strength::weak, recent_lemmas).value();
    for (std::size_t cut = 0; cut < path.size(); ++cut)
      strengthen(*path[cut], shifted(terms_, interpolants[cut], -step_of(cut)));
    return std::nullopt;
  }

  void strengthen(Node &node, Formula interpolant) {
    node.label = terms_.conjunction({node.label, interpolant});
    task_.say(2, [&] { return "node " + std::to_string(node.number) + ": " + describe(terms_, interpolant); });
    std::vector<Formula> &lemmas = place(node).lemmas;
    for (const Formula lemma : conjuncts(interpolant))
      if (!lemma.is_false() && std::ranges::count(lemmas, lemma) == 0) lemmas.push_back(lemma);
  }

  Safe proof() const {
    std::vector<Fact> facts;
    for (std::uint32_t i = 0; i < places_.size(); ++i) {
      std::vector<Formula> labels;
      for (const Node *node : places_[i].active) labels.push_back(node->label);
      facts.push_back({LocationId{i}, terms_.conjunction({places_[i].known, terms_.disjunction(std::move(labels))})});
    }
    return safe_by(task_.system, std::move(facts));
  }

  const Task &task_;
  const Context &context_;
  TermStore &terms_;
  std::vector<Place> places_;
  std::deque<Edge> edges_;
  /// Oldest first.
  std::deque<Node> nodes_;
  std::size_t invariants_read_ = 0;
};

} // namespace

Verdict run_lawi(const Task &task) { return Unwinding(task).run(); }

} // namespace trawl
