// The parts of `render` that a farm shares.
#pragma once

#include "cli/material.hpp"
#include "timeline/delivery.hpp"

namespace bp::cli {

// These throw a Failure.
void check_render_call(const RenderOptions& options);
graph::Destination destination_of(const RenderOptions& options);
project::Delivery delivery_of(const RenderOptions& options, const Material& material);

// These print what there is to say.
Exit conclude_render(Material& material, const graph::Report& report);
Exit conclude_delivery(Material& material, const timeline::Outcome& outcome);

} // namespace bp::cli
