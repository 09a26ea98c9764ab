#include "src/session/vmt.hpp"

#include "src/check/answers.hpp"
#include "src/check/toolbox.hpp"
#include "src/format/vmt/witness_text.hpp"
#include "src/kernel/formulas.hpp"
#include "src/kernel/liveness.hpp"
#include "src/session/horn_solver.hpp"
#include "src/session/proof_judge.hpp"
#include "src/session/vmt_live.hpp"

#include <algorithm>
#include <deque>
#include <mutex>

namespace trawl::session {
namespace {

PropertyAnswer decide_invariant(const Context &context, syntax::Terms &terms, const syntax::Claim &claim,
                                const PropertySettings &settings) {
  using enum PropertyAnswer::Kind;
  const lower::Clauses clauses(context, terms, reachability(terms, claim, claim.bad));
  const auto tell = [&](bool stands) {
    if (settings.on_standing) settings.on_standing({stands ? safe : unknown});
  };
  const HornVerdict verdict =
      horn_solver(settings.options.solve)(context, clauses, settings.wants_witness ? Standing() : Standing(tell));
  if (verdict.answer == Answer::unknown) return {unknown, verdict.reason};
  PropertyAnswer answer{verdict.answer == Answer::sat ? safe : unsafe};
  if (!settings.wants_witness) return answer;
  if (!verdict.witness) return {answer.kind, "the contradiction has no derivation"};
  try {
    syntax::Witness witness = verdict.witness(context);
    if (const auto *model = std::get_if<syntax::Model>(&witness)) {
      const auto &[state, variables, body] =
          *std::ranges::find(model->meanings, claim.state, &syntax::Meaning::function);
      answer.witness =
          syntax::MachineProof{model->helpers, kernel::instance(terms, body, variables, claim.machine.current)};
    } else {
      syntax::Steps &path = std::get<syntax::Derivation>(witness).steps;
      path.pop_back();
      answer.witness = syntax::Counterexample{std::move(path)};
    }
  } catch (const syntax::Unsupported &construct) {
    answer.reason = std::string("it needs ") + construct.what();
  }
  return answer;
}

/// The text of each answer so far. The responder presumes all of it.
class Board {
public:
  Board(Responder &responder, std::size_t count) : responder_(responder), texts_(count, PropertyAnswer().line()) {
    responder_.presume(versions_.emplace_back(text()).c_str());
  }
  Board(const Board &) = delete;
  Board &operator=(const Board &) = delete;
  ~Board() { responder_.presume(nullptr); }

