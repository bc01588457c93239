// The lists that other programs read and write. These functions throw a Failure.
#pragma once

#include "exchange/losses.hpp"
#include "project/project.hpp"

namespace bp::exchange {

/// Paths are as the list gives them. Without a rate, the result has only the bin.
project::Project read_edl(std::string_view text, std::optional<Rational> rate, Losses& losses);
std::string edl_of(const project::Project& project, Losses& losses);

/// Without a rate, the timeline has that of the file's start time or of most of its items.
project::Project read_otio(std::string_view text, std::optional<Rational> rate, Losses& losses);
std::string otio_of(const project::Project& project, Losses& losses);

} // namespace bp::exchange
