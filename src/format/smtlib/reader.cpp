#include "src/format/smtlib/reader.hpp"

namespace trawl::smtlib {

Reader::Reader(syntax::Terms &terms, const format::Limits &limits, Budget &budget)
    : terms(terms), expansion(limits, budget), signature(symbols, terms.sorts),
      elaborator(terms, symbols, signature, expansion, budget) {
  constexpr std::pair<std::string_view, void (Reader::*)(const SExpr &)> commands[] = {
      {"declare-const", &Reader::declare_const},
      {"declare-datatype", &Reader::declare_datatype},
      {"declare-datatypes", &Reader::declare_datatypes},
      {"declare-fun", &Reader::declare_fun},
      {"declare-heap", &Reader::declare_heap},
      {"declare-rel", &Reader::declare_rel},
      {"declare-sort", &Reader::declare_sort},
      {"declare-var", &Reader::declare_var},
      {"define-const", &Reader::define_const},
      {"define-fun", &Reader::define_fun},
      {"define-fun-rec", &Reader::define_fun_rec},
      {"define-funs-rec", &Reader::define_funs_rec},
      {"define-sort", &Reader::define_sort},
  };
  for (const auto &[name, declarer] : commands) declarers_.emplace(symbols.intern(name), declarer);
  elaborator.extension = std::bind_front(&Reader::extension, this);
}

void Reader::declare(const SExpr &command) {
  const auto declarer = declarers_.at(command[0].symbol());
  (this->*declarer)(command);
  if (declarer == &Reader::declare_sort || declarer == &Reader::define_sort || declarer == &Reader::declare_datatype ||
      declarer == &Reader::declare_datatypes)
    sort_commands_ += to_text(command, symbols) + "\n";
}

syntax::Problem Reader::declared() const {
  syntax::Problem problem;
  for (const FunctionId function : functions_)
    (terms[function].kind == syntax::Function::Kind::declared ? problem.functions : problem.recursive)
        .push_back(function);
  return problem;
}

void Reader::forget(const Mark &mark) {
  for (std::vector<FunctionId> *list : {&functions_, &recursive_, &relations_})
    while (!list->empty() && index(list->back()) >= mark.terms.functions) list->pop_back();
  sort_commands_.resize(mark.sort_commands);
  signature.forget(mark.globals);
  signature.sorts.forget(mark.sort_names, mark.terms.sorts);
  heaps_.forget(mark.terms.sorts);
  elaborator.forget(mark.terms);
  symbols.truncate(mark.symbols);
  terms.truncate(mark.terms);
}

std::vector<Sort> Reader::sorts_in(const SExpr &list) {
  std::vector<Sort> sorts;
  for (const SExpr &sort : list.list("a list of sorts")) sorts.push_back(signature.sorts.sort(sort));
  return sorts;
}

FunctionId Reader::add_function(const SExpr &name, syntax::Function function) {
  function.name = symbols.text(name.name());
  const bool is_constant = function.parameters.empty();
  const FunctionId id = functions_.emplace_back(terms.declare(std::move(function)));
  signature.add(name,
                {is_constant ? Global::Use::term : Global::Use::function, is_constant ? terms.call(id) : Term(), id});
  return id;
}

void Reader::declare_fun(const SExpr &command) {
  command.list(4, "(declare-fun NAME (SORT ...) SORT)");
  add_function(command[1], {{}, sorts_in(command[2]), signature.sorts.sort(command[3])});
}

void Reader::declare_const(const SExpr &command) {
  command.list(3, "(declare-const NAME SORT)");
  add_function(command[1], {{}, {}, signature.sorts.sort(command[2])});
}

/// Z3 allows the names of representations after the sorts.
void Reader::declare_rel(const SExpr &command) {
  if (command.size() < 3) command.fail("expected (declare-rel NAME (SORT ...))");
  relations_.push_back(add_function(command[1], {{}, sorts_in(command[2]), Sort::boolean}));
}

void Reader::declare_var(const SExpr &command) {
  const SExpr &name = command.list(3, "(declare-var NAME SORT)")[1];
  signature.add(name, {.term = terms.variable(symbols.text(name.name()), signature.sorts.sort(command[2]))});
  has_rule_variables_ = true;
}

void Reader::define_fun(const SExpr &command) {
  elaborator.define(command.list(5, "(define-fun NAME ((NAME SORT) ...) SORT TERM)"));
}

void Reader::define_const(const SExpr &command) { elaborator.define(command.list(4, "(define-const NAME SORT TERM)")); }

FunctionId Reader::add_recursive(const SExpr &name, const SExpr &parameters, const SExpr &result) {
  syntax::Function function{.name = {}, .parameters = {}, .result = signature.sorts.sort(result)};
  for (const SExpr &parameter : parameters.list("a list of (NAME SORT)"))
    function.parameters.push_back(signature.sorts.sort(parameter.list(2, "(NAME SORT)")[1]));
  function.kind = syntax::Function::Kind::defined;
  const FunctionId id = recursive_.emplace_back(add_function(name, std::move(function)));
  // If a body in its group is not supported, this one may stay: a recursion that never ends.
  syntax::Function &own = terms[id];
  for (const Sort sort : own.parameters) own.variables.push_back(terms.variable("x", sort));
  own.body = terms.call(id, own.variables);
  return id;
}

void Reader::define_recursive(FunctionId function, const SExpr &parameters, const SExpr &body) {
  syntax::Function &own = terms[function];
  std::vector<Term> variables;
  const Term given = elaborator.function_body(parameters, body, own.result, variables);
  own.body = heaps_.with_equality(given, syntax::Polarity::both, functions_);
  // The elaborator will use its variables again for the binders of later commands.
  syntax::TermMap<Term> fresh;
  for (Term &variable : variables) {
    const Term own_variable = terms.variable(terms.name(variable), terms.sort(variable));
    fresh[std::exchange(variable, own_variable)] = own_variable;
  }
  own.body = substituted(terms, own.body, std::move(fresh));
  own.variables = std::move(variables);
}

void Reader::define_fun_rec(const SExpr &command) {
  command.list(5, "(define-fun-rec NAME ((NAME SORT) ...) SORT TERM)");
  define_recursive(add_recursive(command[1], command[2], command[3]), command[2], command[4]);
}

void Reader::define_funs_rec(const SExpr &command) {
  const SExpr &headers = command.list(3, "(define-funs-rec (HEADER ...) (TERM ...))")[1].list("a list of headers");
  const SExpr *body = &command[2].list(headers.size(), "a term for each header") + 1;
  std::vector<FunctionId> group;
  for (const SExpr &header : headers)
    group.push_back(add_recursive(header.list(3, "(NAME ((NAME SORT) ...) SORT)")[0], header[1], header[2]));
  for (std::size_t i = 0; const SExpr &header : headers)
    define_recursive(group[i++], header[1], *std::exchange(body, body->after()));
}

void Reader::declare_sort(const SExpr &command) {
  const std::size_t arity =
      command.size() == 2 ? 0 : count_of(command.list(3, "(declare-sort NAME NUMERAL)")[2], symbols);
  signature.sorts.declare_uninterpreted(command[1], arity);
}

void Reader::define_sort(const SExpr &command) {
  command.list(4, "(define-sort NAME (NAME ...) SORT)");
  signature.sorts.define(command[1], command[2], command[3]);
}

void Reader::declare_members(const SExpr &name, const SExpr *parameters, const SExpr &list) {
  signature.sorts.declare_datatype(name, parameters, list);
  groups_[name.symbol()] = group_;
  for (const SExpr &constructor : list) {
    if (&constructor == &name) continue;
    signature.add_member(constructor.empty() ? constructor : constructor[0]);
    for (const SExpr &field : constructor)
      if (&field != &constructor[0]) signature.add_member(field.list(2, "(SELECTOR SORT)")[0]);
  }
}

void Reader::declare_body(const SExpr &name, const SExpr &datatype) {
  const bool parametric = datatype.size() == 3 && datatype[0].is(Symbol::parametric);
  declare_members(name, parametric ? &datatype[1] : nullptr, parametric ? datatype[2] : datatype);
}

void Reader::declare_datatype(const SExpr &command) {
  ++group_;
  declare_body(command.list(3, "(declare-datatype NAME (CONSTRUCTOR ...))")[1], command[2]);
}

void Reader::declare_datatypes(const SExpr &command) {
  ++group_;
  const SExpr &sorts = command.list(3, "(declare-datatypes ((NAME ARITY) ...) (DATATYPE ...))")[1].list("a list");
  const SExpr &datatypes = command[2].list("a list of datatypes");
  if (!sorts.empty() && sorts[0].is_list()) {
    if (sorts.size() != datatypes.size()) datatypes.fail("expected one datatype for each name");
    const SExpr *datatype = &datatypes[0];
    for (const SExpr &sort : sorts)
      declare_body(sort.list(2, "(NAME ARITY)")[0], *std::exchange(datatype, datatype->after()));
    return;
  }
  // Before SMT-LIB 2.6, the first list had the parameters, and each datatype began with its name.
  for (const SExpr &datatype : datatypes) {
    if (datatype.empty()) datatype.fail("expected (NAME CONSTRUCTOR ...)");
    declare_members(datatype[0], &sorts, datatype);
  }
}

} // namespace trawl::smtlib
