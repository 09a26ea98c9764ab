#include "gomory.hpp"
#include "parts.hpp"

int main(int argc, char **argv) {
  trawl::extend::Extensions extensions;
  add_steep_pivots(extensions);
  add_point_mbp(extensions);
  add_sign_tp(extensions);
  add_gomory_cuts(extensions);
  trawl::main(argc, argv, extensions);
}
