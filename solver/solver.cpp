#include "solver/solver.hpp"

#include "solver/base/options.hpp"
#include "solver/definitions.hpp"
#include "solver/project/project.hpp"
#include "solver/query_log.hpp"
#include "solver/search.hpp"
#include "solver/term/substitution.hpp"
#include "solver/theory/arith/grid.hpp"

#include <algorithm>
#include <map>

namespace trawl {

/// Keeps the assertions by frame, and feeds them to a search that it replaces when dead variables dominate.
class Solver::Impl final : private SearchView {
public:
  struct Assertion {
    Formula formula;
    Step offset;
    /// `true` if there is none.
    Formula guard;
  };
  struct Frame {
    std::vector<Assertion> given;
    /// The assertions as the search gets them, which lags behind until a check.
    std::vector<Assertion> prepared;
    std::size_t taken = 0, encoded = 0;
    Lit guard = Lit::none;
    /// Whether the search has the assertions without a guard, so that it does not survive a pop.
    bool committed = false;
    std::size_t checks = 0, variables = 0;
    /// Those of the assertions that came from hooks.
    HashSet<Formula> lemmas;
  };

  Impl(const Context &context, Input input)
      : context(context), script(input == Input::substitute), checks(context.statistics.counter("solver.checks")),
        search_time(context.statistics.timer("solver.search")), encode_time(context.statistics.timer("solver.encode")) {
    frames.emplace_back().committed = true;
    if (script && context.options.substitute) definitions.emplace(context);
    if (context.parts != nullptr)
      for (const auto &[name, make] : context.parts->hooks) attach(make(context));
  }

  void attach(std::shared_ptr<Hook> hook) {
    hooks.push_back(std::move(hook));
    definitions.reset(); // A hook speaks of the variables as they were given.
  }

  Cube literals() const override { return search->literals(); }
  std::optional<bool> truth(Formula formula) const override { return search->truth(formula); }
  Formula assertions() const override {
    std::vector<Formula> parts;
    for (const Frame &frame : frames)
      for (const Assertion &assertion : frame.given) parts.push_back(instance(assertion));
    return context.terms.conjunction(std::move(parts));
  }

  /// Says whether the lemma is new. A search may come by the same assignment before it has drawn the consequences.
  bool add_lemma(Formula lemma) {
    Frame &frame = frames.back();
    if (lemma.is_true() || !frame.lemmas.insert(lemma).second) return false;
    frame.given.push_back({lemma, 0, {}});
    frame.prepared.push_back(frame.given.back());
    ++frame.taken;
    ++frame.encoded;
    search->add_lemma(frame.guard, lemma);
    return true;
  }

  bool consult_hooks(bool has_model) {
    const auto model = [this](Var var) { return value(var); };
    for (const auto &hook : hooks) {
      bool added = false;
      if (!has_model) {
        for (const Formula lemma : hook->propagate(*this)) added |= add_lemma(lemma);
      } else if (const std::optional<Formula> lemma = hook->check(*this, model)) {
        if (Evaluator(model)(*lemma)) throw std::logic_error("a hook rejects a model by a lemma that holds in it");
        added = add_lemma(*lemma);
      }
      if (added) return true;
    }
    return false;
  }

  void pop() {
    const Frame &frame = frames.back();
    if (definitions && frames.size() - 1 <= defined_frames) {
      definitions->pop();
      --defined_frames;
    }
    if (frame.committed) patience *= 8;
    if (frame.committed || !context.options.reuse)
      stale = true;
    else if (frame.guard != Lit::none && !stale)
      search->retire(frame.guard);
    dead += frame.variables;
    frames.pop_back();
  }

  Formula instance(const Assertion &assertion) const {
    return context.terms.implies(assertion.guard, shifted(context.terms, assertion.formula, assertion.offset));
  }

  void prepare(std::size_t level) {
    Frame &frame = frames[level];
    if (definitions && level > defined_frames) {
      definitions->push();
      ++defined_frames;
    }
    const auto is_affected = [&](const Assertion &each) { return definitions->affects(instance(each)); };
    if (definitions && frame.taken < frame.given.size() &&
        (!has_encoded || std::ranges::any_of(std::span(frame.given).subspan(frame.taken), is_affected))) {
      std::vector<Formula> parts;
      for (std::size_t i = frame.taken; i < frame.given.size(); ++i) parts.push_back(instance(frame.given[i]));
      // Along an unrolling, substitution would make the terms ever longer, and no two steps alike.
      frame.prepared.push_back({definitions->absorb(context.terms.conjunction(std::move(parts)), !has_encoded), 0, {}});
      frame.taken = frame.given.size();
    }
    for (; frame.taken < frame.given.size(); ++frame.taken) {
      const Assertion &given = frame.given[frame.taken];
      // A Boolean variable can guard only what stays.
      if (level > 0 && !given.guard.is_true())
        frame.prepared.push_back({instance(given), 0, {}});
      else if (context.options.by_offset)
        frame.prepared.push_back(given);
      else
        frame.prepared.push_back({shifted(context.terms, given.formula, given.offset), 0, given.guard});
    }
  }

