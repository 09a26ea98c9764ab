#pragma once

#include "solver/base/options.hpp"
#include "solver/hooks/parts.hpp"
#include "src/pipeline/solve.hpp"
#include "src/pipeline/termination_options.hpp"

namespace trawl {

/// All options, as the command line and the library set them. A value that the user has set stays: neither a preset
/// nor an engine changes it.
struct Configuration {
  SolverOptions solver;
  SolveOptions solve;
  TerminationOptions termination;
  Parts parts;
  /// Each adds options of an extension to the table.
  std::vector<std::function<void(OptionTable &, Configuration &)>> extensions;
  /// For each option that an extension has given a choice, the choice that is taken.
  std::map<std::string, std::string> extension_choices;

  /// The options of `--set`. The table refers to this object.
  OptionTable table();
  /// These three throw `std::invalid_argument`, with a message for users.
  void set(std::string_view name, std::string_view value);
  void use_preset(std::string_view name);
  void use_engine(const std::string &name);
  /// A line for each retired option that the user has set, which says that it has no effect.
  std::vector<std::string> retirement_notes();
  /// "a, b or c", for help.
  std::string engine_list() const;
};

} // namespace trawl
