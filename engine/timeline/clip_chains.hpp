// Each clip's own chain: its medium, the conforming step if it needs one, and its steps.
#pragma once

#include "timeline/informed.hpp"

namespace bp::timeline {

/// How a clip's pictures between others are made: "blend" or "compensate". Nothing if the nearest
/// is shown.
std::optional<std::string> interpolation_of(const project::Clip& clip);

/// Throws a Failure unless it has pictures, which for a signal says how to decode it.
void require_pictures(const graph::Node& source);

/// Pictures are made for a clip's speed: frame n shows the moment `start` + n x `step` of its
/// medium, in frames of the timeline.
struct Pace {
    Rational step;
    Rational start;
};

/// Clips that are alike share a chain, which is remembered from one round to the next.
class ClipChains {
public:
    /// What was not asked for since the last round is forgotten.
    void begin_round(const graph::Builder& builder, const PictureFormat& picture, Rational rate);

    const Result<NodeRef>& pictures_of(const project::Clip& clip, const Medium& medium,
                                       const NodeRef& source, const std::optional<Pace>& pace);
    const Result<NodeRef>& sound_of(const project::Clip& clip, const NodeRef& source, int rate);
    /// With an adapter after it, unless it has that format already.
    const Result<NodeRef>& adapted(const NodeRef& node, const PictureFormat& format);

private:
    const Result<NodeRef>& remembered(const NodeRef& source, const std::string& what,
                                      const std::function<NodeRef()>& make);
    [[nodiscard]] NodeRef at_pace(const NodeRef& node, const project::Clip& clip,
                                  const Pace& pace) const;
    [[nodiscard]] NodeRef with_steps(NodeRef node, const project::Clip& clip) const;

    const graph::Builder* builder_ = nullptr;
    PictureFormat picture_;
    Rational rate_;
    std::map<std::string, Result<NodeRef>> chains_;
    std::map<std::string, Result<NodeRef>> earlier_;
};

} // namespace bp::timeline
