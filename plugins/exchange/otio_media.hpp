// The bin, from the media references of OpenTimelineIO clips.
#pragma once

#include "exchange/losses.hpp"
#include "exchange/otio_objects.hpp"
#include "project/project.hpp"

namespace bp::exchange {

/// The one that is active, or null.
const Json* reference_of(Fields& clip);

class References {
public:
    References(project::Project& project, project::IdSource& ids, Losses& losses)
        : project_(project), ids_(ids), losses_(losses) {}

    /// These last until the next call.
    const project::Medium& medium_for(const Json* reference, const std::string& clip_name,
                                      bool shows_pictures);
    const project::Medium& black();

private:
    [[nodiscard]] project::Medium read(const Json& reference, const std::string& clip_name) const;

    project::Project& project_;
    project::IdSource& ids_;
    Losses& losses_;
    std::map<std::string, std::size_t> places_;
};

} // namespace bp::exchange
