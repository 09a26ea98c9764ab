#include "src/check/prove/instances.hpp"

#include "src/check/prove/products.hpp"

#include <set>
#include <tuple>

namespace trawl::check {
namespace {

/// A spanning forest of the equations between arrays, and between terms of datatypes.
class EquationForest {
public:
  struct Place {
    proof::Term root, parent;
    std::size_t depth = 0;
    /// In preorder, where the ways from each term to the next add up to a linear length.
    std::size_t order = 0;
  };

  EquationForest(const proof::Terms &terms, std::span<const proof::Formula> literals) {
    std::map<proof::Term, std::vector<proof::Term>> edges;
    for (const proof::Formula literal : literals)
      if (const proof::FormulaNode &atom = terms[literal]; atom.kind == proof::Kind::same && !is_negated(literal))
        for (const int side : {0, 1}) edges[atom.sides[side]].push_back(atom.sides[1 - side]);
    for (const auto &[root, ignored] : edges)
      for (std::vector<std::pair<proof::Term, Place>> todo{{root, {root, root}}}; !todo.empty();) {
        auto [term, place] = todo.back();
        todo.pop_back();
        place.order = places_.size();
        if (!places_.emplace(term, place).second) continue;
        for (const proof::Term next : edges.at(term)) todo.push_back({next, {root, term, place.depth + 1}});
      }
  }

  Place place(proof::Term term) const {
    const Place *known = find_value(places_, term);
    return known != nullptr ? *known : Place{term, term};
  }

