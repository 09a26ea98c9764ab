#include "src/format/vmt/reader.hpp"

#include "src/format/smtlib/parser.hpp"
#include "src/format/smtlib/reader.hpp"
#include "src/format/vmt/keywords.hpp"
#include "src/syntax/walk.hpp"

#include <algorithm>

namespace trawl::vmt {
namespace {

using smtlib::SExpr;
using syntax::FunctionId;
using syntax::InputError;
using syntax::Op;
using syntax::Sort;
using syntax::Term;

class SpecificationReader {
public:
  SpecificationReader(syntax::Terms &terms, Budget &budget, const format::Limits &limits)
      : terms_(terms), budget_(budget), limits_(limits), reader_(terms, limits, budget), symbols_(reader_.symbols) {
    for (const auto &[name, meaning, operands] : all_operators) {
      syntax::Function function{std::string(name), std::vector(operands, Sort::boolean), Sort::boolean};
      function.kind = syntax::Function::Kind::foreign;
      function.theory = "temporal logic";
      const FunctionId id = terms.declare(std::move(function));
      result_.operators.emplace(id, meaning);
      reader_.signature.add({SExpr::Token::symbol, symbols_.intern(name), {}},
                            {.use = smtlib::Global::Use::function, .function = id});
    }
  }

  syntax::Specification read(format::Input &input) {
    smtlib::Parser parser(input, symbols_, limits_, budget_);
    syntax::Position last{1, 1};
    while (const SExpr *command = parser.next()) {
      last = command->position();
      if (command->empty() || !(*command)[0].is_symbol()) command->fail("expected a command");
      if (text((*command)[0]) == "exit") break;
      try {
        syntax::at(last, [&] { execute(*command); });
      } catch (const std::length_error &limit) {
        command->fail(limit.what());
      }
    }
    syntax::at(last, [&] { assemble(); });
    if (result_.properties.empty()) throw InputError("the system has no property", last);
    return std::move(result_);
  }

private:
  struct Marked {
    Annotation annotation;
    Term term;
    /// An atom.
    SExpr value;
    syntax::Position position;
  };
  /// A term over variables in place of the declared functions.
  struct Plain {
    Term term;
    bool has_next = false, has_temporal = false;
  };

  std::string_view text(const SExpr &atom) const { return atom.is_list() ? "" : symbols_.text(atom.symbol()); }
  std::optional<Annotation> annotation(const SExpr &node) const {
    return node.token() == SExpr::Token::keyword ? annotation_named(text(node)) : std::nullopt;
  }

  void execute(const SExpr &command) {
    constexpr std::string_view ignored[] = {"set-logic", "set-info", "set-option", "check-sat"},
                               refused[] = {"declare-rel", "declare-var", "define-fun-rec", "define-funs-rec"};
    const std::string_view name = text(command[0]);
    if (std::ranges::count(ignored, name) > 0) return;
    if (name == "assert") {
      if (!command.list(2, "(assert true)")[1].is(smtlib::Symbol::truth))
        command[1].fail("VMT-LIB asserts nothing but true");
      return;
    }
    if (!reader_.is_declaration(command[0].symbol()) || std::ranges::count(refused, name) > 0)
      command[0].fail(symbols_.cite(command[0].symbol()) + " is not a command of VMT-LIB");
    // Some tools declare the temporal operators, to keep the file valid SMT-LIB.
    if (name == "declare-fun" && command.size() == 4 && operator_named(text(command[1])) != nullptr) return;
    const SExpr *first = std::find_if(&command, command.after(), [&](const SExpr &node) { return annotation(node); });
    if (first != command.after()) {
      if (name == "define-const" ? command.size() != 4
                                 : name != "define-fun" || command.size() != 5 || !command[2].empty())
        first->fail("this annotation belongs in a definition without parameters");
      // A definition is only checked, and stays text if it has a binder or calls a macro.
      reader_.start_command();
      reader_.elaborator.on_annotation = [this](const SExpr &node, Term term) { note(node, term); };
      reader_.elaborator.term(command[command.size() - 1]);
      reader_.elaborator.on_annotation = {};
    }
    reader_.start_command();
    reader_.declare(command);
  }

  void note(const SExpr &node, Term term) {
    for (const SExpr *part = node[1].after(); part != node.after(); part = part->after()) {
      const std::optional<Annotation> kind = annotation(*part);
      if (!kind) continue;
      const SExpr *value = part->after();
      const bool is_bare = value == node.after() || value->token() == SExpr::Token::keyword;
      if (kind == Annotation::finite_ltl) throw syntax::Unsupported("LTL on finite runs", part->position());
      if (kind == Annotation::next) {
        if (is_bare || !(value->is_symbol() || value->token() == SExpr::Token::string))
          part->fail("expected a name after :next");
      } else if (terms_.sort(term) != Sort::boolean) {
        node[1].fail("expected Bool here, not " + terms_.sorts[terms_.sort(term)].name);
      } else if (kind == Annotation::init || kind == Annotation::trans) {
        if (!is_bare && !value->is(smtlib::Symbol::truth)) value->fail("expected true");
      } else if (is_bare || value->token() != SExpr::Token::numeral || count_of(*value, symbols_) == UINT32_MAX) {
        part->fail("expected the property's index, a numeral below " + std::to_string(UINT32_MAX));
      }
      if (terms_.has(syntax::Content::variable, term)) {
        reader_.expansion.charge(subterms(terms_, term).size());
        if (!free_variables(terms_, term).empty()) part->fail("the annotated term has a bound variable");
      }
      marked_.push_back({*kind, term, is_bare ? *part : *value, part->position()});
    }
  }

  bool is_constant(Term term) const {
    return terms_.op(term) == Op::call && terms_.arguments(term).empty() &&
           terms_[terms_.function(term)].kind == syntax::Function::Kind::declared;
  }