  bool rebuilding() const {
    return !search || stale ||
           (dead > static_cast<std::size_t>(context.options.garbage) && 2 * dead > search->variable_count());
  }

  void rebuild() {
    context.budget.spend(3000);
    if (search) ++context.statistics.counter("solver.rebuilds");
    stale = true;
    search.reset();
    if (proof) proof = std::make_shared<ProofLog>();
    search = std::make_unique<Search>(
        context, farkas, scale, hooks.empty() ? Search::Consultant() : std::bind_front(&Impl::consult_hooks, this),
        proof.get());
    if (!hooks.empty())
      search->tell([this](const News &news) {
        for (const auto &hook : hooks) hook->hear(news);
      });
    for (Frame &frame : frames) {
      frame.encoded = frame.variables = 0;
      frame.guard = Lit::none;
    }
    hints.assign(hinted.begin(), hinted.end());
    dead = 0;
    stale = false;
  }

  // A script's frame that outlasts its first checks is likely to stay. If it does not, the next must last longer.
  bool committing(const Frame &frame) const {
    return script && context.options.commit && !frame.committed && frame.checks >= patience;
  }

  void commit(Frame &frame) {
    frame.committed = true;
    if (frame.guard != Lit::none) search->commit(std::exchange(frame.guard, Lit::none));
  }

  void encode(Frame &frame) {
    const std::size_t before = search->variable_count();
    for (; frame.encoded < frame.prepared.size(); ++frame.encoded) {
      const auto &[formula, offset, guard] = frame.prepared[frame.encoded];
      if (!frame.committed && frame.guard == Lit::none) frame.guard = search->new_guard();
      search->add(guard.is_true() ? frame.guard : search->encode(guard, 0), formula, offset);
    }
    frame.variables += search->variable_count() - before;
  }

  // Scripts ask most questions by a push, a few literals or clauses, a check and a pop. Under a guard, each would leave
  // clauses behind that CaDiCaL goes on watching. So the first check of such a frame assumes them.
  bool is_fleeting(const Frame &frame) const {
    constexpr std::size_t most_assertions = 100;
    const auto is_short = [](const Assertion &each) {
      return each.formula.is_literal() || (each.formula.children().size() <= most_assertions &&
                                           std::ranges::all_of(each.formula.children(), &Formula::is_literal));
    };
    return script && hooks.empty() && &frame == &frames.back() && !frame.committed && frame.checks == 0 &&
           frame.encoded == 0 && frame.prepared.size() <= most_assertions &&
           std::ranges::all_of(frame.prepared, is_short);
  }

  void assume(Frame &frame, std::vector<Lit> &lits) {
    const std::size_t before = search->variable_count(), others = lits.size();
    for (const auto &[formula, offset, guard] : frame.prepared)
      for (const Formula part : formula.is_and() ? formula.children() : std::span(&formula, 1))
        lits.push_back(search->encode(part, offset));
    frame.variables += search->variable_count() - before;
    bundled = lits.size() - others;
  }

  /// Takes back all that `prepare` did, so that it starts again from the assertions as they were given.
  void unprepare() {
    for (Frame &frame : frames) {
      frame.prepared.clear();
      frame.taken = 0;
    }
    if (definitions) definitions.emplace(context);
    defined_frames = 0;
    stale = true;
  }

  /// Prepares the new assertions, and returns the assumptions as the search must get them. The definitions change in
  /// many steps, and agree with the prepared assertions only after the last. So a failure discards both.
  std::vector<Formula> prepare(std::span<const Formula> assumptions) try {
    for (std::size_t level = 0; level < frames.size(); ++level) prepare(level);
    std::vector<Formula> assumed(assumptions.begin(), assumptions.end()), revived;
    if (definitions) {
      definitions->forget_values();
      for (Formula &formula : assumed) formula = definitions->rewrite(formula, revived);
      for (const Formula formula : revived) frames.back().prepared.push_back({formula, 0, {}});
    }
    if (!std::exchange(has_encoded, true) && definitions && definitions->is_unused()) definitions.reset();
    return assumed;
  } catch (...) {
    unprepare();
    throw;
  }

