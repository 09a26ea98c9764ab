#include "src/engine/core/variant.hpp"

#include "solver/base/options.hpp"

#include <sstream>

namespace trawl {

Engine with_options(Engine engine, std::string settings) {
  return [engine = std::move(engine), settings = std::move(settings)](const Task &task) {
    SolverOptions solver = task.context.options;
    EngineOptions options = task.options;
    OptionTable table;
    solver.declare(table);
    options.declare(table);
    std::istringstream words(settings);
    for (std::string name, value; std::getline(words >> std::ws, name, '=') >> value;)
      if (!options.chosen.contains(name)) table.set(name, value);
    return engine({task.context.with(solver), task.system, options, task.board, task.accept, task.verbosity, task.log,
                   task.prover, task.tp, task.solve_clauses});
  };
}

} // namespace trawl
