// The sorts of an input, whether we decide them or not.
#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <span>
#include <string>
#include <vector>

namespace trawl::syntax {

/// A number in `Sorts`. Equal sorts have equal numbers.
enum class Sort : std::uint16_t { boolean, integer, real, string };

enum class SortKind : std::uint8_t {
  boolean,
  integer,
  real,
  string,
  word, ///< a bit-vector
  array,
  datatype,
  uninterpreted,
  foreign, ///< of a theory of which we know only the signature, such as floating point
};

/// Names are without bars.
struct Field {
  std::string name;
  Sort sort;
};
struct Constructor {
  std::string name;
  std::vector<Field> fields = {};
};

struct SortInfo {
  SortKind kind;
  /// As SMT-LIB text.
  std::string name;
  std::uint32_t width = 0;
  /// Of an array. A foreign sort may have an element too.
  Sort index = {}, element = {};
  std::vector<Constructor> constructors = {};
  /// Whether a constructor needs `as` to tell this datatype from other instances of its declaration.
  bool is_parametric = false;
  /// Whether a term of this datatype can contain another.
  bool is_recursive = false;
  /// The constructor of a smallest value.
  std::uint32_t base = 0;
  /// The number of values, up to `Sorts::many`; 0 if they are infinitely many.
  std::uint64_t cardinality = 0;
  /// False for a datatype that waits for `Sorts::complete`, and for the arrays that contain one.
  bool is_complete = true;
};

class Sorts {
public:
  static constexpr std::uint64_t many = std::uint64_t{1} << 40;
  static constexpr std::uint32_t widest = 4096;

  Sorts();

  /// Valid until the sort is forgotten.
  const SortInfo &operator[](Sort sort) const { return sorts_[static_cast<std::size_t>(sort)]; }
  bool is(SortKind kind, Sort sort) const { return (*this)[sort].kind == kind; }
  /// The sorts of the indices and elements, or of the fields.
  std::vector<Sort> parts(Sort sort) const;
  /// The sort itself and its parts, however deep.
  std::vector<Sort> closure(Sort sort) const;

  // These throw `InputError` past a limit.
  Sort word(std::uint64_t width);
  Sort array(Sort index, Sort element);
  /// There is one for each name.
  Sort foreign(const std::string &name, Sort element = {});
  /// Each call makes a new one. A datatype still needs `define` and `complete`.
  Sort uninterpreted(std::string name) { return add({SortKind::uninterpreted, std::move(name)}); }
  Sort datatype(std::string name, bool is_parametric = false);
  void define(Sort datatype, std::vector<Constructor> constructors);
  /// Requires that every datatype is defined. False if one has no values.
  bool complete();

  std::size_t size() const { return sorts_.size(); }
  /// Forgets all but the first `size` sorts.
  void truncate(std::size_t size);

private:
  SortInfo &at(Sort sort) { return sorts_[static_cast<std::size_t>(sort)]; }
  Sort add(SortInfo info);
  bool settle(Sort sort);
  std::uint64_t count(const SortInfo &info) const;

  std::deque<SortInfo> sorts_;
  std::map<std::uint64_t, Sort> words_;
  std::map<std::pair<Sort, Sort>, Sort> arrays_;
  std::map<std::string, Sort> foreign_;
  std::vector<Sort> incomplete_;
};

} // namespace trawl::syntax
