#include "src/engine/accel/accelerate.hpp"

#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"
#include "src/engine/accel/affine_loop.hpp"
#include "src/engine/accel/closed_form.hpp"

#include <algorithm>

#include "solver/term/traverse.hpp"

namespace trawl {
namespace {

/// Turns values for an acceleration into the iterations of its body.
struct Expander {
  Segment body;
  AffineLoop loop;
  ClosedForm form;
  /// The variables of the guard and the update that are not updated.
  std::vector<Var> parameters;
  Var counter;
  std::function<State(const Valuation &)> read_state;

  /// One iteration from `state`, which becomes the state after it.
  void iterate(Model &state, Run &run) const {
    Model values = state;
    const Evaluator value(std::cref(state));
    for (const auto &[var, term] : loop.update) values.set(var.at(1), value(term));
    for (const auto &[var, term] : loop.extra) values.set(var, value(term));
    for (const Formula literal : loop.booleans) values.set(literal.var(), literal.negated() ? 0 : 1);
    body.expand(std::cref(values), run);
    for (const auto &[var, term] : loop.update) state.set(var, values(var.at(1)));
  }
};

void expand(const std::shared_ptr<const Expander> &self, const Valuation &values, Run &run) {
  Model first;
  for (const auto &[var, term] : self->loop.update) first.set(var, values(var));
  for (const Var var : self->parameters) first.set(var, values(var));
  Model state = first;
  for (std::size_t i = 0; i < self->form.prefix(); ++i) self->iterate(state, run);
  const auto iteration = [self, first](const Integer &number) {
    Model before = first;
    for (const auto &[var, term] : self->loop.update) before.set(var, self->form.later(var, number, std::cref(first)));
    Run states;
    self->iterate(before, states);
    return states;
  };
  // The last iteration stands apart, since only the state after it has the values that the body leaves open.
  const Integer count = values(self->counter).integer() - static_cast<std::int64_t>(self->form.prefix()) - 1;
  Run last;
  if (self->form.is_exponential()) {
    for (Integer i = 0; i < count; i += 1) self->iterate(state, run);
    self->iterate(state, last);
  } else {
    last = iteration(count);
    const bool nested = std::ranges::any_of(last, [](const auto &item) { return item.index() != 0; });
    if (count.sign() > 0)
      run.emplace_back(RunLoop{count, std::max<std::size_t>(1, self->form.degree() * (nested ? 2 : 1)), iteration});
  }
  last.back() = self->read_state([&](Var var) { return values(var.at(1)); });
  run.insert(run.end(), last.begin(), last.end());
}

/// Builds the formula for `counter` iterations of an affine loop.
class Builder {
public:
  Builder(TermStore &terms, const AffineLoop &loop, const ClosedForm &form)
      : terms_(terms), loop_(loop), form_(form), counter(terms.fresh(Sort::integer, "n")) {}

  Formula build(const SafetyProblem &problem) {
    const Linear before_last = Linear(counter) - static_cast<std::int64_t>(form_.prefix() + 1);
    parts_.push_back(terms_.ge(before_last, 0));
    last_ = form_.later(terms_, before_last, parts_, products);
    exact = !form_.is_exponential();
    for (const auto &[var, term] : loop_.update) parts_.push_back(terms_.eq(var.at(1), after(last_, term)));
    for (const Formula literal : loop_.booleans)
      if (problem.is_state(literal.var())) parts_.push_back(literal);
    parts_.insert(parts_.end(), loop_.steady.begin(), loop_.steady.end());
    for (const Formula literal : loop_.guard) {
      Linear term = literal.linear();
      for (std::size_t i = 0; i < form_.prefix(); ++i, term = after(loop_.update, term))
        parts_.push_back(terms_.like(literal, term));
      parts_.push_back(throughout(literal));
    }
    return terms_.conjunction(parts_);
  }

private:
  /// That `term <= 0` in all iterations after the prefix. It holds at both ends, and in between the term is linear,
  /// increases, decreases or is convex. This covers the calculus's monotonic rules and their eventual forms.
  Formula never_positive(const Linear &term) {
    const Formula at_start = terms_.at_most_zero(form_.at_start(term));
    if (form_.keeps_sign(term)) return at_start;
    const Linear slope = form_.difference(term);
    Formula between;
    if (!form_.keeps_sign(slope)) {
      exact = false;
      between =
          terms_.disjunction({never_positive(slope), never_positive(-slope), never_positive(-form_.difference(slope))});
    }
    return terms_.conjunction({at_start, terms_.at_most_zero(after(last_, term)), between});
  }

