#include "solver/theory/arith/arithmetic.hpp"

#include "solver/base/options.hpp"
#include "solver/term/store.hpp"
#include "solver/theory/arith/grid.hpp"

#include <algorithm>

namespace trawl {

Arithmetic::Arithmetic(const Context &context, SatSolver &sat, Circuit &circuit, Conflicts conflicts, Integer scale,
                       ProofLog *log)
    : context_(context), sat_(sat), circuit_(circuit), simplex_(context),
      intervals_(simplex_, context.budget, context.options.propagate), integers_(context, simplex_),
      stones_(simplex_, context.budget), propagating_(context.options.propagate > 0 && conflicts == Conflicts::any),
      scale_(std::move(scale)), log_(log) {
  // A proof has no rule for a cut that comes without its derivation.
  if (context.parts != nullptr && log == nullptr)
    for (const auto &[name, make] : context.parts->cuts) cut_rules_.push_back(make(context));
}

// The simplex knows bounds alone: a disequality is two strict ones, and a congruence is a bound on a remainder.
std::optional<AtomSource::Expansion> Arithmetic::expansion(Formula literal, Step offset) {
  if (literal.kind() == Kind::divides) return divisibility(literal, offset);
  if (!(!literal).is_equation()) return std::nullopt;
  return Expansion{
      Circuit::Gate::any, {context_.terms.lt(literal.linear(), 0), context_.terms.gt(literal.linear(), 0)}, offset};
}

// All congruences of one term and modulus speak of one remainder, `term - modulus * quotient`.
AtomSource::Expansion Arithmetic::divisibility(Formula literal, Step offset) {
  TermStore &terms = context_.terms;
  const Integer &modulus = literal.modulus();
  const Linear term = literal.linear().without_constant().shifted(offset);
  const auto [quotient, is_new] = quotients_.try_emplace({term, modulus});
  if (is_new) quotient.value() = terms.fresh(Sort::integer);
  if (is_new && log_ != nullptr)
    log_->definitions.push_back({ProofLog::Definition::Is::quotient, quotient->second, term, modulus});
  const Linear remainder = term - Linear(quotient->second) * modulus;
  const Integer wanted = mod(-literal.linear().constant(), modulus);
  std::vector<Formula> parts{terms.eq(remainder, wanted)};
  if (literal.negated() && modulus == 2)
    parts = {terms.eq(remainder, 1 - wanted)};
  else if (literal.negated() && wanted.is_zero())
    parts = {terms.gt(remainder, 0), terms.lt(remainder, modulus)};
  else if (literal.negated())
    parts = {!parts[0], terms.ge(remainder, 0), terms.lt(remainder, modulus)};
  return {Circuit::Gate::all, std::move(parts), 0};
}

Lit Arithmetic::literal(Formula atom, Step offset) {
  if (atom.kind() == Kind::divides) return Lit::none;
  std::vector<Monomial> parts;
  parts.reserve(atom.linear().monomials().size());
  for (const auto &[var, coefficient] : atom.linear().monomials()) {
    const auto [found, is_new] = columns_.try_emplace(var.shifted(offset));
    if (is_new) found.value() = simplex_.add_variable(var.is_real());
    if (is_new && (log_ != nullptr || context_.parts != nullptr)) {
      variables_.cover(found->second);
      variables_[found->second] = found->first;
    }
    parts.push_back({as_var(found->second), coefficient});
  }
  if (atom.is_real()) return real_literal(atom, std::move(parts));
  Linear sum(std::move(parts), 0);
  const Integer &constant = atom.linear().constant();
  const bool flip = sum.monomials().front().coefficient.sign() < 0;
  if (flip) sum *= -1;
  const Column column = simplex_.column_for(sum);
  if (atom.kind() == Kind::equal) return literal(column, Comparison::equal, flip ? constant : -constant);
  return literal(column, Comparison::at_most, flip ? constant - 1 : -constant) ^ flip;
}

// The sum is divided as far as leaves its bound on the grid, so that most atoms of one sum share a column.
Lit Arithmetic::real_literal(Formula atom, std::vector<Monomial> parts) {
  for (auto &[var, coefficient] : parts)
    if (!simplex_.is_real(as_column(var))) coefficient *= scale_;
  Linear sum(std::move(parts), 0);
  const Integer points = -atom.linear().constant() * exact_div(scale_, grid::spacing);
  const bool flip = sum.monomials().front().coefficient.sign() < 0;
  const Integer divisor = gcd(sum.content(), points) * (flip ? -1 : 1);
  sum.divide(divisor);
  const Column column = simplex_.column_for(sum);
  const Integer bound = exact_div(points, divisor) * grid::spacing;
  if (atom.kind() == Kind::real_equal) return literal(column, Comparison::equal, bound);
  return literal(column, Comparison::at_most, flip ? bound - 1 : bound) ^ flip;
}

std::size_t Arithmetic::position(Column column, const Integer &value, Comparison comparison) {
  ladders_.cover(column);
  const std::vector<Lit> &ladder = ladders_[column];
  return std::partition_point(ladder.begin(), ladder.end(),
                              [&](Lit lit) {
                                const Atom &rung = atom(lit);
                                return rung.value != value ? rung.value < value : rung.comparison < comparison;
                              }) -
         ladder.begin();
}

Lit Arithmetic::literal(Column column, Comparison comparison, const Integer &value) {
  constexpr std::size_t short_ladder = 6;
  const std::size_t place = position(column, value, comparison);
  std::vector<Lit> &ladder = ladders_[column];
  if (place < ladder.size() && atom(ladder[place]).value == value && atom(ladder[place]).comparison == comparison)
    return ladder[place];
  const Lit lit = sat_.new_variable();
  circuit_.cover(lit);
  atoms_.resize((code(lit) >> 1) + 1);
  atom(lit) = {comparison, column, value};
  ladder.insert(ladder.begin() + static_cast<std::ptrdiff_t>(place), lit);
  if (!context_.options.bound_clauses) return lit;
  link(column, place);
  // Inequalities between many equalities keep the number of clauses linear.
  if (comparison == Comparison::equal && ladder.size() > short_ladder) {
    literal(column, Comparison::at_most, value);
    literal(column, Comparison::at_most, value - 1);
  }
  return lit;
}

// Relates a new atom to the others of its column, as far as the next inequality each way.
void Arithmetic::link(Column column, std::size_t place) {
  const std::vector<Lit> &ladder = ladders_[column];
  const auto relate = [&](Lit low, Lit high) {
    sat_.add_clause({~low, high ^ (atom(high).comparison == Comparison::equal)});
  };
  for (std::size_t i = place; i-- > 0;) {
    relate(ladder[i], ladder[place]);
    if (atom(ladder[i]).comparison == Comparison::at_most) break;
  }
  for (std::size_t i = place + 1; i < ladder.size(); ++i) {
    relate(ladder[place], ladder[i]);
    if (atom(ladder[i]).comparison == Comparison::at_most) break;
  }
}

std::optional<bool> Arithmetic::holds(Lit lit) const {
  if (!is_ours(lit)) return std::nullopt;
  const Atom &meant = atoms_[code(lit) >> 1];
  const Rational value = simplex_.value(meant.column);
  return (meant.comparison == Comparison::equal ? value == meant.value : value <= meant.value) ==
         (lit == positive(lit));
}

Value Arithmetic::value(Var var) const {
  const auto found = columns_.find(var);
  if (found == columns_.end()) return {};
  return var.is_real() ? Value(simplex_.value(found->second) / scale_) : simplex_.value(found->second).numerator();
}

Linear Arithmetic::in_variables(const Linear &sum) const {
  std::vector<Monomial> parts;
  for (const auto &[column, coefficient] : sum.monomials()) {
    const Var var = variables_[as_column(column)];
    parts.push_back({var, var.is_real() ? coefficient * scale_ : coefficient});
  }
  return {std::move(parts), sum.constant()};
}

Formula Arithmetic::own_atom(Lit atom) const {
  if (!is_ours(atom)) return {};
  const Atom &meant = atoms_[code(atom) >> 1];
  const bool strict = simplex_.is_real(meant.column) && grid::is_strict(meant.value);
  const Linear excess = in_variables(simplex_.form(meant.column) - (strict ? grid::point(meant.value) : meant.value));
  return meant.comparison == Comparison::equal ? context_.terms.zero(excess) : context_.terms.bound(excess, strict);
}

Splits *Arithmetic::splits() { return log_ != nullptr ? &(splits_ = {}) : nullptr; }

void Arithmetic::note_splits(const std::vector<Lit> &reasons, Lit implied) {
  if (splits_.cuts.empty() && splits_.tree.empty()) return;
  std::vector<Lit> clause;
  for (const Lit reason : reasons) clause.push_back(~reason);
  if (implied != Lit::none) clause.push_back(implied);
  splits_.transform([this](const Linear &sum) { return in_variables(sum); });
  log_->note(clause, {ProofLog::Origin::Is::integer_conflict, {}, std::exchange(splits_, {})});
}

// A conflict leaves out the bounds that are permanent. A proof needs them all.
bool Arithmetic::assert_atom(Lit lit) {
  const Atom &meant = atom(lit);
  const auto limit = [&](Side side, const Integer &value) {
    const Lit half = meant.halves[side], reason = half != Lit::none && circuit_.is_true(half) ? half : lit;
    if (propagating_) intervals_.assert_bound(meant.column, side, value, reason);
    return simplex_.assert_bound(meant.column, side, value, reason, levels_.empty() && log_ == nullptr);
  };
  if (meant.comparison == Comparison::equal) return limit(lower_end, meant.value) && limit(upper_end, meant.value);
  return lit == positive(lit) ? limit(upper_end, meant.value) : limit(lower_end, meant.value + 1);
}

// Without this, each step of an unrolling would be explained by all the steps before it.
std::size_t Arithmetic::permanent_bounds() const {
  if (log_ != nullptr) return 0;
  return levels_.empty() ? intervals_.mark() : levels_.front().intervals;
}

bool Arithmetic::fail(const std::vector<Lit> &reasons) {
  note_splits(reasons, Lit::none);
  conflict_.clear();
  for (const Lit reason : reasons) conflict_.push_back({reason, 0});
  return false;
}

bool Arithmetic::update() {
  for (; taken_ < circuit_.atoms().size(); ++taken_)
    if (const Lit lit = circuit_.atoms()[taken_]; is_ours(lit) && !assert_atom(lit))
      return conflict_ = simplex_.conflict(), false;
  derived_.clear();
  if (!intervals_.propagate(derived_)) {
    std::vector<Lit> reasons;
    const auto crossing = {derived_.back(), derived_[derived_.size() - 2]};
    intervals_.explain(crossing, permanent_bounds(), reasons, splits());
    // An empty conflict would pass for none.
    if (reasons.empty()) intervals_.explain(crossing, 0, reasons, splits());
    return fail(reasons);
  }
  for (const Intervals::Place place : derived_) imply_atoms(place);
  return true;
}

// The binary clauses carry on from the nearest inequality.
void Arithmetic::imply_atoms(Intervals::Place place) {
  const Intervals::Bound &bound = intervals_.at(place);
  if (intervals_.place(bound.column, bound.side) != place) return;
  const auto imply = [&](Lit lit, Intervals::Place also = 0) {
    if (!circuit_.is_true(lit)) implied_.push_back({lit, {place, also}});
  };
  const std::size_t start = position(bound.column, bound.value, Comparison::equal);
  const std::vector<Lit> &ladder = ladders_[bound.column];
  const bool meets = start < ladder.size() && atom(ladder[start]).comparison == Comparison::equal &&
                     atom(ladder[start]).value == bound.value;
  const Intervals::Place other = intervals_.place(bound.column, opposite(bound.side));
  if (meets && other != 0 && intervals_.at(other).value == bound.value) return imply(ladder[start], other);
  if (bound.side == upper_end) {
    for (std::size_t i = start + (meets ? 1 : 0); i < ladder.size(); ++i) {
      if (atom(ladder[i]).comparison == Comparison::at_most) return imply(ladder[i]);
      imply(~ladder[i]);
    }
  } else {
    for (std::size_t i = start; i-- > 0;) {
      imply(~ladder[i]);
      if (atom(ladder[i]).comparison == Comparison::at_most) return;
    }
  }
}

Lit Arithmetic::next_implied() {
  while (!implied_.empty()) {
    const auto [lit, bounds] = implied_.back();
    implied_.pop_back();
    if (circuit_.is_true(lit)) continue;
    if (!circuit_.is_true(~lit)) return atom(lit).implied_by = bounds, lit;
    std::vector<Lit> reasons{~lit};
    intervals_.explain({bounds[0], bounds[1]}, permanent_bounds(), reasons, splits());
    fail(reasons);
    break;
  }
  return Lit::none;
}

void Arithmetic::explain(Lit implied, std::vector<Lit> &reasons) {
  if (!is_ours(implied)) return;
  intervals_.explain({atom(implied).implied_by[0], atom(implied).implied_by[1]}, permanent_bounds(), reasons, splits());
  note_splits(reasons, implied);
}

bool Arithmetic::check() {
  if (!conflict_.empty()) return false;
  if (simplex_.check()) return true;
  conflict_ = simplex_.conflict();
  const auto is_real = [&](const Premise &premise) { return simplex_.is_real(atom(premise.reason).column); };
  if (propagating_ && context_.options.weaken && std::ranges::none_of(conflict_, is_real)) weaken_conflict();
  return false;
}

// While the Farkas sum stays contradictory, a bound gives way to a looser one that holds too.
void Arithmetic::weaken_conflict() {
  const Rational &margin = simplex_.conflict_margin();
  Integer spare = ceil_div(margin.numerator(), margin.denominator()) - 1;
  for (Premise &premise : conflict_) {
    if (spare < premise.weight) continue;
    const Atom &given = atom(premise.reason);
    const bool is_upper = premise.side == upper_end;
    const std::vector<Lit> &ladder = ladders_[given.column];
    Integer bound = simplex_.bound(given.column, premise.side)->value;
    for (std::size_t i = position(given.column, given.value, given.comparison);
         (is_upper ? ++i : --i) < ladder.size();) {
      const Atom &rung = atom(ladder[i]);
      if (rung.comparison != Comparison::at_most) continue;
      const Integer looser = is_upper ? rung.value : rung.value + 1, cost = abs(looser - bound) * premise.weight;
      if (cost > spare || !circuit_.is_true(ladder[i] ^ !is_upper)) break;
      spare -= cost;
      bound = looser;
      premise.reason = ladder[i] ^ !is_upper;
    }
  }
}

void Arithmetic::conflict_learned() {
  for (const Premise &premise : conflict_) {
    if (atom(premise.reason).comparison != Comparison::equal ||
        ++atom(premise.reason).conflicts != context_.options.halve)
      continue;
    const Atom equality = atom(premise.reason);
    if (ladders_[equality.column].size() < 2) continue;
    const Lit at_least = ~literal(equality.column, Comparison::at_most, equality.value - 1);
    const Lit at_most = literal(equality.column, Comparison::at_most, equality.value);
    atom(premise.reason).halves = {at_least, at_most};
  }
}

Theory::Request Arithmetic::final_check() {
  if (!cut_rules_.empty())
    if (std::optional<Request> request = ask_cut_rules()) return std::move(*request);
  const IntegerCheck::Result result = integers_.run(splits());
  if (const auto *reasons = std::get_if<IntegerCheck::Conflict>(&result)) return {.failed = !fail(*reasons)};
  const auto *wanted = std::get_if<Split>(&result);
  if (wanted == nullptr) return {};
  return {literal(wanted->column, Comparison::at_most, wanted->value) ^ wanted->starts_above()};
}

void Arithmetic::backtrack(std::size_t level) {
  if (level >= levels_.size()) return;
  simplex_.backtrack(levels_[level].simplex);
  intervals_.backtrack(levels_[level].intervals);
  taken_ = levels_[level].taken;
  levels_.resize(level);
  implied_.clear();
  conflict_.clear();
}

} // namespace trawl
