// All that a report says of one programme. It holds no nodes, so it may outlive its engine.
#pragma once

#include "graph/builder.hpp"
#include "graph/report.hpp"
#include "project/project.hpp"

#include <string>
#include <vector>

namespace bp::report {

struct Dossier {
    /// As the user named it.
    std::string input;
    /// Why it could not be checked. If so, all the rest is empty.
    std::string failure;
    /// What came between it and the meter.
    std::vector<std::string> steps;
    /// The whole of the chain's output, whose frames the report counts.
    Stream stream;
    graph::Report report;
    std::vector<project::Acceptance> accepted;

    // These come from illustrate().
    std::string md5;
    /// PNG files, for the first events. That of a frame that could not be made is empty.
    std::vector<std::string> thumbnails;

    /// Takes over those of that delivery, and judges the report anew.
    void accept(const project::Quality& quality, project::Id delivery);
    /// Null unless the user has let it pass.
    [[nodiscard]] const project::Acceptance* acceptance_of(const Event& event) const;
    /// "pass", "fail", or "error" if it could not be checked.
    [[nodiscard]] std::string verdict() const;
    [[nodiscard]] std::string timecode_of(std::int64_t frame) const {
        return stream.label_of(frame).to_string();
    }
    /// That of the check whose event it is, or else its type.
    [[nodiscard]] std::string title_of(const Event& event) const;
    /// "Failed: RGB gamut, Loudness"
    [[nodiscard]] std::string summary() const;
    /// "only frames 0-3 of 50, after legalise"; empty if all of the input was checked as it is.
    [[nodiscard]] std::string proviso() const;
};

inline constexpr std::size_t most_thumbnails = 200;

/// Adds thumbnails from `last`, and the checksum of `file` if that is one. It blocks, and throws
/// a Failure.
void illustrate(Dossier& dossier, graph::Engine& engine, const graph::NodeRef& last,
                const std::string& file, const std::stop_token& stop);

/// "108.7%, limit 105.0%, in 6.25% of the picture"; empty if it has no figures.
std::string figures_of(const Event& event);

/// Its detail, and then those in brackets.
std::string finding_of(const Event& event);

/// Adds a marker for each event that does not have its own yet. The project must have a rate.
void add_markers(project::Project& project, const Dossier& dossier);

} // namespace bp::report
