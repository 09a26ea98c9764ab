// The walk over a term. Names and their scopes are in names.cpp, and the cases of a datatype in match.cpp.
#include "src/smtlib/read/elaborator.hpp"

namespace trawl::smtlib {

Elaborator::Elaborator(Workspace &workspace, Signature &signature)
    : space_(workspace), signature_(signature), bitvectors_(workspace), operators_(workspace, bitvectors_.blaster()),
      structures_(workspace, signature.sorts), atoms_(space_.terms, space_.roles),
      quantifiers_(space_.terms, space_.roles) {}

void Elaborator::start_command(Dialect dialect) {
  ++command_;
  dialect_ = dialect;
  checking_ = false;
  lasting_ = true;
  atoms_.clear();
  quantifiers_.clear();
  if (!calls_.empty()) calls_ = {};
  space_.expansion.restart();
  space_.integers.start_command();
}

Meaning Elaborator::term(const SExpr &term) {
  enter(term);
  while (!frames_.empty()) {
    Frame &frame = frames_.back();
    if (frame.next == frame.end) {
      leave();
      continue;
    }
    const SExpr &element = *frame.next;
    frame.next = element.after();
    enter(frame.task == Task::bindings ? element.list(2, "(NAME TERM)")[1] : element);
  }
  const Meaning value = values_.back();
  values_.pop_back();
  return value;
}

Formula Elaborator::formula(const SExpr &term) {
  const Meaning value = space_.fitted(this->term(term), Sort::boolean);
  if (value.is_outside()) throw Unsupported(space_.reason(value));
  if (!value.is_bool()) term.fail("expected Bool here, not " + space_.name(value.sort()));
  return value.formula();
}

inline void Elaborator::enter(const SExpr &node) {
  if (node.is_list()) return enter_list(node);
  if (!node.is_symbol()) return values_.push_back(atom(node));
  if (const std::uint32_t local = innermost_[node.symbol()]; local > sight_.first_local)
    return values_.push_back(locals_[local - 1].value);
  const Global *global = visible(node.symbol());
  if (global == nullptr) return values_.push_back(unknown_name(node, Usage::alone));
  if (global->use == Global::Use::value) return values_.push_back(global->value);
  push(Task::call, node, node.after(), node.after());
}

void Elaborator::enter_list(const SExpr &node) {
  space_.budget.spend(10);
  if (node.empty()) node.fail("expected a term");
  const SExpr &head = node[0];
  if (head.is_list()) return enter_indexed(node);
  if (!head.is_symbol()) head.fail("expected the name of a function");
  const Symbol name = head.symbol();
  if (is_reserved(name) && head.is(name)) return enter_reserved(node);
  // A variable named like an operator does not hide it: only the operator can take arguments.
  const bool declared = visible(name) != nullptr;
  if (!declared && is_operator(name)) return push(Task::operation, node, head.after(), node.after());
  if (innermost_[name] > sight_.first_local) head.fail(space_.symbols.cite(name) + " is a variable, not a function");
  if (declared) return push(Task::call, node, head.after(), node.after());
  if (name == Symbol::select || name == Symbol::store || space_.symbols.text(name).starts_with("is-"))
    return push(Task::structure, node, head.after(), node.after());
  if (BitVectors::has(space_.symbols.text(name))) return push(Task::bitvector, node, head.after(), node.after());
  const Meaning outside = unknown_name(head, Usage::applied);
  if (!outside.is_outside()) head.fail(space_.symbols.cite(name) + " is a constant, not a function");
  push(Task::foreign, node, head.after(), node.after());
  values_.push_back(outside);
}

void Elaborator::enter_reserved(const SExpr &node) {
  switch (const Symbol word = node[0].symbol()) {
  case Symbol::let: {
    const SExpr &bindings = node.list(3, "(let ((NAME TERM) ...) TERM)")[1].list("a list of bindings");
    return push(Task::bindings, node, &bindings + 1, bindings.after());
  }
  case Symbol::forall:
  case Symbol::exists:
    node.list(3, "(QUANTIFIER ((NAME SORT) ...) TERM)");
    push(Task::quantifier, node, &node[2], node.after());
    return bind_variables(node[1], nullptr);
  case Symbol::annotate:
    if (node.size() < 2) node.fail("expected (! TERM ATTRIBUTE ...)");
    return push(Task::annotation, node, &node[1], node[1].after());
  case Symbol::as: {
    const SExpr &name = node.list(3, "(as NAME SORT)")[1];
    const Type type = signature_.type(node[2]);
    if (!type.sort) return values_.push_back(space_.outside(type.theory, node.position()));
    if (name.is_symbol() && structures_.constructor(*type.sort, name.symbol()))
      return push(Task::structure, node, node.after(), node.after());
    return push(Task::annotation, node, &name, name.after());
  }
  case Symbol::match:
    if (node.list(3, "(match TERM ((PATTERN TERM) ...))")[2].empty()) node[2].fail("expected a list of cases");
    return push(Task::match, node, &node[1], &node[2]);
  case Symbol::indexed: {
    if (node.size() < 3) node.fail("expected (_ NAME INDEX ...)");
    const std::string_view text = space_.symbols.text(node[1].name());
    if (text.starts_with("bv") && text.size() > 2 && text.find_first_not_of("0123456789", 2) == std::string_view::npos)
      return values_.push_back(bitvectors_.literal(node));
    const char *theory = foreign_theory(text, Usage::applied);
    return values_.push_back(space_.outside(theory != nullptr ? theory : "an indexed constant", node.position()));
  }
  default: return values_.push_back(space_.outside(space_.symbols.cite(word), node.position()));
  }
}

/// A list whose head is a list.
void Elaborator::enter_indexed(const SExpr &node) {
  const SExpr &head = node[0];
  if (head.size() < 3 || !(head[0].is(Symbol::indexed) || head[0].is(Symbol::as)))
    head.fail("expected the name of a function");
  if (head[1].is(Symbol::divisible)) return push(Task::divisible, node, head.after(), node.after());
  const Symbol name = head[1].name();
  if (head[0].is(Symbol::as) ? visible(name) == nullptr || visible(name)->use == Global::Use::member
                             : name == Symbol::tester)
    return push(Task::structure, node, head.after(), node.after());
  if (BitVectors::has(space_.symbols.text(name))) return push(Task::bitvector, node, head.after(), node.after());
  const char *theory = foreign_theory(space_.symbols.text(name), Usage::applied);
  push(Task::foreign, node, head.after(), node.after());
  values_.push_back(
      space_.outside(theory != nullptr ? theory : "the function " + space_.symbols.cite(name), head.position()));
}

void Elaborator::push(Task task, const SExpr &node, const SExpr *first, const SExpr *end) {
  frames_.push_back({&node, first, end, static_cast<std::uint32_t>(values_.size()),
                     static_cast<std::uint32_t>(locals_.size()), task});
}

void Elaborator::leave() {
  Frame &frame = frames_.back();
  const SExpr &node = *frame.node;
  const std::span<Meaning> values = std::span(values_).subspan(frame.values);
  switch (frame.task) {
  case Task::operation: return finish(operators_.apply(node, values));
  case Task::divisible: return finish(operators_.divisible(node, values));
  case Task::bitvector: return finish(bitvectors_.apply(node, values));
  case Task::structure: return finish(structures_.apply(node, values));
  case Task::match: return next_case(frame);
  case Task::call: return call(node, node.is_list() ? node[0] : node);
  case Task::bindings: return bind_let(frame);
  case Task::foreign:
  case Task::let: return finish(values[0]);
  case Task::annotation:
    if (node[0].is(Symbol::annotate))
      name_term(node, values[0]);
    else if (!values[0].fits(signature_.type(node[2])))
      node.fail("the term does not have this sort");
    return finish(values[0]);
  case Task::quantifier: {
    values[0] = space_.fitted(values[0], Sort::boolean);
    if (values[0].is_term()) node[2].fail("expected Bool here, not " + space_.name(values[0].sort()));
    if (values[0].is_outside() || node[1].empty()) return finish(values[0]);
    const bool universal = node[0].is(Symbol::forall);
    Exists exists{values[0].formula() ^ universal, universal, node.position()};
    for (const Local &local : std::span(locals_).subspan(frame.locals))
      if (local.var) exists.bound.push_back(*local.var);
    return finish(quantifiers_.add(std::move(exists)) ^ universal);
  }
  case Task::macro:
    sight_ = expanding_.back().second;
    calls_.emplace(std::move(expanding_.back().first), values[0]);
    expanding_.pop_back();
    return finish(values[0]);
  }
}

/// Replaces the top frame by its value.
void Elaborator::finish(Meaning value) {
  if (locals_.size() > frames_.back().locals) unbind(frames_.back().locals);
  values_.resize(frames_.back().values);
  values_.push_back(value);
  frames_.pop_back();
}

Meaning Elaborator::atom(const SExpr &node) {
  switch (node.token()) {
  case SExpr::Token::numeral: return operators_.number(node.symbol());
  case SExpr::Token::decimal: return operators_.decimal(node.symbol());
  case SExpr::Token::bits: return bitvectors_.literal(node);
  case SExpr::Token::string: return space_.outside("strings", node.position());
  default: node.fail("expected a term");
  }
}

} // namespace trawl::smtlib
