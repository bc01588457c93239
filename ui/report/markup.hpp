// Pieces of HTML. Text gets into a page only through them.
#pragma once

#include "base/quoting.hpp"
#include "report/dossier.hpp"

namespace bp::report {

using base::html_text;

std::string png_image(std::string_view png, std::string_view description);

/// The events and the graphs over one axis of time, as SVG.
std::string timeline_svg(const Dossier& dossier);

} // namespace bp::report
