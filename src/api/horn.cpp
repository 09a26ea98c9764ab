// Stating clauses and solving them. What comes after the answer is in horn_evidence.cpp.
#include "src/api/horn_state.hpp"
#include "src/api/script_state.hpp"
#include "src/session/attempts.hpp"
#include "src/session/horn_solver.hpp"
#include "src/session/word_views.hpp"
#include "src/syntax/apply.hpp"

#include <algorithm>

namespace trawl::api {

void HornSolver::Impl::require_clauses() {
  const Limited limited(*language.owner);
  try {
    lower();
  } catch (const syntax::Unsupported &construct) {
    throw std::invalid_argument(construct.located("<input>") + " is not supported");
  } catch (const syntax::InputError &error) {
    throw std::invalid_argument(error.located("<input>"));
  }
}

syntax::FunctionId HornSolver::Impl::find(const std::string &name) const {
  const syntax::FunctionId *found = declarations.find(name);
  require(found != nullptr && terms[*found].result == syntax::Sort::boolean, "the predicate is not declared");
  return *found;
}

std::vector<syntax::Sort> HornSolver::Impl::sorts_of(syntax::FunctionId predicate) const {
  std::vector<syntax::Sort> result = terms[predicate].parameters;
  const auto is_word = [&](syntax::Sort sort) { return terms.sorts[sort].width > 0; };
  if (signed_views.contains(predicate)) std::ranges::replace_if(result, is_word, syntax::Sort::integer);
  return result;
}

syntax::Term HornSolver::Impl::application(const Atom &atom, std::vector<syntax::Term> &constraints) {
  const syntax::FunctionId predicate = find(atom.predicate);
  std::vector<syntax::Term> arguments = language.typed(atom.arguments, sorts_of(predicate));
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const syntax::Sort declared = terms[predicate].parameters[i];
    if (terms.sort(arguments[i]) == declared) continue;
    const syntax::Term word = terms.variable("bits", declared);
    const syntax::Term number = syntax::apply(terms, syntax::Op::sbv_to_int, {word});
    constraints.push_back(syntax::apply(terms, syntax::Op::equal, {number, std::exchange(arguments[i], word)}));
  }
  return terms.call(predicate, arguments);
}

std::size_t HornSolver::Impl::add(syntax::Term formula) {
  forget_solution();
  declarations.include(formula);
  const std::size_t number = assertions.empty() ? 1 : assertions.back().number + 1;
  assertions.push_back({formula, number, {static_cast<std::uint32_t>(number), 1}});
  return number;
}

std::size_t HornSolver::Impl::add(const std::vector<Atom> &body, const Term &constraint, const Atom *head) {
  std::vector<syntax::Term> parts, constraints{language.typed(constraint, syntax::Sort::boolean)};
  for (const Atom &atom : body) parts.push_back(application(atom, constraints));
  const syntax::Term conclusion = head != nullptr ? application(*head, constraints) : terms.truth(false);
  parts.insert(parts.end(), constraints.begin(), constraints.end());
  parts.push_back(conclusion);
  return add(syntax::apply(terms, syntax::Op::implication, parts));
}

void HornSolver::Impl::forget_answer() {
  meanings.reset();
  witness.reset();
  solution = Solution();
  state_model = nullptr;
  attempted.reset();
  is_contradictory = false;
}

void HornSolver::Impl::forget_solution() {
  forget_answer();
  clauses.reset();
  scratch.reset();
}

void HornSolver::Impl::lower() {
  if (clauses) return;
  Vocabulary &vocabulary = language.vocabulary;
  const auto has_normal_forms = [&](syntax::FunctionId function) {
    return std::ranges::all_of(sorts_of(function),
                               [&](syntax::Sort sort) { return vocabulary.normal(sort).has_value(); });
  };
  if (!std::ranges::all_of(declarations.functions(), has_normal_forms))
    scratch = std::make_unique<Scratch>(language.owner->context, language.owner->context.parts);
  // A copy of the map gives the arguments the sorts of their normal forms, and may then see any others.
  clauses.emplace(context(), terms, declarations.problem(assertions), format::Limits(),
                  scratch ? nullptr : std::make_shared<lower::SortMap>(vocabulary.sorts));
}

/// The command line's way, which for datatypes includes induction. Its models exist only in the input's terms.
void HornSolver::Impl::solve_as_script(const SolveOptions &options) {
  const session::HornVerdict verdict = session::horn_solver(options)(context(), solved(), [](bool) {});
  attempted = verdict.clauses;
  if (verdict.answer == trawl::Answer::sat)
    state_model = verdict.witness;
  else if (verdict.answer == trawl::Answer::unsat)
    solution = Solution(verdict.derivation(context()));
  else
    solution = Solution(Unknown{verdict.reason});
}

