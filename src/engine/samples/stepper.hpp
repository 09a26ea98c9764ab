#pragma once

#include "solver/solver.hpp"

#include <optional>
#include <random>

namespace trawl::samples {

using Random = std::mt19937_64;

/// Runs a rule's constraint as a program: equations assign, disjunctions branch at random, and inputs get small random
/// values. That is far cheaper than the solver, and varies more, but may miss solutions. So it asks the solver
/// after a failure, for as long as that often has one.
class Stepper {
public:
  /// The constraint is never solved for the `given` variables.
  Stepper(const Context &context, Formula constraint, const std::vector<Var> &given, Random &random);

  /// The values of the `wanted` variables in some solution with the given ones.
  std::optional<Model> solve(const std::vector<std::pair<Var, Value>> &given, const std::vector<Var> &wanted);

private:
  using Agenda = std::vector<Formula>;
  enum class Progress : std::uint8_t { failed, waiting, done };

  bool has_huge_product() const;
  bool asking() const;
  bool ask(std::size_t given);
  bool search(Agenda agenda);
  bool propagate(Agenda &agenda);
  Progress advance(Formula part, Agenda &agenda);
  Progress settle(Formula literal);
  bool branch(const Agenda &agenda, std::size_t place);
  double ignorance(Formula part);
  bool guess(const Agenda &agenda);
  std::optional<bool> truth(Formula formula);
  std::vector<Var> unknowns(Formula literal) const;
  Value any_value(Sort sort, std::size_t depth = 0);
  void assign(Var var, Value value);
  void undo(std::size_t size);

  const Context &context_;
  Formula constraint_;
  Random &random_;
  /// The variables that occur only inside applications, such as the contents of a new object.
  std::vector<Var> inputs_;
  std::vector<Var> products_;
  HashMap<Formula, std::vector<Var>> variables_;
  HashMap<Var, Value> values_;
  std::vector<Var> trail_;
  std::optional<Evaluator> evaluate_;
  std::size_t failures_ = 0, levels_ = 0;
  /// How often the search has failed, how often the solver was asked then, and how often it had a solution.
  std::size_t missed_ = 0, asked_ = 0, answered_ = 0;
};

} // namespace trawl::samples
