#include "src/session/attempts.hpp"

#include "src/check/answers.hpp"
#include "src/check/recursion.hpp"
#include "src/check/toolbox.hpp"
#include "src/lower/universals.hpp"
#include "src/session/cases.hpp"
#include "src/session/choices.hpp"
#include "src/session/horn_solver.hpp"
#include "src/witness/write_out.hpp"

#include <algorithm>

namespace trawl::session {
namespace {

class Attempts {
public:
  Attempts(const Context &context, const lower::Clauses &clauses, const SolveOptions &options)
      : context_(context), given_(clauses), options_(options) {}

  // Each turn starts anew, with four times the ticks of the last.
  Attempted run() {
    constexpr std::uint64_t first_turn = 8000000, last_contradiction = 16 * first_turn;
    for (std::uint64_t ticks = first_turn; !result_; ticks *= 4) {
      const bool seeks_contradiction = ticks <= last_contradiction;
      // Free constants alone are no reason to interrupt the search before it has met a counterexample.
      const bool is_first = !given_.is_restated() && ticks == first_turn;
      if (seeks_model_) seek_model(is_first || (!seeks_derivation_ && !seeks_contradiction) ? 0 : ticks, ticks);
      if (!result_ && !objection_ && !given_.is_restated()) break;
      if (!result_ && seeks_derivation_) seek_derivation(!seeks_model_ && !seeks_contradiction ? 0 : ticks);
      if (!result_ && objection_ && seeks_contradiction &&
          (cases_.are_exhaustive(context_, given_, ticks) ||
           is_contradictory(context_, given_.terms(), given_.problem(), ticks))) {
        check::objection(context_.statistics, kernel::Verdict::valid());
        return {};
      }
      if (!seeks_model_ && !seeks_derivation_ && (!objection_ || ticks >= 4 * first_turn)) break;
    }
    return result_ ? *result_ : Attempted{std::make_shared<Solution>(Unknown{objection_.value_or(reason_)})};
  }

private:
  using Aim = lower::Approach::Aim;
  using View = std::shared_ptr<const lower::Clauses>;
  enum class End : std::uint8_t { answered, out_of_ticks, failed };

  static constexpr std::size_t last_level = 2, most_choices = 12;

  const lower::Clauses &of(const View &view) const { return view ? *view : given_; }

  /// A level takes a few choices, and then gives way to the next.
  void seek_model(std::uint64_t first_ticks, std::uint64_t later_ticks) {
    for (std::uint64_t ticks = first_ticks; seeks_model_; ticks = first_ticks == 0 ? later_ticks : ticks) {
      const View view = chosen_ ? chosen_ : wide_;
      if (solve_view(view, Aim::model, ticks) != End::failed) return;
      chosen_.reset();
      if (spurious_ && !of(wide_).shared().empty() && choices_made_++ < most_choices) choose(of(view), later_ticks);
      if (chosen_) continue;
      choices_.reset();
      choices_made_ = 0;
      seeks_model_ = given_.is_restated() && ++model_level_ <= last_level;
      if (seeks_model_ && model_level_ == 1) find_lemmas(later_ticks);
      if (seeks_model_) wide_ = restate(Aim::model, model_level_);
      seeks_model_ = seeks_model_ && wide_ != nullptr;
    }
  }

  void choose(const lower::Clauses &source, std::uint64_t ticks) {
    if (!choices_) choices_.emplace(of(wide_));
    std::optional<std::vector<Value>> values;
    context_.budget.attempt(ticks, [&] { values = choices_->avoiding(context_.plain(), source, *spurious_); });
    if (!values) return;
    ++context_.statistics.counter("attempts.choices");
    chosen_ = std::make_shared<lower::Clauses>(of(wide_).with_choice(context_.terms, std::move(*values)));
  }

  void seek_derivation(std::uint64_t ticks) {
    const bool has_universals = std::ranges::any_of(given_.problem().assertions, [&](const syntax::Assertion &each) {
      return lower::has_universals(given_.terms(), each.formula);
    });
    while (seeks_derivation_) {
      if (given_.is_restated() && !narrow_) narrow_ = restate(Aim::derivation, derivation_level_);
      const bool exists = narrow_ || !given_.is_restated();
      if (exists && solve_view(narrow_, Aim::derivation, ticks) != End::failed) return;
      narrow_.reset();
      seeks_derivation_ = exists && has_universals && ++derivation_level_ <= last_level;
    }
  }

