// The interpreter's commands that introduce names.
#include "src/smtlib/session/interpreter.hpp"

namespace trawl::smtlib {

void Interpreter::declare(const SExpr &name, const std::vector<Type> &parameters, const Type &result,
                          bool is_relation) {
  const char *theory = result.theory;
  std::vector<Sort> sorts;
  for (const Type &type : parameters) {
    if (type.sort)
      sorts.push_back(*type.sort);
    else
      theory = type.theory;
  }
  if (logic_ == Logic::open && result.sort == Sort::boolean && !parameters.empty()) settle_on_horn();
  not_horn_ = not_horn_ || (parameters.empty() && result.sort && result.sort != Sort::boolean);
  Session &declaring = session();
  change_stack();
  if (theory == nullptr && result.sort) {
    Global global = declaring.declare(name, sorts, *result.sort);
    global.is_relation = is_relation;
    return signature_.add(name, std::move(global));
  }
  const Meaning outside = space_.outside(theory, name.position());
  signature_.add(name, {.value = outside});
  // A model would have to define the predicate, even if no clause uses it.
  if (horn_ != nullptr && result.sort == Sort::boolean && !unsupported_) unsupported_ = space_.reason(outside);
}

void Interpreter::declare_fun(const SExpr &command) {
  command.list(4, "(declare-fun NAME (SORT ...) SORT)");
  const std::vector<Type> parameters = signature_.types(command[2]);
  declare(command[1], parameters, signature_.type(command[3]));
}

void Interpreter::declare_const(const SExpr &command) {
  command.list(3, "(declare-const NAME SORT)");
  declare(command[1], {}, signature_.type(command[2]));
}

/// Z3 allows the names of representations after the sorts.
void Interpreter::declare_rel(const SExpr &command) {
  if (command.size() < 3) command.fail("expected (declare-rel NAME (SORT ...))");
  horn_session();
  declare(command[1], signature_.types(command[2]), {Sort::boolean}, true);
}

void Interpreter::declare_var(const SExpr &command) {
  const SExpr &name = command.list(3, "(declare-var NAME SORT)")[1];
  horn_session();
  const Type type = signature_.type(command[2]);
  if (!type.sort) return signature_.add(name, {.value = space_.outside(type.theory, name.position())});
  const Var var = space_.terms.fresh(*type.sort, space_.symbols.text(name.name()));
  signature_.add(name, {.use = Global::Use::rule_variable, .value = space_.value_of(var)});
}

void Interpreter::define_fun(const SExpr &command) { elaborator_.define_function(command); }

void Interpreter::define_const(const SExpr &command) { elaborator_.define_constant(command); }

/// Such a definition is an axiom, and can be contradictory even if nothing uses it.
void Interpreter::declare_recursive(const SExpr &name) {
  const Meaning outside = space_.outside("the recursive function " + space_.symbols.cite(name.name()), name.position());
  signature_.add(name, {.value = outside});
  extend_stack([&] { throw Unsupported(space_.reason(outside)); });
}

void Interpreter::define_fun_rec(const SExpr &command) {
  declare_recursive(command.list(5, "(define-fun-rec NAME ((NAME SORT) ...) SORT TERM)")[1]);
}

void Interpreter::define_funs_rec(const SExpr &command) {
  for (const SExpr &header : command.list(3, "(define-funs-rec (HEADER ...) (TERM ...))")[1].list("a list of headers"))
    declare_recursive(header.list(3, "(NAME ((NAME SORT) ...) SORT)")[0]);
}

void Interpreter::declare_sort(const SExpr &command) {
  if (command.size() != 2) count(command.list(3, "(declare-sort NAME NUMERAL)")[2]);
  signature_.declare_sort(command[1], "uninterpreted sorts");
}

void Interpreter::define_sort(const SExpr &command) {
  command.list(4, "(define-sort NAME (NAME ...) SORT)");
  signature_.define_sort(command[1], command[2], command[3]);
}

/// Only the names matter. Datatypes may share them.
void Interpreter::declare_constructor(const SExpr &constructor) {
  const auto introduce = [&](const SExpr &part) {
    const SExpr &name = part.empty() ? part : part[0];
    const Global *known = signature_.find(name.name());
    if (known == nullptr || !known->value.is_outside())
      signature_.add(name, {.value = space_.outside("datatypes", name.position())});
  };
  introduce(constructor);
  for (const SExpr &selector : constructor)
    if (selector.is_list()) introduce(selector);
}

void Interpreter::declare_constructors(const SExpr &datatype) {
  const bool parametric = datatype.size() == 3 && datatype[0].is(space_.symbols.intern("par"));
  for (const SExpr &constructor : (parametric ? datatype[2] : datatype).list("a list of constructors"))
    declare_constructor(constructor);
}

void Interpreter::declare_datatype(const SExpr &command) {
  signature_.declare_sort(command.list(3, "(declare-datatype NAME (CONSTRUCTOR ...))")[1], "datatypes");
  declare_constructors(command[2]);
}

void Interpreter::declare_datatypes(const SExpr &command) {
  const SExpr &sorts = command.list(3, "(declare-datatypes ((NAME ARITY) ...) (DATATYPE ...))")[1].list("a list");
  const SExpr &datatypes = command[2].list("a list of datatypes");
  if (!sorts.empty() && sorts[0].is_list()) {
    for (const SExpr &sort : sorts) signature_.declare_sort(sort.list(2, "(NAME ARITY)")[0], "datatypes");
    for (const SExpr &datatype : datatypes) declare_constructors(datatype);
    return;
  }
  // Before SMT-LIB 2.6, each datatype began with its name.
  for (const SExpr &datatype : datatypes) {
    if (datatype.empty()) datatype.fail("expected (NAME CONSTRUCTOR ...)");
    for (const SExpr &part : datatype) {
      if (&part == &datatype[0])
        signature_.declare_sort(part, "datatypes");
      else
        declare_constructor(part);
    }
  }
}

} // namespace trawl::smtlib
