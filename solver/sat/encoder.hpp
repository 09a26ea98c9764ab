#pragma once

#include "solver/base/context.hpp"
#include "solver/sat/circuit.hpp"
#include "solver/sat/sat_solver.hpp"
#include "solver/term/model.hpp"

namespace trawl {

/// What the encoder needs to know of the atoms that are no Boolean variables.
class AtomSource {
public:
  /// Formulas, moved by `offset`, of which all hold or any.
  struct Expansion {
    Circuit::Gate gate;
    std::vector<Formula> parts;
    Step offset;
  };

  virtual ~AtomSource() = default;
  /// The literal for an atom without sign, moved by `offset`. None asks for a new variable.
  virtual Lit literal(Formula atom, Step offset) = 0;
  /// What a literal stands for, unless a theory takes it as it is.
  virtual std::optional<Expansion> expansion(Formula literal, Step offset) = 0;
};

/// Clausal form, with each gate only in the directions that occur (Plaisted and Greenbaum). Its clauses merely define
/// gates, so they outlive any frame, and each formula is encoded once at each offset.
class Encoder {
public:
  Encoder(const Context &context, SatSolver &sat, Circuit &circuit, AtomSource &atoms);

  /// A literal that implies the formula. If this is interrupted, the next call finishes the work.
  Lit encode(Formula formula, Step offset);
  /// Asserts that `guard`, a guard or a Boolean variable, implies the formula.
  void imply(Lit guard, Formula formula, Step offset);
  /// Likewise, but returns the formula's literal in the circuit, and leaves it to the caller to need that.
  Lit offer(Lit guard, Formula formula);
  /// Encodes the parts of what those two have asserted, and must follow them. Only this can be interrupted.
  void define_inputs();
  /// A literal that stands for no formula, to which `Circuit::extend` can add some.
  Lit new_guard();
  /// None if the formula is not encoded.
  Lit find(Formula formula, Step offset) const;
  Lit find(Var boolean) const;
  /// The gate of a disjunction that is encoded as a clause, or none.
  Lit find_clause(Formula formula, Step offset) const;
  /// The formula that a literal stands for; `true` if it is a theory's own.
  Formula formula(Lit lit) const;
  /// The same without its offset.
  Formula origin(Lit lit) const { return code(lit) < origins_.size() ? origins_[lit].formula : Formula(); }
  Step offset(Lit lit) const { return code(lit) < origins_.size() ? origins_[lit].offset : 0; }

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
  void define(Lit lit);
  void define_gate(Lit lit, Circuit::Gate gate, std::vector<Lit> inputs);
  void define_all(Lit lit, std::span<const Formula> parts, Step offset);
  void define_atom(Lit lit, Formula formula, Step offset);

  Context context_;
  SatSolver &sat_;
  Circuit &circuit_;
  AtomSource &atoms_;
  Lit truth_;
  HashMap<Instance, Lit> literals_, clauses_;
  std::vector<Lit> scratch_;
  HashMap<Var, Lit> booleans_;

  Table<Lit, Instance> origins_;
  std::vector<Lit> undefined_;
};

} // namespace trawl
