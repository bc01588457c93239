// What comes into a session from files, and what goes out to them. Those that return a bool leave
// a remark when it is false.
#pragma once

#include "session/session.hpp"
#include "timeline/files.hpp"

namespace bp::session {

/// Starts afresh with it. A list is not its own file: saving makes a project.
void start_with(Session& session, timeline::Opened opened, const std::string& path, bool then_play);
/// While nothing has been built on the medium on show, another takes its place and the steps stay.
/// Otherwise it joins the bin, and goes to the source monitor.
void open_medium(Session& session, graph::Input input);
/// Each joins the bin, unless it is there. The last is selected.
void import_media(Session& session, const std::vector<graph::Input>& inputs);
/// The files of a folder that may be media, in order of name.
std::vector<graph::Input> media_in(const std::string& folder);
/// Looks in the folder for all that is offline.
void relink_from(Session& session, const std::string& folder);
void relink_to(Session& session, Id medium, const std::string& path);

bool save(Session& session, const std::string& path);
/// The project's path, or else that of its first medium, without an extension.
std::string stem_of(const Session& session);

void add_delivery(Session& session, const timeline::Preset& preset);
/// Of the project as it is now, whatever happens to that meanwhile.
void queue_delivery(Session& session, Id delivery, bool may_replace);
[[nodiscard]] bool can_export(Session& session);
/// The chain on show, as a render that belongs to no delivery.
void queue_export(Session& session, Span frames, const graph::Destination& destination);

} // namespace bp::session
