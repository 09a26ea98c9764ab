// The walk over a term. Names and their scopes are in names.cpp, and the cases of a datatype in match.cpp.
#include "src/format/smtlib/elaborator.hpp"

namespace trawl::smtlib {

void Elaborator::start_command() {
  ++command_;
  checking_ = false;
  lasting_ = true;
  frames_.clear();
  values_.clear();
  expanding_.clear();
  sight_ = {};
  unbind(0);
  if (!calls_.empty()) calls_ = {};
  expansion_.restart();
}

Term Elaborator::term(const SExpr &text) {
  enter(text);
  while (!frames_.empty()) {
    Frame &frame = frames_.back();
    if (frame.next != frame.end) {
      const SExpr &element = *std::exchange(frame.next, frame.next->after());
      enter(frame.task == Task::bindings ? element.list(2, "(NAME TERM)")[1] : element);
      continue;
    }
    const SExpr &node = *frame.node;
    try {
      leave();
    } catch (const syntax::SortError &error) {
      const bool is_listed = error.argument && *error.argument + 1 < node.size();
      (is_listed ? node[*error.argument + 1] : node).fail(error.what());
    } catch (Unsupported &construct) {
      construct.locate(node.position());
      throw;
    }
  }
  const Term result = values_.back();
  values_.pop_back();
  return result;
}

Term Elaborator::term(const SExpr &text, Sort sort) {
  Term given = term(text);
  builder_.settle(given, sort);
  const std::optional<Term> result = syntax::fitted(terms_, given, sort);
  if (!result) text.fail("expected " + terms_.sorts[sort].name + " here, not " + terms_.sorts[terms_.sort(given)].name);
  return *result;
}

inline void Elaborator::enter(const SExpr &node) {
  if (node.is_list()) return enter_list(node);
  if (!node.is_symbol()) {
    const std::optional<Term> literal = builder_.literal(node);
    if (!literal) node.fail("expected a term");
    return values_.push_back(*literal);
  }
  if (const Local *bound = local(node.symbol())) return values_.push_back(bound->term);
  const Global *global = visible(node.symbol());
  if (global != nullptr && global->use == Global::Use::term) return values_.push_back(global->term);
  push_application(node, node);
}

void Elaborator::enter_list(const SExpr &node) {
  budget_.spend(5);
  if (node.empty()) node.fail("expected a term");
  const SExpr &head = node[0];
  if (head.is_list()) {
    if (head.size() < 3 || !(head[0].is(Symbol::indexed) || head[0].is(Symbol::as)))
      head.fail("expected the name of a function");
    return push_application(node, head);
  }
  if (!head.is_symbol()) head.fail("expected the name of a function");
  const Symbol name = head.symbol();
  if (is_reserved(name) && head.is(name)) return enter_reserved(node);
  // A variable named like an operator does not hide it: only the operator can take arguments.
  if (local(name) != nullptr && (visible(name) != nullptr || !signature_.operation(name)))
    head.fail(symbols_.cite(name) + " is a variable, not a function");
  push_application(node, head);
}

void Elaborator::enter_reserved(const SExpr &node) {
  switch (node[0].symbol()) {
  case Symbol::let: {
    const SExpr &bindings = node.list(3, "(let ((NAME TERM) ...) TERM)")[1].list("a list of bindings");
    return push(Task::bindings, node, &bindings + 1, bindings.after());
  }
  case Symbol::annotate:
    if (node.size() < 2) node.fail("expected (! TERM ATTRIBUTE ...)");
    return push(Task::annotation, node, &node[1], node[1].after());
  case Symbol::match:
    if (node.list(3, "(match TERM ((PATTERN TERM) ...))")[2].empty()) node[2].fail("expected a list of cases");
    return push(Task::match, node, &node[1], &node[2]);
  case Symbol::as:
  case Symbol::indexed: return push_application(node, node);
  default:
    node.list(3, "(QUANTIFIER ((NAME SORT) ...) TERM)");
    push(Task::binder, node, &node[2], node.after());
    return bind_variables(node[1]);
  }
}

void Elaborator::push(Task task, const SExpr &node, const SExpr *first, const SExpr *end) {
  frames_.push_back({&node, nullptr, first, end, static_cast<std::uint32_t>(values_.size()),
                     static_cast<std::uint32_t>(locals_.size()), task});
}

/// The head is the node itself if that has no arguments.
void Elaborator::push_application(const SExpr &node, const SExpr &head) {
  push(Task::application, node, head.after(), node.after());
  frames_.back().head = &head;
}

void Elaborator::leave() {
  Frame &frame = frames_.back();
  const SExpr &node = *frame.node;
  const std::span<Term> values = std::span(values_).subspan(frame.values);
  switch (frame.task) {
  case Task::application: return apply(*frame.head, values);
  case Task::match: return next_case(frame);
  case Task::bindings: return bind_let(frame);
  case Task::let: return finish(values[0]);
  case Task::annotation: return name_term(node, values[0]), finish(values[0]);
  case Task::binder: {
    const Op op = node[0].is(Symbol::forall) ? Op::forall : node[0].is(Symbol::exists) ? Op::exists : Op::lambda;
    return finish(syntax::bind(terms_, op, bound_since(frame.locals), values[0]));
  }
  case Task::macro: {
    auto [call, sight] = std::move(expanding_.back());
    expanding_.pop_back();
    sight_ = sight;
    builder_.settle(values[0], call.callee->result);
    const Term result = syntax::fitted(terms_, values[0], call.callee->result).value();
    calls_.emplace(std::move(call), result);
    return finish(result);
  }
  }
}

/// Replaces the top frame by its term.
void Elaborator::finish(Term term) {
  if (locals_.size() > frames_.back().locals) unbind(frames_.back().locals);
  values_.resize(frames_.back().values);
  values_.push_back(term);
  frames_.pop_back();
}

void Elaborator::apply(const SExpr &head, std::span<Term> arguments) {
  if (head.is_list() && head[0].is(Symbol::as)) return apply_ascribed(head, arguments);
  if (head.is_list())
    return finish(syntax::at(head.position(), [&] {
      const std::optional<Op> op = head.size() > 1 ? signature_.operation(head[1].name()) : std::nullopt;
      return builder_.indexed(head, op, arguments);
    }));
  if (const Global *global = visible(head.symbol())) return call(*global, head, arguments);
  finish(apply_builtin(head, arguments));
}

/// `as` only chooses among what the name can mean here, so a variable or a function hides a constructor.
void Elaborator::apply_ascribed(const SExpr &head, std::span<Term> arguments) {
  const SExpr &name = head.list(3, "(as NAME SORT)")[1];
  const Local *bound = name.is_symbol() ? local(name.symbol()) : nullptr;
  const Global *global = name.is_symbol() ? visible(name.symbol()) : nullptr;
  const bool is_own = bound != nullptr || (global != nullptr && global->use != Global::Use::member);
  if (name.is_symbol() && (!is_own || (name.symbol() == Symbol::fill && !arguments.empty())))
    if (const std::optional<Term> term = builder_.ascribed(head, arguments)) return finish(*term);
  const Sort sort = signature_.sorts.sort(head[2]);
  const auto require = [&](Sort given) {
    if (given != sort) head.fail("the term does not have this sort");
  };
  if (bound != nullptr) {
    if (!arguments.empty()) name.fail(symbols_.cite(name.symbol()) + " is a variable, not a function");
    return require(terms_.sort(bound->term)), finish(bound->term);
  }
  if (!name.is_list() && !name.is_symbol() && arguments.empty())
    if (const std::optional<Term> literal = builder_.literal(name))
      return require(terms_.sort(*literal)), finish(*literal);
  const bool is_macro = global != nullptr && global->use == Global::Use::macro;
  if (is_macro) require(global->result);
  if (!name.is_symbol() && (name.size() < 3 || !name[0].is(Symbol::indexed))) name.fail("expected a name");
  apply(name, arguments);
  if (!is_macro) require(terms_.sort(values_.back()));
}

Term Elaborator::apply_builtin(const SExpr &name, std::span<Term> arguments) {
  const Symbol symbol = name.symbol();
  const bool is_applied = frames_.back().head != frames_.back().node;
  if (const std::optional<Op> op = signature_.operation(symbol); op && (is_applied || *op < Op::select)) {
    if (!is_applied) name.fail(symbols_.cite(symbol) + " needs arguments");
    builder_.settle_all(arguments);
    if (syntax::info(*op).indices > 0) name.fail("expected (_ NAME INDEX ...)");
    if ((op == Op::select || op == Op::store) && !arguments.empty() &&
        terms_.sorts.is(syntax::SortKind::foreign, terms_.sort(arguments[0])))
      return builder_.foreign_access(*op, arguments);
    return syntax::apply(terms_, *op, arguments);
  }
  if (symbol == Symbol::truth || symbol == Symbol::falsity) {
    if (is_applied) name.fail(symbols_.cite(symbol) + " is a constant, not a function");
    return terms_.truth(symbol == Symbol::truth);
  }
  std::optional<Term> term = is_applied ? std::nullopt : builder_.literal(name);
  if (!term) term = builder_.member(symbol, arguments);
  if (!term) builder_.settle_all(arguments);
  if (!term) term = builder_.foreign(symbol, arguments);
  if (!term && extension) term = extension(symbol, arguments);
  if (!term) name.fail(symbols_.cite(symbol) + " is not declared");
  return *term;
}

} // namespace trawl::smtlib