  /// The terms from `a` to `b`, which have one root.
  std::vector<proof::Term> way(proof::Term a, proof::Term b) const {
    std::vector<proof::Term> up{a}, down{b};
    while (up.back() != down.back()) {
      std::vector<proof::Term> &deeper = place(up.back()).depth > place(down.back()).depth ? up : down;
      deeper.push_back(place(deeper.back()).parent);
    }
    up.insert(up.end(), down.rbegin() + 1, down.rend());
    return up;
  }

private:
  HashMap<proof::Term, Place> places_;
};

/// Whether it takes an array or a term of a datatype apart. No lemma needs the congruence of any other function.
bool is_reader(proof::Op op) {
  using enum proof::Op;
  return op == select || op == usual || op == field || op == tag || op == fold || op == height;
}

} // namespace

void Instances::add(proof::Fact fact, bool splits) {
  if (std::ranges::count(rules_.clause(fact), proof::Formula::truth) > 0) return;
  all_.push_back({fact, splits});
  // This applies rules, which may move the clause.
  for (std::size_t i = 0; i < rules_.clause(fact).size(); ++i) mention(rules_.clause(fact)[i]);
}

void Instances::mention(proof::Formula formula) {
  if (!formulas_.insert(positive(formula)).second) return;
  const proof::FormulaNode &node = terms_[formula];
  if (node.kind == proof::Kind::same) equations_.push_back(positive(formula));
  for (const proof::Sum::Part &part : node.sum.parts) mention(part.term);
  for (const proof::Term side : node.sides) mention(side);
  for (const proof::Formula child : node.children) mention(child);
}

void Instances::mention(proof::Term term) {
  if (known_.insert(term).second) mentioned_.push_back(term);
}

void Instances::settle() {
  while (described_ < mentioned_.size()) describe(mentioned_[described_++]);
}

void Instances::describe(proof::Term term) {
  const proof::TermNode &node = terms_[term];
  for (const proof::Sum::Part &part : node.sum.parts) mention(part.term);
  for (const proof::Term argument : node.arguments) mention(argument);
  if (const auto keys = keys_.find(node.function.sort); keys != keys_.end())
    for (const proof::Term index : keys->second) read(term, index);
  if (is(proof::Op::construct, term)) {
    add(rules_.constructed_tag(term));
    for (std::uint32_t place = 0; place < node.arguments.size(); ++place) add(rules_.constructed_field(term, place));
  } else if (is(proof::Op::field, term)) {
    const proof::Function &subject = terms_[node.arguments[0]].function;
    if (subject.op != proof::Op::construct || subject.index != node.function.index) add(rules_.absent_field(term));
  } else if (is(proof::Op::tag, term) && (!is(proof::Op::construct, node.arguments[0]) ||
                                          terms_.has_constructor(node.arguments[0], 0) == proof::Formula::truth)) {
    for (const bool above : {false, true}) add(rules_.tag_range(node.arguments[0], above));
  } else if (is(proof::Op::fold, term) && static_cast<proof::Fold>(node.function.index) == proof::Fold::size) {
    add(rules_.natural_size(node.arguments[0]));
  } else if (is(proof::Op::fraction, term)) {
    add(rules_.numerator(term));
  } else if (is(proof::Op::quotient, term)) {
    for (const int sign : {1, -1, 0}) add(rules_.division(term, sign));
  }
}

/// With no index, it reads the usual element.
void Instances::read(proof::Term array, std::optional<proof::Term> index) {
  const proof::Term reading =
      index ? terms_.apply({proof::Op::select}, {array, *index}) : terms_.apply({proof::Op::usual}, {array});
  mention(reading);
  if (is(proof::Op::fill, array)) add(rules_.read_fill(reading));
  if (!is(proof::Op::store, array)) return;
  add(rules_.read_past(reading));
  if (index) add(rules_.read_stored(reading));
}

void Instances::read_at(proof::Sort arrays, proof::Term index) {
  if (std::ranges::count(keys_[arrays], index) > 0) return;
  keys_[arrays].push_back(index);
  for (std::size_t i = 0; i < described_; ++i)
    if (terms_.sort(mentioned_[i]) == arrays) read(mentioned_[i], index);
}

void Instances::open(proof::Formula literal) {
  const proof::FormulaNode &node = terms_[literal];
  if (node.children.empty() || !opened_.insert(literal).second) return;
  if (node.kind == proof::Kind::ite)
    for (const bool condition : {true, false}) add(rules_.branch(literal, condition));
  else if (is_negated(literal))
    add(rules_.conjoin(!literal));
  else
    for (const proof::Formula child : node.children) add(rules_.conjunct(literal, child));
}

bool Instances::is_key(proof::Term select) const {
  const std::vector<proof::Term> &arguments = terms_[select].arguments;
  const auto keys = keys_.find(terms_.sort(arguments[0]));
  return keys != keys_.end() && std::ranges::count(keys->second, arguments[1]) > 0;
}

void Instances::close(std::span<const proof::Formula> literals, const std::function<bool(proof::Term)> &is_value) {
  settle();
  const EquationForest forest(terms_, literals);
  struct Reading {
    proof::Term root;
    proof::Function function;
    /// Of a select; else the root again.
    proof::Term index;
    std::size_t order;
    proof::Term term;
    auto operator<=>(const Reading &) const = default;
  };
  std::vector<Reading> readings;
  for (const proof::Term term : mentioned_) {
    const proof::TermNode &node = terms_[term];
    if (!is_reader(node.function.op) || (is(proof::Op::select, term) && !is_key(term))) continue;
    const EquationForest::Place place = forest.place(node.arguments[0]);
    readings.push_back(
        {place.root, node.function, is(proof::Op::select, term) ? node.arguments[1] : place.root, place.order, term});
  }
  std::ranges::sort(readings);
  const auto relate = [&](proof::Term a, proof::Term b) {
    if (congruent_.insert(std::minmax(a, b)).second) add(rules_.congruence(a, b));
  };
  // Each reading is related to the one before it. The first at each index is related to the other such ones.
  std::vector<proof::Term> firsts;
  for (std::size_t i = 0; i < readings.size(); ++i) {
    const Reading &own = readings[i], &before = readings[i == 0 ? 0 : i - 1];
    if (i == 0 || own.root != before.root || own.function != before.function) firsts.clear();
    if (!firsts.empty() && own.index == before.index) {
      relate(before.term, own.term);
      continue;
    }
    for (const proof::Term other : firsts) relate(other, own.term);
    firsts.push_back(own.term);
  }
  HashMap<proof::Term, proof::Term> values;
  for (std::size_t i = 0; i < mentioned_.size(); ++i)
    if (const proof::Term term = mentioned_[i]; !is_numeric(terms_.sort(term)) && is_value(term))
      mention(terms_.equal(values.try_emplace(forest.place(term).root, term).first->second, term));
  const HashSet<proof::Formula> holding(literals.begin(), literals.end());
  for (std::size_t i = 0; i < equations_.size(); ++i) {
    const std::vector<proof::Term> &sides = terms_[equations_[i]].sides;
    if (!holding.contains(equations_[i]) && forest.place(sides[0]).root == forest.place(sides[1]).root)
      add(rules_.transitivity(forest.way(sides[0], sides[1])));
  }
}

// The solver evaluates the folds of values, so those are unfolded all the way down.
void Instances::unfold_folds(const std::vector<proof::Term> &given) {
  std::set<std::uint64_t> kinds;
  for (const proof::Term term : given) {
    if (!is(proof::Op::fold, term)) continue;
    kinds.insert({terms_[term].function.index, static_cast<std::uint64_t>(proof::Fold::size)});
    const proof::Term subject = terms_[term].arguments[0];
    if (is(proof::Op::construct, subject)) continue;
    for (std::uint32_t k = 0; k < terms_.sorts[terms_.sort(subject)].datatype.constructors.size(); ++k)
      add(rules_.unfold(term, k));
  }
  for (const proof::Term term : given)
    if (is(proof::Op::construct, term))
      for (const std::uint64_t kind : kinds)
        add(rules_.unfold(terms_.apply({proof::Op::fold, {}, kind}, {term}),
                          static_cast<std::uint32_t>(terms_[term].function.index)));
}

void Instances::widen(std::span<const proof::Formula> hypotheses) {
  settle();
  const std::vector<proof::Term> given = mentioned_;
  for (const proof::Formula literal : hypotheses) {
    const proof::FormulaNode &atom = terms_[literal];
    for (const proof::Sum::Part &part : atom.sum.parts)
      if (is(proof::Op::product, part.term)) products_.push_back(part.term);
    if (atom.kind != proof::Kind::same || !is_negated(literal)) continue;
    const proof::Sort sort = terms_.sort(atom.sides[0]);
    if (terms_.sorts[sort].is_array) {
      add(rules_.array_extensionality(atom.sides[0], atom.sides[1]));
      read_at(sort, terms_.apply({proof::Op::difference}, atom.sides));
    } else {
      add(rules_.datatype_extensionality(atom.sides[0], atom.sides[1]));
    }
  }
  std::set<proof::Sort> constant;
  for (const proof::Term term : given) {
    const proof::Sorts::Info &info = terms_.sorts[terms_.sort(term)];
    if (is(proof::Op::field, term) && info.is_datatype()) add(rules_.lower_field(term), false);
    if (is(proof::Op::fill, term) && terms_.sorts[info.index].size == proof::Sorts::Size::infinite)
      constant.insert(terms_.sort(term));
  }
  for (const proof::Term term : given)
    if (constant.contains(terms_.sort(term))) read(term, std::nullopt);
  unfold_folds(given);
  if (!products_.empty())
    for (const proof::Fact fact : multiply_hypotheses(rules_, hypotheses, products_)) add(fact);
}

void Instances::exhaust(std::span<const proof::Formula> hypotheses) {
  settle();
  for (const proof::Term term : std::vector(mentioned_))
    if (is(proof::Op::store, term)) read_at(terms_.sort(term), terms_[term].arguments[1]);
  for (const proof::Fact fact : normalise_products(rules_, hypotheses, products_)) add(fact);
}

} // namespace trawl::check
