#include "src/pipeline/configuration.hpp"

#include <algorithm>
#include <sstream>

namespace trawl {
namespace {

/// TRL alone, on one core, under settings that `--set` could give as well.
struct Preset {
  std::string_view name;
  const char *settings;
};

constexpr Preset presets[] = {
    {"paper", "simplify.trivial=false simplify.bounds=false simplify.flags=false simplify.factor=false "
              "simplify.inline=false simplify.inline-heads=false simplify.merge=false simplify.constants=false "
              "simplify.functions=false simplify.implied=false simplify.slice=false simplify.inputs=false "
              "simplify.share=false invariants.first=false portfolio.cooperate=false project.sip=all "
              "trl.direction=forward trl.signs=false trl.keep=false trl.exact=false trl.prune=false trl.refine=false "
              "trl.restart=false trl.rewind=false trl.prefer-learned=false trl.block-everywhere=0 trl.cover=implicant"},
};

} // namespace

OptionTable Configuration::table() {
  OptionTable table;
  solve.engine.declare(table);
  solve.simplify.declare(table);
  solver.declare(table);
  solver.declare_cadical(table);
  return table;
}

void Configuration::set(std::string_view name, std::string_view value) {
  table().set(name, value);
  solve.engine.chosen.emplace(name);
}

void Configuration::use_preset(std::string_view name) {
  const auto *preset = std::ranges::find(presets, name, &Preset::name);
  if (preset == std::end(presets)) {
    std::string known;
    for (const Preset &each : presets) known.append(known.empty() ? "" : " or ").append(each.name);
    throw std::invalid_argument("--preset takes " + known + ", not '" + std::string(name) + "'");
  }
  solve.settings.kind = EngineKind::trl;
  solve.settings.jobs = 1;
  const OptionTable options = table();
  std::istringstream settings(preset->settings);
  for (std::string option, value; std::getline(settings >> std::ws, option, '=') >> value;)
    if (!solve.engine.chosen.contains(option)) options.set(option, value);
}

} // namespace trawl
