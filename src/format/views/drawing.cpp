#include "src/format/views/drawing.hpp"

#include "src/format/smtlib/printer.hpp"
#include "src/syntax/names.hpp"

#include <algorithm>
#include <bit>

namespace trawl::views {
namespace {

/// Takes one character from the start: a sequence of UTF-8, or else a byte of Latin-1.
std::uint32_t take_code(std::string_view &text) {
  const auto byte = [&](std::size_t place) { return static_cast<unsigned char>(text[place]); };
  const auto length = static_cast<std::size_t>(std::countl_one(byte(0)));
  bool is_sequence = length >= 2 && length <= 4 && length <= text.size();
  std::uint32_t code = byte(0) & (0xff >> length);
  for (std::size_t i = 1; is_sequence && i < length; ++i) {
    is_sequence = (byte(i) & 0xc0) == 0x80;
    code = code << 6 | (byte(i) & 0x3f);
  }
  if (!is_sequence || code < 0x80 || code > 0x10ffff || (code >= 0xd800 && code < 0xe000))
    is_sequence = false, code = byte(0);
  text.remove_prefix(is_sequence ? length : 1);
  return code;
}

/// A label whose lines are flush left. In a label, Graphviz obeys backslashes and entities, and it takes no string of
/// more than some thousand bytes in one piece.
std::string label(std::string_view text) {
  constexpr std::size_t line = 70;
  std::string result = "label=\"";
  for (std::size_t column = 0; !text.empty();) {
    const std::uint32_t code = take_code(text);
    if (code == '\n' || column >= (code == ' ' ? line : 2 * line)) {
      result += "\\l\" + \"";
      column = 0;
      if (code == '\n') continue;
    }
    ++column;
    if (code == '"' || code == '\\') result += '\\';
    if (code == '&' || code > '~')
      result += "&#" + std::to_string(code) + ";";
    else
      result += code < ' ' ? ' ' : static_cast<char>(code);
  }
  return result + "\\l\"";
}

constexpr const char *opening = "digraph {\n  node [shape=box, fontname=monospace];\n  edge [fontname=monospace];\n";

} // namespace

std::string draw_clauses(const syntax::Terms &terms, std::span<const syntax::FunctionId> predicates,
                         std::span<const Arrow> clauses, const syntax::Model &model) {
  const auto node = [](std::optional<syntax::FunctionId> predicate) {
    return predicate ? "p" + std::to_string(index(*predicate)) : "error";
  };
  smtlib::Printer printer(terms);
  std::map<syntax::FunctionId, std::string> definitions;
  for (const auto &[function, variables, body] : model.meanings) {
    definitions[function] = " " + printer.parameters(variables);
    definitions[function] += "\n" + printer.text(body);
  }
  std::string text = opening + std::string("  error [label=\"false\", color=red];\n");
  for (const syntax::FunctionId predicate : predicates)
    text += "  " + node(predicate) + " [" + label(syntax::symbol_text(terms[predicate].name) + definitions[predicate]) +
            "];\n";
  for (std::size_t i = 0; i < clauses.size(); ++i) {
    const auto &[body, head, name] = clauses[i];
    // A clause with no premise, or with several, starts at a point of its own.
    const std::string start = body.size() == 1 ? node(body[0]) : "c" + std::to_string(i);
    if (body.size() != 1) {
      text += "  " + start + " [shape=point];\n";
      for (const syntax::FunctionId premise : body)
        text += "  " + node(premise) + " -> " + start + " [arrowhead=none];\n";
    }
    text += "  " + start + " -> " + node(head) + " [" + label(name) + "];\n";
  }
  return text + "}\n";
}

std::string draw_derivation(const syntax::Terms &terms, const Trace &trace) {
  std::string text = opening;
  for (std::size_t i = 0; i < trace.size(); ++i) {
    const Step &step = trace[i];
    const std::string node = "s" + std::to_string(i + 1);
    const std::string origin = "by " + step.name + ", line " + std::to_string(step.clause.position.line);
    text += "  " + node + " [" + label(fact_text(terms, step) + "\n" + origin) + (step.predicate ? "" : ", color=red") +
            "];\n";
    for (const std::size_t premise : step.premises) text += "  s" + std::to_string(premise + 1) + " -> " + node + ";\n";
  }
  return text + "}\n";
}

} // namespace trawl::views
