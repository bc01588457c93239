#include "workshop/scaffold.hpp"

#include "base/assets.hpp"
#include "base/failure.hpp"
#include "base/text.hpp"
#include "base/text_file.hpp"

#include <fmt/core.h>

#include <unistd.h>

namespace bp::workshop {
namespace {

namespace fs = std::filesystem;
using Words = std::map<std::string, std::string>;

fs::path installation_prefix() {
    return base::shipped_folder().parent_path().parent_path();
}

void check_kind(const std::string& kind) {
    const std::vector<std::string> known(plugin_kinds.begin(), plugin_kinds.end());
    if (std::ranges::count(known, kind) == 0) {
        throw Failure::refused("there is no kind '" + kind + "'" + base::did_you_mean(kind, known) +
                               " There are " + base::join(known, ", ") + '.');
    }
}

void check_id(const host::Registry& registry, const std::string& id, const std::string& kind) {
    constexpr std::size_t longest = 64;
    const bool is_plain =
        !id.empty() && id.size() <= longest && id[0] != '-' && id[0] != '_' &&
        id.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_") == std::string::npos;
    if (!is_plain) {
        throw Failure::refused(
            fmt::format("'{}' cannot be a plugin's ID. Use up to {} lower-case letters, digits, "
                        "'-' and '_', as in my-filter.",
                        id, longest));
    }
    // Another of the user's own may be the very one that this is to replace.
    if (const auto taken = attempt([&] { return registry.get(kind, id); });
        taken && (*taken)->is_own()) {
        throw Failure::refused(
            fmt::format("Backporch has a {} '{}' of its own; choose another name", kind, id));
    }
}

std::string title_of(std::string id) {
    std::ranges::replace_if(id, [](char letter) { return letter == '-' || letter == '_'; }, ' ');
    id[0] = static_cast<char>(std::toupper(id[0]));
    return id;
}

std::string use_of(const std::string& kind, const std::string& id) {
    const Words uses{{BP_KIND_STEP, "render --from bars -f {0}:gain=0.5 -o out.mov"},
                     {BP_KIND_SOURCE, "render --from {0} -o out.mov"},
                     {BP_KIND_SINK, "render --from bars -o out.{0}"},
                     {BP_KIND_SCOPE, "scope --from bars -s {0} -o out.png"},
                     {BP_KIND_METER, "measure --from bars -m {0}"}};
    return fmt::format(fmt::runtime(uses.at(kind)), id);
}

/// Each @NAME@ is replaced once, so a path that holds one stays as it is.
std::string filled(const fs::path& pattern, const Words& words) {
    std::string text;
    try {
        text = base::read_text_file(pattern, 1).text;
    } catch (const Failure& failure) {
        throw Failure::failed(failure.what()).in(pattern);
    }
    for (std::size_t at = text.find('@'); at != std::string::npos; at = text.find('@', at)) {
        const std::size_t length = text.find('@', at + 1) - at + 1;
        const auto word = words.find(text.substr(at, length));
        if (word != words.end()) {
            text.replace(at, length, word->second);
        }
        at += word != words.end() ? word->second.size() : 1;
    }
    return text;
}

void write_files(const fs::path& folder, const std::string& id, const std::string& kind) {
    const Words words{{"@ID@", id},
                      {"@TITLE@", title_of(id)},
                      {"@KIND@", kind},
                      {"@USE@", use_of(kind, id)},
                      {"@PREFIX@", installation_prefix()},
                      {"@PROGRAM@", program_word()}};
    const Words files{{"CMakeLists.txt", "CMakeLists.txt.in"},
                      {"README.md", "README.md.in"},
                      {"tests.cmake", kind + ".cmake"},
                      {id + ".cpp", kind + ".cpp"}};
    for (const auto& [name, pattern] : files) {
        base::write_text_file(folder / name,
                              filled(base::shipped_folder() / "plugin-templates" / pattern, words));
    }
    base::write_text_file(folder / ".gitignore", "/build/\n");
}

} // namespace

std::string program_word() {
    const fs::path folder = installation_prefix() / "bin";
    const char* path = std::getenv("PATH");
    const bool is_on_path =
        std::ranges::count(base::split(path == nullptr ? "" : path, ':'), folder.string()) > 0;
    return is_on_path ? "backporch" : base::shell_word(folder / "backporch");
}

std::string make_plugin_project(const host::Registry& registry, const std::string& folder,
                                const std::string& kind) {
    fs::path target = fs::absolute(folder.empty() ? "/" : folder).lexically_normal();
    target = target.has_filename() ? target : target.parent_path();
    std::string id = target.filename();
    check_kind(kind);
    check_id(registry, id, kind);
    std::error_code error;
    if (fs::exists(fs::symlink_status(target, error))) {
        throw Failure::refused("it exists already, and is left as it is").in(folder);
    }
    const fs::path temporary = target.parent_path() / fmt::format(".{}-{}", id, getpid());
    try {
        if (!fs::create_directory(temporary, error)) {
            throw Failure::refused("it cannot be made: " + error.message());
        }
        write_files(temporary, id, kind);
        fs::rename(temporary, target, error);
        if (error) {
            throw Failure::failed(error.message());
        }
    } catch (const Failure& failure) {
        fs::remove_all(temporary, error);
        throw failure.in(folder);
    }
    return id;
}

} // namespace bp::workshop
