// A step is sound if its assertion cannot hold while the premises are true and the derived fact is false. That needs
// no clauses: it is enough to evaluate the assertion, with every other atom unknown. Where evaluation does not show it,
// as inside a repeat, the same claim becomes an obligation.
#include "src/kernel/derivation.hpp"

#include "src/kernel/assertions.hpp"
#include "src/kernel/formulas.hpp"

#include <algorithm>

namespace trawl::kernel {
namespace {

/// A fact. A bit-vector is any integer with its bits.
struct Atom {
  FunctionId predicate;
  std::vector<Polynomial> values;

  bool is_constant() const { return std::ranges::all_of(values, &Polynomial::is_constant); }
  Atom with(std::size_t counter, const Polynomial &value) const {
    Atom result = *this;
    for (Polynomial &each : result.values) each = each.with(counter, value);
    return result;
  }
};

/// Whether two different values of the sort may be the same if some sort is small. An array with 1 at one index and 0
/// elsewhere has 1 everywhere if there is no other index.
bool depends_on_size(const syntax::Sorts &sorts, Sort sort) {
  for (const Sort part : sorts.closure(sort))
    if (sorts.is(syntax::SortKind::array, part))
      for (const Sort inner : sorts.closure(sorts[part].index))
        if (sorts.is(syntax::SortKind::uninterpreted, inner) || sorts.is(syntax::SortKind::foreign, inner)) return true;
  return false;
}

class DerivationCheck {
public:
  DerivationCheck(const Theory &theory, Advisor &advisor)
      : theory_(theory), terms_(theory.tools.terms), spend_(theory.tools.spend), advisor_(advisor),
        universe_(terms_, Universe::Elements::one) {
    for (const syntax::Assertion &assertion : theory.problem.assertions) assertions_[assertion.number] = &assertion;
    for (std::size_t i = 0; i < terms_.sorts.size(); ++i)
      if (depends_on_size(terms_.sorts, static_cast<Sort>(i))) delicate_.insert(static_cast<Sort>(i));
  }

  Verdict run(const syntax::Steps &steps) {
    const auto *last = steps.empty() ? nullptr : std::get_if<syntax::Inference>(&steps.back());
    if (last == nullptr || last->fact) return Verdict::invalid("the derivation does not end in false");
    try {
      std::vector<Atom> unused;
      check(steps, unused);
      return Verdict::valid();
    } catch (const Refusal &refusal) {
      return {refusal.verdict().status, "step " + std::to_string(position_) + ": " + refusal.what()};
    }
  }

private:
  struct Rule {
    Term formula;
    syntax::Evaluator evaluate;
  };

  /// `unused` has the facts that no step has used yet. They all hold, for all values of the counters in their ranges.
  void check(const syntax::Steps &steps, std::vector<Atom> &unused) {
    for (const auto &step : steps) {
      ++position_;
      if (const auto *inference = std::get_if<syntax::Inference>(&step))
        infer(*inference, unused);
      else if (const auto *loop = std::get_if<syntax::Repeat>(&step))
        repeat(*loop, unused);
      else
        unused.push_back(last_fact(step));
      const auto *again = std::get_if<syntax::Again>(&step);
      if (counters_.empty()) earlier_.push_back(again != nullptr ? earlier_[again->step - 1] : &step);
    }
  }

