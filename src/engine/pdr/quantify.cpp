#include "src/engine/pdr/quantify.hpp"

#include "solver/term/traverse.hpp"
#include "src/engine/pdr/generalise.hpp"

namespace trawl {
namespace {

/// The cube with the reads near `index` moved by `distance`. With `follows`, their elements are to grow by as much.
Cube moved(TermStore &terms, Cube cube, const Linear &index, const Linear &distance, bool follows) {
  const Operations::Builder move = [&](const Function &function, std::vector<Linear> arguments) {
    if (function.op != Op::select || !(arguments[1] - index).is_constant())
      return terms.operations.apply(function, std::move(arguments));
    const Linear element = terms.operations.select(arguments[0], arguments[1] + distance);
    return follows && element.sort() == Sort::integer ? element - distance : element;
  };
  for (Formula &literal : cube) {
    if (literal.applied() == nullptr) continue;
    literal = terms.like(literal, terms.operations.rebuilt(
                                      literal.linear(), [](Var) { return nullptr; }, move));
  }
  return cube;
}

} // namespace

// The index moves up or down by a distance, and one bound of the cube tightens by as much: from `a[0] != 0 and i > 0`
// comes `a[k] != 0 and k >= 0 and i > k`.
std::vector<Cube> quantify(const Task &task, Frames &frames, LocationId location, const Cube &cube, Level level) {
  constexpr std::size_t most_guesses = 10;
  TermStore &terms = task.context.terms;
  std::vector<Cube> guesses;
  for (const Linear &index : indices_in(terms.operations, terms.conjunction(cube))) {
    if (index.has_application()) continue;
    const Linear distance = Linear(frames.any_index()) - index;
    for (const int direction : {1, -1})
      for (const bool follows : {true, false}) {
        const Cube elsewhere = moved(terms, cube, index, distance, follows);
        for (std::size_t i = 0; i < cube.size(); ++i) {
          if (cube[i].kind() != Kind::less_equal || cube[i].applied() != nullptr) continue;
          Cube guess = elsewhere;
          guess[i] = terms.at_most_zero(cube[i].excess() + distance * direction);
          guess.push_back(terms.ge(distance * direction, 0));
          if (std::ranges::count(guesses, guess) == 0) guesses.push_back(std::move(guess));
        }
      }
  }
  guesses.resize(std::min(guesses.size(), most_guesses));
  std::vector<Cube> result;
  for (Cube &guess : guesses) {
    // A range of one index says nothing new.
    Cube wider = guess;
    wider.back() = terms.lt(wider.back().excess(), 0);
    if (frames.find_entry(location, guess, level) || !Solver(task.context).satisfiable(wider)) continue;
    Cube general = generalise(task, frames, location, std::move(guess), level, false);
    if (frames.is_quantified(general)) result.push_back(std::move(general));
  }
  return result;
}

} // namespace trawl
