// A clause, read as one case of a function's definition.
#pragma once

#include "src/induction/implications.hpp"

namespace trawl::induction {

/// What a clause does with some parameters. No variable is left in it.
struct Case {
  std::size_t assertion;
  /// Of the parameters.
  std::vector<Sort> sorts;
  /// When it applies. The test of a constructor comes before any use of its fields, and calls come last.
  Row guard;
  /// The output of the head, or else `true`.
  Expr result;
  std::vector<Atom> premises;
};

/// How a predicate is computed: one argument from the others, its *inputs*, or else its truth from all.
struct Graph {
  std::optional<std::size_t> output;
  /// Over a parameter for each input. It is `none` if the predicate is not computed.
  Expr value = Expr::none;

  template <class Item> std::vector<Item> inputs(std::vector<Item> all) const {
    if (output) all.erase(all.begin() + std::ptrdiff_t(*output));
    return all;
  }
};

/// Solves the clause for its variables, given the inputs of its head, and a graph for each predicate. Nothing if they
/// do not determine all. A clause without a head gets a parameter for each variable that the others do not determine.
std::optional<Case> case_of(Program &program, const Implication &clause, std::span<const Graph> graphs);

/// What becomes of arguments to which no case applies.
enum class Gaps : std::uint8_t { simplest_value, last_case };

/// A body that tells the cases apart, by the constructors of the parameters first. Where several apply, it takes one.
Expr decision_tree(Program &program, std::span<const Case> cases, Sort result, Gaps gaps);

} // namespace trawl::induction
