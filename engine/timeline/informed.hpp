// Brings what a project says of its media into line with the files.
#pragma once

#include "project/history.hpp"
#include "timeline/shelf.hpp"

namespace bp::timeline {

using project::ProjectRef;

/// The project with each open medium's extent and channels, and a format if it had none. It is the
/// same object if there is nothing to add. What had to be assumed goes to `assumptions`.
ProjectRef informed(const ProjectRef& project, const Shelf& shelf,
                    std::vector<std::string>* assumptions = nullptr);
/// The same, with a sole medium laid on the timeline if it is one that can be.
ProjectRef laid_out(const ProjectRef& project, const Shelf& shelf);

/// Gives a project without a rate that of the stream, with its raster and timecode.
void adopt_format(Project& project, const Stream& stream);
/// Throws a Failure if the timeline has clips and another rate.
void set_format(Project& project, const PictureFormat& picture, Rational rate);

/// Whether pictures must go through the conforming step to fit the timeline.
bool needs_conforming(const Stream& stream, const PictureFormat& picture, Rational rate);

} // namespace bp::timeline
