// The one list of engines, from which the command line, the library and the portfolio take theirs.
#pragma once

#include "src/engine/core/task.hpp"

namespace trawl {

/// The kinds of system that call for different shares.
enum class Profile : std::uint8_t { general, reals, large, compound };
Profile profile_of(const RuleSystem &system);

constexpr std::int64_t greatest_share = 1000;

/// An engine runs in the default portfolio, without a share only on a spare core.
struct EngineEntry {
  /// For messages, statistics and the option `portfolio.NAME`.
  std::string name;
  /// For `--engine`; empty if it cannot be chosen.
  std::string family;
  std::string title;
  Engine run;
  /// Of the time, by default.
  std::int64_t share = 1;
  /// Why it cannot take a system, or null.
  std::function<const char *(const RuleSystem &)> objection = [](const RuleSystem &) { return nullptr; };
  Traits traits = {};
  std::function<bool(const EngineOptions &)> wanted = [](const EngineOptions &) { return true; };
  /// In place of `share` for some kinds of system, unless the user has set that.
  std::map<Profile, std::int64_t> shares = {};
  /// The statistic that counts its rounds, if it mostly answers within a few or never. See `portfolio.rounds`.
  const char *rounds = nullptr;
};

/// In the order of their first turns.
using Registry = std::vector<EngineEntry>;

/// With an entry for each transformation of rules.
Registry built_in_engines();
/// "auto", and each family once.
std::vector<std::string> engine_names(const Registry &registry);
/// Adds an option for each share.
void declare_shares(const Registry &registry, EngineOptions &options, OptionTable &table);

} // namespace trawl