  void post(std::size_t place, std::string answer) {
    const std::lock_guard lock(mutex_);
    if (answer == texts_[place]) return;
    texts_[place] = std::move(answer);
    responder_.presume(versions_.emplace_back(text()).c_str());
    // The responder may still be reading a recent one.
    constexpr std::size_t kept = 16;
    if (versions_.size() > kept) versions_.pop_front();
  }
  std::string text() const {
    std::string all;
    for (const std::string &each : texts_) all += each;
    return all;
  }

private:
  Responder &responder_;
  std::vector<std::string> texts_;
  std::deque<std::string> versions_;
  std::mutex mutex_;
};

} // namespace

PropertyAnswer decide_claim(const Context &context, syntax::Terms &terms, const syntax::Claim &claim,
                            const PropertySettings &settings) {
  try {
    return (claim.is_live ? decide_live : decide_invariant)(context, terms, claim, settings);
  } catch (const syntax::Unsupported &construct) {
    return {.reason = construct.what() + std::string(" is not supported")};
  } catch (const Interrupted &limit) {
    return {.reason = limit.what()};
  } catch (const std::bad_alloc &) {
    return {.reason = "out of memory"};
  }
}

kernel::Verdict check_witness(const Context &context, syntax::Terms &terms, const syntax::Claim &claim,
                              const syntax::MachineWitness &witness) {
  const auto *proof = std::get_if<syntax::MachineProof>(&witness);
  if (proof != nullptr && !claim.is_live) {
    std::vector<syntax::Term> variables;
    for (const syntax::Term each : claim.machine.current) variables.push_back(terms.variable("x", terms.sort(each)));
    const syntax::Term body = kernel::instance(terms, proof->invariant, claim.machine.current, variables);
    return check::horn_model(context, terms, reachability(terms, claim, claim.bad),
                             {proof->helpers, {{claim.state, variables, body}}});
  }
  const Stopwatch stopwatch(context.statistics.timer("live.check"));
  const check::Toolbox box(context, terms);
  if (proof != nullptr) return kernel::check_liveness(box.tools(), claim, *proof);
  return kernel::check_counterexample(box.tools(), claim, std::get<syntax::Counterexample>(witness),
                                      derivation_judge(context, terms));
}

// So that a hard property does not keep the others waiting, they get portions of work that grow from round to round.
void respond_to_properties(const Context &context, syntax::Terms &terms, const syntax::Specification &specification,
                           const Configuration &options, bool with_witnesses, Responder &responder) {
  constexpr std::uint64_t first_portion = 25000000, growth = 4, endless = UINT64_MAX / growth;
  Board board(responder, specification.properties.size());
  std::vector<syntax::Claim> claims;
  for (const auto &[index, property] : specification.properties)
    claims.push_back(claim_of(terms, specification, index));
  std::vector<PropertyAnswer> answers(claims.size());
  std::deque<std::pair<std::size_t, std::uint64_t>> turns;
  for (std::size_t i = 0; i < claims.size(); ++i) turns.emplace_back(i, first_portion);
  for (; !turns.empty(); turns.pop_front()) {
    const std::size_t place = turns.front().first;
    const std::uint64_t portion = turns.size() == 1 ? endless : turns.front().second;
    PropertyAnswer &answer = answers[place];
    const auto post = [&](const PropertyAnswer &known) {
      const bool has_text = with_witnesses && known.witness;
      board.post(place, known.line() + (has_text ? vmt::witness_text(terms, claims[place], *known.witness) : ""));
    };
    const std::uint64_t before = context.budget.spent();
    context.budget.attempt(portion, [&] {
      answer = decide_claim(context, terms, claims[place], {options, with_witnesses, post});
    });
    post(answer);
    if (answer.kind == PropertyAnswer::Kind::unknown && context.budget.spent() - before >= portion &&
        context.budget.stop_reason() == nullptr)
      turns.emplace_back(place, std::min(endless, portion * growth));
  }
  responder.respond(board.text(), true);
  for (std::size_t i = 0; i < claims.size(); ++i)
    if (answers[i].kind == PropertyAnswer::Kind::unknown)
      responder.remark("unknown: property " + std::to_string(claims[i].index) + ": " + answers[i].reason);
  for (std::size_t i = 0; i < claims.size(); ++i)
    if (with_witnesses && answers[i].kind != PropertyAnswer::Kind::unknown && !answers[i].witness)
      throw syntax::InputError("there is no witness for this property: " + answers[i].reason, claims[i].position);
}

bool respond_to_witnesses(const Context &context, syntax::Terms &terms, const syntax::Specification &specification,
                          format::Input &saved, std::optional<std::size_t> property, Responder &responder) {
  std::vector<vmt::Saved> all = vmt::read_witnesses(terms, specification, saved, context.budget);
  std::erase_if(all, [&](const vmt::Saved &each) { return property && each.claim.index != property; });
  if (all.empty()) throw syntax::InputError("there is no witness for that property");
  bool are_valid = true;
  for (const vmt::Saved &each : all) {
    const kernel::Verdict verdict = check_witness(context, terms, each.claim, each.witness);
    const std::string kind = std::holds_alternative<syntax::MachineProof>(each.witness) ? "proof" : "counterexample";
    responder.respond(verdict_line(verdict, kind + " of property " + std::to_string(each.claim.index)),
                      &each == &all.back());
    are_valid = are_valid && verdict.is_valid();
  }
  return are_valid;
}

} // namespace trawl::session
