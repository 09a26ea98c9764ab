#include "src/format/ari/reader.hpp"

#include "src/format/smtlib/parser.hpp"
#include "src/format/smtlib/reader.hpp"

namespace trawl::ari {
namespace {

using smtlib::SExpr;
using smtlib::Symbol;
using syntax::Term;

/// Terms are those of SMT-LIB. A name that is not declared is an integer variable of its rule.
class SystemReader {
public:
  SystemReader(syntax::Terms &terms, Budget &budget, const format::Limits &limits)
      : terms_(terms), budget_(budget), limits_(limits), reader_(terms, limits, budget), symbols_(reader_.symbols) {}

  syntax::TransitionSystem read(format::Input &input) {
    smtlib::Parser parser(input, symbols_, limits_, budget_);
    syntax::Position last{1, 1};
    while (const SExpr *command = parser.next()) {
      last = command->position();
      syntax::at(last, [&] { run(*command); });
    }
    if (!has_entry_) throw syntax::InputError("there is no (entrypoint NAME)", last);
    return std::move(system_);
  }

private:
  std::string_view text(const SExpr &atom) const { return atom.is_list() ? "" : symbols_.text(atom.symbol()); }

  void run(const SExpr &command) {
    if (command.empty()) command.fail("expected a command in parentheses");
    reader_.start_command();
    const std::string_view name = symbols_.text(command[0].name());
    if (name == "format") return require_word(command, "LCTRS", "the format ");
    if (name == "theory") return require_word(command.list(2, "(theory Ints)"), "Ints", "the theory ");
    if (name == "fun") return declare(command.list(3, "(fun NAME (-> Int ... Int))"));
    if (name == "entrypoint") return set_entry(command.list(2, "(entrypoint NAME)")[1]);
    if (name == "rule") return add_rule(command);
    if (name == "sort") throw syntax::Unsupported("a rewrite system with sorts of its own");
    if (name != "meta-info") command[0].fail(syntax::cite(name) + " is not a command of the ARI format");
  }

  void require_word(const SExpr &command, std::string_view word, const std::string &what) const {
    if (command.size() < 2) command.fail("expected " + std::string(word));
    if (symbols_.text(command[1].name()) != word)
      throw syntax::Unsupported(what + symbols_.cite(command[1].name()), command[1].position());
  }

  void declare(const SExpr &command) {
    const SExpr &type = command[2];
    if (type.is_list() && (type.size() < 2 || text(type[0]) != "->")) type.fail("expected (-> Int ... Int)");
    for (const SExpr *sort = type.is_list() ? type[0].after() : &type; sort != type.after(); sort = sort->after())
      if (!sort->is(Symbol::integer)) sort->fail("expected Int");
    const Symbol name = command[1].name();
    if (locations_.contains(name)) command[1].fail(symbols_.cite(name) + " is already declared");
    const std::vector parameters(type.is_list() ? type.size() - 2 : 0, syntax::Sort::integer);
    system_.locations.push_back(terms_.declare({std::string(symbols_.text(name)), parameters, syntax::Sort::boolean}));
    locations_.emplace(name, system_.locations.back());
  }

  syntax::FunctionId location(const SExpr &name) const {
    const syntax::FunctionId *found = find_value(locations_, name.name());
    if (found == nullptr) name.fail(symbols_.cite(name.name()) + " is not declared");
    return *found;
  }

  void set_entry(const SExpr &name) {
    if (std::exchange(has_entry_, true)) name.fail("there is an entry point already");
    system_.entry = location(name);
  }

