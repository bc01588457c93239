// The chain on show, as the user edits it: the source, the output's steps, and a delivery's.
#pragma once

#include "session/session.hpp"

#include <set>

namespace bp::session {

/// Null for the source.
const project::Step* step_at(const Session& session, Link link);
/// Null if it is not known, or not yet. The timeline has none.
host::PluginRef plugin_at(const Session& session, Link link);
host::PluginRef find_plugin(const host::Registry& registry, std::string_view kind,
                            const std::string& id);
/// The selected one; 0 if the selection is of another kind.
Link selected_link(const Session& session);

/// A step's values as they are at the playhead.
struct Tuning {
    Spec spec;
    /// The playhead, as its keys count frames.
    std::int64_t frame = 0;
    /// The clip whose own values stand in for the keyed parameters, if any.
    Id clip{};
};
Tuning tuning_at(const Session& session, Link link);
/// Changes to one link are a single step of the history until the gesture ends.
void tune(Session& session, Link link, const Spec& spec);

/// It goes after `link`, and is selected.
void add_step(Session& session, Link link, Spec spec);
void remove_step(Session& session, Link link);
void move_step(Session& session, Link from, Link to);
void toggle_bypass(Session& session, Link link);
void toggle_per_clip(Session& session, Link link);

/// These leave a remark. A preset's steps go at the end of the chain.
void add_preset(Session& session, const std::string& name);
bool save_preset(Session& session, const std::string& name, bool may_replace);

/// A medium's reader with its overrides.
Spec reader_of(const Session& session, const project::Medium& medium);
void tune_reader(Session& session, Id medium, const Spec& spec);

/// The `backporch render` arguments that give this chain, quoted for a POSIX shell. Empty if it
/// needs a project that has not been saved.
std::string arguments_of(const Session& session);

/// The words that name the source and the steps on a command line. There must be a sole medium.
[[nodiscard]] std::vector<std::string> chain_words_of(const Session& session);
/// The shared objects that the chain needs and the installation lacks.
[[nodiscard]] std::set<std::string> outside_files_of(const Session& session);

} // namespace bp::session
