#include "src/engine/unroll/trace.hpp"

namespace trawl {

void DependencyGraph::add(const Trace &trace) {
  for (std::size_t i = 1; i < trace.size(); ++i) edges_.emplace(trace[i - 1].formula, trace[i].formula);
}

std::optional<Loop> DependencyGraph::find_loop(const Trace &trace, const std::function<bool(Loop)> &wanted) const {
  const auto size = static_cast<Step>(trace.size());
  for (Step length = 1; length <= size; ++length)
    for (Step start = 0; start + length <= size; ++start)
      if (!(length == 1 && trace[start].is_learned()) &&
          edges_.contains({trace[start + length - 1].formula, trace[start].formula}) && wanted({start, length}))
        return Loop{start, length};
  return std::nullopt;
}

std::size_t fingerprint(const Trace &trace, Loop loop) {
  std::size_t result = 0;
  for (Step i = 0; i < loop.length; ++i) result = mix(result, trace[loop.start + i].formula.id());
  return result;
}

} // namespace trawl
