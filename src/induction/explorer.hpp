#pragma once

#include "src/induction/tester.hpp"

#include <array>
#include <set>

namespace trawl::induction {

/// An equation that some tests suggest.
struct Conjecture {
  Claim claim;
  /// The call that it would simplify, over the claim's parameters.
  Expr left;
};

/// Lists the small terms over some functions, and conjectures that those with the same values are equal (Claessen,
/// Smallbone and Hughes's QuickSpec). Only the first term with some values is a part of larger ones, so few conjectures
/// are instances of others.
class Explorer {
public:
  Explorer(Program &program, Tester &tester, std::span<const std::size_t> functions);

  /// Goes on to the terms of this size, unless there are too many.
  void grow(std::size_t size);
  /// The smallest first.
  const std::vector<Conjecture> &conjectures() const { return conjectures_; }

private:
  static constexpr std::size_t tests = 28;

  struct Operator {
    std::vector<Sort> sorts;
    /// Over parameters of those sorts.
    Expr pattern;
    std::size_t size;
  };
  struct Entry {
    Expr term;
    std::array<Expr, tests> values;
  };

  void add_operators(Sort sort, bool is_result);
  void combine(const Operator &op, std::size_t size, std::size_t left, std::vector<const Entry *> &chosen);
  void add(const Entry &entry, std::size_t size);

  Program &program_;
  Tester &tester_;
  std::vector<Operator> operators_;
  /// By sort and size.
  std::map<std::pair<Sort, std::size_t>, std::deque<Entry>> entries_;
  /// By a hash of its values.
  tsl::robin_map<std::uint64_t, Expr> firsts_;
  std::size_t size_ = 0, terms_ = 0;
  std::set<Claim> known_;
  std::vector<Conjecture> conjectures_;
};

} // namespace trawl::induction