  // By induction: each iteration starts from the fact with which the one before has ended.
  void repeat(const syntax::Repeat &loop, std::vector<Atom> &unused) {
    const std::size_t depth = counters_.size();
    const Polynomial one(1), count = number(loop.count, Sort::integer), counter = Polynomial::counter(depth);
    std::vector<Term> ranges = ranges_;
    const Term times = stated(count, Sort::integer, ranges);
    const Term never = all_of(terms_, {all_of(terms_, ranges), apply(terms_, Op::less, {times, integer(terms_, 1)})});
    if (count.is_constant())
      require(count.constant() >= 1, "the count of a repeat is less than 1");
    else if (const Verdict verdict = theory_.refute(never); !verdict.is_valid())
      throw Refusal({verdict.status, "the count of a repeat is not shown to be at least 1"});

    const Atom last = end_of(loop);
    require(!unused.empty() && is_same(unused.back(), last.with(depth, Polynomial(-1))),
            "the fact before a repeat is not its last fact at counter -1");
    names_.push_back(loop.counter);
    counters_.push_back(terms_.variable(terms_.name(loop.counter), Sort::integer));
    ranges.push_back(apply(terms_, Op::less, {integer(terms_, -1), counters_.back(), times}));
    std::swap(ranges, ranges_);
    std::vector inner{last.with(depth, counter - one)};
    check(loop.steps, inner);
    std::swap(ranges, ranges_);
    counters_.pop_back();
    names_.pop_back();
    unused.back() = last.with(depth, count - one);
  }

  /// The fact with which an iteration ends.
  Atom end_of(const syntax::Repeat &loop) {
    require(!loop.steps.empty() && names_.size() < Polynomial::most_counters && terms_.op(loop.counter) == Op::variable,
            "a repeat has no steps or no counter, or is nested too deeply");
    names_.push_back(loop.counter);
    Atom result = last_fact(loop.steps.back());
    names_.pop_back();
    return result;
  }

  /// The fact that a step claims to end with.
  Atom last_fact(const syntax::Steps::value_type &step) {
    if (const auto *loop = std::get_if<syntax::Repeat>(&step))
      return end_of(*loop).with(names_.size(), number(loop->count, Sort::integer) - Polynomial(1));
    if (const auto *again = std::get_if<syntax::Again>(&step)) {
      require(again->step >= 1 && again->step <= earlier_.size(), "there is no such earlier step");
      return last_fact(*earlier_[again->step - 1]);
    }
    const std::optional<syntax::Fact> &fact = std::get<syntax::Inference>(step).fact;
    require(fact.has_value(), "a step that derives false is used as a fact");
    return atom(*fact);
  }

  Polynomial number(const syntax::Entry &entry, Sort sort) {
    if (const Value *value = std::get_if<Value>(&entry)) {
      expect(universe_.has(sort, *value), "a value is not of its sort, or need not exist");
      return Polynomial(*value);
    }
    require(sort == Sort::integer || sort == Sort::real || terms_.sorts[sort].width > 0,
            "a value that is no number changes with a counter");
    Polynomial result = Polynomial::of(terms_, std::get<Term>(entry), names_, spend_);
    require(sort == Sort::real || result.is_integral(spend_), "a value is not always an integer");
    return result;
  }

  Atom atom(const syntax::Fact &fact) {
    const syntax::Function &predicate = terms_[fact.predicate];
    require(predicate.kind == syntax::Function::Kind::declared && predicate.result == Sort::boolean &&
                predicate.parameters.size() == fact.arguments.size(),
            "a fact has no predicate, or the wrong number of arguments");
    Atom result{fact.predicate, {}};
    result.values.reserve(fact.arguments.size());
    for (const Sort sort : predicate.parameters)
      result.values.push_back(number(fact.arguments[result.values.size()], sort));
    return result;
  }

  /// Whether two numbers are one value at a place of a predicate.
  bool agree(FunctionId predicate, std::size_t place, const Value &a, const Value &b) const {
    if (a == b) return true;
    const std::uint32_t width = terms_.sorts[terms_[predicate].parameters[place]].width;
    return width > 0 && syntax::wrapped(a.get_num() - b.get_num(), width) == 0;
  }

  bool is_same(const Atom &a, const Atom &b) const {
    for (std::size_t i = 0; a.predicate == b.predicate && i < a.values.size(); ++i)
      if (!agree(a.predicate, i, a.values[i].constant(), b.values[i].constant()) ||
          !(a.values[i] - b.values[i]).is_constant())
        return false;
    return a.predicate == b.predicate;
  }

