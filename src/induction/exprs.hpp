// The terms of the prover: few operators, in a normal form, and cheap enough to be made by the million.
#pragma once

#include "src/syntax/terms.hpp"

#include <optional>
#include <stdexcept>
#include <utility>

namespace trawl::induction {

using syntax::Sort;

/// A number in `Exprs`. Equal structure means equal numbers.
enum class Expr : std::uint32_t { none };
using Row = std::vector<Expr>;

enum class Kind : std::uint8_t {
  number,    ///< an integer, or 0 or 1 for a Boolean
  variable,  ///< of a goal
  parameter, ///< of a function or a claim; the tag is its place
  sum,       ///< of atoms and scaled atoms; the tag is the constant
  scaled,
  at_most, ///< the argument is at most 0
  equal,   ///< for integers, the second argument is 0
  ite,     ///< also stands for all connectives
  test,
  field,
  construct,
  call,
};

/// The input has something that the prover does not know, or a number or a table has grown too large.
class Beyond : public std::runtime_error {
public:
  Beyond() : std::runtime_error("beyond the prover") {}
};

struct Linear {
  std::vector<std::pair<Expr, std::int64_t>> terms;
  std::int64_t constant = 0;
};

/// Makes expressions, and simplifies them as far as the top operator tells. Any function may throw `Beyond`.
class Exprs {
public:
  Exprs(const syntax::Sorts &sorts, syntax::Spend spend);

  /// Each call makes a new one.
  Expr variable(Sort sort) { return make(Kind::variable, sort, ++variables_, {}); }
  Expr parameter(Sort sort, std::size_t place) { return make(Kind::parameter, sort, std::int64_t(place), {}); }
  Row parameters(std::span<const Sort> of);
  Expr number(std::int64_t value) { return make(Kind::number, Sort::integer, value, {}); }
  static Expr truth(bool value) { return static_cast<Expr>(value ? 2 : 1); }
  /// All the fields of a term give that term, so a field must stand only where its constructor is known.
  Expr construct(Sort sort, std::size_t constructor, std::span<const Expr> fields = {});
  Expr call(std::size_t function, Sort result, std::span<const Expr> arguments) {
    return make(Kind::call, result, std::int64_t(function), arguments);
  }
  Expr field(Expr subject, std::size_t constructor, std::size_t place);
  Expr test(Expr subject, std::size_t constructor);
  Expr ite(Expr condition, Expr then, Expr otherwise);
  Expr negation(Expr formula) { return ite(formula, truth(false), truth(true)); }
  Expr conjunction(std::span<const Expr> formulas);
  Expr equal(Expr a, Expr b);
  Expr at_most_zero(Expr term);
  /// `a + factor * b`
  Expr plus(Expr a, Expr b, std::int64_t factor = 1);
  Expr sum(Linear linear);
  Expr remade(Expr expr, std::span<const Expr> arguments);
  /// A smallest value.
  Expr simplest(Sort sort);

  Kind kind(Expr expr) const { return node(expr).kind; }
  Sort sort(Expr expr) const { return node(expr).sort; }
  std::int64_t tag(Expr expr) const { return node(expr).tag; }
  /// The tag as the number of a parameter, a constructor or a function.
  std::size_t index(Expr expr) const { return static_cast<std::uint32_t>(node(expr).tag); }
  /// Of a field, among those of its constructor.
  std::size_t place(Expr field) const { return static_cast<std::size_t>(node(field).tag >> 32); }
  /// They stay in place.
  std::span<const Expr> arguments(Expr expr) const { return {node(expr).arguments, node(expr).count}; }
  /// The nodes of the tree, up to a cap.
  std::size_t size(Expr expr) const { return node(expr).size; }
  std::size_t size(std::span<const Expr> row) const;
  bool is_value(Expr expr) const { return node(expr).is_value; }
  /// An order that depends on the names of variables only where the shapes are the same.
  bool precedes(Expr a, Expr b) const { return std::pair(node(a).shape, a) < std::pair(node(b).shape, b); }
  Linear linear(Expr term) const;
  /// What the formula negates, if it is a negation.
  Expr negated(Expr formula) const;
  /// For a constant of a sort with two of them and nothing else, the other.
  Expr opposite(Expr constant);

  /// Each once, arguments first.
  Row subterms(std::span<const Expr> roots);
  Row subterms(Expr root) { return subterms({&root, 1}); }
  bool contains(Expr whole, Expr part);
  bool contains(Expr whole, Kind wanted) const { return (node(whole).kinds >> int(wanted) & 1) != 0; }
  /// With the arguments in place of the parameters.
  Expr instance(Expr pattern, std::span<const Expr> values);
  using Replacements = tsl::robin_map<Expr, Expr>;
  /// The map also gets the results for the parts.
  Expr replaced(Expr expr, Replacements &replacements);
  Row replaced(Row row, Replacements replacements);
  /// Extends the values of the parameters, which are `none` while open, so that the instance is the target.
  bool match(Expr pattern, Expr target, Row &values);

  /// Counts ticks, and passes them on in batches.
  void spend(std::uint64_t ticks) {
    spent_ += ticks;
    if (spent_ > reported_ + 4096) spend_(spent_ - std::exchange(reported_, spent_));
  }
  std::uint64_t spent() const { return spent_; }

  const syntax::Sorts &sorts;

private:
  struct Node {
    const Expr *arguments;
    std::int64_t tag;
    std::uint32_t shape, size;
    std::uint16_t count, kinds;
    Sort sort;
    Kind kind;
    bool is_value;
  };
  struct Slot {
    std::uint32_t hash;
    Expr expr;
  };

  const Node &node(Expr expr) const { return nodes_[static_cast<std::size_t>(expr)]; }
  Expr make(Kind kind, Sort sort, std::int64_t tag, std::span<const Expr> arguments);
  Expr add(Kind kind, Sort sort, std::int64_t tag, std::span<const Expr> arguments);
  void grow_table();
  Expr equal_to_zero(Expr term);
  bool is_built_from(Expr whole, Expr part) const;

  std::vector<Node> nodes_;
  /// No block grows past its first capacity.
  std::vector<Row> blocks_;
  std::vector<Slot> table_;
  /// For each node, the last walk that met it.
  std::vector<std::uint32_t> marks_;
  std::uint32_t walks_ = 0;
  std::int64_t variables_ = 0;
  syntax::Spend spend_;
  std::uint64_t spent_ = 0, reported_ = 0;
};

/// `a + factor * b`, or `Beyond` if that is large.
std::int64_t combined(std::int64_t a, std::int64_t b, std::int64_t factor = 1);
/// Stirs a number into a hash.
inline std::uint64_t mixed(std::uint64_t hash, std::uint64_t number) {
  hash = (hash ^ number) * 0x9e3779b97f4a7c15;
  return hash ^ (hash >> 29);
}

} // namespace trawl::induction
