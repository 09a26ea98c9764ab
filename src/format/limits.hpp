#pragma once

#include "solver/base/budget.hpp"
#include "src/syntax/error.hpp"

namespace trawl::format {

using syntax::InputError;

/// Input past one of these is refused.
struct Limits {
  /// Of the whole input, after decompression.
  std::uint64_t bytes = std::uint64_t{1} << 30;
  /// Atoms and lists in one command.
  std::uint32_t tokens = 100'000'000;
  /// Open parentheses, and open frames.
  std::uint32_t nesting = 2'000'000;
  /// What one command may unfold to, beyond its own text.
  std::uint64_t expansion = 10'000'000;
  /// Binary digits of a number, written or computed.
  std::uint32_t bits = 1'000'000;
};

/// Meters the work on one command that its length does not bound.
class Expansion {
public:
  Expansion(const Limits &limits, Budget &budget) : limits_(limits), budget_(budget) {}

  void restart() { used_ = 0; }
  void charge(std::uint64_t terms) {
    used_ += terms;
    if (used_ > limits_.expansion)
      throw InputError("the command expands past the limit of " + std::to_string(limits_.expansion) + " terms");
    budget_.spend(4 * terms);
  }
  void charge_number(std::size_t bits) {
    constexpr std::size_t bits_per_term = 512;
    if (bits > limits_.bits)
      throw InputError("a number is past the limit of " + std::to_string(limits_.bits) + " bits");
    charge(bits / bits_per_term);
  }

private:
  const Limits &limits_;
  Budget &budget_;
  std::uint64_t used_ = 0;
};

} // namespace trawl::format
