// An interpolant is a cover of one side by cubes, each made as weak as the other side
// allows. Either side may need exponentially many, so both are covered in turn and the first to finish wins.
#include "src/witness/interpolate.hpp"

#include "solver/solver.hpp"
#include "src/chc/constraint.hpp"

#include <algorithm>

namespace trawl::witness {
namespace {

class Side {
public:
  Side(const Context &context, Formula formula)
      : context_(context), formula_(formula), solver_(context), uncovered_(context.terms.fresh(Sort::boolean)) {
    solver_.add(formula);
  }

  /// A cube around some values that are not covered yet, with each equality as two bounds.
  std::optional<Cube> next_cube(const Keep &keep) {
    TermStore &terms = context_.terms;
    if (!solver_.satisfiable(terms.variable(uncovered_))) return std::nullopt;
    Cube cube;
    for (const Formula literal : cvp(context_, formula_, solver_.model(), keep)) {
      cube.push_back(literal.is_equality() ? terms.at_most_zero(literal.linear()) : literal);
      if (literal.is_equality()) cube.push_back(terms.at_most_zero(-literal.linear()));
    }
    return cube;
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
    for (const Cube &cube : cubes_) cases.push_back(chc::merge_bounds(context_, context_.terms.conjunction(cube)));
    return context_.terms.disjunction(std::move(cases));
  }

private:
  const Context &context_;
  Formula formula_;
  Solver solver_;
  Var uncovered_;
  std::vector<Cube> cubes_;
};

} // namespace

std::optional<Formula> interpolate(const Context &context, Formula a, Formula b, const Keep &keep) {
  Side sides[] = {{context, a}, {context, b}};
  for (int turn = 0;; turn = 1 - turn) {
    const std::optional<Cube> cube = sides[turn].next_cube(keep);
    if (!cube) return sides[turn].covered() ^ (turn == 1);
    std::optional<Cube> core = sides[1 - turn].refute(*cube);
    if (!core) return std::nullopt;
    sides[turn].cover(std::move(*core));
  }
}

} // namespace trawl::witness
