#include "src/format/smtlib/heaps.hpp"

#include <algorithm>

namespace trawl::smtlib {

using syntax::Op;
using syntax::Sort;

enum class Heaps::Operator : std::uint8_t {
  empty,
  null,
  nth,
  next,
  size,
  valid,
  read,
  write,
  alloc,
  alloc_heap,
  alloc_address,
  new_heap,
  new_address,
  of_ranges,
};

void Heaps::forget(std::size_t sorts) {
  std::erase_if(heaps_, [&](const Heap &heap) { return static_cast<std::size_t>(heap.sort) >= sorts; });
  has_heap_.clear();
  if (heaps_.empty()) is_quantified_ = has_open_selector_ = false;
}

// The names with a dot are those of recent versions of Eldarica.
std::optional<Heaps::Operator> Heaps::named(const Heap &heap, std::string_view name) {
  using enum Operator;
  const std::pair<Operator, std::vector<std::string>> rows[] = {
      {read, {"read", "heap.read"}},
      {write, {"write", "heap.write"}},
      {valid, {"valid", "heap.valid"}},
      {alloc, {"alloc", "heap.alloc"}},
      {new_heap, {"new" + heap.name, "heap.heapAddrPair_1", "heap.alloc_first"}},
      {new_address, {"new" + heap.address, "heap.heapAddrPair_2", "heap.alloc_second"}},
      {empty, {"empty" + heap.name, "heap.empty"}},
      {null, {"null" + heap.address, "heap.null"}},
      {nth, {"nth" + heap.address, "heap.addr"}},
      {next, {"next" + heap.address, "heap.nextAddr"}},
      {size, {"heap.size"}},
      {alloc_heap, {"alloc" + heap.name}},
      {alloc_address, {"alloc" + heap.address}}};
  for (const auto &[op, names] : rows)
    if (std::ranges::count(names, name) > 0) return op;
  const bool is_of_ranges = name.starts_with("batch") || name.starts_with("newBatch") || name == "within" ||
                            name.starts_with("heap.range") || name.find("Range") != std::string_view::npos;
  return is_of_ranges ? std::optional(of_ranges) : std::nullopt;
}

std::optional<syntax::Term> Heaps::operation(std::string_view name, std::span<Term> arguments) {
  const Heap *chosen = nullptr;
  for (const Heap &heap : heaps_) {
    if (!named(heap, name)) continue;
    chosen = &heap;
    if (!arguments.empty() && (terms_.sort(arguments[0]) == heap.sort || terms_.sort(arguments[0]) == heap.allocation))
      break;
  }
  return chosen == nullptr ? std::nullopt : std::optional(apply(*chosen, *named(*chosen, name), name, arguments));
}

syntax::Term Heaps::at_least_zero(Term term) {
  return syntax::apply(terms_, Op::ite, {syntax::apply(terms_, Op::less, {term, number(0)}), number(0), term});
}

syntax::Term Heaps::is_valid(Term heap, Term address) {
  return syntax::apply(terms_, Op::less_equal, {number(1), address, field(heap, 0)});
}

syntax::Term Heaps::apply(const Heap &heap, Operator op, std::string_view name, std::span<Term> arguments) {
  const Sort object = terms_.sort(heap.fallback), objects = terms_.sorts[heap.sort].constructors[0].fields[1].sort;
  const auto take = [&](std::vector<Sort> sorts) { syntax::fit_all(terms_, name, arguments, sorts); };
  const auto make = [&](Op own, std::initializer_list<Term> parts) { return syntax::apply(terms_, own, parts); };
  const auto record = [&](Sort sort, Term a, Term b) { return terms_.make(Op::construct, sort, {a, b}); };
  const auto following = [&] { return make(Op::plus, {at_least_zero(field(arguments[0], 0)), number(1)}); };
  const auto there = [&] { return make(Op::select, {field(arguments[0], 1), arguments[1]}); };
  switch (op) {
  case Operator::empty: return take({}), record(heap.sort, number(0), syntax::fill(terms_, objects, heap.fallback));
  case Operator::null: return take({}), number(0);
  case Operator::nth: return take({Sort::integer}), at_least_zero(arguments[0]);
  case Operator::next:
    return take({heap.sort, Sort::integer}), at_least_zero(make(Op::plus, {following(), arguments[1]}));
  case Operator::size: return take({heap.sort}), at_least_zero(field(arguments[0], 0));
  case Operator::valid: return take({heap.sort, Sort::integer}), is_valid(arguments[0], arguments[1]);
  case Operator::read:
    take({heap.sort, Sort::integer});
    return make(Op::ite, {is_valid(arguments[0], arguments[1]), there(), heap.fallback});
  case Operator::write: {
    take({heap.sort, Sort::integer, object});
    const Term written = make(Op::ite, {is_valid(arguments[0], arguments[1]), arguments[2], there()});
    return record(heap.sort, field(arguments[0], 0), make(Op::store, {field(arguments[0], 1), arguments[1], written}));
  }
  case Operator::new_heap: return take({heap.allocation}), field(arguments[0], 0);
  case Operator::new_address: return take({heap.allocation}), field(arguments[0], 1);
  case Operator::of_ranges: throw syntax::Unsupported("ranges of addresses");
  case Operator::alloc:
  case Operator::alloc_heap:
  case Operator::alloc_address: break;
  }
  take({heap.sort, object});
  const Term larger =
      record(heap.sort, following(), make(Op::store, {field(arguments[0], 1), following(), arguments[1]}));
  if (op == Operator::alloc) return record(heap.allocation, larger, following());
  return op == Operator::alloc_heap ? larger : following();
}

bool Heaps::is_heap(Sort sort) const { return std::ranges::count(heaps_, sort, &Heap::sort) > 0; }

bool Heaps::has_heap(Sort sort) {
  if (!has_heap_.contains(sort))
    has_heap_[sort] = std::ranges::any_of(terms_.sorts.closure(sort), [&](Sort part) { return is_heap(part); });
  return has_heap_.at(sort);
}

/// Whether a model chooses heaps. It could then tell two records of one heap apart by a function.
bool Heaps::has_free_heaps(std::span<const syntax::FunctionId> functions) {
  bool gives = false, takes = false;
  for (const syntax::FunctionId id : functions) {
    const syntax::Function &function = terms_[id];
    if (function.kind != syntax::Function::Kind::declared) continue;
    gives = gives || has_heap(function.result);
    takes = takes || std::ranges::any_of(function.parameters, [&](Sort sort) { return has_heap(sort); });
  }
  if (gives && takes) throw syntax::Unsupported("a declared heap together with a declared function of heaps");
  return gives;
}

/// A model may choose a negative address, which a quantifier can tell from all the true ones.
void Heaps::refuse_chosen_addresses(Term root, std::span<const syntax::FunctionId> functions) {
  is_quantified_ =
      is_quantified_ || terms_.has(syntax::Content::variable, root) || terms_.has(syntax::Content::binder, root);
  const auto is_chosen = [&](syntax::FunctionId id) {
    return terms_[id].kind == syntax::Function::Kind::declared && terms_[id].result != Sort::boolean;
  };
  if (is_quantified_ && std::ranges::any_of(functions, is_chosen))
    throw syntax::Unsupported("heaps and a quantifier together with a declared constant or function");
}

void Heaps::refuse_open_selectors() const {
  if (is_quantified_ && has_open_selector_)
    throw syntax::Unsupported("heaps and a quantifier together with a selector, outside of Horn clauses");
}

/// It recurses on records, none of which contains itself.
syntax::Term Heaps::same(Term a, Term b) {
  const Sort sort = terms_.sort(a);
  const auto equal = [&](Term left, Term right) { return syntax::apply(terms_, Op::equal, {left, right}); };
  if (!has_heap(sort)) return equal(a, b);
  std::vector<Term> parts;
  if (is_heap(sort)) {
    const Term address = terms_.variable("address", Sort::integer);
    const auto object = [&](Term heap) { return syntax::apply(terms_, Op::select, {field(heap, 1), address}); };
    const Term agree = syntax::apply(terms_, Op::implication, {is_valid(a, address), equal(object(a), object(b))});
    parts = {equal(at_least_zero(field(a, 0)), at_least_zero(field(b, 0))),
             syntax::bind(terms_, Op::forall, {address}, agree)};
  } else {
    for (std::uint32_t i = 0; i < terms_.sorts[sort].constructors[0].fields.size(); ++i)
      parts.push_back(same(field(a, i), field(b, i)));
  }
  return syntax::apply(terms_, Op::conjunction, parts);
}

syntax::Term Heaps::with_equality(Term root, syntax::Polarity polarity, std::span<const syntax::FunctionId> functions) {
  if (heaps_.empty()) return root;
  refuse_chosen_addresses(root, functions);
  const bool are_free = has_free_heaps(functions);
  const syntax::TermMap<syntax::Polarity> signs = syntax::polarities(terms_, root, polarity);
  syntax::TermMap<Term> done;
  for (const Term term : syntax::subterms(terms_, root)) {
    const Op op = terms_.op(term);
    if (is_existential(op, signs.at(term))) throw syntax::Unsupported("an existential quantifier together with heaps");
    if (op == Op::field && terms_.sorts[terms_.sort(terms_.arguments(term)[0])].constructors.size() > 1)
      has_open_selector_ = true;
    for (const Sort part : has_heap(terms_.sort(term)) ? terms_.sorts.closure(terms_.sort(term)) : std::vector<Sort>())
      if (has_heap(part) && (terms_.sorts[part].constructors.size() != 1 || terms_.sorts[part].is_recursive))
        throw syntax::Unsupported("a heap inside an array, or inside a datatype that is no record");
    std::vector<Term> arguments;
    for (const Term argument : terms_.arguments(term)) arguments.push_back(done.at(argument));
    done[term] = arguments.empty() ? term : terms_.remade(term, arguments);
    if ((op != Op::equal && op != Op::distinct) || arguments.size() < 2 || !has_heap(terms_.sort(arguments[0])))
      continue;
    // Equal records are equal heaps. That is enough for an equation in a body, and for one that a script asserts.
    const auto harmless = (op == Op::equal) == are_free ? syntax::Polarity::positive : syntax::Polarity::negative;
    if (signs.at(term) == harmless && !(are_free && terms_.has(syntax::Content::variable, term))) continue;
    std::vector<Term> parts;
    for (std::size_t i = 1; i < arguments.size(); ++i)
      for (std::size_t j = 0; j < i; ++j) parts.push_back(same(arguments[j], arguments[i]));
    done[term] = op == Op::equal ? parts[0]
                                 : syntax::apply(terms_, Op::negation, {syntax::apply(terms_, Op::disjunction, parts)});
  }
  return done.at(root);
}

} // namespace trawl::smtlib
