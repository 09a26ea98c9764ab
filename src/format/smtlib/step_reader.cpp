#include "src/format/smtlib/step_reader.hpp"

#include "src/format/smtlib/visible_sorts.hpp"

namespace trawl::smtlib {

StepReader::StepReader(syntax::Terms &terms, std::span<const FunctionId> functions, Budget &budget,
                       const format::Limits &limits)
    : reader(terms, limits, budget), terms_(terms), symbols_(reader.symbols),
      evaluator_(
          terms, [](Term, auto) { return std::nullopt; }, [&budget](std::uint64_t ticks) { budget.spend(ticks); }) {
  for (const FunctionId function : functions) declared[symbols_.intern(terms[function].name)] = function;
  for (const Sort sort : visible_sorts(terms, functions)) adopt(sort);
}

void StepReader::adopt(Sort sort) {
  const syntax::SortInfo &info = terms_.sorts[sort];
  if (info.kind != syntax::SortKind::datatype && info.kind != syntax::SortKind::uninterpreted) return;
  reader.signature.sorts.adopt(sort);
  for (const syntax::Constructor &constructor : info.constructors) {
    add_member(constructor.name);
    for (const syntax::Field &field : constructor.fields) add_member(field.name);
  }
}

// A script's function may hide a member of Z3's `List`.
void StepReader::add_member(const std::string &name) {
  if (!declared.contains(symbols_.intern(name))) reader.signature.add_member(name_of(name));
}

syntax::Steps StepReader::steps(const SExpr *first, const SExpr *end, Numbering numbering) {
  numbering_ = std::move(numbering);
  return sequence(first, end);
}

// Recurses no deeper than there can be counters.
syntax::Steps StepReader::sequence(const SExpr *first, const SExpr *end) {
  syntax::Steps result;
  for (const SExpr *step = first; step != end; step = step->after()) {
    reader.start_command();
    if (!step->empty() && is((*step)[0], "repeat"))
      result.emplace_back(repeat(*step));
    else if (other_form)
      result.emplace_back(other_form(*step));
    else if (!numbering_ && !step->empty() && is((*step)[0], "again"))
      result.emplace_back(again(*step));
    else
      result.emplace_back(inference(*step));
    if (counters_.empty()) ++outermost_;
  }
  return result;
}

syntax::Again StepReader::again(const SExpr &step) const {
  const std::size_t number = count_of(step.list(2, "(again STEP)")[1], symbols_);
  if (number < 1 || number > outermost_) step[1].fail("there is no such earlier step");
  return {number};
}

syntax::Repeat StepReader::repeat(const SExpr &step) {
  if (step.size() < 3) step.fail("expected (repeat NAME COUNT STEP ...)");
  if (counters_.size() == deepest_repeat)
    step.fail("repeat is nested past the limit of " + std::to_string(deepest_repeat) + " levels");
  syntax::Repeat result{terms_.variable(symbols_.text(step[1].name()), Sort::real), entry(step[2], Sort::integer), {}};
  counters_.emplace_back(step[1].name(), result.counter);
  result.steps = sequence(step[2].after(), step.after());
  counters_.pop_back();
  return result;
}

syntax::Inference StepReader::inference(const SExpr &step) {
  const SExpr &fact = step.list(2, "(ASSERTION FACT)")[1];
  const std::size_t assertion = numbering_ ? numbering_(step[0]) : count_of(step[0], symbols_);
  if (!numbering_ && (assertion == 0 || assertion == UINT32_MAX)) step[0].fail("there is no such assertion");
  if (fact.is(Symbol::falsity)) return {assertion, {}};
  const SExpr &name = fact.empty() ? fact : fact[0];
  const FunctionId *predicate = find_value(declared, name.name());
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

const Term *StepReader::counter(const SExpr &node) const {
  for (std::size_t i = counters_.size(); i-- > 0 && node.is_symbol();)
    if (counters_[i].first == node.symbol()) return &counters_[i].second;
  return nullptr;
}

syntax::Entry StepReader::entry(const SExpr &text, Sort sort) {
  if (sort == Sort::boolean && !text.is(Symbol::truth) && !text.is(Symbol::falsity))
    text.fail("expected true or false");
  const bool is_number = sort == Sort::integer || sort == Sort::real || terms_.sorts[sort].width > 0;
  if (is_number && std::any_of(&text, text.after(), [&](const SExpr &node) { return counter(node) != nullptr; }))
    return polynomial(text);
  const Term term = sort == Sort::integer && text.token() != SExpr::Token::numeral ? polynomial(text)
                                                                                   : reader.elaborator.term(text, sort);
  if (terms_.op(term) == Op::value) return terms_.value(term);
  evaluator_.forget();
  const syntax::Evaluator::Result value = evaluator_(term);
  if (!value) text.fail("expected a value of " + terms_.sorts[sort].name);
  // A fraction in the place of an integer stays a polynomial, which the kernel refuses.
  return sort == Sort::integer && value->get_den() != 1 ? syntax::Entry(term) : syntax::Entry(*value);
}

Term StepReader::numeral(const SExpr &node) {
  if (node.token() != SExpr::Token::numeral) node.fail("expected a numeral");
  return reader.elaborator.term(node, Sort::real);
}

// Goes through the nodes backwards, so that the operands of a list are on top of the stack, the first uppermost.
Term StepReader::polynomial(const SExpr &text) {
  std::vector<Term> stack;
  for (const SExpr *node = text.after(); node-- != &text;) {
    const bool is_head = node != &text && node[-1].is_list() && !node[-1].empty();
    if (is_head && !node->is_symbol()) node->fail("expected +, -, * or /");
    if (is_head) continue;
    if (node->is_symbol() && counter(*node) == nullptr)
      node->fail(symbols_.cite(node->symbol()) + " is not the counter of an enclosing repeat");
    const Term term = node->is_list() ? operation(*node, stack) : node->is_symbol() ? *counter(*node) : numeral(*node);
    stack.push_back(term);
  }
  return stack.back();
}

Term StepReader::operation(const SExpr &call, std::vector<Term> &stack) {
  const std::size_t size = call.size();
  if (size < 2) call.fail("expected an operator and its operands");
  const std::optional<Op> op = reader.signature.operation(call[0].symbol());
  if (op != Op::plus && op != Op::minus && op != Op::times && op != Op::divide) call[0].fail("expected +, -, * or /");
  if (op == Op::divide && terms_.value(numeral(call.list(3, "(/ TERM NUMERAL)")[2])) == 0)
    call.fail("division by zero");
  const std::vector<Term> operands(stack.rbegin(), stack.rbegin() + static_cast<std::ptrdiff_t>(size - 1));
  stack.resize(stack.size() - operands.size());
  return terms_.make(*op, Sort::real, operands);
}

} // namespace trawl::smtlib
