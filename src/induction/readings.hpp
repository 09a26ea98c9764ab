#pragma once

#include "src/induction/cases.hpp"
#include "src/induction/tester.hpp"

namespace trawl::induction {

/// What the clauses of a predicate come to under its `Graph`.
struct Reading {
  std::vector<Case> cases;
  /// Whether the value can stand for the predicate in a model: tests find that the cases agree, and the recursion seems
  /// to end, here and in what it calls.
  bool is_function = false;
  /// Whether some case applies in each test.
  bool is_total = true;
};

/// Each vector has an entry for each predicate.
struct Readings {
  std::vector<Graph> graphs;
  std::vector<Reading> readings;
  /// The function for each predicate that has one in the program.
  std::map<std::size_t, std::size_t> predicates;
};

/// Finds for each predicate an argument that the others determine. One that tests find to be a disequation, an
/// equation, a sum or a difference gets that as its value, and any other a recursive function. A predicate without
/// clauses is false.
Readings read_predicates(Program &program, Tester &tester, std::span<const std::vector<Sort>> signatures,
                         std::span<const Implication> clauses);

} // namespace trawl::induction
