#include "lessons/trial.hpp"

#include "lessons/painting.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace bp::lessons {
namespace {

/// The line of the page whose source, or of the step that, could not be made; else that of the
/// tile.
int line_at_fault(const graph::Builder& builder, const Page& page, const Scene& scene,
                  const Tile& tile) {
    const graph::Chain chain = build(builder, scene.seen_by(tile).recipe(tile.at));
    if (chain.points.empty() || scene.frame >= chain.points.back()->stream().frames) {
        return page.line;
    }
    return chain.failure ? scene.steps.at(chain.points.size() - 1).line : tile.line;
}

/// Empty if there is none. `kept` holds the nodes, and so their frames, for the next scene.
std::string fault_in(const graph::Builder& builder, const Page& page, const Scene& scene,
                     std::vector<graph::NodeRef>& kept, const std::stop_token& stop) {
    constexpr draw::Size size{320, 240};
    for (const Tile& tile : scene.tiles) {
        const Result<Frame> image = attempt([&] {
            const Painter painter = painter_of(builder, view_of(scene, tile, size, 1));
            painter.require_frame(scene.frame);
            const graph::NodeRef& node = kept.emplace_back(painter.node);
            const auto task = graph::Task::frame(std::min(scene.frame, node->stream().frames - 1));
            return builder.engine().scheduler.request(node, task).wait(stop);
        });
        if (stop.stop_requested()) {
            throw Failure::cancelled();
        }
        if (!image) {
            return fmt::format("line {}: {}", line_at_fault(builder, page, scene, tile),
                               image.error().what());
        }
    }
    return {};
}

/// With words for each.
std::vector<std::pair<Scene, std::string>> scenes_to_try(const Page& page) {
    std::vector<std::pair<Scene, std::string>> scenes{{page.start, ""}};
    for (const Control& control : page.controls) {
        const int last = control.positions() - 1;
        for (int position = 0; position <= last; position += control.range ? last : 1) {
            Scene scene = page.start;
            control.move(scene, position);
            scenes.emplace_back(scene, fmt::format(", with {} at {}", control.name,
                                                   control.reading_in(scene, Language::en)));
        }
    }
    return scenes;
}

} // namespace

std::vector<std::string> faults_of(graph::Engine& engine, const Lesson& lesson,
                                   const std::stop_token& stop) {
    const graph::Builder builder(engine, stop);
    std::vector<std::string> faults;
    faults.reserve(lesson.unused.size());
    for (const int line : lesson.unused) {
        faults.push_back(fmt::format("{}: line {}: no page uses this", lesson.path.string(), line));
    }
    std::vector<graph::NodeRef> kept;
    for (int number = 1; number <= std::ssize(lesson.pages); ++number) {
        for (const auto& [scene, words] : scenes_to_try(lesson.page(number))) {
            if (const std::string fault = fault_in(builder, lesson.page(number), scene, kept, stop);
                !fault.empty()) {
                faults.push_back(
                    fmt::format("{}: {} (page {}{})", lesson.path.string(), fault, number, words));
                break;
            }
        }
    }
    return faults;
}

} // namespace bp::lessons
