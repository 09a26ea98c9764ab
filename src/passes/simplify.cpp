#include "src/passes/simplify.hpp"

#include "solver/term/traverse.hpp"

#include <algorithm>
#include <ostream>

namespace trawl::passes {
namespace {

std::size_t total_size(const Graph &graph) {
  std::size_t size = 0;
  for (const Edge &edge : graph.edges) size += nodes(edge.effect.constraint).size();
  return size;
}

void report(std::ostream *log, const char *stage, const Graph &graph) {
  if (log == nullptr) return;
  std::size_t predicates = 0, arity = 0;
  for (const GraphNode &node : graph.nodes) {
    if (node.removed) continue;
    ++predicates;
    arity = std::max(arity, node.arguments.size());
  }
  // In one piece, since the engines of other threads write there too.
  *log << stage + (": " + std::to_string(predicates)) + " predicates with up to " + std::to_string(arity) +
              " arguments, " + std::to_string(graph.edges.size()) + " clauses of size " +
              std::to_string(total_size(graph)) + "\n";
}

void run_passes(const Workspace &work) {
  const SimplifyOptions &options = work.options;
  const auto run = [&](bool enabled, const char *timer, const auto &pass) {
    if (!enabled) return false;
    const Stopwatch stopwatch(work.context.statistics.timer(timer));
    const bool changed = pass(work);
    return (options.prune && prune(work)) || changed;
  };
  if (options.prune) prune(work);
  run(true, "simplify.tidy", [](const Workspace &each) {
    for (Edge &edge : each.graph.edges) tidy(each, edge.effect);
    return true;
  });
  constexpr std::size_t small_system = 1000;
  const std::size_t allowance = std::max(total_size(work.graph), small_system) * (100 + options.growth) / 100;
  const auto inline_all = [&](const Workspace &each) { return inline_predicates(each, allowance); };
  run(options.implied, "simplify.implied", drop_implied_guards);
  bool changed = true;
  for (std::int64_t round = 0; changed && round < options.rounds; ++round) {
    // Arguments go first: they are harder to see through once clauses are merged into disjunctions.
    changed = run(options.slice, "simplify.slice", slice);
    if (run(options.constants, "simplify.constants", propagate_constants)) {
      run(options.slice, "simplify.slice", slice);
      changed = true;
    }
    changed |= run(options.chain || options.joins || options.inlining || options.merge, "simplify.inline", inline_all);
    changed |= run(options.functions, "simplify.functions", substitute_functions);
    changed |= run(options.inputs, "simplify.inputs", free_inputs);
  }
}

} // namespace

Simplified simplify(const Context &context, const HornSystem &system, const SimplifyOptions &options,
                    std::ostream *log) {
  const Stopwatch stopwatch(context.statistics.timer("simplify.total"));
  Simplified result{Graph(context.terms, system.predicates), {}};
  const Workspace work{context, options, result.graph};
  import_clauses(work, system);
  report(log, "input", result.graph);
  run_passes(work);
  report(log, "simplified", result.graph);
  result.layout = lay_out(work, system.predicates);
  context.statistics.counter("simplify.locations") += result.layout.system.locations.size();
  context.statistics.counter("simplify.rules") += result.layout.system.rules.size();
  context.statistics.counter("simplify.state-variables") += result.layout.system.state.size();
  return result;
}

} // namespace trawl::passes
