#include "src/smtlib/read/sort_names.hpp"

#include "src/smtlib/read/bitvectors.hpp"
#include "src/smtlib/read/foreign.hpp"

namespace trawl::smtlib {
namespace {

constexpr std::size_t deepest_sort = 200;

Sort inner(Sort sort) { return sort == Sort::boolean ? Sort::bit : sort; }

/// Reals and bit-vectors are decided only on their own.
Type as_part(const Sorts &sorts, Type type) {
  if (type.sort == Sort::real) return {{}, "reals inside arrays and datatypes"};
  return type.sort && sorts[*type.sort].width > 0 ? Type{{}, "bit-vectors inside arrays and datatypes"} : type;
}

std::vector<Symbol> names_in(const SExpr *list) {
  std::vector<Symbol> names;
  if (list != nullptr)
    for (const SExpr &name : list->list("a list of sort parameters")) names.push_back(name.name());
  return names;
}

const SExpr &head_of(const SExpr &constructor) { return constructor.empty() ? constructor : constructor[0]; }

} // namespace

Symbol without_bars(SymbolTable &symbols, std::string_view text) {
  return symbols.intern(text.starts_with('|') ? text.substr(1, text.size() - 2) : text);
}

void SortNames::add(const SExpr &name, Entry entry) {
  const Symbol symbol = name.name();
  if (replaceable_.erase(symbol) > 0) entries_.erase(symbol);
  if (symbol == Symbol::integer || symbol == Symbol::boolean || !entries_.emplace(symbol, std::move(entry)).second)
    name.fail("the sort " + symbols_.cite(symbol) + " is already declared");
  order_.push_back(symbol);
}

void SortNames::forget(std::size_t size) {
  for (; order_.size() > size; order_.pop_back()) entries_.erase(order_.back());
}

void SortNames::define(const SExpr &name, const SExpr &parameters, const SExpr &body) {
  Entry entry{.parameters = names_in(&parameters), .text = {&body, body.after()}};
  Scope trial;
  for (const Symbol parameter : entry.parameters) trial.emplace_back(parameter, Sort::integer);
  const Type type = resolve(body, trial, 0);
  entry.instances.emplace(std::vector(trial.size(), Sort::integer), type);
  add(name, std::move(entry));
}

void SortNames::declare_datatype(const SExpr &name, const SExpr *parameters, const SExpr &list) {
  const bool is_named = !list.list("a list of constructors").empty() && &list[0] == &name;
  if (list.size() == (is_named ? 1 : 0)) list.fail("a datatype needs a constructor");
  add(name, {nullptr, names_in(parameters), {&list, list.after()}, is_named ? 1 : 0});
  for (const SExpr &constructor : list) {
    if (&constructor == &name) continue;
    std::vector<Symbol> &owners = owners_[head_of(constructor).name()];
    if (std::ranges::count(owners, name.symbol()) == 0) owners.push_back(name.symbol());
  }
}

void SortNames::adopt(Sort datatype) {
  const Symbol name = without_bars(symbols_, sorts_[datatype].name);
  entries_[name].instances[{}] = {datatype};
  for (const Constructor &each : sorts_[datatype].constructors)
    owners_[without_bars(symbols_, each.name)].push_back(name);
}

Type SortNames::resolve(const SExpr &sort, const Scope &scope, std::size_t depth) {
  if (depth > deepest_sort) sort.fail("sorts are nested past the limit of " + std::to_string(deepest_sort) + " levels");
  if (sort.is_list() && sort.size() < 2) sort.fail("expected a sort");
  const SExpr &head = !sort.is_list() ? sort : sort[sort[0].is(Symbol::indexed) ? 1 : 0];
  if (!head.is_symbol()) head.fail("expected a sort");
  for (const auto &[parameter, given] : scope)
    if (!sort.is_list() && parameter == head.symbol()) return {given};
  const auto found = entries_.find(head.symbol());
  if (found == entries_.end()) return builtin(sort, head, scope, depth);
  const Entry &entry = found->second;
  if (entry.theory != nullptr) return {{}, entry.theory};
  std::vector<Sort> arguments;
  for (const SExpr &argument : sort) {
    if (&argument == &head) continue;
    const Type type = resolve(argument, scope, depth + 1);
    if (!type.sort) return type;
    arguments.push_back(*type.sort);
  }
  // Before SMT-LIB 2.6, a datatype named itself without its parameters.
  if (entry.skipped == 1 && !sort.is_list() && scope.size() == entry.parameters.size())
    for (const auto &[parameter, given] : scope) arguments.push_back(given);
  if (arguments.size() != entry.parameters.size())
    sort.fail("the sort " + symbols_.cite(head.symbol()) + " has " + std::to_string(entry.parameters.size()) +
              " parameters");
  return instance(head.symbol(), arguments, depth + 1);
}

Type SortNames::builtin(const SExpr &sort, const SExpr &head, const Scope &scope, std::size_t depth) {
  const auto expect = [&](std::size_t arity) {
    if (sort.size() != (arity == 0 ? 0 : arity + 1))
      sort.fail("the sort " + symbols_.cite(head.symbol()) + " has " + std::to_string(arity) + " parameters");
  };
  if (head.symbol() == Symbol::integer) return expect(0), Type{Sort::integer};
  if (head.symbol() == Symbol::boolean) return expect(0), Type{Sort::boolean};
  if (head.symbol() == Symbol::real) return expect(0), Type{Sort::real};
  if (head.symbol() == Symbol::bitvector)
    return {sorts_.bitvector(small_numeral(symbols_, sort.list(3, "(_ BitVec WIDTH)")[2], 1))};
  if (head.symbol() != Symbol::array) {
    if (const auto adopted = entries_.find(symbols_.intern(to_text(sort, symbols_))); adopted != entries_.end())
      return instance(adopted->first, {}, depth);
    if (const char *theory = foreign_sort(symbols_.text(head.symbol()))) return {{}, theory};
    head.fail("the sort " + symbols_.cite(head.symbol()) + " is not declared");
  }
  if (sort.size() > 3) return {{}, "arrays with several indices"};
  expect(2);
  const Type index = as_part(sorts_, resolve(sort[1], scope, depth + 1)),
             element = as_part(sorts_, resolve(sort[2], scope, depth + 1));
  if (!index.sort || !element.sort) return index.sort ? element : index;
  if (!sorts_.is_complete(*index.sort) || !sorts_.is_complete(*element.sort))
    return {{}, "datatypes that recur through arrays"};
  return {sorts_.array(inner(*index.sort), inner(*element.sort)), "arrays over a large finite sort"};
}

Type SortNames::instance(Symbol name, const std::vector<Sort> &arguments, std::size_t depth) {
  Entry &entry = entries_.at(name);
  if (const auto known = entry.instances.find(arguments); known != entry.instances.end()) return known->second;
  Scope scope;
  for (const Sort argument : arguments) scope.emplace_back(entry.parameters[scope.size()], argument);
  if (entry.skipped) return datatype(name, arguments, scope, depth);
  return entry.instances[arguments] = resolve(entry.text.front(), scope, depth);
}

Type SortNames::datatype(Symbol name, const std::vector<Sort> &arguments, const Scope &scope, std::size_t depth) {
  Entry &entry = entries_.at(name);
  const auto text = [&](const SExpr &word) { return symbol_text(symbols_.text(word.name())); };
  std::string title = symbol_text(symbols_.text(name));
  for (const Sort argument : arguments) title += " " + sorts_[argument].name;
  if (!arguments.empty()) title = "(" + title + ")";
  const Sort sort = sorts_.declare(title);
  Type &result = entry.instances[arguments] = {sort};
  const std::size_t place = pending_.size();
  pending_.push_back(&result);

  std::vector<Constructor> constructors;
  const SExpr &list = entry.text.front();
  for (const SExpr *each = &list[*entry.skipped]; each != list.after(); each = each->after()) {
    Constructor constructor{text(head_of(*each))};
    if (!arguments.empty()) constructor.qualified = "(as " + constructor.name + " " + title + ")";
    for (const SExpr &field : *each) {
      if (&field == &(*each)[0]) continue;
      const Type type = as_part(sorts_, resolve(field.list(2, "(SELECTOR SORT)")[1], scope, depth));
      if (!type.sort) foreign_ = type.theory;
      constructor.fields.push_back({text(field[0]), type.sort ? inner(*type.sort) : sort});
    }
    constructors.push_back(std::move(constructor));
  }
  sorts_.define(sort, std::move(constructors));
  if (sorts_.is_complete(sort)) pending_.erase(pending_.begin() + static_cast<std::ptrdiff_t>(place));
  if (place > 0 || pending_.empty()) return result;

  std::vector<Sort> group;
  for (Type *waiting : std::exchange(pending_, {})) {
    group.push_back(waiting->sort.value());
    if (foreign_ != nullptr) *waiting = {{}, foreign_};
  }
  if (std::exchange(foreign_, nullptr) == nullptr && !sorts_.complete(group))
    list.fail("the datatype " + symbols_.cite(name) + " has no values");
  return result;
}

/// The parameters that are the very sorts of fields.
std::optional<std::vector<Sort>> SortNames::infer(const Entry &entry, Symbol constructor,
                                                  std::span<const Meaning> arguments) const {
  std::vector<Sort> result;
  for (const Symbol parameter : entry.parameters) {
    std::optional<Sort> found;
    for (const SExpr &each : entry.text.front())
      for (std::size_t i = 0; each.size() == arguments.size() + 1 && i < arguments.size(); ++i)
        if (const SExpr &field = each[i + 1]; each[0].name() == constructor && field.size() == 2 &&
                                              field[1].is_symbol() && field[1].symbol() == parameter &&
                                              !arguments[i].is_outside())
          found = arguments[i].sort();
    if (!found) return std::nullopt;
    result.push_back(*found);
  }
  return result;
}

std::vector<Type> SortNames::constructed_by(Symbol constructor, std::span<const Meaning> arguments) {
  std::vector<Type> result;
  for (const Symbol owner : std::vector(owners_[constructor])) {
    const auto found = entries_.find(owner);
    if (found == entries_.end() || (!found->second.skipped && !found->second.text.empty())) continue;
    if (found->second.skipped)
      if (const auto inferred = infer(found->second, constructor, arguments)) instance(owner, *inferred, 0);
    for (const auto &[parameters, type] : found->second.instances) result.push_back(type);
  }
  return result;
}

} // namespace trawl::smtlib
