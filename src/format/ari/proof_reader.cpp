#include "src/format/ari/proof_text.hpp"
#include "src/format/smtlib/parser.hpp"
#include "src/format/smtlib/step_reader.hpp"

#include <algorithm>

namespace trawl::ari {
namespace {

class ProofReader {
public:
  ProofReader(syntax::Terms &terms, const syntax::TransitionSystem &system, Budget &budget,
              const format::Limits &limits)
      : terms_(terms), system_(system), budget_(budget), limits_(limits),
        steps_(terms, system.locations, budget, limits), reader_(steps_.reader), symbols_(reader_.symbols) {}

  syntax::TransitionProof read(format::Input &input) {
    smtlib::Parser parser(input, symbols_, limits_, budget_);
    const SExpr *text = parser.next();
    const std::string answer(text == nullptr ? "" : word(*text));
    if (answer == "YES" || answer == "NO") text = parser.next();
    if (text == nullptr) throw syntax::InputError("there is no proof in it", {1, 1});
    const bool ends = answer == "YES" || (answer != "NO" && kind(*text) != "nontermination");
    syntax::TransitionProof proof = syntax::at(text->position(), [&] {
      return ends ? syntax::TransitionProof(termination(*text)) : syntax::TransitionProof(nontermination(*text));
    });
    if (const SExpr *more = parser.next()) more->fail("there is more text after the proof");
    return proof;
  }

private:
  using SExpr = smtlib::SExpr;

  std::string_view word(const SExpr &atom) const { return atom.is_symbol() ? symbols_.text(atom.symbol()) : ""; }
  std::string_view kind(const SExpr &list) const { return list.empty() ? "" : word(list[0]); }

  syntax::TerminationProof termination(const SExpr &text) {
    if (kind(text) != "termination") text.fail("expected (termination ...)");
    syntax::TerminationProof proof;
    for (const SExpr *part = text[0].after(); part != text.after(); part = part->after()) {
      const SExpr &item = *part;
      if (kind(item) == "invariant") {
        if (item.size() != 4) item.fail("expected (invariant LOCATION (NAME ...) FORMULA)");
        add(proof.invariants, location(item[1]), item, 1, true);
      } else if (kind(item) == "summary") {
        if (item.size() != 6) item.fail("expected (summary LOCATION LOCATION (NAME ...) (NAME ...) FORMULA)");
        add(proof.summaries, std::pair{location(item[1]), location(item[2])}, item, 2, true);
      } else if ((kind(item) == "ranks" || kind(item) == "measures") && item.size() >= 3) {
        add(kind(item) == "ranks" ? proof.ranks : proof.measures, location(item[1]), item, 1, false);
      } else {
        item.fail("expected an invariant, ranks, a summary or measures");
      }
    }
    return proof;
  }

  syntax::NonterminationProof nontermination(const SExpr &text) {
    if (kind(text) != "nontermination" || text.size() < 2 || kind(text[1]) != "stem")
      text.fail("expected (nontermination (stem ...) ...)");
    const SExpr *first = text[1][0].after();
    const auto rule_number = [&](const SExpr &atom) {
      const std::size_t number = smtlib::count_of(atom, symbols_);
      const bool is_start = number == 0 && &atom == first + 1;
      if (!is_start && !std::ranges::binary_search(system_.rules, number, {}, &syntax::Transition::number))
        atom.fail("there is no such rule");
      return number;
    };
    syntax::NonterminationProof proof{steps_.steps(first, text[1].after(), rule_number), {}};
    for (const SExpr *part = text[1].after(); part != text.after(); part = part->after()) {
      if (part->size() != 4 || kind(*part) != "recurrent")
        part->fail("expected (recurrent LOCATION (NAME ...) FORMULA)");
      add(proof.recurrent, location((*part)[1]), *part, 1, true);
    }
    return proof;
  }

  syntax::FunctionId location(const SExpr &name) const {
    const syntax::FunctionId *found = find_value(steps_.declared, name.name());
    if (found == nullptr) name.fail(symbols_.cite(name.name()) + " is not a location");
    return *found;
  }

  /// The item has its kind, so many locations, a list of names for each, and then its terms.
  template <class Key>
  void add(std::map<Key, syntax::Abstraction> &parts, const Key &key, const SExpr &item, std::size_t states,
           bool is_formula) {
    if (parts.contains(key)) item.fail("the proof has such a part already");
    syntax::Abstraction &part = parts[key];
    reader_.start_command();
    const std::size_t globals = reader_.signature.size();
    for (std::size_t i = 1; i <= states; ++i) name_arguments(item[i], item[states + i], part.variables);
    for (const SExpr *text = item[2 * states].after(); text != item.after(); text = text->after()) {
      const syntax::Term term = is_formula ? reader_.formula(*text) : reader_.elaborator.term(*text);
      if (!is_formula && terms_.sort(term) != syntax::Sort::integer && terms_.sort(term) != syntax::Sort::real)
        text->fail("expected a number");
      part.terms.push_back(term);
    }
    reader_.signature.forget(globals);
  }

  void name_arguments(const SExpr &name, const SExpr &list, std::vector<syntax::Term> &variables) {
    const std::vector<syntax::Sort> &sorts = terms_[location(name)].parameters;
    if (list.list("a list of names").size() != sorts.size())
      list.fail(symbols_.cite(name.name()) + " takes " + std::to_string(sorts.size()) +
                (sorts.size() == 1 ? " name" : " names"));
    for (std::size_t i = 0; const SExpr &argument : list) {
      variables.push_back(terms_.variable(symbols_.text(argument.name()), sorts[i++]));
      reader_.signature.add(argument, {.term = variables.back()});
    }
  }

  syntax::Terms &terms_;
  const syntax::TransitionSystem &system_;
  Budget &budget_;
  const format::Limits &limits_;
  smtlib::StepReader steps_;
  smtlib::Reader &reader_;
  smtlib::SymbolTable &symbols_;
};

} // namespace

syntax::TransitionProof read_proof(syntax::Terms &terms, const syntax::TransitionSystem &system, format::Input &input,
                                   Budget &budget, const format::Limits &limits) {
  return ProofReader(terms, system, budget, limits).read(input);
}

} // namespace trawl::ari
