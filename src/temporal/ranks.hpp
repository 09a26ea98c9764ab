#pragma once

#include "src/temporal/argument.hpp"

namespace trawl::temporal {

/// Adds ranks to the components of an argument, and remembers those that have none.
class Ranker {
public:
  Ranker(const Context &context, Argument &argument) : context_(context), argument_(argument), probe_(context) {}

  /// Adds ranks for as long as it finds any. With an `effort` for each search of them, also those with phases. Says
  /// whether the proof is complete.
  bool run(std::uint64_t effort);

private:
  bool rank(const Argument::Component &component, std::uint64_t effort);

  Context context_;
  Argument &argument_;
  Probe probe_;
  /// By the fingerprints of components.
  HashSet<std::size_t> stuck_;
};

} // namespace trawl::temporal
