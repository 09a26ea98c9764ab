#include "src/engine/core/variant.hpp"

#include "solver/base/options.hpp"

namespace trawl {

Engine with_options(Engine engine, std::string settings) {
  return [engine = std::move(engine), settings = std::move(settings)](const Task &task) {
    SolverOptions solver = task.context.options;
    EngineOptions options = task.options;
    OptionTable table;
    solver.declare(table);
    options.declare(table);
    table.suggest(settings, options.chosen);
    return engine(task.with(solver, options));
  };
}

} // namespace trawl
