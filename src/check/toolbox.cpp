#include "src/check/toolbox.hpp"

#include "solver/solver.hpp"
#include "src/check/prove.hpp"

namespace trawl::check {
namespace {

void start(std::optional<Prover> &prover, const Context &context) { prover.emplace(context); }
void start(std::optional<Solver> &solver, const Context &context) {
  solver.emplace(context, Solver::Input::substitute);
}

bool is_unsatisfiable(Solver &solver, std::span<const Formula> assumed) { return !solver.satisfiable(assumed); }
bool is_unsatisfiable(Prover &prover, std::span<const Formula> assumed) {
  const Prover::Result result = prover.check(assumed);
  if (result.rejected())
    throw kernel::Refusal(kernel::Verdict::undecided("the kernel rejects the solver's proof: " + result.message));
  return result.refuted();
}

} // namespace

template <class Backend> class Toolbox::Lowered : public kernel::Refuter {
public:
  explicit Lowered(Toolbox &box) : box_(box) {
    if (box.alive_ == box.lowerings_.size())
      box.lowerings_.emplace_back(box.context_, box.tools_.terms, format::Limits(), box.settings_);
    lower_ = &box.lowerings_[box.alive_];
    lower_->push();
    ++box.alive_;
  }
  ~Lowered() override {
    lower_->pop();
    --box_.alive_;
  }

  void assume(syntax::Term formula) override {
    has_model_ = false;
    try {
      const lower::Assertions::Lowered lowered = (*lower_)(formula);
      waiting_.insert(waiting_.end(), {lowered.formula, lowered.definitions});
    } catch (const syntax::InputError &error) {
      throw kernel::Refusal(kernel::Verdict::undecided(std::string("it needs ") + error.what()));
    }
  }

  bool refutes() override {
    const Formula added = box_.context_.terms.conjunction(waiting_);
    if (added.is_false()) return true;
    if (!backend_) start(backend_, box_.context_);
    backend_->add(added);
    waiting_.clear();
    has_model_ = lower_->satisfiable({[&](Formula more) {
                                        return !is_unsatisfiable(*backend_, {&more, more.is_true() ? 0U : 1U});
                                      },
                                      [&] { return backend_->model(); }, [&](Formula lemma) { backend_->add(lemma); }});
    return !has_model_;
  }

  syntax::Evaluator::Oracle model() const override {
    kernel::expect(has_model_, "no instances of its quantifiers were found that settle it");
    return lower_->oracle(backend_->model());
  }

private:
  Toolbox &box_;
  lower::Assertions *lower_;
  std::vector<Formula> waiting_;
  std::optional<Backend> backend_;
  bool has_model_ = false;
};

Toolbox::Toolbox(const Context &context, syntax::Terms &terms, lower::Assertions::Settings settings)
    : context_{store_, context.options, context.budget, context.statistics}, settings_(settings),
      solvers_([this] { return std::make_unique<Lowered<Solver>>(*this); }),
      tools_{terms, [this](std::uint64_t ticks) { context_.budget.spend(ticks); },
             [this] { return std::make_unique<Lowered<Prover>>(*this); },
             [this](kernel::Obligation &obligation) {
               ++context_.statistics.counter("kernel.obligations");
               Tactic tactic(tools_.terms, obligation, solvers_, tools_.spend);
               if (on_obligation) on_obligation(tactic, obligation.goal());
               return tactic.run();
             }} {}

} // namespace trawl::check
