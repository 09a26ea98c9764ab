#include "solver/interpolate.hpp"
#include "solver/qe.hpp"
#include "solver/term/traverse.hpp"
#include "src/api/access.hpp"
#include "src/check/formulas.hpp"

namespace trawl::api {
namespace {

Keep kept(const Access::Owner &owner, const std::vector<Term> &terms) {
  HashSet<Var> vars;
  for (const Term &term : terms) {
    const std::optional<Var> var = Access::variable(owner, term);
    require(var.has_value(), "only variables can be kept");
    vars.insert(*var);
  }
  return [vars = std::move(vars)](Var var) { return vars.contains(var); };
}

} // namespace

Model Access::model(Owner owner, Valuation values) {
  return Model(std::make_shared<const Model::Impl>(Model::Impl{std::move(owner), std::move(values)}));
}

Term Model::value(const Term &term) const {
  Evaluator evaluate(std::cref(impl_->values), &impl_->owner->terms.operations);
  if (term.sort() == Sort::boolean) return evaluate(Access::formula(impl_->owner, term));
  const auto [sum, denominator] = Access::fraction(impl_->owner, term);
  return Access::constant(impl_->owner, Access::sort(term), Value(evaluate.exact(sum) / denominator));
}

struct SmtSolver::Impl {
  explicit Impl(Access::Owner context) : owner(std::move(context)), solver(owner->context, Solver::Input::substitute) {}

  Access::Owner owner;
  Solver solver;
  /// Of the last check, until the stack changes.
  Answer answer = Answer::unknown;
  std::vector<Formula> assumptions;
  /// Of all that it has been given. The others are 0 in a model.
  HashSet<Var> mentioned;
  /// The assertions of each frame.
  std::vector<std::vector<Formula>> frames{{}};

  /// With the option `check`, an answer needs the kernel's confirmation.
  bool stands(Answer given) const {
    if (given == Answer::unknown || !owner->own || !owner->own->options.solve.check) return true;
    std::vector<Formula> all = assumptions;
    for (const std::vector<Formula> &frame : frames) all.insert(all.end(), frame.begin(), frame.end());
    const trawl::Context &context = owner->context;
    try {
      return !check::objection(context.statistics, given == Answer::sat
                                                       ? check::formula_model(context, all, solver.model())
                                                       : check::formula_contradiction(context, all));
    } catch (const Interrupted &) {
      return false;
    }
  }

  Formula take(const Term &term) {
    const Formula formula = Access::formula(owner, term);
    for (const Var var : variables(formula)) mentioned.insert(var);
    return formula;
  }
};

SmtSolver::SmtSolver(const Context &context) : impl_(std::make_unique<Impl>(Access::owner(context))) {}
SmtSolver::SmtSolver(SmtSolver &&) noexcept = default;
SmtSolver &SmtSolver::operator=(SmtSolver &&) noexcept = default;
SmtSolver::~SmtSolver() = default;

void SmtSolver::push() {
  impl_->answer = Answer::unknown;
  impl_->solver.push();
  impl_->frames.emplace_back();
}

void SmtSolver::pop() {
  require(impl_->solver.frames() > 0, "pop without push");
  impl_->answer = Answer::unknown;
  impl_->solver.pop();
  impl_->frames.pop_back();
}

void SmtSolver::add(const Term &formula) {
  impl_->answer = Answer::unknown;
  impl_->solver.add(impl_->frames.back().emplace_back(impl_->take(formula)));
}

Answer SmtSolver::check(const std::vector<Term> &assumptions) {
  impl_->answer = Answer::unknown;
  impl_->assumptions.clear();
  for (const Term &assumption : assumptions) impl_->assumptions.push_back(impl_->take(assumption));
  const Limited limited(*impl_->owner);
  const Answer answer = external(impl_->solver.check(impl_->assumptions));
  return impl_->answer = impl_->stands(answer) ? answer : Answer::unknown;
}

Model SmtSolver::model() const {
  require(impl_->answer == Answer::sat, "there is a model only right after sat");
  trawl::Model values;
  for (const Var var : impl_->mentioned) values.set(var, impl_->solver.value(var));
  return Access::model(impl_->owner, std::move(values));
}

std::vector<std::size_t> SmtSolver::core() const {
  require(impl_->answer == Answer::unsat, "there is a core only right after unsat");
  HashSet<Formula> needed(impl_->solver.core().begin(), impl_->solver.core().end());
  std::vector<std::size_t> places;
  for (std::size_t i = 0; i < impl_->assumptions.size(); ++i)
    if (needed.erase(impl_->assumptions[i]) != 0) places.push_back(i);
  return places;
}

Term mbp(const Term &formula, const Model &model, const std::vector<Term> &keep) {
  require(model.value(formula).to_bool(), "the model does not satisfy the formula");
  const Access::Owner &owner = Access::parts(model).owner;
  const Limited limited(*owner);
  Cube cube =
      cvp(owner->context, Access::formula(owner, formula), std::cref(Access::parts(model).values), kept(owner, keep));
  return Access::term(owner, owner->terms.conjunction(std::move(cube)));
}

Term qe(const Term &formula, const std::vector<Term> &keep) {
  const Access::Owner &owner = Access::owner(formula);
  const Formula body = Access::formula(owner, formula);
  if (!owner) return formula;
  const Limited limited(*owner);
  return Access::term(owner, trawl::qe(owner->context, body, kept(owner, keep)));
}

std::optional<Term> interpolate(const Term &a, const Term &b) {
  const auto sequence = interpolate_sequence({a, b});
  return sequence ? std::optional(sequence->front()) : std::nullopt;
}

std::optional<std::vector<Term>> interpolate_sequence(const std::vector<Term> &parts) {
  Access::Owner owner;
  for (const Term &part : parts)
    if (!owner) owner = Access::owner(part);
  const Access::Owner worker = owner ? owner : Access::owner(Context());
  std::vector<Placed> formulas;
  for (const Term &part : parts) formulas.push_back({Access::formula(worker, part)});
  const Limited limited(*worker);
  const auto interpolants = trawl::interpolate_sequence(worker->context, formulas);
  if (!interpolants) return std::nullopt;
  std::vector<Term> result;
  for (const Formula interpolant : *interpolants) result.push_back(Access::term(owner, interpolant));
  return result;
}

} // namespace trawl::api
