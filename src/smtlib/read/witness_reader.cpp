#include "src/smtlib/read/witness_reader.hpp"

#include "solver/term/traverse.hpp"
#include "src/smtlib/read/clausifier.hpp"
#include "src/smtlib/read/parser.hpp"
#include "src/smtlib/read/values.hpp"

namespace trawl::smtlib {
namespace {

class WitnessReader {
public:
  WitnessReader(const Context &context, const HornSystem &system, const Limits &limits)
      : system_(system), limits_(limits), space_(context, limits), signature_(space_), elaborator_(space_, signature_),
        bitvectors_(space_), operators_(space_, bitvectors_.blaster()) {
    for (std::size_t i = 0; i < system.predicates.size(); ++i)
      predicates_.emplace(space_.symbols.intern(system.predicates[i].name), static_cast<PredicateId>(i));
    space_.total_selectors = true;
    HashSet<Sort> known;
    for (const Predicate &predicate : system.predicates)
      for (const Sort sort : predicate.sorts) adopt(sort, known);
    for (const Clause &clause : system.clauses)
      for (const std::vector<Var> &terms : {variables(clause.constraint), applications(clause.constraint)})
        for (const Var term : terms) adopt(term.sort(), known);
  }

  Witness read(Input &input) {
    Parser parser(input, space_.symbols, limits_, space_.budget);
    const SExpr *text = parser.next();
    if (text != nullptr && (is(*text, "sat") || is(*text, "unsat"))) text = parser.next();
    if (text == nullptr) throw InputError("there is no witness in it");
    text->list("a model or a derivation");
    if (text->empty() || !is((*text)[0], "derivation")) return model(*text);
    return Derivation{steps((*text)[0].after(), text->after())};
  }

private:
  /// Gives the datatypes within a sort their names.
  void adopt(Sort sort, HashSet<Sort> &known) {
    if (sort <= Sort::bit || !known.insert(sort).second) return;
    const SortInfo &info = space_.terms.operations.sorts[sort];
    if (info.is_array()) return adopt(info.index, known), adopt(info.element, known);
    signature_.sorts.adopt(sort);
    const auto add = [&](const std::string &name) {
      signature_.add_member({SExpr::Token::quoted_symbol, without_bars(space_.symbols, name), {}});
    };
    for (const Constructor &constructor : info.constructors) {
      add(constructor.name);
      for (const Field &field : constructor.fields) add(field.name), adopt(field.sort, known);
    }
  }

  bool is(const SExpr &node, std::string_view word) const {
    return node.token() == SExpr::Token::symbol && space_.symbols.text(node.symbol()) == word;
  }

  Interpretation model(const SExpr &list) {
    std::vector<std::optional<Definition>> found(system_.predicates.size());
    for (const SExpr &entry : list) {
      if (&entry == &list[0] && is(entry, "model")) continue;
      if (!entry.empty() && is(entry[0], "define-fun-rec")) {
        add_fold(entry.list(5, "(define-fun-rec NAME ((NAME SORT)) SORT TERM)"));
        continue;
      }
      if (entry.empty() || !is(entry[0], "define-fun")) entry.fail("expected (define-fun ...)");
      entry.list(5, "(define-fun NAME ((NAME SORT) ...) SORT TERM)");
      if (const auto predicate = predicates_.find(entry[1].name()); predicate != predicates_.end())
        found[index(predicate->second)] = definition(entry, system_.predicates[index(predicate->second)]);
      elaborator_.start_command();
      elaborator_.define_function(entry);
    }
    Interpretation result;
    for (std::size_t i = 0; i < found.size(); ++i) {
      if (!found[i]) list.fail("the model does not define " + symbol_text(system_.predicates[i].name));
      result.definitions.push_back(std::move(*found[i]));
    }
    return result;
  }

  /// The only recursive functions that we decide are the folds, word for word as we print them.
  void add_fold(const SExpr &entry) {
    const std::string text = to_text(entry, space_.symbols);
    const Type type = entry[2].size() == 1 ? signature_.type(entry[2][0].list(2, "(NAME SORT)")[1]) : Type();
    const bool is_datatype =
        type.sort && (*type.sort == Sort::boolean || !space_.terms.operations.sorts[*type.sort].constructors.empty());
    for (std::uint32_t kind = 0; is_datatype && kind <= static_cast<std::uint32_t>(Fold::greatest); ++kind) {
      std::vector<Function> called;
      if (const Function fold{Op::fold, type.sort == Sort::boolean ? Sort::bit : *type.sort, kind};
          text == fold_text(space_.terms, fold, called)) {
        // Each fold that it calls must be that fold too.
        const auto is_known = [&](const Function &each) {
          const Global *known =
              signature_.find(without_bars(space_.symbols, fold_name(space_.terms.operations.sorts, each)));
          return each == fold || (known != nullptr && known->use == Global::Use::fold);
        };
        if (std::ranges::all_of(called, is_known))
          return signature_.add(entry[1], {.use = Global::Use::fold, .parameters = {type}, .fold = fold});
      }
    }
    throw Unsupported("a recursive function that is no fold of ours", entry.position());
  }

