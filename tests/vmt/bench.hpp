// From the text of a system to its answers, and to the kernel's verdict on the text of a witness.
#pragma once

#include "src/format/vmt/reader.hpp"
#include "src/format/vmt/witness_text.hpp"
#include "src/session/vmt.hpp"
#include "tests/temporal/bench.hpp"

namespace trawl::test {

/// Declares a state variable, and `NAME.next`.
inline std::string state(const std::string &name, const std::string &sort = "Int") {
  return "(declare-const " + name + " " + sort + ")(declare-const " + name + ".next " + sort + ")(define-const ." +
         name + " " + sort + " (! " + name + " :next " + name + ".next))";
}

/// The rest of a system. Each property is its formula and its keyword, and they are numbered from 0.
inline std::string behaviour(const std::string &init, const std::string &trans,
                             const std::vector<std::string> &properties) {
  std::string text = "(define-fun .init () Bool (! " + init + " :init true))\n(define-fun .trans () Bool (! " + trans +
                     " :trans true))\n";
  for (std::size_t i = 0; i < properties.size(); ++i)
    text += "(define-fun .p" + std::to_string(i) + " () Bool (! " + properties[i] + "-property " + std::to_string(i) +
            "))\n";
  return text;
}

struct Properties : Fixture {
  explicit Properties(const std::string &text, const format::Limits &limits = {}) {
    options.self_check = false;
    configuration.solve.check = true;
    configuration.solve.settings.jobs = 1;
    configuration.solve.settings.on_fault = [this](const std::string &fault) { faults += fault; };
    system = vmt::read_specification(input_terms, *format::open_text(text, limits), budget, limits);
  }

  /// The answers, between blanks. Each witness must pass the kernel once more after it is printed.
  std::string answers() {
    std::string all;
    for (const auto &[index, property] : system.properties) {
      budget.limit_ticks(200000000);
      const syntax::Claim claim = claim_of(input_terms, system, index);
      const session::PropertyAnswer found = session::decide_claim(context, input_terms, claim, {configuration, true});
      all += found.line();
      all.back() = ' ';
      if (found.kind == session::PropertyAnswer::Kind::unknown) continue;
      REQUIRE(found.witness.has_value());
      witnesses.push_back(vmt::witness_text(input_terms, claim, *found.witness));
      CHECK(verdict(found.line() + witnesses.back()) == "valid");
    }
    CHECK(faults == "");
    return all.substr(0, all.size() - 1);
  }

  /// "valid", or the status and the reason.
  std::string verdict(const std::string &text) {
    const vmt::Saved saved = vmt::read_witnesses(input_terms, system, *format::open_text(text), budget).at(0);
    const kernel::Verdict found = session::check_witness(context, input_terms, saved.claim, saved.witness);
    if (found.is_valid()) return "valid";
    return (found.status == kernel::Verdict::Status::invalid ? "invalid: " : "undecided: ") + found.reason;
  }

  Configuration configuration;
  syntax::Terms input_terms;
  syntax::Specification system;
  std::vector<std::string> witnesses;
  std::string faults;
};

} // namespace trawl::test
