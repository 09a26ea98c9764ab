// The input's sorts and values, as the solver's.
#pragma once

#include "solver/term/store.hpp"
#include "src/syntax/terms.hpp"

#include <set>

namespace trawl::lower {

/// A bit-vector is the integer that its bits mean when read as signed. A string and an element of an uninterpreted sort
/// are integers too, and each integer is another one. A sort that we do not decide is *opaque*: the solver's has one
/// value, and nothing is known of its terms.
///
/// Inside an array or a datatype, a bit-vector is any integer, so the solver has more values than the input. Such a
/// sort is *loose*. Each value of the input has a *canonical* one there: all its bit-vectors are within range, and at
/// the indices that no bit-vector has, an array has the default element.
class SortMap {
public:
  /// An array over bit-vectors up to this width is written out index by index.
  static constexpr std::uint32_t narrow = 8;

  SortMap(syntax::Terms &input, TermStore &terms) : input_(input), sorts_(terms.operations.sorts) {}

  /// That of a term. For a bit-vector it is the solver's sort with that width, which no variable has.
  Sort operator()(syntax::Sort sort) { return entry(sort).sort; }
  /// That of an index, an element or a field.
  Sort inner(syntax::Sort sort);
  bool is_opaque(syntax::Sort sort) { return entry(sort).obstacle != nullptr; }
  /// What makes a sort opaque, for messages.
  const char *obstacle(syntax::Sort sort) { return entry(sort).obstacle; }
  bool is_loose(syntax::Sort sort) { return entry(sort).is_loose; }
  /// Whether some sort so far is loose.
  bool has_loose() const {
    return std::ranges::any_of(entries_, [](const std::optional<Entry> &each) { return each && each->is_loose; });
  }
  /// A sort of the input that becomes this one, which the input gets if it has none. The first has plain integers in
  /// its arrays, so it has all the solver's values. The second is one that the input uses, if there is a choice.
  syntax::Sort plain(Sort sort);
  syntax::Sort origin(Sort sort);

  /// The canonical value.
  Value lowered(syntax::Sort sort, const syntax::Value &value);
  /// Bit-vectors wrap around, and indices out of range are dropped.
  syntax::Value raised(syntax::Sort sort, const Value &value);

  /// Lets the strings that `raised` has invented be strings like any other. Call it before a new string is lowered.
  void forget_invented() {
    invented_.clear();
    is_invented_.clear();
  }
  /// Forgets all but the first `sorts` sorts of the input.
  void truncate(std::size_t sorts);

private:
  struct Entry {
    Sort sort;
    const char *obstacle = nullptr;
    bool is_loose = false;
  };

  const Entry &entry(syntax::Sort sort);
  const char *own_obstacle(syntax::Sort sort) const;
  std::optional<syntax::Sort> first_use(Sort sort) const;
  syntax::Sort adopt(Sort datatype);
  Entry make(syntax::Sort sort);
  void make_datatypes(syntax::Sort sort);
  Value lowered_array(syntax::Sort sort, const std::vector<Value> &parts);
  syntax::Value raised_string(const Integer &number);

  syntax::Terms &input_;
  Sorts &sorts_;
  std::deque<std::optional<Entry>> entries_;
  bool is_adopting_ = false;
  /// The strings that `raised` has invented, by their integers and as a set.
  std::map<Integer, syntax::Value> invented_;
  std::set<syntax::Value> is_invented_;
};

Integer to_integer(const mpz_class &number);
mpz_class to_mpz(const Integer &number);
inline Rational to_rational(const mpq_class &number) {
  return {to_integer(number.get_num()), to_integer(number.get_den())};
}
inline mpq_class to_mpq(const Rational &number) { return {to_mpz(number.numerator()), to_mpz(number.denominator())}; }

} // namespace trawl::lower
