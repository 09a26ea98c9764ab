// The terms that are not linear: those of arrays and datatypes, and products.
#pragma once

#include "solver/term/linear.hpp"
#include "solver/term/sorts.hpp"

#include <functional>

namespace trawl {

enum class Op : std::uint8_t {
  value,     ///< an array, a term of a datatype or a fraction, without variables; see `Operations::constant`
  select,    ///< of an array and an index
  store,     ///< of an array, an index and an element
  fill,      ///< the array that has one element everywhere
  construct, ///< of the fields
  field,     ///< of a datatype; the default value under another constructor
  tag,       ///< the number of a datatype's constructor
  fold,      ///< an integer that sums up a term of a datatype; the function's `constructor` says which `Fold`
  product,   ///< of two integers
  quotient,  ///< of two integers, as `div` is; 0 for the divisor 0
};

/// The *children* of a term are its fields of its own sort, and its *weights* come from the others: an integer is one,
/// and so are the size of another recursive datatype and the tag of any other. Reals and arrays give none.
enum class Fold : std::uint8_t {
  size,  ///< the number of its parts that have children
  sum,   ///< of all weights
  first, ///< its own first weight, or 0
  last,  ///< the first weight of the last part of a list; this and the next two are 0 for a tree
  least,
  greatest,
};

struct Function {
  Op op;
  /// The array or datatype that it reads or makes; else that of the integers.
  Sort sort;
  std::uint32_t constructor = 0, field = 0;
  friend bool operator==(const Function &, const Function &) = default;
};

struct Operation {
  Function function;
  std::vector<Linear> arguments;
  std::size_t hash() const;
  friend bool operator==(const Operation &, const Operation &) = default;
};

/// Makes applications, folded and hash-consed, and takes them apart. They live as long as their store. Threads may
/// share it. Nothing recurses on the depth of a term, but each application lists the variables inside it, so callers
/// keep a term's `size` moderate.
///
/// Where a real is wanted, any sum of reals and integers may stand, and so the result of `apply` for a real may be such
/// a sum too: the function says which sort a term has, and `Linear::sort` does not.
class Operations {
public:
  /// The size up to which a term is put in for a variable, instead of keeping that as its name.
  static constexpr std::size_t moderate = 200;

  Linear apply(const Function &function, std::vector<Linear> arguments);
  Linear select(const Linear &array, const Linear &index) { return apply({Op::select, array.sort()}, {array, index}); }
  Linear store(const Linear &array, const Linear &index, const Linear &element) {
    return apply({Op::store, array.sort()}, {array, index, element});
  }
  Linear product(const Linear &a, const Linear &b) { return apply({Op::product, Sort::integer}, {a, b}); }
  Linear tag(const Linear &term) { return apply({Op::tag, term.sort()}, {term}); }
  Linear field(const Linear &term, std::uint32_t constructor, std::uint32_t field) {
    return apply({Op::field, term.sort(), constructor, field}, {term});
  }
  Linear fold(const Linear &term, Fold kind) {
    return apply({Op::fold, term.sort(), static_cast<std::uint32_t>(kind)}, {term});
  }
  /// A fold is the value of the first case whose guard is at most zero. The last case has none.
  struct Case {
    Linear guard, value;
  };
  /// For a term with this constructor, by its fields.
  std::vector<Case> unfold(const Linear &term, Fold kind, std::uint32_t constructor);
  /// The term that has this value, of any sort but the Booleans. A fraction is an application, which may be a part of
  /// sums and arguments; a `TermStore` multiplies it out of the sum of an atom.
  Linear constant(Sort sort, const Value &value);

  /// These take an application.
  const Function &function(Var application) const { return entry(application).operation.function; }
  std::vector<Linear> arguments(Var application) const;
  /// Calls `visit(application, arguments)` on those in the term, the inner ones first. Skips those for which
  /// `done(application)` holds, as it must after the visit.
  template <class Done, class Visit> void post_order(const Linear &term, const Done &done, const Visit &visit) const;
  /// Whether the term is one application of this operation.
  bool is(Op op, const Linear &term) const;
  /// Nothing if the term has variables.
  std::optional<Value> value(const Linear &term) const;
  /// A positive multiple of the sum, of which no fraction is a part.
  Linear without_fractions(const Linear &sum) const;
  /// As a tree.
  std::size_t size(const Linear &term) const;
  /// Appends the plain variables inside the term's applications, perhaps several times.
  void hidden(const Linear &term, std::vector<Var> &out) const;
  /// The plain variables of the term, likewise.
  std::vector<Var> leaves(const Linear &term) const;
  /// Unlike `Var::shifted`, it leaves a value the same term.
  Var shifted(Var var, Step offset) const;

  /// Rebuilds the term from the leaves up. `leaf` gives null to keep a variable, and `node` may replace `apply`.
  using Leaf = std::function<const Linear *(Var)>;
  using Builder = std::function<Linear(const Function &, std::vector<Linear>)>;
  Linear rebuilt(const Linear &term, const Leaf &leaf, const Builder &node = {});
  template <class Lookup> Linear substituted(const Linear &term, const Lookup &value_of) {
    return term.has_application() ? rebuilt(term, value_of) : term.substituted(value_of);
  }
  Linear renamed(const Linear &term, const std::function<Var(Var)> &rename);

  Sort result(const Function &function) const;
  /// The sort of an argument, from 0.
  Sort argument(const Function &function, std::size_t place) const;
  Value evaluate(const Function &function, std::vector<Value> arguments);

  Sorts sorts;

private:
  /// Its arguments are moved so that their first variable is at step 0.
  struct Entry {
    Operation operation;
    std::vector<Var> leaves;
    std::size_t size;
  };

  const Entry &entry(Var application) const;
  std::optional<Rational> number(Var var) const;
  Value evaluate_fold(const Function &fold, const Value &subject);
  Linear moved(const Linear &term, Step offset) const;
  std::optional<Linear> folded(const Function &function, std::vector<Linear> &arguments);
  Var intern(Operation operation);

  mutable std::mutex mutex_;
  std::deque<Entry> entries_;
  PointeeMap<Operation, std::uint32_t> slots_;
  HashMap<std::pair<std::pair<Sort, Fold>, Value>, Integer> folds_;
};

template <class Done, class Visit>
void Operations::post_order(const Linear &term, const Done &done, const Visit &visit) const {
  // Each application comes up twice: to put its arguments on the stack, and to be visited with them.
  std::vector<std::pair<Var, std::optional<std::vector<Linear>>>> stack;
  const auto push = [&](const Linear &sum) {
    for (auto part = sum.monomials().rbegin(); part != sum.monomials().rend(); ++part)
      if (part->var.is_application()) stack.emplace_back(part->var, std::nullopt);
  };
  for (push(term); !stack.empty();) {
    const std::size_t top = stack.size() - 1;
    const Var application = stack[top].first;
    if (!stack[top].second && !done(application)) {
      std::vector<Linear> parts = arguments(application);
      std::for_each(parts.rbegin(), parts.rend(), push);
      stack[top].second = std::move(parts);
      continue;
    }
    if (stack[top].second) visit(application, std::move(*stack[top].second));
    stack.pop_back();
  }
}

} // namespace trawl
