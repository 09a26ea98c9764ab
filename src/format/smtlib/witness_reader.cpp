#include "src/format/smtlib/witness_reader.hpp"

#include "src/format/smtlib/parser.hpp"
#include "src/format/smtlib/step_reader.hpp"

namespace trawl::smtlib {
namespace {

/// A witness sees the sorts and the functions of the problem, and none of the script's macros.
class WitnessReader {
public:
  WitnessReader(syntax::Terms &terms, const syntax::Problem &problem, Budget &budget, const Limits &limits)
      : terms_(terms), problem_(problem), budget_(budget), limits_(limits),
        steps_(terms, problem.functions, budget, limits), reader_(steps_.reader), symbols_(reader_.symbols) {}

  syntax::Witness read(Input &input) {
    Parser parser(input, symbols_, limits_, budget_);
    const SExpr *text = parser.next();
    if (text != nullptr && (is(*text, "sat") || is(*text, "unsat"))) text = parser.next();
    if (text == nullptr) throw InputError("there is no witness in it");
    text->list("a model or a derivation");
    if (text->empty() || !is((*text)[0], "derivation")) return model(*text);
    return syntax::Derivation{steps_.steps((*text)[0].after(), text->after())};
  }

private:
  void offer(FunctionId function) {
    const SExpr name = steps_.name_of(terms_[function].name);
    reader_.signature.allow_redeclaring(name.symbol());
    reader_.signature.add(name, {.use = Global::Use::function, .function = function});
  }

  /// The reader itself finds the `_size` of each datatype.
  bool is_of_datatype(FunctionId function) const {
    const std::vector<Sort> &parameters = terms_[function].parameters;
    return parameters.size() == 1 && terms_.sorts.is(syntax::SortKind::datatype, parameters[0]);
  }

  bool is(const SExpr &node, std::string_view word) const { return steps_.is(node, word); }

  syntax::Model model(const SExpr &list) {
    HashMap<Symbol, FunctionId> open = steps_.declared;
    for (const SExpr &entry : list) {
      if (&entry == &list[0] && is(entry, "model")) continue;
      if (entry.empty() || !(is(entry[0], "define-fun") || is(entry[0], "define-fun-rec")))
        entry.fail("expected (define-fun ...)");
      open.erase(entry.list(5, "(define-fun NAME ((NAME SORT) ...) SORT TERM)")[1].name());
    }
    for (const FunctionId function : problem_.recursive)
      if (terms_[function].name != Reader::size_name || !is_of_datatype(function)) offer(function);
    for (const FunctionId function : problem_.functions) {
      if (!open.contains(symbols_.intern(terms_[function].name))) continue;
      if (terms_[function].result == Sort::boolean)
        list.fail("the model does not define " + symbol_text(terms_[function].name));
      offer(function);
    }
    syntax::Model result;
    for (const SExpr &entry : list) {
      if (!entry.is_list()) continue;
      reader_.start_command();
      reader_.declare(entry);
      if (const FunctionId *function = find_value(steps_.declared, entry[1].symbol()))
        result.meanings.push_back(meaning(entry, *function));
    }
    result.helpers = reader_.declared().recursive;
    return result;
  }

  syntax::Meaning meaning(const SExpr &entry, FunctionId function) {
    const syntax::Function &declared = terms_[function];
    syntax::Meaning result{function, {}, {}};
    bool fits =
        reader_.signature.sorts.sort(entry[3]) == declared.result && entry[2].size() == declared.parameters.size();
    for (std::size_t i = 0; const SExpr &parameter : entry[2])
      fits = fits && reader_.signature.sorts.sort(parameter[1]) == declared.parameters[i++];
    if (!fits) entry.fail("the sorts are not those that the predicate was declared with");
    reader_.start_command();
    result.body = reader_.elaborator.function_body(entry[2], entry[4], declared.result, result.variables);
    return result;
  }

  syntax::Terms &terms_;
  const syntax::Problem &problem_;
  Budget &budget_;
  const Limits &limits_;
  StepReader steps_;
  Reader &reader_;
  SymbolTable &symbols_;
};

} // namespace

syntax::Witness read_witness(syntax::Terms &terms, const syntax::Problem &problem, Input &input, Budget &budget,
                             const Limits &limits) {
  return WitnessReader(terms, problem, budget, limits).read(input);
}

} // namespace trawl::smtlib
