#include "src/cli/run.hpp"

int main(int argc, char **argv) { trawl::cli::run({argv + (argc > 0 ? 1 : 0), argv + argc}); }