  /// Brings the search up to date, and returns the frames' guards and then the literals of the assumptions.
  std::vector<Lit> synchronise(std::span<const Formula> assumptions) {
    const Stopwatch stopwatch(encode_time);
    const std::vector<Formula> assumed = prepare(assumptions);
    if (rebuilding()) rebuild();
    std::vector<Lit> lits;
    bundled = 0;
    for (Frame &frame : frames) {
      if (committing(frame)) commit(frame);
      if (assumptions.empty() && is_fleeting(frame))
        assume(frame, lits);
      else
        encode(frame);
      ++frame.checks;
      if (!hooks.empty() && !frame.committed && frame.guard == Lit::none) frame.guard = search->new_guard();
      if (frame.guard != Lit::none) lits.push_back(frame.guard);
    }
    // An interrupted call may have left gates undefined.
    search->encode(Formula(), 0);
    for (const auto &[formula, offset] : std::exchange(hints, {})) search->prefer(formula, offset);
    const std::size_t before = search->variable_count();
    for (const Formula formula : assumed) lits.push_back(search->encode(formula, 0));
    dead += search->variable_count() - before;
    return lits;
  }

  /// Any failure but a limit may have left the search half changed, so it is replaced.
  bool solve(std::span<const Formula> assumptions) {
    try {
      return run_search(assumptions);
    } catch (const grid::TooCoarse &) {
      ++context.statistics.counter("solver.rescalings");
      // The next search works with numbers twice as long. Values of earlier models can drive that very far.
      scale *= scale;
      context.budget.charge(search->variable_count() * (scale.bits() / 4));
      stale = true;
      return solve(assumptions);
    } catch (const Interrupted &) {
      throw;
    } catch (...) {
      stale = true;
      throw;
    }
  }

  bool run_search(std::span<const Formula> assumptions) {
    ++checks;
    const std::vector<Lit> lits = synchronise(assumptions);
    const auto assumed = std::span(lits).last(assumptions.size());
    const Stopwatch stopwatch(search_time);
    const std::size_t before = search->variable_count();
    const bool result = search->solve(lits, bundled);
    if (context.query_log != nullptr) log(assumptions);
    dead += search->variable_count() - before;
    core.clear();
    sums.clear();
    if (result) {
      if (context.options.self_check) verify_model(assumptions);
      return true;
    }
    for (std::size_t i = 0; i < assumed.size(); ++i)
      if (search->failed(assumed[i])) core.push_back(assumptions[i]);
    for (const auto &combination : search->combinations()) add_sum(combination, assumptions, assumed);
    return false;
  }

  void add_sum(const std::vector<Premise> &combination, std::span<const Formula> assumptions,
               std::span<const Lit> assumed) {
    Linear sum;
    Integer denominator = 1;
    bool strict = false;
    for (const auto &[reason, weight, side] : combination) {
      const std::size_t i = std::ranges::find(assumed, reason) - assumed.begin();
      if (i == assumed.size() || !assumptions[i].is_inequality()) continue;
      // A real atom's column is most often its sum without the common factor.
      const Linear excess = assumptions[i].excess();
      const Rational factor(weight * denominator, excess.content());
      sum *= factor.denominator();
      denominator *= factor.denominator();
      sum.add(excess, factor.numerator());
      strict = strict || assumptions[i].is_strict();
    }
    const Formula formula = context.terms.bound(sum, strict);
    if (!sum.is_constant() && std::ranges::count(sums, formula) == 0) sums.push_back(formula);
  }

  Value value(Var var) {
    if (!definitions || !definitions->defines(var)) return search->value(var);
    return definitions->value(var, [this](Var inner) { return search->value(inner); });
  }

  /// Makes no formula, since their numbers steer the search.
  void verify_model(std::span<const Formula> assumptions) {
    std::map<Step, Evaluator> by_offset;
    const auto holds = [&](Formula formula, Step offset) {
      return by_offset.try_emplace(offset, [this, offset](Var var) { return value(var.shifted(offset)); })
          .first->second(formula);
    };
    bool right = std::ranges::all_of(assumptions, [&](Formula assumption) { return holds(assumption, 0); });
    for (const Frame &frame : frames)
      for (const auto &[formula, offset, guard] : frame.given)
        right = right && (!holds(guard, 0) || holds(formula, offset));
    if (!right) throw std::logic_error("a model falsifies an assertion");
  }

