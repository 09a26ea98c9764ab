#include "solver/search.hpp"

#include "solver/options.hpp"
#include "solver/term/store.hpp"

#include <algorithm>
#include <climits>

namespace trawl {

using Gate = Circuit::Gate;

Search::Search(const Context &context, const Hooks &hooks, bool farkas)
    : context_(context), hooks_(hooks), farkas_(farkas), conflicts_(context.statistics.counter("lia.conflicts")),
      decisions_(context.statistics.counter("search.decisions")),
      implications_(context.statistics.counter("lia.implications")), sat_(context.options, context.budget, *this),
      theory_(context, hooks, sat_, circuit_),
      encoder_(context, sat_, circuit_, [this](Formula atom, Step offset) { return theory_.literal(atom, offset); }),
      always_(encoder_.new_guard()) {
  commit(always_);
  if (!context.options.sleep) circuit_.forbid_sleep();
  if (farkas) theory_.disable_propagation();
  if (!context.options.relevancy) circuit_.ignore_relevancy();
}

// The last search's levels stand until something changes, since its model is read from them.
Lit Search::encode(Formula formula, Step offset) {
  backtrack(0);
  return encoder_.encode(formula, offset);
}

Lit Search::new_guard() { return encoder_.new_guard(); }

void Search::add(Lit guard, Formula formula, Step offset) {
  backtrack(0);
  encoder_.imply(guard == Lit::none ? always_ : guard, formula, offset);
}

void Search::commit(Lit guard) {
  backtrack(0);
  sat_.add_clause({guard});
  circuit_.need(guard);
}

void Search::retire(Lit guard) {
  backtrack(0);
  sat_.add_clause({~guard});
}

void Search::prefer(Formula formula, Step offset) {
  const Lit lit = encoder_.find(formula, offset);
  if (lit == Lit::none) return;
  preferred_.erase(~lit);
  preferred_.insert(lit);
}

bool Search::solve(std::vector<Lit> assumptions) {
  backtrack(0);
  assumptions_ = std::move(assumptions);
  combinations_.clear();
  backtracks_ = 0;
  theory_.start_check();
  return sat_.solve(assumptions_);
}

void Search::open_level() {
  circuit_.open_level();
  theory_.open_level();
  if (circuit_.level() == 1)
    for (const Lit lit : assumptions_) circuit_.need(lit);
}

void Search::backtrack(std::size_t level) {
  ++backtracks_;
  circuit_.backtrack(level);
  theory_.backtrack(level);
}

Lit Search::propagate(bool complete) {
  circuit_.settle();
  if (theory_.conflict().empty() && theory_.update()) {
    // With all variables assigned, an implied literal is true or in conflict.
    if (const Lit implied = theory_.next_implied(); implied != Lit::none) return ++implications_, implied;
    if (theory_.check()) {
      const bool justified = circuit_.all_justified() && (assumptions_.empty() || circuit_.level() > 0);
      if (complete && !justified) throw std::logic_error("a complete assignment leaves an assertion open");
      if (complete || (justified && context_.options.early_exit)) finish();
      return Lit::none;
    }
  }
  learn_conflict();
  return Lit::none;
}

void Search::finish() {
  while (true) {
    Lit split = Lit::none;
    if (theory_.check_integers(split)) return sat_.stop();
    if (split == Lit::none) return learn_conflict();
    for (const Lit side : {split, ~split}) circuit_.define(side, Gate::atom);
    circuit_.need_either(split);
    circuit_.settle();
    if (!circuit_.is_assigned(split)) return;
    if (!theory_.update() || !theory_.check()) return learn_conflict();
  }
}

void Search::learn_conflict() {
  ++conflicts_;
  clause_.clear();
  for (const Simplex::Premise &premise : theory_.conflict()) clause_.push_back(~premise.reason);
  sat_.add_clause(clause_, true);
  theory_.halve_equalities();
  constexpr std::size_t most_combinations = 64;
  if (!farkas_ || combinations_.size() >= most_combinations) return;
  std::vector<Simplex::Premise> assumed;
  for (const Simplex::Premise &premise : theory_.conflict())
    if (!premise.weight.is_zero() && std::ranges::count(assumptions_, premise.reason) > 0) assumed.push_back(premise);
  if (assumed.size() > 1) combinations_.push_back(std::move(assumed));
}

// The structure finds models fast; CaDiCaL's activities are better at hard refutations, so they get longer turns.
bool Search::deciding() const {
  const SolverOptions &options = context_.options;
  if (options.decide != SolverOptions::decide_choice::mixed)
    return options.decide == SolverOptions::decide_choice::structure;
  return backtracks_ / options.decide_turn % 8 == 0;
}

int Search::appeal(Lit lit) const {
  const SolverOptions &options = context_.options;
  if (!preferred_.empty() && options.hints) {
    if (preferred_.contains(lit)) return 8;
    if (preferred_.contains(~lit)) return -8;
  }
  if (options.phase == SolverOptions::phase_choice::first) return 0;
  if (options.phase == SolverOptions::phase_choice::values)
    if (const auto holds = theory_.holds(lit)) return *holds ? 4 : -1;
  return circuit_.was_true(lit) ? 1 : 0;
}

Lit Search::pick_disjunct(Lit gate) {
  if (hooks_.decide) {
    std::vector<Lit> open;
    std::vector<Formula> formulas;
    for (const Lit input : circuit_.inputs(gate)) {
      if (circuit_.is_assigned(input)) continue;
      open.push_back(input);
      formulas.push_back(encoder_.formula(input));
    }
    if (!open.empty()) return open.at(hooks_.decide(formulas));
  }
  const bool remembers = context_.options.phase != SolverOptions::phase_choice::first;
  Lit best = Lit::none;
  int best_appeal = INT_MIN;
  for (const Lit input : circuit_.inputs(gate)) {
    if (circuit_.is_assigned(input)) continue;
    const int score = appeal(input) + (remembers && input == circuit_.choice(gate) ? 2 : 0);
    if (score > best_appeal) best = input, best_appeal = score;
  }
  return best;
}

Lit Search::decide() {
  ++decisions_;
  circuit_.settle();
  const Lit open = deciding() || circuit_.only_split_is_open() ? circuit_.first_open() : Lit::none;
  if (open == Lit::none || !circuit_.is_true(open)) return open;
  if (circuit_.gate(open) == Gate::any) return pick_disjunct(open);
  const auto inputs = circuit_.inputs(open);
  return inputs[0] ^ (2 * appeal(inputs[0]) + appeal(inputs[1]) <= 2 * appeal(~inputs[0]) + appeal(inputs[2]));
}

// A Boolean is true only where that is needed, so a guard that nothing needs is off.
Integer Search::value(Var var) const {
  if (!var.is_bool()) return theory_.value(var);
  const Lit lit = encoder_.find(var);
  return lit != Lit::none && circuit_.is_justified(lit) ? 1 : 0;
}

std::optional<Cube> Search::implicant(Formula formula, Step offset) const {
  Lit root = encoder_.find_clause(formula, offset);
  if (root == Lit::none) root = encoder_.find(formula, offset);
  if (root == Lit::none || !circuit_.is_justified(root)) return std::nullopt;
  Cube cube;
  HashSet<Formula> seen;
  std::vector<std::pair<Formula, Lit>> todo{{formula, root}};
  while (!todo.empty()) {
    const auto [part, lit] = todo.back();
    todo.pop_back();
    if (part.is_literal()) {
      if (!part.is_true()) cube.push_back(part);
      continue;
    }
    if (!seen.insert(part).second) continue;
    const auto children = part.children();
    const auto inputs = circuit_.inputs(lit);
    if (part.kind() == Kind::ite) {
      const bool condition = circuit_.choice(lit) == inputs[0];
      todo.emplace_back(children[0] ^ !condition, circuit_.choice(lit));
      todo.emplace_back(children[condition ? 1 : 2] ^ part.negated(), inputs[condition ? 1 : 2]);
      continue;
    }
    for (std::size_t i = 0; i < children.size(); ++i)
      if (part.is_and() || inputs[i] == circuit_.choice(lit))
        todo.emplace_back(children[i] ^ part.negated(), inputs[i]);
  }
  context_.budget.spend(5 * cube.size());
  return cube;
}

} // namespace trawl