  Definition definition(const SExpr &entry, const Predicate &predicate) {
    Definition result;
    elaborator_.start_command();
    const Meaning body = elaborator_.function_body(entry[2], entry[4], result.parameters);
    if (body.is_outside()) throw Unsupported(space_.reason(body));
    bool fits = body.is_bool() && entry[2].size() == predicate.sorts.size();
    for (std::size_t i = 0; const SExpr &parameter : entry[2])
      fits = fits && signature_.type(parameter[1]).sort == predicate.declared_sort(i++);
    if (!fits) entry.fail("the sorts are not those that the predicate was declared with");
    for (const bool complemented : {false, true}) {
      try {
        result.formula = existential_form(space_, elaborator_, body.formula() ^ complemented, entry.position());
        result.complemented = complemented;
        return result;
      } catch (const Unsupported &) { // The other sign may do.
      }
    }
    throw Unsupported("a definition with both existential and universal quantifiers", entry.position());
  }

  /// Recurses no deeper than there can be counters.
  Steps steps(const SExpr *first, const SExpr *end) {
    Steps result;
    for (const SExpr *step = first; step != end; step = step->after()) {
      space_.expansion.restart();
      if (!step->empty() && is((*step)[0], "repeat"))
        result.emplace_back(repeat(*step));
      else if (!step->empty() && is((*step)[0], "again"))
        result.emplace_back(again(*step));
      else
        result.emplace_back(inference(*step));
      if (counters_.empty()) outermost_ = &result;
    }
    return result;
  }

  Inference again(const SExpr &step) {
    const Integer number = numeral(step.list(2, "(again STEP)")[1]);
    if (outermost_ == nullptr || number < 1 || number > std::ssize(*outermost_))
      step[1].fail("there is no such earlier step");
    try {
      if (auto fact = last_fact((*outermost_)[number.small() - 1]))
        return {0, fact->predicate, std::move(fact->values)};
    } catch (const std::length_error &) { // Its degree is past the limit.
    }
    step[1].fail("that step has no fact");
  }

  Repeat repeat(const SExpr &step) {
    if (step.size() < 3) step.fail("expected (repeat NAME COUNT STEP ...)");
    if (counters_.size() == Polynomial::max_counters)
      step.fail("repeat is nested past the limit of " + std::to_string(Polynomial::max_counters) + " levels");
    Repeat result{counters_.size(), polynomial(step[2]), {}};
    counters_.push_back(step[1].name());
    result.steps = steps(step[2].after(), step.after());
    counters_.pop_back();
    return result;
  }

  Inference inference(const SExpr &step) {
    const SExpr &fact = step.list(2, "(ASSERTION FACT)")[1];
    const Integer assertion = numeral(step[0]);
    if (!assertion.is_small() || assertion.is_zero()) step[0].fail("there is no such assertion");
    Inference result{static_cast<std::size_t>(assertion.small()), {}, {}};
    if (fact.is(Symbol::falsity)) return result;
    const SExpr &name = fact.empty() ? fact : fact[0];
    const auto predicate = predicates_.find(name.name());
    if (predicate == predicates_.end()) name.fail(space_.symbols.cite(name.symbol()) + " is not a predicate");
    result.predicate = predicate->second;
    const Predicate &declared = system_.predicates[index(predicate->second)];
    const std::vector<Sort> &sorts = declared.declared.empty() ? declared.sorts : declared.declared;
    if ((fact.empty() ? 0 : fact.size() - 1) != sorts.size())
      fact.fail(space_.symbols.cite(name.symbol()) + " takes " + std::to_string(sorts.size()) + " values");
    const SExpr *value = name.after();
    for (const Sort sort : sorts) {
      result.values.push_back(sort == Sort::integer   ? polynomial(*value)
                              : sort == Sort::boolean ? truth_value(*value)
                                                      : ground(*value, sort));
      value = value->after();
    }
    return result;
  }

