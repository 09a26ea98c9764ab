#include "solver/search.hpp"

#include "solver/base/options.hpp"
#include "solver/project/implicant.hpp"
#include "solver/term/store.hpp"
#include "solver/term/substitution.hpp"
#include "solver/theory/arith/arithmetic.hpp"
#include "solver/theory/compound/compounds.hpp"

#include <algorithm>
#include <climits>

namespace trawl {

using Gate = Circuit::Gate;

Search::Search(const Context &context, bool farkas, const Integer &scale, Consultant consultant, ProofLog *log)
    : context_(context), log_(log), farkas_(farkas), consultant_(std::move(consultant)),
      conflicts_(context.statistics.counter("lia.conflicts")),
      decisions_(context.statistics.counter("search.decisions")),
      implications_(context.statistics.counter("lia.implications")),
      sat_(context.options, context.budget, *this, log != nullptr ? &log->trace : nullptr),
      rule_(make_decision_rule(context)), encoder_(context, sat_, circuit_, *this), always_(encoder_.new_guard()) {
  using enum Arithmetic::Conflicts;
  theories_.push_back(std::make_unique<Arithmetic>(context, sat_, circuit_, farkas ? simplex : any, scale, log));
  if (log != nullptr) log->meaning = [this](Lit lit) { return meaning(lit); };
  commit(always_);
  if (!context.options.sleep) circuit_.forbid_sleep();
  if (!context.options.relevancy) circuit_.ignore_relevancy();
}

Formula Search::meaning(Lit lit) const {
  Formula meant = encoder_.formula(lit);
  for (std::size_t i = 0; meant.is_true() && i < theories_.size(); ++i) meant = theories_[i]->own_atom(lit);
  return meant;
}

void Search::tell(Newsroom::Listener listener) {
  // `own_atom` disregards the sign.
  news_ = std::make_unique<Newsroom>(std::move(listener), [this](Lit lit) {
    const Formula meant = meaning(lit);
    return encoder_.origin(lit).is_true() && !meant.is_true() ? meant ^ ((code(lit) & 1) != 0) : meant;
  });
  sat_.on_learned([this](std::span<const Lit> clause) { news_->learned(clause); });
}

template <class Subject> Theory *Search::find_owner(Subject subject) const {
  for (const auto &theory : theories_)
    if (theory->owns(subject)) return theory.get();
  return nullptr;
}

Theory &Search::owner(Formula atom) const {
  if (Theory *theory = find_owner(atom)) return *theory;
  throw std::logic_error("no theory takes an atom");
}

// Most searches never meet an array, a datatype or a product, so that theory joins with the first atom that concerns
// it.
Lit Search::literal(Formula atom, Step offset) {
  if (Compounds::concerns(atom) && find_owner(Compounds::own_sort) == nullptr)
    theories_.push_back(std::make_unique<Compounds>(context_, sat_, circuit_, encoder_, *theories_.front(), log_));
  return owner(atom).literal(atom, offset);
}

// The last search's levels stand until something changes, since its model is read from them.
Lit Search::encode(Formula formula, Step offset) {
  backtrack(0);
  return encoder_.encode(formula, offset);
}

Lit Search::new_guard() { return encoder_.new_guard(); }

void Search::add(Lit guard, Formula formula, Step offset) {
  backtrack(0);
  if (guard == Lit::none) guard = always_;
  encoder_.imply(guard, formula, offset);
  finish(guard, formula, offset, ProofLog::Origin::Is::assertion);
}

void Search::add_lemma(Lit guard, Formula formula) {
  if (guard == Lit::none) guard = always_;
  encoder_.imply(guard, formula, 0);
  finish(guard, formula, 0, ProofLog::Origin::Is::lemma);
}

// The clause stays if defining its gates is interrupted, so the log comes first.
void Search::finish(Lit guard, Formula formula, Step offset, ProofLog::Origin::Is origin) {
  if (log_ != nullptr) {
    std::vector<Lit> clause{~guard};
    if (const Lit flat = encoder_.find_clause(formula, offset); flat != Lit::none)
      std::ranges::copy(circuit_.inputs(flat), std::back_inserter(clause));
    else
      clause.push_back(encoder_.find(formula, offset));
    log_->note(clause, {origin, shifted(context_.terms, formula, offset)});
  }
  encoder_.define_inputs();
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

bool Search::solve(std::vector<Lit> assumptions, std::size_t bundled) {
  backtrack(0);
  assumptions_ = std::move(assumptions);
  bundled_ = bundled;
  combinations_.clear();
  wanted_.clear();
  first_.clear();
  backtracks_ = 0;
  for (const auto &theory : theories_) theory->start_search();
  const bool result = sat_.solve(assumptions_);
  if (news_) news_->deliver();
  return result;
}

void Search::open_level() {
  circuit_.open_level();
  for (const auto &theory : theories_) theory->open_level();
  if (circuit_.level() == 1)
    for (const Lit lit : assumptions_) circuit_.need(lit);
}

void Search::backtrack(std::size_t level) {
  ++backtracks_;
  if (news_ && level < circuit_.level()) news_->backtracked(level);
  circuit_.backtrack(level);
  for (const auto &theory : theories_) theory->backtrack(level);
}

// CaDiCaL gives each assumption a level, in order.
bool Search::is_within_bundle() const {
  const std::size_t level = circuit_.level();
  return level < assumptions_.size() && level + bundled_ > assumptions_.size() &&
         !circuit_.is_true(assumptions_.back());
}

Lit Search::propagate(bool complete) {
  if (!complete && is_within_bundle()) return Lit::none;
  circuit_.settle();
  for (const auto &theory : theories_) {
    if (theory->conflict().empty() && theory->update()) {
      // With all variables assigned, an implied literal is true or in conflict.
      if (const Lit implied = theory->next_implied(); implied != Lit::none) return ++implications_, implied;
      if (theory->check()) continue;
    }
    learn_conflict(*theory);
    return Lit::none;
  }
  const bool justified = circuit_.all_justified() && (assumptions_.empty() || circuit_.level() > 0);
  if (complete && !justified) throw std::logic_error("a complete assignment leaves an assertion open");
  if (news_) news_->deliver();
  if (consultant_ && consultant_(false)) return Lit::none;
  if (!complete && !(justified && context_.options.early_exit)) return Lit::none;
  Outcome outcome = need_lemmas() ? Outcome::need : Outcome::values;
  for (std::size_t i = 0; i < theories_.size() && outcome == Outcome::values; ++i) outcome = settle(*theories_[i]);
  if (outcome == Outcome::need) return propagate(complete);
  if (outcome == Outcome::values && !(consultant_ && consultant_(true))) sat_.stop();
  return Lit::none;
}

bool Search::need_lemmas() {
  bool any = false;
  for (const Lit lemma : wanted_) {
    any = any || !circuit_.is_needed(lemma);
    circuit_.need(lemma);
  }
  return any;
}

Search::Outcome Search::take_lemmas(const std::vector<Formula> &lemmas) {
  const std::size_t known = lemmas_.size();
  for (const Formula lemma : lemmas) {
    if (lemma.is_true()) continue;
    if (!lemmas_.contains(lemma)) {
      lemmas_.emplace(lemma, encoder_.offer(always_, lemma));
      finish(always_, lemma, 0, ProofLog::Origin::Is::lemma);
    }
    if (!circuit_.is_needed(lemmas_.at(lemma))) wanted_.push_back(lemmas_.at(lemma));
  }
  const bool needs_more = need_lemmas();
  if (lemmas_.size() > known) return Outcome::search;
  if (!needs_more) throw std::logic_error("a theory asks for lemmas that hold already");
  return Outcome::need;
}

void Search::explain(Lit lit, std::vector<Lit> &reasons) {
  for (const auto &theory : theories_) theory->explain(lit, reasons);
}

Search::Outcome Search::settle(Theory &theory) {
  while (true) {
    const auto [split, lemmas, failed, preferred] = theory.final_check();
    if (failed) break;
    if (split == Lit::none) {
      const Outcome outcome = lemmas.empty() ? Outcome::values : take_lemmas(lemmas);
      for (const Formula part : preferred)
        if (const Lit lit = encoder_.find(part, 0); lit != Lit::none && std::ranges::count(first_, lit) == 0)
          first_.push_back(lit);
      return outcome;
    }
    for (const Lit side : {split, ~split}) circuit_.define(side, Gate::atom);
    circuit_.need_either(split);
    circuit_.settle();
    // The atom may have a value that nothing needed so far. Then there is nothing to decide.
    if (!circuit_.is_assigned(split)) return Outcome::search;
    if (!theory.update() || !theory.check()) break;
  }
  learn_conflict(theory);
  return Outcome::search;
}

void Search::learn_conflict(Theory &theory) {
  ++conflicts_;
  scratch_.clear();
  for (const Premise &premise : theory.conflict()) scratch_.push_back(~premise.reason);
  if (news_) news_->conflicted(scratch_);
  theory.shorten(scratch_);
  sat_.add_clause(scratch_, true);
  theory.conflict_learned();
  constexpr std::size_t most_combinations = 64;
  if (!farkas_ || combinations_.size() >= most_combinations) return;
  std::vector<Premise> assumed;
  for (const Premise &premise : theory.conflict())
    if (!premise.weight.is_zero() && std::ranges::count(assumptions_, premise.reason) > 0) assumed.push_back(premise);
  if (assumed.size() > 1) combinations_.push_back(std::move(assumed));
}

// The structure finds models fast; CaDiCaL's activities are better at hard refutations, so they get longer turns.
bool Search::deciding() const {
  constexpr std::uint64_t turns_in_a_round = 8;
  const SolverOptions &options = context_.options;
  if (options.decide != SolverOptions::decide_choice::mixed)
    return options.decide == SolverOptions::decide_choice::structure;
  return backtracks_ / options.decide_turn % turns_in_a_round == 0;
}

Lit Search::decide() {
  ++decisions_;
  circuit_.settle();
  for (const Lit lit : first_)
    if (!circuit_.is_assigned(lit)) return lit;
  const Lit open = deciding() || circuit_.only_split_is_open() ? circuit_.first_open() : Lit::none;
  if (open == Lit::none || !circuit_.is_true(open)) return open;
  const auto inputs = circuit_.inputs(open);
  if (circuit_.gate(open) == Gate::ite) return inputs[0] ^ !rule_->phase(*this, inputs[0], inputs[1], inputs[2]);
  scratch_.clear();
  for (const Lit input : inputs)
    if (!circuit_.is_assigned(input)) scratch_.push_back(input);
  return scratch_.empty() ? Lit::none : rule_->disjunct(*this, scratch_, circuit_.choice(open));
}

std::optional<bool> Search::holds(Lit lit) const {
  for (const auto &theory : theories_)
    if (const std::optional<bool> result = theory->holds(lit)) return result;
  return std::nullopt;
}

std::optional<bool> Search::hint(Lit lit) const {
  if (preferred_.empty() || !context_.options.hints) return std::nullopt;
  if (preferred_.contains(lit)) return true;
  return preferred_.contains(~lit) ? std::optional(false) : std::nullopt;
}

// A Boolean is true only where that is needed, so a guard that nothing needs is off.
Value Search::value(Var var) const {
  if (!var.is_bool()) {
    const Theory *theory = find_owner(var.sort());
    return theory != nullptr ? theory->value(var) : Value();
  }
  const Lit lit = encoder_.find(var);
  return Value::of(lit != Lit::none && circuit_.is_justified(lit));
}

Cube Search::literals() const {
  Cube result;
  for (const Lit lit : circuit_.justified())
    if (const Formula meant = encoder_.formula(lit); meant.is_literal() && !meant.is_true()) result.push_back(meant);
  return result;
}

// A gate has clauses for one direction only, so it speaks of its formula only where it is justified.
std::optional<bool> Search::truth(Formula formula) const {
  for (const bool value : {true, false})
    if (const Lit lit = encoder_.find(formula ^ !value, 0); lit != Lit::none && circuit_.is_justified(lit))
      return value;
  // It may be encoded at another offset.
  for (const Formula literal : formula.is_literal() ? literals() : Cube())
    if (literal.positive() == formula.positive()) return literal == formula;
  return std::nullopt;
}

std::optional<Cube> Search::implicant(Formula formula, Step offset) const {
  Lit root = encoder_.find_clause(formula, offset);
  if (root == Lit::none) root = encoder_.find(formula, offset);
  if (root == Lit::none || !circuit_.is_justified(root)) return std::nullopt;
  /// Follows the circuit's choices. A gate's inputs are in the order of its formula's children.
  struct Guide : ImplicantGuide<Lit> {
    explicit Guide(const Circuit &circuit) : circuit(circuit) {}
    Lit tag_of(Lit gate, std::size_t child) const { return circuit.inputs(gate)[child]; }
    Lit tag_of_condition(Lit gate) const { return circuit.choice(gate); }
    bool condition(Formula /*ite*/, Lit gate) const { return circuit.choice(gate) == circuit.inputs(gate)[0]; }
    std::optional<std::size_t> disjunct(Formula /*disjunction*/, Lit gate) const {
      return std::ranges::find(circuit.inputs(gate), circuit.choice(gate)) - circuit.inputs(gate).begin();
    }
    const Circuit &circuit;
  } guide(circuit_);
  Cube cube = walk_implicant(formula, guide, root);
  context_.budget.spend(5 * cube.size());
  return cube;
}

} // namespace trawl
