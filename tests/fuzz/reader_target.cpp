#include "tests/fuzz/reader_target.hpp"

#include "solver/base/options.hpp"
#include "solver/term/print.hpp"
#include "solver/term/traverse.hpp"
#include "src/format/recognise.hpp"
#include "src/format/smtlib/parser.hpp"
#include "src/format/smtlib/witness_reader.hpp"
#include "src/format/vmt/spotter.hpp"
#include "src/session/script.hpp"
#include "tests/fuzz/systems_target.hpp"

namespace trawl::fuzz {
namespace {

constexpr format::Limits limits{.bytes = 1 << 20, .tokens = 20000, .nesting = 2000, .expansion = 20000, .bits = 4000};

void require(bool promise, const char *what) {
  if (!promise) throw std::logic_error(what);
}

/// Requires that each response is a sequence of s-expressions.
class Listener final : public session::Responder {
public:
  void respond(std::string_view lines, bool /*settles*/) override {
    require(lines.ends_with('\n'), "a response does not end its line");
    const format::Limits generous;
    smtlib::SymbolTable symbols;
    Budget budget;
    const auto input = format::open_text(lines);
    try {
      for (smtlib::Parser parser(*input, symbols, generous, budget); parser.next() != nullptr;) {
      }
    } catch (const syntax::InputError &) {
      // The response `"` followed by a zero byte looks like UTF-16, but only to a reader that starts there.
      require(lines[1] == 0, "a response cannot be read back");
    }
  }
  void remark(std::string_view line) override { require(!line.empty(), "an empty remark"); }
};

void check_application(const HornSystem &system, const Application &application) {
  require(index(application.predicate) < system.predicates.size(), "an unknown predicate");
  const std::vector<Sort> &sorts = system.predicates[index(application.predicate)].sorts;
  require(std::equal(sorts.begin(), sorts.end(), application.arguments.begin(), application.arguments.end(),
                     [](Sort sort, Var var) { return var.sort() == sort; }),
          "arguments of the wrong sorts");
}

session::HornVerdict inspect(const Context &context, const lower::Clauses &clauses, const session::Standing &) {
  const HornSystem &system = clauses.system();
  for (const Clause &clause : system.clauses) {
    require(clause.assertion > 0 && clause.line > 0, "a clause without its origin");
    for (const Application &application : clause.body) check_application(system, application);
    if (clause.head) check_application(system, *clause.head);
    for (const Formula node : nodes(clause.constraint))
      for_each_var(node, [&](Var var) { require(var.is_bool() != node.has_term(), "a variable of the wrong sort"); });
    context.budget.spend(describe(context.terms, clause.constraint).size());
  }
  // Any answer will do to reach the commands that follow one.
  return {system.clauses.size() % 2 == 0 ? Answer::sat : Answer::unsat, {}, [](const Context &) {
            return syntax::Model();
          }};
}

format::Language language_of(std::string_view text) {
  auto [language, input] = format::recognise(format::open_text(text, limits));
  try {
    for (vmt::Spotter spotter(std::move(input)); language == format::Language::smtlib && !spotter.read().empty();) {
    }
  } catch (const vmt::Spotter::Spotted &) {
    return format::Language::vmt;
  }
  return language;
}

} // namespace

Reading read_bytes(std::string_view bytes) {
  constexpr std::string_view mark = ";witness";
  const std::size_t split = bytes.find(mark);
  const std::string_view problem = bytes.substr(0, split);
  TermStore terms;
  SolverOptions options;
  options.self_check = true;
  Budget budget;
  Statistics statistics;
  const Context context{terms, options, budget, statistics};
  budget.set_deadline(Budget::Clock::now() + std::chrono::seconds(1));
  try {
    if (const format::Language language = language_of(problem); language != format::Language::smtlib) {
      const auto witness = split == std::string_view::npos ? std::nullopt : std::optional(bytes.substr(split));
      (language == format::Language::ari ? decide_ari : decide_vmt)(context, problem, witness, limits);
    } else if (split == std::string_view::npos) {
      const session::ScriptSettings settings{.check_timeout = std::chrono::milliseconds(50), .limits = limits};
      Listener listener;
      session::Script(context, settings, listener, inspect).run(*format::open_text(problem, limits));
    } else {
      syntax::Terms input;
      const lower::Clauses clauses(
          context, input, session::read_problem(context, input, *format::open_text(problem, limits), limits), limits);
      const syntax::Witness witness = smtlib::read_witness(
          input, clauses.problem(), *format::open_text(bytes.substr(split), limits), budget, limits);
      if (const auto *derivation = std::get_if<syntax::Derivation>(&witness)) clauses.lowered(context, *derivation);
    }
  } catch (const syntax::InputError &error) {
    require(*error.what() != 0, "an error without a message");
    return Reading::refused;
  } catch (const Interrupted &) {
    return Reading::interrupted;
  }
  return Reading::accepted;
}

} // namespace trawl::fuzz

/// The entry point of libFuzzer.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t *data, std::size_t size) {
  trawl::fuzz::read_bytes({reinterpret_cast<const char *>(data), size});
  return 0;
}
