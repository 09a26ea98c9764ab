// The values of all sorts.
#pragma once

#include "src/syntax/sorts.hpp"

#include <gmpxx.h>
#include <tsl/robin_map.h>

namespace trawl::syntax {

/// Its sort says how to read it: 0 or 1 for a Boolean, a number as itself, a bit-vector as unsigned, an element of an
/// uninterpreted sort as any integer, and a string, an array or a term of a datatype as its number in `Values`.
/// Two values of one sort are equal exactly if these numbers are.
using Value = mpq_class;

std::size_t hash_of(const Value &value);
/// Two to this power.
mpz_class two_to(std::size_t exponent);
/// The bit-vector with the lowest bits of a number.
mpz_class wrapped(const mpz_class &number, std::size_t width);
/// What the bits mean in two's complement.
mpz_class as_signed(const mpz_class &word, std::size_t width);

/// Numbers the values that have parts, so that none is stored twice and nothing recurses on their depth.
class Values {
public:
  using Entries = std::vector<std::pair<Value, Value>>;

  explicit Values(const Sorts &sorts) : sorts_(sorts) {}

  /// Requires a `normal_string`. Strings are numbered from 0, in the order in which they are first seen.
  Value string(const std::string &text);
  const std::string &text(const Value &string) const { return texts_[string.get_num().get_ui()]; }
  std::size_t strings() const { return texts_.size(); }

  Value constructed(std::uint32_t constructor, std::vector<Value> fields);
  std::uint32_t constructor(const Value &term) const { return cell(term).tag; }
  /// Valid as long as this table.
  const std::vector<Value> &fields(const Value &term) const { return cell(term).parts; }

  /// The array that has one element everywhere.
  Value filled(const Value &element) { return constructed(0, {element, 0, 0}); }
  Value stored(Sort array, const Value &before, const Value &index, const Value &element);
  Value selected(const Value &array, const Value &index) const;
  /// The element at most indices.
  const Value &usual(const Value &array) const { return fields(array)[0]; }
  /// The other indices in order, each with its element.
  Entries entries(const Value &array) const;

  /// Some value of a sort, always the same. One of a foreign sort means nothing.
  Value any(Sort sort);
  /// Requires a finite sort with few values.
  std::vector<Value> all(Sort sort);

private:
  struct Cell {
    std::uint32_t tag;
    std::vector<Value> parts;
  };
  struct CellHash {
    std::size_t operator()(const Cell *cell) const;
  };
  struct CellsEqual {
    bool operator()(const Cell *a, const Cell *b) const { return a->tag == b->tag && a->parts == b->parts; }
  };

  const Cell &cell(const Value &value) const { return cells_[value.get_num().get_ui() - 1]; }
  Value updated(const Value &array, const Value &index, const Value &element);
  std::pair<Value, Value> split(const Value &tree, const Value &index);
  Value joined(const Value &low, const Value &high);
  void collect(const Value &tree, Entries &entries) const;
  std::vector<std::vector<Value>> tuples(const std::vector<Sort> &sorts);

  const Sorts &sorts_;
  std::deque<Cell> cells_;
  tsl::robin_map<const Cell *, unsigned long, CellHash, CellsEqual> numbers_;
  std::deque<std::string> texts_;
  tsl::robin_map<std::string_view, unsigned long> strings_;
};

} // namespace trawl::syntax
