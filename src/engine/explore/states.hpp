// The symbolic states that have been reached.
#pragma once

#include "solver/term/store.hpp"
#include "src/chc/rules.hpp"
#include "src/engine/explore/bindings.hpp"

#include <memory_resource>
#include <string_view>

namespace trawl::explore {

/// The number of a `Shifted` in `States`.
using Code = std::uint32_t;
/// The number of a formula in `States`.
enum class ConditionId : std::uint32_t {};

/// The states of a location in which each argument is as its code says, and a condition on the free ones holds. The
/// arguments are the cells from 1 on. Each is a constant, or free, or an earlier free one plus a constant.
struct SymbolicState {
  LocationId location = {};
  ConditionId condition = {};
  std::vector<Code> codes;
};

/// A set of symbolic states, numbered in the order of their arrival, at about a byte for each argument.
class States {
public:
  /// How a state was first reached. `parent` means nothing after a fact.
  struct Arrival {
    std::uint32_t parent, rule;
  };

  States();

  Code code_of(const Shifted &value) {
    const bool is_small = value.cell == zero_cell && value.offset.sign() >= 0 && value.offset < small_constants;
    return is_small ? static_cast<Code>(value.offset.small()) : look_up(value);
  }
  const Shifted &value(Code code) const { return values_[code]; }
  std::size_t value_count() const { return values_.size(); }
  ConditionId id_of(Formula condition);
  Formula condition(ConditionId id) const { return conditions_[static_cast<std::size_t>(id)]; }
  /// What a code says of the argument in this place, from 0.
  Formula meaning(TermStore &terms, const std::vector<Var> &arguments, std::size_t place, Code code) const;

  /// False if it was there.
  bool add(const SymbolicState &state, Arrival arrival);
  void read(std::size_t number, SymbolicState &state) const;
  Arrival arrival(std::size_t number) const { return entries_[number].arrival; }
  std::size_t size() const { return entries_.size(); }
  std::size_t bytes() const { return bytes_; }

private:
  static constexpr std::int64_t small_constants = 32;

  struct Entry {
    std::string_view packed;
    Arrival arrival;
  };

  Code look_up(const Shifted &value);

  std::vector<Shifted> values_;
  HashMap<Shifted, Code> codes_;
  std::vector<Formula> conditions_;
  HashMap<Formula, ConditionId> condition_ids_;
  std::pmr::monotonic_buffer_resource memory_;
  std::vector<Entry> entries_;
  /// It stores the hashes, so that growing reads no state.
  tsl::robin_set<std::string_view, Hash, std::equal_to<>, std::allocator<std::string_view>, true> seen_;
  std::vector<char> buffer_;
  std::size_t bytes_ = 0;
};

} // namespace trawl::explore
