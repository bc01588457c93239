// A project's media, opened.
#pragma once

#include "graph/builder.hpp"
#include "project/project.hpp"

namespace bp::timeline {

using graph::NodeRef;
using project::Id;
using project::Medium;
using project::Project;

class Shelf {
public:
    /// Opens what is new or changed, several at a time, and lets go of what has left the bin.
    /// `whole_bin` includes the media that no clip uses. True if anything is different now.
    bool stock(const graph::Builder& builder, const Project& project, bool whole_bin);

    [[nodiscard]] bool holds_all_of(const Project& project) const;
    /// Null if it has not been looked at as it is now.
    [[nodiscard]] const Result<NodeRef>* find(const Medium& medium) const;
    /// Null unless it is open.
    [[nodiscard]] NodeRef node_of(const Medium& medium) const;

private:
    struct Entry {
        graph::Input input;
        /// The timeline's, which media without a clock or a size of their own take on.
        std::string raster;
        Result<NodeRef> node;
    };

    std::map<Id, Entry> entries_;
};

graph::Input input_of(const Medium& medium);
/// Its name is that of the file or the generator. It has no ID yet.
Medium medium_of(const graph::Input& input);

/// As `convert` takes it: "576i25", or else such as "1440x1080i25".
std::string raster_of(const PictureFormat& picture, Rational rate);

} // namespace bp::timeline
