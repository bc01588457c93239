// What a meter found, on standard output.
#pragma once

#include "report/dossier.hpp"

namespace bp::cli {

void print_values(const report::Dossier& dossier);
void print_checks(const report::Dossier& dossier);
void print_events(const report::Dossier& dossier);

} // namespace bp::cli
