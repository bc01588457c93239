#include "graph/presets.hpp"

#include "base/assets.hpp"
#include "base/text.hpp"
#include "base/text_file.hpp"
#include "graph/staging.hpp"

#include <fmt/core.h>

namespace bp::graph {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t most_megabytes = 1;

/// The files that it names count from the folder. Those of a missing plugin are not known.
Spec with_whole_paths(const host::Registry& registry, Spec spec, const fs::path& folder) {
    const auto plugin = attempt([&] { return registry.get(BP_KIND_STEP, spec.id); });
    for (auto& [key, text] : spec.values) {
        const host::ParameterInfo* parameter = plugin ? (*plugin)->parameter(key) : nullptr;
        if (parameter != nullptr && parameter->names_a_file()) {
            text = (folder / text).lexically_normal();
        }
    }
    return spec;
}

} // namespace

std::vector<Recipe::Step> load_preset(const host::Registry& registry, const std::string& name) {
    const fs::path path = base::chain_presets.find(name);
    std::string place = path;
    std::vector<Recipe::Step> steps;
    try {
        const std::string text = base::read_text_file(path, most_megabytes).text;
        int number = 0;
        for (std::string_view line : base::lines_of(text)) {
            place = fmt::format("{}, line {}", path.string(), ++number);
            line = base::trimmed(line);
            if (line.empty() || line.starts_with('#')) {
                continue;
            }
            const bool is_bypassed = line.starts_with('(') && line.ends_with(')');
            const Spec spec = Spec::parse(is_bypassed ? line.substr(1, line.size() - 2) : line);
            steps.push_back(
                {with_whole_paths(registry, spec, fs::absolute(path).parent_path()), is_bypassed});
            if (!is_bypassed) {
                host::checked_settings(*registry.get(BP_KIND_STEP, spec.id), spec);
            }
            require_few_steps(steps.size());
        }
    } catch (const Failure& failure) {
        throw failure.in(place);
    }
    if (steps.empty()) {
        throw Failure::refused("it holds no steps").in(path);
    }
    return steps;
}

fs::path preset_path(const std::string& name) {
    const base::AssetKind& kind = base::chain_presets;
    std::string word(base::trimmed(name));
    if (word.find('/') != std::string::npos || base::lower_case(word).ends_with(kind.extension)) {
        return word;
    }
    if (word.empty() || word.starts_with('.')) {
        throw Failure::refused("a preset needs a name, which does not start with a full stop");
    }
    // Names are found in any letter case, so two that differ only in that are one preset.
    const auto known = attempt([&] { return kind.find(word); });
    return known && known->parent_path() == kind.users_folder()
               ? *known
               : kind.users_folder() / (word + kind.extension);
}

void save_preset(const host::Registry& registry, const std::vector<Recipe::Step>& steps,
                 const fs::path& path, bool may_replace) {
    if (steps.empty()) {
        throw Failure::refused("the chain has no steps to save");
    }
    std::string text = "# A Backporch chain: a step on each line, in brackets if it is bypassed.\n";
    for (const Recipe::Step& step : steps) {
        const std::string line =
            with_whole_paths(registry, step.spec, fs::current_path()).to_string();
        if (line.find_first_of("\r\n") != std::string::npos) {
            throw Failure::refused("a preset cannot hold a value with a line break")
                .in(step.spec.id);
        }
        text += step.bypassed ? '(' + line + ")\n" : line + '\n';
    }
    if (std::error_code reported_by_staging;
        path.parent_path() == base::chain_presets.users_folder()) {
        fs::create_directories(path.parent_path(), reported_by_staging);
    }
    const Staging staging(path, may_replace, {});
    staging.write(text);
    staging.commit();
}

} // namespace bp::graph
