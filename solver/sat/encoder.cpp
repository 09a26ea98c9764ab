#include "solver/sat/encoder.hpp"

#include "solver/options.hpp"
#include "solver/term/substitution.hpp"

namespace trawl {

using Gate = Circuit::Gate;

Encoder::Encoder(const Context &context, SatSolver &sat, Circuit &circuit, AtomLiteral atom_literal)
    : context_(context), sat_(sat), circuit_(circuit), atom_literal_(std::move(atom_literal)), truth_(new_guard()) {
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

Formula Encoder::formula(Lit lit) const { return shifted(context_.terms, origins_[lit].formula, origins_[lit].offset); }

Lit Encoder::literal(Formula formula, Step offset) {
  Lit lit = find(formula, offset);
  if (lit != Lit::none) return lit;
  const Kind kind = formula.kind();
  // A gate's variable is positive in its first use, so that CaDiCaL's initial phase switches it off.
  lit = kind == Kind::less_equal || kind == Kind::equal ? atom_literal_(formula.positive(), offset) ^ formula.negated()
                                                        : sat_.new_variable();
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
  define_inputs();
}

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
  if (formula.kind() == Kind::conjunction) {
    std::vector<Lit> inputs;
    inputs.reserve(children.size());
    for (const Formula child : children)
      inputs.push_back(negated ? input(!child, offset) : conjunct(lit, child, offset));
    if (negated)
      define_gate(lit, Gate::any, std::move(inputs));
    else
      circuit_.define(lit, Gate::all, std::move(inputs));
  } else if (formula.kind() == Kind::ite) {
    input(!children[0], offset);
    define_gate(
        lit, Gate::ite,
        {input(children[0], offset), input(children[1] ^ negated, offset), input(children[2] ^ negated, offset)});
  } else if (formula.kind() == Kind::divides) {
    define_divisibility(lit, formula, offset);
  } else if (formula.kind() == Kind::equal && negated) {
    TermStore &terms = context_.terms;
    define_gate(lit, Gate::any,
                {input(terms.lt(formula.linear(), 0), offset), input(terms.gt(formula.linear(), 0), offset)});
  } else {
    circuit_.define(lit, Gate::atom);
  }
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

// All congruences of one term and modulus speak of one remainder, `term - modulus * quotient`.
void Encoder::define_divisibility(Lit lit, Formula formula, Step offset) {
  TermStore &terms = context_.terms;
  const Integer &modulus = formula.modulus();
  const Linear term = formula.linear().without_constant().shifted(offset);
  const auto [quotient, is_new] = quotients_.try_emplace({term, modulus});
  if (is_new) quotient.value() = terms.fresh(Sort::integer);
  const Linear remainder = term - Linear(quotient->second) * modulus;
  const Integer wanted = mod(-formula.linear().constant(), modulus);
  std::vector<Formula> parts{terms.eq(remainder, wanted)};
  if (formula.negated() && modulus == 2)
    parts = {terms.eq(remainder, 1 - wanted)};
  else if (formula.negated() && wanted.is_zero())
    parts = {terms.gt(remainder, 0), terms.lt(remainder, modulus)};
  else if (formula.negated())
    parts = {!parts[0], terms.ge(remainder, 0), terms.lt(remainder, modulus)};
  std::vector<Lit> inputs(parts.size());
  for (std::size_t i = 0; i < parts.size(); ++i) inputs[i] = conjunct(lit, parts[i], 0);
  circuit_.define(lit, Gate::all, std::move(inputs));
}

} // namespace trawl
