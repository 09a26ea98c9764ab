#pragma once

#include "solver/base/options.hpp"
#include "solver/hooks/parts.hpp"
#include "src/pipeline/solve.hpp"
#include "src/pipeline/termination_options.hpp"

namespace trawl {

/// An extension's option whose values are neither integers nor a list of names.
struct TextOption {
  std::string name, help, range;
  std::function<std::string()> get;
  /// Says whether it takes the value.
  std::function<bool(const std::string &)> set;
};

/// An option of any kind, for users.
struct OptionLine {
  std::string name, value, help, range;
};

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
  std::vector<TextOption> text_options;

  /// The options of `--set`, but for the `text_options`. The table refers to this object.
  OptionTable table();
  /// All options of `--set`.
  std::vector<OptionLine> lines();
  /// Whether `set` knows the name.
  bool has_option(std::string_view name);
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
