// The part of the elaborator that gives names their meaning: binders, functions and macros.
#include "src/format/smtlib/elaborator.hpp"
#include "src/syntax/walk.hpp"

namespace trawl::smtlib {

std::size_t Elaborator::Call::hash() const {
  std::size_t result = mix(0, callee->rank);
  for (const Term argument : arguments) result = mix(result, index(argument));
  return result;
}

void Elaborator::bind(Symbol name, Term term) {
  std::uint32_t &innermost = innermost_[name];
  locals_.push_back({term, name, innermost});
  innermost = static_cast<std::uint32_t>(locals_.size());
}

void Elaborator::unbind(std::size_t locals) {
  for (; locals_.size() > locals; locals_.pop_back()) innermost_[locals_.back().name] = locals_.back().hidden;
}

std::vector<Term> Elaborator::bound_since(std::size_t locals) const {
  std::vector<Term> result;
  result.reserve(locals_.size() - locals + 1);
  for (const Local &each : std::span(locals_).subspan(locals)) result.push_back(each.term);
  return result;
}

/// All the bound terms are made by now, so none of them sees the new names.
void Elaborator::bind_let(Frame &frame) {
  const SExpr &node = *frame.node;
  std::size_t place = frame.values;
  for (const SExpr &binding : node[1]) {
    const Symbol name = binding[0].name();
    if (innermost_[name] > frame.locals) binding.fail(symbols_.cite(name) + " is bound twice");
    bind(name, values_[place++]);
  }
  values_.resize(frame.values);
  frame.task = Task::let;
  frame.next = &node[2];
  frame.end = node.after();
}

void Elaborator::bind_variables(const SExpr &list) {
  for (const SExpr &entry : list.list("a list of (NAME SORT)")) {
    const Symbol name = entry.list(2, "(NAME SORT)")[0].name();
    budget_.spend(5);
    bind(name, bound_variable(name, signature_.sorts.sort(entry[1])));
  }
}

// Clauses that use the same names get the same variables, and so share their terms.
Term Elaborator::bound_variable(Symbol name, Sort sort) {
  lasting_ = false;
  Pool &pool = pools_[{name, sort}];
  if (std::exchange(pool.command, command_) != command_) pool.used = 0;
  if (pool.used == pool.variables.size()) pool.variables.push_back(terms_.variable(symbols_.text(name), sort));
  return pool.variables[pool.used++];
}

void Elaborator::forget(syntax::Terms::Mark mark) {
  start_command();
  builder_.forget(mark);
  if (!pools_.empty()) pools_ = {};
}

void Elaborator::call(const Global &callee, const SExpr &name, std::span<Term> arguments) {
  const std::string_view text = symbols_.text(callee.name);
  if (callee.use != Global::Use::member)
    builder_.settle_all(arguments,
                        callee.use == Global::Use::function ? terms_[callee.function].parameters : callee.parameters);
  switch (callee.use) {
  case Global::Use::term: return syntax::fit_all(terms_, text, arguments, {}), finish(callee.term);
  case Global::Use::label: return syntax::fit_all(terms_, text, arguments, {}), finish(labelled(callee));
  case Global::Use::function: return finish(syntax::call(terms_, callee.function, arguments));
  case Global::Use::macro:
    return syntax::fit_all(terms_, text, arguments, callee.parameters), expand(callee, arguments);
  case Global::Use::member: break;
  }
  if (const std::optional<Term> term = builder_.member(callee.name, arguments)) return finish(*term);
  // A selector may be named like an operator.
  if (signature_.operation(callee.name) && arguments.size() > 1) return finish(apply_builtin(name, arguments));
  throw syntax::SortError(symbols_.cite(callee.name) + (arguments.empty() ? " needs its sort: write (as NAME SORT)"
                                                                          : " does not take these arguments"));
}

void Elaborator::expand(const Global &macro, std::span<Term> arguments) {
  if (checking_) return finish(bound_variable(macro.name, macro.result));
  Call call{&macro, {arguments.begin(), arguments.end()}};
  if (const Term *known = find_value(calls_, call)) return finish(*known);
  const SExpr &definition = macro.text.front();
  expansion_.charge(definition.extent());
  const Sight inside{static_cast<std::uint32_t>(locals_.size()), macro.rank};
  Frame &frame = frames_.back();
  values_.resize(frame.values);
  if (!call.arguments.empty()) {
    const Term *argument = call.arguments.data();
    for (const SExpr &parameter : definition[2]) bind(parameter[0].symbol(), *argument++);
  }
  expanding_.emplace_back(std::move(call), std::exchange(sight_, inside));
  frame.task = Task::macro;
  frame.next = &definition[definition.size() - 1];
  frame.end = definition.after();
}

/// Its bound variables are those of its own command, which this one may use for something else.
Term Elaborator::labelled(const Global &label) {
  if (!terms_.has(syntax::Content::variable, label.term)) return label.term;
  lasting_ = false;
  expansion_.charge(syntax::subterms(terms_, label.term).size());
  if (!syntax::free_variables(terms_, label.term).empty()) throw Unsupported("a use of the name of a clause");
  return syntax::substituted(terms_, label.term, {});
}

void Elaborator::name_term(const SExpr &annotation, Term term) {
  if (on_annotation && expanding_.empty()) on_annotation(annotation, term);
  for (const SExpr *part = annotation[1].after(); part != annotation.after(); part = part->after()) {
    if (part->token() != SExpr::Token::keyword || part->symbol() != Symbol::named) continue;
    if (part->after() == annotation.after()) part->fail("expected a name after :named");
    const SExpr &name = *part->after();
    // Most such names are labels that nothing refers to, so a clash is no error.
    if (signature_.find(name.name()) != nullptr || name.symbol() <= Symbol::falsity ||
        signature_.operation(name.symbol()) || !expanding_.empty())
      continue;
    signature_.add(name,
                   {.use = lasting_ ? Global::Use::term : Global::Use::label, .term = term, .is_annotation = true});
  }
}

Term Elaborator::function_body(const SExpr &parameters, const SExpr &body, Sort result, std::vector<Term> &variables) {
  bind_variables(parameters);
  variables = bound_since(0);
  const Term made = term(body, result);
  unbind(0);
  return made;
}

void Elaborator::define(const SExpr &command) {
  const SExpr &sort = command[command.size() - 2];
  checking_ = true;
  if (command.size() == 5) bind_variables(command[2]);
  Global global{.result = signature_.sorts.sort(sort)};
  for (const Term variable : bound_since(0)) global.parameters.push_back(terms_.sort(variable));
  try {
    global.term = term(*sort.after(), global.result);
  } catch (const Unsupported &) { // That matters only if something calls it.
    lasting_ = false;
  }
  unbind(0);
  if (!lasting_) {
    global.use = Global::Use::macro;
    global.text.assign(&command, command.after());
  }
  signature_.add(command[1], std::move(global));
}

} // namespace trawl::smtlib
