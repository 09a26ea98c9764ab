#pragma once

#include "solver/base/context.hpp"
#include "solver/sat/circuit.hpp"
#include "solver/sat/sat_solver.hpp"
#include "solver/term/model.hpp"

namespace trawl {

/// Clausal form, with each gate only in the directions that occur (Plaisted and Greenbaum). Its clauses merely define
/// gates, so they outlive any frame, and each formula is encoded once at each offset.
class Encoder {
public:
  /// Gives the literal for an inequality or equality without sign, moved by an offset.
  using AtomLiteral = std::function<Lit(Formula, Step)>;

  Encoder(const Context &context, SatSolver &sat, Circuit &circuit, AtomLiteral atom_literal);

  /// A literal that implies the formula. If this is interrupted, the next call finishes the work.
  Lit encode(Formula formula, Step offset);
  /// Asserts that `guard`, a guard or a Boolean variable, implies the formula.
  void imply(Lit guard, Formula formula, Step offset);
  /// A literal that stands for no formula, to which `Circuit::extend` can add some.
  Lit new_guard();
  /// None if the formula is not encoded.
  Lit find(Formula formula, Step offset) const;
  Lit find(Var boolean) const;
  /// The gate of a disjunction that is encoded as a clause, or none.
  Lit find_clause(Formula formula, Step offset) const;
  /// The formula that a literal stands for.
  Formula formula(Lit lit) const;

private:
  struct Instance {
    Formula formula;
    Step offset = 0;
    std::size_t hash() const { return mix(formula.hash(), offset); }
    friend bool operator==(const Instance &, const Instance &) = default;
  };

  Lit literal(Formula formula, Step offset);
  Lit input(Formula formula, Step offset);
  Lit conjunct(Lit gate, Formula formula, Step offset);
  void define_inputs();
  void define(Lit lit);
  void define_gate(Lit lit, Circuit::Gate gate, std::vector<Lit> inputs);
  void define_divisibility(Lit lit, Formula formula, Step offset);

  Context context_;
  SatSolver &sat_;
  Circuit &circuit_;
  AtomLiteral atom_literal_;
  Lit truth_;
  HashMap<Instance, Lit> literals_, clauses_;
  std::vector<Lit> scratch_;
  HashMap<Var, Lit> booleans_;
  HashMap<std::pair<Linear, Integer>, Var> quotients_;
  Table<Lit, Instance> origins_;
  std::vector<Lit> undefined_;
};

} // namespace trawl
