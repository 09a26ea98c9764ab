// Compiles and links only with a CaDiCaL that has the user-propagator interface of version 2.1 or later.
#include <cadical.hpp>
#include <vector>

int main() {
  void (CaDiCaL::ExternalPropagator::*notify)(const std::vector<int> &) =
      &CaDiCaL::ExternalPropagator::notify_assignment;
  bool CaDiCaL::ExternalPropagator::*forgettable = &CaDiCaL::ExternalPropagator::are_reasons_forgettable;
  CaDiCaL::Solver solver;
  solver.disconnect_external_propagator();
  return notify == nullptr || forgettable == nullptr ? 1 : 0;
}