  void add_rule(const SExpr &command) {
    constexpr const char *usage = "expected (rule STATE STATE), and then at most :guard FORMULA and :var (...)";
    if (command.size() < 3 || command.size() > 7 || command.size() % 2 == 0) command.fail(usage);
    const SExpr *condition = nullptr, *declarations = nullptr;
    for (std::size_t i = 3; i < command.size(); i += 2) {
      const std::string_view key = command[i].token() == SExpr::Token::keyword ? text(command[i]) : "";
      const SExpr *&value = key == ":guard" ? condition : declarations;
      if ((key != ":guard" && key != ":var") || value != nullptr) command.fail(usage);
      value = &command[i + 1];
    }
    reader_.signature.forget(0);
    if (declarations != nullptr)
      for (const SExpr &each : declarations->list("a list of variables")) declare_variable(each.list(2, "(NAME Int)"));
    const Term from = state(command[1]), to = state(command[2]);
    const Term guard = condition != nullptr ? term(*condition, syntax::Sort::boolean) : terms_.truth(true);
    system_.rules.push_back({from, to, guard, system_.rules.size() + 1, command.position()});
  }

  void declare_variable(const SExpr &declaration) {
    const SExpr &name = declaration[0], &sort = declaration[1];
    if (reader_.signature.find(name.name()) != nullptr) name.fail(symbols_.cite(name.name()) + " is already declared");
    if (is_constant(name)) name.fail(symbols_.cite(name.name()) + " is a constant");
    if (sort.is(Symbol::integer)) return admit(name);
    if (!sort.is(Symbol::boolean)) sort.fail("expected Int or Bool");
    reader_.signature.add(name, {.term = terms_.variable(text(name), syntax::Sort::boolean)});
  }

  Term state(const SExpr &call) {
    const SExpr &name = call.empty() ? call : call[0];
    const syntax::FunctionId function = location(name);
    std::vector<Term> arguments;
    for (const SExpr &argument : call)
      if (&argument != &name) arguments.push_back(term(argument, syntax::Sort::integer));
    if (const std::size_t count = terms_[function].parameters.size(); arguments.size() != count)
      call.fail(symbols_.cite(name.name()) + " takes " + std::to_string(count) +
                (count == 1 ? " argument" : " arguments"));
    return terms_.call(function, arguments);
  }

  Term term(const SExpr &root, syntax::Sort sort) {
    for (const SExpr *node = &root; node != root.after(); ++node) {
      const bool is_head = node != &root && node[-1].is_list() && !node[-1].empty();
      if (node->is_symbol() && !is_head) admit(*node);
    }
    const Term result = reader_.elaborator.term(root, sort);
    if (terms_.has(syntax::Content::function, result) || terms_.has(syntax::Content::predicate, result))
      throw syntax::Unsupported("an operator of another theory", root.position());
    return result;
  }

  bool is_constant(const SExpr &name) const {
    const std::string_view spelling = text(name);
    const bool is_number = name.token() == SExpr::Token::symbol && spelling.size() > 1 && spelling[0] == '-' &&
                           spelling.find_first_not_of("0123456789", 1) == std::string_view::npos;
    return is_number || name.is(Symbol::truth) || name.is(Symbol::falsity);
  }

  void admit(const SExpr &name) {
    if (is_constant(name) || reader_.signature.find(name.symbol()) != nullptr) return;
    const auto [variable, is_new] = variables_.try_emplace(name.symbol());
    if (is_new) variable.value() = terms_.variable(text(name), syntax::Sort::integer);
    reader_.signature.add(name, {.term = variable->second});
  }

  syntax::Terms &terms_;
  Budget &budget_;
  const format::Limits &limits_;
  smtlib::Reader reader_;
  smtlib::SymbolTable &symbols_;
  HashMap<Symbol, syntax::FunctionId> locations_;
  /// Rules that use the same names get the same variables, and so share their terms.
  HashMap<Symbol, Term> variables_;
  syntax::TransitionSystem system_;
  bool has_entry_ = false;
};

} // namespace

syntax::TransitionSystem read_system(syntax::Terms &terms, format::Input &input, Budget &budget,
                                     const format::Limits &limits) {
  return SystemReader(terms, budget, limits).read(input);
}

} // namespace trawl::ari
