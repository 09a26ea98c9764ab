// The part of the raiser for applications. It recurses, as their size is moderate.
#include "src/lower/raiser.hpp"
#include "src/syntax/apply.hpp"

namespace trawl::lower {

/// Z3 4.8 cannot read the tester of a parametric datatype, so an equation stands for it where one can.
syntax::Term Raiser::test(Term subject, std::uint32_t constructor) {
  const syntax::Sort sort = input_.sort(subject);
  if (sort == syntax::Sort::boolean) return constructor == 1 ? subject : boolean(syntax::Op::negation, {subject});
  if (!input_.sorts[sort].constructors[constructor].fields.empty())
    return input_.make(syntax::Op::test, syntax::Sort::boolean, {subject}, {constructor});
  return boolean(syntax::Op::equal, {subject, input_.constant(sort, input_.values.constructed(constructor, {}))});
}

std::optional<syntax::Sort> Raiser::sort_of(Var var) {
  if (const Term *known = find_value(names_, var)) return input_.sort(*known);
  if (const UnknownFunction *table = find_value(tables_, var)) return table->table_sort(input_);
  if (!var.is_application()) throw syntax::Unsupported("a variable that the input does not have");
  const Function &function = operations_.function(var);
  const auto subject = [&] { return sort_of(operations_.arguments(var)[0].var()); };
  switch (function.op) {
  case Op::select: return input_.sorts[subject().value_or(sorts_.plain(function.sort))].element;
  case Op::store: {
    if (const std::optional<syntax::Sort> *known = find_value(store_sorts_, var)) return *known;
    const std::optional<syntax::Sort> sort = subject();
    return store_sorts_[var] = sort;
  }
  case Op::fill:
  case Op::value:
    return is_compound(function.sort) && operations_.sorts[function.sort].is_array()
               ? std::nullopt
               : std::optional(sorts_.plain(function.sort));
  case Op::field:
    return input_.sorts[sorts_.plain(function.sort)].constructors[function.constructor].fields[function.field].sort;
  default: return sorts_.plain(var.sort());
  }
}

syntax::Term Raiser::term_of(Var var, std::optional<syntax::Sort> wanted) {
  if (const Term *known = find_value(names_, var)) return *known;
  if (!var.is_application())
    throw syntax::Unsupported("a function as a whole, or a variable that the input does not have");
  budget_.spend(50);
  const std::optional<syntax::Sort> own = sort_of(var);
  const Term term = application(var, own ? own : wanted);
  if (own) names_[var] = term;
  return term;
}

/// If reads lead from a table to one of its values, the function applied to their indices.
std::optional<syntax::Term> Raiser::table_entry(Var read) {
  std::vector<Linear> indices;
  Linear array = read;
  while (!tables_.empty() && operations_.is(Op::select, array)) {
    const std::vector<Linear> arguments = operations_.arguments(array.var());
    indices.insert(indices.begin(), arguments[1]);
    array = arguments[0];
  }
  const UnknownFunction *function = find_value(tables_, array.var());
  if (function == nullptr || function->parameters(input_).size() != indices.size()) return std::nullopt;
  std::vector<Term> arguments;
  for (const syntax::Sort sort : function->parameters(input_))
    arguments.push_back((*this)(indices[arguments.size()], sort));
  return function->applied(input_, std::move(arguments));
}

syntax::Term Raiser::application(Var var, std::optional<syntax::Sort> wanted) {
  constexpr syntax::Sort integers = syntax::Sort::integer;
  const Function function = operations_.function(var);
  const std::vector<Linear> arguments = operations_.arguments(var);
  const syntax::Sort sort = wanted ? *wanted : sorts_.plain(var.sort());
  const syntax::SortInfo &info = input_.sorts[sort];
  const auto part = [&](std::size_t place, syntax::Sort own) { return (*this)(arguments[place], own); };
  const auto choice = [&](Term condition, Term then, Term otherwise) {
    return input_.make(syntax::Op::ite, sort, {condition, then, otherwise});
  };
  switch (function.op) {
  case Op::value:
    for (const syntax::Sort each : input_.sorts.closure(sort)) has_guessed_ = has_guessed_ || is_symbolic(each);
    return input_.constant(sort, sorts_.raised(sort, operations_.value(var).value()));
  case Op::select: {
    if (const std::optional<Term> entry = table_entry(var)) return *entry;
    const Term array = term_of(arguments[0].var());
    return input_.make(syntax::Op::select, sort, {array, part(1, input_.sorts[input_.sort(array)].index)});
  }
  case Op::store:
    return input_.make(syntax::Op::store, sort, {part(0, sort), part(1, info.index), part(2, info.element)});
  case Op::fill: return input_.make(syntax::Op::fill, sort, {part(0, info.element)});
  case Op::construct: {
    std::vector<Term> fields;
    for (const syntax::Field &field : info.constructors[function.constructor].fields)
      fields.push_back(part(fields.size(), field.sort));
    return input_.make(syntax::Op::construct, sort, fields, {function.constructor});
  }
  case Op::field: {
    // Under another constructor, the solver's field has the default value.
    const Term subject = term_of(arguments[0].var());
    const Term field = input_.make(syntax::Op::part, sort, {subject}, {function.constructor, function.field});
    if (operations_.sorts[function.sort].constructors.size() == 1) return field;
    return choice(test(subject, function.constructor), field, input_.constant(sort, sorts_.raised(sort, {})));
  }
  case Op::fold: return input_.call(helper(function), std::array{term_of(arguments[0].var())});
  case Op::product: return input_.make(syntax::Op::times, integers, {part(0, integers), part(1, integers)});
  case Op::quotient: {
    const Term divisor = part(1, integers),
               quotient = input_.make(syntax::Op::div, integers, {part(0, integers), divisor});
    return choice(boolean(syntax::Op::equal, {divisor, integer(0)}), integer(0), quotient);
  }
  case Op::tag: break;
  }
  const Term subject = term_of(arguments[0].var());
  Term result = integer(0);
  for (auto k = static_cast<std::uint32_t>(operations_.sorts[function.sort].constructors.size()); k-- > 1;)
    result = choice(test(subject, k), integer(std::int64_t{k}), result);
  return result;
}

syntax::FunctionId Raiser::helper(const Function &fold) {
  if (const auto known = folds_.find({fold.sort, fold.constructor}); known != folds_.end()) return known->second;
  constexpr const char *kinds[] = {"size", "sum", "first", "last", "least", "greatest"};
  constexpr syntax::Sort integers = syntax::Sort::integer;
  const syntax::Sort sort = sorts_.plain(fold.sort);
  std::string name = kinds[fold.constructor] + (" of " + input_.sorts[sort].name);
  std::erase(name, '|');
  const Var subject = terms_.fresh(fold.sort);
  const Term parameter = names_[subject] = input_.variable("x", sort);
  const syntax::FunctionId id = folds_[{fold.sort, fold.constructor}] =
      input_.declare({std::move(name), {sort}, integers, syntax::Function::Kind::defined, {parameter}});
  std::optional<Term> body;
  for (auto k = static_cast<std::uint32_t>(operations_.sorts[fold.sort].constructors.size()); k-- > 0;) {
    // In its own case, a field needs no test.
    for (std::uint32_t i = 0; i < operations_.sorts[fold.sort].constructors[k].fields.size(); ++i)
      names_[operations_.field(subject, k, i).var()] = syntax::apply(input_, syntax::Op::part, {parameter}, {k, i});
    const std::vector<Operations::Case> cases = operations_.unfold(subject, static_cast<Fold>(fold.constructor), k);
    Term own = sum(cases.back().value, integers);
    for (std::size_t i = cases.size() - 1; i-- > 0;) {
      const Term applies = boolean(syntax::Op::less_equal, {sum(cases[i].guard, integers), integer(0)});
      own = input_.make(syntax::Op::ite, integers, {applies, sum(cases[i].value, integers), own});
    }
    body = body ? input_.make(syntax::Op::ite, integers, {test(parameter, k), own, *body}) : own;
  }
  input_[id].body = body.value();
  return helpers_.emplace_back(id);
}

} // namespace trawl::lower
