#pragma once

#include "solver/base/context.hpp"
#include "src/chc/witness.hpp"

#include <functional>
#include <string>

namespace trawl {

/// What the check of a witness comes to.
struct Finding {
  enum class Status : std::uint8_t { confirmed, refuted, undecided };

  static Finding confirmed() { return {Status::confirmed, {}}; }
  static Finding refuted(std::string message) { return {Status::refuted, std::move(message)}; }
  static Finding undecided(std::string message) { return {Status::undecided, std::move(message)}; }

  Status status;
  /// Unless it is confirmed: why, for users.
  std::string message;
};

/// Checks a witness of the clauses that are being solved. Engines' threads call it, one at a time, each with its own
/// context. It must spend ticks there, and let `Interrupted` through.
using Checker = std::function<Finding(const Context &, const Witness &)>;

} // namespace trawl
