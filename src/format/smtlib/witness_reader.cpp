#include "src/format/smtlib/witness_reader.hpp"

#include "src/format/smtlib/parser.hpp"
#include "src/format/smtlib/reader.hpp"
#include "src/syntax/evaluate.hpp"

namespace trawl::smtlib {
namespace {

/// A witness sees the sorts and the functions of the problem, and none of the script's macros.
class WitnessReader {
public:
  WitnessReader(syntax::Terms &terms, const syntax::Problem &problem, Budget &budget, const Limits &limits)
      : terms_(terms), problem_(problem), budget_(budget), limits_(limits), reader_(terms, limits, budget),
        symbols_(reader_.symbols),
        evaluator_(
            terms, [](Term, auto) { return std::nullopt; }, [&budget](std::uint64_t ticks) { budget.spend(ticks); }) {
    for (const FunctionId function : problem.functions) declared_[symbols_.intern(terms[function].name)] = function;
    for (std::size_t i = 0; i < terms.sorts.size(); ++i) adopt(static_cast<Sort>(i));
  }

  syntax::Witness read(Input &input) {
    Parser parser(input, symbols_, limits_, budget_);
    const SExpr *text = parser.next();
    if (text != nullptr && (is(*text, "sat") || is(*text, "unsat"))) text = parser.next();
    if (text == nullptr) throw InputError("there is no witness in it");
    text->list("a model or a derivation");
    if (text->empty() || !is((*text)[0], "derivation")) return model(*text);
    return syntax::Derivation{steps((*text)[0].after(), text->after())};
  }

private:
  static constexpr std::size_t deepest_repeat = 8;

  SExpr name_of(const std::string &text) { return {SExpr::Token::quoted_symbol, symbols_.intern(text), {}}; }

  void adopt(Sort sort) {
    const syntax::SortInfo &info = terms_.sorts[sort];
    if (info.kind != syntax::SortKind::datatype && info.kind != syntax::SortKind::uninterpreted) return;
    reader_.signature.sorts.adopt(sort);
    for (const syntax::Constructor &constructor : info.constructors) {
      add_member(constructor.name);
      for (const syntax::Field &field : constructor.fields) add_member(field.name);
    }
  }

  /// A script's function may hide a member of Z3's `List`.
  void add_member(const std::string &name) {
    if (!declared_.contains(symbols_.intern(name))) reader_.signature.add_member(name_of(name));
  }

  void offer(FunctionId function) {
    const SExpr name = name_of(terms_[function].name);
    reader_.signature.allow_redeclaring(name.symbol());
    reader_.signature.add(name, {.use = Global::Use::function, .function = function});
  }

  /// The reader itself finds the `_size` of each datatype.
  bool is_of_datatype(FunctionId function) const {
    const std::vector<Sort> &parameters = terms_[function].parameters;
    return parameters.size() == 1 && terms_.sorts.is(syntax::SortKind::datatype, parameters[0]);
  }

  bool is(const SExpr &node, std::string_view word) const {
    return node.token() == SExpr::Token::symbol && symbols_.text(node.symbol()) == word;
  }

