#pragma once

#include "src/engine/samples/roles.hpp"
#include "src/engine/samples/row.hpp"

namespace trawl::samples {

/// How rich a vocabulary is.
struct Richness {
  /// The number of indices of which a lemma speaks.
  std::size_t indices;
  /// How many reads a term may nest, if it starts at an argument, or at such an index.
  std::size_t argument_depth, index_depth;
  /// Whether an atom may say that one address follows another.
  bool neighbours;
};

/// A value for each quantified index.
using Point = std::vector<Integer>;

/// The atoms of a location's lemmas. They compare terms of one role with each other and with constants. The terms are
/// the arguments, the quantified indices, and what the arrays hold at terms that are addresses.
class Vocabulary {
public:
  /// `indices` are the quantified variables, at step 0.
  Vocabulary(const Context &context, const RuleSystem &system, LocationId location, Roles &roles,
             const std::vector<Var> &indices, Richness richness);

  std::size_t size() const { return atoms_.size(); }
  /// For each atom, how intricate it is.
  std::vector<std::size_t> costs() const;
  /// The conjunction, over the arguments and the indices at step 0.
  Cube cube(const Pattern &pattern) const;
  /// The terms at which atoms read arrays, likewise.
  std::vector<Linear> addresses() const;
  /// The indices at which the state may have something to tell.
  std::vector<Integer> extent(const State &state) const;
  /// A row for each point.
  std::vector<Row> rows(const State &state, const std::vector<Point> &points) const;

private:
  struct Term {
    enum class Kind : std::uint8_t { argument, index, element } kind;
    /// The place among the arguments, of the term itself or of its array; or among the indices.
    std::size_t place;
    /// The term at which an element is read.
    std::size_t address = 0;
    /// The selectors and the tag that are applied to the argument or the element, as a number in `paths_`.
    std::size_t path = 0;
    /// The term from which the reads start, and their number.
    std::size_t root = 0, depth = 0;
    Linear linear = {};
    Role role = {};
    /// The place of the argument that is added to the address, if the array has a base.
    std::optional<std::size_t> base = {};
  };
  /// `left - right`, or `left` alone, is at most the constant, or equal to it.
  struct Atom {
    std::size_t left;
    std::optional<std::size_t> right;
    Integer constant;
    bool is_equation;
  };

  void add_leaves(Roles &roles, Term term, const std::vector<Function> &path);
  void add_elements(Roles &roles, std::size_t at);
  void add_constants(Roles &roles, std::size_t term);
  void add_comparisons(std::size_t left, std::size_t right, bool neighbours);
  bool is_tag(const Term &term) const { return !paths_[term.path].empty() && paths_[term.path].back().op == Op::tag; }
  bool is_number(const Term &term) const { return term.linear.sort() == Sort::integer && !is_tag(term); }

  const Context &context_;
  const std::vector<Var> &arguments_;
  Role address_;
  std::vector<std::vector<Function>> paths_{{}};
  std::vector<Term> terms_;
  std::vector<Atom> atoms_;
};

} // namespace trawl::samples
