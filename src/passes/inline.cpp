// Large-block encoding (Beyer et al., FMCAD 2009), as the elimination of nodes, cheapest first.
#include "solver/term/traverse.hpp"
#include "src/passes/passes.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace trawl::passes {
namespace {

class Inliner {
public:
  Inliner(const Workspace &work, std::size_t allowance)
      : work_(work), graph_(work.graph), allowance_(static_cast<std::int64_t>(allowance)),
        incoming_(graph_.nodes.size()), outgoing_(graph_.nodes.size()), keys_(graph_.nodes.size()),
        spared_(DepthFirst(graph_, Adjacency(graph_)).is_loop_head) {
    for (Edge &edge : std::exchange(graph_.edges, {})) add(std::move(edge));
  }

  bool run() {
    // Loop heads come last: otherwise a loop would be cut at several places, or rotated.
    while (sweep()) continue;
    if (work_.options.inline_heads) {
      heads_ = true;
      while (sweep()) continue;
    }
    std::vector<std::size_t> all(slots_.size());
    for (std::size_t i = 0; i < all.size(); ++i) all[i] = i;
    graph_.edges = take(all);
    return changed_;
  }

private:
  struct Slot {
    Edge edge;
    std::int64_t size = 0;
    bool live = true;
  };
  /// The edges on one side of a predicate.
  struct Side {
    /// An edge counts once for each time that it has the predicate.
    std::int64_t count = 0, size = 0;
    bool loops = false, repeats = false;
    /// The most premises of an edge.
    std::int64_t widest = 0;
  };
  using Ends = std::pair<std::vector<PredicateId>, End>;

  void add(Edge edge) {
    if (edge.effect.constraint.is_false()) return;
    for (const PredicateId premise : edge.from)
      if (auto &list = outgoing_[index(premise)]; list.empty() || list.back() != slots_.size())
        list.push_back(slots_.size());
    if (edge.to) incoming_[index(*edge.to)].push_back(slots_.size());
    const auto size = static_cast<std::int64_t>(nodes(edge.effect.constraint).size());
    work_.context.budget.spend(10 * size);
    total_ += size;
    slots_.push_back({std::move(edge), size});
  }

  /// Removes the edges and returns them, the parallel ones merged.
  std::vector<Edge> take(const std::vector<std::size_t> &slots) {
    std::map<Ends, std::vector<Edge>> groups;
    std::vector<Edge> result;
    for (const std::size_t i : slots) {
      Slot &slot = slots_[i];
      if (!std::exchange(slot.live, false)) continue;
      total_ -= slot.size;
      (work_.options.merge ? groups[{slot.edge.from, slot.edge.to}] : result).push_back(std::move(slot.edge));
    }
    for (auto &[ends, edges] : groups) {
      changed_ = changed_ || edges.size() > 1;
      result.push_back(edges.size() == 1 ? std::move(edges.front()) : merge(work_, std::move(edges)));
    }
    return result;
  }

  Side measure(PredicateId predicate, std::vector<std::size_t> &slots) {
    work_.context.budget.spend(5 * slots.size());
    std::erase_if(slots, [&](std::size_t i) { return !slots_[i].live; });
    Side side;
    std::vector<Ends> ends;
    for (const std::size_t i : slots) {
      const Edge &edge = slots_[i].edge;
      side.size += slots_[i].size;
      side.widest = std::max(side.widest, std::ssize(edge.from));
      ends.emplace_back(edge.from, edge.to);
    }
    std::ranges::sort(ends);
    if (work_.options.merge) ends.erase(std::unique(ends.begin(), ends.end()), ends.end());
    for (const auto &[from, to] : ends) {
      const std::int64_t uses = std::ranges::count(from, predicate);
      side.loops = side.loops || (uses > 0 && to == predicate);
      side.repeats = side.repeats || uses > 1;
      side.count += std::max<std::int64_t>(uses, 1);
    }
    return side;
  }

