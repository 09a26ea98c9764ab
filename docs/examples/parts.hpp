#pragma once

#include <trawl/extend.hpp>

void add_steep_pivots(trawl::extend::Extensions &extensions);
void add_point_mbp(trawl::extend::Extensions &extensions);
void add_sign_tp(trawl::extend::Extensions &extensions);
