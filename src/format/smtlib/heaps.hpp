// Esen and Rümmer's theory of heaps, as Eldarica and TriCera write it. docs/theories.md says why the encoding is sound.
#pragma once

#include "src/syntax/apply.hpp"
#include "src/syntax/polarity.hpp"

namespace trawl::smtlib {

/// An address is an integer, and the null address is 0. A heap is a record of the last address that it has allocated
/// and an array of objects. What the array has at other addresses means nothing, nor does a counter below 0.
class Heaps {
public:
  struct Heap {
    /// Of the sorts of heaps and of addresses. Some operators are named after them.
    std::string name, address;
    /// The record, and that of a heap and an address, which an allocation gives.
    syntax::Sort sort, allocation;
    /// What is read at an address that is not valid.
    syntax::Term fallback;
  };

  explicit Heaps(syntax::Terms &terms) : terms_(terms) {}

  void add(Heap heap) { heaps_.push_back(std::move(heap)); }
  /// Keeps those among the first `sorts` sorts.
  void forget(std::size_t sorts);

  /// None if no operator of a heap has the name. Throws `SortError`, and `Unsupported` for ranges of addresses.
  std::optional<syntax::Term> operation(std::string_view name, std::span<syntax::Term> arguments);
  /// Makes equations compare what heaps mean, wherever comparing their records could change an answer. `functions`
  /// are those in force. Throws `Unsupported` where that is not enough.
  syntax::Term with_equality(syntax::Term root, syntax::Polarity polarity,
                             std::span<const syntax::FunctionId> functions);
  /// For a script in which a model chooses the unspecified values. Throws `Unsupported` if one could be a negative
  /// address that a quantifier tells from the true ones.
  void refuse_open_selectors() const;

private:
  using Term = syntax::Term;
  enum class Operator : std::uint8_t;

  static std::optional<Operator> named(const Heap &heap, std::string_view name);
  Term apply(const Heap &heap, Operator op, std::string_view name, std::span<Term> arguments);
  Term number(int value) { return terms_.constant(syntax::Sort::integer, value); }
  Term field(Term record, std::uint32_t place) {
    return syntax::apply(terms_, syntax::Op::field, {record}, {0, place});
  }
  Term at_least_zero(Term term);
  Term is_valid(Term heap, Term address);

  bool is_heap(syntax::Sort sort) const;
  bool has_heap(syntax::Sort sort);
  bool has_free_heaps(std::span<const syntax::FunctionId> functions);
  void refuse_chosen_addresses(Term root, std::span<const syntax::FunctionId> functions);
  Term same(Term a, Term b);

  syntax::Terms &terms_;
  std::vector<Heap> heaps_;
  std::map<syntax::Sort, bool> has_heap_;
  /// Whether, since there are heaps, a formula had a variable; and a selector that may meet another constructor.
  bool is_quantified_ = false, has_open_selector_ = false;
};

} // namespace trawl::smtlib
