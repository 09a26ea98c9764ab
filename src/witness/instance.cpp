#include "src/witness/instance.hpp"

#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"
#include "src/witness/complete.hpp"

#include <algorithm>
#include <set>

namespace trawl::witness {
namespace {

const Polynomial &lookup(const std::vector<Var> &variables, const std::vector<Polynomial> &assignment, Var var) {
  return assignment[std::ranges::lower_bound(variables, var) - variables.begin()];
}

/// Products of binomial coefficients, whose integer combinations are the integer-valued polynomials with no higher
/// powers than the facts have. The first is 1.
std::vector<Polynomial> basis_for(const Instance &instance) {
  std::set<Polynomial::Powers> all{Polynomial::Powers{}};
  std::vector<Polynomial::Powers> todo;
  const auto collect = [&](const std::vector<Polynomial> &values) {
    for (const Polynomial &value : values)
      for (const Polynomial::Term &term : value.terms()) todo.push_back(term.powers);
  };
  collect(instance.values);
  for (const GroundAtom &premise : instance.premises) collect(premise.values);
  constexpr std::size_t largest_basis = 200;
  while (!todo.empty() && all.size() < largest_basis) {
    const Polynomial::Powers powers = todo.back();
    todo.pop_back();
    if (!all.insert(powers).second) continue;
    for (std::size_t i = 0; i < powers.size(); ++i)
      if (powers[i] > 0) --todo.emplace_back(powers)[i];
  }
  std::vector<Polynomial> basis;
  for (const Polynomial::Powers &powers : all) {
    Polynomial &product = basis.emplace_back(1);
    for (std::size_t i = 0; i < powers.size(); ++i)
      for (std::int64_t k = 0; k < powers[i]; ++k) product = (product * (Polynomial::counter(i) - k)).divided(k + 1);
  }
  return basis;
}

std::vector<Point> corners(const Domain &domain) {
  std::vector<Point> points{{}};
  for (const Range &range : domain) {
    std::vector<Point> longer;
    for (const Point &point : points)
      for (const Polynomial &end : {range.low, range.high})
        longer.emplace_back(point).push_back(at(end, domain, point).constant().floor());
    points = std::move(longer);
  }
  return points;
}

/// Each variable that the facts leave open is a polynomial with unknown coefficients, which must fit some points.
class Templates {
public:
  Templates(const Context &context, const Instance &instance)
      : context_(context), instance_(instance), basis_(basis_for(instance)) {
    const auto bind = [&](const Application &application, const std::vector<Polynomial> &values) {
      for (std::size_t i = 0; i < values.size(); ++i) given_.emplace(application.arguments[i], values[i]);
    };
    if (instance.clause.head) bind(*instance.clause.head, instance.values);
    if (instance.premises.size() == 1 && instance.premises[0].predicate == instance.clause.body[0].predicate)
      bind(instance.clause.body[0], instance.premises[0].values);
  }

  void require(const Point &point) {
    TermStore &terms = context_.terms;
    const auto value = [&](const Polynomial &each) { return at(each, instance_.domain, point).value(); };
    Substitution substitution(terms);
    for (const Var var : instance_.variables) {
      context_.budget.spend(100 * basis_.size());
      if (given_.contains(var)) {
        substitution.assign(var, value(given_.at(var)));
      } else if (var.is_integer() || var.is_real()) {
        std::vector<Monomial> sum;
        for (std::size_t k = 0; k < basis_.size(); ++k)
          sum.push_back({coefficient(var, k), value(basis_[k]).integer()});
        substitution.set(var, Linear(std::move(sum), 0));
      }
    }
    required_.push_back(substitution(instance_.clause.constraint));
    for (const Application &application : instance_.clause.body) {
      std::vector<Formula> cases;
      for (const GroundAtom &premise : instance_.premises) {
        if (premise.predicate != application.predicate) continue;
        std::vector<Formula> parts;
        for (std::size_t i = 0; i < premise.values.size(); ++i)
          parts.push_back(terms.has_value(application.arguments[i], value(premise.values[i])));
        cases.push_back(terms.conjunction(std::move(parts)));
      }
      required_.push_back(substitution(terms.disjunction(std::move(cases))));
    }
  }

