#include "src/format/views/eldarica.hpp"

#include "src/format/smtlib/printer.hpp"
#include "src/format/smtlib/witness_text.hpp"

#include <algorithm>

namespace trawl::views {
namespace {

using Typed = std::pair<syntax::Sort, syntax::Value>;

std::string prolog_scalar(const syntax::Terms &terms, syntax::Sort sort, const syntax::Value &value) {
  if (sort == syntax::Sort::integer || sort == syntax::Sort::real) return value.get_str();
  if (const std::uint32_t width = terms.sorts[sort].width; width > 0)
    return "mod_cast(0, " + mpz_class(syntax::two_to(width) - 1).get_str() + ", " + value.get_str() + ")";
  return smtlib::value_text(terms, sort, value);
}

/// `NAME(ARGUMENT, ...)`, without recursion.
std::string prolog_fact(const syntax::Terms &terms, const Step &step) {
  std::string text;
  std::vector<std::variant<Typed, const char *>> todo;
  const auto open = [&](const std::string &name, const std::vector<Typed> &arguments) {
    text += name + (arguments.empty() ? "" : "(");
    for (std::size_t i = arguments.size(); i-- > 0;)
      todo.insert(todo.end(), {i + 1 == arguments.size() ? ")" : ", ", arguments[i]});
  };
  std::vector<Typed> arguments;
  for (const syntax::Sort sort : terms[*step.predicate].parameters)
    arguments.emplace_back(sort, step.arguments[arguments.size()]);
  for (open(terms[*step.predicate].name, arguments); !todo.empty();) {
    const auto item = std::move(todo.back());
    todo.pop_back();
    if (const auto *mark = std::get_if<const char *>(&item)) {
      text += *mark;
      continue;
    }
    const auto &[sort, value] = std::get<Typed>(item);
    const syntax::SortInfo &info = terms.sorts[sort];
    if (info.kind == syntax::SortKind::array) {
      const syntax::Values::Entries entries = terms.values.entries(value);
      for (auto entry = entries.rbegin(); entry != entries.rend(); ++entry) {
        text += "store(";
        todo.insert(todo.end(), {")", Typed(info.element, entry->second), ", ", Typed(info.index, entry->first), ", "});
      }
      open("const", {{info.element, terms.values.usual(value)}});
    } else if (info.kind == syntax::SortKind::datatype) {
      const syntax::Constructor &constructor = info.constructors[terms.values.constructor(value)];
      arguments.clear();
      for (const syntax::Field &field : constructor.fields)
        arguments.emplace_back(field.sort, terms.values.fields(value)[arguments.size()]);
      open(constructor.name, arguments);
    } else {
      text += prolog_scalar(terms, sort, value);
    }
  }
  return text;
}

} // namespace

std::string eldarica_model(const syntax::Terms &terms, syntax::Model model) {
  std::ranges::stable_sort(model.meanings, {}, [&](const syntax::Meaning &each) { return terms[each.function].name; });
  return smtlib::witness_text(terms, std::move(model), "    ");
}

std::string eldarica_derivation(const syntax::Terms &terms, const Trace &trace, Notation notation) {
  const auto number = [&](std::size_t place) { return std::to_string(trace.size() - 1 - place); };
  std::string text = "\n";
  for (std::size_t place = trace.size(); place-- > 0;) {
    const Step &step = trace[place];
    text += number(place) + ": " +
            (notation == Notation::smtlib ? fact_text(terms, step)
             : step.predicate             ? prolog_fact(terms, step)
                                          : "FALSE");
    for (const char *before = " -> "; const std::size_t premise : step.premises)
      text += std::exchange(before, ", ") + number(premise);
    text += '\n';
  }
  return text;
}

} // namespace trawl::views
