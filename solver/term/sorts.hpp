// Arrays and datatypes, and their values.
#pragma once

#include "solver/term/entry_trees.hpp"
#include "solver/term/sort.hpp"
#include "solver/term/value.hpp"

#include <deque>
#include <map>
#include <mutex>
#include <optional>
#include <span>
#include <string>

namespace trawl {

/// Names are SMT-LIB text.
struct Field {
  std::string name;
  Sort sort;
};
struct Constructor {
  std::string name;
  std::vector<Field> fields = {};
  /// The name where a term is built, if that needs the sort too.
  std::string qualified = {};
};

/// A value taken apart. An array has the element at most indices, and then the other indices in order, each with its
/// element. Where the indices are finitely many, the first element is the default value.
struct Compound {
  std::uint32_t constructor = 0;
  std::vector<Value> parts = {};

  std::size_t hash() const;
  friend bool operator==(const Compound &, const Compound &) = default;
};

struct SortInfo {
  std::string name;
  /// A datatype has some, and an array has these two sorts.
  std::vector<Constructor> constructors = {};
  Sort index = {}, element = {};
  /// Stands in for a sort that we do not decide, as a datatype of one value.
  bool is_opaque = false;
  /// Of a bit-vector. No variable has such a sort: the reader turns bit-vectors into integers.
  std::size_t width = 0;

  /// The number of values, or `Sorts::most_indices` + 1 for any finite number above that; 0 if it is infinite.
  std::size_t cardinality = 0;
  /// Of the default value. A datatype has none until it is complete.
  std::optional<Compound> least = {};
  /// How deeply other sorts nest in it, not counting recursion.
  std::size_t depth = 0;

  bool is_array() const { return constructors.empty() && least; }
  bool is_record() const { return constructors.size() == 1 && !is_recursive; }
  bool is_recursive = false;
};

/// The table of a store's sorts, and of the values of arrays and datatypes. Such a value is a number in this table; 0
/// is the default value. Indices, elements and fields are integers, reals, bits, arrays or datatypes. Threads may share
/// it, but must not use a datatype before it is complete.
class Sorts {
public:
  static constexpr std::size_t most_indices = 1024;

  Sorts();

  const SortInfo &operator[](Sort sort) const;
  /// Of two complete sorts. Nothing if the indices are finitely many, but too many to list. This and `declare` throw
  /// `std::length_error` if the table is full.
  std::optional<Sort> array(Sort index, Sort element);
  Sort opaque(const std::string &name);
  Sort bitvector(std::size_t width);
  /// A datatype that still needs `define`.
  Sort declare(std::string name);
  /// Completes it too, if the sorts of its fields are complete.
  void define(Sort datatype, std::vector<Constructor> constructors);
  /// Completes datatypes that were defined before the sorts of their fields were complete. False if one has no values.
  bool complete(std::span<const Sort> datatypes);
  bool is_complete(Sort sort) const { return !is_compound(sort) || (*this)[sort].least; }
  bool is_infinite(Sort sort) const { return (*this)[sort].cardinality == 0; }
  /// `name`, lengthened until no constructor or field has it: of any sort, or of those inside `within`.
  std::string unused_name(std::string name, std::optional<Sort> within = std::nullopt) const;

  /// For an array, this lists all entries and keeps the list; `element`, `sole_element` and `stored` need none.
  const Compound &parts(Sort sort, const Value &value) const;
  Value constructed(Sort datatype, Compound parts);
  /// The array that has `rest` at all indices but those of the entries.
  Value array_of(Sort array, const Value &rest, std::map<Value, Value> entries);
  Value stored(Sort array, const Value &before, const Value &index, const Value &element);
  Value element(Sort array, const Value &value, const Value &index) const;
  /// The first of the array's `parts`, if it has no others.
  std::optional<Value> sole_element(Sort array, const Value &value) const;
  /// Requires that the sort can be an index, and is finite.
  std::vector<Value> all_values(Sort sort);

private:
  SortInfo &info(Sort sort) { return const_cast<SortInfo &>((*this)[sort]); }
  Sort add(SortInfo info);
  bool find_least(Sort datatype);
  void measure(Sort datatype);
  bool has_name(Sort sort, const std::string &name, HashSet<Sort> &seen) const;
  /// An array is kept with the tree of its entries for a constructor, and the other element for its only part.
  const Compound &kept(Sort sort, const Value &value) const;

  mutable std::recursive_mutex mutex_;
  std::deque<SortInfo> sorts_;
  HashMap<std::pair<Sort, Sort>, Sort> arrays_;
  HashMap<std::string, Sort> opaque_;
  HashMap<std::size_t, Sort> bitvectors_;
  std::deque<Compound> values_;
  PointeeMap<Compound, std::int64_t> numbers_;
  EntryTrees trees_;
  mutable std::map<Value, Compound> listed_;
  /// Of all constructors and fields, without bars.
  HashSet<std::string> names_;
};

/// The entries of an array's `Compound`.
std::map<Value, Value> entries_of(const Compound &array);

} // namespace trawl
