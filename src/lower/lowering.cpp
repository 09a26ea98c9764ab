// The walk, and the operators of the core. Variables and functions are in unknowns.cpp.
#include "src/lower/lowering.hpp"

#include "src/syntax/names.hpp"

namespace trawl::lower {

using syntax::Term;

namespace {

/// Whether an uninterpreted sort is part of the index of an array in the sort.
bool is_indexed_by_elements(const syntax::Sorts &sorts, syntax::Sort sort) {
  if (!sorts.is(syntax::SortKind::array, sort) && !sorts.is(syntax::SortKind::datatype, sort)) return false;
  for (const syntax::Sort part : sorts.closure(sort))
    for (const syntax::Sort each :
         sorts.is(syntax::SortKind::array, part) ? sorts.closure(sorts[part].index) : std::vector<syntax::Sort>())
      if (sorts.is(syntax::SortKind::uninterpreted, each)) return true;
  return false;
}

} // namespace

// Terms are lowered in the order in which the text has them, so that the solver's variables and atoms are in that
// order.
Meaning Lowering::operator()(Term term) {
  if (index(term) >= states_.size()) {
    states_.resize(index(term) + 1);
    meanings_.resize(index(term) + 1);
  }
  std::vector<Term> queue;
  const auto enqueue = [&](Term each) {
    if (states_[index(each)] != State::unseen) return;
    queue.push_back(each);
    states_[index(each)] = State::queued;
  };
  std::size_t done = 0;
  try {
    enqueue(term);
    // NOLINTNEXTLINE(modernize-loop-convert): the loop appends.
    for (std::size_t i = 0; i < queue.size(); ++i)
      for (const Term argument : input_.arguments(queue[i])) enqueue(argument);
    std::ranges::sort(queue);
    for (; done < queue.size(); ++done) {
      space.budget.spend(5);
      meanings_[index(queue[done])] = lower(queue[done]);
      states_[index(queue[done])] = State::lowered;
    }
  } catch (...) {
    for (; done < queue.size(); ++done) states_[index(queue[done])] = State::unseen;
    throw;
  }
  return meanings_[index(term)];
}

/// A long sum gets a name when it is used again, which keeps the result linear in the shared form.
Meaning Lowering::use(Term term) {
  const Meaning meaning = meanings_[index(term)];
  const bool is_first = std::exchange(states_[index(term)], State::used) == State::lowered;
  return is_first || input_.arguments(term).empty() ? meaning : space.shortened(meaning);
}

Meaning Lowering::lower(Term term) {
  const syntax::Op op = input_.op(term);
  if (op == syntax::Op::forall || op == syntax::Op::exists) return quantified(term);
  arguments_.clear();
  for (const Term argument : input_.arguments(term)) arguments_.push_back(use(argument));
  if (op == syntax::Op::call) {
    const syntax::Function &function = input_[input_.function(term)];
    if (function.kind == syntax::Function::Kind::foreign)
      return abstracted(term, function.theory + (" (" + syntax::cite(function.name) + ")"));
    if (policy_.predicate && function.kind == syntax::Function::Kind::declared &&
        function.result == syntax::Sort::boolean)
      return policy_.predicate(input_.function(term), arguments_);
  }
  if (op == syntax::Op::lambda) return abstracted(term, "'lambda'");
  std::optional<syntax::Sort> opaque;
  const auto note = [&](syntax::Sort sort) {
    if (sort > syntax::Sort::string && space.sorts.is_opaque(sort)) opaque = sort;
  };
  note(input_.sort(term));
  for (const Term argument : input_.arguments(term)) note(input_.sort(argument));
  if (opaque) return abstracted(term, space.sorts.obstacle(*opaque) + input_.sorts[*opaque].name);
  // Whether such an array equals another depends on how many elements the sort has.
  if ((op == syntax::Op::fill || op == syntax::Op::value) && is_indexed_by_elements(input_.sorts, input_.sort(term)))
    return abstracted(term, "a constant array over an uninterpreted sort");
  return apply(term, arguments_);
}

Meaning Lowering::apply(Term term, std::span<const Meaning> arguments) {
  using enum syntax::Op;
  const syntax::Op op = input_.op(term);
  const auto [constructor, place] = input_.indices(term);
  const syntax::Sort sort = input_.sort(term),
                     given = arguments.empty() ? sort : input_.sort(input_.arguments(term)[0]);
  if (syntax::is_word_op(op)) return bitvectors_.apply(op, input_.indices(term), arguments);
  switch (op) {
  case syntax::Op::variable: return leaf(term);
  case syntax::Op::value: return constant(sort, input_.value(term));
  case call: return arguments.empty() ? leaf(term) : looked_up(term, arguments);
  case negation: return !arguments[0].formula();
  case conjunction:
  case disjunction:
  case implication: return junction(op, arguments);
  case exclusive_or: return space.terms.iff(arguments[0].formula(), !arguments[1].formula());
  case equal: return same(given, arguments[0], arguments[1]);
  case distinct: return all_differ(given, arguments);
  case ite: return choice(arguments[0].formula(), arguments[1], arguments[2]);
  case div:
  case mod:
  case rem: {
    const Meaning result = numbers_.apply(op, arguments).value();
    const Linear &divisor = space.integers.linear(space.integers.shortened(arguments[1].term()));
    return partial(term, !space.terms.zero(divisor), result, arguments[0]);
  }
  case select: return structures_.select(given, arguments[0], arguments[1]);
  case store: return structures_.store(sort, arguments[0], arguments[1], arguments[2]);
  case fill: return structures_.fill(sort, arguments[0]);
  case construct: return structures_.construct(sort, constructor, arguments);
  case test: return structures_.test(arguments[0], constructor);
  case part: return structures_.field(given, arguments[0], constructor, place);
  case field: {
    const Meaning result = structures_.field(given, arguments[0], constructor, place);
    return partial(term, structures_.test(arguments[0], constructor), result, arguments[0]);
  }
  default: break;
  }
  if (const std::optional<Meaning> result = numbers_.apply(op, arguments)) return *result;
  if (op == times) return abstracted(term, "a product of real variables");
  const bool by_zero = space.integers.constant(arguments[1].term()) != nullptr;
  return by_zero ? looked_up(term, arguments.first(1)) : abstracted(term, "division by a real variable");
}

Meaning Lowering::constant(syntax::Sort sort, const syntax::Value &value) {
  switch (input_.sorts[sort].kind) {
  case syntax::SortKind::boolean: return Formula::constant(value != 0);
  case syntax::SortKind::word: return bitvectors_.words.constant(to_integer(value.get_num()), input_.sorts[sort].width);
  case syntax::SortKind::array:
  case syntax::SortKind::datatype: return structures_.constant(sort, value);
  default: return numbers_.constant(to_rational(value), space.sorts(sort));
  }
}

Formula Lowering::quantified(Term binder) {
  const bool is_universal = input_.op(binder) == syntax::Op::forall;
  std::vector<Var> bound;
  for (const Term each : input_.bound(binder))
    if (const std::optional<Var> var = variable(each)) bound.push_back(*var);
  const Formula body = meanings_[index(input_.body(binder))].formula();
  return policy_.exists(binder, std::move(bound), body ^ is_universal) ^ is_universal;
}

/// Each is a conjunction, up to signs.
Formula Lowering::junction(syntax::Op op, std::span<const Meaning> arguments) {
  std::vector<Formula> parts;
  parts.reserve(arguments.size());
  for (const Meaning &argument : arguments) parts.push_back(argument.formula() ^ (op == syntax::Op::disjunction));
  if (op == syntax::Op::implication) parts.back() = !parts.back();
  return space.terms.conjunction(std::move(parts)) ^ (op != syntax::Op::conjunction);
}

Formula Lowering::same(syntax::Sort sort, Meaning a, Meaning b) {
  const std::array sides{a, b};
  if (a.is_bool()) return space.terms.iff(a.formula(), b.formula());
  if (bitvectors_.blaster.takes(sides)) return bitvectors_.blaster.equal(a, b);
  if (space.sorts.is_loose(sort)) return structures_.equal(sort, a, b);
  return numbers_.apply(syntax::Op::equal, sides).value().formula();
}

Formula Lowering::all_differ(syntax::Sort sort, std::span<const Meaning> arguments) {
  const std::uint64_t values = input_.sorts[sort].cardinality;
  if (values != 0 && arguments.size() > values) return Formula::constant(false);
  if (arguments.size() > 2) space.expansion.charge(arguments.size() * arguments.size());
  std::vector<Formula> parts;
  for (std::size_t i = 1; i < arguments.size(); ++i) {
    space.budget.spend(20 * i);
    for (std::size_t j = 0; j < i; ++j) parts.push_back(!same(sort, arguments[j], arguments[i]));
  }
  return space.terms.conjunction(std::move(parts));
}

Meaning Lowering::choice(Formula condition, Meaning then, Meaning otherwise) {
  if (then.is_bool()) return space.terms.ite(condition, then.formula(), otherwise.formula());
  const auto is_constant = [&](Meaning word) { return space.integers.constant(word.term()) != nullptr; };
  const bool starts_circuit =
      policy_.blasts && space.width(then.sort()) > 0 && is_constant(then) && is_constant(otherwise);
  if (starts_circuit || bitvectors_.blaster.takes(std::array{then, otherwise}))
    return bitvectors_.blaster.choice(condition, then, otherwise);
  return numbers_.apply(syntax::Op::ite, std::array{Meaning(condition), then, otherwise}).value();
}

/// Where an operator is unspecified, it is still a function of its first argument.
Meaning Lowering::partial(Term term, Formula is_specified, Meaning result, Meaning subject) {
  return is_specified.is_true() ? result : choice(is_specified, result, looked_up(term, {&subject, 1}));
}

} // namespace trawl::lower
