// Runs scripts in memory.
#pragma once

#include "solver/base/options.hpp"
#include "src/session/script.hpp"

#include <doctest/doctest.h>

#include <ostream>

namespace trawl::test {

struct Reader {
  TermStore terms;
  SolverOptions options;
  Budget budget;
  Statistics statistics;
  Context context{terms, options, budget, statistics};

  HornSystem horn(std::string_view text) const {
    syntax::Terms input;
    return lower::Clauses(context, input, session::read_problem(context, input, *format::open_text(text))).system();
  }
};

/// What a script printed. Horn clauses are not solved: they are kept, and the answer is `horn_answer`.
class Transcript final : public session::Responder {
public:
  explicit Transcript(std::string_view script, const session::ScriptSettings &settings = {.name = "f"},
                      Answer horn_answer = Answer::sat) {
    const auto keep = [&](const Context &, const lower::Clauses &clauses, const session::Standing &) {
      systems.push_back(clauses.system());
      return session::HornVerdict{horn_answer, {}, [](const Context &) { return syntax::Derivation(); }};
    };
    try {
      session::Script(reader.context, settings, *this, keep).run(*format::open_text(script, settings.limits));
    } catch (const syntax::InputError &failure) {
      error = failure.located(settings.name);
    }
  }

  void respond(std::string_view lines, bool /*settles*/) override { out += lines; }
  void remark(std::string_view line) override { remarks += line; }

  Reader reader;
  std::string out, remarks, error;
  std::vector<HornSystem> systems;
};

/// The responses to a QF_LIA script with the constants x, y, z, a and b, or its error.
inline std::string answers(const std::string &commands) {
  const Transcript run("(set-logic QF_LIA)(declare-const x Int)(declare-const y Int)(declare-const z Int)"
                       "(declare-const a Bool)(declare-const b Bool)\n" +
                       commands);
  return run.out + run.error;
}

inline bool contains(std::string_view text, std::string_view part) { return text.find(part) != std::string_view::npos; }

inline std::string repeated(std::string_view text, std::size_t times) {
  std::string result;
  while (times-- > 0) result += text;
  return result;
}

} // namespace trawl::test
