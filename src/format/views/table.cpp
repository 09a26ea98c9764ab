#include "src/format/smtlib/printer.hpp"
#include "src/format/views/trace.hpp"
#include "src/syntax/names.hpp"

#include <algorithm>

namespace trawl::views {
namespace {

using Row = std::array<std::string, 6>;

/// A name may hold line breaks, and codes that a terminal obeys.
std::string on_one_line(std::string text) {
  std::ranges::replace_if(
      text, [](unsigned char letter) { return letter < ' ' || letter == 0x7f; }, ' ');
  return text;
}

/// In characters of UTF-8.
std::size_t shown_width(const std::string &text) {
  return std::ranges::count_if(text, [](unsigned char byte) { return (byte & 0xc0) != 0x80; });
}

Row row_of(const syntax::Terms &terms, const Step &step, std::size_t number) {
  std::string from, values;
  for (const std::size_t premise : step.premises) from += (from.empty() ? "" : ", ") + std::to_string(premise + 1);
  for (const auto &[variable, value] : step.values)
    values += (values.empty() ? "" : ", ") + syntax::symbol_text(terms.name(variable)) + " = " +
              smtlib::value_text(terms, terms.sort(variable), value);
  return {std::to_string(number),
          on_one_line(step.name),
          std::to_string(step.clause.position.line),
          from,
          on_one_line(fact_text(terms, step)),
          on_one_line(values)};
}

} // namespace

std::string fact_text(const syntax::Terms &terms, const Step &step) {
  if (!step.predicate) return "false";
  const syntax::Function &predicate = terms[*step.predicate];
  std::string text = syntax::symbol_text(predicate.name);
  for (std::size_t i = 0; i < step.arguments.size(); ++i)
    text += " " + smtlib::value_text(terms, predicate.parameters[i], step.arguments[i]);
  return step.arguments.empty() ? text : "(" + text + ")";
}

std::string table(const syntax::Terms &terms, const Trace &trace) {
  // One long fact must not widen every row.
  constexpr std::size_t widest = 60;
  std::vector<Row> rows{{"step", "clause", "line", "from", "derives", "with"}};
  for (const Step &step : trace) rows.push_back(row_of(terms, step, rows.size()));
  std::array<std::size_t, std::tuple_size_v<Row>> widths{};
  for (const Row &row : rows)
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::clamp(shown_width(row[i]), widths[i], widest);
  std::string text;
  for (const Row &row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i)
      text += row[i] + std::string(2 + widths[i] - std::min(widths[i], shown_width(row[i])), ' ');
    text.erase(text.find_last_not_of(' ') + 1) += '\n';
  }
  return text;
}

} // namespace trawl::views
