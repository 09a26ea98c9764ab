// After Komuravelli, Bjørner, Gurfinkel and McMillan (FMCAD 2015). Every step puts a term in for a variable that has
// the same value in the model, or rewrites a literal by a case that the model is in. Both keep the literals true in the
// model, and make them no weaker. Only `drop_array` forgets literals, and it must show that an array satisfies them.
#include "solver/project/compound.hpp"

#include "solver/term/equalities.hpp"
#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"

namespace trawl {
namespace {

class CompoundProjection {
public:
  CompoundProjection(const Context &context, const Valuation &model, const Keep &keep, Model &added)
      : context_(context), terms_(context.terms), operations_(terms_.operations), keep_(keep), added_(added),
        value_([&](Var var) { return added.contains(var) ? added(var) : model(var); }, &operations_) {}

  Cube run(const Cube &cube) && {
    take(cube);
    while (true) {
      const Formula before = terms_.conjunction(open_);
      const Formula after = eliminate_defined(context_, before, [&](Var var) { return !is_kept(var); });
      if (after != before) {
        take(conjuncts(after));
      } else if (const std::optional<Var> var = next()) {
        eliminate(*var);
      } else {
        done_.insert(done_.end(), open_.begin(), open_.end());
        return std::move(done_);
      }
    }
  }

private:
  /// A term as stores into another.
  struct Chain {
    Linear base;
    std::vector<Linear> indices;
  };

  bool is_kept(Var var) const { return !added_.contains(var) && keep_(var); }
  bool mentions(const Linear &term, Var var) const { return std::ranges::count(operations_.leaves(term), var) > 0; }
  Var fresh_like(const Linear &term) {
    const Var var = terms_.fresh(term.sort());
    added_.set(var, value_.value(term));
    return var;
  }

  Chain chain_of(Linear term) const {
    Chain chain{std::move(term), {}};
    while (operations_.is(Op::store, chain.base)) {
      std::vector<Linear> parts = operations_.arguments(chain.base.var());
      chain.base = std::move(parts[0]);
      chain.indices.push_back(std::move(parts[1]));
    }
    return chain;
  }

  /// Makes these the open literals, with reads of stores resolved and equations taken apart.
  void take(Cube todo) {
    open_.clear();
    const Operations::Builder past_stores = [&](const Function &function, std::vector<Linear> arguments) {
      while (function.op == Op::select && operations_.is(Op::store, arguments[0])) {
        std::vector<Linear> inner = operations_.arguments(arguments[0].var());
        const bool hits = value_.value(inner[1]) == value_.value(arguments[1]);
        todo.push_back(terms_.eq(inner[1], arguments[1]) ^ !hits);
        if (hits) return inner[2];
        arguments[0] = std::move(inner[0]);
      }
      return operations_.apply(function, std::move(arguments));
    };
    while (!todo.empty()) {
      Formula literal = todo.back();
      todo.pop_back();
      context_.budget.spend(literal.applied() != nullptr ? 100 + 40 * operations_.size(literal.linear()) : 15);
      if (literal.applied() != nullptr)
        literal = terms_.like(literal, operations_.rebuilt(
                                           literal.linear(), [](Var) { return nullptr; }, past_stores));
      bool kept = true;
      for_each_var(literal, [&](Var var) { kept = kept && is_kept(var); });
      if (literal.kind() == Kind::same && take_apart(literal, kept, todo)) continue;
      (kept ? done_ : open_).push_back(literal);
    }
  }

  /// Adds literals that follow from an equation or its negation, and says whether they replace it.
  bool take_apart(Formula literal, bool kept, Cube &todo) {
    auto [a, b] = literal.sides();
    Cube parts;
    bool replaces = true;
    if (operations_.is(Op::construct, b)) std::swap(a, b);
    if (operations_.is(Op::construct, a)) {
      const std::uint32_t constructor = operations_.function(a.var()).constructor;
      parts.push_back(terms_.eq(operations_.tag(b), std::int64_t{constructor}));
      for (const Linear &field : operations_.arguments(a.var()))
        parts.push_back(
            terms_.eq(field, operations_.field(b, constructor, static_cast<std::uint32_t>(parts.size() - 1))));
    } else {
      const Chain left = chain_of(a), right = chain_of(b);
      // Beside the equation, what it says of the stored elements is all that is needed to eliminate these.
      replaces = left.base == right.base;
      if (!replaces && (kept || literal.negated() || !explained_.insert(literal).second)) return false;
      for (const Chain *chain : {&left, &right})
        for (const Linear &index : chain->indices)
          parts.push_back(terms_.eq(operations_.select(a, index), operations_.select(b, index)));
    }
    if (literal.negated()) parts = {!*std::ranges::find_if_not(parts, std::ref(value_))};
    todo.insert(todo.end(), parts.begin(), parts.end());
    return replaces;
  }

  /// Outer sorts first, since their variables may hide others.
  std::optional<Var> next() const {
    std::optional<Var> best;
    const auto depth = [&](Var var) { return var.is_compound() ? 1 + operations_.sorts[var.sort()].depth : 0; };
    for (const Formula literal : open_)
      for_each_var(literal, [&](Var var) {
        if (!is_kept(var) && (var.is_compound() || literal.hides(var)) && (!best || depth(var) > depth(*best)))
          best = var;
      });
    return best;
  }

  void replace(Var var, Linear term) {
    Substitution substitution(terms_);
    substitution.set(var, std::move(term));
    Cube cube;
    for (const Formula literal : open_) cube.push_back(substitution(literal));
    take(std::move(cube));
  }

