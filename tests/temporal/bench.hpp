// From the text of a system to its answer, and to the kernel's verdict on the text of a proof.
#pragma once

#include "src/format/ari/proof_text.hpp"
#include "src/session/termination.hpp"
#include "tests/solver/support.hpp"

#include <doctest/doctest.h>

#include <fstream>
#include <sstream>

namespace trawl::test {

inline std::string input_file(const std::string &name) {
  const char *source = std::getenv("TRAWL_SOURCE");
  REQUIRE(source != nullptr);
  std::ostringstream text;
  text << std::ifstream(std::string(source) + "/tests/temporal/inputs/" + name).rdbuf();
  return text.str();
}

/// A system with the entry `start`, in which each location has the arguments x, y and z.
inline std::string ari(const std::string &rules) {
  std::string text = "(format LCTRS) (theory Ints)\n";
  for (const char *name : {"start", "a", "b", "c"}) text += "(fun " + std::string(name) + " (-> Int Int Int Int))";
  return text + "(entrypoint start)\n" + rules;
}

struct Transitions : Fixture {
  explicit Transitions(const std::string &text, const format::Limits &limits = {}) {
    options.self_check = false;
    configuration.solve.check = true;
    configuration.solve.settings.jobs = 1;
    const auto [language, input] = format::recognise(format::open_text(text, limits));
    system = session::read_transitions(context, input_terms, *input, language, limits);
  }

  /// The answer, without the end of its line. Its proof must pass the kernel once more after it is printed.
  std::string answer(std::uint64_t ticks = 100000000) {
    budget.limit_ticks(ticks);
    const session::TerminationAnswer found = session::decide_termination(context, input_terms, system, configuration);
    const auto notes = statistics.snapshot().notes;
    CHECK((notes.contains("fault") ? notes.at("fault") : "") == "");
    if (found.proof) {
      proof = ari::proof_text(input_terms, *found.proof);
      CHECK(verdict(found.line() + proof) == "valid");
    }
    const std::string line = found.line();
    return line.substr(0, line.size() - 1);
  }

  /// "valid", or the status and the reason.
  std::string verdict(const std::string &text) {
    const syntax::TransitionProof read = ari::read_proof(input_terms, system, *format::open_text(text), budget);
    const kernel::Verdict found = session::check_proof(context, input_terms, system, read);
    if (found.is_valid()) return "valid";
    return (found.status == kernel::Verdict::Status::invalid ? "invalid: " : "undecided: ") + found.reason;
  }

  Configuration configuration;
  syntax::Terms input_terms;
  syntax::TransitionSystem system;
  std::string proof;
};

/// "LINE:COLUMN: what is wrong", or "none".
template <class Work> std::string error_of(const Work &work) {
  try {
    work();
  } catch (const syntax::InputError &error) {
    return error.located("").substr(1);
  }
  return "none";
}

} // namespace trawl::test
