#include "src/witness/lift_model.hpp"

#include "solver/interpolate.hpp"
#include "solver/qe.hpp"
#include "solver/term/equalities.hpp"
#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"
#include "src/passes/constraint.hpp"

#include <algorithm>

namespace trawl::witness {
namespace {

/// A set of values of a predicate's arguments. Only a quantified one is ever complemented.
struct Meaning {
  Formula formula;
  bool quantified = false;
  bool complemented = false;
};

class ModelLifter {
public:
  ModelLifter(const Context &context, const passes::Simplified &simplified, std::uint64_t effort)
      : context_(context), terms_(context.terms), simplified_(simplified), graph_(simplified.graph), effort_(effort),
        is_argument_([this](Var var) { return var.step() == 0 && !graph_.pool.is_local(var); }),
        meanings_(graph_.nodes.size()), bodies_(terms_) {}

  Interpretation run(const std::vector<Invariant> &invariants) {
    const passes::Layout &layout = simplified_.layout;
    for (std::size_t i = 0; i < layout.predicates.size(); ++i) {
      const std::vector<Var> &arguments = graph_.node(layout.predicates[i]).arguments;
      const Formula formula = over(invariants.at(i).formula, layout.system.locations[i].arguments, arguments);
      Meaning &meaning = meanings_[index(layout.predicates[i])] = eliminated(formula, invariants[i].complemented);
      if (meaning.complemented && nodes(meaning.formula).size() > worth_an_anchor)
        meaning.formula = anchored(meaning.formula, arguments);
    }
    for (auto change = graph_.history.changes.rbegin(); change != graph_.history.changes.rend(); ++change)
      std::visit([this](const auto &each) { undo(each); }, *change);

    Interpretation model;
    for (std::size_t i = 0; i < meanings_.size(); ++i)
      model.definitions.push_back({graph_.nodes[i].parameters,
                                   bodies_(passes::merge_bounds(context_, meanings_[i].formula)),
                                   meanings_[i].complemented});
    return model;
  }

private:
  static constexpr std::size_t worth_an_anchor = 12;

  /// Restates a long formula over *anchors*: quantified variables that equal the arguments, and that keep their names
  /// in every meaning that is made of this one. Those meanings then share one copy of it, whatever their steps do to
  /// the arguments, and the check finds its instances by the names. Until the end, a Boolean stands for the formula.
  Formula anchored(Formula formula, const std::vector<Var> &arguments) {
    const Var body = terms_.fresh(Sort::boolean);
    anchors_.insert(body);
    std::vector<Formula> parts{terms_.variable(body)};
    Substitution to_anchors(terms_);
    for (const Var var : variables(formula)) {
      const Var anchor = terms_.fresh(var.sort(), "e!" + std::to_string(anchors_.size()));
      anchors_.insert(anchor);
      to_anchors.rename(var, anchor);
      if (std::ranges::count(arguments, var) > 0) parts.push_back(terms_.same(anchor, var));
    }
    bodies_.set(body, to_anchors(formula));
    return terms_.conjunction(std::move(parts));
  }

  /// The formula with `to` in place of `from`, and new variables in place of all others.
  Formula over(Formula formula, const std::vector<Var> &from, const std::vector<Var> &to) const {
    HashMap<Var, Var> names;
    for (std::size_t i = 0; i < from.size(); ++i) names.emplace(from[i], to[i]);
    return renamed(terms_, formula, [&](Var var) {
      context_.budget.spend(passes::ticks_per_node);
      if (anchors_.contains(var.at(0))) return var.at(0);
      if (!names.contains(var)) names.emplace(var, terms_.fresh(var.sort()));
      return names.at(var);
    });
  }

  bool is_quantified(Formula formula) const { return !std::ranges::all_of(variables(formula), is_argument_); }

