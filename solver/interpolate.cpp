// An interpolant is a cover of one side by cubes, each made as weak as the other side allows. A cube starts as the
// projection of an implicant. Where the simplex refutes it, the sum of its inequalities under the Farkas coefficients
// takes their place; integer reasoning and other theories leave the literals of a core. Either side may need
// exponentially many cubes, so after a head start for one, both are covered in turn and the first to finish wins.
#include "solver/interpolate.hpp"

#include "solver/hooks/parts.hpp"
#include "solver/term/copier.hpp"
#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"

#include <algorithm>

namespace trawl {
namespace {

/// A conflict must name the assumed bounds themselves, not weaker ones, for them to be summed.
SolverOptions with_exact_conflicts(SolverOptions options) {
  options.weaken = false;
  return options;
}

bool has(const Cube &cube, Formula literal) { return std::ranges::find(cube, literal) != cube.end(); }

/// Cubes that each contradict the other side. It holds a frame of its own side until `close`.
class Cover {
public:
  Cover(Partition &own, Partition &other, const Keep &keep)
      : context_(own.context()), own_(own), other_(other), keep_(keep),
        uncovered_(context_.terms.variable(context_.terms.fresh(Sort::boolean))) {
    own_.push();
  }

  enum class Progress { grown, complete, overlap };

  Progress grow() {
    if (!own_.solver().satisfiable(uncovered_)) return Progress::complete;
    std::optional<Cube> cube = other_.refute(own_.project(keep_));
    if (!cube) return Progress::overlap;
    std::ranges::sort(*cube);
    own_.assume(context_.terms.implies(uncovered_, !context_.terms.conjunction(*cube)));
    context_.budget.spend(5 * cubes_.size());
    std::erase_if(cubes_, [&](const Cube &old) { return std::ranges::includes(old, *cube); });
    cubes_.push_back(std::move(*cube));
    return Progress::grown;
  }

  Formula formula() const {
    std::vector<Formula> cases;
    for (const Cube &cube : cubes_) cases.push_back(context_.terms.conjunction(merge_bounds(context_, cube)));
    return context_.terms.disjunction(std::move(cases));
  }

