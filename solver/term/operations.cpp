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
  return var.is_application() && var.is_compound() && entry(var).leaves.empty() ? var : var.shifted(offset);
}

Linear Operations::moved(const Linear &term, Step offset) const {
  return is_compound(term.sort()) ? Linear(shifted(term.var(), offset)) : term.shifted(offset);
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

std::optional<Value> Operations::value(const Linear &term) const {
  if (term.is_constant()) return term.constant();
  if (!is_compound(term.sort()) || !is(Op::value, term)) return std::nullopt;
  return entry(term.var()).operation.arguments[0].constant();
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

Value Operations::evaluate(const Function &function, std::vector<Value> arguments) {
  const auto subject = [&]() -> const Compound & { return sorts.parts(function.sort, arguments[0]); };
  switch (function.op) {
  case Op::select: return subject().at(arguments[1]);
  case Op::store: return sorts.stored(function.sort, arguments[0], arguments[1], arguments[2]);
  case Op::fill: return sorts.array_of(function.sort, arguments[0], {});
  case Op::construct: return sorts.constructed(function.sort, {function.constructor, std::move(arguments)});
  case Op::field: return subject().constructor == function.constructor ? subject().parts[function.field] : Value();
  case Op::tag: return std::int64_t{subject().constructor};
  case Op::fold:
    for (const auto &[guard, value] :
         unfold(constant(function.sort, arguments[0]), static_cast<Fold>(function.constructor), subject().constructor))
      if (guard.constant().sign() <= 0) return value.constant();
    break;
  case Op::product: return arguments[0].integer() * arguments[1].integer();
  case Op::quotient: return arguments[1].truth() ? euclidean_div(arguments[0].integer(), arguments[1].integer()) : 0;
  case Op::value: break;
  }
  return arguments[0];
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
  return is_compound(sort) ? Linear(intern({{Op::value, sort}, {value.integer()}})) : Linear(value.integer());
}

// May also change the arguments to simpler ones.
std::optional<Linear> Operations::folded(const Function &function, std::vector<Linear> &arguments) {
  const auto differ = [&](const Linear &a, const Linear &b) {
    return a != b && (is_compound(a.sort()) ? value(a) && value(b) : (a - b).is_constant());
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
      if (const Compound &all = sorts.parts(function.sort, *array); all.parts.size() == 1)
        return constant(result(function), all.parts[0]);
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
  Linear built;
  return term.substituted([&](Var var) -> const Linear * {
    if (!var.is_application()) return leaf(var);
    if (entry(var).leaves.empty()) return nullptr;
    std::vector<Linear> parts = arguments(var);
    bool changed = false;
    for (Linear &part : parts) {
      Linear after = rebuilt(part, leaf, node);
      changed = changed || after != part;
      part = std::move(after);
    }
    if (!node && !changed) return nullptr;
    return &(built = node ? node(function(var), std::move(parts)) : apply(function(var), std::move(parts)));
  });
}

Linear Operations::renamed(const Linear &term, const std::function<Var(Var)> &rename) {
  if (!term.has_application()) return term.renamed(rename);
  Linear name;
  return rebuilt(term, [&](Var var) { return &(name = rename(var)); });
}

} // namespace trawl
