#include "solver/term/traverse.hpp"
#include "src/api/smt_backend.hpp"
#include "src/check/formulas.hpp"

namespace trawl::api {
namespace {

class NormalBackend final : public SmtBackend {
public:
  explicit NormalBackend(Access::Owner owner)
      : owner_(std::move(owner)), solver_(owner_->context, Solver::Input::substitute) {}

  void push() override {
    solver_.push();
    frames_.push_back(assertions_.size());
  }

  void pop() override {
    solver_.pop();
    assertions_.resize(frames_.back());
    frames_.pop_back();
  }

  void add(const Term &formula) override { solver_.add(assertions_.emplace_back(take(formula))); }

  Outcome check(const std::vector<Term> &assumptions) override {
    assumptions_.clear();
    for (const Term &assumption : assumptions) assumptions_.push_back(take(assumption));
    const Answer answer = external(solver_.check(assumptions_));
    if (answer == Answer::unknown) {
      const char *limit = owner_->context.budget.stop_reason();
      return {answer, limit != nullptr ? limit : "a limit was reached"};
    }
    const std::optional<std::string> objection = wants_check(*owner_) ? objection_to(answer) : std::nullopt;
    return objection ? Outcome{Answer::unknown, *objection} : Outcome{answer};
  }

  Model model() override {
    trawl::Model values;
    for (const Var var : mentioned_) values.set(var, solver_.value(var));
    return Access::model(owner_, std::move(values));
  }

  std::vector<std::size_t> core() override {
    HashSet<Formula> needed(solver_.core().begin(), solver_.core().end());
    std::vector<std::size_t> places;
    for (std::size_t i = 0; i < assumptions_.size(); ++i)
      if (needed.erase(assumptions_[i]) != 0) places.push_back(i);
    return places;
  }

private:
  Formula take(const Term &term) {
    const Formula formula = Access::formula(owner_, term);
    for (const Var var : variables(formula)) mentioned_.insert(var);
    return formula;
  }

  std::optional<std::string> objection_to(Answer answer) const {
    std::vector<Formula> all = assumptions_;
    all.insert(all.end(), assertions_.begin(), assertions_.end());
    const trawl::Context &context = owner_->context;
    return check::objection(context.statistics, answer == Answer::sat
                                                    ? check::formula_model(context, all, solver_.model())
                                                    : check::formula_contradiction(context, all));
  }

  Access::Owner owner_;
  Solver solver_;
  std::vector<Formula> assertions_, assumptions_;
  /// For each open frame, how many assertions came before it.
  std::vector<std::size_t> frames_;
  /// Of all that it has been given. The others are 0 in a model.
  HashSet<Var> mentioned_;
};

} // namespace

std::unique_ptr<SmtBackend> normal_backend(Access::Owner owner) {
  return std::make_unique<NormalBackend>(std::move(owner));
}

} // namespace trawl::api
