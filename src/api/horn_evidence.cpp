// The models and derivations of a `HornSolver`, and the checks of saved ones.
#include "solver/qe.hpp"
#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"
#include "src/api/horn_state.hpp"
#include "src/api/trawl/structure.hpp"
#include "src/check/answers.hpp"
#include "src/format/smtlib/witness_reader.hpp"
#include "src/format/smtlib/witness_text.hpp"
#include "src/session/attempts.hpp"
#include "src/session/presentation.hpp"
#include "src/session/script_check.hpp"
#include "src/witness/write_out.hpp"

#include <algorithm>

namespace trawl::api {
namespace {

constexpr const char *needs_quantifier = "the interpretation needs a quantifier; see meaning() or witness()";

/// Runs work on a saved witness, whose text may not fit the clauses.
template <class Work> auto on_saved(const Work &work) {
  try {
    return work();
  } catch (const syntax::InputError &error) {
    throw std::invalid_argument(error.located("<witness>"));
  }
}

} // namespace

const Witness &HornSolver::Impl::found() {
  if (is_contradictory) throw std::runtime_error("the clauses contradict each other, but no derivation shows it");
  return solution.witness(context());
}

const syntax::Witness &HornSolver::Impl::raised() {
  require(answer() != trawl::Answer::unknown, "there is a witness only after sat or unsat");
  if (witness) return *witness;
  if (state_model) return witness.emplace(state_model(context()));
  if (answer() == trawl::Answer::sat && !solved().is_exact() && !solved().needs_check() &&
      !wants_check(*language.owner) && !check::found_witness(context(), solved(), found()).is_valid())
    throw std::runtime_error("the model cannot be stated in the sorts of the clauses");
  return witness.emplace(solved().raised(context(), found()));
}

const Meanings &HornSolver::Impl::model() {
  require(answer() == trawl::Answer::sat, "there is a model only after sat");
  if (meanings) return *meanings;
  Meanings made;
  for (const syntax::Meaning &each : std::get<syntax::Model>(raised()).meanings)
    made.functions.emplace(each.function, each);
  return meanings.emplace(std::move(made));
}

/// Requires clauses in the context's store that need no attempts, and arguments in normal form.
Term HornSolver::Impl::normal_interpretation(const Atom &atom) {
  const Access::Owner &owner = language.owner;
  const PredicateId predicate = solved().predicate(find(atom.predicate));
  const Definition &definition = std::get<Interpretation>(found()).definitions[index(predicate)];
  Substitution arguments(owner->terms);
  for (std::size_t i = 0; i < atom.arguments.size(); ++i)
    Access::bind(arguments, owner, definition.parameters[i], atom.arguments[i]);
  const Keep is_parameter = [&](Var var) { return arguments.contains(var); };
  Formula formula = definition.formula;
  if (!std::ranges::all_of(variables(formula), is_parameter)) {
    // Over arrays, no quantifier-free formula may say the same.
    constexpr std::uint64_t effort = 100000000;
    if (!owner->context.budget.attempt(applications(formula).empty() ? UINT64_MAX : effort,
                                       [&] { formula = trawl::qe(owner->context.plain(), formula, is_parameter); }))
      throw std::runtime_error(needs_quantifier);
  }
  return Access::term(owner, arguments(formula) ^ definition.complemented);
}

syntax::Witness HornSolver::Impl::saved(const std::string &text) {
  return smtlib::read_witness(terms, declarations.problem(assertions), *format::open_text(text), context().budget);
}

Term HornSolver::interpretation(const Atom &atom) {
  require(impl_->answer() == trawl::Answer::sat, "there is a model only after sat");
  Language &language = impl_->language;
  const syntax::Term call = language.typed(formula(atom));
  const Limited limited(*language.owner);
  const auto is_whole = [](const Term &each) {
    return Access::is_normal(each) && (Access::form(each).denominator <= 1 || is_number(each));
  };
  if (!impl_->scratch && !session::needs_attempts(impl_->clauses.value()) &&
      std::ranges::all_of(atom.arguments, is_whole))
    return impl_->normal_interpretation(atom);
  syntax::Meaning meaning = impl_->model().functions.at(impl_->terms.function(call));
  try {
    meaning.body = without_quantifiers(language, meaning.body);
  } catch (const Interrupted &) {
    throw;
  } catch (const std::runtime_error &) {
    throw std::runtime_error(needs_quantifier);
  }
  Meanings all = impl_->model();
  all.functions.at(meaning.function) = meaning;
  return language.term(all.expanded(impl_->terms, call));
}

Term HornSolver::meaning(const Term &term) {
  const Limited limited(*impl_->language.owner);
  return impl_->language.term(impl_->model().expanded(impl_->terms, impl_->language.typed(term)));
}

Derivation HornSolver::Impl::written_out(std::size_t most) {
  require(answer() == trawl::Answer::unsat, "there is a derivation only after unsat");
  Derivation plain = solved().without_graphs(std::get<Derivation>(found()));
  Budget unlimited;
  if (!witness::write_out(unlimited, plain, {std::min<std::size_t>(most, INT64_MAX), SIZE_MAX}) ||
      plain.steps.size() > most)
    throw std::length_error("the derivation has more than " + std::to_string(most) + " steps");
  return plain;
}

std::vector<Inference> HornSolver::derivation(std::size_t most) {
  const Derivation plain = impl_->written_out(most);
  const lower::Clauses &clauses = impl_->solved();
  std::vector<Inference> result;
  for (const auto &step : plain.steps) {
    const auto &inference = std::get<trawl::Inference>(step);
    Inference &added = result.emplace_back(Inference{inference.assertion, {}});
    if (!inference.predicate) continue;
    const syntax::FunctionId predicate = clauses.function(*inference.predicate);
    added.fact = Atom{impl_->terms[predicate].name, {}};
    std::size_t next = 0;
    const auto is_set = [&](std::size_t) { return inference.values[next++].value().truth(); };
    // The engines have a bit-vector as its bits, or as its signed value, which is also how it shows as an integer.
    for (const syntax::Sort sort : impl_->sorts_of(predicate)) {
      const syntax::Value value = clauses.split(sort) > 0
                                      ? syntax::Value(lower::word_of(clauses.split(sort), is_set))
                                      : clauses.sorts().raised(sort, inference.values[next++].value());
      added.fact->arguments.push_back(impl_->language.constant(sort, value));
    }
  }
  return result;
}

std::vector<TracedInference> HornSolver::trace(std::size_t most) {
  syntax::Terms &terms = impl_->terms;
  session::HornVerdict verdict{trawl::Answer::unsat};
  verdict.derivation = [plain = impl_->written_out(most)](const trawl::Context &) { return plain; };
  const views::Trace steps = session::Presentation(impl_->context(), impl_->solved(), verdict, {}).trace().value();
  std::vector<TracedInference> result;
  for (const views::Step &step : steps) {
    TracedInference &added = result.emplace_back(TracedInference{step.clause.number, {}, step.premises, {}});
    for (const auto &[term, value] : step.values)
      added.values.emplace_back(terms.op(term) == syntax::Op::variable ? terms.name(term)
                                                                       : terms[terms.function(term)].name,
                                impl_->language.constant(terms.sort(term), value));
    if (!step.predicate) continue;
    added.fact = Atom{terms[*step.predicate].name, {}};
    const std::vector<syntax::Sort> shown = impl_->sorts_of(*step.predicate);
    for (std::size_t i = 0; i < shown.size(); ++i) {
      const syntax::Sort sort = terms[*step.predicate].parameters[i];
      const Term value = impl_->language.constant(sort, step.arguments[i]);
      added.fact->arguments.push_back(sort == shown[i] ? value : make_term(Op::sbv_to_int, {value}));
    }
  }
  return result;
}

std::string HornSolver::witness() {
  const Limited limited(*impl_->language.owner);
  return smtlib::witness_text(impl_->terms, impl_->raised());
}

HornSolver::Check HornSolver::check_witness(const std::string &text) {
  const Limited limited(*impl_->language.owner);
  Scratch scratch(impl_->language.owner->context);
  const session::Question question{impl_->declarations.problem(impl_->assertions), true, {}};
  const kernel::Verdict verdict =
      on_saved([&] { return session::check_saved(scratch.context, impl_->terms, question, impl_->saved(text)); });
  if (verdict.is_valid()) return {Check::Status::valid, {}};
  return {verdict.status == kernel::Verdict::Status::invalid ? Check::Status::invalid : Check::Status::undecided,
          verdict.reason};
}

std::string HornSolver::obligations() {
  const Limited limited(*impl_->language.owner);
  return impl_->claims(impl_->raised());
}

std::string HornSolver::obligations(const std::string &text) {
  const Limited limited(*impl_->language.owner);
  return on_saved([&] { return impl_->claims(impl_->saved(text)); });
}

std::string HornSolver::Impl::claims(const syntax::Witness &claimed) {
  Scratch own(language.owner->context);
  return session::claims_text(own.context, terms, declarations.question(assertions, true), claimed);
}

} // namespace trawl::api