  /// Whether a quantified integer is inside an application, where no elimination can reach it.
  bool reads_cells(Formula formula) const {
    return std::ranges::any_of(nodes(formula), [&](Formula node) {
      return node.applied() != nullptr && std::ranges::any_of(node.applied()->hidden, [&](Var var) {
               return var.is_integer() && !is_argument_(var);
             });
    });
  }

  Formula reduced(Formula formula) const {
    const auto is_bound = [&](Var var) { return !is_argument_(var) && !anchors_.contains(var.at(0)); };
    if (is_quantified(formula))
      formula = passes::drop_pure(context_, eliminate_defined(context_, formula, is_bound), is_bound);
    return passes::merge_bounds(context_, formula);
  }

  /// The meaning with its quantifiers, unless meanings of the other sign have kept theirs: the two kinds could not be
  /// combined without alternation.
  Meaning keep_quantifiers(Formula formula, bool complemented) {
    if (!is_quantified(formula)) return {formula ^ complemented};
    if (universal_ == !complemented) return {qe(context_, bodies_(formula), is_argument_) ^ complemented};
    universal_ = complemented;
    return {over_own_variables(formula), true, complemented};
  }

  Formula over_own_variables(Formula formula) const {
    std::vector<Var> arguments = variables(formula);
    std::erase_if(arguments, std::not_fn(is_argument_));
    return over(formula, arguments, arguments);
  }

  /// After a failure the model has quantifiers anyway, so the next one may cost less.
  void try_hard(const std::function<void()> &work) {
    if (!context_.budget.attempt(effort_, work)) effort_ /= 8;
  }

  Meaning eliminated(Formula formula, bool complemented) {
    formula = reduced(formula);
    if (is_quantified(formula) && !(complemented && reads_cells(formula)))
      try_hard([&] { formula = qe(context_, formula, is_argument_); });
    return keep_quantifiers(formula, complemented);
  }

  void undo(const passes::Pruned &pruned) { meanings_[index(pruned.predicate)] = {Formula::constant(pruned.meaning)}; }

  void undo(const passes::Restricted &restricted) {
    Meaning &meaning = meanings_[index(restricted.predicate)];
    context_.budget.spend(restricted.invariant.children().size() + 1);
    meaning.formula =
        terms_.conjunction({meaning.formula ^ meaning.complemented, restricted.invariant}) ^ meaning.complemented;
  }

  /// What stands for an inlined predicate at the other places where one body has it.
  struct Twins {
    PredicateId predicate;
    /// The occurrence in question, from 0.
    std::size_t current = 0;
    Meaning earlier = {}, later = {};
  };

  /// The values from which an outgoing edge leaves the model. Nothing if that takes a universal quantifier.
  std::optional<Formula> escaping(const std::vector<passes::Edge> &edges, const Twins &twins) const {
    std::vector<Formula> cases;
    for (const passes::Edge &edge : edges) {
      const Meaning target = edge.to ? meanings_[index(*edge.to)] : Meaning{Formula::constant(false)};
      if (target.quantified && !target.complemented) return std::nullopt;
      const std::vector<passes::Copy> &copies = edge.effect.copies;
      std::vector<Formula> parts{edge.effect.constraint,
                                 renamed(terms_, target.formula ^ !target.complemented, [&](Var var) {
                                   context_.budget.spend(passes::ticks_per_node);
                                   const auto copy = std::ranges::lower_bound(copies, var, {}, &passes::Copy::target);
                                   return copy != copies.end() && copy->target == var ? copy->source : var.at(1);
                                 })};
      std::optional<Step> own;
      for (std::size_t i = 0, occurrence = 0; i < edge.from.size(); ++i) {
        const bool is_twin = edge.from[i] == twins.predicate;
        if (is_twin && occurrence++ == twins.current) {
          own = premise_step(i);
          continue;
        }
        const Meaning &other = !is_twin ? meanings_[index(edge.from[i])] : own ? twins.later : twins.earlier;
        if (other.complemented) return std::nullopt;
        parts.push_back(shifted(terms_, other.formula, premise_step(i)));
      }
      if (own) cases.push_back(reduced(shifted(terms_, terms_.conjunction(std::move(parts)), -*own)));
    }
    return terms_.disjunction(std::move(cases));
  }

