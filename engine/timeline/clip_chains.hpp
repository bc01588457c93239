// Each clip's own chain: its medium, the conforming step if it needs one, and its steps.
#pragma once

#include "timeline/informed.hpp"

namespace bp::timeline {

/// Clips that are alike share a chain, which is remembered from one round to the next.
class ClipChains {
public:
    /// What was not asked for since the last round is forgotten.
    void begin_round(const graph::Builder& builder, const PictureFormat& picture, Rational rate);

    const Result<NodeRef>& pictures_of(const project::Clip& clip, const Medium& medium,
                                       const NodeRef& source);
    const Result<NodeRef>& sound_of(const project::Clip& clip, const NodeRef& source, int rate);
    /// With an adapter after it, unless it has that format already.
    const Result<NodeRef>& adapted(const NodeRef& node, const PictureFormat& format);

private:
    const Result<NodeRef>& remembered(const NodeRef& source, const std::string& what,
                                      const std::function<NodeRef()>& make);
    [[nodiscard]] NodeRef with_steps(NodeRef node, const project::Clip& clip) const;

    const graph::Builder* builder_ = nullptr;
    PictureFormat picture_;
    Rational rate_;
    std::map<std::string, Result<NodeRef>> chains_;
    std::map<std::string, Result<NodeRef>> earlier_;
};

} // namespace bp::timeline