  static Polynomial truth_value(const SExpr &value) {
    if (!value.is(Symbol::truth) && !value.is(Symbol::falsity)) value.fail("expected true or false");
    return value.is(Symbol::truth) ? 1 : 0;
  }

  /// Inside a repeat, a real may be a polynomial, and so may a bit-vector, as a signed number.
  Polynomial ground(const SExpr &term, Sort sort) {
    const auto is_counter = [&](const SExpr &node) {
      return node.is_symbol() && std::ranges::count(counters_, node.symbol()) > 0;
    };
    if ((sort == Sort::real || space_.width(sort) > 0) && std::any_of(&term, term.after(), is_counter))
      return polynomial(term);
    elaborator_.start_command();
    const Meaning meaning = space_.fitted(elaborator_.term(term), sort);
    if (meaning.is_outside()) throw Unsupported(space_.reason(meaning));
    if (meaning.sort() != sort) term.fail("expected a value of " + space_.name(sort));
    return value_in(space_, meaning, [](Var) { return Value(); });
  }

  Integer numeral(const SExpr &node) {
    if (node.token() != SExpr::Token::numeral) node.fail("expected a numeral");
    return *space_.integers.constant(operators_.number(node.symbol()));
  }

  /// Goes through the nodes backwards, so that the operands of a list are on top of the stack, the first uppermost.
  Polynomial polynomial(const SExpr &term) {
    std::vector<Polynomial> stack;
    for (const SExpr *node = term.after(); node-- != &term;) {
      const bool is_head = node != &term && node[-1].is_list() && !node[-1].empty();
      if (is_head && !node->is_symbol()) node->fail("expected +, -, * or /");
      if (is_head) continue;
      if (node->is_list())
        stack.push_back(operation(*node, stack));
      else
        stack.push_back(node->is_symbol() ? counter(*node) : Polynomial(numeral(*node)));
    }
    return stack.back();
  }

  Polynomial counter(const SExpr &name) const {
    for (std::size_t i = counters_.size(); i-- > 0;)
      if (counters_[i] == name.symbol()) return Polynomial::counter(i);
    name.fail(space_.symbols.cite(name.symbol()) + " is not the counter of an enclosing repeat");
  }

  Polynomial operation(const SExpr &call, std::vector<Polynomial> &stack) {
    const std::size_t size = call.size();
    if (size < 2) call.fail("expected an operator and its operands");
    const SExpr &head = call[0];
    Polynomial result = std::move(stack.back());
    stack.pop_back();
    if (is(head, "/")) {
      const Integer divisor = numeral(call.list(3, "(/ TERM NUMERAL)")[2]);
      if (divisor.is_zero()) call.fail("division by zero");
      stack.pop_back();
      return metered(result.divided(divisor));
    }
    if (!head.is(Symbol::plus) && !head.is(Symbol::minus) && !head.is(Symbol::times))
      head.fail("expected +, -, * or /");
    if (size == 2 && head.is(Symbol::minus)) return metered(-result);
    for (std::size_t i = 2; i < size; ++i, stack.pop_back()) {
      if (head.is(Symbol::times))
        result = product(call, result, stack.back());
      else
        result = metered(head.is(Symbol::plus) ? result + stack.back() : result - stack.back());
    }
    return result;
  }

  Polynomial product(const SExpr &call, const Polynomial &a, const Polynomial &b) {
    for (std::size_t i = 0; i < counters_.size(); ++i)
      if (a.degree(i) + b.degree(i) > Polynomial::max_degree)
        call.fail("the degree is past the limit of " + std::to_string(Polynomial::max_degree));
    space_.expansion.charge((a.terms().size() + 1) * (b.terms().size() + 1));
    return metered(a * b);
  }

  Polynomial metered(Polynomial value) {
    const auto charge = [&](const Rational &number) {
      space_.expansion.charge_number(number.numerator().bits() + number.denominator().bits());
    };
    space_.expansion.charge(value.terms().size());
    charge(value.constant());
    for (const Polynomial::Term &term : value.terms()) charge(term.coefficient);
    return value;
  }

  const HornSystem &system_;
  const Limits &limits_;
  Workspace space_;
  Signature signature_;
  Elaborator elaborator_;
  BitVectors bitvectors_;
  Operators operators_;
  HashMap<Symbol, PredicateId> predicates_;
  std::vector<Symbol> counters_;
  /// The steps so far, outside any repeat.
  const Steps *outermost_ = nullptr;
};

} // namespace

Witness read_witness(const Context &context, const HornSystem &system, Input &input, const Limits &limits) {
  return WitnessReader(context, system, limits).read(input);
}

} // namespace trawl::smtlib
