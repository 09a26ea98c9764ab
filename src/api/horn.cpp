#include "src/api/trawl/horn.hpp"

#include "solver/qe.hpp"
#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"
#include "src/api/access.hpp"
#include "src/format/smtlib/witness_text.hpp"
#include "src/lower/raiser.hpp"
#include "src/session/horn_solver.hpp"
#include "src/syntax/apply.hpp"
#include "src/witness/write_out.hpp"

namespace trawl::api {

/// Clauses are kept as the input's terms, however they came, so that the kernel checks them in one form.
struct HornSolver::Impl {
  explicit Impl(Access::Owner context)
      : owner(std::move(context)), sorts(std::make_shared<lower::SortMap>(input, owner->terms)) {}

  /// Of the library's terms for the arguments.
  std::vector<trawl::Sort> sorts_of(syntax::FunctionId predicate) const {
    std::vector<trawl::Sort> result;
    for (const syntax::Sort sort : input[predicate].parameters)
      result.push_back(input.sorts[sort].width > 0 ? trawl::Sort::integer : (*sorts)(sort));
    return result;
  }

  syntax::FunctionId find(const std::string &name) const {
    const auto found = by_name.find(name);
    require(found != by_name.end(), "the predicate is not declared");
    return found->second;
  }

  syntax::FunctionId find(const Atom &atom) const {
    const auto fits = [](trawl::Sort sort, const Term &argument) {
      return sort == Access::sort(argument) || (sort == trawl::Sort::real && argument.sort() == Sort::integer);
    };
    require(std::ranges::equal(sorts_of(find(atom.predicate)), atom.arguments, fits),
            "the arguments do not fit the predicate");
    return find(atom.predicate);
  }

  /// Each argument is a variable of the predicate's sort, with an equation in `constraints`.
  syntax::Term application(const Atom &atom, lower::Raiser &raiser, std::vector<Formula> &constraints) {
    const syntax::FunctionId predicate = find(atom);
    std::vector<syntax::Term> arguments;
    for (const trawl::Sort sort : sorts_of(predicate)) {
      const Term &argument = atom.arguments[arguments.size()];
      const syntax::Sort declared = input[predicate].parameters[arguments.size()];
      std::optional<Var> var = Access::variable(owner, argument);
      if (!var || var->sort() != sort || sorts->origin(sort) != declared) {
        var = owner->terms.fresh(sort);
        constraints.push_back(Access::formula(owner, Access::term(owner, *var) == argument));
      }
      if (!variables.contains(*var)) variables.emplace(*var, input.variable(owner->terms.name(*var), declared));
      raiser.name(*var, arguments.emplace_back(variables.at(*var)));
    }
    return input.call(predicate, arguments);
  }

  std::size_t add(const std::vector<Atom> &body, const Term &constraint, const Atom *head) {
    Budget unlimited;
    lower::Raiser raiser(owner->terms, unlimited, input, *sorts);
    std::vector<Formula> constraints{Access::formula(owner, constraint)};
    std::vector<syntax::Term> parts;
    for (const Atom &atom : body) parts.push_back(application(atom, raiser, constraints));
    const syntax::Term conclusion = head != nullptr ? application(*head, raiser, constraints) : input.truth(false);
    const Formula all = owner->terms.conjunction(std::move(constraints));
    raiser.name_others(all);
    parts.insert(parts.end(), {raiser(all), conclusion});
    std::ranges::copy(raiser.helpers(), std::back_inserter(problem.recursive));
    const std::size_t number = problem.assertions.empty() ? 1 : problem.assertions.back().number + 1;
    const syntax::Position place{static_cast<std::uint32_t>(number), 1};
    problem.assertions.push_back({syntax::apply(input, syntax::Op::implication, parts), number, place});
    forget_solution();
    return number;
  }

  void forget_solution() {
    solution = Solution();
    clauses.reset();
  }
  void lower() {
    if (!clauses) clauses.emplace(owner->context, input, problem, format::Limits(), sorts);
  }

