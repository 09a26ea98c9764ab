#include "solver/sat/encoder.hpp"

#include "solver/base/options.hpp"
#include "solver/term/substitution.hpp"

namespace trawl {

using Gate = Circuit::Gate;

Encoder::Encoder(const Context &context, SatSolver &sat, Circuit &circuit, AtomSource &atoms)
    : context_(context), sat_(sat), circuit_(circuit), atoms_(atoms), truth_(new_guard()) {
  sat_.add_clause({truth_});
  circuit_.define(~truth_, Gate::all);
}

Lit Encoder::new_guard() {
  const Lit lit = sat_.new_variable();
  circuit_.cover(lit);
  circuit_.define(lit, Gate::all);
  return lit;
}

Lit Encoder::find(Formula formula, Step offset) const {
  if (formula.kind() == Kind::truth) return truth_ ^ formula.negated();
  if (formula.kind() == Kind::variable) {
    const Lit lit = find(formula.var().shifted(offset));
    return lit == Lit::none ? lit : lit ^ formula.negated();
  }
  const auto found = literals_.find({formula.positive(), offset});
  return found == literals_.end() ? Lit::none : found->second ^ formula.negated();
}

Lit Encoder::find(Var boolean) const {
  const auto found = booleans_.find(boolean);
  return found == booleans_.end() ? Lit::none : found->second;
}

Formula Encoder::formula(Lit lit) const {
  return code(lit) < origins_.size() ? shifted(context_.terms, origins_[lit].formula, origins_[lit].offset) : Formula();
}

Lit Encoder::literal(Formula formula, Step offset) {
  Lit lit = find(formula, offset);
  if (lit != Lit::none) return lit;
  const Kind kind = formula.kind();
  if (formula.is_literal() && kind != Kind::variable) lit = atoms_.literal(formula.positive(), offset);
  // A gate's variable is positive in its first use, so that CaDiCaL's initial phase switches it off.
  lit = lit != Lit::none ? lit ^ formula.negated() : sat_.new_variable();
  circuit_.cover(lit);
  origins_.cover(Lit{code(lit) | 1});
  origins_[lit] = {formula, offset};
  origins_[~lit] = {!formula, offset};
  if (kind == Kind::variable) {
    booleans_.emplace(formula.var().shifted(offset), lit ^ formula.negated());
    circuit_.define(lit ^ formula.negated(), Gate::all);
    circuit_.define(lit ^ !formula.negated(), Gate::off);
  } else {
    literals_.emplace(Instance{formula.positive(), offset}, lit ^ formula.negated());
  }
  return lit;
}

Lit Encoder::input(Formula formula, Step offset) {
  const Lit lit = literal(formula, offset);
  if (circuit_.gate(lit) == Gate::undefined) undefined_.push_back(lit);
  return lit;
}

Lit Encoder::find_clause(Formula formula, Step offset) const {
  const auto found = clauses_.find({formula, offset});
  return found == clauses_.end() ? Lit::none : found->second;
}

// Adds the clause by which `gate` implies the formula, and returns the circuit's literal for the formula.
Lit Encoder::conjunct(Lit gate, Formula formula, Step offset) {
  constexpr std::size_t longest_clause = 32;
  if (!context_.options.flatten || !formula.is_or() || formula.children().size() > longest_clause) {
    const Lit lit = input(formula, offset);
    sat_.add_clause({~gate, lit});
    return lit;
  }
  Lit lit = find_clause(formula, offset);
  if (lit == Lit::none) {
    std::vector<Lit> inputs;
    inputs.reserve(formula.children().size());
    for (const Formula child : formula.children()) inputs.push_back(input(!child, offset));
    circuit_.cover(lit = sat_.new_name());
    circuit_.define_clause(lit, std::move(inputs));
    clauses_.emplace(Instance{formula, offset}, lit);
  }
  scratch_.assign(circuit_.inputs(lit).begin(), circuit_.inputs(lit).end());
  scratch_.push_back(~gate);
  sat_.add_clause(scratch_);
  return lit;
}

void Encoder::imply(Lit guard, Formula formula, Step offset) {
  circuit_.extend(guard, conjunct(guard, formula, offset));
}

Lit Encoder::offer(Lit guard, Formula formula) { return conjunct(guard, formula, 0); }

Lit Encoder::encode(Formula formula, Step offset) {
  const Lit root = input(formula, offset);
  define_inputs();
  return root;
}

void Encoder::define_inputs() {
  while (!undefined_.empty()) {
    context_.budget.spend(60);
    const Lit lit = undefined_.back();
    undefined_.pop_back();
    if (circuit_.gate(lit) != Gate::undefined) continue;
    define(lit);
    if (!context_.options.polarity && !origins_[lit].formula.is_literal()) undefined_.push_back(~lit);
  }
}

void Encoder::define(Lit lit) {
  const auto [formula, offset] = Instance(origins_[lit]);
  const auto children = formula.children();
  const bool negated = formula.negated();
  if (formula.is_and()) {
    define_all(lit, children, offset);
  } else if (formula.is_or()) {
    std::vector<Lit> inputs;
    inputs.reserve(children.size());
    for (const Formula child : children) inputs.push_back(input(!child, offset));
    define_gate(lit, Gate::any, std::move(inputs));
  } else if (formula.kind() == Kind::ite) {
    input(!children[0], offset); // The condition occurs in both directions.
    define_gate(
        lit, Gate::ite,
        {input(children[0], offset), input(children[1] ^ negated, offset), input(children[2] ^ negated, offset)});
  } else {
    define_atom(lit, formula, offset);
  }
}

void Encoder::define_all(Lit lit, std::span<const Formula> parts, Step offset) {
  std::vector<Lit> inputs;
  inputs.reserve(parts.size());
  for (const Formula part : parts) inputs.push_back(conjunct(lit, part, offset));
  circuit_.define(lit, Gate::all, std::move(inputs));
}

void Encoder::define_atom(Lit lit, Formula formula, Step offset) {
  const std::optional<AtomSource::Expansion> expansion = atoms_.expansion(formula, offset);
  if (!expansion) return circuit_.define(lit, Gate::atom);
  if (expansion->gate == Gate::all) return define_all(lit, expansion->parts, expansion->offset);
  std::vector<Lit> inputs;
  for (const Formula part : expansion->parts) inputs.push_back(input(part, expansion->offset));
  define_gate(lit, Gate::any, std::move(inputs));
}

void Encoder::define_gate(Lit lit, Gate gate, std::vector<Lit> inputs) {
  if (gate == Gate::any) {
    inputs.push_back(~lit);
    sat_.add_clause(inputs);
    inputs.pop_back();
  } else {
    sat_.add_clause({~lit, ~inputs[0], inputs[1]});
    sat_.add_clause({~lit, inputs[0], inputs[2]});
  }
  circuit_.define(lit, gate, std::move(inputs));
}

} // namespace trawl
