#include "src/format/smtlib/sort_names.hpp"

#include "src/format/smtlib/foreign.hpp"
#include "src/format/smtlib/parser.hpp"

namespace trawl::smtlib {
namespace {

constexpr std::size_t deepest_sort = 200;

std::vector<Symbol> names_in(const SExpr *list) {
  std::vector<Symbol> names;
  if (list != nullptr)
    for (const SExpr &name : list->list("a list of sort parameters")) names.push_back(name.name());
  return names;
}

const SExpr &head_of(const SExpr &constructor) { return constructor.empty() ? constructor : constructor[0]; }

} // namespace

SortNames::SortNames(SymbolTable &symbols, syntax::Sorts &sorts) : symbols_(symbols), sorts_(sorts) {
  const Limits limits;
  Budget budget;
  const auto text = format::open_text("((nil) (insert (head T) (tail (List T))))");
  Parser parser(*text, symbols, limits, budget);
  const SExpr &constructors = *parser.next();
  list_ = {Form::datatype, {symbols.intern("T")}, {&constructors, constructors.after()}};
  for (const SExpr &constructor : constructors) owners_[constructor[0].symbol()].push_back(Symbol::list);
}

SortNames::Entry *SortNames::find(Symbol name) {
  const auto found = entries_.find(name);
  return found != entries_.end() ? &found->second : name == Symbol::list ? &list_ : nullptr;
}

void SortNames::add(const SExpr &name, Entry entry) {
  const Symbol symbol = name.name();
  if (replaceable_.erase(symbol) > 0) entries_.erase(symbol);
  if (symbol == Symbol::integer || symbol == Symbol::boolean || !entries_.emplace(symbol, std::move(entry)).second)
    name.fail("the sort " + symbols_.cite(symbol) + " is already declared");
  order_.push_back(symbol);
}

void SortNames::forget(std::size_t names, std::size_t sorts) {
  for (; order_.size() > names; order_.pop_back()) entries_.erase(order_.back());
  if (sorts >= sorts_.size()) return;
  const auto is_gone = [&](Sort sort) { return static_cast<std::size_t>(sort) >= sorts; };
  const auto is_stale = [&](const auto &made) {
    return is_gone(made.second) || std::ranges::any_of(made.first, is_gone);
  };
  for (auto &[name, entry] : entries_) std::erase_if(entry.instances, is_stale);
  std::erase_if(list_.instances, is_stale);
}

void SortNames::define(const SExpr &name, const SExpr &parameters, const SExpr &body) {
  Entry entry{Form::alias, names_in(&parameters), {&body, body.after()}};
  Scope trial;
  for (const Symbol parameter : entry.parameters) trial.emplace_back(parameter, Sort::integer);
  entry.instances.emplace(std::vector(trial.size(), Sort::integer), resolve(body, trial, 0));
  add(name, std::move(entry));
}

void SortNames::declare_datatype(const SExpr &name, const SExpr *parameters, const SExpr &list) {
  Entry entry{Form::datatype, names_in(parameters), {&list, list.after()}};
  entry.is_old = !list.list("a list of constructors").empty() && &list[0] == &name;
  if (list.size() == (entry.is_old ? 1 : 0)) list.fail("a datatype needs a constructor");
  add(name, std::move(entry));
  for (const SExpr &constructor : list) {
    if (&constructor == &name) continue;
    std::vector<Symbol> &owners = owners_[head_of(constructor).name()];
    if (std::ranges::count(owners, name.symbol()) == 0) owners.push_back(name.symbol());
  }
}

void SortNames::adopt(Sort sort) {
  const std::string_view text = sorts_[sort].name;
  const Symbol name = symbols_.intern(text.starts_with('|') ? text.substr(1, text.size() - 2) : text);
  entries_[name].instances[{}] = sort;
  for (const syntax::Constructor &each : sorts_[sort].constructors) owners_[symbols_.intern(each.name)].push_back(name);
}

Sort SortNames::resolve(const SExpr &sort, const Scope &scope, std::size_t depth) {
  if (depth > deepest_sort) sort.fail("sorts are nested past the limit of " + std::to_string(deepest_sort) + " levels");
  if (sort.is_list() && sort.size() < 2) sort.fail("expected a sort");
  const bool is_indexed = sort.is_list() && sort[0].is(Symbol::indexed);
  const SExpr &head = !sort.is_list() ? sort : sort[is_indexed ? 1 : 0];
  if (!head.is_symbol()) head.fail("expected a sort");
  for (const auto &[parameter, given] : scope)
    if (!sort.is_list() && parameter == head.symbol()) return given;
  // An instance of a parametric sort is adopted under its whole text.
  if (sort.is_list() && !is_indexed && head.symbol() != Symbol::array && !declares(head.symbol()))
    if (const Entry *adopted = find(symbols_.intern(to_text(sort, symbols_)));
        adopted && adopted->form == Form::adopted)
      return adopted->instances.at({});
  std::vector<Sort> arguments;
  for (const SExpr &argument : sort)
    if (!is_indexed && &argument != &head) arguments.push_back(resolve(argument, scope, depth + 1));
  Entry *entry = is_indexed ? nullptr : find(head.symbol());
  if (entry == nullptr) return syntax::at(sort.position(), [&] { return builtin(sort, head, arguments); });
  // Before SMT-LIB 2.6, a datatype named itself without its parameters.
  if (entry->is_old && !sort.is_list() && scope.size() == entry->arity)
    for (const auto &[parameter, given] : scope) arguments.push_back(given);
  if (arguments.size() != entry->arity)
    sort.fail("the sort " + symbols_.cite(head.symbol()) + " has " + std::to_string(entry->arity) + " parameters");
  return instance(head.symbol(), *entry, arguments, depth + 1);
}

Sort SortNames::builtin(const SExpr &sort, const SExpr &head, const std::vector<Sort> &arguments) {
  const auto taking = [&](std::size_t arity, Sort result) {
    if (sort.size() != (arity == 0 ? 0 : arity + 1) || arguments.size() != arity)
      sort.fail("the sort " + symbols_.cite(head.symbol()) + " has " + std::to_string(arity) + " parameters");
    return result;
  };
  switch (head.symbol()) {
  case Symbol::integer: return taking(0, Sort::integer);
  case Symbol::boolean: return taking(0, Sort::boolean);
  case Symbol::real: return taking(0, Sort::real);
  case Symbol::string: return taking(0, Sort::string);
  case Symbol::bitvector: {
    const SExpr &width = sort.list(3, "(_ BitVec WIDTH)")[2];
    if (count_of(width, symbols_) == 0) width.fail("expected a positive numeral");
    return syntax::at(width.position(), [&] { return sorts_.word(count_of(width, symbols_)); });
  }
  case Symbol::array: {
    if (arguments.size() <= 2) return taking(2, {}), sorts_.array(arguments[0], arguments[1]);
    std::string name = "(Array";
    for (const Sort argument : arguments) name += " " + sorts_[argument].name;
    return sorts_.foreign(name + ")", arguments.back());
  }
  default: break;
  }
  std::vector<std::uint32_t> indices;
  for (const SExpr &part : sort)
    if (part.token() == SExpr::Token::numeral) indices.push_back(count_of(part, symbols_));
  if (const auto foreign = foreign_sort(sorts_, {symbols_.text(head.symbol()), indices, arguments})) return *foreign;
  head.fail("the sort " + symbols_.cite(head.symbol()) + " is not declared");
}

Sort SortNames::instance(Symbol name, Entry &entry, const std::vector<Sort> &arguments, std::size_t depth) {
  if (const auto known = entry.instances.find(arguments); known != entry.instances.end()) return known->second;
  Scope scope;
  for (const Symbol parameter : entry.parameters) scope.emplace_back(parameter, arguments[scope.size()]);
  if (entry.form == Form::alias) return entry.instances[arguments] = resolve(entry.text.front(), scope, depth);
  std::string title = symbol_text(symbols_.text(name));
  for (const Sort argument : arguments) title += " " + sorts_[argument].name;
  if (!arguments.empty()) title = "(" + title + ")";
  if (entry.form == Form::uninterpreted) return entry.instances[arguments] = sorts_.uninterpreted(title);
  const Sort datatype = entry.instances[arguments] = sorts_.datatype(title, !arguments.empty());
  ++open_;
  define_fields(datatype, entry, scope, depth);
  if (--open_ == 0 && !sorts_.complete())
    entry.text.front().fail("the datatype " + symbols_.cite(name) + " has no values");
  return datatype;
}

void SortNames::define_fields(Sort datatype, const Entry &entry, const Scope &scope, std::size_t depth) {
  const auto text = [&](const SExpr &word) { return std::string(symbols_.text(word.name())); };
  std::vector<syntax::Constructor> constructors;
  const SExpr &list = entry.text.front();
  for (const SExpr *each = &list[entry.is_old ? 1 : 0]; each != list.after(); each = each->after()) {
    syntax::Constructor constructor{text(head_of(*each))};
    for (const SExpr &field : *each)
      if (&field != &(*each)[0])
        constructor.fields.push_back({text(field.list(2, "(SELECTOR SORT)")[0]), resolve(field[1], scope, depth)});
    constructors.push_back(std::move(constructor));
  }
  sorts_.define(datatype, std::move(constructors));
}

/// Notes what each name in the pattern must be if the pattern is that sort.
void SortNames::unify(const SExpr &pattern, Sort sort, Scope &found, std::size_t depth) {
  if (pattern.is_symbol()) found.emplace_back(pattern.symbol(), sort);
  if (pattern.empty() || !pattern[0].is_symbol() || depth > deepest_sort) return;
  std::vector<Sort> arguments;
  if (const Entry *entry = find(pattern[0].symbol())) {
    for (const auto &[given, made] : entry->instances)
      if (made == sort) arguments = given;
  } else if (sorts_.is(syntax::SortKind::array, sort)) {
    arguments = sorts_.parts(sort);
  }
  for (std::size_t i = 0; i < arguments.size() && i + 1 < pattern.size(); ++i)
    unify(pattern[i + 1], arguments[i], found, depth + 1);
}

/// Makes the instance of a datatype that a constructor's arguments call for, if they determine one.
void SortNames::instantiate_for(Symbol name, Entry &entry, Symbol constructor, std::span<const Sort> arguments) {
  Scope found;
  for (const SExpr &each : entry.text.front())
    if (!entry.parameters.empty() && each.size() == arguments.size() + 1 && each[0].name() == constructor)
      for (std::size_t i = 0; i < arguments.size(); ++i)
        if (each[i + 1].size() == 2) unify(each[i + 1][1], arguments[i], found, 0);
  std::vector<Sort> parameters;
  for (const Symbol parameter : entry.parameters) {
    // The last counts, since an earlier integer may yet become a real: `(cons 1 reals)`.
    const auto given = std::find_if(found.rbegin(), found.rend(), [&](auto each) { return each.first == parameter; });
    if (given == found.rend()) return;
    parameters.push_back(given->second);
  }
  instance(name, entry, parameters, 0);
}

std::vector<Sort> SortNames::constructed_by(Symbol constructor, std::span<const Sort> arguments) {
  std::vector<Sort> result;
  const std::vector<Symbol> *owners = find_value(owners_, constructor);
  for (const Symbol owner : owners != nullptr ? *owners : std::vector<Symbol>()) {
    Entry *entry = find(owner);
    if (entry == nullptr || entry->form == Form::alias) continue;
    if (entry->form == Form::datatype) instantiate_for(owner, *entry, constructor, arguments);
    for (const auto &[parameters, sort] : entry->instances) result.push_back(sort);
  }
  return result;
}

} // namespace trawl::smtlib
