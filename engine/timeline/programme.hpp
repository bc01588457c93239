// Turns a timeline into nodes.
#pragma once

#include "timeline/clip_chains.hpp"

namespace bp::timeline {

/// A clip that cannot be played.
struct Fault {
    Id clip{};
    Span frames;
    std::string text;
    /// Nothing else hides it, so those frames cannot be made.
    bool is_exposed = true;
};

/// Where the timeline jumps to a frame that may take long to reach.
struct Cue {
    std::int64_t frame = 0;
    NodeRef source;
    /// The one before that which is shown, so that a decoder left there goes straight on.
    std::int64_t source_frame = 0;
};

struct Programme {
    /// Informed.
    ProjectRef project;
    /// Of a sole medium, that medium's own.
    NodeRef node;
    std::vector<Fault> faults;
    /// In order of time.
    std::vector<Cue> cues;
    /// The names of the media in use that could not be opened.
    std::vector<std::string> offline;
};

/// The timeline's format, or the one assumed while no clip has given it any.
PictureFormat picture_of(const Project& project);

/// `file` names the programme in messages, and may be empty. Throws a Failure if there is nothing
/// to play; a clip that cannot be played only makes its own frames fail.
Programme compile(const graph::Builder& builder, const ProjectRef& project, const Shelf& shelf,
                  ClipChains& chains, const std::string& file);

} // namespace bp::timeline
