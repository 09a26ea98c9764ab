// The part of `Clauses` that converts derivations. Both ways recurse no deeper than there can be counters.
#include "src/lower/clauses.hpp"

namespace trawl::lower {
namespace {

class DerivationRaiser {
public:
  DerivationRaiser(const Clauses &clauses, Budget &budget, const Steps &outermost)
      : clauses_(clauses), terms_(clauses.terms()), budget_(budget) {
    HashSet<std::size_t> assertions;
    collect_assertions(outermost, assertions);
    for (std::size_t i = 0; i < outermost.size() && assertions.contains(0); ++i)
      if (auto fact = last_fact(outermost[i])) numbers_.try_emplace(std::move(*fact), i + 1);
  }

  syntax::Steps operator()(const Steps &steps) {
    syntax::Steps result;
    result.reserve(steps.size());
    for (const auto &step : steps) {
      if (const auto *repeat = std::get_if<Repeat>(&step)) {
        const syntax::Term counter = terms_.variable("i", real);
        syntax::Entry count = entry(repeat->count, syntax::Sort::integer);
        counters_.at(repeat->counter) = counter;
        result.emplace_back(syntax::Repeat{counter, std::move(count), (*this)(repeat->steps)});
      } else if (const auto &inference = std::get<Inference>(step); inference.is_again()) {
        result.emplace_back(syntax::Again{numbers_.at(last_fact(step).value())});
      } else {
        result.emplace_back(syntax::Inference{inference.assertion, fact(inference)});
      }
    }
    return result;
  }

private:
  static constexpr syntax::Sort real = syntax::Sort::real;

  std::optional<syntax::Fact> fact(const Inference &inference) {
    if (!inference.predicate) return std::nullopt;
    syntax::Fact result{clauses_.function(*inference.predicate), {}};
    budget_.charge(5 * inference.values.size());
    std::size_t next = 0;
    for (const syntax::Sort sort : terms_[result.predicate].parameters) {
      if (const std::size_t width = clauses_.split(sort); width > 0)
        result.arguments.emplace_back(
            word_of(width, [&](std::size_t) { return inference.values[next++].value().truth(); }));
      else
        result.arguments.push_back(entry(inference.values[next++], sort));
    }
    return result;
  }

  syntax::Term joined(syntax::Op op, const std::vector<syntax::Term> &operands) {
    return operands.size() == 1 ? operands[0] : terms_.make(op, real, operands);
  }

  /// A polynomial has integer coefficients, over one denominator.
  syntax::Entry entry(const Polynomial &polynomial, syntax::Sort sort) {
    if (polynomial.is_constant()) return clauses_.sorts().raised(sort, polynomial.value());
    Integer denominator = polynomial.constant().denominator();
    for (const Polynomial::Term &term : polynomial.terms())
      denominator = lcm(denominator, term.coefficient.denominator());
    const auto scaled = [&](const Rational &number) { return terms_.constant(real, to_mpq(number * denominator)); };
    std::vector<syntax::Term> summands;
    for (const auto &[powers, coefficient] : polynomial.terms()) {
      std::vector<syntax::Term> factors;
      if (coefficient * denominator != Integer(1)) factors.push_back(scaled(coefficient));
      for (std::size_t i = 0; i < powers.size(); ++i) factors.insert(factors.end(), powers[i], counters_[i]);
      summands.push_back(joined(syntax::Op::times, factors));
    }
    if (polynomial.constant().sign() != 0) summands.push_back(scaled(polynomial.constant()));
    const syntax::Term sum = joined(syntax::Op::plus, summands);
    return denominator.is_one() ? sum : joined(syntax::Op::divide, {sum, scaled(Integer(1))});
  }

  const Clauses &clauses_;
  syntax::Terms &terms_;
  Budget &budget_;
  /// The number of the first step outside any repeat that has each fact.
  HashMap<GroundAtom, std::size_t> numbers_;
  std::array<syntax::Term, Polynomial::max_counters> counters_ = {};
};

class DerivationLowering {
public:
  DerivationLowering(const Clauses &clauses, const format::Limits &limits, Budget &budget)
      : clauses_(clauses), terms_(clauses.terms()), expansion_(limits, budget) {}

