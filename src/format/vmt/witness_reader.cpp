#include "src/format/smtlib/parser.hpp"
#include "src/format/smtlib/step_reader.hpp"
#include "src/format/vmt/witness_text.hpp"

#include <set>

namespace trawl::vmt {
namespace {

class SavedReader {
public:
  SavedReader(syntax::Terms &terms, const syntax::Specification &specification, Budget &budget,
              const format::Limits &limits)
      : terms_(terms), specification_(specification), budget_(budget), limits_(limits),
        steps_(terms, {}, budget, limits), reader_(steps_.reader) {
    steps_.other_form = [this](const SExpr &text) { return state(text); };
  }

  std::vector<Saved> read(format::Input &input) {
    smtlib::Parser parser(input, reader_.symbols, limits_, budget_);
    // The kind of witness that the answer before it calls for.
    std::string_view due;
    syntax::Position last{1, 1};
    while (const SExpr *text = parser.next()) {
      last = text->position();
      if (!due.empty() && kind(*text) != due) text->fail("expected (" + std::string(due) + " INDEX ...)");
      due = steps_.is(*text, "safe") ? "proof" : steps_.is(*text, "unsafe") ? "counterexample" : "";
      if (due.empty() && !steps_.is(*text, "unknown")) syntax::at(last, [&] { witness(*text); });
    }
    if (saved_.empty() || !due.empty()) throw syntax::InputError("a witness is missing", last);
    return std::move(saved_);
  }

private:
  using SExpr = smtlib::SExpr;

  std::string_view kind(const SExpr &list) const {
    return list.empty() || !list[0].is_symbol() ? "" : reader_.symbols.text(list[0].symbol());
  }

  void witness(const SExpr &text) {
    if ((kind(text) != "proof" && kind(text) != "counterexample") || text.size() < 2)
      text.fail("expected (proof INDEX ...) or (counterexample INDEX ...)");
    const std::size_t index = count_of(text[1], reader_.symbols), globals = reader_.signature.size();
    if (!specification_.properties.contains(index)) text[1].fail("there is no such property");
    Saved &saved = saved_.emplace_back(Saved{claim_of(terms_, specification_, index), {}});
    for (const auto *variables : {&saved.claim.machine.current, &saved.claim.machine.next})
      for (const syntax::Term variable : *variables)
        reader_.signature.add(steps_.name_of(terms_.name(variable)), {.term = variable});
    syntax::MachineProof proof{{}, terms_.truth(true)};
    syntax::Counterexample run;
    std::set<std::string_view> seen;
    const bool is_proof = kind(text) == "proof";
    for (const SExpr *part = text[1].after(); part != text.after(); part = part->after()) {
      reader_.start_command();
      if (kind(*part) != "define-fun-rec" && !seen.insert(kind(*part)).second)
        part->fail("the witness has such a part already");
      is_proof ? add(*part, proof) : add(*part, run);
    }
    if (!run.loop.empty() && run.recurrent) text.fail("there is both a loop and a recurrent set");
    saved.witness = is_proof ? syntax::MachineWitness(std::move(proof)) : std::move(run);
    reader_.signature.forget(globals);
  }

  void add(const SExpr &part, syntax::MachineProof &proof) {
    if (kind(part) == "define-fun-rec") {
      reader_.declare(part);
      proof.helpers.push_back(reader_.functions().back());
    } else if (kind(part) == "invariant") {
      proof.invariant = reader_.formula(part.list(2, "(invariant FORMULA)")[1]);
    } else if (kind(part) == "summary") {
      proof.summary = reader_.formula(part.list(2, "(summary FORMULA)")[1]);
    } else if (kind(part) == "distance") {
      proof.distance = number(part.list(2, "(distance TERM)")[1]);
    } else if (kind(part) == "ranks" || kind(part) == "measures") {
      for (const SExpr *text = part[0].after(); text != part.after(); text = text->after())
        (kind(part) == "ranks" ? proof.ranks : proof.measures).push_back(number(*text));
    } else {
      part.fail("expected an invariant, ranks, a distance, a summary or measures");
    }
  }

  void add(const SExpr &part, syntax::Counterexample &run) {
    const bool is_live = saved_.back().claim.is_live;
    if (kind(part) == "path") {
      run.path = steps_.steps(part[0].after(), part.after());
      auto *first = run.path.empty() ? nullptr : std::get_if<syntax::Inference>(&run.path.front());
      if (first == nullptr) part.fail("a path begins with a state");
      first->assertion = syntax::by_init;
    } else if (is_live && kind(part) == "loop") {
      run.loop = steps_.steps(part[0].after(), part.after());
    } else if (is_live && kind(part) == "recurrent") {
      run.recurrent = reader_.formula(part.list(2, "(recurrent FORMULA)")[1]);
    } else if (is_live && kind(part) == "distance") {
      run.distance = number(part.list(2, "(distance TERM)")[1]);
    } else {
      part.fail(is_live ? "expected a path, a loop, a recurrent set or a distance" : "expected a path");
    }
  }

  syntax::Term number(const SExpr &text) {
    const syntax::Term term = reader_.elaborator.term(text);
    if (terms_.sort(term) != syntax::Sort::integer && terms_.sort(term) != syntax::Sort::real)
      text.fail("expected a number");
    return term;
  }

  syntax::Inference state(const SExpr &text) {
    const syntax::Claim &claim = saved_.back().claim;
    if (kind(text) != "state" || text.size() != claim.machine.current.size() + 1)
      text.fail("expected (state (NAME VALUE) ...), with each state variable");
    syntax::Fact fact{claim.state, {}};
    const SExpr *pair = text[0].after();
    for (const syntax::Term variable : claim.machine.current) {
      if (pair->size() != 2 || !(*pair)[0].is_symbol() || kind(*pair) != terms_.name(variable))
        pair->fail("expected the value of " + syntax::cite(terms_.name(variable)));
      fact.arguments.push_back(steps_.entry((*pair)[1], terms_.sort(variable)));
      pair = pair->after();
    }
    return {syntax::by_step, std::move(fact)};
  }

  syntax::Terms &terms_;
  const syntax::Specification &specification_;
  Budget &budget_;
  const format::Limits &limits_;
  smtlib::StepReader steps_;
  smtlib::Reader &reader_;
  std::vector<Saved> saved_;
};

} // namespace

std::vector<Saved> read_witnesses(syntax::Terms &terms, const syntax::Specification &specification,
                                  format::Input &input, Budget &budget, const format::Limits &limits) {
  return SavedReader(terms, specification, budget, limits).read(input);
}

} // namespace trawl::vmt