  /// Nothing if the predicate must stay. Small ones come first among equals, so that a path is chained as a balanced
  /// tree, in time n log n.
  std::optional<std::int64_t> cost(std::size_t predicate) {
    if (graph_.nodes[predicate].removed) return std::nullopt;
    const auto id = static_cast<PredicateId>(predicate);
    const Side in = measure(id, incoming_[predicate]), out = measure(id, outgoing_[predicate]);
    if (in.loops || (out.repeats && in.count > 1)) return std::nullopt;
    // A predicate between two wide bodies is a place for a summary, which engines need.
    if (in.widest > 1 && out.widest > 1 && (out.repeats || in.widest + out.widest - 1 > work_.options.premises))
      return std::nullopt;
    const bool chains = in.count == 1 ? work_.options.chain : work_.options.joins && out.size * in.count <= allowance_;
    if (out.count == 1 && chains) return in.size + out.size;
    if (!work_.options.inlining || (spared_[predicate] && !heads_)) return std::nullopt;
    const std::int64_t growth = (out.count - 1) * in.size + (in.count - 1) * out.size;
    const std::int64_t new_edges = in.count * out.count - in.count - out.count;
    if (growth > 0 && total_ + growth > allowance_) return std::nullopt;
    if (new_edges > (heads_ ? 2 : in.count + out.count)) return std::nullopt;
    constexpr std::int64_t weight_of_growth = 16;
    return in.size + out.size + weight_of_growth * std::max<std::int64_t>(growth, 0);
  }

  void schedule(std::size_t predicate) {
    queue_.erase({keys_[predicate], predicate});
    if (const auto key = cost(predicate)) queue_.emplace(keys_[predicate] = *key, predicate);
  }

  bool sweep() {
    bool progress = false;
    for (std::size_t i = 0; i < graph_.nodes.size(); ++i) schedule(i);
    while (!queue_.empty()) {
      const auto [key, predicate] = queue_.extract(queue_.begin()).value();
      const auto now = cost(predicate);
      if (!now) continue;
      if (*now > 2 * key) {
        queue_.emplace(keys_[predicate] = *now, predicate);
        continue;
      }
      eliminate(predicate);
      changed_ = progress = true;
    }
    return progress;
  }

  void eliminate(std::size_t predicate) {
    Inlined record{static_cast<PredicateId>(predicate), take(incoming_[predicate]), take(outgoing_[predicate])};
    graph_.nodes[predicate].removed = true;
    for (const Edge &first : record.incoming)
      for (Edge second : record.outgoing) {
        // From the last premise on, so that the others keep their places.
        for (std::size_t i = second.from.size(); i-- > 0;)
          if (second.from[i] == record.predicate) second = compose(work_, first, second, i);
        add(std::move(second));
      }
    // A predicate with many edges keeps its old cost until its turn: measuring it each time would be quadratic.
    const auto update = [&](End end) {
      constexpr std::size_t many = 64;
      if (end && incoming_[index(*end)].size() + outgoing_[index(*end)].size() <= many) schedule(index(*end));
    };
    for (const Edge &edge : record.incoming) std::ranges::for_each(edge.from, update);
    for (const Edge &edge : record.outgoing) update(edge.to);
    graph_.history.changes.emplace_back(std::move(record));
  }

  const Workspace &work_;
  Graph &graph_;
  std::int64_t allowance_, total_ = 0;
  std::vector<Slot> slots_;
  /// These may still list dead slots.
  std::vector<std::vector<std::size_t>> incoming_, outgoing_;
  std::vector<std::int64_t> keys_;
  std::set<std::pair<std::int64_t, std::size_t>> queue_;
  std::vector<bool> spared_;
  bool heads_ = false, changed_ = false;
};

} // namespace

bool inline_predicates(const Workspace &work, std::size_t allowance) { return Inliner(work, allowance).run(); }

} // namespace trawl::passes
