#include "src/api/trawl/extend.hpp"

int main(int argc, char **argv) { trawl::main(argc, argv); }
