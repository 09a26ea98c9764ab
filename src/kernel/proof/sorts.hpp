#pragma once

#include "src/kernel/proof/refusal.hpp"

#include <cstdint>
#include <deque>
#include <vector>

namespace trawl::kernel::proof {

/// A number in `Sorts`. Formulas are no terms, so there is no Boolean sort.
enum class Sort : std::uint32_t { integer, real };

constexpr bool is_numeric(Sort sort) { return sort == Sort::integer || sort == Sort::real; }

struct Datatype {
  /// For each constructor, the sorts of its fields.
  std::vector<std::vector<Sort>> constructors = {};
  /// The constructor of the default value.
  std::uint32_t first = 0;
  /// Whether folds weigh a field of this sort by its size, and not by its tag.
  bool weighed_by_size = false;
};

/// The integers, the reals, arrays and datatypes. Each sort has a *default* value, so none is empty: it is 0, the array
/// of defaults, or the `first` constructor on defaults.
class Sorts {
public:
  /// How many values a sort has.
  enum class Size : std::uint8_t { one, finite, infinite };
  struct Info {
    Size size = Size::infinite;
    bool is_array = false;
    Sort index = {}, element = {};
    Datatype datatype = {};

    bool is_datatype() const { return !datatype.constructors.empty(); }
  };

  const Info &operator[](Sort sort) const { return item(sorts_, sort); }
  /// A new sort, which differs from all others.
  Sort array(Sort index, Sort element);
  /// Adds datatypes that may refer to each other. They are numbered from `count()` on.
  void add(const std::vector<Datatype> &group);
  std::size_t count() const { return sorts_.size(); }
  /// Whether `inner` is `outer`, or the sort of a field of a datatype that `outer` contains.
  bool contains(Sort outer, Sort inner) const;

private:
  std::deque<Info> sorts_{Info{}, Info{}};
};

} // namespace trawl::kernel::proof