  syntax::Model model(const SExpr &list) {
    HashMap<Symbol, FunctionId> open = declared_;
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
      if (const FunctionId *function = find_value(declared_, entry[1].symbol()))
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

  /// Recurses no deeper than there can be counters.
  syntax::Steps steps(const SExpr *first, const SExpr *end) {
    syntax::Steps result;
    for (const SExpr *step = first; step != end; step = step->after()) {
      reader_.start_command();
      if (!step->empty() && is((*step)[0], "repeat"))
        result.emplace_back(repeat(*step));
      else if (!step->empty() && is((*step)[0], "again"))
        result.emplace_back(again(*step));
      else
        result.emplace_back(inference(*step));
      if (counters_.empty()) ++outermost_;
    }
    return result;
  }

  syntax::Again again(const SExpr &step) const {
    const std::size_t number = count_of(step.list(2, "(again STEP)")[1], symbols_);
    if (number < 1 || number > outermost_) step[1].fail("there is no such earlier step");
    return {number};
  }

  syntax::Repeat repeat(const SExpr &step) {
    if (step.size() < 3) step.fail("expected (repeat NAME COUNT STEP ...)");
    if (counters_.size() == deepest_repeat)
      step.fail("repeat is nested past the limit of " + std::to_string(deepest_repeat) + " levels");
    syntax::Repeat result{
        terms_.variable(symbols_.text(step[1].name()), Sort::real), entry(step[2], Sort::integer), {}};
    counters_.emplace_back(step[1].name(), result.counter);
    result.steps = steps(step[2].after(), step.after());
    counters_.pop_back();
    return result;
  }

  syntax::Inference inference(const SExpr &step) {
    const SExpr &fact = step.list(2, "(ASSERTION FACT)")[1];
    const std::size_t assertion = count_of(step[0], symbols_);
    if (assertion == 0 || assertion == UINT32_MAX) step[0].fail("there is no such assertion");
    if (fact.is(Symbol::falsity)) return {assertion, {}};
    const SExpr &name = fact.empty() ? fact : fact[0];
    const FunctionId *predicate = find_value(declared_, name.name());
    if (predicate == nullptr || terms_[*predicate].result != Sort::boolean)
      name.fail(symbols_.cite(name.symbol()) + " is not a predicate");
    const std::vector<Sort> &sorts = terms_[*predicate].parameters;
    if ((fact.empty() ? 0 : fact.size() - 1) != sorts.size())
      fact.fail(symbols_.cite(name.symbol()) + " takes " + std::to_string(sorts.size()) + " values");
    syntax::Fact result{*predicate, {}};
    const SExpr *value = name.after();
    for (const Sort sort : sorts) result.arguments.push_back(entry(*std::exchange(value, value->after()), sort));
    return {assertion, std::move(result)};
  }

  const Term *counter(const SExpr &node) const {
    for (std::size_t i = counters_.size(); i-- > 0 && node.is_symbol();)
      if (counters_[i].first == node.symbol()) return &counters_[i].second;
    return nullptr;
  }

  syntax::Entry entry(const SExpr &text, Sort sort) {
    if (sort == Sort::boolean && !text.is(Symbol::truth) && !text.is(Symbol::falsity))
      text.fail("expected true or false");
    const bool is_number = sort == Sort::integer || sort == Sort::real || terms_.sorts[sort].width > 0;
    if (is_number && std::any_of(&text, text.after(), [&](const SExpr &node) { return counter(node) != nullptr; }))
      return polynomial(text);
    const Term term = sort == Sort::integer && text.token() != SExpr::Token::numeral
                          ? polynomial(text)
                          : reader_.elaborator.term(text, sort);
    if (terms_.op(term) == Op::value) return terms_.value(term);
    evaluator_.forget();
    const syntax::Evaluator::Result value = evaluator_(term);
    if (!value) text.fail("expected a value of " + terms_.sorts[sort].name);
    // A fraction in the place of an integer stays a polynomial, which the kernel refuses.
    return sort == Sort::integer && value->get_den() != 1 ? syntax::Entry(term) : syntax::Entry(*value);
  }

  Term numeral(const SExpr &node) {
    if (node.token() != SExpr::Token::numeral) node.fail("expected a numeral");
    return reader_.elaborator.term(node, Sort::real);
  }

  /// Goes through the nodes backwards, so that the operands of a list are on top of the stack, the first uppermost.
  Term polynomial(const SExpr &text) {
    std::vector<Term> stack;
    for (const SExpr *node = text.after(); node-- != &text;) {
      const bool is_head = node != &text && node[-1].is_list() && !node[-1].empty();
      if (is_head && !node->is_symbol()) node->fail("expected +, -, * or /");
      if (is_head) continue;
      if (node->is_symbol() && counter(*node) == nullptr)
        node->fail(symbols_.cite(node->symbol()) + " is not the counter of an enclosing repeat");
      const Term term = node->is_list()     ? operation(*node, stack)
                        : node->is_symbol() ? *counter(*node)
                                            : numeral(*node);
      stack.push_back(term);
    }
    return stack.back();
  }

  Term operation(const SExpr &call, std::vector<Term> &stack) {
    const std::size_t size = call.size();
    if (size < 2) call.fail("expected an operator and its operands");
    const std::optional<Op> op = reader_.signature.operation(call[0].symbol());
    if (op != Op::plus && op != Op::minus && op != Op::times && op != Op::divide) call[0].fail("expected +, -, * or /");
    if (op == Op::divide && terms_.value(numeral(call.list(3, "(/ TERM NUMERAL)")[2])) == 0)
      call.fail("division by zero");
    const std::vector<Term> operands(stack.rbegin(), stack.rbegin() + static_cast<std::ptrdiff_t>(size - 1));
    stack.resize(stack.size() - operands.size());
    return terms_.make(*op, Sort::real, operands);
  }

  syntax::Terms &terms_;
  const syntax::Problem &problem_;
  Budget &budget_;
  const Limits &limits_;
  Reader reader_;
  SymbolTable &symbols_;
  syntax::Evaluator evaluator_;
  HashMap<Symbol, FunctionId> declared_;
  std::vector<std::pair<Symbol, Term>> counters_;
  /// The number of steps so far, outside any repeat.
  std::size_t outermost_ = 0;
};

} // namespace

syntax::Witness read_witness(syntax::Terms &terms, const syntax::Problem &problem, Input &input, Budget &budget,
                             const Limits &limits) {
  return WitnessReader(terms, problem, budget, limits).read(input);
}

} // namespace trawl::smtlib
