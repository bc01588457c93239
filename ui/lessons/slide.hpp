// A page as a labelled still or clip.
#pragma once

#include "draw/nodes.hpp"
#include "graph/runs.hpp"
#include "lessons/lesson.hpp"

namespace bp::lessons {

struct Slide {
    Text lesson_title;
    Page page;
    Scene scene;
    Language language = Language::en;
    draw::Size size{1920, 1080};
    /// Without it, it is a still.
    std::optional<double> seconds;
    /// The control that goes from one end to the other in the course of the clip, if any.
    std::string sweep;
};

inline constexpr double usual_clip_seconds = 6;
/// By the extension.
bool is_still(const std::string& path);

// These throw a Failure.
/// R'G'B' pictures without sound.
graph::NodeRef pictures_of(const graph::Builder& builder, const Slide& slide);
graph::Report write_slide(graph::Engine& engine, const Slide& slide,
                          const graph::Destination& destination, const graph::Watch& watch);

} // namespace bp::lessons
