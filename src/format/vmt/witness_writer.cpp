#include "src/format/smtlib/printer.hpp"
#include "src/format/smtlib/witness_text.hpp"
#include "src/format/vmt/witness_text.hpp"

namespace trawl::vmt {

std::string witness_text(const syntax::Terms &terms, const syntax::Claim &claim,
                         const syntax::MachineWitness &witness) {
  smtlib::Printer printer(terms);
  const auto *proof = std::get_if<syntax::MachineProof>(&witness);
  std::string text = (proof != nullptr ? "(proof " : "(counterexample ") + std::to_string(claim.index);
  for (const auto &[variable, formula] : claim.legend) {
    std::string line = printer.text(variable) + " is for " + printer.text(formula);
    std::erase_if(line, [](char letter) { return letter == '\n' || letter == '\r'; });
    text += "\n  ; " + line;
  }
  const auto write = [&](const std::string &kind, const std::vector<syntax::Term> &parts) {
    if (parts.empty()) return;
    text += "\n  (" + kind;
    for (const syntax::Term part : parts) text += " " + printer.text(part);
    text += ")";
  };
  const auto write_one = [&](const char *kind, std::optional<syntax::Term> part) {
    if (part) write(kind, {*part});
  };
  if (proof != nullptr) {
    for (const syntax::FunctionId helper : proof->helpers) printer.rename(helper);
    for (const syntax::FunctionId helper : proof->helpers)
      text += "\n  " + printer.definition("define-fun-rec", helper, terms[helper].variables, terms[helper].body);
    write_one("invariant", proof->invariant);
    write("ranks", proof->ranks);
    write_one("distance", proof->distance);
    write_one("summary", proof->summary);
    write("measures", proof->measures);
  } else {
    const auto &run = std::get<syntax::Counterexample>(witness);
    text += "\n  (path" + smtlib::steps_text(terms, run.path, 4, &claim.machine.current) + ")";
    if (!run.loop.empty()) text += "\n  (loop" + smtlib::steps_text(terms, run.loop, 4, &claim.machine.current) + ")";
    write_one("recurrent", run.recurrent);
    write_one("distance", run.distance);
  }
  return text + ")\n";
}

} // namespace trawl::vmt
