// The part of the reader for what Eldarica adds to SMT-LIB: `declare-heap` and `_size`.
#include "src/format/smtlib/parser.hpp"
#include "src/format/smtlib/reader.hpp"

namespace trawl::smtlib {

std::optional<Term> Reader::extension(Symbol name, std::span<Term> arguments) {
  if (symbols.text(name) != size_name) return heaps_.operation(symbols.text(name), arguments);
  if (arguments.size() != 1 || !terms.sorts.is(syntax::SortKind::datatype, terms.sort(arguments[0])))
    throw syntax::SortError("'_size' takes one term of a datatype");
  return terms.call(size_function(terms.sort(arguments[0])), arguments);
}

/// Eldarica counts the constructors of the datatypes that one command has declared together, and no others.
bool Reader::counts_for(Sort whole, Sort field) {
  const auto group = [&](Sort sort) {
    const std::string_view name = terms.sorts[sort].name;
    return find_value(groups_, symbols.intern(name.starts_with('|') ? name.substr(1, name.size() - 2) : name));
  };
  if (!terms.sorts.is(syntax::SortKind::datatype, field)) return false;
  return (group(whole) != nullptr && group(field) != nullptr && *group(whole) == *group(field)) ||
         std::ranges::count(terms.sorts.closure(field), whole) > 0;
}

/// The reader of a witness finds that of the script. It recurses on datatypes, each once.
FunctionId Reader::size_function(Sort datatype) {
  for (std::size_t i = terms.mark().functions; i-- > 0;)
    if (const syntax::Function &known = terms[static_cast<FunctionId>(i)];
        known.kind == syntax::Function::Kind::defined && known.name == size_name &&
        known.parameters == std::vector{datatype})
      return static_cast<FunctionId>(i);
  const Term subject = terms.variable("x", datatype);
  const FunctionId id =
      terms.declare({std::string(size_name), {datatype}, Sort::integer, syntax::Function::Kind::defined, {subject}});
  functions_.push_back(id);
  recursive_.push_back(id);
  const std::vector<syntax::Constructor> &constructors = terms.sorts[datatype].constructors;
  std::optional<Term> body;
  for (auto k = static_cast<std::uint32_t>(constructors.size()); k-- > 0;) {
    std::vector summands{terms.constant(Sort::integer, 1)};
    for (std::uint32_t i = 0; i < constructors[k].fields.size(); ++i)
      if (const Sort sort = constructors[k].fields[i].sort; counts_for(datatype, sort))
        summands.push_back(terms.call(size_function(sort), std::array{terms.make(Op::part, sort, {subject}, {k, i})}));
    const Term own = summands.size() == 1 ? summands[0] : terms.make(Op::plus, Sort::integer, summands);
    body =
        body ? syntax::apply(terms, Op::ite, {terms.make(Op::test, Sort::boolean, {subject}, {k}), own, *body}) : own;
  }
  terms[id].body = body.value();
  return id;
}

// It stands for declarations of sorts, which are carried out as if the script had them.
void Reader::declare_heap(const SExpr &command) {
  const std::size_t size = command.size();
  if (size != 7 && size != 8)
    command.fail("expected (declare-heap HEAP ADDRESS [RANGE] OBJECT DEFAULT ((NAME 0) ...) (DATATYPE ...))");
  const std::string heap(symbols.text(command[1].name())), address(symbols.text(command[2].name()));
  const std::string range = size == 8 ? std::string(symbols.text(command[3].name())) : address + "Range";
  const std::string allocation = "AllocRes" + heap;
  const auto alias = [](const std::string &name, const std::string &sort) {
    return "(define-sort " + symbol_text(name) + " () " + symbol_text(sort) + ")";
  };
  const auto record = [](const std::string &name, const char *first, const std::string &first_sort, const char *second,
                         const std::string &second_sort) {
    return "(declare-datatype " + symbol_text(name) + " ((" + symbol_text(name + ".of") + " (" +
           symbol_text(name + first) + " " + first_sort + ") (" + symbol_text(name + second) + " " + second_sort +
           "))))";
  };
  const std::string text =
      alias(address, "Int") + alias(range, "Int") + "(declare-datatypes " + to_text(command[size - 2], symbols) +
      to_text(command[size - 1], symbols) + ")" +
      record(heap, ".last", "Int", ".objects", "(Array Int " + to_text(command[size - 4], symbols) + ")") +
      record(allocation, ".heap", symbol_text(heap), ".address", "Int") + alias(heap + address + "Pair", allocation) +
      alias("BatchAllocRes" + heap, "Int") + alias(heap + range + "Pair", "Int");
  const auto sort_named = [&](const std::string &name) {
    return signature.sorts.sort({SExpr::Token::quoted_symbol, symbols.intern(name), {}});
  };
  Heaps::Heap made{heap, address, {}, {}, {}};
  try {
    const Limits limits;
    Budget budget;
    const auto input = format::open_text(text);
    Parser parser(*input, symbols, limits, budget);
    while (const SExpr *each = parser.next()) declare(*each);
    made.sort = sort_named(heap);
    made.allocation = sort_named(allocation);
  } catch (const InputError &error) {
    command.fail(error.what());
  }
  // The default object may hold the null address.
  const Sort object = signature.sorts.sort(command[size - 4]);
  made.fallback = terms.variable("default", object);
  heaps_.add(made);
  made.fallback = elaborator.term(command[size - 3], object);
  if (terms.has(syntax::Content::variable, made.fallback)) command[size - 3].fail("expected a term without variables");
  heaps_.forget(static_cast<std::size_t>(made.sort));
  heaps_.add(std::move(made));
}

} // namespace trawl::smtlib
