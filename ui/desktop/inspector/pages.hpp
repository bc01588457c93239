// The inspector's pages, one for each kind of thing that can be selected, and what they share.
#pragma once

#include "desktop/panels/panels.hpp"
#include "desktop/widgets/parameters.hpp"

namespace bp::desktop {

void inspect_selection(Workbench& bench);
void inspect_link(Workbench& bench, session::Link link);
void inspect_timeline(Workbench& bench);
void inspect_clip(Workbench& bench, const Project& cut, const project::Clip& clip);
void inspect_medium(Workbench& bench, const project::Medium& medium);
void inspect_marker(Workbench& bench, project::Marker marker);
void inspect_delivery(Workbench& bench, project::Delivery delivery);

/// Shortened to fit.
void page_title(std::string_view words);
/// A row of text that cannot be changed.
void fact_row(std::string_view name, std::string_view value, std::uint32_t rgb = colour::text);
void draw_facts(const Stream& stream);
/// The chain's, the worst first.
void draw_messages(const session::Session& session);
/// A step's controls; if its plugin is missing, the settings that are kept for it.
bool step_controls(const session::Session& session, Spec& spec, std::int64_t frame,
                   std::initializer_list<std::string_view> hidden = {});
/// A row in which a timecode can be typed. It gives the frame, counted from `zero`.
std::optional<std::int64_t> timecode_row(Workbench& bench, const char* label, Timecode zero,
                                         std::int64_t frame);

} // namespace bp::desktop
