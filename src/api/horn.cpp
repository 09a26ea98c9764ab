#include "src/api/trawl/horn.hpp"

#include "solver/qe.hpp"
#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"
#include "src/api/access.hpp"
#include "src/smtlib/session/script.hpp"
#include "src/smtlib/write/witness_text.hpp"
#include "src/witness/write_out.hpp"

#include <sstream>

namespace trawl::api {
struct HornSolver::Impl {
  explicit Impl(Access::Owner context) : owner(std::move(context)) {}

  PredicateId find(const Atom &atom) const {
    const auto found = by_name.find(atom.predicate);
    require(found != by_name.end(), "the predicate is not declared");
    const std::vector<trawl::Sort> &sorts = system.predicates[index(found->second)].sorts;
    require(std::equal(sorts.begin(), sorts.end(), atom.arguments.begin(), atom.arguments.end(),
                       [](trawl::Sort sort, const Term &argument) {
                         return sort == Access::sort(argument) ||
                                (sort == trawl::Sort::real && argument.sort() == Sort::integer);
                       }),
            "the arguments do not fit the predicate");
    return found->second;
  }

  /// An argument that is no variable becomes one, with an equality in `constraints`.
  Application application(const Atom &atom, std::vector<Formula> &constraints) const {
    TermStore &terms = owner->terms;
    Application result{find(atom), {}};
    for (const Term &argument : atom.arguments) {
      std::optional<Var> var = Access::variable(owner, argument);
      const trawl::Sort sort = system.predicates[index(result.predicate)].sorts[result.arguments.size()];
      if (!var || var->sort() != sort) {
        var = terms.fresh(sort);
        constraints.push_back(Access::formula(owner, Access::term(owner, *var) == argument));
      }
      result.arguments.push_back(*var);
    }
    return result;
  }

  std::size_t add(const std::vector<Atom> &body, const Term &constraint, const Atom *head) {
    std::vector<Formula> constraints{Access::formula(owner, constraint)};
    Clause clause;
    for (const Atom &atom : body) clause.body.push_back(application(atom, constraints));
    if (head != nullptr) clause.head = application(*head, constraints);
    clause.constraint = owner->terms.conjunction(std::move(constraints));
    clause.assertion = clause.line = system.clauses.empty() ? 1 : system.clauses.back().assertion + 1;
    solution = Solution();
    return system.clauses.emplace_back(std::move(clause)).assertion;
  }