  void pair_up(const Marked &marked) {
    const smtlib::Global *named = reader_.signature.find(marked.value.symbol());
    const std::string name = symbols_.cite(marked.value.symbol());
    if (!is_constant(marked.term)) throw InputError("only a declared constant has a next value", marked.position);
    const auto pair_once = [&](Term each) {
      if (!paired_.insert(each).second)
        marked.value.fail("a constant can be only one state variable, or only one next value");
    };
    // Some tools do not declare a next value that no formula mentions.
    if (named == nullptr) {
      const Term now = plain(marked.term).term;
      pair_once(now);
      result_.machine.add_state(terms_, now);
      return;
    }
    if (named->use != smtlib::Global::Use::term || !is_constant(named->term))
      marked.value.fail(name + " is not a declared constant");
    if (terms_.sort(named->term) != terms_.sort(marked.term)) marked.value.fail(name + " has another sort");
    const Term now = plain(marked.term).term, next = plain(named->term).term;
    if (const auto known = next_of_.find(now); known != next_of_.end() && known->second == next) return;
    pair_once(now);
    pair_once(next);
    next_of_.emplace(now, next);
    plain_[named->term].has_next = true;
    result_.machine.current.push_back(now);
    result_.machine.next.push_back(next);
  }

  Term variable(FunctionId function) {
    if (variables_.contains(function)) return variables_.at(function);
    const std::vector<Sort> &parameters = terms_[function].parameters;
    Sort sort = terms_[function].result;
    for (std::size_t i = parameters.size(); i-- > 0;) sort = terms_.sorts.array(parameters[i], sort);
    const Term made = variables_[function] = terms_.variable(terms_[function].name, sort);
    if (!parameters.empty())
      steps_.push_back(apply(terms_, Op::equal, {result_.machine.add_state(terms_, made), made}));
    return made;
  }

  Plain plain(Term root) {
    const auto visit = [&](Term term) {
      budget_.spend(5);
      Plain made{term};
      std::vector<Term> arguments;
      for (const Term argument : terms_.arguments(term)) {
        const Plain &part = plain_.at(argument);
        arguments.push_back(part.term);
        made = {term, made.has_next || part.has_next, made.has_temporal || part.has_temporal};
      }
      if (made.has_temporal && is_binder(terms_.op(term)))
        throw syntax::Unsupported("a temporal operator under a quantifier");
      const bool is_call = terms_.op(term) == Op::call;
      if (is_call && terms_[terms_.function(term)].kind == syntax::Function::Kind::declared) {
        made.term = variable(terms_.function(term));
        for (const Term argument : arguments) made.term = apply(terms_, Op::select, {made.term, argument});
      } else if (!arguments.empty()) {
        made.term = terms_.remade(term, arguments);
      }
      made.has_temporal = made.has_temporal || (is_call && result_.operators.contains(terms_.function(term)));
      plain_.emplace(term, made);
    };
    syntax::post_order(
        terms_, root, [&](Term term) { return plain_.contains(term); }, visit);
    return plain_.at(root);
  }

  void add(const Marked &marked) {
    using Kind = syntax::Property::Kind;
    const Annotation kind = marked.annotation;
    auto [formula, has_next, has_temporal] = plain(marked.term);
    if (has_temporal && kind != Annotation::ltl) throw InputError("only an LTL property has temporal operators");
    if (has_next && (kind == Annotation::init || kind == Annotation::invariant))
      throw InputError("this formula is about one state, but has a next value");
    // Different commands use the same bound variables.
    if (terms_.has(syntax::Content::binder, formula)) {
      budget_.spend(10 * subterms(terms_, formula).size());
      formula = substituted(terms_, formula, {});
    }
    if (kind == Annotation::init) return inits_.push_back(formula);
    if (kind == Annotation::trans) return steps_.push_back(formula);
    const syntax::Property property{kind == Annotation::invariant ? Kind::invariant
                                    : kind == Annotation::live    ? Kind::live
                                                                  : Kind::ltl,
                                    formula, marked.position};
    if (!result_.properties.emplace(count_of(marked.value, symbols_), property).second)
      marked.value.fail("another property has this index");
  }

  void assemble() {
    syntax::Machine &machine = result_.machine;
    for (std::size_t i = 0; i < terms_.mark().functions; ++i)
      machine.names.insert(terms_[static_cast<FunctionId>(i)].name);
    for (const Marked &marked : marked_)
      if (marked.annotation == Annotation::next) pair_up(marked);
    for (const Marked &marked : marked_)
      if (marked.annotation != Annotation::next) syntax::at(marked.position, [&] { add(marked); });
    machine.init = apply(terms_, Op::conjunction, inits_);
    machine.step = apply(terms_, Op::conjunction, steps_);
    // The first step must see the same value of such an input.
    const syntax::TermSet state(machine.current.begin(), machine.current.end());
    for (const Term each : free_variables(terms_, machine.init))
      if (!state.contains(each)) machine.add_state(terms_, each);
  }

  syntax::Terms &terms_;
  Budget &budget_;
  const format::Limits &limits_;
  smtlib::Reader reader_;
  smtlib::SymbolTable &symbols_;

  std::vector<Marked> marked_;
  std::map<FunctionId, Term> variables_;
  syntax::TermMap<Plain> plain_;
  syntax::TermMap<Term> next_of_;
  syntax::TermSet paired_;
  std::vector<Term> inits_, steps_;
  syntax::Specification result_;
};

} // namespace

syntax::Specification read_specification(syntax::Terms &terms, format::Input &input, Budget &budget,
                                         const format::Limits &limits) {
  return SpecificationReader(terms, budget, limits).read(input);
}

} // namespace trawl::vmt