  void close() { own_.pop(); }

private:
  const Context &context_;
  Partition &own_, &other_;
  const Keep &keep_;
  Formula uncovered_;
  std::vector<Cube> cubes_;
};

std::optional<Formula> cover_either(Partition &a, Partition &b, const Keep &keep, Strength strength) {
  constexpr int head_start = 8;
  Cover first(a, b, keep), second(b, a, keep);
  Cover *turn = strength == Strength::strong ? &first : &second;
  Cover::Progress progress{};
  for (int cubes = 0; (progress = turn->grow()) == Cover::Progress::grown; ++cubes)
    if (cubes >= head_start) turn = turn == &first ? &second : &first;
  first.close();
  second.close();
  if (progress == Cover::Progress::overlap) return std::nullopt;
  return turn->formula() ^ (turn == &second);
}

void keep_implied(Partition &side, std::vector<Formula> &formulas) {
  while (!formulas.empty() && side.solver().satisfiable(!side.context().terms.conjunction(formulas))) {
    Evaluator holds(side.solver().model());
    std::erase_if(formulas, [&](Formula formula) { return !holds(formula); });
  }
}

/// With terms and ticks of its own, so that the search goes on as it would without it.
void verify(const Partition &a, const Partition &b, const Keep &keep, Formula interpolant) {
  TermStore terms;
  Copier copy(a.context().terms, terms);
  Budget budget(&a.context().budget);
  Statistics statistics;
  const Context apart{terms, a.context().options, budget, statistics};
  const auto agree = [&](const Partition &side, Formula formula) {
    std::vector<Formula> parts{copy(formula)};
    for (const auto &[part, offset] : side.parts()) parts.push_back(shifted(terms, copy(part), offset));
    return Solver(apart).satisfiable(terms.conjunction(std::move(parts)));
  };
  if (!std::ranges::all_of(variables(interpolant), keep) || agree(a, !interpolant) || agree(b, interpolant))
    throw std::logic_error("an interpolant is wrong");
}

std::optional<Formula> cover_with_hints(Partition &a, Partition &b, const Keep &keep, Strength strength,
                                        std::vector<Formula> hints) {
  const Context &context = a.context();
  TermStore &terms = context.terms;
  keep_implied(a, hints);
  b.push();
  b.assume(terms.conjunction(hints));
  std::optional<Formula> result = cover_either(a, b, keep, strength);
  b.pop();
  if (result && !hints.empty()) {
    hints.insert(hints.begin(), *result);
    if (b.solver().satisfiable(hints)) return std::nullopt;
    result = terms.conjunction(b.solver().core());
  }
  if (result && context.options.self_check) verify(a, b, keep, *result);
  return result;
}

} // namespace

Partition::Partition(const Context &context)
    : options_(with_exact_conflicts(context.options)), context_(context.with(options_)), solver_(context_) {
  solver_.record_farkas_sums();
}

void Partition::push() {
  frames_.push_back(assertions_.size());
  solver_.push();
}

void Partition::pop() {
  solver_.pop();
  assertions_.resize(frames_.back());
  frames_.pop_back();
}

void Partition::add(Formula formula, Step offset) {
  assertions_.push_back({{formula, offset}, true});
  solver_.add(formula, offset);
}

void Partition::assume(Formula formula, Step offset) {
  assertions_.push_back({{formula, offset}, false});
  solver_.add(formula, offset);
}

std::vector<Placed> Partition::parts() const {
  std::vector<Placed> result;
  for (const Assertion &assertion : assertions_) result.push_back(assertion.placed);
  return result;
}

Cube Partition::project(const Keep &keep, Formula also) const {
  Cube literals = sip(context_, also, solver_.model());
  for (const auto &[placed, projected] : assertions_)
    if (projected && !placed.formula.is_true())
      for (const Formula literal : solver_.implicant(placed.formula, placed.offset))
        literals.push_back(shifted(context_.terms, literal, placed.offset));
  context_.budget.spend(20 * literals.size());
  return mbp(context_, literals, solver_.model(), keep);
}

// The literals are dropped before the sums, so a sum stays wherever it can stand for them.
std::optional<Cube> Partition::refute(const Cube &cube) {
  constexpr std::size_t most_sums = 8;
  Cube literals = split_equalities(context_.terms, cube), sums;
  if (solver_.satisfiable(literals)) return std::nullopt;
  const auto keep_core = [&](Cube &part) {
    std::erase_if(part, [&](Formula literal) { return !has(solver_.core(), literal); });
  };
  const auto take_proof = [&] {
    keep_core(literals);
    for (const Formula sum : solver_.farkas_sums())
      if (sums.size() < most_sums && !has(sums, sum) && !has(literals, sum)) sums.push_back(sum);
  };
  const auto is_needed = [&](Formula literal) {
    Cube others = sums;
    others.insert(others.end(), literals.begin(), literals.end());
    return std::erase(others, literal) > 0 && solver_.satisfiable(others);
  };
  take_proof();
  for (const Formula literal : Cube(literals))
    if (has(literals, literal) && !is_needed(literal)) take_proof();
  for (const Formula sum : Cube(sums)) {
    if (!has(sums, sum) || is_needed(sum)) continue;
    keep_core(sums);
    keep_core(literals);
  }
  context_.statistics.counter("interpolate.sums") += sums.size();
  context_.statistics.counter("interpolate.literals") += literals.size();
  literals.insert(literals.end(), sums.begin(), sums.end());
  return literals;
}

std::optional<Formula> interpolate(Partition &a, Partition &b, const Keep &keep, Strength strength,
                                   std::vector<Formula> hints) {
  ++a.context().statistics.counter("interpolate.calls");
  if (const auto *other = replacement(a.context(), &Parts::interpolate))
    return (*other)(a.context(), a, b, keep, [&] { return cover_with_hints(a, b, keep, strength, hints); });
  return cover_with_hints(a, b, keep, strength, std::move(hints));
}

std::optional<Formula> interpolate(const Context &context, Formula a, Formula b, const Keep &keep,
                                   std::vector<Formula> hints) {
  Partition first(context), second(context);
  first.add(a);
  second.add(b);
  return interpolate(first, second, keep, Strength::weak, std::move(hints));
}

std::optional<std::vector<Formula>>
interpolate_sequence(const Context &context, const std::vector<Placed> &parts, Strength strength,
                     const std::function<std::vector<Formula>(std::size_t)> &hints) {
  // For each variable, the first and the last part that has it.
  HashMap<Var, std::pair<std::size_t, std::size_t>> spans;
  Partition rest(context);
  for (std::size_t i = parts.size(); i-- > 0;) {
    rest.push();
    rest.add(parts[i].formula, parts[i].offset);
    for (const Var var : variables(parts[i].formula)) {
      context.budget.spend(20);
      spans.try_emplace(var.shifted(parts[i].offset), i, i).first.value().first = i;
    }
  }
  if (rest.solver().satisfiable()) return std::nullopt;
  std::vector<Formula> result;
  for (std::size_t cut = 0; cut + 1 < parts.size(); ++cut) {
    const Keep is_shared = [&](Var var) {
      const auto found = spans.find(var);
      return found != spans.end() && found->second.first <= cut && cut < found->second.second;
    };
    std::vector<Formula> guesses = hints ? hints(cut) : std::vector<Formula>();
    std::erase_if(guesses, [&](Formula guess) { return !std::ranges::all_of(variables(guess), is_shared); });
    Partition before(context);
    if (cut > 0) before.add(result.back());
    before.add(parts[cut].formula, parts[cut].offset);
    rest.pop();
    result.push_back(interpolate(before, rest, is_shared, strength, std::move(guesses)).value());
  }
  return result;
}

} // namespace trawl
