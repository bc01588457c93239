#include "timeline/shelf.hpp"

#include "project/finder.hpp"
#include "signal/standards.hpp"

#include <fmt/core.h>

#include <thread>

namespace bp::timeline {
namespace {

/// A generator that a list names by its kind alone runs in the timeline's standard, without end.
Spec fitted_generator(const host::Plugin& plugin, Spec spec, const std::string& raster) {
    const bool is_standard = raster.find('x') == std::string::npos && !raster.empty();
    if (is_standard && plugin.parameter("standard") != nullptr && !spec.get("standard")) {
        spec.set("standard", raster);
    }
    if (const host::ParameterInfo* frames = plugin.parameter("frames");
        frames && !spec.get("frames")) {
        spec.set("frames", fmt::format("{:.0f}", frames->maximum));
    }
    return spec;
}

bool lacks_a_clock(const graph::Node& node) {
    std::error_code unknown;
    return node.plugin->parameter("rate") != nullptr &&
           !node.surroundings.settings.contains("rate") &&
           (!node.stream().has_frames() || !std::filesystem::is_regular_file(node.file, unknown));
}

NodeRef open(const graph::Builder& builder, const Project& project, const Medium& medium,
             const std::string& raster) {
    graph::Input input = input_of(medium);
    if (medium.id == project.sole) {
        return builder.open(input);
    }
    const bool is_generator = input.path.empty() && input.reader;
    if (!is_generator &&
        (input.path.empty() || (!input.path.starts_with('/') &&
                                !project::is_present(std::filesystem::absolute(input.path))))) {
        throw Failure::refused(input.path.empty() ? "no file is known for it"
                                                  : input.path + ": there is no such file");
    }
    if (is_generator && medium.is_endless) {
        const auto plugin = builder.engine().registry.get(BP_KIND_SOURCE, input.reader->id);
        input.reader = fitted_generator(*plugin, *input.reader, raster);
    }
    NodeRef node = builder.open(input);
    if (node->plugin->is_of_projects()) {
        throw Failure::refused("it is a timeline itself, and timelines do not nest").in(input.path);
    }
    if (!is_generator && project.rate && node->stream().rate != project.rate &&
        lacks_a_clock(*node)) {
        input.rate = project.rate->to_string();
        return builder.open(input);
    }
    return node;
}

std::set<Id> media_in_use(const Project& project) {
    std::set<Id> used{project.sole};
    for (const project::Track& track : project.tracks) {
        for (const project::Clip& clip : track.clips) {
            used.insert(clip.medium);
        }
    }
    return used;
}

/// Opening is mostly waiting for the disk, so it is not for the workers.
void side_by_side(std::size_t count, const std::function<void(std::size_t)>& work) {
    constexpr std::size_t most_threads = 4;
    std::atomic<std::size_t> next = 0;
    const auto serve = [&] {
        for (std::size_t index = next++; index < count; index = next++) {
            work(index);
        }
    };
    std::vector<std::jthread> helpers;
    while (helpers.size() + 1 < std::min(count, most_threads)) {
        helpers.emplace_back(serve);
    }
    serve();
}

} // namespace

graph::Input input_of(const Medium& medium) {
    return {medium.path, medium.reader, medium.rate};
}

Medium medium_of(const graph::Input& input) {
    const bool is_generator = input.path.empty() && input.reader;
    return {.name = is_generator ? input.reader->id : project::file_name_of(input.path),
            .path = input.path,
            .reader = input.reader,
            .rate = input.rate};
}

std::string raster_of(const PictureFormat& picture, Rational rate) {
    return signal::name_of_raster(picture.width, picture.height, picture.scan, rate);
}

bool Shelf::stock(const graph::Builder& builder, const Project& project, bool whole_bin) {
    const std::string raster =
        !project.rate
            ? ""
            : raster_of(project.picture.value_or(PictureFormat{1920, 1080}), *project.rate);
    const std::set<Id> used = whole_bin ? std::set<Id>() : media_in_use(project);
    std::map<Id, Entry> kept;
    std::vector<std::pair<const Medium*, Entry*>> wanted;
    for (const Medium& medium : project.bin) {
        const Result<NodeRef>* known = find(medium);
        if (medium.is_black || (!whole_bin && known == nullptr && !used.contains(medium.id))) {
            continue;
        }
        Entry& entry = kept[medium.id] = {input_of(medium), raster, nullptr};
        const bool has_own_clock = known != nullptr && *known && !medium.is_endless &&
                                   (**known)->stream().rate == project.rate;
        if (known != nullptr && (has_own_clock || entries_.at(medium.id).raster == raster)) {
            entry.node = *known;
        } else {
            wanted.emplace_back(&medium, &entry);
        }
    }
    std::atomic<bool> is_cancelled = false;
    side_by_side(wanted.size(), [&](std::size_t index) {
        const auto [medium, entry] = wanted[index];
        entry->node =
            attempt([&, medium = medium] { return open(builder, project, *medium, raster); });
        if (!entry->node && entry->node.error().cause() == Failure::Cause::cancelled) {
            is_cancelled = true;
        }
    });
    if (is_cancelled) {
        throw Failure::cancelled();
    }
    const bool is_different = !wanted.empty() || kept.size() != entries_.size();
    entries_ = std::move(kept);
    return is_different;
}

bool Shelf::holds_all_of(const Project& project) const {
    return std::ranges::all_of(
        project.bin, [this](const Medium& each) { return each.is_black || find(each) != nullptr; });
}

const Result<NodeRef>* Shelf::find(const Medium& medium) const {
    const auto found = entries_.find(medium.id);
    if (found == entries_.end()) {
        return nullptr;
    }
    const graph::Input& input = found->second.input;
    const bool is_same =
        input.path == medium.path && input.reader == medium.reader && input.rate == medium.rate;
    return is_same ? &found->second.node : nullptr;
}

NodeRef Shelf::node_of(const Medium& medium) const {
    const Result<NodeRef>* found = find(medium);
    return found != nullptr ? found->value_or(nullptr) : nullptr;
}

} // namespace bp::timeline