  void infer(const syntax::Inference &inference, std::vector<Atom> &unused) {
    Rule &used = rule(inference.assertion);
    fact_ = inference.fact ? std::optional(atom(*inference.fact)) : std::nullopt;
    const std::size_t count = advisor_.begin(inference, counters_);
    require(count <= unused.size(), "there are too few facts before it");
    premises_ = std::span(unused).last(count);
    used.evaluate.forget();
    const bool is_constant = (!fact_ || fact_->is_constant()) && std::ranges::all_of(premises_, &Atom::is_constant);
    if (!is_constant || used.evaluate(used.formula) != Value(0))
      if (const Verdict verdict = prove(used.formula); !verdict.is_valid())
        throw Refusal({verdict.status, "assertion " + std::to_string(inference.assertion) +
                                           " is not shown to derive this from the facts before it: " + verdict.reason});
    unused.resize(unused.size() - count);
    if (fact_) unused.push_back(std::move(*fact_));
  }

  /// What the evaluator is told. If the fact is itself a premise, the step is sound whatever comes of that.
  syntax::Evaluator::Result known(Term term, std::span<const Value> arguments) {
    if (terms_.op(term) == Op::variable) {
      std::optional<Value> value = advisor_.value(term);
      if (value && !universe_.has(terms_.sort(term), *value)) value.reset();
      return value;
    }
    const auto matches = [&](const Atom &each) {
      if (terms_.op(term) != Op::call || terms_.function(term) != each.predicate) return false;
      for (std::size_t i = 0; i < arguments.size(); ++i)
        if (!agree(each.predicate, i, arguments[i], each.values[i].constant())) return false;
      return true;
    };
    if (std::ranges::any_of(premises_, matches)) return 1;
    return fact_ && matches(*fact_) ? syntax::Evaluator::Result(0) : std::nullopt;
  }

  /// The value as a term. That its division leaves no remainder is added to `given`, as a solver could hardly see it.
  Term stated(const Polynomial &value, Sort sort, std::vector<Term> &given) {
    if (const Value scale = value.denominator(); sort != Sort::real && scale != 1)
      given.push_back(
          apply(terms_, Op::equal,
                {apply(terms_, Op::times, {integer(terms_, scale), value.term(terms_, Sort::integer, counters_)}),
                 (value * Polynomial(scale)).term(terms_, Sort::integer, counters_)}));
    return value.term(terms_, sort, counters_);
  }

  Term stated(const Atom &fact, std::vector<Term> &given) {
    std::vector<Term> arguments;
    for (const Sort sort : terms_[fact.predicate].parameters)
      arguments.push_back(stated(fact.values[arguments.size()], sort, given));
    return terms_.call(fact.predicate, arguments);
  }

  Term stated(const Bound &bound) {
    const auto at_most_zero = [&](const Polynomial &value) {
      const Term scaled = (value * Polynomial(value.denominator())).term(terms_, Sort::integer, counters_);
      return apply(terms_, Op::less_equal, {scaled, integer(terms_, 0)});
    };
    std::vector<Term> parts;
    for (std::size_t i = 0; i < bound.ranges.size(); ++i) {
      parts.push_back(at_most_zero(bound.ranges[i].low - Polynomial::counter(i)));
      parts.push_back(at_most_zero(Polynomial::counter(i) - bound.ranges[i].high));
    }
    return apply(terms_, Op::implication, {all_of(terms_, parts), at_most_zero(bound.excess)});
  }

  /// That two atoms are the same.
  Term same(Term a, Term b) {
    if (terms_.function(a) != terms_.function(b)) return terms_.truth(false);
    std::vector<Term> equations;
    for (const Term argument : terms_.arguments(a))
      equations.push_back(apply(terms_, Op::equal, {argument, terms_.arguments(b)[equations.size()]}));
    return all_of(terms_, equations);
  }

