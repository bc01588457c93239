// The tiles of text: what the compiler said, and the plugins' log.
#include "base/text.hpp"
#include "desktop/commands.hpp"
#include "desktop/panels/tile.hpp"
#include "session/experiment.hpp"

#include <SDL_clipboard.h>
#include <fmt/core.h>

namespace bp::desktop {
namespace {

using workshop::Build;

std::uint32_t colour_of(const std::string& line) {
    const std::string lower = base::lower_case(line);
    // The compiler quotes the source after a line number and a bar.
    if (line.starts_with(' ') && line.find('|') != std::string::npos) {
        return colour::text;
    }
    if (lower.find("error") != std::string::npos ||
        lower.find("undefined ref") != std::string::npos) {
        return colour::fault;
    }
    return lower.find("warning") != std::string::npos ? colour::caution : colour::dim;
}

void offer_to_save_a_test(session::Session& session, const std::filesystem::path& folder) {
    const session::Render* last = last_saved_test(session);
    const auto* outcome = last != nullptr ? last->outcome() : nullptr;
    if (last != nullptr && outcome == nullptr) {
        text("Measuring the chain…", colour::accent);
        return;
    }
    if (outcome != nullptr && std::filesystem::path(last->path).parent_path() == folder) {
        const graph::Message told =
            *outcome ? (*outcome)->messages.front()
                     : graph::Message{graph::Message::Level::damage, outcome->error().what()};
        message(told);
        landmark("saved-test", told.text);
    }
    if (!can_save_as_test(session, folder)) {
        return;
    }
    if (ImGui::Button("Save as a test")) {
        save_as_test(session, folder);
    }
    landmark("button:Save as a test");
    tip("Adds the chain and its measured response to tests.cmake, for ctest to run");
}

void draw_build(const TileSpace& space, const Build& build) {
    const std::array states{
        std::pair<std::string, std::uint32_t>("building…", colour::accent),
        std::pair(fmt::format("built in {:.1f} s", build.time.count()), colour::good),
        std::pair<std::string, std::uint32_t>("failed", colour::fault)};
    const auto& [words, rgb] = states.at(static_cast<std::size_t>(build.state));
    ImGui::AlignTextToFramePadding();
    text(shortened(build.folder.filename().string(), px(160), Face::strong), colour::text,
         Face::strong);
    tip(build.folder.string());
    ImGui::SameLine();
    text(words, rgb);
    landmark("build", words.substr(0, words.find(' ')));
    landmark("build.lines", base::join(build.lines, " "));
    ImGui::SameLine();
    ImGui::SetCursorPosX(ImGui::GetContentRegionMax().x - tool_width(icon::close));
    if (tool_button("unwatch", icon::close, "Stop building it; its plugins stay")) {
        space.bench.session.workshop.stop_building(build.folder);
    }
    if (build.state == Build::State::succeeded && build.lines.empty()) {
        wrapped_text("Save a file in " + build.folder.string() + " to build it again.", colour::dim,
                     Face::small);
    }
    if (build.state == Build::State::succeeded) {
        offer_to_save_a_test(space.bench.session, build.folder);
    }
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {0, px(1)});
    for (const std::string& line : build.lines) {
        // A caret must stay under its column.
        if (line.starts_with(' ') && line.find('|') != std::string::npos) {
            text(line, colour_of(line), Face::small_mono);
            tip(ImGui::GetItemRectSize().x > ImGui::GetContentRegionAvail().x ? base::trimmed(line)
                                                                              : "");
        } else {
            wrapped_text(line, colour_of(line), Face::small_mono);
        }
    }
    ImGui::PopStyleVar();
}

void copy_button(const TileSpace& space, const std::function<std::string()>& all) {
    ImGui::SameLine(0, 0);
    if (tool_button(space.name + ".copy", icon::copy, "Copy all the text")) {
        SDL_SetClipboardText(all().c_str());
    }
}

} // namespace

void build_header(const TileSpace& space) {
    copy_button(space, [&] {
        std::string all;
        for (const Build& build : space.bench.session.workshop.builds()) {
            all += base::join(build.lines, "\n") + '\n';
        }
        return all;
    });
}

void build_body(const TileSpace& space) {
    const std::vector<Build> builds = space.bench.session.workshop.builds();
    if (builds.empty()) {
        wrapped_text("A plugin's source folder can be built whenever you save. The picture then "
                     "follows, and the compiler's errors show here.",
                     colour::dim);
        ImGui::Spacing();
        if (main_button("New plugin…")) {
            space.bench.dialog = Dialog::new_plugin;
        }
        tip("Makes a folder with a working plugin and its tests, and watches it");
        ImGui::SameLine();
        if (ImGui::Button("Watch a folder…")) {
            space.bench.dialog = Dialog::watch;
        }
        tip("Builds and loads a plugin that you already have");
    }
    for (const Build& build : builds) {
        ImGui::PushID(build.folder.c_str());
        draw_build(space, build);
        ImGui::PopID();
    }
}

void log_header(const TileSpace& space) {
    host::Log& log = space.bench.session.engine.registry.log();
    copy_button(space, [&] {
        std::string all;
        for (const host::Log::Line& line : log.lines()) {
            all += line.source + ": " + line.text + '\n';
        }
        return all;
    });
    ImGui::SameLine(0, 0);
    if (tool_button(space.name + ".clear", icon::clear, "Clear the log")) {
        log.clear();
    }
}

void log_body(const TileSpace& space) {
    constexpr std::ptrdiff_t most_shown = 200;
    const std::deque<host::Log::Line> lines = space.bench.session.engine.registry.log().lines();
    if (lines.empty()) {
        draw_slate(space.body,
                   R"(Write call.log("text") in a plugin, or print, and it shows here.)", false);
        return;
    }
    const bool follows = ImGui::GetScrollY() >= ImGui::GetScrollMaxY();
    // In the order of Log::Line::Kind.
    constexpr std::array colours{colour::text, colour::good, colour::fault, colour::fault};
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {0, px(1)});
    for (auto line = lines.end() - std::min(std::ssize(lines), most_shown); line != lines.end();
         ++line) {
        wrapped_text(line->source + ": " + line->text,
                     colours.at(static_cast<std::size_t>(line->kind)), Face::small_mono);
    }
    ImGui::PopStyleVar();
    landmark("log", lines.back().source + ": " + lines.back().text);
    if (follows) {
        ImGui::SetScrollHereY(1);
    }
}

} // namespace bp::desktop
