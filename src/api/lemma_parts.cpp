// The parts of an extension that make an engine's lemmas: interpolators, and generalisers for PDR.
#include "solver/interpolate.hpp"
#include "solver/term/traverse.hpp"
#include "src/api/bridge.hpp"

#include <algorithm>
#include <set>

namespace trawl::extend {

struct Sides::Impl {
  /// Each side has its own variables but for the kept ones, so the second gets new ones where they clash.
  const std::pair<Formula, Formula> &formulas() const {
    if (made) return *made;
    TermStore &terms = bridge.context().terms;
    const auto whole = [&](const Partition &side) {
      std::vector<Formula> parts;
      for (const auto &[part, offset] : side.parts()) parts.push_back(trawl::shifted(terms, part, offset));
      return terms.conjunction(std::move(parts));
    };
    const Formula first = whole(a), second = whole(b);
    const std::vector<Var> taken = trawl::variables(first);
    Substitution apart(terms);
    for (const Var var : trawl::variables(second))
      if (!keep(var) && std::ranges::binary_search(taken, var)) apart.rename(var, terms.fresh(var.sort()));
    return made.emplace(first, apart(second));
  }

  const Bridge &bridge;
  const Partition &a, &b;
  const Keep &keep;
  const std::function<std::optional<Formula>()> &built_in;
  mutable std::optional<std::pair<Formula, Formula>> made = {};
};

Term Sides::first() const { return impl_->bridge.term(impl_->formulas().first); }
Term Sides::second() const { return impl_->bridge.term(impl_->formulas().second); }

std::vector<Term> Sides::shared() const {
  std::set<Var> kept;
  for (const Formula side : {impl_->formulas().first, impl_->formulas().second})
    std::ranges::copy_if(trawl::variables(side), std::inserter(kept, kept.end()), std::cref(impl_->keep));
  return impl_->bridge.terms(std::vector(kept.begin(), kept.end()));
}

std::optional<Term> built_in_interpolator(const Scope & /*scope*/, const Sides &sides) {
  const Sides::Impl &problem = Bridge::inside(sides);
  const std::optional<Formula> result = problem.built_in();
  return result ? std::optional(problem.bridge.term(*result)) : std::nullopt;
}

std::optional<Formula> call(const Bridge &bridge, const Interpolator &interpolator, const Partition &a,
                            const Partition &b, const Keep &keep,
                            const std::function<std::optional<Formula>()> &built_in) {
  const Sides::Impl sides{bridge, a, b, keep, built_in};
  const std::optional<Term> given = interpolator(bridge.scope, Bridge::face<Sides>(sides));
  const Context &context = bridge.context();
  if (!given) {
    bridge.expect(!bridge.checking() || !entails(context, sides.formulas().first, !sides.formulas().second),
                  "it gives nothing, but the sides have no common model");
    return std::nullopt;
  }
  const Formula result = bridge.formula(*given);
  bridge.expect(std::ranges::all_of(trawl::variables(result), keep), "its result has a variable that is not shared");
  if (!bridge.checking()) return result;
  bridge.expect(entails(context, sides.formulas().first, result), "the first side does not imply its result");
  bridge.expect(entails(context, result, !sides.formulas().second), "its result does not contradict the second side");
  return result;
}

struct Frames::Impl {
  Cube cube(const std::vector<Term> &terms) const {
    const Cube &given = known.front();
    const auto is_ours = [&](Var var) {
      return std::ranges::count(blockade.arguments, var) > 0 ||
             std::ranges::any_of(given, [&](Formula literal) { return literal.mentions(var); });
    };
    Cube result;
    for (const Formula literal : bridge.cube(terms)) {
      bridge.expect(!literal.is_false(), "a cube has the literal false");
      if (std::ranges::count(given, literal) == 0)
        for_each_var(literal,
                     [&](Var var) { bridge.expect(is_ours(var), "a cube has a variable that is no argument"); });
      if (std::ranges::count(result, literal) == 0) result.push_back(literal);
    }
    return result;
  }

  bool is_blocked(const Cube &cube) const { return std::ranges::count(known, cube) > 0 || blockade.core(cube); }

  const Bridge &bridge;
  const Blockade &blockade;
  /// Cubes that are blocked, of which the first is that of the call. They need no second look.
  std::vector<Cube> known;
};

Location Frames::location() const { return {impl_->blockade.name, impl_->bridge.terms(impl_->blockade.arguments)}; }
std::size_t Frames::level() const { return impl_->blockade.level; }

std::optional<std::vector<Term>> Frames::blocked(const std::vector<Term> &cube) const {
  Cube own = impl_->cube(cube);
  std::optional<Cube> core = impl_->blockade.core(own);
  if (!core) return std::nullopt;
  impl_->known.push_back(std::move(own));
  return impl_->bridge.terms(impl_->known.emplace_back(std::move(*core)));
}

std::vector<Term> built_in_generaliser(const Scope & /*scope*/, const std::vector<Term> &cube, const Frames &frames) {
  Frames::Impl &place = Bridge::inside(frames);
  Cube own = place.cube(cube);
  api::require(place.is_blocked(own), "the cube is not blocked");
  return place.bridge.terms(place.known.emplace_back(place.blockade.built_in(std::move(own))));
}

Cube call(const Bridge &bridge, const Generaliser &generaliser, const Cube &cube, const Blockade &blockade) {
  Frames::Impl frames{bridge, blockade, {cube}};
  Cube result = frames.cube(generaliser(bridge.scope, bridge.terms(cube), Bridge::face<Frames>(frames)));
  bridge.expect(frames.is_blocked(result), "its cube is not blocked");
  TermStore &terms = bridge.context().terms;
  bridge.expect(!bridge.checking() || entails(bridge.context(), terms.conjunction(cube), terms.conjunction(result)),
                "its cube is not weaker than the one that it got");
  return result;
}

} // namespace trawl::extend