  /// Refutes that the assertion and the premises hold, but not the fact, for any values of the counters.
  Verdict prove(Term assertion) {
    std::vector<Term> goal = ranges_, premises;
    for (const Atom &premise : premises_) premises.push_back(stated(premise, goal));
    const std::optional<Term> fact = fact_ ? std::optional(stated(*fact_, goal)) : std::nullopt;
    for (const Term premise : premises)
      if (fact) goal.push_back(negated(terms_, same(premise, *fact)));
    for (const Bound &bound : advisor_.bounds())
      if (bound.ranges.size() == counters_.size() && bound.holds(spend_)) goal.push_back(stated(bound));
    goal.push_back(assertion);
    return theory_.refute(all_of(terms_, goal), [&](Term call) {
      const Term unknown = terms_.variable("atom", Sort::boolean);
      std::vector cases{fact ? all_of(terms_, {negated(terms_, same(call, *fact)), unknown}) : unknown};
      for (const Term premise : premises) cases.push_back(same(call, premise));
      return any_of(terms_, cases);
    });
  }

  Rule &rule(std::size_t number) {
    if (const auto found = rules_.find(number); found != rules_.end()) return found->second;
    require(assertions_.contains(number), "there is no such assertion");
    const Term formula = for_any_size(closed(terms_, *assertions_.at(number)));
    syntax::Evaluator evaluate(terms_, std::bind_front(&DerivationCheck::known, this), spend_);
    return rules_.emplace(number, Rule{formula, std::move(evaluate)}).first->second;
  }

  /// Values name just one element of an uninterpreted sort, but evaluation assumes that there are more. So values that
  /// differ only at the others may yet be equal, which a predicate of which nothing is known stands for.
  Term for_any_size(Term formula) {
    if (delicate_.empty()) return formula;
    const auto is_delicate = [&](Term term) { return delicate_.contains(terms_.sort(term)); };
    for (const FunctionId function : called_by(terms_, formula))
      expect(terms_[function].kind != syntax::Function::Kind::defined ||
                 std::ranges::none_of(subterms(terms_, terms_[function].body), is_delicate),
             "a recursive function has an array over an uninterpreted sort");
    syntax::TermMap<Term> done;
    return rebuilt(
        terms_, formula, done, [](Term) { return false; },
        [&](Term, Term term) {
          const Op op = terms_.op(term);
          const std::span<const Term> sides = terms_.arguments(term);
          const bool compares = op == Op::equal || op == Op::distinct || op == Op::select || op == Op::store;
          if (!compares || sides.size() < 2 || !is_delicate(sides[1])) return term;
          expect(op == Op::equal, "it depends on the size of an uninterpreted sort");
          const FunctionId unknown =
              terms_.declare({"equal", {terms_.sort(sides[0]), terms_.sort(sides[1])}, Sort::boolean});
          return any_of(terms_, {term, terms_.call(unknown, sides)});
        });
  }

  const Theory &theory_;
  Terms &terms_;
  const syntax::Spend &spend_;
  Advisor &advisor_;
  Universe universe_;
  std::map<std::size_t, const syntax::Assertion *> assertions_;
  std::map<std::size_t, Rule> rules_;
  /// The sorts for which `depends_on_size` holds.
  std::set<Sort> delicate_;
  /// The number of the step, as they are written.
  std::size_t position_ = 0;
  /// The steps outside any repeat that have been checked.
  std::vector<const syntax::Steps::value_type *> earlier_;
  /// The counters around the step, as the derivation names them and as integers, and what is known of them.
  std::vector<Term> names_, counters_, ranges_;
  /// Of the inference at hand.
  std::span<const Atom> premises_;
  std::optional<Atom> fact_;
};

} // namespace

Verdict check_derivation(const Theory &theory, const syntax::Derivation &derivation, Advisor &advisor) {
  if (theory.model != nullptr) return Verdict::undecided("a contradiction must not rest on a model");
  return DerivationCheck(theory, advisor).run(derivation.steps);
}

} // namespace trawl::kernel
