// Runs Trawl's own bridge against a CaDiCaL, at configuration. It compiles only with the user-propagator interface of
// version 2.1 or later, and succeeds only if every option is taken and a propagator gets the answers that it should.
// NOLINTBEGIN(bugprone-suspicious-include): a probe is one file.
#include "solver/base/budget.cpp"
#include "solver/base/option_table.cpp"
#include "solver/sat/sat_solver.cpp"
// NOLINTEND(bugprone-suspicious-include)

#include <iostream>

namespace {

using namespace trawl;

/// Puts pigeons into holes. That a hole takes one pigeon is known to the propagator alone, which propagates it, and
/// adds variables and clauses during the search as a theory does.
class Pigeons final : Propagator {
public:
  explicit Pigeons(std::size_t holes) : holes_(holes), sat_(options_, budget_, *this) {}

  /// Whether one more pigeon fits.
  bool add_pigeon() {
    std::vector<Lit> somewhere{~present_.emplace_back(sat_.new_variable())};
    for (std::size_t hole = 0; hole < holes_; ++hole) somewhere.push_back(places_.emplace_back(sat_.new_variable()));
    sat_.add_clause(somewhere);
    const bool fits = sat_.solve(present_);
    // Each pigeon is in a hole of its own, or else none of them can be spared.
    const auto placed = std::ranges::count_if(places_, [&](Lit lit) { return is_true(lit); });
    if (fits ? placed < std::ssize(present_)
             : !std::ranges::all_of(present_, [&](Lit lit) { return sat_.failed(lit); }))
      throw std::logic_error("a model or a core is wrong");
    return fits;
  }

private:
  bool is_true(Lit lit) const { return std::ranges::count(trail_, lit) > 0; }
  void assign(Lit lit) override { trail_.push_back(lit); }
  void open_level() override { levels_.push_back(trail_.size()); }
  void backtrack(std::size_t level) override {
    if (level >= levels_.size()) return;
    trail_.resize(levels_[level]);
    levels_.resize(level);
  }
  void explain(Lit lit, std::vector<Lit> &reasons) override { reasons.push_back(causes_.at(lit)); }
  Lit decide() override { return Lit::none; }

  Lit propagate(bool complete) override {
    for (std::size_t i = 0; i < places_.size(); ++i)
      for (std::size_t other = i % holes_; is_true(places_[i]) && other < places_.size(); other += holes_) {
        if (other == i || is_true(~places_[other])) continue;
        if (!is_true(places_[other])) return causes_[~places_[other]] = places_[i], ~places_[other];
        const Lit link = sat_.new_variable();
        sat_.add_clause({~places_[i], link});
        sat_.add_clause({~link, ~places_[other]});
        return Lit::none;
      }
    if (complete) sat_.stop();
    return Lit::none;
  }

  std::size_t holes_;
  std::vector<Lit> present_, places_, trail_;
  std::vector<std::size_t> levels_;
  std::map<Lit, Lit> causes_;
  SolverOptions options_;
  Budget budget_;
  SatSolver sat_;
};

} // namespace

int main() try {
  for (std::size_t holes = 1; holes <= 6; ++holes) {
    Pigeons pigeons(holes);
    for (std::size_t count = 1; count <= holes + 1; ++count)
      if (pigeons.add_pigeon() != (count <= holes)) throw std::logic_error("an answer is wrong");
  }
  std::cout << cadical_version() << '\n';
} catch (const std::exception &error) {
  std::cout << "CaDiCaL " << cadical_version() << ": " << error.what() << '\n';
  return 1;
}