  std::optional<std::vector<Polynomial>> solve() const {
    const auto model = complete(context_, context_.terms.conjunction(required_), [](Var) { return nullptr; });
    if (!model) return std::nullopt;
    std::vector<Polynomial> assignment;
    for (const Var var : instance_.variables) {
      Polynomial &sum = assignment.emplace_back();
      if (given_.contains(var))
        sum = given_.at(var);
      else if (!var.is_integer() && !var.is_real())
        sum = (*model)(var);
      else
        for (std::size_t k = 0; k < basis_.size(); ++k) sum = sum + basis_[k] * (*model)(coefficient(var, k));
    }
    return assignment;
  }

private:
  static Var coefficient(Var var, std::size_t k) { return var.at(static_cast<Step>(k)); }

  const Context &context_;
  const Instance &instance_;
  std::vector<Polynomial> basis_;
  HashMap<Var, Polynomial> given_;
  std::vector<Formula> required_;
};

std::optional<Assignment> one_assignment(const Context &context, const Instance &instance, std::size_t pieces) {
  constexpr int most_points = 16;
  Templates templates(context, instance);
  for (const Point &point : corners(instance.domain)) templates.require(point);
  for (int round = 0; round < most_points; ++round) {
    auto assignment = templates.solve();
    if (!assignment || !instance.matches(*assignment)) return std::nullopt;
    const auto gap = instance.first_gap(context.budget, *assignment, pieces);
    if (!gap) return assignment;
    templates.require(*gap);
  }
  return std::nullopt;
}

} // namespace

std::vector<Var> variables_of(const Clause &clause) {
  std::vector<Var> result = variables(clause.constraint);
  for (const Application &application : clause.body)
    result.insert(result.end(), application.arguments.begin(), application.arguments.end());
  if (clause.head) result.insert(result.end(), clause.head->arguments.begin(), clause.head->arguments.end());
  std::ranges::sort(result);
  result.erase(std::unique(result.begin(), result.end()), result.end());
  return result;
}

bool Instance::matches(const std::vector<Polynomial> &assignment) const {
  const auto gives = [&](const Application &application, const std::vector<Polynomial> &expected) {
    for (std::size_t i = 0; i < expected.size(); ++i)
      if (lookup(variables, assignment, application.arguments[i]) != expected[i]) return false;
    return true;
  };
  const auto is_premise = [&](const Application &application) {
    return std::ranges::any_of(premises, [&](const GroundAtom &premise) {
      return premise.predicate == application.predicate && gives(application, premise.values);
    });
  };
  return (!clause.head || gives(*clause.head, values)) && std::ranges::all_of(clause.body, is_premise);
}

std::optional<Point> Instance::first_gap(Budget &budget, const std::vector<Polynomial> &assignment,
                                         std::size_t pieces) const {
  const auto value = [&](Var var) -> const Polynomial & { return lookup(variables, assignment, var); };
  if (!domain.empty())
    return witness::first_gap(budget, domain, pieces,
                              [&](const Prover &prover) { return prover.holds(clause.constraint, value); });
  budget.spend(10 * variables.size() + 10);
  Evaluator evaluate([&](Var var) { return value(var).value(); });
  return evaluate(clause.constraint) ? std::nullopt : std::optional(Point());
}

std::optional<std::vector<Piece>> Instance::assignments(const Context &context, std::size_t pieces) const {
  // Locals may be polynomial only piece by piece, as those of `ite` and `div` are.
  constexpr int most_attempts = 2000;
  std::vector<Piece> found;
  std::vector<Domain> todo{domain};
  for (int attempt = 0; !todo.empty(); ++attempt) {
    Domain part = std::move(todo.back());
    todo.pop_back();
    if (auto one = one_assignment(context, {clause, variables, premises, values, part}, pieces)) {
      found.push_back({std::move(part), std::move(*one)});
      continue;
    }
    if (part.empty() || (part.size() == 1 && part[0].low == part[0].high)) return std::vector<Piece>();
    const Integer low = part[0].low.constant().floor(), high = part[0].high.constant().floor();
    if (low == high || attempt >= most_attempts) return std::nullopt;
    const Integer middle = floor_div(low + high, 2);
    todo.emplace_back(part)[0].low = middle + 1;
    todo.emplace_back(part)[0].high = middle;
  }
  return found;
}

} // namespace trawl::witness
