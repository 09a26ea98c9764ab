#pragma once

#include "solver/options.hpp"
#include "src/pipeline/solve.hpp"

namespace trawl {

/// All options, as the command line and the library set them. A value that the user has set stays: neither a preset
/// nor an engine changes it.
struct Configuration {
  SolverOptions solver;
  SolveOptions solve;

  /// The options of `--set`. The table refers to this object.
  OptionTable table();
  /// These two throw `std::invalid_argument`, with a message for users.
  void set(std::string_view name, std::string_view value);
  void use_preset(std::string_view name);
};

} // namespace trawl
