#include "solver/term/store.hpp"

#include <algorithm>
#include <deque>
#include <mutex>
#include <stdexcept>

namespace trawl {

struct NodeHash {
  std::size_t operator()(const Node *node) const {
    std::size_t result = mix(mix(static_cast<std::size_t>(node->kind), node->var.hash()), node->linear.hash());
    for (const Formula child : node->children) result = mix(result, child.id());
    return mix(result, node->modulus.hash());
  }
};

struct NodeEqual {
  bool operator()(const Node *a, const Node *b) const {
    return a->kind == b->kind && a->var == b->var && a->linear == b->linear && a->modulus == b->modulus &&
           a->children == b->children;
  }
};

namespace {

bool leads_negative(const Linear &term) { return term.monomials().front().coefficient.sign() < 0; }

bool has_real_application(const Linear &term) {
  return std::ranges::any_of(term.monomials(),
                             [](const Monomial &part) { return part.var.is_application() && part.var.is_real(); });
}

/// The coefficients nearest to zero, and the least constant that is not negative, modulo `modulus`.
Linear reduced(const Linear &term, const Integer &modulus) {
  std::vector<Monomial> monomials;
  for (const auto &[var, coefficient] : term.monomials()) {
    Integer rest = mod(coefficient, modulus);
    monomials.push_back({var, rest * 2 > modulus ? rest - modulus : rest});
  }
  return {std::move(monomials), mod(term.constant(), modulus)};
}

} // namespace

struct TermStore::Tables {
  std::mutex mutex;
  std::deque<Node> nodes;
  tsl::robin_set<const Node *, NodeHash, NodeEqual, std::allocator<const Node *>, true> unique;
  std::uint32_t slots = 0;
  HashMap<std::uint32_t, std::string> names;
};

TermStore::TermStore() : tables_(std::make_unique<Tables>()) {
  tables_->unique.max_load_factor(0.8F); // it keeps the hashes, so a probe reads no node
}
TermStore::~TermStore() = default;

Var TermStore::fresh(Sort sort, std::string_view name) {
  const std::lock_guard lock(tables_->mutex);
  if (++tables_->slots >> Var::slot_bits != 0) throw std::length_error("too many variables");
  if (!name.empty()) tables_->names.emplace(tables_->slots, name);
  return {tables_->slots, sort};
}

std::string TermStore::name(Var var) const {
  const std::lock_guard lock(tables_->mutex);
  const auto found = tables_->names.find(var.slot());
  return found == tables_->names.end() ? std::string() : found->second;
}

std::size_t TermStore::size() const {
  const std::lock_guard lock(tables_->mutex);
  return tables_->nodes.size();
}

void TermStore::truncate(std::size_t size) {
  const std::lock_guard lock(tables_->mutex);
  for (; tables_->nodes.size() > size; tables_->nodes.pop_back()) tables_->unique.erase(&tables_->nodes.back());
}

Formula TermStore::intern(Node node) {
  const std::size_t hash = NodeHash()(&node);
  const std::lock_guard lock(tables_->mutex);
  const auto found = tables_->unique.find(&node, hash);
  if (found != tables_->unique.end()) return Formula(*found);
  if (tables_->nodes.size() >> 31 != 0) throw std::length_error("too many formulas");
  if (node.linear.has_application()) {
    std::vector<Var> hidden;
    operations.hidden(node.linear, hidden);
    std::ranges::sort(hidden);
    hidden.erase(std::unique(hidden.begin(), hidden.end()), hidden.end());
    node.applied = std::make_unique<Applied>(Applied{&operations, std::move(hidden)});
  }
  node.number = static_cast<std::uint32_t>(tables_->nodes.size() + 1);
  const Node *stored = &tables_->nodes.emplace_back(std::move(node));
  tables_->unique.insert(stored);
  return Formula(stored);
}

Formula TermStore::variable(Var var) { return intern({.kind = Kind::variable, .var = var}); }

Formula TermStore::at_most_zero(Linear term) {
  if (has_real_application(term)) term = operations.without_fractions(term);
  if (term.is_constant()) return Formula::constant(term.constant().sign() <= 0);
  if (term.has_real()) {
    term.divide(gcd(term.content(), term.constant()));
    return intern({.kind = Kind::real_at_most, .linear = std::move(term)});
  }
  term.divide(term.content());
  const bool flip = leads_negative(term);
  if (flip) term = -std::move(term) + 1;
  return intern({.kind = Kind::less_equal, .linear = std::move(term)}) ^ flip;
}

Formula TermStore::zero(Linear term) {
  if (has_real_application(term)) term = operations.without_fractions(term);
  if (term.is_constant()) return Formula::constant(term.constant().is_zero());
  if (is_compound(term.sort())) {
    if (std::ranges::all_of(term.monomials(), [&](const Monomial &side) { return operations.is(Op::value, side.var); }))
      return Formula::constant(false);
    return intern({.kind = Kind::same, .linear = leads_negative(term) ? -std::move(term) : std::move(term)});
  }
  const Integer content = term.content();
  if (term.has_real()) {
    term.divide(gcd(content, term.constant()) * (leads_negative(term) ? -1 : 1));
    return intern({.kind = Kind::real_equal, .linear = std::move(term)});
  }
  if (!content.is_one() && !mod(term.constant(), content).is_zero()) return Formula::constant(false);
  term.divide(leads_negative(term) ? -content : content);
  return intern({.kind = Kind::equal, .linear = std::move(term)});
}

Formula TermStore::divides(Integer modulus, const Linear &term) {
  modulus = abs(modulus);
  Linear rest = reduced(term, modulus);
  if (rest.is_constant()) return Formula::constant(rest.constant().is_zero());
  const Integer common = gcd(rest.content(), modulus);
  if (!mod(rest.constant(), common).is_zero()) return Formula::constant(false);
  rest.divide(common);
  modulus = exact_div(modulus, common);
  // Multiples of one congruence get one form, where that keeps the coefficients small.
  const Integer lead = rest.monomials().front().coefficient;
  if (abs(lead) == rest.content())
    rest = reduced(rest * mod_inverse(lead, modulus), modulus);
  else if (lead.sign() < 0)
    rest = reduced(-rest, modulus);
  const bool odd = modulus == 2 && rest.constant().is_one();
  if (odd) rest.set_constant(0);
  return intern({.kind = Kind::divides, .linear = std::move(rest), .modulus = std::move(modulus)}) ^ odd;
}

Formula TermStore::like(Formula pattern, Linear term) {
  switch (pattern.kind()) {
  case Kind::real_at_most:
  case Kind::less_equal: return at_most_zero(std::move(term)) ^ pattern.negated();
  case Kind::equal:
  case Kind::real_equal:
  case Kind::same: return zero(std::move(term)) ^ pattern.negated();
  case Kind::divides: return divides(pattern.modulus(), term) ^ pattern.negated();
  case Kind::truth:
  case Kind::variable:
  case Kind::conjunction:
  case Kind::ite: break;
  }
  throw std::logic_error("the pattern has no term");
}

Formula TermStore::conjunction(std::vector<Formula> parts) {
  constexpr std::size_t short_conjunction = 8;
  for (std::size_t i = 0, given = parts.size(); i < given; ++i) {
    const Formula part = parts[i];
    if (part.is_false()) return part;
    if (given == 1 || !part.is_and() || part.children().size() > short_conjunction) continue;
    parts[i] = Formula();
    parts.insert(parts.end(), part.children().begin(), part.children().end());
  }
  std::erase(parts, Formula());
  std::sort(parts.begin(), parts.end());
  parts.erase(std::unique(parts.begin(), parts.end()), parts.end());
  for (std::size_t i = 1; i < parts.size(); ++i)
    if (parts[i] == !parts[i - 1]) return Formula::constant(false);
  if (parts.size() <= 1) return parts.empty() ? Formula() : parts.front();
  return intern({.kind = Kind::conjunction, .children = std::move(parts)});
}

Formula TermStore::disjunction(std::vector<Formula> parts) {
  for (Formula &part : parts) part = !part;
  return !conjunction(std::move(parts));
}

Formula TermStore::ite(Formula condition, Formula then, Formula otherwise) {
  if (condition.negated()) {
    condition = !condition;
    std::swap(then, otherwise);
  }
  if (condition.is_true()) return then;
  if (then.positive() == condition) then = Formula::constant(!then.negated());
  if (otherwise.positive() == condition) otherwise = Formula::constant(otherwise.negated());
  if (then == otherwise) return then;
  if (then.kind() == Kind::truth)
    return then.is_true() ? implies(!condition, otherwise) : conjunction({!condition, otherwise});
  if (otherwise.kind() == Kind::truth)
    return otherwise.is_true() ? implies(condition, then) : conjunction({condition, then});
  const bool flip = then.negated();
  then = then ^ flip;
  otherwise = otherwise ^ flip;
  if (then == !otherwise && then < condition) {
    std::swap(then, condition);
    otherwise = !then;
  }
  return intern({.kind = Kind::ite, .children = {condition, then, otherwise}}) ^ flip;
}

} // namespace trawl
