// The part of the elaborator that gives names their meaning: binders, macros and predicates.
#include "src/smtlib/read/elaborator.hpp"

namespace trawl::smtlib {

std::size_t Elaborator::Call::hash() const {
  std::size_t result = mix(0, callee->rank);
  for (const Meaning &argument : arguments) result = mix(result, argument.hash());
  return result;
}

void Elaborator::bind(Symbol name, Meaning value) {
  std::uint32_t &innermost = innermost_[name];
  locals_.push_back({value, name, innermost});
  innermost = static_cast<std::uint32_t>(locals_.size());
}

void Elaborator::unbind(std::size_t locals) {
  for (; locals_.size() > locals; locals_.pop_back()) innermost_[locals_.back().name] = locals_.back().hidden;
}

/// All the bound terms have their values by now, so none of them sees the new names.
void Elaborator::bind_let(Frame &frame) {
  const SExpr &node = *frame.node;
  std::size_t place = frame.values;
  for (const SExpr &binding : node[1]) {
    const Symbol name = binding[0].name();
    if (innermost_[name] > frame.locals) binding.fail(space_.symbols.cite(name) + " is bound twice");
    bind(name, space_.shortened(values_[place++]));
  }
  values_.resize(frame.values);
  frame.task = Task::let;
  frame.next = &node[2];
  frame.end = node.after();
}

void Elaborator::bind_variables(const SExpr &list, std::vector<Var> *vars) {
  for (const SExpr &entry : list.list("a list of (NAME SORT)")) {
    const Symbol name = entry.list(2, "(NAME SORT)")[0].name();
    const Type type = signature_.type(entry[1]);
    space_.budget.spend(5);
    lasting_ = false;
    if (!type.sort) {
      bind(name, space_.outside(type.theory, entry[1].position()));
      continue;
    }
    const auto [var, value] = bound_variable(name, *type.sort);
    bind(name, value);
    locals_.back().var = var;
    if (vars != nullptr) vars->push_back(var);
  }
}

/// Clauses that use the same names get the same variables, and so share their atoms.
std::pair<Var, Meaning> Elaborator::bound_variable(Symbol name, Sort sort) {
  Pool &pool = pools_[{name, sort}];
  if (std::exchange(pool.command, command_) != command_) pool.used = 0;
  if (pool.used == pool.vars.size()) pool.vars.push_back(space_.fresh(sort, space_.symbols.text(name)));
  return pool.vars[pool.used++];
}

void Elaborator::forget_symbols(std::size_t kept) {
  space_.symbols.truncate(kept);
  operators_.forget_symbols(kept);
  if (!pools_.empty()) pools_ = {};
}

Meaning Elaborator::unknown_name(const SExpr &name, Usage usage) {
  const Symbol symbol = name.symbol();
  if (symbol == Symbol::truth || symbol == Symbol::falsity) return Formula::constant(symbol == Symbol::truth);
  if (is_operator(symbol)) name.fail(space_.symbols.cite(symbol) + " needs arguments");
  const std::string_view text = space_.symbols.text(symbol);
  if (name.is(symbol) && text.size() > 1 && text[0] == '-' &&
      text.find_first_not_of("0123456789", 1) == std::string_view::npos)
    return operators_.number(symbol);
  if (const char *theory = foreign_theory(text, usage))
    return space_.outside(theory + (" (" + space_.symbols.cite(symbol) + ")"), name.position());
  name.fail(space_.symbols.cite(symbol) + " is not declared");
}

void Elaborator::check_arguments(const SExpr &node, const Global &callee, std::span<Meaning> arguments) const {
  const std::size_t arity = callee.parameters.size();
  if (arguments.size() != arity)
    node.fail(space_.symbols.cite(callee.name) + " takes " + std::to_string(arity) +
              (arity == 1 ? " argument, not " : " arguments, not ") + std::to_string(arguments.size()));
  for (std::size_t i = 0; i < arity; ++i) {
    const Sort sort = callee.parameters[i].sort.value();
    if (!is_compound(sort) && !arguments[i].is_outside() && arguments[i].sort() == sort) continue;
    arguments[i] = space_.terms.operations.sorts[sort].is_opaque ? space_.stand_in(sort, node.position())
                                                                 : space_.fitted(arguments[i], sort);
    if (!arguments[i].fits({sort}))
      node[i + 1].fail(space_.symbols.cite(callee.name) + " needs " + space_.name(sort) + " here, not " +
                       space_.name(arguments[i].sort()));
  }
}

void Elaborator::call(const SExpr &node, const SExpr &name) {
  const Global &callee = *visible(name.symbol());
  const std::span<Meaning> arguments = std::span(values_).subspan(frames_.back().values);
  if (callee.value.is_outside()) return finish(callee.value);
  if (callee.use == Global::Use::member) return finish(structures_.apply(node, arguments));
  check_arguments(node, callee, arguments);
  if (callee.use == Global::Use::value) return finish(callee.value);
  if (callee.use == Global::Use::fold) return finish(structures_.fold(callee.fold, arguments[0]));
  if (callee.use != Global::Use::macro || checking_) lasting_ = false;
  const auto misplaced = [&](const char *what) {
    finish(space_.misplaced(space_.symbols.cite(callee.name) + what, node.position()));
  };
  if (callee.use == Global::Use::rule_variable)
    return dialect_ == Dialect::rules ? finish(callee.value) : misplaced(" of declare-var outside a rule");
  if (callee.use == Global::Use::predicate) {
    if (dialect_ == Dialect::rules && !callee.is_relation) return misplaced(" in a rule without declare-rel");
    for (const Meaning &argument : arguments)
      if (argument.is_outside()) return finish(argument);
  }
  Call call{&callee, {arguments.begin(), arguments.end()}};
  if (const auto known = calls_.find(call); known != calls_.end()) return finish(known->second);
  if (callee.use == Global::Use::macro) return expand(node, std::move(call));
  const Formula placeholder = atoms_.add({callee.predicate, call.arguments, node.position()});
  calls_.emplace(std::move(call), placeholder);
  finish(placeholder);
}

void Elaborator::expand(const SExpr &node, Call call) {
  const Global &macro = *call.callee;
  const SExpr &definition = macro.text.front();
  if (checking_) {
    const Type type = signature_.type(definition[definition.size() - 2]);
    return finish(type.sort ? bound_variable(macro.name, *type.sort).second
                            : space_.outside(type.theory, node.position()));
  }
  space_.expansion.charge(definition.extent());
  const Sight inside{static_cast<std::uint32_t>(locals_.size()), macro.rank};
  for (std::size_t i = 0; i < call.arguments.size(); ++i) values_.pop_back();
  if (!call.arguments.empty()) {
    const Meaning *argument = call.arguments.data();
    for (const SExpr &parameter : definition[2]) bind(parameter[0].symbol(), space_.shortened(*argument++));
  }
  expanding_.emplace_back(std::move(call), std::exchange(sight_, inside));
  Frame &frame = frames_.back();
  frame.task = Task::macro;
  frame.next = &definition[definition.size() - 1];
  frame.end = definition.after();
}

void Elaborator::name_term(const SExpr &annotation, Meaning value) {
  for (const SExpr *part = annotation[1].after(); part != annotation.after(); part = part->after()) {
    if (part->token() != SExpr::Token::keyword || part->symbol() != Symbol::named) continue;
    if (part->after() == annotation.after()) part->fail("expected a name after :named");
    const SExpr &name = *part->after();
    // Most such names are labels that nothing refers to, so a clash is no error.
    if (signature_.find(name.name()) != nullptr || name.symbol() <= Symbol::named || !expanding_.empty()) continue;
    const bool lasts = lasting_ || is_closed(annotation[1]);
    signature_.add(name, {.value = lasts ? value : space_.misplaced("a use of the name of a clause", name.position())});
  }
}

/// Whether the term has only operators and constants, and so means the same everywhere.
bool Elaborator::is_closed(const SExpr &term) {
  return std::none_of(&term, term.after(), [&](const SExpr &node) {
    if (!node.is_symbol()) return false;
    const Global *global = visible(node.symbol());
    return innermost_[node.symbol()] > 0 || node.is(Symbol::forall) || node.is(Symbol::exists) ||
           (global != nullptr && global->use != Global::Use::value && global->use != Global::Use::member);
  });
}

void Elaborator::define_function(const SExpr &command) {
  command.list(5, "(define-fun NAME ((NAME SORT) ...) SORT TERM)");
  define(command, &command[2]);
}

void Elaborator::define_constant(const SExpr &command) {
  define(command.list(4, "(define-const NAME SORT TERM)"), nullptr);
}

/// The last two elements of the command are the sort and the body.
void Elaborator::define(const SExpr &command, const SExpr *parameters) {
  const SExpr &sort = command[command.size() - 2], &body = *sort.after();
  checking_ = true;
  Global global;
  if (parameters != nullptr) {
    bind_variables(*parameters, nullptr);
    for (const SExpr &parameter : *parameters) global.parameters.push_back(signature_.type(parameter[1]));
  }
  const Type type = signature_.type(sort);
  const Meaning value = type.sort == Sort::real ? space_.fitted(term(body), Sort::real) : term(body);
  unbind(0);
  if (!value.fits(type)) body.fail("expected " + space_.name(*type.sort) + " here, not " + space_.name(value.sort()));
  const auto is_foreign = [](const Type &each) { return !each.sort; };
  const auto foreign = std::find_if(global.parameters.begin(), global.parameters.end(), is_foreign);
  if (is_foreign(type) || foreign != global.parameters.end()) {
    global.value = space_.outside(is_foreign(type) ? type.theory : foreign->theory, command.position());
  } else if (lasting_) {
    global.value = space_.shortened(value);
  } else {
    global.use = Global::Use::macro;
    global.text.assign(&command, command.after());
  }
  signature_.add(command[1], std::move(global));
}

Meaning Elaborator::function_body(const SExpr &parameters, const SExpr &body, std::vector<Var> &vars) {
  bind_variables(parameters, &vars);
  const Meaning value = term(body);
  unbind(0);
  return value;
}

Formula Elaborator::any_instance(const Global &predicate, Position position) {
  std::vector<Meaning> arguments;
  for (const Type &type : predicate.parameters)
    arguments.push_back(bound_variable(predicate.name, type.sort.value()).second);
  return atoms_.add({predicate.predicate, std::move(arguments), position});
}

} // namespace trawl::smtlib