  Access::Owner owner;
  syntax::Terms input;
  std::shared_ptr<lower::SortMap> sorts;
  syntax::Problem problem;
  std::map<std::string, syntax::FunctionId> by_name;
  /// The input's variable for each that is an argument.
  HashMap<Var, syntax::Term> variables;
  std::optional<lower::Clauses> clauses;
  Solution solution;
};

HornSolver::HornSolver(const Context &context) : impl_(std::make_unique<Impl>(Access::owner(context))) {}

HornSolver::HornSolver(const Context &context, const std::string &smtlib) : HornSolver(context) {
  try {
    const Limited limited(*impl_->owner);
    impl_->problem = session::read_problem(impl_->owner->context, impl_->input, *format::open_text(smtlib));
    impl_->lower();
  } catch (const syntax::Unsupported &construct) {
    throw std::invalid_argument(construct.located("<input>") + " is not supported");
  } catch (const syntax::InputError &error) {
    throw std::invalid_argument(error.located("<input>"));
  }
  for (const syntax::FunctionId function : impl_->problem.functions)
    if (impl_->input[function].result == syntax::Sort::boolean)
      impl_->by_name.emplace(impl_->input[function].name, function);
}

HornSolver::HornSolver(HornSolver &&) noexcept = default;
HornSolver &HornSolver::operator=(HornSolver &&) noexcept = default;
HornSolver::~HornSolver() = default;

Predicate HornSolver::declare(const std::string &name, const std::vector<Sort> &sorts) {
  return declare_typed(name, {sorts.begin(), sorts.end()});
}

Predicate HornSolver::declare_typed(const std::string &name, const std::vector<Type> &types) {
  std::vector<syntax::Sort> sorts;
  Predicate result{name, {}};
  for (const Type &type : types) {
    sorts.push_back(impl_->sorts->origin(Access::sort(impl_->owner, type)));
    result.sorts.push_back(type.sort());
  }
  require(name.find('|') == std::string::npos, "a name cannot contain a bar");
  require(!impl_->by_name.contains(name), "the predicate is already declared");
  impl_->forget_solution();
  impl_->by_name[name] =
      impl_->problem.functions.emplace_back(impl_->input.declare({name, std::move(sorts), syntax::Sort::boolean}));
  return result;
}

std::vector<Type> HornSolver::types(const std::string &predicate) const {
  std::vector<Type> result;
  for (const trawl::Sort sort : impl_->sorts_of(impl_->find(predicate)))
    result.push_back(Access::type(impl_->owner, sort));
  return result;
}

std::vector<Predicate> HornSolver::predicates() const {
  std::vector<Predicate> result;
  for (const syntax::FunctionId function : impl_->problem.functions) {
    if (impl_->input[function].result != syntax::Sort::boolean) continue;
    result.push_back({impl_->input[function].name, {}});
    for (const trawl::Sort sort : impl_->sorts_of(function))
      result.back().sorts.push_back(Access::type(impl_->owner, sort).sort());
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
  try {
    impl_->lower();
    impl_->solution = session::solve_clauses(impl_->owner->context, *impl_->clauses,
                                             own ? own->options.solve : SolveOptions{.settings = {.jobs = 1}});
  } catch (const Interrupted &limit) {
    impl_->solution = Solution(Unknown{limit.what()});
  } catch (const syntax::InputError &obstacle) {
    impl_->solution = Solution(Unknown{obstacle.what()});
  }
  return external(impl_->solution.answer());
}

std::string HornSolver::reason() const { return impl_->solution.reason(); }

Term HornSolver::interpretation(const Atom &atom) {
  require(impl_->solution.answer() == trawl::Answer::sat, "there is a model only after sat");
  const Access::Owner &owner = impl_->owner;
  const PredicateId predicate = impl_->clauses->predicate(impl_->find(atom));
  const Limited limited(*owner);
  const Definition &definition =
      std::get<Interpretation>(impl_->solution.witness(owner->context)).definitions[index(predicate)];
  Substitution arguments(owner->terms);
  for (std::size_t i = 0; i < atom.arguments.size(); ++i)
    Access::bind(arguments, owner, definition.parameters[i], atom.arguments[i]);
  for (const Var shared : std::span(definition.parameters).subspan(atom.arguments.size())) arguments.assign(shared, {});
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
    const trawl::Predicate &predicate = impl_->clauses->system().predicates[index(*inference.predicate)];
    added.fact = Atom{predicate.name, {}};
    for (std::size_t i = 0; i < impl_->input[impl_->clauses->function(*inference.predicate)].parameters.size(); ++i)
      added.fact->arguments.push_back(Access::constant(impl_->owner, predicate.sorts[i], inference.values[i].value()));
  }
  return result;
}

std::string HornSolver::witness() {
  require(impl_->solution.answer() != trawl::Answer::unknown, "there is a witness only after sat or unsat");
  const Limited limited(*impl_->owner);
  const trawl::Context &context = impl_->owner->context;
  return smtlib::witness_text(impl_->input, impl_->clauses->raised(context, impl_->solution.witness(context)));
}

} // namespace trawl::api
