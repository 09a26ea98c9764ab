// The interpreter's commands that introduce names.
#include "src/smtlib/session/interpreter.hpp"

namespace trawl::smtlib {

void Interpreter::declare(const SExpr &name, const SExpr *parameters, const Type &result, bool is_relation) {
  const char *theory = result.sort ? nullptr : result.theory;
  std::vector<Sort> sorts;
  if (parameters != nullptr)
    for (const SExpr &parameter : parameters->list("a list of sorts")) {
      const Type type = signature_.type(parameter);
      if (!type.sort) theory = type.theory;
      sorts.push_back(type.sort ? *type.sort
                                : space_.terms.operations.sorts.opaque(to_text(parameter, space_.symbols)));
    }
  if (logic_ == Logic::open && result.sort == Sort::boolean && !sorts.empty()) settle_on_horn();
  not_horn_ = not_horn_ || (sorts.empty() && result.sort && result.sort != Sort::boolean);
  Session &declaring = session();
  change_stack();
  const bool is_predicate = horn_ != nullptr && result.sort == Sort::boolean;
  if (theory == nullptr || (is_predicate && !only_reading_)) {
    Global global = declaring.declare(name, sorts, *result.sort);
    global.is_relation = is_relation;
    return signature_.add(name, std::move(global));
  }
  const Meaning outside = space_.misplaced(theory, name.position());
  signature_.add(name, {.value = outside});
  // A model would have to define the predicate, even if no clause uses it.
  if (is_predicate && !unsupported_) unsupported_ = space_.reason(outside);
}

void Interpreter::declare_fun(const SExpr &command) {
  command.list(4, "(declare-fun NAME (SORT ...) SORT)");
  declare(command[1], &command[2], signature_.type(command[3]));
}

void Interpreter::declare_const(const SExpr &command) {
  command.list(3, "(declare-const NAME SORT)");
  declare(command[1], nullptr, signature_.type(command[2]));
}

/// Z3 allows the names of representations after the sorts.
void Interpreter::declare_rel(const SExpr &command) {
  if (command.size() < 3) command.fail("expected (declare-rel NAME (SORT ...))");
  horn_session();
  declare(command[1], &command[2], {Sort::boolean}, true);
}

void Interpreter::declare_var(const SExpr &command) {
  const SExpr &name = command.list(3, "(declare-var NAME SORT)")[1];
  horn_session();
  const Type type = signature_.type(command[2]);
  if (!type.sort) return signature_.add(name, {.value = space_.outside(type.theory, name.position())});
  const Meaning value = space_.fresh(*type.sort, space_.symbols.text(name.name())).second;
  signature_.add(name, {.use = Global::Use::rule_variable, .value = value});
}

void Interpreter::define_fun(const SExpr &command) { elaborator_.define_function(command); }

void Interpreter::define_const(const SExpr &command) { elaborator_.define_constant(command); }

/// Such a definition is an axiom, and can be contradictory even if nothing uses it.
void Interpreter::declare_recursive(const SExpr &name) {
  const Meaning outside =
      space_.misplaced("the recursive function " + space_.symbols.cite(name.name()), name.position());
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
  signature_.sorts.declare_foreign(command[1], "uninterpreted sorts");
}

void Interpreter::define_sort(const SExpr &command) {
  command.list(4, "(define-sort NAME (NAME ...) SORT)");
  signature_.sorts.define(command[1], command[2], command[3]);
}

void Interpreter::declare_members(const SExpr &name, const SExpr *parameters, const SExpr &list) {
  signature_.sorts.declare_datatype(name, parameters, list);
  for (const SExpr &constructor : list) {
    if (&constructor == &name) continue;
    signature_.add_member(constructor.empty() ? constructor : constructor[0]);
    for (const SExpr &field : constructor)
      if (&field != &constructor[0]) signature_.add_member(field.list(2, "(SELECTOR SORT)")[0]);
  }
}

void Interpreter::declare_body(const SExpr &name, const SExpr &datatype) {
  const bool parametric = datatype.size() == 3 && datatype[0].is(space_.symbols.intern("par"));
  declare_members(name, parametric ? &datatype[1] : nullptr, parametric ? datatype[2] : datatype);
}

void Interpreter::declare_datatype(const SExpr &command) {
  declare_body(command.list(3, "(declare-datatype NAME (CONSTRUCTOR ...))")[1], command[2]);
}

void Interpreter::declare_datatypes(const SExpr &command) {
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
