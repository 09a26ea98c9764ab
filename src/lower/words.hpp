#pragma once

#include "src/lower/workspace.hpp"

namespace trawl::lower {

/// Bit-vectors as integer terms (Zohar et al., VMCAI 2022): a term's value is what its bits mean when read as signed.
/// Sums and multiples wrap around once, where they are used. Other operators work bit by bit, unless `Blaster` takes
/// them.
class Words {
public:
  explicit Words(Workspace &workspace) : space_(workspace), terms_(workspace.terms), integers_(workspace.integers) {}

  /// A term with bounds on its value, which is that of a word modulo two to its width.
  struct Loose {
    TermId term;
    Integer low, high;
  };

  Meaning word(const Loose &value, std::size_t width);
  Meaning constant(const Integer &value, std::size_t width) { return word(exactly(value), width); }
  Loose exactly(const Integer &value) { return {integers_.make(value), value, value}; }
  Loose loose(Meaning word);
  Loose as_signed(Meaning word) { return wrapped(loose(word), width(word), true); }
  Loose as_unsigned(Meaning word) { return wrapped(loose(word), width(word), false); }
  std::size_t width(Meaning word) const { return space_.width(word.sort()); }

  /// `a + factor * b`.
  Loose sum(const Loose &a, const Loose &b, const Integer &factor = 1);
  Loose choice(Formula condition, const Loose &then, const Loose &otherwise);
  Formula at_most(const Loose &a, const Loose &b) {
    return integers_.compare(TermTable::Comparison::at_most, a.term, b.term);
  }
  Formula equal(const Loose &a, const Loose &b) {
    return integers_.compare(TermTable::Comparison::equal, a.term, b.term);
  }
  Loose remainder(TermId term, const Integer &modulus);
  /// Rounds down.
  Loose shifted_right(const Loose &value, std::size_t places);
  /// Requires that `b` is a constant, or not negative.
  Loose product(const Loose &a, const Loose &b, std::size_t width);
  /// The quotient and the remainder of numbers that are not negative; all ones and the dividend for the divisor 0.
  std::pair<Loose, Loose> divided(const Loose &a, const Loose &b, std::size_t width);
  Loose bitwise_and(Meaning a, Meaning b);
  /// Of a number that is not negative, the lowest first.
  std::vector<Formula> bits(Loose value, std::size_t width);

private:
  Loose wrapped(const Loose &value, std::size_t width, bool is_signed);

  /// The sum of `unit` times the powers of two whose bits are set.
  Loose weighted(const std::vector<Formula> &bits, const Loose &unit);

  Workspace &space_;
  TermStore &terms_;
  TermTable &integers_;
  /// For a word and its sort, what it was before it wrapped around.
  HashMap<std::pair<TermId, Sort>, Loose> unwrapped_;
};

} // namespace trawl::lower