  Formula throughout(Formula literal) {
    const Linear &term = literal.linear();
    if (literal.kind() == Kind::less_equal) return never_positive(literal.excess());
    if (literal.kind() == Kind::equal) return terms_.conjunction({never_positive(term), never_positive(-term)});
    // A fixpoint: the remainder does not change.
    std::vector<Formula> steady{terms_.like(literal, form_.at_start(term))};
    Linear change = term;
    for (std::size_t k = 0; k < form_.degree(); ++k)
      steady.push_back(terms_.divides(literal.modulus(), form_.at_start(change = form_.difference(change))));
    const Formula fixpoint = terms_.conjunction(steady);
    if (fixpoint == steady.front()) return fixpoint;
    exact = false;
    if (!literal.negated()) return fixpoint;
    const Linear remainder = term - Linear(terms_.fresh(Sort::integer)) * literal.modulus();
    const Formula between_multiples =
        terms_.conjunction({never_positive(1 - remainder), never_positive(remainder - literal.modulus() + 1)});
    return terms_.disjunction({fixpoint, between_multiples});
  }

  TermStore &terms_;
  const AffineLoop &loop_;
  const ClosedForm &form_;
  Cube parts_;
  /// The state before the last iteration.
  Update last_;

public:
  Var counter;
  std::vector<Product> products;
  bool exact = true;
};

Acceleration accelerate(TermStore &terms, const SafetyProblem &problem, const Segment &body, AffineLoop loop,
                        ClosedForm form) {
  Builder builder(terms, loop, form);
  Acceleration result{{builder.build(problem), builder.products, {}}, {}, form.prefix() + 1};
  if (loop.exact && builder.exact && builder.products.empty()) result.exact_counter = builder.counter;
  std::vector<Var> parameters;
  const auto collect = [&](const auto &definitions) {
    for (const auto &[var, term] : definitions)
      for (const Monomial &part : term.monomials())
        if (!loop.update.contains(part.var)) parameters.push_back(part.var);
  };
  collect(loop.update);
  collect(loop.extra);
  std::ranges::copy(variables(terms.conjunction(loop.steady)), std::back_inserter(parameters));
  const auto expander = std::make_shared<const Expander>(
      Expander{body, std::move(loop), std::move(form), std::move(parameters), builder.counter, problem.read_state});
  result.segment.expand = [expander](const Valuation &values, Run &run) { expand(expander, values, run); };
  return result;
}

using FormFinder = std::function<std::optional<ClosedForm>(const Update &, const Cube &guard)>;

std::optional<Acceleration> by_periods(const Context &context, const SafetyProblem &problem, const Segment &body,
                                       std::optional<AffineLoop> loop, std::size_t longest_period,
                                       const FormFinder &closed_form) {
  if (auto form = closed_form(loop->update, loop->guard))
    return accelerate(context.terms, problem, body, std::move(*loop), std::move(*form));
  Update power = loop->update;
  for (std::size_t period = 2; period <= longest_period; ++period) {
    for (auto &[var, term] : power) term = after(loop->update, term);
    if (!closed_form(power, loop->guard)) continue;
    const Segment unrolled = compose(context.terms, problem, std::vector(period, body));
    loop = determinise(context, problem, unrolled);
    auto form = loop ? closed_form(loop->update, loop->guard) : std::nullopt;
    if (!form) break;
    Acceleration result = accelerate(context.terms, problem, unrolled, std::move(*loop), std::move(*form));
    // What is left over after the whole periods comes first.
    std::vector<Segment> parts{result.segment};
    Segment any_rest = result.segment;
    for (std::size_t rest = 1; rest < period; ++rest) {
      parts.insert(parts.begin(), body);
      any_rest = either(context.terms, any_rest, compose(context.terms, problem, parts));
    }
    return Acceleration{any_rest, std::nullopt, result.least * period};
  }
  return std::nullopt;
}

} // namespace

std::optional<Acceleration> accelerate(const Context &context, const SafetyProblem &problem, const Segment &body,
                                       Growth growth) {
  constexpr std::size_t longest_period = 6;
  const Stopwatch stopwatch(context.statistics.timer("accelerate"));
  const std::optional<AffineLoop> loop = determinise(context, problem, body);
  if (!loop) return std::nullopt;
  auto result = by_periods(context, problem, body, loop, longest_period,
                           [&](const Update &update, const Cube &) { return ClosedForm::of(context, update); });
  if (result || growth == Growth::polynomial) return result;
  // A negative factor is a positive one in two iterations.
  return by_periods(context, problem, body, loop, 2, std::bind_front(&ClosedForm::exponential, context));
}

Segment repeated(const Context &context, const SafetyProblem &problem, const Segment &body,
                 const std::optional<Acceleration> &acceleration) {
  constexpr std::size_t most_unrolled = 4;
  if (acceleration && acceleration->exact_counter && acceleration->least == 1) return acceleration->segment;
  Segment result = acceleration ? either(context.terms, acceleration->segment, body) : body;
  for (std::size_t count = 2; count < std::min(most_unrolled, acceleration ? acceleration->least : 0); ++count)
    result = either(context.terms, result, compose(context.terms, problem, std::vector(count, body)));
  return result;
}

} // namespace trawl
