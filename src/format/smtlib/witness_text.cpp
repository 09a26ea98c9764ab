#include "src/format/smtlib/witness_text.hpp"

#include "src/format/smtlib/printer.hpp"
#include "src/syntax/names.hpp"

namespace trawl::smtlib {
namespace {

std::string model_text(const syntax::Terms &terms, const syntax::Model &model, const std::string &indent) {
  Printer printer(terms);
  std::string text = "(\n";
  for (const syntax::FunctionId helper : model.helpers) printer.rename(helper);
  for (const syntax::FunctionId helper : model.helpers)
    text += indent + printer.definition("define-fun-rec", helper, terms[helper].variables, terms[helper].body) + "\n";
  for (const auto &[function, variables, body] : model.meanings)
    text += indent + printer.definition("define-fun", function, variables, body) + "\n";
  return text + ")\n";
}

class DerivationWriter {
public:
  DerivationWriter(const syntax::Terms &terms, std::size_t indent, const std::vector<syntax::Term> *variables)
      : terms_(terms), printer_(terms), indent_(indent), variables_(variables) {}

  std::string operator()(const syntax::Steps &steps) {
    write(steps, 0);
    return std::move(out_);
  }

private:
  /// The numerals of a polynomial are integers, whatever it stands for.
  std::string polynomial(syntax::Term term) const {
    if (terms_.op(term) == syntax::Op::variable) return counters_.at(term);
    if (terms_.op(term) == syntax::Op::value) return value_text(terms_, syntax::Sort::integer, terms_.value(term));
    std::string text = "(" + std::string(syntax::info(terms_.op(term)).name);
    for (const syntax::Term argument : terms_.arguments(term)) text += " " + polynomial(argument);
    return text + ")";
  }

  std::string entry(const syntax::Entry &given, syntax::Sort sort) const {
    const auto *term = std::get_if<syntax::Term>(&given);
    return term != nullptr ? polynomial(*term) : value_text(terms_, sort, std::get<syntax::Value>(given));
  }

  std::string fact(const syntax::Fact &given) const {
    const syntax::Function &predicate = terms_[given.predicate];
    std::string text = syntax::symbol_text(predicate.name);
    for (std::size_t i = 0; i < given.arguments.size(); ++i)
      text += " " + entry(given.arguments[i], predicate.parameters[i]);
    return given.arguments.empty() ? text : "(" + text + ")";
  }

  std::string state(const syntax::Fact &given) const {
    std::string text = "state";
    for (std::size_t i = 0; const syntax::Term variable : *variables_)
      text += " (" + syntax::symbol_text(terms_.name(variable)) + " " +
              entry(given.arguments[i++], terms_.sort(variable)) + ")";
    return text;
  }

  void write(const syntax::Steps &steps, std::size_t depth) {
    for (const auto &step : steps) {
      out_ += "\n" + std::string(2 * depth + indent_, ' ') + "(";
      if (const auto *repeat = std::get_if<syntax::Repeat>(&step)) {
        if (depth == names_.size()) names_.push_back(printer_.unused({static_cast<char>('i' + depth)}));
        out_ += "repeat " + names_[depth] + " " + entry(repeat->count, syntax::Sort::integer);
        counters_[repeat->counter] = names_[depth];
        write(repeat->steps, depth + 1);
      } else if (const auto *again = std::get_if<syntax::Again>(&step)) {
        out_ += "again " + std::to_string(again->step);
      } else if (variables_ != nullptr) {
        out_ += state(std::get<syntax::Inference>(step).fact.value());
      } else {
        const auto &inference = std::get<syntax::Inference>(step);
        out_ += std::to_string(inference.assertion) + " " + (inference.fact ? fact(*inference.fact) : "false");
      }
      out_ += ")";
    }
  }

  const syntax::Terms &terms_;
  Printer printer_;
  std::size_t indent_;
  const std::vector<syntax::Term> *variables_;
  /// For each depth.
  std::vector<std::string> names_;
  syntax::TermMap<std::string> counters_;
  std::string out_;
};

} // namespace

std::string witness_text(const syntax::Terms &terms, const syntax::Witness &witness, const std::string &indent) {
  if (const auto *model = std::get_if<syntax::Model>(&witness)) return model_text(terms, *model, indent);
  return "(derivation" + steps_text(terms, std::get<syntax::Derivation>(witness).steps, 2) + ")\n";
}

std::string steps_text(const syntax::Terms &terms, const syntax::Steps &steps, std::size_t indent,
                       const std::vector<syntax::Term> *variables) {
  return DerivationWriter(terms, indent, variables)(steps);
}

} // namespace trawl::smtlib
