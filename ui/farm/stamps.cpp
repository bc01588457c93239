#include "farm/stamps.hpp"

#include "base/numbered_name.hpp"
#include "graph/runs.hpp"

extern "C" {
#include <libavutil/avutil.h>
#include <libavutil/mem.h>
#include <libavutil/murmur3.h>
}

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <filesystem>
#include <set>
#include <sys/stat.h>

namespace bp::farm {
namespace {

namespace fs = std::filesystem;

std::string size_and_time(const fs::path& file) {
    struct stat status{};
    if (stat(file.c_str(), &status) != 0) {
        return "absent";
    }
    return fmt::format("{} {}.{}", status.st_size, status.st_mtim.tv_sec, status.st_mtim.tv_nsec);
}

/// Hidden names are left out, as the work folder may be among them. So are other extensions, if
/// one is given.
std::string sequence_stamp(const fs::path& folder, const fs::path& extension) {
    std::error_code ignored;
    const std::set<fs::path> files(fs::directory_iterator(folder, ignored), {});
    std::vector<std::string> parts;
    for (const fs::path& file : files) {
        const std::string name = file.filename();
        if (!name.starts_with('.') && (extension.empty() || file.extension() == extension) &&
            fs::is_regular_file(file, ignored)) {
            parts.push_back(name + ' ' + size_and_time(file));
        }
    }
    return digest_of(parts);
}

} // namespace

std::string digest_of(std::string_view bytes) {
    const std::unique_ptr<AVMurMur3, decltype(&av_free)> hash(av_murmur3_alloc(), av_free);
    av_murmur3_init(hash.get());
    av_murmur3_update(hash.get(), reinterpret_cast<const std::uint8_t*>(bytes.data()),
                      bytes.size());
    std::array<std::uint8_t, 16> digest{};
    av_murmur3_final(hash.get(), digest.data());
    return fmt::format("{:02x}", fmt::join(digest, ""));
}

std::string digest_of(const std::vector<std::string>& parts) {
    std::string text;
    for (const std::string& part : parts) {
        text += fmt::format("{}:{}", part.size(), part);
    }
    return digest_of(std::string_view(text));
}

std::string stamp_of(const std::string& path) {
    std::error_code ignored;
    const fs::path whole = fs::absolute(path, ignored);
    if (fs::is_directory(whole, ignored)) {
        return sequence_stamp(whole, "");
    }
    const bool is_pattern = !fs::exists(whole, ignored) && base::numbered_name(whole).has_value();
    return is_pattern ? sequence_stamp(whole.parent_path(), whole.extension())
                      : size_and_time(whole);
}

std::string program_stamp() {
    return size_and_time("/proc/self/exe") + ' ' + av_version_info();
}

std::string plugin_stamp(const host::Plugin& plugin) {
    const host::Plugin::Home& home = plugin.home;
    return digest_of(
        {plugin.kind, plugin.id, home.path.empty() ? home.build : size_and_time(home.path)});
}

std::string chain_stamp(const graph::NodeRef& last) {
    std::map<const graph::Node*, std::string> stamps;
    for (const graph::NodeRef& node : graph::nodes_up_to(last)) {
        std::vector<std::string> parts{plugin_stamp(*node->plugin), node->adaptation};
        for (const auto& [id, setting] : node->surroundings.settings) {
            parts.push_back(id + '=' + setting.text);
        }
        for (const graph::NodeRef& input : node->inputs) {
            parts.push_back(stamps.at(input.get()));
        }
        stamps[node.get()] = digest_of(parts);
    }
    std::vector<std::string> parts{stamps.at(last.get())};
    for (const std::string& file : graph::files_read_by(last)) {
        std::error_code ignored;
        parts.push_back(fs::weakly_canonical(fs::absolute(file, ignored), ignored));
        parts.push_back(stamp_of(file));
    }
    return digest_of(parts);
}

} // namespace bp::farm
