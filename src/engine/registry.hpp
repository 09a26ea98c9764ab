// The one list of engines, from which the command line, the library and the portfolio take theirs.
#pragma once

#include "src/engine/core/task.hpp"

namespace trawl {

/// The kinds of system that call for different shares.
enum class Profile : std::uint8_t { general, reals, large, compound };
Profile profile_of(const RuleSystem &system);

struct EngineEntry {
  enum class Role : std::uint8_t {
    engine,      ///< runs in the default portfolio, without a share only on a spare core; and under `--engine FAMILY`
    preparation, ///< helps the others, under `invariants.first`
    reduction,   ///< like an engine, and also brings a system to a family that cannot take it
  };

  /// For messages, statistics and the option `portfolio.NAME`.
  std::string name;
  std::string family;
  std::string title;
  Engine run;
  /// Of the time, by default.
  std::int64_t share = 1;
  /// Why it cannot take a system, or null.
  std::function<const char *(const RuleSystem &)> objection = [](const RuleSystem &) { return nullptr; };
  std::function<bool(const EngineOptions &)> wanted = [](const EngineOptions &) { return true; };
  Role role = Role::engine;
  /// In place of `share` for some kinds of system, unless the user has set that.
  std::map<Profile, std::int64_t> shares = {};
  /// Whether it hands other clauses to the default portfolio, even under `--engine FAMILY`.
  bool delegates = false;
};

/// In the order of their first turns.
using Registry = std::vector<EngineEntry>;

Registry built_in_engines();
/// "auto", and each family once.
std::vector<std::string> engine_names(const Registry &registry);
/// Adds an option for each share.
void declare_shares(const Registry &registry, EngineOptions &options, OptionTable &table);

} // namespace trawl
