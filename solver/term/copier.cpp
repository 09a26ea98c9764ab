#include "solver/term/copier.hpp"

#include "solver/term/substitution.hpp"

namespace trawl {

// A datatype is declared together with all that its fields lead to. No cycle passes through an array, so those come
// first, and may take some of the datatypes with them.
Sort Copier::copy(Sort sort) {
  if (sort <= Sort::bit) return sort;
  if (const Sort *known = find_value(sorts_, sort)) return *known;
  Sorts &table = to_.operations.sorts;
  if (const SortInfo &info = from_.sorts[sort]; info.is_array()) {
    const Sort index = copy(info.index), array = table.array(index, copy(info.element)).value();
    return sorts_[sort] = array;
  }
  std::vector<Sort> group{sort}, copies;
  for (std::size_t i = 0; i < group.size(); ++i)
    for (const Constructor &constructor : from_.sorts[group[i]].constructors)
      for (const Field &field : constructor.fields) {
        if (from_.sorts[field.sort].is_array())
          copy(field.sort);
        else if (field.sort > Sort::bit && std::ranges::count(group, field.sort) == 0)
          group.push_back(field.sort);
      }
  std::erase_if(group, [&](Sort each) { return sorts_.contains(each); });
  for (const Sort each : group) sorts_[each] = copies.emplace_back(table.declare(from_.sorts[each].name));
  // A field under another constructor has the default value, so the copy must get the same one. It does if at first
  // every other constructor is one that never ends.
  for (const bool only_default : {true, false}) {
    for (const Sort each : group) {
      std::vector<Constructor> constructors = from_.sorts[each].constructors;
      if (only_default) constructors.emplace_back();
      for (std::size_t k = 0; k < constructors.size(); ++k) {
        if (only_default && k != from_.sorts[each].least->constructor) constructors[k].fields = {{"", each}};
        for (Field &field : constructors[k].fields) field.sort = copy(field.sort);
      }
      table.define(sorts_.at(each), std::move(constructors));
    }
    table.complete(copies);
  }
  return sorts_.at(sort);
}

// A value waits on the stack for its parts. An array's are the usual element, and then indices and elements in turn.
Value Copier::copy(Sort sort, const Value &value) {
  if (!is_compound(sort)) return value;
  Sorts &table = to_.operations.sorts;
  for (std::vector todo{std::pair(sort, value)}; !values_.contains({sort, value});) {
    const auto whole = todo.back();
    const SortInfo &info = from_.sorts[whole.first];
    Compound parts = from_.sorts.parts(whole.first, whole.second);
    const std::size_t waiting = todo.size();
    for (std::size_t i = 0; i < parts.parts.size(); ++i) {
      const Sort inner = !info.is_array() ? info.constructors[parts.constructor].fields[i].sort
                         : i % 2 == 0     ? info.element
                                          : info.index;
      if (const Value *known = find_value(values_, {inner, parts.parts[i]}))
        parts.parts[i] = *known;
      else if (is_compound(inner))
        todo.emplace_back(inner, parts.parts[i]);
    }
    if (todo.size() > waiting) continue;
    todo.pop_back();
    const Sort own = copy(whole.first);
    values_[whole] =
        info.is_array() ? table.array_of(own, parts.parts[0], entries_of(parts)) : table.constructed(own, parts);
  }
  return values_.at({sort, value});
}

Var Copier::copy(Var plain) {
  const Var slot = plain.at(0);
  if (!terms_.contains(slot)) terms_.emplace(slot, to_.fresh(copy(slot.sort())));
  const Var result = terms_.at(slot).var().at(plain.step());
  terms_.emplace(plain, result);
  return result;
}

Linear Copier::copy(const Linear &term) {
  const auto lookup = [&](Var var) {
    if (!var.is_application()) copy(var);
    return &terms_.at(var);
  };
  from_.post_order(
      term, [&](Var application) { return terms_.contains(application); },
      [&](Var application, std::vector<Linear> arguments) {
        Function function = from_.function(application);
        const Sort sort = std::exchange(function.sort, copy(function.sort));
        for (Linear &argument : arguments) argument = argument.substituted(lookup);
        const std::optional<Value> value = from_.value(application);
        terms_.emplace(application, value ? to_.operations.constant(function.sort, copy(sort, *value))
                                          : to_.operations.apply(function, std::move(arguments)));
      });
  return term.substituted(lookup);
}

Formula Copier::operator()(Formula formula) {
  return Rewriter(to_, [&](Formula atom) {
    return atom.kind() == Kind::variable ? to_.variable(copy(atom.var())) : to_.like(atom, copy(atom.linear()));
  })(formula);
}

} // namespace trawl