  void eliminate(Var var) {
    if (std::optional<Linear> term = solved(open_, var)) return replace(var, std::move(*term));
    if (!var.is_compound()) return replace(var, nearest_bound(var));
    const SortInfo &info = operations_.sorts[var.sort()];
    if (info.is_array()) {
      if (!drop_array(var)) replace(var, operations_.constant(var.sort(), value_(var)));
      return;
    }
    const std::uint32_t constructor = operations_.sorts.parts(var.sort(), value_(var)).constructor;
    std::vector<Linear> fields;
    for (std::uint32_t i = 0; i < info.constructors[constructor].fields.size(); ++i)
      fields.emplace_back(fresh_like(operations_.field(var, constructor, i)));
    replace(var, operations_.apply({Op::construct, var.sort(), constructor}, std::move(fields)));
  }

  /// If stores into the variable give another array, it is that array except for the elements that they overwrite.
  std::optional<Linear> solved(const Cube &cube, Var var) {
    for (const Formula literal : cube) {
      if (literal.solves(var)) return literal.solution(var);
      if (literal.kind() != Kind::same || literal.negated()) continue;
      auto [own, other] = literal.sides();
      if (mentions(other, var)) std::swap(own, other);
      const auto [base, indices] = chain_of(own);
      const auto has_it = [&](const Linear &term) { return mentions(term, var); };
      if (base != Linear(var) || has_it(other) || std::ranges::any_of(indices, has_it)) continue;
      for (const Linear &index : indices)
        other = operations_.store(other, index, fresh_like(operations_.select(var, index)));
      return other;
    }
    return std::nullopt;
  }

  /// An index that no equation gives keeps its distance to a bound, which says more than its value.
  Linear nearest_bound(Var var) const {
    Linear best = operations_.constant(var.sort(), value_(var));
    std::optional<Rational> least;
    for (const Formula literal : open_) {
      if (!literal.is_inequality() || literal.is_real() != var.is_real() || literal.hides(var) ||
          !literal.linear().coefficient(var).is_unit())
        continue;
      const Linear excess = literal.excess();
      const Rational slack = -value_.exact(excess);
      if (least && slack >= *least) continue;
      least = slack;
      best = var - (excess + operations_.constant(var.sort(), Value(slack))) * excess.coefficient(var);
    }
    return best;
  }

  /// An array that is only read becomes its elements, after Ackermann. It can then differ from any other elsewhere.
  bool drop_array(Var array) {
    std::map<Value, std::pair<Linear, Var>> cells;
    Cube cube, disequations;
    const Operations::Builder as_cell = [&](const Function &function, std::vector<Linear> arguments) -> Linear {
      if (function.op != Op::select || arguments[0] != Linear(array))
        return operations_.apply(function, std::move(arguments));
      const Value key = value_.value(arguments[1]);
      if (!cells.contains(key))
        cells.try_emplace(key, arguments[1], fresh_like(operations_.select(array, arguments[1])));
      cube.push_back(terms_.eq(arguments[1], cells.at(key).first));
      return cells.at(key).second;
    };
    for (const Formula literal : open_) {
      const Formula read = literal.hides(array)
                               ? terms_.like(literal, operations_.rebuilt(
                                                          literal.linear(), [](Var) { return nullptr; }, as_cell))
                               : literal;
      (can_differ(read, array) ? disequations : cube).push_back(read);
    }
    for (auto low = cells.begin(); low != cells.end(); ++low)
      for (auto high = std::next(low); high != cells.end(); ++high) {
        const Linear &a = low->second.first, &b = high->second.first;
        cube.push_back(is_compound(a.sort()) ? !terms_.eq(a, b) : terms_.lt(a, b));
        if (!is_compound(a.sort())) break;
      }
    // An array with these cells exists if nothing else speaks of it, not even their indices. Each disequation is then
    // satisfied at an index of its own, which is neither read nor written.
    const auto is_free = [&](const auto &cell) { return !mentions(cell.second.first, array); };
    if (std::ranges::all_of(cells, is_free) &&
        std::ranges::none_of(cube, [&](Formula literal) { return literal.mentions(array); }))
      return take(std::move(cube)), true;
    // Its reads may have been all that kept an equation from giving it. Then it is not free, and nothing is forgotten.
    std::optional<Linear> term = solved(cube, array);
    if (!term) return false;
    cube.insert(cube.end(), disequations.begin(), disequations.end());
    for (const auto &[key, cell] : cells) cube.push_back(terms_.eq(cell.second, operations_.select(array, cell.first)));
    open_ = std::move(cube);
    replace(array, std::move(*term));
    return true;
  }

  /// Whether the literal is a disequation that an unread element of the array can satisfy.
  bool can_differ(Formula literal, Var array) const {
    if (literal.kind() != Kind::same || !literal.negated()) return false;
    const Sorts &sorts = operations_.sorts;
    const SortInfo &info = sorts[array.sort()];
    if (!sorts.is_infinite(info.index) || sorts[info.element].cardinality == 1) return false;
    auto [own, other] = literal.sides();
    if (mentions(other, array)) std::swap(own, other);
    for (; operations_.is(Op::store, own); own = operations_.arguments(own.var())[0])
      for (const std::size_t i : {1, 2})
        if (mentions(operations_.arguments(own.var())[i], array)) return false;
    return own == Linear(array) && !mentions(other, array);
  }

  const Context &context_;
  TermStore &terms_;
  Operations &operations_;
  const Keep &keep_;
  Model &added_;
  Evaluator value_;
  /// The literals with variables to eliminate, and those without.
  Cube open_, done_;
  HashSet<Formula> explained_;
};

} // namespace

Cube project_compounds(const Context &context, const Cube &cube, const Valuation &model, const Keep &keep,
                       Model &added) {
  return CompoundProjection(context, model, keep, added).run(cube);
}

} // namespace trawl