  void log(std::span<const Formula> assumptions) {
    logged.resize(frames.size());
    for (std::size_t level = 0; level < frames.size(); ++level)
      while (logged[level].size() < frames[level].given.size())
        logged[level].push_back(instance(frames[level].given[logged[level].size()]));
    if (!log_number) log_number = context.query_log->open();
    context.query_log->check(*log_number, context.terms.operations.sorts, logged, assumptions);
  }

  Context context;
  bool script, farkas = false, has_encoded = false;
  /// Whether the search must be replaced before its next use. Until then, the frames' guards mean nothing.
  bool stale = false;
  Integer scale = grid::first_scale;
  Counter &checks, &search_time, &encode_time;
  std::vector<std::shared_ptr<Hook>> hooks;
  std::vector<Frame> frames;
  std::optional<Definitions> definitions;
  std::size_t defined_frames = 0;
  /// Of the search; null unless proofs are logged.
  std::shared_ptr<ProofLog> proof;
  std::unique_ptr<Search> search;
  std::size_t dead = 0, patience = 1;
  /// How many of the present check's literals stand for a fleeting frame.
  std::size_t bundled = 0;
  HashSet<std::pair<Formula, Step>> hinted;
  /// Those that the search has yet to get.
  std::vector<std::pair<Formula, Step>> hints;
  std::vector<Formula> core, sums;
  QueryScript::Stack logged;
  std::optional<std::size_t> log_number;
};

Solver::Solver(const Context &context, Input input) : impl_(std::make_unique<Impl>(context, input)) {}
Solver::~Solver() {
  if (impl_->log_number) impl_->context.query_log->close(*impl_->log_number);
}

void Solver::push() {
  impl_->frames.emplace_back();
  for (const auto &hook : impl_->hooks) hook->pushed(frames());
}

void Solver::pop() {
  if (frames() == 0) throw std::logic_error("pop without push");
  impl_->pop();
  if (impl_->logged.size() > impl_->frames.size()) impl_->logged.pop_back();
  for (const auto &hook : impl_->hooks) hook->popped(frames());
}

std::size_t Solver::frames() const { return impl_->frames.size() - 1; }

void Solver::add(Formula formula, Step offset) {
  if (!formula.is_true()) impl_->frames.back().given.push_back({formula, offset, {}});
}

void Solver::add_guarded(Var guard, Formula formula, Step offset) {
  impl_->frames.back().given.push_back({formula, offset, impl_->context.terms.variable(guard)});
}

void Solver::prefer(Formula formula, Step offset) {
  if (impl_->hinted.emplace(formula, offset).second) impl_->hints.emplace_back(formula, offset);
}

bool Solver::satisfiable(std::span<const Formula> assumptions) { return impl_->solve(assumptions); }

Answer Solver::check(std::span<const Formula> assumptions) {
  try {
    return satisfiable(assumptions) ? Answer::sat : Answer::unsat;
  } catch (const Interrupted &) {
    return Answer::unknown;
  } catch (const std::bad_alloc &) {
    return Answer::unknown;
  }
}

Value Solver::value(Var var) const { return impl_->value(var); }

Valuation Solver::model(Step offset) const {
  return [impl = impl_.get(), offset](Var var) { return impl->value(var.shifted(offset)); };
}

Cube Solver::implicant(Formula formula, Step offset) const {
  const Context &context = impl_->context;
  const auto built_in = [&] {
    if (context.options.sip == SolverOptions::sip_choice::solver && !impl_->definitions)
      if (auto cube = impl_->search->implicant(formula, offset))
        return without_disequalities(context, std::move(*cube), model(offset));
    return sip(context.plain(), formula, model(offset));
  };
  const auto *other = replacement(context, &Parts::sip);
  return other != nullptr ? (*other)(context, formula, model(offset), built_in) : built_in();
}

const std::vector<Formula> &Solver::core() const { return impl_->core; }
void Solver::record_farkas_sums() { impl_->farkas = impl_->stale = true; }
const std::vector<Formula> &Solver::farkas_sums() const { return impl_->sums; }

void Solver::log_proofs() {
  if (impl_->script) throw std::logic_error("substitution has no proofs");
  if (!impl_->proof) impl_->proof = std::make_shared<ProofLog>();
  impl_->stale = true;
}

std::shared_ptr<const ProofLog> Solver::proof() const { return impl_->proof; }
void Solver::attach(std::shared_ptr<Hook> hook) { impl_->attach(std::move(hook)); }

} // namespace trawl
