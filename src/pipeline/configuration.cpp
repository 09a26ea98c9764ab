#include "src/pipeline/configuration.hpp"

#include <algorithm>

namespace trawl {
namespace {

/// TRL alone, on one core, under settings that `--set` could give as well.
struct Preset {
  std::string_view name;
  const char *settings;
};

/// Turns off all that the paper does not print. Other presets start from it.
constexpr const char *printed =
    "simplify.ledgers=false "
    "simplify.counters=false simplify.sink=false simplify.unguard=false simplify.trivial=false simplify.bounds=false "
    "simplify.flags=false simplify.factor=false simplify.inline=false simplify.inline-heads=false "
    "simplify.merge=false simplify.constants=false simplify.functions=false "
    "simplify.implied=false simplify.slice=false simplify.inputs=false simplify.share=false invariants.first=false "
    "portfolio.cooperate=false project.sip=all accelerate.exponential=false trl.direction=forward trl.signs=false "
    "trl.keep=false trl.refine=false trl.restart=false trl.rewind=false "
    "trl.block-everywhere=0 trl.cover=implicant portfolio.check=false ";

// docs/paper.md says what each of LoAT's differences is.
constexpr Preset presets[] = {
    {"paper", ""},
    {"loat", "trl.direction=both portfolio.trl=1 portfolio.trl-backward=1 project.sip=branch trl.project=loops "
             "trl.cover=relation trl.signs=true trl.keep=true accelerate.exponential=true trl.block-everywhere=1 "
             "trl.block-older=true trl.skip-once=true trl.transitivity=false simplify.joins=true simplify.resolve=true "
             "trl.backward-congruences=false"},
};

/// docs/results.md has the measurements by which these went.
void declare_retired(OptionTable &table) {
  for (const char *flag :
       {"trl.exact", "trl.prune", "trl.prefer-learned", "trl.block-in-search", "words.blast-operators"})
    table.retire(flag);
  for (const char *share : {"portfolio.pdr-local", "portfolio.bmc-trees-cadical"})
    table.retire(share, 0, greatest_share);
}

std::string listed(const std::vector<std::string> &names) {
  std::string text;
  for (const std::string &name : names) text += (text.empty() ? "" : &name == &names.back() ? " or " : ", ") + name;
  return text;
}

} // namespace

OptionTable Configuration::table() {
  OptionTable table;
  solve.engine.declare(table);
  declare_shares(solve.settings.registry, solve.engine, table);
  solve.functions.declare(table);
  solve.simplify.declare(table);
  termination.declare(table);
  solver.declare(table);
  solver.declare_cadical(table);
  declare_retired(table);
  for (const auto &declare : extensions) declare(table, *this);
  return table;
}

std::vector<OptionLine> Configuration::lines() {
  const OptionTable all = table();
  std::vector<OptionLine> result;
  for (const Option &option : all.options())
    result.push_back({option.name, option.value(), option.help, option.range()});
  for (const TextOption &option : text_options)
    result.push_back({option.name, option.get(), option.help, option.range});
  return result;
}

bool Configuration::has_option(std::string_view name) {
  const OptionTable all = table();
  return std::ranges::count(all.options(), name, &Option::name) > 0 || all.is_retired(name) ||
         std::ranges::count(text_options, name, &TextOption::name) > 0;
}

void Configuration::set(std::string_view name, std::string_view value) {
  const auto text = std::ranges::find(text_options, name, &TextOption::name);
  if (text == text_options.end())
    table().set(name, value);
  else if (!text->set(std::string(value)))
    throw std::invalid_argument("option '" + text->name + "' takes " + text->range + ", not '" + std::string(value) +
                                "'");
  solve.engine.chosen.emplace(name);
}

std::vector<std::string> Configuration::retirement_notes() {
  const OptionTable all = table();
  std::vector<std::string> notes;
  for (const std::string &name : solve.engine.chosen)
    if (all.is_retired(name)) notes.push_back("the option " + name + " is retired, and has no effect");
  return notes;
}

std::string Configuration::engine_list() const { return listed(engine_names(solve.settings.registry)); }

void Configuration::use_engine(const std::string &name) {
  if (std::ranges::count(engine_names(solve.settings.registry), name) == 0)
    throw std::invalid_argument("--engine takes " + engine_list() + ", not '" + name + "'");
  solve.settings.engine = name;
}

void Configuration::use_preset(std::string_view name) {
  const auto *preset = std::ranges::find(presets, name, &Preset::name);
  if (preset == std::end(presets)) {
    std::vector<std::string> known;
    for (const Preset &each : presets) known.emplace_back(each.name);
    throw std::invalid_argument("--preset takes " + listed(known) + ", not '" + std::string(name) + "'");
  }
  solve.settings.engine = "trl";
  solve.settings.jobs = 1;
  table().suggest(std::string(printed) + preset->settings, solve.engine.chosen);
}

} // namespace trawl