  /// The values that incoming edges bring from the model, as far as the wanted arguments go.
  std::optional<Formula> arriving(const std::vector<passes::Edge> &edges, const Keep &wanted) const {
    std::vector<Formula> cases;
    for (const passes::Edge &edge : edges) {
      std::vector<Formula> parts{edge.effect.constraint};
      for (std::size_t i = 0; i < edge.from.size(); ++i) {
        const Meaning &source = meanings_[index(edge.from[i])];
        if (source.complemented) return std::nullopt;
        parts.push_back(shifted(terms_, source.formula, premise_step(i)));
      }
      passes::Effect effect{terms_.conjunction(std::move(parts)), edge.effect.copies};
      std::erase_if(effect.copies, [&](const passes::Copy &copy) { return !wanted(copy.target); });
      const Formula formula = renamed(terms_, passes::as_formula(terms_, effect), [&](Var var) {
        context_.budget.spend(passes::ticks_per_node);
        return var.step() <= 0 ? var.at(2 - var.step()) : wanted(var.at(0)) ? var.at(0) : var;
      });
      cases.push_back(reduced(formula));
    }
    return terms_.disjunction(std::move(cases));
  }

  /// The conjuncts of the neighbours' meanings that speak of copied arguments only.
  std::vector<Formula> hints(const passes::Inlined &inlined) const {
    std::vector<Formula> result;
    const auto carry = [&](const passes::Edge &edge, std::size_t premise, passes::End end, Var passes::Copy::*theirs,
                           Var passes::Copy::*own) {
      if (!end || meanings_[index(*end)].quantified) return;
      HashMap<Var, Var> names;
      for (const passes::Copy &copy : edge.effect.copies)
        if (copy.source.step() == premise_step(premise)) names.emplace((copy.*theirs).at(0), (copy.*own).at(0));
      for (const Formula part : conjuncts(meanings_[index(*end)].formula)) {
        const std::vector<Var> vars = variables(part);
        context_.budget.spend(vars.size() * passes::ticks_per_node);
        if (std::ranges::all_of(vars, [&](Var var) { return names.contains(var); }))
          result.push_back(renamed(terms_, part, [&](Var var) { return names.at(var); }));
      }
    };
    for (const passes::Edge &edge : inlined.incoming)
      for (std::size_t i = 0; i < edge.from.size(); ++i)
        carry(edge, i, edge.from[i], &passes::Copy::source, &passes::Copy::target);
    for (const passes::Edge &edge : inlined.outgoing)
      for (std::size_t i = 0; i < edge.from.size(); ++i)
        if (edge.from[i] == inlined.predicate) carry(edge, i, edge.to, &passes::Copy::target, &passes::Copy::source);
    std::ranges::sort(result);
    result.erase(std::unique(result.begin(), result.end()), result.end());
    return result;
  }

