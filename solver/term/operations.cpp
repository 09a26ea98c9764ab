#include "solver/term/operations.hpp"

#include <stdexcept>

namespace trawl {

std::size_t Operation::hash() const {
  const auto &[op, sort, constructor, field] = function;
  std::size_t result = mix(Hash()(std::pair(op, sort)), Hash()(std::pair(constructor, field)));
  for (const Linear &argument : arguments) result = mix(result, argument.hash());
  return result;
}

const Operations::Entry &Operations::entry(Var application) const {
  const std::lock_guard lock(mutex_);
  return entries_[application.slot()];
}

Var Operations::shifted(Var var, Step offset) const {
  return var.is_application() && !var.is_integer() && entry(var).leaves.empty() ? var : var.shifted(offset);
}

Linear Operations::moved(const Linear &term, Step offset) const {
  return offset == 0 ? term : term.renamed([&](Var var) { return shifted(var, offset); });
}

std::vector<Linear> Operations::arguments(Var application) const {
  std::vector<Linear> result;
  for (const Linear &argument : entry(application).operation.arguments)
    result.push_back(moved(argument, application.step()));
  return result;
}

bool Operations::is(Op op, const Linear &term) const {
  return term.monomials().size() == 1 && term.var().is_application() && term == Linear(term.var()) &&
         function(term.var()).op == op;
}

// The arguments of a value are the numerator and, for a fraction, the denominator of its number.
std::optional<Rational> Operations::number(Var var) const {
  if (!var.is_application() || var.is_integer()) return std::nullopt;
  const auto &[function, arguments] = entry(var).operation;
  if (function.op != Op::value) return std::nullopt;
  return Rational(arguments[0].constant(), var.is_real() ? arguments[1].constant() : 1);
}

std::optional<Value> Operations::value(const Linear &term) const {
  Rational sum = term.constant();
  for (const auto &[var, coefficient] : term.monomials()) {
    const std::optional<Rational> known = number(var);
    if (!known) return std::nullopt;
    sum.add_scaled(*known, coefficient, 1);
  }
  return Value(std::move(sum));
}

Linear Operations::without_fractions(const Linear &sum) const {
  Rational constant = sum.constant();
  std::vector<Monomial> rest;
  for (const Monomial &part : sum.monomials()) {
    if (const std::optional<Rational> known = number(part.var))
      constant.add_scaled(*known, part.coefficient, 1);
    else
      rest.push_back(part);
  }
  return Linear(std::move(rest), 0) * constant.denominator() + constant.numerator();
}

std::size_t Operations::size(const Linear &term) const {
  std::size_t total = 0;
  for (const Monomial &part : term.monomials()) total += part.var.is_application() ? entry(part.var).size : 1;
  return total;
}

void Operations::hidden(const Linear &term, std::vector<Var> &out) const {
  for (const Monomial &part : term.monomials())
    if (part.var.is_application())
      for (const Var leaf : entry(part.var).leaves) out.push_back(leaf.shifted(part.var.step()));
}

std::vector<Var> Operations::leaves(const Linear &term) const {
  std::vector<Var> result;
  for (const Monomial &part : term.monomials())
    if (!part.var.is_application()) result.push_back(part.var);
  hidden(term, result);
  return result;
}

Sort Operations::result(const Function &function) const {
  switch (function.op) {
  case Op::select: return sorts[function.sort].element;
  case Op::field: return sorts[function.sort].constructors[function.constructor].fields[function.field].sort;
  case Op::fold:
  case Op::product:
  case Op::quotient:
  case Op::tag: return Sort::integer;
  case Op::value:
  case Op::store:
  case Op::fill:
  case Op::construct: break;
  }
  return function.sort;
}

Sort Operations::argument(const Function &function, std::size_t place) const {
  const SortInfo &info = sorts[function.sort];
  switch (function.op) {
  case Op::select:
  case Op::store: return place == 0 ? function.sort : place == 1 ? info.index : info.element;
  case Op::fill: return info.element;
  case Op::construct: return info.constructors[function.constructor].fields[place].sort;
  case Op::value: return Sort::integer;
  case Op::field:
  case Op::tag:
  case Op::fold:
  case Op::product:
  case Op::quotient: break;
  }
  return function.sort;
}

Value Operations::evaluate(const Function &function, std::vector<Value> arguments) {
  const auto subject = [&]() -> const Compound & { return sorts.parts(function.sort, arguments[0]); };
  switch (function.op) {
  case Op::select: return sorts.element(function.sort, arguments[0], arguments[1]);
  case Op::store: return sorts.stored(function.sort, arguments[0], arguments[1], arguments[2]);
  case Op::fill: return sorts.array_of(function.sort, arguments[0], {});
  case Op::construct: return sorts.constructed(function.sort, {function.constructor, std::move(arguments)});
  case Op::field: return subject().constructor == function.constructor ? subject().parts[function.field] : Value();
  case Op::tag: return std::int64_t{subject().constructor};
  case Op::fold: return evaluate_fold(function, arguments[0]);
  case Op::product: return arguments[0].integer() * arguments[1].integer();
  case Op::quotient: return arguments[1].truth() ? euclidean_div(arguments[0].integer(), arguments[1].integer()) : 0;
  case Op::value: break;
  }
  return arguments.size() == 1 ? arguments[0] : Value(arguments[0].number() / arguments[1].number());
}

Var Operations::intern(Operation operation) {
  const Sort sort = result(operation.function);
  std::vector<Var> vars;
  std::size_t total = 1;
  for (const Linear &argument : operation.arguments) {
    std::ranges::copy(leaves(argument), std::back_inserter(vars));
    total = std::min<std::size_t>(total + size(argument), UINT32_MAX);
  }
  const Step step = vars.empty() ? 0 : vars.front().step();
  for (Linear &argument : operation.arguments) argument = moved(argument, -step);
  const std::lock_guard lock(mutex_);
  if (const std::uint32_t *known = find_value(slots_, &operation)) return Var::application(*known, sort).at(step);
  if (entries_.size() >> Var::slot_bits != 0) throw std::length_error("too many terms");
  // The first leaf stays first, so that a term around this one gets the same step wherever it is made.
  for (Var &var : vars) var = var.shifted(-step);
  if (!vars.empty()) std::sort(vars.begin() + 1, vars.end());
  vars.erase(std::unique(vars.begin(), vars.end()), vars.end());
  const auto slot = static_cast<std::uint32_t>(entries_.size());
  slots_.emplace(&entries_.emplace_back(Entry{std::move(operation), std::move(vars), total}).operation, slot);
  return Var::application(slot, sort).at(step);
}

Linear Operations::constant(Sort sort, const Value &value) {
  const Rational &number = value.number();
  if (!number.is_integer()) return intern({{Op::value, Sort::real}, {number.numerator(), number.denominator()}});
  return is_compound(sort) ? Linear(intern({{Op::value, sort}, {value.integer()}})) : Linear(value.integer());
}

// May also change the arguments to simpler ones.
std::optional<Linear> Operations::folded(const Function &function, std::vector<Linear> &arguments) {
  const auto differ = [&](const Linear &a, const Linear &b) {
    if (is_compound(a.sort())) return a != b && value(a) && value(b);
    return value(a - b).value_or(Value()).truth();
  };
  Linear &subject = arguments[0];
  switch (function.op) {
  case Op::select:
    while (is(Op::store, subject)) {
      std::vector<Linear> inner = this->arguments(subject.var());
      if (inner[1] == arguments[1]) return inner[2];
      if (!differ(inner[1], arguments[1])) break;
      subject = std::move(inner[0]);
    }
    if (is(Op::fill, subject)) return this->arguments(subject.var())[0];
    if (const auto array = value(subject))
      if (const auto element = sorts.sole_element(function.sort, *array)) return constant(result(function), *element);
    break;
  case Op::store:
    if (is(Op::store, subject))
      if (std::vector<Linear> inner = this->arguments(subject.var()); inner[1] == arguments[1]) subject = inner[0];
    if (is(Op::select, arguments[2]) && this->arguments(arguments[2].var()) == std::vector{subject, arguments[1]})
      return subject;
    break;
  case Op::field:
    if (!is(Op::construct, subject)) break;
    if (this->function(subject.var()).constructor != function.constructor) return constant(result(function), {});
    return this->arguments(subject.var())[function.field];
  case Op::tag:
    if (sorts[function.sort].constructors.size() == 1) return 0;
    if (is(Op::construct, subject)) return std::int64_t{this->function(subject.var()).constructor};
    break;
  case Op::construct:
    // A record of all the fields of another is that one.
    if (sorts[function.sort].constructors.size() == 1 && is(Op::field, subject)) {
      const Linear whole = this->arguments(subject.var())[0];
      bool all = whole.sort() == function.sort;
      for (std::uint32_t i = 0; all && i < arguments.size(); ++i) all = arguments[i] == field(whole, 0, i);
      if (all) return whole;
    }
    break;
  case Op::product:
    if (subject.is_constant()) return arguments[1] * subject.constant();
    if (arguments[1].is_constant()) return subject * arguments[1].constant();
    if (arguments[1].var() < subject.var()) std::swap(subject, arguments[1]);
    break;
  case Op::fold:
  case Op::quotient:
  case Op::value:
  case Op::fill: break;
  }
  return std::nullopt;
}

Linear Operations::apply(const Function &function, std::vector<Linear> arguments) {
  if (!arguments.empty())
    if (std::optional<Linear> simpler = folded(function, arguments)) return std::move(*simpler);
  std::vector<Value> values;
  for (const Linear &argument : arguments) {
    std::optional<Value> known = value(argument);
    if (!known) return intern({function, std::move(arguments)});
    values.push_back(std::move(*known));
  }
  return constant(result(function), evaluate(function, std::move(values)));
}

Linear Operations::rebuilt(const Linear &term, const Leaf &leaf, const Builder &node) {
  HashMap<Var, Linear> built;
  const auto lookup = [&](Var var) { return var.is_application() ? find_value(built, var) : leaf(var); };
  post_order(
      term, [&](Var application) { return built.contains(application) || entry(application).leaves.empty(); },
      [&](Var application, std::vector<Linear> parts) {
        bool changed = false;
        for (Linear &part : parts) {
          Linear after = part.substituted(lookup);
          changed = changed || after != part;
          part = std::move(after);
        }
        const Function &own = function(application);
        built.emplace(application, node      ? node(own, std::move(parts))
                                   : changed ? apply(own, std::move(parts))
                                             : application);
      });
  return term.substituted(lookup);
}

Linear Operations::renamed(const Linear &term, const std::function<Var(Var)> &rename) {
  if (!term.has_application()) return term.renamed(rename);
  Linear name;
  return rebuilt(term, [&](Var var) { return &(name = rename(var)); });
}

} // namespace trawl