  Steps operator()(const syntax::Steps &steps, std::size_t depth = 0) {
    Steps result;
    if (depth == 0) outermost_ = &result;
    for (const auto &step : steps) {
      expansion_.restart();
      if (const auto *repeat = std::get_if<syntax::Repeat>(&step)) {
        if (depth == Polynomial::max_counters) throw syntax::InputError("repeat is nested too deeply");
        Polynomial count = entry(repeat->count, syntax::Sort::integer);
        polynomials_[repeat->counter] = Polynomial::counter(depth);
        result.emplace_back(Repeat{depth, std::move(count), (*this)(repeat->steps, depth + 1)});
      } else if (const auto *again = std::get_if<syntax::Again>(&step)) {
        std::optional<GroundAtom> fact = last_fact(outermost_->at(again->step - 1));
        if (!fact) throw syntax::InputError("step " + std::to_string(again->step) + " has no fact");
        result.emplace_back(Inference{0, fact->predicate, std::move(fact->values)});
      } else {
        result.emplace_back(inference(std::get<syntax::Inference>(step)));
      }
    }
    return result;
  }

private:
  Inference inference(const syntax::Inference &given) {
    if (!given.fact) return {given.assertion, {}, {}};
    Inference result{given.assertion, clauses_.predicate(given.fact->predicate), {}};
    for (const syntax::Sort sort : terms_[given.fact->predicate].parameters)
      result.values.push_back(entry(given.fact->arguments[result.values.size()], sort));
    result.values.resize(clauses_.system().predicates[index(*result.predicate)].sorts.size());
    return result;
  }

  Polynomial entry(const syntax::Entry &given, syntax::Sort sort) {
    if (const auto *value = std::get_if<syntax::Value>(&given)) return clauses_.sorts().lowered(sort, *value);
    syntax::post_order(
        terms_, std::get<syntax::Term>(given), [&](syntax::Term term) { return polynomials_.contains(term); },
        [&](syntax::Term term) { polynomials_.emplace(term, operation(term)); });
    return polynomials_.at(std::get<syntax::Term>(given));
  }

  Polynomial operation(syntax::Term term) {
    const syntax::Op op = terms_.op(term);
    if (op == syntax::Op::value) return Value(to_rational(terms_.value(term)));
    const std::span<const syntax::Term> operands = terms_.arguments(term);
    Polynomial result = polynomials_.at(operands[0]);
    if (op == syntax::Op::divide) return metered(result.divided(polynomials_.at(operands[1]).constant().numerator()));
    if (op == syntax::Op::minus && operands.size() == 1) return -result;
    for (const syntax::Term operand : operands.subspan(1)) {
      const Polynomial &next = polynomials_.at(operand);
      if (op == syntax::Op::times) expansion_.charge((result.terms().size() + 1) * (next.terms().size() + 1));
      result = metered(op == syntax::Op::times  ? result * next
                       : op == syntax::Op::plus ? result + next
                                                : result - next);
    }
    return result;
  }

  Polynomial metered(Polynomial value) {
    const auto charge = [&](const Rational &number) {
      expansion_.charge_number(number.numerator().bits() + number.denominator().bits());
    };
    expansion_.charge(value.terms().size());
    charge(value.constant());
    for (const Polynomial::Term &term : value.terms()) charge(term.coefficient);
    return value;
  }

  const Clauses &clauses_;
  syntax::Terms &terms_;
  format::Expansion expansion_;
  syntax::TermMap<Polynomial> polynomials_;
  const Steps *outermost_ = nullptr;
};

} // namespace

// A graph depends on no predicate of the problem, so the steps that are left have all their other premises.
Derivation Clauses::without_graphs(const Derivation &derivation) const {
  Derivation result;
  for (const auto &step : derivation.steps) {
    if (const auto *repeat = std::get_if<Repeat>(&step)) {
      if (Steps inner = without_graphs({repeat->steps}).steps; !inner.empty())
        result.steps.emplace_back(Repeat{repeat->counter, repeat->count, std::move(inner)});
    } else if (const auto &predicate = std::get<Inference>(step).predicate; !predicate || !is_graph(*predicate)) {
      result.steps.push_back(step);
    }
  }
  return result;
}

syntax::Witness Clauses::raised(const Context &context, const Witness &witness) const {
  std::vector<kernel::Theorem> lemmas;
  if (const auto *model = std::get_if<Interpretation>(&witness)) return raised(context, *model, lemmas);
  const Derivation own = is_extended() ? without_graphs(std::get<Derivation>(witness)) : Derivation();
  const Steps &steps = is_extended() ? own.steps : std::get<Derivation>(witness).steps;
  return syntax::Derivation{DerivationRaiser(*this, context.budget, steps)(steps)};
}

Derivation Clauses::lowered(const Context &context, const syntax::Derivation &derivation) const {
  try {
    return {DerivationLowering(*this, limits_, context.budget)(derivation.steps)};
  } catch (const std::length_error &) {
    throw syntax::InputError("the degree is past the limit of " + std::to_string(Polynomial::max_degree));
  }
}

} // namespace trawl::lower
