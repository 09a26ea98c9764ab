#pragma once

#include "solver/base/context.hpp"
#include "solver/term/operations.hpp"
#include "src/chc/rules.hpp"

#include <map>
#include <set>

namespace trawl::samples {

/// Integers have the same role if the rules compare or copy one to the other, directly or through others.
enum class Role : std::uint32_t {};

/// What the rules do with the integers in arguments, elements and fields. It tells addresses from data.
class Roles {
public:
  Roles(const Context &context, const RuleSystem &system);

  /// That of all indices of arrays.
  Role address() { return role_of({Place::Kind::index}); }
  Role argument(LocationId location, Var var) { return role_of({Place::Kind::argument, index(location), var.at(0)}); }
  /// Of the integers that the function returns.
  Role result(const Function &function) { return role_of(place_of(function)); }
  /// The constants that are compared or copied to integers of the role.
  std::set<Integer> constants(Role role);
  /// See `bases_of`.
  const HashMap<Var, Var> &bases() const { return bases_; }
  bool is_base(Var var) const;
  /// Whether some rule reads the field, other than to copy it to the same field.
  bool is_read(const Function &field) const { return read_.contains(place_of(field)); }
  /// Whether some rule builds a term with the constructor, or reads one of its fields.
  bool is_used(Sort sort, std::uint32_t constructor) const { return used_.contains({sort, constructor}); }

private:
  struct Place {
    enum class Kind : std::uint8_t { index, argument, local, result } kind;
    /// The location of an argument, or the rule of a local.
    std::size_t owner = 0;
    Var var = {};
    std::tuple<Op, Sort, std::uint32_t, std::uint32_t> function = {};
    friend auto operator<=>(const Place &, const Place &) = default;
  };

  static Place place_of(const Function &function);
  Place place_of(Var var, std::size_t rule) const;
  Role role_of(const Place &place);
  void relate(const Linear &sum, std::size_t rule, std::optional<Place> other);
  void study(Var application, std::size_t rule);

  const Operations &operations_;
  const RuleSystem &system_;
  HashMap<Var, Var> bases_;
  std::map<Place, Role> numbers_;
  /// A union-find forest.
  std::vector<Role> parents_;
  std::set<std::pair<Place, Integer>> constants_;
  std::set<Place> read_;
  std::set<std::pair<Sort, std::uint32_t>> used_;
};

} // namespace trawl::samples