  /// Null if those clauses are past a limit.
  View restate(Aim aim, std::size_t level) {
    try {
      return std::make_shared<lower::Clauses>(context_, given_, lower::Approach{aim, level, lemmas_});
    } catch (const syntax::InputError &) {
      return nullptr;
    }
  }

  /// They are those that the kernel will find again.
  void find_lemmas(std::uint64_t ticks) {
    const std::vector<syntax::FunctionId> &functions = given_.problem().recursive;
    if (functions.empty()) return;
    const check::Toolbox box(context_.plain(), given_.terms());
    kernel::Theory theory(box.tools(), given_.problem());
    try {
      context_.budget.attempt(ticks, [&] {
        check::admit_all(theory, functions);
        check::induce_lemmas(theory, functions);
      });
    } catch (const syntax::InputError &) { // Those so far will do.
    }
    // The equations come first.
    lemmas_.assign(theory.theorems().begin() + std::ssize(functions), theory.theorems().end());
  }

  Finding examined(const Context &context, const lower::Clauses &clauses, const Derivation &found) {
    // The kernel evaluates calls and quantifiers at values far more easily than at polynomials.
    Derivation derivation = clauses.without_graphs(found);
    const auto write_out = [&] { witness::write_out(context.budget, derivation, witness::always_written_out); };
    if (clauses.is_restated()) write_out();
    Finding finding = clauses.repeats_premises() ? Finding::undecided({})
                                                 : finding_of(check::found_witness(context, clauses, derivation));
    if (finding.status == Finding::Status::confirmed) return finding;
    if (clauses.is_restated()) finding = Finding::undecided("a counterexample depends on " + clauses.construct());
    if (!objection_) objection_ = finding.message;
    write_out();
    if (!clauses.shared().empty()) cases_.add(clauses, derivation);
    spurious_ = std::move(derivation);
    return finding;
  }

  /// With 0 ticks, there is no limit.
  End solve_view(const View &view, Aim aim, std::uint64_t ticks) {
    ++context_.statistics.counter("attempts.turns");
    Budget own(&context_.budget);
    std::uint64_t passed_on = 0;
    own.on_poll([&] { context_.budget.spend(own.spent() - std::exchange(passed_on, own.spent())); });
    own.limit_ticks(ticks);
    spurious_.reset();
    SolveOptions options = options_;
    options.check = options.check || of(view).needs_check();
    options.checker = [&](const Context &context, const Witness &witness) {
      const auto *derivation = std::get_if<Derivation>(&witness);
      if (derivation == nullptr) return finding_of(check::found_witness(context, of(view), witness));
      Finding finding = examined(context, of(view), *derivation);
      // These clauses have no model.
      if (aim == Aim::model && spurious_) own.stop("a counterexample does not count");
      return finding;
    };
    auto solution =
        std::make_shared<Solution>(solve(context_.with(own, context_.statistics), of(view).system(), options));
    context_.budget.charge(own.spent() - passed_on);
    if (solution->answer() != Answer::unknown) {
      result_ = {std::move(solution), view};
      return End::answered;
    }
    context_.budget.poll();
    if (own.stop_reason() != nullptr && !(aim == Aim::model && spurious_)) return End::out_of_ticks;
    if (reason_.empty()) reason_ = solution->reason();
    return End::failed;
  }

  const Context &context_;
  const lower::Clauses &given_;
  const SolveOptions &options_;
  std::vector<kernel::Theorem> lemmas_;

  /// The clauses for a model, the same under the present choice, and those for a derivation.
  View wide_, chosen_, narrow_;
  std::optional<Choices> choices_;
  Cases cases_;
  std::size_t model_level_ = 0, derivation_level_ = 1, choices_made_ = 0;
  bool seeks_model_ = true, seeks_derivation_ = true;

  /// The last counterexample of this turn that did not count, and why the very first did not.
  std::optional<Derivation> spurious_;
  std::optional<std::string> objection_;
  std::string reason_;
  std::optional<Attempted> result_;
};

} // namespace

Attempted attempted(const Context &context, const lower::Clauses &clauses, const SolveOptions &options) {
  try {
    return Attempts(context, clauses, options).run();
  } catch (const Interrupted &limit) {
    return {std::make_shared<Solution>(Unknown{limit.what()})};
  }
}

bool is_contradictory(const Context &context, syntax::Terms &terms, const syntax::Problem &problem,
                      std::uint64_t ticks) {
  bool is_refuted = false;
  context.budget.attempt(ticks, [&] { is_refuted = check::contradiction(context.plain(), terms, problem).is_valid(); });
  return is_refuted;
}

} // namespace trawl::session
