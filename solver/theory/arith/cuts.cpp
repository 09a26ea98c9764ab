// The cuts and splits that the rules of an extension advise. Both end as a split on an atom. A cut adds the clause by
// which its bounds imply that atom, so the other case fails at once.
#include "solver/term/store.hpp"
#include "solver/theory/arith/arithmetic.hpp"

namespace trawl {

std::optional<Theory::Request> Arithmetic::ask_cut_rules() {
  if (simplex_.fractional_variables().empty()) return std::nullopt;
  const CutRule::Meaning meaning = [this](Column column) { return in_variables(simplex_.form(column)); };
  for (const auto &rule : cut_rules_) {
    const CutRule::Advice advice = rule->advise(simplex_, meaning);
    if (std::holds_alternative<std::monostate>(advice)) continue;
    const auto *cut = std::get_if<CutRule::Cut>(&advice);
    std::optional<Request> request = cut != nullptr ? take(*cut) : take(std::get<Linear>(advice));
    ++context_.statistics.counter(request ? "lia.advice-taken" : "lia.advice-idle");
    if (request) return request;
  }
  return std::nullopt;
}

Linear Arithmetic::in_columns(const Linear &term) const {
  std::vector<Monomial> parts;
  for (const auto &[var, coefficient] : term.monomials()) {
    const Column *column = find_value(columns_, var);
    if (column == nullptr) throw std::logic_error("a cut or a split has a variable that the simplex lacks");
    parts.push_back({as_var(*column), coefficient});
  }
  return {std::move(parts), term.constant()};
}

std::optional<Theory::Request> Arithmetic::take(const Linear &split) {
  const Rational value = simplex_.value(in_columns(split));
  if (value.is_integer()) return std::nullopt;
  const Formula below = context_.terms.le(split, value.floor());
  return Request{literal(below.positive(), 0) ^ (below.negated() != (value.sign() < 0))};
}

std::optional<Theory::Request> Arithmetic::take(const CutRule::Cut &cut) {
  if (cut.inequality.is_true()) return std::nullopt;
  std::vector<Lit> reasons;
  for (const Side side : {lower_end, upper_end})
    for (const Column column : side == lower_end ? cut.lower : cut.upper)
      reasons.push_back(simplex_.bound(column, side)->reason);
  if (cut.inequality.is_false()) return Request{.failed = !fail(reasons)};
  in_columns(cut.inequality.linear());
  const Lit lit = literal(cut.inequality.positive(), 0) ^ cut.inequality.negated();
  const Atom &meant = atom(lit);
  const Rational value = simplex_.value(meant.column);
  if (lit == positive(lit) ? value <= meant.value : value >= meant.value + 1) return std::nullopt;
  if (circuit_.is_true(lit)) return Request{lit};
  reasons.push_back(~lit);
  if (circuit_.is_true(~lit)) return Request{.failed = !fail(reasons)};
  for (Lit &reason : reasons) reason = ~reason;
  sat_.add_clause(reasons, true);
  return Request{lit};
}

} // namespace trawl