void HornSolver::Impl::solve(const SolveOptions &options) {
  lower();
  for (const Clause &clause : solved().system().clauses)
    if (!clause.head && clause.assertion < query) throw syntax::Unsupported("a rule whose head is no relation");
  const bool needs_attempts = session::needs_attempts(solved());
  // Other views would split the bit-vectors that show as integers.
  if (!needs_attempts && !signed_views.empty()) {
    solution = session::solve_clauses(context(), solved(), options);
    return;
  }
  if (!needs_attempts && scratch) return solve_as_script(options);
  const session::Attempted result =
      (needs_attempts ? session::attempted : session::solve_in_views)(context(), solved(), options);
  // A query asks whether the goal can be reached at all, so values that avoid it prove nothing.
  if (query > 0 && result.clauses && !solved().shared().empty() && result.solution &&
      result.solution->answer() == trawl::Answer::sat) {
    solution = Solution(Unknown{"the query depends on a constant or a function that is left open"});
    return;
  }
  attempted = result.clauses;
  is_contradictory = result.solution == nullptr;
  if (result.solution) solution = std::move(*result.solution);
}

HornSolver::HornSolver(const Context &context) : impl_(std::make_unique<Impl>(Access::owner(context))) {}

HornSolver::HornSolver(const Context &context, const std::string &smtlib) : HornSolver(context) {
  const std::size_t known_sorts = impl_->terms.sorts.size();
  *this = HornSolver(Script(context, smtlib));
  impl_->signed_views = impl_->declarations.functions();
  for (std::size_t i = known_sorts; i < impl_->terms.sorts.size(); ++i)
    impl_->language.vocabulary.admit(static_cast<syntax::Sort>(i));
  impl_->require_clauses();
}

HornSolver::HornSolver(const Script &script) : impl_(std::make_unique<Impl>(script.impl_->owner)) {
  const session::Question &question = script.impl_->question;
  impl_->declarations.adopt(question.problem);
  impl_->assertions = question.problem.assertions;
  if (question.is_query) impl_->query = impl_->assertions.back().number;
}

HornSolver HornSolver::read(const Context &context, const std::string &smtlib) {
  HornSolver solver(Script(context, smtlib));
  solver.impl_->require_clauses();
  return solver;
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
    sorts.push_back(impl_->language.typed(type));
    result.sorts.push_back(type.sort());
  }
  require_printable(name);
  require(impl_->declarations.find(name) == nullptr, "the predicate is already declared");
  impl_->forget_solution();
  impl_->declarations.declare(impl_->terms.declare({name, std::move(sorts), syntax::Sort::boolean}));
  return result;
}

std::vector<Type> HornSolver::types(const std::string &predicate) const {
  std::vector<Type> result;
  for (const syntax::Sort sort : impl_->sorts_of(impl_->find(predicate))) result.push_back(impl_->language.type(sort));
  return result;
}

std::vector<Predicate> HornSolver::predicates() const {
  std::vector<Predicate> result;
  for (const syntax::FunctionId function : impl_->declarations.functions()) {
    if (impl_->terms[function].result != syntax::Sort::boolean) continue;
    result.push_back({impl_->terms[function].name, {}});
    for (const syntax::Sort sort : impl_->sorts_of(function))
      result.back().sorts.push_back(impl_->language.type(sort).sort());
  }
  return result;
}

Term HornSolver::formula(const Atom &atom) const {
  syntax::Terms &terms = impl_->terms;
  const syntax::FunctionId predicate = impl_->find(atom.predicate);
  std::vector<syntax::Term> arguments = impl_->language.typed(atom.arguments, impl_->sorts_of(predicate));
  for (std::size_t i = 0; i < arguments.size(); ++i)
    if (const std::uint32_t width = terms.sorts[terms[predicate].parameters[i]].width;
        width != terms.width(arguments[i]))
      arguments[i] = syntax::apply(terms, syntax::Op::int_to_bv, {arguments[i]}, {width});
  return impl_->language.term(terms.call(predicate, arguments));
}

std::size_t HornSolver::add_rule(const std::vector<Atom> &body, const Term &constraint, const Atom &head) {
  return impl_->add(body, constraint, &head);
}

std::size_t HornSolver::add_query(const std::vector<Atom> &body, const Term &constraint) {
  return impl_->add(body, constraint, nullptr);
}

std::size_t HornSolver::add(const Term &formula) {
  return impl_->add(impl_->language.typed(formula, syntax::Sort::boolean));
}

Answer HornSolver::solve() {
  const Limited limited(*impl_->language.owner);
  const auto &own = impl_->language.owner->own;
  impl_->forget_answer();
  try {
    impl_->solve(own ? own->options.solve : SolveOptions{.settings = {.jobs = 1}});
  } catch (const Interrupted &limit) {
    impl_->solution = Solution(Unknown{limit.what()});
  } catch (const syntax::Unsupported &construct) {
    impl_->solution = Solution(Unknown{std::string("not supported: ") + construct.what()});
  } catch (const syntax::InputError &obstacle) {
    impl_->solution = Solution(Unknown{obstacle.what()});
  }
  return external(impl_->answer());
}

std::string HornSolver::reason() const {
  return impl_->answer() == trawl::Answer::unknown ? impl_->solution.reason() : "";
}

} // namespace trawl::api