  /// Any set that holds what arrives and nothing that escapes will do.
  Meaning between(const passes::Inlined &inlined, const Twins &twins) {
    // Short definitions are worth a fixed effort. After it, they are only kept from growing without bound.
    constexpr std::uint64_t ticks_for_brevity = 20000000;
    const std::size_t readable = shortening_ < ticks_for_brevity ? 8 : 200;
    const std::optional<Formula> out = escaping(inlined.outgoing, twins);
    const std::vector<Var> read = out ? variables(*out) : std::vector<Var>();
    const bool out_is_plain = out && std::ranges::all_of(read, is_argument_);
    if (out_is_plain && nodes(*out).size() <= readable) return {!*out};
    const std::optional<Formula> in =
        arriving(inlined.incoming, [&](Var var) { return !out || std::ranges::binary_search(read, var); });
    if (!out && !in) return exactly(inlined);
    if (!out) return keep_quantifiers(*in, false);
    if (!in) return keep_quantifiers(*out, true);
    if (std::ranges::any_of(read, [&](Var var) { return anchors_.contains(var.at(0)); }))
      return {over_own_variables(*out), true, true};

    // A side without quantifiers is an answer already, so less effort goes into finding a shorter one.
    std::optional<Formula> best;
    const auto offer = [&](Formula candidate) {
      if (!best || nodes(candidate).size() < nodes(*best).size()) best = candidate;
    };
    if (out_is_plain) offer(!*out);
    if (!is_quantified(*in)) offer(*in);
    if (best && nodes(*best).size() <= readable) return {*best};
    const auto search = [&] {
      if (const auto interpolant = interpolate(context_, *in, *out, is_argument_, hints(inlined))) offer(*interpolant);
    };
    constexpr std::uint64_t ticks_to_shorten = 20000;
    const std::uint64_t before = context_.budget.spent();
    if (best)
      context_.budget.attempt(std::min(effort_, ticks_to_shorten * nodes(*best).size()), search);
    else
      try_hard(search);
    shortening_ += context_.budget.spent() - before;
    if (best) return {*best};
    return universal_ == true ? keep_quantifiers(*out, true) : keep_quantifiers(*in, false);
  }

  /// Just what arrives.
  Meaning exactly(const passes::Inlined &inlined) { return eliminated(arriving_plainly(inlined), false); }

  /// With new variables at step 0 for the quantified ones. Premises lose any universal quantifiers first.
  Formula arriving_plainly(const passes::Inlined &inlined) {
    for (const passes::Edge &edge : inlined.incoming)
      for (const PredicateId premise : edge.from)
        if (Meaning &meaning = meanings_[index(premise)]; meaning.complemented)
          meaning = {!qe(context_, bodies_(meaning.formula), is_argument_)};
    const std::vector<Var> &parameters = graph_.node(inlined.predicate).parameters;
    return over(arriving(inlined.incoming, [](Var) { return true; }).value(), parameters, parameters);
  }

  // Where one body has the predicate several times, it must serve at each place. So the places get their interpolants
  // one after the other, each given those before it, and the exact meaning behind it.
  void undo(const passes::Inlined &inlined) {
    std::size_t places = 1;
    for (const passes::Edge &edge : inlined.outgoing)
      places = std::max<std::size_t>(places, std::ranges::count(edge.from, inlined.predicate));
    Twins twins{inlined.predicate};
    Meaning &meaning = meanings_[index(inlined.predicate)];
    if (places == 1) return void(meaning = between(inlined, twins));
    twins.later = {arriving_plainly(inlined)};
    const bool is_plain = !is_quantified(twins.later.formula);
    for (; !is_plain && twins.current < places; ++twins.current) {
      const Meaning next = between(inlined, twins);
      if (next.quantified) break;
      twins.earlier.formula = terms_.conjunction({twins.earlier.formula, next.formula});
    }
    meaning = twins.current == places ? twins.earlier : exactly(inlined);
  }

  const Context &context_;
  TermStore &terms_;
  const passes::Simplified &simplified_;
  const passes::Graph &graph_;
  std::uint64_t effort_, shortening_ = 0;
  Keep is_argument_;
  std::vector<Meaning> meanings_;
  /// At step 0, with the Booleans that `bodies_` replaces.
  HashSet<Var> anchors_;
  Substitution bodies_;
  /// Whether the quantified meanings are complemented, once there is one.
  std::optional<bool> universal_;
};

} // namespace

Interpretation lift_model(const Context &context, const passes::Simplified &simplified,
                          const std::vector<Invariant> &invariants, std::uint64_t effort) {
  return ModelLifter(context, simplified, effort).run(invariants);
}

} // namespace trawl::witness
