#include "src/session/smt_session.hpp"

#include <algorithm>

namespace trawl::session {

SmtSession::SmtSession(const Stores &stores, syntax::Terms &terms, const Stack &stack, const format::Limits &limits,
                       lower::Assertions::Settings settings)
    : context_(stores.check()), terms_(terms), stack_(stack), limits_(limits), settings_(settings),
      equations_(terms, [this](std::uint64_t ticks) { context_.budget.spend(ticks); }),
      lowering_(stores.run(), terms, limits,
                {.eliminates = settings.eliminates, .blasts = settings.blasts, .has_tokens = true}) {}

void SmtSession::rebuild() {
  auto solver = std::make_unique<Solver>(context_, Solver::Input::substitute);
  std::size_t next = 0;
  for (const Frame &frame : frames_) {
    for (; next < frame.given; ++next) solver->add(given_[next]);
    solver->push();
  }
  for (; next < given_.size(); ++next) solver->add(given_[next]);
  solver_ = std::move(solver);
}

/// If that is interrupted, nobody knows whether the solver has the formula, so it is dropped.
void SmtSession::give(Formula formula) {
  given_.push_back(formula);
  if (!solver_) return;
  try {
    solver_->add(formula);
  } catch (const Interrupted &) {
    solver_.reset();
  }
}

lower::Assertions::Lowered SmtSession::lowered(const Statement &statement, bool is_asserted) {
  lower::Assertions::Lowered result;
  // A statement that fails is lowered again by the next check, and must then define its constants again.
  equations_.push();
  try {
    syntax::Term formula = statement.formula;
    if (settings_.blasts) formula = is_asserted ? equations_.asserted(formula) : equations_(formula);
    result = syntax::at(statement.position, [&] { return lowering_(formula, context_); });
  } catch (...) {
    equations_.pop();
    throw;
  }
  equations_.merge();
  if (!result.definitions.is_true()) give(result.definitions);
  return result;
}

void SmtSession::catch_up() {
  for (;;) {
    if (frames_.size() < stack_.frames.size() && stack_.frames[frames_.size()] == lowered_.size()) {
      frames_.push_back({lowered_.size(), given_.size(), size() - garbage_});
      equations_.push();
      lowering_.push();
      if (solver_) solver_->push();
      continue;
    }
    const std::size_t place = lowered_.size();
    if (place == stack_.statements.size()) return;
    const Statement &statement = stack_.statements[place];
    lowered_.push_back(lowered(statement, statement.label.empty()));
    if (lowered_.back().doubt) doubted_.push_back(place);
    if (statement.label.empty())
      give(lowered_.back().formula);
    else
      labelled_.push_back(place);
  }
}

void SmtSession::pop(std::optional<syntax::Terms::Mark> forgotten) {
  if (forgotten) lowering_.truncate(*forgotten);
  if (forgotten && terminating_ && index(*terminating_) >= forgotten->functions) terminating_.reset();
  if (forgotten) equations_.truncate(*forgotten);
  if (frames_.size() <= stack_.frames.size()) return;
  const Frame frame = frames_.back();
  frames_.pop_back();
  equations_.pop();
  lowering_.pop();
  if (solver_) solver_->pop();
  lowered_.resize(frame.lowered);
  given_.resize(frame.given);
  for (std::vector<std::size_t> *places : {&labelled_, &doubted_})
    while (!places->empty() && places->back() >= frame.lowered) places->pop_back();
  garbage_ = size() - frame.live;
}

/// Throws `Unsupported` unless evaluation shows that the solver's model is one of the statements that are in doubt.
void SmtSession::confirm_model() {
  if (doubts_.empty()) return;
  syntax::Evaluator evaluate(terms_, *oracle(), [&](std::uint64_t ticks) { context_.budget.spend(ticks); });
  for (const auto &[statement, construct] : doubts_)
    if (evaluate(statement->formula) != syntax::Value(1)) throw syntax::Unsupported(construct, statement->position);
}

/// Brings the solver up to date, and returns what it is to assume.
std::vector<Formula> SmtSession::prepared(const std::vector<Statement> &assumptions) {
  catch_up();
  assumed_.clear();
  doubts_.clear();
  for (const std::size_t place : labelled_) assumed_.push_back({&stack_.statements[place], lowered_[place].formula});
  for (const std::size_t place : doubted_) doubts_.emplace_back(&stack_.statements[place], *lowered_[place].doubt);
  for (const Statement &assumption : assumptions) {
    const lower::Assertions::Lowered made = lowered(assumption);
    assumed_.push_back({&assumption, made.formula});
    if (made.doubt) doubts_.emplace_back(&assumption, *made.doubt);
  }
  std::vector<Formula> formulas;
  formulas.reserve(assumed_.size());
  for (const Assumed &each : assumed_) formulas.push_back(each.formula);
  if (!solver_) rebuild();
  return formulas;
}

bool SmtSession::satisfiable(const std::vector<Formula> &assumed) {
  const auto with = [&](Formula more) {
    std::vector<Formula> all = assumed;
    if (!more.is_true()) all.push_back(more);
    if (!solver_) rebuild();
    return solver_->satisfiable(all);
  };
  return lowering_.satisfiable({with, [&] { return solver_->model(); }, [&](Formula lemma) { give(lemma); }});
}

Session::Outcome SmtSession::check(const std::vector<Statement> &assumptions,
                                   std::span<const syntax::FunctionId> recursive) {
  is_refuted_whole_ = false;
  if (recursive.empty()) {
    const std::vector<Formula> formulas = prepared(assumptions);
    is_satisfiable_ = satisfiable(formulas);
  } else {
    is_satisfiable_ = is_satisfiable_with(recursive, assumptions);
  }
  if (is_satisfiable_) confirm_model();
  return {is_satisfiable_ ? Answer::sat : Answer::unsat};
}

std::optional<syntax::Witness> SmtSession::witness(const syntax::Problem &declared) {
  if (!is_satisfiable_) return std::nullopt;
  // A name that was declared again hides its first function.
  HashMap<std::string_view, syntax::FunctionId> latest;
  for (const syntax::FunctionId function : declared.functions) latest[terms_[function].name] = function;
  std::vector<syntax::FunctionId> functions = declared.functions;
  std::erase_if(functions, [&](syntax::FunctionId function) { return latest.at(terms_[function].name) != function; });
  return lowering_.model(functions, solver_->model());
}

std::vector<const Statement *> SmtSession::core(const std::vector<const Statement *> &labelled) {
  if (is_refuted_whole_) return labelled;
  HashSet<Formula> needed(solver_->core().begin(), solver_->core().end());
  const HashSet<const Statement *> wanted(labelled.begin(), labelled.end());
  std::vector<const Statement *> result;
  for (const auto &[statement, formula] : assumed_)
    if (needed.erase(formula) != 0 && wanted.contains(statement)) result.push_back(statement);
  return result;
}

std::vector<syntax::Term> SmtSession::interpolants(const std::vector<std::vector<std::size_t>> &groups) {
  if (has_unfolded_) throw syntax::Unsupported("a recursive function");
  // Anew, so that each formula speaks of its own symbols alone.
  lower::Assertions plain(context_, terms_, limits_,
                          {.eliminates = settings_.eliminates, .blasts = settings_.blasts, .rewrites = false});
  const auto formula = [&](const Statement &statement) { return plain(statement.formula).formula; };
  std::vector<std::vector<Formula>> parts;
  std::vector<bool> is_grouped(lowered_.size());
  for (const std::vector<std::size_t> &group : groups) {
    parts.emplace_back();
    for (const std::size_t place : group) {
      parts.back().push_back(formula(stack_.statements[place]));
      is_grouped[place] = true;
    }
  }
  for (std::size_t place = 0; place < lowered_.size(); ++place)
    if (!is_grouped[place]) parts.back().push_back(formula(stack_.statements[place]));
  for (const Assumed &each : std::span(assumed_).subspan(labelled_.size()))
    parts.back().push_back(formula(*each.statement));
  return plain.interpolants(context_, parts);
}

} // namespace trawl::session
