#include "src/format/ari/proof_text.hpp"
#include "src/format/smtlib/printer.hpp"
#include "src/format/smtlib/witness_text.hpp"
#include "src/syntax/names.hpp"

namespace trawl::ari {
namespace {

class ProofWriter {
public:
  explicit ProofWriter(const syntax::Terms &terms) : terms_(terms), printer_(terms) {}

  std::string operator()(const syntax::TerminationProof &proof) {
    out_ = "(termination";
    for (const auto &[location, part] : proof.invariants) write("invariant", {location}, part);
    for (const auto &[location, part] : proof.ranks) write("ranks", {location}, part);
    for (const auto &[ends, part] : proof.summaries) write("summary", {ends.first, ends.second}, part);
    for (const auto &[location, part] : proof.measures) write("measures", {location}, part);
    return std::move(out_) + ")\n";
  }

  std::string operator()(const syntax::NonterminationProof &proof) {
    out_ = "(nontermination\n  (stem" + smtlib::steps_text(terms_, proof.stem, 4) + ")";
    for (const auto &[location, part] : proof.recurrent) write("recurrent", {location}, part);
    return std::move(out_) + ")\n";
  }

private:
  void write(const char *kind, std::initializer_list<syntax::FunctionId> locations, const syntax::Abstraction &part) {
    out_ += "\n  (" + std::string(kind);
    for (const syntax::FunctionId location : locations) out_ += " " + syntax::symbol_text(terms_[location].name);
    std::span<const syntax::Term> rest = part.variables;
    for (char letter = 'x'; const syntax::FunctionId location : locations) {
      const std::span<const syntax::Term> own = rest.first(terms_[location].parameters.size());
      rest = rest.subspan(own.size());
      printer_.parameters(own, letter++);
      out_ += " (";
      for (const syntax::Term &variable : own) out_ += (&variable == own.data() ? "" : " ") + printer_.text(variable);
      out_ += ")";
    }
    for (const syntax::Term term : part.terms) out_ += " " + printer_.text(term);
    out_ += ")";
  }

  const syntax::Terms &terms_;
  smtlib::Printer printer_;
  std::string out_;
};

} // namespace

std::string proof_text(const syntax::Terms &terms, const syntax::TransitionProof &proof) {
  return std::visit(ProofWriter(terms), proof);
}

} // namespace trawl::ari
