// An interpolant is a cover of one side by cubes, each made as weak as the other side
// allows. Either side may need exponentially many, so both are covered in turn and the first to finish wins.
#include "solver/interpolate.hpp"

#include "solver/solver.hpp"

#include <algorithm>

namespace trawl {
namespace {

class Half {
public:
  Half(const Context &context, Formula formula)
      : context_(context), formula_(formula), solver_(context), uncovered_(context.terms.fresh(Sort::boolean)) {
    solver_.add(formula);
  }

  /// Leaves the formulas that this side implies.
  void keep_implied(std::vector<Formula> &formulas) {
    while (!formulas.empty() && solver_.satisfiable(!context_.terms.conjunction(formulas))) {
      Evaluator holds(solver_.model());
      std::erase_if(formulas, [&](Formula formula) { return !holds(formula); });
    }
  }

  /// A cube around some values that are not covered yet, with each equality as two bounds.
  std::optional<Cube> next_cube(const Keep &keep) {
    TermStore &terms = context_.terms;
    if (!solver_.satisfiable(terms.variable(uncovered_))) return std::nullopt;
    return split_equalities(terms, cvp(context_, formula_, solver_.model(), keep));
  }

  /// A minimal part of the cube that contradicts this side.
  std::optional<Cube> refute(const Cube &cube) {
    if (solver_.satisfiable(cube)) return std::nullopt;
    Cube core = solver_.core();
    for (std::size_t i = 0; i < core.size();) {
      Cube fewer = core;
      fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(i));
      if (solver_.satisfiable(fewer))
        ++i;
      else
        core = solver_.core();
    }
    return core;
  }

  void cover(Cube cube) {
    std::ranges::sort(cube);
    solver_.add_guarded(uncovered_, !context_.terms.conjunction(cube));
    std::erase_if(cubes_, [&](const Cube &old) { return std::ranges::includes(old, cube); });
    cubes_.push_back(std::move(cube));
  }

  Formula covered() const {
    std::vector<Formula> cases;
    for (const Cube &cube : cubes_) cases.push_back(context_.terms.conjunction(merge_bounds(context_, cube)));
    return context_.terms.disjunction(std::move(cases));
  }

private:
  const Context &context_;
  Formula formula_;
  Solver solver_;
  Var uncovered_;
  std::vector<Cube> cubes_;
};

std::optional<Formula> cover_either(const Context &context, Half &first, Formula b, const Keep &keep) {
  Half second(context, b);
  for (Half *own = &second, *other = &first;; std::swap(own, other)) {
    const std::optional<Cube> cube = own->next_cube(keep);
    if (!cube) return own->covered() ^ (own == &second);
    std::optional<Cube> core = other->refute(*cube);
    if (!core) return std::nullopt;
    own->cover(std::move(*core));
  }
}

} // namespace

std::optional<Formula> interpolate(const Context &context, Formula a, Formula b, const Keep &keep,
                                   std::vector<Formula> hints) {
  TermStore &terms = context.terms;
  Half first(context, a);
  first.keep_implied(hints);
  const auto rest = cover_either(context, first, terms.conjunction({b, terms.conjunction(hints)}), keep);
  if (!rest || hints.empty()) return rest;
  Solver solver(context);
  solver.add(terms.conjunction({b, *rest}));
  if (solver.satisfiable(hints)) return std::nullopt;
  return terms.conjunction({*rest, terms.conjunction(solver.core())});
}

} // namespace trawl