  Access::Owner owner;
  HornSystem system;
  std::map<std::string, PredicateId> by_name;
  Solution solution;
};

HornSolver::HornSolver(const Context &context) : impl_(std::make_unique<Impl>(Access::owner(context))) {}

HornSolver::HornSolver(const Context &context, const std::string &smtlib) : HornSolver(context) {
  try {
    const Limited limited(*impl_->owner);
    impl_->system = smtlib::read_horn(impl_->owner->context, smtlib);
  } catch (const smtlib::Unsupported &construct) {
    throw std::invalid_argument(construct.located("<input>") + " is not supported");
  } catch (const smtlib::InputError &error) {
    throw std::invalid_argument(error.located("<input>"));
  }
  for (const trawl::Predicate &predicate : impl_->system.predicates)
    impl_->by_name.emplace(predicate.name, static_cast<PredicateId>(impl_->by_name.size()));
}

HornSolver::HornSolver(HornSolver &&) noexcept = default;
HornSolver &HornSolver::operator=(HornSolver &&) noexcept = default;
HornSolver::~HornSolver() = default;

Predicate HornSolver::declare(const std::string &name, const std::vector<Sort> &sorts) {
  return declare_typed(name, {sorts.begin(), sorts.end()});
}

Predicate HornSolver::declare_typed(const std::string &name, const std::vector<Type> &types) {
  std::vector<trawl::Sort> sorts;
  Predicate result{name, {}};
  for (const Type &type : types) {
    sorts.push_back(Access::sort(impl_->owner, type));
    result.sorts.push_back(type.sort());
  }
  require(name.find('|') == std::string::npos, "a name cannot contain a bar");
  require(impl_->by_name.emplace(name, static_cast<PredicateId>(impl_->by_name.size())).second,
          "the predicate is already declared");
  impl_->solution = Solution();
  impl_->system.predicates.push_back({name, std::move(sorts)});
  return result;
}

std::vector<Type> HornSolver::types(const std::string &predicate) const {
  const auto found = impl_->by_name.find(predicate);
  require(found != impl_->by_name.end(), "the predicate is not declared");
  std::vector<Type> result;
  for (const trawl::Sort sort : impl_->system.predicates[index(found->second)].sorts)
    result.push_back(Access::type(impl_->owner, sort));
  return result;
}

std::vector<Predicate> HornSolver::predicates() const {
  std::vector<Predicate> result;
  for (const auto &[name, sorts, declared] : impl_->system.predicates) {
    result.push_back({name, {}});
    for (const trawl::Sort sort : sorts) result.back().sorts.push_back(Access::type(impl_->owner, sort).sort());
  }
  return result;
}

std::size_t HornSolver::add_rule(const std::vector<Atom> &body, const Term &constraint, const Atom &head) {
  return impl_->add(body, constraint, &head);
}

std::size_t HornSolver::add_query(const std::vector<Atom> &body, const Term &constraint) {
  return impl_->add(body, constraint, nullptr);
}

Answer HornSolver::solve() {
  const Limited limited(*impl_->owner);
  const auto &own = impl_->owner->own;
  impl_->solution = trawl::solve(impl_->owner->context, impl_->system,
                                 own ? own->options.solve : SolveOptions{.settings = {.jobs = 1}});
  return external(impl_->solution.answer());
}

std::string HornSolver::reason() const { return impl_->solution.reason(); }

Term HornSolver::interpretation(const Atom &atom) {
  require(impl_->solution.answer() == trawl::Answer::sat, "there is a model only after sat");
  const Access::Owner &owner = impl_->owner;
  const PredicateId predicate = impl_->find(atom);
  const Limited limited(*owner);
  const Definition &definition =
      std::get<Interpretation>(impl_->solution.witness(owner->context)).definitions[index(predicate)];
  Substitution arguments(owner->terms);
  for (std::size_t i = 0; i < atom.arguments.size(); ++i)
    Access::bind(arguments, owner, definition.parameters[i], atom.arguments[i]);
  const Keep is_parameter = [&](Var var) { return arguments.contains(var); };
  Formula formula = definition.formula;
  if (!std::ranges::all_of(variables(formula), is_parameter)) {
    // Over arrays, no quantifier-free formula may say the same.
    constexpr std::uint64_t effort = 100000000;
    if (!owner->context.budget.attempt(applications(formula).empty() ? UINT64_MAX : effort,
                                       [&] { formula = trawl::qe(owner->context, formula, is_parameter); }))
      throw std::runtime_error("the interpretation needs a quantifier; see witness()");
  }
  return Access::term(owner, arguments(formula) ^ definition.complemented);
}

std::vector<Inference> HornSolver::derivation(std::size_t most) {
  require(impl_->solution.answer() == trawl::Answer::unsat, "there is a derivation only after unsat");
  Derivation plain = std::get<Derivation>(impl_->solution.witness(impl_->owner->context));
  Budget unlimited;
  if (!witness::write_out(unlimited, plain, {std::min<std::size_t>(most, INT64_MAX), SIZE_MAX}) ||
      plain.steps.size() > most)
    throw std::length_error("the derivation has more than " + std::to_string(most) + " steps");
  std::vector<Inference> result;
  for (const auto &step : plain.steps) {
    const auto &inference = std::get<trawl::Inference>(step);
    Inference &added = result.emplace_back(Inference{inference.assertion, {}});
    if (!inference.predicate) continue;
    const trawl::Predicate &predicate = impl_->system.predicates[index(*inference.predicate)];
    added.fact = Atom{predicate.name, {}};
    for (std::size_t i = 0; i < inference.values.size(); ++i)
      added.fact->arguments.push_back(Access::constant(impl_->owner, predicate.sorts[i], inference.values[i].value()));
  }
  return result;
}

std::string HornSolver::witness() {
  require(impl_->solution.answer() != trawl::Answer::unknown, "there is a witness only after sat or unsat");
  const Limited limited(*impl_->owner);
  std::ostringstream text;
  print_witness(text, impl_->owner->terms, impl_->system, impl_->solution.witness(impl_->owner->context));
  return text.str();
}

} // namespace trawl::api
